//! Prints `src/generated/abi.ts`.

const std = @import("std");

pub fn main(init: std.process.Init) !void {
    try std.Io.File.stdout().writeStreamingAll(init.io, @import("abi/typescript.zig").text);
}
