//! Private entry points, shaped for cheap calls from JavaScript. TypeScript has checked the arrays
//! and their lengths. Unless a function says otherwise, it returns a status, takes its ranges from
//! the workspace's slots, and leaves its counts there.

const std = @import("std");
const zutf = @import("../zutf.zig");
const boundary = @import("boundary.zig");
const Conversion = @import("../core/conversion.zig").Conversion;
const contract = @import("../base/contract.zig");
const detection = @import("../detect/detect.zig");
const dispatch = @import("../core/dispatch.zig");
const offsets = @import("../core/offsets.zig");
const string = @import("../core/string.zig");
const types = @import("js_types.zig");
const Buffer = types.Buffer;
const Encoding = zutf.Encoding;
const Flags = types.Flags;
const Length = types.Length;
const Pair = types.Pair;
const Workspace = types.Workspace;

/// Tells a library from another release, whose entry points may differ.
pub fn zutf_js_stamp() callconv(.c) i32 {
    return @import("typescript.zig").stamp;
}

/// The workspace as a pointer, which is cheaper to pass than an array.
pub fn zutf_js_workspace(memory: Buffer) callconv(.c) *Workspace {
    const workspace: *Workspace = @ptrCast(@alignCast(memory.?));
    if (@import("builtin").cpu.arch != .wasm32) workspace.entries = &@import("js_entries.zig").all;
    return workspace;
}

/// The loader settles the backend before any call that converts.
inline fn table() *const @import("../arch/table.zig").Table {
    return dispatch.settled().?;
}

// A whole text, which needs no converter unless it stops short. Then these are negative, and the converter says why.

/// Returns the bytes written, or that would be.
pub fn zutf_js_convert_whole(
    workspace: *Workspace,
    pair: Pair,
    flags: Flags,
    src: Buffer,
    src_bytes: u32,
    dst: Buffer,
    dst_bytes: u32,
) callconv(.c) i32 {
    const input = boundary.slice(src, src_bytes);
    const output = if (flags.has_dst_range) workspace.slots.target(dst).? else boundary.slice(dst, dst_bytes);
    if (pair.from.facts().is_unresolved or boundary.overlaps(input, output)) return boundary.bad_argument;
    var conversion: Conversion = .init(table(), pair.from, pair.to, flags.options());
    conversion.substitutes = &workspace.substitutes;
    var state: contract.State = .{};
    const room = if (flags.measures) null else output;
    const result = conversion.ended(&state, room, conversion.run(&state, input, room));
    return if (result.status == .ok) @intCast(result.counts.produced) else boundary.bad_argument;
}

/// Returns a `Decoded`. The units go to the scratch buffer.
pub fn zutf_js_decode_whole(
    workspace: *Workspace,
    pair: Pair,
    flags: Flags,
    src: Buffer,
    length: Length,
) callconv(.c) i32 {
    const input = if (flags.has_src_range) workspace.slots.source(src).? else boundary.slice(src, length.bytes);
    if (input.len > types.decode_bytes) return boundary.bad_argument;
    // Knowing the encoding folds most of the driver away.
    if (pair.from == .utf8) return @call(.always_inline, decodeWhole, .{ .utf8, workspace, pair, flags, input });
    if (pair.from == .utf16le) return @call(.never_inline, decodeWhole, .{ .utf16le, workspace, pair, flags, input });
    if (pair.from.facts().is_unresolved) return boundary.bad_argument;
    return @call(.never_inline, decodeWhole, .{ null, workspace, pair, flags, input });
}

fn decodeWhole(comptime known: ?Encoding, workspace: *Workspace, pair: Pair, flags: Flags, src: []const u8) i32 {
    const given = flags.options();
    if (given.add_bom) return boundary.bad_argument;
    var whole: string.Whole = .{ .from = known orelse pair.from, .options = given };
    if (known != null) whole.options = .{
        .replace = given.replace,
        .stream = given.stream,
        .skip = given.skip,
        .strip_bom = given.strip_bom,
        .checks_order = given.checks_order,
        .assume_valid = given.assume_valid,
    };
    const units = string.decode(&whole, table(), src, &workspace.scratch) orelse return boundary.bad_argument;
    return @bitCast(types.Decoded{ .place = units.place, .units = @intCast(units.count) });
}

// The converter. The words say which text it is on, and get the fault.

/// Takes a piece.
pub fn zutf_js_convert(workspace: *Workspace, src: Buffer, dst: Buffer) callconv(.c) i32 {
    const words = &workspace.words;
    const input = workspace.slots.source(src) orelse return workspace.refuse(boundary.bad_argument);
    const output = workspace.slots.target(dst) orelse return workspace.refuse(boundary.bad_argument);
    if (boundary.overlaps(input, output)) return workspace.refuse(boundary.overlap);
    const room = if (words.flags.measures) null else output;
    const result = workspace.aim().convert(table(), input, room, words.flags.is_last, words.threads);
    return workspace.reportConversion(result);
}

