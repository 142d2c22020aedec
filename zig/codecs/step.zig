//! What the readers and writers of the encodings beyond `character.zig` give back.

const Status = @import("../core/contract.zig").Status;

/// A character, a shift that has none, or bad text of `length` bytes. A reader's new state holds once this is taken.
pub const Read = struct {
    status: Status = .ok,
    length: u8,
    code_point: u32 = none,
    /// Four codes of Big5 have a mark after their letter.
    mark: u16 = 0,

    pub const none = 0xFFFF_FFFF;

    pub inline fn bad(status: Status, length: usize) Read {
        return .{ .status = status, .length = @intCast(length) };
    }

    pub inline fn good(code_point: u32, length: usize) Read {
        return .{ .code_point = code_point, .length = @intCast(length) };
    }
};

/// The bytes of one step, which go out whole or not at all.
pub const Written = struct {
    bytes: [16]u8 = undefined,
    length: usize = 0,

    pub inline fn add(written: *Written, byte: anytype) void {
        written.bytes[written.length] = @truncate(byte);
        written.length += 1;
    }

    pub inline fn addAll(written: *Written, bytes: []const u8) void {
        for (bytes) |byte| written.add(byte);
    }
};
