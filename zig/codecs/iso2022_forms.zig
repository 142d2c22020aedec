//! What a form of ISO 2022 is made of. The forms themselves are in `scripts/tables/iso2022.ts`.

const std = @import("std");
const store = @import("../tables/store.zig");
const Table = @import("../base/multi_byte.zig").Table;

pub const Form = struct {
    /// ASCII comes first, and then the others in the order in which a writer tries them.
    sets: []const Set,
    /// It designates its one set at the start of the text, and not on each line.
    announces: bool,

    /// The byte that starts each escape: a tilde in HZ.
    pub inline fn escapeByte(form: *const Form) u8 {
        return @truncate(form.sets[0].escape.bytes);
    }

    /// Whether the shifts out and in change sets, and not escapes.
    pub inline fn hasShifts(form: *const Form) bool {
        return form.sets[1].slot == 1;
    }

    /// What a shift out leads to if no set is designated for it; 0 if the form does not read shifts.
    pub inline fn shiftedSet(form: *const Form) u4 {
        const last = form.sets.len - 1;
        return if (form.hasShifts()) 1 else if (form.sets[last].slot == 1) @intCast(last) else 0;
    }

    /// So say RFC 1557, RFC 1922 and, for HZ, RFC 1842. Japanese mail does stay in a set from line to line.
    pub inline fn startsLinesInAscii(form: *const Form) bool {
        return form.hasShifts() or form.escapeByte() == '~';
    }

    /// The set of pairs that most of its text is in.
    pub inline fn mainSet(form: *const Form) u4 {
        return if (form.sets[1].width == 2) 1 else 2;
    }
};

pub const Set = struct {
    /// What designates it.
    escape: Sequence,
    /// Its number in `tables/store.zig`; 0 for ASCII. Several sets may share a table.
    table: u16 = 0,
    /// The bits in which its codes in the table differ from its bytes.
    tag: u32 = 0,
    width: u8 = 1,
    /// The set in slot 0 is in force, but for that in slot 1 after a shift out, and those in 2 and 3 after a single
    /// shift.
    slot: u2 = 0,
    /// Controls and the space belong to it, so that a writer need not return to ASCII for them.
    has_controls: bool = false,
    is_only_read: bool = false,

    pub inline fn data(set: *const Set) *const Table {
        return @ptrCast(@alignCast(store.get(set.table)));
    }

    /// From its bytes, the first highest, to a table's value; 0 for none.
    pub inline fn valueOf(set: *const Set, bytes: u32) u32 {
        return if (set.table == 0) bytes else set.data().valueOf(bytes ^ set.tag);
    }

    pub inline fn bytesOf(set: *const Set, value: u32) ?u32 {
        if (value <= ' ' or value == 0x7F) return if (set.has_controls) value else null;
        if (set.table == 0) return if (value < 0x80) value else null;
        const code = set.data().codeOf(value);
        const bytes = code ^ set.tag;
        const is_own = if (set.width == 1) bytes < 0x80 else (bytes -% 0x2121 | bytes) & 0xFFFF_8080 == 0;
        return if (code != 0 and is_own) bytes else null;
    }
};

/// Two to four bytes, the first lowest.
pub const Sequence = struct {
    bytes: u32,
    length: u8,

    pub fn of(comptime text: []const u8) Sequence {
        return .{ .bytes = std.mem.readVarInt(u32, text, .little), .length = text.len };
    }

    /// Whether the first `length` bytes of both are the same.
    pub inline fn agrees(sequence: Sequence, word: u32, length: usize) bool {
        return (sequence.bytes ^ word) << @intCast(32 - 8 * length) == 0;
    }

    /// Its first two bytes and its last two cover it. Returns its end.
    pub inline fn storeAt(sequence: Sequence, dst: [*]u8) [*]u8 {
        inline for (.{ 0, sequence.length - 2 }) |start| {
            std.mem.writeInt(u16, dst[start..][0..2], @truncate(sequence.bytes >> @intCast(8 * start)), .little);
        }
        return dst + sequence.length;
    }
};
