//! UTF-8 to UTF-16, UTF-32 and Latin-1. `planes.zig` decodes; this file validates and steers.
//!
//! The main loop strides through the input without regard to where characters start, so the next
//! load never waits for a mask. A block owns the characters that start in it, and checks all their
//! bytes before it writes any. There is a loop for each length of longest sequence, and each has
//! one test, which fails alike for an error and for a sequence that is too long for it.
//!
//! Edge blocks do what the main loop cannot: short inputs, tails, and replacing errors.

const std = @import("std");
const Encoding = @import("../encoding.zig").Encoding;
const Counts = @import("../contract.zig").Counts;
const Cursor = @import("../vector/cursor.zig").Cursor;
const lane = @import("../vector/lane.zig");
const Lanewise = @import("../vector/lanewise.zig").Lanewise;
const paper = @import("../avx512-paper/from_utf8.zig");
const planes = @import("planes.zig");
const Leads = planes.Leads;
const Window = planes.Window;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;

const Signed = @Vector(64, i8);
const window_bytes = 64 + 3;
/// Shorter inputs are not worth setting up the main loop for.
const long_input = 320;
/// Blocks that a loop for longer sequences runs before the cheapest one is tried again.
const patience = 128;
/// Blocks of ASCII after which the loop with aligned stores pays.
const long_ascii_run = 2;

/// Why a main loop ended.
const Exit = enum { end_of_input, no_room, rejected, out_of_patience };

