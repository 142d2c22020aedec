//! The values that pass between TypeScript and `js.zig`. `typescript.zig` derives the other side.

const std = @import("std");
const Encoding = @import("../codecs/encoding.zig").Encoding;
const Converter = @import("../core/converter.zig").Converter;
const contract = @import("../base/contract.zig");
pub const Place = @import("../core/string.zig").Place;

/// The data of a typed array; null if it is empty.
pub const Buffer = ?[*]u8;

/// Of the whole typed array before it. Bun takes it from the array itself.
pub const Length = packed struct(u32) { bytes: u32 };

/// The whole result of a short call, in units. It is small enough to stay an unboxed integer.
pub const Packed = packed struct(i32) { status: u4, consumed: u13, produced: u14, sign: u1 = 0 };
/// The longest source whose result fits `Packed`.
pub const packed_units = 4096;

/// TypeScript takes these numbers only from rows.
pub const Pair = packed struct(u32) { from: Encoding, to: Encoding };

/// The options, and in their reserved bits what kind of call this is.
pub const Flags = packed struct(u32) {
    option_bits: std.meta.Int(.unsigned, @bitOffsetOf(contract.Options, "reserved")),
    is_first: bool,
    is_last: bool,
    measures: bool,
    /// For a whole text: take this range from the slots.
    has_src_range: bool,
    has_dst_range: bool,
    unused: std.meta.Int(.unsigned, 27 - @bitOffsetOf(contract.Options, "reserved")),

    pub inline fn options(flags: Flags) contract.Options {
        return @bitCast(@as(u32, flags.option_bits));
    }
};

/// Where the units of a decoded string are, and how many.
pub const Decoded = packed struct(i32) { place: Place, units: u29, sign: u1 = 0 };

/// The small arguments and results of a call. Memory is cheaper than arguments for every runtime's calls.
pub const Words = extern struct {
    /// An open source comes back resolved.
    pair: Pair,
    flags: Flags,
    threads: u32,

    status: i32,
    changes: u32,
    /// The fields of a `Fault`, if the status is one.
    fault_length: u32,
    code_point: u32,
    shown_length: u32,
    shown_low: u32,
    shown_high: u32,
    /// A finding's two layouts.
    layout: u32,
    rival: u32,
    /// Whether a `Mapping` has cut a character.
    has_cut: u32,
};

/// Those that may pass 2^32. They are no arguments, since Bun before 1.4 garbles a double that its JIT holds as an
/// integer.
pub const Slots = extern struct {
    src_start: f64,
    src_end: f64,
    dst_start: f64,
    dst_end: f64,
    consumed: f64,
    produced: f64,
    /// The converter's offset, after a piece.
    offset: f64,
    /// A `Mapping`'s two lengths so far.
    from_passed: f64,
    to_passed: f64,

    pub inline fn source(slots: *const Slots, buffer: Buffer) ?[]u8 {
        return range(buffer, slots.src_start, slots.src_end);
    }

    pub inline fn target(slots: *const Slots, buffer: Buffer) ?[]u8 {
        return range(buffer, slots.dst_start, slots.dst_end);
    }
};

pub const scratch_bytes = 1 << 20;
/// A string is read in pieces that stay in the cache until they are converted.
pub const piece_units = 32768;
/// The longest input that is decoded into the scratch buffer.
pub const decode_bytes = scratch_bytes / 4;

/// One thread's memory, owned by TypeScript.
pub const Workspace = extern struct {
    scratch: [scratch_bytes]u8,
    /// Node-API writes a terminator after the units.
    piece: [2 * piece_units + 64]u8,
    /// TypeScript clears it before it first uses a tag.
    substitutes: @import("../core/substitutes.zig").Substitutes,
    slots: Slots,
    words: Words,
    /// That of the last call. TypeScript saves and restores it, and never looks inside.
    converter: Converter,
    /// Those of `js_entries.zig`, in the library that saw this workspace.
    entries: ?*const anyopaque align(8),

    /// The converter, as the words set it for this call.
    pub inline fn aim(workspace: *Workspace) *Converter {
        const words, const converter = .{ &workspace.words, &workspace.converter };
        const pair, const flags = .{ words.pair, words.flags };
        if (flags.is_first) converter.* = .init(pair.from, pair.to, .{});
        converter.from, converter.to, converter.options = .{ pair.from, pair.to, flags.options() };
        converter.substitutes, converter.state.changes = .{ &workspace.substitutes, 0 };
        return converter;
    }

    pub inline fn report(workspace: *Workspace, result: contract.Result) i32 {
        workspace.slots.consumed = number(result.counts.consumed);
        workspace.slots.produced = number(result.counts.produced);
        workspace.words.status = @intFromEnum(result.status);
        return @intFromEnum(result.status);
    }

    /// `report` after a call of the converter.
    pub inline fn reportConversion(workspace: *Workspace, result: contract.Result) i32 {
        const words, const converter = .{ &workspace.words, &workspace.converter };
        workspace.slots.offset = @floatFromInt(@as(i64, @intCast(converter.offset)));
        words.pair.from, words.changes = .{ converter.from, converter.state.changes };
        if (result.status != .ok) {
            const fault = &converter.fault;
            words.fault_length, words.code_point = .{ fault.length, fault.code_point };
            words.shown_length = fault.shown_length;
            words.shown_low, words.shown_high = @as([2]u32, @bitCast(fault.shown));
        }
        return workspace.report(result);
    }

    pub fn reportFinding(workspace: *Workspace, finding: @import("../detect/detect.zig").Finding) i32 {
        workspace.words.layout = @intFromEnum(finding.layout);
        workspace.words.rival = @intFromEnum(finding.rival);
        workspace.slots.consumed = number(finding.length);
        return @intFromEnum(finding.verdict);
    }

    pub fn refuse(workspace: *Workspace, code: i32) i32 {
        workspace.words.status = code;
        return code;
    }
};

/// The part of `buffer` between two offsets, or null if they make no sense.
inline fn range(buffer: Buffer, start: f64, end: f64) ?[]u8 {
    const first, const last = .{ whole(start), whole(end) };
    if (first > last or (buffer == null and last > 0)) return null;
    return @import("boundary.zig").slice(buffer, last)[first..];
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
