//! zutf for Zig programs: validating Unicode transcoding on the fastest backend that the CPU has.
//! `zutf.h` describes the contract; counts are bytes, and nothing here allocates.

const dispatch = @import("core/dispatch.zig");
const conversion = @import("core/conversion.zig");
const detection = @import("core/detect.zig");
const offsets = @import("core/offsets.zig");
const contract = @import("core/contract.zig");

pub const Encoding = @import("core/encoding.zig").Encoding;
pub const Status = contract.Status;
pub const Options = contract.Options;
pub const State = contract.State;
pub const Counts = contract.Counts;
pub const Result = contract.Result;
pub const Backend = @import("core/cpu.zig").Backend;
pub const Detected = struct { encoding: Encoding, bom_length: u8 = 0 };
pub const Unit = offsets.Unit;
pub const Error = dispatch.Error;

pub const backend = dispatch.current;
pub const setBackend = dispatch.select;
pub const isBackendUsable = dispatch.isUsable;

pub const maxLength = conversion.maxLength;

/// Converts as much of `src` as is valid and fits. The slices must not overlap. In an encoding with state,
/// each call starts a text; `transcodePiece` goes on with one.
pub fn transcode(from: Encoding, to: Encoding, src: []const u8, dst: []u8, options: Options) Error!Result {
    return transcodeParallel(from, to, src, dst, options, 1);
}

/// `transcode` on at most `threads` threads, or with 0 on one for each CPU. The result is the same.
pub fn transcodeParallel(from: Encoding, to: Encoding, src: []const u8, dst: []u8, options: Options, threads: usize) Error!Result {
    var state: State = .{};
    return (try between(from, to, options)).run(&state, src, dst, threads);
}

/// `transcode` for one piece of a text after another. Set `options.stream` for all but the last.
pub fn transcodePiece(from: Encoding, to: Encoding, state: *State, src: []const u8, dst: []u8, options: Options) Error!Result {
    return (try between(from, to, options)).run(state, src, dst, 1);
}

/// What `transcode` would report, given room enough.
pub fn measure(from: Encoding, to: Encoding, src: []const u8, options: Options) Error!Result {
    var state: State = .{};
    return (try between(from, to, options)).run(&state, src, null, 1);
}

inline fn between(from: Encoding, to: Encoding, options: Options) Error!conversion.Conversion {
    return .{ .table = try dispatch.active(), .from = from, .to = to, .options = options };
}

/// `counts.consumed` is the length of the valid prefix.
pub fn validate(encoding: Encoding, src: []const u8) Error!Result {
    return measure(encoding, encoding, src, .{});
}

/// The Unicode encoding of `src`, or null where naming one would be a guess.
pub fn detect(src: []const u8) Error!?Detected {
    const finding = detection.detect(try dispatch.active(), src) orelse return null;
    return .{ .encoding = @enumFromInt(@intFromEnum(finding.layout)), .bom_length = @intCast(finding.length) };
}

/// Maps ascending positions in UTF-8 or UTF-16 text into `mapped`, which may be `positions` itself.
/// `counts.produced` says how many: it stops at one that decreases or passes the end.
pub fn mapOffsets(encoding: Encoding, src: []const u8, from: Unit, to: Unit, positions: []const u32, mapped: []u32, options: Options) (Error || error{ UnsupportedEncoding, Overflow })!Result {
    if (encoding != .utf8 and encoding.form() != .utf16) return error.UnsupportedEncoding;
    var mapping: offsets.Mapping = .{ .offsets = positions.ptr, .mapped = mapped.ptr, .count = @min(positions.len, mapped.len), .from = from, .to = to };
    const result = offsets.map(try dispatch.active(), encoding.layout(), src, options, &mapping);
    return if (mapping.to_passed > 0xFFFF_FFFF) error.Overflow else result;
}
