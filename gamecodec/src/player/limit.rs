//! The operations by which a game keeps within the limits on depth and memory, and within the stack.

use super::traits::{Player, SourceImpl};
use crate::bits::Take;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::stack::Stack;

/// Plays `part` one level down, among elements of `size` bytes.
#[inline(always)]
pub(crate) fn nested<P: Player, T>(
    player: &mut P,
    size: usize,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    descend(player, size, true, part)
}

/// As [`nested`]. A caller that has seen to the stack's room clears `needs_room`, and keeps one copy of `part`.
#[inline(always)]
pub(crate) fn descend<P: Player, T>(
    player: &mut P,
    size: usize,
    needs_room: bool,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    player.budget().descend(size)?;
    let outcome = if Budget::levels(size) > 1 || needs_room && !has_room(player) {
        with_room_for(player, size, part)
    } else {
        part(player)
    };
    player.budget().ascend(size);
    outcome
}

/// Whether the next level can start on this stack.
#[inline(always)]
pub(crate) fn has_room(player: &mut impl Player) -> bool {
    player.budget().stack.has_room(0)
}

/// Plays `part`, on a new stack if this one has no room.
#[cfg(any(feature = "serde", feature = "description"))]
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn with_room<P: Player, T>(player: &mut P, part: impl FnOnce(&mut P) -> Result<T>) -> Result<T> {
    if has_room(player) { part(player) } else { on_new_stack(player, part) }
}

/// Plays a `part` that holds values of `size` bytes. It is never inlined, or their copies would lie in the frame of
/// each level of a recursive caller, whether or not that level has one.
#[inline(never)]
pub(crate) fn with_room_for<P: Player, T>(
    player: &mut P,
    size: usize,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    match player.budget().stack.has_room(size) {
        true => out_of_line(player, part),
        false => on_new_stack(player, |player| out_of_line(player, part)),
    }
}

#[inline(never)]
fn out_of_line<P, T>(player: &mut P, part: impl FnOnce(&mut P) -> Result<T>) -> Result<T> {
    part(player)
}

/// Plays `part` on a new stack, where the target has them.
#[cold]
#[inline(never)]
pub(crate) fn on_new_stack<P: Player, T>(
    player: &mut P,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    let mut outcome = None;
    switch(player, &mut (&mut Some(part), &mut outcome));
    outcome.unwrap_or_else(|| Err(no_stack()))
}

/// A part and the place for its outcome. A `dyn FnMut` would bring two more functions for each type of part.
trait Pending<P> {
    fn play(&mut self, player: &mut P);
}

impl<P, T, F: FnOnce(&mut P) -> T> Pending<P> for (&mut Option<F>, &mut Option<T>) {
    fn play(&mut self, player: &mut P) {
        if let Some(part) = self.0.take() {
            // There is no old outcome, so no code is needed to drop one.
            core::mem::forget(self.1.replace(part(player)));
        }
    }
}

#[inline(never)]
fn switch<P: Player>(player: &mut P, part: &mut dyn Pending<P>) {
    let old = player.budget().stack;
    Stack::switch(&mut |new| {
        player.budget().stack = new;
        part.play(player);
    });
    player.budget().stack = old;
}

#[cold]
fn no_stack() -> Error {
    Error::fixed(ErrorKind::Limit, "the system has no memory for the stack that the value needs")
}

/// As [`Source::charge`](super::traits::Source::charge), for values of `size` bytes.
#[inline]
pub(crate) fn charge(source: &mut impl SourceImpl, count: usize, size: usize) -> Result<()> {
    charge_before(source, count, size, 0)
}

/// The same for values that take at least a bit each, so that an input which cannot hold them is `Truncated`.
#[inline]
pub(crate) fn charge_coded<S: SourceImpl>(source: &mut S, count: usize, size: usize) -> Result<()> {
    charge_before(source, count, size, if S::IS_WIRE { count } else { 0 })
}

#[cfg_attr(small_code, inline(never))]
#[cfg_attr(not(small_code), inline(always))]
fn charge_before(source: &mut impl SourceImpl, count: usize, size: usize, bits: usize) -> Result<()> {
    source.budget().spend(count, size)?;
    if source.budget().is_overdrawn() { check_memory(source, bits) } else { Ok(()) }
}

/// The value has at least `bits` more.
#[cold]
#[inline(never)]
fn check_memory(source: &mut impl SourceImpl, bits: usize) -> Result<()> {
    // Only a stream stops counting, and a small processor has no division.
    let enough = if cfg!(feature = "alloc") { source.budget().length_needed()? } else { u64::MAX };
    let length = source.input().length(enough)?;
    let Err(error) = source.budget().check_memory(length) else { return Ok(()) };
    let can_be_earned = source.budget().can_be_earned();
    if can_be_earned {
        source.input().expect(bits as u64)?;
    }
    Err(error.wanting_input(can_be_earned))
}
