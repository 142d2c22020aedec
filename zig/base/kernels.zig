//! The signature of a kernel, and its duties.
//!
//! A kernel handles a prefix of its input, made of whole characters, and returns how far it got.
//! It may stop anywhere, and must stop before bad text and when out of room. It reads only `src`
//! and changes only the bytes it counts. `core/driver.zig` lets a scalar loop go on from there.

const Layout = @import("layout.zig").Layout;
const Counts = @import("contract.zig").Counts;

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

/// What a kernel needs to know of an encoding. Each layout is a shape of the same name.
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
        return switch (source) {
            inline else => |known| @field(Shape, @tagName(known)),
        };
    }

    pub inline fn layout(shape: Shape) ?Layout {
        return switch (shape) {
            .irregular_page, .double_byte, .cesu8, .none => null,
            inline else => |known| @field(Layout, @tagName(known)),
        };
    }

    /// How it lays ASCII out, if it has that at all.
    pub inline fn ofAscii(shape: Shape) Shape {
        return switch (shape) {
            .utf16le, .utf16be, .utf32le, .utf32be => shape,
            .utf8, .latin1, .code_page, .ascii, .irregular_page, .double_byte, .cesu8, .none => .ascii,
        };
    }
};

pub const Job = enum {
    convert,
    /// Validate, and count the output.
    measure,
    /// Count the output of text that is taken to be valid.
    measure_valid,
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
