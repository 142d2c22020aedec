//! A step from valid UTF-8 to UTF-16, for `ahead.zig`. It has the shape of the AVX-512 kernel:
//! a fixed stride, and every lane decodes the character that would start there into byte planes.

const std = @import("std");
const Encoding = @import("../../core/encoding.zig").Encoding;
const character = @import("../scalar/character.zig");
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const packing = @import("packing.zig");

pub fn FromUtf8(comptime simd: type, comptime to: Encoding) type {
    return struct {
        const Bytes = simd.Bytes;
        const Flags = @Vector(simd.width, bool);
        const Mask = lane.Mask(Flags);
        const Ascii = Lanewise(simd, .utf8, to);
        const Planes = struct { low: Bytes, high: Bytes };

        pub const in_bytes = simd.width;
        pub const out_bytes = 2 * simd.width;

        pub inline fn run(cursor: *Cursor) void {
            const first = lane.load(Bytes, cursor.src);
            if (Ascii.qualifies(.{first})) {
                Ascii.store(cursor.dst, .{first});
                return cursor.advance(in_bytes, out_bytes);
            }
            const window = [3]Bytes{ first, lane.load(Bytes, cursor.src + 1), lane.load(Bytes, cursor.src + 2) };
            const starts = lane.mask(signed(first) >= signed(bytes(0xC0)));
            const quad_leads = reaches(first, 0xF0);
            if (!lane.any(quad_leads)) {
                write(cursor, decodeBasic(window, reaches(first, 0xE0)), starts);
                cursor.src += in_bytes;
                return;
            }
            // A four-byte lead in the last lane waits for the next step, with its low surrogate.
            const waiting: u1 = @intFromBool(cursor.src[in_bytes - 1] >= 0xF0);
            const units = (starts | lane.mask(quad_leads) << 1) & ~@as(Mask, 0) >> waiting;
            write(cursor, decodeToSurrogates(window, quad_leads), units);
            cursor.src += @as(usize, in_bytes) - waiting;
        }

        /// Skips the rest of a character that has been written.
        pub inline fn settle(cursor: *Cursor) void {
            while (cursor.left() > 0 and character.isContinuation(cursor.src[0])) cursor.src += 1;
        }

        ///   third last   second last   last           high       low
        ///                110lkjhg      10fedcba   →   00000lkj   hgfedcba
        ///   1110rqpn     10mlkjhg      10fedcba   →   rqpnmlkj   hgfedcba
        inline fn decodeBasic(window: [3]Bytes, long_leads: Flags) Planes {
            const non_ascii = window[0] >= bytes(0x80);
            const second_last = @select(u8, long_leads, window[1], @select(u8, non_ascii, window[0], bytes(0)));
            const last = @select(u8, long_leads, window[2], @select(u8, non_ascii, window[1], window[0]));
            return .{
                .low = second_last << @splat(6) | (last & bytes(0x7F)),
                .high = second_last >> @splat(2) & bytes(0x0F) | (window[0] -| bytes(0xE0)) << @splat(4),
            };
        }

        ///   11110wvu 10tsrqpn 10mlkjhg 10fedcba   →   D7C0 + wvu tsrqpnml,   110111kj hgfedcba
        inline fn decodeToSurrogates(window: [3]Bytes, quad_leads: Flags) Planes {
            // The only continuation bytes that stay are those that stand for low surrogates.
            const trailing = signed(window[0]) < signed(bytes(0xC0));
            const basic = decodeBasic(window, reaches(window[0], 0xE0) | trailing);
            const unshifted = window[1] << @splat(2) | (window[2] >> @splat(4) & bytes(0x03));
            const borrows: Bytes = @intFromBool(unshifted < bytes(0x40));
            return .{
                .low = @select(u8, quad_leads, unshifted -% bytes(0x40), basic.low),
                .high = @select(
                    u8,
                    quad_leads,
                    window[0] -% bytes(0xF0 - 0xD8) -% borrows,
                    basic.high | @select(u8, trailing, bytes(0xDC), bytes(0)),
                ),
            };
        }

        inline fn write(cursor: *Cursor, planes: Planes, units: Mask) void {
            const order = if (to == .utf16be)
                [2]Bytes{ planes.high, planes.low }
            else
                [2]Bytes{ planes.low, planes.high };
            cursor.dst = packing.store(simd, .words, cursor.dst, std.simd.interlace(order), units);
        }

        /// `vector >= least`, in a form that leaves the answer in the top bit, where x86 wants it.
        inline fn reaches(vector: Bytes, comptime least: u8) Flags {
            return vector -| bytes(least - 0x80) >= bytes(0x80);
        }

        inline fn signed(vector: Bytes) @Vector(simd.width, i8) {
            return @bitCast(vector);
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
