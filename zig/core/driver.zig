//! Runs one conversion, by sharing the text between a kernel and a scalar loop. The simple version is
//!
//!     while text is left:
//!         the kernel converts as much as it can, which may be nothing
//!         the scalar loop converts one character, or replaces it, or returns the status that ends the call
//!
//! So every status comes from `scalar_loop.zig`, and a kernel only has to stop in time. Each departure is for speed:
//!
//! - One kernel call does most short text. That call, `start`, is inlined into the entry points, and the loop is
//!   not. `routeOf` lets an entry point make it before a `Conversion` is even built.
//! - A kernel costs something to start, and damaged text would stop it every few bytes. So the scalar loop gets a
//!   budget of bytes, which doubles while the kernel keeps stopping early, and is reset by a long run.
//! - Few pairs have a kernel. The others use one for their runs of ASCII, and `pivot` takes the rest by way of UTF-16
//!   in a buffer on the stack, since each half then has a kernel or a codec's run. Text that keeps stopping a pair's
//!   own kernel goes that way too. Like a kernel, `pivot` only takes a prefix, and reports no status.
//! - No scalar loop only measures. Where no kernel can count the output, `measureRest` converts into a buffer on the
//!   stack, again and again, and adds up the lengths.
//!
//! Kernels know nothing of shifts or of a letter that waits for its mark, so none runs while a codec has such state.

const std = @import("std");
const contract = @import("../base/contract.zig");
const Counts = contract.Counts;
const Result = contract.Result;
const State = contract.State;
const Conversion = @import("conversion.zig").Conversion;
const Encoding = @import("../codecs/encoding.zig").Encoding;
const Facts = @import("../codecs/encoding.zig").Facts;
const kernels = @import("../base/kernels.zig");
const Table = @import("../arch/table.zig").Table;
const scalar_loop = @import("scalar_loop.zig");
const store = @import("../tables/store.zig");
const Codec = @import("../codecs/codec.zig").Codec;

/// Stack space for text on its way; small enough to stay in the first-level cache.
/// Measuring nests two of these above a kernel's own, and all must fit the 32 KiB that callers are promised.
const stage_bytes = 8192;
const Stage = [stage_bytes]u8;

const least_scalar_budget = 32;
const most_scalar_budget = 16384;
const worthwhile_run = 128;
/// Text that stops a kernel so often is better served by the codecs' runs, which go to and from UTF-16.
const least_pivoting_budget = 512;

/// Measures if there is no `dst`. Inlined into entry points, since one kernel call does most short text.
pub inline fn run(conversion: *const Conversion, state: *State, src: []const u8, dst: ?[]u8) Result {
    const started = start(conversion, state, src, dst);
    if (started.consumed == src.len) return started.stop(.ok);
    return if (dst) |room|
        convertRest(conversion, state, src, room, started)
    else
        measureRest(conversion, state, src, started);
}

/// The pair's own kernel, or else the one for its ASCII.
pub inline fn start(conversion: *const Conversion, state: *const State, src: []const u8, dst: ?[]u8) Counts {
    if (state.decoder | state.encoder != 0) return .{};
    const options = conversion.from.options;
    const from, const to = .{ conversion.from.facts, conversion.to.facts };
    const job: kernels.Job = if (dst != null) .convert else if (options.assume_valid) .measure_valid else .measure;
    const kernel = firstKernel(conversion.table, job, from, to) orelse return .{};
    const room = dst orelse @constCast(src[0..0]);
    const data = if (from.table != 0) conversion.from.data else conversion.to.data;
    const done = kernel(src.ptr, src.len, room.ptr, room.len, options.replaces() and kernelsMayReplace(from, to), data);
    // The safety-checked build holds every kernel to its bounds and to whole units here.
    if (std.debug.runtime_safety) {
        std.debug.assert(done.consumed <= src.len and (dst == null or done.produced <= room.len));
        std.debug.assert(done.consumed % from.unit_bytes == 0 and done.produced % to.unit_bytes == 0);
    }
    return done;
}

/// What `start` would call, for a caller that would rather not set up a conversion unless that falls short.
pub const Route = struct { kernel: kernels.Kernel, data: *const anyopaque, may_replace: bool };

