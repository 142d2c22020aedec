//! Any code page to and from UTF-16LE and UTF-8, on the backends without a compress instruction.

const std = @import("std");
const Counts = @import("../../base/contract.zig").Counts;
const Shape = @import("../../base/kernels.zig").Shape;
const Cursor = @import("cursor.zig").Cursor;
const FromUtf8 = @import("from_utf8.zig").FromUtf8;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const packing = @import("packing.zig");
const PageLanes = @import("page_lanes.zig").PageLanes;
const Staged = @import("staged.zig").Staged;
const ToUtf8 = @import("to_utf8.zig").ToUtf8;

pub fn CodePage(comptime simd: type, comptime from: Shape, comptime to: Shape) type {
    const shape = if (from == .utf8 or from == .utf16le) to else from;
    const Ops = PageOps(simd, shape);
    if (from == .utf8 or to == .utf8) {
        return Staged(simd, from, to, Ops.Data, if (to == .utf8) Ops.toUtf8 else Ops.fromUtf8);
    }
    return struct {
        pub const Data = Ops.Data;
        const Ascii = Lanewise(simd, if (from == shape) .ascii else .utf16le, if (to == shape) .ascii else .utf16le);
        const in_bytes = if (from == shape) 1 else 2;
        const out_bytes = 3 - in_bytes;

        pub inline fn run(src: []const u8, dst: []u8, replace: bool, page: *const Data) Counts {
            var cursor: Cursor = .init(src, dst);
            const fitting: usize = @min(src.len / in_bytes, dst.len / out_bytes);
            var left = fitting;
            while (left > 0) {
                // The last block overlaps the one before, unless it is the only one.
                const count = @min(fitting, simd.width);
                const overlap = count -| left;
                const input = if (count == simd.width)
                    Ascii.load(cursor.src - overlap * in_bytes)
                else
                    Ascii.loadPartial(cursor.src, count);
                const output = if (shape == .code_page and Ascii.qualifies(input))
                    Ascii.resize(input)
                else if (from == shape)
                    Ops.decode(page, input[0], replace) orelse break
                else
                    Ops.encode(page, input, replace) orelse break;
                if (count == simd.width) {
                    inline for (output, 0..) |vector, index| {
                        lane.store(cursor.dst - overlap * out_bytes + index * simd.width, vector);
                    }
                } else simd.storeFirst(cursor.dst, output, count * out_bytes);
                cursor.advance((count - overlap) * in_bytes, (count - overlap) * out_bytes);
                left -= count - overlap;
            }
            return cursor.counts(src, dst);
        }
    };
}

fn PageOps(comptime simd: type, comptime shape: Shape) type {
    return struct {
        const Bytes = simd.Bytes;
        const Words = @Vector(simd.width / 2, u16);
        const Lanes = PageLanes(simd, shape);
        const Data = Lanes.Data;

        /// To UTF-16LE.
        inline fn decode(page: *const Data, input: Bytes, replace: bool) ?[2]Bytes {
            const planes = Lanes.decode(page, input);
            if (lane.any(Lanes.areUndefined(planes)) and !replace) return null;
            return @bitCast(std.simd.interlace([2]Bytes{ planes.low, planes.high }));
        }

        inline fn encode(page: *const Data, input: [2]Bytes, replace: bool) ?[1]Bytes {
            var output: Bytes = @splat(0);
            const units: Lanes.Planes = .{ .low = plane(input, 0), .high = plane(input, 8) };
            return if (Lanes.encode(page, units, std.math.maxInt(u32), replace, &output) == simd.width)
                .{output}
            else
                null;
        }

        inline fn plane(input: [2]Bytes, comptime shift: u4) Bytes {
            var halves: [2]Bytes = undefined;
            inline for (&halves, input) |*half, vector| {
                half.* = @bitCast(@as(Words, @bitCast(vector)) >> @splat(shift) & @as(Words, @splat(0xFF)));
            }
            return simd.halve(.utf16le, .latin1, halves[0], halves[1]);
        }

        /// This and `fromUtf8` are steps of `staged.zig`.
        inline fn toUtf8(page: *const Data, src: [*]const u8, dst: [*]u8, count: usize, replace: bool) ?[*]u8 {
            const input = lane.load(Bytes, src);
            if (shape != .irregular_page and !lane.reaches(input, 0x80)) {
                lane.store(dst, input);
                return dst + count;
            }
            var units = decode(page, input, replace) orelse return null;
            // Each zero of the padding must yield one byte.
            if (shape == .irregular_page and count < simd.width) {
                const all: [2 * simd.width]u8 = @bitCast(units);
                units = simd.loadFirst(2, &all, 2 * count);
            }
            return ToUtf8(simd, .utf16le).writeBasic(dst, units) - (simd.width - count);
        }

        inline fn fromUtf8(page: *const Data, src: [*]const u8, dst: [*]u8, count: usize, replace: bool) ?[*]u8 {
            const input = lane.load(Bytes, src);
            if (shape != .irregular_page and !lane.reaches(input | lane.load(Bytes, src - 2), 0x80)) {
                lane.store(dst, input);
                return dst + count;
            }
            const Decoder = FromUtf8(simd, .utf16le);
            const block = Decoder.check(if (shape == .latin1) 2 else 3, src) orelse return null;
            const wanted = block.units & @as(u32, @truncate((@as(u64, 1) << @intCast(count)) - 1));
            var output: Bytes = @splat(0);
            const low, const high = .{ block.planes.low, block.planes.high };
            if (Lanes.encode(page, .{ .low = low, .high = high }, wanted, replace, &output) < simd.width) {
                return null;
            }
            return packing.store(simd, .first_bytes, dst, std.simd.interlace([2]Bytes{ output, output }), wanted);
        }
    };
}
