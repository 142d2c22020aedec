//! Validation and output lengths, for every vector backend. A group of vectors is checked, and
//! then the units that make the output longer or shorter than the input are counted.

const Layout = @import("../../core/layout.zig").Layout;
const Counts = @import("../../core/contract.zig").Counts;
const kernels = @import("../../core/kernels.zig");
const character = @import("../scalar/character.zig");
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const utf8Errors = @import("utf8_errors.zig").utf8Errors;

pub fn choose(
    comptime simd: type,
    comptime job: kernels.Job,
    comptime from: Layout,
    comptime to: Layout,
) ?kernels.Kernel {
    // These lengths depend on which characters a single-byte encoding holds; the driver converts to find them.
    if (job == .measure and to.form() == .single_byte and from != to) return null;
    if (from == .code_page and (job == .measure or to == .utf8)) return null;
    return kernels.kernel(Measure(simd, from, to.form(), job == .measure and from != .latin1));
}

pub fn Measure(
    comptime simd: type,
    comptime from: Layout,
    comptime to: Layout.Form,
    comptime validates: bool,
) type {
    return struct {
        const Bytes = simd.Bytes;
        const Units = @Vector(simd.width / unit_bytes, from.Unit());
        const Wide = Lanewise(simd, from, from);
        const unit_bytes = from.unitBytes();
        const group_vectors = if (from == .utf8 and validates) 2 else 4;
        const group_bytes = group_vectors * simd.width;
        const out_bytes = switch (to) {
            .utf8, .single_byte => 1,
            .utf16 => 2,
            .utf32 => 4,
        };
        /// Every unit of input gives one of output.
        const is_uniform = from.form() == to or from == .ascii or
            (from.form() == .single_byte and to != .utf8) or (from.form() == .utf32 and to == .single_byte);

        pub fn run(src: []const u8, _: []u8, _: bool) Counts {
            @setEvalBranchQuota(1_000_000);
            const end = src.len - src.len % unit_bytes;
            if (is_uniform and !validates) return .{ .consumed = end, .produced = end / unit_bytes * out_bytes };
            var position: usize = 0;
            var surplus: isize = 0;
            var before: Bytes = @splat(0);
            if (simd.has_masks and end >= 16 * group_bytes) {
                // A short first vector aligns every later load. Zeros in front change nothing.
                const skipped = @intFromPtr(src.ptr) % simd.width / unit_bytes * unit_bytes;
                const head = simd.loadMasked(src.ptr - skipped, ~simd.lowBits(skipped));
                surplus = scan(1, before, .{head}) orelse return .{};
                position = simd.width - skipped;
                before = head;
            }
            inline for (.{ group_vectors, 1 }) |vectors| {
                while (end - position >= vectors * simd.width) : (position += vectors * simd.width) {
                    if (simd.has_masks and vectors > 1) inline for (0..2) |line| @prefetch(src.ptr + position + 4096 + line * group_bytes / 2, .{});
                    var group: [vectors]Bytes = undefined;
                    inline for (&group, 0..) |*vector, index| {
                        vector.* = lane.load(Bytes, src.ptr + position + index * simd.width);
                    }
                    surplus += scan(vectors, before, group) orelse break;
                    before = group[vectors - 1];
                }
            }
            if (simd.has_masks and end - position < simd.width) {
                // The zeros behind the tail expose a cut-off character.
                if (scan(1, before, .{simd.loadPartial(src.ptr + position, end - position)})) |more| {
                    return counts(end, surplus + more);
                }
            }
            return withoutLastCharacter(src[0..position], surplus);
        }

        inline fn counts(consumed: usize, surplus: isize) Counts {
            const units: isize = @intCast(consumed / unit_bytes);
            return .{ .consumed = consumed, .produced = @as(usize, @max(units + surplus, 0)) * out_bytes };
        }

        /// Takes back a character that may go on past `scanned`.
        fn withoutLastCharacter(scanned: []const u8, surplus: isize) Counts {
            var start = scanned.len;
            if (from == .utf8) {
                while (start > 0 and scanned.len - start < 3 and character.isContinuation(scanned[start - 1])) {
                    start -= 1;
                }
                start -|= 1;
            } else if (unit_bytes == 2 and start > 0 and
                character.isHighSurrogate(character.readUnit(from, scanned.ptr + start - 2)))
            {
                start -= 2;
            }
            if (is_uniform or start == scanned.len) return counts(start, surplus);
            var last: [simd.width]u8 = @splat(0);
            for (scanned[start..], 0..) |byte, index| last[index] = byte;
            // This second reading may differ from the first, if another thread is writing.
            const target: Layout = switch (to) {
                .utf8 => .utf8,
                .utf16 => .utf16le,
                .utf32 => .utf32le,
                .single_byte => .latin1,
            };
            return counts(start, surplus - surplusOf(last)).bounded(from, target);
        }

        /// Output units less input units, or null if the group has an error.
        inline fn scan(comptime vectors: usize, before: Bytes, group: [vectors]Bytes) ?isize {
            if (validates) switch (comptime from.form()) {
                .utf8 => {
                    if (isAscii(vectors, group) and endsWhole(before)) return 0;
                    var errors = utf8Errors(simd, before, group[0]);
                    inline for (1..vectors) |index| errors |= utf8Errors(simd, group[index - 1], group[index]);
                    if (!lane.isZero(errors)) return null;
                },
                .utf16 => if (!arePaired(vectors, before, group)) return null,
                .utf32 => if (!Wide.allScalars(group)) return null,
                .single_byte => if (!isAscii(vectors, group)) return null,
            };
            var surplus: isize = 0;
            if (unit_bytes == 4 and to == .utf8 and vectors > 1) {
                inline for (0..vectors / 2) |index| {
                    surplus += utf8SurplusOfScalars(group[2 * index], group[2 * index + 1]);
                }
            } else if (!is_uniform) {
                inline for (group) |vector| surplus += surplusOf(vector);
            }
            return surplus;
        }

        /// Without their low seven bits, code points fit 16 bits, and one comparison serves two vectors.
        inline fn utf8SurplusOfScalars(first: Bytes, second: Bytes) isize {
            const Words = @Vector(simd.width / 2, u16);
            var shifted: [2]Bytes = undefined;
            inline for (&shifted, .{ first, second }) |*result, vector| {
                result.* = @bitCast(from.ordered(@as(Units, @bitCast(vector))) >> @splat(7));
            }
            const blocks: Words = @bitCast(simd.halve(.utf32le, .utf16le, shifted[0], shifted[1]));
            var surplus: isize = 0;
            inline for (.{ 0x80, 0x800, 0x10000 }) |least| surplus += count(blocks >= @as(Words, @splat(least >> 7)));
            return surplus;
        }

        inline fn isAscii(comptime vectors: usize, group: [vectors]Bytes) bool {
            var merged = group[0];
            inline for (group[1..]) |vector| merged |= vector;
            return Wide.allBelow(0x80, [1]Bytes{merged});
        }

        /// Whether no UTF-8 sequence goes on past the vector.
        inline fn endsWhole(vector: Bytes) bool {
            const highest: Bytes = [_]u8{0xFF} ** (simd.width - 3) ++ [_]u8{ 0xEF, 0xDF, 0xBF };
            return lane.isZero(vector -| highest);
        }

        inline fn arePaired(comptime vectors: usize, before: Bytes, group: [vectors]Bytes) bool {
            return !Wide.hasSurrogate([1]Bytes{before} ++ group) or !lane.any(mismatches(vectors, before, group));
        }

        /// All false if low surrogates stand exactly where high ones have just been.
        pub inline fn mismatches(comptime vectors: usize, before: Bytes, group: [vectors]Bytes) @Vector(simd.width / 2, bool) {
            var found: @Vector(simd.width / 2, bool) = @splat(false);
            inline for (([1]Bytes{before} ++ group)[0..vectors], group) |previous, vector| {
                found |= hasTag(simd.lookBack(previous, vector, 2), 0xFC00, 0xD800) != hasTag(vector, 0xFC00, 0xDC00);
            }
            return found;
        }

        inline fn surplusOf(vector: Bytes) isize {
            switch (comptime from.form()) {
                .utf8 => {
                    const Signed = @Vector(simd.width, i8);
                    const continuations = count(@as(Signed, @bitCast(vector)) < @as(Signed, @splat(-0x40)));
                    return if (to == .utf16) count(vector >= stored(0xF0)) - continuations else -continuations;
                },
                .utf16 => {
                    if (to != .utf8) return -count(hasTag(vector, 0xFC00, 0xDC00));
                    return reaching(vector, 0x80) + reaching(vector, 0x800) - count(hasTag(vector, 0xF800, 0xD800));
                },
                .utf32 => {
                    if (to == .utf16) return reaching(vector, 0x10000);
                    return reaching(vector, 0x80) + reaching(vector, 0x800) + reaching(vector, 0x10000);
                },
                .single_byte => return count(vector >= stored(0x80)),
            }
        }

        /// How many units are at least `least`, a power of two.
        inline fn reaching(vector: Bytes, comptime least: from.Unit()) isize {
            return count(@as(Units, @bitCast(vector)) & stored(~(least - 1)) != stored(0));
        }

        inline fn hasTag(vector: Bytes, comptime tag_bits: u16, comptime tag: u16) @Vector(simd.width / 2, bool) {
            return @as(Units, @bitCast(vector)) & stored(tag_bits) == stored(tag);
        }

        inline fn count(flags: anytype) isize {
            return @intCast(simd.countTrue(flags));
        }

        inline fn stored(comptime value: from.Unit()) Units {
            return @splat(from.ordered(value));
        }
    };
}
