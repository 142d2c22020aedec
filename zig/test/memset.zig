//! In a static build, Zig's own `memset` stores a byte at a time. Canaries and safety checks call it all the time,
//! which an emulator feels.

const Chunk = @Vector(16, u8);

/// The stores are volatile, or the compiler would turn them back into a call of this function.
fn memset(start: [*]u8, value: c_int, length: usize) callconv(.c) [*]u8 {
    const byte: u8 = @truncate(@as(c_uint, @bitCast(value)));
    const chunks: [*]align(1) volatile Chunk = @ptrCast(start);
    for (0..length / @sizeOf(Chunk)) |index| chunks[index] = @splat(byte);
    const bytes: [*]volatile u8 = start;
    for (length - length % @sizeOf(Chunk)..length) |index| bytes[index] = byte;
    return start;
}

comptime {
    if (@import("builtin").abi.isMusl()) @export(&memset, .{ .name = "memset" });
}
