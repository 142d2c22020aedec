//! The root of the Node-API bridge. It carries the whole API on Node.js, and strings on Deno.
//! It is a file apart from the library, whose users may have no Node-API to link against.

const std = @import("std");
const napi = @import("abi/napi.zig");

pub const panic = std.debug.no_panic;

export fn napi_register_module_v1(env: napi.Env, exports: napi.Value) napi.Value {
    napi.define(env, exports, @import("abi/js.zig"));
    napi.define(env, exports, @import("abi/napi_strings.zig"));
    return exports;
}
