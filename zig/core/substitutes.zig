//! What to write for characters that a target lacks, as far as a caller has already said. With this at hand, a scalar
//! loop need not stop to ask again.

/// One table serves many conversions. Each set of rules has a tag, and an entry counts only under its own.
pub const Substitutes = extern struct {
    /// By code point, modulo their number. A later one takes an earlier one's place.
    entries: [4096]Entry,

    pub const most_units = 13;
    pub const Tag = @FieldType(@import("../base/contract.zig").Options, "tag");
    pub const Key = packed struct(u32) { code_point: u21, tag: Tag };
    /// The target has every unit, and none is a surrogate.
    pub const Entry = extern struct { key: Key, length: u16, units: [most_units]u16 };

    pub inline fn get(substitutes: *const Substitutes, tag: Tag, code_point: u32) ?[]const u16 {
        const entry = &substitutes.entries[code_point % substitutes.entries.len];
        return if (entry.key == Key{ .code_point = @truncate(code_point), .tag = tag })
            entry.units[0..entry.length]
        else
            null;
    }

    /// Text that is too long, or not in the Basic Multilingual Plane, is not kept.
    pub fn put(substitutes: *Substitutes, tag: Tag, code_point: u32, units: []align(1) const u16) void {
        if (units.len > most_units) return;
        for (units) |unit| if (unit >> 11 == 0xD800 >> 11) return;
        const entry = &substitutes.entries[code_point % substitutes.entries.len];
        entry.key, entry.length = .{ .{ .code_point = @truncate(code_point), .tag = tag }, @intCast(units.len) };
        @memcpy(entry.units[0..units.len], units);
    }
};
