//! Decodes from made-up answers until a value comes out, learning from each attempt that fails.
//!
//! Most types need one attempt. A recursive one may need a few, to find the variants that end it. Where a
//! check refuses a part, only that part is made again, from noise.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::attempt::{Attempt, Feed};
use super::noise::mix;
use super::tape::Tape;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, Limits};
use crate::player::values::{SourceAdapter, as_source};

/// How often a part is made again before its parent is.
const ATTEMPTS: u32 = 256;
/// How many choices and parts may go into failed attempts, beside some for each byte of entropy.
const WORK: u64 = 1 << 20;
/// After so many attempts with an overlong list, the type is taken to need it.
const OVERLONG: u32 = 32;
/// The most levels that one pointer or collection counts.
const LARGEST_LEVEL: u32 = 32;
/// The usual bound on the length of a list of noise.
pub(super) const SIZE: usize = 32;

/// Where an attempt stopped.
pub(super) struct Failure {
    /// The open parts in which there was a choice, from the outermost.
    pub(super) parts: Vec<usize>,
    /// The choices whose closing answers led back to them.
    pub(super) cycle: BTreeSet<u64>,
    pub(super) position: usize,
    pub(super) depth: u32,
    pub(super) digest: u64,
    pub(super) work: u64,
    pub(super) is_overlong: bool,
}

/// A part that is made from noise.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    part: usize,
    attempts: u32,
    pub(super) seed: u64,
    /// Where the feed goes on after it.
    pub(super) resume: usize,
}

/// What the attempts so far have taught.
#[derive(Default)]
pub(super) struct SearchPlan {
    /// How far past 0 each choice's closing answer has moved.
    turns: BTreeMap<u64, u128>,
    /// In the order of their parts.
    patches: Vec<Patch>,
    /// A patch of the whole value, which outlives the others.
    first: Option<Patch>,
    /// Answers close when fewer levels than this are left.
    pub(super) margin: u32,
    pub(super) size: u128,
    overlong: u32,
}

impl SearchPlan {
    fn new(feed: Feed<'_>) -> Self {
        let (first, size) = match feed {
            Feed::Noise { seed, size } => (Some(Patch { part: 0, attempts: 0, seed, resume: 0 }), size),
            _ => (None, SIZE),
        };
        Self { first, size: size as u128, ..Self::default() }
    }

    pub(super) fn patch(&self, part: usize) -> Option<Patch> {
        let found = self.patches.binary_search_by_key(&part, |patch| patch.part);
        found.ok().map(|index| self.patches[index]).or(self.first.filter(|_| part == 0))
    }

    pub(super) fn turns(&self, key: u64) -> u128 {
        self.turns.get(&key).copied().unwrap_or(0)
    }

    pub(super) fn refuses_overlong(&self) -> bool {
        self.overlong < OVERLONG
    }

    /// Changes the plan so that the next attempt differs. Returns `false` if it cannot.
    fn learn(&mut self, failure: &Failure, kind: ErrorKind, depth: u32, may_patch: bool) -> bool {
        if failure.is_overlong && may_patch {
            self.overlong += 1;
            if self.refuses_overlong() && self.add_patch(failure) {
                return true;
            }
            self.overlong = OVERLONG;
        } else if kind == ErrorKind::Limit && !failure.cycle.is_empty() {
            failure.cycle.iter().for_each(|&key| *self.turns.entry(key).or_default() += 1);
        } else if kind == ErrorKind::Limit && failure.depth <= LARGEST_LEVEL && self.margin < depth {
            self.margin = self.margin.saturating_mul(2).max(4);
        } else {
            return may_patch && kind != ErrorKind::Unsupported && self.add_patch(failure);
        }
        // The parts will be numbered differently.
        self.patches.clear();
        true
    }

    /// Gives new noise to the innermost part that has attempts left.
    fn add_patch(&mut self, failure: &Failure) -> bool {
        let mut resume = failure.position;
        for &part in failure.parts.iter().rev() {
            let earlier = self.patch(part);
            self.patches.truncate(self.patches.partition_point(|patch| patch.part < part));
            let (attempts, seed) = earlier.map_or((0, 0), |patch| (patch.attempts, patch.seed));
            resume = resume.max(earlier.map_or(0, |patch| patch.resume));
            if attempts < ATTEMPTS || part == 0 {
                let seed = mix(seed ^ failure.digest).wrapping_add(attempts.into());
                self.patches.push(Patch { part, attempts: attempts + 1, seed, resume });
                return true;
            }
        }
        false
    }
}

/// A value, how much of the feed it took, and its tape unless the feed was entropy.
#[cfg_attr(not(all(feature = "arbitrary", feature = "proptest")), allow(dead_code))]
pub(super) struct Found<T> {
    pub(super) value: T,
    pub(super) used: usize,
    pub(super) tape: Option<Tape>,
}

/// Edited answers are never patched, since the value would then not be a simpler form of another.
pub(super) fn search<T>(
    limits: Limits,
    mut feed: Feed<'_>,
    mut decode: impl FnMut(&mut SourceAdapter<'_, Attempt<'_>>) -> Result<T>,
) -> Result<Found<T>> {
    let (mut plan, mut work) = (SearchPlan::new(feed), 0);
    loop {
        let mut run = Attempt::new(&plan, feed, limits);
        let mut budget = Budget::new(limits);
        let error = match decode(&mut as_source(&mut run, &mut budget)) {
            Ok(value) => return Ok(Found { value, used: run.position, tape: run.tape }),
            Err(error) => error,
        };
        let failure = run.failure();
        work += failure.work + budget.skipped / 8 + 16;
        let entropy = if let Feed::Entropy(entropy) = feed { entropy } else { &[] };
        let may_patch = !matches!(feed, Feed::Answers { .. });
        let has_work_left = work <= WORK + 4 * entropy.len() as u64;
        if !has_work_left && !entropy.is_empty() {
            // Less entropy makes a smaller value, with fewer parts to get right.
            (feed, work) = (Feed::Entropy(&entropy[..failure.position.min(entropy.len() / 8)]), 0);
            plan.patches.clear();
        } else if !has_work_left || !plan.learn(&failure, error.kind(), limits.depth(), may_patch) {
            return Err(none_found(&error));
        }
    }
}

#[cold]
fn none_found(last: &Error) -> Error {
    Error::new(last.kind(), format_args!("no valid value was found; the last attempt gave: {last}"))
}
