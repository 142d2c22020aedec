//! What a conversion takes and reports. All counts are bytes.

const Layout = @import("layout.zig").Layout;

/// Why a conversion stopped. The values are those of `zutf.h`.
pub const Status = enum(u8) {
    ok,
    incomplete,
    output_full,
    stray_continuation,
    missing_continuation,
    overlong,
    surrogate,
    out_of_range,
    unmappable,

    pub fn describe(status: Status) [:0]const u8 {
        return switch (status) {
            .ok => "ok",
            .incomplete => "the input ends inside a character",
            .output_full => "the next character does not fit",
            .stray_continuation => "a continuation byte without a lead byte",
            .missing_continuation => "a lead byte without its continuation bytes",
            .overlong => "an overlong encoding",
            .surrogate => "an unpaired or encoded surrogate",
            .out_of_range => "a value beyond U+10FFFF",
            .unmappable => "a character that the target cannot hold",
        };
    }
};

/// The bits are the flags of `zutf.h`.
pub const Options = packed struct(u32) {
    /// Write U+FFFD (`?` if the target lacks it) for bad text instead of stopping.
    replace: bool = false,
    /// More input follows, so a cut-off tail is `incomplete` in every mode.
    stream: bool = false,
    /// Leave bad text out instead of stopping. Wins over `replace`.
    skip: bool = false,
    /// Drop a leading U+FEFF.
    strip_bom: bool = false,
    /// Start the output with exactly one U+FEFF.
    add_bom: bool = false,
    /// Lengths only: do not validate. The length of bad text is then meaningless.
    assume_valid: bool = false,
    /// Not in the C ABI. Put a U+FEFF before any output, whatever that starts with, as glibc's UTF-16 does.
    bom_before_text: bool = false,
    /// The source is UTF-8, and its named encoding is that of each ill-formed byte.
    mixed_text: bool = false,
    /// Not in the C ABI. Refuse all that the Encoding Standard does, even where mail and glibc allow it.
    by_standard: bool = false,
    /// A character is unmappable if it would read back as another.
    round_trip: bool = false,
    /// For the driver: the output will be converted again, so stop at a code that is two characters.
    is_halfway: bool = false,
    /// Not in the C ABI. Keep the state's count of changes exact, at some cost on damaged text.
    counts_changes: bool = false,
    /// Not in the C ABI. With `strip_bom`, UTF-16 may not start with the BOM of the other byte order.
    checks_order: bool = false,
    /// For JavaScript: offsets in UTF-16 count units.
    counts_units: bool = false,
    /// Not in the C ABI. Which of the conversion's substitutes apply; 0 for none.
    tag: u11 = 0,
    reserved: u7 = 0,

    pub fn isStrict(options: Options) bool {
        return !options.replace and !options.skip;
    }

    /// Whether a kernel or a run may replace bad text without a word.
    pub fn replaces(options: Options) bool {
        return options.replace and !options.skip and !options.counts_changes;
    }
};

/// All that one piece of a text leaves to the next, but for a cut-off character. A text starts with the default.
pub const State = extern struct {
    /// The shifts of encodings that have them.
    decoder: u32 = 0,
    encoder: u32 = 0,
    /// Pieces of bad text that were replaced, skipped or substituted. It wraps around.
    changes: u32 = 0,
    has_read: bool = false,
    has_written: bool = false,

    pub inline fn pass(state: *State, counts: Counts) void {
        state.has_read |= counts.consumed > 0;
        state.has_written |= counts.produced > 0;
    }
};

pub const Counts = extern struct {
    consumed: usize = 0,
    produced: usize = 0,

    pub inline fn add(counts: *Counts, more: Counts) void {
        counts.consumed += more.consumed;
        counts.produced += more.produced;
    }

    /// A kernel that reads a byte twice can count it twice if another thread changes it meanwhile.
    /// The text is then anyone's guess, but its length must keep to the promised bound.
    pub inline fn bounded(counts: Counts, comptime from: Layout, comptime to: Layout) Counts {
        const most = counts.consumed / comptime from.unitBytes();
        return .{
            .consumed = counts.consumed,
            .produced = @min(counts.produced, most * comptime maxLength(1, from, to)),
        };
    }

    pub inline fn stop(counts: Counts, status: Status) Result {
        return .{ .status = status, .counts = counts };
    }
};

pub const Result = struct {
    status: Status,
    counts: Counts,
};

/// The most that `src_bytes` of input can produce in any mode, an added BOM aside. Saturates.
pub fn maxLength(src_bytes: usize, from: Layout, to: Layout) usize {
    // A cut-off unit is replaced like a whole one.
    const units = src_bytes / from.unitBytes() + @intFromBool(src_bytes % from.unitBytes() != 0);
    const bytes_per_unit: usize = switch (to.form()) {
        .single_byte => 1,
        .utf8 => if (from == .latin1) 2 else if (from.form() == .utf32) 4 else 3,
        .utf16 => if (from.form() == .utf32) 4 else 2,
        .utf32 => 4,
    };
    return units *| bytes_per_unit;
}
