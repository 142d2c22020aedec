//! The jobs of `js_types.zig`, between their slots and the core. Each returns a status or a verdict.

const boundary = @import("boundary.zig");
const types = @import("js_types.zig");
const Slots = types.Slots;
const contract = @import("../core/contract.zig");
const Conversion = @import("../core/conversion.zig").Conversion;
const detection = @import("../core/detect.zig");
const offsets = @import("../core/offsets.zig");

pub inline fn convert(slots: *Slots, conversion: Conversion, src: []const u8, dst: ?[]u8, helpers: usize) i32 {
    var state: contract.State = @bitCast(@as(u32, @truncate(types.whole(slots.notes[0]))));
    const result = conversion.run(&state, src, dst, helpers + 1);
    slots.notes[0] = types.number(@as(u32, @bitCast(state)));
    return report(slots, result);
}

pub noinline fn mapOffsets(slots: *Slots, conversion: Conversion, src: []const u8, list: []u8) i32 {
    const units = types.whole(slots.notes[2]);
    var mapping: offsets.Mapping = .{
        .offsets = @ptrCast(@alignCast(list.ptr)),
        .mapped = @ptrCast(@alignCast(list.ptr)),
        .count = list.len / 4,
        .from_passed = @intFromFloat(slots.notes[0]),
        .to_passed = @intFromFloat(slots.notes[1]),
        .from = @enumFromInt(units / 3),
        .to = @enumFromInt(units % 3),
    };
    const result = offsets.map(conversion.table, conversion.from.layout(), src, conversion.options, &mapping);
    slots.notes[0] = @floatFromInt(mapping.from_passed);
    slots.notes[1] = @floatFromInt(mapping.to_passed);
    if (mapping.has_cut) slots.notes[3] = 1;
    return report(slots, result);
}

pub noinline fn gather(src: []const u8, list: []const u8, dst: []u8) i32 {
    const short_bytes = 128;
    var at: usize = 0;
    for (@as([*]align(1) const [2]f64, @ptrCast(list.ptr))[0 .. list.len / 16]) |part| {
        const start = types.whole(part[0]);
        const length = types.whole(part[1]);
        if (start > src.len or length > @min(src.len - start, dst.len - at)) return boundary.bad_argument;
        // A copy of fixed size has no branch on the length to mispredict.
        if (length <= short_bytes and @min(src.len - start, dst.len - at) >= short_bytes) {
            dst[at..][0..short_bytes].* = src[start..][0..short_bytes].*;
        } else @memcpy(dst[at..][0..length], src[start..][0..length]);
        at += length;
    }
    return 0;
}

pub noinline fn inspect(slots: *Slots, job: types.Job, conversion: Conversion, src: []u8) i32 {
    const from = conversion.from;
    const is_whole = !conversion.options.stream;
    switch (job) {
        .detect => return reportFinding(slots, detection.examine(conversion.table, src, is_whole)),
        .find_change => return reportFinding(slots, detection.findChange(from.layout(), src, types.whole(slots.notes[0]), is_whole) orelse .{ .verdict = .found }),
        .count_lines => {
            const line_feed = if (from.family() == .irregular_page) from.irregularPage().encode('\n') orelse '\n' else '\n';
            const found = @import("../core/lines.zig").countEnding(from.layout(), line_feed, src);
            return report(slots, .{ .status = .ok, .counts = .{ .consumed = found.last_start, .produced = found.count } });
        },
        .ask_huge_pages, .give_back_pages => @import("../os/pages.zig").advise(src, if (job == .ask_huge_pages) .huge else .give_back),
        .restrict => @import("../core/restricted.zig").make(from, src),
        .transcode, .map_offsets, .gather, .measure => return boundary.bad_argument,
    }
    return 0;
}

fn reportFinding(slots: *Slots, finding: detection.Finding) i32 {
    slots.notes[0] = @intFromEnum(finding.layout);
    slots.notes[1] = @intFromEnum(finding.rival);
    slots.consumed = types.number(finding.length);
    return @intFromEnum(finding.verdict);
}

inline fn report(slots: *Slots, result: contract.Result) i32 {
    slots.consumed = types.number(result.counts.consumed);
    slots.produced = types.number(result.counts.produced);
    return boundary.code(result.status);
}
