//! UTF-8 to itself, and UTF-16 to either byte order: validate a window, then copy it while it is
//! still in the first-level cache.

const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
const Cursor = @import("cursor.zig").Cursor;
const Lanewise = @import("lanewise.zig").Lanewise;
const Measure = @import("measure.zig").Measure;

const window_bytes = 4096;

pub fn Copy(comptime simd: type, comptime from: Layout, comptime to: Layout) type {
    return struct {
        const Plain = Lanewise(simd, from, to);
        const unit_bytes = from.unitBytes();
        const block_bytes = Plain.count * unit_bytes;

        pub inline fn run(src: []const u8, dst: []u8, _: bool) Counts {
            const plain = Plain.run(src, dst, false);
            return if (plain.consumed == src.len) plain else runFrom(src, dst, plain.consumed);
        }

        noinline fn runFrom(src: []const u8, dst: []u8, start: usize) Counts {
            var cursor: Cursor = .init(src, dst);
            cursor.advance(start, start);
            while (true) {
                // ASCII, and UTF-16 without surrogates, need only one pass.
                Plain.blocks(&cursor);
                const window = cursor.src[0..@min(cursor.left(), cursor.room(), window_bytes)];
                const valid = Measure(simd, from, from.form(), true).run(window, &.{}, false).consumed;
                copy(cursor.src, cursor.dst, valid);
                cursor.advance(valid, valid);
                if (valid < window_bytes / 2) return cursor.counts(src, dst);
            }
        }

        inline fn copy(src: [*]const u8, dst: [*]u8, length: usize) void {
            var offset: usize = 0;
            if (length >= block_bytes) {
                while (offset + block_bytes < length) : (offset += block_bytes) {
                    Plain.store(dst + offset, Plain.load(src + offset));
                }
                Plain.store(dst + length - block_bytes, Plain.load(src + length - block_bytes));
            } else Plain.storePartial(dst, Plain.loadPartial(src, length / unit_bytes), length / unit_bytes);
        }
    };
}
