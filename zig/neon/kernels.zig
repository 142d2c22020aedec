//! Backend `neon`: the shared algorithms over this folder's vector operations.

pub const table = @import("../vector/kernels.zig").table(@import("simd.zig"));
