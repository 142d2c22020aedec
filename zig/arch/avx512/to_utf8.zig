//! Anything to UTF-8, 64 units at a time.
//!
//! The source is first read as 16-bit units. A block of ASCII is narrowed, and one below U+0800 is
//! encoded in place as in the paper. Any other is split into bytes for `encode_planes.zig`.
//! Short text goes through plain loops. In long text, once several blocks in a row are of one class,
//! a pipeline follows with no branch on the class.

const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
const Cursor = @import("../generic/cursor.zig").Cursor;
const FourByte = @import("../generic/four_byte.zig").FourByte;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const pipeline = @import("../generic/pipeline.zig");
const half_block = @import("half_block.zig");
const paper = @import("paper/to_utf8.zig");
const Padded = paper.Padded;
const planes = @import("encode_planes.zig");
const Units = planes.Units;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const blend = simd.blend;
const bytes = simd.bytes;
const words = simd.words;
const mask = simd.mask;

/// A block's longest sequence; `other` has a surrogate or a character beyond U+FFFF, and `pairs` nothing else. An
/// optional would pass through memory, so a block that is bad or does not fit has a class too.
const Class = enum(u8) { ascii, two_byte, three_byte, other, pairs, declined };

pub fn ToUtf8(comptime from: Layout) type {
    return struct {
        const unit_bytes = from.unitBytes();
        const block_bytes = 64 * unit_bytes;
        const Block = [unit_bytes]Bytes;
        const Ascii = Lanewise(simd, from, .utf8);
        /// Those beyond ASCII. Each takes the blocks of those before it too.
        const classes = [_]Class{.two_byte} ++ if (from == .latin1) [_]Class{} else [_]Class{ .three_byte, .other };

        pub inline fn run(src: []const u8, dst: []u8, replace: bool) Counts {
            @setEvalBranchQuota(1_000_000);
            if (unit_bytes == 2 and src.len <= 64) if (half_block.convert(from, src, dst)) |produced| {
                return .{ .consumed = src.len & ~@as(usize, 1), .produced = produced };
            };
            const arguments = .{ src.ptr, src.len, dst.ptr, dst.len, replace };
            if (src.len > pipeline.longest_plain_text) return @call(.never_inline, runLong, arguments);
            return @call(.never_inline, runPlain, arguments);
        }

        /// A loop for each class goes on until a block needs the next, and none is gone back to. So mixed text has few
        /// branches to mispredict.
        fn runPlain(src: [*]const u8, src_len: usize, dst: [*]u8, dst_len: usize, replace: bool) callconv(.c) Counts {
            const input, const output = .{ src[0..src_len], dst[0..dst_len] };
            var cursor: Cursor = .init(input, output);
            const is_ascii = if (src_len < block_bytes) lastBlock(.ascii, &cursor) else Ascii.overlapping(&cursor);
            if (is_ascii) return cursor.counts(input, output);
            inline for (classes) |class| {
                while (cursor.left() >= block_bytes) {
                    if (!convert(class, &cursor, Ascii.load(cursor.src), null, replace)) break;
                } else if (lastBlock(class, &cursor)) return cursor.counts(input, output);
            }
            // The paper's block finds the exact error, and uses the last of the room.
            if (unit_bytes == 2) cursor.delegate(paper.ToUtf8(from));
            return cursor.counts(input, output);
        }

        fn runLong(src: [*]const u8, src_len: usize, dst: [*]u8, dst_len: usize, replace: bool) callconv(.c) Counts {
            const input, const output = .{ src[0..src_len], dst[0..dst_len] };
            var cursor: Cursor = .init(input, output);
            cursor.delegate(Ascii);
            if (from == .latin1) @import("latin1.zig").groups(&cursor);
            while (mainLoop(&cursor, replace)) {
                if (unit_bytes == 2) _ = FourByte(simd, from, .utf8).blocks(&cursor);
            }
            var done = cursor.counts(input, output);
            if (cursor.left() > 0) {
                const rest = .{ cursor.src, cursor.left(), cursor.dst, cursor.room(), replace };
                done.add(@call(.never_inline, runPlain, rest));
            }
            return done;
        }

        /// Takes whole blocks, and returns true after one of nothing but pairs. The loop for those stays outside, where
        /// its constants take no registers from this one.
        noinline fn mainLoop(shared: *Cursor, replace: bool) bool {
            var cursor = shared.*;
            defer shared.* = cursor;
            var next_blocks: usize = 0;
            var last_class: Class = .other;
            while (cursor.left() >= block_bytes) {
                cursor.prefetch(unit_bytes, 2);
                const class = anyBlock(&cursor, replace);
                if (class == .declined or class == .pairs) return class == .pairs;
                if (class == .ascii) next_blocks >>= @min(1 + asciiRun(&cursor), 8);
                if (unit_bytes != 2) continue;
                switch (class) {
                    .ascii, .pairs, .declined => {},
                    .other => next_blocks = 0,
                    inline else => |known| {
                        next_blocks = if (known == last_class) pipeline.longer(next_blocks) else 1;
                        last_class = known;
                        if (next_blocks < pipeline.shortest) continue;
                        const blocks = @min(pipeline.fitting(BlockOps(known), cursor), next_blocks);
                        if (blocks > 0 and !pipeline.run(BlockOps(known), &cursor, blocks)) next_blocks = 0;
                    },
                }
            }
            return false;
        }

        /// Takes blocks of ASCII with one test each, and returns how many.
        inline fn asciiRun(cursor: *Cursor) usize {
            const most = @min(cursor.left() / block_bytes, cursor.room() / 64);
            for (0..most) |done| {
                const input = Ascii.load(cursor.src);
                if (!Ascii.allBelow(0x80, input)) return done;
                cursor.prefetch(unit_bytes, 1);
                Ascii.store(cursor.dst, input);
                cursor.advance(block_bytes, 64);
            }
            return most;
        }

        /// The operations for `pipeline.zig`. They take the blocks of their class, and those of shorter sequences.
        fn BlockOps(comptime class: Class) type {
            return struct {
                const longest = if (class == .two_byte) 2 else 3;
                pub const stride = block_bytes;
                pub const reach = block_bytes;
                pub const most_bytes = 64 * longest;
                pub const is_deep = longest == 3;
                pub const Checked = if (longest == 2) Block else Units;

                pub inline fn prefetch(cursor: Cursor) void {
                    cursor.prefetch(unit_bytes, longest);
                }

                pub inline fn check(src: [*]const u8, checked: *Checked) bool {
                    const input = Ascii.load(src);
                    checked.* = if (longest == 2) input else split(input);
                    return if (longest == 2) Ascii.allBelow(0x800, input) else surrogatesOf(checked.*) == 0;
                }

                /// The masks are left to `store`: carrying one into the next iteration costs more than a comparison.
                pub inline fn prepare(checked: Checked) [longest]Bytes {
                    const encoded = if (longest == 2) encodeTwoByte(checked) else planes.encodeBasic(checked);
                    var padded: [longest]Bytes = undefined;
                    inline for (&padded, 0..) |*vector, part| {
                        vector.* = if (longest == 2) encoded[part].bytes else planes.interleaveThird(part, encoded);
                    }
                    return padded;
                }

                /// A part spills fewer than 64 bytes, and any block yields that many.
                pub inline fn store(comptime how: pipeline.Store, dst: [*]u8, padded: [longest]Bytes) usize {
                    var offset: usize = 0;
                    inline for (padded) |vector| {
                        const part: Padded = if (longest == 2)
                            .init(vector, paper.keptOfTwo(vector))
                        else
                            planes.present(vector);
                        if (how == .whole) {
                            lane.store(dst + offset, part.squeezed());
                        } else {
                            simd.storePartial(dst + offset, part.squeezed(), part.length);
                        }
                        offset += part.length;
                    }
                    return offset;
                }
            };
        }

        inline fn lastBlock(comptime class: Class, cursor: *Cursor) bool {
            const count = cursor.left() / unit_bytes;
            return convert(class, cursor, Ascii.loadPartial(cursor.src, count), count, false);
        }

        /// Converts a whole block as the first class that takes it, and returns that.
        inline fn anyBlock(cursor: *Cursor, replace: bool) Class {
            const input = Ascii.load(cursor.src);
            inline for ([_]Class{.ascii} ++ classes) |class| if (convert(class, cursor, input, null, replace)) {
                return if (class == .other and unit_bytes == 2 and ~surrogatesOf(split(input)) == 0) .pairs else class;
            };
            return .declined;
        }

        /// Converts a block if it is good, of `class`, and fits. The last has `last_count` units and then zeros.
        inline fn convert(
            comptime class: Class,
            cursor: *Cursor,
            input: Block,
            last_count: ?usize,
            replace: bool,
        ) bool {
            switch (class) {
                .ascii => {
                    const count = last_count orelse 64;
                    if (!Ascii.allBelow(0x80, input) or cursor.room() < count) return false;
                    Ascii.storeUpTo(cursor.dst, input, last_count);
                    cursor.advance(count * unit_bytes, count);
                    return true;
                },
                .two_byte => {
                    if (from == .latin1) return write(cursor, planes.encodeLatin1(input[0]), last_count, 0);
                    return Ascii.allBelow(0x800, input) and write(cursor, encodeTwoByte(input), last_count, 0);
                },
                .three_byte => {
                    const units = split(input);
                    if (!Ascii.allBelow(0x10000, input) or surrogatesOf(units) != 0) return false;
                    return write(cursor, planes.interleave(planes.encodeBasic(units)), last_count, 0);
                },
                .other => {
                    if (unit_bytes == 2) return surrogateBlock(cursor, split(input), last_count, replace);
                    const is_valid = Lanewise(simd, from, from).allScalars(input);
                    return is_valid and write(cursor, encodeScalars(input), last_count, 0);
                },
                .pairs, .declined => comptime unreachable,
            }
        }

        inline fn surrogatesOf(units: Units) u64 {
            return mask(units.high & bytes(0xF8) == bytes(0xD8));
        }

        inline fn encodeTwoByte(input: Block) [2]Padded {
            var halves: [2]Padded = undefined;
            inline for (&halves, Lanewise(simd, from, .utf16le).resize(input)) |*half, vector| {
                const units: Words = @bitCast(vector);
                half.* = paper.encodeTwoByte(units, simd.held(mask(units >= words(0x80))));
            }
            return halves;
        }

        /// UTF-32 is already in the form that the paper's encoder takes.
        inline fn encodeScalars(input: Block) [4]Padded {
            var quarters: [4]Padded = undefined;
            inline for (&quarters, input) |*quarter, vector| {
                quarter.* = paper.encode(from.ordered(@as(simd.Dwords, @bitCast(vector))), 0xFFFF);
            }
            return quarters;
        }

        inline fn surrogateBlock(cursor: *Cursor, input: Units, last_count: ?usize, replace: bool) bool {
            var units = input;
            var found: planes.Surrogates = .of(units);
            if (found.highs << 1 != found.lows) {
                @branchHint(.unlikely);
                if (!replace) return false;
                const lone = (found.highs & ~(found.lows >> 1 | 1 << 63)) | (found.lows & ~(found.highs << 1));
                if (last_count == null and lone & (lone -% 1) == 0 and
                    lone == mask(units.high | (units.low & bytes(0x80)) != bytes(0)))
                {
                    return replaceInAscii(cursor, units.low, lone);
                }
                // FF as a constant would wait for its register's last value.
                units.low = simd.pinned(blend(lone, bytes(0xFD), units.low));
                units.high = blend(lone, units.low +% bytes(0xFF - 0xFD), units.high);
                if (lone == found.highs | found.lows) {
                    return write(cursor, planes.interleave(planes.encodeBasic(units)), last_count, 0);
                }
                found = .of(units);
            }
            const encoded = planes.encodeSurrogates(units, found);
            // A surrogate yields two bytes, so emoji among ASCII or alphabets need no third plane.
            return if (mask(units.high >= bytes(0x08)) == found.highs | found.lows)
                writeWithPairs(cursor, planes.interleaveTwo(encoded), found, last_count)
            else
                writeWithPairs(cursor, planes.interleave(encoded), found, last_count);
        }

        inline fn writeWithPairs(cursor: *Cursor, parts: anytype, found: planes.Surrogates, last_count: ?usize) bool {
            // A final high surrogate waits for the next block. As a branch, this keeps the next
            // address from waiting for the masks.
            if (last_count == null and found.highs >> 63 != 0) {
                @branchHint(.unlikely);
                return write(cursor, parts, null, 1);
            }
            return write(cursor, parts, last_count, 0);
        }

        /// A block of ASCII but for the one lane of `lone` needs no encoding: what follows only moves up.
        inline fn replaceInAscii(cursor: *Cursor, ascii: Bytes, lone: u64) bool {
            if (cursor.room() < 64 + 2) return false;
            lane.store(cursor.dst + 2, ascii);
            simd.storeMasked(cursor.dst, ascii, lone - 1);
            cursor.dst[@ctz(lone)..][0..3].* = "\u{FFFD}".*;
            cursor.advance(block_bytes, 64 + 2);
            return true;
        }

        inline fn split(input: Block) Units {
            if (unit_bytes == 2) return planes.split(from.endian(), input);
            return planes.split(.little, Lanewise(simd, from, .utf16le).resize(input));
        }

        /// Writes `parts` if they fit, less the byte of each zero that pads a last block, and less
        /// the two of a `waiting` surrogate.
        inline fn write(cursor: *Cursor, parts: anytype, last_count: ?usize, comptime waiting: usize) bool {
            const excess = if (last_count) |count| 64 - count else 2 * waiting;
            const total = planes.storeParts(cursor.output(), parts, excess, last_count == null and waiting == 0) orelse
                return false;
            cursor.advance((last_count orelse 64 - waiting) * unit_bytes, total);
            return true;
        }
    };
}
