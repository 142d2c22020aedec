//! NEON's forms of the helpers in `generic/lane.zig`, where LLVM's own take several times as many
//! instructions. Vectors are one register or several.

const std = @import("std");

pub const Register = @Vector(16, u8);

extern fn @"llvm.aarch64.neon.addp.v16i8"(Register, Register) Register;
extern fn @"llvm.aarch64.neon.umaxp.v16i8"(Register, Register) Register;
extern fn @"llvm.aarch64.neon.vsli.v16i8"(Register, Register, i32) Register;

pub inline fn registers(vector: anytype) [@sizeOf(@TypeOf(vector)) / 16]Register {
    const bytes: @Vector(@sizeOf(@TypeOf(vector)), u8) = @bitCast(vector);
    var parts: [@sizeOf(@TypeOf(vector)) / 16]Register = undefined;
    inline for (&parts, 0..) |*part, index| part.* = std.simd.extract(bytes, 16 * index, 16);
    return parts;
}

/// Each lane keeps its own bit, and three rounds of adding neighbours gather eight lanes in a byte.
pub inline fn mask(comptime count: usize, flags: @Vector(count, bool)) std.meta.Int(.unsigned, count) {
    const Bytes = @Vector(count, u8);
    const bits: Bytes = [_]u8{ 1, 2, 4, 8, 16, 32, 64, 128 } ** (count / 8);
    const parts = registers(@select(u8, flags, bits, @as(Bytes, @splat(0))));
    const add = @"llvm.aarch64.neon.addp.v16i8";
    const pairs = add(parts[0], parts[1]);
    const fours = add(pairs, if (count == 64) add(parts[2], parts[3]) else pairs);
    return @as(@Vector(128 / count, std.meta.Int(.unsigned, count)), @bitCast(add(fours, fours)))[0];
}

pub inline fn isZero(vector: anytype) bool {
    var merged: Register = @splat(0);
    inline for (registers(vector)) |part| merged |= part;
    return @as(@Vector(2, u64), @bitCast(@"llvm.aarch64.neon.umaxp.v16i8"(merged, merged)))[0] == 0;
}

pub inline fn insertAbove(low: anytype, high: @TypeOf(low), comptime bits: u3) @TypeOf(low) {
    const lows = registers(low);
    const highs = registers(high);
    const insert = @"llvm.aarch64.neon.vsli.v16i8";
    return std.simd.join(insert(lows[0], highs[0], bits), insert(lows[1], highs[1], bits));
}
