//! The units of a JavaScript string: Latin-1 bytes if the text fits them, and else UTF-16.
//! Bad text in strict mode gives null, and the caller finds the error by other means.

const std = @import("std");
const contract = @import("contract.zig");
const Conversion = @import("conversion.zig").Conversion;
const Converter = @import("converter.zig").Converter;
const driver = @import("driver.zig");
const Encoding = @import("encoding.zig").Encoding;
const Table = @import("kernels.zig").Table;
const lane = @import("../arch/generic/lane.zig");

pub const Units = struct { bytes: []const u8, is_wide: bool = false };

/// Up to this length, copying the source costs less than checking the string for another thread's harm.
const most_copied_bytes = 8192;

/// A whole text. The units are `src` itself, or at the start of `scratch`, which is four times as long as any `src`.
/// Here the option `assume_valid` only says that no other thread can change `src`.
pub inline fn fromWhole(
    table: *const Table,
    from: Encoding,
    options: contract.Options,
    src: []const u8,
    scratch: []u8,
) ?Units {
    const width = widthOf(table, from, options.mixed_text, src);
    if (width == .own_bytes) return .{ .bytes = src };
    if (from.facts().is_open) return null;
    const has_bom = switch (from) {
        .utf8 => src.len >= 3 and std.mem.readInt(u24, src[0..3], .big) == 0xEFBBBF,
        .utf16le => src.len >= 2 and std.mem.readInt(u16, src[0..2], .little) == 0xFEFF,
        else => true,
    };
    var plain = options;
    plain.strip_bom &= has_bom;
    var whole: Whole = .{ .from = from, .options = plain };
    return convert(&whole, table, width, src, scratch);
}

/// The next chunk of a text. After null, the converter is as it was.
pub inline fn fromChunk(converter: *Converter, table: *const Table, src: []const u8, scratch: []u8) ?Units {
    const is_unshifted = converter.isBetweenCharacters() and converter.state.decoder == 0;
    const width = widthOf(table, converter.from, converter.options.mixed_text, src);
    if (width == .own_bytes and is_unshifted) {
        converter.offset += src.len;
        converter.state.pass(.{ .consumed = src.len, .produced = src.len });
        return .{ .bytes = src };
    }
    var chunk: Chunk = .{ .converter = converter, .from = converter.from, .options = converter.options };
    return convert(&chunk, table, width, src, scratch);
}

const Whole = struct {
    from: Encoding,
    options: contract.Options,

    inline fn attempt(
        whole: *Whole,
        table: *const Table,
        to: Encoding,
        options: contract.Options,
        src: []const u8,
        dst: []u8,
    ) ?usize {
        var state: contract.State = .{};
        const result = Conversion.init(table, whole.from, to, options).run(&state, src, dst);
        return if (result.status == .ok) result.counts.produced else null;
    }
};

const Chunk = struct {
    converter: *Converter,
    from: Encoding,
    options: contract.Options,

    inline fn attempt(
        chunk: *Chunk,
        table: *const Table,
        to: Encoding,
        options: contract.Options,
        src: []const u8,
        dst: []u8,
    ) ?usize {
        var trial = chunk.converter.*;
        trial.to, trial.options = .{ to, options };
        const result = trial.convert(table, src, dst, false, 1);
        if (result.status != .ok) return null;
        trial.to, trial.options = .{ .utf16le, chunk.options };
        chunk.converter.* = trial;
        return result.counts.produced;
    }
};

inline fn convert(text: anytype, table: *const Table, width: Width, src: []const u8, scratch: []u8) ?Units {
    const facts = text.from.facts();
    const is_plain = facts.table == 0 and facts.shape.layout() != null and !facts.family.takesSurrogates() and
        !text.options.mixed_text;
    if (width != .wide and is_plain) {
        // Strictly, since a replacement must be U+FFFD and not `?`.
        const strict: contract.Options = .{ .strip_bom = text.options.strip_bom };
        if (text.attempt(table, .latin1, strict, src, scratch)) |length| return .{ .bytes = scratch[0..length] };
    }
    // A kernel may read a block twice, so another thread's writes could leave half of a pair.
    const reads_twice = (is_plain or facts.family == .cesu8 or text.options.mixed_text) and !text.options.assume_valid;
    const is_copied = reads_twice and src.len <= most_copied_bytes;
    const private = scratch[scratch.len / 8 * 5 ..][0..src.len];
    if (is_copied) copy(private, src);
    const length = text.attempt(
        table,
        .utf16le,
        text.options,
        if (is_copied) private else src,
        scratch[0 .. scratch.len / 8 * 5],
    ) orelse return null;
    const units = scratch[0..length];
    if (reads_twice and !is_copied) mend(table, units);
    return if (is_plain or startsWide(units))
        .{ .bytes = units, .is_wide = true }
    else
        narrowedIfAble(table, units, scratch);
}

