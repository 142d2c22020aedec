//! Reads a packed table.
//!
//! It is a series of numbers, seven bits to a byte, lowest first. An even one is an entry: its code is one more
//! than the last, and the number holds the step from the last value. An odd one holds a further step for the next
//! code, and the `Use` of the entries that follow. Steps are zigzag-coded.

pub const Use = enum(u3) {
    both,
    read,
    written,
    /// Written, but never by a kernel, since it reads back as another character or may join the next.
    rarely_written,
    /// These two take an entry of the base table out.
    unread,
    unwritten,
    /// The value is the `Role` of a byte.
    role,
    /// Each kind of table says what its list is.
    list,
};

/// Calls `table.add(use, code, value)` for each entry. A code is its bytes as one number, the first highest.
/// A value is a code point, or two units with the second highest.
pub inline fn load(table: anytype, file: []const u8) void {
    var use: Use = .both;
    var code: u32 = 0;
    var value: u32 = 0;
    var number: u64 = 0;
    var shift: u6 = 0;
    for (file) |byte| {
        number |= @as(u64, byte & 0x7F) << shift;
        shift +%= 7;
        if (byte >= 0x80) continue;
        if (number & 1 != 0) {
            use = @enumFromInt(number >> 1 & 7);
            code +%= unzigzag(number >> 4);
        } else {
            code +%= 1;
            value +%= unzigzag(number >> 1);
            table.add(use, code, value);
        }
        number = 0;
        shift = 0;
    }
}

inline fn unzigzag(number: u64) u32 {
    return @truncate(number >> 1 ^ (0 -% (number & 1)));
}
