//! UTF-7 (RFC 2152), and its form for IMAP's mailbox names (RFC 3501): ASCII, with runs of UTF-16 in Base64.

const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const unless_wasm = @import("../base/inlining.zig").unless_wasm;

/// Variant 1 is IMAP's.
pub const boms = [_][]const u8{ "+/v8-", "&,v8-" };

const State = packed struct(u32) {
    is_in_run: bool = false,
    /// Between units, a run has 0, 2 or 4 bits left over.
    count: u3 = 0,
    bits: u4 = 0,
    /// In IMAP a name has one spelling, so a run may not start where another has just ended.
    follows_run: bool = false,
    unused: u23 = 0,
};

inline fn shiftOf(is_imap: bool) u8 {
    return if (is_imap) '&' else '+';
}

pub const most_bytes = 8;

/// What each variant makes of a byte.
const Alphabet = struct {
    digits: [64]u8,
    /// A digit's value, or `no_digit`.
    values: [256]u8,
    /// Whether it stands for itself when read, and when written.
    is_read: [256]bool,
    is_written: [256]bool,

    const no_digit = 0x80;

    fn init(is_imap: bool) Alphabet {
        @setEvalBranchQuota(10_000);
        var alphabet: Alphabet = undefined;
        const last_digit = if (is_imap) "," else "/";
        alphabet.digits = ("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+" ++ last_digit).*;
        alphabet.values = @splat(no_digit);
        for (alphabet.digits, 0..) |digit, value| alphabet.values[digit] = value;
        for (&alphabet.is_read, &alphabet.is_written, 0..) |*is_read, *is_written, byte| {
            is_read.* = byte != shiftOf(is_imap) and if (is_imap) isDirect(true, byte) else byte < 0x80;
            is_written.* = byte != shiftOf(is_imap) and isDirect(is_imap, byte);
        }
        return alphabet;
    }
};

const alphabets = [2]Alphabet{ .init(false), .init(true) };

inline fn digitOf(is_imap: bool, byte: u32) ?u8 {
    const value = alphabets[@intFromBool(is_imap)].values[byte % 256];
    return if (value == Alphabet.no_digit) null else value;
}

pub inline fn readRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const is_imap = codec.facts.variant == 1;
    const alphabet = &alphabets[@intFromBool(is_imap)];
    // A unit takes a byte at least, and the last one may look five ahead.
    const end = @intFromPtr(cursor.src) + @min(cursor.left() -| 5, cursor.room() / 2);
    var state: State = @bitCast(bits.*);
    defer bits.* = @bitCast(state);
    while (@intFromPtr(cursor.src) < end) {
        var at = cursor.src;
        if (!state.is_in_run) {
            if (alphabet.is_read[at[0]]) {
                character.writeUnit(.utf16le, cursor.dst, at[0]);
                cursor.advance(1, 2);
                state = .{};
                continue;
            }
            if (at[0] != shiftOf(is_imap) or state.follows_run) return;
            at += 1;
        }
        // Only after four spare bits are two digits enough.
        const is_short = state.count == 4;
        const first: u32, const second: u32 = .{ alphabet.values[at[0]], alphabet.values[at[1]] };
        const third: u32 = if (is_short) 0 else alphabet.values[at[2]];
        const value = @as(u32, state.bits) << 18 | first << 12 | second << 6 | third;
        const unit = value >> state.count + 2;
        if ((first | second | third) >= Alphabet.no_digit or character.isSurrogate(unit) or (is_imap and unit < 0x80)) {
            return;
        }
        const spare = value & (@as(u32, 4) << state.count) - 1;
        at += 3 - @as(usize, @intFromBool(is_short));
        if (alphabet.values[at[0]] == Alphabet.no_digit) {
            if (spare != 0 or (is_imap and at[0] != '-')) return;
            at += @intFromBool(at[0] == '-');
            state = .{ .follows_run = is_imap };
        } else state = .{ .is_in_run = true, .count = if (is_short) 0 else state.count + 2, .bits = @intCast(spare) };
        character.writeUnit(.utf16le, cursor.dst, unit);
        cursor.advance(at - cursor.src, 2);
    }
}

pub inline fn writeRun(codec: Codec, cursor: *Cursor, bits: *u32) void {
    const is_imap = codec.facts.variant == 1;
    const alphabet = &alphabets[@intFromBool(is_imap)];
    const end = cursor.src + 2 * @as(usize, @min(cursor.left() / 2, cursor.room() / 4));
    if (bits.* != 0) return;
    var src, var out = .{ cursor.src, Out{ .end = cursor.dst } };
    defer cursor.src, cursor.dst = .{ src, out.end };
    while (src != end) {
        var unit = character.readUnit(.utf16le, src);
        if (unit < 0x80 and alphabet.is_written[unit]) {
            out.add(unit);
            src += 2;
            continue;
        }
        if (unit == shiftOf(is_imap) or character.isSurrogate(unit)) return;
        out.add(shiftOf(is_imap));
        var value: u32 = 0;
        // Three units fill eight digits, and leave these many bits over in turn.
        run: while (true) inline for (.{ 4, 2, 0 }) |spare| {
            value = value << 16 | unit;
            inline for (if (spare == 4) .{ 6, 0 } else .{ 12, 6, 0 }) |shift| {
                out.add(alphabet.digits[value >> spare + shift & 63]);
            }
            src += 2;
            if (src != end) unit = character.readUnit(.utf16le, src);
            if (src == end or unit < 0x80 or character.isSurrogate(unit)) {
                if (src == end or unit >= 0x80 or !alphabet.is_written[unit]) {
                    bits.* = @bitCast(State{
                        .is_in_run = true,
                        .count = spare,
                        .bits = @intCast(value % (1 << spare)),
                    });
                    return;
                }
                if (spare > 0) out.add(alphabet.digits[value << 6 - spare & 63]);
                if (is_imap or unit == '-' or alphabet.values[unit] != Alphabet.no_digit) out.addAll("-");
                out.add(unit);
                src += 2;
                break :run;
            }
        };
    }
}

pub fn read(codec: Codec, src: []const u8, bits: *u32) callconv(unless_wasm) Read {
    const is_imap = codec.facts.variant == 1;
    const byte = src[0];
    const state: State = @bitCast(bits.*);
    if (state.is_in_run and digitOf(is_imap, byte) != null) return readInRun(is_imap, src, 0, bits);
    const ends_run = state.is_in_run and byte == '-';
    bits.* = @bitCast(State{ .follows_run = is_imap and ends_run });
    if (ends_run) return .{ .length = 1 };
    const is_allowed = if (is_imap) isDirect(true, byte) else byte < 0x80;
    if (byte != shiftOf(is_imap)) return if (is_allowed) .good(byte, 1) else .bad(.out_of_range, 1);
    if (src.len == 1) return .bad(.incomplete, 1);
    if (src[1] == '-') return .good(byte, 2);
    if (state.follows_run and digitOf(is_imap, src[1]) != null) {
        // Only the shift is bad, and the run is still read.
        bits.* = @bitCast(State{ .is_in_run = true });
        return .bad(.overlong, 1);
    }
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
            if (digitOf(is_imap, src[at]) == null and (state.bits != 0 or src[at] != '-')) {
                return .bad(.missing_continuation, at);
            }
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

pub fn write(codec: Codec, code_point: u32, bits: *u32, out: *Out) callconv(unless_wasm) bool {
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
    out.add(alphabets[@intFromBool(is_imap)].digits[@intCast(value & 63)]);
}
