//! Reading a field without checking for the input's end, so that a record can check once for them all.
//!
//! That leaves a run of scalar fields with no branch, which is faster and much less code.

use super::{Take, take_alone};
use crate::error::Result;

/// Makes each take from an input a deferred one.
pub(crate) struct Deferred<'a, T>(pub(crate) &'a mut T);

impl<T: Take> Take for Deferred<'_, T> {
    #[inline(always)]
    fn take(&mut self, count: u32) -> Result<u64> {
        take_alone(self, count)
    }

    #[inline(always)]
    fn take_within(&mut self, count: u32, most: u32) -> Result<u64> {
        self.0.take_deferred(count, most)
    }

    #[inline(always)]
    fn take_u64(&mut self) -> Result<u64> {
        Ok(self.take_within(32, 32)? << 32 | self.take_within(32, 32)?)
    }

    #[inline(always)]
    fn peek(&self) -> Option<u64> {
        self.0.peek()
    }

    #[inline(always)]
    fn peek_within(&mut self, most: u32) -> Option<u64> {
        self.0.peek_within(most)
    }

    #[inline(always)]
    fn fence(&mut self) {
        self.0.fence();
    }

    fn position(&mut self) -> u64 {
        self.0.position()
    }

    fn length(&mut self, enough: u64) -> Result<u64> {
        self.0.length(enough)
    }
}
