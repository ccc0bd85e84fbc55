//! Lists and arrays as runs of equal elements.
//!
//! Elements are equal if their codes are. Each run is as long as it can be, so the next starts with another code,
//! and the question that would tell it from the one before is left out.

use alloc::{boxed::Box, vec::Vec};
use core::cell::RefCell;
use core::ops::Range;

use super::len::Len;
use super::list::{Sequence, list};
use super::{Gamma, array, range};
use crate::bits::{BitBuffer, Counter, Put, STEP, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::replay::{decode_as_leaf, encode_as_leaf, resume};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::place::Place;
use crate::player::leaf::{self, Answer, Label};
use crate::player::limit::{charge, nested};
use crate::player::parts::packed;
use crate::player::span::encode_packed;
use crate::player::traits::Player;
use crate::player::wire::Wire;

/// A list or an array as its runs of equal elements: `item` once for each run, and then the run's length in [`Gamma`].
///
/// Elements are equal if they have the same code, so they need no `PartialEq`. A run of one costs one bit more than
/// its element.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, runs}};
///
/// let mut chunk = [0u8; 4096];
/// chunk[..1000].fill(7);
/// let codec = Codec::of(runs(Plain));
/// assert_eq!(codec.to_vec(&chunk)?.len(), 8);
/// assert_eq!(codec.from_slice::<[u8; 4096]>(&codec.to_vec(&chunk)?)?, chunk);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "rle", alias = "run_length")]
pub const fn runs<G>(item: G) -> Runs<G> {
    Runs { item, len: Len::ANY }
}

/// The game that [`runs`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Runs<G> {
    item: G,
    len: Len,
}

impl<G> Runs<G> {
    /// Allows only the lengths in `len`. That of an array takes no bits either way.
    #[must_use]
    pub fn with_len(self, len: Len) -> Self {
        Self { len, ..self }
    }

    /// Finds the runs in one pass, so that a recursive type is encoded once, and spells them in a second.
    pub(crate) fn encode_items<C: Sequence>(&self, items: &C, sink: &mut impl Sink) -> Result<()>
    where
        G: Game<C::Item>,
    {
        let (finder, mut scratch) = (
            Finder(&self.item, RefCell::default()),
            Wire { bits: Counter::default(), budget: *sink.budget() },
        );
        items.encode_items(&finder, &mut scratch)?;
        *sink.budget() = scratch.budget;
        let progress = RefCell::new(Progress { left: items.count(), ..Progress::default() });
        items.encode_items(&Writer { item: &self.item, found: finder.1.into_inner(), progress }, sink)
    }

    pub(crate) fn decode_items<C: Sequence<Item: Clone>>(
        &self,
        count: usize,
        source: &mut impl Source,
    ) -> Result<C>
    where
        G: Game<C::Item>,
    {
        let state = (Progress { left: count, ..Progress::default() }, BitBuffer::default(), None);
        C::decode_items(&Reader { item: &self.item, state: RefCell::new(state) }, count, source)
    }
}

impl<C: Sequence<Item: Clone>, G: Game<C::Item>> Game<C> for Runs<G> {
    fn encode<S: Sink>(&self, items: &C, sink: &mut S) -> Result<()> {
        let as_runs = |sink: &mut S| {
            sink.out().fence();
            sink.within(Place::Length, |sink| self.len.encode(&items.count(), sink))?;
            sink.charge::<C::Item>(items.count())?;
            nested(sink, size_of::<C::Item>(), |sink| self.encode_items(items, sink))
        };
        encode_packed(sink, |sink| list(&self.item).with_len(self.len).encode(items, sink), as_runs)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<C> {
        let as_runs = |source: &mut S| {
            source.input().fence();
            let count = source.within(Place::Length, |source| self.len.decode(source))?;
            source.charge::<C::Item>(count)?;
            nested(source, size_of::<C::Item>(), |source| self.decode_items(count, source))
        };
        packed(source, |source| list(&self.item).with_len(self.len).decode(source), as_runs)
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("runs", [], [Game::<C>::shape(&list(&self.item).with_len(self.len), scope)])
    }

    crate::game::described!(|self, describer| {
        Ok(Game::<C>::describe_type(&list(&self.item).with_len(self.len), describer)?.with("runs", true))
    });
}

impl<T: Clone, G: Game<T>, const N: usize> Game<[T; N]> for Runs<G> {
    const MAX_BITS: Option<usize> =
        crate::game::bound::times(N, crate::game::bound::sum(&[G::MAX_BITS, Some(1)]));

