//! From UTF-8 to an encoding that has a table. A block of dense UTF-8 has a unit in only a third to a half of its
//! lanes, so there it is quicker to gather the units of a whole window first, and look those up. Other text goes
//! directly.

const Counts = @import("../../base/contract.zig").Counts;
const character = @import("../scalar/character.zig");

/// A window grows for as long as all goes well.
const shortest_window = 512;
const longest_window = 4096;

/// `Decode` goes from UTF-8 to UTF-16LE, and `Encode` from there to the target.
pub fn ByDensity(comptime Direct: type, comptime Decode: type, comptime Encode: type) type {
    return struct {
        pub const Data = Direct.Data;

        pub inline fn run(src: []const u8, dst: []u8, replace: bool, data: *const Data) Counts {
            return if (src.len <= shortest_window)
                directly(src, dst, replace, data)
            else
                inWindows(src, dst, replace, data);
        }

        noinline fn directly(src: []const u8, dst: []u8, replace: bool, data: *const Data) Counts {
            return Direct.run(src, dst, replace, data);
        }

        noinline fn inWindows(src: []const u8, dst: []u8, replace: bool, data: *const Data) Counts {
            var done: Counts = .{};
            var window: usize = shortest_window;
            var is_dense = false;
            while (true) {
                var end = @min(src.len, done.consumed + window);
                if (end < src.len) for (0..3) |_| {
                    end -= @intFromBool(character.isContinuation(src[end]));
                };
                const text, const room = .{ src[done.consumed..end], dst[done.produced..] };
                const step = (if (is_dense) inTwoPasses(text, room, replace, data) else null) orelse
                    directly(text, room, replace, data);
                done.add(step);
                if (step.consumed < text.len or end == src.len) return done;
                is_dense = 8 * step.produced < 7 * step.consumed;
                window = @min(2 * window, @as(usize, if (step.produced == step.consumed) 16 else 1) * longest_window);
            }
        }

        /// Null if the second pass stops early. What it has written is then written again.
        /// Not inlined, so that its buffer is off the stack while `directly` runs.
        noinline fn inTwoPasses(src: []const u8, dst: []u8, replace: bool, data: *const Data) ?Counts {
            var stage: [2 * longest_window]u8 align(64) = undefined;
            const decoded = Decode.run(src, &stage, false);
            const encoded = Encode.run(stage[0..decoded.produced], dst, replace, data);
            return if (encoded.consumed == decoded.produced)
                .{ .consumed = decoded.consumed, .produced = encoded.produced }
            else
                null;
        }
    };
}
