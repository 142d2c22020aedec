//! How unlike everyday text some bytes are when read in one encoding: roughly the bits that a simple
//! model of text, in any language, needs for them. Readings of the same bytes can be compared, and
//! each bit of difference doubles the odds.
//!
//! The model knows that text keeps to one script, that alphabets are small, that control codes and
//! unassigned or rare characters are few, and that a line ends in LF or CR LF. A run of NULs costs
//! the same whatever its length, so padding favours no reading.

const Layout = @import("../base/layout.zig").Layout;
const character = @import("../arch/scalar/character.zig");

/// In half bits.
pub const Cost = u32;
pub const bit: Cost = 2;

const nul_run = 6 * bit;
/// On top of that, where text goes on after it.
const after_nul = 4 * bit;
const new_control = 20 * bit;
const same_control = 9 * bit;
const lone_carriage_return = 5 * bit;
const new_script = 8 * bit;
/// Between an ASCII letter and a letter of a script that is not Latin, with nothing between.
const broken_word = 5 * bit;
const rare = 24 * bit;
const damaged = 28 * bit;

pub const Reading = struct {
    cost: Cost = 0,
    /// NULs aside.
    characters: u32 = 0,
    pairs: u32 = 0,
    is_valid: bool = true,
};

/// Unless `is_whole`, a cut-off character at the end is passed over. `latin1` stands for any code page.
pub fn read(layout: Layout, text: []const u8, is_whole: bool) Reading {
    var model: Model = .{};
    var reading: Reading = .{};
    var rest = text;
    while (rest.len > 0) {
        const next = character.decodeAny(layout, rest);
        rest = rest[next.length..];
        if (next.status != .ok) {
            if (next.status == .incomplete and !is_whole) break;
            reading.is_valid = false;
            // Padding need not end with a whole unit.
            const is_excused = next.status == .incomplete and model.previous == 0;
            reading.cost += if (is_excused) 0 else if (next.length == 4) 2 * damaged else damaged;
            continue;
        }
        reading.cost += if (layout == .latin1 and next.code_point >= 0x80)
            model.legacyByte()
        else
            model.next(next.code_point);
        reading.characters += @intFromBool(next.code_point != 0);
        reading.pairs += @intFromBool(next.code_point > 0xFFFF);
    }
    return reading;
}

pub fn isControl(value: u32) bool {
    return value == 0x7F or (value < ' ' and switch (value) {
        '\t', '\n', '\r', 0x0C, 0x1B => false,
        else => true,
    });
}

const Model = struct {
    previous: u32 = '\n',
    control: u32 = 0,
    script: u32 = 0,
    /// What the previous character was part of.
    word: enum { none, ascii, foreign } = .none,

    fn next(model: *Model, value: u32) Cost {
        defer model.previous = value;
        var cost: Cost = if (model.previous == '\r' and value != '\n') lone_carriage_return else 0;
        if (value == 0) {
            model.word = .none;
            return if (model.previous == 0) 0 else cost + nul_run;
        }
        if (model.previous == 0) cost += after_nul;
        return cost + if (value < 0x80) model.ascii(@intCast(value)) else model.beyondAscii(value);
    }

    fn legacyByte(model: *Model) Cost {
        defer model.previous = 0xFF;
        model.word = .none;
        return if (model.previous == 0xFF) 7 * bit else 9 * bit;
    }

    fn ascii(model: *Model, value: u8) Cost {
        const after_lower = model.previous >= 'a' and model.previous <= 'z';
        const after_upper = model.previous >= 'A' and model.previous <= 'Z';
        const after_digit = model.previous >= '0' and model.previous <= '9';
        const is_letter = value | 0x20 >= 'a' and value | 0x20 <= 'z';
        const join: Cost = if (is_letter and model.word == .foreign) broken_word else 0;
        model.word = if (is_letter) .ascii else .none;
        if (isControl(value)) {
            defer model.control = value;
            return if (value == model.control) same_control else new_control;
        }
        return join + @as(Cost, switch (value) {
            'a'...'z' => 9 + if (after_digit) 3 * bit else 0,
            'A'...'Z' => if (after_lower) 11 * bit else if (after_upper) 11 else 7 * bit,
            '0'...'9' => if (after_digit) 4 * bit else if (after_lower or after_upper) 9 * bit else 6 * bit,
            ' ' => 3 * bit,
            '\n' => if (model.previous == '\r') 0 else 4 * bit,
            '\r' => 4 * bit,
            '\t', '.', ',', '-', '/', ':', '"', '_' => 6 * bit,
            '[' => if (model.previous == 0x1B) 0 else 10 * bit,
            '(', ')', '\'', '=', ';', '!', '?' => 8 * bit,
            else => 10 * bit,
        });
    }

    fn beyondAscii(model: *Model, value: u32) Cost {
        const kind = Kind.of(value) orelse {
            model.word = .none;
            return rare;
        };
        const join: Cost = if (kind.script > latin and model.word == .ascii) broken_word else 0;
        model.word = if (kind.script > latin) .foreign else .none;
        if (kind.script == any_script) return kind.cost;
        defer model.script = kind.script;
        return join + kind.cost + if (kind.script == model.script) 0 else new_script;
    }
};

const any_script = 0;
const latin = 1;

const Kind = struct {
    script: u32,
    cost: Cost,

    /// Null for what everyday text hardly has.
    fn of(value: u32) ?Kind {
        const han = 0x4E00;
        return switch (value) {
            // Unassigned, and what line ends and tabs become in the other byte order.
            0x0900, 0x0A00, 0x0A0D, 0x0D00, 0x0D0A, 0x2000 => null,
            0xA0...0x17F => .{ .script = latin, .cost = 7 * bit },
            0x180...0x36F, 0x1E00...0x1EFF => .{ .script = latin, .cost = 9 * bit },
            0x370...0x3FF, 0x1F00...0x1FFF => .{ .script = 0x370, .cost = 6 * bit },
            0x400...0x4FF, 0x600...0x6FF => .{ .script = value & 0xF00, .cost = 6 * bit },
            0x1200...0x137F => .{ .script = 0x1200, .cost = 8 * bit },
            0x500...0x5FF,
            0x700...0x7FF,
            0x901...0x9FF,
            0xA01...0xA0C,
            0xA0E...0xCFF,
            0xD01...0xD09,
            0xD0B...0x10FF,
            0x13A0...0x18AF,
            => .{
                .script = value & ~@as(u32, 0x7F),
                .cost = 6 * bit,
            },
            0x2009...0x2026, 0x202F, 0x20AC, 0xFE0F, 0xFEFF => .{ .script = any_script, .cost = 12 * bit },
            0x2100...0x27BF => .{ .script = 0x2100, .cost = 10 * bit },
            0x3000...0x3011, 0x3041...0x30FF, 0xFF01...0xFF9F => .{ .script = han, .cost = 7 * bit },
            0x4E00...0x9FFF => .{ .script = han, .cost = 12 * bit },
            0xAC00...0xD7A3 => .{ .script = 0xAC00, .cost = 11 * bit },
            0x1F000...0x1FAFF => .{ .script = any_script, .cost = 12 * bit },
            0x10000...0x1EFFF, 0x20000...0x3FFFF, 0xE0000...0xE01FF => .{ .script = 0x10000, .cost = 12 * bit },
            else => null,
        };
    }
};
