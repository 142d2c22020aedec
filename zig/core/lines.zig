//! Counts lines, so that the command line can place an error in input that it cannot read twice.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const lane = @import("../arch/generic/lane.zig");

pub const Lines = struct {
    /// Line feeds.
    count: usize = 0,
    /// The offset just past the last of them, or 0.
    last_start: usize = 0,
};

pub fn count(encoding: Layout, text: []const u8) Lines {
    return countEnding(encoding, '\n', text);
}

/// `line_feed` is its byte, or the value of its unit.
pub fn countEnding(encoding: Layout, line_feed: u8, text: []const u8) Lines {
    return switch (encoding) {
        .utf16le, .utf16be => countUnits(u16, std.mem.nativeTo(u16, line_feed, encoding.endian()), text),
        .utf32le, .utf32be => countUnits(u32, std.mem.nativeTo(u32, line_feed, encoding.endian()), text),
        .utf8, .latin1, .code_page, .ascii => countUnits(u8, line_feed, text),
    };
}

fn countUnits(comptime Unit: type, line_feed: Unit, text: []const u8) Lines {
    const Units = @Vector(64 / @sizeOf(Unit), Unit);
    const units = @as([*]align(1) const Unit, @ptrCast(text.ptr))[0 .. text.len / @sizeOf(Unit)];
    const whole = text.len - text.len % 64;
    var lines: Lines = .{};
    var offset: usize = 0;
    while (offset < whole) {
        // 255 vectors cannot overflow a lane.
        var totals: Units = @splat(0);
        const end = @min(whole, offset + 255 * 64);
        while (offset < end) : (offset += 64) {
            totals += @intFromBool(lane.load(Units, text.ptr + offset) == @as(Units, @splat(line_feed)));
        }
        lines.count += @reduce(.Add, @as(@Vector(64 / @sizeOf(Unit), u32), totals));
    }
    for (units[whole / @sizeOf(Unit) ..]) |unit| lines.count += @intFromBool(unit == line_feed);
    if (lines.count > 0) {
        var end = units.len;
        while (end > 0 and units[end - 1] != line_feed) end -= 1;
        lines.last_start = end * @sizeOf(Unit);
    }
    return lines;
}
