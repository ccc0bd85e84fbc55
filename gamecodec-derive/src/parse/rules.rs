//! Reads the attributes that choose a game.

use syn::Result;

use super::entry::{Entry, set};
use super::names::{self, Position};
use crate::ast::{Code, Order, Rules};
use crate::errors::Errors;
use crate::expr::Bounds;

pub(super) fn add(rules: &mut Rules, entry: &Entry, position: Position, errors: &mut Errors) -> Result<()> {
    match entry.key().as_str() {
        "range" => set(&mut rules.range, entry, entry.bounds("range = 0..=100")),
        "fixed" => set(&mut rules.code, entry, entry.flag(Code::Fixed)),
        "gamma" => set(&mut rules.code, entry, entry.flag(Code::Gamma)),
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
        "key" => set(&mut rules.key, entry, inner(entry, "key(gamma)", errors)),
        "value" => set(&mut rules.value, entry, inner(entry, "value(range = 0..=100)", errors)),
        "with" => set(&mut rules.with, entry, entry.unquoted_expr("with = my_game()")),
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
