//! The multi-byte encodings that extend ASCII, with errors as the Encoding Standard has them. The table says how
//! long each code is. One that lists ranges also reads gb18030's four-byte codes, and variant 1 writes them.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const pick = @import("runs.zig").pick;
const Table = @import("../tables/multi_byte.zig").Table;
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;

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
    if (isDigit(src[1]) and hasRanges(table)) return readFourBytes(table, src);
    if (table.roles[src[0]].length == 3 and src.len >= 3) {
        // A code that is listed needs no further check.
        const value = table.rare_reads.get(std.mem.readInt(u24, src[0..3], .big));
        if (value != 0) return .listed(value, 3);
    }
    return readLong(table, src);
}

/// `src` starts with a lead.
pub inline fn readLong(table: *const Table, src: []const u8) Read {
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

/// For garbage, where a branch on each byte's kind would be a toss-up. Only a code that may be rare stops it.
pub inline fn readRun(codec: Codec, cursor: *Cursor, _: *u32) void {
    const table = codec.table();
    if (!codec.options.replaces()) return;
    const digits: u8 = if (hasRanges(table)) 10 else 0;
    const end = @intFromPtr(cursor.src) + @min(cursor.left() -| 3, cursor.room() / 2 -| 1);
    while (@intFromPtr(cursor.src) < end) {
        const first, const second = cursor.src[0..2].*;
        const leads = @intFromBool(table.roles[first].length > 1);
        const listed = table.units[pick(leads, Table.indexOf(first, second), first)];
        const is_missing = @intFromBool(listed == 0) & @intFromBool(first >= 0x80);
        const may_be_long = @intFromBool(second -% '0' < digits) & @intFromBool(isDigit(cursor.src[3]));
        const may_be_rare = @intFromBool(table.has_rare[first]) & @intFromBool(table.roles[second].is_trail);
        if (is_missing & leads & (may_be_long | may_be_rare) != 0) return;
        // A second byte that is ASCII is no part of an error.
        const keeps_second: usize = is_missing & leads & @intFromBool(second < 0x80);
        character.writeUnit(.utf16le, cursor.dst + 2 * keeps_second, second);
        character.writeUnit(
            .utf16le,
            cursor.dst,
            @intCast(pick(is_missing, 0xFFFD, pick(@intFromBool(first < 0x80), first, listed))),
        );
        cursor.advance(@as(usize, 1) + leads, 2 + 2 * keeps_second);
    }
}

pub inline fn isDigit(byte: u8) bool {
    return byte -% '0' < 10;
}

inline fn hasRanges(table: *const Table) bool {
    return table.list[0][1] == 0x80;
}

// gb18030's four-byte codes count up in mixed radix. The table's list maps runs of them to runs of code points.
pub const last_basic_pointer = 39419;
pub const first_supplementary_pointer = 189000;
/// The one code that stands apart from its range, and so is in the table.
pub const odd_pointer = 7457;

pub inline fn pointerOf(bytes: [4]u8) u32 {
    var pointer: u32 = 0;
    inline for (bytes, .{ 0x81, '0', 0x81, '0' }, .{ 1, 10, 126, 10 }) |byte, first, radix| {
        pointer = pointer * radix + (byte -% first);
    }
    return pointer;
}

inline fn readFourBytes(table: *const Table, src: []const u8) Read {
    if (src.len > 2 and (src[2] < 0x81 or src[2] == 0xFF)) return .bad(.missing_continuation, 1);
    if (src.len < 4) return .bad(.incomplete, src.len);
    if (!isDigit(src[3])) return .bad(.missing_continuation, 1);
    const pointer = pointerOf(src[0..4].*);
    if (pointer == odd_pointer) return .good(table.rare_reads.get(0x8135F437), 4);
    if (pointer <= last_basic_pointer) return .good(table.alongRange(0, @intCast(pointer)), 4);
    const beyond = pointer -% first_supplementary_pointer;
    return if (beyond <= 0xFFFFF) .good(0x10000 + beyond, 4) else .bad(.out_of_range, 4);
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

pub inline fn writeRare(codec: Codec, code_point: u32, out: *Out) bool {
    const table = codec.table();
    const code = table.rareCodeOf(code_point);
    if (code != 0) out.addCode(code);
    if (code != 0 or codec.facts.variant == 0) return code != 0;
    const pointer = if (code_point > 0xFFFF)
        code_point - 0x10000 + first_supplementary_pointer
    else
        table.alongRange(1, @intCast(code_point));
    const high, const low = .{ pointer / 1260, pointer % 1260 };
    character.writeUnit(
        .utf32le,
        out.end,
        0x3081_3081 + high / 10 + (high % 10 << 8) + (low / 10 << 16) + (low % 10 << 24),
    );
    out.end += 4;
    return true;
}

pub inline fn write(codec: Codec, code_point: u32, _: *u32, out: *Out) bool {
    if (writeCommon(codec.table(), code_point, out)) return true;
    // The code that U+E5E5 once had in gb18030 is read as U+3000.
    return (code_point != 0xE5E5 or codec.facts.variant == 0) and writeRare(codec, code_point, out);
}
