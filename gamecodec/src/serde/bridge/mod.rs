//! The game of any serde type. It turns serde's calls into the leaves and places that the derive would play.
//!
//! Nothing on the way to a part is inlined in a debug build, where each field would keep its own stack slots.

mod access;
mod decoder;
#[cfg(feature = "description")]
mod description;
mod encoder;
pub(crate) mod errors;
pub(crate) mod footprint;
mod parts;
#[cfg(feature = "description")]
mod probe;
#[cfg(not(feature = "alloc"))]
mod stack_text;

use core::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::Result;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::place::Place;
use crate::player::limit;
use crate::player::traits::Player;

/// Plays a type through its `Serialize` and `Deserialize`. It is the game that `#[game(serde)]` names.
///
/// The game is not proper. The module [`serde`](crate::serde) says where its bits differ from the derive's.
///
/// # Limits
///
/// Serde does not show pointers, so the count differs a little from the derive's.
///
/// - Each struct and enum is one level. So is an option, tuple or collection that is not directly inside one.
/// - The decoder charges each collection by the size of its elements, and each box of over 64 bytes.
/// - The encoder sees elements only by reference, and works their size out from their parts. It cannot see how
///   large a `None` or a small variant is. A list of many thousands of those, of a large type, may therefore encode
///   and then need a higher limit to decode.
/// - The stack is checked at each collection, and at each field that owns memory and has the size of a pointer.
///   Serde builds a boxed value on the stack before it boxes it, which counts among the frames of that level.
/// - Without `alloc`, a string or a run of bytes is decoded through 256 bytes of stack, and a longer one is
///   `Limit`.
///
/// ```
/// use gamecodec::{Codec, Limits, games::Serde};
///
/// let shallow = Codec::of(Serde).with_limits(Limits::new().with_depth(1));
/// assert!(shallow.to_vec(&vec![1u8]).is_ok());
/// assert!(shallow.to_vec(&vec![vec![1u8]]).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Serde;

impl<T: Serialize + DeserializeOwned> Game<T> for Serde {
    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        // A type may skip fields, or convert itself.
        crate::game::loss::note_loss(sink, || true);
        encoder::encode(value, sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        <Self as Halves>::decode(source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::custom("serde", [], [Shape::Opaque])
    }

    crate::game::described!(|self, describer| self::description::of::<T>(describer));
}

/// A serde format, each half of which needs only one of serde's traits.
pub(crate) trait Halves {
    fn encode<T: Serialize + ?Sized>(value: &T, sink: &mut impl Sink) -> Result<()>;

    fn decode<'de, T: Deserialize<'de>>(source: &mut impl Source) -> Result<T>;
}

impl Halves for Serde {
    #[inline]
    fn encode<T: Serialize + ?Sized>(value: &T, sink: &mut impl Sink) -> Result<()> {
        encoder::encode(value, sink)
    }

    #[inline]
    fn decode<'de, T: Deserialize<'de>>(source: &mut impl Source) -> Result<T> {
        T::deserialize(decoder::Decoder::of::<T>(source, false))
    }
}

/// The half of a format that needs only `Serialize`.
pub(crate) struct Writing<F>(pub(crate) F);

impl<'a, F: Halves, T: Serialize + ?Sized> Game<&'a T> for Writing<F> {
    #[inline]
    fn encode<S: Sink>(&self, value: &&'a T, sink: &mut S) -> Result<()> {
        F::encode(*value, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<&'a T> {
        crate::games::undecodable(source.input())
    }
}

/// The half of a format that needs only `Deserialize`.
pub(crate) struct Reading<'de, F>(pub(crate) F, pub(crate) PhantomData<&'de [u8]>);

impl<'de, F: Halves, T: Deserialize<'de>> Game<T> for Reading<'de, F> {
    fn encode<S: Sink>(&self, _: &T, _: &mut S) -> Result<()> {
        Err(errors::unsupported("this game only decodes"))
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        F::decode(source)
    }
}

/// Plays a part that its parent holds as a `Slot` of `size` bytes, with room on the stack if it may be a pointer.
/// A debug build, whose frames are large and whose time is not dear, takes any part for one.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_slot<Slot: ?Sized, P: Player, T>(
    player: &mut P,
    size: usize,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    if cfg!(debug_assertions) || const { core::mem::needs_drop::<Slot>() } && size <= 2 * size_of::<usize>() {
        limit::with_room(player, part)
    } else {
        part(player)
    }
}

/// The names of fields that have only a position.
const DIGITS: [&str; 16] =
    ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15"];

/// The place of such a field.
#[inline(always)]
fn numbered(owner: &'static str, index: usize) -> Place {
    named(owner, &DIGITS, index)
}

#[inline(always)]
fn named(owner: &'static str, names: &[&'static str], index: usize) -> Place {
    Place::Field { owner, name: name_at(names, index), index: index as u32 }
}

#[inline(always)]
fn name_at(names: &[&'static str], index: usize) -> &'static str {
    names.get(index).copied().unwrap_or("_")
}
