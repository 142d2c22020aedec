//! What the algorithms in this folder ask of a backend's `simd.zig`. `check` holds it to this list.

/// Every backend declares:
const common = .{
    // Bytes in a vector, and `@Vector(width, u8)`.
    "width",
    "Bytes",
    // Whether loads and stores can stop at any byte.
    "has_masks",
    // `(comptime table: [16]u8, Bytes) Bytes`: looks up the low, or the high, four bits of each lane.
    "lookUpLow",
    "lookUpHigh",
    // `(comptime size, *const [size]u8, Bytes) Bytes`: looks up each lane modulo 128 or 256.
    "lookUp",
    // Whether that takes only a few instructions.
    "has_quick_look_up",
    // `(before, vector, comptime distance) Bytes`: the bytes `distance` places back.
    "lookBack",
    // `(comptime from, comptime to, first, second) Bytes`: two vectors as one of units half as wide.
    "halve",
    // `(comptime Unit, first, second) Bytes`: the same, but saturating, and in any order. No top bit is set.
    "squeeze",
    // `(Bytes) usize`: the sum of the lanes.
    "sum",
    // `(comptime vectors, src, count)` and `(dst, vectors, count)`: the first bytes of up to four vectors.
    // They touch no other memory, and loading pads with zeros.
    "loadFirst",
    "storeFirst",
};

/// A backend with masks also declares:
const masked = .{
    // `(count) u64`: a mask of the first lanes.
    "lowBits",
    // `(src, lanes) Bytes` and `(src, count) Bytes`: read no other memory, and pad with zeros.
    "loadMasked",
    "loadPartial",
};

/// A backend without them also declares:
const unmasked = .{
    // `(chunk, indices)`: lane i of 16 is `chunk[indices[i]]`, or zero for index 0x80.
    "shuffleChunk",
};

pub fn check(comptime simd: type) void {
    for (common ++ if (simd.has_masks) masked else unmasked) |name| {
        if (!@hasDecl(simd, name)) @compileError(@typeName(simd) ++ " must declare " ++ name);
    }
    if (simd.Bytes != @Vector(simd.width, u8)) @compileError(@typeName(simd) ++ ".Bytes must be `width` bytes");
}
