//! Compares every backend that can run with the oracle.

const std = @import("std");
const Layout = @import("../base/layout.zig").Layout;
const Backend = @import("../base/cpu.zig").Backend;
const contract = @import("../base/contract.zig");
const dispatch = @import("../core/dispatch.zig");
const Conversion = @import("../core/conversion.zig").Conversion;
const kernels = @import("../base/kernels.zig");
const Table = @import("../arch/table.zig").Table;
const oracle = @import("oracle.zig");
const text = @import("text.zig");

pub const Subject = struct { name: []const u8, table: *const Table };

/// A conversion between two layouts, of which `code_page` is windows-1252.
pub const Route = struct {
    table: *const Table,
    from: Layout,
    to: Layout,
    options: contract.Options = .{},

    pub fn conversion(route: Route) Conversion {
        return .init(route.table, .of(route.from), .of(route.to), route.options);
    }

    pub fn transcode(route: Route, src: []const u8, dst: []u8) contract.Result {
        return route.conversion().whole(src, dst);
    }

    pub fn measure(route: Route, src: []const u8) contract.Result {
        return route.conversion().whole(src, null);
    }
};

/// The AVX-512 kernels, built here with the portable stand-ins of their instructions.
const portable: Table = .init(struct {
    pub const chooseByShape = @import("../arch/avx512/kernels.zig").chooseByShape;

    pub fn choose(comptime job: kernels.Job, comptime from: Layout, comptime to: Layout) ?kernels.Kernel {
        // These compile slowly; the native kernels cover the remaining byte orders.
        if (from == .utf32be or to == .utf32be or from == .utf16be or to == .utf16be) return null;
        return @import("../arch/avx512/kernels.zig").choose(job, from, to);
    }
});

const has_portable = @import("options").portable;
var subject_list: [Backend.all.len + 1]Subject = undefined;
var native_count: usize = 0;

/// The backends that this CPU runs; they are quick enough for the long sweeps.
pub fn nativeSubjects() []const Subject {
    if (native_count == 0) for (Backend.all) |backend| {
        subject_list[native_count] = .{ .name = @tagName(backend), .table = dispatch.tableOf(backend) catch continue };
        native_count += 1;
    };
    return subject_list[0..native_count];
}

pub fn subjects() []const Subject {
    const count = nativeSubjects().len;
    if (has_portable) subject_list[count] = .{ .name = "avx512, portable", .table = &portable };
    return subject_list[0 .. count + @intFromBool(has_portable)];
}

pub fn isSlow() bool {
    return @import("builtin").os.tag != .windows and std.c.getenv("ZUTF_SLOW") != null;
}

pub const modes = [_]contract.Options{
    .{},
    .{ .replace = true },
    .{ .replace = true, .stream = true },
    .{ .skip = true },
};
pub const canary = 0xA5;
/// Longer than any block's output.
pub const canary_bytes = 320;

