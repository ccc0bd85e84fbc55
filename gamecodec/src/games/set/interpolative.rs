//! Ascending indices in the binary interpolative code of Moffat and Stuiver, over truncated binary.
//!
//! The middle index is coded within the room that the others leave it, and then each half likewise. If the
//! members' own game favours small numbers, the outermost are coded before that by their magnitude, so that
//! small members stay cheap in a wide type.

use core::ops::Range;

use crate::bits::codes::{Code, Uniform};
use crate::bits::{Put, Take, Word};
use crate::error::Result;
use crate::game::integer::Ordinal;
use crate::game::{Sink, Source};
use crate::place::Place;
use crate::player::domain::{Domain, Numbering};
use crate::player::leaf::{self, Answer, Label, Question};
use crate::player::parts::within;
use crate::player::traits::Player;

/// How many indices are worked on at a time, on the stack.
pub(super) const BLOCK: usize = 64;

/// Ascending indices that can be read ahead of their turn.
pub(super) trait Indices<W> {
    /// The index after the next `skipped`. None is used up.
    fn ahead(&self, skipped: usize) -> W;

    /// Uses up one index for each slot.
    fn fill(&mut self, slots: &mut [W]);
}

impl<W: Word> Indices<W> for &[W] {
    fn ahead(&self, skipped: usize) -> W {
        self[skipped]
    }

    fn fill(&mut self, slots: &mut [W]) {
        let used;
        (used, *self) = self.split_at(slots.len());
        slots.copy_from_slice(used);
    }
}

/// How the members lie in their domain.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// In ascending order.
    pub(super) domain: Domain,
    /// The index near which members are expected, unless all are as likely.
    origin: Option<u128>,
    /// The least distance between two members: 1 in a set, 0 in a multiset.
    pub(super) gap: u64,
}

/// How one index is spelled, as its distance from the least that it could be.
#[derive(Clone, Copy)]
enum Spelling<W> {
    Uniform,
    Magnitude,
    /// A bit for whether it is below this distance, and then by its magnitude away from there.
    Around(W),
}

/// The members of some ranks. With the forced gaps taken out of their indices, they lie in `low..=high`.
struct Stretch<W> {
    ranks: Range<usize>,
    low: W,
    high: W,
}

impl<W: Word> Stretch<W> {
    fn middle(&self) -> usize {
        self.ranks.start + self.ranks.len() / 2
    }

    /// The stretches before and after the member of `rank`, which lies at `at`.
    fn split(self, rank: usize, at: W) -> (Self, Self) {
        let before = Self { ranks: self.ranks.start..rank, low: self.low, high: at };
        (before, Self { ranks: rank + 1..self.ranks.end, low: at, high: self.high })
    }
}

impl Layout {
    #[inline]
    pub(super) fn new<T>(ordinal: &Ordinal<T>, repeats: bool) -> Self {
        let Ordinal { domain, is_uniform, .. } = *ordinal;
        let negatives =
            if domain.numbering() == Numbering::Ascending { 0 } else { domain.min().bits().wrapping_neg() };
        let origin = (!is_uniform).then_some(negatives);
        Self { domain: domain.signed_as(Numbering::Ascending), origin, gap: (!repeats).into() }
    }

    #[inline]
    pub(super) fn is_narrow(&self) -> bool {
        self.domain.last_index() <= u64::MAX.into()
    }

    #[inline(always)]
    fn gaps<W: Word>(&self, rank: usize) -> W {
        W::from(rank as u64 * self.gap)
    }

    /// Plays the member of `rank` as a leaf. `spell` returns where it lies.
    #[inline(always)]
    fn member<P: Player, W: Word>(
        &self,
        player: &mut P,
        rank: usize,
        spell: impl FnOnce(&mut P) -> Result<W>,
    ) -> Result<W> {
        within(
            player,
            Place::Element(rank),
            #[inline(always)]
            |player| {
                let label = Label::Question(Question::Integer(self.domain, Uniform.name()));
                leaf::traced(player, label, spell, |&at, tell| {
                    tell(Answer::Index((at + self.gaps(rank)).into()))
                })
            },
        )
    }

