//! Backend `avx512-paper`: the paper's two transcoders, and `avx512` for everything else.

const Layout = @import("../../../base/layout.zig").Layout;
const kernels = @import("../../../base/kernels.zig");
const Table = @import("../../table.zig").Table;

pub const table: Table = .init(@This());
pub const chooseByShape = @import("../kernels.zig").chooseByShape;

pub fn choose(comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
    if (job == .convert and from == .utf8 and to.form() == .utf16) {
        return kernels.kernel(@import("from_utf8.zig").FromUtf8(to));
    }
    if (job == .convert and from.form() == .utf16 and to == .utf8) {
        return kernels.kernel(@import("to_utf8.zig").ToUtf8(from));
    }
    return @import("../kernels.zig").choose(job, from, to);
}
