//! Backend `neon`: the shared algorithms over this folder's vector operations.

const Table = @import("../table.zig").Table;
const Backend = @import("../generic/kernels.zig").Backend;

pub const table: Table = .init(Backend(@import("simd.zig")));
