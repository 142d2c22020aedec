//! Backend `avx512`: which kernel serves which pair. The driver pivots the rest through UTF-16.

const Layout = @import("../../core/layout.zig").Layout;
const kernels = @import("../../core/kernels.zig");
const kernel = kernels.kernel;

pub const table: kernels.Table = .init(@This());

pub fn chooseByShape(comptime from: kernels.Shape, comptime to: kernels.Shape) ?kernels.Kernel {
    const Tabled = @import("tabled.zig").Tabled;
    if (from != .utf8) return kernel(Tabled(from, to));
    const Decode = @import("from_utf8.zig").FromUtf8(.utf16le);
    return kernel(@import("../generic/by_density.zig").ByDensity(Tabled(from, to), Decode, Tabled(.utf16le, to)));
}

pub fn choose(comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
    if (@import("../generic/kernels.zig").chooseShared(@import("simd.zig"), job, from, to)) |shared| return shared;
    if (job != .convert or from == .code_page or to == .code_page) return null;
    if (from == .utf8) return kernel(@import("from_utf8.zig").FromUtf8(to));
    if (to == .utf8) return kernel(@import("to_utf8.zig").ToUtf8(from));
    return kernel(@import("surrogates.zig").Surrogates(from, to));
}
