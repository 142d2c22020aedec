//! Runs a backend's kernels under the contract: a kernel goes as far as it can, then the scalar
//! code passes what stopped it or says why that is the end.

const std = @import("std");
const Layout = @import("layout.zig").Layout;
const Encoding = @import("encoding.zig").Encoding;
const contract = @import("contract.zig");
const Counts = contract.Counts;
const Options = contract.Options;
const Result = contract.Result;
const bom = @import("bom.zig");
const kernels = @import("kernels.zig");
const scalar = @import("../arch/scalar/convert.zig");

pub const maxLength = contract.maxLength;

/// Stack space between the two halves of a pivot; small enough to stay in the first-level cache.
pub const stage_bytes = 8192;
const is_download = @import("builtin").cpu.arch == .wasm32;

/// A conversion between two plain encodings on one backend.
pub const Route = struct {
    table: *const kernels.Table,
    from: Layout,
    to: Layout,
    options: Options = .{},
    /// Of the text before this piece of it.
    state: contract.State = .{},
    pages: scalar.Pages = if (is_download) undefined else .{ .from = Encoding.windows1252.page(), .to = Encoding.windows1252.page() },

    pub inline fn init(table: *const kernels.Table, from: Encoding, to: Encoding, options: Options) Route {
        const restricted = @import("restricted.zig");
        const pages: scalar.Pages = if (options.restricted) .{ .from = restricted.page(from), .to = restricted.page(to) } else .{ .from = from.page(), .to = to.page() };
        return .{ .table = table, .from = from.layout(), .to = to.layout(), .options = options, .pages = pages };
    }

    /// `src` and `dst` must not overlap.
    pub fn transcode(route: Route, src: []const u8, dst: []u8) Result {
        return bom.around(.write, route, route.state, src, dst);
    }

    /// What `transcode` would report, given room enough.
    pub fn measure(route: Route, src: []const u8) Result {
        return bom.around(.count, route, route.state, src, &.{});
    }

    /// The common case of `transcode`, inlined into entry points: one kernel call does it all.
    /// Whatever is left goes to `finish`.
    pub inline fn start(route: Route, src: []const u8, dst: []u8) Counts {
        const kernel = route.table.get(.convert, route.from, route.to) orelse return .{};
        return route.run(.write, kernel, src, dst);
    }

    /// The safety-checked build holds every kernel to its bounds and to whole units here.
    inline fn run(route: Route, comptime sink: scalar.Sink, kernel: kernels.Kernel, src: []const u8, dst: []u8) Counts {
        const done = kernel(src.ptr, src.len, dst.ptr, dst.len, route.options.replaces(), if (route.from == .code_page) route.pages.from else route.pages.to);
        if (std.debug.runtime_safety) {
            std.debug.assert(done.consumed <= src.len and (sink == .count or done.produced <= dst.len));
            std.debug.assert(done.consumed % route.from.unitBytes() == 0 and done.produced % route.to.unitBytes() == 0);
        }
        return done;
    }

    /// Goes on from where `start` stopped.
    pub noinline fn finish(route: Route, src: []const u8, dst: []u8, started: Counts) Result {
        if (route.table.get(.convert, route.from, route.to)) |kernel| {
            return route.alternate(.write, kernel, src, dst, started);
        }
        const can_pivot = route.table.get(.convert, route.from, .utf16le) != null and
            route.table.get(.convert, .utf16le, route.to) != null;
        if (can_pivot) return route.pivot(src, dst);
        return scalar.convertAny(route.from, route.to, .write, src, dst, route.options, src.len, route.pages);
    }

    pub fn passBom(route: Route, src: []const u8) usize {
        return if (std.mem.startsWith(u8, src, route.from.bom())) route.from.bom().len else 0;
    }

    pub fn targetBom(route: Route) []const u8 {
        return route.to.bom();
    }

    /// `transcode` and `measure` for callers that have dealt with the BOM.
    pub inline fn convert(route: Route, src: []const u8, dst: []u8) Result {
        const started = route.start(src, dst);
        return if (started.consumed == src.len) started.stop(.ok) else route.finish(src, dst, started);
    }

    pub fn count(route: Route, src: []const u8) Result {
        const unchecked = if (route.options.assume_valid) route.table.get(.measure_valid, route.from, route.to) else null;
        if (unchecked orelse route.table.get(.measure, route.from, route.to)) |kernel| {
            const started = route.run(.count, kernel, src, &.{});
            if (started.consumed == src.len) return started.stop(.ok);
            // A kernel that converts may replace errors itself, far faster than scalar code counts them.
            if (route.options.replaces() and src.len - started.consumed > 256 and route.table.get(.convert, route.from, route.to) != null) {
                return route.countByConverting(src, started);
            }
            return route.alternate(.count, kernel, src, &.{}, started);
        }
        if (route.table.get(.convert, route.from, .utf16le) != null) return route.countByConverting(src, .{});
        return scalar.convertAny(route.from, route.to, .count, src, &.{}, route.options, src.len, route.pages);
    }

    /// Scalar code and kernel take turns. The scalar turn grows while the kernel keeps stopping
    /// early, so that garbage costs little more than it does without a kernel.
    fn alternate(
        route: Route,
        comptime sink: scalar.Sink,
        kernel: kernels.Kernel,
        src: []const u8,
        dst: []u8,
        started: Counts,
    ) Result {
        const shortest_turn = 32;
        const longest_turn = 16384;
        const worthwhile_run = 128;
        var done = started;
        var turn: usize = shortest_turn;
        while (true) {
            const rest = src[done.consumed..];
            const step = scalar.convertAny(route.from, route.to, sink, rest, roomAfter(sink, dst, done), route.options, @min(turn, rest.len), route.pages);
            done.add(step.counts);
            if (step.status != .ok or done.consumed == src.len) return done.stop(step.status);

            const stretch = route.run(sink, kernel, src[done.consumed..], roomAfter(sink, dst, done));
            done.add(stretch);
            turn = if (stretch.consumed >= worthwhile_run) shortest_turn else @min(2 * turn, longest_turn);
        }
    }

    /// Converts a pair that has no kernel of its own by way of UTF-16.
    noinline fn pivot(route: Route, src: []const u8, dst: []u8) Result {
        var stage: [stage_bytes]u8 align(64) = undefined;
        const inward: Route = .{ .table = route.table, .from = route.from, .to = .utf16le, .options = route.options, .pages = route.pages };
        const outward: Route = .{ .table = route.table, .from = .utf16le, .to = route.to, .options = route.options, .pages = route.pages };
        var done: Counts = .{};
        const status = while (true) {
            const rest = src[done.consumed..];
            const read = inward.convert(rest, &stage);
            const written = outward.convert(stage[0..read.counts.produced], dst[done.produced..]);
            done.produced += written.counts.produced;
            if (written.status != .ok) {
                // Reading again into just the room that was used finds the place in the source.
                done.consumed += inward.convert(rest, stage[0..written.counts.consumed]).counts.consumed;
                break written.status;
            }
            done.consumed += read.counts.consumed;
            if (read.status != .output_full) break read.status;
        };
        // If another thread has changed the source, the two halves may disagree about it.
        done.produced = @min(done.produced, maxLength(done.consumed, route.from, route.to));
        return done.stop(status);
    }

    noinline fn countByConverting(route: Route, src: []const u8, started: Counts) Result {
        var stage: [stage_bytes]u8 align(64) = undefined;
        var done = started;
        while (true) {
            const step = route.convert(src[done.consumed..], &stage);
            done.add(step.counts);
            if (step.status != .output_full) return done.stop(step.status);
        }
    }
};

fn roomAfter(comptime sink: scalar.Sink, dst: []u8, done: Counts) []u8 {
    return if (sink == .write) dst[done.produced..] else dst;
}
