//! Helpers for vectors of any width.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const simd128 = @import("../simd128/lane.zig");
const neon = @import("../neon/lane.zig");

const arch = @import("builtin").cpu.arch;

/// Reads a vector from any address.
pub inline fn load(comptime Vector: type, src: [*]const u8) Vector {
    return @as(*align(1) const Vector, @ptrCast(src)).*;
}

pub inline fn store(dst: [*]u8, vector: anytype) void {
    @as(*align(1) @TypeOf(vector), @ptrCast(dst)).* = vector;
}

pub fn Mask(comptime Flags: type) type {
    return std.meta.Int(.unsigned, @typeInfo(Flags).vector.len);
}

/// One bit for each lane of a comparison, lane 0 lowest.
pub inline fn mask(flags: anytype) Mask(@TypeOf(flags)) {
    const count = @typeInfo(@TypeOf(flags)).vector.len;
    if (arch == .wasm32 and count >= 32) return simd128.mask(count, flags);
    return if (arch == .aarch64 and count >= 32) neon.mask(count, flags) else @bitCast(flags);
}

pub inline fn sum(vector: anytype) usize {
    return @reduce(.Add, @as(@Vector(@sizeOf(@TypeOf(vector)), u16), vector));
}

/// Two vectors of `Unit` as one of units half as wide, which saturate.
pub inline fn squeeze(comptime Unit: type, first: anytype, second: @TypeOf(first)) @TypeOf(first) {
    const count = 2 * @sizeOf(@TypeOf(first)) / @sizeOf(Unit);
    const Half = std.meta.Int(.unsigned, @bitSizeOf(Unit) / 2);
    const units: @Vector(count, Unit) = @bitCast(std.simd.join(first, second));
    return @bitCast(@as(
        @Vector(count, Half),
        @truncate(@min(units, @as(@TypeOf(units), @splat(std.math.maxInt(Half))))),
    ));
}

pub inline fn any(flags: anytype) bool {
    return if (arch == .wasm32) simd128.any(flags) else @reduce(.Or, flags);
}

pub inline fn isZero(vector: anytype) bool {
    if (arch == .aarch64) return neon.isZero(vector);
    if (arch == .wasm32) return simd128.isZero(vector);
    const Quads = @Vector(@sizeOf(@TypeOf(vector)) / 8, u64);
    return !any(@as(Quads, @bitCast(vector)) != @as(Quads, @splat(0)));
}

/// Whether any byte is at least `least`, which is at least 0x80.
pub inline fn reaches(vector: anytype, comptime least: u8) bool {
    if (arch == .aarch64) return @reduce(.Max, vector) >= least;
    // Elsewhere the top bits are quickest to gather.
    const Bytes = @TypeOf(vector);
    if (arch == .wasm32) return simd128.reaches(vector, least);
    return any(vector -| @as(Bytes, @splat(least - 0x80)) >= @as(Bytes, @splat(0x80)));
}

/// The low `bits` bits of each byte of `low`, under those of `high`.
pub inline fn insertAbove(low: anytype, high: @TypeOf(low), comptime bits: u3) @TypeOf(low) {
    if (arch == .aarch64) return neon.insertAbove(low, high, bits);
    const kept: @TypeOf(low) = @splat((1 << bits) - 1);
    return (low & kept) | (shiftWords(high, bits) & ~kept);
}

/// Shifts bytes up, or down if `bits` is negative. The vacated bits may be a neighbour's, which spares
/// the mask that x86 needs, and that WebAssembly engines build afresh for each shift of bytes.
pub inline fn shiftWords(vector: anytype, comptime bits: comptime_int) @TypeOf(vector) {
    const Words = @Vector(@sizeOf(@TypeOf(vector)) / 2, u16);
    const lanes = if (arch == .aarch64) vector else @as(Words, @bitCast(vector));
    return @bitCast(if (bits < 0) lanes >> @splat(-bits) else lanes << @splat(bits));
}

extern fn @"llvm.x86.avx2.pmadd.ub.sw"(@Vector(32, u8), @Vector(32, i8)) @Vector(16, u16);

/// Joins the two bytes of each word, which have six bits each.
///
///   00mlkjhg, 00fedcba   →   0000mlkj hgfedcba
pub inline fn joinSixes(words: anytype) @TypeOf(words) {
    if (comptime @import("builtin").cpu.has(.x86, .avx2) and @sizeOf(@TypeOf(words)) == 32) {
        return @"llvm.x86.avx2.pmadd.ub.sw"(@bitCast(words), [2]i8{ 64, 1 } ** 16);
    }
    return words << @splat(8) >> @splat(2) | words >> @splat(8);
}

/// A constant vector whose lane i is `rule(i)`.
pub inline fn pattern(comptime Vector: type, comptime rule: anytype) Vector {
    return comptime built: {
        @setEvalBranchQuota(100_000);
        const info = @typeInfo(Vector).vector;
        var lanes: [info.len]info.child = undefined;
        for (&lanes, 0..) |*value, index| value.* = rule(index);
        break :built lanes;
    };
}

/// Where in two vectors of `from` to find the bytes of one of `to`, whose units are half as wide.
///
///   6B 00 6D 00 …   →   6B 6D …
pub inline fn lowHalves(comptime width: usize, comptime from: Layout, comptime to: Layout) @Vector(width, u8) {
    return pattern(@Vector(width, u8), struct {
        fn source(index: usize) u8 {
            const size = to.unitBytes();
            const significance = if (to.endian() == .big) size - 1 - index % size else index % size;
            return index / size * 2 * size + if (from.endian() == .big) 2 * size - 1 - significance else significance;
        }
    }.source);
}

/// Lane i is `(first ++ second)[indices[i]]`.
pub inline fn pick(first: anytype, second: @TypeOf(first), comptime indices: @TypeOf(first)) @TypeOf(first) {
    const width = @sizeOf(@TypeOf(first));
    const wide: @Vector(width, i32) = indices;
    const limit: @Vector(width, i32) = @splat(width);
    return @shuffle(u8, first, second, @select(i32, wide < limit, wide, ~(wide - limit)));
}
