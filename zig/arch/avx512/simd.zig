//! The AVX-512 operations that `@Vector` cannot express. Each has a portable stand-in, used when the
//! target lacks the instruction, so that the kernels' logic can be tested on any CPU.
//! This is also the interface that `generic/` asks of a backend.

const std = @import("std");
const cpu = @import("builtin").cpu;
const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("../generic/lane.zig");

pub const native = cpu.arch == .x86_64 and cpu.has(.x86, .avx512vbmi2);

pub const width = 64;
/// Loads and stores can stop at any byte.
pub const has_masks = true;
pub const has_quick_look_up = true;

pub const Bytes = @Vector(64, u8);
pub const Words = @Vector(32, u16);
pub const Dwords = @Vector(16, u32);
const Flags = @Vector(64, bool);

extern fn @"llvm.masked.load.v64i8.p0"([*]const u8, i32, Flags, Bytes) Bytes;
extern fn @"llvm.masked.store.v64i8.p0"(Bytes, [*]u8, i32, Flags) void;
extern fn @"llvm.x86.avx512.mask.compress.v64i8"(Bytes, Bytes, Flags) Bytes;
extern fn @"llvm.x86.avx512.mask.compress.v16i32"(Dwords, Dwords, @Vector(16, bool)) Dwords;
extern fn @"llvm.x86.avx512.mask.expand.v64i8"(Bytes, Bytes, Flags) Bytes;
extern fn @"llvm.x86.avx512.permvar.qi.512"(Bytes, Bytes) Bytes;
extern fn @"llvm.x86.avx512.vpermi2var.qi.512"(Bytes, Bytes, Bytes) Bytes;
extern fn @"llvm.x86.avx512.pmultishift.qb.512"(Bytes, Bytes) Bytes;
extern fn @"llvm.x86.avx512.packuswb.512"(Words, Words) Bytes;
extern fn @"llvm.x86.avx512.packusdw.512"(Dwords, Dwords) Words;
extern fn @"llvm.x86.avx512.psad.bw.512"(Bytes, Bytes) @Vector(8, u64);
extern fn @"llvm.x86.vgf2p8affineqb.512"(Bytes, Bytes, u8) Bytes;
extern fn @"llvm.x86.bmi.bzhi.64"(u64, u64) u64;
extern fn @"llvm.x86.bmi.pext.64"(u64, u64) u64;
extern fn @"llvm.x86.bmi.pdep.64"(u64, u64) u64;

pub inline fn bytes(value: u8) Bytes {
    return @splat(value);
}

pub inline fn words(value: u16) Words {
    return @splat(value);
}

pub inline fn dwords(value: u32) Dwords {
    return @splat(value);
}

/// One bit for each lane of a comparison, lane 0 lowest.
pub const mask = lane.mask;

/// Keeps a mask in its register. LLVM would otherwise repeat the comparison after every branch, or
/// take mask arithmetic through general registers; on Zen 4 each such trip costs two cycles.
pub inline fn held(lanes: anytype) @TypeOf(lanes) {
    if (!native) return lanes;
    const Lanes = @Vector(@bitSizeOf(@TypeOf(lanes)), bool);
    return @bitCast(asm (""
        : [result] "=k" (-> Lanes),
        : [value] "0" (@as(Lanes, @bitCast(lanes))),
    ));
}

/// The lanes whose top bit is set.
pub inline fn signs(vector: Bytes) u64 {
    return mask(vector >= bytes(0x80));
}

/// `chosen` in the lanes of `lanes`, `other` elsewhere.
pub inline fn blend(lanes: anytype, chosen: anytype, other: @TypeOf(chosen)) @TypeOf(chosen) {
    const info = @typeInfo(@TypeOf(chosen)).vector;
    return @select(info.child, @as(@Vector(info.len, bool), @bitCast(lanes)), chosen, other);
}

/// Hides a value from the optimiser, which would otherwise rewrite one instruction as several.
pub inline fn pinned(constant: Bytes) Bytes {
    if (!native) return constant;
    return asm (""
        : [result] "=v" (-> Bytes),
        : [value] "0" (constant),
    );
}

/// The lowest `count` bits; all 64 for a count from 64 to 255.
pub inline fn lowBits(count: usize) u64 {
    if (native) return @"llvm.x86.bmi.bzhi.64"(~@as(u64, 0), count);
    return if (count & 0xFF >= 64) ~@as(u64, 0) else (@as(u64, 1) << @truncate(count)) - 1;
}

/// `pext`: packs the bits of `value` that `selector` picks.
pub inline fn extract(value: u64, selector: u64) u64 {
    return if (native) @"llvm.x86.bmi.pext.64"(value, selector) else portable.moveBits(value, selector, .extract);
}

/// `pdep`: spreads the low bits of `value` over the set bits of `selector`.
pub inline fn deposit(value: u64, selector: u64) u64 {
    return if (native) @"llvm.x86.bmi.pdep.64"(value, selector) else portable.moveBits(value, selector, .deposit);
}

