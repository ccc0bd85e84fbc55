//! Decides whether a table is ambiguous, by the test of Sardinas and Patterson.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::{cmp::Reverse, fmt};

use bitvec::{order::Msb0, vec::BitVec};

use super::CodeTable;

/// What [`CodeTable::check`] finds. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<'a, T> {
    /// No codeword starts another, so each is known as soon as it ends.
    PrefixFree,
    /// No string has two parses, but a decoder must look ahead, so the code is not a game.
    #[non_exhaustive]
    UniquelyDecodable {
        /// A symbol whose codeword starts another's.
        shorter: &'a T,
        /// That other.
        longer: &'a T,
    },
    /// Two lists of symbols have the same bits.
    #[non_exhaustive]
    Ambiguous {
        /// A shortest string with more than one parse.
        bits: BitVec<u8, Msb0>,
        /// All its parses.
        parses: Vec<Vec<&'a T>>,
    },
}

impl<T> CodeTable<T> {
    /// Whether every list of symbols can be read back from its codewords, and if not, a string that shows it.
    pub fn check(&self) -> Verdict<'_, T> {
        let Some([(_, shorter), (_, longer)]) =
            self.entries.windows(2).find(|pair| pair[1].0.starts_with(&pair[0].0))
        else {
            return Verdict::PrefixFree;
        };
        match self.shortest_ambiguity().map(BitVec::from_iter) {
            Some(bits) => Verdict::Ambiguous { parses: self.parses(&bits).collect(), bits },
            None => Verdict::UniquelyDecodable { shorter, longer },
        }
    }

    /// Grows two parses that start differently, shortest text first, until they end together.
    ///
    /// All that matters of a pair is the bits by which one is ahead. They end some codeword, so there are
    /// few of them.
    fn shortest_ambiguity(&self) -> Option<Vec<bool>> {
        let (mut open, mut seen) = (BinaryHeap::new(), BTreeSet::new());
        let state = |text: Vec<bool>, ahead| Reverse((text.len(), text, ahead));
        for (index, (codeword, _)) in self.entries.iter().enumerate() {
            let others = self.matches(codeword).0.into_iter().filter(|&other| other != index);
            open.extend(
                others.map(|other| state(codeword.clone(), &codeword[self.entries[other].0.len()..])),
            );
        }
        while let Some(Reverse((_, text, ahead))) = open.pop() {
            if ahead.is_empty() {
                return Some(text);
            }
            if seen.insert(ahead) {
                let (within, beyond) = self.matches(ahead);
                for entry in within {
                    open.push(state(text.clone(), &ahead[self.entries[entry].0.len()..]));
                }
                for (codeword, _) in &self.entries[beyond] {
                    let overtaking = &codeword[ahead.len()..];
                    open.push(state([&text, overtaking].concat(), overtaking));
                }
            }
        }
        None
    }
}

impl<T: fmt::Debug> fmt::Display for Verdict<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PrefixFree => f.write_str("the code is prefix-free"),
            Self::UniquelyDecodable { shorter, longer } => {
                write!(
                    f,
                    "the code is not ambiguous, but the codeword of {shorter:?} starts that of {longer:?}"
                )
            }
            Self::Ambiguous { bits, parses } => {
                f.write_str("the code is ambiguous: ")?;
                bits.iter().try_for_each(|bit| write!(f, "{}", u8::from(*bit)))?;
                let word = |index| if index == 0 { "spells" } else { "or" };
                parses
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, parse)| write!(f, " {} {parse:?}", word(index)))
            }
        }
    }
}
