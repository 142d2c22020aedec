//! The contract, one character at a time, for any pair of codecs. Kernels only ever get ahead of this; every
//! status comes from here.

const std = @import("std");
const contract = @import("contract.zig");
const Conversion = @import("conversion.zig").Conversion;
const character = @import("../arch/scalar/character.zig");
const scalar = @import("../arch/scalar/convert.zig");
const Codec = @import("../codecs/codec.zig").Codec;
const Family = @import("../codecs/codec.zig").Family;
const Out = @import("../codecs/io.zig").Out;
const Read = @import("../codecs/io.zig").Read;

/// Converts the characters that start before `pause`; `ok` means that it got that far.
pub const Step = *const fn (*const Conversion, *contract.State, src: []const u8, dst: []u8, pause: usize) contract.Result;

const families = std.enums.values(Family);

/// Whether the pair has a loop of its own. The others share one that asks for each character's family.
fn isSpecialised(comptime from: Family, comptime to: Family) bool {
    if (to == .mixed) return false;
    if (from == .utf16le or to == .utf16le) return true;
    // The rest would be a third of the WebAssembly module, and can go by way of UTF-16.
    if (@import("builtin").cpu.arch == .wasm32) return from == .utf8 and to == .utf8;
    const is_public = @max(@intFromEnum(from), @intFromEnum(to)) <= @intFromEnum(Family.mixed);
    return (from.layout() != null and to.layout() != null) or (is_public and (from == .utf8 or to == .utf8));
}

pub const general: Step = Loop(null, null).run;

const steps = built: {
    @setEvalBranchQuota(100_000);
    var all: [families.len][families.len]?Step = undefined;
    for (families, &all) |from, *row| for (families, row) |to, *entry| {
        entry.* = if (isSpecialised(from, to)) Loop(from, to).run else null;
    };
    break :built all;
};

pub inline fn specialised(from: Family, to: Family) ?Step {
    return steps[@intFromEnum(from)][@intFromEnum(to)];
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

fn Loop(comptime from: ?Family, comptime to: ?Family) type {
    return struct {
        const from_layout = if (from) |family| family.layout() else null;
        const to_layout = if (to) |family| family.layout() else null;

        fn run(conversion: *const Conversion, shared: *contract.State, src: []const u8, dst: []u8, pause: usize) contract.Result {
            @setEvalBranchQuota(100_000);
            const reader, const writer = .{ conversion.from, conversion.to };
            const options = reader.options;
            const has_ascii_runs = (from_layout != null or reader.facts.extends_ascii) and (to_layout != null or writer.facts.extends_ascii);
            var decoder, var encoder = .{ shared.decoder, shared.encoder };
            defer shared.decoder, shared.encoder = .{ decoder, encoder };
            var done: contract.Counts = .{};
            while (true) {
                if (from_layout != null and to_layout != null) {
                    const near = src[0..@max(@min(src.len, pause + 3), done.consumed)];
                    scalar.convertCommon(from_layout.?, to_layout.?, near, dst, &done);
                }
                if (done.consumed >= pause) return done.stop(.ok);
                const rest = src[done.consumed..];
                var next_decoder, var next_encoder = .{ decoder, encoder };
                const next = readFor(from, reader, to orelse writer.facts.family, rest, &next_decoder);
                if (options.is_halfway and next.second != 0) return done.stop(.unmappable);

                // What may be written only in part, or may not fit, goes by way of `spare`.
                var spare: [Out.most_bytes]u8 = undefined;
                const is_direct = dst.len - done.produced >= spare.len and next.second == 0;
                const start: [*]u8 = if (is_direct) dst.ptr + done.produced else &spare;
                var out: Out = .{ .end = start };
                var status = next.status;
                if (status == .ok and next.code_point != Read.none) {
                    if (from == null and conversion.copies()) {
                        out.addAll(rest[0..next.length]);
                    } else if (next.second != 0) {
                        if (!writeBoth(writer, next, &next_encoder, &out)) status = .unmappable;
                    } else if (!writer.write(to, next.code_point, &next_encoder, &out)) status = .unmappable;
                }
                if (status != .ok) {
                    if (options.isStrict() or (status == .incomplete and options.stream)) return done.stop(status);
                    next_encoder, out.end = .{ encoder, start };
                    if (!options.skip) replace(writer, &next_encoder, &out);
                }
                const length = out.end - start;
                if (!is_direct) {
                    if (dst.len - done.produced < length + out.reserved) return done.stop(.output_full);
                    copyFew(dst.ptr + done.produced, &spare, length);
                }
                decoder, encoder = .{ next_decoder, next_encoder };
                done.add(.{ .consumed = next.length, .produced = length });
                if (from != null and (from_layout == null or to_layout == null) and next.code_point < 0x80) {
                    const near = src[0..@max(pause, done.consumed)];
                    if (has_ascii_runs and encoder == 0) scalar.copyAsciiWords(from_layout orelse .ascii, to_layout orelse .ascii, near, dst, &done);
                }
            }
        }

        inline fn replace(writer: Codec, state: *u32, out: *Out) void {
            _ = writer.write(to, 0xFFFD, state, out) or writer.write(to, '?', state, out);
        }
    };
}

/// For a code that is two characters. Unless errors are strict, each is replaced or skipped on its own.
noinline fn writeBoth(writer: Codec, next: Read, state: *u32, out: *Out) bool {
    for ([_]u32{ next.code_point, next.second }) |code_point| {
        if (writer.write(null, code_point, state, out) or writer.options.skip) continue;
        if (!writer.options.replace) return false;
        _ = writer.write(null, 0xFFFD, state, out) or writer.write(null, '?', state, out);
    }
    return true;
}

/// A call to `memcpy` would cost the loop its registers.
inline fn copyFew(dst: [*]u8, src: [*]const u8, length: usize) void {
    for (0..length) |index| @as([*]volatile u8, dst)[index] = src[index];
}
