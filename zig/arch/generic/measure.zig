//! Validation and output lengths, for every vector backend. A group of vectors is checked, and
//! then `tally.zig` counts its output.

const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
const kernels = @import("../../base/kernels.zig");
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
        const Tally = @import("tally.zig").Tally(simd, from, to);
        const unit_bytes = from.unitBytes();
        const group_vectors = if (from == .utf8 and validates) 2 else 4;
        const group_bytes = group_vectors * simd.width;
        const tail_bytes = 2 * simd.width;
        /// Too few groups to overflow a counter, even with the head and the tail.
        const round_bytes = (255 / Tally.most_gain - 3) * 4 * simd.width;
        const target: Layout = switch (to) {
            .utf8 => .utf8,
            .utf16 => .utf16le,
            .utf32 => .utf32le,
            .single_byte => .latin1,
        };
        /// Every unit of input gives one of output.
        const is_uniform = from.form() == to or from == .ascii or
            (from.form() == .single_byte and to != .utf8) or (from.form() == .utf32 and to == .single_byte);

        /// What the groups so far have shown.
        const Scan = struct {
            /// The last vector, or zeros if nothing in it could go on into the next.
            before: Bytes = @splat(0),
            is_unresolved: bool = false,
            counters: Tally.Counters = @splat(@splat(0)),
            sum: usize = 0,
            /// The zeros in front of the text and behind it.
            padding: usize = 0,

            /// Returns false, and changes nothing, if the group has an error.
            inline fn take(scan: *Scan, group: anytype) bool {
                if (validates and !scan.check(group)) return false;
                if (!is_uniform) scan.counters = Tally.add(scan.counters, group);
                return true;
            }

            inline fn check(scan: *Scan, group: anytype) bool {
                switch (comptime from.form()) {
                    .utf8 => if (!Wide.allBelow(0x80, group) or !endsWhole(scan.before)) {
                        var errors = utf8Errors(simd, scan.before, group[0]);
                        inline for (1..group.len) |index| errors |= utf8Errors(simd, group[index - 1], group[index]);
                        if (!lane.isZero(errors)) return false;
                        scan.before = group[group.len - 1];
                    },
                    .utf16 => if (scan.is_unresolved or Wide.hasSurrogate(group)) {
                        if (lane.any(mismatches(group.len, scan.before, group))) return false;
                        scan.is_unresolved = Wide.hasSurrogate([1]Bytes{group[group.len - 1]});
                        scan.before = group[group.len - 1];
                    },
                    .utf32 => return Wide.allScalars(group),
                    .single_byte => return Wide.allBelow(0x80, group),
                }
                return true;
            }

            /// Fewer than `tail_bytes`. The zeros behind them expose a cut-off character.
            inline fn takeLast(scan: *Scan, src: [*]const u8, length: usize) bool {
                if (!scan.take(simd.loadFirst(2, src, length))) return false;
                scan.padding += (tail_bytes - length) / unit_bytes;
                return true;
            }

            /// The same where each unit counts on its own, and `tail_bytes` can be read before `end`.
            inline fn takeOverlapping(scan: *Scan, end: [*]const u8, length: usize) bool {
                const keep = [_]u8{0} ** tail_bytes ++ [_]u8{0xFF} ** tail_bytes;
                var group = load(2, end - tail_bytes);
                inline for (&group, load(2, keep[length..].ptr)) |*vector, lanes| vector.* &= lanes;
                if (!scan.take(group)) return false;
                scan.padding += (tail_bytes - length) / unit_bytes;
                return true;
            }

            inline fn drain(scan: *Scan) void {
                if (!is_uniform) scan.sum += Tally.total(scan.counters);
                scan.counters = @splat(@splat(0));
            }

            inline fn counts(scan: *Scan, consumed: usize) Counts {
                scan.drain();
                const units = consumed / unit_bytes;
                const output = if (is_uniform)
                    units
                else
                    Tally.outputUnits(units + scan.padding, scan.sum) - scan.padding;
                return .{ .consumed = consumed, .produced = output * comptime target.unitBytes() };
            }
        };

        pub inline fn run(src: []const u8, _: []u8, _: bool) Counts {
            @setEvalBranchQuota(1_000_000);
            const end = src.len - src.len % unit_bytes;
            var scan: Scan = .{};
            if (is_uniform and !validates) return scan.counts(end);
            if (!simd.has_masks or end >= tail_bytes) return @call(.never_inline, runLong, .{ src.ptr, end });
            return if (scan.takeLast(src.ptr, end)) scan.counts(end) else .{};
        }

        fn runLong(src: [*]const u8, end: usize) callconv(.c) Counts {
            @setEvalBranchQuota(1_000_000);
            var scan: Scan = .{};
            var position: usize = 0;
            if (simd.has_masks and end >= 16 * group_bytes) {
                // A short first vector aligns every later load.
                const skipped = @intFromPtr(src) % simd.width / unit_bytes * unit_bytes;
                if (!scan.take([2]Bytes{ @splat(0), simd.loadMasked(src - skipped, ~simd.lowBits(skipped)) })) {
                    return .{};
                }
                scan.padding = (simd.width + skipped) / unit_bytes;
                position = simd.width - skipped;
            }
            const is_valid = scanning: {
                while (end - position >= group_bytes) : (scan.drain()) {
                    const last = @min(end, position + round_bytes) - group_bytes;
                    while (position <= last) : (position += group_bytes) {
                        if (simd.has_masks and validates) inline for (0..group_vectors) |line| {
                            @prefetch(src + position + 2048 + 64 * line, .{});
                        };
                        const group = load(group_vectors, src + position);
                        if (!scan.take(group)) break :scanning false;
                        if (from == .utf8 and validates and Wide.allBelow(0x80, group)) {
                            const skipped = asciiLength(src[position + group_bytes .. end]);
                            position += skipped;
                            scan.sum += skipped;
                        }
                    }
                }
                if (end - position >= tail_bytes) {
                    if (!scan.take(load(2, src + position))) break :scanning false;
                    position += tail_bytes;
                }
                const may_overlap = !simd.has_masks and (!validates or unit_bytes == 4 or from == .ascii);
                if (may_overlap and end >= tail_bytes) break :scanning scan.takeOverlapping(src + end, end - position);
                break :scanning scan.takeLast(src + position, end - position);
            };
            return if (is_valid) scan.counts(end) else withoutLastCharacter(src[0..position], scan.counts(position));
        }

        /// In whole groups of four vectors.
        inline fn asciiLength(text: []const u8) usize {
            var length: usize = 0;
            while (text.len - length >= 4 * simd.width) : (length += 4 * simd.width) {
                if (!Wide.allBelow(0x80, load(4, text.ptr + length))) break;
            }
            return length;
        }

        inline fn load(comptime vectors: usize, src: [*]const u8) [vectors]Bytes {
            var group: [vectors]Bytes = undefined;
            inline for (&group, 0..) |*vector, index| vector.* = lane.load(Bytes, src + index * simd.width);
            return group;
        }

        /// Takes back a character that may go on past `scanned`.
        fn withoutLastCharacter(scanned: []const u8, all: Counts) Counts {
            var start = scanned.len;
            var units: usize = 0;
            if (from == .utf8 and start > 0) {
                start -= 1;
                while (start > 0 and scanned.len - start < 4 and character.isContinuation(scanned[start])) start -= 1;
                units = if (to == .utf8) scanned.len - start else if (to == .utf16 and scanned[start] >= 0xF0) 2 else 1;
            } else if (unit_bytes == 2 and start > 0) {
                if (!character.isHighSurrogate(character.readUnit(from, scanned.ptr + start - 2))) return all;
                start -= 2;
                units = if (to == .utf8) 2 else 1;
            }
            // This second reading may differ from the first, if another thread is writing.
            const rest: Counts = .{ .consumed = start, .produced = all.produced -| units * target.unitBytes() };
            return rest.bounded(from, target);
        }

        /// Whether no UTF-8 sequence goes on past the vector.
        inline fn endsWhole(vector: Bytes) bool {
            const highest: Bytes = [_]u8{0xFF} ** (simd.width - 3) ++ [_]u8{ 0xEF, 0xDF, 0xBF };
            return lane.isZero(vector -| highest);
        }

        /// All false if low surrogates stand exactly where high ones have just been.
        pub inline fn mismatches(
            comptime vectors: usize,
            before: Bytes,
            group: [vectors]Bytes,
        ) @Vector(simd.width / 2, bool) {
            var found: @Vector(simd.width / 2, bool) = @splat(false);
            inline for (([1]Bytes{before} ++ group)[0..vectors], group) |previous, vector| {
                found |= hasTag(simd.lookBack(previous, vector, 2), 0xFC00, 0xD800) != hasTag(vector, 0xFC00, 0xDC00);
            }
            return found;
        }

        inline fn hasTag(vector: Bytes, comptime tag_bits: u16, comptime tag: u16) @Vector(simd.width / 2, bool) {
            return @as(Units, @bitCast(vector)) & stored(tag_bits) == stored(tag);
        }

        inline fn stored(comptime value: from.Unit()) Units {
            return @splat(from.ordered(value));
        }
    };
}
