//! Work that is done on first use, by whichever thread comes first.

const std = @import("std");

pub const Once = struct {
    phase: enum(u8) { waiting, working, done } = .waiting,

    pub inline fn isDone(once: *const Once) bool {
        return @atomicLoad(@TypeOf(once.phase), &once.phase, .acquire) == .done;
    }

    /// Returns true to the one caller that must do the work and then call `finish`. The others wait for that.
    pub fn begin(once: *Once) bool {
        if (@cmpxchgStrong(@TypeOf(once.phase), &once.phase, .waiting, .working, .acquire, .acquire) == null) {
            return true;
        }
        if (!@import("builtin").single_threaded) while (!once.isDone()) std.Thread.yield() catch {};
        return false;
    }

    pub fn finish(once: *Once) void {
        @atomicStore(@TypeOf(once.phase), &once.phase, .done, .release);
    }
};
