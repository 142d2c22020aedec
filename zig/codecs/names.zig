//! Encodings by name, under the same rules as `src/core/encodings.ts`.

const std = @import("std");
const data = @import("../data/rows.zig");
const Encoding = @import("encoding.zig").Encoding;

const swap_suffix = ",swaplfnl";

/// Takes any alias, in any letter case, with or without hyphens and underscores, and within quotes or white space.
pub fn find(text: []const u8) ?Encoding {
    var buffer: [64]u8 = undefined;
    var length: usize = 0;
    for (bare(text)) |letter| if (letter != '-' and letter != '_') {
        if (length == buffer.len) return null;
        buffer[length] = std.ascii.toLower(letter);
        length += 1;
    };
    const swaps = std.mem.endsWith(u8, buffer[0..length], swap_suffix);
    const key = buffer[0 .. length - if (swaps) swap_suffix.len else 0];
    const number = numberOf(key) orelse numberOfPage(key) orelse return null;
    return .withNumber(number + @as(u32, if (swaps) data.swap_step else 0));
}

fn bare(text: []const u8) []const u8 {
    const name = std.mem.trim(u8, text, &std.ascii.whitespace);
    const is_quoted = name.len > 2 and name[0] == name[name.len - 1] and (name[0] == '"' or name[0] == '\'');
    return if (is_quoted) name[1 .. name.len - 1] else name;
}

fn numberOf(key: []const u8) ?u16 {
    for (@import("encoding.zig").rows) |*row| {
        var keys = std.mem.tokenizeScalar(u8, row.keys, ' ');
        while (keys.next()) |each| if (std.mem.eql(u8, each, key)) return row.number;
    }
    return null;
}

/// A page's number, with any zeros before it. IBM's numbers are not always Microsoft's.
fn numberOfPage(key: []const u8) ?u16 {
    const prefix = std.mem.trimEnd(u8, key, "0123456789");
    const is_ibm = std.mem.eql(u8, prefix, "ibm") or std.mem.eql(u8, prefix, "ccsid");
    if (!is_ibm and prefix.len > 0 and !std.mem.eql(u8, prefix, "cp")) return null;
    const number = std.fmt.parseInt(u16, key[prefix.len..], 10) catch return null;
    var buffer: [8]u8 = undefined;
    return numberOf(std.fmt.bufPrint(
        &buffer,
        "{s}{d:0>3}",
        .{ if (is_ibm) "ibm" else "cp", number },
    ) catch unreachable);
}
