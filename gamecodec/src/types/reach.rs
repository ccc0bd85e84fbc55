//! How an attribute finds its way through a field's type to what it applies to.
//!
//! A type that holds others is a [`Holder`]. Each kind of attribute has a trait, which says what it applies to and
//! which kinds of holder it passes.

#[cfg(feature = "alloc")]
use alloc::collections::{BTreeSet, BinaryHeap, LinkedList, VecDeque};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, vec::Vec};
use core::fmt::Display;

use crate::game::bound;
use crate::games::{self, Array, List, Optional, Via};
#[cfg(feature = "alloc")]
use crate::games::{Pointer, Set};

/// Turns a bound on the inner game's bits into one on the outer's: it has `fixed` more, and plays it `count` times.
#[derive(Clone, Copy)]
pub struct OuterBound {
    fixed: Option<usize>,
    count: usize,
}

impl OuterBound {
    pub(crate) const ONCE: Self = Self { fixed: Some(0), count: 1 };
    pub(crate) const UNBOUNDED: Self = Self { fixed: None, count: 0 };

    pub(crate) const fn after(self, bits: usize) -> Self {
        Self { fixed: bound::sum(&[self.fixed, Some(bits)]), ..self }
    }

    pub(crate) const fn times(self, count: usize) -> Self {
        Self { fixed: bound::times(count, self.fixed), count: self.count.saturating_mul(count) }
    }

    /// Of a list of at most `capacity` elements.
    pub(crate) const fn up_to(capacity: usize) -> Self {
        Self::ONCE.times(capacity).after((usize::BITS - capacity.leading_zeros()) as usize)
    }

    const fn around(self, inner: Self) -> Self {
        Self { fixed: self.over(inner.fixed), count: self.count.saturating_mul(inner.count) }
    }

    pub const fn over(self, inner: Option<usize>) -> Option<usize> {
        bound::sum(&[self.fixed, bound::times(self.count, inner)])
    }
}

/// A type that holds values of another, and can play them in any game.
pub trait Holder {
    type Item;
    /// One of [`kind`].
    type Kind;
    /// Its game, if `G` is that of the items.
    type Game<G>;
    const OUTER_BOUND: OuterBound = OuterBound::ONCE;

    fn around<G>(game: G) -> Self::Game<G>;
}

/// The kinds of [`Holder`].
pub mod kind {
    /// An option or a pointer.
    pub struct Single;
    pub struct Array;
    /// A list, a set or a vector.
    pub struct Many;
    /// A type with `transparent`.
    pub struct Newtype;

    macro_rules! passes {
        ($($trait:ident: $($kind:ident),*;)*) => {$(
            pub trait $trait {}
            $(impl $trait for $kind {})*
        )*};
    }

    passes! {
        PassesScalars: Single, Array, Many, Newtype;
        PassesCollections: Single, Array, Newtype;
        PassesRuns: Single, Newtype;
        // A newtype often converts to what its field does, and then there would be two ways.
        PassesConversions: Single, Array, Many;
    }
}

/// Makes containers of `T` holders.
macro_rules! holders {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $type:ty $(where $bound:path)? => $kind:ident, $game:ty, $around:expr, $outer:expr;)*) => {$(
        $(#[$cfg])*
        impl<T $(: $bound)?, $($generics)*> $crate::types::reach::Holder for $type {
            type Item = T;
            type Kind = $crate::types::reach::kind::$kind;
            type Game<G> = $game;
            const OUTER_BOUND: $crate::types::reach::OuterBound = $outer;

            #[inline(always)]
            fn around<G>(game: G) -> $game {
                $around(game)
            }
        }
    )*};
}

holders! {
    [] Option<T> => Single, Optional<G>, games::optional, OuterBound::ONCE.after(1);
    [const N: usize] [T; N] => Array, Array<G>, games::array, OuterBound::ONCE.times(N);
    [] &[T] => Many, List<G>, games::list, OuterBound::UNBOUNDED;
}

