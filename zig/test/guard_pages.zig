//! Every operation with its buffers flush against unreadable pages: a stray access is a crash.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const Counts = @import("../base/contract.zig").Counts;
const Route = harness.Route;
const detection = @import("../detect/detect.zig");
const lines = @import("../core/lines.zig");
const Fenced = @import("Fenced.zig");
const harness = @import("harness.zig");
const text = @import("text.zig");
const Case = harness.Case;

var storage: Case.Storage(1200) = undefined;

test "no operation touches memory outside its buffers" {
    const source: Fenced = try .init(1200);
    defer source.deinit();
    const target: Fenced = try .init(4800);
    defer target.deinit();
    var prng: std.Random.DefaultPrng = .init(5);
    const random = prng.random();
    for (Layout.all) |from| for (Layout.all) |to| for (0..301) |length| for (0..4) |variant| {
        const side: Fenced.Side = if (variant & 1 == 0) .start else .end;
        const is_damaged = variant & 2 != 0;
        const src = source.against(side, if (random.boolean()) length else length * from.unitBytes());
        text.fill(random, from, to, src);
        if (is_damaged) text.damage(random, from, src);
        const case: Case = .init(&storage, from, to, harness.modes[random.uintLessThan(usize, 2)], src);
        // The quick run tries the exact size and a few others; the slow one tries all.
        const step = if (harness.isSlow()) 1 else 1 + case.output.len / 2 + random.uintLessThan(usize, 16);
        for (harness.nativeSubjects()) |subject| {
            try case.checkLength(subject);
            var shortfall: usize = 0;
            while (shortfall <= case.output.len) : (shortfall += step) {
                const room = case.output.len - shortfall;
                try case.check(subject, target.against(side, room), 0, room);
            }
        }
    };
}

test "nor do the loops for long text" {
    const longest = text.longest_plain + 1000;
    const State = struct {
        var answers: Case.Storage(longest) = undefined;
    };
    const source: Fenced = try .init(longest);
    defer source.deinit();
    const target: Fenced = try .init(4 * longest);
    defer target.deinit();
    var prng: std.Random.DefaultPrng = .init(11);
    const random = prng.random();
    for (Layout.all) |other| for (0..if (harness.isSlow()) 20_000 else 1000) |round| {
        const from: Layout, const to: Layout = if (round & 1 == 0) .{ .utf8, other } else .{ other, .utf8 };
        const side: Fenced.Side = if (round & 6 == 0) .start else .end;
        const shortest: usize = if (round % 3 == 0) 300 else text.longest_plain - 8;
        const src = source.against(side, random.intRangeAtMost(usize, shortest, longest));
        text.fill(random, from, to, src);
        if (random.uintLessThan(u8, 4) == 0) text.damage(random, from, src);
        const case: Case = .init(&State.answers, from, to, harness.modes[random.uintLessThan(usize, 2)], src);
        const length = case.output.len;
        const rooms = [_]usize{ length, length -| random.uintAtMost(usize, 200), random.uintAtMost(usize, length) };
        for (harness.nativeSubjects()) |subject| {
            for (rooms) |room| try case.check(subject, target.against(side, room), 0, room);
        }
    };
}

test "detection and line counting stay inside their input" {
    const source: Fenced = try .init(1200);
    defer source.deinit();
    var prng: std.Random.DefaultPrng = .init(6);
    for (Layout.all) |encoding| for (0..301) |length| for ([_]Fenced.Side{ .start, .end }) |side| {
        const src = source.against(side, length);
        text.fill(prng.random(), encoding, null, src);
        if (prng.random().boolean()) text.damage(prng.random(), encoding, src);
        const detected = detection.detect(harness.subjects()[0].table, src);
        for (harness.subjects()) |subject| try std.testing.expectEqual(detected, detection.detect(subject.table, src));

        _ = detection.findChange(encoding, src, 0, length % 2 == 0);

        var expected: lines.Lines = .{};
        const size = encoding.unitBytes();
        for (0..length / size) |index| {
            if (std.mem.readVarInt(u32, src[index * size ..][0..size], encoding.endian()) != '\n') continue;
            expected = .{ .count = expected.count + 1, .last_start = (index + 1) * size };
        }
        try std.testing.expectEqual(expected, lines.count(encoding, src));
    };
}

test "stray bytes at the start of a page, and a lead at the end of one" {
    const source: Fenced = try .init(128);
    defer source.deinit();
    var dst: [512]u8 = undefined;
    for (harness.subjects()) |subject| for (0..65) |padding| {
        const route: Route = .{ .table = subject.table, .from = .utf8, .to = .utf16le };
        const strays = source.against(.start, 3 + padding);
        @memset(strays, 0x41);
        @memset(strays[0..2], 0x9C);
        try std.testing.expectEqual(Counts.stop(.{}, .stray_continuation), route.transcode(strays, &dst));

        const cut_off = source.against(.end, 2 + padding);
        @memset(cut_off, 0x6B);
        cut_off[1 + padding] = 0xF0;
        try std.testing.expectEqual(
            Counts.stop(.{ .consumed = 1 + padding, .produced = 2 + 2 * padding }, .incomplete),
            route.transcode(cut_off, &dst),
        );
    };
}
