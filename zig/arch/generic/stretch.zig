//! A run of blocks with whole stores and no test of room.
//!
//! A whole store spills past its block's output. So a block is stored only once the next has been
//! checked, whose output will cover the spill, and only the last block is stored exactly. What was
//! checked is what is stored, from registers.
//!
//! A `Step` has:
//! - `stride`, `reach` and `most_bytes`: how far a block advances, reads and stores;
//! - `check(src, *Checked) bool`, which reads a block, and declines one that is bad or not of its kind;
//! - `prepare(Checked)`, whose result `store(comptime Store, dst, ready)` writes, returning its length;
//! - `is_deep`: whether to prepare a turn ahead of storing. That hides a long chain of operations,
//!   and costs a short one some copies of registers.

const Cursor = @import("cursor.zig").Cursor;

pub const Store = enum { whole, exact };

/// Up to this many bytes, one plain loop is quicker than choosing among loops: each change is a mispredicted branch.
pub const longest_plain_text = 4096;
/// Shorter stretches do not repay their first and last turns.
pub const shortest = 7;
/// A stretch treats ASCII like any other text, so this bounds what a wrong bet on its length costs.
const longest = 127;

/// The length to try next, after a block or stretch that suited the loop. It grows as that goes on.
pub inline fn longer(blocks: usize) usize {
    return @min(2 * blocks + 1, longest);
}

/// How many blocks are sure to be there and to fit.
pub inline fn fitting(comptime Step: type, cursor: Cursor) usize {
    return @min((cursor.left() + Step.stride -| Step.reach) / Step.stride, cursor.room() / Step.most_bytes);
}

/// Converts `blocks` blocks, at least one, which must fit; or returns false at one that is declined.
///
///   turn n:   check n + 2,   prepare n + 1,   store n        (deep)
///   turn n:   check n + 1,   prepare and store n             (otherwise)
pub inline fn run(comptime Step: type, cursor: *Cursor, blocks: usize) bool {
    const end = cursor.src + blocks * Step.stride;
    var checked: Step.Checked = undefined;
    if (!Step.check(cursor.src, &checked)) return false;
    cursor.src += Step.stride;
    var ready = Step.prepare(checked);
    const is_primed = !Step.is_deep or (cursor.src != end and Step.check(cursor.src, &checked));
    if (is_primed) {
        if (Step.is_deep) cursor.src += Step.stride;
        while (cursor.src != end) : (cursor.src += Step.stride) {
            Step.prefetch(cursor.*);
            var next: Step.Checked = undefined;
            if (!Step.check(cursor.src, &next)) break;
            const following = Step.prepare(if (Step.is_deep) checked else next);
            cursor.dst += Step.store(.whole, cursor.dst, ready);
            checked = next;
            ready = following;
        }
        if (Step.is_deep) {
            cursor.dst += Step.store(.whole, cursor.dst, ready);
            ready = Step.prepare(checked);
        }
    }
    cursor.dst += Step.store(.exact, cursor.dst, ready);
    return cursor.src == end;
}
