//! Sets of integers: their count, and then their indices together, in the [`interpolative`](super::interpolative) code.

use alloc::vec::Vec;

use super::interpolative::{BLOCK, Indices, Layout};
use super::{Order, Scratch, Set};
use crate::bits::Word;
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::{Ordinal, outside};
use crate::game::{Game, Sink, Source};
use crate::games::len::Len;
use crate::games::list::{push_toward, with_room};
use crate::place::Place;
use crate::player::domain::{Number, Numbering};
use crate::player::limit::charge;

/// The indices of a container's keys. Behind this, all containers share the code that sorts and spells them.
trait Keys<W> {
    /// Lends `visit` a copy of the keys that are left.
    fn fork(&self, visit: &mut dyn FnMut(&mut dyn Keys<W>));

    /// Uses up a key for each slot, or returns the first that is outside the domain.
    fn take_into(&mut self, slots: &mut [W]) -> Result<(), Number>;
}

impl<W: Word, I: Iterator<Item = Result<u128, Number>> + Clone> Keys<W> for I {
    fn fork(&self, visit: &mut dyn FnMut(&mut dyn Keys<W>)) {
        visit(&mut self.clone());
    }

    fn take_into(&mut self, slots: &mut [W]) -> Result<(), Number> {
        slots.iter_mut().zip(self).try_for_each(|(slot, index)| index.map(|index| *slot = W::truncate(index)))
    }
}

/// So many indices are copied to the stack. More are spelled from their container, if they ascend there.
const COPIED: usize = 2 * BLOCK;

/// Shows `visit` the next `count` indices without using them up. Returns whether all were within the domain, and
/// it accepted them.
#[inline(never)]
fn scan<W: Word>(keys: &dyn Keys<W>, count: usize, visit: &mut dyn FnMut(&[W]) -> bool) -> bool {
    let (mut block, mut is_within) = ([W::ZERO; BLOCK], false);
    keys.fork(&mut |keys| {
        is_within = (0..count).step_by(BLOCK).all(|start| {
            let block = &mut block[..BLOCK.min(count - start)];
            keys.take_into(block).is_ok() && visit(block)
        });
    });
    is_within
}

/// Keys that are within the domain and ascend as they are.
impl<W: Word> Indices<W> for &mut dyn Keys<W> {
    fn ahead(&self, skipped: usize) -> W {
        let mut index = W::ZERO;
        scan(*self, skipped + 1, &mut |block| block.last().map(|&last| index = last).is_some());
        index
    }

    fn fill(&mut self, slots: &mut [W]) {
        (**self).take_into(slots).ok();
    }
}

/// The game of the count, which in a set cannot pass the size of the domain.
fn count_game(len: Len, layout: &Layout) -> Len {
    if layout.gap == 0 { len } else { len.at_most(layout.domain.last_index().saturating_add(1)) }
}

/// Puts the keys in `order`, and spells them if there is a sink.
#[inline]
pub(super) fn encode<'a, K: 'a>(
    set: &Set<impl Game<K>>,
    ordinal: &Ordinal<K>,
    keys: impl ExactSizeIterator<Item = &'a K> + Clone,
    order: &mut Order,
    sink: Option<&mut impl Sink>,
) -> Result<()> {
    let (layout, count) = (Layout::new(ordinal, set.repeats), keys.len());
    // Asking the game again, where the compiler can see it, folds the domain into the loop.
    let keys = &mut keys.map(|key| {
        let Some(ordinal) = set.item.ordinal() else { return Err(Number::ZERO) };
        let number = (ordinal.to_number)(key);
        let number = if ordinal.clamps { ordinal.domain.nearest(number) } else { number };
        ordinal.domain.signed_as(Numbering::Ascending).index_of(number).ok_or(number)
    });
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
    mut keys: &mut dyn Keys<W>,
    order: &mut Order,
    mut sink: Option<&mut impl Sink>,
) -> Result<()> {
    if let Some(sink) = &mut sink {
        sink.within(Place::Length, |sink| count_game(len, layout).encode(&count, sink))?;
    }
    let mut spell =
        |indices: &mut dyn Indices<W>| sink.as_mut().map_or(Ok(()), |sink| layout.put(count, indices, *sink));
    if count > COPIED && is_in_order(layout, keys, count) {
        return spell(&mut keys);
    }
    let (domain, mut indices) = (layout.domain, Scratch::<W, COPIED>::new());
    let indices = indices.blank(count);
    keys.take_into(indices).map_err(|key| outside(key, domain.min(), domain.max()))?;
    if !indices.is_sorted() {
        sort(indices, order);
    }
    if let Some(pair) = indices.windows(2).find(|pair| pair[0] == pair[1] && layout.gap > 0) {
        let number = domain.number_at(pair[0].into());
        return Err(Error::new(ErrorKind::OutOfDomain, format_args!("{number} is repeated in a set")));
    }
    spell(&mut &*indices)
}