#[cfg(feature = "alloc")]
holders! {
    [] Box<T> => Single, Pointer<G>, games::pointer, OuterBound::ONCE;
    [] Rc<T> => Single, Pointer<G>, games::pointer, OuterBound::ONCE;
    #[cfg(target_has_atomic = "ptr")]
    [] alloc::sync::Arc<T> => Single, Pointer<G>, games::pointer, OuterBound::ONCE;
    [] Vec<T> => Many, List<G>, games::list, OuterBound::UNBOUNDED;
    [] VecDeque<T> => Many, List<G>, games::list, OuterBound::UNBOUNDED;
    [] LinkedList<T> => Many, List<G>, games::list, OuterBound::UNBOUNDED;
    [] Box<[T]> => Many, List<G>, games::list, OuterBound::UNBOUNDED;
    [] Rc<[T]> => Many, List<G>, games::list, OuterBound::UNBOUNDED;
    #[cfg(target_has_atomic = "ptr")]
    [] alloc::sync::Arc<[T]> => Many, List<G>, games::list, OuterBound::UNBOUNDED;
    [] Cow<'_, [T]> where Clone => Many, List<G>, games::list, OuterBound::UNBOUNDED;
    [] BTreeSet<T> => Many, Set<G>, games::set, OuterBound::UNBOUNDED;
    [] BinaryHeap<T> => Many, Set<G>, games::multiset, OuterBound::UNBOUNDED;
    #[cfg(feature = "std")]
    [H] std::collections::HashSet<T, H> => Many, Set<G>, games::set, OuterBound::UNBOUNDED;
}

/// Nothing implements it. A trait with one blanket impl gets a second that needs it, so that the compiler rejects
/// both and gives the trait's own message. With one, it would also report the bound of that impl.
pub trait Never {}

/// Declares the traits by which attributes reach through the holders of a kind that `$passes`.
macro_rules! reach_traits {
    ($($(#[$attribute:meta])* $trait:ident: $passes:ident;)*) => {$(
        $(#[$attribute])*
        pub trait $trait {
            /// What the attribute applies to.
            type Inner;
            /// The game of the whole, if `G` is the game of that.
            type Game<G>;
            const OUTER_BOUND: OuterBound;

            fn reach<G>(game: G) -> Self::Game<G>;
        }

        #[diagnostic::do_not_recommend]
        impl<T: Holder<Kind: kind::$passes, Item: $trait>> $trait for T {
            type Inner = <T::Item as $trait>::Inner;
            type Game<G> = <T as Holder>::Game<<T::Item as $trait>::Game<G>>;
            const OUTER_BOUND: OuterBound = <T as Holder>::OUTER_BOUND.around(<T::Item as $trait>::OUTER_BOUND);

            #[inline(always)]
            fn reach<G>(game: G) -> <Self as $trait>::Game<G> {
                T::around(<T::Item as $trait>::reach(game))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> $trait for T where for<'a> &'a (): Never {
            type Inner = T;
            type Game<G> = G;
            const OUTER_BOUND: OuterBound = OuterBound::ONCE;

            fn reach<G>(game: G) -> G {
                game
            }
        }
    )*};
}

/// Makes types the ones that `$trait` reaches for.
macro_rules! reach_target {
    ($trait:ident: $($(#[$cfg:meta])* [$($generics:tt)*] $type:ty;)*) => {$(
        $(#[$cfg])*
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::types::reach::$trait for $type {
            type Inner = Self;
            type Game<G> = G;
            const OUTER_BOUND: $crate::types::reach::OuterBound = $crate::types::reach::OuterBound::ONCE;

            #[inline(always)]
            fn reach<G>(game: G) -> G {
                game
            }
        }
    )*};
}

#[allow(unused_imports, reason = "the containers of other crates are optional")]
pub(crate) use {holders, reach_target};

reach_traits! {
    #[diagnostic::on_unimplemented(
        message = "this attribute is for integers, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays, lists and sets",
        note = "a newtype needs `#[game(transparent)]` and no attribute on its field; for a map, write `key(…)` or `value(…)`",
        note = "for a float, add `step = …` or `decimals = …`; for a time, add `step = …`"
    )]
    Integers: PassesScalars;

    #[diagnostic::on_unimplemented(
        message = "`range` alone is for integers and times, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays, lists and sets",
        note = "a newtype needs `#[game(transparent)]` and no attribute on its field; for a map, write `key(…)` or `value(…)`",
        note = "for a float, add `step = …` or `decimals = …`; for a type parameter, write `with = …` and `bound = \"…\"`"
    )]
    Ranges: PassesScalars;

    #[diagnostic::on_unimplemented(
        message = "`step` is for floats, primitive integers and times, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays, lists and sets",
        note = "a newtype needs `#[game(transparent)]` and no attribute on its field; for a map, write `key(…)` or `value(…)`"
    )]
    Steps: PassesScalars;

    #[diagnostic::on_unimplemented(
        message = "this attribute is for floats, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays and lists",
        note = "a newtype needs `#[game(transparent)]` and no attribute on its field; for an integer, write `range` or `step`"
    )]
    Floats: PassesScalars;

    #[diagnostic::on_unimplemented(
        message = "this attribute is for strings, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays, lists and sets",
        note = "a newtype needs `#[game(transparent)]` and no attribute on its field; for a map, write `key(…)` or `value(…)`"
    )]
    Texts: PassesScalars;

    #[diagnostic::on_unimplemented(
        message = "this attribute is for a list, string, set or map, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box` and arrays",
        note = "a newtype needs `#[game(transparent)]` and no attribute on its field; for a number, write `range`"
    )]
    Collections: PassesCollections;

    #[diagnostic::on_unimplemented(
        message = "`runs` is for a list or an array, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option` and `Box`",
        note = "a newtype needs `#[game(transparent)]` and no attribute on its field; for a map, write `value(runs)`"
    )]
    Sequences: PassesRuns;
}

