//! The multi-byte encodings that do not extend ASCII, or in which one code may be two characters. Their tables
//! have every code. Errors are as in `multi_byte.zig`.

const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const joining = @import("joining.zig");
const multi_byte = @import("multi_byte.zig");
const runs = @import("runs.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;

pub const most_bytes = 8;
pub const joins = {};
pub const has_memo = {};

pub inline fn read(codec: Codec, src: []const u8, _: *u32) Read {
    const table = codec.table();
    return if (table.roles[src[0]].length > 1) multi_byte.readLong(table, src) else runs.readSingle(table, src[0]);
}

pub inline fn readRun(codec: Codec, cursor: *Cursor, _: *u32) void {
    while (true) {
        runs.readSingles(codec.table(), cursor);
        const start = cursor.src;
        runs.readWholePairs(codec.table(), cursor);
        if (cursor.src == start) return;
    }
}

pub inline fn write(codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    return joining.write(emit, codec, code_point, bits, out);
}

fn emit(codec: Codec, value: u32, _: *u32, out: *Out) bool {
    out.addCode(codec.table().anyCodeOf(value) orelse return false);
    return true;
}

pub fn finish(codec: Codec, bits: *u32, out: *Out) void {
    joining.release(emit, codec, bits, out);
}
