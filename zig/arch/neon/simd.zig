//! NEON behind the interface that `generic/` asks of a backend.

const std = @import("std");
const Encoding = @import("../../core/encoding.zig").Encoding;
const lane = @import("../generic/lane.zig");

pub const width = 16;
pub const has_masks = false;
pub const Bytes = @Vector(16, u8);

extern fn @"llvm.aarch64.neon.tbl1.v16i8"(Bytes, Bytes) Bytes;

pub inline fn shuffleChunk(chunk: Bytes, indices: Bytes) Bytes {
    return @"llvm.aarch64.neon.tbl1.v16i8"(chunk, indices);
}

pub inline fn lookUpLow(comptime table: [16]u8, vector: Bytes) Bytes {
    return shuffleChunk(table, vector & @as(Bytes, @splat(0x0F)));
}

pub inline fn lookUpHigh(comptime table: [16]u8, vector: Bytes) Bytes {
    return shuffleChunk(table, vector >> @splat(4));
}

pub inline fn lookBack(before: Bytes, vector: Bytes, comptime distance: u8) Bytes {
    return lane.pick(before, vector, std.simd.iota(u8, width) + @as(Bytes, @splat(width - distance)));
}

pub inline fn halve(comptime from: Encoding, comptime to: Encoding, first: Bytes, second: Bytes) Bytes {
    return lane.pick(first, second, lane.lowHalves(width, from, to));
}

/// NEON has no instruction that makes a bit mask, but it sums lanes cheaply.
pub inline fn countTrue(flags: anytype) usize {
    const count = @typeInfo(@TypeOf(flags)).vector.len;
    return @reduce(.Add, @as(@Vector(count, std.meta.Int(.unsigned, 128 / count)), @intFromBool(flags)));
}