    fn encode<S: Sink>(&self, items: &[T; N], sink: &mut S) -> Result<()> {
        self.len.check(N, ErrorKind::OutOfDomain)?;
        let as_runs = |sink: &mut S| self.encode_items(&items.as_slice(), sink);
        encode_packed(sink, |sink| array(&self.item).encode(items, sink), as_runs)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<[T; N]> {
        self.decode_boxed(source).map(|items| *items)
    }

    fn decode_boxed<S: Source>(&self, source: &mut S) -> Result<Box<[T; N]>> {
        self.len.check(N, ErrorKind::Invalid)?;
        let as_runs = |source: &mut S| {
            self.decode_items::<Vec<T>>(N, source)?.try_into().map_err(|_| Error::truncated())
        };
        packed(source, |source| array(&self.item).decode_boxed(source), as_runs)
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("runs", [], [Shape::Array(N, Box::new(self.item.shape(scope)))])
    }

    crate::game::described!(|self, describer| {
        self.len.check(N, ErrorKind::Unsupported)?;
        Ok(Game::<[T; N]>::describe_type(&array(&self.item), describer)?.with("runs", true))
    });
}

/// The runs of a list: where each one's code lies in `codes`, and how many elements it has.
#[derive(Default)]
struct Found {
    codes: BitBuffer,
    runs: Vec<(Range<u64>, usize)>,
}

impl Found {
    /// The bits in `range`, some at a time.
    fn pieces(&self, range: Range<u64>) -> impl Iterator<Item = (u64, u32)> {
        range.clone().step_by(STEP as usize).map(move |start| {
            let count = (range.end - start).min(STEP.into()) as u32;
            (self.codes.get(start, count), count)
        })
    }

    /// Whether `code` starts with the bits in `prefix`.
    fn starts_with(&self, code: &Range<u64>, prefix: Range<u64>) -> bool {
        let end = code.start + (prefix.end - prefix.start);
        end <= code.end && self.pieces(code.start..end).eq(self.pieces(prefix))
    }
}

/// Plays nothing, and adds each element to a run.
struct Finder<'a, G>(&'a G, RefCell<Found>);

impl<T, G: Game<T>> Game<T> for Finder<'_, G> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let found = &mut *self.1.borrow_mut();
        let start = found.codes.len();
        let mut scratch = Wire { bits: core::mem::take(&mut found.codes), budget: *sink.budget() };
        self.0.encode(value, &mut scratch)?;
        (found.codes, *sink.budget()) = (scratch.bits, scratch.budget);
        let code = start..found.codes.len();
        // No code is a prefix of another.
        let goes_on = found.runs.last().is_some_and(|(last, _)| found.starts_with(&code, last.clone()));
        match found.runs.last_mut() {
            Some((_, count)) if goes_on => {
                *count += 1;
                found.codes.truncate(start);
            }
            _ => found.runs.push((code, 1)),
        }
        Ok(())
    }

    fn decode<S: Source>(&self, _: &mut S) -> Result<T> {
        Err(ErrorKind::Invalid.into())
    }
}

#[derive(Default)]
struct Progress {
    /// How many runs have been started.
    runs: usize,
    /// How many elements have not been played, in the list and in this run.
    left: usize,
    left_in_run: usize,
}

impl Progress {
    /// Moves to the next element, and returns whether it starts a run.
    fn advance(&mut self) -> bool {
        let is_new = self.left_in_run == 0;
        (self.left, self.left_in_run) = (self.left - 1, self.left_in_run.saturating_sub(1));
        self.runs += usize::from(is_new);
        is_new
    }

