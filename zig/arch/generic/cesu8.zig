//! CESU-8 is UTF-8 up to the first character beyond U+FFFF, so it borrows those kernels.

const Counts = @import("../../base/contract.zig").Counts;
const Kernel = @import("../../base/kernels.zig").Kernel;
const Layout = @import("../../base/layout.zig").Layout;
const lane = @import("lane.zig");

/// Stays in the first-level cache between the search and the conversion.
const longest_window = 4096;

pub fn belowSurrogates(comptime from: Layout, comptime kernel: Kernel) Kernel {
    return struct {
        const Units = @Vector(32 / from.unitBytes(), from.Unit());

        fn run(
            src: [*]const u8,
            src_bytes: usize,
            dst: [*]u8,
            dst_bytes: usize,
            _: bool,
            data: *const anyopaque,
        ) callconv(.c) Counts {
            var done: Counts = .{};
            while (true) {
                const text = src[done.consumed..src_bytes];
                const length = basicLength(text[0..@min(text.len, longest_window)]);
                const more = kernel(text.ptr, length, dst + done.produced, dst_bytes - done.produced, false, data);
                done.add(more);
                if (more.consumed < longest_window / 2) return done;
            }
        }

        /// In whole vectors, the last of which overlaps.
        inline fn basicLength(text: []const u8) usize {
            const end = text.len - text.len % from.unitBytes();
            if (end < 32) return 0;
            var at: usize = 0;
            while (at < end) : (at += 32) {
                const units = lane.load(Units, text.ptr + @min(at, end - 32));
                const is_beyond = if (from == .utf8)
                    units >= splat(0xF0)
                else
                    units >> @splat(11) == splat(0xD800 >> 11);
                if (lane.any(is_beyond)) return at;
            }
            return end;
        }

        inline fn splat(value: from.Unit()) Units {
            return @splat(value);
        }
    }.run;
}
