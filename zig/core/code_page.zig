//! A single-byte encoding as tables. Its lower half is ASCII.

/// What `code_pages.zig` holds for a page.
pub const Definition = struct {
    name: []const u8,
    /// A row and its shift, where that is not 0.
    shifts: []const [2]u8,
    /// Four hex digits and a separator for each byte.
    upper_half: []const u8,
};

/// Stands in the tables for a byte that has no character.
pub const undefined_unit = 0xFFFD;

pub const Page = extern struct {
    /// The bytes of the character of each byte from 80.
    low: [128]u8,
    high: [128]u8,
    /// The way back is a perfect hash. Each 32 code points in a row share a shift. A character's
    /// slot is its low byte plus the row's shift.
    /// The slot names the only byte that could be that character.
    shifts: [128]u8,
    slots: [256]u8,

    pub fn init(comptime definition: Definition) Page {
        @setEvalBranchQuota(1_000_000);
        var page: Page = .{ .low = undefined, .high = undefined, .shifts = @splat(0), .slots = undefined };
        for (definition.shifts) |pair| page.shifts[pair[0]] = pair[1];
        var has_filled = false;
        for (0..128) |index| {
            var unit: u16 = 0;
            for (definition.upper_half[5 * index ..][0..4]) |digit| unit = unit << 4 | (digit & 15) + 9 * (digit >> 6);
            page.low[index] = @truncate(unit);
            page.high[index] = unit >> 8;
            if (unit == undefined_unit) continue;
            // A spare slot must not name a byte without a character, or U+FFFD would match it.
            if (!has_filled) page.slots = @splat(0x80 + index);
            has_filled = true;
            page.slots[page.slotOf(unit)] = 0x80 + index;
        }
        return page;
    }

    inline fn slotOf(page: *const Page, unit: u32) u8 {
        return @as(u8, @truncate(unit)) +% page.shifts[((unit >> 5) + 8 * (unit >> 10)) % 128];
    }

    /// `undefined_unit` if the byte has no character.
    pub inline fn decode(page: *const Page, byte: u8) u32 {
        return if (byte < 0x80) byte else @as(u32, page.high[byte - 0x80]) << 8 | page.low[byte - 0x80];
    }

    pub inline fn encode(page: *const Page, code_point: u32) ?u32 {
        if (code_point < 0x80) return code_point;
        const byte = page.slots[page.slotOf(code_point)];
        return if (page.decode(byte) == code_point) byte else null;
    }
};
