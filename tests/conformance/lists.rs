//! The rows of *When Lists Become Bits*, whose numbers start at 1 and are played as 128-bit ones.

use anyhow::{Result, ensure};
use gamecodec::Codec;
use gamecodec::games::{Boxed, Gamma, Unary, gamma_list, range};
use gamecodec::prefix::{CodeTable, KraftSum};
use gamecodec_tests::{bits, spell};
use serde_json::Value;

use crate::call::Call;
use crate::row::{CodeRow, FunctionRow, Unknown, json};

fn game(call: &Call) -> Result<Boxed<Value>> {
    Ok(match call.parts() {
        ("Unary", []) => json(range(1_u128..).coded(Unary)),
        ("Gamma", []) => json(range(1_u128..).coded(Gamma)),
        ("Vec", [item]) => json::<Vec<Value>>(gamma_list(game(item)?)),
        _ => return Err(Unknown.into()),
    })
}

/// The ambiguous code of the counter-example, if `call` names it.
fn table(call: &Call) -> Result<CodeTable<char>> {
    ensure!(call.parts() == ("ABCD", &[][..]), Unknown);
    Ok(CodeTable::new([('A', "0"), ('B', "01"), ('C', "10"), ('D', "010")])?)
}

pub fn check(row: &CodeRow) -> Result<()> {
    let ("concat", [item]) = row.game.parts() else { return row.check(game(&row.game)?, &row.value) };
    if let Ok(table) = table(item) {
        return row.check_encoded(table.concat(&row.value::<Vec<_>>()?).map(|code| spell(&code)));
    }
    let (codec, values) = (Codec::of(game(item)?), row.value::<Vec<Value>>()?);
    row.check_encoded(codec.to_concat(&values).map(|code| spell(&code)))?;
    if let Some(code) = &row.bits {
        let decoded = codec.from_concat::<Value>(&bits(code))?;
        ensure!(decoded == values, "decoding gave {decoded:?}");
    }
    Ok(())
}

pub fn check_function(row: &FunctionRow) -> Result<()> {
    match row.function.parts() {
        ("enumerate_parses", [code]) => row.check(|text: String| {
            let mut parses: Vec<String> = table(code)?.parses(&bits(&text)).map(String::from_iter).collect();
            parses.sort();
            Ok(parses)
        }),
        ("kraft", [code]) => {
            row.check(|last: u64| Ok(KraftSum::of(game(code)?, (1..=last).map(Value::from))?.to_fraction()))
        }
        _ => Err(Unknown.into()),
    }
}