/// Null unless both numbers are those of self-contained encodings, and all is ready for use.
pub inline fn routeOf(job: kernels.Job, from: u32, to: u32) ?Route {
    const table = @import("dispatch.zig").settled() orelse return null;
    if (@max(from, to) <= @intFromEnum(Encoding.latin1)) {
        @branchHint(.likely);
        const kernel = table.get(job, @enumFromInt(from), @enumFromInt(to)) orelse return null;
        return .{ .kernel = kernel, .data = undefined, .may_replace = true };
    }
    const source, const target = .{
        Encoding.withNumber(from) orelse return null,
        Encoding.withNumber(to) orelse return null,
    };
    const facts = [2]Facts{ source.facts(), target.facts() };
    if (!facts[0].isSelfContained() or !facts[1].isSelfContained()) return null;
    return .{
        .kernel = firstKernel(table, job, facts[0], facts[1]) orelse return null,
        .data = store.ifUnpacked(if (facts[0].table != 0) facts[0].table else facts[1].table) orelse return null,
        .may_replace = kernelsMayReplace(facts[0], facts[1]),
    };
}

inline fn firstKernel(table: *const Table, job: kernels.Job, from: Facts, to: Facts) ?kernels.Kernel {
    const shares_ascii = (from.extends_ascii or from.unit_bytes > 1) and (to.extends_ascii or to.unit_bytes > 1);
    return ownKernel(table, job, from, to) orelse if (shares_ascii) table.forAscii(job, from.shape, to.shape) else null;
}

inline fn ownKernel(table: *const Table, job: kernels.Job, from: Facts, to: Facts) ?kernels.Kernel {
    // A character that is spelt out takes more than the one byte that an unchecked count gives it,
    // and a lone surrogate more than half of a pair.
    const must_check = job == .measure_valid and
        ((to.table != 0 and to.most_bytes > 1) or from.family == .mixed or to.family == .wtf8);
    return table.get(if (must_check) .measure else job, from.shape, to.shape);
}

/// A kernel's own replacements are those of plain Unicode and of the Encoding Standard.
inline fn kernelsMayReplace(from: Facts, to: Facts) bool {
    return from.family.hasPlainErrors() and to.family.hasPlainErrors();
}

/// Scalar loop and kernel alternate. The loop's budget grows while the kernel keeps stopping early, so that garbage
/// costs little more than it does without one.
pub noinline fn convertRest(
    conversion: *const Conversion,
    state: *State,
    src: []const u8,
    dst: []u8,
    started: Counts,
) Result {
    const is_checked = conversion.from.options.round_trip and conversion.to.facts.table != 0;
    const own_loop = if (conversion.copies() or is_checked)
        null
    else
        scalar_loop.specialised(conversion.from.facts.family, conversion.to.facts.family);
    const has_kernel = ownKernel(conversion.table, .convert, conversion.from.facts, conversion.to.facts) != null;
    const can_pivot = canPivot(conversion, own_loop != null);
    var done = started;
    var scalar_budget: usize = if (can_pivot and !has_kernel) 0 else least_scalar_budget;
    while (true) {
        const rest = src[done.consumed..];
        const pause = if (rest.len < scalar_budget + least_scalar_budget) rest.len else scalar_budget;
        const by_loop = (own_loop orelse scalar_loop.general)(conversion, state, rest, dst[done.produced..], pause);
        done.add(by_loop.counts);
        if (by_loop.status != .ok or done.consumed == src.len) return done.stop(by_loop.status);

        const text, const room = .{ src[done.consumed..], dst[done.produced..] };
        const pivots = can_pivot and (!has_kernel or scalar_budget >= least_pivoting_budget);
        const by_kernel = if (pivots) pivot(conversion, state, text, room) else start(conversion, state, text, room);
        done.add(by_kernel);
        scalar_budget = if (by_kernel.consumed >= worthwhile_run)
            least_scalar_budget
        else
            std.math.clamp(2 * scalar_budget, least_scalar_budget, most_scalar_budget);
    }
}

/// Converts what the measuring kernel leaves, if there is one, and throws the output away.
pub noinline fn measureRest(conversion: *const Conversion, state: *State, src: []const u8, started: Counts) Result {
    var stage: Stage align(64) = undefined;
    const has_kernel = ownKernel(conversion.table, .measure, conversion.from.facts, conversion.to.facts) != null;
    var done = started;
    var room: usize = if (has_kernel) 8 * least_scalar_budget else stage.len;
    while (true) {
        const by_loop = convertRest(conversion, state, src[done.consumed..], stage[0..room], .{});
        done.add(by_loop.counts);
        if (by_loop.status != .output_full) return done.stop(by_loop.status);
        const by_kernel = start(conversion, state, src[done.consumed..], null);
        done.add(by_kernel);
        const was_worthwhile = by_kernel.consumed >= 4 * room;
        if (has_kernel) room = if (was_worthwhile) 8 * least_scalar_budget else @min(2 * room, stage.len);
    }
}

