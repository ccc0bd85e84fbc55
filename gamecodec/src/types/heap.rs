//! Strings, pointers and collections on the heap.

use alloc::borrow::{Cow, ToOwned};
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{boxed::Box, ffi::CString, rc::Rc, string::String, vec::Vec};
use core::{ffi::CStr, num::NonZero};
#[cfg(feature = "std")]
use std::{
    collections::{HashMap, HashSet},
    hash::BuildHasher,
};

use bitvec::{boxed::BitBox, order::BitOrder, slice::BitSlice, store::BitStore, vec::BitVec};

use super::{default_game, default_game_of};
use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Plain, Sink, Source};
use crate::games::list::Sequence;
#[cfg(feature = "std")]
use crate::games::set::HashKey;
use crate::games::set::OrdKey;
use crate::games::{Text, list, map, multiset, pointer, set};
use crate::place::Place;

default_game! {
    [] String => Text;
    [T: GameCodec] Vec<T> => list(Plain);
    [T: GameCodec] VecDeque<T> => list(Plain);
    [T: GameCodec] LinkedList<T> => list(Plain);
    [T: GameCodec + OrdKey] BinaryHeap<T> => multiset(Plain);
    [T: GameCodec + OrdKey] BTreeSet<T> => set(Plain);
    [K: GameCodec + OrdKey, V: GameCodec] BTreeMap<K, V> => map(Plain, Plain);
    #[cfg(feature = "std")]
    [T: GameCodec + HashKey, H: BuildHasher + Default] HashSet<T, H> => set(Plain);
    #[cfg(feature = "std")]
    [K: GameCodec + HashKey, V: GameCodec, H: BuildHasher + Default] HashMap<K, V, H> => map(Plain, Plain);
    [T: BitStore, O: BitOrder] BitVec<T, O> => list(Plain);
}

macro_rules! pointers {
    ($($(#[$cfg:meta])* $($pointer:ident)::+),*) => {
        default_game! {$(
            $(#[$cfg])* [T: GameCodec] $($pointer)::+<T> => pointer(Plain);
            $(#[$cfg])* [T: GameCodec] $($pointer)::+<[T]> => list(Plain);
            $(#[$cfg])* [] $($pointer)::+<str> => Text;
        )*}
    };
}

pointers!(
    Box,
    Rc,
    #[cfg(target_has_atomic = "ptr")]
    alloc::sync::Arc
);

default_game_of! {
    [T: ToOwned<Owned: GameCodec> + GameCodec + ?Sized] Cow<'_, T> as T::Owned: |cow| &**cow, |owned| Self::Owned(owned);
    [T: BitStore, O: BitOrder] BitBox<T, O> as BitVec<T, O>: |bits| bits.as_bitslice(), |bits| bits.into_boxed_bitslice();
    [] CString as Vec<NonZero<u8>>: |text| text.as_c_str(), |bytes| bytes.into();
    [] Box<CStr> as CString: |text| &**text, |text| text.into();
    [] Rc<CStr> as CString: |text| &**text, |text| text.into();
    #[cfg(target_has_atomic = "ptr")]
    [] alloc::sync::Arc<CStr> as CString: |text| &**text, |text| text.into();
}

/// Plays copies of a container's elements, for one that does not store them as they are played.
struct Copies<I, const PACKED: usize>(I);

impl<I: ExactSizeIterator + Clone, const PACKED: usize> Sequence for Copies<I, PACKED> {
    type Item = I::Item;

    const PACKED: usize = PACKED;

    fn count(&self) -> usize {
        self.0.len()
    }

    fn encode_items(&self, game: &impl Game<I::Item>, sink: &mut impl Sink) -> Result<()> {
        let mut items = self.0.clone().enumerate();
        items
            .try_for_each(|(index, item)| sink.within(Place::Element(index), |sink| game.encode(&item, sink)))
    }

    fn decode_items(_: &impl Game<I::Item>, _: usize, source: &mut impl Source) -> Result<Self> {
        crate::games::undecodable(source.input())
    }
}

fn bits_of<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> impl Sequence<Item = bool> {
    Copies::<_, 8>((0..bits.len()).map(|index| bits[index]))
}

impl<T: BitStore, O: BitOrder> Sequence for BitVec<T, O> {
    type Item = bool;

    const PACKED: usize = 8;

    fn count(&self) -> usize {
        self.len()
    }

    fn encode_items(&self, game: &impl Game<bool>, sink: &mut impl Sink) -> Result<()> {
        bits_of(self).encode_items(game, sink)
    }

    fn decode_items(game: &impl Game<bool>, count: usize, source: &mut impl Source) -> Result<Self> {
        let mut bits =
            Self::with_capacity((count as u64).min(crate::bits::Take::available(source.input())) as usize);
        for index in 0..count {
            bits.push(source.within(Place::Element(index), |source| game.decode(source))?);
        }
        Ok(bits)
    }
}

impl<T: BitStore, O: BitOrder> GameCodec for BitSlice<T, O> {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        list(Plain).encode(&bits_of(self), sink)
    }

    #[inline]
    fn shape(scope: &mut Scope) -> Shape {
        <[bool]>::shape(scope)
    }

    crate::game::keyed!();
    crate::game::described!(|describer| BitVec::<T, O>::describe_type(describer));
}

impl GameCodec for CStr {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        let bytes = self.to_bytes().iter().map(|&byte| NonZero::new(byte).unwrap_or(NonZero::<u8>::MIN));
        list(Plain).encode(&Copies::<_, 1>(bytes), sink)
    }

    #[inline]
    fn shape(scope: &mut Scope) -> Shape {
        CString::shape(scope)
    }

    crate::game::keyed!();
    crate::game::described!(|describer| CString::describe_type(describer));
}
