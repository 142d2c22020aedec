const std = @import("std");

pub fn build(b: *std.Build) void {
    const target = b.standardTargetOptions(.{});
    const root = b.createModule(.{ .root_source_file = b.path("main.zig"), .target = target });
    root.addImport("zutf", b.dependency("zutf", .{ .target = target }).module("zutf"));
    const example = b.addExecutable(.{ .name = "example", .root_module = root, .use_llvm = true });
    b.step("run", "Run the example").dependOn(&b.addRunArtifact(example).step);
}