/// Reads the lanes of `lanes` and no other memory; the rest are zero.
pub inline fn loadMasked(src: [*]const u8, lanes: u64) Bytes {
    return if (native) @"llvm.masked.load.v64i8.p0"(src, 1, @bitCast(lanes), bytes(0)) else portable.load(src, lanes);
}

pub inline fn storeMasked(dst: [*]u8, vector: Bytes, lanes: u64) void {
    if (native) @"llvm.masked.store.v64i8.p0"(vector, dst, 1, @bitCast(lanes)) else portable.store(dst, vector, lanes);
}

/// Reads up to 64 of `count` bytes, padded with zeros.
pub inline fn loadPartial(src: [*]const u8, count: usize) Bytes {
    return loadMasked(src, lowBits(@min(count, 64)));
}

/// Writes up to 64 of `count` bytes, which is below 256.
pub inline fn storePartial(dst: [*]u8, vector: Bytes, count: usize) void {
    storeMasked(dst, vector, lowBits(count));
}

/// Entry n masks the bytes below n - 256, so that one index serves up to four vectors.
const prefix_masks = table: {
    var masks: [256 + 257]u64 = undefined;
    for (&masks, 0..) |*entry, index| entry.* = (1 << @as(comptime_int, @min(index -| 256, 64))) - 1;
    break :table masks;
};

/// Writes the first `count` bytes of up to four vectors. The masks come from memory, which on Zen 4
/// is cheaper than computing them and moving them to a mask register.
pub inline fn storeFirst(dst: [*]u8, vectors: anytype, count: usize) void {
    inline for (vectors, 0..) |vector, index| {
        storeMasked(dst + 64 * index, vector, prefix_masks[256 - 64 * index + count]);
    }
}

/// Writes as much of `vector` at `dst[start..]` as lies before `end`. Neither is beyond 256.
pub inline fn storeBetween(dst: [*]u8, vector: Bytes, start: usize, end: usize) void {
    storeMasked(dst + start, vector, prefix_masks[256 + end - start]);
}

/// Reads a vector at `src[start..]`, with zeros from `end` on. Neither is beyond 256.
pub inline fn loadBetween(src: [*]const u8, start: usize, end: usize) Bytes {
    return loadMasked(src + start, prefix_masks[256 + end - start]);
}

/// Reads the first `count` bytes of up to four vectors, padded with zeros.
pub inline fn loadFirst(comptime vectors: usize, src: [*]const u8, count: usize) [vectors]Bytes {
    var result: [vectors]Bytes = undefined;
    inline for (&result, 0..) |*vector, index| {
        vector.* = loadMasked(src + 64 * index, prefix_masks[256 - 64 * index + count]);
    }
    return result;
}

/// Moves the lanes of `keep` to the front; the lanes behind them hold junk. Merging into the
/// source avoids the false dependency of the zeroing form on Zen 4 and 5.
pub inline fn compress(vector: Bytes, keep: u64) Bytes {
    return if (native)
        @"llvm.x86.avx512.mask.compress.v64i8"(vector, vector, @bitCast(keep))
    else
        portable.compress(vector, keep);
}

pub inline fn compressDwords(vector: Dwords, keep: u16) Dwords {
    if (native) return @"llvm.x86.avx512.mask.compress.v16i32"(vector, vector, @bitCast(keep));
    return @bitCast(compress(@bitCast(vector), deposit(keep, 0x1111_1111_1111_1111) * 0xF));
}

/// Spreads the first lanes over those of `lanes`; the others hold junk.
pub inline fn expand(vector: Bytes, lanes: u64) Bytes {
    return if (native)
        @"llvm.x86.avx512.mask.expand.v64i8"(vector, vector, @bitCast(lanes))
    else
        portable.expand(vector, lanes);
}

/// Lane i is `table[indices[i] % 64]`.
pub inline fn permute(table: Bytes, indices: Bytes) Bytes {
    return if (native) @"llvm.x86.avx512.permvar.qi.512"(table, indices) else portable.permute(table, table, indices);
}

/// Lane i is `(low ++ high)[indices[i] % 128]`.
pub inline fn permute2(low: Bytes, high: Bytes, indices: Bytes) Bytes {
    return if (native)
        @"llvm.x86.avx512.vpermi2var.qi.512"(low, indices, high)
    else
        portable.permute(low, high, indices);
}

/// Lane i is the eight bits from bit `offsets[i]` of the 64-bit word that holds the lane.
pub inline fn multishift(vector: Bytes, offsets: Bytes) Bytes {
    return if (native) @"llvm.x86.avx512.pmultishift.qb.512"(offsets, vector) else portable.multishift(vector, offsets);
}

