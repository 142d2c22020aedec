//! The root of the shared library.

const std = @import("std");
const js_abi = @import("abi/js.zig");

pub const panic = std.debug.no_panic;

comptime {
    _ = @import("abi/c.zig");
    for (std.meta.declarations(js_abi)) |function| @export(&@field(js_abi, function.name), .{ .name = function.name });
}
