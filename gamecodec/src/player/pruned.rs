//! Plays any game without one of its values.
//!
//! Removing a leaf from the game's tree forces the last question on the way to it. So a code that agrees
//! with the removed one up to that question leaves its answer out, and every other code is unchanged.
//!
//! Once a code has departed from the removed one, an inner game is handed the player itself. Otherwise each bit of a
//! recursive type would pass through every level above it.

use super::erased::{Erased, ErasedSink, ErasedSource};
use super::traits::{Event, Player, Role, SinkImpl, SourceImpl};
use crate::bits::{Put, Reader, STEP, Take, Word};
use crate::error::Result;
use crate::limits::Budget;

/// Stands between a game and its player. That is erased, so that a recursive game has one type of player.
pub(crate) struct Pruned<'a, P> {
    player: P,
    /// What is left of the removed code, until the one being played departs from it.
    removed: Option<Reader<'a>>,
    /// The removed code from its start, while the bits that agree with it are held back.
    held: Option<Reader<'a>>,
    /// How many bits the game has played. Once it has departed, that less the player's position.
    position: u64,
}

impl<'a, P> Pruned<'a, P> {
    /// `removed` has at least one bit.
    pub(crate) fn new(removed: Reader<'a>, player: P) -> Self {
        Self { player, removed: Some(removed), held: None, position: 0 }
    }
}

impl<'a, 'b> Pruned<'a, ErasedSink<'b>> {
    /// Returns whether `encode` plays the removed code. If it does not, puts a 1 and its code.
    pub(crate) fn ask_and_encode(
        removed: Reader<'a>,
        sink: ErasedSink<'b>,
        encode: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<bool> {
        let mut pruned = Self { held: Some(removed.clone()), ..Self::new(removed, sink) };
        encode(&mut pruned)?;
        Ok(pruned.removed.is_some())
    }

    fn release(&mut self, mut count: u64) {
        let Some(mut held) = self.held.take() else { return };
        self.player.put(1, 1);
        while count > 0 {
            let step = count.min(STEP.into()) as u32;
            self.player.put(held.take(step).unwrap_or(0), step);
            count -= u64::from(step);
        }
    }
}

impl Put for Pruned<'_, ErasedSink<'_>> {
    fn put(&mut self, bits: u64, count: u32) {
        let Some(removed) = &mut self.removed else { return self.player.put(bits, count) };
        let agreed = self.position;
        self.position += u64::from(count);
        let shared = removed.available().min(count.into()) as u32;
        let (ours, rest) = (bits >> (count - shared), count - shared);
        let difference = ours ^ removed.take(shared).unwrap_or(0);
        if difference == 0 {
            return if self.held.is_none() {
                self.player.put(bits, count)
            };
        }
        let is_forced = difference == 1 && removed.available() == 0;
        self.removed = None;
        self.release(agreed);
        match is_forced {
            true => self.player.put(ours >> 1 << rest | bits & u64::ones(rest), count - 1),
            false => self.player.put(bits, count),
        }
        self.position = self.position.wrapping_sub(self.player.position());
    }

    fn position(&mut self) -> u64 {
        self.position.wrapping_add(if self.removed.is_some() { 0 } else { self.player.position() })
    }

    #[cfg(feature = "alloc")]
    fn piece_slot(&mut self) -> Option<(&crate::bits::PieceSlot, u64)> {
        if self.removed.is_some() { None } else { self.player.piece_slot() }
    }
}

impl Take for Pruned<'_, ErasedSource<'_>> {
    fn take(&mut self, count: u32) -> Result<u64> {
        let Some(mut removed) = self.removed.take() else { return self.player.take(count) };
        self.position += u64::from(count);
        let shared = (removed.available() - 1).min(count.into()) as u32;
        let (mut bits, mut rest) = (self.player.take(shared)?, count - shared);
        if bits == removed.take(shared)? {
            match rest {
                0 => self.removed = Some(removed),
                _ => (bits, rest) = (bits << 1 | (removed.take(1)? ^ 1), rest - 1),
            }
        }
        bits = bits << rest | self.player.take(rest)?;
        if self.removed.is_none() {
            self.position = self.position.wrapping_sub(self.player.position());
        }
        Ok(bits)
    }

    fn position(&mut self) -> u64 {
        self.position.wrapping_add(if self.removed.is_some() { 0 } else { self.player.position() })
    }

    fn length(&mut self, enough: u64) -> Result<u64> {
        self.player.length(enough)
    }

    fn available(&mut self) -> u64 {
        self.player.available()
    }

    fn expect(&mut self, count: u64) -> Result<()> {
        self.player.expect(count.saturating_sub(self.removed.is_some().into()))
    }
}

impl<P: Player> Player for Pruned<'_, P> {
    fn role(&self) -> Role {
        // A recorder is in the code of a span.
        if let Role::Record(_) = self.player.role() { Role::Wire } else { self.player.role() }
    }

    fn budget(&mut self) -> &mut Budget {
        self.player.budget()
    }

    fn notify(&mut self, event: Event<'_>) -> Result<()> {
        self.player.notify(event)
    }
}

impl SinkImpl for Pruned<'_, ErasedSink<'_>> {
    type Out = Self;

    fn out(&mut self) -> &mut Self {
        self
    }

    fn erased(&mut self) -> ErasedSink<'_> {
        if self.removed.is_some() { Erased(self) } else { self.player.erased() }
    }
}

impl SourceImpl for Pruned<'_, ErasedSource<'_>> {
    type In = Self;

    fn input(&mut self) -> &mut Self {
        self
    }

    fn erased(&mut self) -> ErasedSource<'_> {
        if self.removed.is_some() { Erased(self) } else { self.player.erased() }
    }
}
