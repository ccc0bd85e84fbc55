//! Reads the attributes that choose a game.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Result;

use super::entry::{Entry, set};
use super::names::{self, Position};
use crate::ast::{Code, Order, Precision, Rules, Text};
use crate::errors::Errors;
use crate::expr::{Bounds, Expr};

pub(super) fn add(rules: &mut Rules, entry: &Entry, position: Position, errors: &mut Errors) -> Result<()> {
    match entry.key().as_str() {
        "range" => set(&mut rules.range, entry, entry.bounds("range = 0..=100")),
        "fixed" => set(&mut rules.code, entry, entry.flag(Code::Fixed)),
        "gamma" => set(&mut rules.code, entry, entry.flag(Code::Unit("Gamma"))),
        "delta" => set(&mut rules.code, entry, entry.flag(Code::Unit("Delta"))),
        "omega" => set(&mut rules.code, entry, entry.flag(Code::Unit("Omega"))),
        "unary" => set(&mut rules.code, entry, entry.flag(Code::Unit("Unary"))),
        "fibonacci" => set(&mut rules.code, entry, entry.flag(Code::Unit("Fibonacci"))),
        "golomb" => set(&mut rules.code, entry, entry.unquoted_expr("golomb = 10").map(Code::Family)),
        "rice" => set(&mut rules.code, entry, entry.unquoted_expr("rice = 4").map(Code::Family)),
        "exp_golomb" => set(&mut rules.code, entry, entry.unquoted_expr("exp_golomb = 4").map(Code::Family)),
        "step" => set(
            &mut rules.precision,
            entry,
            entry.unquoted_expr("range = -1.0..=1.0, step = 0.01").map(Precision::Step),
        ),
        "decimals" => {
            set(&mut rules.precision, entry, entry.unquoted_expr("decimals = 2").map(Precision::Decimals))
        }
        "clamp" => set(&mut rules.clamp, entry, entry.flag(())),
        "as" => set(&mut rules.wire, entry, entry.syntax("as = u32")),
        "context" => {
            let own = || Expr(entry.name.to_token_stream());
            set(
                &mut rules.context,
                entry,
                entry.optional_expr("context = map").map(|given| given.unwrap_or_else(own)),
            )
        }
        "ascii" => set(&mut rules.text, entry, entry.flag(Text::Ascii)),
        "alphabet" => set(&mut rules.text, entry, entry.expr("alphabet = \"a-z0-9_\"").map(Text::Alphabet)),
        "one_of" => set(&mut rules.text, entry, entry.words().map(Text::OneOf)),
        "len" => {
            let len = entry.unquoted_expr("len = 1..=16");
            set(
                &mut rules.len,
                entry,
                len.map(|len| Bounds::of(&len).unwrap_or_else(|| Bounds::exactly(len))),
            )
        }
        "set" => set(&mut rules.order, entry, entry.flag(Order::Set)),
        "multiset" => set(&mut rules.order, entry, entry.flag(Order::Multiset)),
        "sorted" => set(&mut rules.order, entry, entry.flag(Order::Sorted)),
        "runs" => set(&mut rules.order, entry, entry.flag(Order::Runs)),
        "each" => set(&mut rules.each, entry, inner(entry, "each(len = 1..=16)", errors)),
        "key" => set(&mut rules.key, entry, inner(entry, "key(gamma)", errors)),
        "value" => set(&mut rules.value, entry, inner(entry, "value(range = 0..=100)", errors)),
        "with" => set(&mut rules.with, entry, entry.unquoted_expr("with = my_game()")),
        // It is a `with` whose game has no expression until the crate's path is known.
        "serde" | "serde_any" => set(&mut rules.with, entry, entry.flag(Expr(TokenStream::new()))),
        "usually" => set(&mut rules.usually, entry, entry.expr("usually = 0")),
        "validate" => set(&mut rules.validate, entry, entry.unquoted_expr("validate = is_even")),
        _ => Err(names::unknown(entry, position)),
    }?;
    rules.names.push(entry.name.clone());
    Ok(())
}

fn inner(entry: &Entry, example: &str, errors: &mut Errors) -> Result<Box<Rules>> {
    let mut rules = Box::default();
    for entry in entry.list(example, errors)? {
        let outcome = add(&mut rules, &entry, Position::Entry, errors);
        errors.note(outcome);
    }
    Ok(rules)
}
