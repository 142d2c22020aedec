//! The encodings that are not plain. Every backend, with buffers against guard pages and in any pieces, gives
//! what `scalar/coded.zig` does alone. `test/multi_byte.test.ts` holds that to independent oracles.

const std = @import("std");
const contract = @import("../core/contract.zig");
const conversion = @import("../core/conversion.zig");
const Conversion = conversion.Conversion;
const Encoding = @import("../core/encoding.zig").Encoding;
const scalar = @import("../arch/scalar/coded.zig");
const step = @import("../codecs/step.zig");
const Fenced = @import("Fenced.zig");
const harness = @import("harness.zig");
const expectEqual = std.testing.expectEqual;

const coded = [_]Encoding{ .iso2022_jp, .utf7, .utf7_imap, .cesu8, .wtf8, .shift_jis, .euc_jp, .gbk, .gb18030, .big5, .euc_kr, .cp037, .tcvn, .windows1258 };
const plain = [_]Encoding{ .utf8, .utf16le, .utf16le, .utf16le, .utf16be, .utf32le, .latin1, .koi8_r };
const longest = 6000;
const most_output = 8 * longest + 16;

/// First code point and count.
const scripts = [_][2]u32{ .{ 0x20, 0x5F }, .{ 0, 0x80 }, .{ 0x3041, 83 }, .{ 0x4E00, 0x5000 }, .{ 0xAC00, 11172 }, .{ 0xFF61, 63 }, .{ 0xA0, 0x60 }, .{ 0x410, 64 }, .{ 0x1EA0, 90 }, .{ 0x20000, 0xA000 }, .{ 0x2000, 0x700 } };

/// Valid text as far as it goes, which is nearly all of `buffer`.
fn fill(random: std.Random, encoding: Encoding, buffer: []u8) usize {
    const codec: scalar.Codec = .init(encoding, .{});
    const pair = [2][2]u32{ scripts[random.uintLessThan(usize, 4)], scripts[random.uintLessThan(usize, scripts.len)] };
    const share = random.uintAtMost(u8, 16);
    var state: u8 = 0;
    var length: usize = 0;
    for (0..4 * buffer.len) |_| {
        const script = pair[@intFromBool(random.uintLessThan(u8, 16) < share)];
        var out: step.Written = .{};
        if (!codec.writeAs(encoding.family(), script[0] + random.uintLessThan(u32, script[1]), &state, &out)) continue;
        if (out.length > buffer.len - length) break;
        @memcpy(buffer[length..][0..out.length], out.bytes[0..out.length]);
        length += out.length;
    }
    return length;
}

fn randomConversion(random: std.Random) Conversion {
    var pair = [2]Encoding{ coded[random.uintLessThan(usize, coded.len)], plain[random.uintLessThan(usize, plain.len)] };
    if (random.uintLessThan(u8, 4) == 0) pair[1] = if (random.boolean()) pair[0] else coded[random.uintLessThan(usize, coded.len)];
    const side = random.int(u1);
    var options = harness.modes[random.uintLessThan(usize, harness.modes.len)];
    options.mixed_text = pair[side] == .koi8_r or (pair[side] == .cp037 and random.boolean());
    return .{ .table = undefined, .from = pair[side], .to = pair[1 - side], .options = options };
}

/// By scalar code alone.
fn define(job: Conversion, src: []const u8, dst: []u8) contract.Result {
    var state: contract.State = .{};
    const to: scalar.Codec = .init(job.to, job.options);
    var result = scalar.convert(&.init(job.from, job.options), &to, &state, src, dst, src.len);
    if (result.status == .output_full or (job.options.stream and (result.status == .ok or result.status == .incomplete))) return result;
    var out: step.Written = .{};
    var encoder = state.encoder;
    to.finish(&encoder, &out);
    if (out.length > dst.len - result.counts.produced) return result.counts.stop(.output_full);
    @memcpy(dst[result.counts.produced..][0..out.length], out.bytes[0..out.length]);
    result.counts.produced += out.length;
    return result;
}

