//! Backend `avx2`: the shared algorithms over this folder's vector operations.

pub const table: @import("../../core/kernels.zig").Table = .init(@import("../generic/kernels.zig").Backend(@import("simd.zig")));
