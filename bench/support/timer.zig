//! A Node.js addon that calls native contenders in a loop, so that each pays for nothing but its
//! own C ABI. Node's executable exports its copy of simdutf, which is why the race is held there.

const std = @import("std");
const napi = @import("napi");

/// How to call a contender; `bench/kernels/native.ts` uses the same order.
const Shape = enum(u32) {
    zutf_convert,
    zutf_length,
    zutf_converter,
    convert,
    count,
    check,
    check_then_count,
    check_then_convert,
    peer,
    icu,
    copy,
};

/// Mirrors the `Float64Array` that `bench/kernels/native.ts` fills.
const Job = extern struct {
    shape: f64,
    function: f64,
    /// A function to call first, or a peer's handle.
    helper: f64,
    from: f64,
    to: f64,
    flags: f64,
    in_bytes: f64,
    out_bytes: f64,
    pieces: f64,
};
const Piece = extern struct { src_start: u32, src_bytes: u32, dst_start: u32, dst_bytes: u32 };
const Counts = extern struct { consumed: usize, produced: usize };

fn whole(comptime T: type, value: f64) T {
    return @intFromFloat(value);
}

const functions = struct {
    /// The address of a symbol, or 0. An empty library name means this process.
    pub fn lookUp(library: ?[*]u8, symbol: ?[*]u8) f64 {
        // A library must call its own simdutf, and not this process's.
        const deep_binding = if (@import("builtin").os.tag == .linux) 8 else 0;
        const mode: u32 = @bitCast(std.c.RTLD{ .LAZY = true });
        const path: ?[*:0]const u8 = if (library.?[0] == 0) null else @ptrCast(library);
        const handle = std.c.dlopen(path, @bitCast(mode | deep_binding)) orelse return 0;
        return @floatFromInt(@intFromPtr(std.c.dlsym(handle, @ptrCast(symbol))));
    }

    /// Returns the result's register, of which a function that returns 32 bits sets only those.
    pub fn call(function: f64, first: ?[*]u8, second: ?[*]u8, number: u32, is_wide: u32) f64 {
        const result = invoke(usize, whole(usize, function), .{ first, second, number });
        return @floatFromInt(if (is_wide != 0) result else result & 0xFFFF_FFFF);
    }

    /// Runs the job `repeats` times over its pieces, and returns the bytes that one pass yields.
    pub fn run(job_bytes: ?[*]u8, piece_bytes: ?[*]u8, src: ?[*]u8, dst: ?[*]u8, repeats: u32) f64 {
        const job: *Job = @ptrCast(@alignCast(job_bytes));
        const pieces = @as([*]Piece, @ptrCast(@alignCast(piece_bytes)))[0..whole(usize, job.pieces)];
        return @floatFromInt(switch (@as(Shape, @enumFromInt(whole(u32, job.shape)))) {
            inline else => |shape| repeat(shape, job.*, pieces, src.?, dst.?, repeats),
        });
    }
};

/// Calls the C function at `address`.
inline fn invoke(comptime Result: type, address: usize, arguments: anytype) Result {
    comptime var types: [arguments.len]type = undefined;
    inline for (&types, std.meta.fields(@TypeOf(arguments))) |*each, field| each.* = field.type;
    const Function = @Fn(&types, &@splat(.{}), Result, .{ .@"callconv" = .c });
    return @call(.auto, @as(*const Function, @ptrFromInt(address)), arguments);
}

noinline fn repeat(comptime shape: Shape, job: Job, pieces: []const Piece, src: [*]u8, dst: [*]u8, repeats: u32) usize {
    const contender: Contender = .{
        .function = whole(usize, job.function),
        .helper = whole(usize, job.helper),
        .from = whole(u32, job.from),
        .to = whole(u32, job.to),
        .flags = whole(u32, job.flags),
        .in_shift = @intCast(@ctz(whole(u32, job.in_bytes))),
        .out_shift = @intCast(@ctz(whole(u32, job.out_bytes))),
    };
    var total: usize = 0;
    for (0..repeats) |_| {
        total = 0;
        for (pieces) |piece| {
            const input = src[piece.src_start..][0..piece.src_bytes];
            total += contender.call(shape, input, dst[piece.dst_start..][0..piece.dst_bytes]);
        }
    }
    return total;
}

const Contender = struct {
    function: usize,
    helper: usize,
    from: u32,
    to: u32,
    flags: u32,
    in_shift: u3,
    out_shift: u3,

    inline fn call(contender: Contender, comptime shape: Shape, src: []u8, dst: []u8) usize {
        const function, const helper, const flags = .{ contender.function, contender.helper, contender.flags };
        const pair = .{ contender.from, contender.to };
        const buffers = .{ src.ptr, src.len, dst.ptr, dst.len };
        const units = src.len >> contender.in_shift;
        var counts: Counts = undefined;
        switch (shape) {
            .zutf_convert, .zutf_length => {
                const places = if (shape == .zutf_length) .{ src.ptr, src.len } else buffers;
                return if (invoke(i32, function, pair ++ places ++ .{ flags, &counts }) == 0) counts.produced else 0;
            },
            .zutf_converter => {
                var converter: [16]u64 = undefined;
                _ = invoke(i32, helper, .{&converter} ++ pair ++ .{flags});
                const status = invoke(i32, function, .{&converter} ++ buffers ++ .{ @as(c_int, 1), &counts });
                return if (status == 0) counts.produced else 0;
            },
            .convert => {
                const written = invoke(usize, function, .{ src.ptr, units, dst.ptr });
                // The byte swap returns nothing.
                const is_swap = contender.in_shift == 1 and contender.out_shift == 1;
                return if (is_swap) src.len else written << contender.out_shift;
            },
            .count => return invoke(usize, function, .{ src.ptr, units }) << contender.out_shift,
            .check => return if (invoke(bool, function, .{ src.ptr, units })) src.len else 0,
            .check_then_count, .check_then_convert => {
                if (!invoke(bool, helper, .{ src.ptr, units })) return 0;
                return contender.call(if (shape == .check_then_count) .count else .convert, src, dst);
            },
            .peer => return invoke(usize, function, .{helper} ++ buffers),
            .icu => {
                var length: i32, var status: i32 = .{ 0, 0 };
                invoke(void, function, .{ dst.ptr, dst.len >> contender.out_shift, &length, src.ptr, units, &status });
                return if (status > 0) 0 else @as(usize, @intCast(length)) << contender.out_shift;
            },
            .copy => {
                invoke(void, function, .{ dst.ptr, src.ptr, src.len });
                return src.len;
            },
        }
    }
};

export fn napi_register_module_v1(env: napi.Env, exports: napi.Value) napi.Value {
    napi.define(env, exports, functions, null) catch |failure| return napi.throw(env, failure);
    return exports;
}
