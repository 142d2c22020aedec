//! Finds where a text changes between UTF-8 and UTF-16, as when one shell appends to another's file.
//! Such text is often valid in either, so this looks for line ends of the wrong width or order, and
//! then asks `text_cost.zig` whether the line before really reads better the other way.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const text_cost = @import("text_cost.zig");
const bit = text_cost.bit;

pub const Change = struct { offset: usize, before: Layout, after: Layout };

/// How far back a line is followed, and how far past a line feed the search looks.
pub const reach_back = 256;
pub const reach_ahead = 4;

/// Looks at the line ends from `start` on; unless `is_whole`, not at those in the last `reach_ahead`
/// bytes. `text` begins with a whole unit.
pub fn find(layout: Layout, text: []const u8, start: usize, is_whole: bool) ?Change {
    const end = if (is_whole) text.len else text.len -| reach_ahead;
    var at = start;
    while (at < end) : (at += 1) {
        at = std.mem.findScalarPos(u8, text[0..end], at, if (layout == .utf8) 0 else '\n') orelse break;
        const found = switch (layout) {
            .utf8 => wideLine(text, at),
            .utf16le, .utf16be => foreignLine(layout, text, at),
            else => break,
        };
        if (found) |change| return change;
    }
    return null;
}

fn byteAt(text: []const u8, index: usize) ?u8 {
    return if (index < text.len) text[index] else null;
}

fn costOf(layout: Layout, line: []const u8) i64 {
    return text_cost.read(layout, line, false).cost;
}

/// In UTF-8, at a zero byte: is it in a line of UTF-16?
fn wideLine(text: []const u8, zero: usize) ?Change {
    const before = byteAt(text, zero -% 1) orelse return null;
    const ends_line = before == '\n' or byteAt(text, zero + 1) == '\n';
    // A long line, or a last one, shows by its own zeros.
    const alternates = zero >= 15 and for (0..8) |back| {
        if (text[zero - 2 * back] != 0 or text[zero - 2 * back - 1] == 0) break false;
    } else true;
    if (!ends_line and !alternates) return null;
    for ([_]Layout{ .utf16le, .utf16be }) |layout| {
        const end = @min(text.len, zero + 1 + @intFromBool(layout == .utf16be));
        var start = end -| 2;
        while (start > 0 and end - start < reach_back and text[start - 1] != '\n') start -= 1;
        // Either order fits a line of ASCII, one byte apart, but a line begins after a line feed.
        if ((end - start) % 2 != 0) continue;
        const line = text[start..end];
        if (costOf(layout, line) + 12 * bit > @min(costOf(.latin1, line), costOf(.utf8, line))) continue;
        if (start > 0) return .{ .offset = start, .before = .utf8, .after = layout };
        if (afterLastLine(layout, text, .utf8)) |change| return change;
    }
    return null;
}

/// For a text that began as UTF-16 in `first`, though most of it is in `rest`.
fn afterLastLine(first: Layout, text: []const u8, rest: Layout) ?Change {
    var end: usize = 0;
    for (0..text.len / 2) |unit| {
        if (std.mem.eql(u8, text[2 * unit ..][0..2], lineFeed(first))) end = 2 * unit + 2;
    }
    return if (end > 0 and end < text.len) .{ .offset = end, .before = first, .after = rest } else null;
}

fn lineFeed(layout: Layout) []const u8 {
    return if (layout == .utf16le) "\n\x00" else "\x00\n";
}

/// In UTF-16, at a byte 0A: is it the line feed of another encoding?
fn foreignLine(layout: Layout, text: []const u8, feed: usize) ?Change {
    const mirror: Layout = if (layout == .utf16le) .utf16be else .utf16le;
    const is_low_byte = (feed % 2 == 0) == (layout == .utf16le);
    const partner = byteAt(text, feed ^ 1);
    if (partner == 0 and is_low_byte) return null;
    // Gurmukhi and Gujarati have it in every unit.
    if (byteAt(text, feed -% 2) == '\n' and partner != 0) return null;

    var start = feed;
    if (partner == 0) {
        start -= feed % 2;
        const end = start + 2;
        while (start >= 2 and end - start < reach_back) : (start -= 2) {
            if (std.mem.eql(u8, text[start - 2 .. start], lineFeed(layout))) break;
        }
        if (costOf(mirror, text[start..end]) + 24 * bit <= costOf(layout, text[start..end])) {
            return if (start > 0)
                .{ .offset = start, .before = layout, .after = mirror }
            else
                afterLastLine(mirror, text, layout);
        }
        start = feed;
    }
    while (start > 0 and feed - start < reach_back and !text_cost.isControl(text[start - 1])) start -= 1;
    start += start % 2;
    // A line that was cut by the reach may begin inside a character.
    while (feed -| start >= reach_back - 8 and text[start] & 0xC0 == 0x80) start += 2;
    if (feed < start + 2) return null;
    const narrow = text_cost.read(.utf8, text[start .. feed + 1], true);
    if (!narrow.is_valid) return null;

    // A short line is believed only at either end of the text, or where a line of UTF-16 begins
    // after it. Elsewhere it is more likely Han characters that happen to have this byte.
    const next = [2]u8{ byteAt(text, feed + 1) orelse 0, byteAt(text, feed + 2) orelse 0 };
    const is_before_wide = next[0] == 0 or next[1] == 0;
    const needed: i64 = if (feed + 1 == text.len or (start == 0 and is_before_wide))
        12 * bit
    else if (is_before_wide and feed % 2 == 1 and next[0] | next[1] > ' ')
        20 * bit
    else
        40 * bit;
    if (costOf(layout, text[start..@min(text.len, (feed | 1) + 1)]) - narrow.cost < needed) return null;
    return if (start > 0) .{ .offset = start, .before = layout, .after = .utf8 } else afterNarrowLines(text, feed + 1);
}

/// For a text that began as UTF-8 with a line that ends at `first_end`, though most of it is UTF-16.
fn afterNarrowLines(text: []const u8, first_end: usize) Change {
    const zero = std.mem.findScalarPos(u8, text, first_end, 0) orelse text.len;
    const horizon = @min(text.len, zero + 32);
    // The last line feed before the zero may be UTF-16LE's own, so the one before it is tried too.
    const last = 1 + (std.mem.findScalarLast(u8, text[0..zero], '\n') orelse 0);
    const earlier = @max(first_end, 1 + (std.mem.findScalarLast(u8, text[0 .. last - 1], '\n') orelse 0));
    var best: Change = undefined;
    var least: i64 = std.math.maxInt(i64);
    for ([_]usize{ last, earlier }) |offset| for ([_]Layout{ .utf16le, .utf16be }) |layout| {
        const split = @min(@max(offset, earlier), horizon);
        const cost = costOf(.utf8, text[@min(earlier, split)..split]) + costOf(layout, text[split..horizon]);
        if (cost < least) best, least = .{ .{ .offset = split, .before = .utf8, .after = layout }, cost };
    };
    return best;
}
