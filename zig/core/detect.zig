//! Tells the Unicode encodings apart, and declines to guess.
//!
//! A BOM decides. Without one the start of the text nominates an encoding, and the whole must then
//! be valid in it. The nomination reads a bounded prefix, so a stream decides as a buffer does.

const std = @import("std");
const Encoding = @import("encoding.zig").Encoding;
const Route = @import("drive.zig").Route;
const Table = @import("kernels.zig").Table;
const character = @import("../arch/scalar/character.zig");

pub const Detected = struct { encoding: Encoding, bom_length: u8 = 0 };

pub const Nomination = union(enum) {
    found: Detected,
    unknown,
    /// Ask again with this many bytes in all.
    need: usize,
};

/// Prefixes to try in turn. The longer ones serve scripts that go a long way without a space.
const sample_sizes = [_]usize{ 1024, 8192, 65536 };

pub fn detect(table: *const Table, src: []const u8) ?Detected {
    const found = switch (nominate(table, src, true)) {
        .found => |found| found,
        else => return null,
    };
    return if (found.bom_length > 0 or isValid(table, found.encoding, src, true)) found else null;
}

/// `is_whole` says that nothing follows `src`.
pub fn nominate(table: *const Table, src: []const u8, is_whole: bool) Nomination {
    // UTF-32LE's BOM begins with UTF-16LE's.
    for ([_]Encoding{ .utf32le, .utf32be, .utf8, .utf16le, .utf16be }) |encoding| {
        const bom = encoding.bom();
        if (std.mem.startsWith(u8, src, bom)) {
            return .{ .found = .{ .encoding = encoding, .bom_length = @intCast(bom.len) } };
        }
        if (!is_whole and std.mem.startsWith(u8, bom, src)) return .{ .need = src.len + 1 };
    }
    for (sample_sizes) |size| {
        const is_all = src.len < size;
        if (is_all and !is_whole) return .{ .need = size };
        const sample = src[0..@min(size, src.len)];
        const is_utf8 = isValid(table, .utf8, sample, is_all);
        if (std.mem.findScalar(u8, sample, 0) != null) {
            // Wide text that was cut short must not pass for UTF-8 full of zeros.
            if (nominateWide(table, sample, is_all and sample.len < 6, is_utf8)) |encoding| {
                return .{ .found = .{ .encoding = encoding } };
            }
        }
        const is_last = is_all or size == sample_sizes[sample_sizes.len - 1];
        if (is_utf8 and (is_last or isPlainly8Bit(sample))) return .{ .found = .{ .encoding = .utf8 } };
        if (is_last) break;
    }
    return .unknown;
}

fn isValid(table: *const Table, encoding: Encoding, text: []const u8, is_whole: bool) bool {
    const status = (Route{ .table = table, .from = encoding, .to = encoding }).measure(text).status;
    return status == .ok or (status == .incomplete and !is_whole);
}

/// Whether valid UTF-8 is also unlike UTF-16 that has yet to show a zero byte. There, alphabets
/// have control codes for high bytes, and Devanagari and Gurmukhi have tabs and line feeds.
fn isPlainly8Bit(sample: []const u8) bool {
    var breaks: usize = 0;
    for (sample) |byte| {
        if (isControl(byte)) return false;
        breaks += @intFromBool(byte == '\t' or byte == '\n');
    }
    return 2 * breaks < sample.len;
}

fn nominateWide(table: *const Table, sample: []const u8, must_end_whole: bool, is_utf8: bool) ?Encoding {
    inline for (.{ .{ .utf32le, .utf32be }, .{ .utf16le, .utf16be } }) |orders| {
        const little: Census = if (isValid(table, orders[0], sample, must_end_whole)) .of(orders[0], sample) else .{};
        const big: Census = if (isValid(table, orders[1], sample, must_end_whole)) .of(orders[1], sample) else .{};
        const is_utf32 = orders[0] == .utf32le;
        if (little.outweighs(big) and little.convinces(is_utf32, is_utf8)) return orders[0];
        if (big.outweighs(little) and big.convinces(is_utf32, is_utf8)) return orders[1];
    }
    return null;
}

fn isSpace(unit: u32) bool {
    return unit == ' ' or unit == '\t' or unit == '\n' or unit == '\r';
}

fn isControl(unit: u32) bool {
    return unit < ' ' and !isSpace(unit) and unit != 0x0C and unit != 0x1B;
}

/// How a sample reads in one wide encoding.
const Census = struct {
    units: usize = 0,
    /// White space: the best witness of byte order, since its mirror images are rare characters.
    spaces: usize = 0,
    /// Text below U+0100, white space included. These units hold the zero bytes.
    latin: usize = 0,
    /// U+0100 to U+1FFF. Their high bytes are control codes, which 8-bit text has few of.
    alphabetic: usize = 0,
    /// Punctuation, symbols, CJK, Hangul, surrogates and the planes in use.
    other_text: usize = 0,
    /// Also counted above. The sample is well-formed, so they pair up, which no other text does.
    surrogates: usize = 0,
    /// Both bytes are printable ASCII, as in most of any 8-bit Latin text.
    ascii_pairs: usize = 0,

    fn of(comptime encoding: Encoding, sample: []const u8) Census {
        var census: Census = .{ .units = sample.len / encoding.unitBytes() };
        for (0..census.units) |index| {
            const unit: u32 = character.readUnit(encoding, sample.ptr + index * encoding.unitBytes());
            census.surrogates += @intFromBool(character.isSurrogate(unit));
            census.spaces += @intFromBool(isSpace(unit));
            census.ascii_pairs += @intFromBool(unit >> 8 >= 0x20 and unit >> 8 < 0x7F and unit & 0xFF >= 0x20 and
                unit & 0xFF < 0x7F);
            switch (unit) {
                0...0xFF => census.latin += @intFromBool(!isControl(unit)),
                0x100...0x1FFF => census.alphabetic += 1,
                0x2000...0x9FFF, 0xAC00...0xDFFF, 0xFE00...0xFFFD => census.other_text += 1,
                0x10000...0x3FFFF, 0xE0000...0xE0FFF => census.other_text += 1,
                else => {},
            }
        }
        return census;
    }

    fn text(census: Census) usize {
        return census.latin + census.alphabetic + census.other_text;
    }

    /// Whether this byte order is clearly the better one.
    fn outweighs(census: Census, mirror: Census) bool {
        if (mirror.units == 0) return census.units > 0;
        if (census.spaces + mirror.spaces > 0) return census.spaces > 2 * mirror.spaces;
        return census.latin + census.surrogates > 4 * (mirror.latin + mirror.surrogates);
    }

    fn convinces(census: Census, is_utf32: bool, is_utf8: bool) bool {
        const is_mostly_text = 10 * census.text() >= 8 * census.units;
        // Little else is valid UTF-32, which needs a zero in every fourth byte.
        if (is_utf32) return is_mostly_text;
        if (census.surrogates >= 4 and 3 * census.surrogates >= 2 * census.units) return true;
        if (census.latin == 0) return false;
        if (3 * (census.latin + census.alphabetic) >= 2 * census.units) return true;
        // Mostly CJK or emoji, which is also how 8-bit text with a stray zero reads.
        const has_witness = census.spaces > 0 or 8 * census.latin >= census.units or census.latin >= 8;
        if (is_utf8) {
            return is_mostly_text and census.spaces > 0 and 4 * census.spaces >= census.latin and
                2 * census.ascii_pairs < census.units;
        }
        return is_mostly_text and has_witness and 4 * census.ascii_pairs < 3 * census.units;
    }
};
