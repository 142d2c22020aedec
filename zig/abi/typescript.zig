//! The text of `src/generated/abi.ts`: every number and signature that TypeScript shares with Zig.

const std = @import("std");
const zutf = @import("../zutf.zig");
const boundary = @import("boundary.zig");
const js = @import("js.zig");
const types = @import("js_types.zig");
const change = @import("../detect/change.zig");
const print = std.fmt.comptimePrint;

pub const stamp: i32 = stamped: {
    @setEvalBranchQuota(10_000_000);
    break :stamped (std.hash.Fnv1a_32.hash(declarations) ^ @import("../data/rows.zig").stamp) >> 2;
};

pub const text = "/** Generated from `zig/abi/typescript.zig` by `npm run generate`. Do not edit. */\n\n" ++
    constant("stamp", stamp) ++ declarations;

const declarations = all: {
    @setEvalBranchQuota(10_000_000);
    break :all section("Statuses. Those above `OUTPUT_FULL` are the kinds of error.") ++ statuses() ++
        section("Flags.") ++ flags() ++ constant("most_threads", @import("../core/parallel.zig").most_threads) ++
        section("Detection.") ++ values("", @import("../detect/detect.zig").Verdict) ++
        constant("change_reach_back", change.reach_back) ++ constant("change_reach_ahead", change.reach_ahead) ++
        section("What a position counts.") ++ values("unit_", zutf.Unit) ++
        list("UNITS", &.{ "\"utf-8\"", "\"utf-16\"", "\"utf-32\"" }) ++
        section("Best first.") ++ list("BACKENDS", names(zutf.Backend.all)) ++
        section("The fields of packed integers.") ++
        bitFields("packed", types.Packed) ++
        constant("packed_units", types.packed_units) ++
        section("Strings.") ++ bitFields("decoded", types.Decoded) ++ values("place_", types.Place) ++
        constant("most_copied_bytes", @import("../core/string.zig").most_copied_bytes) ++
        section("The workspace.") ++ workspace() ++
        section("The result of each entry point, and then its parameters.") ++ symbols();
};

const Text = []const u8;

fn section(comptime title: Text) Text {
    return "\n// " ++ title ++ "\n";
}

fn constant(comptime name: Text, comptime value: comptime_int) Text {
    var upper: [name.len]u8 = undefined;
    for (&upper, name) |*letter, lower| letter.* = std.ascii.toUpper(lower);
    return print("export const {s} = {d};\n", .{ &upper, value });
}

fn values(comptime prefix: Text, comptime Enum: type) Text {
    var result: Text = "";
    for (std.meta.fields(Enum)) |field| result = result ++ constant(prefix ++ field.name, field.value);
    return result;
}

/// Lays the items out as Biome does: on one line if they fit.
fn list(comptime name: Text, comptime items: []const Text) Text {
    var line: Text = "";
    var column: Text = "";
    for (items, 0..) |item, index| {
        line = line ++ (if (index > 0) ", " else "") ++ item;
        column = column ++ "  " ++ item ++ ",\n";
    }
    const head = "export const " ++ name ++ " = [";
    const tail = "] as const;\n";
    const fits = head.len + line.len + tail.len <= 121 and items[0][0] != '[';
    return head ++ (if (fits) line else "\n" ++ column) ++ tail;
}

fn names(comptime tags: anytype) []const Text {
    var items: []const Text = &.{};
    for (tags) |tag| {
        var name = @tagName(tag)[0..].*;
        std.mem.replaceScalar(u8, &name, '_', '-');
        items = items ++ .{print("\"{s}\"", .{&name})};
    }
    return items;
}

fn statuses() Text {
    const all = std.enums.values(zutf.Status);
    var causes: []const Text = &.{};
    for (all) |status| causes = causes ++ .{print("\"{s}\"", .{status.describe()})};
    return values("", zutf.Status) ++ constant("overlap", boundary.overlap) ++ list("STATUSES", names(all)) ++
        list("CAUSES", causes);
}

fn flags() Text {
    var result: Text = "";
    for (.{ zutf.Options, types.Flags }) |Flags| for (std.meta.fields(Flags)) |field| {
        if (field.type == bool) result = result ++ constant(field.name, 1 << @bitOffsetOf(Flags, field.name));
    };
    const most_tags = std.math.maxInt(@FieldType(zutf.Options, "tag"));
    return result ++ constant("tag_shift", @bitOffsetOf(zutf.Options, "tag")) ++ constant("most_tags", most_tags);
}

/// A shift for each field but the first, and a mask for each but the last.
fn bitFields(comptime prefix: Text, comptime Struct: type) Text {
    var fields = std.meta.fields(Struct);
    if (@hasField(Struct, "sign")) fields = fields[0 .. fields.len - 1];
    var result: Text = "";
    for (fields, 0..) |field, index| {
        const name = prefix ++ "_" ++ field.name;
        if (index > 0) result = result ++ constant(name ++ "_shift", @bitOffsetOf(Struct, field.name));
        if (index < fields.len - 1) result = result ++ constant(name ++ "_mask", (1 << @bitSizeOf(field.type)) - 1);
    }
    return result;
}

fn workspace() Text {
    var result = constant("workspace_bytes", @sizeOf(types.Workspace));
    for (.{ "scratch_bytes", "piece_units", "decode_bytes", "window_bytes" }) |name| {
        result = result ++ constant(name, @field(types, name));
    }
    for (.{ "piece", "substitutes", "slots", "words", "converter", "entries" }) |name| {
        result = result ++ constant(name ++ "_start", @offsetOf(types.Workspace, name));
    }
    for (.{ "input", "output" }) |name| {
        result = result ++ constant(name ++ "_start", @offsetOf(types.WasmMemory, name));
    }
    for (std.meta.fields(types.Slots), 0..) |field, index| result = result ++ constant("slot_" ++ field.name, index);
    for (std.meta.fields(types.Words), 0..) |field, index| result = result ++ constant("word_" ++ field.name, index);
    return result;
}

fn symbols() Text {
    var result: Text = "export const SYMBOLS = {\n";
    for (std.meta.declarations(js)) |declaration| {
        const function = @typeInfo(@TypeOf(@field(js, declaration.name))).@"fn";
        result = result ++ "  " ++ declaration.name ++ ": [" ++ typeName(function.return_type.?);
        for (function.params) |parameter| result = result ++ ", " ++ typeName(parameter.type.?);
        result = result ++ "],\n";
    }
    return result ++ "} as const;\n";
}

fn typeName(comptime Type: type) Text {
    return switch (Type) {
        i32 => "\"i32\"",
        u32, types.Pair, types.Flags => "\"u32\"",
        types.Length => "\"length\"",
        types.Buffer => "\"buffer\"",
        *types.Workspace => "\"pointer\"",
        else => @compileError("JavaScript cannot pass " ++ @typeName(Type)),
    };
}
