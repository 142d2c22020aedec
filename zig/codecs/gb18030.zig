//! gb18030's four-byte codes. They count up in mixed radix, and that number is a code's pointer. The table's list maps
//! runs of pointers to runs of units, and the characters beyond U+FFFF follow in order.

const Table = @import("../base/multi_byte.zig").Table;
const Read = @import("io.zig").Read;
const unless_wasm = @import("../base/inlining.zig").unless_wasm;

pub const last_basic_pointer = 39419;
pub const first_supplementary_pointer = 189000;
/// The one code that stands apart from its range, and so is in the table.
pub const odd_pointer = 7457;

const first_code = [4]u8{ 0x81, '0', 0x81, '0' };
const radices = [4]u8{ 126, 10, 126, 10 };

pub inline fn isDigit(byte: u8) bool {
    return byte -% '0' < 10;
}

/// Null unless the bytes have the form of a code.
pub inline fn pointerOf(bytes: [4]u8) ?u32 {
    var pointer: u32 = 0;
    inline for (bytes, first_code, radices) |byte, first, radix| {
        const digit = @as(u32, byte) -% first;
        if (digit >= radix) return null;
        pointer = pointer * radix + digit;
    }
    return pointer;
}

/// Null for a pointer that is in no range.
pub inline fn characterAt(table: *const Table, pointer: u32) ?u32 {
    if (pointer == odd_pointer) return null;
    if (pointer <= last_basic_pointer) return table.alongRange(0, @intCast(pointer));
    const beyond = pointer -% first_supplementary_pointer;
    return if (beyond <= 0xFFFFF) 0x10000 + beyond else null;
}

/// `src` starts with a lead and a digit.
pub fn read(table: *const Table, src: []const u8) callconv(unless_wasm) Read {
    if (src.len > 2 and src[2] -% first_code[2] >= radices[2]) return .bad(.missing_continuation, 1);
    if (src.len < 4) return .bad(.incomplete, src.len);
    const pointer = pointerOf(src[0..4].*) orelse return .bad(.missing_continuation, 1);
    if (pointer == odd_pointer) return .good(table.rare_reads.get(0x8135F437), 4);
    return .good(characterAt(table, pointer) orelse return .bad(.out_of_range, 4), 4);
}

/// The bytes of a character that has no shorter code, the first lowest.
pub fn codeOf(table: *const Table, code_point: u32) callconv(unless_wasm) u32 {
    const pointer = if (code_point > 0xFFFF)
        code_point - 0x10000 + first_supplementary_pointer
    else
        table.alongRange(1, @intCast(code_point));
    const pair_count = 126 * 10;
    return pairs[pointer / pair_count] | @as(u32, pairs[pointer % pair_count]) << 16;
}

/// Either half of a code, in order.
const pairs = listed: {
    @setEvalBranchQuota(10_000);
    var all: [126 * 10]u16 = undefined;
    for (&all, 0..) |*pair, index| pair.* = (0x81 + index / 10) | ('0' + index % 10) << 8;
    break :listed all;
};