pub fn FromUtf8(comptime to: Encoding) type {
    return struct {
        const unit_bytes = to.unitBytes();
        const Ascii = Lanewise(simd, .utf8, to);

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            if (src.len >= long_input) return runLong(src, dst, replace);
            var cursor: Cursor = .init(src, dst);
            if (edgeBlocks(&cursor)) return .{ .consumed = src.len, .produced = cursor.dst - dst.ptr };
            return runLong(src, dst, replace);
        }

        noinline fn runLong(src: []const u8, dst: []u8, replace: bool) Counts {
            var cursor: Cursor = .init(src, dst);
            var longest: usize = 2;
            while (cursor.left() >= window_bytes) {
                const exit = if (startsWell(cursor.src)) mainLoops(&cursor, &longest) else .rejected;
                if (exit == .end_of_input) break;
                if (exit == .no_room or !replace or cursor.left() < 64 or !repairBlock(&cursor)) return finish(src, dst, cursor);
                asciiRun(&cursor);
            }
            return if (edgeBlocks(&cursor)) cursor.counts(src, dst) else finish(src, dst, cursor);
        }

        /// The paper's block finds the exact error, and uses the last of the room.
        inline fn finish(src: []const u8, dst: []u8, stopped: Cursor) Counts {
            var cursor = stopped;
            if (unit_bytes == 2) cursor.delegate(paper.FromUtf8(to));
            return cursor.counts(src, dst);
        }

        /// Runs whichever loop suits the text, and stops at the start of a character.
        inline fn mainLoops(cursor: *Cursor, longest: *usize) Exit {
            defer skipContinuations(cursor);
            if (to == .latin1) return mainLoop(2, cursor);
            while (true) {
                const exit = switch (longest.*) {
                    2 => mainLoop(2, cursor),
                    3 => mainLoop(3, cursor),
                    else => mainLoop(4, cursor),
                };
                if (exit == .end_of_input or exit == .no_room) return exit;
                if (exit == .out_of_patience) {
                    longest.* = 2;
                    continue;
                }
                const block = lane.load(Bytes, cursor.src);
                const needed: usize = if (mask(block -% bytes(0xF0) < bytes(5)) != 0) 4 else if (mask(block -% bytes(0xE0) < bytes(0x10)) != 0) 3 else 2;
                if (needed <= longest.*) return .rejected;
                longest.* = needed;
            }
        }

        /// Requires the first three bytes to have passed the check for misplaced continuations,
        /// and leaves that true of the next three.
        inline fn mainLoop(comptime longest: usize, cursor: *Cursor) Exit {
            // A surrogate pair needs two lanes, so the last lane may not start one.
            const stride = if (longest == 4) 63 else 64;
            const owned: u64 = (1 << stride) - 1;
            var blocks: usize = 0;
            while (cursor.left() >= window_bytes) : (blocks += 1) {
                if (longest > 2 and blocks == patience) return .out_of_patience;
                var window: Window = undefined;
                inline for (&window, 0..) |*vector, offset| vector.* = lane.load(Bytes, cursor.src + offset);
                const leads = classify(longest, window[0]);
                if (simd.signs(misplacedContinuations(longest, window) | badLeads(to, longest, window, leads.any)) != 0) return .rejected;

                const low_surrogates = if (longest == 4 and unit_bytes == 2) simd.held(leads.quad << 1) else 0;
                const keep = simd.held(starts(window[0]) & owned | low_surrogates);
                const count: usize = @popCount(keep);
                if (count * unit_bytes > cursor.room()) return .no_room;
                planes.write(to, cursor.dst, planes.decode(to, longest, window, leads), keep, count);
                cursor.advance(stride, count * unit_bytes);
                if (longest < 4 and count == 64) asciiRun(cursor);
            }
            return .end_of_input;
        }

        /// Takes ASCII that has three more bytes of it behind, which keeps the main loop's promise.
        inline fn asciiRun(cursor: *Cursor) void {
            for (0..long_ascii_run) |_| {
                if (cursor.left() < window_bytes or cursor.room() < 64 * unit_bytes) return;
                const block = lane.load(Bytes, cursor.src);
                if (simd.signs(block | lane.load(Bytes, cursor.src + 3)) != 0) return;
                Ascii.store(cursor.dst, .{block});
                cursor.advance(64, 64 * unit_bytes);
            }
            // The tight loop does not look ahead; going over its last three bytes again does as well.
            Ascii.blocks(cursor);
            cursor.src -= 3;
            cursor.dst -= 3 * unit_bytes;
        }

        /// Converts all that is left, or returns false at the start of a character.
        inline fn edgeBlocks(cursor: *Cursor) bool {
            while (cursor.left() >= 64) if (!edgeBlock(cursor, lane.load(Bytes, cursor.src), null)) return false;
            // The zeros behind the last bytes expose a cut-off character.
            return edgeBlock(cursor, simd.loadPartial(cursor.src, cursor.left()), cursor.left());
        }

        /// Validates by mask arithmetic, as the paper does, which needs nothing from other blocks.
        inline fn edgeBlock(cursor: *Cursor, block: Bytes, last_count: ?usize) bool {
            if (simd.signs(block) == 0) {
                const count = last_count orelse 64;
                if (count * unit_bytes > cursor.room()) return false;
                if (last_count == null) Ascii.store(cursor.dst, .{block}) else Ascii.storePartial(cursor.dst, .{block}, count);
                cursor.advance(count, count * unit_bytes);
                return true;
            }
            if (to == .latin1) return edgeSequences(2, cursor, block, last_count);
            return if (mask(block >= bytes(0xF0)) == 0) edgeSequences(3, cursor, block, last_count) else edgeSequences(4, cursor, block, last_count);
        }

        inline fn edgeSequences(comptime longest: usize, cursor: *Cursor, block: Bytes, last_count: ?usize) bool {
            const window = rotations(block);
            const leads = classify(longest, block);
            const all_starts = starts(block);
            // Unless the input ends here, the block ends before the last character that starts in it.
            const length = last_count orelse 63 - @as(usize, @clz(all_starts | 1));
            const owned = simd.lowBits(length);
            const expected = leads.any << 1 | leads.long << 2 | leads.quad << 3;
            if ((expected ^ ~all_starts) | (simd.signs(badLeads(to, longest, window, leads.any)) & owned) != 0) return false;
            return emit(cursor, planes.decode(to, longest, window, leads), planes.unitLanes(to, all_starts & owned, leads), length);
        }

        /// Converts a block with errors, writing U+FFFD for each maximal ill-formed subpart.
        inline fn repairBlock(cursor: *Cursor) bool {
            if (to == .latin1) return false;
            const window = rotations(lane.load(Bytes, cursor.src));
            const seen = classify(4, window[0]);
            const trailing = ~starts(window[0]);
            // The leads that are still well-formed after two, three and four bytes.
            const good_two = seen.any & ~simd.signs(badLeads(to, 4, window, seen.any)) & trailing >> 1;
            const good_three = good_two & seen.long & trailing >> 2;
            const good_four = good_three & seen.quad & trailing >> 3;
            const whole: Leads = .{ .any = (good_two & ~seen.long) | (good_three & ~seen.quad) | good_four, .long = good_three, .quad = good_four };

            const subparts = ~(good_two << 1 | good_three << 2 | good_four << 3);
            const replaced = simd.signs(window[0]) & subparts & ~whole.any;
            var decoded = planes.decode(to, 4, window, whole);
            decoded.low = blend(replaced, bytes(0xFD), decoded.low);
            decoded.high = blend(replaced, bytes(0xFF), decoded.high);
            const length = 63 - @as(usize, @clz(subparts));
            return emit(cursor, decoded, planes.unitLanes(to, subparts & simd.lowBits(length), whole), length);
        }

        inline fn emit(cursor: *Cursor, decoded: planes.Planes, keep: u64, consumed: usize) bool {
            const count: usize = @popCount(keep);
            if (count * unit_bytes > cursor.room()) return false;
            planes.write(to, cursor.dst, decoded, keep, count);
            cursor.advance(consumed, count * unit_bytes);
            return true;
        }
    };
}

