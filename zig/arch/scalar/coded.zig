//! The contract one character at a time, for any pair of encodings. `core/coded.zig` runs kernels ahead of it.

const std = @import("std");
const code_page = @import("../../core/code_page.zig");
const contract = @import("../../core/contract.zig");
const Encoding = @import("../../core/encoding.zig").Encoding;
const Table = @import("../../core/double_byte.zig").Table;
const character = @import("character.zig");
const double_byte = @import("../../codecs/multi_byte.zig");
const iso2022_jp = @import("../../codecs/iso2022_jp.zig");
const surrogate_utf8 = @import("../../codecs/surrogate_utf8.zig");
const utf7 = @import("../../codecs/utf7.zig");
const Read = @import("../../codecs/step.zig").Read;
const Written = @import("../../codecs/step.zig").Written;

/// An encoding with its tables, ready for use on one side.
pub const Codec = struct {
    encoding: Encoding,
    options: contract.Options,
    table: *const Table,

    pub inline fn init(encoding: Encoding, options: contract.Options) Codec {
        const has_table = encoding.family() == .double_byte or encoding == .iso2022_jp;
        const table = if (options.restricted or !has_table) @import("../../core/restricted.zig").table(encoding) else @import("../../core/double_byte.zig").tableOf(encoding);
        return .{ .encoding = encoding, .options = options, .table = table };
    }

    /// `src` is not empty. `family` is the encoding's; a caller that knows it at compile time gets only that code.
    pub inline fn readAs(codec: Codec, family: Encoding.Family, src: []const u8, state: *u8) Read {
        switch (family) {
            .plain => return readPlain(codec.encoding, src),
            .irregular_page => {
                const unit = codec.encoding.irregularPage().units[src[0]];
                return if (unit == code_page.undefined_unit) .bad(.out_of_range, 1) else .good(unit, 1);
            },
            .double_byte => return if (codec.options.restricted) double_byte.readCommon(codec.table, src) else double_byte.read(codec.encoding, codec.table, src),
            .iso2022_jp => return iso2022_jp.read(codec.table, src, state),
            .utf7 => return utf7.read(codec.encoding == .utf7_imap, src, state),
            .cesu8 => return surrogate_utf8.readCesu8(src),
            .wtf8 => return surrogate_utf8.readWtf8(src, codec.options.stream),
        }
    }

    pub noinline fn read(codec: *const Codec, src: []const u8, state: *u8) Read {
        if (codec.options.mixed_text) {
            const utf8 = readPlain(.utf8, src);
            if (utf8.status == .ok or (utf8.status == .incomplete and codec.options.stream)) return utf8;
        }
        return codec.readAs(codec.encoding.family(), src, state);
    }

    /// Returns false if the encoding lacks the character.
    pub inline fn writeAs(codec: Codec, family: Encoding.Family, code_point: u32, state: *u8, out: *Written) bool {
        switch (family) {
            .plain => return writePlain(codec.encoding, code_point, out) or spell(codec.encoding, code_point, out),
            .irregular_page => out.add(codec.encoding.irregularPage().encode(code_point) orelse return false),
            .double_byte => return if (codec.options.restricted) double_byte.writeCommon(codec.table, code_point, out) else double_byte.write(codec.encoding, codec.table, code_point, out),
            .iso2022_jp => return iso2022_jp.write(codec.table, code_point, state, out),
            .utf7 => utf7.write(codec.encoding == .utf7_imap, code_point, state, out),
            .cesu8, .wtf8 => {
                if (family == .wtf8 or code_point <= 0xFFFF) return writePlain(.utf8, code_point, out);
                return writePlain(.utf8, 0xD7C0 + (code_point >> 10), out) and writePlain(.utf8, 0xDC00 | (code_point & 0x3FF), out);
            },
        }
        return true;
    }

    noinline fn write(codec: *const Codec, code_point: u32, state: *u8, out: *Written) bool {
        return codec.writeAs(codec.encoding.family(), code_point, state, out);
    }

    /// What takes the output back to its first state.
    pub fn finish(codec: Codec, state: *u8, out: *Written) void {
        if (codec.encoding == .iso2022_jp) iso2022_jp.finish(state, out) else utf7.finish(codec.encoding == .utf7_imap, state, out);
    }
};

