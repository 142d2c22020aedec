//! Run with `zig build run`.

const std = @import("std");
const zutf = @import("zutf");

pub fn main() !void {
    var units: [16]u8 = undefined;
    var converter: zutf.Converter = .init(.utf8, .utf16be, .{});
    // The first piece ends inside the fox.
    const first = try converter.convert("ñ🦊"[0..4], &units, false);
    const last = try converter.convert("ñ🦊"[4..], units[first.counts.produced..], true);
    std.debug.print("{t}: {X}\n", .{ last.status, units[0 .. first.counts.produced + last.counts.produced] });
}
