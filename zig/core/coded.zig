//! Conversions that `drive.zig` cannot do alone: with an encoding that is not plain, with letters to spell
//! out, or with mixed text. Kernels take what they can by way of UTF-16, and scalar code passes the rest.

const contract = @import("contract.zig");
const Counts = contract.Counts;
const Result = contract.Result;
const drive = @import("drive.zig");
const Encoding = @import("encoding.zig").Encoding;
const kernels = @import("kernels.zig");
const character = @import("../arch/scalar/character.zig");
const scalar = @import("../arch/scalar/coded.zig");
const step = @import("../codecs/step.zig");

const is_download = @import("builtin").cpu.arch == .wasm32;

pub const Coded = struct {
    table: *const kernels.Table,
    from: scalar.Codec,
    to: scalar.Codec,
    options: contract.Options,
    state: *contract.State,

    pub fn passBom(coded: *const Coded, src: []const u8) usize {
        if (src.len == 0 or (coded.from.encoding.bom().len == 0 and !coded.options.mixed_text)) return 0;
        var state = coded.state.decoder;
        const first = coded.from.read(src, &state);
        if (first.status != .ok or first.code_point != 0xFEFF) return 0;
        coded.state.decoder = state;
        return first.length;
    }

    pub fn targetBom(coded: *const Coded) []const u8 {
        return coded.to.encoding.bom();
    }

    /// As in `drive.zig`, the scalar turn grows while the kernels keep stopping early.
    pub noinline fn convert(coded: *const Coded, src: []const u8, dst: []u8) Result {
        var done: Counts = .{};
        var turn: usize = 1;
        const status = while (done.consumed < src.len) {
            const ahead = coded.takePrefix(src[done.consumed..], dst[done.produced..]);
            done.add(ahead);
            turn = if (ahead.consumed >= 16) 1 else @min(2 * turn, 1024);
            const rest = src[done.consumed..];
            if (rest.len == 0) break .ok;
            const behind = scalar.convert(&coded.from, &coded.to, coded.state, rest, dst[done.produced..], @min(turn, rest.len));
            done.add(behind.counts);
            if (behind.status != .ok) break behind.status;
        } else .ok;

        // The output is a whole text at its end, and before an error.
        const goes_on = status == .output_full or (coded.options.stream and (status == .ok or status == .incomplete));
        if (goes_on or coded.state.encoder == 0) return done.stop(status);
        var encoder = coded.state.encoder;
        var out: step.Written = .{};
        coded.to.finish(&encoder, &out);
        if (dst.len - done.produced < out.length) return done.stop(.output_full);
        @memcpy(dst[done.produced..][0..out.length], out.bytes[0..out.length]);
        coded.state.encoder = encoder;
        done.produced += out.length;
        return done.stop(status);
    }

    pub noinline fn count(coded: *const Coded, src: []const u8) Result {
        var stage: [drive.stage_bytes]u8 align(64) = undefined;
        var done: Counts = .{};
        while (true) {
            const part = coded.convert(src[done.consumed..], &stage);
            done.add(part.counts);
            if (part.status != .output_full) return done.stop(part.status);
        }
    }

    /// Some valid prefix, as quickly as may be.
    fn takePrefix(coded: *const Coded, src: []const u8, dst: []u8) Counts {
        if (coded.plainSource()) |from| if (plainOf(coded.to.encoding)) |to| return coded.plainly(from, to, src, dst);
        if (coded.from.encoding == .utf16le) return coded.write(src, dst);
        if (coded.to.encoding == .utf16le) return coded.read(src, dst);
        return coded.pivot(src, dst);
    }

    /// The plain encoding that agrees with this one wherever it is itself valid.
    fn plainOf(encoding: Encoding) ?Encoding {
        return if (encoding.family() == .plain) encoding else if (encoding == .wtf8) .utf8 else null;
    }

    fn plainSource(coded: *const Coded) ?Encoding {
        return if (coded.options.mixed_text) .utf8 else plainOf(coded.from.encoding);
    }

    noinline fn plainly(coded: *const Coded, from: Encoding, to: Encoding, src: []const u8, dst: []u8) Counts {
        return drive.Route.init(coded.table, from, to, .{}).convert(src, dst).counts;
    }

    /// The window starts small, so that frequent errors waste little reading.
    noinline fn pivot(coded: *const Coded, src: []const u8, dst: []u8) Counts {
        var stage: [drive.stage_bytes]u8 align(64) = undefined;
        var done: Counts = .{};
        var window: usize = 256;
        while (true) : (window = @min(4 * window, stage.len)) {
            const rest = src[done.consumed..];
            const room = dst[done.produced..];
            if (scalar.copies(coded.from, coded.to)) {
                const length = coded.read(rest[0..@min(rest.len, room.len)], &stage).consumed;
                @memcpy(room[0..length], rest[0..length]);
                done.add(.{ .consumed = length, .produced = length });
                if (length < 32) return done;
                continue;
            }
            const state = coded.state.decoder;
            const inward = coded.read(rest, stage[0..window]);
            const outward = coded.write(stage[0..inward.produced], room);
            done.produced += outward.produced;
            if (outward.consumed < inward.produced) {
                // Reading again into just the room that was used finds the place in the source.
                coded.state.decoder = state;
                done.consumed += coded.readExactly(rest, stage[0..outward.consumed]);
                // If another thread has changed the source, that reading may be shorter.
                done.produced = @min(done.produced, @import("conversion.zig").maxLength(done.consumed, coded.from.encoding, coded.to.encoding));
                return done;
            }
            done.consumed += inward.consumed;
            if (inward.produced < window / 4) return done;
        }
    }

    /// The bytes of `src` that fill `dst`.
    fn readExactly(coded: *const Coded, src: []const u8, dst: []u8) usize {
        const wide: scalar.Codec = .init(.utf16le, .{});
        var from = coded.from;
        from.options = .{ .stream = true, .mixed_text = coded.options.mixed_text, .restricted = coded.options.restricted };
        const most = coded.read(src, dst);
        const rest = src[most.consumed..];
        return most.consumed + scalar.convert(&from, &wide, coded.state, rest, dst[most.produced..], rest.len).counts.consumed;
    }

    /// To UTF-16LE.
    noinline fn read(coded: *const Coded, src: []const u8, dst: []u8) Counts {
        if (coded.plainSource()) |from| return coded.plainly(from, .utf16le, src, dst);
        const family = coded.from.encoding.family();
        if (family == .cesu8) return coded.belowSurrogates(.utf8, .utf16le, src, dst);
        if (family == .double_byte) if (coded.table.read_double_byte) |kernel| return kernel(src.ptr, src.len, dst.ptr, dst.len, coded.from.table);
        // A download has no room for a loop of its own for each family.
        if (is_download) return .{};
        return switch (family) {
            .plain, .cesu8, .wtf8 => unreachable,
            inline else => |known| readEach(known, coded.from, coded.state, src, dst),
        };
    }

    /// From UTF-16LE.
    noinline fn write(coded: *const Coded, src: []const u8, dst: []u8) Counts {
        if (plainOf(coded.to.encoding)) |to| return coded.plainly(.utf16le, to, src, dst);
        const family = coded.to.encoding.family();
        if (family == .cesu8) return coded.belowSurrogates(.utf16le, .utf8, src, dst);
        if (family == .double_byte) if (coded.table.write_double_byte) |kernel| return kernel(src.ptr, src.len, dst.ptr, dst.len, coded.to.table);
        if (is_download) return .{};
        return switch (family) {
            .plain, .cesu8, .wtf8 => unreachable,
            inline else => |known| writeEach(known, coded.to, coded.state, src, dst),
        };
    }

    /// CESU-8 is UTF-8 up to the first character beyond U+FFFF.
    inline fn belowSurrogates(coded: *const Coded, comptime from: Encoding, to: Encoding, src: []const u8, dst: []u8) Counts {
        const size = comptime from.unitBytes();
        const Units = @Vector(16, from.Unit());
        var length: usize = 0;
        while (length + @sizeOf(Units) <= @min(src.len, 512)) : (length += @sizeOf(Units)) {
            const units = @import("../arch/generic/lane.zig").load(Units, src.ptr + length);
            if (@reduce(.Or, if (size == 1) units >= @as(Units, @splat(0xF0)) else units >> @splat(11) == @as(Units, @splat(0xD800 >> 11)))) break;
        }
        return coded.plainly(from, to, src[0..length], dst);
    }
};

