//! zutf for Zig programs: validating Unicode transcoding on the fastest backend that the CPU has.
//! `zutf.h` describes the contract; counts are bytes, and nothing here allocates.

const dispatch = @import("core/dispatch.zig");
const conversion = @import("core/conversion.zig");
const detection = @import("detect/detect.zig");
const offsets = @import("core/offsets.zig");
const parallel = @import("core/parallel.zig");
const contract = @import("base/contract.zig");

pub const Encoding = @import("codecs/encoding.zig").Encoding;
pub const Status = contract.Status;
pub const Options = contract.Options;
pub const Counts = contract.Counts;
pub const Result = contract.Result;
pub const Backend = @import("base/cpu.zig").Backend;
pub const Detected = struct { encoding: Encoding, bom_length: u8 = 0 };
pub const Unit = offsets.Unit;
pub const Error = dispatch.Error;

pub const backend = dispatch.current;
pub const setBackend = dispatch.select;
pub const isBackendUsable = dispatch.isUsable;

pub const maxLength = conversion.maxLength;

/// Converts as much of `src` as is valid and fits. The slices must not overlap. In an encoding with state,
/// each call starts a text; a `Converter` goes on with one.
pub fn transcode(from: Encoding, to: Encoding, src: []const u8, dst: []u8, options: Options) Error!Result {
    return (try between(from, to, options)).whole(src, dst);
}

/// `transcode` on at most `threads` threads, or with 0 on one for each CPU. The result is the same.
pub fn transcodeParallel(
    from: Encoding,
    to: Encoding,
    src: []const u8,
    dst: []u8,
    options: Options,
    threads: usize,
) Error!Result {
    const job = try between(from, to, options);
    var state: contract.State = .{};
    return job.ended(&state, dst, parallel.run(&job, &state, src, dst, threads));
}

/// What `transcode` would report, given room enough.
pub fn measure(from: Encoding, to: Encoding, src: []const u8, options: Options) Error!Result {
    return (try between(from, to, options)).whole(src, null);
}

inline fn between(from: Encoding, to: Encoding, options: Options) Error!conversion.Conversion {
    var settled = options;
    settled.strip_bom |= to.lacksBom();
    return .init(try dispatch.active(), from, to, settled);
}

/// Takes one text piece by piece. `zutf.h` describes each call. It needs no `deinit`, and a copy is a checkpoint.
pub const Converter = extern struct {
    inner: @import("core/converter.zig").Converter,

    pub const Fault = struct { status: Status, offset: u64, length: u32, code_point: u32 };

    pub fn init(from: Encoding, to: Encoding, options: Options) Converter {
        var settled = options;
        settled.bom_before_text |= to.facts().is_unresolved and !options.strip_bom and !options.add_bom;
        settled.strip_bom |= from.facts().is_unresolved or to.lacksBom();
        return .{ .inner = .init(from, to, settled) };
    }

    pub fn convert(converter: *Converter, src: []const u8, dst: []u8, is_last: bool) Error!Result {
        return converter.inner.convert(try dispatch.active(), src, dst, is_last, 1);
    }

    /// The bad text at which the last `convert` stopped.
    pub fn fault(converter: *const Converter) ?Fault {
        const found = converter.inner.fault;
        if (found.status == .ok) return null;
        return .{
            .status = found.status,
            .offset = converter.inner.offset,
            .length = found.length,
            .code_point = found.code_point,
        };
    }

    /// There must be a fault. `text` is UTF-8.
    pub fn pass(converter: *Converter, text: []const u8, dst: []u8) Error!Result {
        return converter.inner.pass(try dispatch.active(), .utf8, text, dst);
    }

    pub fn close(converter: *Converter, dst: []u8) Error!Result {
        return converter.inner.close(try dispatch.active(), dst);
    }
};

/// `counts.consumed` is the length of the valid prefix.
pub fn validate(encoding: Encoding, src: []const u8) Error!Result {
    return measure(encoding, encoding, src, .{});
}

/// The Unicode encoding of `src`, or null where naming one would be a guess.
pub fn detect(src: []const u8) Error!?Detected {
    const finding = detection.detect(try dispatch.active(), src) orelse return null;
    return .{ .encoding = .of(finding.layout), .bom_length = @intCast(finding.length) };
}

/// Maps ascending positions in UTF-8 or UTF-16 text into `mapped`, which may be `positions` itself.
/// `counts.produced` says how many: it stops at one that decreases or passes the end.
pub fn mapOffsets(
    encoding: Encoding,
    src: []const u8,
    from: Unit,
    to: Unit,
    positions: []const u32,
    mapped: []u32,
    options: Options,
) (Error || error{ UnsupportedEncoding, Overflow })!Result {
    if (encoding != .utf8 and encoding != .utf16le and encoding != .utf16be) return error.UnsupportedEncoding;
    var mapping: offsets.Mapping = .{
        .offsets = positions.ptr,
        .mapped = mapped.ptr,
        .count = @min(positions.len, mapped.len),
        .from = from,
        .to = to,
    };
    const result = offsets.map(try dispatch.active(), encoding.layout(), src, options, &mapping);
    return if (mapping.to_passed > 0xFFFF_FFFF) error.Overflow else result;
}
