//! A step from valid UTF-16 to UTF-8, for `ahead.zig`. Each unit is encoded into a slot of two or
//! four bytes, and table shuffles close the gaps.

const std = @import("std");
const Layout = @import("../../base/layout.zig").Layout;
const character = @import("../scalar/character.zig");
const Cursor = @import("cursor.zig").Cursor;
const lane = @import("lane.zig");
const Lanewise = @import("lanewise.zig").Lanewise;
const Measure = @import("measure.zig").Measure;
const packing = @import("packing.zig");

pub fn ToUtf8(comptime simd: type, comptime from: Layout) type {
    return struct {
        const Bytes = simd.Bytes;
        const Words = @Vector(simd.width / 2, u16);
        const Ascii = Lanewise(simd, from, .utf8);
        const Pairs = Measure(simd, from, .utf16, true);

        pub const back_bytes = 0;
        pub const in_bytes = 2 * simd.width;
        pub const out_bytes = 3 * simd.width;
        pub const longest_short = @import("pipeline.zig").longest_plain_text;

        pub inline fn runIfPlain(cursor: *Cursor) bool {
            return withoutSurrogates(cursor, true);
        }

        pub inline fn runIfValid(cursor: *Cursor) bool {
            return withPairs(cursor, cursor.src, true);
        }

        /// Takes any units, with U+FFFD for each lone surrogate. No block starts inside a pair.
        pub inline fn runMending(cursor: *Cursor) void {
            var mended = Ascii.load(cursor.src);
            var before: Bytes = @splat(0);
            inline for (&mended, 0..) |*vector, index| {
                const previous = units(simd.lookBack(before, vector.*, 2));
                const next = units(lane.load(Bytes, cursor.src + index * simd.width + 2));
                before = vector.*;
                const input = units(before);
                const lone = (areHigh(input) & !areLow(next)) | (areLow(input) & !areHigh(previous));
                vector.* = @bitCast(from.ordered(@select(u16, lone, words(0xFFFD), input)));
            }
            if (Ascii.hasSurrogate(mended)) {
                _ = withPairs(cursor, @ptrCast(&mended), false);
            } else {
                inline for (mended) |vector| cursor.dst = writeHalf(cursor.dst, vector, null);
                cursor.src += in_bytes;
            }
        }

        pub inline fn run(cursor: *Cursor) void {
            _ = withoutSurrogates(cursor, false) or withPairs(cursor, cursor.src, false);
        }

        /// For `short_text.zig`.
        pub inline fn step(
            comptime general: bool,
            before: Bytes,
            input: anytype,
            dst: [*]u8,
            comptime is_last: bool,
        ) ?[*]u8 {
            if (!is_last) {
                // A block must not pass for plain behind a high surrogate.
                const seen = input ++ if (general) [1]Bytes{before} else [0]Bytes{};
                if (Ascii.qualifies(seen)) {
                    Ascii.store(dst, input);
                    return dst + simd.width;
                }
                if (Ascii.allBelow(0x800, seen)) return writeTwoByte(dst, .{ units(input[0]), units(input[1]) });
            }
            if (if (general) lane.any(Pairs.mismatches(input.len, before, input)) else Ascii.hasSurrogate(input)) {
                return null;
            }
            var end = dst;
            inline for (input, ([1]Bytes{before} ++ input)[0..input.len]) |vector, previous| {
                const units_before = if (general) units(simd.lookBack(previous, vector, 2)) else null;
                end = writeSequences(end, units(vector), units_before);
            }
            return end;
        }

        inline fn withoutSurrogates(cursor: *Cursor, comptime checks_margin: bool) bool {
            const input = Ascii.load(cursor.src);
            if (Ascii.qualifies(input)) {
                Ascii.store(cursor.dst, input);
                cursor.advance(in_bytes, simd.width);
                return true;
            }
            const margin = if (checks_margin) [1]Bytes{marginOf(cursor.src)} else [0]Bytes{};
            if (Ascii.allBelow(0x800, input)) {
                if (checks_margin and Ascii.hasSurrogate(margin)) return false;
                cursor.dst = writeTwoByte(cursor.dst, .{ units(input[0]), units(input[1]) });
            } else {
                if (Ascii.hasSurrogate(input ++ margin)) return false;
                inline for (input) |vector| cursor.dst = writeHalf(cursor.dst, vector, null);
            }
            cursor.src += in_bytes;
            return true;
        }

        /// For a block without surrogates. Returns the end of its output.
        pub inline fn writeBasic(dst: [*]u8, input: [2]Bytes) [*]u8 {
            if (Ascii.allBelow(0x800, input)) return writeTwoByte(dst, .{ units(input[0]), units(input[1]) });
            return writeHalf(writeHalf(dst, input[0], null), input[1], null);
        }

        /// Sixteen units, of which the last may be half a pair. The rest yield enough bytes to cover a spill.
        inline fn marginOf(src: [*]const u8) Bytes {
            comptime std.debug.assert(simd.width == 32);
            return lane.load(Bytes, src + in_bytes);
        }

        inline fn withPairs(cursor: *Cursor, block: [*]const u8, comptime validates: bool) bool {
            cursor.dst = writePairs(block, cursor.dst, validates) orelse return false;
            // A final high surrogate is done again in the next step, beside its partner.
            if (character.isHighSurrogate(character.readUnit(from, block + in_bytes - 2))) {
                @branchHint(.unlikely);
                cursor.src -= 2;
                cursor.dst -= 2;
            }
            cursor.src += in_bytes;
            return true;
        }

        /// Out of line: its constants would crowd the other paths out of the registers.
        noinline fn writePairs(src: [*]const u8, dst: [*]u8, validates: bool) ?[*]u8 {
            const first, const second = Ascii.load(src);
            if (validates and lane.any(Pairs.mismatches(3, @splat(0), .{ first, second, marginOf(src) }))) return null;
            const middle = writeHalf(dst, first, units(simd.lookBack(@splat(0), first, 2)));
            return writeHalf(middle, second, units(simd.lookBack(first, second, 2)));
        }

        inline fn writeHalf(dst: [*]u8, vector: Bytes, before: ?Words) [*]u8 {
            if (!Ascii.qualifies([1]Bytes{vector})) return writeSequences(dst, units(vector), before);
            lane.store(dst, std.simd.extract(Ascii.resize(.{ vector, vector })[0], 0, simd.width / 2));
            return dst + simd.width / 2;
        }

        pub inline fn settle(_: *Cursor) void {}

        ///   00000lkj hgfedcba   →   110lkjhg, 10fedcba
        inline fn writeTwoByte(dst: [*]u8, halves: [2]Words) [*]u8 {
            const Signed = @Vector(simd.width / 2, i16);
            var non_ascii: [2]@Vector(simd.width / 2, bool) = undefined;
            var pairs: [2]Words = undefined;
            inline for (halves, &non_ascii, &pairs) |input, *flags, *encoded| {
                flags.* = @as(Signed, @bitCast(input)) > @as(Signed, @splat(0x7F));
                encoded.* = @select(
                    u16,
                    flags.*,
                    input >> @splat(6) | (input << @splat(8) & words(0x3F00)) | words(0x80C0),
                    input,
                );
            }
            return packing.store(
                simd,
                .second_bytes,
                dst,
                std.simd.join(pairs[0], pairs[1]),
                lane.mask(std.simd.join(non_ascii[0], non_ascii[1])),
            );
        }

        ///   rqpnmlkj hgfedcba     →   1110rqpn, 10mlkjhg, 10fedcba
        ///   D7C0 + wvu tsrqpnml   →             11110wvu, 10tsrqpn
        ///   110111kj hgfedcba     →             10mlkjhg, 10fedcba    (ml from `before`)
        inline fn writeSequences(dst: [*]u8, input: Words, before: ?Words) [*]u8 {
            // The top bit is set from U+0800 on.
            var long = input +| words(0x8000 - 0x800);
            const tags = words(0x80E0) | (~long >> @splat(1) & words(0x4000));
            var leading = input >> @splat(12) | (input << @splat(2) & words(0x3F00)) | tags;
            var last = @min(input, input & words(0x3F) | words(0x80));
            if (before) |previous| {
                const highs, const lows = .{ areHigh(input), areLow(input) };
                const plane_shifted = input -% words(0xD800 - 0x40);
                const third_byte = (leading & words(0x8F00)) | (previous << @splat(12) & words(0x3000));
                leading = @select(u16, highs, plane_shifted | words(0xF000), @select(u16, lows, third_byte, leading));
                last = @select(u16, highs, plane_shifted >> @splat(2) & words(0x3F) | words(0x80), last);
                long &= ~when(highs | lows, 0x8000);
            }
            // The low byte's top bit is set from U+0080 on.
            const present: Bytes = @bitCast(long | @min(input, words(0x80)));
            const selectors = lane.mask(present >= @as(Bytes, @splat(0x80)));
            return packing.store(simd, .sequences, dst, std.simd.interlace([2]Words{ leading, last }), selectors);
        }

        inline fn areHigh(input: Words) @Vector(simd.width / 2, bool) {
            return input & words(0xFC00) == words(0xD800);
        }

        inline fn areLow(input: Words) @Vector(simd.width / 2, bool) {
            return input & words(0xFC00) == words(0xDC00);
        }

        inline fn when(flags: @Vector(simd.width / 2, bool), value: u16) Words {
            return @select(u16, flags, words(value), words(0));
        }

        inline fn units(vector: Bytes) Words {
            return from.ordered(@as(Words, @bitCast(vector)));
        }

        inline fn words(value: u16) Words {
            return @splat(value);
        }
    };
}

