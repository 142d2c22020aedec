//! Cuts any bytes into the characters of UTF-8 and the maximal subparts that are each replaced by U+FFFD.
//!
//! A byte's role depends only on the three before it and the one after, so all lanes are judged at once.
//!
//!   byte       61  E2  82  41  F0  9F  98  80  80
//!   ends        1   .   1   1   .   .   .   1   1
//!   bad_ends    .   .   1   .   .   .   .   .   1

pub fn Roles(comptime Bytes: type) type {
    const width = @typeInfo(Bytes).vector.len;
    const Flags = @Vector(width, bool);
    return struct {
        /// The last bytes of characters and of subparts.
        ends: Flags,
        bad_ends: Flags,
        /// The third and the fourth bytes of sequences that are good so far.
        thirds: Flags,
        fourths: Flags,
        /// The third bytes of whole sequences of four.
        pair_starts: Flags,

        /// `window` has the byte of each lane, and then those one, two and three before it.
        pub inline fn of(window: [4]Bytes, next: Bytes) @This() {
            const seconds = mayFollow(window[1], window[0]);
            const thirds = mayFollow(window[2], window[1]) & (window[2] >= bytes(0xE0)) & continues(window[0]);
            const fourths = mayFollow(window[3], window[2]) & (window[3] >= bytes(0xF0)) &
                continues(window[1]) & continues(window[0]);
            const needs_third = seconds & (window[1] >= bytes(0xE0));
            const needs_fourth = thirds & (window[2] >= bytes(0xF0));
            const goes_on = mayFollow(window[0], next) | ((needs_third | needs_fourth) & continues(next));
            const is_whole = (window[0] < bytes(0x80)) | (seconds ^ needs_third) | (thirds ^ needs_fourth) | fourths;
            return .{
                .ends = !goes_on,
                .bad_ends = !(goes_on | is_whole),
                .thirds = thirds,
                .fourths = fourths,
                .pair_starts = needs_fourth & continues(next),
            };
        }

        /// E0 and F0 take only the higher continuation bytes, and ED and F4 only the lower.
        inline fn mayFollow(leads: Bytes, seconds: Bytes) Flags {
            const barred_of_three = @select(u8, isBelow(seconds, 0xA0), bytes(0xE0), bytes(0xED));
            const barred_of_four = @select(u8, isBelow(seconds, 0x90), bytes(0xF0), bytes(0xF4));
            const is_lead = leads -% bytes(0xC2) <= bytes(0xF4 - 0xC2);
            return is_lead & continues(seconds) & (leads != barred_of_three) & (leads != barred_of_four);
        }

        inline fn continues(vector: Bytes) Flags {
            return isBelow(vector, 0xC0);
        }

        /// From 80 up to `limit`.
        inline fn isBelow(vector: Bytes, limit: u8) Flags {
            const Signed = @Vector(width, i8);
            return @as(Signed, @bitCast(vector)) < @as(Signed, @bitCast(bytes(limit)));
        }

        inline fn bytes(value: u8) Bytes {
            return @splat(value);
        }
    };
}
