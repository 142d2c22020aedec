//! Backend `avx512`: which kernel serves which pair. The driver pivots the rest through UTF-16.

const Encoding = @import("../../core/encoding.zig").Encoding;
const kernels = @import("../../core/kernels.zig");
const kernel = kernels.kernel;

pub const table: kernels.Table = .init(choose);

pub fn choose(comptime job: kernels.Job, comptime from: Encoding, comptime to: Encoding) ?kernels.Kernel {
    if (@import("../generic/kernels.zig").chooseShared(@import("simd.zig"), job, from, to)) |shared| return shared;
    if (job != .convert) return null;
    if (from == .windows1252 or to == .windows1252) {
        const has_utf16 = from.form() == .utf16 or to.form() == .utf16;
        return if (has_utf16) kernel(@import("windows1252.zig").Windows1252(from, to)) else null;
    }
    if (from == .utf8) return kernel(@import("from_utf8.zig").FromUtf8(to));
    if (to == .utf8) return kernel(@import("to_utf8.zig").ToUtf8(from));
    return kernel(@import("surrogates.zig").Surrogates(from, to));
}
