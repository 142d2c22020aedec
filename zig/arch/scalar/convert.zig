//! Valid text between two layouts that need no table, one character at a time.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const Counts = @import("../../base/contract.zig").Counts;
const character = @import("character.zig");

/// Converts the characters that start before `pause`, for as long as they are good and fit.
pub fn convert(comptime from: Layout, comptime to: Layout, src: []const u8, dst: []u8, pause: usize) Counts {
    var done: Counts = .{};
    convertCommon(from, to, src[0..@min(src.len, pause + 3)], dst, &done);
    while (done.consumed < pause) {
        const next = character.decode(from, src[done.consumed..]);
        const length = character.encodedLength(to, next.code_point);
        if (next.status != .ok or !character.holds(to, next.code_point) or dst.len - done.produced < length) break;
        character.write(to, next.code_point, dst.ptr + done.produced);
        done.add(.{ .consumed = next.length, .produced = length });
    }
    return done;
}

/// A shortcut for good characters far from either end. Decoding from a slice of known length, and
/// writing once for each size of character, lets the compiler drop most of the tests.
pub inline fn convertCommon(
    comptime from: Layout,
    comptime to: Layout,
    src: []const u8,
    dst: []u8,
    counts: *Counts,
) void {
    var done = counts.*;
    defer counts.* = done;
    next: while (src.len - done.consumed >= 4 and dst.len - done.produced >= 4) {
        const window = src[done.consumed..][0..4].*;
        const unit = character.readUnit(from, &window);
        const limits = if (from == .utf8) .{ 0x7F, 0xDF, 0xEF } else .{ 0x7F, 0x7FF, 0xD7FF };
        inline for (limits ++ .{0x10FFFF}) |limit| if (unit <= limit) {
            const decoded = character.decode(from, &window);
            if (decoded.status != .ok or !character.holds(to, decoded.code_point)) return;
            character.write(to, decoded.code_point, dst.ptr + done.produced);
            done.add(.{ .consumed = decoded.length, .produced = character.encodedLength(to, decoded.code_point) });
            if (limit == 0x7F) copyAsciiWords(from, to, src, dst, &done);
            continue :next;
        };
        return;
    }
}

/// Takes ASCII eight source bytes at a time.
pub inline fn copyAsciiWords(
    comptime from: Layout,
    comptime to: Layout,
    src: []const u8,
    dst: []u8,
    done: *Counts,
) void {
    const count = comptime 8 / from.unitBytes();
    const length = comptime count * to.unitBytes();
    const Units = @Vector(count, from.Unit());
    const beyond_ascii: u64 = @bitCast(from.ordered(~@as(Units, @splat(0x7F))));
    while (src.len - done.consumed >= 8 and dst.len - done.produced >= length) {
        const word = std.mem.readInt(u64, src[done.consumed..][0..8], .little);
        if (word & beyond_ascii != 0) return;
        const units = from.ordered(@as(Units, @bitCast(word)));
        const is_narrower = comptime to.unitBytes() < from.unitBytes();
        const resized: @Vector(count, to.Unit()) = if (is_narrower) @truncate(units) else units;
        dst[done.produced..][0..length].* = @bitCast(to.ordered(resized));
        done.add(.{ .consumed = 8, .produced = length });
    }
}
