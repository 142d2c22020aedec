//! A conversion between any two encodings on one backend: the rule for byte order marks, around the driver.

const contract = @import("../base/contract.zig");
const Counts = contract.Counts;
const Options = contract.Options;
const Result = contract.Result;
const State = contract.State;
const driver = @import("driver.zig");
const Encoding = @import("../codecs/encoding.zig").Encoding;
const Table = @import("../arch/table.zig").Table;
const Codec = @import("../codecs/codec.zig").Codec;
const Out = @import("../codecs/io.zig").Out;
const mixed = @import("../codecs/page.zig").mixed;
const unless_wasm = @import("../base/inlining.zig").unless_wasm;

pub const Conversion = struct {
    table: *const Table,
    /// Both have the same options.
    from: Codec,
    to: Codec,
    /// Needed where the options have a tag.
    substitutes: ?*const @import("substitutes.zig").Substitutes = null,

    pub inline fn init(table: *const Table, from: Encoding, to: Encoding, options: Options) Conversion {
        var conversion: Conversion = .{ .table = table, .from = .init(from, options), .to = .init(to, options) };
        if (options.mixed_text) {
            const other: mixed.Other = if (from == .latin1) .latin1 else if (from == .ascii) .ascii else .page;
            conversion.from.facts = comptime Encoding.utf8.facts();
            conversion.from.facts.family, conversion.from.facts.variant = .{ .mixed, @intFromEnum(other) };
        }
        // To itself it must write all that it reads.
        if (from == to and (from == .iso2022_jp or from == .cp50220)) {
            conversion.to.facts.variant = comptime Encoding.cp50221.facts().variant;
        }
        return conversion;
    }

    pub inline fn with(conversion: Conversion, options: Options) Conversion {
        var changed = conversion;
        changed.from.options, changed.to.options = .{ options, options };
        return changed;
    }

    /// With the same table on both sides, valid text is copied: some codes decode but do not encode.
    pub inline fn copies(conversion: *const Conversion) bool {
        const from, const to = .{ conversion.from.facts, conversion.to.facts };
        return from.table != 0 and !from.has_state and from == to;
    }

    /// To itself, an encoding must write all that it reads. ISO-2022-JP-3 writes what its successor only reads.
    pub fn writeAsRead(conversion: *const Conversion, code_point: u32, state: *u32, out: *Out) bool {
        if (conversion.from.facts != conversion.to.facts) return false;
        if (conversion.to.facts != comptime Encoding.iso2022_jp2004.facts()) return false;
        var wider = conversion.to;
        wider.facts = comptime Encoding.iso2022_jp3.facts();
        return wider.writeChecked(code_point, state, out);
    }

    /// Takes one piece of a text; the end of the last one is closed. It measures if there is no `dst`.
    pub fn run(conversion: *const Conversion, state: *State, src: []const u8, dst: ?[]u8) callconv(unless_wasm) Result {
        const options = conversion.from.options;
        const has_bom_rule = ((options.strip_bom or options.add_bom) and !state.has_read and mayStartWithBom(src)) or
            ((options.add_bom or options.bom_before_text) and !state.has_written);
        var result = if (has_bom_rule)
            conversion.runFromStart(state, src, dst)
        else
            driver.run(conversion, state, src, dst);
        if (state.encoder != 0 and result.status == .ok and !options.stream) conversion.close(state, dst, &result);
        state.pass(result.counts);
        return result;
    }

    /// `run` for a caller that keeps no state, so the output is closed even under the option `stream`.
    pub fn whole(conversion: *const Conversion, src: []const u8, dst: ?[]u8) Result {
        var state: State = .{};
        return conversion.ended(&state, dst, conversion.run(&state, src, dst));
    }

    /// The last act of every call that keeps no state: what the encoder still holds would be lost with it.
    pub inline fn ended(conversion: *const Conversion, state: *State, dst: ?[]u8, stopped: Result) Result {
        var result = stopped;
        if (state.encoder == 0) return result;
        // Room is kept for a letter that waits, but not for a shift.
        if (result.status != .output_full or !conversion.to.facts.has_state) conversion.close(state, dst, &result);
        return result;
    }

    /// Adds to `result` what takes the output back to its first state, or makes it `output_full`.
    pub noinline fn close(conversion: *const Conversion, state: *State, dst: ?[]u8, result: *Result) void {
        var spare: [Out.most_bytes]u8 = undefined;
        var out: Out = .{ .end = &spare };
        var encoder = state.encoder;
        conversion.to.finish(&encoder, &out);
        if (!append(dst, &result.counts, spare[0 .. out.end - @as([*]u8, &spare)])) {
            result.status = .output_full;
        } else {
            state.encoder = encoder;
        }
    }

    /// The rule for byte order marks concerns only the first character read, and the first written.
    noinline fn runFromStart(conversion: *const Conversion, state: *State, src: []const u8, dst: ?[]u8) Result {
        const options = conversion.from.options;
        var decoder = state.decoder;
        var head: Counts = .{};
        if ((options.strip_bom or options.add_bom) and !state.has_read and src.len > 0 and
            conversion.from.bom().len > 0)
        {
            const first = conversion.from.read(null, src, &decoder);
            const is_reversed = first.status == .ok and first.code_point == 0xFFFE and
                conversion.from.facts.family.isUtf16();
            if (is_reversed and options.checks_order) return Counts.stop(.{}, .out_of_range);
            if (first.status == .ok and first.code_point == 0xFEFF) {
                head.consumed = first.length;
            } else {
                decoder = state.decoder;
            }
        }
        // Written as a character, since in UTF-7 it shares its shift with those after it.
        var spare: [Out.most_bytes]u8 = undefined;
        var out: Out = .{ .end = &spare };
        var encoder = state.encoder;
        const is_wanted = (options.add_bom or options.bom_before_text) and !state.has_written;
        if (is_wanted) _ = conversion.to.write(null, 0xFEFF, &encoder, &out);
        const bom = spare[0 .. out.end - @as([*]u8, &spare)];
        const fits = dst == null or dst.?.len >= bom.len;
        if (options.add_bom and !fits) return Counts.stop(.{}, .output_full);
        state.decoder, state.encoder = .{ decoder, encoder };
        const room = if (dst) |all| all[@min(bom.len, all.len)..] else null;
        var result = driver.run(conversion, state, src[head.consumed..], room);
        // A mark is written only once there is text to follow it, though that text need not fit.
        const is_due = options.add_bom or result.counts.produced > 0 or result.status == .output_full;
        if (is_due) _ = append(dst, &head, bom);
        result.counts.add(head);
        return result;
    }
};

/// A glance that is true of every encoding's BOM, and of little other text.
pub inline fn mayStartWithBom(src: []const u8) bool {
    return src.len >= 2 and switch (src[0]) {
        0xEF => src[1] == 0xBB,
        0xFE, 0xFF, '+', '&' => true,
        0 => src.len >= 4 and src[2] == 0xFE,
        else => false,
    };
}

/// Returns false if `bytes` do not fit.
pub fn append(dst: ?[]u8, counts: *Counts, bytes: []const u8) bool {
    if (dst) |room| {
        if (room.len - counts.produced < bytes.len) return false;
        @memcpy(room[counts.produced..][0..bytes.len], bytes);
    }
    counts.produced += bytes.len;
    return true;
}

/// The most that `src_bytes` of input can produce in any mode, an added BOM aside. Saturates.
pub fn maxLength(src_bytes: usize, from: Encoding, to: Encoding) usize {
    return driver.maxLength(src_bytes, from.facts(), to.facts());
}
