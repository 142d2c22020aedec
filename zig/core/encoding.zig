//! Every encoding by its number, and its row of facts. Code is compiled for each family, and the rest is data.

const std = @import("std");
const rows = @import("../data/rows.zig").encodings;
const Family = @import("../codecs/codec.zig").Family;
const Layout = @import("layout.zig").Layout;
const Shape = @import("kernels.zig").Shape;

pub const Row = struct {
    number: u16,
    name: [:0]const u8,
    facts: Facts,
    /// All of its names, in lower case and without hyphens or underscores.
    keys: []const u8,
};

pub const Facts = packed struct(u64) {
    family: Family,
    shape: Shape,
    /// One more than its index in `tables/store.zig`; 0 for none.
    table: u16 = 0,
    /// Which form of its family it is.
    variant: u8 = 0,
    unit_bytes: u8 = 1,
    /// For one unit of UTF-16, with any shift before and after it.
    most_bytes: u8,
    /// Text of only ASCII bytes is that ASCII.
    extends_ascii: bool = false,
    /// A character's bytes depend on those before it.
    has_state: bool = false,
    /// Its byte order is that of the text's BOM.
    is_open: bool = false,
    is_private: bool = false,
    exists: bool = true,
    /// It can write U+FFFD.
    has_replacement: bool = false,
    unused: u2 = 0,

    /// Whether it is public, and any piece of a text can be read on its own.
    pub inline fn isSelfContained(facts: Facts) bool {
        return facts.exists and !facts.is_private and !facts.has_state and !facts.is_open;
    }
};

const facts_by_number = built: {
    @setEvalBranchQuota(10_000);
    var all: [rows[rows.len - 1].number + 1]Facts = undefined;
    @memset(&all, .{ .family = .utf8, .shape = .none, .most_bytes = 0, .exists = false });
    for (rows) |row| all[row.number] = row.facts;
    break :built all;
};

