//! Short-cut fusion (section 4.2.2 of the paper).

use super::Translation;
use crate::program::automata::Rules;
use crate::program::builder::{Builder, Expr, Id, Var};
use crate::program::symbol::Alphabet;
use crate::program::term::{Indexed, Node};
use crate::program::{Error, ErrorKind, Result, Symbol, Term};

/// Makes each tree a function from a state to its output. A state is the function that picks its own
/// case out of one for each state. So that the cases have one type, every state takes as many parameters.
pub(super) fn fuse(term: &Term, rules: &Rules) -> Result<Translation> {
    let (mut out, mut alphabet) = (Builder::import(&Indexed::new(term.nodes())), Alphabet::default());
    let states = out.fresh_many(rules.states.len());
    let mut definitions = Vec::new();
    for (index, &state) in states.iter().enumerate() {
        let cases = out.fresh_many(states.len());
        let own = out.var(cases[index]);
        definitions.push((state, out.lams(&cases, own)));
    }
    let symbols = out.fresh_many(term.symbols().len());
    for (symbol, &var) in term.symbols().iter().zip(&symbols) {
        definitions.push((var, consumer(symbol, rules, &states, &mut out, &mut alphabet)?));
    }
    for (at, node) in term.nodes().iter().enumerate() {
        if let Node::Symbol(symbol) = *node {
            out.set(Id::at(at), Expr::Var(symbols[symbol as usize]));
        }
    }
    let (start, leaf) = (out.var(states[0]), out.symbol(alphabet.number(Symbol::end())));
    let body = out.apps(Id::at(0), &[vec![start], vec![leaf; rules.most_parameters()]].concat());
    Ok(Translation { root: out.lets(&definitions, body), builder: out, alphabet })
}

/// The function that takes the place of `symbol`.
fn consumer(
    symbol: &Symbol,
    rules: &Rules,
    states: &[Var],
    out: &mut Builder,
    alphabet: &mut Alphabet,
) -> Result<Id> {
    let (mut children, parameters) =
        (out.fresh_many(symbol.rank() as usize), out.fresh_many(rules.most_parameters()));
    // Every format has this leaf.
    let leaf = out.symbol(alphabet.number(Symbol::end()));
    let state = out.fresh();
    let mut body = out.var(state);
    for (index, from) in rules.states.iter().enumerate() {
        let case = match rules.of(index as u32, symbol) {
            // The tree is accepted, so this case is never picked.
            [] => leaf,
            [rule] => rule.build(symbol, &parameters, out, alphabet, |out, child, state, arguments| {
                let (child, state) = (out.var(children[child as usize]), out.var(states[state as usize]));
                let mut arguments = [&[state], arguments].concat();
                arguments.resize(1 + parameters.len(), leaf);
                out.apps(child, &arguments)
            }),
            _ => {
                let name = &from.name;
                let message = format_args!(
                    "fusion allows no choice, and state `{name}` has several rules for {symbol}"
                );
                return Err(Error::new(ErrorKind::Mismatch, message));
            }
        };
        let case = out.lams(&parameters, case);
        body = out.app(body, case);
    }
    children.push(state);
    Ok(out.lams(&children, body))
}
