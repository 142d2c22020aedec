//! Encodes 64 units as UTF-8, in byte planes.
//!
//! From a plane of low bytes and one of high bytes come three planes of output: the third last,
//! second last and last byte of each unit, with FE for a byte that the unit lacks. The planes are
//! interleaved, and compressing then removes the FEs.

const std = @import("std");
const lane = @import("../generic/lane.zig");
const pairUp = @import("decode_planes.zig").interleave;
const Padded = @import("paper/to_utf8.zig").Padded;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;
const moveField = simd.moveField;

/// No byte of UTF-8 has this value. FF would do, but the idiom that makes all ones waits for its
/// register's last value, and so chains each block to the one before.
const absent = bytes(0xFE);

/// The bytes of 64 units.
pub const Units = struct { low: Bytes, high: Bytes };
/// The UTF-8 of 64 units, by distance from each unit's end.
const Planes = struct { third_last: Bytes, second_last: Bytes, last: Bytes };

pub const Surrogates = struct {
    highs: u64,
    lows: u64,

    pub inline fn of(units: Units) Surrogates {
        const tags = units.high & bytes(0xFC);
        return .{ .highs = simd.held(mask(tags == bytes(0xD8))), .lows = simd.held(mask(tags == bytes(0xDC))) };
    }
};

///   l0 h0 l1 h1 …   →   l0 l1 …,   h0 h1 …
pub inline fn split(comptime endian: std.builtin.Endian, pair: [2]Bytes) Units {
    const even = simd.permute2(pair[0], pair[1], simd.pinned(std.simd.iota(u8, 64) * bytes(2)));
    const odd = simd.permute2(pair[0], pair[1], simd.pinned(std.simd.iota(u8, 64) * bytes(2) + bytes(1)));
    return if (endian == .big) .{ .low = odd, .high = even } else .{ .low = even, .high = odd };
}

/// For units below U+0800.
///
///   00000lkj   hgfedcba   →   110lkjhg   10fedcba
pub inline fn encodeShort(units: Units) [2]Padded {
    const non_ascii = mask(units.high | (units.low & bytes(0x80)) != bytes(0));
    const leads = moveField(units.high, 0x07, 2, 0xC0) +% moveField(units.low, 0xC0, -6, 0);
    return withSeconds(
        blend(non_ascii, leads, units.low),
        blend(non_ascii, moveField(units.low, 0x3F, 0, 0x80), bytes(0)),
    );
}

/// Every first byte stays, and every second byte that is not zero.
///
///   6B 88 B1 …,   00 9F 00 …   →   6B 88 9F B1 …
pub inline fn withSeconds(firsts: Bytes, seconds: Bytes) [2]Padded {
    var halves: [2]Padded = undefined;
    inline for (&halves, 0..) |*half, part| {
        const pairs = pairUp(.utf16le, part, .{ .low = firsts, .high = seconds });
        half.* = .init(pairs, mask(pairs >= @as(Bytes, @bitCast(simd.words(0x0100)))));
    }
    return halves;
}

/// Writes all but the last `excess` bytes of `parts` and returns how many that is, or else null if they do not fit.
/// With `is_whole`, there are 64 at least.
pub inline fn storeParts(dst: []u8, parts: anytype, excess: usize, is_whole: bool) ?usize {
    var total: usize = 0;
    inline for (parts) |part| total += part.length;
    total -= excess;
    if (total > dst.len) return null;
    var offset: usize = 0;
    inline for (parts, 0..) |part, index| {
        // Later parts cover the junk behind this one.
        if (index == 0 and is_whole) {
            lane.store(dst.ptr, part.squeezed());
        } else {
            simd.storeBetween(dst.ptr, part.squeezed(), offset, total);
        }
        offset += part.length;
    }
    return total;
}

///   0gfedcba   →   1100000g, 0gfedcba    less the first, which is below C2
///   1gfedcba   →   1100001g, 10fedcba
pub inline fn encodeLatin1(input: Bytes) [2]Padded {
    // Interleaving stays within 128-bit lanes, so first:   q0 q1 q2 q3 q4 q5 q6 q7   →   q0 q4 | q1 q5 | q2 q6 | q3 q7
    const spread = simd.pinned(@bitCast(@shuffle(
        u64,
        @as(@Vector(8, u64), @bitCast(input)),
        undefined,
        [8]i32{ 0, 4, 1, 5, 2, 6, 3, 7 },
    )));
    const leads = moveField(spread, 0xC0, -6, 0xC0);
    const lasts = @min(spread, spread & bytes(0x3F) | bytes(0x80));
    var halves: [2]Padded = undefined;
    inline for (&halves, .{ 0, 8 }) |*half, first| {
        const layout = struct {
            fn source(index: usize) u8 {
                return index / 16 * 16 + first + index % 16 / 2 + 64 * (index % 2);
            }
        };
        const pairs = lane.pick(leads, lasts, lane.pattern(Bytes, layout.source));
        half.* = .init(pairs, mask(pairs >= @as(Bytes, @bitCast(simd.words(0x00C2)))));
    }
    return halves;
}

///   high       low            third last   second last   last
///   00000000   0gfedcba   →   absent       absent        0gfedcba
///   00000lkj   hgfedcba   →   absent       110lkjhg      10fedcba
///   rqpnmlkj   hgfedcba   →   1110rqpn     10mlkjhg      10fedcba
pub inline fn encodeBasic(units: Units) Planes {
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
pub inline fn encodeSurrogates(units: Units, found: Surrogates) Planes {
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

/// For planes in which no unit has three bytes.
///
///   b0 b1 …,   c0 c1 …   →   b0 c0 b1 c1 …
pub inline fn interleaveTwo(planes: Planes) [2]Padded {
    var halves: [2]Padded = undefined;
    inline for (&halves, 0..) |*half, part| {
        half.* = present(pairUp(.utf16le, part, .{ .low = planes.second_last, .high = planes.last }));
    }
    return halves;
}

pub inline fn interleave(planes: Planes) [3]Padded {
    var thirds: [3]Padded = undefined;
    inline for (&thirds, 0..) |*third, part| third.* = present(interleaveThird(part, planes));
    return thirds;
}

pub inline fn present(padded: Bytes) Padded {
    return .init(padded, mask(padded != absent));
}

/// A third needs at most 22 lanes of each plane. So those of two planes fit one vector, and one permute does the rest.
///
///   a0 a1 … c0 c1 …,   b0 b1 …   →   a0 b0 c0 a1 b1 c1 …, of which this is 64 bytes
pub inline fn interleaveThird(comptime part: usize, planes: Planes) Bytes {
    const first = 16 * part;
    const layout = struct {
        fn half(index: usize) u8 {
            return first + index % 32 + 64 * (index / 32);
        }
        fn source(index: usize) u8 {
            const unit = (64 * part + index) / 3;
            return switch ((64 * part + index) % 3) {
                0 => unit - first,
                1 => 64 + unit,
                else => 32 + unit - first,
            };
        }
    };
    const outer = lane.pick(planes.third_last, planes.last, lane.pattern(Bytes, layout.half));
    return simd.permute2(outer, planes.second_last, simd.pinned(lane.pattern(Bytes, layout.source)));
}
