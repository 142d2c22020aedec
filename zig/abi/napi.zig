//! The little of Node-API that zutf needs, and a way to offer plain functions to JavaScript.

const std = @import("std");
const is_windows = @import("builtin").os.tag == .windows;

pub const Env = *opaque {};
/// Returning null gives `undefined`.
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
    napi_create_string_latin1: *const fn (Env, [*]const u8, usize, *Value) callconv(.c) c_int,
    napi_create_string_utf16: *const fn (Env, [*]const u8, usize, *Value) callconv(.c) c_int,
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

/// A typed array of one-byte elements, with the engine's own word for its length.
pub const Bytes = struct { ptr: ?[*]u8, len: usize };

/// Puts every public function of `Namespace` on `exports`. Each may take the `Env` first. Its other
/// parameters may be `u32` or a struct packed into one, `f64`, `Value`, `Bytes`, `?[*]u8` (a typed
/// array) or a pointer, which JavaScript holds as a number; its result `i32`, `f64`, `Value` or a pointer.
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
            const first = @intFromBool(arguments.len > 0 and @TypeOf(arguments[0]) == Env);
            if (first == 1) arguments[0] = env;
            var values: [arguments.len - first]Value = undefined;
            var count = values.len;
            if (api.napi_get_cb_info(env, info, &count, &values, null, null) != 0) return null;
            inline for (values, first..) |value, index| {
                if (!read(env, value, &arguments[index])) {
                    _ = api.napi_throw_type_error(env, null, "an argument is a look-alike, not a real typed array");
                    return null;
                }
            }
            return box(env, @call(.auto, function, arguments));
        }
    }.call;
}

inline fn box(env: Env, result: anytype) Value {
    var boxed: Value = null;
    _ = switch (@TypeOf(result)) {
        Value => return result,
        i32 => api.napi_create_int32(env, result, &boxed),
        f64 => api.napi_create_double(env, result, &boxed),
        else => api.napi_create_double(env, @bitCast(@intFromPtr(result)), &boxed),
    };
    return boxed;
}

inline fn read(env: Env, value: Value, argument: anytype) bool {
    const Type = @TypeOf(argument.*);
    switch (Type) {
        Value => argument.* = value,
        ?[*]u8 => return api.napi_get_typedarray_info(env, value, null, null, argument, null, null) == 0,
        Bytes => return api.napi_get_typedarray_info(env, value, null, &argument.len, &argument.ptr, null, null) == 0,
        else => return 0 == if (@sizeOf(Type) == 4)
            api.napi_get_value_uint32(env, value, @ptrCast(argument))
        else
            api.napi_get_value_double(env, value, @ptrCast(argument)),
    }
    return true;
}
