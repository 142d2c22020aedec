//! The public C ABI. `zutf.h` documents each function.

const std = @import("std");
const zutf = @import("../zutf.zig");
const boundary = @import("boundary.zig");
const dispatch = @import("../core/dispatch.zig");
const driver = @import("../core/driver.zig");
const Conversion = @import("../core/conversion.zig").Conversion;
const mayStartWithBom = @import("../core/conversion.zig").mayStartWithBom;
const State = @import("../base/contract.zig").State;
const Counts = zutf.Counts;
const Encoding = zutf.Encoding;
const Options = zutf.Options;

const replace_flag: u32 = @bitCast(Options{ .replace = true });
const converter_flags: u32 = @bitCast(Options{ .mixed_text = true, .round_trip = true });
const transcode_flags: u32 = @bitCast(Options{
    .replace = true,
    .stream = true,
    .skip = true,
    .strip_bom = true,
    .add_bom = true,
});
const assume_valid: u32 = @bitCast(Options{ .assume_valid = true });

/// Handles the usual call with no more than it needs: short strings spend most of their time here.
export fn zutf_transcode(
    from: u32,
    to: u32,
    src: ?[*]u8,
    src_bytes: usize,
    dst: ?[*]u8,
    dst_bytes: usize,
    flags: u32,
    counts: ?*Counts,
) i32 {
    const arguments = .{ from, to, src, src_bytes, dst, dst_bytes, flags, counts };
    // The sloppy test for overlap errs towards the full checks.
    if (unlikely(flags > replace_flag) or unlikely(src == null) or unlikely(dst == null) or unlikely(counts == null) or
        unlikely(@intFromPtr(dst) -% @intFromPtr(src) < src_bytes) or
        unlikely(@intFromPtr(src) -% @intFromPtr(dst) < dst_bytes)) return @call(.auto, transcodeChecked, arguments);
    if (unlikely(@max(from, to) > @intFromEnum(Encoding.utf32be))) {
        return @call(.never_inline, transcodeUsual(false), arguments);
    }
    return @call(.always_inline, transcodeUsual(true), arguments);
}

/// Among the Unicode forms there is no table to wait for and no BOM to lose, so their copy needs few registers.
fn transcodeUsual(comptime is_unicode: bool) @TypeOf(zutf_transcode) {
    return struct {
        fn run(
            from: u32,
            to: u32,
            src: ?[*]u8,
            src_bytes: usize,
            dst: ?[*]u8,
            dst_bytes: usize,
            flags: u32,
            counts: ?*Counts,
        ) callconv(.c) i32 {
            usual: {
                const route = driver.routeOf(.convert, from, to) orelse break :usual;
                if (!is_unicode and unlikely(mayLoseBom(to, src.?[0..src_bytes]))) break :usual;
                // These wait on the stack, which is cheaper than saving and restoring a register for each.
                var slots: struct { from: u32, to: u32, src: ?[*]u8, dst: ?[*]u8, dst_bytes: usize } = undefined;
                const kept: *volatile @TypeOf(slots) = &slots;
                kept.from, kept.to, kept.src, kept.dst, kept.dst_bytes = .{ from, to, src, dst, dst_bytes };
                const replace = flags != 0 and route.may_replace;
                const started = route.kernel(src.?, src_bytes, dst.?, dst_bytes, replace, route.data);
                if (isAll(started, src_bytes, counts.?)) return 0;
                return transcodeRest(kept.from, kept.to, kept.src, src_bytes, kept.dst, kept.dst_bytes, flags, counts);
            }
            return transcodeChecked(from, to, src, src_bytes, dst, dst_bytes, flags, counts);
        }
    }.run;
}

/// A kernel knows nothing of BOMs. It would replace one, count it, or write the U+FEFF that a few pages have.
inline fn mayLoseBom(to: u32, src: []const u8) bool {
    return @as(Encoding, @enumFromInt(to)).lacksBom() and mayStartWithBom(src);
}

/// Stores the counts one by one. Moved together, they would go by way of the stack, and stall.
inline fn isAll(started: Counts, src_bytes: usize, counts: *volatile Counts) bool {
    counts.consumed = started.consumed;
    counts.produced = started.produced;
    return !unlikely(started.consumed != src_bytes);
}

inline fn unlikely(condition: bool) bool {
    if (condition) {
        @branchHint(.cold);
        return true;
    }
    // This keeps each test a branch of its own. Merged, they take more instructions.
    asm volatile ("");
    return false;
}

