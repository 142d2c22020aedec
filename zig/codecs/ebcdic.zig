//! EBCDIC with shifts: single bytes, and pairs between a shift out and a shift in.

const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const joining = @import("joining.zig");
const runs = @import("runs.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;

pub const most_bytes = 6;
pub const joins = {};

/// The state's lowest bit.
const shifted = 1;

inline fn isInPair(byte: u8) bool {
    return byte >= 0x40 and byte < 0xFF;
}

pub inline fn read(codec: Codec, src: []const u8, bits: *u32) Read {
    const byte = src[0];
    if (byte == runs.shift_out or byte == runs.shift_in) {
        bits.* = if (byte == runs.shift_out) shifted else 0;
        return .{ .length = 1 };
    }
    if (bits.* != shifted) return runs.readSingle(codec.table(), byte);
    if (!isInPair(byte)) return .bad(.out_of_range, 1);
    if (src.len == 1) return .bad(.incomplete, 1);
    const trail = src[1];
    // A control is no part of the error: it may be the shift in.
    if (!isInPair(trail)) return .bad(.missing_continuation, if (trail < 0x40) 1 else 2);
    const value = codec.table().valueOf(@as(u32, byte) << 8 | trail);
    return if (value != 0) .listed(value, 2) else .bad(.out_of_range, 2);
}

pub inline fn readRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    bits.* = @intFromBool(runs.readShifting(codec.table(), null, bits.* == shifted, cursor));
}

pub inline fn writeRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    if (bits.* <= shifted) bits.* = runs.writeShifting(codec.table(), null, @intCast(bits.*), cursor);
}

pub inline fn write(codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    return joining.write(emit, codec, code_point, bits, out);
}

fn emit(codec: Codec, value: u32, bits: *u32, out: *Out) bool {
    const code = codec.table().anyCodeOf(value) orelse return false;
    if (@intFromBool(code > 0xFF) != bits.* & shifted) {
        out.add(@as(u8, if (code > 0xFF) runs.shift_out else runs.shift_in));
        bits.* ^= shifted;
    }
    out.addCode(code);
    return true;
}

pub fn finish(codec: Codec, bits: *u32, out: *Out) void {
    joining.release(emit, codec, bits, out);
    if (bits.* == shifted) out.add(@as(u8, runs.shift_in));
    bits.* = 0;
}
