//! WebAssembly's 128-bit vectors behind the interface that `generic/` asks of a backend.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("../generic/lane.zig");

/// Two registers, which share the cost of each test and iteration.
pub const width = 32;
pub const has_masks = false;
pub const has_quick_look_up = false;
pub const Bytes = @Vector(32, u8);
const Chunk = @Vector(16, u8);

extern fn @"llvm.wasm.swizzle"(Chunk, Chunk) Chunk;
extern fn @"llvm.wasm.narrow.unsigned.v16i8.v8i16"(@Vector(8, u16), @Vector(8, u16)) Chunk;

/// An index beyond the chunk yields zero.
pub inline fn shuffleChunk(chunk: Chunk, indices: Chunk) Chunk {
    return @"llvm.wasm.swizzle"(chunk, indices);
}

inline fn swizzle(table: Chunk, indices: Bytes) Bytes {
    return std.simd.join(
        shuffleChunk(table, std.simd.extract(indices, 0, 16)),
        shuffleChunk(table, std.simd.extract(indices, 16, 16)),
    );
}

inline fn narrow(vector: Bytes) Chunk {
    const units: @Vector(16, u16) = @bitCast(vector);
    return @"llvm.wasm.narrow.unsigned.v16i8.v8i16"(std.simd.extract(units, 0, 8), std.simd.extract(units, 8, 8));
}

pub inline fn lookUpLow(comptime table: [16]u8, vector: Bytes) Bytes {
    return swizzle(table, vector & @as(Bytes, @splat(0x0F)));
}

pub inline fn lookUpHigh(comptime table: [16]u8, vector: Bytes) Bytes {
    return lookUpLow(table, lane.shiftWords(vector, -4));
}

pub noinline fn lookUp(comptime size: usize, table: *const [size]u8, indices: Bytes) Bytes {
    var found: Bytes = @splat(0);
    var rest = indices & @as(Bytes, @splat(size - 1));
    for (0..size / 16) |part| {
        found |= swizzle(lane.load(Chunk, table[16 * part ..].ptr), rest);
        rest -%= @splat(16);
    }
    return found;
}

pub inline fn lookBack(before: Bytes, vector: Bytes, comptime distance: u8) Bytes {
    return lane.pick(before, vector, std.simd.iota(u8, width) + @as(Bytes, @splat(width - distance)));
}

pub inline fn halve(comptime from: Layout, comptime to: Layout, first: Bytes, second: Bytes) Bytes {
    if (from == .utf16le) return std.simd.join(narrow(first), narrow(second));
    return lane.pick(first, second, lane.lowHalves(width, from, to));
}

pub inline fn squeeze(comptime Unit: type, first: Bytes, second: Bytes) Bytes {
    return if (Unit == u16) std.simd.join(narrow(first), narrow(second)) else lane.squeeze(Unit, first, second);
}

pub const sum = lane.sum;
pub const loadFirst = @import("../generic/partial.zig").loadFirst;
pub const storeFirst = @import("../generic/partial.zig").storeFirst;