noinline fn transcodeRest(
    from: u32,
    to: u32,
    src: ?[*]u8,
    src_bytes: usize,
    dst: ?[*]u8,
    dst_bytes: usize,
    flags: u32,
    counts: ?*Counts,
) callconv(.c) i32 {
    const input, const output = .{ src.?[0..src_bytes], dst.?[0..dst_bytes] };
    const conversion: Conversion = .init(dispatch.settled().?, @enumFromInt(from), @enumFromInt(to), @bitCast(flags));
    var state: State = .{};
    const result = driver.convertRest(&conversion, &state, input, output, counts.?.*);
    return report(conversion.ended(&state, output, result), counts);
}

noinline fn transcodeChecked(
    from: u32,
    to: u32,
    src: ?[*]u8,
    src_bytes: usize,
    dst: ?[*]u8,
    dst_bytes: usize,
    flags: u32,
    counts: ?*Counts,
) callconv(.c) i32 {
    return zutf_transcode_parallel(from, to, src, src_bytes, dst, dst_bytes, flags, 1, counts);
}

export fn zutf_transcode_parallel(
    from: u32,
    to: u32,
    src: ?[*]u8,
    src_bytes: usize,
    dst: ?[*]u8,
    dst_bytes: usize,
    flags: u32,
    threads: u32,
    counts: ?*Counts,
) i32 {
    if (!arePossible(from, to, flags, transcode_flags) or isDangling(src, src_bytes) or isDangling(dst, dst_bytes)) {
        return refuse(boundary.bad_argument, counts);
    }
    const input = boundary.slice(src, src_bytes);
    const output = boundary.slice(dst, dst_bytes);
    if (boundary.overlaps(input, output)) return refuse(boundary.overlap, counts);
    return report(
        zutf.transcodeParallel(encodingOf(from).?, encodingOf(to).?, input, output, @bitCast(flags), threads),
        counts,
    );
}

export fn zutf_transcoded_length(from: u32, to: u32, src: ?[*]u8, src_bytes: usize, flags: u32, counts: ?*Counts) i32 {
    usual: {
        if (unlikely(flags & ~assume_valid != 0) or unlikely(src == null) or unlikely(counts == null)) break :usual;
        const route = driver.routeOf(if (flags == 0) .measure else .measure_valid, from, to) orelse break :usual;
        if (unlikely(mayLoseBom(to, src.?[0..src_bytes]))) break :usual;
        if (isAll(route.kernel(src.?, src_bytes, undefined, 0, false, route.data), src_bytes, counts.?)) return 0;
        return measureRest(from, to, src, src_bytes, flags, counts);
    }
    return measureChecked(from, to, src, src_bytes, flags, counts);
}

noinline fn measureRest(
    from: u32,
    to: u32,
    src: ?[*]u8,
    src_bytes: usize,
    flags: u32,
    counts: ?*Counts,
) callconv(.c) i32 {
    const input = src.?[0..src_bytes];
    const conversion: Conversion = .init(dispatch.settled().?, @enumFromInt(from), @enumFromInt(to), @bitCast(flags));
    var state: State = .{};
    const result = driver.measureRest(&conversion, &state, input, counts.?.*);
    return report(conversion.ended(&state, null, result), counts);
}

noinline fn measureChecked(
    from: u32,
    to: u32,
    src: ?[*]u8,
    src_bytes: usize,
    flags: u32,
    counts: ?*Counts,
) callconv(.c) i32 {
    if (!arePossible(from, to, flags, transcode_flags | assume_valid) or isDangling(src, src_bytes)) {
        return refuse(boundary.bad_argument, counts);
    }
    return report(
        zutf.measure(encodingOf(from).?, encodingOf(to).?, boundary.slice(src, src_bytes), @bitCast(flags)),
        counts,
    );
}

export fn zutf_max_transcoded_length(from: u32, to: u32, src_bytes: usize) usize {
    return if (arePossible(from, to, 0, 0)) zutf.maxLength(src_bytes, encodingOf(from).?, encodingOf(to).?) else 0;
}

export fn zutf_validate(encoding: u32, src: ?[*]u8, src_bytes: usize, counts: ?*Counts) i32 {
    return zutf_transcoded_length(encoding, encoding, src, src_bytes, 0, counts);
}

