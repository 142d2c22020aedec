//! Every backend equals the oracle on seeded random text, for every pair and mode.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const harness = @import("harness.zig");
const oracle = @import("oracle.zig");
const text = @import("text.zig");
const Case = harness.Case;

var storage: Case.Storage(700) = undefined;

test "every pair, at every length to 300 units" {
    var prng: std.Random.DefaultPrng = .init(1);
    for (Layout.all) |from| for (Layout.all) |to| for (0..301) |units| {
        const length = units * from.unitBytes();
        try harness.trial(prng.random(), harness.subjects(), from, to, length);
        for (0..if (harness.isSlow()) 100 else 6) |round| {
            try harness.trial(
                prng.random(),
                harness.nativeSubjects(),
                from,
                to,
                length + if (round % 3 == 2) prng.random().uintLessThan(usize, from.unitBytes()) else 0,
            );
        }
    };
}

test "every pair, on texts that span several windows and stages" {
    var prng: std.Random.DefaultPrng = .init(2);
    for (Layout.all) |from| for (Layout.all) |to| for (0..if (harness.isSlow()) 400 else 24) |round| {
        const length = prng.random().intRangeAtMost(usize, 1000, harness.longest_trial);
        try harness.trial(
            prng.random(),
            if (round == 0) harness.subjects() else harness.nativeSubjects(),
            from,
            to,
            length,
        );
    };
}

test "every pair, at every output size" {
    var prng: std.Random.DefaultPrng = .init(3);
    var source: [700]u8 = undefined;
    for (Layout.all) |from| for (Layout.all) |to| for (0..8) |round| {
        const src = source[0..prng.random().intRangeAtMost(usize, 200, source.len)];
        text.fill(prng.random(), from, to, src);
        if (round % 4 >= 2) text.damage(prng.random(), from, src);
        const case: Case = .init(&storage, from, to, harness.modes[round % 2], src);
        for (harness.nativeSubjects()) |subject| {
            for (0..case.output.len + 2) |room| try case.checkRoom(subject, &storage, round, room);
        }
    };
}

test "UTF-8 and UTF-16, at every length with every alignment and every output size" {
    var prng: std.Random.DefaultPrng = .init(4);
    var source: [600 + 64]u8 align(64) = undefined;
    for ([_][2]Layout{
        .{ .utf8, .utf16le },
        .{ .utf16le, .utf8 },
    }) |pair| for (0..301) |units| for (0..64) |alignment| {
        const src = source[alignment..][0 .. units * pair[0].unitBytes()];
        text.fill(prng.random(), pair[0], null, src);
        if (alignment % 4 >= 2) text.damage(prng.random(), pair[0], src);
        const case: Case = .init(&storage, pair[0], pair[1], harness.modes[alignment % 2], src);
        for (harness.nativeSubjects()) |subject| {
            try case.checkRoom(subject, &storage, (alignment + units) % 64, case.output.len);
            if (alignment / 4 == units % 16) {
                for (0..case.output.len) |room| try case.checkRoom(subject, &storage, alignment, room);
            }
        }
    };
}

test "every scalar value, between all the encodings that hold it" {
    const piece = 4096;
    const State = struct {
        var source: [4 * piece]u8 = undefined;
        var answers: Case.Storage(4 * piece) = undefined;
    };
    for (Layout.all) |from| for (0..0x110000 / piece) |index| {
        var length: usize = 0;
        for (index * piece..(index + 1) * piece) |value| {
            if (value >= 0xD800 and value <= 0xDFFF) continue;
            length += (oracle.write(from, @intCast(value), State.source[length..][0..4]) orelse continue).len;
        }
        for (Layout.all) |to| {
            const case: Case = .init(
                &State.answers,
                from,
                to,
                .{ .replace = to.form() == .single_byte },
                State.source[0..length],
            );
            try std.testing.expectEqual(.ok, case.result.status);
            for (if (index % 16 < 1) harness.subjects() else harness.nativeSubjects()) |subject| {
                try case.checkRoom(subject, &State.answers, 0, case.output.len);
                try case.checkLength(subject);
            }
        }
    };
}

// The scalar code hides a kernel that gives up, so results alone would never show one.
test "kernels take valid text to its end by themselves" {
    var prng: std.Random.DefaultPrng = .init(9);
    var buffer: [2 * text.longest_plain]u8 = undefined;
    var dst: [4 * buffer.len]u8 = undefined;
    const longest_tail = 256;
    for (harness.subjects()) |subject| for (Layout.all) |from| for (Layout.all) |to| for (0..8) |round| {
        const source = buffer[0..if (round % 4 == 0) buffer.len else 3000];
        text.fill(prng.random(), from, to, source);
        const jobs = .{ .convert, .measure, .measure_valid };
        inline for (jobs) |job| if (subject.table.get(job, .of(from), .of(to))) |kernel| {
            try std.testing.expect(kernel(
                source.ptr,
                source.len,
                &dst,
                dst.len,
                false,
                @import("../codecs/codec.zig").Codec.init(.windows1252, .{}).data,
            ).consumed >= source.len - longest_tail);
        };
    };
}

test "replacing goes on through errors at any distance from each other, at any output size" {
    const State = struct {
        var source: [text.longest_plain + 1500]u8 = undefined;
        var answers: Case.Storage(source.len) = undefined;
    };
    var prng: std.Random.DefaultPrng = .init(10);
    const random = prng.random();
    for ([_][2]Layout{
        .{ .utf8, .utf16le },
        .{ .utf8, .utf16be },
        .{ .utf16le, .utf8 },
        .{ .utf16be, .utf8 },
    }) |pair| for (0..if (harness.isSlow()) 40_000 else 2000) |round| {
        const src = State.source[0..random.intRangeAtMost(usize, 300, if (round % 8 < 2) State.source.len else 1500)];
        text.fill(random, pair[0], null, src);
        const spacing = @as(usize, 8) << random.uintLessThan(u3, 7);
        var at: usize = 8;
        while (at + 8 < src.len) : (at += 2 * random.uintLessThan(usize, spacing)) {
            text.damage(random, pair[0], src[at..][0..8]);
        }
        const case: Case = .init(&State.answers, pair[0], pair[1], .{ .replace = true, .stream = round % 2 == 0 }, src);
        for (harness.nativeSubjects()) |subject| {
            try case.checkRoom(subject, &State.answers, round % 64, case.output.len);
            try case.checkRoom(subject, &State.answers, round % 64, random.uintLessThan(usize, case.output.len));
        }
    };
}
