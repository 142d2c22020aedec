//! Converts on several threads, with exactly one thread's result.
//!
//! Threads take blocks in order. Each measures its block, waits to learn where the block before ends
//! in the output, passes its own end on, and then converts in place while the block is still in its
//! cache. So the input is read from memory once, and nothing is written past an error. The first
//! block that is bad or does not fit stops them all, and the calling thread does the rest alone.
//! It also does the start alone, so that a call which soon stops never pays for threads.

const std = @import("std");
const builtin = @import("builtin");
const contract = @import("../base/contract.zig");
const Counts = contract.Counts;
const Result = contract.Result;
const Conversion = @import("conversion.zig").Conversion;
const State = contract.State;
const character = @import("../arch/scalar/character.zig");

pub const most_threads = 64;
/// Starting a thread and measuring must be repaid, even if the cores turn out to share their units.
const least_bytes_per_thread = 8 << 20;
/// With its output, this stays in a second-level cache.
const usual_block_bytes = 128 << 10;

/// Measures if there is no `dst`. `threads` is a limit, and 0 means one for each CPU.
pub inline fn run(conversion: *const Conversion, state: *State, src: []const u8, dst: ?[]u8, threads: usize) Result {
    if (!builtin.single_threaded and threads != 1 and src.len >= 2 * least_bytes_per_thread and canSplit(conversion)) {
        return runLong(conversion, state, src, dst, threads);
    }
    return conversion.run(state, src, dst);
}

noinline fn runLong(conversion: *const Conversion, state: *State, src: []const u8, dst: ?[]u8, threads: usize) Result {
    var options = conversion.from.options;
    options.stream = true;
    // A caller that has passed one fault is likely to come back after another.
    const alone: usize = if (state.changes != 0) least_bytes_per_thread else usual_block_bytes;
    const head = conversion.with(options).run(state, src[0..alone], dst);
    if (head.status != .ok and head.status != .incomplete) return head;

    const rest, const room = .{ src[head.counts.consumed..], if (dst) |all| all[head.counts.produced..] else null };
    const count = threadsFor(src.len, threads);
    var result = if (repays(conversion, count, dst == null))
        inBlocks(conversion, state, rest, room, count, usual_block_bytes)
    else
        conversion.run(state, rest, room);
    result.counts.add(head.counts);
    return result;
}

fn canSplit(conversion: *const Conversion) bool {
    const from, const to = .{ conversion.from.facts, conversion.to.facts };
    if (!from.family.canBeSplit()) return false;
    // No block may leave state to the next.
    if (to.has_state or to.family.takesSurrogates() or to.family.joins()) return false;
    // A first block that is all skipped would lose the mark.
    return !(conversion.from.options.bom_before_text and conversion.from.options.skip);
}

fn repays(conversion: *const Conversion, threads: usize, only_measures: bool) bool {
    const from, const to = .{ conversion.from.facts, conversion.to.facts };
    // Where measuring costs as much as converting, two threads gain nothing.
    return threads > 2 or
        (threads == 2 and (only_measures or conversion.table.get(.measure, from.shape, to.shape) != null));
}

/// Not inlined, so that its buffers are off the stack before any conversion.
noinline fn threadsFor(src_bytes: usize, asked: usize) usize {
    const cpus = @import("../os/cpus.zig").available();
    return @min(if (asked == 0) cpus else asked, cpus, most_threads, src_bytes / least_bytes_per_thread);
}

/// `block_bytes` is a multiple of four.
pub noinline fn inBlocks(
    conversion: *const Conversion,
    state: *State,
    src: []const u8,
    dst: ?[]u8,
    threads: usize,
    block_bytes: usize,
) Result {
    // The last block is left to the end, since only it may be cut off.
    var job: Job = .{
        .conversion = conversion.*,
        .state = state.*,
        .src = src,
        .dst = dst,
        .block_bytes = block_bytes,
        .blocks = (src.len -| 8) / block_bytes,
    };
    var helpers: [most_threads - 1]std.Thread = undefined;
    var started: usize = 0;
    while (started < threads - 1) : (started += 1) {
        helpers[started] = std.Thread.spawn(.{ .stack_size = 1 << 20 }, Job.work, .{&job}) catch break;
    }
    job.work();
    for (helpers[0..started]) |helper| helper.join();

    const changes = state.changes +% job.changes;
    state.* = job.stateAt(job.placed.load(.acquire));
    state.changes = changes;
    var result = conversion.run(state, src[job.done.consumed..], if (dst) |room| room[job.done.produced..] else null);
    result.counts.add(job.done);
    return result;
}

const Job = struct {
    conversion: Conversion,
    state: State,
    src: []const u8,
    dst: ?[]u8,
    block_bytes: usize,
    blocks: usize,
    next: std.atomic.Value(usize) = .init(0),
    /// The blocks that have their place. The thread whose turn this makes it owns `done` and `changes`.
    placed: std.atomic.Value(usize) = .init(0),
    has_stopped: std.atomic.Value(bool) = .init(false),
    done: Counts = .{},
    changes: u32 = 0,

    fn work(job: *Job) void {
        while (true) {
            const block = job.next.fetchAdd(1, .monotonic);
            if (block >= job.blocks) return;
            const end = job.startOf(block + 1);
            const text = job.src[job.startOf(block)..end];
            const measured, const changes = job.take(block, text, null);
            if (!job.awaitTurn(block)) return;

            const start = job.done.produced;
            const length = measured.counts.produced;
            const fits = if (job.dst) |room| length <= room.len - start else true;
            if (measured.status != .ok or !fits) return job.has_stopped.store(true, .release);
            job.done = .{ .consumed = end, .produced = start + length };
            job.changes +%= changes;
            job.placed.store(block + 1, .release);

            const place = (job.dst orelse continue)[start..][0..length];
            // There is a gap only if the text has changed since it was measured.
            @memset(place[job.take(block, text, place)[0].counts.produced..], 0);
        }
    }

    fn awaitTurn(job: *Job, block: usize) bool {
        var spins: usize = 0;
        while (job.placed.load(.acquire) != block) : (spins += 1) {
            if (job.has_stopped.load(.acquire)) return false;
            if (spins < 200) std.atomic.spinLoopHint() else std.Thread.yield() catch {};
        }
        return true;
    }

    fn stateAt(job: *const Job, block: usize) State {
        return if (block > 0) .{ .has_read = true, .has_written = true } else job.state;
    }

    /// Also returns the block's count of changes.
    fn take(job: *const Job, block: usize, text: []const u8, dst: ?[]u8) struct { Result, u32 } {
        var options = job.conversion.from.options;
        options.stream = false;
        var state = job.stateAt(block);
        state.changes = 0;
        const result = job.conversion.with(options).run(&state, text, dst);
        return .{ result, state.changes };
    }

    /// Never inside a character, nor inside a piece of bad text that is replaced as one.
    fn startOf(job: *const Job, block: usize) usize {
        var start = block * job.block_bytes;
        if (block == 0) return 0;
        switch (job.conversion.from.facts.shape.layout() orelse .code_page) {
            .utf8 => for (0..3) |_| {
                start += @intFromBool(character.isContinuation(job.src[start]));
            },
            inline .utf16le, .utf16be => |from| if (character.readUnit(from, job.src.ptr + start) & 0xFC00 == 0xDC00) {
                start += 2;
            },
            else => {},
        }
        return start;
    }
};
