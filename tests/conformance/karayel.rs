//! The rows of Karayel, *A Combinator Library for Prefix-Free Codes*.
//!
//! The paper's numbers have no maximum, so they are played as 128-bit ones, where no row meets a forced answer.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use gamecodec::games::{
    Boxed, Dyadic, Gamma, MantissaExponent, SignedGamma, Unary, bounded, cast, dependent, fixed_list,
    function, listed_set, prod, range, unary_list,
};
use gamecodec::iso;
use serde::Serialize;
use serde_json::Value;

use crate::call::Call;
use crate::row::{CodeRow, Unknown, json, typed};

pub fn check(row: &CodeRow) -> Result<()> {
    match row.game.parts() {
        ("F_e", []) => row.check(MantissaExponent, &row.value::<f64>()?),
        ("F_e_parts", []) => {
            let (mantissa, exponent) = row.value()?;
            row.check(MantissaExponent, &Dyadic::new(mantissa, exponent).context("the exponent overflows")?)
        }
        _ => row.check(game(&row.game)?, &row.value),
    }
}

fn game(call: &Call) -> Result<Boxed<Value>> {
    Ok(match call.parts() {
        ("Nb_e", [end]) => json(bounded(end.literal::<u128>()?)),
        ("Nu_e", []) => json::<u128>(Unary),
        ("Ng_e", []) => json(range(1_u128..).coded(Gamma)),
        ("N_e", []) => json::<u128>(Gamma),
        ("I_e", []) => json::<i128>(SignedGamma),
        ("prod_e", [first, second]) => json::<(Value, Value)>(prod(game(first)?, game(second)?)),
        ("dep_e", [first, second]) => {
            let first = typed::<u128>(game(first)?);
            match second.parts() {
                ("Nb_e", []) => json(dependent(first, |&end| bounded(end))),
                ("boundedFun", [keys]) => {
                    let keys = domain(keys)?;
                    json(dependent(first, move |&end| pairs(keys.clone(), json(bounded(end)))))
                }
                _ => return Err(Unknown.into()),
            }
        }
        ("Lf_e", [item, count]) => json::<Vec<Value>>(fixed_list(game(item)?, count.literal()?)),
        ("L_e", [item]) => json::<Vec<Value>>(unary_list(game(item)?)),
        ("fun_e", [keys, value]) => pairs(domain(keys)?, game(value)?),
        ("S_e", [item]) => json::<Vec<Member>>(listed_set(typed(game(item)?))),
        _ => return Err(Unknown.into()),
    })
}

/// JSON in the order in which the rows list a set's members.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, serde::Deserialize)]
#[serde(untagged)]
enum Member {
    Signed(i64),
    Large(u64),
    List(Vec<Member>),
}

fn domain(call: &Call) -> Result<Vec<u64>> {
    match call.parts() {
        ("below", [end]) => Ok((0..end.literal()?).collect()),
        _ => call.literals(),
    }
}

/// A function as its `[argument, result]` pairs.
fn pairs(keys: Vec<u64>, value: Boxed<Value>) -> Boxed<Value> {
    let as_map = iso::new(BTreeMap::from_iter, Vec::from_iter);
    json::<Vec<(u64, Value)>>(cast(function(keys, value), as_map))
}
