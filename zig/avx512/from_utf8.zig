//! UTF-8 to UTF-16, UTF-32 and Latin-1, at a fixed stride.
//!
//! Every lane of a 64-byte block decodes the character that would start there, into byte planes:
//! one vector of low bytes, one of high bytes. Compressing the planes by the mask of real starts
//! and interleaving them gives up to 64 units. A block owns only the characters that start in its
//! first 61 to 63 lanes, so all their bytes are checked before any is written, and the address of
//! the next load never waits for a mask.

const std = @import("std");
const Encoding = @import("../encoding.zig").Encoding;
const Counts = @import("../contract.zig").Counts;
const Cursor = @import("../vector/cursor.zig").Cursor;
const lane = @import("../vector/lane.zig");
const lanewise = @import("../vector/lanewise.zig");
const paper = @import("../avx512-paper/from_utf8.zig");
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;
const moveField = simd.moveField;

/// A block seen from each of its lanes: the byte there, and the three after it.
const Window = [4]Bytes;
const window_bytes = 64 + 3;

/// The lanes that start a sequence of at least two, three and four bytes.
const Leads = struct { any: u64, long: u64 = 0, quad: u64 = 0 };

/// The bytes of each lane's unit, least significant first.
const Planes = struct { low: Bytes, high: Bytes, top: ?Bytes = null };

/// By a lead's low six bits: what to add to the next continuation byte so that the sum has its
/// top bit set exactly when the two bytes cannot start a character.
fn rangeBias(index: usize) u8 {
    return switch (0xC0 + index) {
        0xC0, 0xC1, 0xF5...0xFF => 0x00, // always
        0xE0 => 0x60, // below A0: overlong
        0xED => 0xE0, // from A0: surrogate
        0xF0 => 0x70, // below 90: overlong
        0xF4 => 0xF0, // from 90: out of range
        else => 0x80, // never
    };
}

inline fn outOfRange(window: Window) u64 {
    return simd.signs(window[1] +% simd.permute(lane.pattern(Bytes, rangeBias), window[0]));
}

inline fn continuations(block: Bytes) u64 {
    return mask(@as(@Vector(64, i8), @bitCast(block)) < @as(@Vector(64, i8), @splat(-0x40)));
}

