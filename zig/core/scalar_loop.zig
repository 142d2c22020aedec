//! The contract, one character at a time, for any pair of codecs. Kernels only ever get ahead of this; every
//! status comes from here.
//!
//! `general` is the simple version: read a character, write it or its replacement to a spare buffer, and keep the
//! bytes and the codecs' new states only if all of it fits. That costs two calls and a copy for each character. So
//! the common pairs also get a `Loop`, which has both codecs inlined, writes in place while there is room to spare,
//! and lets a codec's run take whole sequences of common characters. It leaves every hard case to `general`.

const std = @import("std");
const contract = @import("../base/contract.zig");
const Conversion = @import("conversion.zig").Conversion;
const character = @import("../arch/scalar/character.zig");
const scalar = @import("../arch/scalar/convert.zig");
const Substitutes = @import("substitutes.zig").Substitutes;
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const Codec = @import("../codecs/codec.zig").Codec;
const Family = @import("../codecs/codec.zig").Family;
const memo = @import("../codecs/memo.zig");
const Out = @import("../codecs/io.zig").Out;
const Read = @import("../codecs/io.zig").Read;

/// Converts the characters that start before `pause`; `ok` means that it got that far.
pub const ScalarLoop = *const fn (
    *const Conversion,
    *contract.State,
    src: []const u8,
    dst: []u8,
    pause: usize,
) contract.Result;

const is_wasm = @import("builtin").cpu.arch == .wasm32;
const families = std.enums.values(Family);

/// Whether the pair has a loop of its own. The others go by way of UTF-16, or use `general`.
fn isSpecialised(comptime from: Family, comptime to: Family) bool {
    if (to == .mixed) return false;
    if (from == .utf16le or to == .utf16le) return true;
    // The rest would be a third of the WebAssembly module.
    if (is_wasm) return from == .utf8 and to == .utf8;
    const has_kernels = from.meetsUtf8() and to.meetsUtf8();
    return (from.layout() != null and to.layout() != null) or (has_kernels and (from == .utf8 or to == .utf8));
}

const loops = built: {
    @setEvalBranchQuota(100_000);
    var all: [families.len][families.len]?ScalarLoop = undefined;
    for (families, &all) |from, *row| for (families, row) |to, *entry| {
        entry.* = if (isSpecialised(from, to)) Loop(from, to).run else null;
    };
    break :built all;
};

pub inline fn specialised(from: Family, to: Family) ?ScalarLoop {
    return loops[@intFromEnum(from)][@intFromEnum(to)];
}

/// The next character as `to` must see it.
pub inline fn readFor(comptime from: ?Family, reader: Codec, to: Family, src: []const u8, state: *u32) Read {
    const family = from orelse reader.facts.family;
    const next = reader.read(from, src, state);
    if (family.isUtf16() and to.takesSurrogates() and src.len >= 2) {
        const is_lone = next.status == .surrogate or (next.status == .incomplete and !reader.options.stream);
        if (is_lone) return .good(std.mem.readInt(u16, src[0..2], if (family == .utf16be) .big else .little), 2);
    }
    const is_surrogate = family.takesSurrogates() and next.status == .ok and character.isSurrogate(next.code_point);
    return if (is_surrogate and !to.takesSurrogates() and !to.isUtf16()) .bad(.surrogate, next.length) else next;
}

/// The definition: any pair, any room and every case, with a look at each character's family.
pub noinline fn general(
    conversion: *const Conversion,
    state: *contract.State,
    src: []const u8,
    dst: []u8,
    pause: usize,
) contract.Result {
    const reader, const writer = .{ conversion.from, conversion.to };
    const options = reader.options;
    var done: contract.Counts = .{};
    while (done.consumed < pause) {
        const rest = src[done.consumed..];
        var decoder, var encoder = .{ state.decoder, state.encoder };
        const next = readFor(null, reader, writer.facts.family, rest, &decoder);
        if (options.is_halfway and next.second != 0) return done.stop(.unmappable);

        var spare: [Substitutes.most_units * Out.most_bytes]u8 = undefined;
        var out: Out = .{ .end = &spare };
        var status = next.status;
        var changes: u32 = 0;
        if (status == .ok and next.code_point != Read.none) {
            if (conversion.copies()) {
                out.addAll(rest[0..next.length]);
            } else if (next.second != 0) {
                if (!writeBoth(writer, next, &encoder, &out, &changes)) status = .unmappable;
            } else if (!writer.writeChecked(next.code_point, &encoder, &out) and
                !conversion.writeAsRead(next.code_point, &encoder, &out))
            {
                const known = if (options.tag != 0)
                    conversion.substitutes.?.get(options.tag, next.code_point)
                else
                    null;
                for (known orelse &.{}) |unit| _ = writer.write(null, unit, &encoder, &out);
                if (known == null) status = .unmappable else changes = 1;
            }
        }
        if (status != .ok) {
            changes = 1;
            if (options.isStrict() or (status == .incomplete and options.stream)) return done.stop(status);
            encoder, out.end = .{ state.encoder, &spare };
            if (!options.skip) replace(null, writer, &encoder, &out);
        }
        const length = out.end - @as([*]u8, &spare);
        if (dst.len - done.produced < length + out.reserved) return done.stop(.output_full);
        copyFew(dst.ptr + done.produced, &spare, length);
        state.decoder, state.encoder, state.changes = .{ decoder, encoder, state.changes +% changes };
        done.add(.{ .consumed = next.length, .produced = length });
    }
    return done.stop(.ok);
}

