//! The process-wide choice of backend. This file and all that it imports run on any CPU; each
//! vector backend is an object of its own (`backend_object.zig`), reached through its table.

const std = @import("std");
const builtin = @import("builtin");
const cpu = @import("../base/cpu.zig");
const Backend = cpu.Backend;
const Table = @import("../arch/table.zig").Table;

pub const Error = error{
    /// The name is unknown, or this CPU cannot run the backend.
    BackendUnavailable,
};

const no_kernels: Table = .{};

var active_table: std.atomic.Value(?*const Table) = .init(null);
/// A bit for each usable backend; zero until the CPU has been asked.
var usable_bits: std.atomic.Value(u8) = .init(0);

pub fn isUsable(backend: Backend) bool {
    var bits = usable_bits.load(.monotonic);
    if (bits == 0) {
        bits = cpu.usable().bits.mask;
        usable_bits.store(bits, .monotonic);
    }
    return bits >> @intCast(@intFromEnum(backend)) & 1 != 0;
}

pub fn tableOf(backend: Backend) Error!*const Table {
    if (!isUsable(backend)) return error.BackendUnavailable;
    switch (backend) {
        .scalar => return &no_kernels,
        .wasm => unreachable,
        inline else => |vector| {
            const arch = if (vector == .neon) .aarch64 else .x86_64;
            if (builtin.cpu.arch != arch) return error.BackendUnavailable;
            return @extern(*const Table, .{ .name = vector.tableSymbol(), .visibility = .hidden });
        },
    }
}

/// The table in use, or null before the first choice.
pub inline fn settled() ?*const Table {
    if (builtin.cpu.arch == .wasm32) return &@import("../arch/simd128/kernels.zig").table;
    return active_table.load(.monotonic);
}

/// The table in use. Fails for as long as `ZUTF_BACKEND` asks for what cannot be had.
pub inline fn active() Error!*const Table {
    return settled() orelse settle();
}

pub fn current() Error!Backend {
    const table = try active();
    for (Backend.all) |backend| if (table == tableOf(backend) catch continue) return backend;
    unreachable;
}

pub fn select(backend: Backend) Error!void {
    active_table.store(try tableOf(backend), .monotonic);
}

pub fn named(name: []const u8) Error!Backend {
    return std.meta.stringToEnum(Backend, name) orelse error.BackendUnavailable;
}

/// Whether `ZUTF_BACKEND` asks for the backend that only a JavaScript loader can supply.
pub fn isWasmRequested() bool {
    var buffer: [32]u8 = undefined;
    return std.mem.eql(u8, requestedName(&buffer), @tagName(Backend.wasm));
}

noinline fn settle() Error!*const Table {
    var buffer: [32]u8 = undefined;
    const requested = requestedName(&buffer);
    const table = try tableOf(if (requested.len > 0) try named(requested) else best());
    // Another thread's explicit choice wins.
    _ = active_table.cmpxchgStrong(null, table, .monotonic, .monotonic);
    return settled().?;
}

fn best() Backend {
    for (Backend.all) |backend| if (isUsable(backend)) return backend;
    unreachable;
}

extern "kernel32" fn GetEnvironmentVariableA(name: [*:0]const u8, buffer: [*]u8, size: u32) callconv(.winapi) u32;

fn requestedName(buffer: *[32]u8) []const u8 {
    if (builtin.os.tag != .windows) return std.mem.span(std.c.getenv("ZUTF_BACKEND") orelse return "");
    const length = GetEnvironmentVariableA("ZUTF_BACKEND", buffer, buffer.len);
    return if (length < buffer.len) buffer[0..length] else "too long";
}
