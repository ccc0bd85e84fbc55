//! The games that `len`, `set`, `key` and `value` name for each collection.

#[cfg(feature = "alloc")]
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String, vec::Vec};
pub use core::mem::needs_drop;

use super::reach::{OuterBound, reach_target};
use crate::game::{Plain, bound};
use crate::games::list::Sequence;
#[cfg(feature = "alloc")]
pub use crate::games::set::{Entries, Members};
use crate::games::spelled::Letters;
use crate::games::string::Str;
use crate::games::{self, Integer, Len, List, SizedText, Spelled, Text};
#[cfg(feature = "alloc")]
use crate::games::{Map, Set};

/// How a collection spells its elements, as far as a bound on its bits needs to know.
#[derive(Clone, Copy)]
pub enum Layout {
    Array(usize),
    List,
    Text,
    Set,
    Multiset,
}

impl Layout {
    /// The layout if a string in it has an alphabet, and so no flag.
    pub const fn spelled(self) -> Self {
        if matches!(self, Self::Text) { Self::List } else { self }
    }

    /// The bound of a collection of `len` elements, each within `item`.
    pub const fn max_bits(self, len: Len, item: Option<usize>) -> Option<usize> {
        let bounds =
            if let Self::Array(count) = self { Some((count as u64, count as u64)) } else { len.bounds() };
        let Some((min, max)) = bounds else { return Some(0) };
        let most = match (self, item) {
            (Self::Set, Some(bits @ ..24)) if max > 1 << bits => 1 << bits,
            _ if max > u32::MAX as u64 => return None,
            _ => max,
        };
        let (count, width) = (most as usize, (u64::BITS - most.leading_zeros()) as usize);
        let header =
            if max == u64::MAX { 2 * width + 2 } else { (u64::BITS - (max - min).leading_zeros()) as usize };
        match self {
            Self::Array(_) | Self::List => bound::sum(&[Some(header), bound::times(count, item)]),
            // The flag, and the index of the first char that is not ASCII.
            Self::Text => bound::sum(&[Some(header + 1 + width), bound::times(count, item)]),
            // A magnitude or an end mark, and a bit before each member.
            Self::Set | Self::Multiset => {
                bound::sum(&[Some(header + 7), bound::times(count, bound::sum(&[Some(1), item]))])
            }
        }
    }
}

/// Whether an element owns memory.
pub struct Owns<const MEMORY: bool>;

/// The type whose bound stands for that of an element `T`: itself, or one that has none.
pub type Bounding<O, T> = <O as StandIn<T>>::Type;

pub trait StandIn<T> {
    type Type;
}

impl<T> StandIn<T> for Owns<false> {
    type Type = T;
}

impl<T> StandIn<T> for Owns<true> {
    type Type = &'static ();
}

pub trait Items {
    type Item;
    const LAYOUT: Layout;
    /// The most elements that it can hold, which narrows any `len`.
    const CAPACITY: Option<usize> = None;
    /// A bound on the bits that tell a member's position, in a set that keeps its order.
    const RANK_BITS: usize = 0;
}

/// For `runs`.
impl<T, const N: usize> Items for [T; N] {
    type Item = T;
    const LAYOUT: Layout = Layout::Array(N);
}

/// The lengths in `len` that a `C` can have.
#[inline(always)]
pub const fn len_of<C: Items>(len: Len) -> Len {
    len.within_capacity(C::CAPACITY)
}

/// As [`Layout::max_bits`], for a `C`.
pub const fn collection_bits<C: Items>(layout: Layout, len: Len, item: Option<usize>) -> Option<usize> {
    layout.max_bits(len, bound::sum(&[item, Some(C::RANK_BITS)]))
}

/// The game of a collection with a `len`, if `G` is the game of its elements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot take these attributes together",
    note = "for a map, write `key(…)` or `value(…)`"
)]
pub trait WithLen<G> {
    type Game;

    fn game(items: G, len: Len) -> Self::Game;
}

#[diagnostic::do_not_recommend]
impl<T: Str, L: Letters + Copy> WithLen<Spelled<L>> for T {
    type Game = Spelled<L>;

    #[inline(always)]
    fn game(letters: Spelled<L>, len: Len) -> Spelled<L> {
        letters.with_len(len)
    }
}

/// A char, or a string of them.
pub trait CharCount {
    const COUNT: OuterBound;
}

