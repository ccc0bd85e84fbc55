//! The rules that automata and transducers share.

use crate::program::builder::{Builder, Id};
use crate::program::query::Algebra;
use crate::program::symbol::Alphabet;
use crate::program::{Map, Set, Symbol};

/// A node of a rule's output, in preorder.
#[derive(Clone, Debug)]
pub(in crate::program) enum Piece {
    Symbol(Symbol),
    /// The name of the symbol that was matched, at this rank.
    Matched(u32),
    /// The output of a child from a state.
    Call {
        child: u32,
        state: u32,
    },
}

#[derive(Clone, Debug, Default)]
pub(in crate::program) struct Rule {
    /// The children that must be accepted, each from a state. Every call of the output is among them.
    pub checks: Vec<(u32, u32)>,
    pub output: Vec<Piece>,
}

impl Rule {
    pub fn with_output(output: Vec<Piece>) -> Self {
        let checks = output.iter().filter_map(|piece| match *piece {
            Piece::Call { child, state } => Some((child, state)),
            _ => None,
        });
        Self { checks: checks.collect(), output }
    }

    /// Builds the output for the symbol `matched`, with what `call` gives for each child and state.
    pub fn build(
        &self,
        matched: &Symbol,
        out: &mut Builder,
        alphabet: &mut Alphabet,
        mut call: impl FnMut(&mut Builder, u32, u32) -> Id,
    ) -> Id {
        let mut subtrees = Vec::new();
        for piece in self.output.iter().rev() {
            let symbol = match piece {
                Piece::Symbol(symbol) => symbol.clone(),
                Piece::Matched(rank) => Symbol::new(matched.name(), *rank),
                Piece::Call { child, state } => {
                    subtrees.push(call(out, *child, *state));
                    continue;
                }
            };
            let children = subtrees.split_off(subtrees.len() - symbol.rank() as usize);
            let head = out.symbol(alphabet.number(symbol));
            subtrees.push(children.into_iter().rev().fold(head, |node, child| out.app(node, child)));
        }
        subtrees[0]
    }
}

/// The rules of one state.
#[derive(Clone, Debug, Default)]
pub(in crate::program) struct State {
    pub name: String,
    pub by_symbol: Map<Symbol, Vec<Rule>>,
    /// For every other symbol, by its rank.
    pub by_rank: Map<u32, Vec<Rule>>,
}

/// State 0 is the start.
#[derive(Clone, Debug, Default)]
pub(in crate::program) struct Rules {
    pub states: Vec<State>,
}

impl Rules {
    pub fn of(&self, state: u32, symbol: &Symbol) -> &[Rule] {
        let state = &self.states[state as usize];
        state.by_symbol.get(symbol).or_else(|| state.by_rank.get(&symbol.rank())).map_or(&[], Vec::as_slice)
    }

    pub fn bind<'a>(&'a self, symbols: &'a [Symbol]) -> Bound<'a> {
        Bound { rules: self, symbols, classes: Set::default() }
    }
}

/// Rules read bottom-up over a program's symbols. A tree's class is the set of states that accept it.
pub(in crate::program) struct Bound<'a> {
    rules: &'a Rules,
    pub symbols: &'a [Symbol],
    classes: Set<Box<[bool]>>,
}

impl<'a> Bound<'a> {
    /// The first rule that accepts this node from `state`.
    pub fn rule(&self, state: u32, symbol: u32, children: &[u32]) -> Option<&'a Rule> {
        let holds =
            |&(child, state): &(u32, u32)| self.classes[children[child as usize] as usize][state as usize];
        self.rules.of(state, &self.symbols[symbol as usize]).iter().find(|rule| rule.checks.iter().all(holds))
    }

    pub fn accepts(&self, class: u32) -> bool {
        self.classes[class as usize][0]
    }
}

impl Algebra for Bound<'_> {
    fn class(&mut self, symbol: u32, children: &[u32]) -> u32 {
        let states = 0..self.rules.states.len() as u32;
        let class = states.map(|state| self.rule(state, symbol, children).is_some()).collect();
        self.classes.insert_full(class).0 as u32
    }

    fn cost(&self) -> usize {
        self.rules.states.len()
    }
}
