//! Plays a described type. Each kind of type calls the game or the operations that the derive's output would.

#[cfg(feature = "serde")]
pub(super) mod any;
mod collection;
mod decode;
mod encode;
mod flat;
pub(super) mod leaves;
mod runs;
mod set;
mod steps;

use alloc::borrow::Cow;
use core::cell::Cell;

use super::Value;
use super::code::AnyCode;
use super::expression::Expression;
use super::graph::{Enum, ExpressionId, Graph, Integer, Names, Op, TypeId, Variant};
use super::json::raw::refusal;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, Sink, Source};
use crate::games::extensible::Variants;
use crate::games::integer::empty_range;
use crate::limits::Budget;
use crate::player::domain::{Domain, Number};
use crate::player::traits::Player;

/// How many types may lie inside each other under a depth limit. Only pointers and collections count against that.
pub(super) const fn room(depth: u32) -> u32 {
    depth.saturating_mul(8).saturating_add(128)
}

/// WebAssembly has only its engine's stack, of about a megabyte, so there the room is this many bytes of it.
const ENGINE_STACK: Option<u32> = if cfg!(target_family = "wasm") { Some(790_000) } else { None };

impl Op {
    /// The bytes of that stack that it takes to encode and to decode, as measured in V8.
    /// `bindings/js/tests/depth.test.ts` checks them.
    fn frames(&self) -> [u32; 2] {
        match self {
            Self::Usually(..) => [3500, 3000],
            Self::Collection(all) if all.may_be_bytes() => [1750, 700],
            Self::Collection(_) => [2400, 2000],
            Self::Runs(_) => [1600, 1300],
            Self::Record(record) if record.is_extensible => [2500, 1000],
            Self::Enum(cases) if cases.is_extensible => [1300, 500],
            Self::Record(_) => [1050, 500],
            Self::Enum(_) | Self::Array(..) => [930, 500],
            _ => [535, 250],
        }
    }
}

#[cold]
fn too_deep() -> Error {
    Error::fixed(ErrorKind::Limit, "the value nests deeper than the depth limit allows a described one")
}

/// Adds `steps` to the work that expressions and constants have caused, for a value of `size` bytes so far.
///
/// A usual value is played with its own usual values, so without this the work could double at each level.
pub(super) fn spend(work: &Cell<u64>, steps: u64, size: u64) -> Result<()> {
    work.set(work.get().saturating_add(steps));
    if work.get() / 64 <= size.saturating_add(1 << 16) {
        return Ok(());
    }
    Err(Error::fixed(ErrorKind::Limit, "the description's expressions and constants cause too much work"))
}

#[cold]
pub(super) fn mismatch(value: &Value) -> Error {
    refusal(format_args!("found {} that the type has no place for", value.kind().1))
}

/// What the parts of one value share.
pub(super) struct Call<'a> {
    graph: &'a Graph,
    work: Cell<u64>,
}

impl<'a> Call<'a> {
    #[inline]
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self { graph, work: Cell::new(0) }
    }

    #[inline]
    pub(super) fn part(&self, id: TypeId, budget: &Budget) -> Part<'_> {
        Part {
            call: self,
            op: &self.graph.types[id].op,
            earlier: None,
            room: ENGINE_STACK.unwrap_or(room(budget.depth())),
        }
    }
}

/// The game of one type at one place in a value.
///
/// As a [`Game`] it erases its player, so that all that follows is compiled once for all the players of other games.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    call: &'a Call<'a>,
    op: &'a Op,
    /// The fields before the one that it is in. Without them, whatever they would choose is left open.
    earlier: Option<&'a [Value]>,
    room: u32,
}

impl Game<Value> for Part<'_> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        self.write(value, &mut sink.erased())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        self.read_any(&mut source.erased())
    }
}

/// The same game, for a caller that decodes with the source that it was given.
struct Direct<'a>(Part<'a>);

impl Game<Value> for Direct<'_> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        self.0.encode(value, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        self.0.read(source)
    }
}

impl<'a> Part<'a> {
    #[inline(always)]
    fn at(self, id: TypeId) -> Self {
        Self { op: &self.call.graph.types[id].op, ..self }
    }

