//! The root of the Node-API bridge. It carries every call on Node.js, and strings on Deno, to the library beside it.
//! It is a file apart, since the library's other users may have no Node-API to link against.

const std = @import("std");
const js = @import("abi/js.zig");
const entries = @import("abi/js_entries.zig");
const napi = @import("abi/napi.zig");
const Workspace = @import("abi/js_types.zig").Workspace;
const stamp = @import("abi/typescript.zig").stamp;

pub const panic = std.debug.no_panic;
/// Zig's signal stack is thread-local, so each of the host's threads would pay 256 KiB for it.
pub const std_options: std.Options = .{ .signal_stack_size = null };

export fn napi_register_module_v1(env: napi.Env, exports: napi.Value) napi.Value {
    if (!napi.link()) return exports;
    napi.define(env, exports, struct {
        pub fn zutf_js_stamp() i32 {
            return stamp;
        }

        /// The entry points, bound to one workspace. Its address stays with them, and never enters JavaScript.
        /// Unless a library has seen the workspace, `path` names one. Undefined if that is not of this release.
        pub fn open(caller: napi.Env, memory: napi.Bytes, path: napi.Value) napi.Error!napi.Value {
            if (memory.len < @sizeOf(Workspace)) return error.WrongArgument;
            const workspace: *Workspace = @ptrCast(@alignCast(memory.ptr));
            if (workspace.entries == null and !try load(caller, path, workspace)) return null;
            return bind(caller, workspace);
        }
    }, null) catch |failure| return napi.throw(env, failure);
    return exports;
}

fn bind(env: napi.Env, workspace: *Workspace) napi.Error!napi.Value {
    var bound: napi.Value = null;
    try napi.check(napi.api.napi_create_object(env, &bound));
    inline for (comptime std.meta.declarations(js)) |declaration| {
        const Function = @TypeOf(@field(js, declaration.name));
        try napi.add(env, bound, declaration.name, napi.wrap(Function, struct {
            inline fn find(context: ?*anyopaque) *const Function {
                return entries.get(@as(*Workspace, @ptrCast(@alignCast(context))).entries.?, declaration.name);
            }
        }.find), workspace);
    }
    try napi.define(env, bound, @import("abi/napi_strings.zig"), workspace);
    return bound;
}

extern "kernel32" fn LoadLibraryW(path: [*]const u16) callconv(.winapi) ?*anyopaque;

/// The library is never closed: the workspace points into it.
fn load(env: napi.Env, path: napi.Value, workspace: *Workspace) napi.Error!bool {
    const is_windows = @import("builtin").os.tag == .windows;
    const text = &workspace.scratch;
    var length: usize = 0;
    const read = if (is_windows) napi.api.napi_get_value_string_utf16 else napi.api.napi_get_value_string_utf8;
    try napi.check(read(env, path, text, text.len / 2, &length));
    const opened = if (is_windows)
        LoadLibraryW(@ptrCast(@alignCast(text)))
    else
        std.c.dlopen(@ptrCast(text), .{ .NOW = true });
    const find = if (is_windows) napi.GetProcAddress else std.c.dlsym;
    const library = opened orelse return false;
    const stampOf: *const @TypeOf(js.zutf_js_stamp) =
        @ptrCast(@alignCast(find(library, "zutf_js_stamp") orelse return false));
    if (stampOf() != stamp) return false;
    const adopt: *const @TypeOf(js.zutf_js_workspace) =
        @ptrCast(@alignCast(find(library, "zutf_js_workspace") orelse return false));
    _ = adopt(@ptrCast(workspace));
    return true;
}
