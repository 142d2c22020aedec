//! Short sequences, all of them, placed around the ends of the kernels' blocks.

const Layout = @import("../base/layout.zig").Layout;
const harness = @import("harness.zig");
const oracle = @import("oracle.zig");
const text = @import("text.zig");
const telling_bytes = text.telling_bytes;
const Case = harness.Case;

const longest_frame = text.longest_plain + 1100;
var storage: Case.Storage(longest_frame) = undefined;

/// One character for each of the kernels' paths.
const fillers = [_]u32{ 'k', 0x416, 0x4E2D, 0x1F98A };

/// Valid text with a gap at a given offset.
const Frame = struct {
    from: Layout,
    bytes: [longest_frame]u8 align(64) = undefined,
    length: usize = 0,
    gap_start: usize,

    fn init(from: Layout, filler: u32, offset: usize, gap_length: usize, after: usize) Frame {
        var frame: Frame = .{ .from = from, .gap_start = offset };
        frame.pad(filler, offset);
        frame.length += gap_length;
        frame.pad(filler, frame.length + after);
        return frame;
    }

    fn pad(frame: *Frame, filler: u32, end: usize) void {
        while (frame.length < end) {
            var buffer: [4]u8 = undefined;
            var encoded = oracle.write(frame.from, filler, &buffer).?;
            if ((end - frame.length) % encoded.len != 0) encoded = oracle.write(frame.from, 'm', &buffer).?;
            @memcpy(frame.bytes[frame.length..][0..encoded.len], encoded);
            frame.length += encoded.len;
        }
    }

    fn check(frame: *Frame, sequence: []const u8, to: Layout) !void {
        @memcpy(frame.bytes[frame.gap_start..][0..sequence.len], sequence);
        for (harness.modes[0..2]) |options| {
            const case: Case = .init(&storage, frame.from, to, options, frame.bytes[0..frame.length]);
            for (harness.nativeSubjects()) |subject| {
                try case.checkRoom(subject, &storage, 0, case.output.len + 256);
                if (options.isStrict()) try case.checkLength(subject);
            }
            // Replacing mode has nothing to add for valid text.
            if (case.result.status == .ok) break;
        }
    }
};

/// Blocks end after 61 to 64 bytes, so a sequence from any of these offsets meets an end.
const first_offset = 58;
const last_offset = 64;

test "every one- and two-byte sequence" {
    for (first_offset..last_offset + 1) |offset| for (fillers, 0..) |filler, index| {
        var frame: Frame = .init(.utf8, filler, offset, 1, 72);
        for (0..0x100) |value| try frame.check(&.{@intCast(value)}, .utf16le);
        if (!harness.isSlow() and index != offset % fillers.len) continue;
        frame = .init(.utf8, filler, offset, 2, 72);
        for (0..0x10000) |value| try frame.check(&.{ @intCast(value >> 8), @truncate(value) }, .utf16le);
    };
}

test "every three-byte sequence" {
    // A prime step visits every value of each byte.
    const step: usize = if (harness.isSlow()) 1 else 509;
    for (first_offset + 1..last_offset + 1) |offset| {
        var frame: Frame = .init(.utf8, fillers[offset % fillers.len], offset, 3, 8);
        var value = offset % step;
        while (value < 1 << 24) : (value += step) {
            try frame.check(&.{ @intCast(value >> 16), @truncate(value >> 8), @truncate(value) }, .utf16le);
        }
    }
}

test "every class of four-byte sequence" {
    const trailing = if (harness.isSlow()) &telling_bytes else &[_]u8{ 0x41, 0x80, 0xBF, 0xC2, 0xF0 };
    for (first_offset..last_offset + 1) |offset| for (
        fillers,
        [_]Layout{ .utf16le, .utf16be, .utf32le, .utf16le },
    ) |filler, to| {
        var frame: Frame = .init(.utf8, filler, offset, 4, if (filler == 'k') 0 else 140);
        for (telling_bytes) |first| for (telling_bytes) |second| for (trailing) |third| for (trailing) |fourth| {
            if (first >= 0xE0 or harness.isSlow()) try frame.check(&.{ first, second, third, fourth }, to);
        };
    };
}

test "every class of surrogate pairing" {
    const units = [_]u32{ 0x41, 0x7FF, 0xD7FF, 0xD800, 0xDBFF, 0xDC00, 0xDFFF, 0xE000 };
    for ([_][2]Layout{
        .{ .utf16le, .utf8 },
        .{ .utf16be, .utf8 },
        .{ .utf16le, .utf32le },
        .{ .utf16le, .utf16be },
    }) |pair| {
        for (0..131) |position| for (fillers, 0..) |filler, index| {
            const is_near_end = (position + 3) % 32 < 5 or (position + 2) % 31 < 3;
            if (!harness.isSlow() and (!is_near_end or index != position % fillers.len)) continue;
            var frame: Frame = .init(pair[0], filler, 2 * position, 6, if (position % 3 == 0) 0 else 260);
            for (units) |first| for (units) |second| for (units) |third| {
                var sequence: [8]u8 = undefined;
                for ([_]u32{ first, second, third }, 0..) |unit, at| {
                    _ = oracle.write(pair[0], unit, sequence[2 * at ..][0..4]);
                }
                try frame.check(sequence[0..6], pair[1]);
            };
        };
    }
}

