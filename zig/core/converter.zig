//! The one converter. It takes a text piece by piece, and holds all that lasts from one piece to the next.
//! Its caller owns it, and a copy is a checkpoint.
//!
//! The simple version joins the cut-off end of the last piece to this one, converts that, and holds the new cut-off
//! end. Joining would copy the piece, so only the _seam_ is joined: the held bytes and the next sixteen. The rest is
//! converted where it lies.
//!
//! At bad text it stops and describes a `Fault`. The caller may resolve that with `pass`, and then sends the rest of
//! the piece again, from the fault on. The converter skips the fault's bytes itself, since some may be held ones.

const std = @import("std");
const contract = @import("../base/contract.zig");
const Counts = contract.Counts;
const Options = contract.Options;
const Result = contract.Result;
const Status = contract.Status;
const Conversion = @import("conversion.zig").Conversion;
const Encoding = @import("../codecs/encoding.zig").Encoding;
const Table = @import("../arch/table.zig").Table;
const parallel = @import("parallel.zig");
const scalar_loop = @import("scalar_loop.zig");
const Out = @import("../codecs/io.zig").Out;

/// The bad text at which a converter stopped. It starts at the converter's `offset`.
pub const Fault = extern struct {
    /// `ok` if there is none.
    status: Status align(4) = .ok,
    length: u32 = 0,
    /// For `unmappable`.
    code_point: u32 = 0,
    /// Where one code is two characters, the one that the target has, before or after the one that it lacks.
    before: u32 = 0,
    after: u32 = 0,
    /// The decoder's state once it is passed.
    decoder: u32 = 0,
    /// As many of its bytes as its first ones announce, or as show it to be bad.
    shown_length: u32 = 0,
    shown: [8]u8 = @splat(0),
};

/// No character is longer, with the shift before it.
const most_held = 16;

