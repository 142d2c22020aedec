//! Steps from UTF-8 to UTF-16 and UTF-32, for `ahead.zig`. The stride is fixed, and every lane decodes
//! the unit that would end there into byte planes. Looking back from the last byte needs no blend.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const character = @import("../scalar/character.zig");
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const packing = @import("packing.zig");
const subparts = @import("subparts.zig");
const utf8Errors = @import("utf8_errors.zig").utf8Errors;

pub fn FromUtf8(comptime simd: type, comptime to: Layout) type {
    return struct {
        const Bytes = simd.Bytes;
        const Flags = @Vector(simd.width, bool);
        const Signed = @Vector(simd.width, i8);
        const Ascii = Lanewise(simd, .utf8, to);
        const Planes = struct { low: Bytes, high: Bytes };
        /// A block seen from each of its lanes: the byte there, and the three before it.
        const Window = [4]Bytes;

        const Decoded = struct { planes: Planes, units: lane.Mask(Flags) };
        /// Blocks, after which the loop for shorter sequences is tried again.
        const longest_pipeline = 512;
        const fewest_blocks = 4;

        pub const back_bytes = 3;
        pub const in_bytes = simd.width;
        pub const out_bytes = to.unitBytes() * simd.width;
        /// Beyond this, the loop for two-byte text and direct stores repay their setting up.
        pub const longest_short = 1024;
        const is_wide = to.unitBytes() == 4;

        pub inline fn run(cursor: *Cursor) void {
            defer cursor.src += in_bytes;
            var window: Window = undefined;
            inline for (&window, 0..) |*vector, back| vector.* = lane.load(Bytes, cursor.src - back);
            const highest = @max(window[0], window[3]);
            if (!lane.reaches(highest, 0x80)) {
                Ascii.store(cursor.dst, .{window[0]});
                cursor.dst += out_bytes;
                return;
            }
            const ends = endsOf(cursor.src);
            if (!lane.reaches(highest, 0xF0)) {
                @branchHint(.likely);
                return store(cursor, .{ .planes = decodeBasic(window), .units = lane.mask(ends) });
            }
            if (is_wide) return storeScalars(cursor, lane.mask(ends));
            const third_bytes = window[2] >= bytes(0xF0);
            store(
                cursor,
                .{ .planes = decodeToSurrogates(window, third_bytes), .units = lane.mask(ends | third_bytes) },
            );
        }

        /// For `short_text.zig`.
        pub inline fn step(
            comptime general: bool,
            before: Bytes,
            input: [1]Bytes,
            dst: [*]u8,
            comptime is_last: bool,
        ) ?[*]u8 {
            var window: Window = @splat(bytes(0));
            const longest = if (general) 4 else 3;
            inline for (window[0..longest], 0..) |*vector, back| vector.* = simd.lookBack(before, input[0], back);
            if (!is_last and !lane.reaches(window[0] | window[longest - 1], 0x80)) {
                Ascii.store(dst, input);
                return dst + out_bytes;
            }
            if (if (general) !lane.isZero(utf8Errors(simd, before, input[0])) else hasFault(3, window)) return null;
            // A unit ends at every byte but a lead, and the second of three or four.
            const no_ends = window[0] -| bytes(0xC0 - 0x80) | window[1] -| bytes(0xE0 - 0x80);
            return write(dst, .{
                .planes = if (general) decodeToSurrogates(window, window[2] >= bytes(0xF0)) else decodeBasic(window),
                .units = lane.mask(no_ends < bytes(0x80)),
            });
        }

        /// Converts with no pass before, until a block has an error or a four-byte sequence. What is
        /// left then begins with a valid block, unless nothing has spilled. With `replace` it goes on
        /// through errors, and returns false if it ended among them.
        pub inline fn runChecked(cursor: *Cursor, replace: bool) bool {
            const start = cursor.src;
            while (true) {
                while (checkedBlocks(2, cursor)) {}
                if (checkedBlocks(3, cursor)) continue;
                if (!replace or !canMend(cursor.*) or hasLongLead(cursor.src)) break;
                if (!mendedBlocks(cursor)) return false;
            }
            if (cursor.src != start) backToStart(cursor);
            return true;
        }

        /// Passes an error that is near, and returns whether steps can go on from there.
        pub inline fn passError(cursor: *Cursor) bool {
            return canMend(cursor.*) and mendedBlocks(cursor);
        }

        inline fn canMend(cursor: Cursor) bool {
            return if (is_wide) false else fittingBlocks(cursor) >= fewest_blocks;
        }

        /// In the next two blocks. Valid text that has one is quicker to validate first than to mend.
        inline fn hasLongLead(src: [*]const u8) bool {
            const places = @min(lane.load(Bytes, src) -% bytes(0xF0), lane.load(Bytes, src + in_bytes) -% bytes(0xF0));
            return lane.any(places <= bytes(0xF4 - 0xF0));
        }

        inline fn fittingBlocks(cursor: Cursor) usize {
            return @min(cursor.left() / in_bytes, cursor.room() / out_bytes);
        }

        /// A block is written only once the next has been checked, whose output will cover its spill.
        noinline fn checkedBlocks(comptime longest: usize, shared: *Cursor) bool {
            var cursor = shared.*;
            defer shared.* = cursor;
            const blocks: usize = @min(fittingBlocks(cursor), longest_pipeline);
            if (blocks < fewest_blocks) return false;
            const last = @intFromPtr(cursor.src) + (blocks - 3) * in_bytes;
            while (true) {
                var held = check(longest, cursor.src) orelse return false;
                while (lane.reaches(
                    lane.load(Bytes, cursor.src + in_bytes) | lane.load(Bytes, cursor.src + in_bytes - (longest - 1)),
                    0x80,
                )) {
                    const next = check(longest, cursor.src + in_bytes) orelse return false;
                    store(&cursor, held);
                    cursor.src += in_bytes;
                    if (@intFromPtr(cursor.src) >= last) return true;
                    held = next;
                }
                store(&cursor, held);
                cursor.src += in_bytes;
                if (!asciiRun(&cursor, last)) return true;
            }
        }

        /// Converts any bytes at all, to an error in the next two blocks, and on until a block ends in plain text.
        /// Near the end it returns false instead. Either way it stops at the start of a character.
        noinline fn mendedBlocks(shared: *Cursor) bool {
            var cursor = shared.*;
            defer shared.* = cursor;
            const first = cursor.src;
            while (true) {
                var window: Window = undefined;
                inline for (&window, 0..) |*vector, back| vector.* = lane.load(Bytes, cursor.src - back);
                const roles = subparts.Roles(Bytes).of(window, lane.load(Bytes, cursor.src + 1));
                // A bad lead must not lend its bits to the characters after it.
                window[2] = @select(u8, roles.thirds, window[2], bytes(0));
                window[3] = @select(u8, roles.fourths, window[3], bytes(0));
                const planes = decodeToSurrogates(window, roles.pair_starts);
                const ends, const pair_starts = .{ lane.mask(roles.ends), lane.mask(roles.pair_starts) };
                store(&cursor, .{ .units = ends | pair_starts, .planes = .{
                    .low = @select(u8, roles.bad_ends, bytes(0xFD), planes.low),
                    .high = @select(u8, roles.bad_ends, bytes(0xFF), planes.high),
                } });
                cursor.src += in_bytes;
                // It may go back two bytes, and the next step looks back from there.
                const bad_ends = lane.mask(roles.bad_ends);
                const ends_plainly = @clz(bad_ends | lane.mask(window[0] >= bytes(0xF0))) >= 2 + back_bytes;
                const has_passed = ends_plainly and @popCount(bad_ends) <= 4 and
                    (bad_ends != 0 or cursor.src - first > in_bytes);
                if (!has_passed and fittingBlocks(cursor) >= fewest_blocks) continue;
                cursor.src -= @clz(ends);
                if (@clz(pair_starts) == 0) cursor.dst -= 2;
                return has_passed;
            }
        }

        /// Takes the block of ASCII that is next, and any after it. Returns whether it ended before `last`.
        inline fn asciiRun(cursor: *Cursor, last: usize) bool {
            // A short run does not repay aligning the stores.
            for (0..4) |index| {
                const block = lane.load(Bytes, cursor.src);
                if (index > 0 and lane.reaches(block, 0x80)) return true;
                Ascii.store(cursor.dst, .{block});
                cursor.advance(in_bytes, out_bytes);
                if (@intFromPtr(cursor.src) >= last) return false;
            }
            Ascii.blocks(cursor);
            return @intFromPtr(cursor.src) < last;
        }

        /// Null unless all that ends in the block is valid, and no longer than `longest`.
        pub inline fn check(comptime longest: usize, src: [*]const u8) ?Decoded {
            var window: Window = @splat(bytes(0));
            inline for (window[0..longest], 0..) |*vector, back| vector.* = lane.load(Bytes, src - back);
            if (hasFault(longest, window)) return null;
            return .{ .planes = decodeBasic(window), .units = lane.mask(endsOf(src)) };
        }

        inline fn hasFault(comptime longest: usize, window: Window) bool {
            // Each of these has its top bit set where it holds. Saturation keeps it in leads that reach so far.
            const expected = window[1] -| bytes(0xC0 - 0x80) | window[2] -| bytes(0xE0 - 0x80);
            const found: Bytes = @bitCast(signed(window[0]) +| signed(bytes(0x40)));
            const too_long = window[0] -| bytes((if (longest == 2) 0xE0 else 0xF0) - 0x80);
            var bad_leads = window[1] | bytes(1) == bytes(0xC1);
            // E0 before 80 to 9F is overlong, and ED before A0 to BF a surrogate.
            if (longest == 3) {
                const is_upper_half = signed(window[0]) > signed(bytes(0x9F));
                bad_leads |= window[1] ^ @select(u8, is_upper_half, bytes(0xE0 ^ 0xED), bytes(0)) == bytes(0xE0);
            }
            return lane.reaches(expected ^ found | too_long | @select(u8, bad_leads, bytes(0xFF), bytes(0)), 0x80);
        }

        inline fn endsOf(src: [*]const u8) Flags {
            return signed(lane.load(Bytes, src + 1)) >= signed(bytes(0xC0));
        }

        /// Goes back to the start of a character that has not been written, or finishes a pair.
        pub inline fn settle(cursor: *Cursor) void {
            if ((cursor.src - 3)[0] >= 0xF0) {
                if (is_wide) {
                    cursor.src -= 3;
                    return;
                }
                const low_bits = @as(u32, (cursor.src - 1)[0] & 0x0F) << 6 | (cursor.src[0] & 0x3F);
                character.writeUnit(to, cursor.dst, 0xDC00 | low_bits);
                return cursor.advance(1, 2);
            }
            backToStart(cursor);
        }

        inline fn backToStart(cursor: *Cursor) void {
            cursor.src -= if ((cursor.src - 2)[0] >= 0xE0) @as(usize, 2) else @intFromBool((cursor.src - 1)[0] >= 0xC0);
        }

        ///   third last   second last   last           high       low
        ///                              0gfedcba   →   00000000   0gfedcba
        ///                110lkjhg      10fedcba   →   00000lkj   hgfedcba
        ///   1110rqpn     10mlkjhg      10fedcba   →   rqpnmlkj   hgfedcba
        inline fn decodeBasic(window: Window) Planes {
            // NEON blends and inserts in one instruction each, so there ASCII passes through its own top bits.
            const inserts = @import("builtin").cpu.arch == .aarch64;
            const second_last = @select(
                u8,
                signed(window[0]) < signed(bytes(0)),
                window[1],
                if (inserts) window[0] >> @splat(6) else bytes(0),
            );
            return .{
                .low = if (inserts)
                    lane.insertAbove(window[0], second_last, 6)
                else
                    (lane.shiftWords(second_last, 6) & bytes(0xC0)) | (window[0] & bytes(0x7F)),
                .high = lane.insertAbove(lane.shiftWords(second_last, -2), window[2] -| bytes(0xE0), 4),
            };
        }

        /// A pair's high surrogate ends at its third byte, and its low one at its fourth.
        ///
        ///   11110wvu 10tsrqpn 10mlkjhg 10fedcba   →   D7C0 + wvu tsrqpnml,   110111kj hgfedcba
        inline fn decodeToSurrogates(window: Window, third_bytes: Flags) Planes {
            const basic = decodeBasic(window);
            const unshifted = lane.insertAbove(lane.shiftWords(window[0], -4), window[1], 2);
            const borrows: Bytes = @intFromBool(unshifted < bytes(0x40));
            const low_tags = @select(u8, window[3] >= bytes(0xF0), bytes(0xDC), bytes(0));
            return .{
                .low = @select(u8, third_bytes, unshifted -% bytes(0x40), basic.low),
                .high = @select(u8, third_bytes, window[2] -% bytes(0xF0 - 0xD8) -% borrows, basic.high | low_tags),
            };
        }

        /// Lists the four bytes that end with each character, and decodes eight such words at a time.
        ///
        ///   11110wvu 10tsrqpn 10mlkjhg 10fedcba   →   wvutsrqpnmlkjhgfedcba
        inline fn storeScalars(cursor: *Cursor, ends: lane.Mask(Flags)) void {
            const Dwords = @Vector(8, u32);
            var words: [simd.width]u32 = undefined;
            var rest = ends;
            const count: usize = @popCount(ends);
            for (words[0..count]) |*word| {
                word.* = lane.load(u32, cursor.src + @ctz(rest) - 3);
                rest &= rest - 1;
            }
            for (0..(count + 7) / 8) |group| {
                const all = @byteSwap(@as(Dwords, words[8 * group ..][0..8].*));
                var scalars = all & @as(Dwords, @splat(0x7F));
                var goes_back: @Vector(8, bool) = @splat(true);
                inline for (.{ 0x00_0FC0, 0x00_F000, 0x1F_0000 }, 0..) |bits, back| {
                    goes_back &= all & @as(Dwords, @splat(0xC0 << 8 * back)) == @as(Dwords, @splat(0x80 << 8 * back));
                    const moved = if (back < 2)
                        all >> @splat(2 * back + 2)
                    else
                        (all >> @splat(6) & @as(Dwords, @splat(0x1C_0000))) |
                            (all >> @splat(4) & @as(Dwords, @splat(0x3_0000)));
                    scalars |= @select(u32, goes_back, moved & @as(Dwords, @splat(bits)), @as(Dwords, @splat(0)));
                }
                lane.store(cursor.dst + 32 * group, to.ordered(scalars));
            }
            cursor.dst += 4 * count;
        }

        inline fn store(cursor: *Cursor, block: Decoded) void {
            cursor.dst = write(cursor.dst, block);
        }

        inline fn write(dst: [*]u8, block: Decoded) [*]u8 {
            const low, const high = .{ block.planes.low, block.planes.high };
            const units = std.simd.interlace(if (to == .utf16be) [2]Bytes{ high, low } else [2]Bytes{ low, high });
            if (is_wide) return packing.storeWidened(simd, to, dst, units, block.units);
            return packing.store(simd, .words, dst, units, block.units);
        }

        inline fn signed(vector: Bytes) Signed {
            return @bitCast(vector);
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
