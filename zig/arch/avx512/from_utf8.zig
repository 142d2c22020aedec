//! UTF-8 to UTF-16, UTF-32 and Latin-1. This file steers; its neighbours check and decode.
//!
//! The main loop strides through the input without regard to where characters start, so the next
//! load never waits for a mask. A block owns the characters that start in it, and checks all their
//! bytes before it writes any. There is a loop for each length of longest sequence, and each has
//! one test, which fails alike for an error and for a sequence that is too long for it.

const std = @import("std");
const Layout = @import("../../core/layout.zig").Layout;
const Counts = @import("../../core/contract.zig").Counts;
const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const paper = @import("paper/from_utf8.zig");
const planes = @import("decode_planes.zig");
const Window = planes.Window;
const checks = @import("utf8_checks.zig");
const simd = @import("simd.zig");
const Bytes = simd.Bytes;

const window_bytes = 64 + 3;
/// Shorter inputs are not worth setting up the main loop for.
const long_input = 320;
/// Blocks that a loop for longer sequences runs before the cheapest one is tried again.
const patience = 128;
/// Blocks of ASCII after which the loop with aligned stores pays.
const long_ascii_run = 1;

/// Why a main loop ended.
const Exit = enum { end_of_input, no_room, rejected, out_of_patience };

pub fn FromUtf8(comptime to: Layout) type {
    return struct {
        const unit_bytes = to.unitBytes();
        const Edges = @import("utf8_edges.zig").Edges(to);
        const Ascii = Lanewise(simd, .utf8, to);

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            if (src.len <= 64 and Edges.convertLast(&cursor)) {
                return .{ .consumed = src.len, .produced = cursor.dst - dst.ptr };
            }
            return @call(.never_inline, runMedium, .{ src.ptr, src.len, dst.ptr, dst.len, replace });
        }

        /// Apart from `run`, so that a single block does not pay for a loop's set-up.
        fn runMedium(
            src_start: [*]const u8,
            src_bytes: usize,
            dst_start: [*]u8,
            dst_bytes: usize,
            replace: bool,
        ) callconv(.c) Counts {
            const src = src_start[0..src_bytes];
            const dst = dst_start[0..dst_bytes];
            var cursor: Cursor = .init(src, dst);
            if (src.len < long_input and Edges.convertRest(&cursor)) return cursor.counts(src, dst);
            return runLong(src, dst, replace).bounded(.utf8, to);
        }

        noinline fn runLong(src: []const u8, dst: []u8, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            if (to == .latin1) @import("latin1.zig").groups(.utf8, &cursor);
            var longest: usize = 2;
            while (cursor.left() >= window_bytes) {
                const exit = if (checks.startsWell(cursor.src)) mainLoops(&cursor, &longest) else .rejected;
                if (exit == .end_of_input) break;
                if (exit == .no_room or !replace or cursor.left() < 64 or !Edges.repairBlock(&cursor)) {
                    return finish(src, dst, cursor);
                }
                // In mostly ASCII text, what ends the run is likely to be another error.
                while (asciiRun(&cursor) and cursor.left() >= 64 and Edges.repairBlock(&cursor)) {}
            }
            return if (Edges.convertRest(&cursor)) cursor.counts(src, dst) else finish(src, dst, cursor);
        }

        /// The paper's block finds the exact error, and uses the last of the room.
        inline fn finish(src: []const u8, dst: []u8, stopped: Cursor) Counts {
            var cursor = stopped;
            if (unit_bytes == 2) cursor.delegate(paper.FromUtf8(to));
            return cursor.counts(src, dst);
        }

        /// Runs whichever loop suits the text, and stops at the start of a character.
        inline fn mainLoops(cursor: *Cursor, longest: *usize) Exit {
            defer skipContinuations(cursor);
            if (to == .latin1) return mainLoop(2, cursor);
            while (true) {
                const exit = switch (longest.*) {
                    2 => mainLoop(2, cursor),
                    3 => mainLoop(3, cursor),
                    else => mainLoop(4, cursor),
                };
                if (exit == .end_of_input or exit == .no_room) return exit;
                if (exit == .out_of_patience) {
                    longest.* = 2;
                    continue;
                }
                const needed = checks.longestLead(lane.load(Bytes, cursor.src));
                if (needed <= longest.*) return .rejected;
                longest.* = needed;
            }
        }

        /// Requires the first three bytes to have passed the check for misplaced continuations,
        /// and leaves that true of the next three.
        inline fn mainLoop(comptime longest: usize, cursor: *Cursor) Exit {
            // A surrogate pair needs two lanes, so the last lane may not start one.
            const stride = if (longest == 4) 63 else 64;
            const owned: u64 = (1 << stride) - 1;
            var blocks: usize = 0;
            var follows_run = false;
            while (cursor.left() >= window_bytes) : (blocks += 1) {
                if (longest > 2 and blocks == patience) return .out_of_patience;
                cursor.prefetch(1, unit_bytes);
                var window: Window = undefined;
                inline for (&window, 0..) |*vector, offset| vector.* = lane.load(Bytes, cursor.src + offset);
                const leads = checks.classify(longest, window[0]);
                const misplaced = checks.misplacedContinuations(longest, window);
                if (simd.signs(misplaced | checks.badLeads(to, longest, window, leads.any)) != 0) return .rejected;

                const low_surrogates = if (longest == 4 and unit_bytes == 2) simd.held(leads.quad << 1) else 0;
                const keep = simd.held(checks.starts(window[0]) & owned | low_surrogates);
                const count: usize = @popCount(keep);
                if (count * unit_bytes > cursor.room()) return .no_room;
                planes.write(to, cursor.dst, planes.decode(to, longest, window, leads), keep, count);
                cursor.advance(stride, count * unit_bytes);
                // Looking for ASCII after every block would be mispredicted in mixed text.
                if (count == stride or follows_run) follows_run = asciiRun(cursor);
            }
            return .end_of_input;
        }

        /// Takes ASCII that has three more bytes of it behind, which keeps the main loop's promise.
        /// Returns whether the run was long.
        inline fn asciiRun(cursor: *Cursor) bool {
            for (0..long_ascii_run) |_| {
                if (cursor.left() < window_bytes or cursor.room() < 64 * unit_bytes) return false;
                const block = lane.load(Bytes, cursor.src);
                if (simd.signs(block | lane.load(Bytes, cursor.src + 3)) != 0) return false;
                Ascii.store(cursor.dst, .{block});
                cursor.advance(64, 64 * unit_bytes);
            }
            // The tight loop does not look ahead; going over its last three bytes again does as well.
            Ascii.blocks(cursor);
            cursor.src -= 3;
            cursor.dst -= 3 * unit_bytes;
            return true;
        }
    };
}

/// Skips the rest of a character that has been written.
inline fn skipContinuations(cursor: *Cursor) void {
    // The main loop leaves at least three bytes. No branch: it could not be predicted.
    const word = std.mem.readInt(u24, cursor.src[0..3], .little);
    cursor.src += @ctz(~(word & ~(word << 1)) & 0x80_8080) / 8;
}