/// Short copies overlap, which spares them a call.
pub inline fn copy(dst: []u8, src: []const u8) void {
    inline for (.{ 8, 16, 32 }) |size| if (src.len >= size and src.len <= 2 * size) {
        dst[0..size].* = src[0..size].*;
        dst[src.len - size ..][0..size].* = src[src.len - size ..][0..size].*;
        return;
    };
    @memcpy(dst, src);
}

/// Looks for `EF BF`, with which U+FFFD starts.
pub fn mayHaveReplacement(text: []const u8) bool {
    inline for (.{ 64, 16, 4, 1 }) |size| if (text.len > size) {
        const Bytes = @Vector(size, u8);
        var at: usize = 0;
        while (true) : (at += size) {
            const place = text.ptr + @min(at, text.len - 1 - size);
            const leads = lane.load(Bytes, place) == @as(Bytes, @splat(0xEF));
            if (lane.any(leads & (lane.load(Bytes, place + 1) == @as(Bytes, @splat(0xBF))))) return true;
            if (at >= text.len - 1 - size) return false;
        }
    };
    return false;
}

noinline fn mend(table: *const Table, units: []u8) void {
    const validation: Conversion = .init(table, .utf16le, .utf16le, .{});
    var at: usize = 0;
    while (true) : (at += 2) {
        at += validation.whole(units[at..], null).counts.consumed;
        if (at == units.len) return;
        std.mem.writeInt(u16, units[at..][0..2], 0xFFFD, .little);
    }
}

noinline fn narrowedIfAble(table: *const Table, units: []const u8, scratch: []u8) Units {
    const spare = scratch[scratch.len / 8 * 5 ..];
    const narrowed = Conversion.init(table, .utf16le, .latin1, .{}).whole(units, spare);
    if (narrowed.status != .ok) return .{ .bytes = units, .is_wide = true };
    @memcpy(scratch[0..narrowed.counts.produced], spare[0..narrowed.counts.produced]);
    return .{ .bytes = scratch[0..narrowed.counts.produced] };
}

inline fn startsWide(units: []const u8) bool {
    return units.len >= 8 and std.mem.readInt(u64, units[0..8], .little) & 0xFF00_FF00_FF00_FF00 != 0;
}

const Width = enum { own_bytes, unknown, wide };

/// Only a glance past the ASCII: it spares most wide text the attempt to narrow it.
inline fn widthOf(table: *const Table, from: Encoding, is_mixed: bool, text: []const u8) Width {
    if (from == .latin1 and !is_mixed) return .own_bytes;
    if (!from.facts().extends_ascii) {
        return if (from == .utf16le and startsWide(text) and text[1] != 0xFE) .wide else .unknown;
    }
    var rest = text;
    var highest = highestByte(rest[0..@min(rest.len, glance_bytes)]);
    if (highest < 0x80 and text.len > glance_bytes) {
        const ascii: Conversion = .init(table, .ascii, .ascii, .{});
        var state: contract.State = .{};
        rest = text[driver.run(&ascii, &state, text, null).counts.consumed..];
        highest = highestByte(rest[0..@min(rest.len, glance_bytes)]);
        // Another thread may have changed the byte that ended the ASCII.
        if (rest.len > 0) highest |= 0x80;
    }
    if (highest < 0x80) return .own_bytes;
    const is_bom = highest == 0xEF and text[0] == 0xEF and text.len > 1 and text[1] == 0xBB;
    return if (from == .utf8 and highest > last_latin1_lead and !is_bom) .wide else .unknown;
}

const last_latin1_lead = 0xC3;
const glance_bytes = 64;

/// Of at most `glance_bytes`. Loads overlap, so that the length costs few branches.
inline fn highestByte(text: []const u8) u8 {
    inline for (.{ 16, 4, 1 }) |size| if (text.len >= size) {
        const Bytes = @Vector(size, u8);
        var highest = lane.load(Bytes, text.ptr);
        inline for (1..4) |index| {
            highest = @max(highest, lane.load(Bytes, text.ptr + @min(index * size, text.len - size)));
        }
        return if (@reduce(.Or, highest >= @as(Bytes, @splat(0x80)))) @reduce(.Max, highest) else 0;
    };
    return 0;
}
