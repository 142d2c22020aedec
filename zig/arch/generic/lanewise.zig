//! Conversions in which a character is one unit of the same value on both sides, so that only the
//! width and order of bytes change: ASCII for any pair, Latin-1 against the wide encodings, and
//! UTF-16 and UTF-32 among themselves. A block has as many units as a vector has bytes.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");

pub fn Lanewise(comptime simd: type, comptime from: Layout, comptime to: Layout) type {
    return struct {
        const Bytes = simd.Bytes;
        const Units = @Vector(simd.width / in_bytes, from.Unit());
        const in_bytes = from.unitBytes();
        const out_bytes = to.unitBytes();

        /// Units in a block.
        pub const count = simd.width;
        pub const Input = [in_bytes]Bytes;
        pub const Output = [out_bytes]Bytes;

        /// Converts whole blocks for as long as they qualify, and then the tail if it can.
        pub inline fn run(src: []const u8, dst: []u8, _: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            const units = fitting(cursor);
            if (!simd.has_masks or units >= 2 * count) {
                return @call(.never_inline, runLong, .{ src.ptr, dst.ptr, units });
            }
            if (units < count or block(&cursor)) tail(&cursor, units % count);
            return cursor.counts(src, dst);
        }

        fn runLong(src_start: [*]const u8, dst_start: [*]u8, units: usize) callconv(.c) Counts {
            const src, const dst = .{ src_start[0 .. units * in_bytes], dst_start[0 .. units * out_bytes] };
            var cursor: Cursor = .init(src, dst);
            blocks(&cursor);
            const rest = fitting(cursor);
            if (rest > 0 and rest < count) {
                if (units < count) {
                    tail(&cursor, rest);
                } else {
                    // The last block overlaps the one before.
                    var last: Cursor = .init(src[src.len - count * in_bytes ..], dst[dst.len - count * out_bytes ..]);
                    if (block(&last)) cursor = last;
                }
            }
            return cursor.counts(src, dst);
        }

        /// Converts all of a text of a block or more, or else some whole blocks, and returns whether it was all.
        /// The last block overlaps the one before, and so needs no masks.
        pub inline fn overlapping(cursor: *Cursor) bool {
            const units = cursor.left() / in_bytes;
            if (units * out_bytes > cursor.room()) return false;
            var last = cursor.*;
            last.advance((units - count) * in_bytes, (units - count) * out_bytes);
            while (true) {
                if (!block(cursor)) return false;
                if (@intFromPtr(cursor.src) >= @intFromPtr(last.src)) break;
            }
            if (!block(&last)) return false;
            cursor.* = last;
            return true;
        }

        inline fn tail(cursor: *Cursor, units: usize) void {
            if (!simd.has_masks and units >= count / 2) return halves(cursor, units);
            const input = loadPartial(cursor.src, units);
            if (!qualifies(input)) return;
            storePartial(cursor.dst, input, units);
            cursor.advance(units * in_bytes, units * out_bytes);
        }

        /// The first and the last half of a block, which overlap, spare a copy by way of the stack.
        pub inline fn halves(cursor: *Cursor, units: usize) void {
            const half = count / 2;
            const In = @Vector(half * in_bytes, u8);
            const last = units - half;
            const input: Input = @bitCast(std.simd.join(
                lane.load(In, cursor.src),
                lane.load(In, cursor.src + last * in_bytes),
            ));
            if (!qualifies(input)) return;
            const output: [2]@Vector(half * out_bytes, u8) = @bitCast(resize(input));
            lane.store(cursor.dst, output[0]);
            lane.store(cursor.dst + last * out_bytes, output[1]);
            cursor.advance(units * in_bytes, units * out_bytes);
        }

        pub inline fn blocks(cursor: *Cursor) void {
            if (fitting(cursor.*) < count or !block(cursor)) return;
            // Going over a few units again aligns every later store.
            const overlap = @intFromPtr(cursor.dst) % simd.width / out_bytes;
            if (fitting(cursor.*) < count) return;
            const unaligned = cursor.*;
            cursor.src -= overlap * in_bytes;
            cursor.dst -= overlap * out_bytes;
            // Two small blocks share a test.
            if (in_bytes + out_bytes <= if (simd.has_masks) 2 else 3) for (0..fitting(cursor.*) / (2 * count)) |_| {
                const pair = [2]Input{ load(cursor.src), load(cursor.src + count * in_bytes) };
                if (!qualifies(pair[0] ++ pair[1])) break;
                inline for (pair, 0..) |input, index| store(cursor.dst + index * count * out_bytes, input);
                cursor.advance(2 * count * in_bytes, 2 * count * out_bytes);
            };
            for (0..fitting(cursor.*) / count) |_| if (!block(cursor)) break;
            if (@intFromPtr(cursor.src) < @intFromPtr(unaligned.src)) cursor.* = unaligned;
        }

        inline fn block(cursor: *Cursor) bool {
            const input = load(cursor.src);
            if (!qualifies(input)) return false;
            store(cursor.dst, input);
            cursor.advance(count * in_bytes, count * out_bytes);
            return true;
        }

        inline fn fitting(cursor: Cursor) usize {
            return @min(cursor.left() / in_bytes, cursor.room() / out_bytes);
        }

        /// Whether every unit is a character that both encodings store as its code point.
        pub inline fn qualifies(input: anytype) bool {
            if (from == .utf8 or to == .utf8 or from == .ascii or to == .ascii) return allBelow(0x80, input);
            if (from == to and in_bytes == 1) return true;
            if (in_bytes == 1 or out_bytes == 1) return allBelow(0x100, input);
            if (in_bytes == 4 and out_bytes == 4) return allScalars(input);
            return allBelow(0x10000, input) and !hasSurrogate(input);
        }

        /// `limit` is a power of two. Constants take the source's byte order, not the reverse.
        pub inline fn allBelow(comptime limit: comptime_int, input: anytype) bool {
            if (limit > std.math.maxInt(from.Unit())) return true;
            var merged = input[0];
            inline for (input[1..]) |vector| merged |= vector;
            if (in_bytes == 1) return !lane.reaches(merged, limit);
            return lane.isZero(@as(Units, @bitCast(merged)) & stored(~@as(from.Unit(), limit - 1)));
        }

        /// Whether any unit below U+10000 is a surrogate.
        pub inline fn hasSurrogate(vectors: anytype) bool {
            return hasByteInRange(0xD800, 0xF800, vectors);
        }

        /// Whether `unit & tag_bits == tag` for any unit, where both have just one nonzero byte.
        /// Working on bytes suits either byte order.
        inline fn hasByteInRange(comptime tag: from.Unit(), comptime tag_bits: from.Unit(), vectors: anytype) bool {
            var least = vectors[0] -% @as(Bytes, @bitCast(stored(tag)));
            inline for (vectors[1..]) |vector| least = @min(least, vector -% @as(Bytes, @bitCast(stored(tag))));
            return lane.any(@as(Units, @bitCast(least)) & stored(tag_bits) == stored(0));
        }

        /// Whether UTF-32 is valid.
        pub inline fn allScalars(input: anytype) bool {
            // The XOR moves the surrogates to the bottom, and the subtraction wraps them to the top.
            var most: Units = @splat(0);
            inline for (input) |vector| {
                const moved = from.ordered(@as(Units, @bitCast(vector))) ^ @as(Units, @splat(0xD800));
                most = @max(most, moved -% @as(Units, @splat(0x800)));
            }
            return !lane.any(most >= @as(Units, @splat(0x110000 - 0x800)));
        }

        inline fn stored(comptime value: from.Unit()) Units {
            return @splat(from.ordered(value));
        }

        pub inline fn load(src: [*]const u8) Input {
            var input: Input = undefined;
            inline for (&input, 0..) |*vector, index| vector.* = lane.load(Bytes, src + index * simd.width);
            return input;
        }

        /// Reads `units` units, fewer than a block, and pads them with zeros.
        pub inline fn loadPartial(src: [*]const u8, units: usize) Input {
            return simd.loadFirst(in_bytes, src, units * in_bytes);
        }

        pub inline fn store(dst: [*]u8, input: Input) void {
            inline for (resize(input), 0..) |vector, index| lane.store(dst + index * simd.width, vector);
        }

        pub inline fn storePartial(dst: [*]u8, input: Input, units: usize) void {
            simd.storeFirst(dst, resize(input), units * out_bytes);
        }

        /// Stores a whole block, or only `last_count` units of the last.
        pub inline fn storeUpTo(dst: [*]u8, input: Input, last_count: ?usize) void {
            if (last_count) |units| storePartial(dst, input, units) else store(dst, input);
        }

        /// The same values, which must fit, as units of `to`.
        pub inline fn resize(input: Input) Output {
            if (in_bytes > out_bytes) return narrow(input);
            var output: Output = undefined;
            const per_vector = count / out_bytes;
            inline for (&output, 0..) |*vector, index| {
                const first = index * per_vector;
                const units: Units = @bitCast(input[first * in_bytes / simd.width]);
                const widened: @Vector(per_vector, to.Unit()) = from.ordered(std.simd.extract(
                    units,
                    first % (count / in_bytes),
                    per_vector,
                ));
                vector.* = @bitCast(to.ordered(widened));
            }
            return output;
        }

        inline fn narrow(input: Input) Output {
            const Half = if (in_bytes == 2 * out_bytes) to else Layout.utf16le;
            var halved: [in_bytes / 2]Bytes = undefined;
            inline for (&halved, 0..) |*vector, index| {
                vector.* = simd.halve(from, Half, input[2 * index], input[2 * index + 1]);
            }
            return if (Half == to) halved else .{simd.halve(Half, to, halved[0], halved[1])};
        }
    };
}
