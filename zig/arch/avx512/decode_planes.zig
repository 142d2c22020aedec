//! Decodes UTF-8 into byte planes, and writes planes out as units.
//!
//! Every lane of a block decodes the character that would start there: one vector gets the low
//! bytes, another the high bytes. Compressing the planes by the mask of real starts, and
//! interleaving them, gives up to 64 units at once.

const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("../generic/lane.zig");
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const moveField = simd.moveField;

/// A block seen from each of its lanes: the byte there, and the three after it.
pub const Window = [4]Bytes;

/// The lanes that start a sequence of at least two, three and four bytes.
pub const Leads = struct { any: u64, long: u64 = 0, quad: u64 = 0 };

/// The bytes of each lane's unit, least significant first.
pub const Planes = struct { low: Bytes, high: Bytes, top: ?Bytes = null };

/// `longest` bounds the length of the block's sequences.
pub inline fn decode(comptime to: Layout, comptime longest: usize, window: Window, leads: Leads) Planes {
    if (longest < 4) return decodeBasic(window, leads.any, leads.long);
    return if (comptime to.form() == .utf16) decodeToSurrogates(window, leads) else decodeToScalars(window, leads);
}

/// The lanes that hold a unit. In UTF-16 the lane after a four-byte lead has the low surrogate.
pub inline fn unitLanes(comptime to: Layout, starts: u64, leads: Leads) u64 {
    return if (comptime to.form() == .utf16) starts | (starts & leads.quad) << 1 else starts;
}

///   third last   second last   last           high       low
///                              0gfedcba   →   00000000   0gfedcba
///                110lkjhg      10fedcba   →   00000lkj   hgfedcba
///   1110rqpn     10mlkjhg      10fedcba   →   rqpnmlkj   hgfedcba
inline fn decodeBasic(window: Window, leads: u64, long_leads: u64) Planes {
    const second_last = blend(long_leads, window[1], blend(leads, window[0], bytes(0)));
    const last = blend(long_leads, window[2], blend(leads, window[1], window[0]));
    const middle = moveField(second_last, 0x3C, -2, 0);
    return .{
        .low = moveField(second_last, 0x03, 6, 0) | (last & bytes(0x7F)),
        .high = blend(long_leads, middle +% moveField(window[0], 0x0F, 4, 0), middle),
    };
}

/// Also decodes four-byte sequences, into a surrogate in each of their first two lanes.
///
///   11110wvu 10tsrqpn 10mlkjhg 10fedcba   →   D7C0 + wvu tsrqpnml,   110111kj hgfedcba
inline fn decodeToSurrogates(window: Window, leads: Leads) Planes {
    const low_lanes = simd.held(leads.quad << 1);
    const basic = decodeBasic(window, leads.any, simd.held(leads.long | low_lanes));
    const unshifted = moveField(window[1], 0x3F, 2, 0) | moveField(window[2], 0x30, -4, 0);
    const lead_bits = window[0] -% bytes(0xF0 - 0xD8);
    const high_surrogates = @select(u8, unshifted < bytes(0x40), lead_bits -% bytes(1), lead_bits);
    return .{
        .low = blend(leads.quad, unshifted -% bytes(0x40), basic.low),
        .high = blend(leads.quad, high_surrogates, blend(low_lanes, moveField(window[1], 0x0C, -2, 0xDC), basic.high)),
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

/// Moves the lanes of `keep` to the front.
pub inline fn compress(planes: Planes, keep: u64) Planes {
    return .{
        .low = simd.compress(planes.low, keep),
        .high = simd.compress(planes.high, keep),
        .top = if (planes.top) |plane| simd.compress(plane, keep) else null,
    };
}

/// Writes the first `count` lanes as units. The first `whole` vectors may spill past them.
pub inline fn write(comptime to: Layout, comptime whole: usize, dst: [*]u8, planes: Planes, count: usize) void {
    if (comptime to.unitBytes() == 1) {
        return if (whole > 0) lane.store(dst, planes.low) else simd.storeFirst(dst, [1]Bytes{planes.low}, count);
    }
    var units: [to.unitBytes()]Bytes = undefined;
    inline for (&units, 0..) |*vector, part| vector.* = interleave(to, part, planes);
    if (whole == 1 and units.len == 2 and count <= 32) {
        return if (whole > 0) lane.store(dst, units[0]) else simd.storeFirst(dst, units[0..1].*, count * 2);
    }
    inline for (units, 0..) |vector, part| {
        if (part < whole) {
            lane.store(dst + 64 * part, vector);
        } else {
            simd.storeBetween(dst, vector, 64 * part, count * units.len);
        }
    }
}

///   low    l0 l1 l2 …
///   high   h0 h1 h2 …   →   l0 h0 l1 h1 …   or   l0 h0 t0 00 l1 h1 t1 00 …
pub inline fn interleave(comptime to: Layout, comptime part: usize, planes: Planes) Bytes {
    const size = comptime to.unitBytes();
    const layout = struct {
        fn significance(index: usize) usize {
            return if (to.endian() == .big) size - 1 - index % size else index % size;
        }
        fn source(index: usize) u8 {
            return (64 * part + index) / size + 64 * (significance(index) % 2);
        }
    };
    const indices = simd.pinned(lane.pattern(Bytes, layout.source));
    const units = simd.permute2(planes.low, planes.high, indices);
    if (size == 2) return units;
    const significance = lane.pattern(Bytes, layout.significance);
    const basic = @select(u8, significance < bytes(2), units, bytes(0));
    return @select(u8, significance == bytes(2), simd.permute(planes.top orelse return basic, indices), basic);
}
