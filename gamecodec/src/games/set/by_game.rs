//! The set game of *Every Bit Counts* as it stands: [`by_code`](super::by_code) for integers too, and no `Ord`.

use alloc::{collections::BTreeSet, vec::Vec};
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::HashSet;

use super::{Order, Set, by_code, multiset, repeated_member, set};
use crate::bits::Counter;
use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Plain, Sink, Source};
use crate::player::limit::nested;
use crate::player::parts::packed;
use crate::player::wire::Wire;

/// A set of whatever `item` plays, in the order of [`Codec::compare`](crate::Codec::compare). Each member is
/// played in the game [`after`](crate::games::after) the one before it.
///
/// The members of a `Vec` need no `Ord`, and decode in the game's order; a repeat is an error. For integers
/// [`set`] is smaller. For other members it has the same bits.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, set_by_game}};
///
/// let floats = Codec::of(set_by_game(Plain));
/// assert_eq!(floats.to_vec(&vec![0.5f32, 2.0])?, floats.to_vec(&vec![2.0f32, 0.5])?);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "setGame")]
pub const fn set_by_game<G>(item: G) -> SetByGame<G> {
    SetByGame(set(Unnumbered(item)))
}

/// As [`set_by_game`], for a `Vec` whose members may repeat.
#[doc(alias = "multisetGame")]
pub const fn multiset_by_game<G>(item: G) -> SetByGame<G> {
    SetByGame(multiset(Unnumbered(item)))
}

/// The game that [`set_by_game`] and [`multiset_by_game`] make.
#[derive(Clone, Copy, Debug)]
pub struct SetByGame<G>(Set<Unnumbered<G>>);

/// Hides that a game plays integers.
#[derive(Clone, Copy, Debug)]
struct Unnumbered<G>(G);

impl<T, G: Game<T>> Game<T> for Unnumbered<G> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.0.encode(value, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.0.decode(source)
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        self.0.shape(scope)
    }
}

impl<T, G: Game<T>> Game<Vec<T>> for SetByGame<G> {
    fn encode<S: Sink>(&self, members: &Vec<T>, sink: &mut S) -> Result<()> {
        // They decode in the order of their codes.
        crate::game::loss::note_loss(sink, || members.len() > 1);
        self.0.encode_entries(
            None::<&Plain>,
            members.iter().map(|member| (member, &())),
            members.iter(),
            || false,
            |_| true,
            sink,
        )
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Vec<T>> {
        // A source of values may list the members in any order, and repeat them.
        let listed = |source: &mut S| {
            let budget = *source.budget();
            let members =
                self.0.decode_listed(source, |member| member, |source| self.0.item.decode(source))?;
            let mut scratch = Wire { bits: Counter::default(), budget };
            let mut order = Order::new(true);
            by_code::encode(&self.0, members.iter(), &mut order, false, &mut scratch)
                .map_err(|_| repeated_member())?;
            let mut members: Vec<_> = members.into_iter().map(Some).collect();
            Ok(order.positions().iter().filter_map(|&position| members[position].take()).collect())
        };
        nested(source, size_of::<T>(), |source| {
            packed(source, listed, |source| self.0.decode_keys(size_of::<T>(), source))
        })
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        self.0.describe(scope)
    }
}

macro_rules! as_in_set {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $container:ty;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*, G: Game<T>> Game<$container> for SetByGame<G> {
            fn encode<S: Sink>(&self, members: &$container, sink: &mut S) -> Result<()> {
                self.0.encode(members, sink)
            }

            fn decode<S: Source>(&self, source: &mut S) -> Result<$container> {
                self.0.decode(source)
            }

            fn shape(&self, scope: &mut Scope) -> Shape {
                self.0.describe(scope)
            }
        }
    )*};
}

as_in_set! {
    [T: Ord] BTreeSet<T>;
    #[cfg(feature = "std")]
    [T: Eq + Hash, H: BuildHasher + Default] HashSet<T, H>;
}
