//! The root of the WebAssembly module. Its memory never grows: `src/runtime/wasm_calls.ts` copies text
//! through these windows.

const std = @import("std");
const types = @import("abi/js_types.zig");

pub const panic = std.debug.no_panic;

var memory: types.WasmMemory align(64) = undefined;

export fn zutf_wasm_memory() *types.WasmMemory {
    return &memory;
}

/// The file is at the start of the input window.
export fn load_table(index: u32, file_bytes: u32) void {
    @import("core/double_byte.zig").load(index, memory.input[0..file_bytes]);
}

comptime {
    const js = @import("abi/js.zig");
    for (.{ "read", "write", "decode" }) |name| {
        @export(&@field(js, "zutf_js_" ++ name), .{ .name = name });
    }
}
