//! Every encoding that has a row. Every backend, with buffers against guard pages and in any pieces, gives what the
//! general loop does alone. The tests of the API hold that to independent oracles.

const std = @import("std");
const contract = @import("../base/contract.zig");
const conversion = @import("../core/conversion.zig");
const Conversion = conversion.Conversion;
const Converter = @import("../core/converter.zig").Converter;
const Encoding = @import("../codecs/encoding.zig").Encoding;
const Table = @import("../arch/table.zig").Table;
const scalar_loop = @import("../core/scalar_loop.zig");
const Codec = @import("../codecs/codec.zig").Codec;
const Out = @import("../codecs/io.zig").Out;
const Fenced = @import("Fenced.zig");
const harness = @import("harness.zig");
const expectEqual = std.testing.expectEqual;

const plain = [_]Encoding{ .utf8, .utf8, .utf16le, .utf16le, .utf16le, .utf16be, .utf32le, .latin1, .koi8_r };
const longest = 6000;
const most_output = 8 * longest + 16;

/// First code point and count.
const scripts = [_][2]u32{
    .{ 0x20, 0x5F },
    .{ 0, 0x80 },
    .{ 0x3041, 83 },
    .{ 0x4E00, 0x5000 },
    .{ 0xAC00, 11172 },
    .{ 0xFF61, 63 },
    .{ 0xA0, 0x60 },
    .{ 0x410, 64 },
    .{ 0x1EA0, 90 },
    .{ 0x20000, 0xA000 },
    .{ 0x2000, 0x700 },
    .{ 0x3095, 6 },
    .{ 0x2E5, 40 },
    .{ 0xCA, 1 },
};

/// Valid text as far as it goes, which is nearly all of `buffer`.
fn fill(random: std.Random, encoding: Encoding, buffer: []u8) usize {
    const codec: Codec = .init(encoding, .{});
    const pair = [2][2]u32{ scripts[random.uintLessThan(usize, 4)], scripts[random.uintLessThan(usize, scripts.len)] };
    const share = random.uintAtMost(u8, 16);
    var state: u32 = 0;
    var length: usize = 0;
    for (0..4 * buffer.len) |_| {
        const script = pair[@intFromBool(random.uintLessThan(u8, 16) < share)];
        var spare: [Out.most_bytes]u8 = undefined;
        var out: Out = .{ .end = &spare };
        if (!codec.write(null, script[0] + random.uintLessThan(u32, script[1]), &state, &out)) continue;
        const bytes = spare[0 .. out.end - @as([*]u8, &spare)];
        if (bytes.len > buffer.len - length) break;
        @memcpy(buffer[length..][0..bytes.len], bytes);
        length += bytes.len;
    }
    return length;
}

/// Pages are most of the rows, so they are passed over more often than not.
fn randomEncoding(random: std.Random) Encoding {
    while (true) {
        const encoding = Encoding.all[random.uintLessThan(usize, Encoding.all.len)];
        const facts = encoding.facts();
        const is_page = facts.family == .page or facts.family == .iconv_page;
        if (facts.is_unresolved) continue;
        if (!is_page or facts.most_bytes > 1 or random.uintLessThan(u8, 16) == 0) return encoding;
    }
}

const Job = struct {
    table: *const Table = undefined,
    from: Encoding,
    to: Encoding,
    options: contract.Options,

    fn random(source: std.Random) Job {
        var pair = [2]Encoding{ randomEncoding(source), plain[source.uintLessThan(usize, plain.len)] };
        if (source.uintLessThan(u8, 4) == 0) pair[1] = if (source.boolean()) pair[0] else randomEncoding(source);
        // The stand-in's rows only ever meet UTF-16LE.
        if (pair[1].facts().is_private) pair[0] = pair[1];
        if (pair[0].facts().is_private) pair[1] = .utf16le;
        const side = source.int(u1);
        var options = harness.modes[source.uintLessThan(usize, harness.modes.len)];
        options.mixed_text = pair[side].facts().family == .page and source.uintLessThan(u8, 4) == 0;
        options.by_standard = source.boolean();
        return .{ .from = pair[side], .to = pair[1 - side], .options = options };
    }

    fn whole(job: Job, src: []const u8, dst: ?[]u8) contract.Result {
        return Conversion.init(job.table, job.from, job.to, job.options).whole(src, dst);
    }

    fn mostBytes(job: Job, src_bytes: usize) usize {
        // iconv-lite's CESU-8 makes two characters of one last byte.
        return conversion.maxLength(src_bytes + @intFromBool(job.from == .iconv_cesu8), job.from, job.to);
    }
};

