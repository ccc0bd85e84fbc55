//! λ-terms, stored flat so that no depth can overflow the stack.

use super::symbol::{self, Symbol};

/// One node of a term in prefix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// Followed by the function, which is never a `Lam`, and the argument.
    App,
    /// Followed by the body.
    Lam,
    /// `(λx. N) M`, followed by `M` and then `N`.
    Let,
    /// A variable, by the number of binders outside its own.
    Var(u32),
    Symbol(u32),
}

/// A closed λ-term over a ranked alphabet.
///
/// Terms are equal when they differ at most in the names of their variables. They parse from text and
/// print as text: `\x. M` or `λx. M` is a function, `M N` an application, and `let x = M in N` stands for
/// `(\x. N) M`. A name that nothing binds is a symbol.
///
/// ```
/// use gamecodec_lambda::program::{Symbol, Term};
///
/// let term: Term = r"(\n. n (n a) c) (\s x. s (s (s x)))".parse()?;
/// assert_eq!(term.size(), 18);
/// assert_eq!(term.symbols(), [Symbol::new("a", 1), Symbol::new("c", 0)]);
/// assert_eq!(term.to_string(), "let f1 = \\x1. \\x2. x1 (x1 (x1 x2)) in\nf1 (f1 a) c");
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    symbols: Vec<Symbol>,
    nodes: Vec<Node>,
}

impl Term {
    pub(super) fn new(symbols: &[Symbol], mut nodes: Vec<Node>) -> Self {
        let uses = nodes.iter_mut().filter_map(|node| match node {
            Node::Symbol(number) => Some(number),
            _ => None,
        });
        Self { symbols: symbol::renumber(symbols, uses), nodes }
    }

    /// The size: 1 for each variable, symbol, abstraction and application, and so 2 for a `let`.
    pub fn size(&self) -> usize {
        size(&self.nodes)
    }

    /// The symbols that occur, in the order of their first occurrence.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

pub(super) fn size(nodes: &[Node]) -> usize {
    nodes.len() + nodes.iter().filter(|&&node| node == Node::Let).count()
}

/// How many times `node` repeats at the start of `nodes`.
pub(super) fn run_of(node: Node, nodes: &[Node]) -> usize {
    nodes.iter().take_while(|&&next| next == node).count()
}

/// For each node, the position just after its subterm.
pub(super) fn ends(nodes: &[Node]) -> Vec<u32> {
    let mut ends = vec![0; nodes.len()];
    for (at, node) in nodes.iter().enumerate().rev() {
        ends[at] = match node {
            Node::App | Node::Let => ends[ends[at + 1] as usize],
            Node::Lam => ends[at + 1],
            Node::Var(_) | Node::Symbol(_) => at as u32 + 1,
        };
    }
    ends
}

/// A term with the tables that let a pass move about in it. A variable is named by its binder's position.
pub(super) struct Indexed<'a> {
    pub nodes: &'a [Node],
    ends: Vec<u32>,
    /// For a variable, the position of its binder. For a binder, the number of its variables.
    links: Vec<u32>,
}

impl<'a> Indexed<'a> {
    pub fn new(nodes: &'a [Node]) -> Self {
        let mut links = vec![0; nodes.len()];
        let mut scope: Vec<u32> = Vec::new();
        // For each subterm to come: how much of the scope it keeps, and the binder that it adds.
        let mut pending = vec![(0, None)];
        for (at, node) in nodes.iter().enumerate() {
            let (kept, binder) = pending.pop().expect("the nodes spell one term");
            scope.truncate(kept);
            scope.extend(binder);
            let (same, inside) = ((scope.len(), None), (scope.len(), Some(at as u32)));
            match *node {
                Node::App => pending.extend([same, same]),
                Node::Lam => pending.push(inside),
                Node::Let => pending.extend([inside, same]),
                Node::Var(level) => {
                    links[at] = scope[level as usize];
                    links[scope[level as usize] as usize] += 1;
                }
                Node::Symbol(_) => {}
            }
        }
        Self { nodes, ends: ends(nodes), links }
    }

    /// The position just after the subterm at `at`.
    pub fn end(&self, at: usize) -> usize {
        self.ends[at] as usize
    }

    /// The argument of an application, or the body of a `let`.
    pub fn second(&self, at: usize) -> usize {
        self.end(at + 1)
    }

    /// The binder of the variable at `at`.
    pub fn binder(&self, at: usize) -> usize {
        self.links[at] as usize
    }

    /// How often the variable of the binder at `at` occurs.
    pub fn uses(&self, at: usize) -> usize {
        self.links[at] as usize
    }

    /// The positions of the `let`s.
    pub fn lets(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&at| self.nodes[at] == Node::Let)
    }
}
