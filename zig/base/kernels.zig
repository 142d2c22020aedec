//! What a backend provides: tables of kernels.
//!
//! A kernel handles a prefix of its input, made of whole characters, and returns how far it got.
//! It may stop anywhere, and must stop before bad text and when out of room. It reads only `src`
//! and changes only the bytes it counts. `driver.zig` lets a step go on from there.

const Layout = @import("layout.zig").Layout;
const Counts = @import("contract.zig").Counts;
const mapStretch = @import("../arch/generic/offsets.zig").mapStretch;

/// With `replace` a kernel may replace bad text itself, though never a cut-off tail.
/// Kernels that measure ignore `dst`, and `data` is the table of the side that has one.
pub const Kernel = *const fn (
    src: [*]const u8,
    src_bytes: usize,
    dst: [*]u8,
    dst_bytes: usize,
    replace: bool,
    data: *const anyopaque,
) callconv(.c) Counts;

/// What a kernel needs to know of an encoding. The first ones are the layouts.
pub const Shape = enum(u8) {
    utf8,
    utf16le,
    utf16be,
    utf32le,
    utf32be,
    latin1,
    code_page,
    ascii,
    /// A page that does not extend ASCII.
    irregular_page,
    double_byte,
    cesu8,
    none,

    pub inline fn of(source: Layout) Shape {
        return @enumFromInt(@intFromEnum(source));
    }

    pub inline fn layout(shape: Shape) ?Layout {
        return if (@intFromEnum(shape) < Layout.all.len) @enumFromInt(@intFromEnum(shape)) else null;
    }

    /// How it lays ASCII out, if it has that at all.
    inline fn ofAscii(shape: Shape) Shape {
        return if (@intFromEnum(shape) -% @intFromEnum(Shape.utf16le) < 4) shape else .ascii;
    }
};

pub const Job = enum {
    convert,
    /// Validate, and count the output.
    measure,
    /// Count the output of text that is taken to be valid.
    measure_valid,
};

/// A power of two, which makes the index cheap.
const shapes = 16;

pub const Table = extern struct {
    kernels: [3][shapes][shapes]?Kernel = @splat(@splat(@splat(null))),
    /// Each object compiles this for its own instruction set.
    map_offsets: *const @TypeOf(mapStretch) = mapStretch,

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
        const belowSurrogates = @import("../arch/generic/cesu8.zig").belowSurrogates;
        for ([_]Layout{ .utf8, .utf16le }) |other| {
            table.set(.convert, .cesu8, .of(other), belowSurrogates(.utf8, choose(.convert, .utf8, other).?));
            table.set(.convert, .of(other), .cesu8, belowSurrogates(other, choose(.convert, other, .utf8).?));
        }
        return table;
    }
};

/// Gives `Algorithm.run(src, dst, replace)` the calling convention that joins separate objects. One that declares
/// a `Data` gets a pointer to that too.
pub fn kernel(comptime Algorithm: type) Kernel {
    return struct {
        fn run(
            src: [*]const u8,
            src_bytes: usize,
            dst: [*]u8,
            dst_bytes: usize,
            replace: bool,
            data: *const anyopaque,
        ) callconv(.c) Counts {
            const input, const output = .{ src[0..src_bytes], dst[0..dst_bytes] };
            if (!@hasDecl(Algorithm, "Data")) return Algorithm.run(input, output, replace);
            return Algorithm.run(
                input,
                output,
                replace,
                if (Algorithm.Data == void) &{} else @ptrCast(@alignCast(data)),
            );
        }
    }.run;
}