fn is_in_order<W: Word>(layout: &Layout, keys: &dyn Keys<W>, count: usize) -> bool {
    let mut last = None;
    scan(keys, count, &mut |block| {
        block.iter().all(|&index| {
            last.replace(index).is_none_or(|last| last < index || last == index && layout.gap == 0)
        })
    })
}

#[inline(never)]
fn sort<W: Word>(indices: &mut [W], order: &mut Order) {
    let shift = if order.is_wanted() { (indices.len() as u64).width() } else { 0 };
    if indices.iter().fold(W::ZERO, |all, &index| all | index).width() + shift <= W::BITS {
        // With its position below it in the same word, an index sorts twice as fast as a pair would.
        for (index, position) in indices.iter_mut().zip(0_u64..) {
            *index = *index << shift | W::from(position) & W::ones(shift);
        }
        indices.sort_unstable();
        order.set(indices.iter().map(|&index| (index & W::ones(shift)).low_u64() as usize));
        indices.iter_mut().for_each(|index| *index = *index >> shift);
    } else {
        let mut unsorted = Scratch::<W, BLOCK>::new();
        let unsorted = unsorted.blank(indices.len());
        unsorted.copy_from_slice(indices);
        indices.sort_unstable();
        // The keys of a map are distinct, so a search finds where each went.
        let positions = order.set(0..indices.len());
        for (position, index) in unsorted.iter().enumerate() {
            positions[indices.partition_point(|other| other < index)] = position;
        }
    }
}

/// Decodes the members in ascending order, charging `size` bytes for each.
#[inline(never)]
pub(super) fn decode<K>(
    set: &Set<impl Game<K>>,
    ordinal: &Ordinal<K>,
    size: usize,
    source: &mut impl Source,
) -> Result<Vec<K>> {
    let (layout, count) = take_count(set, ordinal, size, source)?;
    let mut members = with_room(count, source);
    take_members(set, &layout, count, source, |member| {
        push_toward(&mut members, count, member);
        Ok(())
    })?;
    Ok(members)
}

#[inline(always)]
pub(super) fn take_count<K>(
    set: &Set<impl Game<K>>,
    ordinal: &Ordinal<K>,
    size: usize,
    source: &mut impl Source,
) -> Result<(Layout, usize)> {
    let layout = Layout::new(ordinal, set.repeats);
    let count = source.within(Place::Length, |source| count_game(set.len, &layout).decode(source))?;
    charge(source, count, size).map(|()| (layout, count))
}

#[inline(always)]
pub(super) fn take_members<K>(
    set: &Set<impl Game<K>>,
    layout: &Layout,
    count: usize,
    source: &mut impl Source,
    mut visit: impl FnMut(K) -> Result<()>,
) -> Result<()> {
    let mut push = |index: u128| {
        let ordinal = set.item.ordinal().ok_or(ErrorKind::Invalid)?;
        let bits = ordinal.domain.signed_as(Numbering::Ascending).word_at(index);
        visit((ordinal.from_bits)(bits)?)
    };
    if const { size_of::<K>() < 16 } || layout.is_narrow() {
        layout.take(
            count,
            &mut |indices: &[u64]| indices.iter().try_for_each(|&index| push(index.into())),
            source,
        )
    } else {
        layout.take(count, &mut |indices: &[u128]| indices.iter().copied().try_for_each(&mut push), source)
    }
}
