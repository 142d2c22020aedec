//! Every encoding by its number. Code is compiled for each layout, and a code page is only data.

const std = @import("std");
const definitions = @import("code_pages.zig").all;
const Layout = @import("layout.zig").Layout;
const Page = @import("code_page.zig").Page;

/// The values are those of `zutf.h`. Code pages are in the order of `code_pages.zig`.
pub const Encoding = enum(u8) {
    utf8,
    utf16le,
    utf16be,
    utf32le,
    utf32be,
    latin1,
    windows1252,
    /// The C ABI does not take it.
    ascii,
    windows874,
    windows1250,
    windows1251,
    windows1253,
    windows1254,
    windows1255,
    windows1256,
    windows1257,
    windows1258,
    iso8859_2,
    iso8859_3,
    iso8859_4,
    iso8859_5,
    iso8859_6,
    iso8859_7,
    iso8859_8,
    iso8859_10,
    iso8859_13,
    iso8859_14,
    iso8859_15,
    iso8859_16,
    ibm866,
    koi8_r,
    koi8_u,
    macintosh,
    x_mac_cyrillic,
    x_user_defined,
    iso8859_9,
    cp437,
    cp850,

    pub const all = std.enums.values(Encoding);
    pub const Form = Layout.Form;

    /// The first encodings have the numbers of their layouts.
    pub inline fn layout(encoding: Encoding) Layout {
        return if (@intFromEnum(encoding) < Layout.all.len) @enumFromInt(@intFromEnum(encoding)) else .code_page;
    }

    /// Of no use unless the layout is `code_page`.
    pub inline fn page(encoding: Encoding) *const Page {
        return &pages[encoding.pageIndex()];
    }

    inline fn pageIndex(encoding: Encoding) usize {
        return @intFromEnum(encoding) -| @intFromEnum(Encoding.ascii);
    }

    pub fn name(encoding: Encoding) []const u8 {
        return switch (encoding.layout()) {
            .utf8 => "utf-8",
            .utf16le => "utf-16le",
            .utf16be => "utf-16be",
            .utf32le => "utf-32le",
            .utf32be => "utf-32be",
            .latin1, .ascii => @tagName(encoding),
            .code_page => definitions[encoding.pageIndex()].name,
        };
    }

    pub fn form(encoding: Encoding) Form {
        return encoding.layout().form();
    }

    pub fn unitBytes(encoding: Encoding) usize {
        return encoding.layout().unitBytes();
    }

    pub fn endian(encoding: Encoding) std.builtin.Endian {
        return encoding.layout().endian();
    }

    pub fn Unit(comptime encoding: Encoding) type {
        return encoding.layout().Unit();
    }

    pub inline fn ordered(comptime encoding: Encoding, units: anytype) @TypeOf(units) {
        return encoding.layout().ordered(units);
    }

    pub fn bom(encoding: Encoding) []const u8 {
        return encoding.layout().bom();
    }
};

const pages: [definitions.len]Page align(64) = built: {
    std.debug.assert(Encoding.all[Encoding.all.len - 1].pageIndex() == definitions.len - 1);
    var tables: [definitions.len]Page = undefined;
    for (&tables, definitions) |*table, definition| table.* = .init(definition);
    break :built tables;
};
