//! Any code page to UTF-16LE and back, by look-ups in its tables. Other pairs pivot through these.

const std = @import("std");
const Layout = @import("../../core/layout.zig").Layout;
const Counts = @import("../../core/contract.zig").Counts;
const code_page = @import("../../tables/page.zig");
const Page = code_page.Page;
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;

pub fn CodePage(comptime simd: type, comptime from: Layout, comptime to: Layout) type {
    return struct {
        const Bytes = simd.Bytes;
        const Words = @Vector(simd.width / 2, u16);
        const Ascii = Lanewise(simd, if (from == .code_page) .ascii else from, if (to == .code_page) .ascii else to);
        const in_bytes = from.unitBytes();
        const out_bytes = to.unitBytes();
        const step = if (from == .code_page) decode else encode;

        pub fn run(src: [*]const u8, src_bytes: usize, dst: [*]u8, dst_bytes: usize, _: bool, data: *const anyopaque) callconv(.c) Counts {
            const page: *const Page = @ptrCast(@alignCast(data));
            var cursor: Cursor = .init(src[0..src_bytes], dst[0..dst_bytes]);
            const fitting = @min(src_bytes / in_bytes, dst_bytes / out_bytes);
            for (0..fitting / simd.width) |_| {
                const input = Ascii.load(cursor.src);
                // With short vectors a look-up takes many shuffles, and is worth a test to avoid.
                const output = if (!simd.has_masks and Ascii.qualifies(input)) Ascii.resize(input) else step(page, input) orelse break;
                inline for (output, 0..) |vector, index| lane.store(cursor.dst + index * simd.width, vector);
                cursor.advance(simd.width * in_bytes, simd.width * out_bytes);
            } else if (simd.has_masks) {
                const rest = fitting % simd.width;
                if (step(page, Ascii.loadPartial(cursor.src, rest))) |output| {
                    simd.storeFirst(cursor.dst, output, rest * out_bytes);
                    cursor.advance(rest * in_bytes, rest * out_bytes);
                }
            }
            return cursor.counts(src[0..src_bytes], dst[0..dst_bytes]);
        }

        ///   byte   6B  80  E9
        ///   low    6B  AC  E9
        ///   high   00  20  00   →   006B 20AC 00E9
        inline fn decode(page: *const Page, input: [1]Bytes) ?[2]Bytes {
            const upper = input[0] >= bytes(0x80);
            const low = @select(u8, upper, simd.lookUp(128, page.low[0x80..], input[0]), input[0]);
            const high = @select(u8, upper, simd.lookUp(128, page.high[0x80..], input[0]), bytes(0));
            // No page has another character with this high byte.
            if (lane.any(high == bytes(code_page.undefined_unit >> 8))) return null;
            const units = std.simd.interlace([2]Bytes{ low, high });
            return .{ std.simd.extract(units, 0, simd.width), std.simd.extract(units, simd.width, simd.width) };
        }

        /// The hash names one byte for each unit, and decoding that byte tells whether it is right.
        inline fn encode(page: *const Page, input: [2]Bytes) ?[1]Bytes {
            const low = plane(input, 0);
            const high = plane(input, 8);
            const upper = high | (low & bytes(0x80)) != bytes(0);
            const rows = (high +% (high >> @splat(2))) << @splat(3) | low >> @splat(5);
            const guess = simd.lookUp(256, &page.slots, low +% simd.lookUp(128, &page.shifts, rows));
            const mismatch = (simd.lookUp(128, page.low[0x80..], guess) ^ low) | (simd.lookUp(128, page.high[0x80..], guess) ^ high);
            if (!lane.isZero(@select(u8, upper, mismatch, bytes(0)))) return null;
            return .{@select(u8, upper, guess, low)};
        }

        inline fn plane(input: [2]Bytes, comptime shift: u4) Bytes {
            var halves: [2]Bytes = undefined;
            inline for (&halves, input) |*half, vector| half.* = @bitCast(@as(Words, @bitCast(vector)) >> @splat(shift) & @as(Words, @splat(0xFF)));
            return simd.halve(.utf16le, .latin1, halves[0], halves[1]);
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
