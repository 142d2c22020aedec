//! A Node.js addon that calls native contenders in a loop, so that each pays for nothing but its
//! own C ABI. Node's executable exports its copy of simdutf, which is why the race is held there.

const std = @import("std");
const napi = @import("napi");

/// How to call a contender; `bench/kernels/contenders.ts` uses the same order.
const Shape = enum(u32) { zutf_convert, zutf_length, convert, count, check, check_then_count, check_then_convert, iconv, icu, copy };

/// Mirrors the `Float64Array` that `bench/kernels/contenders.ts` fills.
const Job = extern struct {
    shape: f64,
    function: f64,
    second_function: f64,
    from: f64,
    to: f64,
    flags: f64,
    in_bytes: f64,
    out_bytes: f64,
    pieces: f64,
};
const Piece = extern struct { src_start: u32, src_bytes: u32, dst_start: u32, dst_bytes: u32 };
const Counts = extern struct { consumed: usize, produced: usize };

extern fn iconv_open(to: [*]const u8, from: [*]const u8) isize;
extern fn iconv(descriptor: usize, src: *[*]u8, src_left: *usize, dst: *[*]u8, dst_left: *usize) isize;

fn whole(comptime T: type, value: f64) T {
    return @intFromFloat(value);
}

const functions = struct {
    /// The address of a symbol, or 0. An empty library name means this process.
    pub fn lookUp(library: ?[*]u8, symbol: ?[*]u8) f64 {
        const handle = std.c.dlopen(if (library.?[0] == 0) null else @ptrCast(library), .{ .NOW = true }) orelse
            return 0;
        return @floatFromInt(@intFromPtr(std.c.dlsym(handle, @ptrCast(symbol))));
    }

    pub fn openIconv(from: ?[*]u8, to: ?[*]u8) f64 {
        return @floatFromInt(iconv_open(to.?, from.?));
    }

    pub fn callWithString(function: f64, text: ?[*]u8) i32 {
        return @as(*const fn (?[*]u8) callconv(.c) i32, @ptrFromInt(whole(usize, function)))(text);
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

fn repeat(comptime shape: Shape, job: Job, pieces: []const Piece, src: [*]u8, dst: [*]u8, repeats: u32) usize {
    const contender: Contender = .{
        .function = whole(usize, job.function),
        .second_function = whole(usize, job.second_function),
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
            total += contender.call(
                shape,
                src[piece.src_start..][0..piece.src_bytes],
                dst[piece.dst_start..][0..piece.dst_bytes],
            );
        }
    }
    return total;
}

const Contender = struct {
    function: usize,
    second_function: usize,
    from: u32,
    to: u32,
    flags: u32,
    in_shift: u3,
    out_shift: u3,

    inline fn call(contender: Contender, comptime shape: Shape, src: []u8, dst: []u8) usize {
        const units = src.len >> contender.in_shift;
        const Check = *const fn ([*]u8, usize) callconv(.c) bool;
        const Count = *const fn ([*]u8, usize) callconv(.c) usize;
        var counts: Counts = undefined;
        switch (shape) {
            .zutf_convert => {
                const function: *const fn (
                    u32,
                    u32,
                    [*]u8,
                    usize,
                    [*]u8,
                    usize,
                    u32,
                    *Counts,
                ) callconv(.c) i32 = @ptrFromInt(contender.function);
                return if (function(
                    contender.from,
                    contender.to,
                    src.ptr,
                    src.len,
                    dst.ptr,
                    dst.len,
                    contender.flags,
                    &counts,
                ) == 0)
                    counts.produced
                else
                    0;
            },
            .zutf_length => {
                const function: *const fn (
                    u32,
                    u32,
                    [*]u8,
                    usize,
                    u32,
                    *Counts,
                ) callconv(.c) i32 = @ptrFromInt(contender.function);
                return if (function(contender.from, contender.to, src.ptr, src.len, contender.flags, &counts) == 0)
                    counts.produced
                else
                    0;
            },
            .convert => {
                const function: *const fn ([*]u8, usize, [*]u8) callconv(.c) usize = @ptrFromInt(contender.function);
                const written = function(src.ptr, units, dst.ptr);
                // The byte swap returns nothing.
                return if (contender.in_shift == contender.out_shift and
                    contender.in_shift == 1) src.len else written << contender.out_shift;
            },
            .count => return @as(Count, @ptrFromInt(contender.function))(src.ptr, units) << contender.out_shift,
            .check => return if (@as(Check, @ptrFromInt(contender.function))(src.ptr, units)) src.len else 0,
            .check_then_count, .check_then_convert => {
                if (!@as(Check, @ptrFromInt(contender.second_function))(src.ptr, units)) return 0;
                return contender.call(if (shape == .check_then_count) .count else .convert, src, dst);
            },
            .iconv => {
                var input = src;
                var output = dst;
                return if (iconv(contender.function, &input.ptr, &input.len, &output.ptr, &output.len) < 0)
                    0
                else
                    dst.len - output.len;
            },
            .icu => {
                const function: *const fn (
                    [*]u8,
                    i32,
                    *i32,
                    [*]u8,
                    i32,
                    *i32,
                ) callconv(.c) void = @ptrFromInt(contender.function);
                var length: i32 = 0;
                var status: i32 = 0;
                function(dst.ptr, @intCast(dst.len >> contender.out_shift), &length, src.ptr, @intCast(units), &status);
                return if (status > 0) 0 else @as(usize, @intCast(length)) << contender.out_shift;
            },
            .copy => {
                @as(
                    *const fn ([*]u8, [*]u8, usize) callconv(.c) void,
                    @ptrFromInt(contender.function),
                )(dst.ptr, src.ptr, src.len);
                return src.len;
            },
        }
    }
};

export fn napi_register_module_v1(env: napi.Env, exports: napi.Value) napi.Value {
    napi.define(env, exports, functions, null) catch |failure| return napi.throw(env, failure);
    return exports;
}
