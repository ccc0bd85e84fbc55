//! What one field's values have in common, in bounded memory.

use alloc::collections::BTreeMap;
use alloc::{borrow::Cow, vec::Vec};

use super::trial::{Trial, Value};
use crate::bits::text::count_chars;
use crate::player::domain::Number;

/// How many distinct values are counted, and how many letters beyond ASCII.
const MOST_KEPT: usize = 256;
/// A longer string is nothing to paste into source code.
const LONGEST_KEPT: usize = 200;
const MOST_PLACES: u32 = 15;

/// The mean of how many bits some numbers have. A code of about that order suits them.
#[derive(Clone, Copy, Default)]
pub(super) struct Widths {
    sum: u64,
    count: u64,
}

impl Widths {
    #[inline]
    fn add(&mut self, number: u128) {
        self.sum += u64::from(u128::BITS - number.leading_zeros());
        self.count += 1;
    }

    /// `None` if there were no numbers.
    #[inline]
    pub(super) fn mean(self) -> Option<u32> {
        self.sum.checked_div(self.count).map(|mean| mean as u32)
    }
}

/// How the numbers move, in the order in which they come.
#[derive(Default)]
struct Trend {
    /// How many were greater than all before them. Of n in a random order, about ln n are.
    records: u64,
    /// A float or an integer, with zero for the other.
    last: Option<(f64, Number)>,
    falls: bool,
}

impl Trend {
    #[inline]
    fn add(&mut self, number: (f64, Number), is_record: bool) {
        self.records += u64::from(is_record);
        self.falls |= self.last.replace(number).is_some_and(|last| number < last);
    }
}

#[derive(Default)]
pub(super) struct Survey {
    pub(super) count: u64,
    /// What the values take now.
    pub(super) bits: u64,
    /// In ascending order, with their counts. Once [`is_partial`](Self::is_partial), it is the summary of Misra and
    /// Gries, *Finding Repeated Elements*: every common value is still here, with a count that may be too low.
    pub(super) values: Vec<(Value<'static>, u64)>,
    pub(super) is_partial: bool,
    /// The least and greatest integer, or count of chars.
    pub(super) extremes: Option<(Number, Number)>,
    pub(super) magnitudes: Widths,
    /// Between neighbours in a list, while none descends.
    pub(super) gaps: Widths,
    pub(super) descends: bool,
    pub(super) float_extremes: Option<(f64, f64)>,
    trend: Trend,
    has_repeats: bool,
    /// No fewer decimals spell every float.
    places: u32,
    decimals: Option<Trial>,
    ascii: Vec<u64>,
    other_letters: BTreeMap<char, u64>,
}

impl Survey {
    /// Adds a value that takes `bits` now, and follows `previous` in a list.
    #[inline]
    pub(super) fn add(&mut self, value: &Value<'_>, previous: Option<Number>, bits: u64) {
        (self.count, self.bits) = (self.count + 1, self.bits + bits);
        self.keep(value);
        match *value {
            Value::Integer(number) => self.add_integer(number, previous),
            Value::F32(bits) => self.add_float(value, f32::from_bits(bits).into()),
            Value::F64(bits) => self.add_float(value, f64::from_bits(bits)),
            Value::Text(ref text) => self.add_text(text),
        }
    }

    #[inline]
    fn keep(&mut self, value: &Value<'_>) {
        match self.values.binary_search_by(|(kept, _)| kept.cmp(value)) {
            Ok(position) => (self.values[position].1, self.has_repeats) = (self.values[position].1 + 1, true),
            Err(_) if matches!(value, Value::Text(text) if text.len() > LONGEST_KEPT) => {
                self.is_partial = true
            }
            Err(position) if self.values.len() < MOST_KEPT => {
                let owned = match *value {
                    Value::Integer(number) => Value::Integer(number),
                    Value::F32(bits) => Value::F32(bits),
                    Value::F64(bits) => Value::F64(bits),
                    Value::Text(ref text) => Value::Text(Cow::Owned(text.as_ref().into())),
                };
                self.values.insert(position, (owned, 1));
            }
            Err(_) => {
                self.is_partial = true;
                self.values.iter_mut().for_each(|(_, count)| *count -= 1);
                self.values.retain(|&(_, count)| count > 0);
            }
        }
    }

