//! The encodings that have a table, to and from UTF-8 and UTF-16LE. A block of the source is read into the two byte
//! planes of up to 64 units, and the target is written from those.
//!
//! As in the paper, a block that has bad text, or does not fit, is cut short and tried again.

const Counts = @import("../../base/contract.zig").Counts;
const Shape = @import("../../base/kernels.zig").Shape;
const Table = @import("../../base/multi_byte.zig").Table;
const Cursor = @import("../generic/cursor.zig").Cursor;
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const PageLanes = @import("../generic/page_lanes.zig").PageLanes;
const planes = @import("decode_planes.zig");
const Planes = planes.Planes;
const double_byte = @import("double_byte.zig");
const Batch = @import("Batch.zig");
const encoding = @import("encode_planes.zig");
const simd = @import("simd.zig");
const examine = @import("utf8_edges.zig").examine;
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;

/// A step that succeeds returns this, and one that fails returns how many of its lanes are worth another try.
const uncut = 0xFF;

/// A batch that has bad text is wasted. So this many that suit one go by themselves first, and more while batches end
/// early.
const least_patience = 2;
const worthwhile_batches = 4 * 64 * Batch.most_blocks;

const Block = struct {
    /// One for each lane of `starts`, moved to the front.
    units: Planes,
    /// The source's lanes at which a character starts, and how many lanes those characters take.
    starts: u64,
    length: usize,
};

