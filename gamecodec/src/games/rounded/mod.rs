//! Integers, times and durations, rounded to a step.

pub(crate) mod grid;

use core::cell::Cell;
use core::fmt::{self, Debug, Display};
use core::marker::PhantomData;
use core::ops::{Bound, RangeBounds};

pub use self::grid::Discrete;
use self::grid::{Grid, NO_STEP, Ticks};
use super::integer::IntegerCode;
use super::len::Len;
use super::list::{Sequence, list};
use super::{Gamma, Uniform, range};
use crate::error::{Error, ErrorKind, Result};
use crate::game::loss::note_loss;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::domain::Number;
use crate::player::leaf::{self, Answer, Label};

/// The integers or times in `range`, each rounded to the nearest `step`. For a time, the step is a `Duration`.
///
/// Steps count from zero, which for an instant is the start of 1970, or from the bound nearest to it. A value decodes
/// as a step inside the range, so one that lies on a step is exact. With the range `..`, a signed type is played as
/// a sign and a count of steps, which suits a code such as [`Delta`](super::Delta).
///
/// ```
/// use gamecodec::{Codec, games::rounded};
/// use std::time::Duration;
///
/// let lap = Codec::of(rounded(..Duration::from_secs(64), Duration::from_millis(250)));
/// let bytes = lap.to_vec(&Duration::from_millis(1_300))?;
/// assert_eq!((bytes.len(), lap.from_slice(&bytes)?), (1, Duration::from_millis(1_250)));
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "quantize", alias = "quantise", alias = "step")]
pub fn rounded<T: Discrete>(range: impl RangeBounds<T>, step: T::Step) -> Rounded<T> {
    let ticks = |bound: Bound<&T>| match bound {
        Bound::Included(value) => value.to_ticks().map(Bound::Included),
        Bound::Excluded(value) => value.to_ticks().map(Bound::Excluded),
        Bound::Unbounded => Ok(Bound::Unbounded),
    };
    let tick = T::SCALE.tick.max(1) as u128;
    let grid =
        match (ticks(range.start_bound()), ticks(range.end_bound()), step.to_ticks().map(Number::as_u128)) {
            (Ok(start), Ok(end), Ok(Some(step))) if step % tick == 0 => {
                Grid::new(T::SCALE.domain, (start, end), (step / tick).into())
            }
            (Ok(_), Ok(_), Ok(None)) => Err(NO_STEP),
            _ => Err(NOT_WHOLE),
        };
    Rounded::new(grid, false, Uniform)
}

pub(crate) const NOT_WHOLE: &str = "bounds and steps are whole numbers for an integer, whole days for a date, and else seconds or a `Duration`";

/// The game that [`rounded`] makes.
pub struct Rounded<T, C = Uniform> {
    /// Or why it has no values. A range that earlier fields bound may turn out to have none.
    grid: Result<Grid, &'static str>,
    clamps: bool,
    code: C,
    of: PhantomData<fn(T) -> T>,
}

impl<T: Discrete, C: IntegerCode> Rounded<T, C> {
    #[inline(always)]
    pub(crate) const fn new(grid: Result<Grid, &'static str>, clamps: bool, code: C) -> Self {
        Self { grid, clamps, code, of: PhantomData }
    }

    /// Spells the count of steps in another code, to favour low values.
    #[inline(always)]
    pub const fn coded<D: IntegerCode>(self, code: D) -> Rounded<T, D> {
        Rounded::new(self.grid, self.clamps, code)
    }

    /// Encodes a value outside the range as the nearest one inside it.
    #[must_use]
    #[inline(always)]
    pub const fn clamped(self) -> Self {
        Self { clamps: true, ..self }
    }

    /// A list of such values that never descends, as in [`sorted`](super::sorted). Its gaps count steps.
    #[inline(always)]
    pub const fn sorted(self) -> SortedRounded<T, C> {
        SortedRounded { first: self, gaps: Gamma, len: Len::ANY }
    }

    #[inline(always)]
    fn grid(&self, kind: ErrorKind) -> Result<&Grid> {
        self.grid.as_ref().map_err(|fault| Error::fixed(kind, fault))
    }

