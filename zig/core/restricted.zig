//! Copies of tables with some entries taken out. Not in the C ABI: with them, a layer above can run the kernels
//! wherever another library's table agrees with ours, and apply that library's rules where they stop.

const std = @import("std");
const code_page = @import("code_page.zig");
const double_byte = @import("double_byte.zig");
const Encoding = @import("encoding.zig").Encoding;
const Once = @import("once.zig").Once;

var pages: [Encoding.all.len]code_page.Page align(64) = undefined;
var tables: [double_byte.owners.len]double_byte.Table align(64) = std.mem.zeroes([double_byte.owners.len]double_byte.Table);
var making: [pages.len + tables.len]Once = @splat(.{});

/// `ranges` holds the first and last of each range to take out, as 32 bits each: a page's bytes; or a double-byte
/// table's indices, and its units plus 0x10000. The first call for a table makes it for the whole process.
pub fn make(encoding: Encoding, ranges: []const u8) void {
    const is_page = encoding.family() == .plain;
    const file = double_byte.fileOf(encoding);
    const once = &making[if (is_page) @intFromEnum(encoding) else pages.len + file];
    if (!once.begin()) return;
    defer once.finish();
    const copy = &pages[@intFromEnum(encoding)];
    const common = @offsetOf(double_byte.Table, "rare_units");
    if (is_page) copy.* = encoding.page().* else @memcpy(std.mem.asBytes(&tables[file])[0..common], std.mem.asBytes(double_byte.tableOf(encoding))[0..common]);
    for (std.mem.bytesAsSlice([2]u32, ranges[0 .. ranges.len / 8 * 8])) |range| for (range[0]..@max(range[0], range[1] +| 1)) |entry| {
        if (is_page) {
            copy.low[entry % 128] = code_page.undefined_unit & 0xFF;
            copy.high[entry % 128] = code_page.undefined_unit >> 8;
        } else if (entry < 0x10000) tables[file].units[entry % 0x8000] = 0 else tables[file].codes[entry % 0x10000] = 0;
    };
    if (is_page) copy.fillSlots();
}

pub inline fn page(encoding: Encoding) *const code_page.Page {
    return &pages[@intFromEnum(encoding)];
}

pub inline fn table(encoding: Encoding) *const double_byte.Table {
    return &tables[double_byte.fileOf(encoding)];
}
