//! UTF-16 to UTF-8 as in Clausecker and Lemire, "Transcoding Unicode Characters with AVX-512
//! Instructions", with bounded output added. Comments give the paper's names.
//!
//! A block is 31 units and one of look-ahead. Units widen to 32 bits, pairs are joined, each code
//! point is spread over four bytes, and compressing squeezes the padding out.

const std = @import("std");
const Layout = @import("../../../base/layout.zig").Layout;
const Counts = @import("../../../base/contract.zig").Counts;
const lane = @import("../../generic/lane.zig");
const joinPairs = @import("../../generic/surrogates.zig").joinPairs;
const simd = @import("../simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const Dwords = simd.Dwords;
const words = simd.words;
const dwords = simd.dwords;
const mask = simd.mask;

const stride = 31;
/// Thirty three-byte characters and a pair.
const most_bytes = 3 * stride + 1;

/// What a block wrote.
pub const BlockResult = struct {
    produced: usize = 0,
    /// c: 1 when the look-ahead unit was written as the second half of a pair.
    carry: u32 = 0,
};

/// A block returns this after filling in its `BlockResult`, or else how many units are valid, or fit.
/// A returned struct would pass through memory.
const uncut = 0xFF;

pub fn ToUtf8(comptime from: Layout) type {
    return struct {
        pub fn run(src: []const u8, dst: []u8, _: bool) Counts {
            var done: Counts = .{};
            var end = src.len & ~@as(usize, 1);
            var carry: u32 = 0;
            while (end - done.consumed >= 64 and dst.len - done.produced >= most_bytes) {
                const input = from.ordered(lane.load(Words, src.ptr + done.consumed));
                var result: BlockResult = .{};
                const cut = block(input, stride, carry, dst.ptr + done.produced, null, &result);
                if (cut != uncut) {
                    end = done.consumed + 2 * cut;
                    break;
                }
                done.add(.{ .consumed = 2 * stride, .produced = result.produced });
                carry = result.carry;
            }
            done.consumed += 2 * carry;
            while (done.consumed < end) {
                const stored: Words = @bitCast(simd.loadPartial(src.ptr + done.consumed, end - done.consumed));
                const input = from.ordered(stored);
                const count: usize = @min((end - done.consumed) / 2, stride);
                var result: BlockResult = .{};
                const cut = block(input, count, 0, dst.ptr + done.produced, dst.len - done.produced, &result);
                if (cut != uncut) {
                    end = done.consumed + 2 * cut;
                } else done.add(.{ .consumed = 2 * (count + result.carry), .produced = result.produced });
            }
            return done;
        }
    };
}

/// Encodes the first `count` units. A null `room` is enough for any block.
inline fn block(input: Words, count: usize, carry: u32, dst: [*]u8, room: ?usize, result: *BlockResult) usize {
    const live: u32 = @truncate(simd.lowBits(count)); // B, without the look-ahead L
    const non_ascii = mask(input >= words(0x80)) & live; // M_234
    const short_length = count + @popCount(non_ascii);
    if (room == null or short_length <= room.?) {
        if (non_ascii == 0) {
            const narrowed: @Vector(32, u8) = @truncate(input);
            simd.storePartial(dst, std.simd.join(narrowed, narrowed), count);
            result.* = .{ .produced = count };
            return uncut;
        }
        if (mask(input >= words(0x800)) & live == 0) {
            simd.storePartial(dst, encodeTwoByte(input, non_ascii).squeezed(), short_length);
            result.* = .{ .produced = short_length };
            return uncut;
        }
    }

    var joined = widen(input);
    const highs = mask(input & words(0xFC00) == words(0xD800)) & live; // M_hi
    const lows = mask(input & words(0xFC00) == words(0xDC00)); // M_lo
    if (highs | lows != 0) {
        const expected_lows = highs << 1 | carry;
        if (expected_lows != lows) return @ctz((highs & ~(lows >> 1)) | (lows & ~expected_lows));
        joined = joinSurrogates(input, highs);
    }

    const characters = live & ~lows;
    const front = encode(joined[0], @truncate(characters));
    const back = encode(joined[1], @truncate(characters >> 16));
    const produced = front.length + back.length;
    if (room) |limit| if (produced > limit) {
        if (limit < front.length) return front.lanesWithin(limit);
        return 16 + back.lanesWithin(limit - front.length);
    };
    simd.storePartial(dst, front.squeezed(), front.length);
    simd.storePartial(dst + front.length, back.squeezed(), back.length);
    result.* = .{ .produced = produced, .carry = highs >> (stride - 1) };
    return uncut;
}

inline fn widen(input: Words) [2]Dwords {
    return .{ std.simd.extract(input, 0, 16), std.simd.extract(input, 16, 16) };
}

/// W_joined: each high surrogate becomes the code point of its pair.
inline fn joinSurrogates(input: Words, highs: u32) [2]Dwords {
    var joined = widen(input);
    const following = widen(std.simd.rotateElementsLeft(input, 1)); // W_lo
    inline for (&joined, following, .{ 0, 16 }) |*half, next, first_lane| {
        half.* = simd.blend(@as(u16, @truncate(highs >> first_lane)), joinPairs(half.*, next), half.*);
    }
    return joined;
}

/// UTF-8 with padding between the characters.
pub const Padded = struct {
    bytes: Bytes,
    keep: u64,
    length: usize,

    pub inline fn init(bytes: Bytes, lanes: u64) Padded {
        const keep = simd.held(lanes);
        return .{ .bytes = bytes, .keep = keep, .length = @popCount(keep) };
    }

    pub inline fn squeezed(padded: Padded) Bytes {
        return simd.compress(padded.bytes, padded.keep);
    }

    /// How many 32-bit lanes fit whole into `room`, which is less than `length`.
    inline fn lanesWithin(padded: Padded, room: usize) usize {
        return @ctz(simd.deposit(~simd.lowBits(room), padded.keep)) / 4;
    }
};

/// Encodes units below U+0800.
pub inline fn encodeTwoByte(units: Words, non_ascii: u32) Padded {
    //   unit    0000 0LKJ  HGFE DCBA
    //   bytes   110L KJHG, 10FE DCBA
    const spread: Words = @bitCast(simd.multishift(@bitCast(units), [_]u8{ 6, 0, 22, 16, 38, 32, 54, 48 } ** 8));
    const encoded: Bytes = @bitCast(simd.blend(non_ascii, spread & words(0x3F3F) | words(0x80C0), units));
    return .{ .bytes = encoded, .keep = keptOfTwo(encoded), .length = 32 + @as(usize, @popCount(non_ascii)) };
}

/// Every first byte stays, and every second byte that is not zero.
pub inline fn keptOfTwo(encoded: Bytes) u64 {
    return mask(encoded >= @as(Bytes, @bitCast(words(0x0800))));
}

/// Encodes the code points in the lanes of `characters`.
pub inline fn encode(code_points: Dwords, characters: u16) Padded {
    //   code point   wvu tsRQPN MLKJHG FEDCBA
    //   bytes        00000wvu, 00tsRQPN, 00MLKJHG, 00FEDCBA    (W_shifted, masked)
    const spread: Dwords = @bitCast(simd.multishift(@bitCast(code_points), [_]u8{ 18, 12, 6, 0, 50, 44, 38, 32 } ** 8));
    const short_tags = @select(u32, code_points < dwords(0x800), dwords(0x80C0_0000), dwords(0x8080_E000));
    const tags = @select(u32, code_points < dwords(0x10000), short_tags, dwords(0x8080_80F0)); // W_tag
    const encoded = @select(
        u32,
        code_points < dwords(0x80),
        code_points << @splat(24),
        spread & dwords(0x3F3F_3F3F) | tags,
    );
    // W_keep admits the last byte and nonzero bytes; no byte of UTF-8 reaches FF.
    const thresholds: Bytes = @bitCast(simd.blend(characters, dwords(0x0001_0101), dwords(0xFFFF_FFFF)));
    return .init(@bitCast(encoded), mask(@as(Bytes, @bitCast(encoded)) >= thresholds));
}
