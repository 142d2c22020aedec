//! The forms of Unicode that encode surrogates: CESU-8 only in pairs, WTF-8 only alone, and Java's UTF-8 and a UTF-32
//! that take any.

const std = @import("std");
const character = @import("../arch/scalar/character.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const unicode = @import("unicode.zig");
const unless_wasm = @import("../base/inlining.zig").unless_wasm;

/// UTF-8, but with a surrogate as a character.
inline fn readSequence(src: []const u8) Read {
    const next = unicode.readIn(.utf8, src);
    if (next.status != .surrogate) return next;
    if (src.len == 2) return .bad(.incomplete, 2);
    if (!character.isContinuation(src[2])) return .bad(.missing_continuation, 2);
    return surrogateAt(src);
}

inline fn surrogateAt(src: []const u8) Read {
    return .good(0xD800 | @as(u32, src[1] & 0x1F) << 6 | (src[2] & 0x3F), 3);
}

/// What follows a high surrogate: a low one, the start of one, or else null.
fn readLow(src: []const u8) callconv(unless_wasm) ?Read {
    if (src.len == 0) return .bad(.incomplete, 0);
    if (src[0] != 0xED or (src.len > 1 and src[1] < 0xB0)) return null;
    if (src.len > 1 and src[1] >= 0xC0) return null;
    if (src.len < 3) return .bad(.incomplete, src.len);
    if (!character.isContinuation(src[2])) return null;
    return surrogateAt(src);
}

pub const cesu8 = struct {
    pub const most_bytes = 6;
    pub const boms = unicode.Plain(.utf8).boms;

    pub inline fn read(_: Codec, src: []const u8, _: *u32) Read {
        if (src[0] >= 0xF0) return .bad(.out_of_range, 1);
        const first = readSequence(src);
        if (first.status != .ok or !character.isSurrogate(first.code_point)) return first;
        if (!character.isHighSurrogate(first.code_point)) return .bad(.surrogate, 3);
        const low = readLow(src[3..]) orelse return .bad(.surrogate, 3);
        if (low.status != .ok) return .bad(.incomplete, src.len);
        return .good(character.joinPair(first.code_point, low.code_point), 6);
    }

    pub inline fn write(_: Codec, code_point: u32, _: *u32, out: *Out) bool {
        if (code_point > 0xFFFF) unicode.writeIn(.utf8, 0xD800 | ((code_point - 0x10000) >> 10 & 0x3FF), out);
        unicode.writeIn(.utf8, if (code_point > 0xFFFF) 0xDC00 | (code_point & 0x3FF) else code_point, out);
        return true;
    }
};

/// Java's modified UTF-8, which is CESU-8 with two bytes for U+0000. Like Java, it also reads a zero byte, and
/// keeps lone surrogates.
pub const mutf8 = struct {
    pub const most_bytes = cesu8.most_bytes;
    pub const takes_surrogates = {};
    pub const boms = cesu8.boms;

    pub inline fn read(codec: Codec, src: []const u8, state: *u32) Read {
        if (src[0] == 0xC0) {
            return if (src.len == 1) .bad(.incomplete, 1) else if (src[1] == 0x80) .good(0, 2) else .bad(.overlong, 1);
        }
        const next = cesu8.read(codec, src, state);
        const may_be_lone = next.status == .surrogate or (next.status == .incomplete and !codec.options.stream);
        return if (may_be_lone and src.len >= 3) surrogateAt(src) else next;
    }

    pub inline fn write(codec: Codec, code_point: u32, state: *u32, out: *Out) bool {
        if (code_point == 0) out.addAll("\xC0\x80");
        return code_point == 0 or cesu8.write(codec, code_point, state, out);
    }
};

pub const wtf8 = struct {
    pub const most_bytes = 7;
    pub const takes_surrogates = {};
    pub const boms = unicode.Plain(.utf8).boms;

    pub fn read(codec: Codec, src: []const u8, _: *u32) callconv(unless_wasm) Read {
        const first = readSequence(src);
        if (first.status != .ok or first.code_point >> 10 != 0xD800 >> 10) return first;
        const low = readLow(src[3..]) orelse return first;
        // A pair has a four-byte sequence of its own.
        if (low.status == .ok) return .bad(.surrogate, 6);
        return if (codec.options.stream) .bad(.incomplete, src.len) else first;
    }

    /// Skipping can bring two halves together, so then the state is a high surrogate that waits for what follows.
    pub fn write(codec: Codec, code_point: u32, state: *u32, out: *Out) callconv(unless_wasm) bool {
        const completes_pair = state.* != 0 and code_point >> 10 == 0xDC00 >> 10;
        const value = if (completes_pair) character.joinPair(state.*, code_point) else code_point;
        if (completes_pair) state.* = 0 else finish(codec, state, out);
        if (codec.options.skip and value >> 10 == 0xD800 >> 10) {
            state.*, out.reserved = .{ value, 3 };
        } else unicode.writeIn(.utf8, value, out);
        return true;
    }

    pub fn finish(_: Codec, state: *u32, out: *Out) callconv(unless_wasm) void {
        if (state.* != 0) unicode.writeIn(.utf8, state.*, out);
        state.* = 0;
    }
};

/// Variant 1 is big-endian.
pub const loose_utf32 = struct {
    pub const takes_surrogates = {};
    pub const boms = unicode.Plain(.utf32le).boms ++ unicode.Plain(.utf32be).boms;

    pub inline fn read(codec: Codec, src: []const u8, _: *u32) Read {
        if (src.len < 4) return .bad(.incomplete, src.len);
        const value = std.mem.readInt(u32, src[0..4], if (codec.facts.variant == 1) .big else .little);
        return if (value <= 0x10FFFF) .good(value, 4) else .bad(.out_of_range, 4);
    }

    pub inline fn write(codec: Codec, code_point: u32, _: *u32, out: *Out) bool {
        unicode.writeIn(.utf32le, if (codec.facts.variant == 1) @byteSwap(code_point) else code_point, out);
        return true;
    }
};
