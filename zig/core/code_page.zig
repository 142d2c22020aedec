//! Single-byte encodings as tables.

const std = @import("std");

/// What `code_pages.zig` holds for a page.
pub const Definition = struct {
    name: []const u8,
    /// A row and its shift, where that is not 0.
    shifts: []const [2]u8 = &.{},
    /// Four hex digits and a separator for each byte. Only an irregular page has its lower half here.
    lower_half: []const u8 = "",
    upper_half: []const u8,
    /// A unit, a colon, three bytes and a separator for each.
    spellings: []const u8 = "",

    pub fn isRegular(definition: Definition) bool {
        return definition.lower_half.len == 0;
    }

    pub fn spelt(comptime definition: Definition) []const Spelling {
        var list: [(definition.spellings.len + 1) / 12]Spelling = undefined;
        for (&list, 0..) |*spelling, index| {
            const word = definition.spellings[12 * index ..];
            spelling.* = .{ .unit = number(word[0..4]), .bytes = .{ number(word[5..7]), number(word[7..9]), number(word[9..11]) } };
        }
        const final = list;
        return &final;
    }
};

fn number(comptime digits: []const u8) comptime_int {
    @setEvalBranchQuota(10_000_000);
    var value = 0;
    for (digits) |digit| value = 16 * value + @as(comptime_int, (digit & 15) + 9 * (digit >> 6));
    return value;
}

/// The last byte is 0 where two are enough.
pub const Spelling = extern struct { unit: u16 align(1), bytes: [3]u8 };

/// The characters of 128 bytes in a form that compresses well: runs of neighbours become runs of one value.
const Half = struct {
    low_less_byte: [128]u8,
    high: [128]u8,

    fn of(comptime text: []const u8) Half {
        var half: Half = undefined;
        for (0..128) |index| {
            half.high[index] = number(text[5 * index ..][0..2]);
            half.low_less_byte[index] = @as(u8, number(text[5 * index + 2 ..][0..2])) -% @as(u8, index);
        }
        return half;
    }

    fn unit(half: *const Half, index: usize) u16 {
        return @as(u16, half.high[index]) << 8 | half.low_less_byte[index] +% @as(u8, @intCast(index));
    }
};

pub const regular = Pages(Page, true);
pub const irregular = Pages(Irregular, false);

/// The tables are made at compile time, but in a download on first use.
fn Pages(comptime Table: type, comptime is_regular: bool) type {
    return struct {
        const sources = listed: {
            @setEvalBranchQuota(10_000_000);
            var list: []const Table.Source = &.{};
            for (@import("code_pages.zig").all) |definition| {
                if (definition.isRegular() == is_regular) list = list ++ .{Table.Source.of(definition)};
            }
            break :listed list[0..list.len].*;
        };
        const built: [sources.len]Table align(64) = all: {
            @setEvalBranchQuota(10_000_000);
            var tables: [sources.len]Table = undefined;
            for (&tables, &sources) |*table, *source| table.fill(source);
            break :all tables;
        };
        var lazy: [sources.len]Table = undefined;
        var is_filled: [sources.len]bool = @splat(false);

        pub inline fn get(index: usize) *const Table {
            return if (@import("builtin").cpu.arch == .wasm32 and !@inComptime()) filled(index) else &built[index];
        }

        noinline fn filled(index: usize) *const Table {
            if (!is_filled[index]) lazy[index].fill(&sources[index]);
            is_filled[index] = true;
            return &lazy[index];
        }
    };
}

/// Stands in the tables for a byte that has no character.
pub const undefined_unit = 0xFFFD;

/// A page with ASCII in its lower half and no character twice, which the vector kernels take.
pub const Page = extern struct {
    /// The bytes of the character of each byte from 80.
    low: [128]u8,
    high: [128]u8,
    /// The way back is a perfect hash. Each 32 code points in a row share a shift. A character's
    /// slot is its low byte plus the row's shift.
    /// The slot names the only byte that could be that character.
    shifts: [128]u8,
    slots: [256]u8,

    const Source = struct {
        upper: Half,
        shifts: []const [2]u8,

        fn of(comptime definition: Definition) Source {
            return .{ .upper = .of(definition.upper_half), .shifts = definition.shifts };
        }
    };

    fn fill(page: *Page, source: *const Source) void {
        page.shifts = @splat(0);
        for (source.shifts) |pair| page.shifts[pair[0]] = pair[1];
        for (0..128) |index| {
            page.low[index] = @truncate(source.upper.unit(index));
            page.high[index] = source.upper.high[index];
        }
        page.fillSlots();
    }

    pub fn fillSlots(page: *Page) void {
        var has_filled = false;
        for (0x80..0x100) |index| {
            const byte: u8 = @intCast(index);
            if (page.decode(byte) == undefined_unit) continue;
            // A spare slot must not name a byte without a character, or U+FFFD would match it.
            if (!has_filled) page.slots = @splat(byte);
            has_filled = true;
            page.slots[page.slotOf(page.decode(byte))] = byte;
        }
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

/// Any other page, such as EBCDIC's. Its byte 00 is U+0000.
pub const Irregular = struct {
    units: [256]u16,
    /// The way back, as a hash table of bytes. 0 is an empty slot.
    slots: [1024]u8,

    const Source = struct {
        halves: [2]Half,

        fn of(comptime definition: Definition) Source {
            return .{ .halves = .{ .of(definition.lower_half), .of(definition.upper_half) } };
        }
    };

    fn fill(page: *Irregular, source: *const Source) void {
        page.slots = @splat(0);
        for (&page.units, 0..) |*unit, byte| unit.* = source.halves[byte / 128].unit(byte % 128);
        for (page.units[1..], 1..) |unit, byte| {
            const slot = &page.slots[page.slotOf(unit)];
            // Of two bytes for one character the later is written, as in glibc, unless the first is its ASCII.
            if (unit != undefined_unit and (slot.* == 0 or slot.* != unit)) slot.* = @intCast(byte);
        }
    }

    inline fn slotOf(page: *const Irregular, code_point: u32) usize {
        var slot: usize = (code_point + (code_point >> 8) * 293) % page.slots.len;
        while (page.slots[slot] != 0 and page.units[page.slots[slot]] != code_point) slot = (slot + 257) % page.slots.len;
        return slot;
    }

    pub inline fn encode(page: *const Irregular, code_point: u32) ?u8 {
        const byte = page.slots[page.slotOf(code_point)];
        return if (byte != 0 or code_point == 0) byte else null;
    }
};
