//! Several threads give one thread's result. Tiny blocks put errors and ends of room at every seam.

const std = @import("std");
const Route = harness.Route;
const parallel = @import("../core/parallel.zig");
const harness = @import("harness.zig");
const text = @import("text.zig");

pub fn trial(random: std.Random) !void {
    var source: [7000]u8 = undefined;
    var outputs: [2][4 * source.len + 4]u8 = @splat(@splat(harness.canary));
    const tested = harness.nativeSubjects();
    var route: Route = .{
        .table = tested[random.uintLessThan(usize, tested.len)].table,
        .from = @enumFromInt(random.uintLessThan(u8, 8)),
        .to = @enumFromInt(random.uintLessThan(u8, 8)),
        .options = harness.modes[random.uintLessThan(usize, harness.modes.len)],
    };
    route.options.strip_bom = random.boolean();
    route.options.add_bom = route.to.bom().len > 0 and random.boolean();
    const src = source[0..random.uintAtMost(usize, source.len)];
    text.fill(random, route.from, if (random.boolean()) route.to else null, src);
    if (random.boolean()) text.damage(random, route.from, src);
    if (src.len > 4 and random.boolean()) @memcpy(src[0..route.from.bom().len], route.from.bom());

    const room = if (random.boolean()) outputs[0].len else random.uintAtMost(usize, 2 * src.len);
    const threads = random.intRangeAtMost(usize, 1, 4);
    const block_bytes = 4 * random.intRangeAtMost(usize, 2, if (random.uintLessThan(u8, 4) == 0) 800 else 40);
    var states: [2]@import("../base/contract.zig").State = @splat(.{});
    const converted = parallel.inBlocks(
        &route.conversion(),
        &states[0],
        src,
        outputs[1][0..room],
        threads,
        block_bytes,
    );
    try std.testing.expectEqual(route.transcode(src, outputs[0][0..room]), converted);
    try std.testing.expectEqualSlices(u8, &outputs[0], &outputs[1]);
    try std.testing.expectEqual(
        route.measure(src),
        parallel.inBlocks(&route.conversion(), &states[1], src, null, threads, block_bytes),
    );
}

test "status, counts, output and the untouched room are one thread's" {
    var prng: std.Random.DefaultPrng = .init(11);
    for (0..if (harness.isSlow()) 100_000 else 2000) |_| try trial(prng.random());
}
