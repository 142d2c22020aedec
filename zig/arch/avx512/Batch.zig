//! The units of several blocks of a double-byte encoding. From a block's bytes to its units is a chain of operations
//! too long for the CPU to overlap with the next block's. So each link is made for the whole batch before the next.

const Table = @import("../../base/multi_byte.zig").Table;
const lane = @import("../generic/lane.zig");
const leadsAmong = @import("../generic/double_byte_blocks.zig").leadsAmong;
const planes = @import("decode_planes.zig");
const codesWith = @import("double_byte.zig").codesWith;
const possibleLeads = @import("double_byte.zig").possibleLeads;
const simd = @import("simd.zig");
const Bytes = simd.Bytes;
const blend = simd.blend;
const bytes = simd.bytes;
const mask = simd.mask;
const Batch = @This();

pub const most_blocks = 8;
/// With room for whole vectors past the last.
const List = [64 * most_blocks + 64]u16;

units: List align(64),
count: usize,
/// The bytes of their characters.
length: usize,

/// A batch looks up ASCII too, so it is only for blocks in which that is not nearly all.
pub inline fn suits(block: Bytes) bool {
    return @popCount(simd.signs(block)) >= 8;
}

/// Takes up to `blocks` blocks, and reads one byte more. Fails if it takes none, or if the table lacks a code.
pub inline fn read(batch: *Batch, table: *const Table, src: [*]const u8, blocks: usize) bool {
    var keys: List align(64) = undefined;
    batch.list(table, src, blocks, &keys);
    batch.lookUp(table, &keys);
    return batch.count > 0 and batch.settle(&keys);
}

///   byte   6B     88     9F     B1
///   key    006B   889F          00B1   →   006B 889F 00B1
inline fn list(batch: *Batch, table: *const Table, src: [*]const u8, blocks: usize, keys: *List) void {
    var count: usize = 0;
    var length: usize = 0;
    var owed_trail: u64 = 0;
    while (length < 64 * blocks) : (length += 64) {
        const block = lane.load(Bytes, src + length);
        if (!suits(block)) break;
        const leads = leadsAmong(possibleLeads(table, block) & ~owed_trail);
        const starts = ~(leads << 1 | owed_trail);
        const codes = planes.compress(codesWith(block, lane.load(Bytes, src + length + 1), leads), starts);
        planes.write(.utf16le, 2, @ptrCast(keys[count..]), codes, 64);
        count, owed_trail = .{ count + @popCount(starts), leads >> 63 };
    }
    // Zeros stand for themselves, and fill the last group.
    lane.store(@ptrCast(keys[count..]), bytes(0));
    batch.count, batch.length = .{ count, length + owed_trail };
}

/// Plain loads and stores, which the compiler must not turn into inserts or a gather.
inline fn lookUp(batch: *Batch, table: *const Table, keys: *const volatile List) void {
    const units: *volatile List, const count = .{ &batch.units, batch.count };
    var at: usize = 0;
    while (at < count) : (at += 8) inline for (0..8) |index| {
        units[at + index] = table.units[keys[at + index]];
    };
}

/// ASCII stands for itself. Returns false if any other key has no unit.
inline fn settle(batch: *Batch, keys: *const List) bool {
    var missing: u32 = 0;
    var at: usize = 0;
    while (at < batch.count) : (at += 32) {
        const key: simd.Words, const found: simd.Words = .{ keys[at..][0..32].*, batch.units[at..][0..32].* };
        const in_table = mask(key >= simd.words(0x80));
        missing |= in_table & mask(found == simd.words(0));
        batch.units[at..][0..32].* = blend(in_table, found, key);
    }
    return missing == 0;
}
