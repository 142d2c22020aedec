//! A run from UTF-16LE to any multi-byte encoding without shifts. Its codes have one to four bytes, and come from
//! several tables or from arithmetic, so `write` branches on the kind of each character, which cannot be predicted.
//! A memo of what `write` has answered makes them all one look-up.

const std = @import("std");
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const Encoding = @import("encoding.zig").Encoding;
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const mayBeMark = @import("joining.zig").mayBeMark;
const writeRare = @import("multi_byte.zig").writeRare;

const Entry = packed struct(u64) {
    /// The first byte lowest.
    code: u32 = 0,
    /// Neither is set until the code is known. With only the second, the code is that of the replacement.
    is_own: bool = false,
    is_known: bool = false,
    unused: u22 = 0,
    length: u8 = 0,
};

/// An entry for each unit. Threads share it, and can only ever store the same entries. Untouched, it costs only
/// address space.
const Memo = struct {
    entries: [0x10000]u64 = @splat(0),

    const is_shared = !@import("builtin").single_threaded;

    inline fn get(memo: *const Memo, unit: u16) u64 {
        return if (is_shared) @atomicLoad(u64, &memo.entries[unit], .unordered) else memo.entries[unit];
    }

    fn put(memo: *Memo, unit: u16, entry: Entry) void {
        const bits: u64 = @bitCast(entry);
        if (is_shared) @atomicStore(u64, &memo.entries[unit], bits, .unordered) else memo.entries[unit] = bits;
    }
};

/// By the number of a table, the index of its memo. Entry 0 counts them.
const indices = counted: {
    @setEvalBranchQuota(100_000);
    var all: [@import("../tables/store.zig").sources.len + 1]u8 = @splat(0);
    for (Encoding.all) |encoding| if (@hasDecl(encoding.facts().family.Code(), "has_memo")) {
        if (all[encoding.facts().table] != 0) @compileError("rows that share a table would share its memo");
        all[0] += 1;
        all[encoding.facts().table] = all[0];
    };
    break :counted all;
};
var memos: [indices[0]]Memo = @splat(.{});

const batch_units = 256;

/// The codes go by way of the stack, where each can be stored as four bytes.
pub noinline fn writeRun(codec: *const Codec, cursor: *Cursor) void {
    const memo = &memos[indices[codec.facts.table] - 1];
    const wanted: u64 = @bitCast(if (codec.options.replaces()) Entry{ .is_known = true } else Entry{ .is_own = true });
    var stage: [4 * batch_units + Out.most_bytes]u8 = undefined;
    while (true) {
        const units: usize = @min(cursor.left() / 2, cursor.room() / 4, batch_units);
        var batch: Cursor = .init(cursor.src[0 .. 2 * units], &stage);
        while (writeKnown(memo, wanted, &batch)) |unit| {
            const goes_on = if (character.isSurrogate(unit))
                writePair(codec, &batch)
            else
                memo.get(unit) == 0 and learn(codec, memo, unit);
            if (!goes_on) break;
        }
        const is_whole = batch.src - cursor.src == 2 * batch_units;
        if (batch.src != cursor.src) {
            // A letter that may join a mark must wait for what follows.
            const last = character.readUnit(.utf16le, batch.src - 2);
            const length = if (codec.table().startsPair(last)) @as(Entry, @bitCast(memo.get(last))).length else 0;
            const written = stage[0..batch.dst - @as([*]u8, &stage) -| length];
            @memcpy(cursor.dst, written);
            cursor.advance(batch.src - cursor.src - 2 * @as(usize, @intFromBool(length > 0)), written.len);
        }
        if (!is_whole) return;
    }
}

/// Returns the unit that stopped it, if any did.
inline fn writeKnown(memo: *const Memo, wanted: u64, batch: *Cursor) ?u16 {
    inline for (.{ 4, 1 }) |count| while (batch.left() >= 2 * count) {
        inline for (0..count) |_| {
            const unit = character.readUnit(.utf16le, batch.src);
            const bits = memo.get(unit);
            if (bits & wanted == 0) {
                @branchHint(.unlikely);
                return unit;
            }
            const entry: Entry = @bitCast(bits);
            std.mem.writeInt(u32, batch.dst[0..4], entry.code, .little);
            batch.advance(2, entry.length);
        }
    };
    return null;
}

/// A character beyond U+FFFF, which is a rare one in every family.
inline fn writePair(codec: *const Codec, batch: *Cursor) bool {
    const next = character.decode(.utf16le, batch.input());
    var out: Out = .{ .end = batch.dst };
    if (next.status != .ok or next.length != 4 or !writeRare(codec.*, next.code_point, &out)) return false;
    batch.advance(4, out.end - batch.dst);
    return true;
}

/// Returns false for a mark, whose code depends on the letter before it.
noinline fn learn(codec: *const Codec, memo: *Memo, unit: u16) bool {
    if (codec.table().has_pairs and mayBeMark(unit)) return false;
    var strict = codec.*;
    strict.options = .{};
    var bytes: [Out.most_bytes]u8 = @splat(0);
    var out: Out = .{ .end = &bytes };
    var state: u32 = 0;
    const is_lacked = !strict.write(null, unit, &state, &out);
    if (is_lacked and (codec.facts.has_replacement or !strict.write(null, '?', &state, &out))) return false;
    strict.finish(&state, &out);
    memo.put(unit, .{
        .code = std.mem.readInt(u32, bytes[0..4], .little),
        .is_own = !is_lacked,
        .is_known = true,
        .length = @intCast(out.end - @as([*]u8, &bytes)),
    });
    return true;
}
