//! How many CPUs this process may keep busy: those that it can run on, within any cgroup quota.

const std = @import("std");
const linux = std.os.linux;

const unlimited = std.math.maxInt(usize);

pub fn available() usize {
    const cpus = std.Thread.getCpuCount() catch 1;
    return if (@import("builtin").os.tag == .linux) @min(cpus, quota(readFile)) else cpus;
}

/// As much as fits of the file whose path is `parts` joined, from `offset`; empty if it cannot be read.
const Reader = fn (parts: [3][]const u8, offset: usize, room: []u8) []const u8;
/// Longer than any path.
const line_bytes = 4352;

/// The least quota of this process's groups and their parents, in whole CPUs, rounded up.
fn quota(comptime read: Reader) usize {
    var room: [line_bytes]u8 = undefined;
    var least: usize = unlimited;
    var offset: usize = 0;
    while (true) {
        const text = read(.{ "/proc/self/cgroup", "", "" }, offset, &room);
        if (text.len == 0) break;
        const line = std.mem.sliceTo(text, '\n');
        offset += line.len + 1;
        // number:controllers:path, with no controllers in version 2.
        var fields = std.mem.splitScalar(u8, line, ':');
        _ = fields.first();
        const controllers = fields.next() orelse continue;
        if (controllers.len > 0 and !hasCpuController(controllers)) continue;
        // A container sees its own group as the root, so the walk up finds it whatever the path.
        var group = std.mem.trimEnd(u8, fields.rest(), "/");
        while (true) : (group.len = std.mem.findScalarLast(u8, group, '/') orelse break) {
            least = @min(least, quotaOf(read, group, controllers.len == 0) orelse continue);
        }
    }
    return least;
}

fn hasCpuController(controllers: []const u8) bool {
    var names = std.mem.splitScalar(u8, controllers, ',');
    while (names.next()) |name| if (std.mem.eql(u8, name, "cpu")) return true;
    return false;
}

fn quotaOf(comptime read: Reader, group: []const u8, is_version2: bool) ?usize {
    var rooms: [2][64]u8 = undefined;
    const root = if (is_version2) "/sys/fs/cgroup" else "/sys/fs/cgroup/cpu";
    var words = std.mem.tokenizeAny(
        u8,
        read(.{ root, group, if (is_version2) "/cpu.max" else "/cpu.cfs_quota_us" }, 0, &rooms[0]),
        " \n",
    );
    // No limit is `max` or -1.
    const allowed = number(words.next() orelse return null) orelse return null;
    const period = number(words.next() orelse read(.{ root, group, "/cpu.cfs_period_us" }, 0, &rooms[1])) orelse
        return null;
    return @max(1, std.math.divCeil(usize, allowed, period) catch return null);
}

fn number(text: []const u8) ?usize {
    return std.fmt.parseUnsigned(usize, std.mem.trimEnd(u8, text, "\n"), 10) catch null;
}

fn readFile(parts: [3][]const u8, offset: usize, room: []u8) []const u8 {
    var path_room: [line_bytes]u8 = undefined;
    const path = std.fmt.bufPrintZ(&path_room, "{s}{s}{s}", .{ parts[0], parts[1], parts[2] }) catch return "";
    const descriptor = linux.open(path, .{ .CLOEXEC = true }, 0);
    if (linux.errno(descriptor) != .SUCCESS) return "";
    defer _ = linux.close(@intCast(descriptor));
    const length = linux.pread(@intCast(descriptor), room.ptr, room.len, @intCast(offset));
    return if (length <= room.len) room[0..length] else "";
}

fn quotaAmong(comptime files: []const [2][]const u8) usize {
    return quota(struct {
        fn read(parts: [3][]const u8, offset: usize, room: []u8) []const u8 {
            var path_room: [line_bytes]u8 = undefined;
            const path = std.fmt.bufPrint(&path_room, "{s}{s}{s}", .{ parts[0], parts[1], parts[2] }) catch unreachable;
            for (files) |file| if (std.mem.eql(u8, file[0], path)) {
                return file[1][@min(offset, file[1].len)..@min(offset + room.len, file[1].len)];
            };
            return "";
        }
    }.read);
}

test "the list of groups is read whole, however long" {
    const group = "/pod" ** 300;
    try std.testing.expectEqual(2, quotaAmong(&.{
        .{ "/proc/self/cgroup", ("7:memory:" ++ group ++ "\n") ** 12 ++ "0::" ++ group ++ "\n" },
        .{ "/sys/fs/cgroup" ++ group ++ "/cpu.max", "200000 100000\n" },
    }));
}

test "the quota is the least on the way to the root, in either version of cgroups" {
    const expectEqual = std.testing.expectEqual;
    try expectEqual(unlimited, quotaAmong(&.{}));
    try expectEqual(
        unlimited,
        quotaAmong(&.{ .{ "/proc/self/cgroup", "0::/\n" }, .{ "/sys/fs/cgroup/cpu.max", "max 100000\n" } }),
    );
    try expectEqual(
        1,
        quotaAmong(&.{ .{ "/proc/self/cgroup", "0::/\n" }, .{ "/sys/fs/cgroup/cpu.max", "20000 100000\n" } }),
    );
    try expectEqual(3, quotaAmong(&.{
        .{ "/proc/self/cgroup", "0::/pods/web\n" },
        .{ "/sys/fs/cgroup/pods/web/cpu.max", "800000 100000\n" },
        .{ "/sys/fs/cgroup/pods/cpu.max", "250000 100000\n" },
    }));
    try expectEqual(2, quotaAmong(&.{
        .{ "/proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/1f\n" },
        .{ "/sys/fs/cgroup/cpu/docker/cpu.cfs_quota_us", "-1\n" },
        .{ "/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n" },
        .{ "/sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n" },
    }));
}
