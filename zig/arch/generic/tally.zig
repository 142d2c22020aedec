//! Counts output in byte counters, which `measure.zig` sums only now and then. No comparison leaves the vector
//! registers, and wide units are first squeezed into bytes, so that one instruction serves several vectors.

const Layout = @import("../../base/layout.zig").Layout;

pub fn Tally(comptime simd: type, comptime from: Layout, comptime to: Layout.Form) type {
    return struct {
        const Bytes = simd.Bytes;
        const Signed = @Vector(simd.width, i8);
        const Units = @Vector(simd.width / from.unitBytes(), from.Unit());

        /// Bytes are so quick to count that each vector needs its own, or else waits for the addition before.
        pub const Counters = [if (from.unitBytes() == 1) 4 else 1]Bytes;
        /// The most that a lane of them gains, in all, from four vectors.
        pub const most_gain = 8;

        /// The output of `units` units, whose counters sum to `sum`. A unit that is zero yields one.
        pub inline fn outputUnits(units: usize, sum: usize) usize {
            return switch (comptime from.form()) {
                .utf8 => sum,
                .utf16 => if (to == .utf8) 3 * units - sum else units - sum,
                .utf32, .single_byte => units + sum,
            };
        }

        /// `group` has two vectors or four.
        pub inline fn add(counters: Counters, group: anytype) Counters {
            var sums = counters;
            switch (comptime from.unitBytes()) {
                1 => inline for (sums[0..group.len], group) |*sum, vector| {
                    sum.* +%= ofBytes(vector);
                },
                2 => inline for (0..group.len / 2) |index| {
                    sums[0] +%= ofWords(group[2 * index ..][0..2].*);
                },
                else => sums[0] +%= ofScalars(group ++ [_]Bytes{bytes(0)} ** (4 - group.len)),
            }
            return sums;
        }

        pub inline fn total(counters: Counters) usize {
            var sums = counters[0];
            inline for (counters[1..]) |more| sums +%= more;
            return simd.sum(sums);
        }

        /// From UTF-8, the units that start at each byte; from Latin-1, the second bytes.
        inline fn ofBytes(vector: Bytes) Bytes {
            if (from != .utf8) return @intFromBool(vector >= bytes(0x80));
            if (to != .utf16) return @intFromBool(@as(Signed, @bitCast(vector)) >= @as(Signed, @splat(-0x40)));
            return simd.lookUpHigh(.{ 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 2 }, vector);
        }

        /// To UTF-8, how far each unit falls short of three bytes; otherwise the low surrogates.
        ///
        ///   unit                     0000-007F   0080-07FF   D800-DFFF
        ///   plus 2800, shifted by 7  50          51-5F       00-0F
        inline fn ofWords(pair: [2]Bytes) Bytes {
            if (to != .utf8) return @intFromBool(squeezed(0, 10, pair) == bytes(0xDC00 >> 10));
            const blocks = squeezed(0x2800, 7, pair);
            const short = simd.lookUpHigh([_]u8{ 1, 0, 0, 0, 0, 1 } ++ [_]u8{0} ** 10, blocks);
            return short +% @as(Bytes, @intFromBool(blocks == bytes(0x50)));
        }

        /// The units after each character's first.
        inline fn ofScalars(group: [4]Bytes) Bytes {
            const Words = @Vector(simd.width / 2, u16);
            const shift = if (to == .utf8) 7 else 16;
            const halves = [2]Bytes{ squeezed(0, shift, group[0..2].*), squeezed(0, shift, group[2..4].*) };
            const blocks = simd.squeeze(u16, halves[0], halves[1]);
            if (to != .utf8) return @min(blocks, bytes(1));
            var planes: [2]Bytes = undefined;
            inline for (&planes, halves) |*plane, half| plane.* = @bitCast(@as(Words, @bitCast(half)) >> @splat(9));
            const fourth = @min(simd.squeeze(u16, planes[0], planes[1]), bytes(1));
            return @min(blocks, bytes(1)) +% @as(Bytes, @intFromBool(blocks >= bytes(0x800 >> 7))) +% fourth;
        }

        inline fn squeezed(comptime bias: from.Unit(), comptime shift: comptime_int, pair: [2]Bytes) Bytes {
            var moved: [2]Bytes = undefined;
            inline for (&moved, pair) |*result, vector| {
                const units = from.ordered(@as(Units, @bitCast(vector)));
                result.* = @bitCast((units +% @as(Units, @splat(bias))) >> @splat(shift));
            }
            return simd.squeeze(from.Unit(), moved[0], moved[1]);
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
