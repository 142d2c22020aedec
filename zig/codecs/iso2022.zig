//! ISO-2022-JP, whose pairs are EUC-JP's without their top bits. It is the Encoding Standard's, but unless that is asked
//! for, it allows what mail has: two escapes in a row, and controls and spaces while shifted.
//! Variant 1 writes half-width katakana as they are.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const runs = @import("runs.zig");
const Table = @import("../tables/multi_byte.zig").Table;
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;

const Set = enum(u2) { ascii, roman, katakana, kanji };

/// By the standard two escapes in a row are an error, since they could hide something from a filter.
const State = packed struct(u32) { set: Set = .ascii, follows_escape: bool = false, unused: u29 = 0 };

pub const most_bytes = 5;
const escape = 0x1B;

inline fn isShift(value: u32) bool {
    return value == 0x0E or value == 0x0F or value == escape;
}

inline fn isGraphic(byte: u8) bool {
    return byte >= 0x21 and byte <= 0x7E;
}

pub inline fn read(codec: Codec, src: []const u8, bits: *u32) Read {
    const table = codec.table();
    const before: State = @bitCast(bits.*);
    bits.* = @bitCast(State{ .set = before.set });
    const byte = src[0];
    if (byte == escape) return readEscape(src, before.follows_escape and codec.options.by_standard, bits);
    if (!isGraphic(byte) and byte < 0x80 and !isShift(byte) and !codec.options.by_standard) return .good(byte, 1);
    switch (before.set) {
        .kanji => {
            if (!isGraphic(byte)) return .bad(.out_of_range, 1);
            if (src.len == 1) return .bad(.incomplete, 1);
            const trail = src[1];
            if (!isGraphic(trail)) return .bad(.missing_continuation, if (trail == escape) 1 else 2);
            const unit = table.units[Table.indexOf(byte | 0x80, trail | 0x80)];
            return if (unit != 0) .good(unit, 2) else .bad(.out_of_range, 2);
        },
        .katakana => return if (byte >= 0x21 and byte <= 0x5F) .good(0xFF61 - 0x21 + @as(u32, byte), 1) else .bad(.out_of_range, 1),
        .roman => if (byte == '\\' or byte == '~') return .good(if (byte == '~') 0x203E else 0xA5, 1),
        .ascii => {},
    }
    return if (byte < 0x80 and !isShift(byte)) .good(byte, 1) else .bad(.out_of_range, 1);
}

pub inline fn readRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const table = codec.table();
    var state: State = @bitCast(bits.*);
    defer bits.* = @bitCast(state);
    while (true) {
        const start = cursor.src;
        if (state.set == .kanji) runs.readPairs(table, 0x8080, cursor) else if (state.set == .ascii) runs.readAscii(cursor, codec.options.replaces());
        if (cursor.src != start) state.follows_escape = false;
        if (cursor.left() < 3 or state.follows_escape) return;
        const set: Set = switch (std.mem.readInt(u24, cursor.src[0..3], .big)) {
            0x1B_2842 => .ascii,
            0x1B_2442 => .kanji,
            else => return,
        };
        state = .{ .set = set, .follows_escape = true };
        cursor.src += 3;
    }
}

pub inline fn writeRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const table = codec.table();
    while (bits.* == @intFromEnum(Set.ascii) or bits.* == @intFromEnum(Set.kanji)) {
        const is_ascii = bits.* == @intFromEnum(Set.ascii);
        if (is_ascii) runs.writeAscii(cursor) else runs.writePairs(table, 0x8080, cursor);
        if (cursor.left() < 2 or cursor.room() < most_bytes) return;
        const unit = character.readUnit(.utf16le, cursor.src);
        const code = table.codes[unit];
        if (is_ascii) {
            if (!runs.isPair(code, 0x8080)) return;
            cursor.dst[0..5].* = "\x1B$B".* ++ std.mem.toBytes(code & 0x7F7F);
        } else {
            if (!runs.isPlainAscii(unit)) return;
            cursor.dst[0..4].* = "\x1B(B".* ++ [1]u8{@intCast(unit)};
        }
        cursor.advance(2, if (is_ascii) 5 else 4);
        bits.* ^= @intFromEnum(Set.kanji);
    }
}

inline fn readEscape(src: []const u8, is_refused: bool, bits: *u32) Read {
    if (src.len > 1 and src[1] != '$' and src[1] != '(') return .bad(.out_of_range, 1);
    if (src.len < 3) return .bad(.incomplete, 1);
    const set: Set = switch (@as(u16, src[1]) << 8 | src[2]) {
        '(' << 8 | 'B' => .ascii,
        '(' << 8 | 'J' => .roman,
        '(' << 8 | 'I' => .katakana,
        '$' << 8 | '@', '$' << 8 | 'B' => .kanji,
        else => return .bad(.out_of_range, 1),
    };
    bits.* = @bitCast(State{ .set = set, .follows_escape = true });
    return if (is_refused) .bad(.overlong, 3) else .{ .length = 3 };
}

pub inline fn write(codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    const table = codec.table();
    if (code_point < 0x80) {
        if (isShift(code_point)) return false;
        const is_in_roman = bits.* == @intFromEnum(Set.roman) and code_point != '\\' and code_point != '~';
        if (!is_in_roman) shift(.ascii, bits, out);
        out.add(code_point);
        return true;
    }
    if (code_point > 0xFFFF) return false;
    const is_half_width = code_point >= 0xFF61 and code_point <= 0xFF9F;
    if (is_half_width and codec.facts.variant == 1) {
        shift(.katakana, bits, out);
        out.add(code_point - 0xFF61 + 0x21);
        return true;
    }
    const unit = if (is_half_width) table.list[code_point - 0xFF61][1] else code_point;
    const rare = table.rareCodeOf(unit);
    const code = table.codes[unit] | if (rare > 0xFFFF) 0 else if (rare > 0xFF) @byteSwap(@as(u16, @intCast(rare))) else rare;
    if (code == 0) return false;
    // The single bytes are those of the yen sign and the overline.
    if (code > 0xFF) shift(.kanji, bits, out) else shift(.roman, bits, out);
    out.add(code & 0x7F);
    if (code > 0xFF) out.add(code >> 8 & 0x7F);
    return true;
}

/// A text ends in ASCII.
pub fn finish(_: Codec, bits: *u32, out: *Out) void {
    shift(.ascii, bits, out);
}

inline fn shift(comptime set: Set, bits: *u32, out: *Out) void {
    if (bits.* == @intFromEnum(set)) return;
    bits.* = @intFromEnum(set);
    out.addAll(switch (set) {
        .ascii => "\x1B(B",
        .roman => "\x1B(J",
        .katakana => "\x1B(I",
        .kanji => "\x1B$B",
    });
}