fn readPlain(encoding: Encoding, src: []const u8) Read {
    const decoded = if (encoding.layout() == .code_page) character.decodeIn(.code_page, encoding.page(), src) else character.decodeAny(encoding.layout(), src);
    return .{ .status = decoded.status, .length = decoded.length, .code_point = decoded.code_point };
}

fn writePlain(encoding: Encoding, code_point: u32, out: *Written) bool {
    switch (encoding.layout()) {
        inline else => |to| {
            const value = character.map(to, if (to == .code_page) encoding.page() else undefined, code_point) orelse return false;
            character.write(to, value, out.bytes[out.length..].ptr);
            out.length += character.encodedLength(to, value);
            return true;
        },
    }
}

fn spell(encoding: Encoding, code_point: u32, out: *Written) bool {
    var candidates = encoding.spellings();
    while (candidates.len > 1) {
        const middle = candidates.len / 2;
        candidates = if (candidates[middle].unit <= code_point) candidates[middle..] else candidates[0..middle];
    }
    if (candidates.len == 0 or candidates[0].unit != code_point) return false;
    out.addAll(std.mem.sliceTo(&candidates[0].bytes, 0));
    return true;
}

/// Converts the characters that start before `pause`; `ok` means that it got that far.
pub fn convert(from: *const Codec, to: *const Codec, state: *contract.State, src: []const u8, dst: []u8, pause: usize) contract.Result {
    const options = from.options;
    var done: contract.Counts = .{};
    while (done.consumed < pause) {
        const rest = src[done.consumed..];
        var decoder = state.decoder;
        var encoder = state.encoder;
        var out: Written = .{};
        const next = readFor(from, to.encoding, rest, &decoder);
        var status = next.status;
        if (status == .ok and next.code_point != Read.none) {
            if (copies(from.*, to.*)) {
                out.addAll(rest[0..next.length]);
            } else if (!to.write(next.code_point, &encoder, &out) or (next.mark != 0 and !to.write(next.mark, &encoder, &out))) {
                status = .unmappable;
            }
        }
        if (status != .ok) {
            if (options.isStrict() or (status == .incomplete and options.stream)) return done.stop(status);
            encoder, out.length = .{ state.encoder, 0 };
            if (!options.skip) _ = to.write(0xFFFD, &encoder, &out) or to.write('?', &encoder, &out);
        }
        if (dst.len - done.produced < out.length) return done.stop(.output_full);
        for (out.bytes[0..out.length], dst[done.produced..][0..out.length]) |byte, *place| place.* = byte;
        state.decoder, state.encoder = .{ decoder, encoder };
        done.add(.{ .consumed = next.length, .produced = out.length });
    }
    return done.stop(.ok);
}

/// With the same table on both sides, valid text is copied: some codes decode but do not encode.
pub inline fn copies(from: Codec, to: Codec) bool {
    return from.encoding == to.encoding and !from.options.mixed_text and (from.encoding.family() == .double_byte or from.encoding.family() == .irregular_page);
}

/// A lone surrogate is a character between WTF-8 and UTF-16, and nowhere else.
inline fn readFor(from: *const Codec, to: Encoding, src: []const u8, state: *u8) Read {
    const next = from.read(src, state);
    if (to == .wtf8 and from.encoding.form() == .utf16 and src.len >= 2) {
        const is_lone = next.status == .surrogate or (next.status == .incomplete and !from.options.stream);
        if (is_lone) return .good(std.mem.readInt(u16, src[0..2], from.encoding.endian()), 2);
    }
    const is_lost = next.status == .ok and character.isSurrogate(next.code_point) and to != .wtf8 and to.form() != .utf16;
    return if (is_lost) .bad(.surrogate, next.length) else next;
}
