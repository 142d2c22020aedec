//! UTF-8, UTF-16, UTF-32, Latin-1 and ASCII, as the scalar backend defines them.

const Layout = @import("../base/layout.zig").Layout;
const character = @import("../arch/scalar/character.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;

pub fn Plain(comptime layout: Layout) type {
    return struct {
        pub const boms = [_][]const u8{layout.bom()};

        pub inline fn read(_: Codec, src: []const u8, _: *u32) Read {
            return readIn(layout, src);
        }

        pub inline fn write(_: Codec, code_point: u32, _: *u32, out: *Out) bool {
            if (!character.holds(layout, code_point)) return false;
            writeIn(layout, code_point, out);
            return true;
        }
    };
}

pub inline fn readIn(comptime layout: Layout, src: []const u8) Read {
    const decoded = character.decode(layout, src);
    return .{ .status = decoded.status, .length = decoded.length, .code_point = decoded.code_point };
}

pub inline fn writeIn(comptime layout: Layout, code_point: u32, out: *Out) void {
    character.write(layout, code_point, out.end);
    out.end += character.encodedLength(layout, code_point);
}
