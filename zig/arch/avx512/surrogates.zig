//! UTF-16 to UTF-32 and back. Runs of the Basic Multilingual Plane go lane by lane; the steps
//! here join and split surrogate pairs, 16 lanes at a time.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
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
const steps_between_attempts = 32;

pub fn Surrogates(comptime from: Layout, comptime to: Layout) type {
    return struct {
        const step = if (from.form() == .utf16) join else split;

        pub inline fn run(src: []const u8, dst: []u8, _: bool) Counts {
            const plain = Lanewise(simd, from, to).run(src, dst, false);
            return if (plain.consumed == src.len) plain else runFrom(src, dst, plain);
        }

        noinline fn runFrom(src: []const u8, dst: []u8, plain: Counts) Counts {
            var cursor: Cursor = .init(src[0 .. src.len - src.len % from.unitBytes()], dst);
            cursor.advance(plain.consumed, plain.produced);
            while (takeSteps(&cursor)) cursor.delegate(Lanewise(simd, from, to));
            return cursor.counts(src, dst);
        }

        /// Starts and ends at a character.
        inline fn takeSteps(cursor: *Cursor) bool {
            if (cursor.left() == 0 or isAtLowSurrogate(cursor.*)) return false;
            const start = cursor.src;
            defer if (cursor.src != start and cursor.left() > 0 and isAtLowSurrogate(cursor.*)) {
                cursor.src += 2;
            };
            for (0..steps_between_attempts) |_| {
                if (cursor.left() <= 64) {
                    _ = step(cursor, cursor.left());
                    return false;
                }
                if (!step(cursor, null)) return false;
            }
            return true;
        }

        inline fn isAtLowSurrogate(cursor: Cursor) bool {
            return from.unitBytes() == 2 and character.readUnit(from, cursor.src) & 0xFC00 == 0xDC00;
        }

        /// Writes the characters that start in 32 units. The stride is fixed, so no load waits for a mask.
        inline fn join(cursor: *Cursor, last_bytes: ?usize) bool {
            const units = from.ordered(@as(simd.Words, @bitCast(load(cursor.src, last_bytes))));
            const following = from.ordered(@as(
                simd.Words,
                @bitCast(load(cursor.src + 2, if (last_bytes) |count| count - 2 else null)),
            ));
            const live: u32 = @truncate(simd.lowBits((last_bytes orelse 64) / 2));
            const highs = mask(units & words(0xFC00) == words(0xD800));
            const starts = mask(units & words(0xFC00) != words(0xDC00)) & live;
            if (highs != mask(following & words(0xFC00) == words(0xDC00))) return false;
            if (cursor.room() < 4 * @as(usize, @popCount(starts))) return false;
            cursor.prefetch(1, 2);
            inline for (.{ 0, 16 }) |first| {
                const half: Dwords = std.simd.extract(units, first, 16);
                const scalars = pairs.joinPairs(half, std.simd.extract(following, first, 16));
                const joined = simd.blend(@as(u16, @truncate(highs >> first)), scalars, half);
                const keep: u16 = @truncate(starts >> first);
                const length = 4 * @as(usize, @popCount(keep));
                const characters: simd.Bytes = @bitCast(simd.compressDwords(to.ordered(joined), keep));
                // Each half has eight characters at least, so the second covers the first one's junk.
                if (first == 0 and last_bytes == null) {
                    lane.store(cursor.dst, characters);
                } else {
                    simd.storeFirst(cursor.dst, [1]simd.Bytes{characters}, length);
                }
                cursor.dst += length;
            }
            cursor.src += last_bytes orelse 64;
            return true;
        }

        inline fn load(src: [*]const u8, last_bytes: ?usize) simd.Bytes {
            return if (last_bytes) |count| simd.loadPartial(src, count) else lane.load(simd.Bytes, src);
        }

        ///   0001F98A 0000006B   →   D83E DD8A 006B 0000, less the last word
        inline fn split(cursor: *Cursor, last_bytes: ?usize) bool {
            const input = load(cursor.src, last_bytes);
            const scalars = from.ordered(@as(Dwords, @bitCast(input)));
            const supplementary = mask(scalars > dwords(0xFFFF));
            const first_words = 0x3333_3333_3333_3333 & simd.lowBits(last_bytes orelse 64);
            const keep = simd.deposit(supplementary, 0x4444_4444_4444_4444) * 3 | first_words;
            if (!Lanewise(simd, from, from).allScalars([1]simd.Bytes{input}) or cursor.room() < @popCount(keep)) {
                return false;
            }
            const units: simd.Words = @bitCast(simd.blend(supplementary, pairs.splitPairs(scalars), scalars));
            simd.storePartial(cursor.dst, simd.compress(@bitCast(to.ordered(units)), keep), @popCount(keep));
            cursor.advance(last_bytes orelse 64, @popCount(keep));
            return true;
        }
    };
}
