//! Runs of one kind of code, such as those between two shifts, to and from UTF-16LE. Each takes what it can.
//!
//! A codec's `read` and `write` test the shift state and the kind of code for every character. Inside a run both are
//! known, so these loops only look codes up, and stop at the first that needs more.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const lane = @import("../arch/generic/lane.zig");
const character = @import("../arch/scalar/character.zig");
const Table = @import("../base/multi_byte.zig").Table;
const mayBeMark = @import("joining.zig").mayBeMark;
const Read = @import("io.zig").Read;

pub const shift_out = 0x0E;
pub const shift_in = 0x0F;
pub const escape = 0x1B;

const shifts = marked: {
    var all: [256]bool = @splat(false);
    for (.{ shift_out, shift_in, escape }) |byte| all[byte] = true;
    break :marked all;
};
const shifts_and_upper = shifts[0..0x80].* ++ [_]bool{true} ** 0x80;

/// ASCII, but for the escape, the two shifts and `stop`.
pub inline fn isPlainAscii(value: u16, stop: u8) bool {
    return value < 0x80 and !shifts[value] and value != stop;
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
pub inline fn readAscii(cursor: *Cursor, stop: u8, replaces: bool) void {
    copyAscii(u8, u16, cursor, stop, replaces);
}

pub inline fn writeAscii(cursor: *Cursor, stop: u8) void {
    copyAscii(u16, u8, cursor, stop, false);
}

inline fn copyAscii(comptime From: type, comptime To: type, cursor: *Cursor, stop: u8, replaces: bool) void {
    const stops = if (replaces) &shifts else &shifts_and_upper;
    const Units = @Vector(8, From);
    var left: usize = @min(cursor.left() / @sizeOf(From), cursor.room() / @sizeOf(To));
    while (left > 0) {
        // Most runs are short, and only a long one repays the vectors.
        for (0..@min(left, 16)) |_| {
            const unit = lane.load(From, cursor.src);
            if (unit > 0xFF or stops[unit] or unit == stop) return;
            lane.store(
                cursor.dst,
                @as(To, @intCast(if (From == u8) pick(@intCast(unit >> 7), 0xFFFD, unit) else unit)),
            );
            cursor.advance(@sizeOf(From), @sizeOf(To));
        }
        left -|= 16;
        while (left >= 8) : (left -= 8) {
            const units = lane.load(Units, cursor.src);
            const is_shift = (units == @as(Units, @splat(escape))) |
                (units >> @splat(1) == @as(Units, @splat(0x0E >> 1)));
            if (lane.any(is_shift | (units == @as(Units, @splat(stop))) | (units >= @as(Units, @splat(0x80))))) break;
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

/// `letters` is the table that knows which may join a mark, if any does. The last unit is then left.
pub inline fn writePairs(table: *const Table, tag: u16, letters: ?*const Table, cursor: *Cursor) void {
    for (0..@min(cursor.left() -| @as(usize, if (letters != null) 2 else 0), cursor.room()) / 2) |_| {
        const code = table.codes[character.readUnit(.utf16le, cursor.src)];
        if (!isPair(code, tag)) return;
        if (letters) |known| if (mustWaitAmongPairs(known, table, tag, cursor)) return;
        character.writeUnit(.utf16le, cursor.dst, code & 0x7F7F);
        cursor.advance(2, 2);
    }
}

inline fn unitAfter(cursor: *const Cursor) u16 {
    return character.readUnit(.utf16le, cursor.src + 2);
}

/// A letter that may join a mark is written at once only before another character that is surely written.
/// The order of the tests puts the one that is hard to predict last.
inline fn mustWait(table: *const Table, unit: u16, is_next_written: bool, cursor: *const Cursor) bool {
    return table.has_pairs and (!is_next_written or mayBeMark(unitAfter(cursor))) and table.startsPair(unit);
}

pub inline fn mustWaitAmongPairs(letters: *const Table, table: *const Table, tag: u16, cursor: *const Cursor) bool {
    const is_next_written = isPair(table.codes[unitAfter(cursor)], tag);
    return mustWait(letters, character.readUnit(.utf16le, cursor.src), is_next_written, cursor);
}

// The rest are for a table that has every code as it is written.

pub inline fn readSingle(table: *const Table, byte: u8) Read {
    const unit = table.units[byte];
    return if (unit != 0 or byte == 0) .good(unit, 1) else .bad(.out_of_range, 1);
}

pub inline fn readSingles(table: *const Table, cursor: *Cursor) void {
    var left: usize = @min(cursor.left(), cursor.room() / 2);
    inline for (.{ 8, 1 }) |count| while (left >= count) : (left -= count) {
        inline for (0..count) |_| {
            const unit = table.units[cursor.src[0]];
            if (unit == 0) return;
            character.writeUnit(.utf16le, cursor.dst, unit);
            cursor.advance(1, 2);
        }
    };
}

pub inline fn readWholePairs(table: *const Table, cursor: *Cursor) void {
    const end = @min(cursor.left(), cursor.room()) / 2 * 2;
    var done: usize = 0;
    while (done < end) : (done += 2) {
        const pair = std.mem.readInt(u16, cursor.src[done..][0..2], .big);
        const unit = table.units[pair];
        if (unit == 0 or pair <= 0xFF) break;
        character.writeUnit(.utf16le, cursor.dst + done, unit);
    }
    cursor.advance(done, done);
}

/// Singles, and pairs between a shift out and a shift in. Returns whether it ends shifted out.
/// Seven-bit text has a `tag` for its pairs, and ASCII for its singles.
pub inline fn readShifting(table: *const Table, tag: ?u16, starts_shifted: bool, cursor: *Cursor) bool {
    // A byte yields two at most. The last byte is left, so that a pair can always be read.
    const end = @intFromPtr(cursor.src) + @min(cursor.left() -| 1, cursor.room() / 2);
    var is_shifted = starts_shifted;
    while (true) {
        if (is_shifted) while (true) {
            if (@intFromPtr(cursor.src) >= end) return true;
            const pair = std.mem.readInt(u16, cursor.src[0..2], .big);
            if (pair < 0x2100) {
                if (pair >> 8 != shift_in) return true;
                cursor.src += 1;
                break;
            }
            const unit = table.units[pair ^ (tag orelse 0)];
            if (unit == 0 or (tag != null and pair & 0x8080 != 0)) return true;
            character.writeUnit(.utf16le, cursor.dst, unit);
            cursor.advance(2, 2);
        };
        while (true) {
            if (@intFromPtr(cursor.src) >= end) return false;
            const byte = cursor.src[0];
            if (byte == shift_out) break;
            const unit = if (tag != null) byte else table.units[byte];
            if (if (tag != null) shifts_and_upper[byte] else unit == 0) return false;
            character.writeUnit(.utf16le, cursor.dst, unit);
            cursor.advance(1, 2);
        }
        cursor.src, is_shifted = .{ cursor.src + 1, true };
    }
}

/// For one of the table's `codes`.
inline fn putCode(code: u16, cursor: *Cursor) void {
    const is_pair = @intFromBool(code > 0xFF);
    cursor.dst[is_pair] = @truncate(code >> 8);
    cursor.dst[0] = @truncate(code);
    cursor.advance(2, @as(usize, 1) + is_pair);
}

/// Seven-bit text has these in place of a table's single bytes. The last stands for all beyond ASCII.
pub const Singles = [0x81]u8;

/// Plain ASCII, but for `stop`.
pub fn singlesUpTo(comptime stop: u8) Singles {
    var all: Singles = undefined;
    for (&all, 0..) |*single, byte| single.* = if (isPlainAscii(byte, stop)) byte else 0;
    return all;
}

/// The same with a shift out before pairs, and a shift in after them. Returns whether it ends shifted out.
/// With `seven_bit`, the table's common codes must all be pairs of the one set.
pub inline fn writeShifting(table: *const Table, seven_bit: ?*const Singles, starts_shifted: u1, cursor: *Cursor) u1 {
    var is_shifted = starts_shifted;
    for (0..@min((cursor.left() -| 2) / 2, cursor.room() / 3)) |_| {
        const unit = character.readUnit(.utf16le, cursor.src);
        const code = if (seven_bit) |singles|
            table.codes[unit] & 0x7F7F | singles[@min(unit, 0x80)]
        else
            table.codes[unit];
        if (code == 0 or (seven_bit == null and mustWait(table, unit, table.codes[unitAfter(cursor)] != 0, cursor))) {
            break;
        }
        const is_pair = @intFromBool(code > 0xFF);
        cursor.dst[0] = @as(u8, shift_in) - is_pair;
        cursor.dst += is_pair ^ is_shifted;
        is_shifted = is_pair;
        putCode(code, cursor);
    }
    return is_shifted;
}
