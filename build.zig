//! Builds the library, the Node-API bridge and the tests, for any supported target from any host.

const std = @import("std");
const Build = std.Build;
const Feature = std.Target.x86.Feature;

/// `zig/base/cpu.zig` checks for these at run time.
const avx2_features = [_]Feature{ .avx2, .bmi, .bmi2, .lzcnt, .popcnt };
const avx512_features = avx2_features ++ [_]Feature{
    .avx512f,
    .avx512dq,
    .avx512bw,
    .avx512vl,
    .avx512vbmi,
    .avx512vbmi2,
    .gfni,
    .evex512,
};
/// Tuning, not instructions: without these the baseline CPU's quirks would shape vector code.
const modern_tuning = [_]Feature{ .fast_variable_crosslane_shuffle, .fast_variable_perlane_shuffle, .fast_15bytenop };

/// The folders of `prebuilt/`, as `src/runtime/files.ts` names them, and their targets.
const platforms = [_][2][]const u8{
    .{ "linux-x64-glibc", "x86_64-linux-gnu.2.17" },
    .{ "linux-arm64-glibc", "aarch64-linux-gnu.2.17" },
    .{ "linux-x64-musl", "x86_64-linux-musl" },
    .{ "linux-arm64-musl", "aarch64-linux-musl" },
    .{ "darwin-x64", "x86_64-macos.11.0" },
    .{ "darwin-arm64", "aarch64-macos.11.0" },
    .{ "win32-x64", "x86_64-windows-gnu" },
    .{ "win32-arm64", "aarch64-windows-gnu" },
};

/// Spare bytes in a Mach-O header: `codesign` and `install_name_tool` add load commands.
const header_padding = 1024;

pub fn build(b: *Build) void {
    const target = b.standardTargetOptions(.{ .default_target = .{ .cpu_model = .baseline } });
    const optimize = b.option(std.builtin.OptimizeMode, "optimize", "Default: ReleaseFast") orelse .ReleaseFast;
    const host: Flavour = .init(b, target, optimize);

    const importable = host.module("zig/zutf.zig");
    // Zig 0.16 crashes on a stripped module inside a program that is not, so follow the importer.
    importable.strip = null;
    b.modules.put(b.allocator, "zutf", importable) catch @panic("out of memory");
    const installed: Flavour = if (shippedTarget(b, target)) |shipped| .init(b, shipped, optimize) else host;
    installed.install(b.getInstallStep(), .lib);
    b.getInstallStep().dependOn(&b.addInstallHeaderFile(b.path("zig/zutf.h"), "zutf.h").step);

    const all = b.step("all", "Build for every platform, a folder each");
    for (platforms) |platform| {
        Flavour.init(b, targetNamed(b, platform[1]), optimize).install(
            all,
            .{ .custom = b.pathJoin(&.{ "platforms", platform[0] }) },
        );
    }
    addWasm(b, &.{ b.getInstallStep(), all });
    addGenerator(b);
    addTests(b, .init(b, target, .ReleaseSafe));
    addBenchmark(b, target);
}

fn targetNamed(b: *Build, triple: []const u8) Build.ResolvedTarget {
    const query = std.Target.Query.parse(.{ .arch_os_abi = triple, .cpu_features = "baseline" }) catch unreachable;
    return b.resolveTargetQuery(query);
}

/// The platform's own entry, for a default build: the tests then run the files that ship, and packing reuses them.
fn shippedTarget(b: *Build, target: Build.ResolvedTarget) ?Build.ResolvedTarget {
    const is_default = target.query.eql(.{ .cpu_model = .baseline });
    if (is_default) for (platforms) |platform| {
        const shipped = targetNamed(b, platform[1]);
        const ours, const theirs = .{ target.result, shipped.result };
        if (ours.cpu.arch == theirs.cpu.arch and ours.os.tag == theirs.os.tag and ours.abi == theirs.abi) {
            return shipped;
        }
    };
    return null;
}

/// The backend objects for one target and mode, and what is built on them.
const Flavour = struct {
    b: *Build,
    target: Build.ResolvedTarget,
    optimize: std.builtin.OptimizeMode,
    backends: []const *Build.Step.Compile = &.{},

    fn init(b: *Build, target: Build.ResolvedTarget, optimize: std.builtin.OptimizeMode) Flavour {
        var flavour: Flavour = .{ .b = b, .target = target, .optimize = optimize };
        flavour.backends = b.allocator.dupe(*Build.Step.Compile, switch (target.result.cpu.arch) {
            .x86_64 => &.{ flavour.backend("avx512", &avx512_features), flavour.backend("avx2", &avx2_features) },
            .aarch64 => &.{flavour.backend("neon", &.{})},
            else => &.{},
        }) catch @panic("out of memory");
        return flavour;
    }

    fn backend(flavour: Flavour, name: []const u8, features: []const Feature) *Build.Step.Compile {
        const is_linux = flavour.target.result.os.tag == .linux;
        // Kernels use no libc, so one compilation serves every Linux.
        var query: std.Target.Query = if (is_linux) .{ .os_tag = .linux, .abi = .none } else flavour.target.query;
        query.cpu_arch = flavour.target.result.cpu.arch;
        query.cpu_model = .baseline;
        query.cpu_features_add = if (features.len > 0) std.Target.x86.featureSet(&modern_tuning) else .empty;
        query.cpu_features_sub = .empty;
        for (features) |feature| query.cpu_features_add.addFeature(@intFromEnum(feature));
        const root = flavour.bareModule("zig/backend_object.zig");
        root.resolved_target = flavour.b.resolveTargetQuery(query);
        if (is_linux) root.link_libc = false;
        return flavour.b.addObject(.{ .name = name, .root_module = root, .use_llvm = true });
    }

    fn bareModule(flavour: Flavour, root: []const u8) *Build.Module {
        return flavour.b.createModule(.{
            .root_source_file = flavour.b.path(root),
            .target = flavour.target,
            .optimize = flavour.optimize,
            .pic = true,
            .strip = flavour.optimize != .Debug,
            .omit_frame_pointer = true,
            // For getenv; on Windows kernel32 does that.
            .link_libc = flavour.target.result.os.tag != .windows,
        });
    }

    fn module(flavour: Flavour, root: []const u8) *Build.Module {
        const result = flavour.bareModule(root);
        for (flavour.backends) |object| result.addObject(object);
        return result;
    }

    fn install(flavour: Flavour, step: *Build.Step, folder: Build.InstallDir) void {
        const b = flavour.b;
        const library = b.addLibrary(.{
            .name = "zutf",
            .linkage = .dynamic,
            .root_module = flavour.module("zig/library.zig"),
            .use_llvm = true,
        });
        library.headerpad_size = header_padding;
        step.dependOn(&b.addInstallFileWithDir(library.getEmittedBin(), folder, library.out_filename).step);
        step.dependOn(&b.addInstallFileWithDir(
            addon(b, "zutf_bridge", flavour.bareModule("zig/bridge.zig")),
            folder,
            "zutf.node",
        ).step);
    }
};

