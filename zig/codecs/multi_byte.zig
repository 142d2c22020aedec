//! The multi-byte encodings that extend ASCII, with errors as the Encoding Standard has them. The table says how
//! long each code is. One that lists ranges also reads gb18030's four-byte codes, and variant 1 writes them.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const gb18030 = @import("gb18030.zig");
const pick = @import("runs.zig").pick;
const Table = @import("../base/multi_byte.zig").Table;
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const unless_wasm = @import("../base/inlining.zig").unless_wasm;

pub const has_memo = {};

/// What the kernels take: ASCII, or a single byte or a pair in the Basic Multilingual Plane.
pub inline fn readCommon(table: *const Table, src: []const u8) ?Read {
    const lead = src[0];
    if (lead < 0x80) return .good(lead, 1);
    if (table.leads[lead - 0x80] == 0) {
        return if (table.units[lead] != 0) .good(table.units[lead], 1) else .bad(.out_of_range, 1);
    }
    if (src.len == 1) return .bad(.incomplete, 1);
    const unit = table.units[Table.indexOf(lead, src[1])];
    return if (unit != 0) .good(unit, 2) else null;
}

pub inline fn read(codec: Codec, src: []const u8, _: *u32) Read {
    const table = codec.table();
    if (readCommon(table, src)) |common| return common;
    if (gb18030.isDigit(src[1]) and table.hasRanges()) return gb18030.read(table, src);
    return readLong(table, src);
}

/// `src` starts with a lead.
pub fn readLong(table: *const Table, src: []const u8) callconv(unless_wasm) Read {
    const length = @max(1, table.roles[src[0]].length);
    var code: u32 = src[0];
    for (1..length) |index| {
        if (index == src.len) return .bad(.incomplete, index);
        const byte = src[index];
        // A last byte that is ASCII is no part of the error, and is read again.
        if (!table.roles[byte].is_trail) return .bad(.missing_continuation, index + @intFromBool(byte >= 0x80));
        code = code << 8 | byte;
    }
    const value = table.valueOf(code);
    return if (value != 0) .listed(value, length) else .bad(.out_of_range, length - @intFromBool(code & 0x80 == 0));
}

pub inline fn readRun(codec: Codec, cursor: *Cursor, _: *u32) void {
    switch (codec.table().hasRanges()) {
        inline else => |has_ranges| {
            readGood(has_ranges, codec.table(), cursor);
            if (codec.options.replaces()) readGarbage(has_ranges, codec.table(), cursor);
        },
    }
}

/// Codes of any length, for as long as each is one character.
pub inline fn readGood(comptime has_ranges: bool, table: *const Table, cursor: *Cursor) void {
    const rare = table.rare_reads;
    // A byte yields two at most, and the last code may have four.
    const end = @intFromPtr(cursor.src) + (@min(cursor.left(), cursor.room() / 2) -| 3);
    while (@intFromPtr(cursor.src) < end) {
        const bytes = std.mem.readInt(u32, cursor.src[0..4], .big);
        if (bytes >> 24 < 0x80) {
            put(bytes >> 24, 1, cursor);
        } else if (table.units[bytes >> 16] != 0) {
            put(table.units[bytes >> 16], 2, cursor);
        } else if (has_ranges) {
            const pointer = gb18030.pointerOf(@bitCast(@byteSwap(bytes))) orelse return;
            put(gb18030.characterAt(table, pointer) orelse return, 4, cursor);
        } else if (Table.isInThirdSet(bytes >> 8)) {
            const unit = table.third_set[(bytes >> 8) % 0x8000];
            if (unit == 0) return;
            put(unit, 3, cursor);
        } else {
            const length: u5 = @max(1, table.roles[bytes >> 24].length);
            const value = if (length == 1) table.units[bytes >> 24] else rare.get(bytes >> 0 -% 8 *% length);
            if (value -% 1 >= 0x10FFFF) return;
            put(value, length, cursor);
        }
    }
}

inline fn put(code_point: u32, length: usize, cursor: *Cursor) void {
    if (code_point > 0xFFFF) {
        @branchHint(.unlikely);
        character.write(.utf16le, code_point, cursor.dst);
        cursor.dst += 2;
    } else character.writeUnit(.utf16le, cursor.dst, code_point);
    cursor.advance(length, 2);
}

/// For garbage, where a branch on each byte's kind would be a toss-up. Only a code that may be rare stops it.
inline fn readGarbage(comptime has_ranges: bool, table: *const Table, cursor: *Cursor) void {
    const end = @intFromPtr(cursor.src) + @min(cursor.left() -| 3, cursor.room() / 2 -| 1);
    while (@intFromPtr(cursor.src) < end) {
        const first, const second = cursor.src[0..2].*;
        const leads = @intFromBool(table.roles[first].length > 1);
        const listed = table.units[pick(leads, Table.indexOf(first, second), first)];
        const is_missing = @intFromBool(listed == 0) & @intFromBool(first >= 0x80);
        const has_digits = @intFromBool(gb18030.isDigit(second)) & @intFromBool(gb18030.isDigit(cursor.src[3]));
        const may_be_long = @intFromBool(has_ranges) & has_digits;
        const may_be_rare = @intFromBool(table.has_rare[first]) & @intFromBool(table.roles[second].is_trail);
        if (is_missing & leads & (may_be_long | may_be_rare) != 0) return;
        // A second byte that is ASCII is no part of an error.
        const keeps_second: usize = is_missing & leads & @intFromBool(second < 0x80);
        const unit = pick(is_missing, 0xFFFD, pick(@intFromBool(first < 0x80), first, listed));
        character.writeUnit(.utf16le, cursor.dst + 2 * keeps_second, second);
        character.writeUnit(.utf16le, cursor.dst, @intCast(unit));
        cursor.advance(@as(usize, 1) + leads, 2 + 2 * keeps_second);
    }
}

pub inline fn writeCommon(table: *const Table, code_point: u32, out: *Out) bool {
    if (code_point < 0x80) {
        out.add(code_point);
        return true;
    }
    const code = if (code_point <= 0xFFFF) table.codes[code_point] else 0;
    if (code != 0) out.add(code);
    if (code > 0xFF) out.add(code >> 8);
    return code != 0;
}

pub fn writeRare(codec: Codec, code_point: u32, out: *Out) callconv(unless_wasm) bool {
    const table = codec.table();
    const code = table.rareCodeOf(code_point);
    if (code != 0) out.addCode(code);
    if (code != 0 or codec.facts.variant == 0) return code != 0;
    character.writeUnit(.utf32le, out.end, gb18030.codeOf(table, code_point));
    out.end += 4;
    return true;
}

pub inline fn write(codec: Codec, code_point: u32, _: *u32, out: *Out) bool {
    if (writeCommon(codec.table(), code_point, out)) return true;
    // The code that U+E5E5 once had in gb18030 is read as U+3000.
    return (code_point != 0xE5E5 or codec.facts.variant == 0) and writeRare(codec, code_point, out);
}
