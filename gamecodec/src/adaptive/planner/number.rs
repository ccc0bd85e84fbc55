//! Plans how a site's numbers are spelled: their unit, their base, and which of their bits are worth predicting.

use alloc::{vec, vec::Vec};

use super::sample::{Column, Sample};
use super::tally::{LossyTable, distinct};
use crate::adaptive::float::FloatLayout;
use crate::adaptive::leaf::{EXACT, LeafKind};
use crate::adaptive::math::{BIT, log2, mix, width};
use crate::adaptive::plan::{Base, CLASS_BITS, Feature, Guess, LEAST_CLASS, Plan, Spelling, Unit};
use crate::adaptive::scale::{NOT_DECIMAL, Scale, class_of};
use crate::naturals::gcd;

const MOST_DEPTH: usize = 31;
/// How many questions a class outside the window counts as. Its statistics are poorer, too.
const STRAY_CLASS: usize = 32;

/// Fills in the plan, and returns for each leaf the part of it that contexts could predict.
pub(super) fn plan(sample: &Sample<'_>, features: &[Column], plan: &mut Plan) -> Vec<u32> {
    let values = sample.values(sample.len());
    plan.unit = unit(sample.kind, &values);
    let planned = Scale { kind: sample.kind, unit: plan.unit };
    let fitted: Vec<(Scale, i64)> = values.iter().map(|&value| planned.fit(value)).collect();
    let latest: Vec<(i16, Vec<Option<u64>>)> = sample.latest_values().collect();
    // A value that repeats is cheap under any plan.
    let mut changes: Vec<usize> =
        (0..values.len()).filter(|&row| latest[0].1[row] != Some(values[row])).collect();
    if changes.len() < 4 {
        changes = (0..values.len()).collect();
    }
    let numbers = Numbers { values: &values, fitted: &fitted, latest: &latest, changes: &changes };

    let (mut differences, mut cost) = numbers.absolute(plan);
    let has_dictionary = dictionary_cost(&sample.values(4 * sample.len()), &numbers, cost);
    cost = has_dictionary.unwrap_or(cost);
    plan.has_dictionary = has_dictionary.is_some();
    let is_wide = cost > 6 * i64::from(BIT) * changes.len() as i64;
    if let Some((base, key, relative)) = numbers.relative(if is_wide { features } else { &[] }) {
        // So is one that is recalled exactly, with or without that base.
        let misses: Vec<usize> = changes.iter().copied().filter(|&row| relative[row] != 0).collect();
        let (rows, cost) = match base {
            Base::Recalled => (&misses, PrefixTree::new(&differences, &misses).cost),
            _ => (&changes, cost),
        };
        let margin = changes.len() as i64 * i64::from(3 * BIT / 4) + 16 * i64::from(BIT);
        if PrefixTree::new(&relative, rows).cost + margin < cost {
            (plan.base, plan.key, plan.has_dictionary, differences) = (base, key, false, relative);
        }
    }

    let all: Vec<usize> = (0..values.len()).collect();
    let trie = PrefixTree::new(&differences, if plan.guess == Guess::Previous { &changes } else { &all });
    let hashes: Vec<u32> = differences.iter().map(|&difference| mix(0, difference as u64) as u32).collect();
    let kinds = distinct(&hashes);
    let is_discrete = 2 * kinds < hashes.len();
    // Contexts and later leaves can make sense of a few more bits than the sample alone.
    let depth = if is_discrete && !plan.has_dictionary { MOST_DEPTH } else { trie.depth + 3 };
    plan.spelling = Spelling { depth: depth.min(MOST_DEPTH) as u8, ..trie.classes() };
    if plan.has_dictionary {
        return sample.own_column(EXACT);
    }
    let kept = if 8 * kinds < 3 * hashes.len() { MOST_DEPTH } else { trie.depth.max(1) };
    let target = |(&difference, (scale, _)): (&i64, &(Scale, i64))| {
        mix(scale.code().into(), token(difference) >> (MANTISSA_BITS - kept as u32)) as u32
    };
    differences.iter().zip(&fitted).map(target).collect()
}

/// The total cost of symbols that come so many times each.
fn entropy(counts: impl IntoIterator<Item = usize>) -> i64 {
    let weight = |count: usize| count as i64 * i64::from(log2(count as u64));
    let (total, weights) =
        counts.into_iter().fold((0, 0), |(total, sum), count| (total + count, sum + weight(count)));
    weight(total) - weights
}

fn unit(kind: LeafKind, values: &[u64]) -> Unit {
    let mut values = values[..values.len().min(512)].to_vec();
    values.sort_unstable();
    values.dedup();
    let ordered: Vec<u64> = values.iter().map(|&value| kind.ordered(value).unsigned_abs()).collect();
    let divisor = ordered.iter().copied().fold(0, gcd);
    let divisor = if divisor >> 31 == 0 { divisor } else { 1 << divisor.trailing_zeros().min(30) };
    let saving = |step: u64| {
        let multiples = ordered.iter().filter(|number| number.is_multiple_of(step)).count();
        let price = (ordered.len() as i64 / 8 + 32) * i64::from(BIT);
        multiples as i64 * i64::from(log2(step)) - entropy([multiples, ordered.len() - multiples]) - price
    };
    let steps = [divisor.max(1), 1000, 100, 60, 10, 5].map(|step| (saving(step), Unit::Step(step as u32)));
    let decimals = kind.format().map(|format| decimals(format, &values));
    let units = steps.into_iter().chain([(0, Unit::Step(1))]).chain(decimals);
    units.max_by_key(|&(saving, _)| saving).map_or(Unit::Step(1), |(_, unit)| unit)
}

