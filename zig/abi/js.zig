//! Private entry points, shaped for cheap calls from JavaScript. TypeScript has checked the arrays
//! and their lengths. Unless a function says otherwise, it returns a status, takes its ranges from
//! the workspace's slots, and leaves its counts there.

const std = @import("std");
const zutf = @import("../zutf.zig");
const boundary = @import("boundary.zig");
const detection = @import("../core/detect.zig");
const dispatch = @import("../core/dispatch.zig");
const lines = @import("../core/lines.zig");
const offsets = @import("../core/offsets.zig");
const parallel = @import("../core/parallel.zig");
const string = @import("../core/string.zig");
const Layout = @import("../core/layout.zig").Layout;
const Route = @import("../core/drive.zig").Route;
const types = @import("js_types.zig");
const Buffer = types.Buffer;
const Mode = types.Mode;
const Workspace = types.Workspace;

/// Tells a library from another release, whose entry points may differ.
pub fn zutf_js_stamp() callconv(.c) i32 {
    return @import("typescript.zig").stamp;
}

/// The workspace as a pointer, which is cheaper to pass than an array.
pub fn zutf_js_workspace(memory: Buffer) callconv(.c) *Workspace {
    const workspace: *Workspace = @ptrCast(@alignCast(memory.?));
    if (workspace.decode == null) {
        workspace.decode = zutf_js_decode;
        workspace.encode = zutf_js_utf16_to_utf8;
    }
    return workspace;
}

/// Returns a `Packed`.
pub fn zutf_js_utf8_to_utf16(src: Buffer, src_bytes: u32, dst: Buffer, dst_bytes: u32, flags: u32) callconv(.c) i32 {
    return short(.utf8, .utf16le, boundary.slice(src, src_bytes), boundary.slice(dst, dst_bytes), flags);
}

/// Returns a `Packed`.
pub fn zutf_js_utf16_to_utf8(src: Buffer, src_bytes: u32, dst: Buffer, dst_bytes: u32, flags: u32) callconv(.c) i32 {
    return short(.utf16le, .utf8, boundary.slice(src, src_bytes), boundary.slice(dst, dst_bytes), flags);
}

inline fn short(comptime from: Layout, comptime to: Layout, src: []const u8, dst: []u8, flags: u32) i32 {
    if (src.len > comptime types.packed_units * from.unitBytes()) return boundary.bad_argument;
    if (boundary.overlaps(src, dst)) return boundary.overlap;
    // The loader settles the backend before any call.
    const table = dispatch.settled() orelse return boundary.bad_backend;
    const route: Route = .{ .table = table, .from = from, .to = to, .options = @bitCast(flags) };
    const started = route.start(src, dst);
    const result = if (started.consumed == src.len) started.stop(.ok) else route.finish(src, dst, started);
    return @bitCast(types.Packed{
        .status = @intCast(@intFromEnum(result.status)),
        .consumed = @intCast(result.counts.consumed / comptime from.unitBytes()),
        .produced = @intCast(result.counts.produced / comptime to.unitBytes()),
    });
}

/// Returns 1 or 0.
pub fn zutf_js_is_utf8(src: Buffer, src_bytes: u32) callconv(.c) i32 {
    const route: Route = .{ .table = dispatch.settled() orelse return boundary.bad_backend, .from = .utf8, .to = .utf8 };
    return @intFromBool(@call(.always_inline, Route.count, .{ route, boundary.slice(src, src_bytes) }).status == .ok);
}

pub fn zutf_js_transcode(workspace: *Workspace, mode: Mode, src: Buffer, dst: Buffer) callconv(.c) i32 {
    const slots = &workspace.slots;
    const input = types.range(src, slots.src_start, slots.src_end) orelse return boundary.bad_argument;
    const output = types.range(dst, slots.dst_start, slots.dst_end) orelse return boundary.bad_argument;
    if (boundary.overlaps(input, output)) return boundary.overlap;
    const route = routeOf(mode) orelse return boundary.bad_argument;
    return report(workspace, parallel.run(route, input, output, @as(usize, mode.helpers) + 1));
}

pub fn zutf_js_measure(workspace: *Workspace, mode: Mode, src: Buffer) callconv(.c) i32 {
    const input = source(workspace, src) orelse return boundary.bad_argument;
    const route = routeOf(mode) orelse return boundary.bad_argument;
    return report(workspace, parallel.run(route, input, null, @as(usize, mode.helpers) + 1));
}

/// Makes a string's units, and returns a `Decoded`; negative if the text is bad or too long.
/// In a stream, the `carry` slot holds a cut-off character from one call to the next,
/// and `consumed` is the chunk's length.
pub fn zutf_js_decode(workspace: *Workspace, mode: Mode, src: Buffer, src_bytes: u32) callconv(.c) i32 {
    if (src_bytes > types.decode_bytes) return boundary.bad_argument;
    const route = routeOf(mode) orelse return boundary.bad_argument;
    const input = boundary.slice(src, src_bytes);
    const units = (if (route.options.stream) chunk: {
        var carry: string.Carry = @bitCast(@as(u32, @intCast(types.whole(workspace.slots.carry))));
        defer workspace.slots.carry = types.number(@as(u32, @bitCast(carry)));
        workspace.slots.consumed = types.number(src_bytes);
        break :chunk string.fromChunk(route, &carry, input, &workspace.scratch);
    } else string.fromWhole(route, input, &workspace.scratch)) orelse return boundary.bad_argument;
    return @bitCast(types.Decoded{
        .place = if (units.is_wide) .wide else if (units.bytes.ptr == input.ptr) .source else .narrow,
        .units = @intCast(units.bytes.len >> @intFromBool(units.is_wide)),
    });
}

