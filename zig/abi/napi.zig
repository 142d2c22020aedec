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
    napi_get_value_string_utf8: *const fn (Env, Value, ?[*]u8, usize, *usize) callconv(.c) c_int,
    napi_create_string_latin1: *const fn (Env, [*]const u8, usize, *Value) callconv(.c) c_int,
    napi_create_string_utf16: *const fn (Env, [*]const u8, usize, *Value) callconv(.c) c_int,
    napi_create_int32: *const fn (Env, i32, *Value) callconv(.c) c_int,
    napi_create_double: *const fn (Env, f64, *Value) callconv(.c) c_int,
    napi_create_object: *const fn (Env, *Value) callconv(.c) c_int,
    napi_create_function: *const fn (Env, [*]const u8, usize, Callback, ?*anyopaque, *Value) callconv(.c) c_int,
    napi_set_named_property: *const fn (Env, Value, [*:0]const u8, Value) callconv(.c) c_int,
    napi_throw_error: *const fn (Env, ?[*:0]const u8, [*:0]const u8) callconv(.c) c_int,
    napi_throw_type_error: *const fn (Env, ?[*:0]const u8, [*:0]const u8) callconv(.c) c_int,
};

/// Elsewhere the dynamic linker binds these. A Windows import would have to name the module
/// that has them, which may be called anything, so `link` looks them up.
pub const api: *const Functions = if (is_windows) &looked_up else &linked;
var looked_up: Functions = undefined;
const linked: Functions = all: {
    var functions: Functions = undefined;
    for (std.meta.fields(Functions)) |field| {
        @field(functions, field.name) = @extern(field.type, .{ .name = field.name });
    }
    break :all functions;
};

const Module = ?*anyopaque;
extern "kernel32" fn GetCurrentProcess() callconv(.winapi) ?*anyopaque;
extern "kernel32" fn K32EnumProcessModules(
    process: ?*anyopaque,
    modules: [*]Module,
    room_bytes: u32,
    needed_bytes: *u32,
) callconv(.winapi) c_int;
pub extern "kernel32" fn GetProcAddress(
    module: Module,
    name: [*:0]const u8,
) callconv(.winapi) ?*align(4) const anyopaque;

/// Whether `api` can be used. On Windows the executable comes first, and then each library, since a
/// program may embed Node.js as `libnode.dll`.
pub fn link() bool {
    if (!is_windows) return true;
    var modules: [1024]Module = undefined;
    var bytes: u32 = 0;
    if (K32EnumProcessModules(GetCurrentProcess(), &modules, @sizeOf(@TypeOf(modules)), &bytes) == 0) return false;
    for (modules[0..@min(modules.len, bytes / @sizeOf(Module))]) |module| {
        looked_up = functionsOf(module) orelse continue;
        return true;
    }
    return false;
}

fn functionsOf(module: Module) ?Functions {
    var functions: Functions = undefined;
    inline for (std.meta.fields(Functions)) |field| {
        @field(functions, field.name) = @ptrCast(GetProcAddress(module, field.name) orelse return null);
    }
    return functions;
}

pub const Error = error{ CallFailed, WrongArgument };

pub inline fn check(status: c_int) Error!void {
    if (status != 0) return error.CallFailed;
}

/// Throwing fails only if an exception is pending already, which serves as well.
pub noinline fn throw(env: Env, failure: Error) Value {
    _ = switch (failure) {
        error.CallFailed => api.napi_throw_error(
            env,
            "ERR_ZUTF_NODE_API",
            "zutf: a Node-API call failed; the runtime may be out of memory",
        ),
        error.WrongArgument => api.napi_throw_type_error(
            env,
            null,
            "an argument is a look-alike, not a real typed array",
        ),
    };
    return null;
}

/// A typed array of one-byte elements, with the engine's own word for its length.
pub const Bytes = struct { ptr: ?[*]u8, len: usize };

/// Puts every public function of `Namespace` on `exports`. Each may take the `Env` first. Its other
/// parameters may be `u32` or an enum or struct of that size, `f64`, `Value`, `Bytes`, `?[*]u8` (a typed
/// array) or a pointer to a struct, which is `context` whatever JavaScript passes. Its result is
/// `i32`, `f64` or `Value`, or an `Error`; a pointer becomes `undefined`.
pub fn define(env: Env, exports: Value, comptime Namespace: type, context: ?*anyopaque) Error!void {
    inline for (comptime std.meta.declarations(Namespace)) |declaration| {
        try add(env, exports, declaration.name, wrap(@TypeOf(@field(Namespace, declaration.name)), struct {
            inline fn find(_: ?*anyopaque) *const @TypeOf(@field(Namespace, declaration.name)) {
                return @field(Namespace, declaration.name);
            }
        }.find), context);
    }
}

pub fn add(env: Env, exports: Value, name: [:0]const u8, callback: Callback, context: ?*anyopaque) Error!void {
    var function: Value = null;
    try check(api.napi_create_function(env, name.ptr, name.len, callback, context, &function));
    try check(api.napi_set_named_property(env, exports, name, function));
}

/// `find(context)` gives the function to call.
pub fn wrap(comptime Function: type, comptime find: anytype) Callback {
    return struct {
        fn call(env: Env, info: CallInfo) callconv(.c) Value {
            return attempt(env, info) catch |failure| throw(env, failure);
        }

        inline fn attempt(env: Env, info: CallInfo) Error!Value {
            var arguments: std.meta.ArgsTuple(Function) = undefined;
            const first = @intFromBool(arguments.len > 0 and @TypeOf(arguments[0]) == Env);
            if (first == 1) arguments[0] = env;
            var values: [arguments.len - first]Value = undefined;
            var count = values.len;
            var context: ?*anyopaque = null;
            try check(api.napi_get_cb_info(env, info, &count, &values, null, &context));
            inline for (values, first..) |value, index| {
                if (!read(env, value, context, &arguments[index])) return error.WrongArgument;
            }
            const result = @call(.auto, find(context), arguments);
            return box(env, if (@typeInfo(@TypeOf(result)) == .error_union) try result else result);
        }
    }.call;
}

inline fn box(env: Env, result: anytype) Error!Value {
    var boxed: Value = null;
    switch (@TypeOf(result)) {
        Value => return result,
        i32 => try check(api.napi_create_int32(env, result, &boxed)),
        f64 => try check(api.napi_create_double(env, result, &boxed)),
        else => comptime std.debug.assert(@typeInfo(@TypeOf(result)) == .pointer),
    }
    return boxed;
}

inline fn read(env: Env, value: Value, context: ?*anyopaque, argument: anytype) bool {
    const Type = @TypeOf(argument.*);
    switch (Type) {
        Value => argument.* = value,
        ?[*]u8 => return api.napi_get_typedarray_info(env, value, null, null, argument, null, null) == 0,
        Bytes => return api.napi_get_typedarray_info(env, value, null, &argument.len, &argument.ptr, null, null) == 0,
        f64 => return api.napi_get_value_double(env, value, argument) == 0,
        else => if (@typeInfo(Type) == .pointer) {
            argument.* = @ptrCast(@alignCast(context orelse return false));
        } else return api.napi_get_value_uint32(env, value, @ptrCast(argument)) == 0,
    }
    return true;
}