/// The best count of decimals, and what it saves against the floats' bits.
fn decimals(format: FloatLayout, values: &[u64]) -> (i64, Unit) {
    let (mut counts, mut saving) = ([0; NOT_DECIMAL as usize + 1], 0);
    for &value in values {
        let decimal = format.decimal(value, 0);
        counts[usize::from(decimal.map_or(NOT_DECIMAL, |(decimals, _)| decimals))] += 1;
        let digits = decimal.map(|(_, digits)| digits.unsigned_abs()).filter(|&digits| digits != 0);
        saving += digits.map_or(0, |digits| i64::from(format.fraction_bits * BIT) - i64::from(log2(digits)));
    }
    let saving_from = |least: u8| {
        let (fewer, more) = counts.split_at(usize::from(least) + 1);
        let padding: usize = fewer.iter().rev().enumerate().map(|(zeros, count)| zeros * count).sum();
        let padded: usize = fewer.iter().sum();
        let scales = entropy(more.iter().copied().chain([padded]));
        // Values in one scale share their statistics, which is worth about half a bit to each.
        saving - scales - padding as i64 * i64::from(log2(10)) + padded as i64 * i64::from(BIT / 2)
    };
    let least = (0..NOT_DECIMAL).rev().max_by_key(|&least| saving_from(least)).unwrap_or(0);
    (saving_from(least) - values.len() as i64 * i64::from(BIT), Unit::Decimals(least))
}

/// A sample's values, by row.
struct Numbers<'a> {
    values: &'a [u64],
    fitted: &'a [(Scale, i64)],
    latest: &'a [(i16, Vec<Option<u64>>)],
    /// The rows by which plans are compared.
    changes: &'a [usize],
}

impl Numbers<'_> {
    fn differences(&self, mut base: impl FnMut(usize) -> Option<u64>) -> Vec<i64> {
        let difference = |(row, &(scale, count)): (usize, &(Scale, i64))| {
            count.wrapping_sub(base(row).map_or(0, |base| scale.count(base)))
        };
        self.fitted.iter().enumerate().map(difference).collect()
    }

    /// The differences from zero, or from the median if the values lie far from zero, and their cost.
    fn absolute(&self, plan: &mut Plan) -> (Vec<i64>, i64) {
        let mut sorted = self.values.to_vec();
        let kind = self.fitted[0].0.kind;
        let median =
            *sorted.select_nth_unstable_by_key(self.values.len() / 2, |&value| kind.ordered(value)).1;
        let (mut differences, centred) = (self.differences(|_| None), self.differences(|_| Some(median)));
        let is_nearer = |&&row: &&usize| centred[row].unsigned_abs() < differences[row].unsigned_abs() >> 6;
        if 8 * self.changes.iter().filter(is_nearer).count() > 7 * self.changes.len() {
            (plan.base, differences) = (Base::Fixed(median), centred);
        }
        let cost = PrefixTree::new(&differences, self.changes).cost;
        (differences, cost)
    }

    /// The base that leaves the narrowest differences, with its key if it is recalled.
    fn relative(&self, keys: &[Column]) -> Option<(Base, Feature, Vec<i64>)> {
        let (values, previous) = (self.values, &self.latest[0].1);
        // The first row has no base, and would weigh on a small sample.
        let spread = |differences: &[i64]| {
            let (mut widths, mut signs) = (0, [0; 2]);
            for &row in &self.changes[1..] {
                widths += width(differences[row].unsigned_abs());
                signs[usize::from(differences[row] < 0)] += usize::from(differences[row] != 0);
            }
            widths + (entropy(signs) / i64::from(BIT)) as u32
        };
        let mut best: Option<(u32, Base, Feature, Vec<i64>)> = None;
        let mut offer = |base, key, handicap: usize, differences: Vec<i64>| {
            let spread = spread(&differences) + handicap as u32;
            if best.as_ref().is_none_or(|best| spread < best.0) {
                best = Some((spread, base, key, differences));
            }
        };
        for (offset, latest) in self.latest {
            offer(Base::Site(*offset), Feature::None, 0, self.differences(|row| latest[row]));
        }
        let line = |row: usize| {
            let (scale, count) = self.fitted[row];
            let before = previous[row].map(|last| (previous[row - 1].unwrap_or(last), last));
            count.wrapping_sub(before.map_or(0, |(before, last)| scale.extend(before, last)))
        };
        let handicap = self.changes.len() / 4;
        offer(Base::Line, Feature::None, handicap, (0..values.len()).map(line).collect());
        for (key, column) in keys {
            let mut recalls = LossyTable::new(values.len());
            let recalled =
                |row| recalls.earlier(column[row], row).map(|earlier| values[earlier]).or(previous[row]);
            offer(Base::Recalled, *key, handicap, self.differences(recalled));
        }
        best.map(|(_, base, key, differences)| (base, key, differences))
    }
}

