//! The game of a list: its length, then its elements.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
#[cfg(feature = "alloc")]
use core::mem::{ManuallyDrop, needs_drop};

use super::len::AnyLen;
use super::short_records;
use crate::bits::{Put, Take};
use crate::error::Result;
#[cfg(feature = "description")]
use crate::game::describe::{Describer, TypeJson};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::place::Place;
use crate::player::limit;
use crate::player::limit::{charge_coded, descend};
use crate::player::span;

/// A container that keeps its elements in order.
pub trait Sequence: Sized {
    type Item;

    /// Set for a container whose `==` ignores the order.
    const IS_UNORDERED: bool = false;

    /// How many elements it stores in the memory of one.
    #[doc(hidden)]
    const PACKED: usize = 1;

    fn count(&self) -> usize;

    /// Plays `game` on each element, through [`encode_slice`] or [`encode_each`].
    fn encode_items(&self, game: &impl Game<Self::Item>, sink: &mut impl Sink) -> Result<()>;

    /// Decodes `count` elements, which have been charged for.
    fn decode_items(game: &impl Game<Self::Item>, count: usize, source: &mut impl Source) -> Result<Self>;

    /// The same over the old elements.
    #[doc(hidden)]
    #[inline]
    fn decode_items_into(
        &mut self,
        game: &impl Game<Self::Item>,
        count: usize,
        source: &mut impl Source,
    ) -> Result<()> {
        Self::decode_items(game, count, source).map(|items| *self = items)
    }
}

/// The length of a `Vec`, slice or other list, then `item` for each element.
pub const fn list<G>(item: G) -> List<G> {
    List { item, len: AnyLen }
}

/// The game that [`list`] makes.
#[derive(Clone, Copy, Debug)]
pub struct List<G, L = AnyLen> {
    item: G,
    len: L,
}

impl<G> List<G> {
    /// Plays the length with another game, such as [`len`](super::len).
    #[inline(always)]
    pub fn with_len<L: Game<usize>>(self, len: L) -> List<G, L> {
        List { item: self.item, len }
    }
}

