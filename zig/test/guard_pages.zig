//! Every operation with its buffers flush against unreadable pages: a stray access is a crash.

const std = @import("std");
const Encoding = @import("../encoding.zig").Encoding;
const detection = @import("../detect.zig");
const lines = @import("../lines.zig");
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
    for (Encoding.all) |from| for (Encoding.all) |to| for (0..301) |length| for ([_]Fenced.Side{ .start, .end }) |side| for ([_]bool{ false, true }) |is_damaged| {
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

test "detection and line counting stay inside their input" {
    const source: Fenced = try .init(1200);
    defer source.deinit();
    var prng: std.Random.DefaultPrng = .init(6);
    for (Encoding.all) |encoding| for (0..301) |length| for ([_]Fenced.Side{ .start, .end }) |side| {
        const src = source.against(side, length);
        text.fill(prng.random(), encoding, null, src);
        if (prng.random().boolean()) text.damage(prng.random(), encoding, src);
        const detected = detection.detect(harness.subjects()[0].table, src);
        for (harness.subjects()) |subject| try std.testing.expectEqual(detected, detection.detect(subject.table, src));

        var expected: lines.Lines = .{};
        const size = encoding.unitBytes();
        for (0..length / size) |index| {
            if (std.mem.readVarInt(u32, src[index * size ..][0..size], encoding.endian()) != '\n') continue;
            expected = .{ .count = expected.count + 1, .last_start = (index + 1) * size };
        }
        try std.testing.expectEqual(expected, lines.count(encoding, src));
    };
}
