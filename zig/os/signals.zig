//! What the command needs of signals, and no JavaScript runtime offers.

const std = @import("std");
const os = @import("builtin").os.tag;

/// `struct sigaction` begins with its handler on every system that we build for. The rest is only saved and restored.
const Action = extern struct { handler: usize = default, rest: [32]usize = @splat(0) };
const default = 0;
const ignored = 1;

extern "c" fn sigaction(number: c_int, new: ?*const Action, old: ?*Action) c_int;
extern "c" fn signal(number: c_int, handler: usize) usize;
extern "c" fn raise(number: c_int) c_int;

/// Those that do not end a process, and the faults, after which going on would only repeat them.
const left_alone: []const u6 = if (os == .linux)
    &.{ 4, 7, 8, 11, 17, 18, 20, 21, 22, 23, 28 }
else
    &.{ 4, 8, 10, 11, 16, 18, 19, 20, 21, 22, 23, 28, 29 };

var is_held: [65]bool = @splat(false);
var pending: std.atomic.Value(c_int) = .init(0);

fn handlerOf(number: c_int) ?usize {
    var action: Action = .{};
    return if (sigaction(number, null, &action) == 0) action.handler else null;
}

pub fn isIgnored(number: u32) bool {
    return os != .windows and handlerOf(@intCast(number % 128)) == ignored;
}

fn note(number: c_int) callconv(.c) void {
    pending.store(number, .monotonic);
}

/// Blocking would not do: it acts on one thread, and the runtime has others.
pub fn hold() void {
    if (os == .windows) return;
    for (is_held[1..], 1..) |*flag, index| {
        const number: c_int = @intCast(index);
        if (index < 64 and std.mem.findScalar(u6, left_alone, @intCast(index)) != null) continue;
        flag.* = handlerOf(number) == default and signal(number, @intFromPtr(&note)) == default;
    }
}

pub fn release() void {
    if (os == .windows) return;
    for (&is_held, 0..) |*flag, number| {
        if (flag.*) _ = signal(@intCast(number), default);
        flag.* = false;
    }
    const number = pending.swap(0, .monotonic);
    if (number != 0) _ = raise(number);
}
