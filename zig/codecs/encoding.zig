//! Every encoding by its number, and its row of facts. Code is compiled for each family, and the rest is data.

const std = @import("std");
const Family = @import("codec.zig").Family;
const Layout = @import("../base/layout.zig").Layout;
const Shape = @import("../base/kernels.zig").Shape;

pub const rows = @import("../data/rows.zig").encodings(Row);

const Row = struct {
    number: u16,
    name: [:0]const u8,
    facts: Facts,
    /// All of its names, in lower case and without hyphens or underscores.
    keys: []const u8,
};

pub const Facts = packed struct(u64) {
    family: Family,
    shape: Shape,
    /// One more than its index in `tables/store.zig`; 0 for none.
    table: u16 = 0,
    /// Which form of its family it is.
    variant: u8 = 0,
    unit_bytes: u8 = 1,
    /// For one unit of UTF-16, with any shift before and after it.
    most_bytes: u8,
    /// Text of only ASCII bytes is that ASCII.
    extends_ascii: bool = false,
    /// A character's bytes depend on those before it.
    has_state: bool = false,
    /// Its byte order is that of the text's BOM.
    is_unresolved: bool = false,
    is_private: bool = false,
    exists: bool = true,
    /// It can write U+FFFD.
    has_replacement: bool = false,
    unused: u2 = 0,

    /// Whether it is public, and any piece of a text can be read on its own.
    pub inline fn isSelfContained(facts: Facts) bool {
        return facts.exists and !facts.is_private and !facts.has_state and !facts.is_unresolved;
    }
};

const facts_by_number = built: {
    @setEvalBranchQuota(100_000);
    var all: [rows[rows.len - 1].number + 1]Facts = undefined;
    @memset(&all, .{ .family = .utf8, .shape = .none, .most_bytes = 0, .exists = false });
    for (rows) |row| all[row.number] = row.facts;
    break :built all;
};

comptime {
    // `Encoding.of` and the driver's `routeOf` take one of these numbers for another.
    for (Layout.all) |layout| {
        std.debug.assert(@intFromEnum(Shape.of(layout)) == @intFromEnum(layout));
        std.debug.assert(facts_by_number[@intFromEnum(layout)].shape == Shape.of(layout));
    }
}

pub const Encoding = @import("../data/numbers.zig").Encoding(methods);

/// An enum's methods must be declared in it, so `data/numbers.zig` repeats these names.
const methods = struct {
    pub const all = listed: {
        @setEvalBranchQuota(100_000);
        break :listed std.enums.values(Encoding);
    };
    pub const Form = Layout.Form;

    pub inline fn withNumber(number: u32) ?Encoding {
        return if (number < facts_by_number.len and facts_by_number[number].exists) @enumFromInt(number) else null;
    }

    /// windows-1252 for `code_page`.
    pub inline fn of(source: Layout) Encoding {
        return @enumFromInt(@intFromEnum(source));
    }

    pub const named = @import("names.zig").find;

    pub fn name(encoding: Encoding) [:0]const u8 {
        for (rows) |*row| if (row.number == @intFromEnum(encoding)) return row.name;
        unreachable;
    }

    pub inline fn facts(encoding: Encoding) Facts {
        return facts_by_number[@intFromEnum(encoding)];
    }

    pub fn hasState(encoding: Encoding) bool {
        return encoding.facts().has_state;
    }

    /// That of its kernels; `code_page` for any that has none of its own.
    pub fn layout(encoding: Encoding) Layout {
        return encoding.facts().shape.layout() orelse .code_page;
    }

    pub fn form(encoding: Encoding) Form {
        return encoding.layout().form();
    }

    pub fn unitBytes(encoding: Encoding) usize {
        return encoding.facts().unit_bytes;
    }

    pub fn endian(encoding: Encoding) std.builtin.Endian {
        return encoding.layout().endian();
    }

    pub fn Unit(comptime encoding: Encoding) type {
        return encoding.layout().Unit();
    }

    pub inline fn ordered(comptime encoding: Encoding, units: anytype) @TypeOf(units) {
        return encoding.layout().ordered(units);
    }

    /// U+FEFF on its own; empty for an encoding that has no byte order mark.
    pub fn bom(encoding: Encoding) []const u8 {
        return encoding.facts().family.bom(encoding.facts().variant);
    }

    /// Whether a BOM must be left out of text on its way to it. It means nothing outside Unicode's own forms,
    /// which are those that have U+FFFD. The private rows follow iconv-lite instead.
    pub inline fn lacksBom(encoding: Encoding) bool {
        return !encoding.facts().has_replacement and !encoding.facts().is_private;
    }

    /// The most bytes for one unit of UTF-16, with any shift before and after it.
    pub fn mostBytesPerUnit(encoding: Encoding) usize {
        return encoding.facts().most_bytes;
    }
};
