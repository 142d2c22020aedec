//! Private entry points, shaped for cheap calls from JavaScript; `src/ffi/symbols.ts` lists them.
//! The TypeScript layer has checked every argument. Offsets and counts travel as doubles, which are
//! exact to 2^53 and need no BigInt.

const zutf = @import("../zutf.zig");
const boundary = @import("boundary.zig");
const detection = @import("../core/detect.zig");
const dispatch = @import("../core/dispatch.zig");
const lines = @import("../core/lines.zig");
const Route = @import("../core/drive.zig").Route;

const Buffer = ?[*]u8;

/// `from | to << 4 | flags << 8`
const Mode = packed struct(u32) {
    from: u4,
    to: u4,
    flags: u24,

    fn route(mode: Mode) zutf.Error!Route {
        return .{
            .table = try dispatch.active(),
            .from = @enumFromInt(mode.from),
            .to = @enumFromInt(mode.to),
            .options = @bitCast(@as(u32, mode.flags)),
        };
    }
};

/// The whole result of a call on at most 4096 units, small enough to stay an unboxed integer.
const Brief = packed struct(i32) { status: u4, consumed: u13, produced: u14, sign: u1 = 0 };

pub fn zutf_js_brief_utf8_to_utf16(
    src: Buffer,
    src_bytes: u32,
    dst: Buffer,
    dst_bytes: u32,
    flags: u32,
) callconv(.c) i32 {
    return brief(.utf8, .utf16le, boundary.slice(src, src_bytes), boundary.slice(dst, dst_bytes), flags);
}

pub fn zutf_js_brief_utf16_to_utf8(
    src: Buffer,
    src_bytes: u32,
    dst: Buffer,
    dst_bytes: u32,
    flags: u32,
) callconv(.c) i32 {
    return brief(.utf16le, .utf8, boundary.slice(src, src_bytes), boundary.slice(dst, dst_bytes), flags);
}

inline fn brief(comptime from: zutf.Encoding, comptime to: zutf.Encoding, src: []const u8, dst: []u8, flags: u32) i32 {
    if (boundary.overlaps(src, dst)) return boundary.overlap;
    // The loader settles the backend before any call.
    const table = dispatch.settled() orelse return boundary.bad_backend;
    const route: Route = .{ .table = table, .from = from, .to = to, .options = @bitCast(flags) };
    const started = route.start(src, dst);
    const result = if (started.consumed == src.len) started.stop(.ok) else route.finish(src, dst, started);
    return @bitCast(Brief{
        .status = @intCast(@intFromEnum(result.status)),
        .consumed = @intCast(result.counts.consumed / comptime from.unitBytes()),
        .produced = @intCast(result.counts.produced / comptime to.unitBytes()),
    });
}

pub fn zutf_js_transcode(
    mode: u32,
    src: Buffer,
    src_start: f64,
    src_end: f64,
    dst: Buffer,
    dst_start: f64,
    dst_end: f64,
    counts: Buffer,
) callconv(.c) i32 {
    const input = range(src, src_start, src_end);
    const output = range(dst, dst_start, dst_end);
    if (boundary.overlaps(input, output)) return boundary.overlap;
    const route = @as(Mode, @bitCast(mode)).route() catch return boundary.bad_backend;
    return report(route.transcode(input, output), counts);
}

pub fn zutf_js_measure(mode: u32, src: Buffer, start: f64, end: f64, counts: Buffer) callconv(.c) i32 {
    const route = @as(Mode, @bitCast(mode)).route() catch return boundary.bad_backend;
    return report(route.measure(range(src, start, end)), counts);
}

/// Returns `encoding | bom_length << 4`, or -1 for no encoding, or `-1 - n` to ask for n bytes.
/// The start of a stream only nominates: the caller must validate as it goes.
pub fn zutf_js_nominate(src: Buffer, length: f64, is_whole: u32) callconv(.c) i32 {
    const table = dispatch.active() catch return boundary.bad_backend;
    return switch (detection.nominate(table, range(src, 0, length), is_whole != 0)) {
        .found => |found| @as(i32, found.bom_length) << 4 | @intFromEnum(found.encoding),
        .unknown => -1,
        .need => |needed| -1 - @as(i32, @intCast(needed)),
    };
}

/// Stores the offset of the last line's start, and the number of line feeds.
pub fn zutf_js_count_lines(encoding: u32, src: Buffer, start: f64, end: f64, counts: Buffer) callconv(.c) i32 {
    const found = lines.count(@enumFromInt(encoding), range(src, start, end));
    return report(.{ .status = .ok, .counts = .{ .consumed = found.last_start, .produced = found.count } }, counts);
}

/// The index of the backend in use. Unless `settle` is set, negative before the first choice.
pub fn zutf_js_backend(settle: u32) callconv(.c) i32 {
    if (settle == 0 and dispatch.settled() == null) return boundary.bad_backend;
    return @intFromEnum(zutf.backend() catch return boundary.bad_backend);
}

pub fn zutf_js_is_usable(backend: u32) callconv(.c) i32 {
    return @intFromBool(zutf.isBackendUsable(@enumFromInt(backend)));
}

pub fn zutf_js_select(backend: u32) callconv(.c) i32 {
    zutf.setBackend(@enumFromInt(backend)) catch return boundary.bad_backend;
    return 0;
}

inline fn range(buffer: Buffer, start: f64, end: f64) []u8 {
    return boundary.slice(buffer, offset(end))[offset(start)..];
}

inline fn offset(value: f64) usize {
    return @intCast(@as(i64, @intFromFloat(value)));
}

inline fn report(result: zutf.Result, counts: Buffer) i32 {
    const out: *align(1) [2]f64 = @ptrCast(counts.?);
    out.* = .{
        @floatFromInt(@as(i64, @intCast(result.counts.consumed))),
        @floatFromInt(@as(i64, @intCast(result.counts.produced))),
    };
    return boundary.code(result.status);
}
