//! The root of the Node-API bridge. It carries the whole API on Node.js, and reads strings for
//! Deno. It is a file apart from the library, whose users may have no Node-API to link against.

const std = @import("std");
const napi = @import("abi/napi.zig");

pub const panic = std.debug.no_panic;

const strings = struct {
    /// Copies a string's UTF-16 units to `dst`, whose `capacity` in units allows for a terminator.
    pub fn readString(text: napi.Raw, dst: ?[*]u8, capacity: u32) i32 {
        var length: usize = 0;
        return if (napi.api.napi_get_value_string_utf16(text.env, text.value, dst, capacity, &length) == 0)
            @intCast(length)
        else
            -1;
    }
};

export fn napi_register_module_v1(env: napi.Env, exports: napi.Value) napi.Value {
    napi.define(env, exports, @import("abi/js.zig"));
    napi.define(env, exports, strings);
    return exports;
}
