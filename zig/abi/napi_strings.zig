//! Entry points that take or make a JavaScript string, so that a conversion is one call.

const napi = @import("napi.zig");
const boundary = @import("boundary.zig");
const entries = @import("js_entries.zig");
const types = @import("js_types.zig");
const Workspace = types.Workspace;

/// `zutf_js_decode` to a string, or undefined where that fails.
pub fn decode(env: napi.Env, workspace: *Workspace, mode: types.Mode, src: napi.Bytes) napi.Error!napi.Value {
    if (src.len > types.decode_bytes) return null;
    const decoded: types.Decoded = @bitCast(entries.get(workspace.entries.?, "zutf_js_decode")(
        workspace,
        mode,
        src.ptr,
        .{ .bytes = @intCast(src.len) },
    ));
    if (decoded.sign != 0) return null;
    return makeString(
        env,
        if (decoded.place == .source) src.ptr else &workspace.scratch,
        decoded.units,
        @intFromBool(decoded.place == .wide),
    );
}

/// A string of the first `count` units of Latin-1, or of UTF-16 if `is_wide`.
pub fn makeString(env: napi.Env, units: types.Buffer, count: u32, is_wide: u32) napi.Error!napi.Value {
    var text: napi.Value = null;
    const create = if (is_wide != 0) napi.api.napi_create_string_utf16 else napi.api.napi_create_string_latin1;
    try napi.check(create(env, boundary.slice(units, 0).ptr, count, &text));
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

/// `zutf_js_utf16_to_utf8` from a string.
pub fn encodeInto(env: napi.Env, workspace: *Workspace, text: napi.Value, dst: napi.Bytes, flags: u32) napi.Error!i32 {
    const units: u32 = @intCast(try readString(env, workspace, text, 0));
    return entries.get(workspace.entries.?, "zutf_js_utf16_to_utf8")(
        &workspace.piece,
        2 * units,
        dst.ptr,
        @min(dst.len, 3 * types.packed_units),
        flags,
    );
}

/// `zutf_js_encode` from a string, to the end of `dst`.
pub fn encode(
    env: napi.Env,
    workspace: *Workspace,
    mode: types.Mode,
    text: napi.Value,
    dst: napi.Bytes,
    dst_start: u32,
) napi.Error!i32 {
    const units: u32 = @intCast(try readString(env, workspace, text, 0));
    return entries.get(workspace.entries.?, "zutf_js_encode")(
        workspace,
        mode,
        units,
        dst.ptr,
        dst_start,
        @min(dst.len, 1 << 30),
    );
}
