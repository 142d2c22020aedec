//! Any double-byte encoding to UTF-16LE and back, by gathers from its table. What the table lacks stops a
//! kernel: errors, longer sequences, and characters beyond U+FFFF.

const std = @import("std");
const Counts = @import("../../core/contract.zig").Counts;
const Table = @import("../../tables/multi_byte.zig").Table;
const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const leadsAmong = @import("../generic/double_byte_blocks.zig").leadsAmong;
const planes = @import("decode_planes.zig");
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;

const iota = std.simd.iota(u8, 64);

pub fn read(src: [*]const u8, src_bytes: usize, dst: [*]u8, dst_bytes: usize, _: bool, data: *const anyopaque) callconv(.c) Counts {
    const table: *const Table = @ptrCast(@alignCast(data));
    var cursor: Cursor = .init(src[0..src_bytes], dst[0..dst_bytes]);
    while (cursor.left() >= 64 and cursor.room() >= 128) {
        cursor.prefetch(1, 2);
        if (!readBlock(&cursor, table, lane.load(Bytes, cursor.src), 64)) break;
    } else while (true) {
        // A byte yields two at most.
        const length: usize = @min(cursor.left(), cursor.room() / 2, 64);
        if (length == 0 or !readBlock(&cursor, table, simd.loadPartial(cursor.src, length), length)) break;
    }
    return cursor.counts(src[0..src_bytes], dst[0..dst_bytes]);
}

/// Converts the whole characters in the first `length` lanes, or some. Returns whether to go on.
inline fn readBlock(cursor: *Cursor, table: *const Table, block: Bytes, length: usize) bool {
    const upper = simd.signs(block);
    if (upper == 0) {
        planes.write(.utf16le, 0, cursor.dst, .{ .low = block, .high = bytes(0) }, length);
        cursor.advance(length, 2 * length);
        return true;
    }
    const leads = leadsAmong(simd.signs(simd.lookUp(128, &table.leads, block) & block));
    const starts = ~(leads << 1);
    const in_table = starts & upper;
    // A lead in the last lane waits for the next block, as do characters beyond what two gathers hold.
    var end = length - (leads >> @intCast(length - 1) & 1);
    if (@popCount(in_table) > 32) end = @min(end, @ctz(simd.deposit(1 << 32, in_table)));

    const trails = simd.permute(block, simd.pinned(iota +% bytes(1)));
    const indices: planes.Planes = .{ .low = blend(leads, trails, block), .high = blend(leads, block & bytes(0x7F), bytes(0)) };
    const found = lookUp(table, planes.compress(indices, in_table), @popCount(in_table));
    //   found   u0 .. u1 .. u2 ..   →   the lanes of `in_table`, in two planes
    const places = simd.expand(simd.pinned(iota *% bytes(4)), in_table);
    const units: planes.Planes = .{
        .low = blend(in_table, simd.permute2(found[0], found[1], places), block),
        .high = blend(in_table, simd.permute2(found[0], found[1], places +% bytes(1)), bytes(0)),
    };
    const missing = in_table & mask(units.low | units.high == bytes(0)) & simd.lowBits(end);
    if (missing != 0) {
        // Apart, so that the next block's address does not wait for the gathers.
        @branchHint(.cold);
        emit(cursor, units, starts, @ctz(missing));
        return false;
    }
    emit(cursor, units, starts, end);
    return end > 0;
}

inline fn lookUp(table: *const Table, indices: planes.Planes, count: usize) [2]Bytes {
    const first: Bytes = @bitCast(simd.gather(&table.units, @bitCast(planes.interleave(.utf32le, 0, indices))));
    if (count <= 16) return .{ first, first };
    return .{ first, @bitCast(simd.gather(&table.units, @bitCast(planes.interleave(.utf32le, 1, indices)))) };
}

inline fn emit(cursor: *Cursor, units: planes.Planes, starts: u64, end: usize) void {
    const count: usize = @popCount(starts & simd.lowBits(end));
    planes.write(.utf16le, 0, cursor.dst, planes.compress(units, starts), count);
    cursor.advance(end, 2 * count);
}

pub fn write(src: [*]const u8, src_bytes: usize, dst: [*]u8, dst_bytes: usize, _: bool, data: *const anyopaque) callconv(.c) Counts {
    const table: *const Table = @ptrCast(@alignCast(data));
    var cursor: Cursor = .init(src[0..src_bytes], dst[0..dst_bytes]);
    while (cursor.left() >= 64 and cursor.room() >= 64) {
        cursor.prefetch(1, 1);
        if (!writeBlock(&cursor, table, lane.load(Words, cursor.src), 32)) break;
    } else while (true) {
        // A unit yields two bytes at most.
        const count: usize = @min(cursor.left() / 2, cursor.room() / 2, 32);
        if (count == 0 or !writeBlock(&cursor, table, @bitCast(simd.loadPartial(cursor.src, 2 * count)), count)) break;
    }
    return cursor.counts(src[0..src_bytes], dst[0..dst_bytes]);
}

///   unit   006B   4E9C   FF71
///   code   6B 00  88 9F  B1 00   →   6B 88 9F B1
inline fn writeBlock(cursor: *Cursor, table: *const Table, units: Words, count: usize) bool {
    const in_table = mask(units >= simd.words(0x80));
    var codes = units;
    if (in_table != 0) {
        var halves: [2]Bytes = undefined;
        inline for (&halves, .{ 0, 16 }) |*half, first| half.* = @bitCast(simd.gather(&table.codes, std.simd.extract(units, first, 16)));
        codes = blend(in_table, @as(Words, @bitCast(simd.halve(.utf32le, .utf16le, halves[0], halves[1]))), units);
        const missing = in_table & mask(codes == simd.words(0));
        if (missing != 0) {
            @branchHint(.cold);
            emitCodes(cursor, codes, @ctz(missing));
            return false;
        }
    }
    emitCodes(cursor, codes, count);
    return true;
}

inline fn emitCodes(cursor: *Cursor, codes: Words, count: usize) void {
    // Every first byte stays, and every second byte that is not zero.
    const keep = mask(@as(Bytes, @bitCast(codes)) >= @as(Bytes, @bitCast(simd.words(0x0100)))) & simd.lowBits(2 * count);
    simd.storePartial(cursor.dst, simd.compress(@bitCast(codes), keep), @popCount(keep));
    cursor.advance(2 * count, @popCount(keep));
}