/// One by one, since a blanket impl would overlap the one for holders.
macro_rules! integers {
    ($($integer:ty),*) => {
        reach_target! { Integers: $([] $integer; [] core::num::NonZero<$integer>;)* }
        reach_target! { Ranges: $([] $integer; [] core::num::NonZero<$integer>;)* }
        reach_target! { Steps: $([] $integer;)* }
    };
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
reach_target! { Floats: [] f32; [] f64; }
reach_target! { Steps: [] f32; [] f64; }
// Each type of string or list becomes a target where it becomes a collection.
reach_target! { Texts: [] char; }
reach_target! { Sequences: [T, const N: usize] [T; N]; }

/// How `as = W` reaches what converts to `W`. The compiler infers `Depth`, which has a tuple for each holder.
#[diagnostic::on_unimplemented(
    message = "`{Self}` holds nothing that converts to `{W}` and back",
    label = "it reaches through `Option`, `Box`, arrays, lists and sets",
    note = "implement `Clone`, and `From` or `TryFrom` both ways with errors that implement `Display`"
)]
pub trait Conversions<W, Depth> {
    /// The game of the whole, if `G` is the game of `W`.
    type Game<G>;
    const OUTER_BOUND: OuterBound;

    fn reach<G>(game: G) -> Self::Game<G>;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + TryInto<W, Error: Display>, W: TryInto<T, Error: Display>> Conversions<W, ()> for T {
    type Game<G> = Via<W, G>;
    const OUTER_BOUND: OuterBound = OuterBound::ONCE;

    #[inline(always)]
    fn reach<G>(game: G) -> Via<W, G> {
        Via::of(game)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Holder<Kind: kind::PassesConversions, Item: Conversions<W, D>>, W, D> Conversions<W, (D,)> for T {
    type Game<G> = <T as Holder>::Game<<T::Item as Conversions<W, D>>::Game<G>>;
    const OUTER_BOUND: OuterBound =
        <T as Holder>::OUTER_BOUND.around(<T::Item as Conversions<W, D>>::OUTER_BOUND);

    #[inline(always)]
    fn reach<G>(game: G) -> <Self as Conversions<W, (D,)>>::Game<G> {
        T::around(<T::Item as Conversions<W, D>>::reach(game))
    }
}
