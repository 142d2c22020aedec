//! The one rule for byte order marks. It concerns only the first character read, and the first written.

const contract = @import("contract.zig");
const Sink = @import("../arch/scalar/convert.zig").Sink;

/// Runs `body.convert` or `body.count` on the text. `body.passBom(src)` gives the length of a leading
/// U+FEFF, and `body.targetBom()` the target's.
pub inline fn around(comptime sink: Sink, body: anytype, state: contract.State, src: []const u8, dst: []u8) contract.Result {
    const options = body.options;
    var head: contract.Counts = .{};
    const adds = options.add_bom and !state.has_written;
    if (sink == .write and adds and dst.len < body.targetBom().len) return head.stop(.output_full);
    if ((options.strip_bom or options.add_bom) and !state.has_read) head.consumed = body.passBom(src);
    const marks = options.mark and !state.has_written and src.len > head.consumed and (sink == .count or dst.len > 0);
    if (adds or marks) {
        const bom = body.targetBom();
        if (sink == .write) {
            if (dst.len < bom.len) return .{ .status = .output_full, .counts = .{} };
            @memcpy(dst[0..bom.len], bom);
        }
        head.produced = bom.len;
    }
    const text = src[head.consumed..];
    var result = if (sink == .write) body.convert(text, dst[head.produced..]) else body.count(text);
    if (marks and result.counts.produced == 0) head.produced = 0;
    result.counts.add(head);
    return result;
}
