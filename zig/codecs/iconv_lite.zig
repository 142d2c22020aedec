//! iconv-lite's rules, for the stand-in's private rows. Each writes `?` for what it lacks, even if it has U+FFFD.

const std = @import("std");
const character = @import("../arch/scalar/character.zig");
const Codec = @import("codec.zig").Codec;
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const gb18030 = @import("gb18030.zig");
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const standard = @import("multi_byte.zig");
const unicode = @import("unicode.zig");
const unless_wasm = @import("../base/inlining.zig").unless_wasm;

inline fn writeDefault(codec: Codec, comptime count: usize, out: *Out) bool {
    if (codec.options.replace) out.addAll("?" ** count);
    return codec.options.replace;
}

/// It works unit by unit, so an emoji is two characters.
pub const page = struct {
    pub const takes_surrogates = {};
    pub const read = @import("page.zig").read;

    pub fn write(codec: Codec, code_point: u32, state: *u32, out: *Out) callconv(unless_wasm) bool {
        if (code_point > 0xFFFF) return writeDefault(codec, 2, out);
        return @import("page.zig").write(codec, code_point, state, out) or writeDefault(codec, 1, out);
    }
};

/// An error is one byte long. The encoder's state is a letter that waits to see if its accent follows.
pub const multi_byte = struct {
    pub const takes_surrogates = {};
    pub const has_memo = {};
    pub const most_bytes = 8;
    const owes_default: u32 = 1 << 31;

    pub fn read(codec: Codec, src: []const u8, _: *u32) callconv(unless_wasm) Read {
        const table = codec.table();
        if (standard.readCommon(table, src)) |common| return common;
        const has_four = gb18030.isDigit(src[1]) and (codec.facts.variant == 1 or src[0] == 0x81);
        const length: usize = if (has_four) 4 else table.roles[src[0]].length;
        if (src.len < length) return .bad(.incomplete, 1);
        if (has_four and codec.facts.variant == 1) return readCounting(codec, src[0..4].*);
        const value = table.rare_reads.get(std.mem.readVarInt(u32, src[0..length], .big));
        return if (value != 0) .listed(value, length) else .bad(.out_of_range, 1);
    }

    pub inline fn readRun(codec: Codec, cursor: *Cursor, _: *u32) void {
        switch (codec.facts.variant == 1) {
            inline else => |has_ranges| standard.readGood(has_ranges, codec.table(), cursor),
        }
    }

    /// It does not check that gb18030's four bytes are assigned, and counts on from the last that are.
    inline fn readCounting(codec: Codec, bytes: [4]u8) Read {
        const pointer = gb18030.pointerOf(bytes) orelse return .bad(.out_of_range, 1);
        if (pointer == gb18030.odd_pointer) return .good(0xE7C7, 4);
        if (gb18030.characterAt(codec.table(), pointer)) |code_point| return .good(code_point, 4);
        if (pointer < gb18030.first_supplementary_pointer) {
            return .good(0xFFFF + pointer - gb18030.last_basic_pointer, 4);
        }
        const beyond = pointer - gb18030.first_supplementary_pointer;
        return .{ .length = 4, .code_point = 0xD800 | beyond >> 10, .second = @intCast(0xDC00 | (beyond & 0x3FF)) };
    }

    pub fn write(codec: Codec, code_point: u32, state: *u32, out: *Out) callconv(unless_wasm) bool {
        const table = codec.table();
        // A lone surrogate overtakes the letter that waits, unless it is a high one that ends the text.
        if (state.* & owes_default != 0) out.addAll("?");
        state.* &= ~owes_default;
        if (state.* != 0 and character.isHighSurrogate(code_point) and codec.options.replace) {
            state.* |= owes_default;
            return true;
        }
        if (character.isSurrogate(code_point)) return writeDefault(codec, 1, out);
        if (state.* != 0) {
            const joined = if (code_point >> 8 == 3) table.rare_writes.get(code_point << 16 | state.*) else 0;
            if (joined == 0 and !codec.options.replace and !has(codec, code_point)) return false;
            out.addCode(if (joined != 0) joined else table.rare_writes.get(state.*));
            state.* = 0;
            if (joined != 0) return true;
        }
        if (standard.writeCommon(table, code_point, out)) return true;
        const may_join = code_point | 0x20 == 0xEA and table.rare_writes.get(0x304 << 16 | code_point) != 0;
        if (may_join) state.* = code_point;
        return state.* != 0 or standard.writeRare(codec, code_point, out) or writeDefault(codec, 1, out);
    }

    fn has(codec: Codec, code_point: u32) bool {
        var spare: [4]u8 = undefined;
        var out: Out = .{ .end = &spare };
        return standard.writeCommon(codec.table(), code_point, &out) or standard.writeRare(codec, code_point, &out);
    }

    pub fn finish(codec: Codec, state: *u32, out: *Out) void {
        if (state.* != 0) out.addCode(codec.table().rare_writes.get(state.* & ~owes_default));
        if (state.* & owes_default != 0) out.addAll("?");
        state.* = 0;
    }
};

/// A sequence that is cut short is one error, and `C0 80` is U+0000.
pub const cesu8 = struct {
    pub const takes_surrogates = {};
    pub const boms = unicode.Plain(.utf8).boms;
    pub const most_bytes = 6;
    pub const write = @import("surrogates.zig").cesu8.write;

    pub fn read(codec: Codec, src: []const u8, _: *u32) callconv(unless_wasm) Read {
        const lead = src[0];
        if (lead < 0x80) return .good(lead, 1);
        if (lead < 0xC0 or lead >= 0xF0) return .bad(.out_of_range, 1);
        const length: u3 = if (lead < 0xE0) 2 else 3;
        var value: u32 = lead & @as(u8, 0x7F) >> length;
        for (1..length) |index| {
            // iconv-lite puts a digit 0 before the error at the very end, and people have stored that.
            if (index == src.len and codec.options.replace and !codec.options.stream) {
                return .listed(0xFFFD_0030, index);
            }
            if (index == src.len) return .bad(.incomplete, index);
            if (!character.isContinuation(src[index])) return .bad(.missing_continuation, index);
            value = value << 6 | (src[index] & 0x3F);
        }
        const is_shortest = if (length == 2) value >= 0x80 or value == 0 else value >= 0x800;
        return if (is_shortest) .good(value, length) else .bad(.overlong, length);
    }
};
