//! Compresses 16 bytes at a time, by tables of shuffles that are computed at compile time.

const std = @import("std");
const lane = @import("lane.zig");

/// What the bits of a selector mean.
pub const Layout = enum {
    /// Bit n keeps word n.
    words,
    /// Bit n keeps the first byte of word n.
    first_bytes,
    /// Bit n keeps the second byte of word n; first bytes always stay.
    second_bytes,
    /// Each dword is `third last, second last, last, unused`. Bit 2n keeps the second last byte
    /// of dword n and bit 2n + 1 its third last; the last always stays.
    sequences,
    /// Bit n keeps dword n.
    dwords,
    /// Bit n keeps the second word of dword n; first words always stay.
    second_words,

    fn keeps(layout: Layout, selector: usize, byte: usize) bool {
        const bit = switch (layout) {
            .words => byte / 2,
            .first_bytes => if (byte % 2 == 1) return false else byte / 2,
            .second_bytes => if (byte % 2 == 0) return true else byte / 2,
            .sequences => if (byte % 4 >= 2) return byte % 4 == 2 else byte / 4 * 2 + 1 - byte % 4,
            .dwords => byte / 4,
            .second_words => if (byte % 4 < 2) return true else byte / 4,
        };
        return selector >> bit & 1 != 0;
    }

    fn Selector(layout: Layout) type {
        return if (layout == .dwords or layout == .second_words) u4 else u8;
    }

    inline fn length(comptime layout: Layout, selector: usize) usize {
        const bits: usize = @popCount(selector);
        return switch (layout) {
            .words => 2 * bits,
            .first_bytes => bits,
            .second_bytes => 8 + bits,
            .sequences => 4 + bits,
            .dwords => 4 * bits,
            .second_words => 8 + 2 * bits,
        };
    }
};

fn Shuffles(comptime layout: Layout) type {
    return struct {
        const table: [1 << @bitSizeOf(layout.Selector())][16]u8 align(64) = built: {
            @setEvalBranchQuota(100_000);
            var shuffles: [1 << @bitSizeOf(layout.Selector())][16]u8 = @splat(@splat(0));
            for (&shuffles, 0..) |*shuffle, selector| {
                var kept = 0;
                for (0..16) |byte| if (layout.keeps(selector, byte)) {
                    shuffle[kept] = byte;
                    kept += 1;
                };
            }
            break :built shuffles;
        };

        const lengths: [table.len]u8 = built: {
            @setEvalBranchQuota(100_000);
            var all: [table.len]u8 = undefined;
            for (&all, 0..) |*length, selector| length.* = layout.length(selector);
            break :built all;
        };
    };
}

/// `store` for words that become UTF-32. Up to 32 bytes past their end are overwritten.
pub inline fn storeWidened(
    comptime simd: type,
    comptime to: anytype,
    dst: [*]u8,
    bytes: anytype,
    selectors: usize,
) [*]u8 {
    var end = dst;
    inline for (0..@sizeOf(@TypeOf(bytes)) / 16) |index| {
        const selector = selectors >> index * 8 & 0xFF;
        const shuffle = lane.load(@Vector(16, u8), &Shuffles(.words).table[selector]);
        const kept: @Vector(8, u16) = @bitCast(simd.shuffleChunk(std.simd.extract(bytes, 16 * index, 16), shuffle));
        lane.store(end, to.ordered(@as(@Vector(8, u32), kept)));
        end += 2 * @as(usize, Shuffles(.words).lengths[selector]);
    }
    return end;
}

/// Writes the kept bytes of each chunk of `vector`, and returns their end. Up to 16 bytes past it
/// are overwritten. `selectors` has one selector for each chunk, the first lowest.
pub inline fn store(
    comptime simd: type,
    comptime layout: Layout,
    dst: [*]u8,
    vector: anytype,
    selectors: anytype,
) [*]u8 {
    @setEvalBranchQuota(1_000_000);
    const bytes: @Vector(@sizeOf(@TypeOf(vector)), u8) = @bitCast(vector);
    const bits = @bitSizeOf(layout.Selector());
    const chunks = @sizeOf(@TypeOf(vector)) / 16;
    const wide: usize = selectors;
    var end = dst;
    inline for (0..chunks) |index| {
        const selector = wide >> index * bits & std.math.maxInt(layout.Selector());
        const shuffle = lane.load(@Vector(16, u8), &Shuffles(layout).table[selector]);
        lane.store(end, simd.shuffleChunk(std.simd.extract(bytes, 16 * index, 16), shuffle));
        // NEON counts bits only by a trip through a vector register. Elsewhere, counting from the start saves an
        // addition.
        end = if (@import("builtin").cpu.arch == .aarch64)
            end + Shuffles(layout).lengths[selector]
        else
            dst + index * layout.length(0) + layout.length(wide & (1 << (index + 1) * bits) - 1);
    }
    return end;
}
