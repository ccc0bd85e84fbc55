//! How an attribute finds its way through a field's type to what it applies to.

#[cfg(feature = "alloc")]
use alloc::collections::{BTreeSet, BinaryHeap, LinkedList, VecDeque};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, vec::Vec};

use crate::game::bound;
use crate::games::{self, Array, List, Optional};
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

    pub const fn over(self, inner: Option<usize>) -> Option<usize> {
        bound::sum(&[self.fixed, bound::times(self.count, inner)])
    }
}

/// Declares a trait by which one kind of attribute reaches through options, pointers and arrays.
macro_rules! reach_trait {
    ($(#[$attribute:meta])* $trait:ident) => {
        $(#[$attribute])*
        pub trait $trait {
            /// What the attribute applies to.
            type Inner;
            /// The game of the whole, if `G` is the game of that.
            type Game<G>;
            const OUTER_BOUND: OuterBound;

            fn reach<G>(game: G) -> Self::Game<G>;
        }

        reach_through! { $trait:
            [] Option<T> => Optional, games::optional, T::OUTER_BOUND.after(1);
            [const N: usize] [T; N] => Array, games::array, T::OUTER_BOUND.times(N);
            #[cfg(feature = "alloc")]
            [] Box<T> => Pointer, games::pointer, T::OUTER_BOUND;
            #[cfg(feature = "alloc")]
            [] Rc<T> => Pointer, games::pointer, T::OUTER_BOUND;
            #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
            [] alloc::sync::Arc<T> => Pointer, games::pointer, T::OUTER_BOUND;
        }
    };
}

/// Declares a trait by which an attribute for scalars reaches through lists and sets as well.
macro_rules! scalar_reach_trait {
    ($(#[$attribute:meta])* $trait:ident) => {
        reach_trait!($(#[$attribute])* $trait);
        reach_through! { $trait: [] &[T] => List, games::list, OuterBound::UNBOUNDED; }
        #[cfg(feature = "alloc")]
        reach_through! { $trait:
            [] Vec<T> => List, games::list, OuterBound::UNBOUNDED;
            [] VecDeque<T> => List, games::list, OuterBound::UNBOUNDED;
            [] LinkedList<T> => List, games::list, OuterBound::UNBOUNDED;
            [] Box<[T]> => List, games::list, OuterBound::UNBOUNDED;
            [] Rc<[T]> => List, games::list, OuterBound::UNBOUNDED;
            #[cfg(target_has_atomic = "ptr")]
            [] alloc::sync::Arc<[T]> => List, games::list, OuterBound::UNBOUNDED;
            [] Cow<'_, [T]> where Clone => List, games::list, OuterBound::UNBOUNDED;
            [] BTreeSet<T> => Set, games::set, OuterBound::UNBOUNDED;
            [] BinaryHeap<T> => Set, games::multiset, OuterBound::UNBOUNDED;
            #[cfg(feature = "std")]
            [H] std::collections::HashSet<T, H> => Set, games::set, OuterBound::UNBOUNDED;
        }
    };
}

/// Lets `$trait` reach through containers of `T`.
macro_rules! reach_through {
    ($trait:ident: $($(#[$cfg:meta])* [$($generics:tt)*] $type:ty $(where $bound:path)? => $game:ident, $wrap:expr, $spread:expr;)*) => {$(
        $(#[$cfg])*
        #[diagnostic::do_not_recommend]
        impl<T: $trait $(+ $bound)?, $($generics)*> $trait for $type {
            type Inner = T::Inner;
            type Game<G> = $game<T::Game<G>>;
            const OUTER_BOUND: OuterBound = $spread;

            #[inline(always)]
            fn reach<G>(game: G) -> Self::Game<G> {
                $wrap(T::reach(game))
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
pub(crate) use {reach_target, reach_through};

scalar_reach_trait! {
    #[diagnostic::on_unimplemented(
        message = "this attribute is for integers, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays, lists and sets",
        note = "for a newtype, put the attribute on its own field; for a map, write `key(…)` or `value(…)`",
        note = "for a float, add `step = …` or `decimals = …`"
    )]
    Integers
}

/// One by one, since a blanket impl would overlap the one for `Box`.
macro_rules! integers {
    ($($integer:ty),*) => {
        reach_target! { Integers: $([] $integer; [] core::num::NonZero<$integer>;)* }
    };
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

scalar_reach_trait! {
    #[diagnostic::on_unimplemented(
        message = "this attribute is for floats, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays and lists",
        note = "for a newtype, put the attribute on its own field; for an integer, write `range` alone"
    )]
    Floats
}

reach_target! { Floats: [] f32; [] f64; }

scalar_reach_trait! {
    #[diagnostic::on_unimplemented(
        message = "this attribute is for strings, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box`, arrays, lists and sets",
        note = "for a newtype, put the attribute on its own field; for a map, write `key(…)` or `value(…)`"
    )]
    Texts
}

// Each type of string becomes a target where it becomes a collection.
reach_target! { Texts: [] char; }

reach_trait! {
    #[diagnostic::on_unimplemented(
        message = "this attribute is for a list, string, set or map, and `{Self}` holds none that it can reach",
        label = "it reaches through `Option`, `Box` and arrays",
        note = "for a newtype, put the attribute on its own field; for a number, write `range`"
    )]
    Collections
}
