//! The public C ABI. `zutf.h` documents each function.

const std = @import("std");
const zutf = @import("../zutf.zig");
const boundary = @import("boundary.zig");
const dispatch = @import("../core/dispatch.zig");
const Route = @import("../core/drive.zig").Route;
const Counts = zutf.Counts;
const Encoding = zutf.Encoding;
const Options = zutf.Options;

/// Those before this need no tables.
const first_code_page = @intFromEnum(Encoding.windows1252);
const replace_flag: u32 = @bitCast(Options{ .replace = true });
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
    // Each test is a branch of its own, and the sloppy one for overlap errs towards the full checks.
    usual: {
        if (unlikely(@max(from, to) >= first_code_page) or unlikely(flags > replace_flag)) break :usual;
        if (unlikely(src == null) or unlikely(dst == null) or unlikely(counts == null)) break :usual;
        if (unlikely(@intFromPtr(dst) -% @intFromPtr(src) < src_bytes) or
            unlikely(@intFromPtr(src) -% @intFromPtr(dst) < dst_bytes)) break :usual;
        const table = dispatch.settled() orelse break :usual;
        const kernel = table.get(.convert, @enumFromInt(from), @enumFromInt(to)) orelse break :usual;
        const started = kernel(src.?, src_bytes, dst.?, dst_bytes, flags == replace_flag, undefined);
        counts.?.* = started;
        if (unlikely(started.consumed != src_bytes)) {
            return transcodeRest(from, to, src, src_bytes, dst, dst_bytes, flags, counts);
        }
        return 0;
    }
    return transcodeChecked(from, to, src, src_bytes, dst, dst_bytes, flags, counts);
}

inline fn unlikely(condition: bool) bool {
    if (condition) {
        @branchHint(.cold);
        return true;
    }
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
    const route: Route = .{
        .table = dispatch.settled().?,
        .from = @enumFromInt(from),
        .to = @enumFromInt(to),
        .options = @bitCast(flags),
    };
    return report(route.finish(src.?[0..src_bytes], dst.?[0..dst_bytes], counts.?.*), counts);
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

export fn zutf_transcode_parallel(from: u32, to: u32, src: ?[*]u8, src_bytes: usize, dst: ?[*]u8, dst_bytes: usize, flags: u32, threads: u32, counts: ?*Counts) i32 {
    if (!arePossible(from, to, flags, transcode_flags) or isDangling(src, src_bytes) or isDangling(dst, dst_bytes)) {
        return refuse(boundary.bad_argument, counts);
    }
    const input = boundary.slice(src, src_bytes);
    const output = boundary.slice(dst, dst_bytes);
    if (boundary.overlaps(input, output)) return refuse(boundary.overlap, counts);
    return report(zutf.transcodeParallel(encodingOf(from).?, encodingOf(to).?, input, output, @bitCast(flags), threads), counts);
}

export fn zutf_transcoded_length(from: u32, to: u32, src: ?[*]u8, src_bytes: usize, flags: u32, counts: ?*Counts) i32 {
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
    const status = zutf_transcoded_length(encoding, @intFromEnum(Encoding.utf32le), src, src_bytes, flags, counts);
    if (counts) |out| out.produced /= 4;
    return status;
}

export fn zutf_map_offsets(encoding: u32, src: ?[*]u8, src_bytes: usize, from: u32, to: u32, offsets: ?[*]const u32, mapped: ?[*]u32, count: usize, flags: u32, counts: ?*Counts) i32 {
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
        if (offsets) |start| start[0..count] else &.{},
        if (mapped) |start| start[0..count] else &.{},
        @bitCast(flags),
    ) catch |failure| return refuse(if (failure == error.BackendUnavailable) boundary.bad_backend else boundary.bad_argument, counts);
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

/// The numbers between `cp850` and 100 name nothing, and programs may rely on that.
fn encodingOf(number: u32) ?Encoding {
    const after_gap = @intFromEnum(Encoding.cp850) + 1;
    if (number >= after_gap and number < 100) return null;
    const index = if (number < after_gap) number else number - 100 + after_gap;
    if (index >= Encoding.all.len) return null;
    const encoding: Encoding = @enumFromInt(index);
    return if (encoding == .ascii or encoding.hasState()) null else encoding;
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
