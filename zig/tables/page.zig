//! The table of a single-byte encoding.

const Use = @import("entries.zig").Use;

/// Stands for a byte that has no character.
pub const undefined_unit = 0xFFFD;

/// A regular page has ASCII in its lower half, no character twice, and a perfect hash.
pub const Page = extern struct {
    /// The two bytes of each byte's character, for the kernels.
    low: [256]u8,
    high: [256]u8,
    /// The perfect hash. Each 32 code points in a row share a shift, and those are the table's list. A character's
    /// slot is its low byte plus that shift, and names the only byte that could be that character.
    shifts: [128]u8,
    slots: [256]u8,
    units: [256]u16,
    /// The way back for scalar code, by a unit's high byte and then its low one. Block 0 is empty.
    block_of: [256]u8,
    block_count: u32,
    blocks: [16][256]Code,

    /// A character takes several bytes where the page spells it as a letter and marks.
    pub const Code = packed struct(u32) { bytes: u24 = 0, length: u8 = 0 };

    /// Before any entry, on a page of zeros.
    pub fn begin(page: *Page) void {
        page.units = @splat(undefined_unit);
    }

    pub fn add(page: *Page, use: Use, code: u32, value: u32) void {
        switch (use) {
            .both, .read => page.units[code % 256] = @truncate(value),
            .unread => page.units[code % 256] = undefined_unit,
            .list => page.shifts[code % 128] = @truncate(value),
            .written, .joiner, .unwritten, .role => {},
        }
        if (use != .both and use != .written and use != .unwritten) return;
        const block = &page.block_of[value >> 8 & 0xFF];
        if (block.* == 0) {
            page.block_count += 1;
            block.* = @intCast(page.block_count);
        }
        const length: u8 = if (use == .unwritten) 0 else if (code > 0xFFFF) 3 else if (code > 0xFF) 2 else 1;
        page.blocks[block.*][value % 256] = .{ .bytes = @truncate(code), .length = length };
    }

    pub fn finish(page: *Page) void {
        var has_filled = false;
        for (page.units, 0..) |unit, index| {
            const byte: u8 = @intCast(index);
            page.low[byte], page.high[byte] = .{ @truncate(unit), @truncate(unit >> 8) };
            if (byte < 0x80 or unit == undefined_unit) continue;
            // A spare slot must not name a byte without a character, or U+FFFD would match it.
            if (!has_filled) page.slots = @splat(byte);
            has_filled = true;
            page.slots[@as(u8, @truncate(unit)) +% page.shifts[((unit >> 5) + 8 * (unit >> 10)) % 128]] = byte;
        }
    }

    /// Its length is 0 if the page lacks the character.
    pub inline fn codeOf(page: *const Page, code_point: u32) Code {
        return if (code_point > 0xFFFF) .{} else page.blocks[page.block_of[code_point >> 8]][code_point % 256];
    }
};
