//! What a backend provides: a kernel, or none, for each job and each pair of shapes.

const Layout = @import("../base/layout.zig").Layout;
const Job = @import("../base/kernels.zig").Job;
const Kernel = @import("../base/kernels.zig").Kernel;
const Shape = @import("../base/kernels.zig").Shape;
const mapSpan = @import("generic/offsets.zig").mapSpan;

/// A power of two, which makes the index cheap.
const shapes = 16;

pub const Table = extern struct {
    kernels: [3][shapes][shapes]?Kernel = @splat(@splat(@splat(null))),
    /// Each object compiles this for its own instruction set.
    map_offsets: *const @TypeOf(mapSpan) = mapSpan,

    pub inline fn get(table: *const Table, job: Job, from: Shape, to: Shape) ?Kernel {
        return table.kernels[@intFromEnum(job)][@intFromEnum(from)][@intFromEnum(to)];
    }

    /// For the runs of ASCII between two encodings that share it.
    pub inline fn forAscii(table: *const Table, job: Job, from: Shape, to: Shape) ?Kernel {
        return table.get(if (job == .convert) job else .measure, from.ofAscii(), to.ofAscii());
    }

    pub fn set(table: *Table, job: Job, from: Shape, to: Shape, entry: ?Kernel) void {
        table.kernels[@intFromEnum(job)][@intFromEnum(from)][@intFromEnum(to)] = entry;
    }

    /// A `Backend` has `choose(job, from, to) ?Kernel` for two layouts, and `chooseByShape(from, to) ?Kernel` for
    /// converting between a shape that has a table and UTF-8 or UTF-16LE.
    pub fn init(comptime Backend: type) Table {
        @setEvalBranchQuota(1_000_000);
        const choose = Backend.choose;
        var table: Table = .{};
        for (Layout.all) |from| for (Layout.all) |to| {
            table.set(.convert, .of(from), .of(to), choose(.convert, from, to));
            table.set(.measure, .of(from), .of(to), choose(.measure, from, to));
            table.set(
                .measure_valid,
                .of(from),
                .of(to),
                choose(.measure_valid, from, to) orelse choose(.measure, from, to),
            );
        };
        for ([_]Shape{ .code_page, .irregular_page, .double_byte }) |tabled| for ([_]Shape{ .utf8, .utf16le }) |other| {
            table.set(.convert, tabled, other, Backend.chooseByShape(tabled, other));
            table.set(.convert, other, tabled, Backend.chooseByShape(other, tabled));
        };
        const belowSurrogates = @import("generic/cesu8.zig").belowSurrogates;
        for ([_]Layout{ .utf8, .utf16le }) |other| {
            table.set(.convert, .cesu8, .of(other), belowSurrogates(.utf8, choose(.convert, .utf8, other).?));
            table.set(.convert, .of(other), .cesu8, belowSurrogates(other, choose(.convert, other, .utf8).?));
        }
        return table;
    }
};