/// By the general loop alone.
fn define(job: Job, src: []const u8, dst: []u8) contract.Result {
    var state: contract.State = .{};
    const alone: Conversion = .init(job.table, job.from, job.to, job.options);
    var result = scalar_loop.general(&alone, &state, src, dst, src.len);
    if (!job.to.hasState() or result.status != .output_full) alone.close(&state, dst, &result);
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
        try rig.trialOf(random, .random(random), if (random.uintLessThan(u8, 16) == 0) longest else 300);
    }

    fn trialOf(rig: Rig, random: std.Random, chosen: Job, most: usize) !void {
        var job = chosen;
        var buffer: [longest]u8 = undefined;
        var expected: [most_output]u8 = undefined;
        const length = fill(
            random,
            if (job.options.mixed_text) .utf8 else job.from,
            buffer[0..random.uintAtMost(usize, most)],
        );
        const side = random.enumValue(Fenced.Side);
        const src = rig.source.against(side, length -| random.uintLessThan(usize, 5) / 3);
        @memcpy(src, buffer[0..src.len]);
        const most_faults = if (random.uintLessThan(u8, 4) == 0) 2 * src.len else 4;
        if (src.len > 0 and random.boolean()) for (0..random.uintAtMost(usize, most_faults)) |_| {
            src[random.uintLessThan(usize, src.len)] = if (random.boolean())
                random.int(u8)
            else
                "\x1B+-\x80\x8F\xED\xD8\x880"[random.uintLessThan(usize, 9)];
        };
        errdefer std.debug.print(
            "\n{t} to {t}, flags {d}: {x}\n",
            .{ job.from, job.to, @as(u32, @bitCast(job.options)), src },
        );

        const whole = define(job, src, &expected);
        try std.testing.expect(whole.counts.produced <= job.mostBytes(src.len));
        for (harness.subjects()) |subject| {
            errdefer std.debug.print("on {s}\n", .{subject.name});
            job.table = subject.table;
            try expectEqual(whole, job.whole(src, null));
            for ([_]usize{
                whole.counts.produced,
                random.uintAtMost(usize, whole.counts.produced),
                whole.counts.produced + 200,
            }) |room| {
                const dst = rig.target.against(side, room);
                @memset(dst, harness.canary);
                @memset(expected[0..room], harness.canary);
                try expectEqual(define(job, src, expected[0..room]), job.whole(src, dst));
                try std.testing.expectEqualSlices(u8, expected[0..room], dst);
            }
            const dst = rig.target.against(side, most_output);
            try expectEqual(whole, inPieces(random, job, src, dst));
            try std.testing.expectEqualSlices(u8, expected[0..whole.counts.produced], dst[0..whole.counts.produced]);
            if (job.options.skip) {
                try std.testing.expectEqualSlices(
                    u8,
                    expected[0..whole.counts.produced],
                    dst[0..passing(random, job, src, dst)],
                );
            }
        }
    }
};

/// The text arrives a byte at a time, or in random amounts, and the room does too.
fn inPieces(random: std.Random, job: Job, src: []const u8, dst: []u8) contract.Result {
    const most: usize = if (random.boolean()) 1 else 200;
    var converter: Converter = .init(job.from, job.to, job.options);
    var done: contract.Counts = .{};
    var end: usize = 0;
    while (true) {
        end = @min(src.len, end + random.uintAtMost(usize, most));
        const room = dst[done.produced..];
        var result = converter.convert(
            job.table,
            src[done.consumed..end],
            room[0..@min(room.len, random.uintAtMost(usize, 24 * most))],
            end == src.len,
            1,
        );
        done.add(result.counts);
        if (result.status == .output_full or (result.status == .ok and end < src.len)) continue;
        done.add(converter.close(job.table, dst[done.produced..]).counts);
        result.counts = .{ .consumed = @intCast(converter.offset), .produced = done.produced };
        return result;
    }
}

/// Strictly, and passing each fault with nothing in its place.
fn passing(random: std.Random, job: Job, src: []const u8, dst: []u8) usize {
    var converter: Converter = .init(
        job.from,
        job.to,
        .{ .mixed_text = job.options.mixed_text, .by_standard = job.options.by_standard },
    );
    var done: contract.Counts = .{};
    var end: usize = 0;
    while (true) {
        end = @min(src.len, end + random.uintAtMost(usize, 5));
        const result = converter.convert(job.table, src[done.consumed..end], dst[done.produced..], end == src.len, 1);
        done.add(result.counts);
        if (result.status != .ok) {
            done.add(converter.pass(job.table, .utf8, "", dst[done.produced..]).counts);
        } else {
            if (end == src.len) return done.produced;
        }
    }
}

test "every backend gives the scalar result, in any room and any pieces" {
    const rig: Rig = try .init();
    defer rig.deinit();
    var prng: std.Random.DefaultPrng = .init(22);
    for (0..if (harness.isSlow()) 400_000 else 6000) |_| try rig.trial(prng.random());
}

