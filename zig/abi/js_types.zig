//! The values that pass between TypeScript and `js.zig`. `typescript.zig` derives the other side.

const std = @import("std");
const Encoding = @import("../core/encoding.zig").Encoding;
const contract = @import("../core/contract.zig");

/// The data of a typed array; null if it is empty.
pub const Buffer = ?[*]u8;

/// Two encodings and the options, in one small integer.
pub const Mode = packed struct(u32) {
    from: u8,
    to: u8,
    flags: u9,
    /// The most threads to use, less one.
    helpers: u6,
    unused: u1,

    pub inline fn options(mode: Mode) contract.Options {
        return @bitCast(@as(u32, mode.flags));
    }

    pub inline fn isPossible(mode: Mode) bool {
        return @max(mode.from, mode.to) < Encoding.all.len;
    }
};

/// The whole result of a short call, in units. It is small enough to stay an unboxed integer.
pub const Packed = packed struct(i32) { status: u4, consumed: u13, produced: u14, sign: u1 = 0 };
/// The longest source whose result fits `Packed`.
pub const packed_units = 4096;

/// Where the units of a decoded string are, and how many.
pub const Decoded = packed struct(i32) { place: Place, units: u29, sign: u1 = 0 };
pub const Place = enum(u2) { source, narrow, wide };

/// Arguments and results that are too many or too large for an integer. Offsets go through memory
/// because Bun before 1.4 garbles a double argument that its JIT holds as an integer.
pub const Slots = extern struct {
    src_start: f64,
    src_end: f64,
    dst_start: f64,
    dst_end: f64,
    consumed: f64,
    produced: f64,
    /// Further values that go in and come back. Each `Job` says what they are.
    notes: [4]f64,
};

/// What `zutf_js_read` and `zutf_js_write` can do. Only the first three have a `dst`.
pub const Job = enum(u32) {
    /// The note is the text's `State`.
    transcode,
    /// Maps ascending 32-bit offsets in `dst`, and `produced` counts them. The notes are a `Mapping`'s two
    /// lengths so far, its units as `3 * from + to`, and whether it has cut a character.
    map_offsets,
    /// Lays parts of `src` end to end in the workspace's piece. `dst` holds the start and length of each, as doubles.
    gather,
    /// As `transcode`.
    measure,
    /// Returns the `Verdict` on the start of a text. `consumed` is its `length`, and the notes its two layouts.
    detect,
    /// The same for a change of encoding from the offset in the first note: `mixed`, or else `found`.
    find_change,
    /// `produced` counts line feeds, and `consumed` is where the last line starts.
    count_lines,
    /// Asks Linux for huge pages under an array that zutf has just allocated.
    ask_huge_pages,
    give_back_pages,
    /// Makes the restricted table of the mode's source, from ranges in `src`.
    restrict,
};

pub const scratch_bytes = 1 << 20;
/// A string is read in pieces that stay in the cache until they are converted.
pub const piece_units = 32768;
/// The longest input that one call decodes. The scratch buffer holds it and its units.
pub const decode_bytes = scratch_bytes / 4;

/// One thread's memory, owned by TypeScript.
pub const Workspace = extern struct {
    scratch: [scratch_bytes]u8,
    /// Node-API writes a terminator after the units.
    piece: [2 * piece_units + 64]u8,
    slots: Slots,
    /// A `core/string.zig` `Carry`, and the length of the chunk that left it.
    carry: [2]u32,
    /// Of the library that first saw this workspace. On Deno the bridge calls these, and so follows
    /// that library's choice of backend.
    decode: ?*const fn (*Workspace, Mode, Buffer, u32) callconv(.c) i32 align(8),
    encode: ?*const fn (*Workspace, Mode, u32, Buffer, u32, u32) callconv(.c) i32 align(8),
    to_utf8: ?*const fn (Buffer, u32, Buffer, u32, u32) callconv(.c) i32 align(8),
};

/// The part of `buffer` between two offsets, or null if they make no sense.
pub inline fn range(buffer: Buffer, start: f64, end: f64) ?[]u8 {
    const limit = @min(1 << 53, std.math.maxInt(isize));
    if (!(start >= 0 and start <= end and end <= limit) or (buffer == null and end > 0)) return null;
    return @import("boundary.zig").slice(buffer, whole(end))[whole(start)..];
}

pub inline fn whole(value: f64) usize {
    return @intCast(@as(isize, @intFromFloat(value)));
}

pub inline fn number(value: usize) f64 {
    return @floatFromInt(@as(isize, @intCast(value)));
}

pub const window_bytes = 2 * decode_bytes;

/// All that the WebAssembly module shares. The workspace comes first.
pub const WasmMemory = extern struct {
    workspace: Workspace,
    input: [window_bytes]u8 align(64),
    output: [window_bytes]u8,
};
