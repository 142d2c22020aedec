//! What a codec's `read` gives back, and what its `write` writes to.

const Status = @import("../base/contract.zig").Status;

/// A character, a shift that has none, or bad text of `length` bytes. A reader's new state holds once this is taken.
pub const Read = struct {
    status: Status = .ok,
    length: u8,
    code_point: u32 = none,
    /// A few codes stand for two characters, such as a letter and its accent.
    second: u16 = 0,

    pub const none = 0xFFFF_FFFF;

    pub inline fn bad(status: Status, length: usize) Read {
        return .{ .status = status, .length = @intCast(length) };
    }

    pub inline fn good(code_point: u32, length: usize) Read {
        return .{ .code_point = code_point, .length = @intCast(length) };
    }

    /// From a table's value, which is a code point, or two units with the second highest.
    pub inline fn listed(value: u32, length: usize) Read {
        if (value <= 0x10FFFF) return .good(value, length);
        return .{ .code_point = value & 0xFFFF, .second = @intCast(value >> 16), .length = @intCast(length) };
    }
};

/// There is always room for one `write`. A writer that declines a character has added nothing.
pub const Out = struct {
    end: [*]u8,
    /// The room that must be left after it, for what the writer's state holds back.
    reserved: u8 = 0,

    pub const most_bytes = 32;

    pub inline fn add(out: *Out, byte: anytype) void {
        out.end[0] = @truncate(byte);
        out.end += 1;
    }

    pub inline fn addAll(out: *Out, bytes: []const u8) void {
        for (bytes) |byte| out.add(byte);
    }

    /// A code is its bytes as one number, the first highest.
    pub inline fn addCode(out: *Out, code: u32) void {
        if (code > 0xFFFFFF) out.add(code >> 24);
        if (code > 0xFFFF) out.add(code >> 16);
        if (code > 0xFF) out.add(code >> 8);
        out.add(code);
    }
};