    /// Plays `value` as one leaf, whose index `spell` plays.
    #[inline(always)]
    fn encode_by<S: Sink>(
        &self,
        value: &T,
        sink: &mut S,
        spell: impl FnOnce(&Grid, u128, &mut S) -> Result<()>,
    ) -> Result<()> {
        let (grid, number) = (self.grid(ErrorKind::OutOfDomain)?, value.to_ticks()?);
        let inside = grid.domain.nearest(number);
        if inside != number && !self.clamps {
            return Err(outside::<T>(value, *grid));
        }
        let index = grid.nearest(inside);
        note_loss(sink, || inside != number || grid.at(index) != number.bits());
        let tell =
            |(): &(), tell: &mut dyn FnMut(Answer<'_>)| tell(Answer::Words(&shown::<T>(grid.at(index))));
        leaf::traced(
            sink,
            Label::Words(&Asked::<T>(grid, PhantomData)),
            |sink| spell(grid, index, sink),
            tell,
        )
    }

    #[inline(always)]
    fn decode_by<S: Source>(
        &self,
        source: &mut S,
        spell: impl FnOnce(&Grid, &mut S) -> Result<u128>,
    ) -> Result<T> {
        let grid = self.grid(ErrorKind::Invalid)?;
        let tell = |&bits: &u128, tell: &mut dyn FnMut(Answer<'_>)| tell(Answer::Words(&shown::<T>(bits)));
        let spell = |source: &mut S| spell(grid, source).map(|index| grid.at(index));
        T::from_ticks(leaf::traced(source, Label::Words(&Asked::<T>(grid, PhantomData)), spell, tell)?)
    }

    #[inline(always)]
    fn put_index(&self, grid: &Grid, index: u128, sink: &mut impl Sink) -> Result<()> {
        let (zero, is_negative) = (grid.zero(), index < grid.zero());
        if grid.has_sign {
            sink.answer(is_negative)?;
        }
        let (size, last) =
            if is_negative { (zero - 1 - index, zero - 1) } else { (index - zero, grid.last - zero) };
        put_count(size, last, self.code, sink)
    }

    #[inline(always)]
    fn take_index(&self, grid: &Grid, source: &mut impl Source) -> Result<u128> {
        let (zero, is_negative) = (grid.zero(), grid.has_sign && source.answer()?);
        let size = take_count(if is_negative { zero - 1 } else { grid.last - zero }, self.code, source)?;
        Ok(if is_negative { zero - 1 - size } else { zero + size })
    }
}

impl Grid {
    /// The index that a count starts from.
    #[inline(always)]
    fn zero(&self) -> u128 {
        if self.has_sign { self.origin } else { 0 }
    }
}

/// Plays a `count` of `0..=last`, in the narrowest word that holds it.
#[inline(always)]
fn put_count(count: u128, last: u128, code: impl IntegerCode, sink: &mut impl Sink) -> Result<()> {
    match u64::try_from(last) {
        Ok(last) => range(0..=last).coded(code).encode(&(count as u64), sink),
        Err(_) => range(0..=last).coded(code).encode(&count, sink),
    }
}

#[inline(always)]
fn take_count(last: u128, code: impl IntegerCode, source: &mut impl Source) -> Result<u128> {
    match u64::try_from(last) {
        Ok(last) => range(0..=last).coded(code).decode(source).map(u128::from),
        Err(_) => range(0..=last).coded(code).decode(source),
    }
}

/// The value that has these ticks, in words.
fn shown<T: Ticks>(bits: u128) -> impl Display {
    struct Shown<T>(u128, PhantomData<T>);

    impl<T: Ticks> Display for Shown<T> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match T::from_ticks(self.0) {
                Ok(value) => value.fmt(f),
                Err(_) => write!(f, "{}", self.0 as i128),
            }
        }
    }

    Shown::<T>(bits, PhantomData)
}

#[cold]
#[inline(never)]
fn outside<T: Ticks>(value: &T, grid: Grid) -> Error {
    let [min, max] = [grid.domain.min(), grid.domain.max()].map(|end| shown::<T>(end.bits()));
    Error::new(ErrorKind::OutOfDomain, format_args!("{value:?} is outside {min}..={max}"))
}

struct Asked<'a, T>(&'a Grid, PhantomData<T>);

impl<T: Ticks> Display for Asked<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (grid, step) = (self.0, self.0.step.saturating_mul(T::SCALE.tick.max(1) as u128));
        match grid.domain == T::SCALE.domain {
            true => write!(f, "which {}", T::SCALE.meaning)?,
            false => write!(f, "which of {}..={}", shown::<T>(grid.at(0)), shown::<T>(grid.at(grid.last)))?,
        }
        write!(f, ", in steps of {}?", shown::<T::Step>(step))
    }
}

