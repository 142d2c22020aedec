//! An encoding made ready for use, and the list of families.
//!
//! A family is a namespace with these functions. Its `state` starts at 0, and is 0 wherever the text is unshifted.
//! - `read(codec, src, *state) Read` takes one character or shift of `src`, which is not empty.
//! - `write(codec, code_point, *state, *Out) bool` returns false if the encoding lacks the character.
//! - `finish(codec, *state, *Out)`, where there is state, writes what takes it back to 0.
//!
//! A `write` that fails leaves the state as it was. One that may add more than four bytes declares `most_bytes`.
//! A family without kernels may have `readRun(codec, *Cursor, *state)` and `writeRun`, which convert as much common
//! text as they please to and from UTF-16LE, just as `read` and `write` would. One that has a multi-byte table and no
//! shifts declares `has_memo`, and gets the run of `memo.zig`.

const Options = @import("../base/contract.zig").Options;
const Encoding = @import("encoding.zig").Encoding;
const Facts = @import("encoding.zig").Facts;
const Layout = @import("../base/layout.zig").Layout;
const store = @import("../tables/store.zig");
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const iconv_lite = @import("iconv_lite.zig");
const mayBeMark = @import("joining.zig").mayBeMark;
const surrogates = @import("surrogates.zig");
const unicode = @import("unicode.zig");

pub const Family = enum(u8) {
    utf8,
    utf16le,
    utf16be,
    utf32le,
    utf32be,
    latin1,
    ascii,
    page,
    multi_byte,
    irregular,
    iso2022,
    ebcdic,
    utf7,
    cesu8,
    mutf8,
    wtf8,
    /// Only read: UTF-8, with a page for each ill-formed byte.
    mixed,
    loose_utf32,
    iconv_page,
    iconv_multi_byte,
    iconv_cesu8,

    pub fn Code(comptime family: Family) type {
        return switch (family) {
            .utf8, .utf16le, .utf16be, .utf32le, .utf32be, .latin1, .ascii => unicode.Plain(family.layout().?),
            .page => @import("page.zig"),
            .multi_byte => @import("multi_byte.zig"),
            .irregular => @import("irregular.zig"),
            .iso2022 => @import("iso2022.zig"),
            .ebcdic => @import("ebcdic.zig"),
            .utf7 => @import("utf7.zig"),
            .cesu8 => surrogates.cesu8,
            .mutf8 => surrogates.mutf8,
            .wtf8 => surrogates.wtf8,
            .mixed => @import("page.zig").mixed,
            .loose_utf32 => surrogates.loose_utf32,
            .iconv_page => iconv_lite.page,
            .iconv_multi_byte => iconv_lite.multi_byte,
            .iconv_cesu8 => iconv_lite.cesu8,
        };
    }

    /// For the plain families, which have no table and no state.
    pub fn layout(comptime family: Family) ?Layout {
        return if (@hasField(Layout, @tagName(family))) @field(Layout, @tagName(family)) else null;
    }

    pub inline fn mostBytes(comptime family: Family) usize {
        return if (@hasDecl(family.Code(), "most_bytes")) family.Code().most_bytes else 4;
    }

    /// Whether it has kernels straight to and from UTF-8.
    pub fn meetsUtf8(family: Family) bool {
        return switch (family) {
            .utf8, .page, .multi_byte, .irregular, .cesu8, .wtf8, .mixed => true,
            else => false,
        };
    }

    /// Whether its bad text is replaced as a kernel would replace it.
    pub inline fn hasPlainErrors(family: Family) bool {
        return switch (family) {
            .utf8, .utf16le, .utf16be, .utf32le, .utf32be, .latin1, .ascii => true,
            .page, .multi_byte, .irregular, .iconv_page => true,
            .iso2022, .ebcdic, .utf7, .cesu8, .mutf8, .wtf8, .mixed, .loose_utf32 => false,
            .iconv_multi_byte, .iconv_cesu8 => false,
        };
    }

    /// Whether `core/parallel.zig` can find a character's start from any place in a text.
    pub inline fn canBeSplit(family: Family) bool {
        return switch (family) {
            .utf8, .utf16le, .utf16be, .utf32le, .utf32be, .latin1, .ascii, .page => true,
            .multi_byte, .irregular, .iso2022, .ebcdic, .utf7, .cesu8, .mutf8, .wtf8, .mixed, .loose_utf32 => false,
            .iconv_page, .iconv_multi_byte, .iconv_cesu8 => false,
        };
    }

    pub inline fn isUtf16(family: Family) bool {
        return family == .utf16le or family == .utf16be;
    }

    /// Whether it reads and writes a lone surrogate as a character. Such a character passes only between one of these
    /// and another, or UTF-16.
    pub inline fn takesSurrogates(family: Family) bool {
        return switch (family) {
            inline else => |known| @hasDecl(known.Code(), "takes_surrogates"),
        };
    }

    /// Whether a letter may wait in its state for a mark.
    pub inline fn joins(family: Family) bool {
        return switch (family) {
            inline else => |known| @hasDecl(known.Code(), "joins"),
        };
    }

    /// U+FEFF on its own; empty for an encoding that has no byte order mark.
    pub fn bom(family: Family, variant: u8) []const u8 {
        return switch (family) {
            inline else => |known| if (@hasDecl(known.Code(), "boms")) known.Code().boms[variant] else "",
        };
    }
};

