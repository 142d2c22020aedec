//! Advice to Linux about the pages under a large array.

const std = @import("std");
const linux = std.os.linux;

pub fn advise(bytes: []u8, advice: enum { huge, give_back }) void {
    if (@import("builtin").os.tag != .linux) return;
    // No page is larger, and the array's neighbours must not be affected.
    const page = 64 << 10;
    const start = std.mem.alignForward(usize, @intFromPtr(bytes.ptr), page);
    const end = std.mem.alignBackward(usize, @intFromPtr(bytes.ptr) + bytes.len, page);
    // Advice that is refused only costs time.
    if (start < end) {
        _ = linux.madvise(
            @ptrFromInt(start),
            end - start,
            if (advice == .huge) linux.MADV.HUGEPAGE else linux.MADV.DONTNEED,
        );
    }
}
