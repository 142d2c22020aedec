//! The units of a JavaScript string: Latin-1 bytes if the text fits them, and else UTF-16.
//! Bad text in strict mode gives null, and the caller finds the error by other means.

const std = @import("std");
const Layout = @import("layout.zig").Layout;
const Route = @import("drive.zig").Route;
const Conversion = @import("conversion.zig").Conversion;
const Table = @import("kernels.zig").Table;
const character = @import("../arch/scalar/character.zig");
const lane = @import("../arch/generic/lane.zig");

pub const Units = struct { bytes: []const u8, is_wide: bool = false };

/// The cut-off character that ended a stream's last chunk.
pub const Carry = packed struct(u32) { length: u2 = 0, bytes: u24 = 0, unused: u6 = 0 };

/// The units are `src` itself, or at the start of `scratch`, which is four times as long as any `src`.
/// Here `assume_valid` only says that no other thread can change `src`.
pub inline fn fromWhole(route: Route, src: []const u8, scratch: []u8) ?Units {
    var text = src;
    if (route.options.strip_bom and startsWithBom(route.from, src)) text = src[route.from.bom().len..];
    const width = widthOf(route, text);
    if (width == .own_bytes and text.len == src.len) return .{ .bytes = src };

    var next: Route = .{ .table = route.table, .from = route.from, .to = .latin1, .pages = route.pages };
    // Narrowing from a code page is by way of UTF-16, and most do not fit.
    if (width != .wide and route.from != .code_page) {
        // Strictly, since a replacement must be U+FFFD and not `?`.
        const narrowed = next.convert(text, scratch);
        if (narrowed.status == .ok) return .{ .bytes = scratch[0..narrowed.counts.produced] };
    }
    next.to = .utf16le;
    next.options = .{ .replace = route.options.replace, .skip = route.options.skip };
    const widened = next.convert(text, scratch);
    if (widened.status != .ok) return null;
    const units = scratch[0..widened.counts.produced];
    if (route.from == .code_page) return narrowedIfAble(route.table, units.len, scratch);
    // A kernel may read a block twice, so another thread's writes could leave half of a pair.
    return if (route.options.assume_valid or isWellFormed(route.table, units)) .{ .bytes = units, .is_wide = true } else null;
}

/// `fromWhole` for a conversion that is not plain.
pub noinline fn fromCoded(conversion: Conversion, src: []const u8, scratch: []u8) ?Units {
    const result = conversion.whole(src, scratch[0 .. scratch.len / 2]);
    if (result.status != .ok) return null;
    const units = scratch[0..result.counts.produced];
    const reads_twice = conversion.options.mixed_text or conversion.from == .cesu8;
    if (reads_twice and !isWellFormed(conversion.table, units)) return null;
    return narrowedIfAble(conversion.table, units.len, scratch);
}

inline fn isWellFormed(table: *const Table, units: []const u8) bool {
    return (Route{ .table = table, .from = .utf16le, .to = .utf16le }).count(units).status == .ok;
}

/// The units fill no more than half of `scratch`.
fn narrowedIfAble(table: *const Table, unit_bytes: usize, scratch: []u8) Units {
    const units = scratch[0..unit_bytes];
    if (startsWide(units)) return .{ .bytes = units, .is_wide = true };
    const spare = scratch[scratch.len / 2 ..];
    const narrowed = (Route{ .table = table, .from = .utf16le, .to = .latin1 }).convert(units, spare);
    if (narrowed.status != .ok) return .{ .bytes = units, .is_wide = true };
    @memcpy(scratch[0..narrowed.counts.produced], spare[0..narrowed.counts.produced]);
    return .{ .bytes = scratch[0..narrowed.counts.produced] };
}

inline fn startsWide(units: []const u8) bool {
    return units.len >= 8 and std.mem.readInt(u64, units[0..8], .little) & 0xFF00_FF00_FF00_FF00 != 0;
}

