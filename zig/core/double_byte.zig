//! The tables of the double-byte encodings, unpacked from `zig/data/` on first use.
//!
//! A file is a series of numbers, seven bits to a byte, lowest first. An even one is an entry: its code
//! is one more than the last, and the number holds the step from the last code point. An odd one holds a
//! further step for the next code, and the `Use` of the entries that follow. Steps are zigzag-coded.

const std = @import("std");
const Encoding = @import("encoding.zig").Encoding;
const Once = @import("once.zig").Once;

/// 0 means none. The kernels read only what comes before `rare_units`, and may read two bytes past an entry.
pub const Table = extern struct {
    /// FF for each byte from 80 that can lead.
    leads: [128]u8,
    /// By `indexOf` a lead and trail. No lead is 80, so single bytes from 80 have their own values as indices.
    units: [0x8000]u16,
    /// The bytes of each unit from U+0080, the first lowest. No trail is 0.
    codes: [0x10000]u16,
    /// Big5's characters in plane 2, and EUC-JP's after 8F.
    rare_units: [0x8000]u16,
    plane_two_codes: [0x10000]u16,
    /// gb18030's ranges, as a pointer and its unit; or the katakana that ISO-2022-JP writes.
    list: [256][2]u16,
    list_length: u16,

    pub inline fn indexOf(lead: u8, trail: u8) usize {
        return @as(usize, lead & 0x7F) << 8 | trail;
    }

    const Use = enum(u2) { both, decode, encode, list };

    fn fill(table: *Table, encoding: Encoding, file: []const u8) void {
        for (&table.leads, 0x80..) |*flag, byte| flag.* = if (isLead(encoding, @intCast(byte))) 0xFF else 0;
        var use: Use = .both;
        var code: u32 = 0;
        var code_point: u32 = 0;
        var value: u32 = 0;
        var shift: u5 = 0;
        for (file) |byte| {
            value |= @as(u32, byte & 0x7F) << shift;
            shift +%= 7;
            if (byte >= 0x80) continue;
            if (value & 1 != 0) {
                use = @enumFromInt(value >> 1 & 3);
                code +%= unzigzag(value >> 3);
            } else {
                code +%= 1;
                code_point +%= unzigzag(value >> 1);
                table.add(use, code, code_point);
            }
            value = 0;
            shift = 0;
        }
    }

    inline fn add(table: *Table, use: Use, code: u32, code_point: u32) void {
        const unit: u16 = @truncate(code_point);
        const last_two: u16 = @truncate(code);
        if (use == .list) {
            table.list[table.list_length % table.list.len] = .{ last_two, unit };
            table.list_length += 1;
            return;
        }
        if (use != .encode) (if (code | code_point > 0xFFFF) &table.rare_units else &table.units)[code & 0x7FFF] = unit;
        if (use != .decode) (if (code_point > 0xFFFF) &table.plane_two_codes else &table.codes)[unit] = if (code > 0xFF) @byteSwap(last_two) else last_two;
    }
};

inline fn unzigzag(value: u32) u32 {
    return value >> 1 ^ (0 -% (value & 1));
}

fn isLead(encoding: Encoding, byte: u8) bool {
    return switch (encoding) {
        .shift_jis => (byte >= 0x81 and byte <= 0x9F) or (byte >= 0xE0 and byte <= 0xFC),
        .euc_jp => byte == 0x8E or byte == 0x8F or (byte >= 0xA1 and byte <= 0xFE),
        else => byte >= 0x81 and byte <= 0xFE,
    };
}

/// The encodings that have a file. GBK and ISO-2022-JP borrow one.
pub const owners = [_]Encoding{ .shift_jis, .euc_jp, .gb18030, .big5, .euc_kr };

pub inline fn fileOf(encoding: Encoding) usize {
    return switch (encoding) {
        .shift_jis => 0,
        .euc_jp, .iso2022_jp => 1,
        .gbk, .gb18030 => 2,
        .big5 => 3,
        else => 4,
    };
}

/// Untouched, they cost only address space.
var tables: [owners.len]Table align(64) = std.mem.zeroes([owners.len]Table);
var unpacking: [owners.len]Once = @splat(.{});

/// In WebAssembly, the caller has called `load`.
pub inline fn tableOf(encoding: Encoding) *const Table {
    const index = fileOf(encoding);
    if (@import("builtin").cpu.arch != .wasm32 and !unpacking[index].isDone()) loadBuiltIn(index);
    return &tables[index];
}

noinline fn loadBuiltIn(index: usize) void {
    inline for (owners, 0..) |owner, each| if (index == each) load(index, @embedFile("../data/" ++ @tagName(owner) ++ ".bin"));
}

pub noinline fn load(index: usize, file: []const u8) void {
    if (!unpacking[index].begin()) return;
    tables[index].fill(owners[index], file);
    unpacking[index].finish();
}
