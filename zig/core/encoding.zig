//! The encodings, and the facts about them that generic code asks for.

const std = @import("std");

/// The values are those of `zutf.h`.
pub const Encoding = enum(u8) {
    utf8,
    utf16le,
    utf16be,
    utf32le,
    utf32be,
    latin1,
    windows1252,
    /// Serves `isAscii` and the command line; the C ABI does not take it.
    ascii,

    pub const all = std.enums.values(Encoding);

    pub const Form = enum { utf8, utf16, utf32, single_byte };

    pub fn name(encoding: Encoding) []const u8 {
        return switch (encoding) {
            .utf8 => "utf-8",
            .utf16le => "utf-16le",
            .utf16be => "utf-16be",
            .utf32le => "utf-32le",
            .utf32be => "utf-32be",
            .windows1252 => "windows-1252",
            .latin1, .ascii => @tagName(encoding),
        };
    }

    pub fn form(encoding: Encoding) Form {
        return switch (encoding) {
            .utf8 => .utf8,
            .utf16le, .utf16be => .utf16,
            .utf32le, .utf32be => .utf32,
            .latin1, .windows1252, .ascii => .single_byte,
        };
    }

    pub fn unitBytes(encoding: Encoding) usize {
        return switch (encoding.form()) {
            .utf8, .single_byte => 1,
            .utf16 => 2,
            .utf32 => 4,
        };
    }

    pub fn endian(encoding: Encoding) std.builtin.Endian {
        return if (encoding == .utf16be or encoding == .utf32be) .big else .little;
    }

    pub fn Unit(comptime encoding: Encoding) type {
        return std.meta.Int(.unsigned, 8 * encoding.unitBytes());
    }

    /// Swaps a unit, or a vector of units, between stored order and the CPU's.
    pub inline fn ordered(comptime encoding: Encoding, units: anytype) @TypeOf(units) {
        return if (comptime encoding.endian() == .big) @byteSwap(units) else units;
    }

    /// U+FEFF in this encoding; empty where it has none.
    pub fn bom(encoding: Encoding) []const u8 {
        return switch (encoding) {
            .utf8 => "\xEF\xBB\xBF",
            .utf16le => "\xFF\xFE",
            .utf16be => "\xFE\xFF",
            .utf32le => "\xFF\xFE\x00\x00",
            .utf32be => "\x00\x00\xFE\xFF",
            .latin1, .windows1252, .ascii => "",
        };
    }
};

/// What windows-1252 puts at 0x80 to 0x9F, from the WHATWG Encoding Standard's index.
/// Every other byte is its own code point.
pub const windows1252_extras = [32]u16{
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
    0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
    0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
    0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
};

comptime {
    // Kernels read lanes of bytes as wider units.
    std.debug.assert(@import("builtin").cpu.arch.endian() == .little);
}