/// An input and the oracle's verdict on it, from which follows the result for any room.
pub const Case = struct {
    from: Layout,
    to: Layout,
    options: contract.Options,
    src: []const u8,
    result: contract.Result,
    output: []const u8,
    origins: []const u32,

    /// Space for the oracle's answers to inputs of up to `capacity` bytes.
    pub fn Storage(comptime capacity: usize) type {
        return struct {
            output: [4 * capacity + 4]u8,
            origins: [4 * capacity + 4]u32,
            dst: [4 * capacity + 128 + 2 * canary_bytes]u8 align(64),
        };
    }

    pub fn init(storage: anytype, from: Layout, to: Layout, options: contract.Options, src: []const u8) Case {
        const result = oracle.transcode(from, to, src, &storage.output, options, &storage.origins);
        const length = result.counts.produced;
        return .{
            .from = from,
            .to = to,
            .options = options,
            .src = src,
            .result = result,
            .output = storage.output[0..length],
            .origins = storage.origins[0..length],
        };
    }

    fn expected(case: Case, room: usize) contract.Result {
        if (room >= case.output.len) return case.result;
        var produced = room;
        while (produced > 0 and case.origins[produced - 1] == case.origins[room]) produced -= 1;
        return .{ .status = .output_full, .counts = .{ .consumed = case.origins[room], .produced = produced } };
    }

    fn route(case: Case, subject: Subject) Route {
        return .{ .table = subject.table, .from = case.from, .to = case.to, .options = case.options };
    }

    /// Converts into `area[start..][0..room]`, and requires the rest of `area` to stay as it was.
    pub fn check(case: Case, subject: Subject, area: []u8, start: usize, room: usize) !void {
        @memset(area, canary);
        const wanted = case.expected(room);
        const got = case.route(subject).transcode(case.src, area[start..][0..room]);
        const end = start + wanted.counts.produced;
        if (!std.meta.eql(wanted, got)) return case.fail(subject, "result", room, wanted, got);
        if (!std.mem.eql(u8, area[start..end], case.output[0..wanted.counts.produced])) {
            return case.fail(subject, "output", room, wanted, got);
        }
        if (!isUntouched(area[0..start]) or !isUntouched(area[end..])) {
            return case.fail(subject, "canary", room, wanted, got);
        }
    }

    /// `check` with canaries on both sides of the room, which starts `alignment` bytes into a line.
    pub fn checkRoom(case: Case, subject: Subject, storage: anytype, alignment: usize, room: usize) !void {
        try case.check(subject, storage.dst[0 .. 64 + alignment + room + canary_bytes], 64 + alignment, room);
    }

    /// The length, with and without validation, and its upper bound.
    pub fn checkLength(case: Case, subject: Subject) !void {
        var measuring = case.route(subject);
        const measured = measuring.measure(case.src);
        if (!std.meta.eql(case.result, measured)) return case.fail(subject, "length", 0, case.result, measured);
        if (contract.maxLength(case.src.len, case.from, case.to) < case.output.len) {
            return case.fail(subject, "bound", 0, case.result, measured);
        }
        measuring.options.assume_valid = true;
        const unchecked = measuring.measure(case.src);
        const is_valid = case.options.isStrict() and case.result.status == .ok;
        if (is_valid and !std.meta.eql(case.result, unchecked)) {
            return case.fail(subject, "unchecked length", 0, case.result, unchecked);
        }
    }

    fn fail(
        case: Case,
        subject: Subject,
        what: []const u8,
        room: usize,
        wanted: contract.Result,
        got: contract.Result,
    ) error{Mismatch} {
        std.debug.print("\n{s}: wrong {s}, {t} to {t}, flags {d}, room {d}, source at {d} mod 64\n" ++
            "wanted {any}\ngot    {any}\nsource {x}\n", .{
            subject.name,                          what,                           case.from, case.to,
            @as(
                u32,
                @bitCast(case.options),
            ),
            room,                                  @intFromPtr(case.src.ptr) % 64, wanted,    got,
            case.src[0..@min(case.src.len, 2048)],
        });
        return error.Mismatch;
    }
};

fn isUntouched(bytes: []const u8) bool {
    // If each byte equals the next, all equal the first; and `eql` compares whole vectors.
    return bytes.len == 0 or (bytes[0] == canary and std.mem.eql(u8, bytes[1..], bytes[0 .. bytes.len - 1]));
}

pub const longest_trial = 20_000;
var trial_storage: Case.Storage(longest_trial) = undefined;
var trial_source: [longest_trial + 64]u8 align(64) = undefined;

/// One random text of `length` bytes, in a random mode, with exact, ample and random room.
pub fn trial(random: std.Random, tested: []const Subject, from: Layout, to: Layout, length: usize) !void {
    const src = trial_source[random.uintLessThan(usize, 64)..][0..length];
    const is_damaged = random.boolean();
    text.fill(random, from, if (is_damaged and random.boolean()) null else to, src);
    if (is_damaged) text.damage(random, from, src);
    const case: Case = .init(
        &trial_storage,
        from,
        to,
        modes[random.uintLessThan(usize, if (random.boolean()) 2 else modes.len)],
        src,
    );
    const rooms = [_]usize{
        case.output.len,
        4 * length + 64,
        random.uintAtMost(usize, case.output.len),
        case.output.len -| random.uintAtMost(usize, 8),
    };
    const alignment = random.uintLessThan(usize, 64);
    for (tested) |subject| {
        for (rooms) |room| try case.checkRoom(subject, &trial_storage, alignment, room);
        try case.checkLength(subject);
    }
}
