//! Entry points that take or make a JavaScript string, so that a conversion is one call.

const napi = @import("napi.zig");
const boundary = @import("boundary.zig");
const entries = @import("js_entries.zig");
const types = @import("js_types.zig");
const Flags = types.Flags;
const Pair = types.Pair;
const Workspace = types.Workspace;

/// `zutf_js_decode_whole` to a string, or undefined where that fails.
pub fn decodeWhole(
    env: napi.Env,
    workspace: *Workspace,
    pair: Pair,
    flags: Flags,
    src: napi.Bytes,
) napi.Error!napi.Value {
    const length: types.Length = .{ .bytes = @min(src.len, types.decode_bytes + 1) };
    const decoded = entries.get(workspace.entries.?, "zutf_js_decode_whole")(workspace, pair, flags, src.ptr, length);
    const start = if (flags.has_src_range) workspace.slots.src_start else 0;
    return stringOf(env, @bitCast(decoded), src.ptr, start, &workspace.scratch);
}

/// `zutf_js_decode` by way of the scratch buffer, to a string.
pub fn decode(env: napi.Env, workspace: *Workspace, src: types.Buffer) napi.Error!napi.Value {
    const decoded = entries.get(workspace.entries.?, "zutf_js_decode")(workspace, src, &workspace.scratch);
    return stringOf(env, @bitCast(decoded), src, workspace.slots.src_start, &workspace.scratch);
}

inline fn stringOf(
    env: napi.Env,
    decoded: types.Decoded,
    src: types.Buffer,
    start: f64,
    dst: [*]u8,
) napi.Error!napi.Value {
    if (decoded.sign != 0) return null;
    if (decoded.place == .source) return makeString(env, src, start, decoded.units, 0);
    return makeString(env, dst, 0, decoded.units, @intFromBool(decoded.place == .wide));
}

/// A string of `count` units from byte `start`: of Latin-1, or of UTF-16 if `is_wide`.
pub fn makeString(env: napi.Env, units: types.Buffer, start: f64, count: u32, is_wide: u32) napi.Error!napi.Value {
    var text: napi.Value = null;
    const create = if (is_wide != 0) napi.api.napi_create_string_utf16 else napi.api.napi_create_string_latin1;
    try napi.check(create(env, boundary.slice(units, 0).ptr + types.whole(start), count, &text));
    return text;
}

/// Copies as many of a string's units as fit to the workspace's piece, from unit `start`, and returns their number.
pub fn readString(env: napi.Env, workspace: *Workspace, text: napi.Value, start: u32) napi.Error!i32 {
    if (start > types.piece_units) return 0;
    var length: usize = 0;
    try napi.check(napi.api.napi_get_value_string_utf16(
        env,
        text,
        workspace.piece[2 * start ..].ptr,
        types.piece_units + 1 - start,
        &length,
    ));
    return @intCast(length);
}

/// `zutf_js_convert_whole` from a string that fits the piece.
pub fn encodeWhole(
    env: napi.Env,
    workspace: *Workspace,
    pair: Pair,
    flags: Flags,
    text: napi.Value,
    dst: napi.Bytes,
) napi.Error!i32 {
    const bytes: u32 = @intCast(2 * try readString(env, workspace, text, 0));
    const convert = entries.get(workspace.entries.?, "zutf_js_convert_whole");
    return convert(workspace, pair, flags, &workspace.piece, bytes, dst.ptr, @min(dst.len, 1 << 30));
}
