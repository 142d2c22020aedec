//! Shift_JIS, EUC-JP, GBK, gb18030, Big5 and EUC-KR, as the Encoding Standard defines them.

const Encoding = @import("../core/encoding.zig").Encoding;
const Table = @import("../core/double_byte.zig").Table;
const Read = @import("step.zig").Read;
const Written = @import("step.zig").Written;

/// Only what the kernels take: a single byte or a pair, in the Basic Multilingual Plane.
pub inline fn readCommon(table: *const Table, src: []const u8) Read {
    const lead = src[0];
    if (lead < 0x80) return .good(lead, 1);
    if (table.leads[lead - 0x80] == 0) return if (table.units[lead] != 0) .good(table.units[lead], 1) else .bad(.out_of_range, 1);
    if (src.len == 1) return .bad(.incomplete, 1);
    const unit = table.units[Table.indexOf(lead, src[1])];
    return if (unit != 0) .good(unit, 2) else .bad(.out_of_range, 2);
}

pub fn read(encoding: Encoding, table: *const Table, src: []const u8) Read {
    const common = readCommon(table, src);
    if (common.status == .ok or common.length == 1) return common;
    const lead, const trail = src[0..2].*;
    switch (encoding) {
        .gbk, .gb18030 => if (isDigit(trail)) return readFourBytes(table, src),
        .euc_jp => if (lead == 0x8F and isTrail(encoding, trail)) {
            if (src.len == 2) return .bad(.incomplete, 2);
            const last = src[2];
            const unit = table.rare_units[Table.indexOf(trail, last)];
            return if (unit != 0) .good(unit, 3) else failure(encoding, last, 3);
        },
        .big5 => {
            const low_bits = table.rare_units[Table.indexOf(lead, trail)];
            if (low_bits != 0) return .good(0x20000 + @as(u32, low_bits), 2);
            if (lead == 0x88 and (trail == 0x62 or trail == 0x64 or trail == 0xA3 or trail == 0xA5)) {
                return .{ .length = 2, .code_point = if (trail < 0x80) 0xCA else 0xEA, .mark = if (trail == 0x62 or trail == 0xA3) 0x304 else 0x30C };
            }
        },
        else => {},
    }
    return failure(encoding, trail, 2);
}

/// A last byte that is ASCII is no part of the error, and is read again.
fn failure(encoding: Encoding, last: u8, length: usize) Read {
    return .bad(if (isTrail(encoding, last)) .out_of_range else .missing_continuation, length - @intFromBool(last < 0x80));
}

fn isTrail(encoding: Encoding, byte: u8) bool {
    const is_low = byte >= 0x40 and byte <= 0x7E;
    return byte != 0xFF and switch (encoding) {
        .shift_jis => is_low or (byte >= 0x80 and byte <= 0xFC),
        .euc_jp => byte >= 0xA1,
        .big5 => is_low or byte >= 0xA1,
        .euc_kr => byte >= 0x41,
        else => is_low or byte >= 0x80,
    };
}

fn isDigit(byte: u8) bool {
    return byte >= '0' and byte <= '9';
}

// gb18030's four-byte codes count up in mixed radix. The table's list maps runs of them to runs of code points.
const last_basic_pointer = 39419;
const first_supplementary_pointer = 189000;
const odd_pointer = 7457;
const odd_code_point = 0xE7C7;

fn readFourBytes(table: *const Table, src: []const u8) Read {
    if (src.len > 2 and (src[2] < 0x81 or src[2] == 0xFF)) return .bad(.missing_continuation, 1);
    if (src.len < 4) return .bad(.incomplete, src.len);
    if (!isDigit(src[3])) return .bad(.missing_continuation, 1);
    var pointer: u32 = 0;
    for (src[0..4], [_]u8{ 0x81, '0', 0x81, '0' }, [_]u8{ 1, 10, 126, 10 }) |byte, first, radix| pointer = pointer * radix + (byte -% first);
    if (pointer == odd_pointer) return .good(odd_code_point, 4);
    if (pointer <= last_basic_pointer) return .good(alongRange(table, 0, pointer), 4);
    const beyond = pointer -% first_supplementary_pointer;
    return if (beyond <= 0xFFFFF) .good(0x10000 + beyond, 4) else .bad(.out_of_range, 4);
}

/// From a pointer to its code point, or with `side` 1 the reverse.
fn alongRange(table: *const Table, side: u1, value: u32) u32 {
    var ranges = table.list[0..table.list_length];
    while (ranges.len > 1) {
        const middle = ranges.len / 2;
        ranges = if (ranges[middle][side] <= value) ranges[middle..] else ranges[0..middle];
    }
    return value - ranges[0][side] + ranges[0][1 - side];
}

pub inline fn writeCommon(table: *const Table, code_point: u32, out: *Written) bool {
    if (code_point >= 0x80) return code_point <= 0xFFFF and writeCode(table.codes[code_point], out);
    out.add(code_point);
    return true;
}

inline fn writeCode(code: u16, out: *Written) bool {
    if (code != 0) out.add(code);
    if (code > 0xFF) out.add(code >> 8);
    return code != 0;
}

pub fn write(encoding: Encoding, table: *const Table, code_point: u32, out: *Written) bool {
    if (writeCommon(table, code_point, out)) return true;
    if (encoding == .big5) return code_point >> 16 == 2 and writeCode(table.plane_two_codes[code_point & 0xFFFF], out);
    if (code_point == 0x20AC) return writeCode(if (encoding == .gbk) 0x80 else if (encoding == .gb18030) 0xE3A2 else 0, out);
    // The code that U+E5E5 once had is read as U+3000.
    if (encoding != .gb18030 or code_point == 0xE5E5) return false;
    const pointer = if (code_point > 0xFFFF)
        code_point - 0x10000 + first_supplementary_pointer
    else if (code_point == odd_code_point) odd_pointer else alongRange(table, 1, code_point);
    for ([_]u32{ 0x81 + pointer / 12600, '0' + pointer / 1260 % 10, 0x81 + pointer / 10 % 126, '0' + pointer % 10 }) |byte| out.add(byte);
    return true;
}
