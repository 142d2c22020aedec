//! AVX2 behind the interface that `generic/` asks of a backend.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("../generic/lane.zig");

pub const width = 32;
pub const has_masks = false;
pub const has_quick_look_up = false;
pub const Bytes = @Vector(32, u8);
const Chunk = @Vector(16, u8);

extern fn @"llvm.x86.avx2.pshuf.b"(Bytes, Bytes) Bytes;
extern fn @"llvm.x86.ssse3.pshuf.b.128"(Chunk, Chunk) Chunk;
extern fn @"llvm.x86.avx2.psad.bw"(Bytes, Bytes) @Vector(4, u64);
extern fn @"llvm.x86.avx2.packuswb"(@Vector(16, u16), @Vector(16, u16)) Bytes;
extern fn @"llvm.x86.avx2.packusdw"(@Vector(8, u32), @Vector(8, u32)) @Vector(16, u16);

pub inline fn shuffleChunk(chunk: Chunk, indices: Chunk) Chunk {
    return @"llvm.x86.ssse3.pshuf.b.128"(chunk, indices);
}

pub inline fn lookUpLow(comptime table: [16]u8, vector: Bytes) Bytes {
    return @"llvm.x86.avx2.pshuf.b"(table ** 2, vector & @as(Bytes, @splat(0x0F)));
}

pub inline fn lookUpHigh(comptime table: [16]u8, vector: Bytes) Bytes {
    return @"llvm.x86.avx2.pshuf.b"(table ** 2, vector >> @splat(4));
}

/// Sixteen entries at a time. Saturation sets the top bit of every other index, which yields zero.
pub inline fn lookUp(comptime size: usize, table: *const [size]u8, indices: Bytes) Bytes {
    var found: Bytes = @splat(0);
    var rest = indices & @as(Bytes, @splat(size - 1));
    inline for (0..size / 16) |part| {
        const entries = lane.load(Chunk, table[16 * part ..].ptr);
        found |= @"llvm.x86.avx2.pshuf.b"(std.simd.join(entries, entries), rest +| @as(Bytes, @splat(0x70)));
        rest -%= @splat(16);
    }
    return found;
}

pub inline fn lookBack(before: Bytes, vector: Bytes, comptime distance: u8) Bytes {
    return lane.pick(before, vector, std.simd.iota(u8, width) + @as(Bytes, @splat(width - distance)));
}

pub inline fn halve(comptime from: Layout, comptime to: Layout, first: Bytes, second: Bytes) Bytes {
    const Units = @Vector(width / from.unitBytes(), from.Unit());
    const pack = if (comptime from.unitBytes() == 2) @"llvm.x86.avx2.packuswb" else @"llvm.x86.avx2.packusdw";
    const halves: @Vector(4, u64) = @bitCast(to.ordered(pack(
        from.ordered(@as(Units, @bitCast(first))),
        from.ordered(@as(Units, @bitCast(second))),
    )));
    // Packing stays within 128-bit lanes:   a0 b0 | a1 b1   →   a0 a1 b0 b1
    return @bitCast(@shuffle(u64, halves, undefined, [4]i32{ 0, 2, 1, 3 }));
}

pub inline fn squeeze(comptime Unit: type, first: Bytes, second: Bytes) Bytes {
    const pack = if (Unit == u16) @"llvm.x86.avx2.packuswb" else @"llvm.x86.avx2.packusdw";
    return @bitCast(pack(@bitCast(first), @bitCast(second)));
}

pub inline fn sum(vector: Bytes) usize {
    return @reduce(.Add, @"llvm.x86.avx2.psad.bw"(vector, @splat(0)));
}

pub const loadFirst = @import("../generic/partial.zig").loadFirst;
pub const storeFirst = @import("../generic/partial.zig").storeFirst;
