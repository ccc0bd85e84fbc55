//! A sink that stops an endless encoder, and a source of seeded answers.

use crate::bits::Take;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, Limits};
use crate::player::leaf::Question;
use crate::player::values::ValueSink;
use crate::stack;

/// Takes only so many answers. It takes them as values, since putting bits cannot fail.
pub(super) struct StepLimit {
    questions: u64,
    /// Where the stack stood at the start. A game may call itself without saying so.
    start: usize,
    most_stack: usize,
    is_too_deep: bool,
}

/// A level's share of the 2 MiB that the default depth fits, less room for the caller.
const STACK_PER_LEVEL: usize = 6 << 10;

impl StepLimit {
    pub(super) fn new(questions: u64, limits: Limits) -> Self {
        let most_stack = STACK_PER_LEVEL.saturating_mul(limits.depth().max(16) as usize);
        Self { questions, start: stack::position(), most_stack, is_too_deep: false }
    }
}

impl ValueSink for StepLimit {
    fn note_budget(&mut self, budget: &Budget) {
        self.is_too_deep = budget.stack.unguarded(self.start) > self.most_stack;
    }

    fn bits(&mut self, _: u64, _: u32) {}

    fn number(&mut self, _: &Question, _: u128) -> Result<()> {
        if self.questions == 0 || self.is_too_deep {
            return Err(Error::fixed(ErrorKind::Limit, "the questions do not seem to end"));
        }
        self.questions -= 1;
        Ok(())
    }

    fn text(&mut self, _: &str) -> Result<()> {
        Ok(())
    }
}

/// So many random bits, which lean towards 0 or 1 as the seed says.
pub(super) struct RandomBits {
    state: u64,
    /// How many bits in eight are 1.
    lean: u64,
    left: u64,
}

impl RandomBits {
    pub(super) fn new(seed: u64, length: u64) -> Self {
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
