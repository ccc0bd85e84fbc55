//! The rows of Vytiniotis and Kennedy, *Every Bit Counts*.
//!
//! The paper's naturals have no maximum, so they are played as 128-bit ones, where no row meets a forced answer.

use std::fmt::Display;
use std::str::FromStr;

use anyhow::{Context, Result};
use gamecodec::games::{
    Binary, Boxed, Plain, Unary, binary_list, bisect, cast, cons_list, dependent, filter, filter_finite,
    filter_infinite, fixed_list, gap_multiset, gap_set, interleave, prod, range, set_by_game, single, split,
    sum,
};
use gamecodec::iso::{self, Either};
use gamecodec::{Error, ErrorKind, Game};
use gamecodec_lambda::calculus::{self, Term, Type};
use gamecodec_tests::bad_games;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::call::Call;
use crate::row::{CodeRow, Unknown, json, typed};

const STEPS: u64 = 1 << 28;

pub fn check(row: &CodeRow) -> Result<()> {
    row.check(game(&row.game)?, &row.value)
}

fn game(call: &Call) -> Result<Boxed<Value>> {
    Ok(match call.parts() {
        ("unitGame", []) => json(single(())),
        ("boolGame", []) => json(split(iso::boolean(), single(()), single(()))),
        ("badBoolGame", []) => json(bad_games::boolean()),
        ("unaryNatGame", []) => json::<u128>(Unary),
        ("geNatGame", [least]) => json(range(least.literal::<u128>()?..).coded(Unary)),
        ("rangeGame", [least, most]) => json(bisect(least.literal::<u64>()?..=most.literal()?)),
        ("binNatGame", []) => json::<u128>(Binary),
        ("sumGame", [left, right]) => {
            json(cast(sum(game(left)?, game(right)?), iso::new(Side::open, Side::close)))
        }
        ("prodGame", [first, second]) => json::<(Value, Value)>(prod(game(first)?, game(second)?)),
        ("ilGame", [first, second]) => json::<(Value, Value)>(interleave(game(first)?, game(second)?)),
        ("depGame", [first, second]) => dependent_game(game(first)?, second)?,
        ("listGame", [item]) => json::<Vec<Value>>(cons_list(game(item)?)),
        ("vecGame", [item, count]) => json::<Vec<Value>>(fixed_list(game(item)?, count.literal()?)),
        ("lengthListGame", [item]) => json::<Vec<Value>>(binary_list(game(item)?)),
        ("natSetGame", [gap]) => json::<Vec<u64>>(gap_set(typed(game(gap)?))),
        ("natMultisetGame", [gap]) => json::<Vec<u64>>(gap_multiset(typed(game(gap)?))),
        ("setGame", [item]) => json::<Vec<Value>>(set_by_game(game(item)?)),
        ("filterGame", [keep, whole]) => json(filter(game(whole)?, predicate(keep)?)),
        ("filterFinGame", [keep, whole]) => json(filter_finite(game(whole)?, predicate(keep)?, STEPS)?),
        ("filterInfGame", [keep, whole]) => json(filter_infinite(game(whole)?, predicate(keep)?, STEPS)),
        ("expGame", [free]) => text::<Term>(calculus::untyped(free.literal()?)),
        ("tyG", []) => text::<Type>(Plain),
        ("typedExpGame", [free, pattern]) => text(calculus::typed(free.literals()?, pattern.literal()?)),
        ("expGameCheck", [free, wanted]) => text(calculus::checked(free.literals()?, &wanted.literal()?)),
        ("expGameCheckProper", [free, wanted]) => {
            text(calculus::checked_proper(free.literals()?, &wanted.literal()?, STEPS))
        }
        _ => return Err(Unknown.into()),
    })
}

fn dependent_game(first: Boxed<Value>, second: &Call) -> Result<Boxed<Value>> {
    Ok(match second.parts() {
        ("upTo", []) => json(dependent(typed::<u64>(first), |&most| bisect(0..=most))),
        ("vecOf", [item]) => {
            let item = game(item)?;
            json::<(usize, Vec<Value>)>(dependent(typed(first), move |&count| {
                fixed_list(item.clone(), count)
            }))
        }
        _ => return Err(Unknown.into()),
    })
}

fn predicate(call: &Call) -> Result<impl Fn(&Value) -> bool + use<>> {
    let divisor: u64 = match call.parts() {
        ("even", []) => 2,
        ("multipleOf", [divisor]) => divisor.literal().context("the divisor is not a natural")?,
        _ => return Err(Unknown.into()),
    };
    Ok(move |value: &Value| value.as_u64().is_some_and(|number| number.is_multiple_of(divisor)))
}

/// A game for `T` as a game for its text, which checks the parser and the printer too.
fn text<T: FromStr<Err: Display> + Display + 'static>(
    game: impl Game<T> + Send + Sync + 'static,
) -> Boxed<Value> {
    let parse = |text: String| text.parse().map_err(|error| Error::new(ErrorKind::Invalid, error));
    json(cast(game, iso::partial(parse, |value: T| Ok(value.to_string()))))
}

/// `Either` as the rows write it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Side {
    Left(Value),
    Right(Value),
}

impl Side {
    fn open(self) -> Either<Value, Value> {
        match self {
            Self::Left(value) => Either::Left(value),
            Self::Right(value) => Either::Right(value),
        }
    }

    fn close(either: Either<Value, Value>) -> Self {
        match either {
            Either::Left(value) => Self::Left(value),
            Either::Right(value) => Self::Right(value),
        }
    }
}