test "a sequence of each class at every place in short text of every length" {
    const in_utf8 = [_][]const u8{ "\x80", "\xC1\xBF", "\xD0", "\xE4\xB8", "\xF0\x9F\xA6", "é", "中", "🦊" };
    const in_utf16 = [_][]const u8{ "\xD8\xD8", "\xDC\xDC", "\xDB\xDB\xDF\xDF", "\x4E\x4E", "\x04\x04" };
    for ([_]Layout{ .utf16le, .utf16be }) |wide| for ([_][2]Layout{ .{ .utf8, wide }, .{ wide, .utf8 } }) |pair| {
        const sequences: []const []const u8 = if (pair[0] == .utf8) &in_utf8 else &in_utf16;
        const size = pair[0].unitBytes();
        for (0..68) |others| for (0..others + 1) |before| for (fillers, 0..) |filler, index| {
            if (!harness.isSlow() and others > 16 and index != others % fillers.len and filler != 'k') continue;
            for (sequences) |sequence| {
                var frame: Frame = .init(pair[0], filler, size * before, sequence.len, size * (others - before));
                try frame.check(sequence, pair[1]);
            }
        };
    };
}

test "a wrong byte at every place in a block of long four-byte text" {
    for ([_][2]Layout{
        .{ .utf8, .utf16le },
        .{ .utf8, .utf16be },
        .{ .utf16le, .utf8 },
        .{ .utf16be, .utf8 },
    }) |pair| for ([_]u32{ 0x10000, 0x10FFFF }) |filler| for (0..68) |place| {
        // The filler starts at each offset into a lane.
        var frame: Frame = .init(pair[0], filler, 512 + place / 4 * pair[0].unitBytes() % 4, 0, text.longest_plain);
        frame.gap_start += place;
        for (telling_bytes) |byte| try frame.check(&.{byte}, pair[1]);
    };
}

test "two strangers in ASCII, at every distance" {
    const in_utf8 = [_][]const u8{ "\xE9", "\x80", "\xE4\xB8", "é", "🦊" };
    const in_utf16 = [_][]const u8{ "\x00\xD8", "\x00\xDC", "\x3E\xD8\x8A\xDD", "\x2D\x4E", "\xE9\x00" };
    for ([_][2]Layout{ .{ .utf8, .utf16be }, .{ .utf8, .utf32le }, .{ .utf16le, .utf8 } }) |pair| {
        const strangers = if (pair[0] == .utf8) in_utf8 else in_utf16;
        const size = pair[0].unitBytes();
        for (0..280 / size) |distance| for (strangers) |first| for (strangers) |second| {
            // The first takes a different lane each time.
            const after: usize = if (distance % 3 == 0) text.longest_plain else 700;
            var frame: Frame = .init(pair[0], 'k', size * (distance * 7 % 64), 0, after);
            @memcpy(frame.bytes[frame.gap_start + first.len + size * distance ..][0..second.len], second);
            try frame.check(first, pair[1]);
            const case: Case = .init(&storage, pair[0], pair[1], harness.modes[1], frame.bytes[0..frame.length]);
            const room = (frame.gap_start / size + distance + 9) * pair[1].unitBytes();
            for (harness.nativeSubjects()) |subject| try case.checkRoom(subject, &storage, 0, room);
        };
    }
}

test "the edges of UTF-32, in every lane" {
    const values = [_]u32{
        0x7F,
        0x80,
        0xFF,
        0x100,
        0x7FF,
        0x800,
        0xD7FF,
        0xD800,
        0xDFFF,
        0xE000,
        0xFFFF,
        0x10000,
        0x1D800,
        0x10FFFF,
        0x110000,
        0x11D800,
        0x1000000,
        0x80000041,
        0xFFFFFFFF,
    };
    for ([_]Layout{ .utf32le, .utf32be }) |from| for (0..66) |position| for (fillers) |filler| {
        var frame: Frame = .init(from, filler, 4 * position, 4, 520);
        for (values) |value| for ([_]Layout{ .utf8, .utf16le, .utf32le, .latin1 }) |to| {
            var sequence: [4]u8 = undefined;
            try frame.check(oracle.write(from, value, &sequence).?, to);
        };
    };
}

test "room that ends around a character of each length, in every lane" {
    const pairs = [_][2]Layout{
        .{ .utf8, .utf16le },
        .{ .utf8, .utf32le },
        .{ .utf16le, .utf8 },
        .{ .utf16le, .utf32le },
        .{ .utf32le, .utf8 },
        .{ .utf32le, .utf16le },
    };
    for (pairs) |pair| for (0..131) |position| for (fillers) |filler| for (fillers) |value| {
        var buffer: [4]u8 = undefined;
        const sequence = oracle.write(pair[0], value, &buffer).?;
        var frame: Frame = .init(pair[0], filler, position * pair[0].unitBytes(), sequence.len, 400);
        @memcpy(frame.bytes[frame.gap_start..][0..sequence.len], sequence);
        const before = Case.init(&storage, pair[0], pair[1], .{}, frame.bytes[0..frame.gap_start]).output.len;
        const case: Case = .init(&storage, pair[0], pair[1], .{}, frame.bytes[0..frame.length]);
        for (harness.nativeSubjects()) |subject| {
            for (before..before + 6) |room| try case.checkRoom(subject, &storage, 0, room);
        }
    };
}
