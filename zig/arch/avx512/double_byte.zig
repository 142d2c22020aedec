//! Between a double-byte encoding and the byte planes of its units, by its table. What the table lacks
//! stops a kernel: errors, longer sequences, and characters beyond U+FFFF.

const std = @import("std");
const Table = @import("../../tables/multi_byte.zig").Table;
const leadsAmong = @import("../generic/double_byte_blocks.zig").leadsAmong;
const planes = @import("decode_planes.zig");
const Planes = planes.Planes;
const split = @import("encode_planes.zig").split;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;

const iota = std.simd.iota(u8, 64);

/// The lanes that lead a pair.
pub inline fn leadsOf(table: *const Table, block: Bytes) u64 {
    return leadsAmong(simd.signs(simd.lookUp(128, &table.leads, block) & block));
}

///   byte   6B  88  9F  B1
///   low    6B  9F  ..  B1
///   high   00  88  ..  00
pub inline fn codesOf(block: Bytes, leads: u64) Planes {
    const trails = simd.permute(block, simd.pinned(iota +% bytes(1)));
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