    /// Has `play` code the members that go by magnitude, and returns the stretch between them.
    fn ends<W: Word>(
        &self,
        count: usize,
        mut play: impl FnMut(usize, &Stretch<W>, Spelling<W>) -> Result<W>,
    ) -> Result<Stretch<W>> {
        let high = W::truncate(self.domain.last_index()) - self.gaps(count - 1);
        let mut stretch = Stretch { ranks: 0..count, low: W::ZERO, high };
        let Some(origin) = self.origin.map(|origin| W::truncate(origin).min(high)) else {
            return Ok(stretch);
        };
        if origin > W::ZERO {
            let least = play(0, &stretch, Spelling::Around(origin))?;
            stretch = stretch.split(0, least).1;
        }
        if !stretch.ranks.is_empty() {
            let greatest = play(count - 1, &stretch, Spelling::Magnitude)?;
            stretch = stretch.split(count - 1, greatest).0;
        }
        Ok(stretch)
    }

    /// Spells `count` indices. It needs no heap.
    pub(super) fn put<W: Word>(
        &self,
        count: usize,
        indices: &mut dyn Indices<W>,
        sink: &mut impl Sink,
    ) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let stretch = self.ends(count, |rank, stretch, spelling| {
            self.put_member(rank, indices.ahead(rank), stretch, spelling, sink)
        })?;
        indices.fill(&mut [W::ZERO][..stretch.ranks.start]);
        self.put_stretch(stretch, indices, sink)
    }

    /// Uses up the stretch's indices. It recurses once for each bit of the count.
    fn put_stretch<W: Word>(
        &self,
        mut stretch: Stretch<W>,
        indices: &mut dyn Indices<W>,
        sink: &mut impl Sink,
    ) -> Result<()> {
        while stretch.ranks.len() > BLOCK {
            let (rank, before);
            rank = stretch.middle();
            let index = indices.ahead(rank - stretch.ranks.start);
            let at = self.put_member(rank, index, &stretch, Spelling::Uniform, sink)?;
            (before, stretch) = stretch.split(rank, at);
            self.put_stretch(before, indices, sink)?;
            indices.fill(&mut [W::ZERO]);
        }
        let (mut block, first) = ([W::ZERO; BLOCK], stretch.ranks.start);
        indices.fill(&mut block[..stretch.ranks.len()]);
        in_preorder(
            stretch,
            &mut [W::ZERO; BLOCK + 2],
            #[inline(always)]
            |rank, stretch| {
                sink.out().fence();
                self.put_member(rank, block[(rank - first) % BLOCK], stretch, Spelling::Uniform, sink)
            },
        )
    }

    #[inline(always)]
    fn put_member<W: Word>(
        &self,
        rank: usize,
        index: W,
        stretch: &Stretch<W>,
        spelling: Spelling<W>,
        sink: &mut impl Sink,
    ) -> Result<W> {
        self.member(
            sink,
            rank,
            #[inline(always)]
            |sink| {
                let at = index - self.gaps(rank);
                spelling.put(sink.out(), at - stretch.low, stretch.high - stretch.low);
                Ok(at)
            },
        )
    }

    /// Reads `count` indices, and hands them to `visit` in ascending order, a few at a time.
    pub(super) fn take<W: Word>(
        &self,
        count: usize,
        visit: &mut dyn FnMut(&[W]) -> Result<()>,
        source: &mut impl Source,
    ) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let stretch =
            self.ends(count, |rank, stretch, spelling| self.take_member(rank, stretch, spelling, source))?;
        let greatest = (stretch.ranks.end < count).then(|| stretch.high + self.gaps(count - 1));
        if stretch.ranks.start > 0 {
            visit(&[stretch.low])?;
        }
        self.take_stretch(stretch, visit, source)?;
        visit(greatest.as_slice())
    }

    fn take_stretch<W: Word>(
        &self,
        mut stretch: Stretch<W>,
        visit: &mut dyn FnMut(&[W]) -> Result<()>,
        source: &mut impl Source,
    ) -> Result<()> {
        while stretch.ranks.len() > BLOCK {
            let (rank, before);
            rank = stretch.middle();
            let at = self.take_member(rank, &stretch, Spelling::Uniform, source)?;
            (before, stretch) = stretch.split(rank, at);
            self.take_stretch(before, visit, source)?;
            visit(&[at + self.gaps(rank)])?;
        }
        let (mut bounds, ranks) = ([W::ZERO; BLOCK + 2], stretch.ranks.clone());
        in_preorder(
            stretch,
            &mut bounds,
            #[inline(always)]
            |rank, stretch| {
                source.input().fence();
                self.take_member(rank, stretch, Spelling::Uniform, source)
            },
        )?;
        let block = &mut bounds[1..=ranks.len()];
        block.iter_mut().zip(ranks).for_each(|(at, rank)| *at = *at + self.gaps(rank));
        visit(block)
    }

    #[inline(always)]
    fn take_member<W: Word>(
        &self,
        rank: usize,
        stretch: &Stretch<W>,
        spelling: Spelling<W>,
        source: &mut impl Source,
    ) -> Result<W> {
        self.member(
            source,
            rank,
            #[inline(always)]
            |source| Ok(stretch.low + spelling.take(source.input(), stretch.high - stretch.low)?),
        )
    }
}