pub fn FromUtf8(comptime to: Encoding) type {
    return struct {
        const unit_bytes = to.unitBytes();
        const Ascii = lanewise.Lanewise(simd, .utf8, to);

        cursor: Cursor,
        /// The lanes of the next block that the last one has seen to be continuation bytes.
        carried: u64 = 0,

        const Decoder = @This();

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            if (src.len < 64) {
                var self: Decoder = .{ .cursor = .init(src, dst) };
                if (self.lastBlock()) return self.cursor.counts(src, dst);
            }
            return runLong(src, dst, replace);
        }

        noinline fn runLong(src: []const u8, dst: []u8, replace: bool) Counts {
            var self: Decoder = .{ .cursor = .init(src, dst) };
            while (self.cursor.left() >= window_bytes) {
                const window: Window = .{ self.at(0), self.at(1), self.at(2), self.at(3) };
                if (simd.signs(window[0]) == 0) {
                    if (!self.asciiBlocks(window[0])) break;
                } else if (!self.block(window, null)) {
                    @branchHint(.unlikely);
                    if (!replace or !self.repairBlock(window)) break;
                }
            } else {
                if (self.cursor.left() < 64 or self.block(rotations(self.at(0)), null)) {
                    if (self.lastBlock()) return self.cursor.counts(src, dst);
                }
            }
            self.skipCarried();
            // The paper's block finds the exact error, and uses the last of the room.
            if (comptime to.form() == .utf16) self.cursor.delegate(paper.FromUtf8(to));
            return self.cursor.counts(src, dst);
        }

        inline fn at(self: Decoder, offset: usize) Bytes {
            return lane.load(Bytes, self.cursor.src + offset);
        }

        inline fn skipCarried(self: *Decoder) void {
            self.cursor.src += @ctz(~self.carried);
            self.carried = 0;
        }

        inline fn asciiBlocks(self: *Decoder, first: Bytes) bool {
            if (self.cursor.room() < 64 * unit_bytes) return false;
            Ascii.store(self.cursor.dst, .{first});
            self.cursor.src += 64;
            self.cursor.dst += 64 * unit_bytes;
            self.carried = 0;
            return true;
        }

        /// The final 63 bytes or fewer. The zeros behind them expose a cut-off character.
        inline fn lastBlock(self: *Decoder) bool {
            const count = self.cursor.left();
            const input = simd.loadMasked(self.cursor.src, simd.lowBits(count));
            if (simd.signs(input) != 0) return self.block(rotations(input), count);
            if (self.cursor.room() < count * unit_bytes) return false;
            Ascii.storePartial(self.cursor.dst, .{input}, count);
            self.cursor.src += count;
            self.cursor.dst += count * unit_bytes;
            return true;
        }

        /// Converts a block, or changes nothing and returns false.
        inline fn block(self: *Decoder, window: Window, last_count: ?usize) bool {
            const trailing = continuations(window[0]);
            var leads: Leads = .{ .any = mask(window[0] >= bytes(0xC0)) };
            if (to == .latin1) return self.validBlock(2, window, trailing, leads, last_count);
            const long = mask(window[0] >= bytes(0xE0));
            if (last_count == null and long == 0) return self.validBlock(2, window, trailing, leads, last_count);
            leads.long = long;
            const quad = mask(window[0] >= bytes(0xF0));
            if (quad == 0) return self.validBlock(3, window, trailing, leads, last_count);
            leads.quad = quad;
            return self.validBlock(4, window, trailing, leads, last_count);
        }

        /// `longest` is the length of the block's longest sequence.
        inline fn validBlock(self: *Decoder, comptime longest: usize, window: Window, trailing: u64, leads: Leads, last_count: ?usize) bool {
            const stride = last_count orelse 65 - longest;
            const owned = if (last_count) |count| simd.lowBits(count) else (1 << 65 - longest) - 1;
            const expected = leads.any << 1 | leads.long << 2 | leads.quad << 3 | self.carried;
            const bad_leads = if (to == .latin1)
                mask(window[0] & bytes(0xFE) != bytes(0xC2))
            else if (longest == 2)
                mask(window[0] < bytes(0xC2))
            else
                outOfRange(window);
            if ((expected ^ trailing) | (bad_leads & leads.any & owned) != 0) return false;

            if (!self.write(decode(longest, window, leads), withLowSurrogates(~trailing & owned, leads))) return false;
            self.cursor.src += stride;
            self.carried = if (last_count == null) expected >> 65 - longest else 0;
            return true;
        }

        /// Converts a block with errors, writing U+FFFD for each maximal ill-formed subpart.
        inline fn repairBlock(self: *Decoder, window: Window) bool {
            if (to == .latin1) return false;
            const stride = 61;
            const trailing = continuations(window[0]);
            const long = mask(window[0] >= bytes(0xE0));
            const quad = mask(window[0] >= bytes(0xF0));
            // The leads that are still well-formed after two, three and four bytes.
            const good_two = mask(window[0] >= bytes(0xC0)) & ~outOfRange(window) & trailing >> 1;
            const good_three = good_two & long & trailing >> 2;
            const good_four = good_three & quad & trailing >> 3;
            const leads: Leads = .{ .any = (good_two & ~long) | (good_three & ~quad) | good_four, .long = good_three, .quad = good_four };

            const finished_earlier = self.carried & ~(self.carried + 1);
            const attached = good_two << 1 | good_three << 2 | good_four << 3 | finished_earlier;
            const replaced = simd.signs(window[0]) & ~attached & ~leads.any;
            var planes = decode(4, window, leads);
            planes.low = blend(replaced, bytes(0xFD), planes.low);
            planes.high = blend(replaced, bytes(0xFF), planes.high);
            if (!self.write(planes, withLowSurrogates(~attached & (1 << stride) - 1, leads))) return false;
            self.cursor.src += stride;
            self.carried = attached >> stride;
            return true;
        }

        /// In UTF-16, the lane after a four-byte lead holds the low surrogate.
        inline fn withLowSurrogates(starts: u64, leads: Leads) u64 {
            return if (unit_bytes == 2) starts | (starts & leads.quad) << 1 else starts;
        }

        inline fn decode(comptime longest: usize, window: Window, leads: Leads) Planes {
            if (longest < 4) return decodeBasic(window, leads.any, leads.long);
            return if (unit_bytes == 2) decodeToSurrogates(window, leads) else decodeToScalars(window, leads);
        }

        /// Writes the units in the lanes of `starts`, if they fit.
        inline fn write(self: *Decoder, planes: Planes, starts: u64) bool {
            const length = unit_bytes * @as(usize, @popCount(starts));
            if (length > self.cursor.room()) return false;
            const low = simd.compress(planes.low, starts);
            if (unit_bytes == 1) {
                simd.storePartial(self.cursor.dst, low, length);
            } else {
                const high = simd.compress(planes.high, starts);
                const top = if (planes.top) |plane| simd.compress(plane, starts) else null;
                inline for (0..unit_bytes) |part| {
                    simd.storePartial(self.cursor.dst + 64 * part, interleave(part, low, high, top), @min(length -| 64 * part, if (unit_bytes == 4) 64 else 128));
                }
            }
            self.cursor.dst += length;
            return true;
        }

        ///   low    l0 l1 l2 …
        ///   high   h0 h1 h2 …   →   l0 h0 l1 h1 …   or   l0 h0 t0 00 l1 h1 t1 00 …
        inline fn interleave(comptime part: usize, low: Bytes, high: Bytes, top: ?Bytes) Bytes {
            const layout = struct {
                fn significance(index: usize) usize {
                    return if (to.endian() == .big) unit_bytes - 1 - index % unit_bytes else index % unit_bytes;
                }
                fn source(index: usize) u8 {
                    return (64 * part + index) / unit_bytes + 64 * (significance(index) % 2);
                }
            };
            const indices = simd.pinned(lane.pattern(Bytes, layout.source));
            const units = simd.permute2(low, high, indices);
            if (unit_bytes == 2) return units;
            const significance = lane.pattern(Bytes, layout.significance);
            const basic = @select(u8, significance < bytes(2), units, bytes(0));
            return @select(u8, significance == bytes(2), simd.permute(top orelse return basic, indices), basic);
        }
    };
}

