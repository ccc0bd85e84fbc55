//! Lists of integers in ascending order, by their gaps.

use core::cell::Cell;
use core::fmt::Display;

use super::integer::{Gamma, IntegerCode};
use super::len::AnyLen;
use super::list::{Sequence, list};
use crate::bits::Word;
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::{self, Integer, Primitive, outside};
use crate::game::loss::encode_seen;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::domain::{Domain, Number};
use crate::player::leaf::{self, Answer, Label};

/// A list of integers that never descends: its length, `item` for the first, then each one's distance from
/// the one before, in [`Gamma`]. A list out of order is an error.
///
/// It suits numbers that lie close together, such as timestamps. For ones that are spread evenly over a range,
/// a multiset is smaller.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, sorted}};
///
/// let times = Codec::of(sorted(Plain));
/// assert_eq!(times.bit_len(&vec![1_700_000_000u32, 1_700_000_000, 1_700_000_002])?, 4 + 35 + 1 + 3);
/// assert_eq!(times.to_vec(&vec![2, 1]).unwrap_err().to_string(), "[1]: 1 follows 2 in a sorted list");
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline(always)]
pub const fn sorted<G>(item: G) -> Sorted<G> {
    Sorted { item, gaps: Gamma, len: AnyLen }
}

/// The game that [`sorted`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Sorted<G, C = Gamma, L = AnyLen> {
    item: G,
    gaps: C,
    len: L,
}

impl<G, C, L> Sorted<G, C, L> {
    /// Spells the gaps in another code.
    #[inline(always)]
    pub fn with_gaps<D: IntegerCode>(self, gaps: D) -> Sorted<G, D, L> {
        Sorted { item: self.item, gaps, len: self.len }
    }

    /// Plays the length with another game, such as [`len`](super::len).
    #[inline(always)]
    pub fn with_len<M: Game<usize>>(self, len: M) -> Sorted<G, C, M> {
        Sorted { item: self.item, gaps: self.gaps, len }
    }
}

/// The game of each element in turn, for one list.
pub(crate) struct Next<'a, I: Integer, G, C> {
    first: &'a G,
    gaps: C,
    /// What `first` plays, in ascending order.
    domain: Domain,
    clamps: bool,
    previous: Cell<Option<I>>,
}

impl<'a, I: Integer, G: Game<I>, C: IntegerCode> Next<'a, I, G, C> {
    #[inline(always)]
    fn new(first: &'a G, gaps: C) -> Self {
        let own = first.ordinal().and_then(|own| I::DOMAIN.between(own.domain.min(), own.domain.max()));
        Self::within(first, gaps, own.unwrap_or(I::DOMAIN), first.ordinal().is_some_and(|own| own.clamps))
    }

    #[inline(always)]
    pub(crate) fn within(first: &'a G, gaps: C, domain: Domain, clamps: bool) -> Self {
        Self { first, gaps, domain, clamps, previous: Cell::new(None) }
    }

    /// The index of `previous`, and the gaps that may follow it.
    #[inline(always)]
    fn after(&self, previous: I) -> (I::Word, Domain) {
        let index = self.domain.index_of_word(previous.to_word());
        let room = I::Word::truncate(self.domain.last_index()) - index;
        (index, u128::DOMAIN.between(Number::ZERO, Number::new(false, room.into())).unwrap_or(u128::DOMAIN))
    }
}

const GAP: Label<'static> = Label::Words(&"how far past the one before?");

fn tell_gap(gap: u128, value: Number, tell: &mut dyn FnMut(Answer<'_>)) {
    tell(Answer::Words(&format_args!("{gap}, so {value}")));
}

#[cold]
#[inline(never)]
pub(super) fn descends(value: &dyn Display, previous: &dyn Display) -> Error {
    Error::new(ErrorKind::OutOfDomain, format_args!("{value} follows {previous} in a sorted list"))
}

impl<I: Integer, G: Game<I>, C: IntegerCode> Game<I> for Next<'_, I, G, C> {
    #[inline(always)]
    fn encode<S: Sink>(&self, value: &I, sink: &mut S) -> Result<()> {
        let value = &if self.clamps { super::integer::clamp(*value, self.domain, sink)? } else { *value };
        let Some(previous) = self.previous.replace(Some(*value)) else {
            if self.first.ordinal().is_some() {
                return self.first.encode(value, sink);
            }
            let seen = encode_seen(self.first, value, sink)?;
            self.previous.set(seen.or(Some(*value)));
            return Ok(());
        };
        if *value < previous {
            return Err(descends(&value.to_number(), &previous.to_number()));
        }
        let (index, gaps) = self.after(previous);
        let gap = self.domain.index_of_word(value.to_word()).wrapping_sub(index);
        if gap.into() > gaps.last_index() {
            return Err(outside(value.to_number(), self.domain.min(), self.domain.max()));
        }
        let spell = |sink: &mut S| match I::BITS {
            ..=64 => integer::encode(sink, gaps, self.gaps, gap.low_u64()),
            _ => integer::encode::<u128>(sink, gaps, self.gaps, gap.into()),
        };
        leaf::traced(sink, GAP, spell, |(), tell| tell_gap(gap.into(), value.to_number(), tell))
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<I> {
        let value = match self.previous.get().map(|previous| self.after(previous)) {
            Some((index, gaps)) => {
                let spell = |source: &mut S| match I::BITS {
                    ..=64 => integer::decode::<u64>(source, gaps, self.gaps).map(I::Word::from),
                    _ => integer::decode(source, gaps, self.gaps).map(I::Word::truncate),
                };
                let gap = leaf::traced(source, GAP, spell, |&gap, tell| {
                    tell_gap(gap.into(), self.domain.number_at((index + gap).into()), tell);
                })?;
                I::from_word(self.domain.word_at(index + gap))?
            }
            None => self.first.decode(source)?,
        };
        self.previous.set(Some(value));
        Ok(value)
    }
}

impl<T, G, C: IntegerCode, L: Game<usize>> Game<T> for Sorted<G, C, L>
where
    T: Sequence<Item: Integer>,
    G: Game<T::Item>,
{
    #[inline]
    fn encode<S: Sink>(&self, items: &T, sink: &mut S) -> Result<()> {
        list(Next::new(&self.item, self.gaps)).with_len(&self.len).encode(items, sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        list(Next::new(&self.item, self.gaps)).with_len(&self.len).decode(source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        shape(self.gaps, Game::<T>::shape(&list(&self.item).with_len(&self.len), scope))
    }

    crate::game::described!(|self, describer| {
        let json = list(&self.item).with_len(&self.len).describe_as::<T>("sorted", describer)?;
        Ok(json
            .with_if(self.item.ordinal().is_some(), "by_number", true)
            .with_code(self.gaps.name(), "exp-golomb"))
    });
}

#[cfg(feature = "alloc")]
pub(super) fn shape(gaps: impl IntegerCode, list: Shape) -> Shape {
    Shape::custom("sorted", [gaps.name().family.into(), alloc::format!("{}", gaps.name().parameter)], [list])
}
