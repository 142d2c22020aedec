//! Run with `zig build run`.

const std = @import("std");
const zutf = @import("zutf");

pub fn main() !void {
    var units: [16]u8 = undefined;
    const result = try zutf.transcode(.utf8, .utf16be, "ñ🦊", &units, .{});
    std.debug.print("{t}: {X}\n", .{ result.status, units[0..result.counts.produced] });
}
