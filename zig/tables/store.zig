//! Unpacks each table on first use. Untouched, they cost only address space.

const std = @import("std");
const data = @import("../data/rows.zig");
const Once = @import("once.zig").Once;
const entries = @import("../base/entries.zig");
const Page = @import("../base/page.zig").Page;
const Table = @import("../base/multi_byte.zig").Table;

pub const sources = data.tables(Source);

const Source = struct {
    is_page: bool,
    is_regular: bool,
    /// Its index among the tables of its kind.
    slot: u16,
    /// Where it is packed.
    pack: u8,
    start: u32,
    length: u32,
    /// The table that it lists its differences from.
    base: ?u16,
    rare_count: u32,

    fn rareSlots(source: Source) u32 {
        // A miss in a small map must not be a toss-up for the branch predictor. A large one must be quick to make.
        const count = source.rare_count;
        return if (source.is_page)
            0
        else
            std.math.ceilPowerOfTwoAssert(u32, if (count < 1 << 15) 2 * count + 256 else count + count / 8);
    }
};

const totals = counted: {
    @setEvalBranchQuota(100_000);
    var sums: struct { pages: usize = 0, rare_slots: usize = 0 } = .{};
    for (sources) |source| {
        sums.pages += @intFromBool(source.is_page);
        sums.rare_slots += 2 * source.rareSlots();
    }
    break :counted sums;
};

/// A map's pointer cannot be written as zero, so these are bytes.
fn Zeroed(comptime Type: type) type {
    return struct {
        var bytes: [@sizeOf(Type)]u8 align(64) = @splat(0);
        const value: *Type = @ptrCast(&bytes);
    };
}

const pages = Zeroed([totals.pages]Page).value;
const tables = Zeroed([sources.len - totals.pages]Table).value;
const rare_slots = Zeroed([totals.rare_slots][2]u32).value;
var unpacking: [sources.len]Once = @splat(.{});
var unpacked: [sources.len + 1]std.atomic.Value(?*const anyopaque) = @splat(.init(null));

/// The WebAssembly module has only the first pack. JavaScript copies another in before any table of it is used.
pub fn pack(index: usize) []u8 {
    inline for (data.packs, 0..) |file, each| if (index == each) {
        if (each == 0 or @import("builtin").cpu.arch != .wasm32) return @constCast(file);
        return &Imported(file.len).bytes;
    };
    return &.{};
}

fn Imported(comptime length: usize) type {
    return struct {
        var bytes: [length]u8 = @splat(0);
    };
}

/// A `Page` or a multi-byte `Table`. `number` is one more than its index; with 0 the result is of no use.
pub inline fn get(number: u16) *const anyopaque {
    return ifUnpacked(number) orelse unpack(number - 1);
}

pub inline fn ifUnpacked(number: u16) ?*const anyopaque {
    return if (number == 0) @ptrCast(&unpacked) else unpacked[number].load(.acquire);
}

noinline fn unpack(index: usize) *const anyopaque {
    @branchHint(.cold);
    const source = sources[index];
    if (unpacking[index].begin()) {
        if (source.is_page) {
            pages[source.slot].begin();
            fill(&pages[source.slot], source);
            pages[source.slot].finish(source.is_regular);
        } else {
            var start: usize = 0;
            for (sources[0..index]) |earlier| start += 2 * earlier.rareSlots();
            const table = &tables[source.slot];
            // Writing first maps each page once. A search would map it once to read, and again to write.
            @memset(rare_slots[start..][0 .. 2 * source.rareSlots()], .{ 0, 0 });
            table.rare_reads = .init(rare_slots[start..][0..source.rareSlots()]);
            table.rare_writes = .init(rare_slots[start + source.rareSlots() ..][0..source.rareSlots()]);
            fill(table, source);
            table.finish();
        }
        unpacking[index].finish();
    }
    const address: *const anyopaque = if (source.is_page) &pages[source.slot] else &tables[source.slot];
    unpacked[index + 1].store(address, .release);
    return address;
}

fn fill(table: anytype, source: Source) void {
    if (source.base) |base| fill(table, sources[base]);
    entries.load(table, pack(source.pack)[source.start..][0..source.length]);
}
