//! An addition is spelled in a scratch buffer first, since its length goes before it and a default one is left out.

use super::put_length;
use crate::bits::{self, PieceSlot, Put, Reader, Writer};
use crate::error::Result;
use crate::game::Sink;
use crate::limits::Budget;
use crate::player::parts::copy_or_replay;
use crate::player::wire::{Wire, with_scratch_writer};

pub type Scratch<'a> = Wire<Writer<'a>>;

/// An addition of more bits is not copied into another one, or the time would be quadratic in their depth.
#[cfg(feature = "alloc")]
const LONG: u64 = 8 * bits::ON_STACK as u64;

pub(super) struct Staged<'a> {
    pub(super) len: u64,
    /// Padded with zeros. `None` if there was no room.
    pub(super) bytes: Option<&'a [u8]>,
    /// What is left after it.
    pub(super) budget: Budget,
    /// The long additions inside it. `len` counts them, and `bytes` lacks them.
    #[cfg(feature = "alloc")]
    pieces: Option<alloc::boxed::Box<bits::Pieces>>,
}

/// Gives `then` what `spell` plays.
#[inline]
pub(super) fn stage<R>(
    budget: Budget,
    spell: impl FnOnce(&mut Scratch<'_>) -> Result<()>,
    then: impl FnOnce(Staged<'_>) -> Result<R>,
) -> Result<R> {
    let slot = &PieceSlot::default();
    with_scratch_writer(budget, Some(slot), |mut scratch| {
        spell(&mut scratch)?;
        let len = scratch.bits.position();
        #[cfg(feature = "alloc")]
        let pieces = slot.take();
        #[cfg(feature = "alloc")]
        let len = len + pieces.as_ref().map_or(0, |pieces| pieces.len);
        then(Staged {
            len,
            budget: scratch.budget,
            bytes: scratch.bits.finish().ok().map(|bytes| &*bytes),
            #[cfg(feature = "alloc")]
            pieces,
        })
    })
}

impl Staged<'_> {
    /// Whether the two are alike, as far as there was room for them.
    #[inline]
    pub(super) fn matches(&self, other: &Staged<'_>) -> bool {
        let is_alike = (self.len, self.bytes) == (other.len, other.bytes);
        #[cfg(feature = "alloc")]
        let is_alike = is_alike && self.pieces == other.pieces;
        is_alike
    }

    /// Plays its length and then itself. A tracer must hear it from `again`. Any other player gets a copy, or
    /// nested additions would take time exponential in their depth.
    pub(super) fn put<S: Sink>(self, sink: &mut S, again: impl FnOnce(&mut S) -> Result<()>) -> Result<()> {
        put_length(sink, self.len)?;
        let Some(bytes) = self.bytes else { return again(sink) };
        copy_or_replay(sink, |sink| self.copy(bytes, sink), again)
    }

    #[inline]
    fn copy(self, bytes: &[u8], sink: &mut impl Sink) -> Result<()> {
        *sink.budget() = self.budget;
        #[cfg(feature = "alloc")]
        if self.pieces.is_some() || self.len > LONG && sink.out().piece_slot().is_some() {
            let own = self.len - self.pieces.as_ref().map_or(0, |pieces| pieces.len);
            return bits::put_pieces(sink.out(), bytes, own, self.pieces).map(|()| sink.out().fence());
        }
        bits::copy(&mut Reader::new(bytes, &mut [0; 8]), sink.out(), self.len)?;
        sink.out().fence();
        Ok(())
    }
}