    /// Has `play` play how many more elements the run has, unless the game has one value and so one run.
    fn play_length<P: Player>(
        &mut self,
        player: &mut P,
        has_others: bool,
        play: impl FnOnce(super::Range<usize, Gamma>, &mut P) -> Result<usize>,
    ) -> Result<()> {
        let lengths = range(if has_others { 0 } else { self.left }..=self.left).coded(Gamma);
        let tell = |more: &usize, tell: &mut dyn FnMut(Answer<'_>)| tell(Answer::Repeats(more + 1));
        self.left_in_run =
            leaf::traced(player, Label::Words(&"how many in a row?"), |player| play(lengths, player), tell)?;
        Ok(())
    }
}

const ELEMENT: &str = "which value starts the next run?";

/// The game of each element in turn, for the encoder of one list.
struct Writer<'a, G> {
    item: &'a G,
    found: Found,
    progress: RefCell<Progress>,
}

impl<T, G: Game<T>> Game<T> for Writer<'_, G> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let (progress, found) = (&mut *self.progress.borrow_mut(), &self.found);
        if !progress.advance() {
            return Ok(());
        }
        let [earlier @ .., (code, count)] = found.runs.get(..progress.runs).unwrap_or_default() else {
            return Err(ErrorKind::OutOfDomain.into());
        };
        let stem = earlier.last().map(|(last, _)| last.start..last.end - 1);
        let forced = stem.filter(|stem| found.starts_with(code, stem.clone()));
        let forced = forced.map_or(code.end, |stem| code.start + (stem.end - stem.start));
        encode_as_leaf(sink, ELEMENT, (self.item, value), |sink| {
            let pieces = found.pieces(code.start..forced).chain(found.pieces(forced + 1..code.end));
            pieces.for_each(|(bits, count)| sink.out().put(bits, count));
            Ok(())
        })?;
        progress.play_length(sink, !code.is_empty(), |game, sink| {
            game.encode(&(count - 1), sink).map(|()| count - 1)
        })
    }

    fn decode<S: Source>(&self, _: &mut S) -> Result<T> {
        Err(ErrorKind::Invalid.into())
    }
}

/// The element of a run, and what each copy of it is charged.
type Repeated<T> = (T, (usize, usize));

/// The mirror of [`Writer`]. It keeps the bits of the last run, which an older type could not spell again.
struct Reader<'a, T, G> {
    item: &'a G,
    state: RefCell<(Progress, BitBuffer, Option<Repeated<T>>)>,
}

impl<T: Clone, G: Game<T>> Game<T> for Reader<'_, T, G> {
    fn encode<S: Sink>(&self, _: &T, _: &mut S) -> Result<()> {
        Err(ErrorKind::OutOfDomain.into())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let (progress, code, repeated) = &mut *self.state.borrow_mut();
        if progress.advance() {
            let before = *source.budget();
            let value = decode_as_leaf(source, ELEMENT, self.item, |source| {
                depart(code, source.input()).and_then(|()| resume(self.item, code, source))
            })?;
            *repeated = Some((value, source.budget().spent_since(&before)));
            progress.play_length(source, code.len() > 0, |game, source| game.decode(source))?;
        } else if let Some((_, (bytes, unearned))) = *repeated {
            charge(source, bytes, 1).and_then(|()| charge(source, unearned, 0))?;
        }
        let value = if progress.left_in_run == 0 { repeated.take() } else { repeated.clone() };
        value.map(|(value, _)| value).ok_or_else(|| ErrorKind::Invalid.into())
    }
}

/// Turns `code` from the last run's into the start of the next one's, up to the first bit in which they differ.
fn depart(code: &mut BitBuffer, input: &mut impl Take) -> Result<()> {
    let Some(last) = code.len().checked_sub(1) else { return Ok(()) };
    let mut shared = 0;
    while shared < last && input.take(1)? == code.get(shared, 1) {
        shared += 1;
    }
    let other = code.get(shared, 1) ^ 1;
    code.truncate(shared);
    code.put(other, 1);
    Ok(())
}
