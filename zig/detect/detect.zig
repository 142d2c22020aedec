//! Tells the Unicode encodings apart, and declines to guess.
//!
//! A BOM decides. Without one, the start of the text is read in each encoding, and the reading that
//! is clearly the most like text (`text_cost.zig`) is the candidate; the whole must then be valid in
//! it. Only a bounded prefix counts, so a stream decides as a buffer does.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const Conversion = @import("../core/conversion.zig").Conversion;
const Table = @import("../arch/table.zig").Table;
const change = @import("change.zig");
const text_cost = @import("text_cost.zig");
const bit = text_cost.bit;

pub const Verdict = enum(u8) {
    found,
    /// Ask again with `length` bytes in all.
    need_more,
    /// It is in no Unicode encoding.
    not_unicode,
    /// `layout` and `rival` are both plausible.
    ambiguous,
    /// It changes from `layout` to `rival` at offset `length`.
    mixed,
};

pub const Finding = struct {
    verdict: Verdict,
    layout: Layout = .utf8,
    rival: Layout = .utf8,
    /// When found, that of the BOM.
    length: usize = 0,
};

/// Prefixes to try in turn. The longer ones serve scripts that go a long way without a space.
const sample_sizes = [_]usize{ 1024, 8192, 65536 };
/// The lead that settles the matter before the last sample, and at it.
const early_lead = 32 * bit;
const final_lead = 4 * bit;
/// Text in a code page rarely has a zero byte, or else this would be 0.
const legacy_handicap = 10 * bit;

/// The encoding of a whole text.
pub fn detect(table: *const Table, src: []const u8) ?Finding {
    const finding = examine(table, src, true);
    return if (finding.verdict == .found and (finding.length > 0 or isValid(table, finding.layout, src, true)))
        finding
    else
        null;
}

/// `is_whole` says that nothing follows `src`.
pub fn examine(table: *const Table, src: []const u8, is_whole: bool) Finding {
    // UTF-32LE's BOM begins with UTF-16LE's.
    for ([_]Layout{ .utf32le, .utf32be, .utf8, .utf16le, .utf16be }) |layout| {
        const bom = layout.bom();
        if (std.mem.startsWith(u8, src, bom)) return .{ .verdict = .found, .layout = layout, .length = bom.len };
        if (!is_whole and std.mem.startsWith(u8, bom, src)) return .{ .verdict = .need_more, .length = src.len + 1 };
    }
    for (sample_sizes) |size| {
        const is_all = src.len < size;
        if (is_all and !is_whole) return .{ .verdict = .need_more, .length = size };
        const sample = src[0..@min(size, src.len)];
        const is_last = is_all or size == sample_sizes[sample_sizes.len - 1];
        const finding = judge(table, sample, is_all, is_last) orelse continue;
        if (finding.verdict != .found and finding.verdict != .ambiguous) return finding;
        return findChange(finding.layout, sample, 0, is_all) orelse finding;
    }
    unreachable;
}

pub fn findChange(layout: Layout, text: []const u8, start: usize, is_whole: bool) ?Finding {
    const found = change.find(layout, text, start, is_whole) orelse return null;
    return .{ .verdict = .mixed, .layout = found.before, .rival = found.after, .length = found.offset };
}

fn isValid(table: *const Table, layout: Layout, text: []const u8, is_whole: bool) bool {
    const status = Conversion.init(table, .of(layout), .of(layout), .{}).whole(text, null).status;
    return status == .ok or (status == .incomplete and !is_whole);
}

const Bytes = struct {
    zeros: usize = 0,
    controls: usize = 0,
    /// Tabs and line feeds, which are the high bytes of Devanagari and Gurmukhi.
    breaks: usize = 0,

    fn count(sample: []const u8) Bytes {
        var bytes: Bytes = .{};
        for (sample) |byte| {
            bytes.zeros += @intFromBool(byte == 0);
            bytes.controls += @intFromBool(text_cost.isControl(byte));
            bytes.breaks += @intFromBool(byte == '\t' or byte == '\n');
        }
        return bytes;
    }
};

/// Whether a zero byte is there that is not just padding after whole units.
fn hasZeroInUnit(sample: []const u8) bool {
    const length = std.mem.trimEnd(u8, sample, "\x00").len;
    return std.mem.findScalar(u8, sample[0..@min(sample.len, length + length % 2)], 0) != null;
}

/// Null if a longer sample should decide.
fn judge(table: *const Table, sample: []const u8, is_all: bool, is_last: bool) ?Finding {
    const is_utf8 = isValid(table, .utf8, sample, is_all);
    const narrow: Finding = .{ .verdict = if (is_utf8) .found else .not_unicode };
    const bytes: Bytes = .count(sample);
    if (is_utf8 and bytes.controls == 0 and (2 * bytes.breaks < sample.len or sample.len < 8)) return narrow;
    // Nearly nothing but padding.
    if (sample.len - bytes.zeros < 2 and (sample.len > 4 or sample.len == bytes.zeros)) {
        return if (is_last) narrow else null;
    }

    var best: Layout = if (is_utf8) .utf8 else .latin1;
    var leader = text_cost.read(best, sample, is_all);
    if (!is_utf8) leader.cost += legacy_handicap;
    const narrow_cost = leader.cost;
    var second: Layout = best;
    var second_cost: text_cost.Cost = std.math.maxInt(text_cost.Cost);
    for ([_]Layout{ .utf16le, .utf16be, .utf32le, .utf32be }) |layout| {
        const reading = text_cost.read(layout, sample, is_all);
        // Even the best reading of data that is not text costs more than this.
        if (reading.cost > (13 * reading.characters + 30) * bit) continue;
        if (reading.cost < leader.cost) {
            second, second_cost = .{ best, leader.cost };
            best, leader = .{ layout, reading };
        } else if (reading.cost < second_cost) second, second_cost = .{ layout, reading.cost };
    }

    const lead = second_cost - leader.cost;
    if (lead < early_lead and !is_last) return null;
    // Multi-byte legacy text can pass for Han or Hangul, so likeness alone is not enough for UTF-16.
    const has_witness = hasZeroInUnit(sample) or
        (leader.is_valid and leader.pairs >= 2 and 2 * leader.pairs >= leader.characters);
    if (best == .latin1 or (!is_utf8 and !has_witness)) return if (is_last) narrow else null;
    // With no zero byte, valid UTF-8 has the benefit of any doubt.
    if (is_utf8 and !has_witness and narrow_cost < leader.cost + 16 * bit) {
        return if (is_last or best == .utf8) narrow else null;
    }
    if (lead < final_lead) {
        return if (second == .latin1) narrow else .{ .verdict = .ambiguous, .layout = best, .rival = second };
    }
    if (best == .utf8 or has_witness) return .{ .verdict = .found, .layout = best };
    if (!is_last) return null;
    // A column of digits reads as Gurmukhi with no space in it, but is far more common.
    return if (bytes.controls == bytes.zeros) narrow else .{ .verdict = .ambiguous, .layout = best };
}
