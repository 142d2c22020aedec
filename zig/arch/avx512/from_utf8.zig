//! UTF-8 to UTF-16, UTF-32 and Latin-1. This file steers; its neighbours check and decode.
//!
//! The main loop strides through the input without regard to where characters start, so the next
//! load never waits for a mask. A block owns the characters that start in it, and checks all their
//! bytes before it writes any. There is a loop for each length of longest sequence, and each has
//! one test, which fails alike for an error and for a sequence that is too long for it.
//! Short text goes through plain loops, and only long text repays choosing among them as it goes.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
const Cursor = @import("../generic/cursor.zig").Cursor;
const FourByte = @import("../generic/four_byte.zig").FourByte;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const pipeline = @import("../generic/pipeline.zig");
const paper = @import("paper/from_utf8.zig");
const planes = @import("decode_planes.zig");
const Window = planes.Window;
const checks = @import("utf8_checks.zig");
const edges = @import("utf8_edges.zig");
const simd = @import("simd.zig");
const Bytes = simd.Bytes;

const window_bytes = 64 + 3;
/// Bytes that a loop for longer sequences runs before the cheapest one is tried again.
const patience = 16384;

/// Why a main loop ended.
const Exit = enum { end_of_input, no_room, rejected, out_of_patience };

pub fn FromUtf8(comptime to: Layout) type {
    return struct {
        const unit_bytes = to.unitBytes();
        const Edges = edges.Edges(to);
        const Ascii = Lanewise(simd, .utf8, to);

        /// The longest sequence of most text, and of any that the target can hold.
        const usual_longest = if (to == .latin1) 2 else 3;
        const very_longest = if (to == .latin1) 2 else 4;

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            if (src.len < 64 and onlyBlock(&cursor)) return .{ .consumed = src.len, .produced = cursor.dst - dst.ptr };
            const arguments = .{ src.ptr, src.len, dst.ptr, dst.len, replace };
            if (src.len < 64 or src.len > pipeline.longest_plain_text) return @call(.never_inline, runLong, arguments);
            return @call(.never_inline, runPlain, arguments);
        }

        /// Converts all of a text of under 64 bytes, or returns false. Its window wraps around, so that the check of
        /// the last lanes covers the first bytes, and the zeros in between expose a cut-off character.
        inline fn onlyBlock(cursor: *Cursor) bool {
            const count = cursor.left();
            const lanes = simd.lowBits(count);
            const input = simd.loadMasked(cursor.src, lanes);
            if (simd.signs(input) == 0) {
                if (count * unit_bytes > cursor.room()) {
                    @branchHint(.unlikely);
                    return false;
                }
                Ascii.storePartial(cursor.dst, .{input}, count);
                cursor.dst += count * unit_bytes;
                return true;
            }
            const window = edges.rotations(input);
            return BlockOps(to, usual_longest).convert(cursor, window, lanes) or
                (to != .latin1 and BlockOps(to, 4).convert(cursor, window, lanes));
        }

        /// No loop is gone back to, so mixed text has few branches to mispredict.
        fn runPlain(src: [*]const u8, src_len: usize, dst: [*]u8, dst_len: usize, replace: bool) callconv(.c) Counts {
            const input, const output = .{ src[0..src_len], dst[0..dst_len] };
            var cursor: Cursor = .init(input, output);
            const is_done = Ascii.overlapping(&cursor) or plainLoop(usual_longest, &cursor) or
                (very_longest > usual_longest and plainLoop(very_longest, &cursor));
            var done = cursor.counts(input, output);
            if (!is_done) {
                const rest = .{ cursor.src, cursor.left(), cursor.dst, cursor.room(), replace };
                done.add(@call(.never_inline, runLong, rest));
            }
            return done.bounded(.utf8, to);
        }

        /// Converts all that is left with no branch on the kind of text, or returns false at the start of a character.
        inline fn plainLoop(comptime longest: usize, cursor: *Cursor) bool {
            const Block = BlockOps(to, longest);
            if (!checks.startsWell(firstWord(cursor.*))) return false;
            while (cursor.left() >= window_bytes) : (cursor.src += Block.stride) {
                if (!Block.convert(cursor, loadWindow(cursor.src, null), Block.owned)) break;
            } else while (true) : (cursor.src += Block.stride) {
                const left = cursor.left();
                if (!Block.convert(cursor, loadWindow(cursor.src, left), Block.owned & simd.lowBits(left))) break;
                if (left > Block.stride) continue;
                cursor.src += left;
                return true;
            }
            skipContinuations(longest, cursor);
            return false;
        }

        /// For long text, and for any that is bad or does not fit.
        fn runLong(src: [*]const u8, src_len: usize, dst: [*]u8, dst_len: usize, replace: bool) callconv(.c) Counts {
            const input, const output = .{ src[0..src_len], dst[0..dst_len] };
            var cursor: Cursor = .init(input, output);
            cursor.delegate(Ascii);
            var longest: usize = 2;
            const is_done = while (cursor.left() > 0) {
                const exit = mainLoops(&cursor, &longest);
                if (exit == .end_of_input) break plainLoop(very_longest, &cursor);
                if (exit == .no_room or !replace or cursor.left() < 64 or !Edges.repairBlock(&cursor)) break false;
                // In mostly ASCII text, what ends the run is likely to be another error.
                while (asciiRun(&cursor) and cursor.left() >= 64 and Edges.repairBlock(&cursor)) {}
            } else true;
            // The paper's block finds the exact error, and uses the last of the room.
            if (unit_bytes == 2 and !is_done) cursor.delegate(paper.FromUtf8(to));
            return cursor.counts(input, output).bounded(.utf8, to);
        }

        /// Runs whichever loop suits the text. It starts and stops at the start of a character.
        inline fn mainLoops(cursor: *Cursor, longest: *usize) Exit {
            while (cursor.left() >= window_bytes) {
                if (!checks.startsWell(lane.load(u32, cursor.src))) return .rejected;
                if (to == .latin1) return mainLoop(2, cursor);
                const exit = switch (longest.*) {
                    2 => mainLoop(2, cursor),
                    3 => mainLoop(3, cursor),
                    else => mainLoop(4, cursor),
                };
                if (exit == .end_of_input or exit == .no_room) return exit;
                if (cursor.left() < window_bytes) break;
                const needed = if (exit == .out_of_patience) 2 else checks.longestLead(lane.load(Bytes, cursor.src));
                if (exit == .rejected and needed <= longest.*) return .rejected;
                longest.* = needed;
            }
            return .end_of_input;
        }

        /// Goes block by block between runs of ASCII, and in ever longer pipelines where there are none.
        inline fn mainLoop(comptime longest: usize, cursor: *Cursor) Exit {
            const Block = BlockOps(to, longest);
            defer skipContinuations(longest, cursor);
            const start = cursor.src;
            var next_blocks: usize = 0;
            while (cursor.left() >= window_bytes) {
                if (longest > 2 and cursor.src - start >= patience) return .out_of_patience;
                const is_due = next_blocks >= pipeline.shortest;
                const blocks = if (is_due) @min(pipeline.fitting(Block, cursor.*), next_blocks) else 0;
                if (blocks > 0) {
                    if (!pipeline.run(Block, cursor, blocks)) return .rejected;
                } else {
                    Block.prefetch(cursor.*);
                    var block: Block.Checked = undefined;
                    if (!Block.check(cursor.src, &block)) return .rejected;
                    if (!Block.fits(block, cursor.*)) return .no_room;
                    cursor.advance(Block.stride, Block.store(.exact, cursor.dst, Block.prepare(block)));
                }
                const before = cursor.src;
                if (asciiRun(cursor)) {
                    next_blocks >>= @min((cursor.src - before) / 128, 8);
                } else next_blocks = if (longest == 4 and fourByteRun(cursor)) 0 else pipeline.longer(next_blocks);
            }
            return .end_of_input;
        }

        /// Takes blocks of four-byte sequences, if the next is one. It too stops short, by a character.
        inline fn fourByteRun(cursor: *Cursor) bool {
            if (unit_bytes != 2) return false;
            var run_end = cursor.*;
            skipContinuations(4, &run_end);
            if (!FourByte(simd, .utf8, to).blocks(&run_end)) return false;
            cursor.src, cursor.dst = .{ run_end.src - 4, run_end.dst - 4 };
            return true;
        }

        /// Takes blocks of ASCII, if the next is one. It stops three bytes short, which keeps the main loop's promise.
        inline fn asciiRun(cursor: *Cursor) bool {
            const units = @min(cursor.left(), cursor.room() / unit_bytes);
            if (units < 64 or !asciiBlock(cursor.src, cursor.dst)) return false;
            const last = @intFromPtr(cursor.src) + units - 64;
            // Going over some units again aligns every later store. The step is four units at least.
            const step = 64 - @intFromPtr(cursor.dst) % 64 / unit_bytes % 61;
            cursor.advance(step, step * unit_bytes);
            while (@intFromPtr(cursor.src) <= last and asciiBlock(cursor.src, cursor.dst)) {
                cursor.advance(64, 64 * unit_bytes);
            }
            cursor.src -= 3;
            cursor.dst -= 3 * unit_bytes;
            return true;
        }

        inline fn asciiBlock(src: [*]const u8, dst: [*]u8) bool {
            const block = lane.load(Bytes, src);
            if (simd.signs(block) != 0) return false;
            Ascii.store(dst, .{block});
            return true;
        }
    };
}

