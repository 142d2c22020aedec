//! Private entry points, shaped for cheap calls from JavaScript. TypeScript has checked the arrays
//! and their lengths. Unless a function says otherwise, it returns a status, takes its ranges from
//! the workspace's slots, and leaves its counts there.

const std = @import("std");
const zutf = @import("../zutf.zig");
const boundary = @import("boundary.zig");
const jobs = @import("js_jobs.zig");
const dispatch = @import("../core/dispatch.zig");
const Conversion = @import("../core/conversion.zig").Conversion;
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
        workspace.encode = zutf_js_encode;
        workspace.to_utf8 = zutf_js_utf16_to_utf8;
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

pub fn zutf_js_write(workspace: *Workspace, job: types.Job, mode: Mode, src: Buffer, dst: Buffer) callconv(.c) i32 {
    const slots = &workspace.slots;
    const input = types.range(src, slots.src_start, slots.src_end) orelse return boundary.bad_argument;
    const output = types.range(dst, slots.dst_start, slots.dst_end) orelse return boundary.bad_argument;
    if (boundary.overlaps(input, output)) return boundary.overlap;
    // In WebAssembly the parts are outside the module's memory.
    if (job == .gather and @import("builtin").cpu.arch != .wasm32) return jobs.gather(input, output, &workspace.piece);
    const conversion = conversionOf(mode) orelse return boundary.bad_argument;
    return if (job == .transcode) jobs.convert(slots, conversion, input, output, mode.helpers) else jobs.mapOffsets(slots, conversion, input, output);
}

pub fn zutf_js_read(workspace: *Workspace, job: types.Job, mode: Mode, src: Buffer) callconv(.c) i32 {
    const slots = &workspace.slots;
    const input = types.range(src, slots.src_start, slots.src_end) orelse return boundary.bad_argument;
    const conversion = conversionOf(mode) orelse return boundary.bad_argument;
    return if (job == .measure) jobs.convert(slots, conversion, input, null, mode.helpers) else jobs.inspect(slots, job, conversion, input);
}

/// Makes a string's units, and returns a `Decoded`; negative if the text is bad or too long.
/// In a stream, the workspace's `carry` holds a cut-off character from one call to the next.
pub fn zutf_js_decode(workspace: *Workspace, mode: Mode, src: Buffer, src_bytes: u32) callconv(.c) i32 {
    if (src_bytes > types.decode_bytes) return boundary.bad_argument;
    const conversion = conversionOf(mode) orelse return boundary.bad_argument;
    const input = boundary.slice(src, src_bytes);
    const is_chunk = conversion.options.stream;
    workspace.carry[1] = src_bytes;
    const units = (if (conversion.from.family() != .plain or conversion.options.mixed_text)
        (if (is_chunk) null else string.fromCoded(conversion, input, &workspace.scratch))
    else if (is_chunk)
        string.fromChunk(conversion.route(), @ptrCast(&workspace.carry[0]), input, &workspace.scratch)
    else
        string.fromWhole(conversion.route(), input, &workspace.scratch)) orelse return boundary.bad_argument;
    return @bitCast(types.Decoded{
        .place = if (units.is_wide) .wide else if (units.bytes.ptr == input.ptr) .source else .narrow,
        .units = @intCast(units.bytes.len >> @intFromBool(units.is_wide)),
    });
}

/// Converts all of a string that is in the workspace's piece, and returns the bytes written; or else is negative.
pub fn zutf_js_encode(workspace: *Workspace, mode: Mode, units: u32, dst: Buffer, dst_start: u32, dst_end: u32) callconv(.c) i32 {
    const conversion = conversionOf(mode) orelse return boundary.bad_argument;
    if (units > types.piece_units or dst_start > dst_end) return boundary.bad_argument;
    const result = conversion.whole(workspace.piece[0 .. 2 * units], boundary.slice(dst, dst_end)[dst_start..]);
    return if (result.status == .ok) @intCast(result.counts.produced) else boundary.bad_argument;
}

/// Returns 1 if the files at two NUL-terminated paths are known to have the same extended attributes.
pub fn zutf_js_same_attributes(first: Buffer, second: Buffer) callconv(.c) i32 {
    return @intFromBool(@import("../os/attributes.zig").areSame(@ptrCast(first orelse return 0), @ptrCast(second orelse return 0)));
}

/// Returns 1 or 0.
pub fn zutf_js_is_ignored(signal: u32) callconv(.c) i32 {
    return @intFromBool(@import("../os/signals.zig").isIgnored(signal));
}

/// With 1, puts off each signal that would end the process. With 0, lets one that came do so.
pub fn zutf_js_hold_signals(holds: u32) callconv(.c) i32 {
    if (holds != 0) @import("../os/signals.zig").hold() else @import("../os/signals.zig").release();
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

inline fn conversionOf(mode: Mode) ?Conversion {
    if (!mode.isPossible()) return null;
    return .{ .table = dispatch.settled() orelse return null, .from = @enumFromInt(mode.from), .to = @enumFromInt(mode.to), .options = mode.options() };
}
