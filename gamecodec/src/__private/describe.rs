//! What the derive's description of a type needs.

use alloc::{format, string::String};

use super::dependent::{Known, Unknown};
use crate::bits::codes::CodeName;
use crate::error::{Error, ErrorKind, Result};
pub use crate::game::describe::{Describer, TypeJson, field, variant};
use crate::game::describe::{ToJson, Verbatim};
use crate::game::integer::{Ordinal, Primitive};
use crate::game::{Game, Sink, Source};
use crate::games::IntegerCode;
use crate::games::weighted::huffman_lengths;
use crate::types::amount::Amount;
use crate::types::numbers::WithStep;

/// Puts the `constants` in place of each `$` in `json`, which is empty if the derive could not translate `source`.
pub fn expression(source: &str, json: &str, constants: &[Option<String>]) -> Result<Verbatim> {
    let mut parts = json.split('$').filter(|_| !json.is_empty());
    let first = parts.next().map(String::from);
    let whole = first.and_then(|first| {
        parts
            .zip(constants)
            .try_fold(first, |whole, (part, constant)| Some(whole + constant.as_ref()? + part))
    });
    whole.map(Verbatim).ok_or_else(|| {
        let known =
            "arithmetic, comparisons, `if`, casts, `len()`, `min`, `max` and constants that are numbers";
        Error::new(ErrorKind::Unsupported, format_args!("`{source}` cannot be described: use only {known}"))
    })
}

/// A constant in an expression.
pub struct Literal<'a, T: ?Sized>(pub &'a T);

impl<T: ?Sized> Unknown for &Literal<'_, T> {
    type Output = String;
}

macro_rules! literals {
    ($($($type:ty),* => |$value:ident| $json:expr;)*) => {$($(
        impl Known for Literal<'_, $type> {
            type Output = String;

            fn __describe(&self) -> Option<String> {
                let $value = *self.0;
                $json
            }
        }
    )*)*};
}

fn typed<T>(json: String) -> Option<String> {
    Some(format!("[\"{}\", {json}]", core::any::type_name::<T>().replace("size", "64")))
}

fn integer<I: Primitive>(integer: I) -> Option<String> {
    typed::<I>(integer.to_number().to_json())
}

literals! {
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => |number| integer(number);
    f32 => |single| typed::<f32>(f64::from(single).to_json()).filter(|_| single.is_finite());
    f64 => |double| typed::<f64>(double.to_json()).filter(|_| double.is_finite());
    bool => |bit| Some(bit.to_json());
}

/// Adds the lengths of their codewords to the first `N` variants.
pub fn weighted<const N: usize, const ALL: usize>(
    weights: [u32; N],
    variants: [TypeJson; ALL],
) -> [TypeJson; ALL] {
    let mut lengths = huffman_lengths(&weights, N).into_iter();
    variants.map(|variant| {
        lengths.next().into_iter().fold(variant, |json, length| json.with("code_length", length))
    })
}

pub fn describe_game<T>(game: impl Game<T>, describer: &mut Describer) -> Result<TypeJson> {
    game.describe_type(describer)
}

pub fn code_name(code: impl IntegerCode) -> CodeName {
    code.name()
}

/// A bound or a step.
pub enum Parameter {
    Constant(Amount),
    Expression(Verbatim),
}

/// Adds a range and a step, of which earlier fields choose some, to the description of a `T` in its default game.
pub fn stepped<T: WithStep>(
    json: TypeJson,
    [start, end, step]: [Option<Parameter>; 3],
    includes_end: bool,
) -> Result<TypeJson> {
    let unsupported = || {
        Error::fixed(ErrorKind::Unsupported, "a step of time that earlier fields choose cannot be described")
    };
    let keys = match T::SCALE {
        None => ["min", "max", "step"],
        Some(scale) if scale.tick == 0 => ["from", if includes_end { "to" } else { "below" }, "step"],
        Some(_) => return Err(unsupported()),
    };
    let json = json.with_if(start.is_none() && end.is_none(), "signed", true);
    keys.into_iter().zip([start, end, step]).try_fold(json, |json, (key, parameter)| {
        Ok(match (parameter, T::SCALE) {
            (None, _) => json,
            (Some(Parameter::Expression(expression)), _) => json.with(key, expression),
            (Some(Parameter::Constant(amount)), None) => json.with(key, amount.to_float()),
            (Some(Parameter::Constant(amount)), Some(scale)) => {
                json.with(key, amount.to_ticks(scale).ok_or_else(unsupported)?)
            }
        })
    })
}

/// A game with what earlier fields choose left open, and a function that adds that to its description.
#[derive(Clone, Copy)]
pub struct Amended<G, F> {
    game: G,
    amend: F,
    is_ordinal: bool,
}

/// `is_ordinal` unless the game that is played hides that `game` plays integers.
pub fn amended<G, F: Fn(TypeJson) -> Result<TypeJson>>(game: G, is_ordinal: bool, amend: F) -> Amended<G, F> {
    Amended { game, amend, is_ordinal }
}

impl<T, G: Game<T>, F: Fn(TypeJson) -> Result<TypeJson>> Game<T> for Amended<G, F> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.game.encode(value, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.game.decode(source)
    }

    fn ordinal(&self) -> Option<Ordinal<T>> {
        self.game.ordinal().filter(|_| self.is_ordinal)
    }

    fn describe_type(&self, describer: &mut Describer) -> Result<TypeJson> {
        self.game.describe_type(describer).and_then(&self.amend)
    }
}