fn readEach(comptime family: Encoding.Family, from: scalar.Codec, shared: *contract.State, src: []const u8, dst: []u8) Counts {
    var done: Counts = .{};
    var state = shared.decoder;
    defer shared.decoder = state;
    while (done.consumed < src.len and dst.len - done.produced >= 2) {
        var after = state;
        const next = from.readAs(family, src[done.consumed..], &after);
        if (next.status != .ok or next.mark != 0) break;
        if (next.code_point <= 0xFFFF) {
            character.writeUnit(.utf16le, dst.ptr + done.produced, next.code_point);
            done.produced += 2;
        } else if (next.code_point != step.Read.none) break;
        done.consumed += next.length;
        state = after;
    }
    return done;
}

fn writeEach(comptime family: Encoding.Family, to: scalar.Codec, shared: *contract.State, src: []const u8, dst: []u8) Counts {
    var done: Counts = .{};
    var state = shared.encoder;
    defer shared.encoder = state;
    while (src.len - done.consumed >= 2) : (done.consumed += 2) {
        const unit = character.readUnit(.utf16le, src.ptr + done.consumed);
        var after = state;
        var out: step.Written = .{};
        if (character.isSurrogate(unit) or !to.writeAs(family, unit, &after, &out) or dst.len - done.produced < out.length) break;
        inline for (0..5) |index| if (index < out.length) {
            dst[done.produced + index] = out.bytes[index];
        };
        done.produced += out.length;
        state = after;
    }
    return done;
}
