//! Blocks of UTF-8 that start and end at a character, and read only their own 64 bytes: those with errors to replace,
//! and those of `tabled.zig`.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const character = @import("../scalar/character.zig");
const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const planes = @import("decode_planes.zig");
const Leads = planes.Leads;
const Window = planes.Window;
const checks = @import("utf8_checks.zig");
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;

pub fn Edges(comptime to: Layout) type {
    return struct {
        const unit_bytes = to.unitBytes();
        const Ascii = Lanewise(simd, .utf8, to);

        /// Converts a block with errors, writing U+FFFD for each maximal ill-formed subpart.
        pub inline fn repairBlock(cursor: *Cursor) bool {
            if (to == .latin1) return false;
            const block = lane.load(Bytes, cursor.src);
            if (replaceInAscii(cursor, block)) return true;
            const window = rotations(block);
            const seen = checks.classify(4, window[0]);
            const trailing = ~checks.starts(window[0]);
            // The leads that are still well-formed after two, three and four bytes.
            const good_two = seen.any & ~simd.signs(checks.badLeads(to, 4, window, seen.any)) & trailing >> 1;
            const good_three = good_two & seen.long & trailing >> 2;
            const good_four = good_three & seen.quad & trailing >> 3;
            const whole: Leads = .{
                .any = (good_two & ~seen.long) | (good_three & ~seen.quad) | good_four,
                .long = good_three,
                .quad = good_four,
            };

            const subparts = ~(good_two << 1 | good_three << 2 | good_four << 3);
            const replaced = simd.signs(window[0]) & subparts & ~whole.any;
            var decoded = planes.decode(to, 4, window, whole);
            decoded.low = blend(replaced, bytes(0xFD), decoded.low);
            decoded.high = blend(replaced, bytes(0xFF), decoded.high);
            const length = 63 - @as(usize, @clz(subparts));
            return emit(cursor, decoded, planes.unitLanes(to, subparts & simd.lowBits(length), whole), length);
        }

        /// One byte with ASCII on both sides is an error whatever it is, and nothing moves.
        inline fn replaceInAscii(cursor: *Cursor, block: Bytes) bool {
            const stray = simd.signs(block);
            if (@popCount(stray) != 1 or stray >> 63 != 0 or cursor.room() < 64 * unit_bytes) return false;
            Ascii.store(cursor.dst, .{block});
            character.writeUnit(to, cursor.dst + unit_bytes * @as(usize, @ctz(stray)), 0xFFFD);
            cursor.advance(64, 64 * unit_bytes);
            return true;
        }

        inline fn emit(cursor: *Cursor, decoded: planes.Planes, keep: u64, consumed: usize) bool {
            const count: usize = @popCount(keep);
            if (count * unit_bytes > cursor.room()) return false;
            planes.write(to, 0, cursor.dst, planes.compress(decoded, keep), count);
            cursor.advance(consumed, count * unit_bytes);
            return true;
        }
    };
}

/// `starts` has the lanes of `planes` that hold a unit, and those come from the first `length` bytes.
const Examined = struct { planes: planes.Planes, starts: u64, length: usize, errors: u64 };

/// Validates by mask arithmetic, as the paper does, which needs nothing from other blocks.
pub inline fn examine(comptime to: Layout, comptime longest: usize, block: Bytes, last_count: ?usize) Examined {
    const window = rotations(block);
    const leads = checks.classify(longest, block);
    const all_starts = checks.starts(block);
    // Unless the input ends here, the block ends before a character that it cuts.
    const cut_off = (leads.any & 1 << 63) | (leads.long & 1 << 62) | (leads.quad & 1 << 61);
    const length: usize = last_count orelse @ctz(cut_off);
    const owned = simd.lowBits(length);
    const expected = leads.any << 1 | leads.long << 2 | leads.quad << 3;
    const misplaced = expected ^ ~all_starts;
    const bad_leads = simd.signs(checks.badLeads(to, longest, window, leads.any)) & owned;
    return .{
        .planes = planes.decode(to, longest, window, leads),
        .starts = planes.unitLanes(to, all_starts & owned, leads),
        .length = length,
        .errors = misplaced | bad_leads | (cut_off & owned),
    };
}

/// A window made without reading further. Its last lanes wrap around; no edge block owns those.
pub inline fn rotations(block: Bytes) Window {
    var window: Window = @splat(block);
    inline for (1..4) |offset| window[offset] = simd.permute(block, simd.pinned(std.simd.iota(u8, 64) + bytes(offset)));
    return window;
}
