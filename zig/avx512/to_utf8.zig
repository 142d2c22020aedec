//! Anything to UTF-8, 64 units at a time.
//!
//! The source is first read as 16-bit units. A block of ASCII is narrowed, and one below U+0800 is
//! encoded in place. Any other is split into a plane of low bytes and one of high bytes, from which
//! come three planes of output: the third last, second last and last byte of each unit, with FE for
//! a byte that the unit lacks. The planes are interleaved and the FEs compressed away.

const std = @import("std");
const Encoding = @import("../encoding.zig").Encoding;
const Counts = @import("../contract.zig").Counts;
const Cursor = @import("../vector/cursor.zig").Cursor;
const lane = @import("../vector/lane.zig");
const Lanewise = @import("../vector/lanewise.zig").Lanewise;
const paper = @import("../avx512-paper/to_utf8.zig");
const Padded = paper.Padded;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const blend = simd.blend;
const bytes = simd.bytes;
const words = simd.words;
const mask = simd.mask;
const moveField = simd.moveField;

/// No byte of UTF-8 has this value. FF would do, but the idiom that makes all ones waits for its
/// register's last value, and so chains each block to the one before.
const absent = bytes(0xFE);

/// The bytes of 64 units.
const Units = struct { low: Bytes, high: Bytes };
/// The UTF-8 of 64 units, by distance from each unit's end.
const Planes = struct { third_last: Bytes, second_last: Bytes, last: Bytes };

const Surrogates = struct {
    highs: u64,
    lows: u64,

    inline fn of(units: Units) Surrogates {
        const tags = units.high & bytes(0xFC);
        return .{ .highs = simd.held(mask(tags == bytes(0xD8))), .lows = simd.held(mask(tags == bytes(0xDC))) };
    }
};

