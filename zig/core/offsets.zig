//! Maps positions in a text from one unit to another. Valid spans go to the backend's kernel as
//! UTF-8; bad text is taken here, one maximal subpart at a time.

const contract = @import("../base/contract.zig");
const Layout = @import("../base/layout.zig").Layout;
const Conversion = @import("conversion.zig").Conversion;
const Table = @import("../arch/table.zig").Table;
const character = @import("../arch/scalar/character.zig");
const kernel = @import("../arch/generic/offsets.zig");

pub const Unit = kernel.Unit;
pub const Mapping = kernel.Mapping;

/// Reads all of `src`, which is UTF-8 or UTF-16, and maps the offsets that fall in it. The
/// result's `produced` is `mapping.done`. Offsets are left over if they decrease or pass the end.
pub fn map(
    table: *const Table,
    encoding: Layout,
    src: []const u8,
    options: contract.Options,
    mapping: *Mapping,
) contract.Result {
    const conversion: Conversion = .init(table, .of(encoding), .utf8, .{ .assume_valid = options.assume_valid });
    var stage: [kernel.span_bytes]u8 = undefined;
    var consumed: usize = 0;
    while (consumed < src.len) {
        const rest = src[consumed..];
        var span = rest[0..@min(rest.len, stage.len)];
        // Counting without validation would not notice a character that the span cuts.
        if (encoding == .utf8 and span.len < rest.len) for (0..3) |_| {
            span.len -= @intFromBool(character.isContinuation(rest[span.len]));
        };
        const result = conversion.whole(span, if (encoding == .utf8) null else &stage);
        const valid = if (encoding == .utf8) span[0..result.counts.consumed] else stage[0..result.counts.produced];
        table.map_offsets(valid.ptr, valid.len, mapping);
        consumed += result.counts.consumed;
        if (result.status == .ok or consumed == src.len) continue;

        // The next character is bad, or only cut off by the end of the span.
        const next = character.decodeAny(encoding, src[consumed..]);
        if (next.status != .ok and (options.isStrict() or (next.status == .incomplete and options.stream))) {
            return contract.Counts.stop(.{ .consumed = consumed, .produced = mapping.done }, next.status);
        }
        advanceByCharacter(
            mapping,
            width(mapping.from, encoding, next, options),
            width(mapping.to, encoding, next, options),
        );
        consumed += next.length;
    }
    if (!options.stream) {
        // The end of the text is a position too.
        advanceByCharacter(mapping, 1, 0);
        mapping.from_passed -= 1;
    }
    return contract.Counts.stop(.{ .consumed = consumed, .produced = mapping.done }, .ok);
}

/// The text's own unit counts bad text as it stands, and the others count what takes its place.
fn width(unit: Unit, encoding: Layout, next: character.Decoded, options: contract.Options) usize {
    if (unit.bytes() == encoding.unitBytes()) return (next.length + unit.bytes() - 1) / unit.bytes();
    if (next.status != .ok and options.skip) return 0;
    const value = if (next.status == .ok) next.code_point else 0xFFFD;
    return switch (unit) {
        .utf8 => character.encodedLength(.utf8, value),
        .utf16 => character.encodedLength(.utf16le, value) / 2,
        .utf32 => 1,
    };
}

fn advanceByCharacter(mapping: *Mapping, from_width: usize, to_width: usize) void {
    while (mapping.nextWithin(from_width)) |inside| mapping.put(0, inside != 0);
    mapping.from_passed += from_width;
    mapping.to_passed += to_width;
}
