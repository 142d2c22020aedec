//! Differential fuzzing of every backend against the oracle. Usage: fuzz SECONDS SEED

const std = @import("std");
const Layout = @import("base/layout.zig").Layout;
const offsets = @import("test/offsets.zig");
const harness = @import("test/harness.zig");

pub fn main(init: std.process.Init) !void {
    const arguments = try init.minimal.args.toSlice(init.arena.allocator());
    if (arguments.len != 3) return error.ExpectedSecondsAndSeed;
    const seconds = try std.fmt.parseInt(i64, arguments[1], 10);
    const seed = try std.fmt.parseInt(u64, arguments[2], 10);
    var prng: std.Random.DefaultPrng = .init(seed);
    const random = prng.random();
    const start = std.Io.Clock.awake.now(init.io);
    const rig: offsets.Rig = try .init();
    defer rig.deinit();
    const encodings: @import("test/encodings.zig").Rig = try .init();
    defer encodings.deinit();
    var trials: usize = 0;
    errdefer std.debug.print("seed {d}, trial {d}\n", .{ seed, trials });
    while (start.untilNow(init.io, .awake).toSeconds() < seconds) : (trials += 1) {
        // Half of the trials have UTF-8 on one side, where most of the code is.
        var pair = [2]Layout{ random.enumValue(Layout), random.enumValue(Layout) };
        if (random.boolean()) pair[random.uintLessThan(usize, 2)] = .utf8;
        const longest: usize = if (trials % 64 == 0) harness.longest_trial else if (trials % 4 == 0) 2000 else 400;
        const subjects = if (trials % 31 == 0) harness.subjects() else harness.nativeSubjects();
        if (trials % 8 == 1) {
            try rig.trial(random, random.uintAtMost(usize, if (random.boolean()) 300 else offsets.longest));
        }
        if (trials % 8 == 3) try encodings.trial(random);
        if (trials % 64 == 2) try @import("test/parallel.zig").trial(random);
        try harness.trial(random, subjects, pair[0], pair[1], random.uintAtMost(usize, longest));
    }
    std.debug.print(
        "{d} trials from seed {d} agreed with the oracle, or for encodings that it lacks with the plain step, on",
        .{ trials, seed },
    );
    for (harness.subjects()) |subject| std.debug.print(" [{s}]", .{subject.name});
    std.debug.print("\n", .{});
}
