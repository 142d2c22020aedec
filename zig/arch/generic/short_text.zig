//! Short text between UTF-8 and UTF-16, on the backends that have no masks. No branch on its length can be learnt, so
//! there are few: plain loops check and convert it in one pass, into a buffer on the stack where steps can spill.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
const Kernel = @import("../../base/kernels.zig").Kernel;
const Cursor = @import("cursor.zig").Cursor;
const Lanewise = @import("lanewise.zig").Lanewise;
const partial = @import("partial.zig");

/// `Steps.step(general, before, input, dst, is_last)` checks and converts the vectors that follow `before`, and returns
/// the end of their output, or null. Unless `general`, it also declines characters beyond U+FFFF.
/// `otherwise` takes text that is longer than `Steps.longest_short`, or bad, or does not fit.
pub fn ShortText(
    comptime simd: type,
    comptime from: Layout,
    comptime to: Layout,
    comptime Steps: type,
    comptime otherwise: Kernel,
) type {
    return struct {
        const Ascii = Lanewise(simd, from, to);
        const unit_bytes = from.unitBytes();
        const block_bytes = Steps.in_bytes;
        const chunk_bytes = @sizeOf(partial.Chunk);

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            const arguments = .{ src.ptr, src.len, dst.ptr, dst.len, replace };
            if (src.len % unit_bytes == 0) {
                if (src.len -% 1 < chunk_bytes) return @call(.never_inline, runChunk, arguments);
                if (src.len -% 1 < Steps.longest_short) return @call(.never_inline, runBlocks, arguments);
            }
            return @call(.never_inline, otherwise, arguments ++ .{undefined});
        }

        /// Has no test for ASCII, which would save less than it costs when it is mispredicted.
        fn runChunk(src: [*]const u8, src_len: usize, dst: [*]u8, dst_len: usize, _: bool) callconv(.c) Counts {
            const chunk = partial.loadChunk(simd, unit_bytes, src[0..src_len]);
            const input = [1]simd.Bytes{std.simd.join(chunk, @as(partial.Chunk, @splat(0)))};
            var output: [Steps.out_bytes]u8 align(16) = undefined;
            const end = Steps.step(false, @splat(0), input, &output, true) orelse
                Steps.step(true, @splat(0), input, &output, true) orelse return .{};
            const produced = end - &output - asciiOutput(simd.width - src_len);
            if (produced > dst_len) return .{};
            partial.copyBelow(2 * chunk_bytes * to.unitBytes(), to.unitBytes(), dst, &output, produced);
            return .{ .consumed = src_len, .produced = produced };
        }

        fn runBlocks(src: [*]const u8, src_len: usize, dst: [*]u8, dst_len: usize, replace: bool) callconv(.c) Counts {
            const input, const output = .{ src[0..src_len], dst[0..dst_len] };
            var cursor: Cursor = .init(input, output);
            if (src_len >= block_bytes) {
                _ = Ascii.overlapping(&cursor);
            } else if (src_len >= block_bytes / 2 and asciiOutput(src_len) <= dst_len) {
                Ascii.halves(&cursor, src_len / unit_bytes);
            }
            const done = cursor.counts(input, output);
            if (done.consumed == src_len) return done;
            const produced = convertRest(input, done.consumed, cursor.output()) orelse
                return @call(.never_inline, otherwise, .{ src, src_len, dst, dst_len, replace, undefined });
            return .{ .consumed = src_len, .produced = done.produced + produced };
        }

        /// Converts all of `src[start..]` and returns the length of the output, or changes nothing.
        pub noinline fn convertRest(src: []const u8, start: usize, dst: []u8) ?usize {
            // Two bytes of input yield at least one of output.
            if (src.len < chunk_bytes or src.len - start > @min(Steps.longest_short, 2 *| dst.len)) return null;
            var output: [(Steps.longest_short / block_bytes + 2) * Steps.out_bytes]u8 align(64) = undefined;
            var end: [*]u8 = &output;
            var at = start;
            var before: simd.Bytes = @splat(0);
            end = inline for (.{ false, true }) |general| {
                while (src.len - at >= block_bytes) : (at += block_bytes) {
                    const input = Ascii.load(src.ptr + at);
                    end = Steps.step(general, before, input, end, false) orelse break;
                    before = input[input.len - 1];
                } else {
                    // The zeros behind the text expose a cut-off character.
                    const last = partial.loadEnd(simd, unit_bytes, src, at);
                    if (Steps.step(general, before, last, end, true)) |last_end| break last_end;
                }
            } else return null;
            const produced = end - &output - asciiOutput(at + block_bytes - src.len);
            if (produced > dst.len) return null;
            if (produced < 128) {
                partial.copyBelow(128, to.unitBytes(), dst.ptr, &output, produced);
            } else partial.copy(dst.ptr, &output, produced);
            return produced;
        }

        inline fn asciiOutput(bytes: usize) usize {
            return bytes / unit_bytes * to.unitBytes();
        }
    };
}