pub fn ToUtf8(comptime from: Encoding) type {
    return struct {
        const unit_bytes = from.unitBytes();
        const block_bytes = 64 * unit_bytes;
        const Block = [unit_bytes]Bytes;
        const Ascii = Lanewise(simd, from, .utf8);

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            if (unit_bytes == 2 and src.len < 64) {
                if (paper.ToUtf8(from).runShort(src, dst)) |done| return done;
            } else if (src.len < block_bytes and lastBlock(&cursor)) return cursor.counts(src, dst);
            return runLong(src, dst, replace);
        }

        noinline fn runLong(src: []const u8, dst: []u8, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            if (src.len >= 16 * block_bytes) Ascii.blocks(&cursor);
            while (cursor.left() >= block_bytes) {
                if (!block(&cursor, Ascii.load(cursor.src), null, replace)) break;
            } else if (cursor.left() == 0 or lastBlock(&cursor)) return cursor.counts(src, dst);
            // The paper's block finds the exact error, and uses the last of the room.
            if (unit_bytes == 2) cursor.delegate(paper.ToUtf8(from));
            return cursor.counts(src, dst);
        }

        inline fn lastBlock(cursor: *Cursor) bool {
            const count = cursor.left() / unit_bytes;
            return block(cursor, Ascii.loadPartial(cursor.src, count), count, false);
        }

        /// Converts a block, or returns false. The last has `last_count` units and then zeros.
        inline fn block(cursor: *Cursor, input: Block, last_count: ?usize, replace: bool) bool {
            if (Ascii.allBelow(0x80, input)) {
                const count = last_count orelse 64;
                if (cursor.room() < count) return false;
                if (last_count == null) Ascii.store(cursor.dst, input) else Ascii.storePartial(cursor.dst, input, count);
                cursor.advance(count * unit_bytes, count);
                return true;
            }
            if (from == .latin1) return write(cursor, encodeLatin1(input[0]), last_count, 0);
            if (Ascii.allBelow(0x800, input)) return write(cursor, encodeTwoByte(input), last_count, 0);
            if (unit_bytes == 4 and !Ascii.allBelow(0x10000, input)) {
                return Lanewise(simd, from, from).allScalars(input) and write(cursor, encodeScalars(input), last_count, 0);
            }
            const units = split(input);
            if (mask(units.high & bytes(0xF8) == bytes(0xD8)) == 0) return write(cursor, interleave(encodeBasic(units)), last_count, 0);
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
            inline for (&quarters, input) |*quarter, vector| quarter.* = paper.encode(from.ordered(@as(simd.Dwords, @bitCast(vector))), 0xFFFF);
            return quarters;
        }

        inline fn surrogateBlock(cursor: *Cursor, input: Units, last_count: ?usize, replace: bool) bool {
            var units = input;
            var found: Surrogates = .of(units);
            if (found.highs << 1 != found.lows) {
                @branchHint(.unlikely);
                if (!replace) return false;
                const lone = (found.highs & ~(found.lows >> 1 | 1 << 63)) | (found.lows & ~(found.highs << 1));
                units = .{ .low = blend(lone, bytes(0xFD), units.low), .high = blend(lone, bytes(0xFF), units.high) };
                if (lone == found.highs | found.lows) return write(cursor, interleave(encodeBasic(units)), last_count, 0);
                found = .of(units);
            }
            const parts = interleave(encodeSurrogates(units, found));
            // A final high surrogate waits for the next block. As a branch, this keeps the next
            // address from waiting for the masks.
            if (last_count == null and found.highs >> 63 != 0) {
                @branchHint(.unlikely);
                return write(cursor, parts, null, 1);
            }
            return write(cursor, parts, last_count, 0);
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

///   hgfedcba   →   110000hg, 10fedcba
inline fn encodeLatin1(input: Bytes) [2]Padded {
    const non_ascii = simd.held(simd.signs(input));
    const leads = blend(non_ascii, moveField(input, 0xC0, -6, 0xC0), absent);
    const lasts = blend(non_ascii, moveField(input, 0x3F, 0, 0x80), input);
    var halves: [2]Padded = undefined;
    inline for (&halves, .{ 0, 32 }) |*half, first| {
        const layout = struct {
            fn source(index: usize) u8 {
                return first + index / 2 + 64 * (index % 2);
            }
        };
        const pairs = simd.permute2(leads, lasts, simd.pinned(lane.pattern(Bytes, layout.source)));
        half.* = .{ .bytes = pairs, .keep = mask(pairs != absent), .length = 32 + @as(usize, @popCount(@as(u32, @truncate(non_ascii >> first)))) };
    }
    return halves;
}

///   high       low            third last   second last   last
///   00000000   0gfedcba   →   absent       absent        0gfedcba
///   00000lkj   hgfedcba   →   absent       110lkjhg      10fedcba
///   rqpnmlkj   hgfedcba   →   1110rqpn     10mlkjhg      10fedcba
inline fn encodeBasic(units: Units) Planes {
    const triples = mask(units.high >= bytes(0x08));
    const non_ascii = mask(units.high | (units.low & bytes(0x80)) != bytes(0));
    const tagged = blend(triples, moveField(units.high, 0x0F, 2, 0x80), moveField(units.high, 0x0F, 2, 0xC0));
    return .{
        .third_last = blend(triples, moveField(units.high, 0xF0, -4, 0xE0), absent),
        .second_last = blend(non_ascii, tagged +% moveField(units.low, 0xC0, -6, 0), absent),
        .last = blend(non_ascii, moveField(units.low, 0x3F, 0, 0x80), units.low),
    };
}

/// Each surrogate yields two of its pair's four bytes.
///
///   D7C0 + wvu tsrqpnml   →   11110wvu 10tsrqpn
///   110111kj   hgfedcba   →   10mlkjhg 10fedcba    (ml from the unit before)
inline fn encodeSurrogates(units: Units, found: Surrogates) Planes {
    const basic = encodeBasic(units);
    const plane_shifted = units.low +% bytes(0x40);
    const lead = units.high +% bytes(0xF0 - 0xD8);
    const carried_lead = blend(mask(units.low >= bytes(0xC0)), lead +% bytes(1), lead);
    const before = simd.permute(units.low, simd.pinned(std.simd.iota(u8, 64) -% bytes(1)));
    const third_byte = basic.second_last & bytes(0x8F) | moveField(before, 0x03, 4, 0);
    return .{
        .third_last = blend(found.highs, absent, blend(found.lows, absent, basic.third_last)),
        .second_last = blend(found.highs, carried_lead, blend(found.lows, third_byte, basic.second_last)),
        .last = blend(found.highs, moveField(plane_shifted, 0xFC, -2, 0x80), basic.last),
    };
}

inline fn interleave(planes: Planes) [3]Padded {
    var thirds: [3]Padded = undefined;
    inline for (&thirds, 0..) |*third, part| {
        const padded = interleaveThird(part, planes);
        third.* = .init(padded, mask(padded != absent));
    }
    return thirds;
}

///   a0 a1 …,   b0 b1 …,   c0 c1 …   →   a0 b0 c0 a1 b1 c1 …, of which this is 64 bytes
inline fn interleaveThird(comptime part: usize, planes: Planes) Bytes {
    const layout = struct {
        fn source(index: usize) u8 {
            return (64 * part + index) / 3 + @as(u8, if ((64 * part + index) % 3 == 1) 64 else 0);
        }
        fn isLast(index: usize) bool {
            return (64 * part + index) % 3 == 2;
        }
    };
    const indices = simd.pinned(lane.pattern(Bytes, layout.source));
    const leading = simd.permute2(planes.third_last, planes.second_last, indices);
    return blend(simd.fromMemory(comptime mask(lane.pattern(@Vector(64, bool), layout.isLast))), simd.permute(planes.last, indices), leading);
}
