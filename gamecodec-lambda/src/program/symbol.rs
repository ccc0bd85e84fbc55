//! Ranked alphabets.

use std::fmt;

use super::Set;
use super::syntax::{Dialect, Name};

/// A tree constructor: a name, and the number of children that it takes.
///
/// One name may stand for symbols of several ranks. So the letter `e` is not the `e` that ends a word.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    name: Box<[u8]>,
    rank: u32,
}

impl Symbol {
    /// A symbol with `rank` children. The name is any bytes.
    pub fn new(name: impl AsRef<[u8]>, rank: u32) -> Self {
        Self { name: name.as_ref().into(), rank }
    }

    /// The leaf `e`, which ends a word or a list of XML elements.
    pub fn end() -> Self {
        Self::new("e", 0)
    }

    /// The name.
    pub fn name(&self) -> &[u8] {
        &self.name
    }

    /// The number of children.
    pub fn rank(&self) -> u32 {
        self.rank
    }

    pub(super) fn is_end(&self) -> bool {
        self.rank == 0 && *self.name == *b"e"
    }
}

/// Writes `name/rank`.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", Name::new(&self.name, Dialect::Term), self.rank)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Whether trees of these symbols never branch.
pub(super) fn spell_words(symbols: &[Symbol]) -> bool {
    symbols.iter().all(|symbol| symbol.rank() <= 1)
}

/// Numbers symbols in the order in which they are met.
#[derive(Default)]
pub(super) struct Alphabet(Set<Symbol>);

impl Alphabet {
    pub fn number(&mut self, symbol: Symbol) -> u32 {
        self.0.insert_full(symbol).0 as u32
    }

    pub fn into_symbols(self) -> Vec<Symbol> {
        self.0.into_iter().collect()
    }
}

/// Renumbers `uses` of `symbols` in the order of first use, and returns the symbols in that order.
///
/// With equal symbols merged and unused ones gone, equal terms and trees have equal fields.
pub(super) fn renumber<'a>(symbols: &[Symbol], uses: impl Iterator<Item = &'a mut u32>) -> Vec<Symbol> {
    let mut alphabet = Alphabet::default();
    let mut numbers = vec![None; symbols.len()];
    for number in uses {
        let old = *number as usize;
        *number = *numbers[old].get_or_insert_with(|| alphabet.number(symbols[old].clone()));
    }
    alphabet.into_symbols()
}
