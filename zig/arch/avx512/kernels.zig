//! Backend `avx512`: which kernel serves which pair. The driver pivots the rest through UTF-16.

const Layout = @import("../../base/layout.zig").Layout;
const kernels = @import("../../base/kernels.zig");
const Table = @import("../table.zig").Table;
const kernel = kernels.kernel;

pub const table: Table = .init(@This());

pub fn chooseByShape(comptime from: kernels.Shape, comptime to: kernels.Shape) ?kernels.Kernel {
    const Tabled = @import("tabled.zig").Tabled;
    // Writing a double-byte encoding is a load for each unit at any width, and AVX2's narrower blocks do it with less
    // shuffling. But they have no portable stand-ins.
    const FromUtf16 = if (to == .double_byte and @import("simd.zig").native)
        @import("../generic/double_byte.zig").DoubleByte(@import("../avx2/simd.zig")).Writer
    else
        Tabled(.utf16le, to);
    if (from != .utf8) return kernel(if (from == .utf16le) FromUtf16 else Tabled(from, to));
    const Decode = @import("from_utf8.zig").FromUtf8(.utf16le);
    return kernel(@import("../generic/by_density.zig").ByDensity(Tabled(from, to), Decode, FromUtf16));
}

pub fn choose(comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
    if (@import("../generic/kernels.zig").chooseShared(@import("simd.zig"), job, from, to)) |shared| return shared;
    if (job != .convert or from == .code_page or to == .code_page) return null;
    if (from == .utf8) return kernel(@import("from_utf8.zig").FromUtf8(to));
    if (to == .utf8) return kernel(@import("to_utf8.zig").ToUtf8(from));
    return kernel(@import("surrogates.zig").Surrogates(from, to));
}
