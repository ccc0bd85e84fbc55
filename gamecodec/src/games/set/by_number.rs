//! Sets of integers: their count, and then their indices together, in the [`interpolative`](super::interpolative) code.

use alloc::vec::Vec;

use super::interpolative::Layout;
use super::{Order, Scratch, Set};
use crate::bits::Word;
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::{Ordinal, outside};
use crate::game::player::charge;
use crate::game::{Game, Sink, Source};
use crate::games::len::Len;
use crate::games::list::{push_toward, with_room};
use crate::place::Place;

/// The game of the count, which in a set cannot pass the size of the domain.
#[inline]
fn count_game<G>(set: &Set<G>, layout: &Layout) -> Len {
    if set.repeats { set.len } else { set.len.at_most(layout.domain.last_index().saturating_add(1)) }
}

/// Puts the keys in `order`, and spells them if there is a sink.
#[inline]
pub(super) fn encode<'a, K: 'a, G>(
    set: &Set<G>,
    ordinal: &Ordinal<K>,
    keys: impl ExactSizeIterator<Item = &'a K> + Clone,
    order: &mut Order,
    mut sink: Option<&mut impl Sink>,
) -> Result<()> {
    let layout = Layout::new(ordinal, set.repeats);
    let mut numbers = keys.clone().map(ordinal.to_number);
    if let Some(stranger) = numbers.find(|&number| layout.domain.index_of(number).is_none()) {
        return Err(outside(stranger, layout.domain.min(), layout.domain.max()));
    }
    if let Some(sink) = &mut sink {
        sink.within(Place::Length, |sink| count_game(set, &layout).encode(&keys.len(), sink))?;
    }
    let indices = keys.map(|key| layout.domain.index_of_word((ordinal.to_number)(key).bits()));
    if layout.is_narrow() {
        put(&layout, indices.map(|index| index as u64), order, sink)
    } else {
        put(&layout, indices, order, sink)
    }
}

#[inline]
fn put<W: Word>(
    layout: &Layout,
    mut indices: impl ExactSizeIterator<Item = W> + Clone,
    order: &mut Order,
    sink: Option<&mut impl Sink>,
) -> Result<()> {
    let mut rest = indices.clone();
    let first = rest.next().unwrap_or(W::ZERO);
    let is_next = |last: W, index: W| index > last || index == last && layout.gap == 0;
    match rest.try_fold(first, |last, index| is_next(last, index).then_some(index)) {
        Some(greatest) => sink.map_or(Ok(()), |sink| layout.put(indices.len(), indices, greatest, sink)),
        None => sort_and_put(layout, &mut indices, order, sink),
    }
}

#[inline(never)]
fn sort_and_put<W: Word>(
    layout: &Layout,
    indices: &mut dyn ExactSizeIterator<Item = W>,
    order: &mut Order,
    sink: Option<&mut impl Sink>,
) -> Result<()> {
    let mut sorted = Scratch::<_, 64>::new();
    let sorted = sorted.fill(indices.enumerate());
    sorted.sort_unstable_by_key(|&(_, index)| index);
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0].1 == pair[1].1 && layout.gap > 0) {
        let number = layout.domain.number_at(pair[0].1.into());
        return Err(Error::new(ErrorKind::OutOfDomain, format_args!("{number} is repeated in a set")));
    }
    order.set(sorted.iter().map(|&(position, _)| position));
    let greatest = sorted.last().map_or(W::ZERO, |&(_, index)| index);
    sink.map_or(Ok(()), |sink| {
        layout.put(sorted.len(), sorted.iter().map(|&(_, index)| index), greatest, sink)
    })
}

/// Decodes the members in ascending order, charging `size` bytes for each.
#[inline]
pub(super) fn decode<K, G>(
    set: &Set<G>,
    ordinal: &Ordinal<K>,
    size: usize,
    source: &mut impl Source,
) -> Result<Vec<K>> {
    let layout = Layout::new(ordinal, set.repeats);
    let count = source.within(Place::Length, |source| count_game(set, &layout).decode(source))?;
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