test "long text that is dense in rare codes or in errors gives that result too" {
    var prng: std.Random.DefaultPrng = .init(5);
    const rig: Rig = try .init();
    defer rig.deinit();
    for (Encoding.all) |encoding| for ([_]Encoding{ .utf8, .utf16le }) |other| {
        const facts = encoding.facts();
        if (facts.shape != .double_byte or (facts.is_private and other == .utf8)) continue;
        for (0..if (harness.isSlow()) 600 else 12) |turn| {
            const pair = if (turn % 2 == 0) [2]Encoding{ encoding, other } else [2]Encoding{ other, encoding };
            const job: Job = .{ .from = pair[0], .to = pair[1], .options = .{ .replace = turn % 6 < 4 } };
            try rig.trialOf(prng.random(), job, longest);
        }
    };
}

test "the double-byte kernels take valid text to its end by themselves" {
    var units: [500]u16 = undefined;
    for (&units, 0..) |*unit, index| unit.* = @intCast(if (index % 70 < 30) 'a' + index % 26 else 0x3041 + index % 83);
    var bytes: [2 * units.len + 64]u8 = undefined;
    var back: [bytes.len]u16 = undefined;
    for (harness.subjects()) |subject| for ([_]Encoding{ .shift_jis, .euc_jp, .gbk, .big5, .euc_kr }) |encoding| {
        if (std.mem.eql(u8, subject.name, "scalar")) continue;
        const table = Codec.init(encoding, .{}).data;
        const write = subject.table.get(.convert, .utf16le, .double_byte) orelse return error.NoKernel;
        const written = write(@ptrCast(&units), 2 * units.len, &bytes, bytes.len, false, table);
        const read = (subject.table.get(.convert, .double_byte, .utf16le) orelse return error.NoKernel)(
            &bytes,
            written.produced,
            @ptrCast(&back),
            2 * back.len,
            false,
            table,
        );
        try std.testing.expect(written.consumed == 2 * units.len and read.consumed + 1 >= written.produced);
        try std.testing.expectEqualSlices(u16, units[0 .. read.produced / 2], back[0 .. read.produced / 2]);
    };
}

test "every page's kernels take its own characters to their end by themselves, to and from UTF-8 and UTF-16" {
    const others = [_]Encoding{ .utf8, .utf16le };
    for (Encoding.all) |encoding| for (harness.nativeSubjects()) |subject| for (others) |other| {
        if (encoding.facts().family != .page or std.mem.eql(u8, subject.name, "scalar")) continue;
        errdefer std.debug.print("\n{t} and {t} on {s}\n", .{ encoding, other, subject.name });
        const page = Codec.init(encoding, .{}).page();
        var bytes: [768]u8 = undefined;
        var length: usize = 0;
        for (0..bytes.len) |index| if (page.codeOf(page.units[index % 256]).length == 1) {
            bytes[length] = @intCast(page.codeOf(page.units[index % 256]).bytes);
            length += 1;
        };
        var wide: [3 * bytes.len]u8 = undefined;
        var back: [bytes.len]u8 = undefined;
        const shapes = .{ encoding.facts().shape, other.facts().shape };
        const read = subject.table.get(.convert, shapes[0], shapes[1]).?(&bytes, length, &wide, wide.len, false, page);
        const written = subject.table.get(.convert, shapes[1], shapes[0]).?(
            &wide,
            read.produced,
            &back,
            length,
            false,
            page,
        );
        try std.testing.expectEqualSlices(u8, bytes[0..length], back[0..written.produced]);
    };
}

fn rewrite(src: []volatile u8, is_done: *const std.atomic.Value(bool)) void {
    var prng: std.Random.DefaultPrng = .init(23);
    var versions: [32][1024]u8 = @splat(@splat(0));
    for (&versions) |*version| _ = fill(prng.random(), Job.random(prng.random()).from, version);
    while (!is_done.load(.monotonic)) for (&versions) |*version| {
        @as(*volatile [1024]u8, src[0..1024]).* = version.*;
    };
}

test "a source that changes during the call cannot lead any conversion outside the buffers" {
    const rig: Rig = try .init();
    defer rig.deinit();
    var is_done: std.atomic.Value(bool) = .init(false);
    const writer = try std.Thread.spawn(.{}, rewrite, .{ rig.source.against(.end, 1024), &is_done });
    defer writer.join();
    defer is_done.store(true, .monotonic);
    var prng: std.Random.DefaultPrng = .init(24);
    const random = prng.random();
    for (0..if (harness.isSlow()) 400_000 else 8000) |_| for (harness.nativeSubjects()) |subject| {
        var job: Job = .random(random);
        job.table = subject.table;
        const src = rig.source.against(.end, random.uintAtMost(usize, 1024));
        const dst = rig.target.against(.end, random.uintAtMost(usize, 4 * src.len));
        const counts = job.whole(src, dst).counts;
        try std.testing.expect(counts.consumed <= src.len and counts.produced <= dst.len);
        try std.testing.expect(job.whole(src, null).counts.produced <= job.mostBytes(src.len));
    };
}