/// The operations for `pipeline.zig`, on sequences of at most `longest` bytes. They require that the block's first
/// bytes have passed the check for misplaced continuations, and does that for the next block's.
fn BlockOps(comptime to: Layout, comptime longest: usize) type {
    return struct {
        /// A surrogate pair needs two lanes, so the last lane may not start one.
        pub const stride = if (longest == 4) 63 else 64;
        pub const reach = window_bytes;
        pub const most_bytes = 64 * to.unitBytes();
        pub const is_deep = false;
        pub const Checked = struct { planes: planes.Planes, keep: u64 };
        pub const owned: u64 = (1 << stride) - 1;
        /// In UTF-16, three-byte sequences yield the least.
        const bytes_per_unit: usize = if (to.unitBytes() == 2) @min(longest, 3) else longest;
        const least_bytes = stride / bytes_per_unit * to.unitBytes();

        pub inline fn prefetch(cursor: Cursor) void {
            cursor.prefetch(1, to.unitBytes());
        }

        pub inline fn check(src: [*]const u8, block: *Checked) bool {
            return checkWindow(loadWindow(src, null), owned, block);
        }

        /// Writes exactly the characters that start in `lanes`, if the block is good and they fit.
        pub inline fn convert(cursor: *Cursor, window: Window, lanes: u64) bool {
            var block: Checked = undefined;
            if (!checkWindow(window, lanes, &block) or !fits(block, cursor.*)) {
                @branchHint(.unlikely);
                return false;
            }
            cursor.dst += store(.exact, cursor.dst, prepare(block));
            return true;
        }

        pub inline fn fits(block: Checked, cursor: Cursor) bool {
            return @as(usize, @popCount(block.keep)) * to.unitBytes() <= cursor.room();
        }

        inline fn checkWindow(window: Window, lanes: u64, block: *Checked) bool {
            const leads = checks.classify(longest, window[0]);
            const misplaced = checks.misplacedContinuations(longest, window);
            if (simd.signs(misplaced | checks.badLeads(to, longest, window, leads.any)) != 0) return false;
            const low_surrogates = if (longest == 4 and to.unitBytes() == 2) simd.held(leads.quad << 1) else 0;
            const keep = simd.held(checks.starts(window[0]) & lanes | low_surrogates);
            block.* = .{ .planes = planes.decode(to, longest, window, leads), .keep = keep };
            return true;
        }

        const Ready = struct { planes: planes.Planes, count: usize };

        /// Compressing here spares carrying a mask into the next iteration.
        pub inline fn prepare(block: Checked) Ready {
            return .{ .planes = planes.compress(block.planes, block.keep), .count = @popCount(block.keep) };
        }

        /// As many vectors are whole as this block and the next are sure to fill.
        pub inline fn store(comptime how: pipeline.Store, dst: [*]u8, block: Ready) usize {
            const whole = if (how == .whole) 2 * least_bytes / 64 else 0;
            planes.write(to, whole, dst, block.planes, block.count);
            return block.count * to.unitBytes();
        }
    };
}

/// If only `last_count` bytes are left, the zeros behind them expose a cut-off character.
inline fn loadWindow(src: [*]const u8, last_count: ?usize) Window {
    var window: Window = undefined;
    inline for (&window, 0..) |*vector, offset| {
        vector.* = if (last_count) |count| simd.loadBetween(src, offset, count) else lane.load(Bytes, src + offset);
    }
    return window;
}

/// Skips the rest of a character that has been written.
inline fn skipContinuations(comptime longest: usize, cursor: *Cursor) void {
    // A loop has checked as many bytes as a character can have left.
    const checked = if (longest == 2) 1 else 3;
    const word = firstWord(cursor.*);
    // No branch: it could not be predicted.
    cursor.src += @min(@ctz(~(word & ~(word << 1)) & 0x80_8080) / 8, checked);
}

/// The next four bytes, padded with zeros.
inline fn firstWord(cursor: Cursor) u32 {
    if (cursor.left() >= 4) return lane.load(u32, cursor.src);
    return @as(simd.Dwords, @bitCast(simd.loadPartial(cursor.src, cursor.left())))[0];
}
