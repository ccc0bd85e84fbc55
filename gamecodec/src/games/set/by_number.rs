//! Sets of integers: their count, and then their indices together, in the [`interpolative`](super::interpolative) code.

use alloc::vec::Vec;

use super::interpolative::{BLOCK, Indices, Layout};
use super::{Order, Scratch, Set};
use crate::bits::Word;
use crate::error::{Error, ErrorKind, Result};
use crate::game::domain::{Domain, Number};
use crate::game::integer::{Ordinal, outside};
use crate::game::player::charge;
use crate::game::{Game, Sink, Source};
use crate::games::len::Len;
use crate::games::list::{push_toward, with_room};
use crate::place::Place;

/// A container's keys. Behind this, all containers share the code that sorts and spells them.
trait Keys {
    /// Shows each key that is left to `visit`, until it returns `false`.
    fn scan(&self, visit: &mut dyn FnMut(Number) -> bool);

    fn next_key(&mut self) -> Option<Number>;
}

impl<I: Iterator<Item = Number> + Clone> Keys for I {
    fn scan(&self, visit: &mut dyn FnMut(Number) -> bool) {
        self.clone().all(visit);
    }

    fn next_key(&mut self) -> Option<Number> {
        self.next()
    }
}

/// Keys that ascend as they are, within a domain.
struct InOrder<'a>(&'a mut dyn Keys, Domain);

impl<W: Word> Indices<W> for InOrder<'_> {
    fn ahead(&self, skipped: usize) -> W {
        let (mut key, mut seen) = (Number::ZERO, 0);
        self.0.scan(&mut |next| {
            (key, seen) = (next, seen + 1);
            seen <= skipped
        });
        self.1.index_of_word(W::truncate(key.bits()))
    }

    fn fill(&mut self, slots: &mut [W]) {
        slots.fill_with(|| self.1.index_of_word(W::truncate(self.0.next_key().map_or(0, Number::bits))));
    }
}

/// The game of the count, which in a set cannot pass the size of the domain.
fn count_game(len: Len, layout: &Layout) -> Len {
    if layout.gap == 0 { len } else { len.at_most(layout.domain.last_index().saturating_add(1)) }
}

/// Puts the keys in `order`, and spells them if there is a sink.
#[inline]
pub(super) fn encode<'a, K: 'a, G>(
    set: &Set<G>,
    ordinal: &Ordinal<K>,
    keys: impl ExactSizeIterator<Item = &'a K> + Clone,
    order: &mut Order,
    sink: Option<&mut impl Sink>,
) -> Result<()> {
    let (layout, count, keys) =
        (Layout::new(ordinal, set.repeats), keys.len(), &mut keys.map(ordinal.to_number));
    if layout.is_narrow() {
        put::<u64>(&layout, set.len, count, keys, order, sink)
    } else {
        put::<u128>(&layout, set.len, count, keys, order, sink)
    }
}

#[inline(never)]
fn put<W: Word>(
    layout: &Layout,
    len: Len,
    count: usize,
    keys: &mut dyn Keys,
    order: &mut Order,
    mut sink: Option<&mut impl Sink>,
) -> Result<()> {
    if let Some(sink) = &mut sink {
        sink.within(Place::Length, |sink| count_game(len, layout).encode(&count, sink))?;
    }
    let mut spell =
        |indices: &mut dyn Indices<W>| sink.as_mut().map_or(Ok(()), |sink| layout.put(count, indices, *sink));
    if count > BLOCK && is_in_order(layout, keys) {
        return spell(&mut InOrder(keys, layout.domain));
    }
    spell(&mut sort(layout, count, keys, order, &mut Scratch::new())?)
}

fn is_in_order(layout: &Layout, keys: &dyn Keys) -> bool {
    let (mut last, mut is_in_order) = (None, true);
    keys.scan(&mut |key| {
        let is_next = last < Some(key) || last == Some(key) && layout.gap == 0;
        (last, is_in_order) = (Some(key), is_next && layout.domain.index_of(key).is_some());
        is_in_order
    });
    is_in_order
}

/// Each key's position and index, by index.
fn sort<'a, W: Word>(
    layout: &Layout,
    count: usize,
    keys: &mut dyn Keys,
    order: &mut Order,
    scratch: &'a mut Scratch<(usize, W), BLOCK>,
) -> Result<&'a [(usize, W)]> {
    let (domain, sorted) = (layout.domain, scratch.fill((0..count).map(|position| (position, W::ZERO))));
    for (_, index) in &mut *sorted {
        let key = keys.next_key().unwrap_or(Number::ZERO);
        *index = W::truncate(domain.index_of(key).ok_or_else(|| outside(key, domain.min(), domain.max()))?);
    }
    if !sorted.is_sorted_by_key(|&(_, index)| index) {
        sorted.sort_unstable_by_key(|&(_, index)| index);
        order.set(sorted.iter().map(|&(position, _)| position));
    }
    match sorted.windows(2).find(|pair| pair[0].1 == pair[1].1 && layout.gap > 0) {
        Some(pair) => {
            let number = domain.number_at(pair[0].1.into());
            Err(Error::new(ErrorKind::OutOfDomain, format_args!("{number} is repeated in a set")))
        }
        None => Ok(sorted),
    }
}

/// Decodes the members in ascending order, charging `size` bytes for each.
#[inline(never)]
pub(super) fn decode<K, G>(
    set: &Set<G>,
    ordinal: &Ordinal<K>,
    size: usize,
    source: &mut impl Source,
) -> Result<Vec<K>> {
    let layout = Layout::new(ordinal, set.repeats);
    let count = source.within(Place::Length, |source| count_game(set.len, &layout).decode(source))?;
    charge(source, count, size)?;
    let mut members = with_room(count, source);
    let mut push = |index: u128| {
        push_toward(&mut members, count, (ordinal.from_bits)(layout.domain.word_at(index))?);
        Ok(())
    };
    if layout.is_narrow() {
        layout.take(
            count,
            &mut |indices: &[u64]| indices.iter().try_for_each(|&index| push(index.into())),
            source,
        )?;
    } else {
        layout.take(
            count,
            &mut |indices: &[u128]| indices.iter().copied().try_for_each(&mut push),
            source,
        )?;
    }
    Ok(members)
}
