//! Steps between valid UTF-16 and UTF-32, for `ahead.zig`, and the arithmetic of surrogate pairs.

const Layout = @import("../../base/layout.zig").Layout;
const character = @import("../scalar/character.zig");
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const packing = @import("packing.zig");

/// The code points of pairs, from vectors of 32-bit lanes.
pub inline fn joinPairs(highs: anytype, lows: @TypeOf(highs)) @TypeOf(highs) {
    const tags_and_plane_shift: @TypeOf(highs) = @splat(((0xD800 - 0x40) << 10) + 0xDC00);
    return (highs << @splat(10)) +% lows -% tags_and_plane_shift;
}

///   0001F98A   →   D83E in the lane's first word, DD8A in its second
pub inline fn splitPairs(scalars: anytype) @TypeOf(scalars) {
    const Dwords = @TypeOf(scalars);
    const lows = scalars & @as(Dwords, @splat(0x3FF)) | @as(Dwords, @splat(0xDC00));
    return (scalars >> @splat(10)) +% @as(Dwords, @splat(0xD800 - 0x40)) | lows << @splat(16);
}

pub fn Surrogates(comptime simd: type, comptime from: Layout, comptime to: Layout) type {
    return struct {
        const count = simd.width / 4;
        const Dwords = @Vector(count, u32);
        const Units = @Vector(count, from.Unit());

        pub const back_bytes = 0;
        pub const in_bytes = count * from.unitBytes();
        pub const out_bytes = simd.width;

        pub inline fn run(cursor: *Cursor) void {
            const units: Dwords = from.ordered(lane.load(Units, cursor.src));
            if (comptime from.form() == .utf16) {
                const tags = units & @as(Dwords, @splat(0xFC00));
                const following: Dwords = from.ordered(lane.load(Units, cursor.src + 2));
                const scalars = @select(u32, tags == @as(Dwords, @splat(0xD800)), joinPairs(units, following), units);
                cursor.dst = packing.store(
                    simd,
                    .dwords,
                    cursor.dst,
                    to.ordered(scalars),
                    lane.mask(tags != @as(Dwords, @splat(0xDC00))),
                );
            } else {
                const supplementary = units > @as(Dwords, @splat(0xFFFF));
                const pairs: @Vector(2 * count, u16) = @bitCast(@select(u32, supplementary, splitPairs(units), units));
                cursor.dst = packing.store(
                    simd,
                    .second_words,
                    cursor.dst,
                    to.ordered(pairs),
                    lane.mask(supplementary),
                );
            }
            cursor.src += in_bytes;
        }

        /// Skips a low surrogate whose pair has been written.
        pub inline fn settle(cursor: *Cursor) void {
            if (from.form() == .utf16 and cursor.left() >= 2 and
                character.readUnit(from, cursor.src) & 0xFC00 == 0xDC00) cursor.src += 2;
        }
    };
}
