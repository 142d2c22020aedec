//! Every code page's tables and kernels, against the list of its characters.

const std = @import("std");
const Conversion = @import("../core/conversion.zig").Conversion;
const Codec = @import("../codecs/codec.zig").Codec;
const Encoding = @import("../codecs/encoding.zig").Encoding;
const harness = @import("harness.zig");
const expectEqual = std.testing.expectEqual;

test "each encoding's tag spells its page's name" {
    for (Encoding.all) |encoding| {
        var letters: [2][32]u8 = @splat(@splat(0));
        for (&letters, [_][]const u8{ @tagName(encoding), encoding.name() }) |*kept, word| {
            var length: usize = 0;
            for (word) |letter| if (std.ascii.isAlphanumeric(letter)) {
                kept[length] = letter;
                length += 1;
            };
        }
        try std.testing.expectEqualSlices(u8, &letters[0], &letters[1]);
    }
}

test "names are found in their usual forms" {
    for (Encoding.all) |encoding| {
        try expectEqual(if (encoding.facts().is_private) null else encoding, Encoding.named(encoding.name()));
    }
    try expectEqual(.cp1144_swaplfnl, Encoding.named(" \"CCSID01144,SWAPLFNL\"\n"));
    try expectEqual(.cp037, Encoding.named("ibm-37"));
    try expectEqual(.utf8, Encoding.named("65001"));
    for ([_][]const u8{ "", "utf-8,swaplfnl", ",swaplfnl", "ibm1200", "cp99999999", "\"utf-8" }) |name| {
        try expectEqual(null, Encoding.named(name));
    }
}

test "every byte and every unit of every page, in a vector of valid text" {
    for (Encoding.all) |encoding| {
        if (encoding.facts().family != .page) continue;
        const page = Codec.init(encoding, .{}).page();
        const characters = page.units;
        var bytes_of: [0x10000]?u8 = @splat(null);
        for (characters, 0..) |unit, byte| {
            if (unit != 0xFFFD and (unit >= 0x80 or bytes_of[unit] != @as(u8, @truncate(unit)))) {
                bytes_of[unit] = @intCast(byte);
            }
        }
        // Of two bytes for one character, the rarer pages write the one that glibc does.
        if (@intFromEnum(encoding) > @intFromEnum(Encoding.utf32)) for (characters, 0..) |unit, byte| {
            if (unit != 0xFFFD and page.codeOf(unit).bytes == byte) bytes_of[unit] = @intCast(byte);
        };
        const filler = bytes_of['1'] orelse 0;
        for (harness.nativeSubjects()) |subject| {
            var bytes: [70]u8 = undefined;
            var units: [70]u16 = undefined;
            for (characters, 0..) |unit, byte| {
                const at = byte % bytes.len;
                @memset(&bytes, filler);
                bytes[at] = @intCast(byte);
                const conversion: Conversion = .init(subject.table, encoding, .utf16le, .{});
                const result = conversion.whole(&bytes, std.mem.asBytes(&units));
                try expectEqual(if (unit == 0xFFFD) at else bytes.len, result.counts.consumed);
                if (unit == 0xFFFD) try expectEqual(.out_of_range, result.status) else try expectEqual(unit, units[at]);
            }
            for (bytes_of, 0..) |expected, unit| {
                // The quick run tries every character of the page, and a slice of the others.
                if (expected == null and unit != 0xFFFD and !harness.isSlow() and unit % 29 != 0) continue;
                // Those that it spells out, or only writes.
                if (expected == null and page.codeOf(@intCast(unit)).length > 0) continue;
                const at = unit % units.len;
                @memset(&units, characters[filler]);
                units[at] = @intCast(unit);
                const conversion: Conversion = .init(subject.table, .utf16le, encoding, .{});
                const result = conversion.whole(std.mem.asBytes(&units), &bytes);
                try expectEqual(if (expected == null) at else units.len, result.counts.produced);
                if (expected) |byte| try expectEqual(byte, bytes[at]);
            }
        }
    }
}