    #[inline(always)]
    fn deeper(self, is_decoding: bool) -> Result<Self> {
        let cost = if ENGINE_STACK.is_some() { self.op.frames()[usize::from(is_decoding)] } else { 1 };
        Ok(Self { room: self.room.checked_sub(cost).ok_or_else(too_deep)?, ..self })
    }

    /// Plays a game that may have levels of its own, as `any` does, in what is left of the engine's stack.
    #[inline(always)]
    fn in_room<P: Player, T>(self, player: &mut P, play: impl FnOnce(&mut P) -> Result<T>) -> Result<T> {
        if ENGINE_STACK.is_none() {
            return play(player);
        }
        let depth = player.budget().depth();
        *player.budget() = player.budget().with_depth(depth.min(self.room / 2500));
        let outcome = play(player);
        *player.budget() = player.budget().with_depth(depth);
        outcome
    }

    /// `None` if it needs earlier fields that are left open.
    #[inline(never)]
    fn evaluate(self, id: ExpressionId, budget: &Budget, kind: ErrorKind) -> Result<Option<Cow<'a, Value>>> {
        let (expression, mut steps) = (&self.call.graph.expressions[id], 0);
        if self.earlier.is_none() && !matches!(expression, Expression::Constant(_) | Expression::Pending) {
            return Ok(None);
        }
        let value = expression.evaluate(self.earlier.unwrap_or_default(), &mut steps, kind)?;
        spend(&self.call.work, steps + value.weight(), budget.tally()).map(|()| Some(value))
    }

    /// The domain and the code of an integer. The domain is `None` if it is empty.
    fn narrowed(
        self,
        integer: &Integer,
        budget: &Budget,
        kind: ErrorKind,
    ) -> Result<(Option<Domain>, AnyCode)> {
        let Some(bounds) = integer.bounds.as_ref().filter(|_| self.earlier.is_some()) else {
            return Ok((Some(integer.domain), integer.code));
        };
        let end = |id: Option<ExpressionId>| -> Result<Option<Number>> {
            let value = id.map(|id| self.evaluate(id, budget, kind)).transpose()?.flatten();
            Ok(value.and_then(|value| value.as_number()))
        };
        let min = end(bounds.from)?.unwrap_or(integer.domain.min());
        let max = end(bounds.to)?.unwrap_or(integer.domain.max());
        let max = end(bounds.below)?.map_or(Some(max), Number::previous);
        Ok((max.and_then(|max| integer.domain.between(min, max)), bounds.code))
    }

    /// As [`narrowed`](Self::narrowed), failing as `kind` if there is no such integer.
    #[inline(never)]
    fn range(self, integer: &Integer, budget: &Budget, kind: ErrorKind) -> Result<(Domain, AnyCode)> {
        let (domain, code) = self.narrowed(integer, budget, kind)?;
        Ok((domain.ok_or_else(|| empty_range(kind))?, code))
    }
}

impl Names {
    pub(super) fn position(&self, name: &str) -> Result<usize> {
        self.positions.get(name).copied().ok_or_else(|| crate::games::one_of::unknown(name, self.told))
    }
}

impl Enum {
    /// The variant at `index`, and the type of its `content` if it has one.
    pub(super) fn variant<'v>(
        &self,
        index: usize,
        content: Option<&'v Value>,
    ) -> Result<(&Variant, Option<(TypeId, &'v Value)>)> {
        let variant =
            self.variants.get(index).filter(|variant| variant.content.is_some() == content.is_some());
        let variant = variant.ok_or_else(|| refusal(format_args!("the enum has no such variant {index}")))?;
        Ok((variant, variant.content.zip(content)))
    }

    /// Its table, if it has `extensible` or tags.
    #[inline]
    fn keyed(&self) -> Option<Variants<'_>> {
        let (is_extensible, is_tagged, has_other) =
            (self.is_extensible, self.is_tagged, self.other.is_some());
        let table =
            Variants { names: self.names.told, keys: &self.keys, is_extensible, is_tagged, has_other };
        (is_extensible || is_tagged).then_some(table)
    }
}

fn check_capacity(text: &str, max_bytes: usize, kind: ErrorKind) -> Result<()> {
    if text.len() <= max_bytes {
        return Ok(());
    }
    Err(Error::new(kind, format_args!("{} bytes do not fit the capacity of {max_bytes}", text.len())))
}
