//! UTF-16 to UTF-32 and back. Stretches of the Basic Multilingual Plane go lane by lane; the steps
//! here join and split surrogate pairs, 16 lanes at a time.

const std = @import("std");
const Encoding = @import("../../core/encoding.zig").Encoding;
const Counts = @import("../../core/contract.zig").Counts;
const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const pairs = @import("../generic/surrogates.zig");
const simd = @import("simd.zig");
const Dwords = simd.Dwords;
const dwords = simd.dwords;
const words = simd.words;
const mask = simd.mask;

/// Steps between attempts to go lane by lane again.
const steps_per_turn = 16;

pub fn Surrogates(comptime from: Encoding, comptime to: Encoding) type {
    return struct {
        const step = if (from.form() == .utf16) join else split;

        pub fn run(src: []const u8, dst: []u8, _: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            while (true) {
                cursor.delegate(Lanewise(simd, from, to));
                for (0..steps_per_turn) |_| {
                    if (cursor.left() < 64 or !step(&cursor)) return cursor.counts(src, dst);
                }
            }
        }

        /// Takes 31 units, and a 32nd that completes a pair.
        inline fn join(cursor: *Cursor) bool {
            const units = from.ordered(lane.load(simd.Words, cursor.src));
            const highs = mask(units & words(0xFC00) == words(0xD800));
            const lows = mask(units & words(0xFC00) == words(0xDC00));
            const starts = ~lows & 0x7FFF_FFFF;
            if (highs << 1 != lows or cursor.room() < 4 * @as(usize, @popCount(starts))) return false;
            const following = std.simd.rotateElementsLeft(units, 1);
            inline for (.{ 0, 16 }) |first| {
                const half: Dwords = std.simd.extract(units, first, 16);
                const scalars = pairs.joinPairs(half, std.simd.extract(following, first, 16));
                const joined = simd.blend(@as(u16, @truncate(highs >> first)), scalars, half);
                const keep = simd.deposit(starts >> first, 0x1111_1111_1111_1111) *% 0xF;
                simd.storePartial(cursor.dst, simd.compress(@bitCast(to.ordered(joined)), keep), @popCount(keep));
                cursor.dst += @popCount(keep);
            }
            cursor.src += 62 + 2 * (lows >> 31);
            return true;
        }

        ///   0001F98A 0000006B   →   D83E DD8A 006B 0000, less the last word
        inline fn split(cursor: *Cursor) bool {
            const input = lane.load(simd.Bytes, cursor.src);
            const scalars = from.ordered(@as(Dwords, @bitCast(input)));
            const supplementary = mask(scalars > dwords(0xFFFF));
            const keep = simd.deposit(supplementary, 0x4444_4444_4444_4444) * 3 | 0x3333_3333_3333_3333;
            if (!Lanewise(simd, from, from).allScalars([1]simd.Bytes{input}) or cursor.room() < @popCount(keep)) {
                return false;
            }
            const units: simd.Words = @bitCast(simd.blend(supplementary, pairs.splitPairs(scalars), scalars));
            simd.storePartial(cursor.dst, simd.compress(@bitCast(to.ordered(units)), keep), @popCount(keep));
            cursor.advance(64, @popCount(keep));
            return true;
        }
    };
}
