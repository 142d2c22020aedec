//! Long Latin-1 to UTF-8. A block is so cheap here that a test for ASCII in each one would cost more, in
//! mispredictions, than it saves. So the test is made once for a group.

const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const encodeLatin1 = @import("encode_planes.zig").encodeLatin1;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;

const group_blocks = 4;
const group_bytes = 64 * group_blocks;

pub inline fn groups(cursor: *Cursor) void {
    while (cursor.left() >= group_bytes and cursor.room() >= 2 * group_bytes) {
        var group: [group_blocks]Bytes = undefined;
        inline for (&group, 0..) |*block, index| block.* = lane.load(Bytes, cursor.src + 64 * index);
        if (simd.signs(group[0] | group[1] | group[2] | group[3]) == 0) {
            inline for (group, 0..) |block, index| lane.store(cursor.dst + 64 * index, block);
            cursor.advance(group_bytes, group_bytes);
        } else inline for (group, 1..) |block, number| widen(cursor, block, number == group_blocks);
    }
}

/// Unless the block is a group's last, what follows covers the junk behind its output.
inline fn widen(cursor: *Cursor, block: Bytes, comptime is_last: bool) void {
    cursor.prefetch(1, 1);
    inline for (encodeLatin1(block), 0..) |half, index| {
        if (is_last and index == 1) {
            simd.storeFirst(cursor.dst, [1]Bytes{half.squeezed()}, half.length);
        } else {
            lane.store(cursor.dst, half.squeezed());
        }
        cursor.advance(32, half.length);
    }
}