export fn zutf_count_code_points(encoding: u32, src: ?[*]u8, src_bytes: usize, flags: u32, counts: ?*Counts) i32 {
    const source = encodingOf(encoding) orelse return refuse(boundary.bad_argument, counts);
    const status = if (source.facts().family.takesSurrogates())
        countWithSurrogates(source, src, src_bytes, flags, counts)
    else
        zutf_transcoded_length(encoding, @intFromEnum(Encoding.utf32le), src, src_bytes, flags, counts);
    if (counts) |out| out.produced /= 4;
    return status;
}

/// Where a lone surrogate is a code point like any other.
noinline fn countWithSurrogates(source: Encoding, src: ?[*]u8, src_bytes: usize, flags: u32, counts: ?*Counts) i32 {
    if (flags & ~(transcode_flags | assume_valid) != 0 or isDangling(src, src_bytes)) {
        return refuse(boundary.bad_argument, counts);
    }
    return report(zutf.measure(source, .iconv_utf32le, boundary.slice(src, src_bytes), @bitCast(flags)), counts);
}

export fn zutf_map_offsets(
    encoding: u32,
    src: ?[*]u8,
    src_bytes: usize,
    from: u32,
    to: u32,
    offsets: ?[*]const u32,
    mapped: ?[*]u32,
    count: usize,
    flags: u32,
    counts: ?*Counts,
) i32 {
    const allowed: u32 = @bitCast(Options{ .replace = true, .skip = true });
    if (!arePossible(encoding, encoding, flags, allowed) or isDangling(src, src_bytes) or
        @max(from, to) > @intFromEnum(zutf.Unit.utf32) or (count > 0 and (offsets == null or mapped == null)))
    {
        return refuse(boundary.bad_argument, counts);
    }
    const result = zutf.mapOffsets(
        encodingOf(encoding).?,
        boundary.slice(src, src_bytes),
        @enumFromInt(from),
        @enumFromInt(to),
        if (offsets) |first| first[0..count] else &.{},
        if (mapped) |first| first[0..count] else &.{},
        @bitCast(flags),
    ) catch |failure| return refuse(
        if (failure == error.BackendUnavailable) boundary.bad_backend else boundary.bad_argument,
        counts,
    );
    const status = report(result, counts);
    return if (status == 0 and result.counts.produced < count) boundary.bad_argument else status;
}

export fn zutf_is_ascii(src: ?[*]u8, src_bytes: usize) i32 {
    if (isDangling(src, src_bytes)) return boundary.bad_argument;
    const result = zutf.validate(.ascii, boundary.slice(src, src_bytes)) catch return boundary.bad_backend;
    return @intFromBool(result.status == .ok);
}

export fn zutf_detect(src: ?[*]u8, src_bytes: usize, encoding: ?*u32, bom_bytes: ?*usize) i32 {
    if (isDangling(src, src_bytes)) return boundary.bad_argument;
    const found = (zutf.detect(boundary.slice(src, src_bytes)) catch return boundary.bad_backend) orelse return 0;
    if (encoding) |out| out.* = @intFromEnum(found.encoding);
    if (bom_bytes) |out| out.* = found.bom_length;
    return 1;
}

export fn zutf_encoding_of(name: ?[*:0]const u8, encoding: ?*u32) i32 {
    const found = Encoding.named(std.mem.span(name orelse return boundary.bad_argument)) orelse
        return boundary.bad_argument;
    if (encoding) |out| out.* = @intFromEnum(found);
    return 0;
}

export fn zutf_encoding_name(encoding: u32) ?[*:0]const u8 {
    return (publicEncoding(encoding) orelse return null).name();
}

comptime {
    std.debug.assert(@sizeOf(zutf.Converter) <= 16 * @sizeOf(u64));
}

export fn zutf_converter_init(converter: ?*zutf.Converter, from: u32, to: u32, flags: u32) i32 {
    const source, const target = .{
        publicEncoding(from) orelse return boundary.bad_argument,
        publicEncoding(to) orelse return boundary.bad_argument,
    };
    const options: Options = @bitCast(flags);
    if (flags & ~(transcode_flags | converter_flags) != 0 or options.stream) return boundary.bad_argument;
    const is_page = source.facts().family == .page or source == .latin1 or source == .ascii;
    if ((options.add_bom and target.bom().len == 0) or (options.mixed_text and !is_page)) return boundary.bad_argument;
    (converter orelse return boundary.bad_argument).* = .init(source, target, options);
    return 0;
}

export fn zutf_convert(
    converter: ?*zutf.Converter,
    src: ?[*]u8,
    src_bytes: usize,
    dst: ?[*]u8,
    dst_bytes: usize,
    is_last: c_int,
    counts: ?*Counts,
) i32 {
    if (refusalOf(converter, src, src_bytes, dst, dst_bytes)) |code| return refuse(code, counts);
    return report(
        converter.?.convert(boundary.slice(src, src_bytes), boundary.slice(dst, dst_bytes), is_last != 0),
        counts,
    );
}

