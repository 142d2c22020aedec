//! The seven-bit forms of ISO 2022, and HZ. The variant is the index of a `Form`. Unless the Encoding Standard is
//! asked for, it allows what mail has: two escapes in a row, and controls and spaces while shifted.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const forms = &@import("../data/rows.zig").forms;
const Form = @import("iso2022_forms.zig").Form;
const Sequence = @import("iso2022_forms.zig").Sequence;
const Set = @import("iso2022_forms.zig").Set;
const Table = @import("../tables/multi_byte.zig").Table;
const joining = @import("joining.zig");
const runs = @import("runs.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;

const State = packed struct(u32) {
    /// Four bits for each slot: the index of the set that is designated to it, or 0.
    slots: u16 = 0,
    is_shifted: bool = false,
    /// By the standard two escapes in a row are an error, since they could hide something from a filter.
    follows_escape: bool = false,
    held: joining.Letter = 0,

    inline fn setIn(state: State, slot: u2) u4 {
        return @truncate(state.slots >> 4 * @as(u4, slot));
    }

    inline fn designate(state: *State, slot: u2, set: u4) void {
        state.slots ^= @as(u16, state.setIn(slot) ^ set) << 4 * @as(u4, slot);
    }

    inline fn current(state: State) u4 {
        return state.setIn(@intFromBool(state.is_shifted));
    }
};

pub const most_bytes = 16;
pub const joins = {};
const escape = runs.escape;
const shift_out = runs.shift_out;
const shift_in = runs.shift_in;

inline fn formOf(codec: Codec) *const Form {
    return &forms[codec.facts.variant];
}

inline fn isGraphic(byte: u8) bool {
    return byte >= 0x21 and byte <= 0x7E;
}

/// A byte that is never a character.
inline fn isReserved(form: *const Form, value: u32) bool {
    return form.escapeByte() == escape and (value == shift_out or value == shift_in or value == escape);
}

pub inline fn read(codec: Codec, src: []const u8, bits: *u32) Read {
    const form = formOf(codec);
    var state: State = @bitCast(bits.*);
    defer bits.* = @bitCast(state);
    const is_second_escape = state.follows_escape and codec.options.by_standard and !form.hasShifts();
    state.follows_escape = false;
    const byte = src[0];
    if (byte == form.escapeByte()) {
        const next = readEscape(form, src, &state);
        return if (is_second_escape and next.status == .ok) .bad(.overlong, next.length) else next;
    }
    if (byte >= 0x80) return .bad(.out_of_range, 1);
    if (isReserved(form, byte)) {
        if (!form.hasShifts()) return .bad(.out_of_range, 1);
        // Mail is often cut into pieces that lack the designation.
        if (state.setIn(1) == 0) state.designate(1, form.mainSet());
        state.is_shifted = byte == shift_out;
        return .{ .length = 1 };
    }
    const set = &form.sets[state.current()];
    if (!isGraphic(byte)) {
        return if (set.has_controls or !codec.options.by_standard) .good(byte, 1) else .bad(.out_of_range, 1);
    }
    return readIn(set, src, 0, codec.options.by_standard);
}

/// The character that starts at `start`, with what is before it.
inline fn readIn(set: *const Set, src: []const u8, start: usize, by_standard: bool) Read {
    const length = start + set.width;
    if (src.len < length) return .bad(.incomplete, src.len);
    var bytes: u32 = src[start];
    if (start > 0 and bytes -% ' ' >= 96) return .bad(.missing_continuation, start);
    if (set.width == 2) {
        const trail = src[start + 1];
        const is_read_again = trail == escape or (trail < ' ' and !by_standard);
        if (!isGraphic(trail)) return .bad(.missing_continuation, length - @intFromBool(is_read_again));
        bytes = bytes << 8 | trail;
    }
    const value = set.valueOf(bytes);
    return if (value != 0) .listed(value, length) else .bad(.out_of_range, length);
}

noinline fn readEscape(form: *const Form, src: []const u8, state: *State) Read {
    const length = @min(src.len, 4);
    const word = std.mem.readVarInt(u32, src[0..length], .little);
    for (form.sets, 0..) |*set, index| if (set.escape.agrees(word, @min(length, set.escape.length))) {
        if (length < set.escape.length) return .bad(.incomplete, 1);
        state.designate(set.slot, @intCast(index));
        state.follows_escape = true;
        return .{ .length = set.escape.length };
    };
    if (length == 1) return .bad(.incomplete, 1);
    // HZ doubles a tilde, and joins lines with one.
    if (src[0] == '~') {
        return if (src[1] == '~') .good('~', 2) else if (src[1] == '\n') .{ .length = 2 } else .bad(.out_of_range, 1);
    }
    const shifted = if (src[1] == 'N') state.setIn(2) else if (src[1] == 'O') state.setIn(3) else 0;
    return if (shifted != 0) readIn(&form.sets[shifted], src, 2, false) else .bad(.out_of_range, 1);
}

/// Where escapes change sets, most text goes to and fro between ASCII and one set of pairs.
const Swing = struct {
    set: *const Set,
    is_in_pairs: bool,
    /// What leads to ASCII and to the pairs, and the state in each.
    ways: [2]Sequence,
    states: [2]State,

    inline fn of(form: *const Form, state: State) ?Swing {
        const is_in_pairs = state.current() != 0;
        const index = if (is_in_pairs) state.current() else form.mainSet();
        const set = &form.sets[index];
        if (set.width != 2 or set.tag > 0xFFFF or state.held != 0) return null;
        var states: [2]State = @splat(.{ .slots = state.slots & 0xFFF0 });
        states[1].designate(0, index);
        return .{
            .set = set,
            .is_in_pairs = is_in_pairs,
            .ways = .{ form.sets[0].escape, set.escape },
            .states = states,
        };
    }
};

pub inline fn readRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const form = formOf(codec);
    if (form.hasShifts()) return readLines(form, cursor, @ptrCast(bits));
    var state: State = @bitCast(bits.*);
    const swing = Swing.of(form, state) orelse return;
    const table = swing.set.data();
    var is_in_pairs = swing.is_in_pairs;
    var escape_end = if (state.follows_escape) cursor.src else null;
    while (true) {
        if (is_in_pairs) {
            runs.readPairs(table, @intCast(swing.set.tag), cursor);
            if (cursor.src == escape_end or !passes(swing.ways[0], cursor)) break;
            is_in_pairs, escape_end = .{ false, cursor.src };
        }
        runs.readAscii(cursor, form.escapeByte(), codec.options.replaces());
        if (cursor.src == escape_end or !passes(swing.ways[1], cursor)) break;
        is_in_pairs, escape_end = .{ true, cursor.src };
    }
    state = if (is_in_pairs) swing.states[1] else swing.states[0];
    state.follows_escape = cursor.src == escape_end;
    bits.* = @bitCast(state);
}

