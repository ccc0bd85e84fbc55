//! Expansion: a Krivine machine that gives the tree's nodes one at a time.

use std::{fmt, iter::FusedIterator, rc::Rc};

use super::limits::Fuel;
use super::term::{self, Node, Term};
use super::{Error, Limits, Result, Symbol};

/// A node, with the positions that the machine needs.
#[derive(Clone, Copy)]
enum Op {
    App {
        argument: u32,
    },
    Lam,
    Let {
        body: u32,
    },
    /// The variable of an outermost `let`, by the position of its definition, which needs no scope.
    Global(u32),
    /// Any other variable, by the depth of its binding.
    Local(u32),
    Symbol(u32),
}

/// The code of a term, and the position of what follows its outermost `let`s.
fn compile(nodes: &[Node]) -> (Vec<Op>, u32) {
    let ends = term::ends(nodes);
    let (mut globals, mut main) = (Vec::new(), 0);
    let mut code = Vec::with_capacity(nodes.len());
    for (at, node) in nodes.iter().enumerate() {
        if nodes[main] == Node::Let && at == ends[main + 1] as usize {
            globals.push(main as u32 + 1);
            main = at;
        }
        code.push(match *node {
            Node::App => Op::App { argument: ends[at + 1] },
            Node::Lam => Op::Lam,
            Node::Let => Op::Let { body: ends[at + 1] },
            Node::Var(level) => match globals.get(level as usize) {
                Some(&definition) => Op::Global(definition),
                None => Op::Local(level + 1 - globals.len() as u32),
            },
            Node::Symbol(label) => Op::Symbol(label),
        });
    }
    (code, main as u32)
}

/// A subterm with the values of its variables.
#[derive(Clone)]
struct Closure {
    at: u32,
    scope: Scope,
}

/// The variables bound inside the program's outermost `let`s, innermost first.
#[derive(Clone, Default)]
struct Scope(Option<Rc<Binding>>);

struct Binding {
    value: Closure,
    depth: u32,
    outer: Scope,
    /// A skew-binary shortcut outwards, which makes a look-up logarithmic.
    skip: Scope,
}

impl Scope {
    fn depth(&self) -> u32 {
        self.0.as_ref().map_or(0, |binding| binding.depth)
    }

    fn with(self, value: Closure) -> Self {
        let far = self.0.as_ref().and_then(|near| {
            let middle = near.skip.0.as_ref()?;
            (near.depth - middle.depth == middle.depth - middle.skip.depth()).then(|| middle.skip.clone())
        });
        let skip = far.unwrap_or_else(|| self.clone());
        Self(Some(Rc::new(Binding { value, depth: self.depth() + 1, outer: self, skip })))
    }

    fn get(&self, depth: u32) -> &Closure {
        let mut scope = self;
        loop {
            let binding = scope.0.as_ref().expect("the term is closed");
            if binding.depth == depth {
                return &binding.value;
            }
            scope = if binding.skip.depth() >= depth { &binding.skip } else { &binding.outer };
        }
    }
}

/// Frees a long chain in a loop, where the compiler's own code would recurse.
impl Drop for Scope {
    fn drop(&mut self) {
        let last_owner = |scope: &mut Self| scope.0.take().and_then(Rc::into_inner);
        let (mut next, mut others) = (last_owner(self), Vec::new());
        while let Some(mut binding) = next.take().or_else(|| others.pop()) {
            others.extend(last_owner(&mut binding.skip));
            next = last_owner(&mut binding.value.scope);
            match (&next, last_owner(&mut binding.outer)) {
                (None, outer) => next = outer,
                (Some(_), outer) => others.extend(outer),
            }
        }
    }
}

/// The nodes of a program's tree, each before its children. It ends after the first error.
///
/// [`Program::expand`](super::Program::expand) makes one. It holds the subtrees still to come, and none
/// of what it has given.
pub struct Expansion<'a> {
    term: &'a Term,
    code: Vec<Op>,
    /// The subtrees to come, the next one last.
    pending: Vec<Closure>,
    fuel: Fuel,
    limits: Limits,
    given: u64,
    earns: bool,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(term: &'a Term, limits: Limits) -> Self {
        let (code, at) = compile(term.nodes());
        let pending = vec![Closure { at, scope: Scope::default() }];
        Self { term, fuel: Fuel::for_term(limits, code.len()), code, pending, limits, given: 0, earns: true }
    }

    /// Holds it to the step limit alone, however much it gives.
    pub(super) fn without_earnings(self) -> Self {
        Self { earns: false, ..self }
    }

    /// The next node, as an index into the term's symbols.
    pub(super) fn next_label(&mut self) -> Option<Result<u32>> {
        let subtree = self.pending.pop()?;
        Some(self.head(subtree).inspect_err(|_| self.pending.clear()))
    }

    /// Reduces `subtree` until a symbol is at its head. The arguments left on the stack are its children.
    fn head(&mut self, subtree: Closure) -> Result<u32> {
        let (Closure { mut at, mut scope }, outer) = (subtree, self.pending.len());
        let label = loop {
            self.fuel.spend(1)?;
            match self.code[at as usize] {
                Op::App { argument } => {
                    self.pending.push(self.close(argument, &scope));
                    at += 1;
                }
                Op::Let { body } => {
                    let value = self.close(at + 1, &scope);
                    (at, scope) = (body, scope.with(value));
                }
                Op::Lam if self.pending.len() > outer => {
                    (at, scope) = (at + 1, scope.with(self.pending.pop().expect("there is an argument")));
                }
                Op::Lam => return Err(Error::not_a_tree("a function stands where a tree should")),
                Op::Global(_) | Op::Local(_) => Closure { at, scope } = self.close(at, &scope),
                Op::Symbol(label) => break label,
            }
        };
        let (symbol, children) = (&self.term.symbols()[label as usize], self.pending.len() - outer);
        if children != symbol.rank() as usize {
            return Err(Error::not_a_tree(format_args!("{symbol} is given {children} children")));
        }
        if self.given == self.limits.output() {
            return Err(self.limits.too_long());
        }
        self.given += 1;
        if self.earns {
            self.fuel.earn();
        }
        Ok(label)
    }

    /// Looks a variable up at once, so that no chain of variables builds up.
    fn close(&self, at: u32, scope: &Scope) -> Closure {
        match self.code[at as usize] {
            Op::Global(at) => Closure { at, scope: Scope::default() },
            Op::Local(depth) => scope.get(depth).clone(),
            _ => Closure { at, scope: scope.clone() },
        }
    }
}

impl<'a> Iterator for Expansion<'a> {
    type Item = Result<&'a Symbol>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_label()?.map(|label| &self.term.symbols()[label as usize]))
    }
}

impl FusedIterator for Expansion<'_> {}

impl fmt::Debug for Expansion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expansion").field("given", &self.given).finish_non_exhaustive()
    }
}
