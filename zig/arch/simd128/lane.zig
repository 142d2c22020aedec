//! WebAssembly's forms of the helpers in `generic/lane.zig`.

const std = @import("std");

const Chunk = @Vector(16, u8);

extern fn @"llvm.wasm.bitmask.v16i8"(@Vector(16, u8)) u32;

/// A register at a time: LLVM miscompiles the plain cast of a wider comparison.
pub inline fn mask(comptime count: usize, flags: @Vector(count, bool)) std.meta.Int(.unsigned, count) {
    const bytes = @select(u8, flags, @as(@Vector(count, u8), @splat(0xFF)), @as(@Vector(count, u8), @splat(0)));
    var bits: std.meta.Int(.unsigned, count) = 0;
    inline for (0..count / 16) |part| {
        bits |= @as(@TypeOf(bits), @"llvm.wasm.bitmask.v16i8"(std.simd.extract(bytes, 16 * part, 16))) << 16 * part;
    }
    return bits;
}

/// LLVM reduces 32 flags by way of single lanes.
pub inline fn any(flags: anytype) bool {
    if (@typeInfo(@TypeOf(flags)).vector.len != 32) return @reduce(.Or, flags);
    return !isZero(@select(u8, flags, @as(@Vector(32, u8), @splat(0xFF)), @as(@Vector(32, u8), @splat(0))));
}

/// The greatest byte in each lane of a vector's registers.
inline fn greatest(vector: anytype) Chunk {
    const chunks: [@sizeOf(@TypeOf(vector)) / 16]Chunk = @bitCast(vector);
    var most = chunks[0];
    inline for (chunks[1..]) |chunk| most = @max(most, chunk);
    return most;
}

pub inline fn isZero(vector: anytype) bool {
    return !@reduce(.Or, greatest(vector) != @as(Chunk, @splat(0)));
}

pub inline fn reaches(vector: anytype, comptime least: u8) bool {
    const has_top_bit = greatest(vector) -| @as(Chunk, @splat(least - 0x80)) >= @as(Chunk, @splat(0x80));
    return @as(u16, @bitCast(has_top_bit)) != 0;
}