/// The step from valid UTF-32, which narrows a block and then encodes it as UTF-16.
pub fn FromScalars(comptime simd: type, comptime from: Layout) type {
    return struct {
        const Ascii = Lanewise(simd, from, .utf8);
        const Basic = Lanewise(simd, from, .utf16le);

        pub const back_bytes = 0;
        pub const in_bytes = 4 * simd.width;
        pub const out_bytes = 4 * simd.width;

        pub inline fn run(cursor: *Cursor) void {
            const input = Ascii.load(cursor.src);
            if (!Ascii.allBelow(0x10000, input)) return oneByOne(cursor);
            write(cursor, Basic.resize(input));
        }

        /// The sixteen characters after a block cover its spill.
        pub inline fn runIfPlain(cursor: *Cursor) bool {
            const input = Ascii.load(cursor.src);
            const margin = [2]simd.Bytes{
                lane.load(simd.Bytes, cursor.src + in_bytes),
                lane.load(simd.Bytes, cursor.src + in_bytes + simd.width),
            };
            if (!Ascii.qualifies(input) and !Basic.qualifies(input ++ margin)) return false;
            write(cursor, Basic.resize(input));
            return true;
        }

        pub inline fn runIfValid(_: *Cursor) bool {
            return false;
        }

        pub inline fn settle(_: *Cursor) void {}

        inline fn write(cursor: *Cursor, units: [2]simd.Bytes) void {
            const Narrow = Lanewise(simd, .utf16le, .utf8);
            cursor.src += in_bytes;
            if (Narrow.qualifies(units)) {
                Narrow.store(cursor.dst, units);
                cursor.dst += simd.width;
            } else cursor.dst = ToUtf8(simd, .utf16le).writeBasic(cursor.dst, units);
        }

        noinline fn oneByOne(cursor: *Cursor) void {
            var dst = cursor.dst;
            for (0..simd.width) |index| {
                const code_point = character.readUnit(from, cursor.src + 4 * index);
                character.write(.utf8, code_point, dst);
                dst += character.encodedLength(.utf8, code_point);
            }
            cursor.advance(in_bytes, dst - cursor.dst);
        }
    };
}
