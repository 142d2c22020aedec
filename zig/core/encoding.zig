//! Every encoding by its number. Code is compiled for each layout or family, and the rest is data.

const std = @import("std");
const code_page = @import("code_page.zig");
const definitions = @import("code_pages.zig").all;
const Layout = @import("layout.zig").Layout;

/// The order is that of `zutf.h`. Code pages are in the order of `code_pages.zig`.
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
    // Generated from here by `npm run generate`.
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
    iso2022_jp,
    utf7,
    utf7_imap,
    cesu8,
    wtf8,
    shift_jis,
    euc_jp,
    gbk,
    gb18030,
    big5,
    euc_kr,
    iso8859_11,
    tis620,
    koi8_t,
    koi8_ru,
    cp720,
    cp737,
    cp775,
    cp808,
    cp852,
    cp855,
    cp856,
    cp857,
    cp858,
    cp860,
    cp861,
    cp862,
    cp863,
    cp864,
    cp865,
    cp869,
    cp922,
    cp1046,
    cp1124,
    cp1125,
    cp1129,
    cp1133,
    cp1161,
    cp1162,
    cp1163,
    mac_centeuro,
    mac_croatian,
    mac_greek,
    mac_iceland,
    mac_romania,
    mac_thai,
    mac_turkish,
    mac_ukraine,
    pt154,
    rk1048,
    armscii8,
    georgian_academy,
    georgian_ps,
    hp_roman8,
    iso646_cn,
    iso646_jp,
    mik,
    tcvn,
    viscii,
    cp037,
    cp273,
    cp277,
    cp278,
    cp280,
    cp284,
    cp285,
    cp297,
    cp500,
    cp871,
    cp875,
    cp1026,
    cp1047,
    cp1140,
    cp1141,
    cp1142,
    cp1143,
    cp1144,
    cp1145,
    cp1146,
    cp1147,
    cp1148,
    cp1149,
    // Generated to here.

    pub const all = std.enums.values(Encoding);
    pub const Form = Layout.Form;

    /// Which code reads and writes it. `plain` encodings have a layout, and `coded.zig` takes the others.
    pub const Family = enum(u8) { plain, irregular_page, double_byte, iso2022_jp, utf7, cesu8, wtf8 };

    pub inline fn family(encoding: Encoding) Family {
        return facts[@intFromEnum(encoding)].family;
    }

    /// Whether a character's bytes depend on those before it.
    pub fn hasState(encoding: Encoding) bool {
        return encoding.family() == .iso2022_jp or encoding.family() == .utf7;
    }

    /// For a plain encoding. The first ones have the numbers of their layouts.
    pub inline fn layout(encoding: Encoding) Layout {
        return if (@intFromEnum(encoding) < Layout.all.len) @enumFromInt(@intFromEnum(encoding)) else .code_page;
    }

    /// Of no use unless it is plain, and its layout is `code_page`.
    pub inline fn page(encoding: Encoding) *const code_page.Page {
        return code_page.regular.get(if (encoding.family() == .plain) facts[@intFromEnum(encoding)].index else 0);
    }

    pub inline fn irregularPage(encoding: Encoding) *const code_page.Irregular {
        return code_page.irregular.get(facts[@intFromEnum(encoding)].index);
    }

    /// The characters that a page writes as a letter and marks, in ascending order.
    pub inline fn spellings(encoding: Encoding) []const code_page.Spelling {
        inline for (all) |each| if (comptime each.definition()) |found| if (found.spellings.len > 0) {
            if (encoding == each) return comptime found.spelt();
        };
        return &.{};
    }

    fn definition(comptime encoding: Encoding) ?code_page.Definition {
        @setEvalBranchQuota(100_000);
        const id = @intFromEnum(encoding);
        if (encoding == .windows1252) return definitions[0];
        if (id < Layout.all.len or (id > @intFromEnum(Encoding.cp850) and id <= @intFromEnum(Encoding.euc_kr))) return null;
        return definitions[if (id <= @intFromEnum(Encoding.cp850)) id - @intFromEnum(Encoding.ascii) else id + definitions.len - all.len];
    }

    pub fn name(encoding: Encoding) []const u8 {
        @setEvalBranchQuota(100_000);
        return switch (encoding) {
            .utf8 => "utf-8",
            .utf16le => "utf-16le",
            .utf16be => "utf-16be",
            .utf32le => "utf-32le",
            .utf32be => "utf-32be",
            .iso2022_jp => "iso-2022-jp",
            .utf7 => "utf-7",
            .utf7_imap => "utf-7-imap",
            .cesu8 => "cesu-8",
            .wtf8 => "wtf-8",
            .euc_jp => "euc-jp",
            .euc_kr => "euc-kr",
            inline else => |known| if (comptime known.definition()) |found| found.name else @tagName(known),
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

    /// U+FEFF on its own; empty for an encoding that has no byte order mark.
    pub fn bom(encoding: Encoding) []const u8 {
        return switch (encoding) {
            .cesu8, .wtf8 => Layout.utf8.bom(),
            .utf7 => "+/v8-",
            .utf7_imap => "&,v8-",
            else => encoding.layout().bom(),
        };
    }

    /// The most bytes for one unit of UTF-16, with any shift before and after it.
    pub fn mostBytesPerUnit(encoding: Encoding) usize {
        return switch (encoding) {
            .gb18030 => 4,
            .windows1255 => 3,
            .windows1258 => 2,
            else => switch (encoding.family()) {
                .plain => @import("contract.zig").maxLength(1, .utf16le, encoding.layout()),
                .irregular_page => 1,
                .double_byte => 2,
                .cesu8, .wtf8 => 3,
                .utf7 => 5,
                .iso2022_jp => 8,
            },
        };
    }
};

/// `index` is a page's place among the regular, or the irregular, ones.
const facts = built: {
    @setEvalBranchQuota(100_000);
    var each: [Encoding.all.len]struct { family: Encoding.Family = .plain, index: u8 = 0 } = @splat(.{});
    var counts = [2]u8{ 0, 0 };
    for (&each, Encoding.all) |*fact, encoding| {
        if (encoding.definition()) |found| {
            const count = &counts[@intFromBool(found.isRegular())];
            fact.* = .{ .family = if (found.isRegular()) .plain else .irregular_page, .index = count.* };
            count.* += 1;
        } else fact.family = switch (encoding) {
            .shift_jis, .euc_jp, .gbk, .gb18030, .big5, .euc_kr => .double_byte,
            .iso2022_jp => .iso2022_jp,
            .utf7, .utf7_imap => .utf7,
            .cesu8 => .cesu8,
            .wtf8 => .wtf8,
            else => .plain,
        };
    }
    break :built each;
};
