//! The root of a backend object. `build.zig` compiles it once for each instruction set, since Zig
//! has no per-function CPU targets.

const std = @import("std");
const cpu = @import("builtin").cpu;
const Backend = @import("base/cpu.zig").Backend;
const Table = @import("arch/table.zig").Table;

/// Only safety-checked test builds can panic; a trap keeps the objects quick to compile.
pub const panic = std.debug.no_panic;

fn publish(comptime backend: Backend, comptime table: *const Table) void {
    @export(table, .{ .name = backend.tableSymbol(), .visibility = .hidden });
}

comptime {
    if (cpu.arch == .aarch64) {
        publish(.neon, &@import("arch/neon/kernels.zig").table);
    } else if (cpu.has(.x86, .avx512vbmi2)) {
        publish(.avx512, &@import("arch/avx512/kernels.zig").table);
        publish(.@"avx512-paper", &@import("arch/avx512/paper/kernels.zig").table);
    } else {
        publish(.avx2, &@import("arch/avx2/kernels.zig").table);
    }
}
