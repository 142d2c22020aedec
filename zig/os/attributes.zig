//! Extended attributes, which hold a file's ACL and its security label. No JavaScript runtime can read them.

const std = @import("std");
const linux = std.os.linux;

const Path = [*:0]const u8;
const Room = [1024]u8;

/// False also where that cannot be known.
pub fn areSame(first: Path, second: Path) bool {
    if (@import("builtin").os.tag != .linux) return false;
    var rooms: [3]Room = undefined;
    const names = namesOf(first, &rooms[0]) orelse return false;
    if (!std.mem.eql(u8, names, namesOf(second, &rooms[1]) orelse return false)) return false;
    var each = std.mem.tokenizeScalar(u8, names, 0);
    while (each.next()) |name| {
        const value = valueOf(first, @ptrCast(name.ptr), &rooms[1]) orelse return false;
        if (!std.mem.eql(u8, value, valueOf(second, @ptrCast(name.ptr), &rooms[2]) orelse return false)) return false;
    }
    return true;
}

/// Each name ends with a NUL.
fn namesOf(path: Path, room: *Room) ?[]const u8 {
    const length = linux.listxattr(path, room, room.len);
    if (length <= room.len) return room[0..length];
    return if (linux.errno(length) == .OPNOTSUPP) "" else null;
}

fn valueOf(path: Path, name: Path, room: *Room) ?[]const u8 {
    const length = linux.getxattr(path, name, room, room.len);
    return if (length <= room.len) room[0..length] else null;
}
