//! A run of blocks with whole stores and no test of room.
//!
//! A whole store spills past its block's output. So a block is stored only once the next has been
//! checked, whose output will cover the spill, and only the last block is stored exactly. What was
//! checked is what is stored, from registers.
//!
//! `BlockOps` has:
//! - `stride`, `reach` and `most_bytes`: how far a block advances, reads and stores;
//! - `check(src, *Checked) bool`, which reads a block, and declines one that is bad or not of its kind;
//! - `prepare(Checked)`, whose result `store(comptime Store, dst, ready)` writes, returning its length;
//! - `is_deep`: whether to prepare an iteration ahead of storing. That hides a long chain of operations,
//!   and costs a short one some copies of registers.

const Cursor = @import("cursor.zig").Cursor;

pub const Store = enum { whole, exact };

/// Up to this many bytes, one plain loop is quicker than choosing among loops: each change is a mispredicted branch.
pub const longest_plain_text = 4096;
/// Shorter pipelines do not repay their first and last iterations.
pub const shortest = 7;
/// A pipeline treats ASCII like any other text, so this bounds what a wrong bet on its length costs.
const longest = 127;

/// The length to try next, after a block or pipeline that suited the loop. It grows as that goes on.
pub inline fn longer(blocks: usize) usize {
    return @min(2 * blocks + 1, longest);
}

/// How many blocks are sure to be there and to fit.
pub inline fn fitting(comptime BlockOps: type, cursor: Cursor) usize {
    const readable = (cursor.left() + BlockOps.stride -| BlockOps.reach) / BlockOps.stride;
    return @min(readable, cursor.room() / BlockOps.most_bytes);
}

/// Converts `blocks` blocks, at least one, which must fit; or returns false at one that is declined.
///
///   iteration n:   check n + 2,   prepare n + 1,   store n        (deep)
///   iteration n:   check n + 1,   prepare and store n             (otherwise)
pub inline fn run(comptime BlockOps: type, cursor: *Cursor, blocks: usize) bool {
    const end = cursor.src + blocks * BlockOps.stride;
    var checked: BlockOps.Checked = undefined;
    if (!BlockOps.check(cursor.src, &checked)) return false;
    cursor.src += BlockOps.stride;
    var ready = BlockOps.prepare(checked);
    const is_primed = !BlockOps.is_deep or (cursor.src != end and BlockOps.check(cursor.src, &checked));
    if (is_primed) {
        if (BlockOps.is_deep) cursor.src += BlockOps.stride;
        while (cursor.src != end) : (cursor.src += BlockOps.stride) {
            BlockOps.prefetch(cursor.*);
            var next: BlockOps.Checked = undefined;
            if (!BlockOps.check(cursor.src, &next)) break;
            const following = BlockOps.prepare(if (BlockOps.is_deep) checked else next);
            cursor.dst += BlockOps.store(.whole, cursor.dst, ready);
            checked = next;
            ready = following;
        }
        if (BlockOps.is_deep) {
            cursor.dst += BlockOps.store(.whole, cursor.dst, ready);
            ready = BlockOps.prepare(checked);
        }
    }
    cursor.dst += BlockOps.store(.exact, cursor.dst, ready);
    return cursor.src == end;
}