    #[inline]
    fn widen(&mut self, number: Number) {
        let (least, greatest) = self.extremes.unwrap_or((number, number));
        self.extremes = Some((least.min(number), greatest.max(number)));
    }

    #[inline]
    fn add_integer(&mut self, number: Number, previous: Option<Number>) {
        let is_record = self.extremes.is_some_and(|(_, greatest)| number > greatest);
        self.trend.add((0.0, number), is_record);
        self.widen(number);
        self.magnitudes.add(if number.is_negative() { !number.bits() } else { number.bits() });
        if let Some(previous) = previous {
            self.descends |= number < previous;
            self.gaps.add(number.bits().wrapping_sub(previous.bits()));
        }
    }

    #[inline]
    fn add_float(&mut self, value: &Value<'_>, float: f64) {
        let (least, greatest) = self.float_extremes.unwrap_or((float, float));
        self.trend.add((float, Number::ZERO), float > greatest);
        self.float_extremes = Some((least.min(float), greatest.max(float)));
        while self.places <= MOST_PLACES {
            let decimals = self.decimals.get_or_insert_with(|| Trial::decimals(self.places, None));
            if decimals.bits(value, None).is_some() {
                return;
            }
            (self.places, self.decimals) = (self.places + 1, None);
        }
    }

    #[inline]
    fn add_text(&mut self, text: &str) {
        self.widen((count_chars(text) as u128).into());
        self.ascii.resize(128, 0);
        for letter in text.chars() {
            if let Some(count) = self.ascii.get_mut(letter as usize) {
                *count += 1;
            } else if self.other_letters.len() <= MOST_KEPT {
                *self.other_letters.entry(letter).or_default() += 1;
            }
        }
    }

    /// Whether the next number is likely to be beyond those seen: they keep growing, they are all Unix times, or they
    /// are integers that never repeat. Floats that measure something else than time may grow for a while only.
    #[inline]
    pub(super) fn is_open_ended(&self, may_be_time: bool) -> bool {
        let Trend { records, falls, .. } = self.trend;
        let grows = records > 0 && !falls || records > 4 + 2 * u64::from(self.count.max(1).ilog2());
        let extremes =
            self.float_extremes.or(self.extremes.map(|(least, most)| (to_float(least), to_float(most))));
        // From 2001 to 2096, in seconds or in any unit a thousand times finer.
        let is_time = |unit: f64| extremes.is_some_and(|(least, most)| least >= unit && most <= 4.0 * unit);
        grows && (may_be_time || self.float_extremes.is_none())
            || [1e9, 1e12, 1e15, 1e18].into_iter().any(is_time)
            || self.float_extremes.is_none() && !self.has_repeats
    }

    /// How many decimals the floats have, unless one is no short decimal.
    #[inline]
    pub(super) fn places(&self) -> Option<u32> {
        (self.places <= MOST_PLACES).then_some(self.places)
    }

    /// Each letter of the strings and its count, unless there are too many.
    #[inline]
    pub(super) fn letters(&self) -> Option<Vec<(char, u64)>> {
        let ascii = ('\0'..).zip(self.ascii.iter().copied()).filter(|&(_, count)| count > 0);
        let others = self.other_letters.iter().map(|(&letter, &count)| (letter, count));
        (self.other_letters.len() <= MOST_KEPT).then(|| ascii.chain(others).collect())
    }

    /// The commonest value, if it is common enough to be worth a question of its own.
    #[inline]
    pub(super) fn usual(&self) -> Option<&Value<'static>> {
        let (value, count) = self.values.iter().rev().max_by_key(|&(_, count)| count)?;
        (*count > 1 && *count >= self.count / 32).then_some(value)
    }

    /// Whether the values look like all there are. As Good and Turing showed, the share of those seen once is
    /// about the chance that the next is new.
    #[inline]
    pub(super) fn is_vocabulary(&self) -> bool {
        let seen_once = self.values.iter().filter(|&&(_, count)| count == 1).count() as u64;
        !self.is_partial && 50 * seen_once <= self.count && 4 * self.values.len() as u64 <= self.count
    }
}

#[inline]
fn to_float(number: Number) -> f64 {
    number.as_i128().map_or(number.bits() as f64, |signed| signed as f64)
}
