//! Backend `wasm`: the shared algorithms, for only as many pairs as a download can afford. Every
//! encoding has kernels to and from UTF-16LE, and the driver pivots the rest through them.

const Layout = @import("../../base/layout.zig").Layout;
const kernels = @import("../../base/kernels.zig");
const Table = @import("../table.zig").Table;
const Generic = @import("../generic/kernels.zig").Backend(@import("simd.zig"));

pub const table: Table = .init(@This());

pub fn chooseByShape(comptime from: kernels.Shape, comptime to: kernels.Shape) ?kernels.Kernel {
    const is_kept = (from == .utf16le or to == .utf16le) and from != .irregular_page and to != .irregular_page;
    return if (is_kept) Generic.chooseByShape(from, to) else null;
}

pub fn choose(comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
    const is_main = (from == .utf8 and to == .utf16le) or (from == .utf16le and to == .utf8);
    const is_kept = switch (job) {
        .convert => from == .utf16le or to == .utf16le or (from == .utf8 and to == .utf8),
        .measure => is_main or (from == to and (from == .utf8 or from == .utf16le or from == .ascii)),
        .measure_valid => is_main,
    };
    return if (is_kept) Generic.choose(job, from, to) else null;
}