/// Has `play` code each member of a stretch of at most a block, the middle one before its two halves.
/// `bounds` gets where they lie, between the ends of the stretch.
#[inline(always)]
fn in_preorder<W: Word>(
    whole: Stretch<W>,
    bounds: &mut [W; BLOCK + 2],
    mut play: impl FnMut(usize, &Stretch<W>) -> Result<W>,
) -> Result<()> {
    // A fixed order spares the branches of a recursion, which follow no pattern that a processor can learn.
    let (first, count) = (whole.ranks.start, whole.ranks.len());
    (bounds[0], bounds[count + 1]) = (whole.low, whole.high);
    for &[start, end] in &PREORDERS[count * count.saturating_sub(1) / 2..][..count] {
        let (start, end) = (usize::from(start), usize::from(end));
        let stretch =
            Stretch { ranks: first + start..first + end, low: bounds[start], high: bounds[end + 1] };
        let middle = (start + end) / 2;
        bounds[middle + 1] = play(first + middle, &stretch)?;
    }
    Ok(())
}

/// For each count up to a block in turn, the ranges of ranks whose middles come one after another.
static PREORDERS: [[u8; 2]; BLOCK * (BLOCK + 1) / 2] = {
    const fn fill(table: &mut [[u8; 2]], at: usize, start: u8, end: u8) {
        if start < end {
            let middle = (start + end) / 2;
            table[at] = [start, end];
            fill(table, at + 1, start, middle);
            fill(table, at + 1 + (middle - start) as usize, middle + 1, end);
        }
    }
    let (mut table, mut count) = ([[0; 2]; _], 1);
    while count <= BLOCK {
        fill(&mut table, count * (count - 1) / 2, 0, count as u8);
        count += 1;
    }
    table
};

impl<W: Word> Spelling<W> {
    #[inline(always)]
    fn put(self, out: &mut impl Put, offset: W, max: W) {
        match self {
            Self::Uniform => Uniform.put(out, offset, max),
            Self::Magnitude => put_by_magnitude(out, offset, max),
            Self::Around(origin) if offset < origin => {
                out.put(1, 1);
                put_by_magnitude(out, origin - W::ONE - offset, origin - W::ONE);
            }
            Self::Around(origin) => {
                out.put(0, 1);
                put_by_magnitude(out, offset - origin, max - origin);
            }
        }
    }

    #[inline(always)]
    fn take(self, input: &mut impl Take, max: W) -> Result<W> {
        match self {
            Self::Uniform => Uniform.take(input, max),
            Self::Magnitude => take_by_magnitude(input, max),
            Self::Around(origin) if input.take(1)? == 1 => {
                Ok(origin - W::ONE - take_by_magnitude(input, origin - W::ONE)?)
            }
            Self::Around(origin) => Ok(origin + take_by_magnitude(input, max - origin)?),
        }
    }
}

fn place_of<W: Word>(number: W) -> u64 {
    ((number | W::ONE).width() - 1).into()
}

/// The numbers of `0..=max` whose highest bit is at `place`, as their first and how many follow it.
fn magnitude_class<W: Word>(place: u64, max: W) -> (W, W) {
    let first = W::from(place > 0) << place as u32;
    (first, W::ones(place as u32 + 1).min(max) - first)
}

#[inline(never)]
fn put_by_magnitude<W: Word>(out: &mut impl Put, number: W, max: W) {
    let (first, last) = magnitude_class(place_of(number), max);
    Uniform.put(out, place_of(number), place_of(max));
    Uniform.put(out, number - first, last);
}

#[inline(never)]
fn take_by_magnitude<W: Word>(input: &mut impl Take, max: W) -> Result<W> {
    let (first, last) = magnitude_class(Uniform.take(input, place_of(max))?, max);
    Ok(first + Uniform.take(input, last)?)
}
