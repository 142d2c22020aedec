//! Keeps the contract for steps between two encodings of bytes, by running them between buffers on the stack. There
//! they may read before and after their text, and spill freely. Runs of ASCII go directly.

const Counts = @import("../../base/contract.zig").Counts;
const Shape = @import("../../base/kernels.zig").Shape;
const character = @import("../scalar/character.zig");
const Cursor = @import("cursor.zig").Cursor;
const Lanewise = @import("lanewise.zig").Lanewise;
const partial = @import("partial.zig");

/// A chunk grows for as long as all goes well, since one that fails is converted again.
const shortest_chunk = 256;
const longest_chunk = 2048;

/// `step(data, src, dst, count, replace)` takes a vector, of which `count` bytes are text and the rest zeros. It
/// returns the end of its output, of at most three bytes for each, or null.
pub fn Staged(
    comptime simd: type,
    comptime from: Shape,
    comptime to: Shape,
    comptime StepData: type,
    comptime step: anytype,
) type {
    return struct {
        pub const Data = StepData;
        const width = simd.width;

        pub inline fn run(src: []const u8, dst: []u8, replace: bool, data: *const Data) Counts {
            var cursor: Cursor = .init(src, dst);
            var padded: [width + longest_chunk + 2 * width]u8 align(64) = undefined;
            var output: [3 * (longest_chunk + 2 * width)]u8 align(64) = undefined;
            const input = padded[width..];
            padded[0..width].* = @splat(0);
            var chunk: usize = shortest_chunk;
            var is_last = false;
            while (!is_last and cursor.left() > 0) {
                const before = cursor.src;
                if (from != .irregular_page and to != .irregular_page) cursor.delegate(Lanewise(simd, .ascii, .ascii));
                if (cursor.src - before >= shortest_chunk) chunk = shortest_chunk;
                var length = wholeCharacters(cursor, chunk);
                chunk = @min(2 * chunk, longest_chunk);
                while (length > 0) : (is_last = true) {
                    input[length..][0 .. 2 * width].* = @splat(0);
                    partial.copy(input, cursor.src, length);
                    var end: [*]u8 = &output;
                    var at: usize = 0;
                    // From UTF-8, the first zero must be seen: it exposes a cut-off character.
                    while (at < length + @intFromBool(from == .utf8)) : (at += width) {
                        end = step(data, input[at..].ptr, end, @min(length - at, width), replace) orelse break;
                    } else {
                        const produced = end - @as([*]u8, &output);
                        if (produced <= cursor.room()) {
                            partial.copy(cursor.dst, &output, produced);
                            cursor.advance(length, produced);
                            break;
                        }
                        at = length / 2;
                    }
                    length = wholeCharacters(cursor, @min(at, length - 1));
                } else break;
            }
            return cursor.counts(src, dst);
        }

        /// At most `most` bytes.
        inline fn wholeCharacters(cursor: Cursor, most: usize) usize {
            if (most >= cursor.left()) return cursor.left();
            var length = most;
            if (from == .utf8) for (0..3) |_| {
                length -|= @intFromBool(character.isContinuation(cursor.src[length]));
            };
            return length;
        }
    };
}
