//! Sets of integers, in the binary interpolative code of Moffat and Stuiver over truncated binary.
//!
//! The count comes first. Then the middle member is coded within the room that the others leave it, and
//! each half likewise. If the members' own game favours small numbers, the greatest is coded before
//! them by its magnitude, so that small members stay cheap in a wide type.

use alloc::vec::Vec;

use super::{Scratch, Set};
use crate::bits::Word;
use crate::bits::codes::{Code, Uniform};
use crate::error::{Error, ErrorKind, Result};
use crate::game::domain::Domain;
use crate::game::integer::{Ordinal, outside};
use crate::game::leaf::{self, Answer, Question};
use crate::game::player::Player;
use crate::game::{Game, Sink, Source};
use crate::games::len::Len;
use crate::games::list::{push_toward, with_room};
use crate::place::Place;

/// How the members lie in their domain.
#[derive(Clone, Copy)]
struct Layout {
    domain: Domain,
    is_uniform: bool,
    /// The least distance between two members: 1 in a set, 0 in a multiset.
    gap: u64,
    len: Len,
}

impl Layout {
    fn new<T, G>(set: &Set<G>, ordinal: &Ordinal<T>) -> Self {
        let Ordinal { domain, is_uniform, .. } = *ordinal;
        let len = if set.repeats { set.len } else { set.len.at_most(domain.last_index().saturating_add(1)) };
        Self { domain, is_uniform, gap: (!set.repeats).into(), len }
    }

    fn is_narrow(&self) -> bool {
        self.domain.last_index() <= u64::MAX.into()
    }

    /// Plays one member, which `spell` returns the index of, as a leaf.
    #[inline(always)]
    fn member<P: Player, W: Word>(
        &self,
        player: &mut P,
        rank: usize,
        spell: impl FnOnce(&mut P) -> Result<W>,
    ) -> Result<W> {
        crate::game::player::within(player, Place::Element(rank), |player| {
            let question = Question::Integer(self.domain, Uniform.name());
            leaf::traced(player, question, spell, |&index, tell| tell(Answer::Index(index.into())))
        })
    }

    /// Visits `count` members in the order of their codes. `play` codes the one of a rank, given its least
    /// possible index, how far above that it may lie, and whether it is coded by magnitude; and `visit` then
    /// gets them all in ascending order.
    #[inline(always)]
    fn walk<W: Word>(
        &self,
        count: usize,
        mut play: impl FnMut(usize, W, W, bool) -> Result<W>,
        mut visit: impl FnMut(W) -> Result<()>,
    ) -> Result<()> {
        let Some(last) = count.checked_sub(1) else { return Ok(()) };
        // Taking the forced gaps out of the indices leaves a multiset in `0..=slack`.
        let gaps = |rank: usize| W::from(rank as u64 * self.gap);
        let slack = W::truncate(self.domain.last_index()) - gaps(last);
        let mut play = |rank, low: W, high: W, by_magnitude| {
            Ok(play(rank, low + gaps(rank), high - low, by_magnitude)? - gaps(rank))
        };
        let mut visit = |rank, index: W| visit(index + gaps(rank));
        if self.is_uniform {
            return halve(0..count, W::ZERO, slack, &mut play, &mut visit);
        }
        let greatest = play(last, W::ZERO, slack, true)?;
        halve(0..last, W::ZERO, greatest, &mut play, &mut visit)?;
        visit(last, greatest)
    }
}

/// It recurses once for each bit of the count.
fn halve<W: Word>(
    mut ranks: core::ops::Range<usize>,
    mut low: W,
    high: W,
    play: &mut impl FnMut(usize, W, W, bool) -> Result<W>,
    visit: &mut impl FnMut(usize, W) -> Result<()>,
) -> Result<()> {
    while !ranks.is_empty() {
        let middle = ranks.start + ranks.len() / 2;
        let index = play(middle, low, high, false)?;
        if ranks.start < middle {
            halve(ranks.start..middle, low, index, play, visit)?;
        }
        visit(middle, index)?;
        (ranks.start, low) = (middle + 1, index);
    }
    Ok(())
}

