//! Shows a tracer a code that is already made, as its decoder reads it.

use super::erased::ErasedSource;
use super::traits::{Event, Player, Role, SinkImpl, SourceImpl};
use super::wire::Wire;
use crate::bits::{BitBuffer, Counter, Put, Take};
use crate::error::{Error, Result};
use crate::limits::Budget;

/// Puts `code`. A tracer hears it from `decode`, if that can read it.
#[inline]
pub(crate) fn put_code<S: SinkImpl>(
    sink: &mut S,
    code: &BitBuffer,
    decode: impl Fn(&mut ErasedSource<'_>) -> Result<()>,
) -> Result<()> {
    if const { S::IS_WIRE } {
        code.put_to(sink.out());
        return Ok(());
    }
    if matches!(sink.role(), Role::Trace) {
        let mut trial = Wire { bits: Counter::default(), budget: *sink.budget() };
        if decode(&mut Echo { sink: &mut trial, code, position: 0 }.erased()).is_ok() {
            return decode(&mut Echo { sink, code, position: 0 }.erased());
        }
    }
    code.put_to(sink.out());
    Ok(())
}

/// A source of `code` that passes each bit and event on to `sink`.
struct Echo<'a, S> {
    sink: &'a mut S,
    code: &'a BitBuffer,
    position: u64,
}

impl<S: SinkImpl> Player for Echo<'_, S> {
    fn role(&self) -> Role {
        self.sink.role()
    }

    fn budget(&mut self) -> &mut Budget {
        self.sink.budget()
    }

    fn notify(&mut self, event: Event<'_>) -> Result<()> {
        self.sink.notify(event)
    }
}

impl<S: SinkImpl> SourceImpl for Echo<'_, S> {
    type In = Self;

    fn input(&mut self) -> &mut Self {
        self
    }
}

impl<S: SinkImpl> Take for Echo<'_, S> {
    fn take(&mut self, count: u32) -> Result<u64> {
        let bits = self.code.get(self.position, count);
        self.position += u64::from(count);
        self.sink.out().put(bits, count);
        if self.position > self.code.len() { Err(Error::truncated()) } else { Ok(bits) }
    }

    fn position(&mut self) -> u64 {
        self.position
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Ok(self.code.len().div_ceil(8))
    }
}
