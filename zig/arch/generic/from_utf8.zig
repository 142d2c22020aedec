//! A step from valid UTF-8 to UTF-16, for `ahead.zig`. The stride is fixed, and every lane decodes
//! the unit that would end there into byte planes. Looking back from the last byte needs no blend.

const std = @import("std");
const Layout = @import("../../core/layout.zig").Layout;
const character = @import("../scalar/character.zig");
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const packing = @import("packing.zig");

pub fn FromUtf8(comptime simd: type, comptime to: Layout) type {
    return struct {
        const Bytes = simd.Bytes;
        const Flags = @Vector(simd.width, bool);
        const Signed = @Vector(simd.width, i8);
        const Ascii = Lanewise(simd, .utf8, to);
        const Planes = struct { low: Bytes, high: Bytes };
        /// A block seen from each of its lanes: the byte there, and the three before it.
        const Window = [4]Bytes;

        pub const back_bytes = 3;
        pub const in_bytes = simd.width;
        pub const out_bytes = 2 * simd.width;

        pub inline fn run(cursor: *Cursor) void {
            defer cursor.src += in_bytes;
            var window: Window = undefined;
            inline for (&window, 0..) |*vector, back| vector.* = lane.load(Bytes, cursor.src - back);
            const highest = @max(window[0], window[3]);
            if (!lane.reaches(highest, 0x80)) {
                Ascii.store(cursor.dst, .{window[0]});
                cursor.dst += out_bytes;
                return;
            }
            const ends = signed(lane.load(Bytes, cursor.src + 1)) >= signed(bytes(0xC0));
            if (!lane.reaches(highest, 0xF0)) {
                @branchHint(.likely);
                return write(cursor, decodeBasic(window), ends);
            }
            const third_bytes = window[2] >= bytes(0xF0);
            write(cursor, decodeToSurrogates(window, third_bytes), ends | third_bytes);
        }

        /// Goes back to the start of a character that has not been written, or finishes a pair.
        pub inline fn settle(cursor: *Cursor) void {
            if ((cursor.src - 3)[0] >= 0xF0) {
                const low_bits = @as(u32, (cursor.src - 1)[0] & 0x0F) << 6 | (cursor.src[0] & 0x3F);
                character.writeUnit(to, cursor.dst, 0xDC00 | low_bits);
                return cursor.advance(1, 2);
            }
            inline for (0..2) |_| cursor.src -= @intFromBool(character.isContinuation(cursor.src[0]));
        }

        ///   third last   second last   last           high       low
        ///                              0gfedcba   →   00000000   0gfedcba
        ///                110lkjhg      10fedcba   →   00000lkj   hgfedcba
        ///   1110rqpn     10mlkjhg      10fedcba   →   rqpnmlkj   hgfedcba
        inline fn decodeBasic(window: Window) Planes {
            // NEON blends and inserts in one instruction each, so there ASCII passes through its own top bits.
            const inserts = @import("builtin").cpu.arch == .aarch64;
            const second_last = @select(u8, signed(window[0]) < signed(bytes(0)), window[1], if (inserts) window[0] >> @splat(6) else bytes(0));
            return .{
                .low = if (inserts) lane.insertAbove(window[0], second_last, 6) else (lane.shiftWords(second_last, 6) & bytes(0xC0)) | (window[0] & bytes(0x7F)),
                .high = lane.insertAbove(lane.shiftWords(second_last, -2), window[2] -| bytes(0xE0), 4),
            };
        }

        /// A pair's high surrogate ends at its third byte, and its low one at its fourth.
        ///
        ///   11110wvu 10tsrqpn 10mlkjhg 10fedcba   →   D7C0 + wvu tsrqpnml,   110111kj hgfedcba
        inline fn decodeToSurrogates(window: Window, third_bytes: Flags) Planes {
            const basic = decodeBasic(window);
            const unshifted = lane.insertAbove(lane.shiftWords(window[0], -4), window[1], 2);
            const borrows: Bytes = @intFromBool(unshifted < bytes(0x40));
            const low_tags = @select(u8, window[3] >= bytes(0xF0), bytes(0xDC), bytes(0));
            return .{
                .low = @select(u8, third_bytes, unshifted -% bytes(0x40), basic.low),
                .high = @select(u8, third_bytes, window[2] -% bytes(0xF0 - 0xD8) -% borrows, basic.high | low_tags),
            };
        }

        inline fn write(cursor: *Cursor, planes: Planes, units: Flags) void {
            const order = if (to == .utf16be) [2]Bytes{ planes.high, planes.low } else [2]Bytes{ planes.low, planes.high };
            cursor.dst = packing.store(simd, .words, cursor.dst, std.simd.interlace(order), lane.mask(units));
        }

        inline fn signed(vector: Bytes) Signed {
            return @bitCast(vector);
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
