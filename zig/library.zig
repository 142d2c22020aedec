//! The root of the shared library.

const std = @import("std");
const js_abi = @import("abi/js.zig");

pub const panic = std.debug.no_panic;
/// Zig's signal stack is thread-local, so each of the host's threads would pay 256 KiB for it.
pub const std_options: std.Options = .{ .signal_stack_size = null };

comptime {
    _ = @import("abi/c.zig");
    for (std.meta.declarations(js_abi)) |function| @export(&@field(js_abi, function.name), .{ .name = function.name });
}
