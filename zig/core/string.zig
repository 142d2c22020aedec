//! The units of a JavaScript string: Latin-1 bytes if the text fits them, and else UTF-16.
//!
//! The simple way is to convert to UTF-16. But an engine keeps Latin-1 in half the memory, and makes such a string
//! sooner. So ASCII is left where it is, text that may fit is first tried as Latin-1, and legacy text, which has no
//! kernel to that, is narrowed afterwards if the buffer has room to spare.

const std = @import("std");
const contract = @import("../base/contract.zig");
const Options = contract.Options;
const Conversion = @import("conversion.zig").Conversion;
const Converter = @import("converter.zig").Converter;
const driver = @import("driver.zig");
const Encoding = @import("../codecs/encoding.zig").Encoding;
const Table = @import("../arch/table.zig").Table;
const lane = @import("../arch/generic/lane.zig");

/// The units are the source's own bytes, or are at the start of `dst`.
pub const Place = enum(u2) { source, narrow, wide };
pub const Units = struct { count: usize, place: Place };

/// Up to this length, copying the source costs less than checking the string for another thread's harm.
pub const most_copied_bytes = 8192;

/// A text that comes in one piece. It gives up at a fault.
pub const Whole = struct {
    from: Encoding,
    options: Options,

    inline fn passOwnBytes(_: *Whole, _: usize) bool {
        return true;
    }

    inline fn convert(
        whole: *Whole,
        table: *const Table,
        to: Encoding,
        options: Options,
        src: []const u8,
        dst: []u8,
    ) ?usize {
        var state: contract.State = .{};
        const result = Conversion.init(table, whole.from, to, options).run(&state, src, dst);
        return if (result.status == .ok) result.counts.produced else null;
    }
};

/// A converter's next piece. It yields the text before a fault.
pub const Piece = struct {
    from: Encoding,
    options: Options,
    converter: *Converter,
    is_last: bool,
    status: contract.Status = .ok,

    inline fn passOwnBytes(piece: *Piece, length: usize) bool {
        if (!piece.converter.isBetweenCharacters() or piece.converter.state.decoder != 0) return false;
        piece.converter.offset += length;
        piece.converter.state.pass(.{ .consumed = length, .produced = length });
        return true;
    }

    /// A failure to reach Latin-1 leaves the converter as it was.
    inline fn convert(
        piece: *Piece,
        table: *const Table,
        to: Encoding,
        options: Options,
        src: []const u8,
        dst: []u8,
    ) ?usize {
        var trial: Converter = if (to == .latin1) piece.converter.* else undefined;
        const converter = if (to == .latin1) &trial else piece.converter;
        converter.to, converter.options = .{ to, options };
        const result = converter.convert(table, src, dst, piece.is_last, 1);
        if (to == .latin1 and result.status != .ok) return null;
        if (to == .latin1) piece.converter.* = trial;
        piece.status = result.status;
        return result.counts.produced;
    }
};

/// `text` is a `Whole` or a `Piece`. `dst` has two bytes for each of `src` and 64 more, or is the scratch buffer.
/// Here the option `assume_valid` only says that no other thread can change `src`.
pub inline fn decode(text: anytype, table: *const Table, src: []const u8, dst: []u8) ?Units {
    const options, const facts = .{ text.options, text.from.facts() };
    const width = if (options.add_bom) .wide else widthOf(table, text.from, options.mixed_text, src);
    if (width == .own_bytes and text.passOwnBytes(src.len)) return .{ .count = src.len, .place = .source };
    const is_plain = facts.table == 0 and facts.shape.layout() != null and !facts.family.takesSurrogates() and
        !options.mixed_text;
    if (width != .wide and is_plain) {
        // Strictly, since a replacement must be U+FFFD and not `?`.
        const strict: Options = .{ .strip_bom = options.strip_bom };
        if (text.convert(table, .latin1, strict, src, dst)) |count| return .{ .count = count, .place = .narrow };
    }
    // A kernel may read a block twice, so another thread's writes could leave half of a pair.
    const reads_twice = (is_plain or facts.family == .cesu8 or options.mixed_text) and !options.assume_valid;
    const is_copied = reads_twice and src.len <= most_copied_bytes and dst.len >= 4 * most_copied_bytes;
    const room = if (is_copied) dst[0 .. 3 * most_copied_bytes] else dst;
    const input = if (is_copied) dst[room.len..][0..src.len] else src;
    if (is_copied) copy(@constCast(input), src);
    const units = dst[0 .. text.convert(table, .utf16le, options, input, room) orelse return null];
    if (reads_twice and !is_copied) mend(table, units);
    const is_wide = is_plain or startsWide(units) or !narrow(table, units, dst[units.len..]);
    return .{ .count = units.len / 2, .place = if (is_wide) .wide else .narrow };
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

noinline fn mend(table: *const Table, units: []u8) void {
    const validation: Conversion = .init(table, .utf16le, .utf16le, .{});
    var at: usize = 0;
    while (true) : (at += 2) {
        at += validation.whole(units[at..], null).counts.consumed;
        if (at == units.len) return;
        std.mem.writeInt(u16, units[at..][0..2], 0xFFFD, .little);
    }
}

/// Turns `units` to Latin-1 in place, if they fit that and `spare` holds it.
noinline fn narrow(table: *const Table, units: []u8, spare: []u8) bool {
    if (spare.len < units.len / 2) return false;
    const narrowed = Conversion.init(table, .utf16le, .latin1, .{}).whole(units, spare);
    if (narrowed.counts.produced != units.len / 2) return false;
    @memcpy(units[0 .. units.len / 2], spare[0 .. units.len / 2]);
    return true;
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