pub fn Tabled(comptime from: Shape, comptime to: Shape) type {
    return struct {
        const shape = if (from == .utf8 or from == .utf16le) to else from;
        const Lanes = PageLanes(simd, shape);
        const Ascii = Lanewise(
            simd,
            if (from == .utf16le) .utf16le else .ascii,
            if (to == .utf16le) .utf16le else .ascii,
        );
        const in_bytes = if (from == .utf16le) 2 else 1;
        const out_bytes = if (to == .utf16le) 2 else 1;
        /// A page and UTF-16 are so quick that a test for ASCII would cost more than it saves.
        const skips_ascii = shape == .double_byte or (shape == .code_page and in_bytes == out_bytes);

        pub const Data = if (shape == .double_byte) Table else Lanes.Data;

        pub inline fn run(src: []const u8, dst: []u8, replace: bool, data: *const Data) Counts {
            var cursor: Cursor = .init(src, dst);
            if (shape != .irregular_page and src.len >= 1024) Ascii.blocks(&cursor);
            var left = cursor.left() / in_bytes;
            var patience: usize, var streak: usize = .{ least_patience, 0 };
            while (left >= 64) : (left = cursor.left() / in_bytes) {
                if (from == .double_byte) {
                    streak = (streak + 1) * @intFromBool(Batch.suits(Ascii.load(cursor.src)[0]));
                    if (streak > patience) {
                        const done = batches(cursor.input(), cursor.output(), data);
                        cursor.advance(done.consumed, done.produced);
                        patience = if (done.consumed < worthwhile_batches) 2 * patience else least_patience;
                        streak = 0;
                        continue;
                    }
                }
                cursor.prefetch(in_bytes, out_bytes);
                const cut = convert(&cursor, data, Ascii.load(cursor.src), 64, replace);
                if (cut != uncut) {
                    left = cut;
                    break;
                }
            }
            while (left > 0) {
                const start = cursor.src;
                const cut = convert(&cursor, data, Ascii.loadPartial(cursor.src, left), left, replace);
                left = if (cut == uncut) left - (cursor.src - start) / in_bytes else cut;
            }
            return cursor.counts(src, dst);
        }

        /// Goes on for as long as the text is dense and good, and surely fits.
        noinline fn batches(src: []const u8, dst: []u8, data: *const Data) Counts {
            var cursor: Cursor = .init(src, dst);
            var batch: Batch = undefined;
            const most_bytes = if (to == .utf8) 3 * 64 else 2 * 64;
            while (true) {
                const blocks = @min((cursor.left() -| 1) / 64, cursor.room() / most_bytes, Batch.most_blocks);
                if (!batch.read(data, cursor.src, blocks)) break;
                var at: usize = 0;
                while (at < batch.count) : (at += 64) {
                    const pair: [2]Bytes = @bitCast(batch.units[at..][0..64].*);
                    const count: usize = @min(batch.count - at, 64);
                    if (to == .utf16le) {
                        simd.storeFirst(cursor.dst, pair, 2 * count);
                        cursor.dst += 2 * count;
                    } else {
                        const units = encoding.split(.little, pair);
                        _ = write(&cursor, data, .{ .low = units.low, .high = units.high }, count, false);
                    }
                }
                cursor.src += batch.length;
            }
            return cursor.counts(src, dst);
        }

        /// The lanes after `length` are zeros.
        inline fn convert(cursor: *Cursor, data: *const Data, input: Ascii.Input, length: usize, replace: bool) usize {
            if (skips_ascii and Ascii.qualifies(input)) {
                if (cursor.room() < length * out_bytes) return length / 2;
                Ascii.storePartial(cursor.dst, input, length);
                cursor.advance(length * in_bytes, length * out_bytes);
                return uncut;
            }
            var block: Block = undefined;
            const valid = read(data, input, length, replace, &block);
            if (valid != uncut) return valid;
            const fitting = write(cursor, data, block.units, @popCount(block.starts), replace);
            if (fitting != uncut) {
                @branchHint(.cold);
                return @ctz(simd.deposit(~simd.lowBits(fitting), block.starts));
            }
            cursor.src += block.length * in_bytes;
            return uncut;
        }

        inline fn read(data: *const Data, input: Ascii.Input, length: usize, replace: bool, block: *Block) usize {
            block.starts, block.length = .{ simd.lowBits(length), length };
            var bad: u64 = 0;
            switch (from) {
                .utf16le => {
                    const units = encoding.split(.little, input);
                    block.units = .{ .low = units.low, .high = units.high };
                },
                .utf8 => {
                    const seen = examine(.utf16le, 3, input[0], if (length < 64) length else null);
                    // An error may lie in the character that starts before it.
                    if (seen.errors != 0) return 63 -| @as(usize, @clz(seen.starts & simd.lowBits(@ctz(seen.errors))));
                    block.* = .{
                        .units = planes.compress(seen.planes, seen.starts),
                        .starts = seen.starts,
                        .length = seen.length,
                    };
                },
                .double_byte => {
                    const leads = double_byte.leadsOf(data, input[0]);
                    // A lead in the last lane waits for the next block.
                    block.length -= leads >> @intCast(length - 1) & 1;
                    if (block.length == 0) return 0;
                    block.starts = ~(leads << 1) & simd.lowBits(block.length);
                    const in_table = block.starts & simd.signs(input[0]);
                    var units = double_byte.lookUp(&data.units, double_byte.codesOf(input[0], leads), in_table);
                    bad = in_table & mask(units.low | units.high == bytes(0));
                    if (bad != 0 and replace) {
                        @branchHint(.unlikely);
                        const mended = double_byte.mend(data, input[0], length, leads, bad, &units);
                        bad, block.starts = .{ mended.doubtful, block.starts | mended.read_again };
                    }
                    if (bad != 0 and to == .utf16le) {
                        @branchHint(.unlikely);
                        bad = double_byte.splitRare(data, input[0], bad, replace, &units, &block.starts);
                    }
                    block.units = planes.compress(units, block.starts);
                },
                else => {
                    const units = Lanes.decode(data, input[0]);
                    block.units = .{ .low = units.low, .high = units.high };
                    if (!replace) bad = mask(Lanes.areUndefined(units)) & block.starts;
                },
            }
            if (bad == 0) return uncut;
            return cold(@ctz(bad));
        }

        /// Writes the first `count` units, or else nothing.
        inline fn write(cursor: *Cursor, data: *const Data, units: Planes, count: usize, replace: bool) usize {
            const live = simd.lowBits(count);
            if (to == .utf8) {
                const basic: encoding.Units = .{
                    .low = blend(live, units.low, bytes(0)),
                    .high = blend(live, units.high, bytes(0)),
                };
                if (from != .double_byte and mask(basic.high >= bytes(0x08)) == 0) {
                    return writeParts(cursor, encoding.encodeShort(basic), count);
                }
                return writeParts(cursor, encoding.interleave(encoding.encodeBasic(basic)), count);
            }
            if (to == .double_byte) {
                const in_table = mask(units.high | (units.low & bytes(0x80)) != bytes(0)) & live;
                const codes = double_byte.lookUp(&data.codes, units, in_table);
                const missing = in_table & mask(codes.low == bytes(0));
                if (missing != 0) return cold(@ctz(missing));
                return writeParts(cursor, encoding.withSeconds(codes.low, blend(live, codes.high, bytes(0))), count);
            }
            if (cursor.room() < count * out_bytes) return cold(count / 2);
            if (to == .utf16le) {
                simd.storeFirst(
                    cursor.dst,
                    [2]Bytes{ planes.interleave(.utf16le, 0, units), planes.interleave(.utf16le, 1, units) },
                    2 * count,
                );
            } else {
                var output: Bytes = undefined;
                const end = Lanes.encode(data, .{ .low = units.low, .high = units.high }, live, replace, &output);
                if (end < 64) return cold(end);
                simd.storeFirst(cursor.dst, [1]Bytes{output}, count);
            }
            cursor.dst += count * out_bytes;
            return uncut;
        }

        /// Each lane after `count` has yielded one byte, which is left out.
        inline fn writeParts(cursor: *Cursor, parts: anytype, count: usize) usize {
            cursor.dst += encoding.storeParts(cursor.output(), parts, 64 - count, false) orelse return cold(count / 2);
            return uncut;
        }
    };
}

/// A branch keeps the next block's address from waiting for this one's look-ups.
inline fn cold(lanes: usize) usize {
    @branchHint(.cold);
    return lanes;
}