/// For a form with shifts, in which each line may designate the set again.
inline fn readLines(form: *const Form, cursor: *Cursor, state: *State) void {
    if (state.setIn(1) == 0) return runs.readAscii(cursor, escape, false);
    const set = &form.sets[state.setIn(1)];
    while (true) {
        state.is_shifted = runs.readShifting(set.data(), @intCast(set.tag), state.is_shifted, cursor);
        if (!passes(set.escape, cursor)) return;
    }
}

inline fn passes(way: Sequence, cursor: *Cursor) bool {
    if (cursor.left() < 4 or !way.agrees(std.mem.readInt(u32, cursor.src[0..4], .little), way.length)) return false;
    cursor.src += way.length;
    return true;
}

pub inline fn writeRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const form = formOf(codec);
    if (form.hasShifts()) return writeLines(form, cursor, @ptrCast(bits));
    const state: State = @bitCast(bits.*);
    // A line feed ends the designations.
    const stop: u8 = if (state.slots > 0xF) '\n' else form.escapeByte();
    const swing = Swing.of(form, state) orelse return;
    const letters = if (codec.table().has_pairs) codec.table() else null;
    var is_in_pairs = swing.is_in_pairs;
    // From ASCII, `emit` would look in the other slots and in the earlier sets first.
    if (state.setIn(2) != 0 or swing.set != &form.sets[form.mainSet()]) {
        if (!is_in_pairs) return runs.writeAscii(cursor, stop);
        return runs.writePairs(swing.set.data(), @intCast(swing.set.tag), letters, cursor);
    }
    const singles = if (stop == escape) &comptime runs.singlesUpTo(escape) else &comptime runs.singlesUpTo('~');
    while (true) {
        if (!is_in_pairs) runs.writeAscii(cursor, stop);
        if (!writeBatch(swing, singles, letters, &is_in_pairs, cursor)) break;
    }
    bits.* = @bitCast(swing.states[@intFromBool(is_in_pairs)]);
}

/// Between two batches, a long run of ASCII gets its vectors.
const batch_units = 256;

/// Escapes may come every few units, so one bound serves all the runs between them. Returns whether it took a whole
/// batch.
inline fn writeBatch(
    swing: Swing,
    singles: *const runs.Singles,
    letters: ?*const Table,
    is_in_pairs: *bool,
    cursor: *Cursor,
) bool {
    const table, const tag: u16 = .{ swing.set.data(), @intCast(swing.set.tag) };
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
            cursor.dst = swing.ways[@intFromBool(!in_pairs)].storeAt(cursor.dst);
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

pub inline fn write(codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    return joining.write(emit, codec, code_point, bits, out);
}

/// Like glibc, it keeps to the sets that are designated for as long as they serve.
noinline fn emit(codec: Codec, value: u32, bits: *u32, out: *Out) bool {
    const form = formOf(codec);
    var state: State = @bitCast(bits.*);
    if (isReserved(form, value)) return false;
    const designated = [_]u4{ state.current(), state.setIn(1), state.setIn(2) };
    const index, const bytes = for (0..designated.len + form.sets.len) |turn| {
        const index: u4 = if (turn < designated.len) designated[turn] else @intCast(turn - designated.len);
        if (form.sets[index].is_only_read) continue;
        if (form.sets[index].bytesOf(value)) |bytes| break .{ index, bytes };
    } else return false;

    if (form.announces) designate(form, form.mainSet(), &state, out);
    invoke(form, index, &state, out);
    out.addCode(bytes);
    if (value == '~' and form.escapeByte() == '~') out.add('~');
    if (value == '\n' and !form.announces) state.slots &= 0xF;
    bits.* = @bitCast(state);
    return true;
}

inline fn designate(form: *const Form, index: u4, state: *State, out: *Out) void {
    const set = &form.sets[index];
    if (state.setIn(set.slot) != index) out.end = set.escape.storeAt(out.end);
    state.designate(set.slot, index);
}

inline fn invoke(form: *const Form, index: u4, state: *State, out: *Out) void {
    designate(form, index, state, out);
    const slot = form.sets[index].slot;
    if (slot >= 2) return out.addAll(if (slot == 2) "\x1BN" else "\x1BO");
    if (state.is_shifted != (slot == 1)) out.add(@as(u8, if (slot == 1) shift_out else shift_in));
    state.is_shifted = slot == 1;
}

/// A text ends in ASCII.
pub fn finish(codec: Codec, bits: *u32, out: *Out) void {
    joining.release(emit, codec, bits, out);
    var state: State = @bitCast(bits.*);
    invoke(formOf(codec), 0, &state, out);
    bits.* = 0;
}
