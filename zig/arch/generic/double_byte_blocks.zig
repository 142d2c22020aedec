//! Whole blocks of a double-byte encoding, where there is no quick gather. Each look-up is a load into a lane, and
//! all else is done on vectors, so no branch depends on the kind of a character.

const std = @import("std");
const Table = @import("../../base/multi_byte.zig").Table;
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const packing = @import("packing.zig");

/// A trail can look like a lead. But a byte that cannot lead always ends a character, so each run of possible
/// leads alternates from its start: lead, trail. Adding a run's first bit clears the run, which tells the runs
/// that start in even lanes from the others, as simdjson finds escaped quotes (Langdale and Lemire).
///
///   byte       6B  88  9F  88  9F  83  41  6B
///   possible    0   1   1   1   1   1   0   0
///   leads       0   1   0   1   0   1   0   0
pub inline fn leadsAmong(possible: u64) u64 {
    const even_lanes = 0x5555_5555_5555_5555;
    const run_starts = possible & ~(possible << 1);
    const odd_runs = possible & (possible +% (run_starts & even_lanes));
    return possible & (odd_runs ^ even_lanes);
}

/// Both directions stop short of what the table lacks, and of the last block.
pub fn Blocks(comptime simd: type) type {
    return struct {
        const Bytes = simd.Bytes;
        const width = simd.width;
        /// Blocks whose indices are listed before any is looked up. A miss wastes them all.
        const batch = 8;
        /// The least number of characters that start in a block.
        const group = width / 2;
        const first_single = 0xA1;

        pub inline fn read(cursor: *Cursor, table: *const Table) void {
            const Ascii = Lanewise(simd, .ascii, .utf16le);
            // Only Shift_JIS has single bytes above 80. Any other byte may pass for a lead, since its row is empty.
            const singles = bytes(if (table.units[first_single] == 0) 0 else 0xE0 - first_single);
            var indices: [2 * batch * width]u8 align(64) = undefined;
            while (true) {
                // A lead in the last lane brings its trail, and a byte yields two at most.
                var fitting: usize = @min((cursor.left() -| 1) / width, cursor.room() / (2 * width));
                while (fitting > 0) : (fitting -= 1) {
                    const block = Ascii.load(cursor.src);
                    if (!Ascii.qualifies(block)) break;
                    Ascii.store(cursor.dst, block);
                    cursor.advance(width, 2 * width);
                } else return;
                var lister: Lister = .{ .src = cursor.src, .end = &indices };
                const end = cursor.src + @as(usize, @min(fitting, batch)) * width;
                while (true) {
                    lister.add(singles);
                    if (lister.src == end or Ascii.qualifies(Ascii.load(lister.src))) break;
                }
                const length = lister.end - @as([*]u8, &indices);
                // The last group overlaps the one before, so that every store is exact.
                const last = length - 2 * group;
                var at: usize = 0;
                while (true) : (at = @min(at + 2 * group, last)) {
                    lane.store(cursor.dst + at, lookUp(group, &table.units, indices[at..].ptr) orelse return);
                    if (at == last) break;
                }
                cursor.advance(lister.src - cursor.src + @as(usize, @intCast(lister.owed_trail)), length);
            }
        }

        /// Lists each character's index in the table.
        const Lister = struct {
            src: [*]const u8,
            end: [*]u8,
            /// 1 if the last block ended in a lead.
            owed_trail: u64 = 0,

            ///   byte    6B     88     9F     B1
            ///   index   006B   889F   9FB1   00B1   →   006B 889F 00B1
            inline fn add(lister: *Lister, singles: Bytes) void {
                const block = lane.load(Bytes, lister.src);
                const can_lead = (block > bytes(0x80)) & (block -% bytes(first_single) >= singles);
                const leads = leadsAmong(lane.mask(can_lead) & ~lister.owed_trail);
                const starts: u32 = @truncate(~(leads << 1 | lister.owed_trail));
                const low = @select(u8, can_lead, lane.load(Bytes, lister.src + 1), block);
                const high = @select(u8, can_lead, block, bytes(0));
                lister.end = packing.store(simd, .words, lister.end, std.simd.interlace([2]Bytes{ low, high }), starts);
                lister.owed_trail = leads >> width - 1;
                lister.src += width;
            }
        };

        pub inline fn write(cursor: *Cursor, table: *const Table) void {
            const Ascii = Lanewise(simd, .utf16le, .ascii);
            // A unit yields two bytes at most.
            const end = cursor.src + @min(cursor.left(), cursor.room()) / (2 * width) * (2 * width);
            while (cursor.src != end) {
                const first = Ascii.load(cursor.src);
                if (Ascii.qualifies(first)) {
                    Ascii.store(cursor.dst, first);
                    cursor.advance(2 * width, width);
                    continue;
                }
                // A block is stored only once the next is known to be good, whose output will cover its spill.
                var held = lookUp(width, &table.codes, cursor.src) orelse return;
                cursor.src += 2 * width;
                while (cursor.src != end) : (cursor.src += 2 * width) {
                    if (Ascii.qualifies(Ascii.load(cursor.src))) {
                        cursor.dst = storeCodes(cursor.dst, held);
                        break;
                    }
                    const next = lookUp(width, &table.codes, cursor.src) orelse return storeExactly(cursor, held);
                    cursor.dst = storeCodes(cursor.dst, held);
                    held = next;
                } else return storeExactly(cursor, held);
            }
        }

        ///   code   6B 00  88 9F  B1 00   →   6B 88 9F B1
        inline fn storeCodes(dst: [*]u8, codes: @Vector(width, u16)) [*]u8 {
            return packing.store(simd, .second_bytes, dst, codes, lane.mask(codes > @as(@TypeOf(codes), @splat(0xFF))));
        }

        /// The output is one to two vectors long, so its first and its last vector cover it.
        inline fn storeExactly(cursor: *Cursor, codes: @Vector(width, u16)) void {
            var buffer: [2 * width]u8 = undefined;
            const length = storeCodes(&buffer, codes) - @as([*]u8, &buffer);
            inline for (.{ 0, length - width }) |at| lane.store(cursor.dst + at, lane.load(Bytes, buffer[at..].ptr));
            cursor.dst += length;
        }

        /// The entries for `count` 16-bit keys, or null if one has none. ASCII stands for itself.
        inline fn lookUp(comptime count: usize, entries: [*]const u16, keys: [*]const u8) ?@Vector(count, u16) {
            const Words = @Vector(count, u16);
            var found: Words = undefined;
            inline for (0..count) |index| found[index] = entries[lane.load(u16, keys + 2 * index)];
            const all = lane.load(Words, keys);
            const in_table = all >= @as(Words, @splat(0x80));
            if (lane.any(in_table & (found == @as(Words, @splat(0))))) return null;
            return @select(u16, in_table, found, all);
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