const Fault = extern struct { offset: u64 = 0, length: u32 = 0, code_point: u32 = 0 };

export fn zutf_converter_fault(converter: ?*const zutf.Converter, fault: ?*Fault) i32 {
    if (fault) |out| out.* = .{};
    const found = (converter orelse return boundary.bad_argument).fault() orelse return 0;
    if (fault) |out| out.* = .{ .offset = found.offset, .length = found.length, .code_point = found.code_point };
    return boundary.code(found.status);
}

export fn zutf_converter_pass(
    converter: ?*zutf.Converter,
    text: ?[*]u8,
    text_bytes: usize,
    dst: ?[*]u8,
    dst_bytes: usize,
    counts: ?*Counts,
) i32 {
    if (refusalOf(converter, text, text_bytes, dst, dst_bytes)) |code| return refuse(code, counts);
    if (converter.?.fault() == null) return refuse(boundary.bad_argument, counts);
    return report(converter.?.pass(boundary.slice(text, text_bytes), boundary.slice(dst, dst_bytes)), counts);
}

export fn zutf_converter_close(converter: ?*zutf.Converter, dst: ?[*]u8, dst_bytes: usize, counts: ?*Counts) i32 {
    if (refusalOf(converter, null, 0, dst, dst_bytes)) |code| return refuse(code, counts);
    return report(converter.?.close(boundary.slice(dst, dst_bytes)), counts);
}

fn refusalOf(converter: ?*zutf.Converter, src: ?[*]u8, src_bytes: usize, dst: ?[*]u8, dst_bytes: usize) ?i32 {
    if (converter == null or isDangling(src, src_bytes) or isDangling(dst, dst_bytes)) return boundary.bad_argument;
    return if (boundary.overlaps(boundary.slice(src, src_bytes), boundary.slice(dst, dst_bytes)))
        boundary.overlap
    else
        null;
}

export fn zutf_backend() ?[*:0]const u8 {
    return @tagName(zutf.backend() catch return null);
}

export fn zutf_available_backend(index: usize) ?[*:0]const u8 {
    var seen: usize = 0;
    for (zutf.Backend.all) |backend| {
        if (!zutf.isBackendUsable(backend)) continue;
        if (seen == index) return @tagName(backend);
        seen += 1;
    }
    return null;
}

export fn zutf_set_backend(name: ?[*:0]const u8) i32 {
    const text = std.mem.span(name orelse return boundary.bad_argument);
    const backend = dispatch.named(text) catch return boundary.bad_backend;
    zutf.setBackend(backend) catch return boundary.bad_backend;
    return 0;
}

export fn zutf_describe(status: i32) [*:0]const u8 {
    return switch (status) {
        boundary.bad_argument => "unknown encoding or flag, or a null pointer with a length",
        boundary.overlap => "src and dst overlap",
        boundary.bad_backend => "the backend asked for (see ZUTF_BACKEND) is unknown, or this CPU cannot run it",
        else => (std.enums.fromInt(zutf.Status, status) orelse return "unknown status").describe(),
    };
}

fn arePossible(from: u32, to: u32, flags: u32, allowed_flags: u32) bool {
    if (encodingOf(from) == null or encodingOf(to) == null or flags & ~allowed_flags != 0) return false;
    return !@as(Options, @bitCast(flags)).add_bom or encodingOf(to).?.bom().len > 0;
}

inline fn publicEncoding(number: u32) ?Encoding {
    const encoding = Encoding.withNumber(number) orelse return null;
    return if (encoding.facts().is_private) null else encoding;
}

/// For the calls that keep no state.
inline fn encodingOf(number: u32) ?Encoding {
    const encoding = publicEncoding(number) orelse return null;
    return if (encoding.facts().isSelfContained()) encoding else null;
}

fn isDangling(pointer: ?[*]u8, length: usize) bool {
    return pointer == null and length != 0;
}

inline fn report(outcome: zutf.Error!zutf.Result, counts: ?*Counts) i32 {
    const result = outcome catch return refuse(boundary.bad_backend, counts);
    if (counts) |out| out.* = result.counts;
    return boundary.code(result.status);
}

fn refuse(code: i32, counts: ?*Counts) i32 {
    if (counts) |out| out.* = .{};
    return code;
}
