//! UTF-8 to UTF-16 as in Clausecker and Lemire, "Transcoding Unicode Characters with AVX-512
//! Instructions", with bounded output added. Comments give the paper's names.
//!
//! A block starts at a character and yields up to 32 units. Each unit is gathered backwards from
//! its last byte; a four-byte sequence counts as two overlapping ones, a surrogate each.

const std = @import("std");
const Layout = @import("../../../base/layout.zig").Layout;
const Counts = @import("../../../base/contract.zig").Counts;
const lane = @import("../../generic/lane.zig");
const simd = @import("../simd.zig");
const Bytes = simd.Bytes;
const Words = simd.Words;
const bytes = simd.bytes;
const words = simd.words;
const mask = simd.mask;

/// A block returns this after advancing the counts, or else the offset of an error. That is not always
/// the first: the rerun on what precedes it finds that. A struct would pass through memory, and so
/// delay the next block's load.
const no_fault = 0xFF;

/// The classes of a block's bytes.
const Classes = struct {
    ascii: u64, // m_1
    leads: u64, // m_234
    long_leads: u64, // m_34
    quad_leads: u64 = 0, // m_4

    /// m_1234
    inline fn starts(classes: Classes) u64 {
        return classes.ascii | classes.leads;
    }
};

pub fn FromUtf8(comptime to: Layout) type {
    return struct {
        pub fn run(src: []const u8, dst: []u8, _: bool) Counts {
            var done: Counts = .{};
            var end = src.len;
            while (end - done.consumed >= 64 and dst.len - done.produced >= 128) {
                const at = src.ptr + done.consumed;
                const fault = block(lane.load(Bytes, at), at, dst.ptr + done.produced, null, &done);
                if (fault != no_fault) end = done.consumed + fault;
            }
            while (done.consumed < end) {
                const permitted = simd.lowBits(@min(end - done.consumed, 64));
                const bounds: Bounds = .{ .permitted = permitted, .room = @min((dst.len - done.produced) / 2, 32) };
                const at = src.ptr + done.consumed;
                const fault = block(simd.loadMasked(at, permitted), at, dst.ptr + done.produced, bounds, &done);
                if (fault != no_fault) {
                    end = @min(done.consumed + fault, end - 1);
                } else if (at == src.ptr + done.consumed) break;
            }
            return done;
        }

        /// Limits a block at the end of the input or of the room.
        const Bounds = struct {
            permitted: u64 = ~@as(u64, 0), // b
            room: usize = 32,
        };

        inline fn block(input: Bytes, src: [*]const u8, dst: [*]u8, bounds: ?Bounds, done: *Counts) usize {
            const ascii = ~simd.signs(input);
            if (bounds == null and ascii == ~@as(u64, 0)) {
                inline for (.{ 0, 32 }) |first| {
                    lane.store(dst + 2 * first, to.ordered(@as(Words, std.simd.extract(input, first, 32))));
                }
                done.add(.{ .consumed = 64, .produced = 128 });
                return no_fault;
            }
            if (bounds == null and @as(u32, @truncate(ascii)) == 0xFFFF_FFFF) {
                lane.store(dst, to.ordered(widen(input)));
                done.add(.{ .consumed = 32, .produced = 64 });
                return no_fault;
            }
            var classes: Classes = .{
                .ascii = ascii,
                .leads = mask(input >= bytes(0xC0)),
                .long_leads = mask(input >= bytes(0xE0)),
            };
            const overlong_leads = classes.leads & mask(input < bytes(0xC2));
            if (overlong_leads != 0) return @ctz(overlong_leads);
            if (bounds == null and classes.long_leads == 0) return twoByteBlock(input, classes, src, dst, done);

            const quad_leads = mask(input >= bytes(0xF0));
            if (quad_leads == 0) return generalBlock(false, input, classes, dst, bounds orelse .{}, done);
            classes.quad_leads = quad_leads;
            return generalBlock(true, input, classes, dst, bounds orelse .{}, done);
        }

        /// Takes 32 bytes, or 33 to finish a character, so the next load need not wait for a count.
        inline fn twoByteBlock(input: Bytes, classes: Classes, src: [*]const u8, dst: [*]u8, done: *Counts) usize {
            // Comparing again is cheaper than bringing masks back from general registers.
            const signed: @Vector(64, i8) = @bitCast(input);
            const starts = simd.held(mask(signed >= @as(@Vector(64, i8), @splat(-0x40))));
            if (classes.leads << 1 != ~starts) return misplacedContinuation(classes, classes.leads << 1);
            // Subtracting C2 cancels the tags of both bytes once they are added up.
            const untagged_leads = input -| bytes(0xC2);
            const last = widen(simd.compress(input, simd.held(mask(simd.pinned(input) < bytes(0xC0)))));
            const second_last = widen(simd.compress(untagged_leads, starts));
            const produced = 2 * @as(usize, @popCount(starts & 0xFFFF_FFFF));
            simd.storeFirst(dst, [1]Bytes{@bitCast(to.ordered((second_last << @splat(6)) +% last))}, produced);
            // From memory: taking it from the vector would put several slow steps before the next load.
            const straddles = @as(*const volatile i8, @ptrCast(src + 32)).* < -0x40;
            done.add(.{ .consumed = 32 + @as(usize, @intFromBool(straddles)), .produced = produced });
            return no_fault;
        }

        /// Without `has_quads` this is the paper's 1/2/3-byte path.
        inline fn generalBlock(
            comptime has_quads: bool,
            input: Bytes,
            classes: Classes,
            dst: [*]u8,
            bounds: Bounds,
            done: *Counts,
        ) usize {
            const fourth_bytes = classes.quad_leads << 3; // m_+3
            const expected = classes.leads << 1 | classes.long_leads << 2 | fourth_bytes; // m_c
            if (expected != ~classes.starts()) return misplacedContinuation(classes, expected);

            const ends = (fourth_bytes | classes.starts()) >> 1 | fourth_bytes; // m_end
            var units = assemble(input, classes, ends);
            var highs: u32 = 0; // M_hi
            if (has_quads) {
                const lows = simd.extract(fourth_bytes, ends); // M_lo
                highs = @truncate(lows >> 1);
                const tagged_lows = simd.blend(@as(u32, @truncate(lows)), units | words(0xDC00), units);
                units = simd.blend(highs, (units >> @splat(4)) +% words(0xD800 - 0x40), tagged_lows);
            }

            const triples: u32 = @truncate(simd.extract((classes.long_leads & ~classes.quad_leads) << 2, ends)); // M_3
            const from_surrogates = units -% words(0xD800);
            const bad_triples = triples & (mask(units < words(0x800)) | mask(from_surrogates < words(0x800)));
            const bad_units = bad_triples | (highs & mask(from_surrogates >= words(0x400)));
            if (bad_units != 0) return @ctz(simd.deposit(bad_units, fourth_bytes | classes.starts()));

            // M_out: the units that fit, less a high surrogate whose partner does not.
            const fitting = simd.lowBits(bounds.room);
            const whole = fitting & ~(highs & ~(fitting >> 1));
            const processed = simd.deposit(whole, bounds.permitted & ends);
            const produced = 2 * @as(usize, @popCount(processed));
            simd.storePartial(dst, @bitCast(to.ordered(units)), produced);
            done.add(.{ .consumed = 64 - @clz(processed), .produced = produced });
            return no_fault;
        }
    };
}