/// Takes a piece to the units of a string, which fit `dst`. Returns a `Decoded`.
pub fn zutf_js_decode(workspace: *Workspace, src: Buffer, dst: Buffer) callconv(.c) i32 {
    const words = &workspace.words;
    const input = workspace.slots.source(src) orelse return workspace.refuse(boundary.bad_argument);
    const output = workspace.slots.target(dst) orelse return workspace.refuse(boundary.bad_argument);
    var piece: string.Piece = .{
        .from = words.pair.from,
        .options = words.flags.options(),
        .converter = workspace.aim(),
        .is_last = words.flags.is_last,
    };
    const units = string.decode(&piece, table(), input, output).?;
    _ = workspace.reportConversion(contract.Counts.stop(.{}, piece.status));
    return @bitCast(types.Decoded{ .place = units.place, .units = @intCast(units.count) });
}

/// Passes the fault, with the first `units` of the workspace's piece in its place. The output goes to its scratch
/// buffer. With `is_kept`, the same goes for that character under the converter's tag from now on.
pub fn zutf_js_pass(workspace: *Workspace, units: u32, is_kept: u32) callconv(.c) i32 {
    const converter, const code_point = .{ workspace.aim(), workspace.converter.fault.code_point };
    if (converter.fault.status == .ok or units > types.piece_units) return workspace.refuse(boundary.bad_argument);
    const text = workspace.piece[0 .. 2 * units];
    const result = converter.pass(table(), .utf16le, text, &workspace.scratch);
    if (is_kept != 0 and result.status == .ok) {
        workspace.substitutes.put(converter.options.tag, code_point, std.mem.bytesAsSlice(u16, text));
    }
    return workspace.report(result);
}

/// Makes the output so far a whole text. That goes to the workspace's scratch buffer.
pub fn zutf_js_close(workspace: *Workspace) callconv(.c) i32 {
    return workspace.report(workspace.aim().close(table(), &workspace.scratch));
}

/// After a fault, forgets the text from the slot `offset` on, all but its shifts.
pub fn zutf_js_drop(workspace: *Workspace) callconv(.c) i32 {
    workspace.aim().dropFrom(@intFromFloat(workspace.slots.offset));
    return 0;
}

// The main job on short text, and validation, in less time than setting the words takes.

/// Returns a `Packed`.
pub fn zutf_js_utf8_to_utf16(src: Buffer, src_length: Length, dst: Buffer, room: Length) callconv(.c) i32 {
    return short(.utf8, .utf16le, boundary.slice(src, src_length.bytes), boundary.slice(dst, room.bytes));
}

/// Returns a `Packed`.
pub fn zutf_js_utf16_to_utf8(src: Buffer, src_length: Length, dst: Buffer, room: Length) callconv(.c) i32 {
    return short(.utf16le, .utf8, boundary.slice(src, src_length.bytes), boundary.slice(dst, room.bytes));
}

inline fn short(comptime from: Encoding, comptime to: Encoding, src: []const u8, dst: []u8) i32 {
    if (src.len > comptime types.packed_units * from.unitBytes()) return boundary.bad_argument;
    if (boundary.overlaps(src, dst)) return boundary.overlap;
    const kernel = table().get(.convert, comptime from.facts().shape, comptime to.facts().shape);
    const started = if (kernel) |run|
        run(src.ptr, src.len, dst.ptr, dst.len, false, undefined)
    else
        contract.Counts{};
    const result = if (started.consumed == src.len)
        started.stop(.ok)
    else
        finishShort(from, to, src, dst, started);
    return @bitCast(types.Packed{
        .status = @intCast(@intFromEnum(result.status)),
        .consumed = @intCast(result.counts.consumed / comptime from.unitBytes()),
        .produced = @intCast(result.counts.produced / comptime to.unitBytes()),
    });
}

noinline fn finishShort(
    from: Encoding,
    to: Encoding,
    src: []const u8,
    dst: []u8,
    started: contract.Counts,
) contract.Result {
    var state: contract.State = .{};
    return @import("../core/driver.zig").convertRest(&.init(table(), from, to, .{}), &state, src, dst, started);
}

/// Returns 1 or 0.
pub fn zutf_js_is_utf8(src: Buffer, length: Length) callconv(.c) i32 {
    const text = boundary.slice(src, length.bytes);
    const kernel = table().get(.measure, .utf8, .utf8);
    const valid = if (kernel) |run| run(text.ptr, text.len, undefined, 0, false, undefined).consumed else 0;
    return @intFromBool(valid == text.len or isUtf8(text[valid..]));
}

noinline fn isUtf8(text: []const u8) bool {
    return Conversion.init(table(), .utf8, .utf8, .{}).whole(text, null).status == .ok;
}

/// Fills an array from the workspace's scratch buffer.
pub fn zutf_js_copy_out(workspace: *Workspace, dst: Buffer, length: Length) callconv(.c) i32 {
    if (length.bytes > types.scratch_bytes) return boundary.bad_argument;
    string.copy(boundary.slice(dst, length.bytes), workspace.scratch[0..length.bytes]);
    return 0;
}

