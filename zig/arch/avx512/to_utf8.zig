//! Anything to UTF-8, 64 units at a time.
//!
//! The source is first read as 16-bit units. A block of ASCII is narrowed, and one below U+0800 is
//! encoded in place as in the paper. Any other is split into bytes for `encode_planes.zig`.

const std = @import("std");
const Layout = @import("../../core/layout.zig").Layout;
const Counts = @import("../../core/contract.zig").Counts;
const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const paper = @import("paper/to_utf8.zig");
const Padded = paper.Padded;
const planes = @import("encode_planes.zig");
const Units = planes.Units;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const blend = simd.blend;
const bytes = simd.bytes;
const words = simd.words;
const mask = simd.mask;

pub fn ToUtf8(comptime from: Layout) type {
    return struct {
        const unit_bytes = from.unitBytes();
        const block_bytes = 64 * unit_bytes;
        const Block = [unit_bytes]Bytes;
        const Ascii = Lanewise(simd, from, .utf8);

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            @setEvalBranchQuota(1_000_000);
            if (unit_bytes == 2 and src.len <= 64) {
                var step: paper.Step = .{};
                if (paper.ToUtf8(from).runShort(src, dst, &step)) return .{ .consumed = src.len & ~@as(usize, 1), .produced = step.produced };
            }
            return @call(.never_inline, runMedium, .{ src.ptr, src.len, dst.ptr, dst.len, replace });
        }

        /// Apart from `run`, so that the shortest inputs do not pay for its registers.
        fn runMedium(src_start: [*]const u8, src_bytes: usize, dst_start: [*]u8, dst_bytes: usize, replace: bool) callconv(.c) Counts {
            const src = src_start[0..src_bytes];
            const dst = dst_start[0..dst_bytes];
            var cursor: Cursor = .init(src, dst);
            if (src.len < block_bytes and lastBlock(&cursor)) return cursor.counts(src, dst);
            return runLong(src, dst, replace);
        }

        noinline fn runLong(src: []const u8, dst: []u8, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            if (from == .latin1) @import("latin1.zig").groups(from, &cursor) else if (src.len >= 16 * block_bytes) Ascii.blocks(&cursor);
            while (cursor.left() >= block_bytes) {
                cursor.prefetch(unit_bytes, 2);
                if (!block(&cursor, Ascii.load(cursor.src), null, replace)) break;
            } else if (cursor.left() == 0 or lastBlock(&cursor)) return cursor.counts(src, dst);
            // The paper's block finds the exact error, and uses the last of the room.
            if (unit_bytes == 2) cursor.delegate(paper.ToUtf8(from));
            return cursor.counts(src, dst);
        }

        inline fn lastBlock(cursor: *Cursor) bool {
            const count = cursor.left() / unit_bytes;
            var step: paper.Step = .{};
            if (unit_bytes == 2 and cursor.left() <= 64) {
                if (!paper.ToUtf8(from).runShort(cursor.input(), cursor.output(), &step)) return false;
                cursor.advance(2 * count, step.produced);
                return true;
            }
            return block(cursor, Ascii.loadPartial(cursor.src, count), count, false);
        }

        /// Converts a block, or returns false. The last has `last_count` units and then zeros.
        inline fn block(cursor: *Cursor, input: Block, last_count: ?usize, replace: bool) bool {
            if (Ascii.allBelow(0x80, input)) {
                const count = last_count orelse 64;
                if (cursor.room() < count) return false;
                Ascii.storeUpTo(cursor.dst, input, last_count);
                cursor.advance(count * unit_bytes, count);
                return true;
            }
            if (from == .latin1) return write(cursor, planes.encodeLatin1(input[0]), last_count, 0);
            if (Ascii.allBelow(0x800, input)) return write(cursor, encodeTwoByte(input), last_count, 0);
            if (unit_bytes == 4 and !Ascii.allBelow(0x10000, input)) {
                return Lanewise(simd, from, from).allScalars(input) and
                    write(cursor, encodeScalars(input), last_count, 0);
            }
            const units = split(input);
            if (mask(units.high & bytes(0xF8) == bytes(0xD8)) == 0) {
                return write(cursor, planes.interleave(planes.encodeBasic(units)), last_count, 0);
            }
            return unit_bytes == 2 and surrogateBlock(cursor, units, last_count, replace);
        }

        inline fn encodeTwoByte(input: Block) [2]Padded {
            var halves: [2]Padded = undefined;
            inline for (&halves, Lanewise(simd, from, .utf16le).resize(input)) |*half, vector| {
                const units: Words = @bitCast(vector);
                half.* = paper.encodeTwoByte(units, simd.held(mask(units >= words(0x80))));
            }
            return halves;
        }

        /// UTF-32 is already in the form that the paper's encoder takes.
        inline fn encodeScalars(input: Block) [4]Padded {
            var quarters: [4]Padded = undefined;
            inline for (&quarters, input) |*quarter, vector| {
                quarter.* = paper.encode(from.ordered(@as(simd.Dwords, @bitCast(vector))), 0xFFFF);
            }
            return quarters;
        }

        inline fn surrogateBlock(cursor: *Cursor, input: Units, last_count: ?usize, replace: bool) bool {
            var units = input;
            var found: planes.Surrogates = .of(units);
            if (found.highs << 1 != found.lows) {
                @branchHint(.unlikely);
                if (!replace) return false;
                const lone = (found.highs & ~(found.lows >> 1 | 1 << 63)) | (found.lows & ~(found.highs << 1));
                if (last_count == null and lone & (lone -% 1) == 0 and lone == mask(units.high | (units.low & bytes(0x80)) != bytes(0))) {
                    return replaceInAscii(cursor, units.low, lone);
                }
                // FF as a constant would wait for its register's last value.
                units.low = simd.pinned(blend(lone, bytes(0xFD), units.low));
                units.high = blend(lone, units.low +% bytes(0xFF - 0xFD), units.high);
                if (lone == found.highs | found.lows) {
                    return write(cursor, planes.interleave(planes.encodeBasic(units)), last_count, 0);
                }
                found = .of(units);
            }
            const parts = planes.interleave(planes.encodeSurrogates(units, found));
            // A final high surrogate waits for the next block. As a branch, this keeps the next
            // address from waiting for the masks.
            if (last_count == null and found.highs >> 63 != 0) {
                @branchHint(.unlikely);
                return write(cursor, parts, null, 1);
            }
            return write(cursor, parts, last_count, 0);
        }

        /// A block of ASCII but for the one lane of `lone` needs no encoding: what follows only moves up.
        inline fn replaceInAscii(cursor: *Cursor, ascii: Bytes, lone: u64) bool {
            if (cursor.room() < 64 + 2) return false;
            lane.store(cursor.dst + 2, ascii);
            simd.storeMasked(cursor.dst, ascii, lone - 1);
            cursor.dst[@ctz(lone)..][0..3].* = "\u{FFFD}".*;
            cursor.advance(block_bytes, 64 + 2);
            return true;
        }

        ///   l0 h0 l1 h1 …   →   l0 l1 …,   h0 h1 …
        inline fn split(input: Block) Units {
            const pair = if (unit_bytes == 2) input else Lanewise(simd, from, .utf16le).resize(input);
            const even = simd.permute2(pair[0], pair[1], simd.pinned(std.simd.iota(u8, 64) * bytes(2)));
            const odd = simd.permute2(pair[0], pair[1], simd.pinned(std.simd.iota(u8, 64) * bytes(2) + bytes(1)));
            return if (from == .utf16be) .{ .low = odd, .high = even } else .{ .low = even, .high = odd };
        }

        /// Writes `parts` if they fit, less the byte of each zero that pads a last block, and less
        /// the two of a `waiting` surrogate.
        inline fn write(cursor: *Cursor, parts: anytype, last_count: ?usize, comptime waiting: usize) bool {
            var total: usize = 0;
            inline for (parts) |part| total += part.length;
            total -= if (last_count) |count| 64 - count else 2 * waiting;
            if (total > cursor.room()) return false;
            var offset: usize = 0;
            inline for (parts, 0..) |part, index| {
                // Later parts cover the junk behind this one, and a whole block has 64 bytes at least.
                if (index == 0 and last_count == null and waiting == 0) {
                    lane.store(cursor.dst, part.squeezed());
                } else {
                    simd.storeBetween(cursor.dst, part.squeezed(), offset, total);
                }
                offset += part.length;
            }
            cursor.advance((last_count orelse 64 - waiting) * unit_bytes, total);
            return true;
        }
    };
}