pub const Converter = extern struct {
    /// Of the first byte that has not been converted, which may be a held one.
    offset: u64 = 0,
    /// A source whose byte order is unresolved becomes the one that its BOM names.
    from: Encoding,
    to: Encoding,
    options: Options,
    state: contract.State = .{},
    /// The bytes of a fault that has been passed, and that are still to come again.
    bytes_to_skip: u8 = 0,
    /// A character that the last piece cut off.
    held_length: u8 = 0,
    /// The next code is two characters that the target lacks, and the first has been passed.
    has_passed_first: bool = false,
    held: [most_held]u8 align(4) = undefined,
    fault: Fault = .{},
    substitutes: ?*const @import("substitutes.zig").Substitutes align(8) = null,

    pub inline fn init(from: Encoding, to: Encoding, options: Options) Converter {
        return .{ .from = from, .to = to, .options = options };
    }

    /// Whether the next piece starts with a whole character, unshifted.
    pub inline fn isBetweenCharacters(converter: *const Converter) bool {
        return converter.held_length | converter.bytes_to_skip == 0 and !converter.from.facts().is_unresolved;
    }

    /// Measures if there is no `dst`. Before the last piece, a cut-off character counts as consumed. The option
    /// `stream` leaves it to the caller even in the last. `threads` is a limit, and 0 means one for each CPU.
    pub fn convert(
        converter: *Converter,
        table: *const Table,
        src: []const u8,
        dst: ?[]u8,
        is_last: bool,
        threads: usize,
    ) Result {
        var done: Counts = .{};
        converter.fault.status = .ok;
        if (!converter.isBetweenCharacters()) {
            const status = converter.takeSeam(table, src, dst, is_last, &done);
            if (status != .ok or !converter.isBetweenCharacters()) return done.stop(status);
        }
        const rest = src[done.consumed..];
        const conversion = converter.conversionFor(table, is_last);
        const room = roomAfter(dst, done);
        var result = parallel.run(&conversion, &converter.state, rest, room, threads);
        // Under `stream` the text goes on, but not through this converter, so nothing may stay in it.
        if (is_last and result.status == .ok) result = conversion.ended(&converter.state, room, result);
        done.add(result.counts);
        converter.offset += result.counts.consumed;
        const tail = rest[result.counts.consumed..];
        if (result.status != .incomplete or is_last) {
            return done.stop(converter.recordFault(&conversion, result.status, tail));
        }
        converter.hold(tail);
        done.consumed = src.len;
        return done.stop(.ok);
    }

    /// Passes the fault, and writes `text`, which is in `encoding`, in its place. Unless the status is `ok`, nothing
    /// has changed: the text does not fit, or is itself bad or unmappable.
    pub fn pass(converter: *Converter, table: *const Table, encoding: Encoding, text: []const u8, dst: ?[]u8) Result {
        const fault = converter.fault;
        std.debug.assert(fault.status != .ok);
        if (dst) |room| {
            var trial = converter.*;
            const measured = trial.pass(table, encoding, text, null);
            if (measured.status != .ok) return measured;
            if (measured.counts.produced > room.len) return Counts.stop(.{}, .output_full);
        }
        const options: Options = .{
            .stream = true,
            .bom_before_text = converter.options.bom_before_text,
            .round_trip = converter.options.round_trip,
        };
        var is_whole = true;
        var state: contract.State = .{ .encoder = converter.state.encoder, .has_written = converter.state.has_written };
        var done: Counts = .{};
        const parts = [_][]const u8{ asText(&fault.before), text, asText(&fault.after) };
        for (parts, [_]Encoding{ .utf32le, encoding, .utf32le }, 0..) |part, source, index| {
            if (part.len == 0) continue;
            const conversion: Conversion = .init(table, source, converter.to, options);
            const result = conversion.run(&state, part, roomAfter(dst, done));
            if (result.status != .ok and index == 1) return Counts.stop(.{}, result.status);
            is_whole = result.status == .ok;
            done.produced += result.counts.produced;
        }
        state.decoder = if (is_whole) fault.decoder else converter.state.decoder;
        state.has_read, state.changes = .{ true, converter.state.changes +% 1 };
        converter.state = state;
        converter.bytes_to_skip = if (is_whole) @intCast(fault.length) else 0;
        converter.has_passed_first = !is_whole;
        converter.fault.status = .ok;
        return done.stop(.ok);
    }

    /// Makes the output so far a whole text. The last piece does this itself, unless it stops at a fault.
    pub fn close(converter: *Converter, table: *const Table, dst: ?[]u8) Result {
        var result = Counts.stop(.{}, .ok);
        converter.conversionFor(table, true).close(&converter.state, dst, &result);
        return result;
    }

    /// Forgets the fault and all that was read from `offset` on, but for the shifts.
    pub fn dropFrom(converter: *Converter, offset: u64) void {
        converter.offset, converter.state.has_read = .{ offset, offset > 0 };
        converter.state.decoder, converter.held_length = .{ converter.fault.decoder, 0 };
        converter.fault.status = .ok;
    }

    inline fn conversionFor(converter: *const Converter, table: *const Table, is_last: bool) Conversion {
        var options = converter.options;
        options.stream |= !is_last;
        var conversion: Conversion = .init(table, converter.from, converter.to, options);
        conversion.substitutes = converter.substitutes;
        return conversion;
    }

    /// Takes what began before this piece: a fault that has been passed, or a cut-off character or BOM.
    noinline fn takeSeam(
        converter: *Converter,
        table: *const Table,
        src: []const u8,
        dst: ?[]u8,
        is_last: bool,
        done: *Counts,
    ) Status {
        const dropped = @min(converter.bytes_to_skip, converter.held_length);
        converter.hold(converter.held[dropped..converter.held_length]);
        done.consumed = @min(converter.bytes_to_skip - dropped, src.len);
        converter.bytes_to_skip -= @intCast(dropped + done.consumed);
        converter.offset += dropped + done.consumed;
        if (converter.held_length == 0 and !converter.from.facts().is_unresolved) return .ok;

        const held_length: usize = converter.held_length;
        const added = @min(src.len - done.consumed, most_held);
        var joined: [2 * most_held]u8 = converter.held ++ @as([most_held]u8, undefined);
        @memcpy(joined[held_length..][0..added], src[done.consumed..][0..added]);
        const seam = joined[0 .. held_length + added];
        const is_all = done.consumed + added == src.len;
        if (converter.from.facts().is_unresolved and (seam.len >= converter.from.unitBytes() or is_last)) {
            const big: Encoding = if (converter.from == .utf16) .utf16be else .utf32be;
            const little: Encoding = if (converter.from == .utf16) .utf16le else .utf32le;
            converter.from = if (std.mem.startsWith(u8, seam, big.bom())) big else little;
            if (held_length == 0) return .ok;
        }
        const conversion = converter.conversionFor(table, is_last and is_all);
        const result = if (converter.from.facts().is_unresolved)
            Counts.stop(.{}, .incomplete)
        else
            conversion.run(&converter.state, seam, dst);
        converter.offset += result.counts.consumed;
        done.produced = result.counts.produced;
        const tail = seam[result.counts.consumed..];
        if (result.status == .incomplete and is_all and !is_last) {
            converter.hold(tail);
            done.consumed = src.len;
            return .ok;
        }
        done.consumed += result.counts.consumed -| held_length;
        converter.hold(seam[@min(result.counts.consumed, held_length)..held_length]);
        // What the seam's own end cut off is read again from the piece.
        if (result.status == .incomplete and !is_all and converter.held_length == 0) return .ok;
        return converter.recordFault(&conversion, result.status, tail);
    }

    fn hold(converter: *Converter, bytes: []const u8) void {
        converter.held_length = @min(bytes.len, most_held);
        for (converter.held[0..converter.held_length], bytes[0..converter.held_length]) |*place, byte| {
            @as(*volatile u8, place).* = byte;
        }
    }

    inline fn recordFault(
        converter: *Converter,
        conversion: *const Conversion,
        status: Status,
        rest: []const u8,
    ) Status {
        if (status == .ok or status == .output_full) return status;
        const fault = &converter.fault;
        fault.* = describe(conversion, converter.state, status, rest);
        if (converter.has_passed_first) fault.code_point, fault.after = .{ fault.after, 0 };
        return status;
    }
};

