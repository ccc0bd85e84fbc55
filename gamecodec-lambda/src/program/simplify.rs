//! The reductions that never make a term larger (section 3 of the paper).

use super::builder::{Builder, Expr, Id, Var};
use super::term::{self, Indexed, Node};
use crate::with_stack;

/// A pass is linear, and one can enable the next. The bound keeps a contrived chain from taking longer.
const MOST_PASSES: usize = 16;

/// Applies η, and β where the argument is an atom or its variable occurs at most once.
///
/// Each `let` also moves out to the nearest abstraction, which keeps the size and uncovers more redexes.
pub(super) fn simplify(mut nodes: Vec<Node>) -> Vec<Node> {
    for _ in 0..MOST_PASSES {
        let before = term::size(&nodes);
        nodes = Pass::run(&Indexed::new(&nodes));
        if term::size(&nodes) == before {
            break;
        }
    }
    nodes
}

/// Simplifying recurses, and so takes stack in proportion to a word's length. Past this it is left out.
const MOST_NODES: usize = 1 << 21;

pub(super) fn simplify_unless_large(nodes: Vec<Node>) -> Vec<Node> {
    if nodes.len() > MOST_NODES { nodes } else { simplify(nodes) }
}

struct Pass<'a> {
    term: &'a Indexed<'a>,
    out: Builder,
    /// For a binder that is gone, the subterm that its variable stands for.
    inlined: Vec<Option<u32>>,
    /// For a binder that stays, how often its variable occurs in the output.
    uses: Vec<u32>,
    arguments: Vec<usize>,
    definitions: Vec<(Var, Id)>,
}

impl<'a> Pass<'a> {
    fn run(term: &'a Indexed<'a>) -> Vec<Node> {
        let mut pass = Self {
            term,
            out: Builder::for_term(term),
            inlined: vec![None; term.nodes.len()],
            uses: vec![0; term.nodes.len()],
            arguments: Vec::new(),
            definitions: Vec::new(),
        };
        let body = pass.subterm(0);
        let root = pass.out.lets(&pass.definitions, body);
        pass.out.finish(root)
    }

    fn subterm(&mut self, mut at: usize) -> Id {
        let outer = self.arguments.len();
        let mut head = loop {
            at = self.resolve(at);
            match self.term.nodes[at] {
                Node::App => {
                    self.arguments.push(self.term.second(at));
                    at += 1;
                }
                Node::Let => {
                    self.bind(at, at + 1);
                    at = self.term.second(at);
                }
                Node::Lam => {
                    let Some(argument) = self.own_argument(outer) else { break self.abstraction(at) };
                    self.bind(at, argument);
                    at += 1;
                }
                Node::Var(_) => {
                    self.uses[self.term.binder(at)] += 1;
                    break self.out.var(Var::at(self.term.binder(at)));
                }
                Node::Symbol(symbol) => break self.out.symbol(symbol),
            }
        };
        while let Some(argument) = self.own_argument(outer) {
            let argument = with_stack(|| self.subterm(argument));
            head = self.out.app(head, argument);
        }
        head
    }

    fn own_argument(&mut self, outer: usize) -> Option<usize> {
        if self.arguments.len() > outer { self.arguments.pop() } else { None }
    }

    fn resolve(&self, at: usize) -> usize {
        match self.term.nodes[at] {
            Node::Var(_) => self.inlined[self.term.binder(at)].map_or(at, |target| target as usize),
            _ => at,
        }
    }

    fn bind(&mut self, binder: usize, argument: usize) {
        let argument = self.resolve(argument);
        if self.term.uses(binder) <= 1 || self.term.end(argument) == argument + 1 {
            self.inlined[binder] = Some(argument as u32);
        } else {
            let definition = with_stack(|| self.subterm(argument));
            self.definitions.push((Var::at(binder), definition));
        }
    }

    fn abstraction(&mut self, at: usize) -> Id {
        let (outer, var) = (self.definitions.len(), Var::at(at));
        let body = with_stack(|| self.subterm(at + 1));
        let definitions = self.definitions.split_off(outer);
        match self.out.get(body) {
            Expr::App(function, last) if self.uses[at] == 1 && self.out.get(last) == Expr::Var(var) => {
                self.out.lets(&definitions, function)
            }
            _ => {
                let body = self.out.lets(&definitions, body);
                self.out.lam(var, body)
            }
        }
    }
}
