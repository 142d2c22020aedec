//! The scalar backend: the contract, one character at a time. Vector kernels only ever get it
//! ahead; every status comes from here.

const std = @import("std");
const Layout = @import("../../core/layout.zig").Layout;
const contract = @import("../../core/contract.zig");
const character = @import("character.zig");

const Page = @import("../../core/code_page.zig").Page;

/// Each is read only if its side is a code page.
pub const Pages = struct { from: *const Page, to: *const Page };

pub const Sink = enum { write, count };

/// Converts the characters that start before `pause`; `ok` means that it got that far.
/// With `.count`, `dst` is ignored and there is always room.
pub fn convert(
    comptime from: Layout,
    comptime to: Layout,
    comptime sink: Sink,
    src: []const u8,
    dst: []u8,
    options: contract.Options,
    pause: usize,
    pages: Pages,
) contract.Result {
    return convertEach(from, to, sink, src, dst, options, pause, pages);
}

/// A download cannot afford a loop for every pair, so there one loop looks at the layouts as it goes.
const is_compact = @import("builtin").cpu.arch == .wasm32;

inline fn convertEach(from: Layout, to: Layout, comptime sink: Sink, src: []const u8, dst: []u8, options: contract.Options, pause: usize, pages: Pages) contract.Result {
    var done: contract.Counts = .{};
    while (true) {
        if (!is_compact) convertCommon(from, to, sink, src[0..@max(@min(src.len, pause + 3), done.consumed)], dst, &done, pages);
        if (done.consumed >= pause) break;
        const decoded = switch (from) {
            inline else => |known| character.decodeIn(known, pages.from, src[done.consumed..]),
        };
        const mapped = if (decoded.status != .ok) null else switch (to) {
            inline else => |known| character.map(known, pages.to, decoded.code_point),
        };
        const value = mapped orelse bad: {
            const status = if (decoded.status == .ok) .unmappable else decoded.status;
            if (options.isStrict() or (status == .incomplete and options.stream)) return done.stop(status);
            if (!options.skip) break :bad character.replacement(to);
            done.consumed += decoded.length;
            continue;
        };
        const length = character.encodedLength(to, value);
        if (sink == .write) {
            if (dst.len - done.produced < length) return done.stop(.output_full);
            switch (to) {
                inline else => |known| character.write(known, value, dst.ptr + done.produced),
            }
        }
        done.add(.{ .consumed = decoded.length, .produced = length });
    }
    return done.stop(.ok);
}

/// A shortcut for good characters far from either end. Decoding from a slice of known length, and
/// writing once for each size of character, lets the compiler drop most of the tests.
inline fn convertCommon(
    comptime from: Layout,
    comptime to: Layout,
    comptime sink: Sink,
    src: []const u8,
    dst: []u8,
    counts: *contract.Counts,
    pages: Pages,
) void {
    var done = counts.*;
    defer counts.* = done;
    next: while (src.len - done.consumed >= 4 and (sink == .count or dst.len - done.produced >= 4)) {
        const window = src[done.consumed..][0..4].*;
        const unit = character.readUnit(from, &window);
        const limits = if (from == .utf8) .{ 0x7F, 0xDF, 0xEF } else .{ 0x7F, 0x7FF, 0xD7FF };
        inline for (limits ++ .{0x10FFFF}) |limit| if (unit <= limit) {
            const decoded = character.decodeIn(from, pages.from, &window);
            if (decoded.status != .ok) return;
            const value = character.map(to, pages.to, decoded.code_point) orelse return;
            if (sink == .write) character.write(to, value, dst.ptr + done.produced);
            done.add(.{ .consumed = decoded.length, .produced = character.encodedLength(to, value) });
            if (limit == 0x7F) copyAsciiWords(from, to, sink, src, dst, &done);
            continue :next;
        };
        return;
    }
}

/// Takes ASCII eight source bytes at a time.
inline fn copyAsciiWords(
    comptime from: Layout,
    comptime to: Layout,
    comptime sink: Sink,
    src: []const u8,
    dst: []u8,
    done: *contract.Counts,
) void {
    const count = comptime 8 / from.unitBytes();
    const length = comptime count * to.unitBytes();
    const Units = @Vector(count, from.Unit());
    const beyond_ascii: u64 = @bitCast(from.ordered(~@as(Units, @splat(0x7F))));
    while (src.len - done.consumed >= 8 and (sink == .count or dst.len - done.produced >= length)) {
        const word = std.mem.readInt(u64, src[done.consumed..][0..8], .little);
        if (word & beyond_ascii != 0) return;
        if (sink == .write) {
            const units = from.ordered(@as(Units, @bitCast(word)));
            const resized: @Vector(count, to.Unit()) = if (comptime to.unitBytes() < from.unitBytes())
                @truncate(units)
            else
                units;
            dst[done.produced..][0..length].* = @bitCast(to.ordered(resized));
        }
        done.add(.{ .consumed = 8, .produced = length });
    }
}

const Function = *const fn ([]const u8, []u8, contract.Options, usize, Pages) contract.Result;

/// `convert` for a pair known only at run time.
pub inline fn convertAny(from: Layout, to: Layout, comptime sink: Sink, src: []const u8, dst: []u8, options: contract.Options, pause: usize, pages: Pages) contract.Result {
    if (is_compact) return compact(from, to, sink, src, dst, options, pause, pages);
    const table = comptime table: {
        var functions: [Layout.all.len][Layout.all.len]Function = undefined;
        for (Layout.all, &functions) |source, *row| for (Layout.all, row) |target, *function| {
            function.* = specialised(source, if (sink == .count) littleEndian(target) else target, sink);
        };
        break :table functions;
    };
    return table[@intFromEnum(from)][@intFromEnum(to)](src, dst, options, pause, pages);
}

noinline fn compact(from: Layout, to: Layout, comptime sink: Sink, src: []const u8, dst: []u8, options: contract.Options, pause: usize, pages: Pages) contract.Result {
    return convertEach(from, to, sink, src, dst, options, pause, pages);
}

fn littleEndian(encoding: Layout) Layout {
    return switch (encoding) {
        .utf16be => .utf16le,
        .utf32be => .utf32le,
        else => encoding,
    };
}

fn specialised(comptime from: Layout, comptime to: Layout, comptime sink: Sink) Function {
    return struct {
        fn run(src: []const u8, dst: []u8, options: contract.Options, pause: usize, pages: Pages) contract.Result {
            return convert(from, to, sink, src, dst, options, pause, pages);
        }
    }.run;
}
