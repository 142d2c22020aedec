//! Blocks of nothing but characters beyond U+FFFF, between UTF-8 and UTF-16. Each takes four bytes on both sides, so it
//! stays in its 32-bit lane, and nothing is compressed or spills. The idea is from vtlmks/ffutf.

const Layout = @import("../../base/layout.zig").Layout;
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");

pub fn FourByte(comptime simd: type, comptime from: Layout, comptime to: Layout) type {
    return struct {
        const Words = @Vector(simd.width / 2, u16);
        const Dwords = @Vector(simd.width / 4, u32);
        const sequence_tags = 0x8080_80F0;
        const pair_tags = 0xDC00_D800;
        const pair_tag_bits = 0xFC00_FC00;
        /// UTF-16 counts planes from the second. This is one plane in a high surrogate.
        const plane = 0x40;

        /// Converts blocks for as long as they qualify and fit, and returns whether any did.
        pub inline fn blocks(cursor: *Cursor) bool {
            const start = cursor.src;
            for (0..@min(cursor.left(), cursor.room()) / simd.width) |_| {
                const input = from.ordered(lane.load(Words, cursor.src));
                const output, const faults = if (from == .utf8) decode(@bitCast(input)) else encode(@bitCast(input));
                if (!lane.isZero(faults)) break;
                lane.store(cursor.dst, to.ordered(@as(Words, @bitCast(output))));
                cursor.advance(simd.width, simd.width);
            }
            return cursor.src != start;
        }

        ///   sequence   11110wvu 10tsrqpn      10mlkjhg 10fedcba
        ///   halves     wvutsrqpn              mlkjhgfedcba
        ///   pair       D7C0 + wvutsrqpnml     DC00 + kjhgfedcba
        inline fn decode(sequences: Dwords) [2]Dwords {
            const payloads = sequences ^ all(sequence_tags);
            const halves = lane.joinSixes(@as(Words, @bitCast(payloads)));
            const carried: Words = @bitCast(@as(Dwords, @bitCast(halves)) >> @splat(26));
            const bits: Dwords = @bitCast((halves *% each(1 << 2, 1) | carried) -% each(plane, 0));
            // An overlong form, or a value past U+10FFFF, overflows the high surrogate. The low one's tag hides `ml`.
            return .{ bits | all(pair_tags), (payloads & all(0xC0C0_C0F8)) | (bits & all(0xFC00)) };
        }

        /// The reverse. Each word yields two bytes, and only `ml` moves from one word to the other.
        inline fn encode(pairs: Dwords) [2]Dwords {
            const carried = (pairs << @splat(20) & all(0x30_0000)) | all(sequence_tags);
            return .{ carried | spread(pairs +% all(plane)), (pairs ^ all(pair_tags)) & all(pair_tag_bits) };
        }

        inline fn spread(bits: Dwords) Dwords {
            const words: Words = @bitCast(bits);
            if (simd.has_masks) {
                const firsts: Dwords = @bitCast(words >> @intCast(each(8, 6)));
                const seconds: Dwords = @bitCast(words << @intCast(each(6, 8)));
                return (firsts & all(0x000F_0007)) | (seconds & all(0x3F00_3F00));
            }
            // AVX2 cannot shift words by different counts.
            const outer = @as(Dwords, @bitCast(@byteSwap(words))) & all(0x3F00_0007);
            return outer | (bits << @splat(6) & all(0x3F00)) | (bits >> @splat(6) & all(0x0F_0000));
        }

        /// A value for the place of each surrogate.
        inline fn each(comptime high: u16, comptime low: u16) Words {
            return [2]u16{ high, low } ** (simd.width / 4);
        }

        inline fn all(value: u32) Dwords {
            return @splat(value);
        }
    };
}
