//! Picks the contexts of a site, each for what it adds to those before it.

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use super::sample::{Column, Sample};
use super::tally::{LossyTable, distinct};
use crate::adaptive::leaf::{CHANGE, EXACT};
use crate::adaptive::math::{BIT, log2, mix};
use crate::adaptive::plan::{Base, Context, Feature, Plan};

/// Certainty, in the unit of the probabilities here.
const SURE: u64 = 1 << 30;

/// About what it costs to name a context in a plan.
const PRICE: i64 = 24 * BIT as i64;

/// How many features are tried together, once each has been tried alone.
const SHORTLIST: usize = 5;
/// Each context costs time on every answer, and a fourth seldom saves much.
const MOST_CHOSEN: usize = 3;

/// The probability of each target, from counts under `keys` that fall back on `odds`.
fn refine(keys: &[u32], targets: &[u32], odds: &[u32]) -> impl Iterator<Item = u32> {
    let (mut contexts, mut pairs) =
        (LossyTable::<(u16, u16)>::new(keys.len()), LossyTable::<u16>::new(keys.len()));
    keys.iter().zip(targets).zip(odds).map(move |((&key, &target), &odds)| {
        let (seen, kinds) = contexts.at(key);
        let hits = pairs.at(pair(key, target));
        let doubt = u64::from(*kinds) + 1;
        let refined =
            (u64::from((*hits).min(*seen)) * SURE + doubt * u64::from(odds)) / (u64::from(*seen) + doubt);
        (*seen, *kinds, *hits) = (*seen + 1, *kinds + u16::from(*hits == 0), *hits + 1);
        refined as u32
    })
}

#[inline(always)]
fn pair(first: u32, second: u32) -> u32 {
    mix(0, u64::from(first) << 32 | u64::from(second)) as u32
}

/// Whether two features tell of the same leaf, so that together they say little more than one.
fn overlap(first: Feature, second: Feature) -> bool {
    match (first, second) {
        (Feature::Site { offset, .. }, Feature::Site { offset: other, .. }) => offset == other,
        (Feature::RecentViews(_), Feature::RecentViews(_)) => true,
        _ => first == second,
    }
}

/// The probability so far of each leaf of a sample.
struct Estimate<'a> {
    targets: &'a [u32],
    odds: Vec<u32>,
    /// The sum of their logarithms.
    score: i64,
}

impl<'a> Estimate<'a> {
    fn new(targets: &'a [u32], odds: Vec<u32>) -> Self {
        Self { targets, score: odds.iter().map(|&odds| i64::from(log2(odds.into()))).sum(), odds }
    }

    /// What a context would save, in units of [`BIT`].
    fn gain(&self, keys: &[u32]) -> i64 {
        // A mixer does not follow a poor context all the way, so its estimates are averaged with the earlier ones.
        let both = refine(keys, self.targets, &self.odds).zip(&self.odds);
        both.map(|(refined, &odds)| i64::from(log2(refined.midpoint(odds).into()))).sum::<i64>() - self.score
    }

    fn cost(&self) -> i64 {
        i64::from(log2(SURE)) * self.odds.len() as i64 - self.score
    }
}

/// Fills in the plan's contexts, and returns the features that were chosen on their merit.
pub(super) fn choose<'a>(
    sample: &Sample<'_>,
    features: &'a [Column],
    targets: &[u32],
    plan: &mut Plan,
) -> Vec<&'a Column> {
    let count = sample.len();
    let unseen = vec![(SURE / (4 * distinct(targets) as u64)) as u32; count];
    let mut estimate = Estimate::new(targets, refine(&vec![0; count], targets, &unseen).collect());
    let least_gain = PRICE + count as i64 * i64::from(BIT / 20);
    if estimate.cost() < least_gain {
        return Vec::new();
    }

    let mut shortlist: Vec<&Column> = features.iter().collect();
    shortlist.sort_by_cached_key(|(_, column)| Reverse(estimate.gain(column)));
    shortlist.truncate(SHORTLIST);
    let (mut contexts, mut chosen) = (Vec::<Context>::new(), Vec::<&Column>::new());
    while contexts.len() < MOST_CHOSEN {
        let mut best = (least_gain, None);
        for &candidate in &shortlist {
            let partners =
                chosen.iter().take(2).filter(|partner| !overlap(partner.0, candidate.0)).copied().map(Some);
            for partner in [None].into_iter().chain(partners) {
                let context = [candidate.0, partner.map_or(Feature::None, |partner| partner.0)];
                if contexts.contains(&context) || contexts.contains(&[context[1], context[0]]) {
                    continue;
                }
                let keys = match partner {
                    Some((_, other)) => {
                        candidate.1.iter().zip(other).map(|(&one, &other)| pair(one, other)).collect()
                    }
                    None => candidate.1.clone(),
                };
                let gain = estimate.gain(&keys);
                if gain > best.0 {
                    best = (gain, Some((context, candidate, keys)));
                }
            }
        }
        let Some((context, candidate, keys)) = best.1 else { break };
        let refined = refine(&keys, targets, &estimate.odds).zip(&estimate.odds);
        estimate =
            Estimate::new(targets, refined.map(|(refined, odds)| refined - refined / 4 + odds / 4).collect());
        contexts.push(context);
        if !chosen.iter().any(|known| known.0 == candidate.0) {
            chosen.push(candidate);
        }
    }

    // The nearest neighbours often gain more in the end than a short sample shows, so they need to show less.
    if count >= 256 && estimate.cost() >= 2 * least_gain {
        let own = Feature::own(if plan.base == Base::Zero { EXACT } else { CHANGE });
        for (feature, keys) in features {
            let context = [*feature, Feature::None];
            if [Feature::RecentViews(1), Feature::RecentViews(2), own].contains(feature)
                && !contexts.contains(&context)
                && estimate.gain(keys) > count as i64 * i64::from(BIT / 64)
            {
                contexts.push(context);
            }
        }
    }
    plan.contexts.iter_mut().zip(contexts).for_each(|(planned, context)| *planned = context);
    chosen
}