impl<T: Discrete, C: IntegerCode> Game<T> for Rounded<T, C> {
    const MAX_BITS: Option<usize> = {
        let width = u128::BITS - T::SCALE.domain.last_index().leading_zeros();
        crate::game::bound::sum(&[Some(1), super::integer::max_bits::<C>(width)])
    };

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.encode_by(value, sink, |grid, index, sink| self.put_index(grid, index, sink))
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.decode_by(source, |grid, source| self.take_index(grid, source))
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        use alloc::string::ToString;
        let Ok(grid) = &self.grid else { return Shape::Split(alloc::vec::Vec::new()) };
        let first = grid.domain.number_at(grid.at(0).wrapping_sub(grid.domain.min().bits()));
        let parameters: [&dyn Display; 4] = [&T::SCALE.meaning, &first, &grid.step, &grid.has_sign];
        let counts = Game::<u128>::shape(&range(0..=grid.last).coded(self.code), scope);
        Shape::custom("rounded", parameters.map(ToString::to_string), [counts])
    }

    crate::game::described!(|self, describer| {
        let (grid, plain) = (self.grid(ErrorKind::Unsupported)?, T::describe_plain(describer)?);
        let json = if T::SCALE.tick == 0 { plain } else { TypeJson::of("ticks", Ok(plain))? };
        let json = json.with("min", grid.domain.min()).with("max", grid.domain.max()).with("step", grid.step);
        let json = json.with_if(grid.has_sign, "signed", true).with_code(self.code.name(), "uniform");
        Ok(json.with_if(self.clamps, "clamp", true))
    });
}

impl<T, C: Copy> Clone for Rounded<T, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, C: Copy> Copy for Rounded<T, C> {}

impl<T, C> Debug for Rounded<T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rounded").field("grid", &self.grid).finish_non_exhaustive()
    }
}

/// The game that [`Rounded::sorted`] makes.
#[derive(Clone, Copy, Debug)]
pub struct SortedRounded<T, C: Copy = Uniform, D = Gamma> {
    first: Rounded<T, C>,
    gaps: D,
    len: Len,
}

impl<T, C: Copy, D> SortedRounded<T, C, D> {
    #[inline(always)]
    pub(crate) fn elements(&self) -> Next<'_, T, C, D> {
        Next(self, Cell::new(None))
    }

    /// Spells the gaps in another code.
    #[inline(always)]
    pub fn with_gaps<E: IntegerCode>(self, gaps: E) -> SortedRounded<T, C, E> {
        SortedRounded { first: self.first, gaps, len: self.len }
    }

    /// Allows only the lengths in `len`.
    #[must_use]
    #[inline(always)]
    pub fn with_len(self, len: Len) -> Self {
        Self { len, ..self }
    }
}

/// The game of each element in turn, for one list. It keeps the index of the one before.
pub(crate) struct Next<'a, T, C: Copy, D>(&'a SortedRounded<T, C, D>, Cell<Option<u128>>);

impl<T: Discrete, C: IntegerCode, D: IntegerCode> Game<T> for Next<'_, T, C, D> {
    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.0.first.encode_by(value, sink, |grid, index, sink| match self.1.replace(Some(index)) {
            None => self.0.first.put_index(grid, index, sink),
            Some(previous) if previous <= index => {
                put_count(index - previous, grid.last - previous, self.0.gaps, sink)
            }
            Some(previous) => {
                Err(super::sorted::descends(&shown::<T>(grid.at(index)), &shown::<T>(grid.at(previous))))
            }
        })
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.0.first.decode_by(source, |grid, source| {
            let index = match self.1.get() {
                None => self.0.first.take_index(grid, source)?,
                Some(previous) => previous + take_count(grid.last - previous, self.0.gaps, source)?,
            };
            self.1.set(Some(index));
            Ok(index)
        })
    }
}

impl<L: Sequence<Item = T>, T: Discrete, C: IntegerCode, D: IntegerCode> Game<L> for SortedRounded<T, C, D> {
    fn encode<S: Sink>(&self, items: &L, sink: &mut S) -> Result<()> {
        list(self.elements()).with_len(self.len).encode(items, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<L> {
        list(self.elements()).with_len(self.len).decode(source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        super::sorted::shape(self.gaps, Game::<L>::shape(&list(&self.first).with_len(self.len), scope))
    }

    crate::game::described!(|self, describer| {
        let json = list(&self.first).with_len(self.len).describe_as::<L>("sorted", describer)?;
        Ok(json.with("in_steps", true).with_code(self.gaps.name(), "exp-golomb"))
    });
}
