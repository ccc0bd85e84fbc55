//! Picks a transform for a column from a sample of it. No choice here is part of the format.

use alloc::vec::Vec;

use super::transform::{DECIMALS, DICTIONARY, DIFFERENCES, IDS, REPEATS};
use super::unsigned::Unsigned;
use super::{decimal, layout};

/// What a column's numbers stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hint {
    Integers,
    Floats,
    /// The elements of lists of bytes, which may be text.
    Bytes,
    /// Of distinct values, numbered as they first appear.
    Ids,
    /// What [`Transform::Ids`] makes of those.
    Codes,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Transform {
    Planes,
    Bins,
    Differences,
    Ids,
    Dictionary,
    Repeats,
    /// With so many places.
    Decimals(u8),
}

const SAMPLE: usize = 128;

/// A column that has two different values, and what some of them say about it.
pub(super) struct Sample<'a, T> {
    pub(super) column: &'a [T],
    pub(super) least: T,
    pub(super) greatest: T,
    pub(super) median: T,
    /// Values from all over the column, in ascending order.
    sorted: Vec<T>,
    /// What each of them differs by from the one before it in the column.
    differences: Vec<T>,
}

impl<'a, T: Unsigned> Sample<'a, T> {
    /// `None` if all the values are equal.
    pub(super) fn of(column: &'a [T]) -> Option<Self> {
        let ends = |(least, greatest): (T, T), &value: &T| (least.min(value), greatest.max(value));
        let (least, greatest) = column.iter().fold((column[0], column[0]), ends);
        if least == greatest {
            return None;
        }
        let (pairs, count) = (column.len() - 1, SAMPLE.min(column.len() - 1));
        // One from each stretch, at no fixed place in it, so that no period in the column can mislead.
        let position = |index: usize| {
            let within = ((index as u32).wrapping_mul(0x9E37_79B9) as u64 * (pairs / count) as u64) >> 32;
            index * pairs / count + within as usize
        };
        let pair = |at: usize| (column[at + 1], column[at + 1].minus(column[at]));
        let (mut sorted, differences): (Vec<T>, Vec<T>) = (0..count).map(position).map(pair).unzip();
        sorted.sort_unstable();
        Some(Self { column, least, greatest, median: sorted[count / 2], sorted, differences })
    }

    fn width(&self) -> u32 {
        self.greatest.minus(self.least).width()
    }

    /// The mean count of bits that `numbers` need.
    fn mean_width(&self, numbers: impl Iterator<Item = T>) -> f32 {
        numbers.map(T::width).sum::<u32>() as f32 / self.sorted.len() as f32
    }

    fn width_above_least(&self) -> f32 {
        self.mean_width(self.sorted.iter().map(|value| value.minus(self.least)))
    }

    fn width_around_median(&self) -> f32 {
        self.mean_width(self.sorted.iter().map(|value| value.minus(self.median).zigzag()))
    }

    /// Whether the values lie far nearer their median than their least.
    pub(super) fn is_centred(&self) -> bool {
        self.width_around_median() + 1.0 < self.width_above_least()
    }

    /// The greatest common divisor of all the differences, or 1.
    pub(super) fn step(&self) -> T {
        let mut step = self.greatest.minus(self.least).into();
        for value in &self.sorted {
            let mut other = value.minus(self.least).into();
            while other != 0 {
                (step, other) = (other, step % other);
            }
            if step == 1 {
                return T::truncate(1);
            }
        }
        let (divide, low_bits) = (layout::divider(T::truncate(step)), (1 << step.trailing_zeros()) - 1);
        let most = T::truncate(self.greatest.minus(self.least).into() / step);
        let is_multiple = |offset: T| (offset.into() & low_bits == 0) & (divide(offset) <= most);
        let divides_all =
            self.column.iter().fold(true, |all, value| all & is_multiple(value.minus(self.least)));
        T::truncate(if divides_all { step } else { 1 })
    }

