//! What a backend provides: tables of kernels.
//!
//! A kernel handles a prefix of its input, made of whole characters, and returns how far it got.
//! It may stop anywhere, and must stop before bad text and when out of room. It reads only `src`
//! and changes only the bytes it counts. `drive.zig` lets the scalar code go on from there.

const Layout = @import("layout.zig").Layout;
const Counts = @import("contract.zig").Counts;
const Page = @import("code_page.zig").Page;
const mapStretch = @import("../arch/generic/offsets.zig").mapStretch;

/// With `replace` a kernel may replace bad text itself, though never a cut-off tail.
/// Kernels that measure ignore `dst`, and only those of a code page read `page`.
pub const Kernel = *const fn (
    src: [*]const u8,
    src_bytes: usize,
    dst: [*]u8,
    dst_bytes: usize,
    replace: bool,
    page: *const Page,
) callconv(.c) Counts;

pub const DoubleByteKernel = *const fn (src: [*]const u8, src_bytes: usize, dst: [*]u8, dst_bytes: usize, table: *const @import("double_byte.zig").Table) callconv(.c) Counts;

pub const Job = enum {
    convert,
    /// Validate, and count the output.
    measure,
    /// Count the output of text that is taken to be valid.
    measure_valid,
};

const layouts = Layout.all.len;

pub const Table = extern struct {
    kernels: [3][layouts][layouts]?Kernel = @splat(@splat(@splat(null))),
    /// Between the double-byte encodings and UTF-16LE.
    read_double_byte: ?DoubleByteKernel = null,
    write_double_byte: ?DoubleByteKernel = null,
    /// Each object compiles this for its own instruction set.
    map_offsets: *const @TypeOf(mapStretch) = mapStretch,

    pub inline fn get(table: *const Table, job: Job, from: Layout, to: Layout) ?Kernel {
        return table.kernels[@intFromEnum(job)][@intFromEnum(from)][@intFromEnum(to)];
    }

    pub fn init(comptime choose: fn (comptime Job, comptime Layout, comptime Layout) ?Kernel) Table {
        @setEvalBranchQuota(1_000_000);
        var table: Table = .{};
        for (&table.kernels, 0..) |*square, job| {
            for (Layout.all, square) |from, *row| for (Layout.all, row) |to, *entry| {
                entry.* = choose(@enumFromInt(job), from, to);
            };
        }
        return table;
    }

    pub fn withDoubleByte(table: Table, comptime Kernels: type) Table {
        var extended = table;
        extended.read_double_byte = Kernels.read;
        extended.write_double_byte = Kernels.write;
        return extended;
    }
};

/// Gives `Algorithm.run(src, dst, replace)` the calling convention that joins separate objects.
pub fn kernel(comptime Algorithm: type) Kernel {
    return struct {
        fn run(src: [*]const u8, src_bytes: usize, dst: [*]u8, dst_bytes: usize, replace: bool, _: *const Page) callconv(.c) Counts {
            return Algorithm.run(src[0..src_bytes], dst[0..dst_bytes], replace);
        }
    }.run;
}
