//! The rules that automata and transducers share.

use crate::program::builder::{Builder, Id, Var};
use crate::program::query::Algebra;
use crate::program::symbol::Alphabet;
use crate::program::{Map, Set, Symbol};

/// A node of a rule's output, in preorder.
#[derive(Clone, Debug)]
pub(in crate::program) enum Piece {
    Symbol(Symbol),
    /// The name of the symbol that was matched, at this rank.
    Matched(u32),
    /// The output of a child from a state. The arguments follow, one for each of the state's parameters.
    Call {
        child: u32,
        state: u32,
        arguments: u32,
    },
    /// A parameter of the rule's state.
    Parameter(u32),
}

impl Piece {
    pub fn call(child: u32, state: u32) -> Self {
        Self::Call { child, state, arguments: 0 }
    }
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
            Piece::Call { child, state, .. } => Some((child, state)),
            _ => None,
        });
        Self { checks: checks.collect(), output }
    }

    /// Builds the output for the symbol `matched`, with what `call` gives for each child, state and arguments.
    pub fn build(
        &self,
        matched: &Symbol,
        parameters: &[Var],
        out: &mut Builder,
        alphabet: &mut Alphabet,
        mut call: impl FnMut(&mut Builder, u32, u32, &[Id]) -> Id,
    ) -> Id {
        let mut subtrees: Vec<Id> = Vec::new();
        for piece in self.output.iter().rev() {
            let mut take =
                |count: u32| Vec::from_iter(subtrees.drain(subtrees.len() - count as usize..).rev());
            let mut node = |symbol: Symbol| {
                let (children, head) = (take(symbol.rank()), out.symbol(alphabet.number(symbol)));
                out.apps(head, &children)
            };
            let subtree = match *piece {
                Piece::Symbol(ref symbol) => node(symbol.clone()),
                Piece::Matched(rank) => node(Symbol::new(matched.name(), rank)),
                Piece::Call { child, state, arguments } => call(out, child, state, &take(arguments)),
                Piece::Parameter(index) => out.var(parameters[index as usize]),
            };
            subtrees.push(subtree);
        }
        subtrees[0]
    }
}

/// The rules of one state.
#[derive(Clone, Debug, Default)]
pub(in crate::program) struct State {
    pub name: String,
    pub parameters: usize,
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

    /// The most parameters that a state has.
    pub fn most_parameters(&self) -> usize {
        self.states.iter().map(|state| state.parameters).max().unwrap_or(0)
    }

    pub fn bind<'a>(&'a self, symbols: &'a [Symbol]) -> BoundRules<'a> {
        BoundRules { rules: self, symbols, classes: Set::default() }
    }
}

/// Rules read bottom-up over a program's symbols. A tree's class is the set of states that accept it.
pub(in crate::program) struct BoundRules<'a> {
    pub rules: &'a Rules,
    pub symbols: &'a [Symbol],
    classes: Set<Box<[bool]>>,
}

impl<'a> BoundRules<'a> {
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

impl Algebra for BoundRules<'_> {
    fn class(&mut self, symbol: u32, children: &[u32]) -> u32 {
        let states = 0..self.rules.states.len() as u32;
        let class = states.map(|state| self.rule(state, symbol, children).is_some()).collect();
        self.classes.insert_full(class).0 as u32
    }

    fn cost(&self) -> usize {
        self.rules.states.len()
    }
}
