//! UTF-16 of up to 32 units to UTF-8. So few need no splitting into planes of bytes: one word holds a unit's third last
//! and second last byte, and another its last. As in `encode_planes.zig`, FE stands for a byte that the unit lacks.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const encodeTwoByte = @import("paper/to_utf8.zig").encodeTwoByte;
const present = @import("encode_planes.zig").present;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const blend = simd.blend;
const mask = simd.mask;
const words = simd.words;

/// Converts all whole units of `src` and returns the output's length, or else writes nothing.
pub inline fn convert(comptime from: Layout, src: []const u8, dst: []u8) ?usize {
    const Ascii = Lanewise(simd, from, .utf8);
    const count = src.len / 2;
    const input = [1]Bytes{simd.loadMasked(src.ptr, simd.lowBits(2 * count))};
    if (Ascii.allBelow(0x80, input)) return writeFirst(dst, Ascii.resize(input ++ input)[0], count);
    const units = from.ordered(@as(Words, @bitCast(input[0])));
    const non_ascii = simd.held(mask(units >= words(0x80)));
    const long = simd.held(mask(units >= words(0x800)));
    if (long == 0) return writeFirst(dst, encodeTwoByte(units, non_ascii).squeezed(), count + @popCount(non_ascii));
    const tags = blend(long, words(0x80E0), words(0xC0FE));
    if (!Ascii.hasSurrogate(input)) return write(dst, units, tags, non_ascii, long, count);

    // Each surrogate goes like a two-byte character, with half of its pair's bits and a tag of its own.
    const highs = mask(units & words(0xFC00) == words(0xD800));
    const lows = mask(units & words(0xFC00) == words(0xDC00));
    if (@as(u64, highs) << 1 != lows) return null;
    const first_bits = (units -% words(0xD800 - 0x40)) >> @splat(2);
    const last_bits = (std.simd.rotateElementsRight(units, 1) << @splat(10) & words(0xC00)) | (units & words(0x3FF));
    const values = blend(highs, first_bits, blend(lows, last_bits, units));
    const all_tags = blend(highs, words(0xF0FE), blend(lows, words(0x80FE), tags));
    return write(dst, values, all_tags, non_ascii, long & ~(highs | lows), count);
}

inline fn writeFirst(dst: []u8, output: Bytes, length: usize) ?usize {
    if (length > dst.len) return null;
    simd.storePartial(dst.ptr, output, length);
    return length;
}

/// The lengths come from the masks of units, which are ready long before those of bytes.
inline fn write(dst: []u8, values: Words, tags: Words, non_ascii: u32, triples: u32, count: usize) ?usize {
    const extra_bytes = @as(u64, triples) << 32 | non_ascii;
    const length = count + @popCount(extra_bytes);
    if (length > dst.len) return null;
    const spread: Words = @bitCast(simd.multishift(@bitCast(values), [_]u8{ 12, 6, 28, 22, 44, 38, 60, 54 } ** 8));
    const firsts: Bytes = @bitCast(blend(non_ascii, spread & words(0x3F0F) | tags, words(0xFEFE)));
    const lasts: Bytes = @bitCast(blend(non_ascii, values & words(0x3F) | words(0x80), values));
    const middle = 16 + @as(usize, @popCount(extra_bytes & 0xFFFF_0000_FFFF));
    inline for (.{ 0, 16 }, .{ 0, middle }) |first_unit, start| {
        const layout = struct {
            fn source(index: usize) u8 {
                return 2 * (first_unit + index / 3) + ([_]u8{ 0, 1, 64 })[index % 3];
            }
        };
        const padded = simd.permute2(firsts, lasts, simd.pinned(lane.pattern(Bytes, layout.source)));
        simd.storePartial(dst.ptr + start, present(padded).squeezed(), length -| start);
    }
    return length;
}
