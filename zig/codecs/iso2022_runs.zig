//! The runs of ISO 2022: text that keeps to ASCII and one set of pairs, with the escapes or shifts between them.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const Table = @import("../base/multi_byte.zig").Table;
const Codec = @import("codec.zig").Codec;
const formOf = @import("iso2022.zig").formOf;
const State = @import("iso2022.zig").State;
const Form = @import("iso2022_forms.zig").Form;
const Sequence = @import("iso2022_forms.zig").Sequence;
const Set = @import("iso2022_forms.zig").Set;
const runs = @import("runs.zig");
const escape = runs.escape;
const shift_in = runs.shift_in;

/// Where escapes change sets, most text alternates between ASCII and one set of pairs.
const TwoSets = struct {
    set: *const Set,
    is_in_pairs: bool,
    /// The escapes to ASCII and to the pairs, and the state in each.
    escapes: [2]Sequence,
    states: [2]State,

    inline fn of(form: *const Form, state: State) ?TwoSets {
        const is_in_pairs = state.current() != 0;
        const index = if (is_in_pairs) state.current() else form.mainSet();
        const set = &form.sets[index];
        if (set.width != 2 or set.tag > 0xFFFF or state.held != 0) return null;
        var states: [2]State = @splat(.{ .slots = state.slots & 0xFFF0 });
        states[1].designate(0, index);
        return .{
            .set = set,
            .is_in_pairs = is_in_pairs,
            .escapes = .{ form.sets[0].escape, set.escape },
            .states = states,
        };
    }
};

pub inline fn readRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const form = formOf(codec);
    if (form.hasShifts()) return readLines(form, cursor, @ptrCast(bits));
    var state: State = @bitCast(bits.*);
    const sets = TwoSets.of(form, state) orelse return;
    const table = sets.set.data();
    var is_in_pairs = sets.is_in_pairs;
    var escape_end = if (state.follows_escape) cursor.src else null;
    while (true) {
        if (is_in_pairs) {
            runs.readPairs(table, @intCast(sets.set.tag), cursor);
            if (cursor.src == escape_end or !consumeEscape(sets.escapes[0], cursor)) break;
            is_in_pairs, escape_end = .{ false, cursor.src };
        }
        runs.readAscii(cursor, form.escapeByte(), codec.options.replaces());
        if (cursor.src == escape_end or !consumeEscape(sets.escapes[1], cursor)) break;
        is_in_pairs, escape_end = .{ true, cursor.src };
    }
    state = if (is_in_pairs) sets.states[1] else sets.states[0];
    state.follows_escape = cursor.src == escape_end;
    bits.* = @bitCast(state);
}

/// For a form with shifts, in which each line may designate the set again.
inline fn readLines(form: *const Form, cursor: *Cursor, state: *State) void {
    if (state.setIn(1) == 0) return runs.readAscii(cursor, escape, false);
    const set = &form.sets[state.setIn(1)];
    while (true) {
        state.is_shifted = runs.readShifting(set.data(), @intCast(set.tag), state.is_shifted, cursor);
        if (!consumeEscape(set.escape, cursor)) return;
    }
}

inline fn consumeEscape(sequence: Sequence, cursor: *Cursor) bool {
    if (cursor.left() < 4) return false;
    if (!sequence.agrees(std.mem.readInt(u32, cursor.src[0..4], .little), sequence.length)) return false;
    cursor.src += sequence.length;
    return true;
}

pub inline fn writeRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const form = formOf(codec);
    if (form.hasShifts()) return writeLines(form, cursor, @ptrCast(bits));
    const state: State = @bitCast(bits.*);
    // A line feed ends the designations.
    const stop: u8 = if (state.slots > 0xF) '\n' else form.escapeByte();
    const sets = TwoSets.of(form, state) orelse return;
    const letters = if (codec.table().has_pairs) codec.table() else null;
    var is_in_pairs = sets.is_in_pairs;
    // From ASCII, `emit` would look in the other slots and in the earlier sets first.
    if (state.setIn(2) != 0 or sets.set != &form.sets[form.mainSet()]) {
        if (!is_in_pairs) return runs.writeAscii(cursor, stop);
        return runs.writePairs(sets.set.data(), @intCast(sets.set.tag), letters, cursor);
    }
    const singles = if (stop == escape) &comptime runs.singlesUpTo(escape) else &comptime runs.singlesUpTo('~');
    while (true) {
        if (!is_in_pairs) runs.writeAscii(cursor, stop);
        if (!writeBatch(sets, singles, letters, &is_in_pairs, cursor)) break;
    }
    bits.* = @bitCast(sets.states[@intFromBool(is_in_pairs)]);
}