/// `(byte & field) << shift ^ tag` in every lane, as one GFNI instruction: x86 has no byte shifts.
/// A negative shift goes right.
pub inline fn moveField(vector: Bytes, comptime field: u8, comptime shift: comptime_int, comptime tag: u8) Bytes {
    if (!native) {
        const bits = vector & bytes(field);
        return (if (shift < 0) bits >> @splat(-shift) else bits << @splat(shift)) ^ bytes(tag);
    }
    // Byte 7 - n of the matrix picks the source of result bit n.
    comptime var matrix: [8]u8 = @splat(0);
    inline for (0..8) |bit| {
        const target = @as(comptime_int, bit) + shift;
        if (target >= 0 and target < 8) matrix[7 - target] = field & 1 << bit;
    }
    return @"llvm.x86.vgf2p8affineqb.512"(vector, matrix ** 8, tag);
}

pub inline fn lookUp(comptime size: usize, table: *const [size]u8, indices: Bytes) Bytes {
    if (size == 256) {
        return blend(signs(indices), lookUp(128, table[128..], indices), lookUp(128, table[0..128], indices));
    }
    return permute2(lane.load(Bytes, table), lane.load(Bytes, table[64..]), indices);
}

/// Looks up the low four bits of each lane.
pub inline fn lookUpLow(comptime table: [16]u8, vector: Bytes) Bytes {
    return permute(table ** 4, vector);
}

/// Looks up the high four bits of each lane. The repeated table absorbs the neighbour's bits.
pub inline fn lookUpHigh(comptime table: [16]u8, vector: Bytes) Bytes {
    return permute(table ** 4, @bitCast(@as(Words, @bitCast(vector)) >> @splat(4)));
}

/// The bytes `distance` places back, where `vector` follows `before`.
pub inline fn lookBack(before: Bytes, vector: Bytes, comptime distance: u8) Bytes {
    return permute2(before, vector, pinned(std.simd.iota(u8, 64) + bytes(64 - distance)));
}

/// Packs two vectors into one of units half as wide. The values must fit.
pub inline fn halve(comptime from: Layout, comptime to: Layout, first: Bytes, second: Bytes) Bytes {
    return permute2(first, second, pinned(lane.lowHalves(width, from, to)));
}

pub inline fn squeeze(comptime Unit: type, first: Bytes, second: Bytes) Bytes {
    if (!native) return lane.squeeze(Unit, first, second);
    const pack = if (Unit == u16) @"llvm.x86.avx512.packuswb.512" else @"llvm.x86.avx512.packusdw.512";
    return @bitCast(pack(@bitCast(first), @bitCast(second)));
}

pub inline fn sum(vector: Bytes) usize {
    return if (native) @reduce(.Add, @"llvm.x86.avx512.psad.bw.512"(vector, bytes(0))) else lane.sum(vector);
}

const portable = struct {
    noinline fn moveBits(value: u64, selector: u64, direction: enum { extract, deposit }) u64 {
        var result: u64 = 0;
        var dense: u6 = 0;
        var rest = selector;
        while (rest != 0) : (rest &= rest - 1) {
            const sparse: u6 = @intCast(@ctz(rest));
            result |= if (direction == .extract) (value >> sparse & 1) << dense else (value >> dense & 1) << sparse;
            dense +%= 1;
        }
        return result;
    }

    noinline fn load(src: [*]const u8, lanes: u64) [64]u8 {
        var result: [64]u8 = @splat(0);
        var rest = lanes;
        while (rest != 0) : (rest &= rest - 1) result[@ctz(rest)] = src[@ctz(rest)];
        return result;
    }

    noinline fn store(dst: [*]u8, vector: [64]u8, lanes: u64) void {
        var rest = lanes;
        while (rest != 0) : (rest &= rest - 1) dst[@ctz(rest)] = vector[@ctz(rest)];
    }

    noinline fn compress(vector: [64]u8, keep: u64) [64]u8 {
        var result = vector;
        var rest = keep;
        for (result[0..@popCount(keep)]) |*kept| {
            kept.* = vector[@ctz(rest)];
            rest &= rest - 1;
        }
        return result;
    }

    noinline fn expand(vector: [64]u8, lanes: u64) [64]u8 {
        var result = vector;
        var rest = lanes;
        for (vector[0..@popCount(lanes)]) |byte| {
            result[@ctz(rest)] = byte;
            rest &= rest - 1;
        }
        return result;
    }

    noinline fn permute(low: [64]u8, high: [64]u8, indices: [64]u8) [64]u8 {
        const table = low ++ high;
        var result: [64]u8 = undefined;
        for (&result, indices) |*byte, index| byte.* = table[index % 128];
        return result;
    }

    noinline fn multishift(vector: [64]u8, offsets: [64]u8) [64]u8 {
        const quads: [8]u64 = @bitCast(vector);
        var result: [64]u8 = undefined;
        for (&result, offsets, 0..) |*byte, offset, index| {
            byte.* = @truncate(std.math.rotr(u64, quads[index / 8], offset % 64));
        }
        return result;
    }
};
