//! The least that an FFI call with two buffers can cost.

export fn empty(_: ?[*]u8, _: ?[*]u8) i32 {
    return 0;
}
