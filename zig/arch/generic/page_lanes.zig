//! Between the bytes of a code page and the two byte planes of their units, lane by lane.
//! Latin-1 counts as a page that needs no table.

const Shape = @import("../../base/kernels.zig").Shape;
const Page = @import("../../base/page.zig").Page;
const undefined_unit = @import("../../base/page.zig").undefined_unit;
const lane = @import("lane.zig");

pub fn PageLanes(comptime simd: type, comptime shape: Shape) type {
    return struct {
        const Bytes = simd.Bytes;
        const Flags = @Vector(simd.width, bool);
        const Mask = lane.Mask(Flags);
        const is_regular = shape == .code_page;
        /// Where a look-up takes many shuffles, the page's line and then scalar code are quicker for a few lanes.
        const most_patches = simd.width / 3;

        pub const Data = if (shape == .latin1) void else Page;
        pub const Planes = struct { low: Bytes, high: Bytes };

        ///   byte   6B  80  E9
        ///   low    6B  AC  E9
        ///   high   00  20  00
        pub inline fn decode(page: *const Data, input: Bytes) Planes {
            if (shape == .latin1) return .{ .low = input, .high = bytes(0) };
            if (!is_regular) return .{
                .low = simd.lookUp(256, &page.low, input),
                .high = if (!simd.has_quick_look_up and page.is_latin1)
                    bytes(0)
                else
                    simd.lookUp(256, &page.high, input),
            };
            const upper = input >= bytes(0x80);
            if (!simd.has_quick_look_up) {
                const places = input -% bytes(page.line.first_byte);
                if (!lane.any(upper & (places >= bytes(page.line.length)))) return .{
                    .low = @select(u8, upper, places +% bytes(page.line.first_low), input),
                    .high = @select(u8, upper, bytes(page.line.high), bytes(0)),
                };
            }
            return .{
                .low = @select(u8, upper, simd.lookUp(128, page.low[0x80..], input), input),
                .high = @select(u8, upper, simd.lookUp(128, page.high[0x80..], input), bytes(0)),
            };
        }

        pub inline fn areUndefined(units: Planes) Flags {
            const may_be = units.high == bytes(undefined_unit >> 8);
            return if (shape == .irregular_page) may_be & (units.low == bytes(undefined_unit % 256)) else may_be;
        }

        /// Gives each of the `wanted` lanes its byte. Returns the first that cannot have one, or else `simd.width`.
        pub inline fn encode(page: *const Data, units: Planes, wanted: Mask, replace: bool, output: *Bytes) usize {
            if (shape == .latin1) {
                output.* = units.low;
                return @ctz(lane.mask(units.high != bytes(0)) & wanted);
            }
            var missing = wanted;
            if (!simd.has_quick_look_up) {
                missing &= (if (is_regular) alongLine else amongLatin)(page, units, output);
                const in_script = missing & lane.mask(units.high == bytes(page.script_high));
                if (@popCount(in_script) > most_patches / 2) missing &= ~amongScript(page, units, output);
            }
            if (simd.has_quick_look_up or (is_regular and @popCount(missing) > most_patches)) {
                var is_missing = byHash(page, units, output);
                if (replace and page.is_hash_complete) {
                    const is_lacking = is_missing & (units.high < bytes(0xD8));
                    output.* = @select(u8, is_lacking, bytes(@truncate(page.question_mark.bytes)), output.*);
                    is_missing &= !is_lacking;
                }
                missing = wanted & lane.mask(is_missing);
            }
            return if (missing == 0) simd.width else patch(page, units, missing, replace, output);
        }

        /// Returns the lanes that it finds.
        inline fn amongScript(page: *const Page, units: Planes, output: *Bytes) Mask {
            const found = simd.lookUp(256, &page.script_bytes, units.low);
            const is_found = (units.high == bytes(page.script_high)) & (found != bytes(0));
            output.* = @select(u8, is_found, found, output.*);
            return lane.mask(is_found);
        }

        /// This and the next two return the lanes that they miss.
        inline fn alongLine(page: *const Page, units: Planes, output: *Bytes) Mask {
            const places = units.low -% bytes(page.line.first_low);
            const is_on_line = (units.high == bytes(page.line.high)) & (places < bytes(page.line.length));
            output.* = @select(u8, is_on_line, places +% bytes(page.line.first_byte), units.low);
            return lane.mask(isBeyondAscii(units) & !is_on_line);
        }

        inline fn amongLatin(page: *const Page, units: Planes, output: *Bytes) Mask {
            output.* = simd.lookUp(256, &page.latin_slots, units.low);
            return lane.mask((units.high != bytes(0)) | (output.* == bytes(page.spare_byte)));
        }

        /// The hash names one byte for each unit, and decoding that byte tells whether it is right.
        inline fn byHash(page: *const Page, units: Planes, output: *Bytes) Flags {
            const rows = (units.high +% (units.high >> @splat(2))) << @splat(3) | units.low >> @splat(5);
            var guess = simd.lookUp(256, &page.slots, units.low +% simd.lookUp(128, &page.shifts, rows));
            if (!is_regular) {
                guess = @select(u8, units.high == bytes(0), simd.lookUp(256, &page.latin_slots, units.low), guess);
            }
            const size = if (is_regular) 128 else 256;
            const low, const high = .{
                simd.lookUp(size, page.low[256 - size ..], guess),
                simd.lookUp(size, page.high[256 - size ..], guess),
            };
            const is_wrong = ((low ^ units.low) | (high ^ units.high)) != bytes(0);
            output.* = if (is_regular) @select(u8, isBeyondAscii(units), guess, units.low) else guess;
            return if (is_regular) is_wrong & isBeyondAscii(units) else is_wrong;
        }

        inline fn patch(page: *const Page, units: Planes, missing: Mask, replace: bool, output: *Bytes) usize {
            const low: [simd.width]u8, const high: [simd.width]u8 = .{ units.low, units.high };
            var patched: [simd.width]u8 = output.*;
            var rest = missing;
            while (rest != 0) : (rest &= rest - 1) {
                const at = @ctz(rest);
                const unit = @as(u32, high[at]) << 8 | low[at];
                var code = page.codeOf(unit);
                // Only the scalar loop knows whether a character may be written one way.
                if (code.length == 1 and page.units[code.bytes % 256] != unit) break;
                // A surrogate may be half of one character, and the page may have U+FFFD.
                if (code.length == 0 and replace and high[at] < 0xD8) code = page.question_mark;
                if (code.length != 1) break;
                patched[at] = @truncate(code.bytes);
            }
            output.* = patched;
            return @ctz(rest);
        }

        inline fn isBeyondAscii(units: Planes) Flags {
            return units.high | (units.low & bytes(0x80)) != bytes(0);
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
