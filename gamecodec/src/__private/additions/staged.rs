//! An addition is spelled aside first, since its length goes before it and a default one is left out.

use super::put_length;
use crate::bits::{self, Put, Reader, Writer};
use crate::error::Result;
use crate::game::Sink;
use crate::game::player::Role;
use crate::game::wire::{ON_STACK, Wire, aside};
use crate::limits::Budget;

pub type Scratch<'a> = Wire<Writer<'a>>;

pub(super) struct Staged<'a> {
    pub(super) len: u64,
    /// Padded with zeros. `None` if there was no room.
    pub(super) bytes: Option<&'a [u8]>,
    /// What is left after it.
    pub(super) budget: Budget,
}

/// Gives `then` what `spell` plays.
#[inline]
pub(super) fn stage<R>(
    budget: Budget,
    spell: impl FnOnce(&mut Scratch<'_>) -> Result<()>,
    then: impl FnOnce(Staged<'_>) -> Result<R>,
) -> Result<R> {
    aside(budget, |mut scratch| {
        spell(&mut scratch)?;
        let len = scratch.bits.position();
        then(Staged { len, budget: scratch.budget, bytes: scratch.bits.finish().ok().map(|bytes| &*bytes) })
    })
}

impl Staged<'_> {
    /// Plays its length and then itself. A tracer must hear it from `again`. Any other player gets a copy, or
    /// nested additions would take time exponential in their depth.
    pub(super) fn put<S: Sink>(&self, sink: &mut S, again: impl FnOnce(&mut S) -> Result<()>) -> Result<()> {
        put_length(sink, self.len)?;
        let Some(bytes) = self.bytes.filter(|_| sink.role() == Role::Wire) else { return again(sink) };
        *sink.budget() = self.budget;
        bits::copy(&mut Reader::new(bytes, &mut [0; 8]), sink.out(), self.len)?;
        sink.out().fence();
        Ok(())
    }
}

/// Keeps one stretch of a code, so that codes too long for the stack can be compared with no heap.
pub(super) struct Window {
    start: u64,
    position: u64,
    pub(super) bytes: [u8; ON_STACK],
}

impl Window {
    pub(super) const BITS: usize = 8 * ON_STACK;

    pub(super) fn from(start: u64) -> Self {
        Self { start, position: 0, bytes: [0; ON_STACK] }
    }
}

impl Put for Window {
    fn put(&mut self, bits: u64, count: u32) {
        let end = self.position + u64::from(count);
        for position in self.position.max(self.start)..end.min(self.start + Self::BITS as u64) {
            let (offset, bit) = ((position - self.start) as usize, (bits >> (end - 1 - position)) as u8 & 1);
            self.bytes[offset / 8] |= bit << (offset % 8);
        }
        self.position = end;
    }

    fn position(&mut self) -> u64 {
        self.position
    }
}

#[cfg(test)]
mod tests {
    use super::{Put, Window};

    #[test]
    fn a_window_keeps_its_own_stretch_however_the_bits_are_grouped() {
        let spell = |start: u64, step: u32, one_at: u64| {
            let mut window = Window::from(start);
            for position in (0..3000).step_by(step as usize) {
                let offset = one_at.wrapping_sub(position);
                window.put(if offset < step.into() { 1 << (u64::from(step) - 1 - offset) } else { 0 }, step);
            }
            window.bytes
        };
        for (one_at, is_inside) in [(1023, false), (1024, true), (2047, true), (2048, false)] {
            assert_eq!(spell(1024, 50, one_at), spell(1024, 1, one_at));
            assert_eq!(spell(1024, 50, one_at) != [0; 128], is_inside);
        }
    }
}