impl<C: Sequence, G: Game<C::Item>, L: Game<usize>> Game<C> for List<G, L> {
    #[inline(always)]
    fn encode<S: Sink>(&self, items: &C, sink: &mut S) -> Result<()> {
        let outcome = self.encode_list(items, sink);
        sink.out().fence();
        outcome
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<C> {
        self.decode_list(source)
    }

    #[inline(always)]
    fn decode_into<S: Source>(&self, items: &mut C, source: &mut S) -> Result<()> {
        self.decode_list_into(items, source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let list =
            Shape::List { len: Box::new(self.len.shape(scope)), item: Box::new(self.item.shape(scope)) };
        if C::IS_UNORDERED { scope.ambiguous(crate::game::shape::KEEPS_ORDER, list) } else { list }
    }

    crate::game::described!(|self, describer| {
        Ok(self.describe_as::<C>("list", describer)?.with_if(C::PACKED > 1, "packed", true).with_if(
            C::IS_UNORDERED,
            "distinct",
            true,
        ))
    });
}

/// All the lists of one type share these, and each loop has the registers to itself. Elements of bounded size do
/// not recurse, so they need no check of the stack. Small code gains more from folding a constant `len`.
impl<G, L: Game<usize>> List<G, L> {
    #[cfg(feature = "description")]
    pub(super) fn describe_as<C: Sequence>(&self, kind: &str, describer: &mut Describer) -> Result<TypeJson>
    where
        G: Game<C::Item>,
    {
        let json = TypeJson::of(kind, self.item.describe_type(describer))?;
        Ok(json.with_len(self.len.describe_type(describer)?).with("size", size_of::<C::Item>()))
    }

    #[cfg_attr(small_code, inline(always))]
    #[cfg_attr(not(small_code), inline(never))]
    fn encode_list<C: Sequence>(&self, items: &C, sink: &mut impl Sink) -> Result<()>
    where
        G: Game<C::Item>,
    {
        if const { G::MAX_BITS.is_none() } && !limit::has_room(sink) {
            return limit::on_new_stack(sink, move |sink| self.encode_list(items, sink));
        }
        let count = items.count();
        encode_len(&self.len, count, sink)?;
        sink.charge::<C::Item>(count.div_ceil(C::PACKED))?;
        descend(sink, size_of::<C::Item>(), false, |sink| items.encode_items(&self.item, sink))
    }

    #[cfg_attr(small_code, inline(always))]
    #[cfg_attr(not(small_code), inline(never))]
    fn decode_list<C: Sequence>(&self, source: &mut impl Source) -> Result<C>
    where
        G: Game<C::Item>,
    {
        if const { G::MAX_BITS.is_none() } && !limit::has_room(source) {
            return limit::on_new_stack(source, move |source| self.decode_list(source));
        }
        let count = self.decode_count::<C>(source)?;
        descend(source, size_of::<C::Item>(), false, |source| C::decode_items(&self.item, count, source))
    }

    #[inline(never)]
    fn decode_list_into<C: Sequence>(&self, items: &mut C, source: &mut impl Source) -> Result<()>
    where
        G: Game<C::Item>,
    {
        if const { G::MAX_BITS.is_none() } && !limit::has_room(source) {
            return limit::on_new_stack(source, move |source| self.decode_list_into(items, source));
        }
        let count = self.decode_count::<C>(source)?;
        descend(source, size_of::<C::Item>(), false, |source| {
            items.decode_items_into(&self.item, count, source)
        })
    }

    /// Decodes the length, and charges for the elements.
    #[inline(always)]
    fn decode_count<C: Sequence>(&self, source: &mut impl Source) -> Result<usize>
    where
        G: Game<C::Item>,
    {
        let count = decode_len(&self.len, source)?;
        if const { matches!(G::MAX_BITS, Some(0)) } {
            source.charge::<C::Item>(count.div_ceil(C::PACKED))?;
        } else {
            charge_coded(source, count.div_ceil(C::PACKED), size_of::<C::Item>())?;
        }
        Ok(count)
    }
}

/// The lists of all types share this.
#[cfg_attr(small_code, inline(always))]
#[cfg_attr(not(small_code), inline(never))]
fn encode_len(len: &impl Game<usize>, count: usize, sink: &mut impl Sink) -> Result<()> {
    sink.out().fence();
    sink.within(Place::Length, |sink| len.encode(&count, sink))
}

#[cfg_attr(small_code, inline(always))]
#[cfg_attr(not(small_code), inline(never))]
fn decode_len(len: &impl Game<usize>, source: &mut impl Source) -> Result<usize> {
    source.input().fence();
    source.within(Place::Length, |source| len.decode(source))
}

#[inline(always)]
pub(crate) fn encode_slice<T, S: Sink>(game: &impl Game<T>, items: &[T], sink: &mut S) -> Result<()> {
    if let Some(outcome) = game.encode_many(items, sink) {
        return outcome;
    }
    let done = short_records::encode(game, items, sink);
    encode_from(game, done, &items[done..], sink)
}

#[inline]
pub(crate) fn encode_each<'a, T: 'a>(
    game: &impl Game<T>,
    items: impl IntoIterator<Item = &'a T>,
    sink: &mut impl Sink,
) -> Result<()> {
    encode_from(game, 0, items, sink)
}

/// Plays the elements from the one at `first`.
#[inline]
fn encode_from<'a, T: 'a>(
    game: &impl Game<T>,
    first: usize,
    items: impl IntoIterator<Item = &'a T>,
    sink: &mut impl Sink,
) -> Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        sink.out().fence();
        span::element::<T, _>(
            sink,
            #[inline(always)]
            |sink| sink.within(Place::Element(first + index), |sink| game.encode(item, sink)),
        )?;
    }
    sink.out().fence();
    Ok(())
}

#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn decode_vec<T, S: Source>(game: &impl Game<T>, count: usize, source: &mut S) -> Result<Vec<T>> {
    if let Some(items) = game.decode_many(count, None, source) {
        return items;
    }
    fill_vec(game, with_room(count, source), count, source)
}

/// As [`decode_vec`], over `items`.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn decode_vec_into<T>(
    game: &impl Game<T>,
    items: &mut Vec<T>,
    count: usize,
    source: &mut impl Source,
) -> Result<()> {
    if let Some(outcome) = game.decode_many(count, Some(items), source) {
        return outcome.map(|new| *items = new);
    }
    items.truncate(if needs_drop::<T>() { count } else { 0 });
    decode_each_into(game, items, source)?;
    if items.len() < count {
        items.reserve_exact(room_for(count - items.len(), source));
        *items = fill_vec(game, core::mem::take(items), count, source)?;
    }
    Ok(())
}

#[inline]
pub(crate) fn decode_each_into<T>(
    game: &impl Game<T>,
    items: &mut [T],
    source: &mut impl Source,
) -> Result<()> {
    for (index, item) in items.iter_mut().enumerate() {
        source.input().fence();
        source.within(Place::Element(index), |source| game.decode_into(item, source))?;
    }
    source.input().fence();
    Ok(())
}

