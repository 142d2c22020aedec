//! An independent statement of the contract. It shares no code with the library: it reads UTF-8 by
//! Table 3-7 of the Unicode Standard, and writes by division.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const contract = @import("../base/contract.zig");
const Status = contract.Status;

const Read = struct { status: Status = .ok, length: usize, value: u32 = 0 };

/// A row of Table 3-7, and the error for a continuation byte outside its second column.
const Row = struct { first: [2]u8, second: [2]u8 = .{ 0x80, 0xBF }, length: usize, otherwise: Status = .ok };
const well_formed = [_]Row{
    .{ .first = .{ 0xC2, 0xDF }, .length = 2 },
    .{ .first = .{ 0xE0, 0xE0 }, .second = .{ 0xA0, 0xBF }, .length = 3, .otherwise = .overlong },
    .{ .first = .{ 0xE1, 0xEC }, .length = 3 },
    .{ .first = .{ 0xED, 0xED }, .second = .{ 0x80, 0x9F }, .length = 3, .otherwise = .surrogate },
    .{ .first = .{ 0xEE, 0xEF }, .length = 3 },
    .{ .first = .{ 0xF0, 0xF0 }, .second = .{ 0x90, 0xBF }, .length = 4, .otherwise = .overlong },
    .{ .first = .{ 0xF1, 0xF3 }, .length = 4 },
    .{ .first = .{ 0xF4, 0xF4 }, .second = .{ 0x80, 0x8F }, .length = 4, .otherwise = .out_of_range },
};

pub const windows1252_row =
    std.unicode.utf8ToUtf16LeStringLiteral("€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ");

fn within(value: u32, first: u32, last: u32) bool {
    return value >= first and value <= last;
}

fn readUtf8(src: []const u8) Read {
    if (src[0] <= 0x7F) return .{ .length = 1, .value = src[0] };
    const row = for (well_formed) |row| {
        if (within(src[0], row.first[0], row.first[1])) break row;
    } else return .{
        .length = 1,
        .status = if (src[0] <= 0xBF) .stray_continuation else if (src[0] <= 0xC1) .overlong else .out_of_range,
    };
    var value: u32 = src[0] % (@as(u32, 128) >> @intCast(row.length));
    for (1..row.length) |index| {
        if (index == src.len) return .{ .status = .incomplete, .length = index };
        if (!within(src[index], 0x80, 0xBF)) return .{ .status = .missing_continuation, .length = index };
        if (index == 1 and !within(src[1], row.second[0], row.second[1])) {
            return .{ .status = row.otherwise, .length = 1 };
        }
        value = value * 64 + src[index] - 0x80;
    }
    return .{ .length = row.length, .value = value };
}

fn number(encoding: Layout, bytes: []const u8) u32 {
    return std.mem.readVarInt(u32, bytes, if (encoding == .utf16be or encoding == .utf32be) .big else .little);
}

pub fn read(from: Layout, src: []const u8) Read {
    const cut_off: Read = .{ .status = .incomplete, .length = src.len };
    switch (from) {
        .utf8 => return readUtf8(src),
        .latin1 => return .{ .length = 1, .value = src[0] },
        .ascii => return .{ .length = 1, .value = src[0], .status = if (src[0] <= 0x7F) .ok else .out_of_range },
        .code_page => return .{
            .length = 1,
            .value = if (within(src[0], 0x80, 0x9F)) windows1252_row[src[0] - 0x80] else src[0],
        },
        .utf32le, .utf32be => {
            if (src.len < 4) return cut_off;
            const value = number(from, src[0..4]);
            return .{
                .length = 4,
                .value = value,
                .status = if (value > 0x10FFFF)
                    .out_of_range
                else if (within(value, 0xD800, 0xDFFF)) .surrogate else .ok,
            };
        },
        .utf16le, .utf16be => {
            if (src.len < 2) return cut_off;
            const first = number(from, src[0..2]);
            if (!within(first, 0xD800, 0xDFFF)) return .{ .length = 2, .value = first };
            if (first <= 0xDBFF) {
                if (src.len < 4) return cut_off;
                const second = number(from, src[2..4]);
                if (within(second, 0xDC00, 0xDFFF)) {
                    return .{ .length = 4, .value = 0x10000 + (first - 0xD800) * 1024 + second - 0xDC00 };
                }
            }
            return .{ .length = 2, .status = .surrogate };
        },
    }
}

/// Encodes any value by the encoding's bit pattern, surrogates too. Null if it has no place.
pub fn write(to: Layout, value: u32, out: *[4]u8) ?[]const u8 {
    const order: std.builtin.Endian = if (to == .utf16be or to == .utf32be) .big else .little;
    switch (to) {
        .utf8 => {
            const length: usize = if (value <= 0x7F) 1 else if (value <= 0x7FF) 2 else if (value <= 0xFFFF) 3 else 4;
            var rest = value;
            for (1..length) |back| {
                out[length - back] = @intCast(0x80 + rest % 64);
                rest /= 64;
            }
            out[0] = @intCast(([_]u32{ 0, 0xC0, 0xE0, 0xF0 })[length - 1] + rest);
            return out[0..length];
        },
        .utf16le, .utf16be => {
            std.mem.writeInt(
                u16,
                out[0..2],
                @intCast(if (value <= 0xFFFF) value else 0xD800 + (value - 0x10000) / 1024),
                order,
            );
            std.mem.writeInt(u16, out[2..4], @intCast(0xDC00 + value % 1024), order);
            return out[0..if (value <= 0xFFFF) 2 else 4];
        },
        .utf32le, .utf32be => {
            std.mem.writeInt(u32, out, value, order);
            return out;
        },
        .latin1, .ascii, .code_page => {
            const is_itself = value <= 0x7F or (to != .ascii and
                within(value, if (to == .latin1) 0x80 else 0xA0, 0xFF));
            if (!is_itself and (to != .code_page or value > 0xFFFF)) return null;
            out[0] = @intCast(if (is_itself) value else 0x80 + (std.mem.findScalar(
                u16,
                windows1252_row,
                @intCast(value),
            ) orelse return null));
            return out[0..1];
        },
    }
}

/// `boundaries`, if given, gets the source offset of the character that each output byte is from.
pub fn transcode(
    from: Layout,
    to: Layout,
    src: []const u8,
    dst: []u8,
    options: contract.Options,
    boundaries: ?[]u32,
) contract.Result {
    var done: contract.Counts = .{};
    while (done.consumed < src.len) {
        const next = read(from, src[done.consumed..]);
        var buffer: [4]u8 = undefined;
        const encoded = (if (next.status == .ok) write(to, next.value, &buffer) else null) orelse bad: {
            if (next.status == .incomplete and options.stream) return done.stop(.incomplete);
            if (options.skip) break :bad "";
            if (options.replace) break :bad write(to, 0xFFFD, &buffer) orelse "?";
            return done.stop(if (next.status == .ok) .unmappable else next.status);
        };
        if (done.produced + encoded.len > dst.len) return done.stop(.output_full);
        for (encoded, done.produced..) |byte, index| {
            dst[index] = byte;
            if (boundaries) |origins| origins[index] = @intCast(done.consumed);
        }
        done.add(.{ .consumed = next.length, .produced = encoded.len });
    }
    return done.stop(.ok);
}
