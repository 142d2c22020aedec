//! NEON behind the interface that `generic/` asks of a backend.

const std = @import("std");
const Encoding = @import("../../core/encoding.zig").Encoding;
const lane = @import("../generic/lane.zig");
const registers = @import("lane.zig").registers;

/// Two registers, which share the cost of each test, mask and turn of a loop.
pub const width = 32;
pub const has_masks = false;
pub const Bytes = @Vector(32, u8);
const Chunk = @Vector(16, u8);

extern fn @"llvm.aarch64.neon.tbl1.v16i8"(Chunk, Chunk) Chunk;

pub inline fn shuffleChunk(chunk: Chunk, indices: Chunk) Chunk {
    return @"llvm.aarch64.neon.tbl1.v16i8"(chunk, indices);
}

inline fn lookUpNibbles(table: Chunk, nibbles: Bytes) Bytes {
    const halves = registers(nibbles);
    return std.simd.join(shuffleChunk(table, halves[0]), shuffleChunk(table, halves[1]));
}

pub inline fn lookUpLow(comptime table: [16]u8, vector: Bytes) Bytes {
    return lookUpNibbles(table, vector & @as(Bytes, @splat(0x0F)));
}

pub inline fn lookUpHigh(comptime table: [16]u8, vector: Bytes) Bytes {
    return lookUpNibbles(table, vector >> @splat(4));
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
    return @reduce(.Add, @as(@Vector(count, std.meta.Int(.unsigned, 8 * width / count)), @intFromBool(flags)));
}
