//! Another thread rewrites the source during each call. The output is then anyone's guess, but no
//! access may leave the buffers and no count may exceed them.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const contract = @import("../base/contract.zig");
const Route = harness.Route;
const Fenced = @import("Fenced.zig");
const harness = @import("harness.zig");
const text = @import("text.zig");

const source_bytes = text.longest_plain + 1024;

fn rewrite(src: []volatile u8, encoding: Layout, is_done: *const std.atomic.Value(bool)) void {
    var prng: std.Random.DefaultPrng = .init(7);
    var versions: [16][source_bytes]u8 = undefined;
    for (&versions) |*version| text.fill(prng.random(), encoding, null, version);
    text.damage(prng.random(), encoding, &versions[0]);
    while (!is_done.load(.monotonic)) for (&versions) |*version| {
        @as(*volatile [source_bytes]u8, src[0..source_bytes]).* = version.*;
    };
}

test "a source that changes during the call cannot lead outside the buffers" {
    const source: Fenced = try .init(source_bytes);
    defer source.deinit();
    const target: Fenced = try .init(4 * source_bytes);
    defer target.deinit();
    var prng: std.Random.DefaultPrng = .init(8);
    const random = prng.random();
    for (Layout.all) |from| {
        var is_done: std.atomic.Value(bool) = .init(false);
        const writer = try std.Thread.spawn(.{}, rewrite, .{ source.against(.end, source_bytes), from, &is_done });
        defer writer.join();
        defer is_done.store(true, .monotonic);
        const rounds: usize = if (harness.isSlow()) 20_000 else 400;
        for (Layout.all) |to| for (harness.nativeSubjects()) |subject| for (0..rounds) |round| {
            const route: Route = .{
                .table = subject.table,
                .from = from,
                .to = to,
                .options = harness.modes[round % 2],
            };
            const least: usize = if (round % 8 < 2) text.longest_plain else 0;
            const src = source.against(.end, least + random.uintAtMost(usize, 1024));
            const dst = target.against(.end, random.uintAtMost(usize, 4 * src.len));
            const counts = route.transcode(src, dst).counts;
            try std.testing.expect(counts.consumed <= src.len and counts.produced <= dst.len);
            for ([_]contract.Counts{ counts, route.measure(src).counts }) |each| {
                errdefer std.debug.print(
                    "{s}, {t} to {t}, round {d}: {any} of {d} bytes\n",
                    .{ subject.name, from, to, round, each, src.len },
                );
                try std.testing.expect(each.consumed <= src.len);
                try std.testing.expect(each.produced <= contract.maxLength(each.consumed, from, to));
            }
        };
    }
}
