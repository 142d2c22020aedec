//! Long text between UTF-8 and Latin-1. A block is so cheap here that a test for ASCII in each one
//! would cost more, in mispredictions, than it saves. So the test is made once for a group.

const Layout = @import("../../core/layout.zig").Layout;
const Cursor = @import("../generic/cursor.zig").Cursor;
const lane = @import("../generic/lane.zig");
const Lanewise = @import("../generic/lanewise.zig").Lanewise;
const character = @import("../scalar/character.zig");
const checks = @import("utf8_checks.zig");
const encodeLatin1 = @import("encode_planes.zig").encodeLatin1;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const bytes = simd.bytes;
const mask = simd.mask;

const group_blocks = 4;
const group_bytes = 64 * group_blocks;

/// Converts whole groups, and stops at the start of a character.
pub inline fn groups(comptime from: Layout, cursor: *Cursor) void {
    Lanewise(simd, .ascii, .ascii).blocks(cursor);
    if (from == .utf8 and (cursor.left() == 0 or character.isContinuation(cursor.src[0]))) return;
    const most_output = if (from == .utf8) group_bytes else 2 * group_bytes;
    const start = cursor.src;
    defer if (from == .utf8 and cursor.src != start) {
        cursor.src += @intFromBool(character.isContinuation(cursor.src[0]));
    };
    while (cursor.left() > group_bytes and cursor.room() >= most_output) {
        var group: [group_blocks]Bytes = undefined;
        inline for (&group, 0..) |*block, index| block.* = lane.load(Bytes, cursor.src + 64 * index);
        // From UTF-8, the next group's first byte is this one's to check.
        if (simd.signs(group[0] | group[1] | group[2] | group[3]) == 0 and cursor.src[group_bytes] < 0x80) {
            inline for (group, 0..) |block, index| lane.store(cursor.dst + 64 * index, block);
            cursor.advance(group_bytes, group_bytes);
        } else if (from == .utf8) {
            inline for (group) |block| if (!narrow(cursor, block)) return;
        } else inline for (group, 1..) |block, number| widen(cursor, block, number == group_blocks);
    }
}

///   1100001g 10fedcba   →   1gfedcba
inline fn narrow(cursor: *Cursor, block: Bytes) bool {
    const following = lane.load(Bytes, cursor.src + 1);
    const leads = simd.held(mask(block >= bytes(0xC0)));
    const lead_bits = block -% bytes(0xC2);
    if (leads != ~checks.starts(following) or leads & mask(lead_bits > bytes(1)) != 0) return false;
    const joined = simd.blend(leads, following +% simd.moveField(block, 0x01, 6, 0), block);
    const starts = simd.held(checks.starts(block));
    simd.storeFirst(cursor.dst, [1]Bytes{simd.compress(joined, starts)}, @popCount(starts));
    cursor.advance(64, @popCount(starts));
    return true;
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
