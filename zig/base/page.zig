//! The table of a single-byte encoding.

const std = @import("std");
const Use = @import("entries.zig").Use;

/// Stands for a byte that has no character.
pub const undefined_unit = 0xFFFD;

/// A regular page has ASCII in its lower half, and no character from U+FF00.
pub const Page = extern struct {
    /// The two bytes of each byte's character, for the kernels.
    low: [256]u8,
    high: [256]u8,
    /// The byte for each character of its script, or 0. That is the 256 from `script_high`, where most of those
    /// beyond Latin-1 are.
    script_bytes: [256]u8,
    /// A hash that is perfect for nearly every page. Each 32 code points in a row share a shift, and those are the
    /// table's list. A character's slot is its low byte plus that shift, and names the byte that could be that
    /// character.
    shifts: [128]u8,
    slots: [256]u8,
    /// An irregular page has too many characters for that, so those of Latin-1 have slots of their own.
    latin_slots: [256]u8,
    /// What the spare slots name.
    spare_byte: u8,
    script_high: u8,
    /// Every byte has a character of Latin-1.
    is_latin1: bool,
    units: [256]u16,
    line: Line,
    /// What stands for a character that it lacks.
    question_mark: Code,
    /// The hash finds every character below the surrogates that the page can write.
    is_hash_complete: bool,
    /// The way back for scalar code, by a unit's high byte and then its low one. Block 0 is empty.
    block_of: [256]u8,
    block_count: u32,
    blocks: [16][256]Code,

    /// A character takes several bytes where the page spells it as a letter and marks.
    pub const Code = packed struct(u32) { bytes: u24 = 0, length: u8 = 0 };

    /// The longest range of upper bytes whose characters also follow one another, such as А to я in windows-1251.
    pub const Line = extern struct { first_byte: u8, first_low: u8, high: u8, length: u8 };

    /// Before any entry, on a page of zeros.
    pub fn begin(page: *Page) void {
        page.units = @splat(undefined_unit);
    }

    pub fn add(page: *Page, use: Use, code: u32, value: u32) void {
        switch (use) {
            .both, .read => page.units[code % 256] = @truncate(value),
            .unread => page.units[code % 256] = undefined_unit,
            .list => page.shifts[code % 128] = @truncate(value),
            .written, .rarely_written, .unwritten, .role => {},
        }
        if (use == .read or use == .unread or use == .list or use == .role) return;
        const block = &page.block_of[value >> 8 & 0xFF];
        if (block.* == 0) {
            page.block_count += 1;
            block.* = @intCast(page.block_count);
        }
        const length: u8 = if (use == .unwritten) 0 else if (code > 0xFFFF) 3 else if (code > 0xFF) 2 else 1;
        page.blocks[block.*][value % 256] = .{ .bytes = @truncate(code), .length = length };
    }

    pub fn finish(page: *Page, is_regular: bool) void {
        var line: Line = .{ .first_byte = 0, .first_low = 0, .high = 0, .length = 0 };
        var has_filled = false;
        page.question_mark = page.codeOf('?');
        for (page.units, 0..) |unit, index| {
            const byte: u8 = @intCast(index);
            const low: u8, const high: u8 = .{ @truncate(unit), @truncate(unit >> 8) };
            page.low[byte], page.high[byte] = .{ low, high };
            const is_written = unit != undefined_unit and page.codeOf(unit) == Code{ .bytes = byte, .length = 1 };
            if (!is_written or (is_regular and byte < 0x80)) continue;
            // A spare slot names a byte that has a slot of its own, so no other character can match it.
            if (!has_filled) page.slots, page.latin_slots, page.spare_byte = .{ @splat(byte), @splat(byte), byte };
            has_filled = true;
            page.slotOf(unit, is_regular).* = byte;

            const goes_on = byte - line.first_byte == line.length and low -% line.first_low == line.length and
                high == line.high;
            if (!goes_on or line.length == 0xFF) {
                line = .{ .first_byte = byte, .first_low = low, .high = high, .length = 0 };
            }
            line.length += 1;
            if (line.length > page.line.length) page.line = line;
        }
        page.listScript();
        page.is_latin1 = std.mem.allEqual(u8, &page.high, 0);
        page.is_hash_complete = page.question_mark.length == 1;
        for (page.block_of[0..0xD8], 0..) |block, high| if (block != 0) for (page.blocks[block], 0..) |code, low| {
            const unit: u16 = @intCast(high << 8 | low);
            const is_found = (is_regular and unit < 0x80) or page.units[page.slotOf(unit, is_regular).*] == unit;
            if (code.length > 0 and !is_found) page.is_hash_complete = false;
        };
    }

    fn listScript(page: *Page) void {
        var counts: [256]u16 = @splat(0);
        for (page.high) |high| {
            counts[high] += @intFromBool(high != 0 and high != undefined_unit >> 8);
            if (counts[high] > counts[page.script_high]) page.script_high = high;
        }
        for (&page.script_bytes, @as(u32, page.script_high) << 8..) |*byte, unit| {
            const code = page.codeOf(@intCast(unit));
            if (code.length == 1 and page.units[code.bytes % 256] == unit) byte.* = @truncate(code.bytes);
        }
    }

    fn slotOf(page: *Page, unit: u16, is_regular: bool) *u8 {
        if (!is_regular and unit <= 0xFF) return &page.latin_slots[unit];
        return &page.slots[@as(u8, @truncate(unit)) +% page.shifts[((unit >> 5) + 8 * (unit >> 10)) % 128]];
    }

    /// Its length is 0 if the page lacks the character.
    pub inline fn codeOf(page: *const Page, code_point: u32) Code {
        return if (code_point > 0xFFFF) .{} else page.blocks[page.block_of[code_point >> 8]][code_point % 256];
    }
};
