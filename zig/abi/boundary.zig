//! What the C ABI and the JavaScript entry points share: codes, and checks on raw arguments.

const Status = @import("../base/contract.zig").Status;

/// A call that did nothing. The values are those of `zutf.h`.
pub const bad_argument = -1;
pub const overlap = -2;
pub const bad_backend = -3;

pub inline fn code(status: Status) i32 {
    return @intFromEnum(status);
}

pub inline fn overlaps(src: []const u8, dst: []const u8) bool {
    const src_start = @intFromPtr(src.ptr);
    const dst_start = @intFromPtr(dst.ptr);
    return (dst_start -% src_start < src.len and dst.len != 0) or (src_start -% dst_start < dst.len and src.len != 0);
}

/// Stands in for a null pointer. A masked access to an unmapped page is safe, but slow.
var nowhere: [256]u8 align(4) = undefined;

/// `pointer` may be null if `length` is 0.
pub inline fn slice(pointer: ?[*]u8, length: usize) []u8 {
    const start: [*]u8 = pointer orelse &nowhere;
    return start[0..length];
}
