//! Which kernel serves which pair on the backends without a compress instruction.
//! The driver pivots the rest through UTF-16.

const Layout = @import("../../core/layout.zig").Layout;
const kernels = @import("../../core/kernels.zig");
const kernel = kernels.kernel;
const Ahead = @import("ahead.zig").Ahead;
const Lanewise = @import("lanewise.zig").Lanewise;

/// The choices that are the same on every vector backend.
pub fn chooseShared(
    comptime simd: type,
    comptime job: kernels.Job,
    comptime from: Layout,
    comptime to: Layout,
) ?kernels.Kernel {
    @import("interface.zig").check(simd);
    if (job != .convert) return @import("measure.zig").choose(simd, job, from, to);
    if (from == .code_page or to == .code_page) {
        return if (from == .utf16le or to == .utf16le) @import("code_page.zig").CodePage(simd, from, to).run else null;
    }
    if (from.form() == to.form() and (from == .utf8 or from.form() == .utf16)) {
        return kernel(@import("copy.zig").Copy(simd, from, to));
    }
    const is_ascii = from == .ascii or to == .ascii;
    const is_latin1_and_wide = (from == .latin1 and to.unitBytes() > 1) or (to == .latin1 and from.unitBytes() > 1);
    const is_same_form = from == to or (from.form() == .utf32 and to.form() == .utf32);
    return if (is_ascii or is_latin1_and_wide or is_same_form) kernel(Lanewise(simd, from, to)) else null;
}

pub fn choose(comptime simd: type, comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
    if (chooseShared(simd, job, from, to)) |shared| return shared;
    if (job != .convert or from == .code_page or to == .code_page or (from.form() == .utf16) == (to.form() == .utf16)) return null;
    // What is left has UTF-16 on one side.
    if (from == .utf8) return kernel(Ahead(simd, from, to, @import("from_utf8.zig").FromUtf8(simd, to)));
    if (to == .utf8) return kernel(Ahead(simd, from, to, @import("to_utf8.zig").ToUtf8(simd, from)));
    return kernel(Ahead(simd, from, to, @import("surrogates.zig").Surrogates(simd, from, to)));
}

pub fn table(comptime simd: type) kernels.Table {
    return kernels.Table.init(struct {
        fn chooseFor(comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
            return choose(simd, job, from, to);
        }
    }.chooseFor, @import("double_byte.zig").DoubleByte(simd));
}
