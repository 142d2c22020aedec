//! Backend `neon`: the shared algorithms over this folder's vector operations.

pub const table = @import("../generic/kernels.zig").table(@import("simd.zig"));