pub const Codec = struct {
    facts: Facts,
    /// A `Page` or a multi-byte `Table`, if it has one.
    data: *const anyopaque,
    options: Options,

    pub inline fn init(encoding: Encoding, options: Options) Codec {
        const facts = encoding.facts();
        return .{ .facts = facts, .data = store.get(facts.table), .options = options };
    }

    pub inline fn page(codec: Codec) *const @import("../base/page.zig").Page {
        return @ptrCast(@alignCast(codec.data));
    }

    pub inline fn table(codec: Codec) *const @import("../base/multi_byte.zig").Table {
        return @ptrCast(@alignCast(codec.data));
    }

    pub inline fn bom(codec: Codec) []const u8 {
        return codec.facts.family.bom(codec.facts.variant);
    }

    /// With the `family` known at compile time, these two are inlined.
    pub inline fn read(codec: Codec, comptime family: ?Family, src: []const u8, state: *u32) Read {
        return if (family) |known| known.Code().read(codec, src, state) else readAny(codec, src, state);
    }

    pub inline fn write(codec: Codec, comptime family: ?Family, code_point: u32, state: *u32, out: *Out) bool {
        if (family) |known| return known.Code().write(codec, code_point, state, out);
        return writeAny(codec, code_point, state, out);
    }

    /// `write` under the option `round_trip`. No kernel writes a character that this refuses.
    pub inline fn writeChecked(codec: Codec, code_point: u32, state: *u32, out: *Out) bool {
        const is_doubtful = codec.options.round_trip and codec.facts.table != 0;
        return (!is_doubtful or codec.readsBack(code_point)) and codec.write(null, code_point, state, out);
    }

    noinline fn readsBack(codec: Codec, code_point: u32) bool {
        // A mark that is written only with its letter reads back with it.
        if (codec.facts.family.joins() and codec.table().has_pairs and mayBeMark(code_point)) return true;
        var spare: [2 * Out.most_bytes]u8 = undefined;
        var out: Out = .{ .end = &spare };
        var state: u32 = 0;
        if (!codec.write(null, code_point, &state, &out)) return false;
        codec.finish(&state, &out);
        var rest = spare[0 .. out.end - @as([*]u8, &spare)];
        var found: u32 = Read.none;
        state = 0;
        while (rest.len > 0) {
            const next = codec.read(null, rest, &state);
            if (next.status != .ok or next.second != 0 or (next.code_point != Read.none and found != Read.none)) {
                return false;
            }
            found = @min(found, next.code_point);
            rest = rest[next.length..];
        }
        return found == code_point;
    }

    pub fn finish(codec: Codec, state: *u32, out: *Out) void {
        switch (codec.facts.family) {
            inline else => |known| if (@hasDecl(known.Code(), "finish")) known.Code().finish(codec, state, out),
        }
    }

    noinline fn readAny(codec: Codec, src: []const u8, state: *u32) Read {
        return switch (codec.facts.family) {
            inline else => |known| known.Code().read(codec, src, state),
        };
    }

    noinline fn writeAny(codec: Codec, code_point: u32, state: *u32, out: *Out) bool {
        return switch (codec.facts.family) {
            inline else => |known| known.Code().write(codec, code_point, state, out),
        };
    }
};