pub const Rig = struct {
    source: Fenced,
    target: Fenced,

    pub fn init() !Rig {
        return .{ .source = try .init(longest), .target = try .init(most_output) };
    }

    pub fn deinit(rig: Rig) void {
        rig.source.deinit();
        rig.target.deinit();
    }

    pub fn trial(rig: Rig, random: std.Random) !void {
        var job = randomConversion(random);
        var buffer: [longest]u8 = undefined;
        var expected: [most_output]u8 = undefined;
        const most: usize = if (random.uintLessThan(u8, 16) == 0) longest else 300;
        const length = fill(random, if (job.options.mixed_text) .utf8 else job.from, buffer[0..random.uintAtMost(usize, most)]);
        const side = random.enumValue(Fenced.Side);
        const src = rig.source.against(side, length -| random.uintLessThan(usize, 5) / 3);
        @memcpy(src, buffer[0..src.len]);
        if (src.len > 0 and random.boolean()) for (0..random.uintAtMost(usize, 4)) |_| {
            src[random.uintLessThan(usize, src.len)] = if (random.boolean()) random.int(u8) else "\x1B+-\x80\x8F\xED\xD8\x880"[random.uintLessThan(usize, 9)];
        };
        errdefer std.debug.print("\n{t} to {t}, flags {d}: {x}\n", .{ job.from, job.to, @as(u32, @bitCast(job.options)), src });

        const whole = define(job, src, &expected);
        try std.testing.expect(whole.counts.produced <= conversion.maxLength(src.len, job.from, job.to));
        for (harness.subjects()) |subject| {
            errdefer std.debug.print("on {s}\n", .{subject.name});
            job.table = subject.table;
            try expectEqual(whole, job.whole(src, null));
            for ([_]usize{ whole.counts.produced, random.uintAtMost(usize, whole.counts.produced), whole.counts.produced + 200 }) |room| {
                const dst = rig.target.against(side, room);
                @memset(dst, harness.canary);
                @memset(expected[0..room], harness.canary);
                try expectEqual(define(job, src, expected[0..room]), job.whole(src, dst));
                try std.testing.expectEqualSlices(u8, expected[0..room], dst);
            }
            const dst = rig.target.against(side, most_output);
            try expectEqual(whole, inPieces(random, job, src, dst));
            try std.testing.expectEqualSlices(u8, expected[0..whole.counts.produced], dst[0..whole.counts.produced]);
        }
    }
};

/// The text arrives a byte at a time, or in random amounts.
fn inPieces(random: std.Random, job: Conversion, src: []const u8, dst: []u8) contract.Result {
    const most: usize = if (random.boolean()) 1 else 200;
    var state: contract.State = .{};
    var done: contract.Counts = .{};
    var end: usize = 0;
    while (true) {
        end = @min(src.len, end + random.intRangeAtMost(usize, 1, most));
        var piece = job;
        piece.options.stream |= end < src.len;
        const result = piece.run(&state, src[done.consumed..end], dst[done.produced..], 1);
        done.add(result.counts);
        if (end == src.len or (result.status != .ok and result.status != .incomplete)) return done.stop(result.status);
    }
}

test "every backend gives the scalar result, in any room and any pieces" {
    const rig: Rig = try .init();
    defer rig.deinit();
    var prng: std.Random.DefaultPrng = .init(22);
    for (0..if (harness.isSlow()) 400_000 else 6000) |_| try rig.trial(prng.random());
}

test "the double-byte kernels take valid text to its end by themselves" {
    var units: [500]u16 = undefined;
    for (&units, 0..) |*unit, index| unit.* = @intCast(if (index % 70 < 30) 'a' + index % 26 else 0x3041 + index % 83);
    var bytes: [2 * units.len + 64]u8 = undefined;
    var back: [bytes.len]u16 = undefined;
    for (harness.subjects()) |subject| for ([_]Encoding{ .shift_jis, .euc_jp, .gbk, .big5, .euc_kr }) |encoding| {
        const table = @import("../core/double_byte.zig").tableOf(encoding);
        const written = (subject.table.write_double_byte orelse continue)(@ptrCast(&units), 2 * units.len, &bytes, bytes.len, table);
        const read = subject.table.read_double_byte.?(&bytes, written.produced, @ptrCast(&back), 2 * back.len, table);
        try std.testing.expect(written.consumed == 2 * units.len and read.consumed + 1 >= written.produced);
        try std.testing.expectEqualSlices(u16, units[0 .. read.produced / 2], back[0 .. read.produced / 2]);
    };
}

fn rewrite(src: []volatile u8, is_done: *const std.atomic.Value(bool)) void {
    var prng: std.Random.DefaultPrng = .init(23);
    var versions: [32][1024]u8 = @splat(@splat(0));
    for (&versions, 0..) |*version, index| _ = fill(prng.random(), (coded ++ plain)[index % (coded.len + plain.len)], version);
    while (!is_done.load(.monotonic)) for (&versions) |*version| {
        @as(*volatile [1024]u8, src[0..1024]).* = version.*;
    };
}

test "a source that changes during the call cannot lead a coded conversion outside the buffers" {
    const rig: Rig = try .init();
    defer rig.deinit();
    var is_done: std.atomic.Value(bool) = .init(false);
    const writer = try std.Thread.spawn(.{}, rewrite, .{ rig.source.against(.end, 1024), &is_done });
    defer writer.join();
    defer is_done.store(true, .monotonic);
    var prng: std.Random.DefaultPrng = .init(24);
    const random = prng.random();
    for (0..if (harness.isSlow()) 400_000 else 8000) |_| for (harness.nativeSubjects()) |subject| {
        var job = randomConversion(random);
        job.table = subject.table;
        const src = rig.source.against(.end, random.uintAtMost(usize, 1024));
        const dst = rig.target.against(.end, random.uintAtMost(usize, 4 * src.len));
        const counts = job.whole(src, dst).counts;
        try std.testing.expect(counts.consumed <= src.len and counts.produced <= dst.len);
        try std.testing.expect(job.whole(src, null).counts.produced <= conversion.maxLength(src.len, job.from, job.to));
    };
}
