//! Offset mapping against a table made one character at a time, with every buffer against a fence.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const offsets = @import("../core/offsets.zig");
const Fenced = @import("Fenced.zig");
const harness = @import("harness.zig");
const oracle = @import("oracle.zig");
const text = @import("text.zig");

pub const longest = 9000;
const most_offsets = 600;

pub const Rig = struct {
    source: Fenced,
    input: Fenced,
    output: Fenced,

    pub fn init() !Rig {
        return .{
            .source = try .init(longest),
            .input = try .init(4 * most_offsets),
            .output = try .init(4 * most_offsets),
        };
    }

    pub fn deinit(rig: Rig) void {
        inline for (.{ rig.source, rig.input, rig.output }) |fenced| fenced.deinit();
    }

    fn words(fenced: Fenced, side: Fenced.Side, count: usize) []u32 {
        return @ptrCast(@alignCast(fenced.against(side, 4 * count)));
    }

    pub fn trial(rig: Rig, random: std.Random, length: usize) !void {
        const encoding = ([_]Layout{ .utf8, .utf8, .utf16le, .utf16be })[random.uintLessThan(usize, 4)];
        const side = random.enumValue(Fenced.Side);
        const src = rig.source.against(side, length - length % encoding.unitBytes());
        text.fill(random, encoding, null, src);
        if (random.boolean()) text.damage(random, encoding, src);
        const options = harness.modes[([_]usize{ 0, 1, 3 })[random.uintLessThan(usize, 3)]];
        const units = [2]offsets.Unit{ random.enumValue(offsets.Unit), random.enumValue(offsets.Unit) };

        var answers: [3 * longest + 1]u32 = undefined;
        var passed = [2]u32{ 0, 0 };
        var consumed: usize = 0;
        const status = while (consumed < src.len) {
            const next = oracle.read(encoding, src[consumed..]);
            if (next.status != .ok and options.isStrict()) break next.status;
            var widths: [2]u32 = undefined;
            for (&widths, units) |*width, unit| {
                var buffer: [4]u8 = undefined;
                const form = ([_]Layout{ .utf8, .utf16le, .utf32le })[@intFromEnum(unit)];
                const written = oracle.write(form, if (next.status == .ok) next.value else 0xFFFD, &buffer).?.len;
                const bytes = if (form.form() == encoding.form())
                    next.length
                else if (next.status != .ok and options.skip) 0 else written;
                width.* = @intCast(bytes / form.unitBytes());
            }
            @memset(answers[passed[0]..][0..widths[0]], passed[1]);
            passed = .{ passed[0] + widths[0], passed[1] + widths[1] };
            consumed += next.length;
        } else .ok;
        answers[passed[0]] = passed[1];

        const asked = words(rig.input, side, random.uintAtMost(usize, most_offsets));
        for (asked) |*offset| offset.* = random.uintAtMost(u32, passed[0]);
        std.mem.sort(u32, asked, {}, std.sort.asc(u32));
        if (asked.len > 0 and random.uintLessThan(u8, 4) == 0) {
            asked[random.uintLessThan(usize, asked.len)] = random.int(u32) >> random.int(u5);
        }
        const good = for (asked, 0..) |offset, index| {
            if (offset >= passed[0] + @intFromBool(status == .ok) or (index > 0 and offset < asked[index - 1])) {
                break index;
            }
        } else asked.len;

        for (harness.nativeSubjects()) |subject| {
            const mapped = words(rig.output, side, asked.len);
            var mapping: offsets.Mapping = .{
                .offsets = asked.ptr,
                .mapped = mapped.ptr,
                .count = asked.len,
                .from = units[0],
                .to = units[1],
            };
            const result = offsets.map(subject.table, encoding, src, options, &mapping);
            try std.testing.expectEqual(status, result.status);
            try std.testing.expectEqual(consumed, result.counts.consumed);
            try std.testing.expectEqual(good, result.counts.produced);
            for (asked[0..good], mapped[0..good]) |offset, answer| try std.testing.expectEqual(answers[offset], answer);
        }
    }
};

test "offsets map as one character at a time would, and stay inside their buffers" {
    const rig: Rig = try .init();
    defer rig.deinit();
    var prng: std.Random.DefaultPrng = .init(10);
    for (0..301) |length| for (0..8) |_| try rig.trial(prng.random(), length);
    for (0..if (harness.isSlow()) 20_000 else 400) |_| {
        try rig.trial(prng.random(), prng.random().uintAtMost(usize, longest));
    }
}

test "text and offsets that change during the call cannot lead outside the buffers" {
    const rig: Rig = try .init();
    defer rig.deinit();
    const src = rig.source.against(.end, 1024);
    const asked = Rig.words(rig.input, .end, most_offsets);
    const mapped = Rig.words(rig.output, .end, most_offsets);
    var is_done: std.atomic.Value(bool) = .init(false);
    const writer = try std.Thread.spawn(.{}, struct {
        fn rewrite(bytes: []volatile u8, words: []volatile u32, done: *const std.atomic.Value(bool)) void {
            var turn: u32 = 0;
            while (!done.load(.monotonic)) : (turn +%= 1) {
                for (bytes, 0..) |*byte, index| {
                    byte.* = ([_][]const u8{ "kkkk", "🦊", "\x80\x80\x80\x80", "жж" })[turn % 4][index % 4];
                }
                for (words, 0..) |*word, index| word.* = @as(u32, @intCast(index)) << @truncate(turn % 3 * 11);
            }
        }
    }.rewrite, .{ src, asked, &is_done });
    defer writer.join();
    defer is_done.store(true, .monotonic);
    for (harness.nativeSubjects()) |subject| for (0..3000) |round| {
        var mapping: offsets.Mapping = .{
            .offsets = asked.ptr,
            .mapped = mapped.ptr,
            .count = asked.len,
            .from = @enumFromInt(round % 3),
            .to = .utf16,
        };
        const counts = offsets.map(subject.table, .utf8, src, .{ .replace = true }, &mapping).counts;
        try std.testing.expect(counts.consumed == src.len and counts.produced <= asked.len);
    };
}