// Questions about a text.

/// Returns the `Verdict` on the start of a text. `consumed` is its `length`; its layouts are in the words.
pub fn zutf_js_detect(workspace: *Workspace, is_whole: u32, src: Buffer) callconv(.c) i32 {
    const input = workspace.slots.source(src) orelse return boundary.bad_argument;
    return workspace.reportFinding(detection.examine(table(), input, is_whole != 0));
}

/// The same for a change from `encoding`, from byte `start` of the range on: `mixed`, or else `found`.
pub fn zutf_js_find_change(
    workspace: *Workspace,
    encoding: u32,
    start: u32,
    is_whole: u32,
    src: Buffer,
) callconv(.c) i32 {
    const input = workspace.slots.source(src) orelse return boundary.bad_argument;
    const found = detection.findChange(Encoding.withNumber(encoding).?.layout(), input, start, is_whole != 0);
    return workspace.reportFinding(found orelse .{ .verdict = .found });
}

/// `produced` counts the units that are `line_feed`, and `consumed` is where the last line starts.
pub fn zutf_js_count_lines(workspace: *Workspace, encoding: u32, line_feed: u32, src: Buffer) callconv(.c) i32 {
    const input = workspace.slots.source(src) orelse return boundary.bad_argument;
    const found = @import("../core/lines.zig").countEnding(
        Encoding.withNumber(encoding).?.layout(),
        @truncate(line_feed),
        input,
    );
    return workspace.report(.{ .status = .ok, .counts = .{ .consumed = found.last_start, .produced = found.count } });
}

/// Maps the ascending 32-bit offsets in `list`, and `produced` counts them. The slots hold the `Mapping`'s progress.
pub fn zutf_js_map_offsets(workspace: *Workspace, from: u32, to: u32, src: Buffer, list: Buffer) callconv(.c) i32 {
    const slots = &workspace.slots;
    const input = slots.source(src) orelse return boundary.bad_argument;
    const bytes = slots.target(list) orelse return boundary.bad_argument;
    var mapping: offsets.Mapping = .{
        .offsets = @ptrCast(@alignCast(bytes.ptr)),
        .mapped = @ptrCast(@alignCast(bytes.ptr)),
        .count = bytes.len / 4,
        .from_passed = @intFromFloat(slots.from_passed),
        .to_passed = @intFromFloat(slots.to_passed),
        .from = @enumFromInt(from),
        .to = @enumFromInt(to),
    };
    const words = &workspace.words;
    const result = offsets.map(table(), words.pair.from.layout(), input, words.flags.options(), &mapping);
    slots.from_passed = @floatFromInt(mapping.from_passed);
    slots.to_passed = @floatFromInt(mapping.to_passed);
    if (mapping.has_cut) workspace.words.has_cut = 1;
    return workspace.report(result);
}

/// Lays parts of `src` end to end in the workspace's piece. `list` holds the start and length of each, as doubles.
pub fn zutf_js_gather(workspace: *Workspace, src: Buffer, list: Buffer) callconv(.c) i32 {
    const input = workspace.slots.source(src) orelse return boundary.bad_argument;
    const parts = workspace.slots.target(list) orelse return boundary.bad_argument;
    const dst = &workspace.piece;
    const short_bytes = 128;
    var at: usize = 0;
    for (@as([*]align(1) const [2]f64, @ptrCast(parts.ptr))[0 .. parts.len / 16]) |part| {
        const start = types.whole(part[0]);
        const length = types.whole(part[1]);
        if (start > input.len or length > @min(input.len - start, dst.len - at)) return boundary.bad_argument;
        // A copy of fixed size has no branch on the length to mispredict.
        if (length <= short_bytes and @min(input.len - start, dst.len - at) >= short_bytes) {
            dst[at..][0..short_bytes].* = input[start..][0..short_bytes].*;
        } else @memcpy(dst[at..][0..length], input[start..][0..length]);
        at += length;
    }
    return 0;
}

// The system.

/// Asks Linux for huge pages under an array that zutf has just allocated, or gives its pages back.
pub fn zutf_js_advise(workspace: *Workspace, is_done: u32, array: Buffer) callconv(.c) i32 {
    const bytes = workspace.slots.source(array) orelse return boundary.bad_argument;
    @import("../os/pages.zig").advise(bytes, if (is_done != 0) .give_back else .huge);
    return 0;
}

/// Returns 1 if the files at two NUL-terminated paths are known to have the same extended attributes.
pub fn zutf_js_same_attributes(first: Buffer, second: Buffer) callconv(.c) i32 {
    return @intFromBool(@import("../os/attributes.zig").areSame(
        @ptrCast(first orelse return 0),
        @ptrCast(second orelse return 0),
    ));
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
    const backend = zutf.backend() catch if (dispatch.isWasmRequested()) .wasm else return boundary.bad_backend;
    return @intFromEnum(@as(zutf.Backend, backend));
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
