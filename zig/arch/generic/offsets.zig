//! Maps ascending offsets through a span of valid UTF-8.
//!
//! Each block of 64 bytes gets a mask with one bit for every unit that starts in it:
//!
//!   byte      6B  D0  96  F0  9F  A6  8A
//!   utf-8      1   1   1   1   1   1   1
//!   utf-16     1   1   0   1   1   0   0     a low surrogate marks the lane after its lead
//!   utf-32     1   1   0   1   0   0   0
//!
//! Offset n is then the nth bit of one mask. It moves back to its character's start, and the bits
//! of the other mask before that lane are the answer. Masks alone give every index, so text that
//! changes meanwhile cannot lead astray.

const cpu = @import("builtin").cpu;
const lane = @import("lane.zig");

/// The values are those of `zutf.h`.
pub const Unit = enum(u8) {
    utf8,
    utf16,
    utf32,

    pub fn bytes(unit: Unit) usize {
        return @as(usize, 1) << @intCast(@intFromEnum(unit));
    }
};

pub const span_bytes = 4096;
const most_blocks = span_bytes / 64;

/// A job in progress. `mapped` may be `offsets` itself.
pub const Mapping = extern struct {
    offsets: [*]const u32,
    mapped: [*]u32,
    count: usize,
    done: usize = 0,
    /// The text passed so far, in each unit.
    from_passed: u64 = 0,
    to_passed: u64 = 0,
    previous: u32 = 0,
    from: Unit,
    to: Unit,
    /// Whether an offset fell inside a character.
    has_cut: bool = false,

    /// How far the next offset is into the coming `units`, if it is. It reads the offset once.
    pub inline fn nextWithin(mapping: *Mapping, units: usize) ?usize {
        if (mapping.done == mapping.count) return null;
        const offset = @as(*const volatile u32, &mapping.offsets[mapping.done]).*;
        if (offset < mapping.previous or offset -% mapping.from_passed >= units) return null;
        mapping.previous = offset;
        return @intCast(offset - mapping.from_passed);
    }

    pub inline fn put(mapping: *Mapping, distance: usize, is_cut: bool) void {
        mapping.mapped[mapping.done] = @truncate(mapping.to_passed + distance);
        mapping.has_cut |= is_cut;
        mapping.done += 1;
    }
};

/// The bits of one unit, and how many of them come before each block.
const Marks = struct {
    masks: [most_blocks]u64,
    before: [most_blocks + 1]u32,

    inline fn set(marks: *Marks, block: usize, mask: u64) void {
        marks.masks[block] = mask;
        marks.before[block + 1] = marks.before[block] + @popCount(mask);
    }

    inline fn countBefore(marks: *const Marks, position: usize) usize {
        const below = (@as(u64, 1) << @truncate(position)) - 1;
        return marks.before[position / 64] + @popCount(marks.masks[position / 64] & below);
    }
};

pub fn mapSpan(text: [*]const u8, length: usize, job: *Mapping) callconv(.c) void {
    var mapping = job.*;
    defer job.* = mapping;
    var from: Marks = undefined;
    var to: Marks = undefined;
    from.before[0] = 0;
    to.before[0] = 0;
    // Entry n + 1 is block n's, so that the first block can look back too.
    var starts: [most_blocks + 1]u64 = undefined;
    starts[0] = 0;
    var carried_low: u64 = 0;
    const blocks = (length + 63) / 64;
    for (0..blocks) |block| {
        const Bytes = @Vector(64, u8);
        const left = length - 64 * block;
        var present = ~@as(u64, 0);
        const bytes = if (left >= 64) lane.load(Bytes, text + 64 * block) else tail: {
            var padded: [64]u8 = @splat(0);
            @memcpy(padded[0..left], text + 64 * block);
            present = (@as(u64, 1) << @intCast(left)) - 1;
            break :tail @as(Bytes, padded);
        };
        const Signed = @Vector(64, i8);
        const leads = lane.mask(@as(Signed, @bitCast(bytes)) >= @as(Signed, @splat(-0x40))) & present;
        const quad_leads = lane.mask(bytes >= @as(Bytes, @splat(0xF0)));
        const utf16 = (leads | quad_leads << 1 | carried_low) & present;
        carried_low = quad_leads >> 63;
        starts[block + 1] = leads;
        inline for (.{ &from, &to }, .{ mapping.from, mapping.to }) |marks, unit| {
            marks.set(block, if (unit == .utf8) present else if (unit == .utf16) utf16 else leads);
        }
    }

    var block: usize = 0;
    while (mapping.nextWithin(from.before[blocks])) |offset| {
        const position = if (mapping.from == .utf8) offset else found: {
            while (from.before[block + 1] <= offset) block += 1;
            break :found 64 * block + nthBit(from.masks[block], offset - from.before[block]);
        };
        const shift: u6 = @truncate(position);
        const starts_so_far = starts[position / 64 + 1] << ~shift | starts[position / 64] >> 1 >> shift;
        const inside = @clz(starts_so_far);
        mapping.put(to.countBefore(position -| inside), inside != 0);
    }
    mapping.from_passed += from.before[blocks];
    mapping.to_passed += to.before[blocks];
}

extern fn @"llvm.x86.bmi.pdep.64"(u64, u64) u64;

/// The lane of set bit number `index`, which exists.
inline fn nthBit(mask: u64, index: usize) usize {
    // Before Zen 3, which is to say on some CPUs without AVX-512, this instruction is very slow.
    if (comptime cpu.has(.x86, .avx512vbmi2)) {
        return @ctz(@"llvm.x86.bmi.pdep.64"(@as(u64, 1) << @intCast(index), mask));
    }
    var position: u6 = 0;
    var left = index;
    inline for (.{ 32, 16, 8, 4, 2, 1 }) |half| {
        const in_lower: usize = @popCount(mask >> position & (1 << half) - 1);
        const is_upper = @intFromBool(left >= in_lower);
        left -= in_lower * is_upper;
        position += @as(u6, half) * is_upper;
    }
    return position;
}
