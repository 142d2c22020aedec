//! The root of the Zig tests. `ZUTF_SLOW=1` turns the quick slices into the full sweeps.

test {
    _ = @import("test/memset.zig");
    _ = @import("base/cpu.zig");
    _ = @import("os/cpus.zig");
    _ = @import("test/properties.zig");
    _ = @import("test/exhaustive.zig");
    _ = @import("test/guard_pages.zig");
    _ = @import("test/code_pages.zig");
    _ = @import("test/encodings.zig");
    _ = @import("test/offsets.zig");
    _ = @import("test/parallel.zig");
    _ = @import("test/racing.zig");
    _ = @import("test/c_abi.zig");
}
