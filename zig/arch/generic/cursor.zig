//! A kernel's place in its input and output.

const Counts = @import("../../base/contract.zig").Counts;

pub const Cursor = struct {
    src: [*]const u8,
    dst: [*]u8,
    src_end: usize,
    dst_end: usize,

    pub inline fn init(src: []const u8, dst: []u8) Cursor {
        // Inline calls count against the quota of the kernel that makes them, and each starts here.
        @setEvalBranchQuota(1_000_000);
        return .{
            .src = src.ptr,
            .dst = dst.ptr,
            .src_end = @intFromPtr(src.ptr) + src.len,
            .dst_end = @intFromPtr(dst.ptr) + dst.len,
        };
    }

    pub inline fn left(cursor: Cursor) usize {
        return cursor.src_end - @intFromPtr(cursor.src);
    }

    pub inline fn room(cursor: Cursor) usize {
        return cursor.dst_end - @intFromPtr(cursor.dst);
    }

    pub inline fn input(cursor: Cursor) []const u8 {
        return cursor.src[0..cursor.left()];
    }

    pub inline fn output(cursor: Cursor) []u8 {
        return cursor.dst[0..cursor.room()];
    }

    pub inline fn advance(cursor: *Cursor, consumed: usize, produced: usize) void {
        cursor.src += consumed;
        cursor.dst += produced;
    }

    /// Asks for memory that is coming up. It is a hint, and harmless past either end. A store to a
    /// line that has not arrived holds up all later ones, and the CPU's own prefetching stops at each page.
    pub inline fn prefetch(cursor: Cursor, comptime in_lines: usize, comptime out_lines: usize) void {
        inline for (0..in_lines) |line| @prefetch(cursor.src + 2048 + 64 * line, .{});
        inline for (0..out_lines) |line| @prefetch(cursor.dst + 1024 + 64 * line, .{});
    }

    /// Lets another kernel go on from here.
    pub inline fn delegate(cursor: *Cursor, comptime Kernel: type) void {
        const done = Kernel.run(cursor.input(), cursor.output(), false);
        cursor.advance(done.consumed, done.produced);
    }

    /// How far the cursor has come since `init(src, dst)`.
    pub inline fn counts(cursor: Cursor, src: []const u8, dst: []u8) Counts {
        return .{ .consumed = cursor.src - src.ptr, .produced = cursor.dst - dst.ptr };
    }
};
