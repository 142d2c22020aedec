//! Converts standard input between UTF-8 and UTF-16LE, for an emulator to count the instructions.
//! Usage: count from|to 1|2. The difference between two repeats and one is a conversion's.

const std = @import("std");
const zutf = @import("zutf");

var input: [1 << 16]u8 align(64) = undefined;
var output: [2 * input.len]u8 align(64) = undefined;

pub export fn main(_: c_int, arguments: [*][*:0]const u8) c_int {
    var length: usize = 0;
    while (true) {
        const count = std.c.read(0, input[length..].ptr, input.len - length);
        if (count <= 0) break;
        length += @intCast(count);
    }
    const pair: [2]zutf.Encoding = if (arguments[1][0] == 'f') .{ .utf8, .utf16le } else .{ .utf16le, .utf8 };
    var produced: usize = 0;
    for ('0'..arguments[2][0]) |_| {
        produced = (zutf.transcode(pair[0], pair[1], input[0..length], &output, .{}) catch return 1).counts.produced;
    }
    return @intFromBool(std.c.write(1, &output, produced) != produced);
}