impl CharCount for char {
    const COUNT: OuterBound = OuterBound::ONCE;
}

impl<T: Str> CharCount for T {
    const COUNT: OuterBound = match T::CAPACITY {
        Some(most) => OuterBound::up_to(most),
        None => OuterBound::UNBOUNDED,
    };
}

#[diagnostic::on_unimplemented(
    message = "`sorted` is for a list of integers, and `{Self}` is not one",
    note = "for times, add `step`; for other elements, write `set` or `multiset`"
)]
pub trait Ascending {
    type Integer: Integer;
}

#[diagnostic::do_not_recommend]
impl<I: Integer, C: Sequence<Item = I>> Ascending for C {
    type Integer = I;
}

#[diagnostic::do_not_recommend]
impl<C> Ascending for C
where
    for<'a> &'a (): super::reach::Never,
{
    type Integer = u8;
}

/// Makes collections the targets of `len`. `$items` is the game of their elements, of the type `$of`.
macro_rules! collections {
    ($layout:ident of $item:ty, $extra:tt |$items:ident: $of:ty, $len:ident| -> $game:ty $body:block
     $($(#[$cfg:meta])* [$($generics:tt)*] $type:ty;)*) => {$(
        $(#[$cfg])*
        collections!(@one $layout, $item, $extra, $items, $of, $len, $game, $body, [$($generics)*], $type);
    )*};
    (@target Text, $generics:tt $type:ty) => { reach_target! { Texts: $generics $type; } };
    (@target List, $generics:tt $type:ty) => { reach_target! { Sequences: $generics $type; } };
    (@target $($other:tt)*) => {};
    (@one $layout:ident, $item:ty, [$($extra:tt)*], $items:ident, $of:ty, $len:ident, $game:ty, $body:block,
     [$($generics:tt)*], $type:ty) => {
        reach_target! { Collections: [$($generics)*] $type; }
        collections!(@target $layout, [$($generics)*] $type);

        impl<$($generics)*> Items for $type {
            type Item = $item;
            const LAYOUT: Layout = Layout::$layout;
        }

        impl<$($extra)* $($generics)*> WithLen<$of> for $type {
            type Game = $game;

            #[inline(always)]
            fn game($items: $of, $len: Len) -> $game $body
        }
    };
}

collections! { List of T, [G,] |items: G, len| -> List<G, Len> { games::list(items).with_len(len) }
    [T] &[T];
    #[cfg(feature = "alloc")] [T] Vec<T>;
    #[cfg(feature = "alloc")] [T] VecDeque<T>;
    #[cfg(feature = "alloc")] [T] LinkedList<T>;
    #[cfg(feature = "alloc")] [T] Box<[T]>;
    #[cfg(feature = "alloc")] [T] Rc<[T]>;
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))] [T] alloc::sync::Arc<[T]>;
    #[cfg(feature = "alloc")] [T: Clone] Cow<'_, [T]>;
}

#[cfg(feature = "alloc")]
collections! { List of bool, [G,] |items: G, len| -> List<G, Len> { games::list(items).with_len(len) }
    [T: bitvec::store::BitStore, O: bitvec::order::BitOrder] bitvec::vec::BitVec<T, O>;
}

collections! { Text of char, [] |_chars: Plain, len| -> SizedText { Text.with_len(len) }
    [] &str;
    #[cfg(feature = "alloc")] [] String;
    #[cfg(feature = "alloc")] [] Box<str>;
    #[cfg(feature = "alloc")] [] Rc<str>;
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))] [] alloc::sync::Arc<str>;
    #[cfg(feature = "alloc")] [] Cow<'_, str>;
}

#[cfg(feature = "alloc")]
collections! { Set of T, [G,] |items: G, len| -> Set<G> { games::set(items).with_len(len) }
    [T] BTreeSet<T>;
    #[cfg(feature = "std")] [T, H] std::collections::HashSet<T, H>;
}

#[cfg(feature = "alloc")]
collections! { Multiset of T, [G,] |items: G, len| -> Set<G> { games::multiset(items).with_len(len) }
    [T] BinaryHeap<T>;
}

#[cfg(feature = "alloc")]
collections! { Set of (K, V), [] |_entries: Plain, len| -> Map<Plain, Plain> { games::map(Plain, Plain).with_len(len) }
    [K, V] BTreeMap<K, V>;
    #[cfg(feature = "std")] [K, V, H] std::collections::HashMap<K, V, H>;
}
