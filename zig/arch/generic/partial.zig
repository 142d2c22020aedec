//! Part of a vector, on the backends that have no masks.

const std = @import("std");
const lane = @import("lane.zig");

const Bytes = @Vector(32, u8);
pub const Chunk = @Vector(16, u8);
/// Every backend's shuffle yields zero for this index.
const no_lane = 0x80;

/// Reads 1 to 16 bytes of whole units, with no branch, and pads them with zeros. Of four dwords, those that would
/// pass the end overlap the ones before, and a shuffle puts their bytes in place.
pub inline fn loadChunk(comptime simd: type, comptime unit_bytes: usize, src: []const u8) Chunk {
    const has_dword = src.len >= 4;
    const base = either(has_dword, src.ptr, @as([*]const u8, &slides));
    var dwords: @Vector(4, u32) = undefined;
    inline for (0..4) |index| dwords[index] = lane.load(u32, base + @min(4 * index, src.len -% 4));
    const few: u32 = if (unit_bytes == 2)
        lane.load(u16, src.ptr)
    else
        src[0] | @as(u32, src[src.len / 2]) << 8 | @as(u32, src[src.len - 1]) << 16;
    dwords[0] = either(has_dword, dwords[0], few);
    return simd.shuffleChunk(@bitCast(dwords), lane.load(Chunk, &placements[src.len]));
}

const placements: [17][16]u8 align(16) = built: {
    var all: [17][16]u8 = @splat(@splat(no_lane));
    for (&all, 0..) |*indices, length| for (0..length) |at| {
        indices[at] = at + (at / 4 * 4 -| (@max(length, 4) - 4));
    };
    break :built all;
};

/// Reads `src[start..]` with no branch, and pads it with zeros. `src` has 16 bytes or more: a chunk that would pass
/// its end is read from further back, and slid down.
pub inline fn loadEnd(comptime simd: type, comptime vectors: usize, src: []const u8, start: usize) [vectors]Bytes {
    var all: [vectors]Bytes = undefined;
    inline for (&all, 0..) |*vector, index| {
        var halves: [2]Chunk = undefined;
        inline for (&halves, 2 * index..) |*half, number| {
            const wanted = start + 16 * number;
            const at = @min(wanted, src.len - 16);
            half.* = simd.shuffleChunk(lane.load(Chunk, src.ptr + at), lane.load(Chunk, slides[wanted - at ..].ptr));
        }
        vector.* = std.simd.join(halves[0], halves[1]);
    }
    return all;
}

const slides = @as([16]u8, std.simd.iota(u8, 16)) ++ [1]u8{no_lane} ** 64;

/// Copies fewer than `limit` bytes of whole units, with no branch: a move for each bit of `count`, which goes to an
/// unused buffer if that is clear. `src` has `limit` bytes.
pub inline fn copyBelow(
    comptime limit: usize,
    comptime unit_bytes: usize,
    dst: [*]u8,
    src: [*]const u8,
    count: usize,
) void {
    var unused: [limit]u8 align(16) = undefined;
    comptime var size = limit / 2;
    inline while (size >= unit_bytes) : (size /= 2) {
        move(size, either(count & size != 0, dst, @as([*]u8, &unused)), src, count & (limit - 2 * size));
    }
}

inline fn either(condition: bool, first: anytype, second: @TypeOf(first)) @TypeOf(first) {
    if (condition) {
        @branchHint(.unpredictable);
        return first;
    }
    return second;
}

/// This and `storeFirst` go by way of the stack.
pub inline fn loadFirst(comptime vectors: usize, src: [*]const u8, count: usize) [vectors]Bytes {
    var padded: [vectors]Bytes = @splat(@splat(0));
    copy(@ptrCast(&padded), src, count);
    return padded;
}

pub inline fn storeFirst(dst: [*]u8, vectors: anytype, count: usize) void {
    const all: [vectors.len]Bytes = vectors;
    copy(dst, @ptrCast(&all), count);
}

/// `memcpy` for short lengths, with no call. The last move overlaps the one before.
pub inline fn copy(dst: [*]u8, src: [*]const u8, count: usize) void {
    if (@import("builtin").cpu.arch == .wasm32) return @memcpy(dst[0..count], src);
    if (count > 64) {
        var at: usize = 0;
        while (at + 64 < count) : (at += 64) {
            move(64, dst, src, at);
            // Or LLVM would make this loop a call after all.
            asm volatile ("");
        }
        return move(64, dst, src, count - 64);
    }
    inline for (.{ 32, 16, 8, 4, 2, 1 }) |size| if (count >= size) {
        move(size, dst, src, 0);
        return move(size, dst, src, count - size);
    };
}

inline fn move(comptime size: usize, dst: [*]u8, src: [*]const u8, at: usize) void {
    lane.store(dst + at, lane.load(@Vector(size, u8), src + at));
}
