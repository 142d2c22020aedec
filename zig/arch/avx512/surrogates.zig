//! UTF-16 to UTF-32 and back. Stretches of the Basic Multilingual Plane go lane by lane; the steps
//! here join and split surrogate pairs, 16 lanes at a time.

const std = @import("std");
const Layout = @import("../../core/layout.zig").Layout;
const Counts = @import("../../core/contract.zig").Counts;
const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const character = @import("../scalar/character.zig");
const pairs = @import("../generic/surrogates.zig");
const simd = @import("simd.zig");
const Dwords = simd.Dwords;
const dwords = simd.dwords;
const words = simd.words;
const mask = simd.mask;

/// Steps between attempts to go lane by lane again.
const steps_per_turn = 32;

pub fn Surrogates(comptime from: Layout, comptime to: Layout) type {
    return struct {
        /// Joining looks one unit ahead.
        const step_bytes = if (from.form() == .utf16) 66 else 64;
        const step = if (from.form() == .utf16) join else split;

        pub fn run(src: []const u8, dst: []u8, _: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            while (true) {
                cursor.delegate(Lanewise(simd, from, to));
                if (!takeSteps(&cursor)) return cursor.counts(src, dst);
            }
        }

        /// Starts and ends at a character.
        inline fn takeSteps(cursor: *Cursor) bool {
            if (cursor.left() < step_bytes or isAtLowSurrogate(cursor.*)) return false;
            const start = cursor.src;
            defer if (cursor.src != start and isAtLowSurrogate(cursor.*)) {
                cursor.src += 2;
            };
            for (0..steps_per_turn) |_| if (cursor.left() < step_bytes or !step(cursor)) return false;
            return true;
        }

        inline fn isAtLowSurrogate(cursor: Cursor) bool {
            return from.unitBytes() == 2 and character.readUnit(from, cursor.src) & 0xFC00 == 0xDC00;
        }

        /// Writes the characters that start in 32 units. The stride is fixed, so no load waits for a mask.
        inline fn join(cursor: *Cursor) bool {
            const units = from.ordered(lane.load(simd.Words, cursor.src));
            const following = from.ordered(lane.load(simd.Words, cursor.src + 2));
            const highs = mask(units & words(0xFC00) == words(0xD800));
            const starts = mask(units & words(0xFC00) != words(0xDC00));
            if (highs != mask(following & words(0xFC00) == words(0xDC00)) or cursor.room() < 128) return false;
            cursor.prefetch(1, 2);
            inline for (.{ 0, 16 }) |first| {
                const half: Dwords = std.simd.extract(units, first, 16);
                const scalars = pairs.joinPairs(half, std.simd.extract(following, first, 16));
                const joined = simd.blend(@as(u16, @truncate(highs >> first)), scalars, half);
                const keep: u16 = @truncate(starts >> first);
                const length = 4 * @as(usize, @popCount(keep));
                const characters: simd.Bytes = @bitCast(simd.compressDwords(to.ordered(joined), keep));
                // Each half has eight characters at least, so the second covers the first one's junk.
                if (first == 0) lane.store(cursor.dst, characters) else simd.storeFirst(cursor.dst, [1]simd.Bytes{characters}, length);
                cursor.dst += length;
            }
            cursor.src += 64;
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
