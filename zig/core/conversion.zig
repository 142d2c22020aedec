//! A conversion between any two encodings, of a whole text or of one piece after another.

const bom = @import("bom.zig");
const Coded = @import("coded.zig").Coded;
const contract = @import("contract.zig");
const Route = @import("drive.zig").Route;
const Encoding = @import("encoding.zig").Encoding;
const kernels = @import("kernels.zig");
const parallel = @import("parallel.zig");

pub const Conversion = struct {
    table: *const kernels.Table,
    from: Encoding,
    to: Encoding,
    options: contract.Options = .{},

    /// Whether `route` can do it.
    pub inline fn isPlain(conversion: Conversion) bool {
        const options = conversion.options;
        const spells = conversion.to.spellings().len > 0 and conversion.from != conversion.to and !options.restricted;
        return conversion.from.family() == .plain and conversion.to.family() == .plain and !spells and !options.mixed_text;
    }

    pub inline fn route(conversion: Conversion) Route {
        return .init(conversion.table, conversion.from, conversion.to, conversion.options);
    }

    /// Measures if there is no `dst`. `threads` is a limit, and 0 means one for each CPU.
    pub inline fn run(conversion: Conversion, state: *contract.State, src: []const u8, dst: ?[]u8, threads: usize) contract.Result {
        var result: contract.Result = undefined;
        if (conversion.isPlain()) {
            var plain = conversion.route();
            plain.state = state.*;
            result = parallel.run(plain, src, dst, threads);
        } else result = conversion.runCoded(state, src, dst);
        state.pass(result.counts);
        return result;
    }

    /// `run` on all of a text, with one thread.
    pub noinline fn whole(conversion: Conversion, src: []const u8, dst: ?[]u8) contract.Result {
        var state: contract.State = .{};
        return conversion.run(&state, src, dst, 1);
    }

    noinline fn runCoded(conversion: Conversion, state: *contract.State, src: []const u8, dst: ?[]u8) contract.Result {
        const options = conversion.options;
        const coded: Coded = .{ .table = conversion.table, .from = .init(conversion.from, options), .to = .init(conversion.to, options), .options = options, .state = state };
        return if (dst) |room| bom.around(.write, &coded, state.*, src, room) else bom.around(.count, &coded, state.*, src, &.{});
    }
};

/// The most that `src_bytes` of input can produce in any mode, an added BOM aside. Saturates.
pub fn maxLength(src_bytes: usize, from: Encoding, to: Encoding) usize {
    if (to.family() == .plain and to.spellings().len == 0) return contract.maxLength(src_bytes, from.layout(), to.layout());
    return contract.maxLength(src_bytes, from.layout(), .utf16le) / 2 *| to.mostBytesPerUnit();
}
