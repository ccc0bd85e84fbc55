//! The search for bits that break a law: all the short ones, and then random ones below each early question.

use alloc::{format, string::ToString, vec::Vec};
use core::fmt::Debug;

use super::value::Subject;
use super::{Law, Report, Violation};
use crate::bits::{BitBuffer, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::game::replay::dry_run;
use crate::game::walk::{PrefixOutcome, TreeWalk};
use crate::limits::{Budget, Limits};

/// How many of the first questions are dived from, and how often each.
const STARTS: usize = 64;
const DIVES: u64 = 16;

/// The most bits of a dive. A game that calls itself for each, without saying so, must still fit the stack.
const DIVE_LENGTH: u64 = 1024;

/// A few bits can claim a huge list, which would only slow the search.
const MEMORY: u64 = 1 << 14;

impl<T: PartialEq + Debug, G: Game<T>> Subject<'_, T, G> {
    fn search_limits(&self) -> Limits {
        self.checker.limits.with_memory(self.checker.limits.memory().min(MEMORY))
    }

    pub(super) fn explore(&self, samples: usize) -> Result<Report, Violation> {
        let mut report = Report { values: 0, is_exhaustive: true, unsettled: None };
        let (mut walk, mut starts) = (TreeWalk::new(self.checker.steps, self.search_limits()), Vec::new());
        while let Some(node) = walk.next_node(self.game) {
            match node {
                Ok((code, PrefixOutcome::Value(value))) => {
                    self.check_decoded(&value, &code)?;
                    report.values += 1;
                }
                Ok((prefix, PrefixOutcome::Question)) if starts.len() < STARTS => starts.push(prefix),
                Ok((_, PrefixOutcome::Question)) => {}
                Ok((prefix, PrefixOutcome::Refused(error))) => {
                    self.check_refusal(&error, &prefix)?;
                    report.is_exhaustive &= error.kind() != ErrorKind::Limit;
                }
                Err(_) => report.is_exhaustive = false,
            }
        }
        if report.is_exhaustive {
            return Ok(report);
        }
        let mut has_values = samples + report.values > 0;
        for (round, start) in (0..).zip(&starts) {
            if self.dive_from(start, round)? {
                has_values = true;
            } else {
                report.unsettled.get_or_insert_with(|| start.to_string());
            }
        }
        if !has_values && G::MAX_BITS.is_none() {
            let message = format!("no value was given, and none was found within {DIVE_LENGTH} bits");
            return Err(Violation::new(Law::Total, message));
        }
        Ok(report)
    }

    fn check_refusal(&self, error: &Error, bits: &BitBuffer) -> Result<(), Violation> {
        if !self.checker.must_be_proper || matches!(error.kind(), ErrorKind::Limit | ErrorKind::Truncated) {
            return Ok(());
        }
        Err(Violation::new(Law::Proper, format!("no code starts with `{bits}`: {error}")).at(bits))
    }

    /// Plays random answers after `start`, and returns whether any led to a value.
    fn dive_from(&self, start: &BitBuffer, round: u64) -> Result<bool, Violation> {
        let dive = |seed: u64, limits: Limits| {
            let (mut code, mut noise) = (start.clone(), RandomBits::new(round * DIVES + seed, DIVE_LENGTH));
            (dry_run(self.game, &mut code, &mut noise, Budget::new(limits)).0, code)
        };
        let (limits, mut has_value, mut stops) = (self.search_limits(), false, Vec::new());
        for seed in 0..DIVES {
            match dive(seed, limits) {
                (Ok(value), code) => has_value = self.check_decoded(&value, &code).map(|()| true)?,
                (Err(error), code) => {
                    self.check_refusal(&error, &code)?;
                    stops.push((error.kind() == ErrorKind::Limit).then_some(code.len()));
                }
            }
        }
        // The mark of a tree with no leaves: whatever the answers, the depth limit stops them at the same bit.
        if let [Some(stop), ref others @ ..] = stops[..]
            && self.checker.must_be_proper
            && !has_value
            && others.iter().all(|&other| other == Some(stop))
            && dive(0, limits.with_depth(limits.depth() / 2)).1.len() < stop
        {
            let message =
                format!("after `{start}` the questions go on to the depth limit, whatever the answers");
            return Err(Violation::new(Law::Proper, message).at(start));
        }
        Ok(has_value)
    }
}

/// So many random bits, which lean towards 0 or 1 as the seed says.
struct RandomBits {
    state: u64,
    /// How many bits in eight are 1.
    lean: u64,
    left: u64,
}

impl RandomBits {
    fn new(seed: u64, length: u64) -> Self {
        Self { state: seed, lean: [4, 2, 6, 4, 1, 7, 0, 8][seed as usize % 8], left: length }
    }
}

impl Take for RandomBits {
    fn take(&mut self, count: u32) -> Result<u64> {
        self.left = self.left.checked_sub(count.into()).ok_or_else(Error::truncated)?;
        Ok((0..count).fold(0, |bits, _| {
            // Knuth's linear congruence, whose top bits are good.
            self.state =
                self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            bits << 1 | u64::from(self.state >> 61 < self.lean)
        }))
    }

    fn position(&mut self) -> u64 {
        0
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Ok(0)
    }
}
