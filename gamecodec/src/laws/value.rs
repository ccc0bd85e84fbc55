//! The laws that one value, or one code, can break.

use alloc::{format, string::String, vec::Vec};
use core::{fmt::Debug, marker::PhantomData};

use super::{Checker, Law, Violation};
use crate::bits::{BitBuffer, Put};
use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::game::replay::{Ended, code_of, dry_run};
use crate::limits::{Budget, Limits};
use crate::player::leaf::Question;
use crate::player::values::ValueSink;
use crate::stack;

/// A game under test.
pub(super) struct Subject<'a, T, G> {
    pub(super) game: &'a G,
    pub(super) checker: &'a Checker,
    pub(super) of: PhantomData<T>,
}

/// Equal, or written alike, as two NaNs are.
pub(super) fn same<T: PartialEq + Debug>(first: &T, second: &T) -> bool {
    first == second || format!("{first:?}") == format!("{second:?}")
}

impl<T: PartialEq + Debug, G: Game<T>> Subject<'_, T, G> {
    /// Gives up on a game that does not end.
    fn encode(&self, value: &T) -> Result<BitBuffer> {
        let Checker { steps, limits, .. } = *self.checker;
        Codec::of(self.game).with_limits(limits).to_values(value, &mut StepLimit::new(steps, limits))?;
        code_of(self.game, value, &mut Budget::new(limits))
    }

    pub(super) fn check_samples(&self, samples: &[T]) -> Result<(), Violation> {
        let with_code = |value| match self.encode(value) {
            Ok(code) => Ok((code, value)),
            Err(error) => {
                Err(Violation::new(Law::Total, format!("{value:?} has no code: {error}")).of(value))
            }
        };
        let mut coded = samples.iter().map(with_code).collect::<Result<Vec<_>, _>>()?;
        coded.sort_by(|a, b| a.0.cmp(&b.0));
        // In this order, a code that starts any other starts the next one that differs from it.
        for ((code, value), (next_code, next)) in coded.iter().zip(coded.iter().skip(1)) {
            let mut start = next_code.clone();
            start.truncate(code.len());
            if code != next_code && *code == start {
                let message =
                    format!("the code `{code}` of {value:?} starts the code `{next_code}` of {next:?}");
                return Err(Violation::new(Law::PrefixFree, message).of(value).at(code));
            }
        }
        coded.iter().try_for_each(|(code, value)| self.check_code(value, code))
    }

    /// Checks a value that `code` decoded as.
    pub(super) fn check_decoded(&self, value: &T, code: &BitBuffer) -> Result<(), Violation> {
        let encoded = match self.encode(value) {
            Ok(own) if own == *code => return self.check_code(value, code),
            Ok(own) => format!("whose code is `{own}`"),
            Err(error) => format!("which has no code: {error}"),
        };
        let message = format!("`{code}` decodes as {value:?}, {encoded}");
        Err(Violation::new(Law::DecodeEncode, message).of(value).at(code))
    }

    /// Checks that the code of `value` is within the bound, and gives it back whatever follows.
    fn check_code(&self, value: &T, code: &BitBuffer) -> Result<(), Violation> {
        let broken = |law, how: String| {
            Err(Violation::new(law, format!("the code `{code}` of {value:?} {how}")).of(value).at(code))
        };
        if let Some(most) = G::MAX_BITS.filter(|&most| code.len() > most as u64) {
            return broken(Law::Bounded, format!("has more than {most} bits"));
        }
        let limits = self.checker.limits;
        let earned = code.len().div_ceil(8).saturating_mul(limits.memory_per_byte().into());
        let budget = Budget::new(limits.with_memory(limits.memory().saturating_add(earned)));
        for (after, count, law) in
            [(0, 0, Law::EncodeDecode), (0, 8, Law::PrefixFree), (0xff, 8, Law::PrefixFree)]
        {
            let mut input = code.clone();
            input.put(after, count);
            let how = match dry_run(self.game, &mut input, &mut Ended(None), budget) {
                (Ok(other), _) if !same(&other, value) => format!("decodes as {other:?}"),
                (Ok(_), used) if used != code.len() => format!("is decoded from {used} bits"),
                (Ok(_), _) => continue,
                (Err(error), _) => format!("does not decode: {error}"),
            };
            return broken(law, if count == 0 { how } else { format!("{how}, when `{after:08b}` follows") });
        }
        Ok(())
    }
}

/// Stops an endless encoder after so many answers. It takes them as values, since putting bits cannot fail.
struct StepLimit {
    questions: u64,
    /// Where the stack stood at the start. A game may call itself without saying so.
    start: usize,
    most_stack: usize,
    is_too_deep: bool,
}

/// A level's share of the 2 MiB that the default depth fits, less room for the caller.
const STACK_PER_LEVEL: usize = 6 << 10;

impl StepLimit {
    fn new(questions: u64, limits: Limits) -> Self {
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
