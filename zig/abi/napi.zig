//! The little of Node-API that zutf needs, and a way to offer plain functions to JavaScript.

const std = @import("std");
const is_windows = @import("builtin").os.tag == .windows;

pub const Env = *opaque {};
pub const Value = ?*opaque {};
const CallInfo = *opaque {};
const Callback = *const fn (Env, CallInfo) callconv(.c) Value;

/// Each returns 0 on success.
const Functions = struct {
    napi_get_cb_info: *const fn (Env, CallInfo, *usize, [*]Value, ?*Value, ?*?*anyopaque) callconv(.c) c_int,
    napi_get_value_uint32: *const fn (Env, Value, *u32) callconv(.c) c_int,
    napi_get_value_double: *const fn (Env, Value, *f64) callconv(.c) c_int,
    napi_get_typedarray_info: *const fn (Env, Value, ?*c_int, ?*usize, *?[*]u8, ?*Value, ?*usize) callconv(.c) c_int,
    napi_get_value_string_utf16: *const fn (Env, Value, ?[*]u8, usize, *usize) callconv(.c) c_int,
    napi_create_int32: *const fn (Env, i32, *Value) callconv(.c) c_int,
    napi_create_double: *const fn (Env, f64, *Value) callconv(.c) c_int,
    napi_create_function: *const fn (Env, [*]const u8, usize, Callback, ?*anyopaque, *Value) callconv(.c) c_int,
    napi_set_named_property: *const fn (Env, Value, [*:0]const u8, Value) callconv(.c) c_int,
    napi_throw_type_error: *const fn (Env, ?[*:0]const u8, [*:0]const u8) callconv(.c) c_int,
};

/// Elsewhere the dynamic linker binds these. A Windows import would have to name the executable,
/// which may be called anything, so `define` looks them up.
pub const api: *const Functions = if (is_windows) &looked_up else &linked;
var looked_up: Functions = undefined;
const linked: Functions = all: {
    var functions: Functions = undefined;
    for (std.meta.fields(Functions)) |field| {
        @field(functions, field.name) = @extern(field.type, .{ .name = field.name });
    }
    break :all functions;
};

extern "kernel32" fn GetModuleHandleA(name: ?[*:0]const u8) callconv(.winapi) ?*anyopaque;
extern "kernel32" fn GetProcAddress(
    module: ?*anyopaque,
    name: [*:0]const u8,
) callconv(.winapi) ?*align(4) const anyopaque;

/// A parameter of this type takes any JavaScript value as it is.
pub const Raw = struct { env: Env, value: Value };

/// Puts every public function of `Namespace` on `exports`. Parameters may be `u32`, `f64`, `Raw`
/// or `?[*]u8` (a typed array); results `i32` or `f64`.
pub fn define(env: Env, exports: Value, comptime Namespace: type) void {
    if (is_windows) inline for (std.meta.fields(Functions)) |field| {
        @field(looked_up, field.name) = @ptrCast(GetProcAddress(GetModuleHandleA(null), field.name) orelse return);
    };
    inline for (comptime std.meta.declarations(Namespace)) |declaration| {
        var function: Value = null;
        if (api.napi_create_function(
            env,
            declaration.name.ptr,
            declaration.name.len,
            wrap(@field(Namespace, declaration.name)),
            null,
            &function,
        ) != 0) return;
        if (api.napi_set_named_property(env, exports, declaration.name, function) != 0) return;
    }
}

fn wrap(comptime function: anytype) Callback {
    return struct {
        fn call(env: Env, info: CallInfo) callconv(.c) Value {
            var arguments: std.meta.ArgsTuple(@TypeOf(function)) = undefined;
            var values: [arguments.len]Value = undefined;
            var count = values.len;
            if (api.napi_get_cb_info(env, info, &count, &values, null, null) != 0) return null;
            inline for (&arguments, values) |*argument, value| {
                if (!read(env, value, argument)) {
                    _ = api.napi_throw_type_error(
                        env,
                        null,
                        "zutf: a native function got an argument of the wrong type",
                    );
                    return null;
                }
            }
            const result = @call(.auto, function, arguments);
            var boxed: Value = null;
            const create = if (@TypeOf(result) == f64) api.napi_create_double else api.napi_create_int32;
            _ = create(env, result, &boxed);
            return boxed;
        }
    }.call;
}

inline fn read(env: Env, value: Value, argument: anytype) bool {
    switch (@TypeOf(argument.*)) {
        u32 => return api.napi_get_value_uint32(env, value, argument) == 0,
        f64 => return api.napi_get_value_double(env, value, argument) == 0,
        Raw => argument.* = .{ .env = env, .value = value },
        else => return api.napi_get_typedarray_info(env, value, null, null, argument, null, null) == 0,
    }
    return true;
}