/// Between two batches, a long run of ASCII gets its vectors.
const batch_units = 256;

/// Escapes may come every few units, so one bound serves all the runs between them. Returns whether it took a whole
/// batch.
inline fn writeBatch(
    sets: TwoSets,
    singles: *const runs.Singles,
    letters: ?*const Table,
    is_in_pairs: *bool,
    cursor: *Cursor,
) bool {
    const table, const tag: u16 = .{ sets.set.data(), @intCast(sets.set.tag) };
    const most_unit_bytes = 4 + 2;
    const count: usize = @min((cursor.left() -| 2) / 2, cursor.room() / most_unit_bytes, batch_units);
    const end = cursor.src + 2 * count;
    if (count == 0) return false;
    writing: switch (is_in_pairs.*) {
        inline else => |in_pairs| {
            while (bytesOfNext(in_pairs, table, tag, singles, letters, cursor)) |bytes| {
                put(in_pairs, bytes, cursor);
                if (cursor.src == end) return count == batch_units;
            }
            const bytes = bytesOfNext(!in_pairs, table, tag, singles, letters, cursor) orelse return false;
            cursor.dst = sets.escapes[@intFromBool(!in_pairs)].storeAt(cursor.dst);
            put(!in_pairs, bytes, cursor);
            is_in_pairs.* = !in_pairs;
            if (cursor.src == end) return count == batch_units;
            continue :writing !in_pairs;
        },
    }
}

/// Null unless the next unit is a pair that need not wait, or else plain ASCII.
inline fn bytesOfNext(
    comptime is_pair: bool,
    table: *const Table,
    tag: u16,
    singles: *const runs.Singles,
    letters: ?*const Table,
    cursor: *const Cursor,
) ?u16 {
    const unit = character.readUnit(.utf16le, cursor.src);
    if (!is_pair) return if (unit < 0x80 and singles[unit] != 0) unit else null;
    if (!runs.isPair(table.codes[unit], tag)) return null;
    if (letters) |known| if (runs.mustWaitAmongPairs(known, table, tag, cursor)) return null;
    return table.codes[unit] & 0x7F7F;
}

inline fn put(comptime is_pair: bool, bytes: u16, cursor: *Cursor) void {
    if (is_pair) character.writeUnit(.utf16le, cursor.dst, bytes) else cursor.dst[0] = @truncate(bytes);
    cursor.advance(2, if (is_pair) 2 else 1);
}

/// For a form with shifts.
inline fn writeLines(form: *const Form, cursor: *Cursor, state: *State) void {
    const main = &form.sets[form.mainSet()];
    while (true) {
        if (state.slots == 0 and !form.announces) {
            runs.writeAscii(cursor, escape);
            if (!runs.isPair(main.data().codes[nextUnit(cursor)], @intCast(main.tag))) return;
            cursor.dst = main.escape.storeAt(cursor.dst);
            state.designate(1, form.mainSet());
        }
        if (state.setIn(1) == 0) return;
        const set = &form.sets[state.setIn(1)];
        const singles = if (form.announces) &comptime runs.singlesUpTo(escape) else &comptime runs.singlesUpTo('\n');
        state.is_shifted = runs.writeShifting(set.data(), singles, @intFromBool(state.is_shifted), cursor) == 1;
        if (form.announces or nextUnit(cursor) != '\n') return;
        cursor.dst[0] = shift_in;
        cursor.dst[@intFromBool(state.is_shifted)] = '\n';
        cursor.advance(2, @as(usize, 1) + @intFromBool(state.is_shifted));
        state.* = .{};
    }
}

/// A noncharacter unless there is one more unit after it, and room for it with an escape.
inline fn nextUnit(cursor: *const Cursor) u16 {
    return if (cursor.left() < 4 or cursor.room() < 8) 0xFFFF else character.readUnit(.utf16le, cursor.src);
}