/// The numbers are those of `zutf.h`. Those from `iconv_utf32le` on are private.
pub const Encoding = enum(u16) {
    // Generated from here by `npm run generate`.
    utf8 = 0,
    utf16le = 1,
    utf16be = 2,
    utf32le = 3,
    utf32be = 4,
    latin1 = 5,
    windows1252 = 6,
    ascii = 7,
    windows874 = 8,
    windows1250 = 9,
    windows1251 = 10,
    windows1253 = 11,
    windows1254 = 12,
    windows1255 = 13,
    windows1256 = 14,
    windows1257 = 15,
    windows1258 = 16,
    iso8859_2 = 17,
    iso8859_3 = 18,
    iso8859_4 = 19,
    iso8859_5 = 20,
    iso8859_6 = 21,
    iso8859_7 = 22,
    iso8859_8 = 23,
    iso8859_10 = 24,
    iso8859_13 = 25,
    iso8859_14 = 26,
    iso8859_15 = 27,
    iso8859_16 = 28,
    ibm866 = 29,
    koi8_r = 30,
    koi8_u = 31,
    macintosh = 32,
    x_mac_cyrillic = 33,
    x_user_defined = 34,
    iso8859_9 = 35,
    cp437 = 36,
    cp850 = 37,
    iso2022_jp = 100,
    utf7 = 101,
    utf7_imap = 102,
    cesu8 = 103,
    wtf8 = 104,
    shift_jis = 105,
    euc_jp = 106,
    gbk = 107,
    gb18030 = 108,
    big5 = 109,
    euc_kr = 110,
    iso8859_11 = 111,
    tis620 = 112,
    koi8_t = 113,
    koi8_ru = 114,
    cp720 = 115,
    cp737 = 116,
    cp775 = 117,
    cp808 = 118,
    cp852 = 119,
    cp855 = 120,
    cp856 = 121,
    cp857 = 122,
    cp858 = 123,
    cp860 = 124,
    cp861 = 125,
    cp862 = 126,
    cp863 = 127,
    cp864 = 128,
    cp865 = 129,
    cp869 = 130,
    cp922 = 131,
    cp1046 = 132,
    cp1124 = 133,
    cp1125 = 134,
    cp1129 = 135,
    cp1133 = 136,
    cp1161 = 137,
    cp1162 = 138,
    cp1163 = 139,
    mac_centeuro = 140,
    mac_croatian = 141,
    mac_greek = 142,
    mac_iceland = 143,
    mac_romania = 144,
    mac_thai = 145,
    mac_turkish = 146,
    mac_ukraine = 147,
    pt154 = 148,
    rk1048 = 149,
    armscii8 = 150,
    georgian_academy = 151,
    georgian_ps = 152,
    hp_roman8 = 153,
    iso646_cn = 154,
    iso646_jp = 155,
    mik = 156,
    tcvn = 157,
    viscii = 158,
    cp037 = 159,
    cp273 = 160,
    cp277 = 161,
    cp278 = 162,
    cp280 = 163,
    cp284 = 164,
    cp285 = 165,
    cp297 = 166,
    cp500 = 167,
    cp871 = 168,
    cp875 = 169,
    cp1026 = 170,
    cp1047 = 171,
    cp1140 = 172,
    cp1141 = 173,
    cp1142 = 174,
    cp1143 = 175,
    cp1144 = 176,
    cp1145 = 177,
    cp1146 = 178,
    cp1147 = 179,
    cp1148 = 180,
    cp1149 = 181,
    utf16 = 200,
    utf32 = 201,
    iconv_utf32le = 512,
    iconv_utf32be = 513,
    iconv_cesu8 = 514,
    iconv_maccenteuro = 515,
    iconv_cp808 = 516,
    iconv_mik = 517,
    iconv_cp720 = 518,
    iconv_windows874 = 519,
    iconv_windows1250 = 520,
    iconv_windows1251 = 521,
    iconv_windows1252 = 522,
    iconv_windows1253 = 523,
    iconv_windows1254 = 524,
    iconv_windows1255 = 525,
    iconv_windows1256 = 526,
    iconv_windows1257 = 527,
    iconv_windows1258 = 528,
    iconv_iso88591 = 529,
    iconv_iso88592 = 530,
    iconv_iso88593 = 531,
    iconv_iso88594 = 532,
    iconv_iso88595 = 533,
    iconv_iso88596 = 534,
    iconv_iso88597 = 535,
    iconv_iso88598 = 536,
    iconv_iso88599 = 537,
    iconv_iso885910 = 538,
    iconv_iso885911 = 539,
    iconv_iso885913 = 540,
    iconv_iso885914 = 541,
    iconv_iso885915 = 542,
    iconv_iso885916 = 543,
    iconv_cp437 = 544,
    iconv_cp737 = 545,
    iconv_cp775 = 546,
    iconv_cp850 = 547,
    iconv_cp852 = 548,
    iconv_cp855 = 549,
    iconv_cp856 = 550,
    iconv_cp857 = 551,
    iconv_cp858 = 552,
    iconv_cp860 = 553,
    iconv_cp861 = 554,
    iconv_cp862 = 555,
    iconv_cp863 = 556,
    iconv_cp864 = 557,
    iconv_cp865 = 558,
    iconv_cp866 = 559,
    iconv_cp869 = 560,
    iconv_cp922 = 561,
    iconv_cp1046 = 562,
    iconv_cp1124 = 563,
    iconv_cp1125 = 564,
    iconv_cp1129 = 565,
    iconv_cp1133 = 566,
    iconv_cp1161 = 567,
    iconv_cp1162 = 568,
    iconv_cp1163 = 569,
    iconv_maccroatian = 570,
    iconv_maccyrillic = 571,
    iconv_macgreek = 572,
    iconv_maciceland = 573,
    iconv_macroman = 574,
    iconv_macromania = 575,
    iconv_macthai = 576,
    iconv_macturkish = 577,
    iconv_macukraine = 578,
    iconv_koi8r = 579,
    iconv_koi8u = 580,
    iconv_koi8ru = 581,
    iconv_koi8t = 582,
    iconv_armscii8 = 583,
    iconv_rk1048 = 584,
    iconv_tcvn = 585,
    iconv_georgianacademy = 586,
    iconv_georgianps = 587,
    iconv_pt154 = 588,
    iconv_viscii = 589,
    iconv_iso646cn = 590,
    iconv_iso646jp = 591,
    iconv_hproman8 = 592,
    iconv_macintosh = 593,
    iconv_ascii = 594,
    iconv_tis620 = 595,
    iconv_shiftjis = 596,
    iconv_eucjp = 597,
    iconv_cp936 = 598,
    iconv_gbk = 599,
    iconv_gb18030 = 600,
    iconv_cp949 = 601,
    iconv_cp950 = 602,
    iconv_big5hkscs = 603,
    // Generated to here.

    pub const all = std.enums.values(Encoding);
    pub const Form = Layout.Form;

    pub inline fn withNumber(number: u32) ?Encoding {
        return if (number < facts_by_number.len and facts_by_number[number].exists) @enumFromInt(number) else null;
    }

    /// Takes any alias, in any letter case, with or without hyphens and underscores.
    pub fn named(text: []const u8) ?Encoding {
        var key: [64]u8 = undefined;
        var length: usize = 0;
        for (text) |letter| if (letter != '-' and letter != '_') {
            if (length == key.len) return null;
            key[length] = std.ascii.toLower(letter);
            length += 1;
        };
        for (&rows) |*row| {
            var keys = std.mem.tokenizeScalar(u8, row.keys, ' ');
            while (keys.next()) |each| if (std.mem.eql(u8, each, key[0..length])) return @enumFromInt(row.number);
        }
        return null;
    }

    pub fn name(encoding: Encoding) [:0]const u8 {
        for (&rows) |*row| if (row.number == @intFromEnum(encoding)) return row.name;
        unreachable;
    }

    pub inline fn facts(encoding: Encoding) Facts {
        return facts_by_number[@intFromEnum(encoding)];
    }

    pub fn hasState(encoding: Encoding) bool {
        return encoding.facts().has_state;
    }

    /// That of its kernels; `code_page` for any that has none of its own.
    pub fn layout(encoding: Encoding) Layout {
        return encoding.facts().shape.layout() orelse .code_page;
    }

    pub fn form(encoding: Encoding) Form {
        return encoding.layout().form();
    }

    pub fn unitBytes(encoding: Encoding) usize {
        return encoding.facts().unit_bytes;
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
        return encoding.facts().family.bom(encoding.facts().variant);
    }

    /// The most bytes for one unit of UTF-16, with any shift before and after it.
    pub fn mostBytesPerUnit(encoding: Encoding) usize {
        return encoding.facts().most_bytes;
    }
};
