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

const os = @import("builtin").os.tag;
const is_windows = os == .windows;
const Unit = if (is_windows) u16 else u8;

extern "kernel32" fn LoadLibraryW(path: [*]const u16) callconv(.winapi) ?*anyopaque;
extern "kernel32" fn GetModuleHandleExW(flags: u32, address: *const anyopaque, *?*anyopaque) callconv(.winapi) c_int;
extern "kernel32" fn GetModuleFileNameW(module: ?*anyopaque, path: [*]u16, room: u32) callconv(.winapi) u32;
const Origin = extern struct { path: [*:0]const u8, others: [3]?*anyopaque };
extern "c" fn dladdr(address: *const anyopaque, origin: *Origin) c_int;

fn openLibrary(path: []const Unit) ?*anyopaque {
    return if (is_windows) LoadLibraryW(path.ptr) else std.c.dlopen(@ptrCast(path.ptr), .{ .NOW = true });
}

/// The file that the system loaded this bridge from; empty if it does not say.
fn ownPath(buffer: []Unit) []const Unit {
    if (is_windows) {
        const from_address_uncounted = 6;
        var module: ?*anyopaque = null;
        if (GetModuleHandleExW(from_address_uncounted, &bind, &module) == 0) return &.{};
        return buffer[0..GetModuleFileNameW(module, buffer.ptr, @intCast(buffer.len))];
    }
    var origin: Origin = undefined;
    return if (dladdr(&bind, &origin) != 0) std.mem.span(origin.path) else "";
}

/// Electron loads an addon from outside the archive that its path names, and so the library is there too.
/// A bridge under another name is a copy in a temporary folder, where anyone could have put a library.
fn openBeside(buffer: []Unit) ?*anyopaque {
    const wide = std.unicode.utf8ToUtf16LeStringLiteral;
    const own_name, const library_name = comptime if (is_windows)
        .{ wide("\\zutf.node"), wide("\\zutf.dll\x00") }
    else
        .{ "/zutf.node", if (os == .macos) "/libzutf.dylib\x00" else "/libzutf.so\x00" };
    const own = ownPath(buffer[buffer.len / 2 ..]);
    if (!std.mem.endsWith(Unit, own, own_name) or own.len + library_name.len > buffer.len / 2) return null;
    const folder = own[0 .. own.len - own_name.len];
    @memcpy(buffer[0..folder.len], folder);
    @memcpy(buffer[folder.len..][0..library_name.len], library_name);
    return openLibrary(buffer);
}

/// The library is never closed: the workspace points into it.
fn load(env: napi.Env, path: napi.Value, workspace: *Workspace) napi.Error!bool {
    const text = &workspace.scratch;
    var length: usize = 0;
    const read = if (is_windows) napi.api.napi_get_value_string_utf16 else napi.api.napi_get_value_string_utf8;
    try napi.check(read(env, path, text, text.len / 2, &length));
    const units: []Unit = @ptrCast(@alignCast(text));
    const find = if (is_windows) napi.GetProcAddress else std.c.dlsym;
    const library = openLibrary(units) orelse openBeside(units) orelse return false;
    const stampOf: *const @TypeOf(js.zutf_js_stamp) =
        @ptrCast(@alignCast(find(library, "zutf_js_stamp") orelse return false));
    if (stampOf() != stamp) return false;
    const adopt: *const @TypeOf(js.zutf_js_workspace) =
        @ptrCast(@alignCast(find(library, "zutf_js_workspace") orelse return false));
    _ = adopt(@ptrCast(workspace));
    return true;
}
