//! The player of the wire format: nothing but bits and a budget.

use super::Game;
use super::player::{Asks, Event, Hears, Player, Role};
use crate::bits::{ON_STACK, PieceSlot, Put, Room, Take, Window, Writer};
use crate::error::Result;
use crate::limits::{Budget, Limits};

/// A sink over any [`Put`], and a source over any [`Take`].
pub struct Wire<B> {
    pub(crate) bits: B,
    pub(crate) budget: Budget,
}

impl<B> Wire<B> {
    #[inline]
    pub(crate) fn new(bits: B, limits: Limits) -> Self {
        Self { bits, budget: Budget::new(limits) }
    }
}

impl<B> Player for Wire<B> {
    const PLAIN: bool = true;

    #[inline(always)]
    fn role(&self) -> Role {
        Role::Wire
    }

    #[inline(always)]
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    #[inline(always)]
    fn notify(&mut self, _: Event<'_>) -> Result<()> {
        Ok(())
    }
}

impl<B: Put> Hears for Wire<B> {
    type Out = B;

    #[inline(always)]
    fn out(&mut self) -> &mut B {
        &mut self.bits
    }
}

impl<B: Take> Asks for Wire<B> {
    type In = B;

    #[inline(always)]
    fn input(&mut self) -> &mut B {
        &mut self.bits
    }
}

/// Has `play` write into a buffer of its own, on the stack while the code is short. A longer one moves to the
/// heap, or without one does not fit. With a slot for `pieces`, the buffer lacks the bits that are kept there.
#[inline]
#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
pub(crate) fn aside<R>(
    budget: Budget,
    pieces: Option<&PieceSlot>,
    play: impl FnOnce(Wire<Writer<'_>>) -> R,
) -> R {
    let mut stack = [0; ON_STACK];
    #[cfg(feature = "alloc")]
    let mut heap = alloc::vec::Vec::new();
    #[cfg(feature = "alloc")]
    let mut room = Room::spilling(&mut stack, &mut heap);
    #[cfg(feature = "alloc")]
    {
        room.pieces = pieces;
    }
    #[cfg(not(feature = "alloc"))]
    let mut room = Room::fixed(&mut stack);
    play(Wire { bits: room.writer(0), budget })
}

/// The stretch of a value's code that begins at the bit `start`.
pub(crate) fn window<T>(
    game: &impl Game<T>,
    value: &T,
    start: u64,
    budget: Budget,
) -> Result<[u8; ON_STACK]> {
    let mut sink = Wire { bits: Window::from(start), budget };
    game.encode(value, &mut sink).map(|()| sink.bits.bytes)
}

/// Encodes a whole value: checks its memory against the length of its code, and gives an error its offset.
#[inline(always)]
pub(crate) fn encode_whole<T, S: Hears>(game: &impl Game<T>, value: &T, sink: &mut S) -> Result<()> {
    let start = sink.out().position();
    let outcome = game.encode(value, sink);
    conclude(sink, start, outcome)
}

/// The end of [`encode_whole`], for a value whose code began at `start`.
#[inline]
pub(crate) fn conclude(sink: &mut impl Hears, start: u64, outcome: Result<()>) -> Result<()> {
    let length = sink.out().position() - start;
    outcome.and_then(|()| sink.budget().settle(length.div_ceil(8))).map_err(|error| error.at_offset(length))
}

/// Decodes a whole value, and gives an error its offset.
#[inline(always)]
pub(crate) fn decode_whole<T, S: Asks>(game: &impl Game<T>, source: &mut S) -> Result<T> {
    game.decode(source).map_err(|error| error.at_offset(source.input().position()))
}
