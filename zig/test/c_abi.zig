//! The C ABI's own duties: arguments, flags and backends. `test/native/` checks the header.

const std = @import("std");
const Counts = @import("../base/contract.zig").Counts;
const expectEqual = std.testing.expectEqual;

comptime {
    _ = @import("../abi/c.zig");
}

extern fn zutf_transcode(u32, u32, ?[*]const u8, usize, ?[*]u8, usize, u32, ?*Counts) i32;
extern fn zutf_transcoded_length(u32, u32, ?[*]const u8, usize, u32, ?*Counts) i32;
extern fn zutf_max_transcoded_length(u32, u32, usize) usize;
extern fn zutf_validate(u32, ?[*]const u8, usize, ?*Counts) i32;
extern fn zutf_count_code_points(u32, ?[*]const u8, usize, u32, ?*Counts) i32;
extern fn zutf_is_ascii(?[*]const u8, usize) i32;
extern fn zutf_detect(?[*]const u8, usize, ?*u32, ?*usize) i32;
extern fn zutf_backend() ?[*:0]const u8;
extern fn zutf_available_backend(usize) ?[*:0]const u8;
extern fn zutf_set_backend(?[*:0]const u8) i32;

test "null pointers are fine where the length is 0, and refused elsewhere" {
    var counts: Counts = .{ .consumed = 9, .produced = 9 };
    var dst: [8]u8 = undefined;
    for (0..7) |from| for (0..7) |to| {
        try expectEqual(0, zutf_transcode(@intCast(from), @intCast(to), null, 0, null, 0, 0, &counts));
        try expectEqual(Counts{}, counts);
        try expectEqual(2, zutf_transcode(@intCast(from), @intCast(to), "\x00\x00\x00\x00", 4, null, 0, 0, null));
    };
    try expectEqual(-1, zutf_transcode(0, 1, null, 1, &dst, 8, 0, &counts));
    try expectEqual(-1, zutf_transcode(0, 1, "k", 1, null, 8, 0, &counts));
    try expectEqual(-1, zutf_validate(0, null, 1, null));
    try expectEqual(-1, zutf_is_ascii(null, 1));
    try expectEqual(-1, zutf_detect(null, 1, null, null));
}

test "unknown encodings and flags, and overlap, do nothing" {
    var buffer = "kkkkkkkk".*;
    try expectEqual(-1, zutf_transcode(99, 1, "k", 1, &buffer, 8, 0, null));
    try expectEqual(-1, zutf_transcode(0, 0xFFFFFFFF, "k", 1, &buffer, 8, 0, null));
    try expectEqual(-1, zutf_transcode(0, 1, "k", 1, &buffer, 8, 32, null));
    try expectEqual(-1, zutf_transcode(0, 5, "k", 1, &buffer, 8, 16, null));
    try expectEqual(-2, zutf_transcode(0, 1, &buffer, 3, buffer[2..], 6, 0, null));
    try expectEqual(-2, zutf_transcode(0, 1, buffer[5..], 3, &buffer, 6, 0, null));
    try std.testing.expectEqualStrings("kkkkkkkk", &buffer);
    try expectEqual(0, zutf_transcode(0, 1, &buffer, 2, buffer[2..], 6, 0, null));
    try expectEqual(0, zutf_max_transcoded_length(0, 99, 1));
    try expectEqual(std.math.maxInt(usize), zutf_max_transcoded_length(0, 3, std.math.maxInt(usize) / 2));
}

test "BOM flags concern the first character only" {
    var counts: Counts = .{};
    var dst: [16]u8 = undefined;
    const src = "\u{FEFF}z\u{FEFF}";
    for (
        [_]u32{ 0, 8, 16 },
        [_][]const u8{ "\xFE\xFF\x00z\xFE\xFF", "\x00z\xFE\xFF", "\xFE\xFF\x00z\xFE\xFF" },
    ) |flags, expected| {
        try expectEqual(0, zutf_transcode(0, 2, src, src.len, &dst, dst.len, flags, &counts));
        try std.testing.expectEqualSlices(u8, expected, dst[0..counts.produced]);
        try expectEqual(0, zutf_transcoded_length(0, 2, src, src.len, flags, &counts));
        try expectEqual(Counts{ .consumed = src.len, .produced = expected.len }, counts);
    }
    try expectEqual(2, zutf_transcode(0, 3, "z", 1, &dst, 3, 16, &counts));
    try expectEqual(Counts{}, counts);
}

test "inspection" {
    var counts: Counts = .{};
    try expectEqual(5, zutf_validate(0, "km\xC1\x81", 4, &counts));
    try expectEqual(2, counts.consumed);
    try expectEqual(0, zutf_count_code_points(0, "kñ🦊", 7, 0, &counts));
    try expectEqual(3, counts.produced);
    try expectEqual(1, zutf_is_ascii("km", 2));
    try expectEqual(0, zutf_is_ascii("kñ", 3));
    var encoding: u32 = 99;
    var bom_bytes: usize = 99;
    try expectEqual(0, zutf_detect("caf\xE9", 4, &encoding, &bom_bytes));
    try expectEqual(1, zutf_detect("\xFF\xFE\x00\x00k\x00\x00\x00", 8, &encoding, &bom_bytes));
    try expectEqual(3, encoding);
    try expectEqual(4, bom_bytes);
}

test "every listed backend can be chosen, and no other" {
    var index: usize = 0;
    while (zutf_available_backend(index)) |name| : (index += 1) {
        try expectEqual(0, zutf_set_backend(name));
        try std.testing.expectEqualStrings(std.mem.span(name), std.mem.span(zutf_backend().?));
    }
    try expectEqual(-3, zutf_set_backend(if (@import("builtin").cpu.arch == .aarch64) "avx2" else "neon"));
    try expectEqual(-3, zutf_set_backend("fastest"));
    try std.testing.expectEqualStrings("scalar", std.mem.span(zutf_backend().?));
    try expectEqual(0, zutf_set_backend(zutf_available_backend(0)));
}
