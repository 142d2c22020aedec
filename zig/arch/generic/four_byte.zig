//! Blocks of nothing but characters beyond U+FFFF, between UTF-8 and UTF-16. Each takes four bytes on both sides, so it
//! stays in its 32-bit lane, and nothing is compressed or spills. The idea is from vtlmks/ffutf.

const std = @import("std");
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
            const halves: Dwords = @bitCast(lane.joinSixes(@as(Words, @bitCast(payloads))));
            const highs = (halves << @splat(2) & all(0x7FC)) | halves >> @splat(26);
            const pairs = (highs | (halves & all(0x03FF_0000))) +% all(pair_tags - plane);
            // An overlong form, or a value past U+10FFFF, yields no high surrogate.
            return .{ pairs, (payloads & all(0xC0C0_C0F8)) | pairFaults(pairs) };
        }

        /// The reverse. Each word yields two bytes, and only `ml` moves from one word to the other.
        inline fn encode(pairs: Dwords) [2]Dwords {
            const bits = pairs +% all(plane);
            const words: Words = @bitCast(bits);
            const firsts: Dwords = @bitCast(words >> std.simd.repeat(simd.width / 2, [2]u4{ 8, 6 }));
            const seconds: Dwords = @bitCast(words << std.simd.repeat(simd.width / 2, [2]u4{ 6, 8 }));
            const carried = (pairs << @splat(20) & all(0x30_0000)) | all(sequence_tags);
            return .{ carried | (firsts & all(0x000F_0007)) | (seconds & all(0x3F00_3F00)), pairFaults(pairs) };
        }

        inline fn pairFaults(pairs: Dwords) Dwords {
            return (pairs ^ all(pair_tags)) & all(pair_tag_bits);
        }

        inline fn all(value: u32) Dwords {
            return @splat(value);
        }
    };
}
