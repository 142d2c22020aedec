//! Between a double-byte encoding and the byte planes of its units, by its table. What the table lacks
//! stops a kernel: longer sequences, errors unless they are replaced, and characters beyond U+FFFF unless they are
//! read to UTF-16.

const std = @import("std");
const Table = @import("../../base/multi_byte.zig").Table;
const leadsAmong = @import("../generic/double_byte_blocks.zig").leadsAmong;
const planes = @import("decode_planes.zig");
const Planes = planes.Planes;
const split = @import("encode_planes.zig").split;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;

const iota = std.simd.iota(u8, 64);

/// The lanes that lead a pair.
pub inline fn leadsOf(table: *const Table, block: Bytes) u64 {
    return leadsAmong(possibleLeads(table, block));
}

pub inline fn possibleLeads(table: *const Table, block: Bytes) u64 {
    return simd.signs(simd.lookUp(128, &table.leads, block) & block);
}

///   byte   6B  88  9F  B1
///   low    6B  9F  ..  B1
///   high   00  88  ..  00
pub inline fn codesOf(block: Bytes, leads: u64) Planes {
    return codesWith(block, simd.permute(block, simd.pinned(iota +% bytes(1))), leads);
}

pub inline fn codesWith(block: Bytes, trails: Bytes, leads: u64) Planes {
    return .{ .low = blend(leads, trails, block), .high = blend(leads, block, bytes(0)) };
}

/// Replaces the keys in `lanes` with their entries. They are compressed first, and then loaded one by one: a gather is
/// no quicker on Zen, and far slower on Intel's cores that have the microcode against Downfall.
pub inline fn lookUp(entries: *const [0x10000]u16, keys: Planes, lanes: u64) Planes {
    const dense = planes.compress(keys, lanes);
    const list: [64]u16 align(64) = @bitCast([2]Bytes{
        planes.interleave(.utf16le, 0, dense),
        planes.interleave(.utf16le, 1, dense),
    });
    var groups: [8]@Vector(8, u16) align(64) = undefined;
    for (groups[0 .. (@as(usize, @popCount(lanes)) + 7) / 8], 0..) |*group, number| {
        var found: @Vector(8, u16) = undefined;
        inline for (0..8) |index| found[index] = entries[@as(*const volatile u16, &list[8 * number + index]).*];
        group.* = found;
    }
    const found = split(.little, @bitCast(groups));
    return .{
        .low = blend(lanes, simd.expand(found.low, lanes), keys.low),
        .high = blend(lanes, simd.expand(found.high, lanes), keys.high),
    };
}

/// The lanes that may start a rare code and no error, and the trails that are characters after all.
const Mended = struct { doubtful: u64, read_again: u64 };

/// Puts U+FFFD in the lanes of `missing`. A trail that is ASCII is no part of an error. It cannot lead, so all later
/// lanes keep their roles.
///
///   byte   6B    88    20  FF
///   unit   006B  FFFD  0020  FFFD
pub inline fn mend(
    table: *const Table,
    block: Bytes,
    length: usize,
    leads: u64,
    missing: u64,
    units: *Planes,
) Mended {
    units.* = .{ .low = blend(missing, bytes(0xFD), units.low), .high = blend(missing, bytes(0xFF), units.high) };
    const has_rare = mask(simd.lookUp(128, @ptrCast(table.has_rare[0x80..]), block) != bytes(0));
    const trail_bit: u8 = @bitCast(Table.Role{ .length = 0, .is_trail = true, .unused = 0 });
    const trails = mask(simd.lookUp(256, @ptrCast(&table.roles), block) & bytes(trail_bit) != bytes(0));
    // The last digit of a four-byte code may lie beyond the block, or beyond the text.
    const digits = if (table.hasRanges()) mask(block -% bytes('0') < bytes(10)) else 0;
    const beyond = ~(simd.lowBits(length) >> 3);
    const may_be_long = digits >> 1 & (digits >> 3 | beyond);
    return .{
        .doubtful = missing & leads & ((has_rare & trails >> 1) | may_be_long),
        .read_again = (missing & leads) << 1 & ~simd.signs(block),
    };
}

/// Settles, one by one, the first lanes of `doubtful` that lead a pair, and returns the rest. A character beyond U+FFFF
/// has a lane for each surrogate, and its second is added to `starts`. An error is settled only if it `is_mended`.
///
///   byte   9D    FB
///   unit   D841  DF79
pub inline fn splitRare(
    table: *const Table,
    block: Bytes,
    doubtful: u64,
    is_mended: bool,
    units: *Planes,
    starts: *u64,
) u64 {
    const text: [64]u8 = block;
    var rest = doubtful;
    while (rest != 0) : (rest &= rest - 1) {
        const lead, const trail = .{ text[@ctz(rest)], text[(@ctz(rest) + 1) % 64] };
        if (table.roles[lead].length != 2 or trail -% '0' < 10) break;
        const value = table.rare_reads.get(@as(u32, lead) << 8 | trail);
        if (value == 0 and is_mended) continue;
        if (value -% 0x10000 > 0xFFFFF) break;
        const lead_lane = rest & (0 -% rest);
        const surrogates = .{ 0xD7C0 + (value >> 10), 0xDC00 | (value & 0x3FF) };
        inline for (.{ lead_lane, lead_lane << 1 }, surrogates) |lanes, unit| {
            units.low = blend(lanes, bytes(@truncate(unit)), units.low);
            units.high = blend(lanes, bytes(@truncate(unit >> 8)), units.high);
        }
        starts.* |= lead_lane << 1;
    }
    return rest;
}
