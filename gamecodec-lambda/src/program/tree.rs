//! Ranked trees, stored flat.

use super::symbol::{self, Alphabet, Symbol};
use super::term::{Node, Term};
use super::{Error, ErrorKind, Limits, Result};

/// A tree over a ranked alphabet: what a program denotes.
///
/// It parses from an S-expression and prints as one. A word is a chain of symbols of rank 1 that ends in
/// the leaf `e`. [`Format::read`](super::Format::read) makes trees of other data.
///
/// ```
/// use gamecodec_lambda::program::{Symbol, Tree};
///
/// let tree: Tree = "(pair (a e) e)".parse()?;
/// let symbols = [Symbol::new("pair", 2), Symbol::new("a", 1), Symbol::end(), Symbol::end()];
/// assert_eq!(Tree::from_preorder(symbols)?, tree);
/// assert_eq!(tree.to_term().size(), 7);
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree {
    symbols: Vec<Symbol>,
    labels: Vec<u32>,
}

impl Tree {
    /// `labels` must spell one tree in preorder.
    pub(super) fn new(symbols: &[Symbol], mut labels: Vec<u32>) -> Result<Self> {
        // What compresses must expand under the default limits, and its nodes must have 32-bit numbers.
        if labels.len() as u64 > Limits::new().output() {
            return Err(Error::new(ErrorKind::Mismatch, "a tree in memory may have at most 2^30 nodes"));
        }
        Ok(Self { symbols: symbol::renumber(symbols, labels.iter_mut()), labels })
    }

    /// Builds a tree from its nodes, each before its children.
    ///
    /// # Errors
    /// [`NotATree`](ErrorKind::NotATree) unless the ranks add up to exactly one tree.
    pub fn from_preorder(nodes: impl IntoIterator<Item = Symbol>) -> Result<Self> {
        let (mut alphabet, mut labels, mut missing) = (Alphabet::default(), Vec::new(), 1_u64);
        for symbol in nodes {
            if missing == 0 {
                return Err(Error::new(
                    ErrorKind::NotATree,
                    format_args!("{symbol} follows a complete tree"),
                ));
            }
            missing = missing - 1 + u64::from(symbol.rank());
            labels.push(alphabet.number(symbol));
        }
        if missing > 0 {
            return Err(Error::new(ErrorKind::NotATree, format_args!("{missing} more subtrees are needed")));
        }
        Self::new(&alphabet.into_symbols(), labels)
    }

    /// The nodes, each before its children.
    pub fn preorder(&self) -> impl ExactSizeIterator<Item = &Symbol> + DoubleEndedIterator {
        self.labels.iter().map(|&label| &self.symbols[label as usize])
    }

    /// The tree as a term that shares nothing. With n nodes, its size is 2n − 1.
    pub fn to_term(&self) -> Term {
        let mut nodes = Vec::with_capacity(2 * self.labels.len());
        for (symbol, &label) in self.preorder().zip(&self.labels) {
            nodes.extend((0..symbol.rank()).map(|_| Node::App));
            nodes.push(Node::Symbol(label));
        }
        Term::new(&self.symbols, nodes)
    }

    pub(super) fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub(super) fn labels(&self) -> &[u32] {
        &self.labels
    }
}
