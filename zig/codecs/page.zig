//! The single-byte encodings.

const undefined_unit = @import("../tables/page.zig").undefined_unit;
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const unicode = @import("unicode.zig");
const page = @This();

pub inline fn read(codec: Codec, src: []const u8, _: *u32) Read {
    const unit = codec.page().units[src[0]];
    return if (unit == undefined_unit) .bad(.out_of_range, 1) else .good(unit, 1);
}

pub inline fn write(codec: Codec, code_point: u32, _: *u32, out: *Out) bool {
    const code = codec.page().codeOf(code_point);
    if (code.length == 1) {
        @branchHint(.likely);
        out.add(code.bytes);
    } else if (code.length > 1) out.addCode(code.bytes);
    return code.length > 0;
}

/// Keeps well-formed UTF-8, and reads each other byte in the page.
pub const mixed = struct {
    pub const boms = unicode.Plain(.utf8).boms;
    pub const write = unicode.Plain(.utf8).write;

    pub inline fn read(codec: Codec, src: []const u8, state: *u32) Read {
        const next = unicode.readIn(.utf8, src);
        const is_utf8 = next.status == .ok or (next.status == .incomplete and codec.options.stream);
        return if (is_utf8) next else page.read(codec, src, state);
    }
};
