//! The runs between two shifts of a seven-bit encoding, to and from UTF-16LE. Each takes what it can.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const lane = @import("../arch/generic/lane.zig");
const character = @import("../arch/scalar/character.zig");
const Table = @import("../tables/multi_byte.zig").Table;

const shifts = [_]bool{false} ** 0x0E ++ [_]bool{ true, true } ++ [_]bool{false} ** 11 ++ [_]bool{true} ++ [_]bool{false} ** 228;
const shifts_and_upper = shifts[0..0x80].* ++ [_]bool{true} ** 0x80;

/// ASCII, but for the escape and the two shifts.
pub inline fn isPlainAscii(value: u16) bool {
    return value < 0x80 and !shifts[value];
}

/// A choice by arithmetic, which the compiler will not turn into a branch.
pub inline fn pick(condition: u1, chosen: usize, other: usize) usize {
    var mask = 0 -% @as(usize, condition);
    if (@import("builtin").cpu.arch != .wasm32) mask = asm (""
        : [result] "=r" (-> usize),
        : [value] "0" (mask),
    );
    return other ^ ((chosen ^ other) & mask);
}

/// With `replaces`, a byte beyond ASCII becomes U+FFFD.
pub inline fn readAscii(cursor: *Cursor, replaces: bool) void {
    copyAscii(u8, u16, cursor, replaces);
}

pub inline fn writeAscii(cursor: *Cursor) void {
    copyAscii(u16, u8, cursor, false);
}

inline fn copyAscii(comptime From: type, comptime To: type, cursor: *Cursor, replaces: bool) void {
    const stops = if (replaces) &shifts else &shifts_and_upper;
    const Units = @Vector(8, From);
    var left: usize = @min(cursor.left() / @sizeOf(From), cursor.room() / @sizeOf(To));
    while (left > 0) {
        // Most runs are short, and only a long one repays the vectors.
        for (0..@min(left, 16)) |_| {
            const unit = lane.load(From, cursor.src);
            if (unit > 0xFF or stops[unit]) return;
            lane.store(cursor.dst, @as(To, @intCast(if (From == u8) pick(@intCast(unit >> 7), 0xFFFD, unit) else unit)));
            cursor.advance(@sizeOf(From), @sizeOf(To));
        }
        left -|= 16;
        while (left >= 8) : (left -= 8) {
            const units = lane.load(Units, cursor.src);
            const is_shift = (units == @as(Units, @splat(0x1B))) | (units >> @splat(1) == @as(Units, @splat(0x0E >> 1)));
            if (lane.any(is_shift | (units >= @as(Units, @splat(0x80))))) break;
            lane.store(cursor.dst, @as(@Vector(8, To), @intCast(units)));
            cursor.advance(8 * @sizeOf(From), 8 * @sizeOf(To));
        }
    }
}

/// In the table, the pairs of a set have the top bits of `tag`.
pub inline fn readPairs(table: *const Table, tag: u16, cursor: *Cursor) void {
    for (0..@min(cursor.left(), cursor.room()) / 2) |_| {
        const pair = std.mem.readInt(u16, cursor.src[0..2], .big);
        const unit = table.units[pair ^ tag];
        if (unit == 0 or (pair -% 0x2100 | pair) & 0x8080 != 0) return;
        character.writeUnit(.utf16le, cursor.dst, unit);
        cursor.advance(2, 2);
    }
}

/// For one of the table's `codes`, whose first byte is the lower.
pub inline fn isPair(code: u16, tag: u16) bool {
    const pair = code ^ @byteSwap(tag);
    return (pair -% 0x2121 | pair) & 0x8080 == 0;
}

pub inline fn writePairs(table: *const Table, tag: u16, cursor: *Cursor) void {
    for (0..@min(cursor.left(), cursor.room()) / 2) |_| {
        const code = table.codes[character.readUnit(.utf16le, cursor.src)];
        if (!isPair(code, tag)) return;
        character.writeUnit(.utf16le, cursor.dst, code & 0x7F7F);
        cursor.advance(2, 2);
    }
}
