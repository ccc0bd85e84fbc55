//! Integers and times with a step.

use core::fmt;
use core::ops::Bound;

use super::collection::Elements;
use super::{Part, mismatch};
use crate::description::Value;
use crate::description::code::AnyCode;
use crate::description::expression::Expression;
use crate::description::graph::{Op, Steps, TypeId};
use crate::error::{ErrorKind, Result};
use crate::game::{Game, Sink, Source};
use crate::games::rounded::grid::{Grid, Scale, Ticks};
use crate::games::{Discrete, Rounded};
use crate::limits::Budget;
use crate::player::domain::{Number, Numbering};
use crate::player::erased::{ErasedSink, ErasedSource};
use crate::player::traits::Player;

/// A count of ticks of any type.
struct Count(Number);

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl Discrete for Count {}

impl Ticks for Count {
    type Step = u128;

    const SCALE: Scale = Scale::of_integer::<i128>();

    fn to_ticks(&self) -> Result<Number> {
        Ok(self.0)
    }

    /// Only the bits are played. The sign is for messages.
    fn from_ticks(bits: u128) -> Result<Self> {
        Ok(Self((bits as i128).into()))
    }
}

/// A game of counts, as one of the values that they stand for.
struct Counted<'a, G>(&'a Steps, G);

impl<G: Game<Count>> Game<Value> for Counted<'_, G> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        let count = match &self.0.time {
            // A leap second has no count of its own.
            Some(time) => (time.nanoseconds(value).map(|all| all / time.tick()))
                .filter(|&ticks| {
                    time.at_ticks(ticks).is_some_and(|own| time.to_text(&own) == time.to_text(value))
                })
                .map(Number::from),
            None => value.as_number(),
        };
        self.1.encode(&Count(count.ok_or_else(|| mismatch(value))?), sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        let bits = self.1.decode(source)?.0.bits();
        match &self.0.time {
            Some(time) => time.at_ticks(bits as i128).ok_or_else(|| ErrorKind::Invalid.into()),
            None => Ok(Value::integer(self.0.ticks.is_signed, bits)),
        }
    }
}

impl Part<'_> {
    /// `None` if earlier fields choose it and are left open, so that the type has its default game.
    fn steps(
        self,
        steps: &Steps,
        budget: &Budget,
        kind: ErrorKind,
    ) -> Result<Option<Rounded<Count, AnyCode>>> {
        let is_constant = matches!(self.call.graph.expressions[steps.step], Expression::Constant(_));
        if self.earlier.is_none() && (steps.ticks.bounds.is_some() || !is_constant) {
            return Ok(None);
        }
        let step = self.evaluate(steps.step, budget, kind)?.and_then(|step| step.as_number());
        let (domain, code) = self.range(&steps.ticks, budget, kind)?;
        let start = if steps.has_sign { Bound::Unbounded } else { Bound::Included(domain.min()) };
        let grid = Grid::new(
            domain.signed_as(Numbering::Ascending),
            (start, Bound::Unbounded),
            step.unwrap_or(Number::ZERO),
        );
        Ok(Some(Rounded::new(grid, steps.ticks.clamps, code)))
    }

    #[inline(never)]
    pub(super) fn write_steps(
        self,
        form: TypeId,
        steps: &Steps,
        value: &Value,
        sink: &mut ErasedSink<'_>,
    ) -> Result<()> {
        match self.steps(steps, sink.budget(), ErrorKind::OutOfDomain)? {
            Some(game) => Counted(steps, game).encode(value, sink),
            None => self.deeper(false)?.at(form).write(value, sink),
        }
    }

    #[inline(never)]
    pub(super) fn read_steps(
        self,
        form: TypeId,
        steps: &Steps,
        source: &mut ErasedSource<'_>,
    ) -> Result<Value> {
        match self.steps(steps, source.budget(), ErrorKind::Invalid)? {
            Some(game) => Counted(steps, game).decode(source),
            None => self.at(form).read_any(source),
        }
    }

    /// Gives `then` the game of the elements of a sorted list, on which it is called.
    pub(super) fn with_sorted_steps(
        self,
        gaps: AnyCode,
        budget: &Budget,
        kind: ErrorKind,
        then: &mut dyn FnMut(&dyn Elements) -> Result<Value>,
    ) -> Result<Value> {
        let Op::Steps(_, steps) = self.op else { return Err(kind.into()) };
        let game = self.steps(steps, budget, kind)?.ok_or(kind)?;
        then(&Counted(steps, game.sorted().with_gaps(gaps).elements()))
    }
}
