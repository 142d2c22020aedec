//! How encodings lay out their bytes, and the facts about them that generic code asks for.

const std = @import("std");

pub const Layout = enum(u8) {
    utf8,
    utf16le,
    utf16be,
    utf32le,
    utf32be,
    latin1,
    /// Any single-byte encoding whose `Page` is regular.
    code_page,
    ascii,

    pub const all = std.enums.values(Layout);

    pub const Form = enum { utf8, utf16, utf32, single_byte };

    pub fn form(layout: Layout) Form {
        return switch (layout) {
            .utf8 => .utf8,
            .utf16le, .utf16be => .utf16,
            .utf32le, .utf32be => .utf32,
            .latin1, .code_page, .ascii => .single_byte,
        };
    }

    pub fn unitBytes(layout: Layout) usize {
        return switch (layout.form()) {
            .utf8, .single_byte => 1,
            .utf16 => 2,
            .utf32 => 4,
        };
    }

    pub fn endian(layout: Layout) std.builtin.Endian {
        return if (layout == .utf16be or layout == .utf32be) .big else .little;
    }

    pub fn Unit(comptime layout: Layout) type {
        return std.meta.Int(.unsigned, 8 * layout.unitBytes());
    }

    /// Swaps a unit, or a vector of units, between stored order and the CPU's.
    pub inline fn ordered(comptime layout: Layout, units: anytype) @TypeOf(units) {
        return if (comptime layout.endian() == .big) @byteSwap(units) else units;
    }

    /// U+FEFF in this layout; empty where it has none.
    pub fn bom(layout: Layout) []const u8 {
        return switch (layout) {
            .utf8 => "\xEF\xBB\xBF",
            .utf16le => "\xFF\xFE",
            .utf16be => "\xFE\xFF",
            .utf32le => "\xFF\xFE\x00\x00",
            .utf32be => "\x00\x00\xFE\xFF",
            .latin1, .code_page, .ascii => "",
        };
    }
};

comptime {
    // Kernels read lanes of bytes as wider units.
    std.debug.assert(@import("builtin").cpu.arch.endian() == .little);
}