/// A window made without reading further. Its last lanes wrap around, and no block owns those.
inline fn rotations(input: Bytes) Window {
    var window: Window = @splat(input);
    inline for (1..4) |offset| window[offset] = simd.permute(input, simd.pinned(std.simd.iota(u8, 64) + bytes(offset)));
    return window;
}

/// Decodes sequences of one to three bytes.
///
///   third last   second last   last           high       low
///                              0gfedcba   →   00000000   0gfedcba
///                110lkjhg      10fedcba   →   00000lkj   hgfedcba
///   1110rqpn     10mlkjhg      10fedcba   →   rqpnmlkj   hgfedcba
inline fn decodeBasic(window: Window, leads: u64, long_leads: u64) Planes {
    const second_last = blend(long_leads, window[1], blend(leads, window[0], bytes(0)));
    const last = blend(long_leads, window[2], blend(leads, window[1], window[0]));
    return .{
        .low = moveField(second_last, 0x03, 6, 0) | (last & bytes(0x7F)),
        .high = moveField(second_last, 0x3C, -2, 0) | blend(long_leads, moveField(window[0], 0x0F, 4, 0), bytes(0)),
    };
}

/// Also decodes four-byte sequences, into a surrogate in each of their first two lanes.
///
///   11110wvu 10tsrqpn 10mlkjhg 10fedcba   →   D7C0 + wvu tsrqpnml,   110111kj hgfedcba
inline fn decodeToSurrogates(window: Window, leads: Leads) Planes {
    const low_lanes = leads.quad << 1;
    const basic = decodeBasic(window, leads.any, leads.long | low_lanes);
    const unshifted = moveField(window[1], 0x3F, 2, 0) | moveField(window[2], 0x30, -4, 0);
    const borrows = mask(unshifted < bytes(0x40));
    const lead_bits = window[0] -% bytes(0xF0 - 0xD8);
    return .{
        .low = blend(leads.quad, unshifted -% bytes(0x40), basic.low),
        .high = blend(leads.quad, blend(borrows, lead_bits -% bytes(1), lead_bits), blend(low_lanes, moveField(window[1], 0x0C, -2, 0xDC), basic.high)),
    };
}

/// Also decodes four-byte sequences, whose last three bytes go like a three-byte one.
inline fn decodeToScalars(window: Window, leads: Leads) Planes {
    var shifted = window;
    inline for (0..3) |offset| shifted[offset] = blend(leads.quad, window[offset + 1], window[offset]);
    var planes = decodeBasic(shifted, leads.any, leads.long);
    planes.top = blend(leads.quad, moveField(window[0], 0x07, 2, 0) | moveField(window[1], 0x30, -4, 0), bytes(0));
    return planes;
}
