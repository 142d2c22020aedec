//! Entry points that take or make a JavaScript string, so that a conversion is one call.

const napi = @import("napi.zig");
const boundary = @import("boundary.zig");
const entries = @import("js_entries.zig");
const types = @import("js_types.zig");
const Workspace = types.Workspace;

/// `zutf_js_decode` to a string.
pub fn decode(env: napi.Env, workspace: *Workspace, src: types.Buffer) napi.Error!napi.Value {
    if (entries.get(workspace.entries.?, "zutf_js_decode")(workspace, src) < 0) return null;
    const place = workspace.words.place;
    const units = if (place == .source) src else &workspace.scratch;
    const start = if (place == .source) workspace.slots.src_start else 0;
    return makeString(env, units, start, @intFromFloat(workspace.slots.produced), @intFromBool(place == .wide));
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

/// `zutf_js_convert` from a string that fits the piece.
pub fn convertString(env: napi.Env, workspace: *Workspace, text: napi.Value, dst: types.Buffer) napi.Error!napi.Value {
    _ = try readString(env, workspace, text, 0);
    _ = entries.get(workspace.entries.?, "zutf_js_convert")(workspace, &workspace.piece, dst);
    return null;
}