/// Going by way of UTF-16 pays if the halves have kernels, or at least scalar loops of their own.
inline fn canPivot(conversion: *const Conversion, has_own_loop: bool) bool {
    const from, const to = .{ conversion.from.facts, conversion.to.facts };
    if (from.family == .utf16le or to.family == .utf16le) return false;
    const table = conversion.table;
    if (from.shape == .none or to.shape == .none) return true;
    return !has_own_loop or
        (table.get(.convert, from.shape, .utf16le) != null and table.get(.convert, .utf16le, to.shape) != null);
}

/// Acts as a kernel for a pair that has none: ASCII goes directly, and the rest by way of UTF-16.
noinline fn pivot(conversion: *const Conversion, state: *State, src: []const u8, dst: []u8) Counts {
    var stage: Stage align(64) = undefined;
    const given = conversion.from.options;
    // Bad text must reach a scalar loop where a lone surrogate may be good, and where the target is the source.
    const is_lenient = !conversion.to.facts.family.takesSurrogates() and
        !conversion.from.facts.family.takesSurrogates() and
        (conversion.from.facts != conversion.to.facts or conversion.from.facts.table == 0) and !given.counts_changes;
    const options: contract.Options = .{
        .replace = given.replace and is_lenient,
        .skip = given.skip and is_lenient,
        .by_standard = given.by_standard,
        .round_trip = given.round_trip,
        .stream = true,
        .is_halfway = true,
    };
    const wide: Codec = .init(.utf16le, options);
    const halves = conversion.with(options);
    const to_utf16: Conversion = .{ .table = conversion.table, .from = halves.from, .to = wide };
    const from_utf16: Conversion = .{ .table = conversion.table, .from = wide, .to = halves.to };
    var done: Counts = .{};
    // It starts small, so that frequent stops waste little reading.
    var window: usize = 512;
    // What an encoder's state held back from before.
    const slack: usize = if (conversion.to.facts.has_state or state.encoder != 0) 8 else 0;
    while (true) {
        const rest, const room = .{ src[done.consumed..], dst[done.produced..] };
        // A byte yields a unit at most, and a copy must fit.
        const text = rest[0..@min(rest.len, window, if (conversion.copies()) room.len else window)];
        var reading: State = .{ .decoder = state.decoder };
        var writing: State = .{ .encoder = state.encoder };
        var read = convertHalf(&to_utf16, &reading, text, &stage);
        const units = stage[0..read.counts.produced];
        const written = if (conversion.copies()) copied: {
            @memcpy(room[0..read.counts.consumed], text[0..read.counts.consumed]);
            break :copied Counts.stop(.{ .consumed = units.len, .produced = read.counts.consumed }, .ok);
        } else convertHalf(&from_utf16, &writing, units, room);
        if (written.status != .ok) {
            // Reading again into just the room that was used finds the place in the source.
            reading.decoder = state.decoder;
            read = convertHalf(&to_utf16, &reading, text, stage[0..written.counts.consumed]);
        }
        state.decoder, state.encoder = .{ reading.decoder, writing.encoder };
        done.add(.{ .consumed = read.counts.consumed, .produced = written.counts.produced });
        const can_go_on = written.status == .ok and (read.status == .ok or read.status == .incomplete);
        if (!can_go_on or text.len < window or text.len == rest.len) break;
        const ascii = start(conversion, state, src[done.consumed..], dst[done.produced..]);
        done.add(ascii);
        window = if (ascii.consumed >= 512) 512 else @min(2 * window, stage.len / 2);
    }
    // If another thread has changed the source, the two halves may disagree about it.
    done.produced = @min(done.produced, maxLength(done.consumed, conversion.from.facts, conversion.to.facts) +| slack);
    return done;
}

noinline fn convertHalf(conversion: *const Conversion, state: *State, src: []const u8, dst: []u8) Result {
    return run(conversion, state, src, dst);
}

/// The most that `src_bytes` of input can produce in any mode, an added BOM aside. Saturates.
pub fn maxLength(src_bytes: usize, from: Facts, to: Facts) usize {
    const from_layout = from.shape.layout() orelse .code_page;
    if (to.table == 0 and to.shape != .none and to.shape != .cesu8) {
        return contract.maxLength(src_bytes, from_layout, to.shape.layout().?);
    }
    const units = contract.maxLength(src_bytes, from_layout, if (to.most_bytes == 1) .latin1 else .utf16le);
    return if (to.most_bytes == 1) units else units / 2 *| to.most_bytes;
}
