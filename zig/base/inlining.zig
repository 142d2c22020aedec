//! Where speed and the size of a download pull apart.

const CallingConvention = @import("std").builtin.CallingConvention;

/// Inlines a function in native code. The WebAssembly module keeps one copy, unless the function is tiny.
pub const unless_wasm: CallingConvention = if (@import("builtin").cpu.arch == .wasm32) .auto else .@"inline";