/// Maps ascending 32-bit offsets in place. Their range is in bytes, and `produced` counts them.
pub fn zutf_js_map_offsets(workspace: *Workspace, mode: Mode, src: Buffer, list: Buffer, from: u32, to: u32) callconv(.c) i32 {
    const slots = &workspace.slots;
    const input = source(workspace, src) orelse return boundary.bad_argument;
    const bytes = types.range(list, slots.dst_start, slots.dst_end) orelse return boundary.bad_argument;
    const route = routeOf(mode) orelse return boundary.bad_argument;
    var mapping: offsets.Mapping = .{
        .offsets = @ptrCast(@alignCast(bytes.ptr)),
        .mapped = @ptrCast(@alignCast(bytes.ptr)),
        .count = bytes.len / 4,
        .from_passed = @intFromFloat(slots.from_passed),
        .to_passed = @intFromFloat(slots.to_passed),
        .from = @enumFromInt(from),
        .to = @enumFromInt(to),
    };
    const result = offsets.map(route.table, route.from, input, route.options, &mapping);
    slots.from_passed = @floatFromInt(mapping.from_passed);
    slots.to_passed = @floatFromInt(mapping.to_passed);
    slots.cuts = @intFromBool(mapping.has_cut);
    return report(workspace, result);
}

/// Returns the `Verdict` on the start of a text. `consumed` is the finding's `length`.
pub fn zutf_js_detect(workspace: *Workspace, src: Buffer, is_whole: u32) callconv(.c) i32 {
    const input = source(workspace, src) orelse return boundary.bad_argument;
    return reportFinding(workspace, detection.examine(dispatch.settled() orelse return boundary.bad_backend, input, is_whole != 0));
}

/// Looks for a change from the mode's source to another encoding, from offset `start` of the range.
/// Returns the `Verdict` `mixed`, or else `found`.
pub fn zutf_js_find_change(workspace: *Workspace, mode: Mode, src: Buffer, start: u32) callconv(.c) i32 {
    const input = source(workspace, src) orelse return boundary.bad_argument;
    const route = routeOf(mode) orelse return boundary.bad_argument;
    return reportFinding(workspace, detection.findChange(route.from, input, start, !route.options.stream) orelse .{ .verdict = .found });
}

fn reportFinding(workspace: *Workspace, finding: detection.Finding) i32 {
    workspace.slots.encoding = @intFromEnum(finding.layout);
    workspace.slots.rival = @intFromEnum(finding.rival);
    workspace.slots.consumed = types.number(finding.length);
    return @intFromEnum(finding.verdict);
}

/// Returns 1 if the files at two NUL-terminated paths are known to have the same extended attributes.
pub fn zutf_js_same_attributes(first: Buffer, second: Buffer) callconv(.c) i32 {
    return @intFromBool(@import("../os/attributes.zig").areSame(@ptrCast(first orelse return 0), @ptrCast(second orelse return 0)));
}

/// `consumed` is the offset of the last line's start, and `produced` the number of line feeds.
pub fn zutf_js_count_lines(workspace: *Workspace, mode: Mode, src: Buffer) callconv(.c) i32 {
    const input = source(workspace, src) orelse return boundary.bad_argument;
    const found = lines.count((routeOf(mode) orelse return boundary.bad_argument).from, input);
    return report(workspace, .{ .status = .ok, .counts = .{ .consumed = found.last_start, .produced = found.count } });
}

/// Asks Linux for huge pages under an array that zutf has just allocated, or gives its pages back.
pub fn zutf_js_advise(workspace: *Workspace, memory: Buffer, is_done: u32) callconv(.c) i32 {
    const bytes = source(workspace, memory) orelse return boundary.bad_argument;
    @import("../os/pages.zig").advise(bytes, if (is_done != 0) .give_back else .huge);
    return 0;
}

/// The index of the backend in use, or of `wasm` if that is asked for.
/// Unless `settle` is set, negative before the first choice.
pub fn zutf_js_backend(settle: u32) callconv(.c) i32 {
    if (settle == 0 and dispatch.settled() == null) return boundary.bad_backend;
    return @intFromEnum(zutf.backend() catch if (dispatch.isWasmRequested()) zutf.Backend.wasm else return boundary.bad_backend);
}

/// Returns 1 or 0.
pub fn zutf_js_is_usable(backend: u32) callconv(.c) i32 {
    return @intFromBool(zutf.isBackendUsable(std.enums.fromInt(zutf.Backend, backend) orelse return 0));
}

pub fn zutf_js_select(backend: u32) callconv(.c) i32 {
    zutf.setBackend(std.enums.fromInt(zutf.Backend, backend) orelse return boundary.bad_backend) catch
        return boundary.bad_backend;
    return 0;
}

inline fn routeOf(mode: Mode) ?Route {
    if (!mode.isPossible()) return null;
    return .init(dispatch.settled() orelse return null, @enumFromInt(mode.from), @enumFromInt(mode.to), mode.options());
}

inline fn source(workspace: *Workspace, src: Buffer) ?[]u8 {
    return types.range(src, workspace.slots.src_start, workspace.slots.src_end);
}

inline fn report(workspace: *Workspace, result: zutf.Result) i32 {
    workspace.slots.consumed = types.number(result.counts.consumed);
    workspace.slots.produced = types.number(result.counts.produced);
    return boundary.code(result.status);
}