inline fn classify(comptime longest: usize, block: Bytes) Leads {
    return .{
        .any = simd.held(mask(block >= bytes(0xC0))),
        .long = if (longest >= 3) simd.held(mask(block >= bytes(0xE0))) else 0,
        .quad = if (longest >= 4) simd.held(mask(block >= bytes(0xF0))) else 0,
    };
}

/// The lanes that hold no continuation byte.
inline fn starts(block: Bytes) u64 {
    return mask(@as(Signed, @bitCast(block)) >= @as(Signed, @splat(-0x40)));
}

/// Sets the top bit of each lane whose byte three places on is a continuation byte but should not
/// be, or the reverse.
inline fn misplacedContinuations(comptime longest: usize, window: Window) Bytes {
    // Saturation leaves the top bit set in each lead that reaches so far.
    var expected = window[2] -| bytes(0xC0 - 0x80) | window[1] -| bytes(0xE0 - 0x80);
    if (longest == 4) expected |= window[0] -| bytes(0xF0 - 0x80);
    // Only 80 to BF stay negative.
    const found: Bytes = @bitCast(@as(Signed, @bitCast(window[3])) +| @as(Signed, @splat(0x40)));
    return expected ^ found;
}

/// The same check for the three bytes at the start of a character.
inline fn startsWell(src: [*]const u8) bool {
    const word = std.mem.readInt(u32, src[0..4], .little);
    const leads = word & word << 1;
    const long_leads = leads & word << 2;
    return ((leads << 8 | long_leads << 16) ^ (word & ~(word << 1))) & 0x80_8080 == 0;
}

/// Sets the top bit of each lead that is too long, or cannot start a character with the next byte.
inline fn badLeads(comptime to: Encoding, comptime longest: usize, window: Window, leads: u64) Bytes {
    const rule = struct {
        /// By a lead's low six bits: what to add to a continuation byte to get that top bit.
        fn bias(index: usize) u8 {
            const lead = 0xC0 + index;
            const highest = if (to == .latin1) 0xC3 else .{ 0xDF, 0xEF, 0xF4 }[longest - 2];
            if (lead < 0xC2 or lead > highest) return 0x00; // always
            return switch (lead) {
                0xE0 => 0x60, // below A0: overlong
                0xED => 0xE0, // from A0: surrogate
                0xF0 => 0x70, // below 90: overlong
                0xF4 => 0xF0, // from 90: out of range
                else => 0x80, // never
            };
        }
    };
    return simd.pinned(blend(leads, window[1] +% simd.permute(lane.pattern(Bytes, rule.bias), window[0]), bytes(0)));
}

/// A window made without reading further. Its last lanes wrap around; no edge block owns those.
inline fn rotations(block: Bytes) Window {
    var window: Window = @splat(block);
    inline for (1..4) |offset| window[offset] = simd.permute(block, simd.pinned(std.simd.iota(u8, 64) + bytes(offset)));
    return window;
}

/// Skips the rest of a character that has been written.
inline fn skipContinuations(cursor: *Cursor) void {
    // The main loop leaves at least three bytes. No branch: it could not be predicted.
    const word = std.mem.readInt(u24, cursor.src[0..3], .little);
    cursor.src += @ctz(~(word & ~(word << 1)) & 0x80_8080) / 8;
}
