//! A stretch of writing for which the room was checked in advance, and whose state stays in registers.

/// Bits on their way to memory. [`Writer::run`](super::Writer::run) makes one.
pub(super) struct Run {
    /// Where the pending bits go.
    pub(super) target: *mut u8,
    /// Its low `filled` bits are pending. The others are stale.
    pub(super) pending: u64,
    /// Below 64, and below 8 after a flush.
    pub(super) filled: u32,
}

impl Run {
    /// Stores the pending bits, of which fewer than 8 then stay pending.
    ///
    /// # Safety
    /// The run has not passed the bytes that it was started for.
    #[inline(always)]
    pub(super) unsafe fn flush(&mut self) {
        // SAFETY: there is room for a word after those bytes, and the target moves within that word.
        unsafe {
            self.target
                .cast::<[u8; 8]>()
                .write(self.pending.wrapping_shl(self.filled.wrapping_neg()).to_be_bytes());
            self.target = self.target.add(self.filled as usize / 8);
        }
        self.filled %= 8;
    }

    /// Appends the low `count` of `bits`, and flushes. Any higher ones repeat the bits put before them.
    ///
    /// # Safety
    /// The run has been flushed, `count` is at most 56, and the bits end within the bytes that the run was
    /// started for.
    #[inline(always)]
    pub(super) unsafe fn put(&mut self, bits: u64, count: u32) {
        (self.pending, self.filled) = (self.pending << count | bits, self.filled + count);
        // SAFETY: the caller's promise is passed on.
        unsafe { self.flush() };
    }

    /// Moves on by `count` bits that end in `last`.
    ///
    /// # Safety
    /// They end within the bytes that the run was started for.
    #[inline(always)]
    pub(super) unsafe fn skip(&mut self, count: usize, last: u64) {
        let filled = self.filled as usize + count;
        // SAFETY: the caller vouches for the room.
        self.target = unsafe { self.target.add(filled / 8) };
        (self.pending, self.filled) = (last, (filled % 8) as u32);
    }
}
