//! The table of a multi-byte encoding.

const Use = @import("entries.zig").Use;

/// 0 means none. The kernels read only what comes before `roles`.
pub const Table = extern struct {
    /// FF for each byte from 80 that can lead.
    leads: [128]u8,
    /// By code, for a single byte or a pair. In the family `multi_byte`, ASCII has no entries.
    units: [0x10000]u16,
    /// The bytes of each unit from U+0080, the first lowest. No trail is 0.
    codes: [0x10000]u16,
    roles: [256]Role,
    /// By first byte: whether `rare_reads` has any code.
    has_rare: [256]bool,
    /// The same for `rare_writes`, by a character's second byte.
    has_rare_block: [256]bool,
    /// What those two cannot hold: longer codes, characters beyond U+FFFF, and pairs of characters.
    rare_reads: Map,
    rare_writes: Map,
    /// The units of EUC's third set once more, by the low 15 bits of their codes. Text can be all in that set.
    third_set: [0x8000]u16,
    /// The letters that it writes as one code with a mark, and whether there are any.
    starts_pair: [0x4000]bool,
    has_pairs: bool,
    /// gb18030's ranges, as a pointer and its unit.
    list: [256][2]u16,
    list_length: u16,
    /// For each 64 pointers, and each 64 units, the last range that starts before them all.
    range_before: [2][1024]u8,

    pub const Role = packed struct(u8) {
        /// Of the codes that the byte starts.
        length: u3,
        is_trail: bool,
        unused: u4,
    };

    pub inline fn indexOf(lead: u8, trail: u8) usize {
        return @as(usize, lead) << 8 | trail;
    }

    /// Such a code is 8F and a pair.
    pub inline fn isInThirdSet(code: u32) bool {
        return code >> 15 == 0x8F_8000 >> 15;
    }

    /// Whether gb18030's four-byte codes are read too.
    pub inline fn hasRanges(table: *const Table) bool {
        return table.list[0][1] == 0x80;
    }

    pub inline fn add(table: *Table, use: Use, code: u32, value: u32) void {
        const is_common = code | value <= 0xFFFF;
        switch (use) {
            .both => {
                table.setRead(is_common, code, value);
                table.setWrite(is_common, code, value);
            },
            .read => table.setRead(is_common, code, value),
            .written => table.setWrite(is_common, code, value),
            .rarely_written => table.setWrite(false, code, value),
            .unread => table.setRead(false, code, 0),
            .unwritten => table.setWrite(false, 0, value),
            .role => table.roles[code % 256] = @bitCast(@as(u8, @truncate(value))),
            .list => {
                table.list[table.list_length % table.list.len] = .{ @truncate(code), @truncate(value) };
                table.list_length += 1;
            },
        }
    }

    inline fn setRead(table: *Table, is_common: bool, code: u32, value: u32) void {
        if (code <= 0xFFFF) table.units[code] = if (is_common) @truncate(value) else 0;
        if (is_common) return;
        table.rare_reads.put(code, value);
        if (isInThirdSet(code)) table.third_set[code % 0x8000] = if (value <= 0xFFFF) @truncate(value) else 0;
        if (value != 0) table.has_rare[code >> @intCast(24 - @clz(code | 1) / 8 * 8)] = true;
    }

    inline fn setWrite(table: *Table, is_common: bool, code: u32, value: u32) void {
        const bytes: u16 = @truncate(code);
        if (value <= 0xFFFF) table.codes[value] = if (!is_common) 0 else if (code > 0xFF) @byteSwap(bytes) else bytes;
        if (is_common) return;
        table.rare_writes.put(value, code);
        table.has_rare_block[value >> 8 & 0xFF] = true;
        if (value > 0x10FFFF) table.starts_pair[value % 0x4000], table.has_pairs = .{ true, true };
    }

    /// 0 if the code is not assigned.
    pub inline fn valueOf(table: *const Table, code: u32) u32 {
        return if (code <= 0xFFFF and table.units[code] != 0) table.units[code] else table.rare_reads.get(code);
    }

    /// Its bytes, the first highest, or 0.
    pub inline fn codeOf(table: *const Table, value: u32) u32 {
        const common = if (value <= 0xFFFF) table.codes[value] else 0;
        return if (common > 0xFF) @byteSwap(common) else if (common != 0) common else table.rareCodeOf(value);
    }

    /// For a table that has every code, where 0 is one too.
    pub inline fn anyCodeOf(table: *const Table, value: u32) ?u32 {
        const code = table.codeOf(value);
        return if (code != 0 or value == table.units[0]) code else null;
    }

    pub inline fn startsPair(table: *const Table, code_point: u32) bool {
        return table.has_pairs and code_point < table.starts_pair.len and table.starts_pair[code_point];
    }

    pub inline fn rareCodeOf(table: *const Table, code_point: u32) u32 {
        return if (table.has_rare_block[code_point >> 8 & 0xFF]) table.rare_writes.get(code_point) else 0;
    }

    pub fn finish(table: *Table) void {
        for (&table.leads, table.roles[0x80..]) |*flag, role| flag.* = if (role.length > 1) 0xFF else 0;
        for (&table.range_before, 0..) |*indices, side| {
            var range: u8 = 0;
            for (indices, 0..) |*index, group| {
                while (range + 1 < table.list_length and table.list[range + 1][side] <= 64 * group) range += 1;
                index.* = range;
            }
        }
    }

    /// From a pointer to its unit, or with `side` 1 the reverse.
    pub inline fn alongRange(table: *const Table, comptime side: u1, value: u16) u32 {
        var range: usize = table.range_before[side][value / 64];
        while (range + 1 < table.list_length and table.list[range + 1][side] <= value) range += 1;
        return @as(u32, value -% table.list[range][side]) + table.list[range][1 - side];
    }
};

/// A hash table that is never full. No key is 0.
pub const Map = extern struct {
    entries: [*][2]u32,
    /// 32 less the bits of an index.
    shift: u8,

    pub fn init(entries: [][2]u32) Map {
        return .{ .entries = entries.ptr, .shift = @clz(@as(u32, @intCast(entries.len - 1))) };
    }

    /// Knuth's multiplicative hash, under which keys that lie close together hardly ever collide.
    inline fn find(map: Map, key: u32) *[2]u32 {
        const shift: u5 = @intCast(map.shift);
        var slot = key *% 0x9E37_79B1 >> shift;
        while (map.entries[slot][0] != key) : (slot = (slot + 1) << shift >> shift) {
            @branchHint(.unlikely);
            if (map.entries[slot][0] == 0) break;
        }
        return &map.entries[slot];
    }

    pub inline fn get(map: Map, key: u32) u32 {
        return map.find(key)[1];
    }

    fn put(map: Map, key: u32, value: u32) void {
        const entry = map.find(key);
        if (value != 0 or entry[0] == key) entry.* = .{ key, value };
    }
};
