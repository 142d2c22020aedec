//! UTF-8 validation by three look-ups, after Keiser and Lemire, "Validating UTF-8 In Less Than One
//! Instruction Per Byte".
//!
//! Nearly every error shows in three nibbles of two neighbouring bytes. Each rule below gets a bit,
//! and each nibble a table of the rules it matches; a bit that survives all three is an error.

/// Sets of nibbles: the first byte's high and low one, and the second byte's high one.
const Rule = struct { first_high: u16, first_low: u16 = span(0x0, 0xF), second_high: u16 };

const ascii = span(0x0, 0x7);
const continuation = span(0x8, 0xB);
const lead = span(0xC, 0xF);

/// Two continuation bytes in a row, to be cancelled where that is right. NEON cancels the lowest bit
/// most cheaply, and the others the top one.
const two_continuations = [1]Rule{.{ .first_high = continuation, .second_high = continuation }};
const cancels_lowest = @import("builtin").cpu.arch == .aarch64;
const rules = if (cancels_lowest) two_continuations ++ errors else errors ++ two_continuations;

const errors = [7]Rule{
    // A missing continuation byte, and a stray one after ASCII.
    .{ .first_high = lead, .second_high = ascii | lead },
    .{ .first_high = ascii, .second_high = continuation },
    // C0, C1 and E0 80..9F are overlong; ED A0..BF is a surrogate.
    .{ .first_high = span(0xC, 0xC), .first_low = span(0x0, 0x1), .second_high = continuation },
    .{ .first_high = span(0xE, 0xE), .first_low = span(0x0, 0x0), .second_high = span(0x8, 0x9) },
    .{ .first_high = span(0xE, 0xE), .first_low = span(0xD, 0xD), .second_high = span(0xA, 0xB) },
    // F0 80..8F is overlong; F4 90..BF and all from F5 are out of range.
    .{ .first_high = span(0xF, 0xF), .first_low = span(0x0, 0x0) | span(0x5, 0xF), .second_high = span(0x8, 0x8) },
    .{ .first_high = span(0xF, 0xF), .first_low = span(0x4, 0xF), .second_high = span(0x9, 0xB) },
};

fn span(comptime first: comptime_int, comptime last: comptime_int) u16 {
    return (2 << last) - (1 << first);
}

fn table(comptime nibble: []const u8) [16]u8 {
    var entries: [16]u8 = @splat(0);
    for (&entries, 0..) |*entry, value| for (rules, 0..) |rule, bit| {
        entry.* |= (@field(rule, nibble) >> value & 1) << bit;
    };
    return entries;
}

const first_high = table("first_high");
const first_low = table("first_low");
const second_high = table("second_high");

/// Nonzero in each lane whose byte cannot follow those before it.
pub inline fn utf8Errors(comptime simd: type, before: simd.Bytes, vector: simd.Bytes) simd.Bytes {
    const Bytes = simd.Bytes;
    const previous = simd.lookBack(before, vector, 1);
    const first_rules = simd.lookUpHigh(first_high, previous) & simd.lookUpLow(first_low, previous);
    const broken_rules = first_rules & simd.lookUpHigh(second_high, vector);
    // Saturation leaves the top bit set two bytes after E0..FF, and three bytes after F0..FF.
    const is_third = simd.lookBack(before, vector, 2) -| @as(Bytes, @splat(0xE0 - 0x80));
    const is_fourth = simd.lookBack(before, vector, 3) -| @as(Bytes, @splat(0xF0 - 0x80));
    if (cancels_lowest) {
        return broken_rules +% @as(
            Bytes,
            @bitCast(@as(@Vector(simd.width, i8), @bitCast(is_third | is_fourth)) >> @splat(7)),
        );
    }
    return broken_rules ^ ((is_third | is_fourth) & @as(Bytes, @splat(0x80)));
}