    /// The count of places that leaves the fewest bits, if that is fewer than the floats have.
    fn places(&self) -> Option<u8> {
        let (mut best, mut least_bits) = (None, f32::MAX);
        // A usual value such as zero says nothing of the others.
        let mut distinct = self.sorted.clone();
        distinct.dedup();
        let some = || distinct.iter().step_by(distinct.len().div_ceil(24));
        for places in 0..=decimal::MOST_PLACES {
            let error =
                |&bits: &T| bits.minus(decimal::to_float(decimal::to_digits(bits, places), places)).zigzag();
            let errors =
                some().map(|bits| error(bits).width()).map(|width| if width > 0 { width + 8 } else { 0 });
            let errors = errors.sum::<u32>() as f32 / some().len() as f32;
            let bits = errors + 3.32 * f32::from(places);
            if bits < least_bits
                && errors < 6.0
                && some().filter(|bits| error(bits).into() != 0).count() * 4 <= some().len()
            {
                (best, least_bits) = (Some(places), bits);
            }
            if errors == 0.0 {
                break;
            }
        }
        best
    }

    /// The transforms with tags below `bound` that apply to the column.
    pub(super) fn candidates(&self, bound: u8, hint: Hint) -> impl Iterator<Item = Transform> {
        let places =
            (bound > DECIMALS && hint == Hint::Floats && T::BITS >= 32).then(|| self.places()).flatten();
        let is_plain = matches!(hint, Hint::Integers | Hint::Floats);
        [
            places.map(Transform::Decimals),
            (bound > REPEATS && self.repeats() > 0.05).then_some(Transform::Repeats),
            (bound > DICTIONARY
                && is_plain
                && self.width() > 4
                && self.distinct() < self.column.len() as f32)
                .then_some(Transform::Dictionary),
            (bound > IDS && hint == Hint::Ids).then_some(Transform::Ids),
            (bound > DIFFERENCES && self.width() > 1).then_some(Transform::Differences),
            (self.width() > 8).then_some(Transform::Bins),
            Some(Transform::Planes),
        ]
        .into_iter()
        .flatten()
    }

    /// The share of values that equal the one before.
    fn repeats(&self) -> f32 {
        self.differences.iter().filter(|&&difference| difference == T::default()).count() as f32
            / self.sorted.len() as f32
    }

    /// The chance that two values from anywhere in the column are equal.
    fn collisions(&self) -> f32 {
        let pairs = |count: usize| (count * (count - 1) / 2) as f32;
        self.sorted.chunk_by(T::eq).map(|run| pairs(run.len())).sum::<f32>()
            / pairs(self.sorted.len()).max(1.0)
    }

    /// Chao's estimate of the count of distinct values, from those that the sample has once and twice.
    fn distinct(&self) -> f32 {
        let mut counts = [0.0; 3];
        self.sorted.chunk_by(T::eq).for_each(|run| counts[run.len().min(3) - 1] += 1.0);
        let [once, twice, more] = counts;
        match twice + more {
            0.0 => self.column.len() as f32,
            _ => once + twice + more + once * (once - 1.0) / (2.0 * (twice + 1.0)),
        }
    }

    pub(super) fn choose(&self, bound: u8, hint: Hint) -> Transform {
        let plain = self.width_above_least().min(self.width_around_median());
        let differences = self.mean_width(self.differences.iter().map(|difference| difference.zigzag()));
        let count = self.column.len() as f32;
        let pays = |transform: &Transform| match transform {
            Transform::Decimals(_) | Transform::Planes => true,
            Transform::Repeats => {
                let repeats = self.repeats();
                self.width() > 1 && repeats > 0.25 + 0.75 * self.collisions()
                    || self.width() > 8 && repeats > 0.9
            }
            Transform::Dictionary => {
                let (distinct, bits) = (self.distinct(), plain.min(differences));
                self.width() > 8
                    && (distinct as u32).ilog2() as f32 + (bits + 2.0) * distinct / count + 1.0 < bits
            }
            Transform::Ids => self.greatest.into() > 255 || self.greatest.into() as f32 > count / 16.0,
            Transform::Differences => hint != Hint::Codes && differences + 0.75 < plain,
            Transform::Bins => hint != Hint::Floats,
        };
        self.candidates(bound, hint).find(pays).unwrap_or(Transform::Planes)
    }
}
