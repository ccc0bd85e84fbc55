//! The player of the wire format: nothing but bits and a budget.

use super::traits::{Event, Player, Role, SinkImpl, SourceImpl};
use crate::bits::{ON_STACK, PieceSlot, Put, Storage, Take, Window, Writer};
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
    const IS_WIRE: bool = true;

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

impl<B: Put> SinkImpl for Wire<B> {
    type Out = B;

    #[inline(always)]
    fn out(&mut self) -> &mut B {
        &mut self.bits
    }
}

impl<B: Take> SourceImpl for Wire<B> {
    type In = B;

    #[inline(always)]
    fn input(&mut self) -> &mut B {
        &mut self.bits
    }

    #[inline(always)]
    fn lend<R>(&mut self, part: impl FnOnce(&mut Self) -> R) -> R {
        let Some(bits) = self.bits.copy() else { return part(self) };
        let mut copy = Self { bits, budget: self.budget };
        let outcome = part(&mut copy);
        *self = copy;
        outcome
    }
}

/// Has `play` write into a buffer of its own, on the stack while the code is short. A longer one moves to the
/// heap, or without one does not fit. With a slot for `pieces`, the buffer lacks the bits that are kept there.
#[inline]
#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
pub(crate) fn with_scratch_writer<R>(
    budget: Budget,
    pieces: Option<&PieceSlot>,
    play: impl FnOnce(Wire<Writer<'_>>) -> R,
) -> R {
    let mut stack = [0; ON_STACK];
    #[cfg(feature = "alloc")]
    let mut heap = alloc::vec::Vec::new();
    #[cfg(feature = "alloc")]
    let mut room = Storage::spilling(&mut stack, &mut heap);
    #[cfg(feature = "alloc")]
    {
        room.pieces = pieces;
    }
    #[cfg(not(feature = "alloc"))]
    let mut room = Storage::fixed(&mut stack);
    play(Wire { bits: room.writer(0), budget })
}

/// The stretch of a value's code that begins at the bit `start`.
pub(crate) fn window(
    start: u64,
    budget: Budget,
    encode: impl FnOnce(&mut Wire<Window>) -> Result<()>,
) -> Result<[u8; ON_STACK]> {
    let mut sink = Wire { bits: Window::from(start), budget };
    encode(&mut sink).map(|()| sink.bits.bytes)
}

/// Ends a whole value, whose code began at `start`: checks its memory against the code's length, and gives an error
/// its offset.
#[inline]
pub(crate) fn finish_value(sink: &mut impl SinkImpl, start: u64, outcome: Result<()>) -> Result<()> {
    let length = sink.out().position() - start;
    outcome
        .and_then(|()| sink.budget().check_memory(length.div_ceil(8)))
        .map_err(|error| error.at_offset(length))
}