/// W_sum: the payload of up to three bytes for each of the first 32 `ends`.
inline fn assemble(input: Bytes, classes: Classes, ends: u64) Words {
    const stripped = simd.blend(classes.ascii, input, input & bytes(0x3F));
    //   input      40 | C2 A7 | E2 88 88
    //   positions   0       2          5    (P, one to a word)
    const positions = widen(simd.compress(std.simd.iota(u8, 64), ends));
    const last = gather(stripped, positions);
    const second_last = gather(simd.blend(~classes.ascii >> 1, stripped, bytes(0)), positions -% words(1));
    const third_last = gather(
        simd.blend(classes.long_leads & ~@as(u64, 0) >> 2, stripped, bytes(0)),
        positions -% words(2),
    );
    return third_last << @splat(12) | second_last << @splat(6) | last;
}

inline fn gather(source: Bytes, positions: Words) Words {
    const low_bytes: u64 = 0x5555_5555_5555_5555;
    return @bitCast(simd.blend(low_bytes, simd.permute(source, @bitCast(positions)), bytes(0)));
}

inline fn widen(vector: Bytes) Words {
    return std.simd.extract(vector, 0, 32);
}

/// Where the first sequence with a stray or missing continuation byte starts.
inline fn misplacedContinuation(classes: Classes, expected: u64) usize {
    @branchHint(.unlikely);
    const mismatches = expected ^ ~classes.starts();
    const first = @ctz(mismatches);
    const is_missing = expected >> @intCast(first) & 1 != 0;
    return if (is_missing) 63 - @clz(classes.starts() & simd.lowBits(first)) else first;
}
