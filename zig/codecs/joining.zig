//! Writing where one code stands for a letter and its mark, such as か and U+309A. Such a letter waits in the top
//! bits of the state until the next character is known.

const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;

pub const Letter = u14;
const State = packed struct(u32) { own: u18, held: Letter };

/// True of every second character of a pair, and of few others.
pub inline fn mayBeMark(code_point: u32) bool {
    return code_point -% 0x2E5 < 0x28 or code_point == 0x309A;
}

/// `emit` is a family's `write`, but takes a table's value, and leaves the top bits of the state alone.
pub inline fn write(comptime emit: anytype, codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    const is_involved = @as(State, @bitCast(bits.*)).held != 0 or codec.table().startsPair(code_point);
    return if (is_involved) writeOrHold(emit, codec, code_point, bits, out) else emit(codec, code_point, bits, out);
}

noinline fn writeOrHold(comptime emit: anytype, codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    const state: *State = @ptrCast(bits);
    if (state.held != 0 and mayBeMark(code_point) and emit(codec, state.held | code_point << 16, bits, out)) {
        state.held = 0;
        return true;
    }
    var spare: [Out.most_bytes]u8 = undefined;
    var trial: Out = .{ .end = &spare };
    var trial_bits = bits.*;
    if (!emit(codec, code_point, &trial_bits, &trial)) return false;
    release(emit, codec, bits, out);
    if (!codec.table().startsPair(code_point)) return emit(codec, code_point, bits, out);
    state.held = @intCast(code_point);
    // A caller that keeps no state must get the letter in this call.
    if (!codec.facts.has_state) out.reserved = @intCast(trial.end - @as([*]u8, &spare));
    return true;
}

/// Writes the letter that waits, if there is one.
pub inline fn release(comptime emit: anytype, codec: Codec, bits: *u32, out: *Out) void {
    const state: *State = @ptrCast(bits);
    if (state.held != 0) _ = emit(codec, state.held, bits, out);
    state.held = 0;
}
