//! Which kernel serves which pair on the backends without a compress instruction.
//! The driver pivots the rest through UTF-16.

const Layout = @import("../../base/layout.zig").Layout;
const kernels = @import("../../base/kernels.zig");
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
    if (from == .code_page or to == .code_page) return null;
    if (from.form() == to.form() and (from == .utf8 or from.form() == .utf16)) {
        return kernel(@import("copy.zig").Copy(simd, from, to));
    }
    const is_ascii = from == .ascii or to == .ascii;
    const is_latin1_and_wide = (from == .latin1 and to.unitBytes() > 1) or (to == .latin1 and from.unitBytes() > 1);
    const is_same_form = from == to or (from.form() == .utf32 and to.form() == .utf32);
    return if (is_ascii or is_latin1_and_wide or is_same_form) kernel(Lanewise(simd, from, to)) else null;
}

pub fn Backend(comptime simd: type) type {
    return struct {
        pub fn choose(comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
            if (chooseShared(simd, job, from, to)) |shared| return shared;
            if (job != .convert or from == .code_page or to == .code_page) return null;
            if (from == .latin1 or to == .latin1) return chooseByShape(.of(from), .of(to));
            if (from == .utf8) return kernel(Ahead(simd, from, to, @import("from_utf8.zig").FromUtf8(simd, to)));
            if (to == .utf8 and from.form() == .utf32) {
                return kernel(Ahead(simd, from, to, @import("to_utf8.zig").FromScalars(simd, from)));
            }
            if (to == .utf8) return kernel(Ahead(simd, from, to, @import("to_utf8.zig").ToUtf8(simd, from)));
            return kernel(Ahead(simd, from, to, @import("surrogates.zig").Surrogates(simd, from, to)));
        }

        pub fn chooseByShape(comptime from: kernels.Shape, comptime to: kernels.Shape) ?kernels.Kernel {
            const CodePage = @import("code_page.zig").CodePage;
            if (from == .utf8 and (to == .code_page or to == .irregular_page)) {
                const Decode = Ahead(simd, .utf8, .utf16le, @import("from_utf8.zig").FromUtf8(simd, .utf16le));
                return kernel(@import("by_density.zig").ByDensity(
                    CodePage(simd, from, to),
                    Decode,
                    CodePage(simd, .utf16le, to),
                ));
            }
            if (from != .double_byte and to != .double_byte) return kernel(CodePage(simd, from, to));
            const DoubleByte = @import("double_byte.zig").DoubleByte(simd);
            return if (to == .utf16le) DoubleByte.read else if (from == .utf16le) kernel(DoubleByte.Writer) else null;
        }
    };
}
