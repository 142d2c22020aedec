//! A step from valid UTF-16 to UTF-8, for `ahead.zig`. Each unit is encoded into a slot of two or
//! four bytes, and table shuffles close the gaps.

const std = @import("std");
const Encoding = @import("../encoding.zig").Encoding;
const character = @import("../scalar/character.zig");
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const packing = @import("packing.zig");

pub fn ToUtf8(comptime simd: type, comptime from: Encoding) type {
    return struct {
        const Words = @Vector(simd.width / 2, u16);
        const Ascii = Lanewise(simd, from, .utf8);

        pub const in_bytes = 2 * simd.width;
        pub const out_bytes = 3 * simd.width;

        pub inline fn run(cursor: *Cursor) void {
            const input = Ascii.load(cursor.src);
            if (Ascii.qualifies(input)) {
                Ascii.store(cursor.dst, input);
                return cursor.advance(in_bytes, simd.width);
            }
            if (Ascii.allBelow(0x800, input)) {
                inline for (input) |vector| cursor.dst = writeTwoByte(cursor.dst, units(vector));
            } else if (!Ascii.anyInBlock(0xD800, 0x800, input)) {
                inline for (input) |vector| cursor.dst = writeSequences(cursor.dst, units(vector), null);
            } else {
                cursor.dst = writeSequences(cursor.dst, units(input[0]), units(simd.lookBack(input[0], input[0], 2)));
                cursor.dst = writeSequences(cursor.dst, units(input[1]), units(simd.lookBack(input[0], input[1], 2)));
                // A final high surrogate is done again in the next step, beside its partner.
                const waiting: usize = @intFromBool(character.isHighSurrogate(character.readUnit(from, cursor.src + in_bytes - 2)));
                cursor.src -= 2 * waiting;
                cursor.dst -= 2 * waiting;
            }
            cursor.src += in_bytes;
        }

        pub inline fn settle(_: *Cursor) void {}

        ///   00000lkj hgfedcba   →   110lkjhg, 10fedcba
        inline fn writeTwoByte(dst: [*]u8, input: Words) [*]u8 {
            const Signed = @Vector(simd.width / 2, i16);
            const non_ascii = @as(Signed, @bitCast(input)) > @as(Signed, @splat(0x7F));
            const pairs = input >> @splat(6) | (input << @splat(8) & words(0x3F00)) | words(0x80C0);
            return packing.store(simd, .second_bytes, dst, @select(u16, non_ascii, pairs, input), lane.mask(non_ascii));
        }

        ///   rqpnmlkj hgfedcba     →   1110rqpn, 10mlkjhg, 10fedcba
        ///   D7C0 + wvu tsrqpnml   →             11110wvu, 10tsrqpn
        ///   110111kj hgfedcba     →             10mlkjhg, 10fedcba    (ml from `before`)
        inline fn writeSequences(dst: [*]u8, input: Words, before: ?Words) [*]u8 {
            const ascii = input & words(0xFF80) == words(0);
            var short = input & words(0xF800) == words(0);
            var leading = input >> @splat(12) | (input << @splat(2) & words(0x3F00)) | words(0x80E0) | when(short, 0x4000);
            var last = @select(u16, ascii, input, input & words(0x3F) | words(0x80));
            if (before) |previous| {
                const highs = input & words(0xFC00) == words(0xD800);
                const lows = input & words(0xFC00) == words(0xDC00);
                const plane_shifted = input -% words(0xD800 - 0x40);
                const third_byte = (leading & words(0x8F00)) | (previous << @splat(12) & words(0x3000));
                leading = @select(u16, highs, plane_shifted | words(0xF000), @select(u16, lows, third_byte, leading));
                last = @select(u16, highs, plane_shifted >> @splat(2) & words(0x3F) | words(0x80), last);
                short |= highs | lows;
            }
            const absent: simd.Bytes = @bitCast(when(ascii, 0x00FF) | when(short, 0xFF00));
            const selectors = ~lane.mask(absent >= @as(simd.Bytes, @splat(0x80)));
            return packing.store(simd, .sequences, dst, std.simd.interlace([2]Words{ leading, last }), selectors);
        }

        inline fn when(flags: @Vector(simd.width / 2, bool), value: u16) Words {
            return @select(u16, flags, words(value), words(0));
        }

        inline fn units(vector: simd.Bytes) Words {
            return from.ordered(@as(Words, @bitCast(vector)));
        }

        inline fn words(value: u16) Words {
            return @splat(value);
        }
    };
}
