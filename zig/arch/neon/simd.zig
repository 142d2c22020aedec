//! NEON behind the interface that `generic/` asks of a backend.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("../generic/lane.zig");
const registers = @import("lane.zig").registers;

/// Two registers, which share the cost of each test, mask and iteration.
pub const width = 32;
pub const has_masks = false;
pub const has_quick_look_up = true;
pub const Bytes = @Vector(32, u8);
const Chunk = @Vector(16, u8);

extern fn @"llvm.aarch64.neon.tbl1.v16i8"(Chunk, Chunk) Chunk;
extern fn @"llvm.aarch64.neon.tbx4.v16i8"(Chunk, Chunk, Chunk, Chunk, Chunk, Chunk) Chunk;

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

/// Sixty-four entries at a time. An index beyond them leaves its lane as it was.
pub inline fn lookUp(comptime size: usize, table: *const [size]u8, indices: Bytes) Bytes {
    var found: [2]Chunk = @splat(@splat(0));
    inline for (0..size / 64) |part| {
        const entries = registers(lane.load(@Vector(64, u8), table[64 * part ..]));
        const within_part = (indices & @as(Bytes, @splat(size - 1))) -% @as(Bytes, @splat(64 * part));
        inline for (&found, registers(within_part)) |*half, rest| {
            half.* = @"llvm.aarch64.neon.tbx4.v16i8"(half.*, entries[0], entries[1], entries[2], entries[3], rest);
        }
    }
    return std.simd.join(found[0], found[1]);
}

pub inline fn lookBack(before: Bytes, vector: Bytes, comptime distance: u8) Bytes {
    return lane.pick(before, vector, std.simd.iota(u8, width) + @as(Bytes, @splat(width - distance)));
}

pub inline fn halve(comptime from: Layout, comptime to: Layout, first: Bytes, second: Bytes) Bytes {
    return lane.pick(first, second, lane.lowHalves(width, from, to));
}

pub const squeeze = lane.squeeze;
pub const sum = lane.sum;
pub const loadFirst = @import("../generic/partial.zig").loadFirst;
pub const storeFirst = @import("../generic/partial.zig").storeFirst;