/// The numbers of `0..=max` whose highest bit is at `place`, as their first and how many follow it.
fn magnitude_class<W: Word>(place: u64, max: W) -> (W, W) {
    let first = W::from(place > 0) << place as u32;
    (first, W::ones(place as u32 + 1).min(max) - first)
}

fn place_of<W: Word>(number: W) -> u64 {
    ((number | W::ONE).width() - 1).into()
}

/// Sorts the entries, spells their keys if `spell`, and hands them in order to `then`.
pub(super) fn encode<'a, K: 'a, V: 'a, G, S: Sink>(
    set: &Set<G>,
    ordinal: &Ordinal<K>,
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
    spell: bool,
    sink: &mut S,
    then: impl FnOnce(&mut S, &mut dyn ExactSizeIterator<Item = (&'a K, &'a V)>) -> Result<()>,
) -> Result<()> {
    let (layout, mut stranger) = (Layout::new(set, ordinal), None);
    let indexed = entries.map(|(key, value)| {
        let number = (ordinal.to_number)(key);
        let index = layout.domain.index_of(number).unwrap_or_else(|| {
            stranger = Some(number);
            0
        });
        (index, key, value)
    });
    let mut sorted = Scratch::<_, 64>::new();
    let sorted = sorted.fill(indexed);
    if let Some(number) = stranger {
        return Err(outside(number, layout.domain.min(), layout.domain.max()));
    }
    sorted.sort_unstable_by_key(|&(index, ..)| index);
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0].0 == pair[1].0 && !set.repeats) {
        let number = layout.domain.number_at(pair[0].0);
        return Err(Error::new(ErrorKind::OutOfDomain, format_args!("{number} is repeated in a set")));
    }
    match (spell, layout.is_narrow()) {
        (true, true) => put(&layout, sorted.len(), |rank| sorted[rank].0 as u64, sink)?,
        (true, false) => put(&layout, sorted.len(), |rank| sorted[rank].0, sink)?,
        (false, _) => {}
    }
    then(sink, &mut sorted.iter().map(|&(_, key, value)| (key, value)))
}

fn put<W: Word>(
    layout: &Layout,
    count: usize,
    index_at: impl Fn(usize) -> W,
    sink: &mut impl Sink,
) -> Result<()> {
    sink.within(Place::Length, |sink| layout.len.encode(&count, sink))?;
    let play = |rank, least: W, max: W, by_magnitude| {
        layout.member(sink, rank, |sink| {
            let (offset, mut class) = (index_at(rank) - least, (W::ZERO, max));
            if by_magnitude {
                Uniform.put(sink.out(), place_of(offset), place_of(max));
                class = magnitude_class(place_of(offset), max);
            }
            Uniform.put(sink.out(), offset - class.0, class.1);
            Ok(least + offset)
        })
    };
    layout.walk(count, play, |_| Ok(()))
}

/// Decodes the members in the order of their indices, charging for each as a `(K, V)`.
pub(super) fn decode<K, V, G>(
    set: &Set<G>,
    ordinal: &Ordinal<K>,
    source: &mut impl Source,
) -> Result<Vec<K>> {
    let layout = Layout::new(set, ordinal);
    let count = source.within(Place::Length, |source| layout.len.decode(source))?;
    source.charge::<(K, V)>(count)?;
    let mut members = with_room(count, source);
    let mut push = |index: u128| {
        push_toward(&mut members, count, (ordinal.from_bits)(layout.domain.word_at(index))?);
        Ok(())
    };
    if layout.is_narrow() {
        take(&layout, count, |index: u64| push(index.into()), source)?;
    } else {
        take(&layout, count, push, source)?;
    }
    Ok(members)
}

fn take<W: Word>(
    layout: &Layout,
    count: usize,
    visit: impl FnMut(W) -> Result<()>,
    source: &mut impl Source,
) -> Result<()> {
    let play = |rank, least: W, max: W, by_magnitude| {
        layout.member(source, rank, |source| {
            let mut class = (W::ZERO, max);
            if by_magnitude {
                class = magnitude_class(Uniform.take(source.input(), place_of(max))?, max);
            }
            Ok(least + class.0 + Uniform.take(source.input(), class.1)?)
        })
    };
    layout.walk(count, play, visit)
}
