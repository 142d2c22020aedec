//! Classifies and validates the bytes of a block of UTF-8.

const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("../generic/lane.zig");
const Leads = @import("decode_planes.zig").Leads;
const Window = @import("decode_planes.zig").Window;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;

const Signed = @Vector(64, i8);

pub inline fn classify(comptime longest: usize, block: Bytes) Leads {
    return .{
        .any = simd.held(mask(block >= bytes(0xC0))),
        .long = if (longest >= 3) simd.held(mask(block >= bytes(0xE0))) else 0,
        .quad = if (longest >= 4) simd.held(mask(block >= bytes(0xF0))) else 0,
    };
}

/// The length of the longest sequence that a byte of the block could start; 2 at least.
pub inline fn longestLead(block: Bytes) usize {
    if (mask(block -% bytes(0xF0) <= bytes(0xF4 - 0xF0)) != 0) return 4;
    return if (mask(block -% bytes(0xE0) <= bytes(0xEF - 0xE0)) != 0) 3 else 2;
}

/// The lanes that hold no continuation byte.
pub inline fn starts(block: Bytes) u64 {
    return mask(@as(Signed, @bitCast(block)) >= @as(Signed, @splat(-0x40)));
}

/// Sets the top bit of each lane whose byte three places on is a continuation byte but should not
/// be, or the reverse. For two-byte sequences, it is the next byte.
pub inline fn misplacedContinuations(comptime longest: usize, window: Window) Bytes {
    const last = if (longest == 2) 1 else 3;
    // Saturation leaves the top bit set in each lead that reaches so far.
    var expected = window[last - 1] -| bytes(0xC0 - 0x80);
    if (longest >= 3) expected |= window[1] -| bytes(0xE0 - 0x80);
    if (longest == 4) expected |= window[0] -| bytes(0xF0 - 0x80);
    // Only 80 to BF stay negative.
    const found: Bytes = @bitCast(@as(Signed, @bitCast(window[last])) +| @as(Signed, @splat(0x40)));
    return expected ^ found;
}

/// The same check for the three bytes at the start of a character.
pub inline fn startsWell(word: u32) bool {
    const leads = word & word << 1;
    const long_leads = leads & word << 2;
    return ((leads << 8 | long_leads << 16) ^ (word & ~(word << 1))) & 0x80_8080 == 0;
}

/// Sets the top bit of each lead that is too long, or cannot start a character with the next byte.
pub inline fn badLeads(comptime to: Layout, comptime longest: usize, window: Window, leads: u64) Bytes {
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
