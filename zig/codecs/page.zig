//! The single-byte encodings.

const undefined_unit = @import("../base/page.zig").undefined_unit;
const Cursor = @import("../arch/generic/cursor.zig").Cursor;
const character = @import("../arch/scalar/character.zig");
const Codec = @import("codec.zig").Codec;
const Out = @import("io.zig").Out;
const Read = @import("io.zig").Read;
const unicode = @import("unicode.zig");
const unless_wasm = @import("../base/inlining.zig").unless_wasm;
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

/// For text in which many letters are spelt with a mark, so that a branch on that would be a toss-up.
pub inline fn writeRun(codec: Codec, cursor: *Cursor, _: *u32) void {
    for (0..@min(cursor.left(), cursor.room()) / 2) |_| {
        const code = codec.page().codeOf(character.readUnit(.utf16le, cursor.src));
        const last: u5 = @truncate(code.length -% 1);
        if (last > 1) return;
        cursor.dst[0] = @truncate(code.bytes >> 8 * last);
        cursor.dst[last] = @truncate(code.bytes);
        cursor.advance(2, code.length);
    }
}

/// Keeps well-formed UTF-8, and reads each other byte in the page.
pub const mixed = struct {
    /// Its variants. Latin-1 and ASCII are pages without a table.
    pub const Other = enum(u8) { page, latin1, ascii };
    pub const boms = unicode.Plain(.utf8).boms ** 3;
    pub const write = unicode.Plain(.utf8).write;

    pub fn read(codec: Codec, src: []const u8, state: *u32) callconv(unless_wasm) Read {
        const next = unicode.readIn(.utf8, src);
        const is_utf8 = next.status == .ok or (next.status == .incomplete and codec.options.stream);
        if (is_utf8) return next;
        return switch (@as(Other, @enumFromInt(codec.facts.variant))) {
            .page => page.read(codec, src, state),
            .latin1 => unicode.readIn(.latin1, src),
            .ascii => unicode.readIn(.ascii, src),
        };
    }
};