fn roomAfter(dst: ?[]u8, done: Counts) ?[]u8 {
    return if (dst) |room| room[done.produced..] else null;
}

/// As UTF-32LE; empty for 0.
fn asText(code_point: *const u32) []const u8 {
    return if (code_point.* == 0) "" else std.mem.asBytes(code_point);
}

/// `rest` starts with the bad text, and is not empty.
noinline fn describe(conversion: *const Conversion, state: contract.State, status: Status, rest: []const u8) Fault {
    var fault: Fault = .{ .status = status, .decoder = state.decoder };
    const next = scalar_loop.readFor(null, conversion.from, conversion.to.facts.family, rest, &fault.decoder);
    fault.length = next.length;
    if (status == .unmappable) {
        var spare: [Out.most_bytes]u8 = undefined;
        var out: Out = .{ .end = &spare };
        var encoder = state.encoder;
        const has_first = next.second != 0 and conversion.to.writeChecked(next.code_point, &encoder, &out);
        fault.code_point = if (has_first) next.second else next.code_point;
        if (has_first) fault.before = next.code_point else fault.after = next.second;
    }
    const shown = rest[0..@min(rest.len, fault.shown.len)];
    fault.shown_length = @intCast(@min(shown.len, shownLength(conversion, state, shown)));
    @memcpy(fault.shown[0..shown.len], shown);
    return fault;
}

fn shownLength(conversion: *const Conversion, state: contract.State, bytes: []const u8) usize {
    const from = conversion.from.facts;
    if (from.family == .utf8 or from.family == .mixed) {
        return if (bytes[0] < 0xC0) 1 else if (bytes[0] < 0xE0) 2 else if (bytes[0] < 0xF0) 3 else 4;
    }
    const reader = conversion.with(.{ .stream = true, .by_standard = conversion.from.options.by_standard }).from;
    var length: usize = from.unit_bytes;
    while (length < bytes.len) : (length += from.unit_bytes) {
        var decoder = state.decoder;
        if (reader.read(null, bytes[0..length], &decoder).status != .incomplete) break;
    }
    return length;
}
