//! The root of the Node-API bridge. It carries the whole API on Node.js, and strings on Deno.
//! It is a file apart from the library, whose users may have no Node-API to link against.

const std = @import("std");
const js = @import("abi/js.zig");
const napi = @import("abi/napi.zig");
const Workspace = @import("abi/js_types.zig").Workspace;

pub const panic = std.debug.no_panic;
/// Zig's signal stack is thread-local, so each of the host's threads would pay 256 KiB for it.
pub const std_options: std.Options = .{ .signal_stack_size = null };

export fn napi_register_module_v1(env: napi.Env, exports: napi.Value) napi.Value {
    if (!napi.link()) return exports;
    napi.define(env, exports, struct {
        pub const zutf_js_stamp = js.zutf_js_stamp;

        /// The entry points, bound to one workspace. Its address stays with them, and never enters JavaScript.
        pub fn open(caller: napi.Env, memory: napi.Bytes) napi.Error!napi.Value {
            if (memory.len < @sizeOf(Workspace)) return error.WrongArgument;
            const workspace = js.zutf_js_workspace(memory.ptr);
            var bound: napi.Value = null;
            try napi.check(napi.api.napi_create_object(caller, &bound));
            try napi.define(caller, bound, js, workspace);
            try napi.define(caller, bound, @import("abi/napi_strings.zig"), workspace);
            return bound;
        }
    }, null) catch |failure| return napi.throw(env, failure);
    return exports;
}
