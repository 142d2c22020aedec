//! One character in, one character out. These two functions define what zutf accepts and writes.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const Status = @import("../../base/contract.zig").Status;

/// A character or, when `status` is not `ok`, a maximal ill-formed subpart.
pub const Decoded = struct {
    status: Status = .ok,
    length: u8,
    code_point: u32 = 0,
};

pub fn isSurrogate(value: u32) bool {
    return value & ~@as(u32, 0x7FF) == 0xD800;
}

pub fn isHighSurrogate(unit: u32) bool {
    return unit & 0xFC00 == 0xD800;
}

pub inline fn joinPair(high: u32, low: u32) u32 {
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

pub fn isContinuation(byte: u8) bool {
    return byte & 0xC0 == 0x80;
}

pub inline fn readUnit(comptime encoding: Layout, at: [*]const u8) encoding.Unit() {
    return std.mem.readInt(encoding.Unit(), at[0..comptime encoding.unitBytes()], encoding.endian());
}

pub inline fn writeUnit(comptime encoding: Layout, at: [*]u8, value: u32) void {
    std.mem.writeInt(encoding.Unit(), at[0..comptime encoding.unitBytes()], @truncate(value), encoding.endian());
}

/// Reads the first character of `src`, which is not empty.
pub inline fn decode(comptime from: Layout, src: []const u8) Decoded {
    if (src.len < comptime from.unitBytes()) return cutOff(src);
    const unit: u32 = readUnit(from, src.ptr);
    switch (from) {
        .utf8 => return if (unit < 0x80) .{ .length = 1, .code_point = unit } else decodeSequence(unit, src),
        .utf16le, .utf16be => return if (isSurrogate(unit)) decodePair(from, unit, src) else .{
            .length = 2,
            .code_point = unit,
        },
        .utf32le, .utf32be => {
            if (unit > 0x10FFFF) return .{ .status = .out_of_range, .length = 4 };
            if (isSurrogate(unit)) return .{ .status = .surrogate, .length = 4 };
            return .{ .length = 4, .code_point = unit };
        },
        .latin1 => return .{ .length = 1, .code_point = unit },
        .code_page => @compileError("a code page has a codec of its own"),
        .ascii => return .{ .status = if (unit < 0x80) .ok else .out_of_range, .length = 1, .code_point = unit },
    }
}

/// `decode` for a layout known only at run time, which is no code page.
pub fn decodeAny(from: Layout, src: []const u8) Decoded {
    return switch (from) {
        .code_page => unreachable,
        inline else => |known| decode(known, src),
    };
}

inline fn cutOff(src: []const u8) Decoded {
    return .{ .status = .incomplete, .length = @intCast(src.len) };
}

inline fn decodeSequence(lead: u32, src: []const u8) Decoded {
    if (lead < 0xC2) return .{ .status = if (lead < 0xC0) .stray_continuation else .overlong, .length = 1 };
    if (lead < 0xE0) return decodeTrail(2, lead & 0x1F, src);
    if (lead < 0xF0) return decodeTrail(3, lead & 0x0F, src);
    if (lead < 0xF5) return decodeTrail(4, lead & 0x07, src);
    return .{ .status = .out_of_range, .length = 1 };
}

inline fn decodeTrail(comptime length: u8, lead_bits: u32, src: []const u8) Decoded {
    var value = lead_bits;
    inline for (1..length) |index| {
        if (src.len == index) return cutOff(src);
        const byte = src[index];
        if (!isContinuation(byte)) return .{ .status = .missing_continuation, .length = index };
        value = value << 6 | (byte & 0x3F);
        // Two bytes settle the range, and a prefix that can never be valid is not `incomplete`.
        if (index == 1 and length > 2) {
            const least = value << 6 * (length - 2);
            if (least < if (length == 3) 0x800 else 0x10000) return .{ .status = .overlong, .length = 1 };
            if (length == 3 and isSurrogate(least)) return .{ .status = .surrogate, .length = 1 };
            if (length == 4 and least > 0x10FFFF) return .{ .status = .out_of_range, .length = 1 };
        }
    }
    return .{ .length = length, .code_point = value };
}

inline fn decodePair(comptime from: Layout, high: u32, src: []const u8) Decoded {
    if (!isHighSurrogate(high)) return .{ .status = .surrogate, .length = 2 };
    if (src.len < 4) return cutOff(src);
    const low: u32 = readUnit(from, src.ptr + 2);
    if (low & 0xFC00 != 0xDC00) return .{ .status = .surrogate, .length = 2 };
    return .{ .length = 4, .code_point = joinPair(high, low) };
}

pub inline fn holds(comptime to: Layout, code_point: u32) bool {
    return if (to == .latin1) code_point < 0x100 else to != .ascii or code_point < 0x80;
}

pub inline fn encodedLength(to: Layout, value: u32) usize {
    return switch (to.form()) {
        .utf8 => if (value < 0x80) 1 else if (value < 0x800) 2 else if (value < 0x10000) 3 else 4,
        .utf16 => if (value < 0x10000) 2 else 4,
        .utf32 => 4,
        .single_byte => 1,
    };
}

/// Writes `encodedLength(to, value)` bytes.
pub inline fn write(comptime to: Layout, value: u32, dst: [*]u8) void {
    if (to == .utf8 and value >= 0x80) {
        if (value < 0x800) return writeSequence(2, 0xC0, value, dst);
        if (value < 0x10000) return writeSequence(3, 0xE0, value, dst);
        return writeSequence(4, 0xF0, value, dst);
    }
    if (comptime to.form() == .utf16) if (value >= 0x10000) {
        writeUnit(to, dst, 0xD7C0 + (value >> 10));
        return writeUnit(to, dst + 2, 0xDC00 | (value & 0x3FF));
    };
    writeUnit(to, dst, value);
}

inline fn writeSequence(comptime length: usize, comptime lead_tag: u8, value: u32, dst: [*]u8) void {
    dst[0] = @truncate(lead_tag | value >> 6 * (length - 1));
    inline for (1..length) |index| dst[index] = @truncate(0x80 | (value >> 6 * (length - 1 - index) & 0x3F));
}
