//! The games of Rust types as games of values.

use alloc::borrow::Cow;

use super::{Part, mismatch};
use crate::description::Value;
use crate::description::graph::{ExpressionId, Field, Letters, Rounded};
use crate::error::{ErrorKind, Result};
use crate::game::{Game, Plain, Sink, Source};
use crate::games::extensible::Key;
use crate::games::spelled::{self, Alphabet};
use crate::games::usually::Usual;
use crate::games::{self, Boxed, Len, Spelled};
use crate::limits::Budget;
use crate::place::Place;
use crate::player::domain::{Domain, Number};

/// Whether its integers are those of a type of at most 64 bits, whose codes work on a `u64`.
#[inline]
pub(super) fn is_narrow(domain: &Domain) -> bool {
    let most = if domain.min().is_negative() { i64::MAX as u128 } else { u64::MAX.into() };
    domain.min() >= Number::from(i128::from(i64::MIN)) && domain.max() <= Number::from(most)
}

struct Converted<G, T> {
    game: G,
    from_value: fn(&Value) -> Option<T>,
    to_value: fn(T) -> Value,
}

impl<T, G: Game<T>> Game<Value> for Converted<G, T> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        self.game.encode(&(self.from_value)(value).ok_or_else(|| mismatch(value))?, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        self.game.decode(source).map(self.to_value)
    }
}

/// `game` on the values that convert to a `T`.
pub(in crate::description) fn converted<T: 'static>(
    game: impl Game<T> + Send + Sync + 'static,
    from_value: fn(&Value) -> Option<T>,
    to_value: fn(T) -> Value,
) -> Boxed<Value> {
    games::boxed(Converted { game, from_value, to_value })
}

/// `f32` or `f64`.
pub(in crate::description) trait Float: games::Float + Send + Sync {
    fn from_value(value: &Value) -> Option<Self>;

    fn to_value(self) -> Value;
}

macro_rules! floats {
    ($($float:ty, $variant:ident;)*) => {$(
        impl Float for $float {
            fn from_value(value: &Value) -> Option<Self> {
                if let Value::$variant(float) = value { Some(*float) } else { None }
            }

            fn to_value(self) -> Value {
                Value::$variant(self)
            }
        }
    )*};
}

floats! {
    f32, F32;
    f64, F64;
}

pub(in crate::description) fn of_floats<F: Float>(
    game: impl Game<F> + Send + Sync + 'static,
) -> Boxed<Value> {
    converted(game, F::from_value, F::to_value)
}

impl Rounded<f64> {
    /// The game, and why it has no values if it has none. With no step and no decimals, it keeps every bit.
    pub(in crate::description) fn game(&self) -> (Boxed<Value>, Option<&'static str>) {
        if self.is_single { self.game_of::<f32>() } else { self.game_of::<f64>() }
    }

    fn game_of<F: Float + crate::game::GameCodec>(&self) -> (Boxed<Value>, Option<&'static str>) {
        match self.parameters {
            [Some(min), Some(max), Some(step), _] => {
                let game = games::stepped(min..=max, step).coded(self.code);
                (of_floats::<F>(if self.clamps { game.clamped() } else { game }), game.fault)
            }
            [min, max, _, Some(places)] => {
                let all = games::decimals::<F>(places as u32);
                let game = min
                    .zip(max)
                    .map_or(all.coded(self.code), |(min, max)| all.within(min..=max).coded(self.code));
                (of_floats(if self.clamps && min.is_some() { game.clamped() } else { game }), game.fault)
            }
            _ => (of_floats::<F>(Plain), None),
        }
    }
}

impl spelled::Letters for Letters {
    const MAX_BITS: usize = <Alphabet as spelled::Letters>::MAX_BITS;

    #[inline]
    fn alphabet(&self) -> Option<&Alphabet> {
        if let Letters::Listed(alphabet) = self { Some(alphabet) } else { None }
    }
}

impl Letters {
    pub(super) fn game(&self, len: Option<Len>) -> Spelled<&Self> {
        Spelled { letters: self, len }
    }
}

pub(super) struct UsualValue<'a>(pub(super) &'a Value);

impl<G: Game<Value>> Usual<Value, G> for UsualValue<'_> {
    fn spell(&self, game: &G, sink: &mut impl Sink) -> Result<()> {
        game.encode(self.0, sink)
    }

    fn make(&self) -> Result<Value> {
        Ok(self.0.clone())
    }
}

impl<'a> Part<'a> {
    /// The game of a float that earlier fields choose.
    #[inline(never)]
    pub(super) fn rounded(
        self,
        rounded: &Rounded<ExpressionId>,
        budget: &Budget,
        kind: ErrorKind,
    ) -> Result<Boxed<Value>> {
        let mut parameters = [None; 4];
        for (parameter, id) in
            parameters.iter_mut().zip(rounded.parameters).filter(|_| self.earlier.is_some())
        {
            let value = id.map(|id| self.evaluate(id, budget, kind)).transpose()?.flatten();
            *parameter = value.and_then(|value| value.as_f64());
        }
        Ok(Rounded { is_single: rounded.is_single, parameters, clamps: rounded.clamps, code: rounded.code }
            .game()
            .0)
    }

    /// An added field's key and place, and its default. For one that it lacks stands a value that no game plays.
    pub(super) fn addition(self, field: &Field, budget: &Budget) -> Result<((Key, Place), Cow<'a, Value>)> {
        let default = match field.default.map(|id| self.evaluate(id, budget, ErrorKind::OutOfDomain)) {
            Some(Err(error)) if error.kind() != ErrorKind::OutOfDomain => return Err(error),
            outcome => outcome.and_then(|default| default.ok()?),
        };
        let which = (field.key.unwrap_or(Key(0, 0)), field.place);
        Ok((which, default.unwrap_or(Cow::Owned(Value::Variant(usize::MAX, None)))))
    }
}
