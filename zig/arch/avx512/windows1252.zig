//! windows-1252 to UTF-16 and back, 32 characters at a time. Other pairs pivot through these.

const std = @import("std");
const Encoding = @import("../../core/encoding.zig").Encoding;
const extras = @import("../../core/encoding.zig").windows1252_extras;
const Counts = @import("../../core/contract.zig").Counts;
const Cursor = @import("../generic/cursor.zig").Cursor;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const words = simd.words;

pub fn Windows1252(comptime from: Encoding, comptime to: Encoding) type {
    return struct {
        const in_bytes = from.unitBytes();
        const out_bytes = to.unitBytes();

        pub fn run(src: []const u8, dst: []u8, _: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            while (true) {
                var count: usize = @min(cursor.left() / in_bytes, cursor.room() / out_bytes, 32);
                const input = simd.loadPartial(cursor.src, count * in_bytes);
                if (from == .windows1252) {
                    const units = decode(std.simd.extract(input, 0, 32));
                    simd.storePartial(cursor.dst, @bitCast(to.ordered(units)), 2 * count);
                } else {
                    const units = from.ordered(@as(Words, @bitCast(input)));
                    const candidates = guess(units);
                    count = @min(count, @ctz(simd.mask(decode(candidates) != units)));
                    const codes = simd.halve(.utf16le, to, @bitCast(candidates), @bitCast(candidates));
                    simd.storePartial(cursor.dst, codes, count);
                }
                if (count < 32) {
                    cursor.advance(count * in_bytes, count * out_bytes);
                    return cursor.counts(src, dst);
                }
                cursor.advance(32 * in_bytes, 32 * out_bytes);
            }
        }
    };
}

/// Takes a byte in each word.
inline fn decode(codes: Words) Words {
    //   code 00nn   →   byte indices 2n, 2n + 1 into the table of words
    const indices = (codes & words(0x1F)) *% words(0x0202) +% words(0x0100);
    const extra: Words = @bitCast(simd.permute(@bitCast(extras), @bitCast(indices)));
    return @select(u16, codes & words(0xE0) == words(0x80), extra, codes);
}

/// The one byte that could encode each unit; decoding it again tells whether it does.
inline fn guess(units: Words) Words {
    const hashes = units *% words(perfect_hash.multiplier) >> @splat(10);
    const extra: Words = @bitCast(simd.permute(perfect_hash.codes, @bitCast(hashes)));
    return @select(u16, units < words(0x100), units, extra & words(0xFF));
}

/// Sends each of the 27 characters beyond U+00FF to a slot of its own among 64.
const perfect_hash: struct { multiplier: u16, codes: Bytes } = found: {
    @setEvalBranchQuota(2_000_000);
    var multiplier: u16 = 1;
    search: while (true) : (multiplier += 1) {
        var codes: [64]u8 = @splat(0);
        for (extras, 0x80..) |extra, code| {
            if (extra < 0x100) continue;
            const slot = extra *% multiplier >> 10;
            if (codes[slot] != 0) continue :search;
            codes[slot] = code;
        }
        break :found .{ .multiplier = multiplier, .codes = codes };
    }
};