/// Takes `carry` and then `chunk`, and leaves in `carry` what is cut off at the end.
pub inline fn fromChunk(route: Route, carry: *Carry, chunk: []const u8, scratch: []u8) ?Units {
    var text = chunk;
    if (carry.length > 0) {
        const joined = scratch[scratch.len / 8 * 5 ..][0 .. carry.length + chunk.len];
        std.mem.writeInt(u24, joined.ptr[0..3], carry.bytes, .little);
        @memcpy(joined[carry.length..], chunk);
        text = joined;
    }
    const whole = text[0 .. text.len - cutOffLength(route.from, text)];
    var rest: Carry = .{ .length = @intCast(text.len - whole.len) };
    for (text[whole.len..], 0..) |byte, index| rest.bytes |= @as(u24, byte) << @intCast(8 * index);
    var units = @call(.never_inline, fromWholeApart, .{ route, whole, scratch }) orelse return null;
    if (units.bytes.ptr != scratch.ptr and units.bytes.ptr != chunk.ptr) {
        @memcpy(scratch[0..units.bytes.len], units.bytes);
        units.bytes.ptr = scratch.ptr;
    }
    carry.* = rest;
    return units;
}

fn fromWholeApart(route: Route, src: []const u8, scratch: []u8) ?Units {
    return fromWhole(route, src, scratch);
}

/// How many of the last bytes are the start of a valid character.
fn cutOffLength(from: Layout, text: []const u8) usize {
    switch (from.form()) {
        .single_byte => return 0,
        .utf32 => return text.len % 4,
        .utf16 => {
            const odd = text.len % 2;
            if (text.len < 2) return odd;
            const high_byte = text[text.len - odd - 1 - @intFromBool(from == .utf16be)];
            return odd + 2 * @as(usize, @intFromBool(high_byte & 0xFC == 0xD8));
        },
        .utf8 => {
            var length: usize = 1;
            while (length <= @min(3, text.len)) : (length += 1) {
                const tail = text[text.len - length ..];
                if (character.isContinuation(tail[0])) continue;
                return if (character.decode(.utf8, tail).status == .incomplete) length else 0;
            }
            return 0;
        },
    }
}

inline fn startsWithBom(from: Layout, src: []const u8) bool {
    if (from == .utf8) return src.len >= 3 and std.mem.readInt(u24, src[0..3], .big) == 0xEFBBBF;
    return std.mem.startsWith(u8, src, from.bom());
}

const Width = enum { own_bytes, maybe_narrow, wide };

/// Only a glance past the ASCII: it spares most wide text the attempt to narrow it.
inline fn widthOf(route: Route, text: []const u8) Width {
    if (route.from == .latin1) return .own_bytes;
    if (route.from.unitBytes() > 1) return if (route.from == .utf16le and startsWide(text)) .wide else .maybe_narrow;
    var rest = text;
    var highest = highestByte(rest[0..@min(rest.len, glance_bytes)]);
    if (highest < 0x80 and text.len > glance_bytes) {
        const ascii: Route = .{ .table = route.table, .from = .ascii, .to = .ascii };
        rest = text[ascii.count(text).counts.consumed..];
        highest = highestByte(rest[0..@min(rest.len, glance_bytes)]);
        // Another thread may have changed the byte that ended the ASCII.
        if (rest.len > 0) highest |= 0x80;
    }
    if (highest < 0x80) return .own_bytes;
    return if (route.from == .utf8 and highest > last_latin1_lead) .wide else .maybe_narrow;
}

const last_latin1_lead = 0xC3;
const glance_bytes = 64;

/// Of at most `glance_bytes`. Loads overlap, so that the length costs few branches.
inline fn highestByte(text: []const u8) u8 {
    inline for (.{ 16, 4, 1 }) |size| if (text.len >= size) {
        const Bytes = @Vector(size, u8);
        var highest = lane.load(Bytes, text.ptr);
        inline for (1..4) |index| highest = @max(highest, lane.load(Bytes, text.ptr + @min(index * size, text.len - size)));
        return @reduce(.Max, highest);
    };
    return 0;
}
