//! The root of the WebAssembly module. Its memory never grows: `src/runtime/wasm.ts` copies text
//! through these windows.

const std = @import("std");
const types = @import("abi/js_types.zig");

pub const panic = std.debug.no_panic;

var memory: types.WasmMemory align(64) = undefined;

export fn zutf_wasm_memory() *types.WasmMemory {
    return &memory;
}

comptime {
    const js = @import("abi/js.zig");
    for (.{ "transcode", "measure", "decode", "map_offsets", "detect", "find_change", "count_lines" }) |name| {
        @export(&@field(js, "zutf_js_" ++ name), .{ .name = name });
    }
}
