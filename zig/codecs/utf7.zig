//! UTF-7 (RFC 2152), and its form for IMAP's mailbox names (RFC 3501): ASCII, with runs of UTF-16 in Base64.

const character = @import("../arch/scalar/character.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;

/// Variant 1 is IMAP's.
pub const boms = [_][]const u8{ "+/v8-", "&,v8-" };

/// Between units, a run has 0, 2 or 4 bits left over.
const State = packed struct(u32) { is_in_run: bool = false, count: u3 = 0, bits: u4 = 0, unused: u24 = 0 };

inline fn shiftOf(is_imap: bool) u8 {
    return if (is_imap) '&' else '+';
}

inline fn digitOf(is_imap: bool, byte: u32) ?u8 {
    return @intCast(switch (byte) {
        'A'...'Z' => byte - 'A',
        'a'...'z' => byte - 'a' + 26,
        '0'...'9' => byte - '0' + 52,
        '+' => 62,
        else => if (byte == @as(u8, if (is_imap) ',' else '/')) 63 else return null,
    });
}

pub inline fn read(codec: Codec, src: []const u8, bits: *u32) Read {
    const is_imap = codec.facts.variant == 1;
    const byte = src[0];
    if (@as(State, @bitCast(bits.*)).is_in_run) {
        if (digitOf(is_imap, byte) != null) return readInRun(is_imap, src, 0, bits);
        bits.* = 0;
        if (byte == '-') return .{ .length = 1 };
    }
    const is_allowed = if (is_imap) isDirect(true, byte) else byte < 0x80;
    if (byte != shiftOf(is_imap)) return if (is_allowed) .good(byte, 1) else .bad(.out_of_range, 1);
    if (src.len == 1) return .bad(.incomplete, 1);
    if (src[1] == '-') return .good(byte, 2);
    return readInRun(is_imap, src, 1, bits);
}

/// Reads a whole character, so that a pair is never split. It is bad if the run then ends badly.
fn readInRun(is_imap: bool, src: []const u8, start: usize, bits: *u32) Read {
    var state: State = @bitCast(bits.*);
    var at = start;
    var high: u32 = 0;
    var after_high: usize = 0;
    while (true) {
        var value: u32 = state.bits;
        var count: u5 = state.count;
        while (count < 16) : (count += 6) {
            if (at == src.len) return .bad(.incomplete, at);
            value = value << 6 | (digitOf(is_imap, src[at]) orelse {
                if (at > start) bits.* = @bitCast(State{ .is_in_run = true });
                return .bad(if (high != 0) .surrogate else .missing_continuation, @max(at, 1));
            });
            at += 1;
        }
        const unit = value >> count - 16;
        const is_low = unit & 0xFC00 == 0xDC00;
        if (high != 0 and !is_low) return .bad(.surrogate, after_high);
        state = .{ .is_in_run = true, .count = @intCast(count - 16), .bits = @intCast(value - (unit << count - 16)) };
        bits.* = @bitCast(state);
        if (high == 0 and character.isHighSurrogate(unit)) {
            high, after_high = .{ unit, at };
            continue;
        }
        if (high == 0 and is_low) return .bad(.surrogate, at);
        // Only zeros may be left over at the end of a run, and IMAP's always ends with a hyphen.
        if (state.bits != 0 or is_imap) {
            if (at == src.len) return .bad(.incomplete, at);
            if (digitOf(is_imap, src[at]) == null and (state.bits != 0 or src[at] != '-')) return .bad(.missing_continuation, at);
        }
        if (is_imap and isDirect(true, unit)) return .bad(.overlong, at);
        return .good(if (high != 0) 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FF)) else unit, at);
    }
}

/// RFC 2152's optional characters go in Base64, as some mail gateways need, and as glibc writes them.
inline fn isDirect(is_imap: bool, code_point: u32) bool {
    if (is_imap) return code_point >= 0x20 and code_point <= 0x7E;
    return switch (code_point) {
        'A'...'Z', 'a'...'z', '0'...'9', '\'', '(', ')', ',', '-', '.', '/', ':', '?', ' ', '\t', '\n', '\r' => true,
        else => false,
    };
}

pub inline fn write(codec: Codec, code_point: u32, bits: *u32, out: *Out) bool {
    const is_imap = codec.facts.variant == 1;
    var state: State = @bitCast(bits.*);
    const is_shift = code_point == shiftOf(is_imap);
    if (isDirect(is_imap, code_point) or (is_shift and !state.is_in_run)) {
        endRun(is_imap, is_imap or code_point == '-' or digitOf(false, code_point) != null, bits, out);
        out.add(code_point);
        if (is_shift) out.addAll("-");
        return true;
    }
    if (!state.is_in_run) out.add(shiftOf(is_imap));
    const is_pair = code_point > 0xFFFF;
    const units: u64 = if (is_pair) (0xD7C0 + (code_point >> 10)) << 16 | 0xDC00 | (code_point & 0x3FF) else code_point;
    const width: u6 = if (is_pair) 32 else 16;
    const value = @as(u64, state.bits) << width | units;
    var count = width + state.count;
    while (count >= 6) : (count -= 6) writeDigit(is_imap, value >> count - 6, out);
    state = .{ .is_in_run = true, .count = @intCast(count), .bits = @intCast(value & (@as(u64, 1) << count) - 1) };
    bits.* = @bitCast(state);
    return true;
}

pub fn finish(codec: Codec, bits: *u32, out: *Out) void {
    endRun(codec.facts.variant == 1, true, bits, out);
}

inline fn endRun(is_imap: bool, needs_hyphen: bool, bits: *u32, out: *Out) void {
    const state: State = @bitCast(bits.*);
    if (state.count > 0) writeDigit(is_imap, @as(u64, state.bits) << 6 - state.count, out);
    if (state.is_in_run and needs_hyphen) out.addAll("-");
    bits.* = 0;
}

inline fn writeDigit(is_imap: bool, value: u64, out: *Out) void {
    const digit = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[@intCast(value & 63)];
    out.add(if (is_imap and digit == '/') @as(u8, ',') else digit);
}
