//! Any double-byte encoding to UTF-16LE and back. Whole blocks go first, and a tight loop over the table takes
//! the rest, with vectors for runs of ASCII. What the table lacks stops a kernel.

const Counts = @import("../../base/contract.zig").Counts;
const Table = @import("../../base/multi_byte.zig").Table;
const character = @import("../scalar/character.zig");
const Blocks = @import("double_byte_blocks.zig").Blocks;
const Cursor = @import("cursor.zig").Cursor;
const Lanewise = @import("lanewise.zig").Lanewise;

pub fn DoubleByte(comptime simd: type) type {
    return struct {
        pub fn read(
            src: [*]const u8,
            src_bytes: usize,
            dst: [*]u8,
            dst_bytes: usize,
            _: bool,
            data: *const anyopaque,
        ) callconv(.c) Counts {
            const table: *const Table = @ptrCast(@alignCast(data));
            const Ascii = Lanewise(simd, .ascii, .utf16le);
            var cursor: Cursor = .init(src[0..src_bytes], dst[0..dst_bytes]);
            cursor.delegate(Ascii);
            Blocks(simd).read(&cursor, table);
            // A byte yields two at most. The last byte is left, so that a trail can always be read.
            const end = @intFromPtr(cursor.src) + @min(cursor.left() -| 1, cursor.room() / 2);
            while (@intFromPtr(cursor.src) < end) {
                const byte = cursor.src[0];
                if (byte < 0x80) {
                    if (end - @intFromPtr(cursor.src) >= simd.width and asciiBlock(Ascii, &cursor, 1, 2)) continue;
                    put(&cursor, byte, 1);
                    while (@intFromPtr(cursor.src) < end and cursor.src[0] < 0x80) put(&cursor, cursor.src[0], 1);
                    continue;
                }
                // Nothing but a lead has entries in its row.
                const unit = table.units[Table.indexOf(byte, cursor.src[1])];
                if (unit != 0) {
                    @branchHint(.likely);
                    put(&cursor, unit, 2);
                } else if (table.units[byte] != 0) put(&cursor, table.units[byte], 1) else break;
            }
            return cursor.counts(src[0..src_bytes], dst[0..dst_bytes]);
        }

        inline fn put(cursor: *Cursor, unit: u16, consumed: usize) void {
            character.writeUnit(.utf16le, cursor.dst, unit);
            cursor.advance(consumed, 2);
        }

        pub const Writer = struct {
            pub const Data = Table;
            pub const run = write;
        };

        inline fn write(src: []const u8, dst: []u8, _: bool, table: *const Table) Counts {
            const Ascii = Lanewise(simd, .utf16le, .ascii);
            var cursor: Cursor = .init(src, dst);
            cursor.delegate(Ascii);
            Blocks(simd).write(&cursor, table);
            // A unit yields two bytes at most.
            var left: usize = @min(cursor.left(), cursor.room()) / 2;
            blocks: while (left > 0) {
                const count: usize = @min(left, simd.width);
                left -= count;
                if (count == simd.width and asciiBlock(Ascii, &cursor, 2, 1)) continue;
                for (0..count) |_| {
                    const unit = character.readUnit(.utf16le, cursor.src);
                    // No branch on the kind of character, which could not be predicted. ASCII has no entries.
                    const code = table.codes[unit] | (unit * @intFromBool(unit < 0x80));
                    if (code == 0) break :blocks;
                    const is_pair = @intFromBool(code > 0xFF);
                    cursor.dst[is_pair] = @truncate(code >> 8);
                    cursor.dst[0] = @truncate(code);
                    cursor.advance(2, @as(usize, 1) + is_pair);
                }
            }
            return cursor.counts(src, dst);
        }

        inline fn asciiBlock(
            comptime Ascii: type,
            cursor: *Cursor,
            comptime in_bytes: usize,
            comptime out_bytes: usize,
        ) bool {
            const input = Ascii.load(cursor.src);
            if (!Ascii.qualifies(input)) return false;
            Ascii.store(cursor.dst, input);
            cursor.advance(in_bytes * simd.width, out_bytes * simd.width);
            return true;
        }
    };
}
