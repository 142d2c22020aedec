//! The values that pass between TypeScript and `js.zig`. `typescript.zig` derives the other side.

const std = @import("std");
const Encoding = @import("../core/encoding.zig").Encoding;
const Converter = @import("../core/converter.zig").Converter;
const contract = @import("../core/contract.zig");

/// The data of a typed array; null if it is empty.
pub const Buffer = ?[*]u8;

/// Of the whole typed array before it. Bun takes it from the array itself.
pub const Length = packed struct(u32) { bytes: u32 };

/// Two encodings and the options, in one small integer. TypeScript makes them only from rows.
pub const Mode = packed struct(u32) {
    is_present: bool,
    from: u10,
    to: u10,
    flags: u10,
    unused: u1,

    pub inline fn source(mode: Mode) Encoding {
        return @enumFromInt(mode.from);
    }

    pub inline fn target(mode: Mode) Encoding {
        return @enumFromInt(mode.to);
    }

    pub inline fn options(mode: Mode) contract.Options {
        return @bitCast(@as(u32, mode.flags));
    }

    /// For a source that is no code page, and a string as the target.
    pub inline fn plainOptions(mode: Mode) contract.Options {
        const all = mode.options();
        return .{
            .replace = all.replace,
            .skip = all.skip,
            .strip_bom = all.strip_bom,
            .assume_valid = all.assume_valid,
        };
    }

    pub inline fn converter(mode: Mode) Converter {
        return .init(mode.source(), mode.target(), mode.options());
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
    /// The converter's offset, after a piece.
    offset: f64,
    /// A finding's two layouts.
    layout: f64,
    rival: f64,
    /// A `Mapping`'s two lengths so far, and whether it has cut a character.
    from_passed: f64,
    to_passed: f64,
    has_cut: f64,
    /// The most threads to use, less one.
    helpers: f64,

    pub inline fn source(slots: *const Slots, buffer: Buffer) ?[]u8 {
        return range(buffer, slots.src_start, slots.src_end);
    }

    pub inline fn target(slots: *const Slots, buffer: Buffer) ?[]u8 {
        return range(buffer, slots.dst_start, slots.dst_end);
    }

    pub fn reportFinding(slots: *Slots, finding: @import("../core/detect.zig").Finding) i32 {
        slots.layout = @intFromEnum(finding.layout);
        slots.rival = @intFromEnum(finding.rival);
        slots.consumed = number(finding.length);
        return @intFromEnum(finding.verdict);
    }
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
    /// TypeScript clears it before it first uses a tag.
    substitutes: @import("../core/substitutes.zig").Substitutes,
    /// What closing writes.
    small: [64]u8,
    slots: Slots,
    /// The converter in use. A stream copies its own in and out.
    converter: Converter,
    /// Those of `js_entries.zig`, in the library that saw this workspace.
    entries: ?*const anyopaque align(8),

    pub inline fn report(workspace: *Workspace, result: contract.Result) i32 {
        workspace.slots.consumed = number(result.counts.consumed);
        workspace.slots.produced = number(result.counts.produced);
        workspace.slots.offset = @floatFromInt(@as(i64, @intCast(workspace.converter.offset)));
        return @intFromEnum(result.status);
    }
};

/// The part of `buffer` between two offsets, or null if they make no sense.
inline fn range(buffer: Buffer, start: f64, end: f64) ?[]u8 {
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
