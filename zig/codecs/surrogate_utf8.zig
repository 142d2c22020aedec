//! The two forms of UTF-8 that encode surrogates: CESU-8 only in pairs, and WTF-8 only alone.

const character = @import("../arch/scalar/character.zig");
const Read = @import("step.zig").Read;

/// UTF-8, but with a surrogate as a character.
fn readSequence(src: []const u8) Read {
    const decoded = character.decodeAny(.utf8, src);
    if (decoded.status != .surrogate) return .{ .status = decoded.status, .length = decoded.length, .code_point = decoded.code_point };
    if (src.len == 2) return .bad(.incomplete, 2);
    if (!character.isContinuation(src[2])) return .bad(.missing_continuation, 2);
    return .good(0xD800 | @as(u32, src[1] & 0x1F) << 6 | (src[2] & 0x3F), 3);
}

/// What follows a high surrogate: a low one, the start of one, or else null.
fn readLow(src: []const u8) ?Read {
    if (src.len == 0) return .bad(.incomplete, 0);
    if (src[0] != 0xED or (src.len > 1 and src[1] < 0xB0)) return null;
    const next = readSequence(src);
    return if (next.status == .incomplete or (next.status == .ok and character.isSurrogate(next.code_point))) next else null;
}

pub fn readCesu8(src: []const u8) Read {
    if (src[0] >= 0xF0) return .bad(.out_of_range, 1);
    const first = readSequence(src);
    if (first.status != .ok or !character.isSurrogate(first.code_point)) return first;
    const low = (if (character.isHighSurrogate(first.code_point)) readLow(src[3..]) else null) orelse return .bad(.surrogate, 3);
    if (low.status != .ok) return .bad(.incomplete, src.len);
    return .good(0x10000 + ((first.code_point & 0x3FF) << 10 | (low.code_point & 0x3FF)), 6);
}

pub fn readWtf8(src: []const u8, has_more: bool) Read {
    const first = readSequence(src);
    if (first.status != .ok or first.code_point >> 10 != 0xD800 >> 10) return first;
    const low = readLow(src[3..]) orelse return first;
    // A pair has a four-byte sequence of its own.
    if (low.status == .ok) return .bad(.surrogate, 6);
    return if (has_more) .bad(.incomplete, src.len) else first;
}
