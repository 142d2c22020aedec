//! Keeps the contract without masked stores.
//!
//! Each step of `BlockOps` stores whole 16-byte chunks, and so spills past its output. That is harmless if later
//! output is sure to cover the spill. So validation runs a window ahead, steps stay a margin short
//! of both its end and the end of the room, and that margin is converted last, exactly.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const contract = @import("../../base/contract.zig");
const Counts = contract.Counts;
const kernel = @import("../../base/kernels.zig").kernel;
const scalar = @import("../scalar/convert.zig");
const Cursor = @import("cursor.zig").Cursor;
const FourByte = @import("four_byte.zig").FourByte;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const partial = @import("partial.zig");
const Measure = @import("measure.zig").Measure;
const ShortText = @import("short_text.zig").ShortText;

/// Stays in the first-level cache between the two passes.
const longest_window = 8192;
/// After a long run of ASCII or of four-byte text more is likely to follow, which needs only one pass.
const shortest_window = 256;
const longest_tail = 256;

/// The `run(*Cursor)` of `BlockOps` converts valid text. It advances at most `in_bytes`, reads at most two bytes
/// further and `back_bytes` of valid text behind, and produces at most `out_bytes`, whatever the text is by then. After
/// steps, `settle(*Cursor)` moves to the start of a character. Two optional steps save the first pass, by declining
/// unless their input and the margin are valid: `runIfPlain(*Cursor)` takes what a glance can tell, and
/// `runIfValid(*Cursor)` the rest. Or `runChecked` is a loop of its own that does the same.
///
/// Where errors are replaced, all text yields output that covers a spill. So that loop, `passError` and `runMending`
/// take bad text too, and may leave the last spill for the driver to cover.
pub fn Ahead(comptime simd: type, comptime from: Layout, comptime to: Layout, comptime BlockOps: type) type {
    return struct {
        const spill_bytes = if (from == .utf8) 8 * to.unitBytes() else 16;
        const most_bytes_per_unit = if (from == .utf8) @max(3, to.unitBytes()) else from.unitBytes();
        /// Enough input for `spill_bytes` of output, after the rest of a straddling character.
        const margin_bytes = 3 + spill_bytes / to.unitBytes() * most_bytes_per_unit;
        const input_needed = BlockOps.in_bytes + margin_bytes;
        /// The character that covers the spill's last byte must fit whole.
        const room_needed = BlockOps.out_bytes + spill_bytes + 3;
        /// UTF-8 against UTF-16 has loops for short and for four-byte text, but not in WebAssembly's small download.
        const has_more_loops = from.unitBytes() + to.unitBytes() == 3 and @import("builtin").cpu.arch != .wasm32;
        const Short = ShortText(simd, from, to, BlockOps, kernel(AnyText));

        pub const run = if (has_more_loops) Short.run else AnyText.run;

        const AnyText = struct {
            pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
                const done = Lanewise(simd, from, to).run(src, dst, false);
                if (done.consumed == src.len) return done;
                if (src.len - done.consumed > longest_tail) return runLong(src, dst, done, replace);
                // `Short` has declined it already.
                if (has_more_loops and src.len <= BlockOps.longest_short) return done;
                const produced = convertRest(src, done.consumed, dst[done.produced..]) orelse return done;
                return .{ .consumed = src.len, .produced = done.produced + produced };
            }
        };

        noinline fn runLong(src: []const u8, dst: []u8, plain: Counts, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            cursor.advance(plain.consumed, plain.produced);
            var valid: usize = 0;
            var window_bytes: usize = shortest_window;
            if (BlockOps.back_bytes > 0) convertScalar(&cursor, BlockOps.back_bytes);
            while (true) {
                if (@hasDecl(BlockOps, "runIfPlain")) runCheckedSteps(&cursor, replace);
                if (@hasDecl(BlockOps, "runChecked") and cursor.src - src.ptr >= BlockOps.back_bytes) {
                    const start = cursor.src;
                    if (!BlockOps.runChecked(&cursor, replace)) break;
                    if (cursor.src - start >= 2 * shortest_window) window_bytes = shortest_window;
                }
                if (has_more_loops and cursor.left() <= 2 * longest_tail and finish(src, &cursor)) break;
                valid = @max(valid, cursor.src - src.ptr);
                if (stepsAhead(cursor) == null or cursor.src - src.ptr < BlockOps.back_bytes) break;
                const window = src[valid..@min(valid + window_bytes, src.len)];
                const gained = validLength(window);
                valid += gained;

                var inner = cursor;
                inner.src_end = @intFromPtr(src.ptr) + valid;
                const has_steps = stepsAhead(inner) != null;
                if (has_steps) {
                    while (stepsAhead(inner)) |steps| runSteps(&inner, steps);
                    BlockOps.settle(&inner);
                    cursor.advance(inner.src - cursor.src, inner.dst - cursor.dst);
                }
                // A character that the window cuts off costs it only its last few vectors.
                if (@hasDecl(BlockOps, "passError") and replace and window.len - gained > 3 * simd.width) {
                    if (BlockOps.passError(&cursor)) continue else break;
                }
                if (!has_steps or gained < window_bytes / 2) break;
                const before_run = cursor.src;
                Lanewise(simd, from, to).blocks(&cursor);
                if (has_more_loops and from == .utf8 and cursor.left() > 0 and cursor.src[0] >= 0xF0) {
                    takeFourByte(&cursor);
                }
                window_bytes = if (cursor.src - before_run >= 2 * shortest_window)
                    shortest_window
                else
                    @min(4 * window_bytes, longest_window);
            }
            if (cursor.left() > 0 and !finish(src, &cursor)) convertScalar(&cursor, margin_bytes);
            return cursor.counts(src, dst).bounded(from, to);
        }

        inline fn finish(src: []const u8, cursor: *Cursor) bool {
            const produced = convertRest(src, cursor.src - src.ptr, cursor.output()) orelse return false;
            cursor.advance(cursor.left(), produced);
            return true;
        }

        inline fn convertRest(src: []const u8, start: usize, dst: []u8) ?usize {
            if (src.len % from.unitBytes() != 0) return null;
            return if (has_more_loops) Short.convertRest(src, start, dst) else convertTail(src[start..], dst);
        }

        inline fn takeFourByte(cursor: *Cursor) void {
            const bytes = fourByteRun(cursor.input(), cursor.output());
            cursor.advance(bytes, bytes);
        }

        noinline fn fourByteRun(src: []const u8, dst: []u8) usize {
            var cursor: Cursor = .init(src, dst);
            _ = FourByte(simd, from, to).blocks(&cursor);
            return cursor.src - src.ptr;
        }

        /// Each pass is a function of its own, so that its constants stay in registers.
        noinline fn validLength(text: []const u8) usize {
            return Measure(simd, from, from.form(), true).run(text, &.{}, false).consumed;
        }

        noinline fn runSteps(shared: *Cursor, steps: usize) void {
            var cursor = shared.*;
            defer shared.* = cursor;
            var left = steps;
            while (left > 0) : (left -= 1) BlockOps.run(&cursor);
        }

        /// The rarer step stays out of the inner loop, where its call would cost all the registers.
        noinline fn runCheckedSteps(shared: *Cursor, replace: bool) void {
            var cursor = shared.*;
            defer shared.* = cursor;
            while (stepsAhead(cursor)) |steps| {
                for (0..steps) |_| {
                    if (!BlockOps.runIfPlain(&cursor)) break;
                } else continue;
                const start = cursor.dst;
                if (@hasDecl(BlockOps, "runMending") and replace) {
                    BlockOps.runMending(&cursor);
                } else if (!BlockOps.runIfValid(&cursor)) return;
                // A block of pairs keeps its size, as other text seldom does.
                if (has_more_loops and cursor.dst - start == BlockOps.in_bytes) {
                    @branchHint(.unlikely);
                    takeFourByte(&cursor);
                }
            }
        }

        /// How many steps can run without another look at the bounds.
        inline fn stepsAhead(cursor: Cursor) ?usize {
            if (cursor.left() < input_needed or cursor.room() < room_needed) return null;
            return 1 + @min(
                (cursor.left() - input_needed) / BlockOps.in_bytes,
                (cursor.room() - room_needed) / BlockOps.out_bytes,
            );
        }

        inline fn convertScalar(cursor: *Cursor, bytes: usize) void {
            const done = @call(
                .never_inline,
                scalar.convert,
                .{ from, to, cursor.input(), cursor.output(), @min(bytes, cursor.left()) },
            );
            cursor.advance(done.consumed, done.produced);
        }

        /// Converts all of a short valid text between padded buffers, where steps can spill freely.
        noinline fn convertTail(src: []const u8, dst: []u8) ?usize {
            if (src.len > longest_tail) return null;
            var padded_input: [simd.width + longest_tail + 4 * simd.width]u8 align(64) = undefined;
            const input = padded_input[simd.width..];
            var output: [@max(2, to.unitBytes()) * input.len]u8 = undefined;
            lane.store(&padded_input, @as(simd.Bytes, @splat(0)));
            input[src.len..][0 .. 4 * simd.width].* = @splat(0);
            partial.copy(input, src.ptr, src.len);
            // The zeros behind the text expose a cut-off character.
            if (validLength(input[0..std.mem.alignForward(usize, src.len, 2 * simd.width)]) < src.len) return null;

            var cursor: Cursor = .init(input, &output);
            while (cursor.counts(input, &output).consumed < src.len) BlockOps.run(&cursor);
            const padded = cursor.counts(input, &output);
            const produced = padded.produced - (padded.consumed - src.len) / from.unitBytes() * to.unitBytes();
            if (produced > dst.len) return null;
            partial.copy(dst.ptr, &output, produced);
            return produced;
        }
    };
}
