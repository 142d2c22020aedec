//! The root of the WebAssembly module. Its memory never grows: `src/runtime/wasm_calls.ts` copies text
//! through these windows.

const std = @import("std");
const types = @import("abi/js_types.zig");

pub const panic = std.debug.no_panic;

var memory: types.WasmMemory align(64) = undefined;

export fn zutf_wasm_memory() *types.WasmMemory {
    return &memory;
}

/// Where JavaScript copies a pack of tables to.
export fn zutf_wasm_pack(index: u32) [*]u8 {
    return @import("tables/store.zig").pack(index).ptr;
}

comptime {
    const js = @import("abi/js.zig");
    for (.{
        "convert",
        "pass",
        "close",
        "drop",
        "decode",
        "detect",
        "find_change",
        "count_lines",
        "map_offsets",
    }) |name| {
        @export(&@field(js, "zutf_js_" ++ name), .{ .name = "zutf_js_" ++ name });
    }
}