fn addon(b: *Build, name: []const u8, root: *Build.Module) Build.LazyPath {
    const library = b.addLibrary(.{ .name = name, .linkage = .dynamic, .root_module = root, .use_llvm = true });
    // The runtime that loads it supplies Node-API.
    library.linker_allow_shlib_undefined = true;
    library.headerpad_size = header_padding;
    return library.getEmittedBin();
}

fn addWasm(b: *Build, steps: []const *Build.Step) void {
    const root = b.createModule(.{
        .root_source_file = b.path("zig/wasm.zig"),
        .target = b.resolveTargetQuery(.{
            .cpu_arch = .wasm32,
            .os_tag = .freestanding,
            .cpu_features_add = std.Target.wasm.featureSet(&.{ .simd128, .bulk_memory }),
        }),
        // The kernels' steps are inlined in any mode.
        .optimize = .ReleaseSmall,
        .single_threaded = true,
    });
    const module = b.addExecutable(.{ .name = "zutf", .root_module = root, .use_llvm = true });
    module.entry = .disabled;
    module.rdynamic = true;
    module.stack_size = 64 << 10;
    const install = b.addInstallFile(module.getEmittedBin(), "zutf.wasm");
    for (steps) |step| step.dependOn(&install.step);
}

fn addGenerator(b: *Build) void {
    const root = b.createModule(.{ .root_source_file = b.path("zig/generate.zig"), .target = b.graph.host });
    const text = b.addRunArtifact(b.addExecutable(.{ .name = "generate", .root_module = root })).captureStdOut(.{});
    b.step("abi", "Write TypeScript's side of the ABI").dependOn(&b.addInstallFile(text, "abi.ts").step);
}

fn addTests(b: *Build, checked: Flavour) void {
    const filters = b.option([]const []const u8, "filter", "Run only the tests whose names contain this") orelse &.{};
    const options = b.addOptions();
    const portable = b.option(bool, "portable", "Also test AVX-512's portable stand-ins (default)") orelse true;
    options.addOption(bool, "portable", portable);
    const tests = b.addTest(.{ .root_module = checked.module("zig/tests.zig"), .filters = filters, .use_llvm = true });
    const run = b.addRunArtifact(tests);
    run.has_side_effects = true;
    run.skip_foreign_checks = false;
    b.step("test", "Run the Zig tests in a safety-checked build").dependOn(&run.step);

    const fuzzer = b.addExecutable(.{
        .name = "fuzz",
        .root_module = checked.module("zig/fuzz.zig"),
        .use_llvm = true,
    });
    for ([_]*Build.Step.Compile{ tests, fuzzer }) |program| program.root_module.addOptions("options", options);
    b.step("fuzzer", "Build the differential fuzzer").dependOn(&b.addInstallArtifact(fuzzer, .{}).step);
}

fn addBenchmark(b: *Build, target: Build.ResolvedTarget) void {
    const step = b.step("bench", "Build the benchmark's native helpers");
    const plain: Flavour = .{ .b = b, .target = target, .optimize = .ReleaseFast };
    const timer = plain.bareModule("bench/support/timer.zig");
    timer.addImport("napi", plain.bareModule("zig/abi/napi.zig"));
    step.dependOn(&b.addInstallFile(addon(b, "timer", timer), "bench/timer.node").step);
    step.dependOn(&b.addInstallFile(
        addon(b, "empty", plain.bareModule("bench/support/empty.zig")),
        "bench/empty.so",
    ).step);

    const arm: Flavour = .init(
        b,
        b.resolveTargetQuery(.{ .cpu_arch = .aarch64, .os_tag = .linux, .abi = .musl }),
        .ReleaseFast,
    );
    const counter = b.addExecutable(.{
        .name = "count",
        .root_module = arm.bareModule("bench/support/count.zig"),
        .use_llvm = true,
    });
    counter.root_module.addImport("zutf", arm.module("zig/zutf.zig"));
    step.dependOn(&b.addInstallFile(counter.getEmittedBin(), "bench/count").step);
}