/// What the changes would cost through a dictionary, if that suits them. `spelled` is their cost without.
fn dictionary_cost(values: &[u64], numbers: &Numbers<'_>, spelled: i64) -> Option<i64> {
    let changes = numbers.changes.len() as i64;
    let widths: i64 =
        numbers.changes.iter().map(|&row| i64::from(width(numbers.fitted[row].1.unsigned_abs()))).sum();
    let (mut counts, mut seen, mut new, mut cost) = (LossyTable::<u32>::new(2 * values.len()), 0, 0, 0);
    // Zero is short without a dictionary.
    for run in values.chunk_by(|value, next| value == next).filter(|run| run[0] != 0) {
        let count = counts.at(mix(0, run[0]) as u32);
        cost += if *count == 0 { 0 } else { i64::from(log2(seen) - log2((*count).into())) };
        (new, seen, *count) = (new + u64::from(*count == 0), seen + 1, *count + 1);
    }
    let cost = cost + entropy([new as usize, (seen - new) as usize]) + new as i64 * spelled / changes;
    let cost = cost * changes / seen.max(1) as i64;
    // A dictionary may cost a little more, since it asks fewer questions.
    let is_shorter = widths > changes * i64::from(width(new) + 3);
    (is_shorter && 8 * new < 7 * seen && 100 * cost < 115 * spelled).then_some(cost.min(spelled))
}

const MANTISSA_BITS: u32 = 64 - CLASS_BITS as u32;

/// A difference as it is spelled: its class, then the bits after its leading one.
#[inline]
fn token(difference: i64) -> u64 {
    let size = difference.unsigned_abs();
    let mantissa = size.wrapping_shl(size.leading_zeros()) << 1;
    ((class_of(difference) - LEAST_CLASS) as u64) << MANTISSA_BITS | mantissa >> CLASS_BITS
}

/// What some differences would cost with no context.
struct PrefixTree {
    class_counts: Vec<usize>,
    /// The depth of prediction that costs least.
    depth: usize,
    cost: i64,
}

impl PrefixTree {
    fn new(differences: &[i64], rows: &[usize]) -> Self {
        let mut tokens: Vec<u64> = rows.iter().map(|&row| token(differences[row])).collect();
        tokens.sort_unstable();
        let (mut class_counts, mut gains, mut cost) = (vec![0; 1 << CLASS_BITS], [0; MOST_DEPTH], 0);
        for class in tokens.chunk_by(|token, next| token >> MANTISSA_BITS == next >> MANTISSA_BITS) {
            let number = (class[0] >> MANTISSA_BITS) as usize;
            let bits = usize::from((number as i8 + LEAST_CLASS).unsigned_abs().saturating_sub(1));
            class_counts[number] = class.len();
            cost += (class.len() * bits + 4) as i64 * i64::from(BIT);
            add_gains(class, MANTISSA_BITS - 1, &mut gains[..bits.min(MOST_DEPTH)]);
        }
        let (mut depth, mut best, mut sum) = (0, 0, 0);
        for (level, gain) in gains.into_iter().enumerate() {
            sum += gain;
            if sum > best + tokens.len() as i64 {
                (depth, best) = (level + 1, sum);
            }
        }
        Self { depth, cost: cost - best + entropy(class_counts.iter().copied()), class_counts }
    }

    /// The window of classes that takes the fewest questions.
    fn classes(&self) -> Spelling {
        let total: usize = self.class_counts.iter().sum();
        let mut best = (total * usize::from(CLASS_BITS), Spelling::ANY);
        for class_bits in 1..CLASS_BITS {
            for first in (0..self.class_counts.len()).filter(|&first| self.class_counts[first] > 0) {
                let inside: usize = self.class_counts[first..].iter().take((1 << class_bits) - 1).sum();
                let questions = total * usize::from(class_bits) + STRAY_CLASS * (total - inside);
                if questions < best.0 {
                    let first_class = first as i8 + LEAST_CLASS;
                    best = (questions, Spelling { first_class, class_bits, depth: 0 });
                }
            }
        }
        best.1
    }
}

/// Adds what learning each bit from `bit` down would save on sorted tokens that agree above it.
fn add_gains(tokens: &[u64], bit: u32, gains: &mut [i64]) {
    let ([gain, deeper @ ..], 2..) = (gains, tokens.len()) else { return };
    let (zeros, ones) = tokens.split_at(tokens.partition_point(|token| token >> bit & 1 == 0));
    let learning = i64::from(log2(tokens.len() as u64) / 2 + BIT);
    *gain += tokens.len() as i64 * i64::from(BIT) - entropy([zeros.len(), ones.len()]) - learning;
    add_gains(zeros, bit - 1, deeper);
    add_gains(ones, bit - 1, deeper);
}
