//! Which backends a CPU can run: a pure function of what CPUID and XCR0 report.

const std = @import("std");
const arch = @import("builtin").cpu.arch;

/// Best first.
pub const Backend = enum(u8) {
    avx512,
    @"avx512-paper",
    avx2,
    neon,
    scalar,
    /// The only one in the WebAssembly module, and in no other build.
    wasm,

    pub const all = std.enums.values(Backend);

    pub fn tableSymbol(comptime backend: Backend) [:0]const u8 {
        return std.fmt.comptimePrint("zutf_kernels_{d}", .{@intFromEnum(backend)});
    }
};

/// The registers that decide. A leaf that the CPU lacks reads as zero.
pub const X86 = struct {
    leaf1_ecx: u32 = 0,
    leaf7_ebx: u32 = 0,
    leaf7_ecx: u32 = 0,
    extended1_ecx: u32 = 0,
    xcr0: u32 = 0,

    const osxsave = 27;

    /// Must cover the features that `build.zig` compiles each backend with.
    const avx2: X86 = .{
        // SSE3, SSSE3, SSE4.1, SSE4.2, POPCNT, OSXSAVE, AVX
        .leaf1_ecx = bits(&.{ 0, 9, 19, 20, 23, osxsave, 28 }),
        // BMI1, AVX2, BMI2
        .leaf7_ebx = bits(&.{ 3, 5, 8 }),
        // LZCNT
        .extended1_ecx = bits(&.{5}),
        // The OS saves XMM and YMM state.
        .xcr0 = 0x06,
    };

    const avx512: X86 = .{
        // FMA and F16C, which the compiler takes AVX-512 to imply
        .leaf1_ecx = avx2.leaf1_ecx | bits(&.{ 12, 29 }),
        // F, DQ, BW, VL
        .leaf7_ebx = avx2.leaf7_ebx | bits(&.{ 16, 17, 30, 31 }),
        // VBMI, VBMI2, GFNI
        .leaf7_ecx = bits(&.{ 1, 6, 8 }),
        .extended1_ecx = avx2.extended1_ecx,
        // The OS also saves the mask registers and all of ZMM.
        .xcr0 = 0xE6,
    };

    pub fn supports(cpu: X86, backend: Backend) bool {
        return switch (backend) {
            .avx512, .@"avx512-paper" => cpu.has(avx512),
            .avx2 => cpu.has(avx2),
            .neon, .wasm => false,
            .scalar => true,
        };
    }

    fn has(cpu: X86, needed: X86) bool {
        inline for (std.meta.fields(X86)) |field| {
            if (@field(needed, field.name) & ~@field(cpu, field.name) != 0) return false;
        }
        return true;
    }

    fn read() X86 {
        var cpu: X86 = .{ .leaf1_ecx = cpuid(1).ecx };
        if (cpuid(0).eax >= 7) {
            const leaf7 = cpuid(7);
            cpu.leaf7_ebx = leaf7.ebx;
            cpu.leaf7_ecx = leaf7.ecx;
        }
        if (cpuid(0x8000_0000).eax >= 0x8000_0001) cpu.extended1_ecx = cpuid(0x8000_0001).ecx;
        // XGETBV is an illegal instruction unless OSXSAVE is set.
        if (cpu.leaf1_ecx >> osxsave & 1 != 0) cpu.xcr0 = asm volatile ("xgetbv"
            : [low] "={eax}" (-> u32),
            : [register] "{ecx}" (@as(u32, 0)),
            : .{ .edx = true });
        return cpu;
    }
};

/// The backends that this CPU can run. CPUID is slow in a virtual machine: keep the answer.
pub fn usable() std.EnumSet(Backend) {
    var set = std.EnumSet(Backend).initOne(.scalar);
    if (arch == .aarch64) set.insert(.neon);
    if (arch == .x86_64) {
        const cpu = X86.read();
        for (Backend.all) |backend| set.setPresent(backend, cpu.supports(backend));
    }
    return set;
}

fn bits(comptime positions: []const u5) u32 {
    var value: u32 = 0;
    for (positions) |position| value |= @as(u32, 1) << position;
    return value;
}

fn cpuid(leaf: u32) struct { eax: u32, ebx: u32, ecx: u32 } {
    var eax: u32 = undefined;
    var ebx: u32 = undefined;
    var ecx: u32 = undefined;
    asm volatile ("cpuid"
        : [eax] "={eax}" (eax),
          [ebx] "={ebx}" (ebx),
          [ecx] "={ecx}" (ecx),
        : [leaf] "{eax}" (leaf),
          [subleaf] "{ecx}" (@as(u32, 0)),
        : .{ .edx = true });
    return .{ .eax = eax, .ebx = ebx, .ecx = ecx };
}

fn bestFor(cpu: X86) Backend {
    for (Backend.all) |backend| if (cpu.supports(backend)) return backend;
    unreachable;
}

const everything: X86 = .{
    .leaf1_ecx = 0xFFFFFFFF,
    .leaf7_ebx = 0xFFFFFFFF,
    .leaf7_ecx = 0xFFFFFFFF,
    .extended1_ecx = 0xFFFFFFFF,
    .xcr0 = 0xE7,
};

test "the choice follows the registers of known CPUs" {
    const nehalem: X86 = .{ .leaf1_ecx = 0x009CE3BD, .extended1_ecx = 0x01 };
    const haswell: X86 = .{ .leaf1_ecx = 0x7FFAFBFF, .leaf7_ebx = 0x000027AB, .extended1_ecx = 0x21, .xcr0 = 0x07 };
    const skylake_x: X86 = .{
        .leaf1_ecx = 0x7FFEFBFF,
        .leaf7_ebx = 0xD39FFFFB,
        .leaf7_ecx = 0x08,
        .extended1_ecx = 0x121,
        .xcr0 = 0xE7,
    };
    try std.testing.expectEqual(.scalar, bestFor(.{}));
    try std.testing.expectEqual(.scalar, bestFor(nehalem));
    try std.testing.expectEqual(.avx2, bestFor(haswell));
    try std.testing.expectEqual(.avx2, bestFor(skylake_x));
    try std.testing.expectEqual(.avx512, bestFor(everything));
}

test "state that the OS does not save rules a backend out" {
    var cpu = everything;
    for ([_]u32{ 0x07, 0x67, 0xA7, 0xC7 }) |xcr0| {
        cpu.xcr0 = xcr0;
        try std.testing.expectEqual(.avx2, bestFor(cpu));
    }
    for ([_]u32{ 0x00, 0x03, 0xE3, 0xE5 }) |xcr0| {
        cpu.xcr0 = xcr0;
        try std.testing.expectEqual(.scalar, bestFor(cpu));
    }
}

test "each missing feature rules out the backends that use it" {
    inline for (.{
        .{ "leaf7_ecx", .{ 1, 6, 8 }, Backend.avx2 },
        .{ "leaf7_ebx", .{ 16, 17, 30, 31 }, Backend.avx2 },
        .{ "leaf7_ebx", .{ 3, 5, 8 }, Backend.scalar },
        .{ "leaf1_ecx", .{ 9, 23, 27, 28 }, Backend.scalar },
        .{ "extended1_ecx", .{5}, Backend.scalar },
    }) |case| inline for (case[1]) |bit| {
        var cpu = everything;
        @field(cpu, case[0]) ^= 1 << bit;
        try std.testing.expectEqual(case[2], bestFor(cpu));
    };
}
