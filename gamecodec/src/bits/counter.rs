//! Measures a code without storing it.

use super::Put;

/// Counts the bits that are put.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counter(u64);

impl Put for Counter {
    #[inline(always)]
    fn put(&mut self, _: u64, count: u32) {
        self.0 += u64::from(count);
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.0
    }
}
