//! Undoing a write that fails or unwinds.

/// Calls `undo` on its target when dropped, unless it was committed.
pub(crate) struct Rollback<'a, T, F: FnMut(&mut T)> {
    pub(crate) target: &'a mut T,
    undo: F,
}

impl<'a, T, F: FnMut(&mut T)> Rollback<'a, T, F> {
    #[inline(always)]
    pub(crate) fn new(target: &'a mut T, undo: F) -> Self {
        Self { target, undo }
    }

    #[inline(always)]
    pub(crate) fn commit(self) {
        core::mem::forget(self);
    }
}

impl<T, F: FnMut(&mut T)> Drop for Rollback<'_, T, F> {
    #[inline]
    fn drop(&mut self) {
        (self.undo)(self.target);
    }
}
