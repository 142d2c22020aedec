//! Every code page's tables and kernels, against a plain reading of its definition.

const std = @import("std");
const definitions = @import("../core/code_pages.zig").all;
const Encoding = @import("../core/encoding.zig").Encoding;
const Route = @import("../core/drive.zig").Route;
const harness = @import("harness.zig");
const expectEqual = std.testing.expectEqual;

fn charactersOf(encoding: Encoding) ![256]u16 {
    const definition = for (definitions) |each| {
        if (std.mem.eql(u8, each.name, encoding.name())) break each;
    } else return error.NoDefinition;
    var characters: [256]u16 = std.simd.iota(u16, 256);
    var words = std.mem.tokenizeAny(u8, definition.upper_half, " \n");
    for (characters[128..]) |*unit| unit.* = try std.fmt.parseInt(u16, words.next().?, 16);
    return characters;
}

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

test "every byte and every unit of every page, in a vector of valid text" {
    for (Encoding.all) |encoding| {
        if (encoding.layout() != .code_page or encoding.family() != .plain) continue;
        const characters = try charactersOf(encoding);
        var bytes_of: [0x10000]?u8 = @splat(null);
        for (characters, 0..) |unit, byte| bytes_of[unit] = if (unit == 0xFFFD) null else @intCast(byte);
        for (harness.nativeSubjects()) |subject| {
            var bytes: [70]u8 = undefined;
            var units: [70]u16 = undefined;
            for (characters, 0..) |unit, byte| {
                const at = byte % bytes.len;
                @memset(&bytes, 'k');
                bytes[at] = @intCast(byte);
                const result = Route.init(subject.table, encoding, .utf16le, .{}).transcode(&bytes, @ptrCast(&units));
                try expectEqual(if (unit == 0xFFFD) at else bytes.len, result.counts.consumed);
                if (unit == 0xFFFD) try expectEqual(.out_of_range, result.status) else try expectEqual(unit, units[at]);
            }
            for (bytes_of, 0..) |expected, unit| {
                // The quick run tries every character of the page, and a slice of the others.
                if (expected == null and unit != 0xFFFD and !harness.isSlow() and unit % 29 != 0) continue;
                const at = unit % units.len;
                @memset(&units, 'k');
                units[at] = @intCast(unit);
                const result = Route.init(subject.table, .utf16le, encoding, .{}).transcode(@ptrCast(&units), &bytes);
                try expectEqual(if (expected == null) at else units.len, result.counts.produced);
                if (expected) |byte| try expectEqual(byte, bytes[at]);
            }
        }
    }
}
