//! Part of a vector, on the backends that have no masks: it goes by way of the stack.

const lane = @import("lane.zig");

const Bytes = @Vector(32, u8);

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
        while (at + 64 < count) : (at += 64) move(64, dst, src, at);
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
