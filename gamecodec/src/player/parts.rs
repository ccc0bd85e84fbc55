//! The operations by which a game plays the parts of a value, and offers other ways to play them.
//!
//! The game says what it can do, and these pick what suits the player.

use super::span::{Codes, codes};
use super::traits::{Event, Player, Role, SourceImpl};
use crate::bits::Take;
use crate::error::Result;
use crate::place::Place;

/// Plays `part` in `place`, and adds the place to the path of its error.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn within<P: Player, T>(
    player: &mut P,
    place: Place,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    let outcome = if const { P::IS_WIRE } { part(player) } else { visit(player, place, part) };
    match outcome {
        Ok(value) => Ok(value),
        Err(error) => Err(error.within(place)),
    }
}

/// Plays `part` in `place`, and leaves its error as it is.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn visit<P: Player, T>(
    player: &mut P,
    place: Place,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    let outer = player.enter_from(place)?;
    let value = part(player)?;
    player.leave_to(outer).map(|()| value)
}

/// A field's owner, name and position.
pub(crate) type Field = (&'static str, &'static str, u32);

/// As `visit` for a field, whose type a tracer is told.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_field<T: ?Sized, P: Player>(
    sink: &mut P,
    (owner, name, index): Field,
    encode: impl FnOnce(&T, &mut P) -> Result<()>,
    value: &T,
) -> Result<()> {
    if const { P::IS_WIRE } {
        encode(value, sink)
    } else {
        let outer = sink.enter_from(Place::Field { owner, name, index })?;
        sink.notify(Event::FieldType(core::any::type_name::<T>()))?;
        encode(value, sink)?;
        sink.leave_to(outer)
    }
}

/// The mirror of [`encode_field`]. It keeps in `mark` where the field starts.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_field<T, S: SourceImpl>(
    source: &mut S,
    (owner, name, index): Field,
    mark: &mut u64,
    decode: impl FnOnce(&mut S) -> Result<T>,
) -> Result<T> {
    *mark = position(source);
    if const { S::IS_WIRE } {
        decode(source)
    } else {
        visit(source, Place::Field { owner, name, index }, decode)
    }
}

#[inline(always)]
fn position(source: &mut impl SourceImpl) -> u64 {
    source.input().extent().map_or(0, |(position, _)| position)
}

/// Plays a value whose code is not its parts' codes in order: a set, an addition, an interleaving. A player of
/// values gets the `parts`, and any other the `bits`.
#[inline(always)]
pub(crate) fn packed<P: Player, R>(
    player: &mut P,
    parts: impl FnOnce(&mut P) -> R,
    bits: impl FnOnce(&mut P) -> R,
) -> R {
    if const { !P::IS_WIRE } && player.role().is_values() && codes(player) != Some(Codes::Only) {
        parts(player)
    } else {
        bits(player)
    }
}

/// Plays a part whose code is at hand. A player that wants only bits gets a `copy`, and any other a `replay`.
#[inline(always)]
pub(crate) fn copy_or_replay<P: Player, R>(
    player: &mut P,
    copy: impl FnOnce(&mut P) -> R,
    replay: impl FnOnce(&mut P) -> R,
) -> R {
    if const { !P::IS_WIRE } && !matches!(player.role(), Role::Wire | Role::Record(Codes::Only)) {
        replay(player)
    } else {
        copy(player)
    }
}

/// Tells `event` to a tracer, and to no other player.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn trace(player: &mut impl Player, event: Event<'_>) {
    if matches!(player.role(), Role::Trace) {
        // Only a player of values can fail on an event.
        drop(player.notify(event));
    }
}

/// The role of a player that reads the wire format from the bits of `source`, and passes events on by [`trace`].
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn role_for_bits(source: &impl Player) -> Role {
    if matches!(source.role(), Role::Trace) { Role::Trace } else { Role::Wire }
}

/// Offers a way to the same bits that skips places and leaves. Only one of the two is compiled for each player.
#[inline(always)]
pub(crate) fn fast_or<P: Player, R>(
    player: &mut P,
    fast: impl FnOnce(&mut P) -> R,
    general: impl FnOnce(&mut P) -> R,
) -> R {
    if const { P::IS_WIRE } { fast(player) } else { general(player) }
}

/// The same, where the caller goes on in the general way after a `None`.
#[inline(always)]
pub(crate) fn try_fast<P: Player, R>(player: &mut P, fast: impl FnOnce(&mut P) -> Option<R>) -> Option<R> {
    if const { P::IS_WIRE } { fast(player) } else { None }
}

/// Plays a value whose parts may differ although it is equal. A player that compares it with a base gets only the
/// `bits`, which it keeps or sends whole, and any other the `parts`.
#[cfg(all(feature = "serde", feature = "alloc"))]
#[inline(always)]
pub(crate) fn unless_compared<P: Player, R>(
    player: &mut P,
    parts: impl FnOnce(&mut P) -> R,
    bits: impl FnOnce(&mut P) -> R,
) -> R {
    if const { !P::IS_WIRE } && matches!(player.role(), Role::Wire | Role::Compare | Role::Record(_)) {
        bits(player)
    } else {
        parts(player)
    }
}

/// Offers a way to make a valid value of answers that were made up. `None` if the source makes none up.
#[cfg(any(feature = "generate", feature = "serde"))]
#[inline(always)]
pub(crate) fn try_repair<S: SourceImpl, R>(
    source: &mut S,
    repair: impl FnOnce(&mut S, super::traits::MakeUp) -> R,
) -> Option<R> {
    if const { cfg!(feature = "generate") && !S::IS_WIRE }
        && let Role::Generate(make_up) = source.role()
    {
        return Some(repair(source, make_up));
    }
    None
}