/// Decodes elements until there are `count`.
#[cfg(feature = "alloc")]
#[inline(always)]
fn fill_vec<T, S: Source>(
    game: &impl Game<T>,
    mut items: Vec<T>,
    count: usize,
    source: &mut S,
) -> Result<Vec<T>> {
    short_records::decode(game, &mut items, count, source);
    for index in items.len()..count {
        make_room(&mut items, count);
        source.input().fence();
        // Each step that handed a large element on would copy it.
        let place = Place::Element(index);
        let outer = source.enter_from(place).map_err(|error| error.within(place))?;
        match source.decode_part(game) {
            // There is room. Saying so keeps a call to grow, and its spills, out of the loop.
            Ok(item) if items.len() < items.capacity() => items.push(item),
            Ok(_) => unreachable!(),
            Err(error) => return Err(error.within(place)),
        }
        source.leave_to(outer).map_err(|error| error.within(place))?;
    }
    source.input().fence();
    Ok(items)
}

/// A vector for `count` elements that reserves no more than the input could hold, at a bit each.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn with_room<T>(count: usize, source: &mut impl Source) -> Vec<T> {
    Vec::with_capacity(room_for(count, source))
}

#[inline]
pub(crate) fn room_for(count: usize, source: &mut impl Source) -> usize {
    (count as u64).min(source.input().available()) as usize
}

/// Pushes one of `count` elements, never reserving past the last.
#[cfg(feature = "alloc")]
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn push_toward<T>(items: &mut Vec<T>, count: usize, item: T) {
    make_room(items, count);
    items.push(item);
}

#[cfg(feature = "alloc")]
#[inline(always)]
fn make_room<T>(items: &mut Vec<T>, count: usize) {
    if items.len() == items.capacity() {
        *items = grown(core::mem::take(items), count);
    }
}

/// By value, so that the caller's vector can stay in registers.
#[cfg(feature = "alloc")]
#[cold]
fn grown<T>(items: Vec<T>, count: usize) -> Vec<T> {
    // The memory has been charged for, so reserving it does not panic, and needs no code to drop the elements.
    let mut items = ManuallyDrop::new(items);
    let more = items.len().max(16).min(count - items.len());
    items.reserve_exact(more);
    ManuallyDrop::into_inner(items)
}

impl<T> Sequence for &[T] {
    type Item = T;

    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn encode_items(&self, game: &impl Game<T>, sink: &mut impl Sink) -> Result<()> {
        encode_slice(game, self, sink)
    }

    fn decode_items(_: &impl Game<T>, _: usize, source: &mut impl Source) -> Result<Self> {
        super::undecodable(source.input())
    }
}

#[cfg(feature = "alloc")]
mod owned {
    use alloc::collections::{LinkedList, VecDeque};
    use alloc::{borrow::Cow, rc::Rc};

    use super::{
        Box, Game, Result, Sequence, Sink, Source, Vec, decode_vec, decode_vec_into, encode_each,
        encode_slice,
    };

    macro_rules! sequences {
        ($($(#[$cfg:meta])* [$($bound:path)?] $list:ty: $encode:ident, $from_vec:expr $(, $to_vec:expr)?;)*) => {$(
            $(#[$cfg])*
            impl<T $(: $bound)?> Sequence for $list {
                type Item = T;

                #[inline]
                fn count(&self) -> usize {
                    self.len()
                }

                #[inline]
                fn encode_items(&self, game: &impl Game<T>, sink: &mut impl Sink) -> Result<()> {
                    $encode(game, self, sink)
                }

                #[inline]
                fn decode_items(game: &impl Game<T>, count: usize, source: &mut impl Source) -> Result<Self> {
                    decode_vec(game, count, source).map($from_vec)
                }

                $(
                    #[inline]
                    fn decode_items_into(&mut self, game: &impl Game<T>, count: usize, source: &mut impl Source) -> Result<()> {
                        let mut items = ($to_vec)(core::mem::take(self));
                        decode_vec_into(game, &mut items, count, source).map(|()| *self = $from_vec(items))
                    }
                )?
            }
        )*};
    }

    sequences! {
        [] Vec<T>: encode_slice, core::convert::identity, Vec::from;
        [] Box<[T]>: encode_slice, Self::from, Vec::from;
        [] Rc<[T]>: encode_slice, Self::from;
        #[cfg(target_has_atomic = "ptr")]
        [] alloc::sync::Arc<[T]>: encode_slice, Self::from;
        [Clone] Cow<'_, [T]>: encode_slice, Self::from, |list| if let Cow::Owned(items) = list { items } else { Vec::new() };
        [] VecDeque<T>: encode_each, Self::from, Vec::from;
        [] LinkedList<T>: encode_each, Self::from_iter;
    }
}
