//! Transducers with parameters on words, by composing what each piece of the word does.
//!
//! The type-directed method would make each piece a function of a function, and counting on such a program is no
//! faster than expanding it. If no rule calls twice, a piece only wraps the output and changes the state and the
//! parameters, and each of those is a first-order function.

use super::{MOST_STEPS, Translation};
use crate::program::automata::{Piece, Rules};
use crate::program::builder::{Builder, Id, Var};
use crate::program::limits::{Fuel, HasFuel};
use crate::program::query::StraightLine;
use crate::program::symbol::{Alphabet, spell_words};
use crate::program::{Map, Program, Result, Symbol};

/// What a piece of the word does from one state.
#[derive(Clone)]
struct Effect {
    /// From the parameters and the output of the rest, the whole output. `None` gives the rest's.
    wrap: Option<Var>,
    /// Unless the rest is not read: its state, and for each of its parameters a function of ours.
    next: Option<(u32, Vec<Var>)>,
}

struct Composer<'a> {
    rules: &'a Rules,
    symbols: &'a [Symbol],
    grammar: StraightLine,
    fuel: Fuel,
    out: Builder,
    alphabet: Alphabet,
    definitions: Vec<(Var, Id)>,
    effects: Map<(u32, u32), Effect>,
}

/// The output for a word that `rules` accept, if the method suits them.
pub(super) fn translate(program: &Program, rules: &Rules) -> Option<Translation> {
    let choices =
        rules.states.iter().flat_map(|state| state.by_symbol.values().chain(state.by_rank.values()));
    let is_linear = choices.into_iter().all(|choice| matches!(&choice[..], [rule] if rule.checks.len() <= 1));
    if rules.most_parameters() == 0 || !is_linear || !spell_words(program.term.symbols()) {
        return None;
    }
    let (grammar, word) = program.straight_line(program.limits.steps().min(MOST_STEPS)).ok()?;
    let mut composer = Composer {
        rules,
        symbols: program.term.symbols(),
        grammar,
        fuel: Fuel::for_term(program.limits, program.term.nodes().len()),
        out: Builder::default(),
        alphabet: Alphabet::default(),
        definitions: Vec::new(),
        effects: Map::default(),
    };
    let whole = composer.effect(word, 0).ok()?;
    let Composer { mut out, mut alphabet, definitions, .. } = composer;
    let unread = out.symbol(alphabet.number(Symbol::end()));
    let body = call(&mut out, whole.wrap?, &[unread]);
    Some(Translation { root: out.lets(&definitions, body), builder: out, alphabet })
}

fn call(out: &mut Builder, function: Var, arguments: &[Id]) -> Id {
    let head = out.var(function);
    out.apps(head, arguments)
}

impl HasFuel for Composer<'_> {
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl Composer<'_> {
    fn define(&mut self, parameters: &[Var], body: Id) -> Var {
        let var = self.out.fresh();
        self.definitions.push((var, self.out.lams(parameters, body)));
        var
    }

    fn effect(&mut self, word: u32, state: u32) -> Result<Effect> {
        if let Some(known) = self.effects.get(&(word, state)) {
            return Ok(known.clone());
        }
        let parameters = self.out.fresh_many(1 + self.rules.states[state as usize].parameters);
        self.fuel.spend(4 * parameters.len().pow(2))?;
        let effect = match word.checked_sub(self.grammar.symbols) {
            None => self.letter(&self.symbols[word as usize], state, &parameters),
            Some(pair) => self.nested(|composer| composer.pair(pair as usize, state, &parameters))?,
        };
        self.effects.insert((word, state), effect.clone());
        Ok(effect)
    }

    /// The last of `all` is the output of the rest, and the others are the state's parameters.
    fn letter(&mut self, symbol: &Symbol, state: u32, all: &[Var]) -> Effect {
        let (&rest, parameters) = all.split_last().expect("there is one for the rest");
        let (rule, mut next) = (&self.rules.of(state, symbol)[0], None);
        let body =
            rule.build(symbol, parameters, &mut self.out, &mut self.alphabet, |out, _, state, arguments| {
                next = Some((state, arguments.to_vec()));
                out.var(rest)
            });
        let wrap = (!matches!(rule.output[0], Piece::Call { .. })).then(|| self.define(all, body));
        let mut define =
            |arguments: Vec<Id>| arguments.into_iter().map(|body| self.define(parameters, body)).collect();
        Effect { wrap, next: next.map(|(state, arguments)| (state, define(arguments))) }
    }

    fn pair(&mut self, pair: usize, state: u32, all: &[Var]) -> Result<Effect> {
        let [left, right] = self.grammar.pairs[pair];
        let first = self.effect(left, state)?;
        let Some((middle, passed)) = &first.next else { return Ok(first) };
        let second = self.effect(right, *middle)?;
        let (&rest, parameters) = all.split_last().expect("there is one for the rest");
        let own: Vec<Id> = parameters.iter().map(|&parameter| self.out.var(parameter)).collect();
        let passed: Vec<Id> = passed.iter().map(|&function| call(&mut self.out, function, &own)).collect();
        let wrap = second.wrap.map(|inner| {
            let rest = self.out.var(rest);
            let inner = call(&mut self.out, inner, &[&passed[..], &[rest]].concat());
            let body =
                first.wrap.map_or(inner, |outer| call(&mut self.out, outer, &[&own[..], &[inner]].concat()));
            self.define(all, body)
        });
        let mut compose = |function: Var| {
            let body = call(&mut self.out, function, &passed);
            self.define(parameters, body)
        };
        let next =
            second.next.map(|(state, functions)| (state, functions.into_iter().map(&mut compose).collect()));
        Ok(Effect { wrap: wrap.or(first.wrap), next })
    }
}
