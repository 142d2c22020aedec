//! The entry points of `js.zig` as a table, through which the Node-API bridge calls the library.

const std = @import("std");
const js = @import("js.zig");

const names = std.meta.declarations(js);

pub const Entries = [names.len]*const anyopaque;

pub const all: Entries = listed: {
    var functions: Entries = undefined;
    for (&functions, names) |*function, declaration| function.* = &@field(js, declaration.name);
    break :listed functions;
};

/// Only the type of `js.zig`'s function is used, so the bridge holds none of its code.
pub inline fn get(entries: *const anyopaque, comptime name: []const u8) *const @TypeOf(@field(js, name)) {
    const index = comptime for (names, 0..) |declaration, each| {
        if (std.mem.eql(u8, declaration.name, name)) break each;
    };
    return @ptrCast(@alignCast(@as(*const Entries, @ptrCast(@alignCast(entries)))[index]));
}
