//! Seeded random text, valid and damaged, in runs that reach each of the kernels' paths.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const oracle = @import("oracle.zig");

/// Kernels have other loops for text of more bytes than this.
pub const longest_plain = @import("../arch/generic/pipeline.zig").longest_plain_text;

const edges = [_]u32{
    0,
    0x7F,
    0x80,
    0x9F,
    0xA0,
    0xFF,
    0x100,
    0x7FF,
    0x800,
    0xFFF,
    0x1000,
    0xD7FF,
    0xE000,
    0xFEFF,
    0xFFFD,
    0xFFFF,
    0x10000,
    0x3FFFF,
    0x40000,
    0xFFFFF,
    0x100000,
    0x10FFFF,
};
const Class = enum { ascii, latin1, windows1252, two_byte, three_byte, supplementary, edge };

fn draw(random: std.Random, class: Class) u32 {
    return switch (class) {
        .ascii => random.uintLessThan(u32, 0x80),
        .latin1 => random.intRangeAtMost(u32, 0x80, 0xFF),
        .windows1252 => oracle.windows1252_row[random.uintLessThan(usize, 32)],
        .two_byte => random.intRangeAtMost(u32, 0x80, 0x7FF),
        .three_byte => if (random.uintLessThan(u8, 8) == 0)
            random.intRangeAtMost(u32, 0xE000, 0xFFFF)
        else
            random.intRangeAtMost(u32, 0x800, 0xD7FF),
        .supplementary => random.intRangeAtMost(u32, 0x10000, 0x10FFFF),
        .edge => edges[random.uintLessThan(usize, edges.len)],
    };
}

/// Fills `out` with valid text, which `target` can hold if one is given. Only a length that is
/// not a whole number of units leaves a cut-off tail.
pub fn fill(random: std.Random, encoding: Layout, target: ?Layout, out: []u8) void {
    var length: usize = 0;
    while (length < out.len) {
        const classes = [2]Class{ if (random.boolean()) .ascii else random.enumValue(Class), random.enumValue(Class) };
        const share = ([_]u8{ 0, 2, 40, 128, 250, 255 })[random.uintLessThan(usize, 6)];
        const end = @min(out.len, length + 1 + random.uintLessThan(usize, if (random.boolean()) 200 else 2 * out.len));
        while (length < end) {
            var buffer: [4]u8 = undefined;
            var value = draw(random, classes[@intFromBool(share == 255 or random.int(u8) < share)]);
            if (target != null and oracle.write(target.?, value, &buffer) == null) value = 'x';
            var encoded = oracle.write(encoding, value, &buffer) orelse oracle.write(encoding, 'y', &buffer).?;
            if (encoded.len > out.len - length) encoded = oracle.write(encoding, 'z', &buffer).?;
            const fitting = @min(encoded.len, out.len - length);
            @memcpy(out[length..][0..fitting], encoded[0..fitting]);
            length += fitting;
        }
    }
}

pub const telling_bytes = [_]u8{
    0x00,
    0x11,
    0x41,
    0x7F,
    0x80,
    0x8F,
    0x90,
    0x9F,
    0xA0,
    0xBF,
    0xC0,
    0xC1,
    0xC2,
    0xD8,
    0xDB,
    0xDC,
    0xDF,
    0xE0,
    0xE1,
    0xED,
    0xEF,
    0xF0,
    0xF1,
    0xF4,
    0xF5,
    0xF8,
    0xFF,
};

/// Spoils anything from one place to all of `text`.
pub fn damage(random: std.Random, encoding: Layout, text: []u8) void {
    if (text.len == 0) return;
    const places = ([_]usize{ 1, 1, 1, 2, 1 + text.len / 40, text.len })[random.uintLessThan(usize, 6)];
    for (0..places) |_| {
        const at = if (random.uintLessThan(u8, 8) == 0)
            text.len - 1 - random.uintLessThan(usize, @min(text.len, 4))
        else
            random.uintLessThan(usize, text.len);
        if (random.boolean()) {
            text[at] = telling_bytes[random.uintLessThan(usize, telling_bytes.len)];
            continue;
        }
        var buffer: [4]u8 = undefined;
        const surrogate = oracle.write(encoding, random.intRangeAtMost(u32, 0xD800, 0xDFFF), &buffer) orelse
            &[1]u8{random.int(u8)};
        const start = at - at % encoding.unitBytes();
        const fitting = @min(surrogate.len, text.len - start);
        @memcpy(text[start..][0..fitting], surrogate[0..fitting]);
    }
}
