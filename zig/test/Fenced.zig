//! Memory with an unreadable page on either side.

const std = @import("std");
const Fenced = @This();

mapping: []align(std.heap.page_size_min) u8,
bytes: []u8,

pub const Side = enum { start, end };

pub fn init(least_bytes: usize) !Fenced {
    if (@import("builtin").os.tag == .windows) return error.SkipZigTest;
    const page = std.heap.pageSize();
    const length = std.mem.alignForward(usize, least_bytes, page);
    const mapping = try std.posix.mmap(null, length + 2 * page, .{}, .{ .TYPE = .PRIVATE, .ANONYMOUS = true }, -1, 0);
    if (std.c.mprotect(@ptrCast(@alignCast(mapping.ptr + page)), length, .{ .READ = true, .WRITE = true }) != 0) {
        return error.OutOfMemory;
    }
    return .{ .mapping = mapping, .bytes = mapping[page..][0..length] };
}

pub fn deinit(fenced: Fenced) void {
    if (@import("builtin").os.tag != .windows) std.posix.munmap(fenced.mapping);
}

/// `length` bytes that touch one of the fences.
pub fn against(fenced: Fenced, side: Side, length: usize) []u8 {
    return if (side == .start) fenced.bytes[0..length] else fenced.bytes[fenced.bytes.len - length ..];
}