/// A tight loop for one pair of families. It leaves to `general` each character that ends the conversion, that is two,
/// or that may not fit.
fn Loop(comptime from: Family, comptime to: Family) type {
    return struct {
        fn run(
            conversion: *const Conversion,
            state: *contract.State,
            src: []const u8,
            dst: []u8,
            pause: usize,
        ) contract.Result {
            var done: contract.Counts = .{};
            while (true) {
                done.add(tight(conversion, state, src[done.consumed..], dst[done.produced..], pause - done.consumed));
                if (done.consumed >= pause) return done.stop(.ok);
                const one = general(conversion, state, src[done.consumed..], dst[done.produced..], 1);
                done.add(one.counts);
                if (one.status != .ok or done.consumed >= pause) return done.stop(one.status);
            }
        }

        noinline fn tight(
            conversion: *const Conversion,
            state: *contract.State,
            src: []const u8,
            dst: []u8,
            pause: usize,
        ) contract.Counts {
            @setEvalBranchQuota(100_000);
            const reader, const writer = .{ conversion.from, conversion.to };
            const options = reader.options;
            var decoder, var encoder = .{ state.decoder, state.encoder };
            defer state.decoder, state.encoder = .{ decoder, encoder };
            var cursor: Cursor = .init(src, dst);
            const src_pause = @intFromPtr(src.ptr) + pause;
            const dst_pause = @intFromPtr(dst.ptr) + (dst.len -| (to.mostBytes() - 1));
            while (@intFromPtr(cursor.src) < src_pause and @intFromPtr(cursor.dst) < dst_pause) {
                takeRun(reader, writer, &cursor, src_pause, &decoder, &encoder);
                if (has_run and (@intFromPtr(cursor.src) >= src_pause or @intFromPtr(cursor.dst) >= dst_pause)) break;
                var next_decoder = decoder;
                const next = readFor(inlined_from, reader, to, cursor.input(), &next_decoder);
                if (next.second != 0) break;
                var out: Out = .{ .end = cursor.dst };
                if (next.status != .ok or
                    (next.code_point != Read.none and !writer.write(inlined_to, next.code_point, &encoder, &out)))
                {
                    if (options.isStrict() or next.status == .incomplete) break;
                    if (!options.skip) replace(inlined_to, writer, &encoder, &out);
                    state.changes +%= 1;
                }
                decoder, cursor.dst = .{ next_decoder, out.end };
                cursor.src += next.length;
            }
            return cursor.counts(src, dst);
        }

        const is_plain = from.layout() != null and to.layout() != null;
        const reads_run = to == .utf16le and @hasDecl(from.Code(), "readRun");
        const writes_run = from == .utf16le and @hasDecl(to.Code(), "writeRun");
        const has_memo = from == .utf16le and @hasDecl(to.Code(), "has_memo");
        const has_run = is_plain or reads_run or writes_run or has_memo;
        /// What a run leaves is rare, and not worth a second copy of the codec in the WebAssembly module.
        const inlined_from: ?Family = if (is_wasm and reads_run) null else from;
        const inlined_to: ?Family = if (is_wasm and (writes_run or has_memo)) null else to;

        inline fn takeRun(
            reader: Codec,
            writer: Codec,
            cursor: *Cursor,
            src_pause: usize,
            decoder: *u32,
            encoder: *u32,
        ) void {
            var near = cursor.*;
            near.src_end = @min(cursor.src_end, src_pause + 8);
            // A run writes a letter that the codec would hold back, so the character after it must fit too.
            if (comptime to.joins()) near.dst_end = @max(@intFromPtr(near.dst), near.dst_end - to.mostBytes());
            if (is_plain) {
                var done: contract.Counts = .{};
                scalar.convertCommon(from.layout().?, to.layout().?, near.input(), near.output(), &done);
                near.advance(done.consumed, done.produced);
            }
            if (reads_run) from.Code().readRun(reader, &near, decoder);
            if (writes_run) to.Code().writeRun(writer, &near, encoder);
            if (has_memo and encoder.* == 0) memo.writeRun(&writer, &near);
            cursor.src, cursor.dst = .{ near.src, near.dst };
        }
    };
}

inline fn replace(comptime family: ?Family, writer: Codec, state: *u32, out: *Out) void {
    if (writer.facts.has_replacement and writer.write(family, 0xFFFD, state, out)) return;
    // A few pages have no question mark, but have the control SUB.
    if (!writer.write(family, '?', state, out) and (family orelse .page) == .page) {
        _ = writer.write(family, 0x1A, state, out);
    }
}

/// For a code that is two characters. Unless errors are strict, each is replaced or skipped on its own.
noinline fn writeBoth(writer: Codec, next: Read, state: *u32, out: *Out, changes: *u32) bool {
    for ([_]u32{ next.code_point, next.second }) |code_point| {
        if (writer.writeChecked(code_point, state, out)) continue;
        changes.* += 1;
        if (writer.options.skip) continue;
        if (!writer.options.replace) return false;
        replace(null, writer, state, out);
    }
    return true;
}

/// A call to `memcpy` would cost the loop its registers.
inline fn copyFew(dst: [*]u8, src: [*]const u8, length: usize) void {
    for (0..length) |index| @as([*]volatile u8, dst)[index] = src[index];
}
