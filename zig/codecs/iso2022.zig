//! The seven-bit forms of ISO 2022, and HZ. The variant is the index of a `Form`. Unless the Encoding Standard is
//! asked for, it allows what mail has: two escapes in a row, and controls and spaces while shifted.

const std = @import("std");
const character = @import("../arch/scalar/character.zig");
const forms = @import("../data/rows.zig").forms(Form);
const Form = @import("iso2022_forms.zig").Form;
const Set = @import("iso2022_forms.zig").Set;
const joining = @import("joining.zig");
const runs = @import("runs.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const unless_wasm = @import("../base/inlining.zig").unless_wasm;

pub const State = packed struct(u32) {
    /// Four bits for each slot: the index of the set that is designated to it, or 0.
    slots: u16 = 0,
    is_shifted: bool = false,
    /// By the standard two escapes in a row are an error, since they could hide something from a filter.
    follows_escape: bool = false,
    held: joining.Letter = 0,

    pub inline fn setIn(state: State, slot: u2) u4 {
        return @truncate(state.slots >> 4 * @as(u4, slot));
    }

    pub inline fn designate(state: *State, slot: u2, set: u4) void {
        state.slots ^= @as(u16, state.setIn(slot) ^ set) << 4 * @as(u4, slot);
    }

    pub inline fn current(state: State) u4 {
        return state.setIn(@intFromBool(state.is_shifted));
    }
};

pub const most_bytes = 16;
pub const joins = {};
pub const readRun = @import("iso2022_runs.zig").readRun;
pub const writeRun = @import("iso2022_runs.zig").writeRun;
const escape = runs.escape;
const shift_out = runs.shift_out;
const shift_in = runs.shift_in;

pub inline fn formOf(codec: Codec) *const Form {
    return &forms[codec.facts.variant];
}

inline fn isGraphic(byte: u8) bool {
    return byte >= 0x21 and byte <= 0x7E;
}

/// A byte that is never a character.
inline fn isReserved(form: *const Form, value: u32) bool {
    return form.escapeByte() == escape and (value == shift_out or value == shift_in or value == escape);
}

pub fn read(codec: Codec, src: []const u8, bits: *u32) callconv(unless_wasm) Read {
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
        if (form.shiftedSet() == 0) return .bad(.out_of_range, 1);
        // Mail is often cut into pieces that lack the designation.
        if (state.setIn(1) == 0) state.designate(1, form.shiftedSet());
        state.is_shifted = byte == shift_out;
        return .{ .length = 1 };
    }
    const set = &form.sets[state.current()];
    if (!isGraphic(byte)) {
        if ((byte == '\n' or byte == '\r') and form.startsLinesInAscii()) state = .{ .slots = state.slots & 0xFFF0 };
        return if (set.has_controls or !codec.options.by_standard) .good(byte, 1) else .bad(.out_of_range, 1);
    }
    return readIn(set, src, 0, codec.options.by_standard);
}

/// The character that starts at `start`, with what is before it.
fn readIn(set: *const Set, src: []const u8, start: usize, by_standard: bool) callconv(unless_wasm) Read {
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
        // Where escapes change sets, one also ends a shift out.
        if (!form.hasShifts()) state.is_shifted = false;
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

pub inline fn write(codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    return joining.write(emit, codec, code_point, bits, out);
}

/// Like glibc, it keeps to the sets that are designated for as long as they serve.
noinline fn emit(codec: Codec, value: u32, bits: *u32, out: *Out) bool {
    const form = formOf(codec);
    var state: State = @bitCast(bits.*);
    if (isReserved(form, value)) return false;
    const designated = [_]u4{ state.current(), state.setIn(1), state.setIn(2) };
    const index, const bytes = for (0..designated.len + form.sets.len) |attempt| {
        const index: u4 = if (attempt < designated.len) designated[attempt] else @intCast(attempt - designated.len);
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
    if (state.setIn(set.slot) == index) return;
    // glibc takes up a new set only at the next shift out.
    if (set.slot == 1 and state.is_shifted) {
        out.add(@as(u8, shift_in));
        state.is_shifted = false;
    }
    out.end = set.escape.storeAt(out.end);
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
