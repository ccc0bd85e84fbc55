//! A code written down as a table, which need not be a good one.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::{vec, vec::Vec};
use core::fmt::{self, Debug};
use core::{cmp::Reverse, ops::Range};

use bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};

use super::KraftSum;
use crate::error::{Error, ErrorKind, Result};

/// Symbols and their codewords.
#[derive(Clone, Debug)]
pub struct CodeTable<T> {
    /// In the order of the codewords, so that those with one start are neighbours and the shortest leads.
    pub(super) entries: Vec<(Vec<bool>, T)>,
    /// The indices of the entries, from the least symbol.
    by_symbol: Vec<usize>,
}

impl<T: Ord + Debug> CodeTable<T> {
    /// The table of these symbols, each with its codeword in `0`s and `1`s. Spaces and `_` are skipped.
    ///
    /// # Errors
    /// [`Invalid`](ErrorKind::Invalid) if a symbol comes twice, or a codeword is empty or has another character.
    pub fn new(entries: impl IntoIterator<Item = (T, impl AsRef<str>)>) -> Result<Self> {
        let entry = |(symbol, text): (T, _)| match parse_codeword(AsRef::as_ref(&text)) {
            Some(codeword) => Ok((codeword, symbol)),
            None => Err(invalid(&symbol, "needs a codeword of one or more `0`s and `1`s")),
        };
        Self::from_codewords(entries.into_iter().map(entry).collect::<Result<_>>()?)
    }

    pub(super) fn from_codewords(mut entries: Vec<(Vec<bool>, T)>) -> Result<Self> {
        entries.sort_unstable();
        let mut by_symbol: Vec<usize> = (0..entries.len()).collect();
        by_symbol.sort_unstable_by_key(|&index| &entries[index].1);
        match by_symbol.windows(2).find(|pair| entries[pair[0]].1 == entries[pair[1]].1) {
            Some(pair) => Err(invalid(&entries[pair[0]].1, "is in the table twice")),
            None => Ok(Self { entries, by_symbol }),
        }
    }

    /// The codewords of `symbols`, one after another.
    ///
    /// # Errors
    /// [`OutOfDomain`](ErrorKind::OutOfDomain) if a symbol is not in the table.
    #[doc(alias = "encode_string")]
    pub fn concat(&self, symbols: &[T]) -> Result<BitVec<u8, Msb0>> {
        let mut bits = BitVec::new();
        for symbol in symbols {
            bits.extend(self.codeword(symbol)?);
        }
        Ok(bits)
    }

    pub(super) fn codeword(&self, symbol: &T) -> Result<&[bool]> {
        let missing =
            |_| Error::new(ErrorKind::OutOfDomain, format_args!("{symbol:?} is not in the code table"));
        let rank = self.by_symbol.binary_search_by_key(&symbol, |&index| &self.entries[index].1);
        Ok(&self.entries[self.by_symbol[rank.map_err(missing)?]].0)
    }
}

impl<T> CodeTable<T> {
    /// The Kraft sum of the codewords.
    pub fn kraft_sum(&self) -> KraftSum {
        self.entries.iter().map(|(codeword, _)| codeword.len()).collect()
    }

    /// Every list of symbols whose codewords spell `bits`, those that start with shorter codewords first.
    ///
    /// There may be exponentially many. Each comes in time linear in `bits`, so take as many as you need.
    #[doc(alias = "enumerate_parses")]
    pub fn parses<'a>(&'a self, bits: &BitSlice<u8, Msb0>) -> impl Iterator<Item = Vec<&'a T>> + use<'a, T> {
        let bits: Vec<bool> = bits.iter().by_vals().collect();
        let end = bits.len();
        // The entries that can come at each position and still lead to the end.
        let mut steps = vec![Vec::new(); end + 1];
        for start in (0..end).rev() {
            let leads_on = |&entry: &usize| {
                let next = start + self.entries[entry].0.len();
                next == end || !steps[next].is_empty()
            };
            steps[start] = self.matches(&bits[start..]).0.into_iter().filter(leads_on).collect();
        }
        // Each symbol of the last parse, as its position and which of the steps there it is.
        let mut path: Vec<(usize, usize)> = Vec::new();
        let mut next = (end == 0 || !steps[0].is_empty()).then_some((0, 0));
        core::iter::from_fn(move || {
            let (mut position, mut choice) = next?;
            while position < end {
                path.push((position, choice));
                (position, choice) = (position + self.entries[steps[position][choice]].0.len(), 0);
            }
            let parse =
                path.iter().map(|&(position, choice)| &self.entries[steps[position][choice]].1).collect();
            next = core::iter::from_fn(|| path.pop())
                .map(|(position, choice)| (position, choice + 1))
                .find(|&(position, choice)| choice < steps[position].len());
            Some(parse)
        })
    }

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

    /// Grows two parses that start differently, shortest text first, until they end together: the test of
    /// Sardinas and Patterson.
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

    /// Of `entries`, whose codewords share their first `depth` bits, those in which `bit` comes next.
    pub(super) fn narrow(&self, entries: Range<usize>, depth: usize, bit: bool) -> Range<usize> {
        let start = entries.start;
        let entries = &self.entries[entries];
        let before = |bound| entries.partition_point(|(codeword, _)| codeword.get(depth) < Some(bound));
        if bit {
            start + before(&true)..start + entries.len()
        } else {
            start + before(&false)..start + before(&true)
        }
    }

    /// The entries whose codewords `bits` starts with, and those whose codewords go on after `bits`.
    fn matches(&self, bits: &[bool]) -> (Vec<usize>, Range<usize>) {
        let (mut within, mut open) = (Vec::new(), 0..self.entries.len());
        for (depth, &bit) in bits.iter().enumerate() {
            open = self.narrow(open, depth, bit);
            while !open.is_empty() && self.entries[open.start].0.len() == depth + 1 {
                within.extend(open.next());
            }
            if open.is_empty() {
                break;
            }
        }
        (within, open)
    }
}

#[inline]
fn parse_codeword(text: &str) -> Option<Vec<bool>> {
    let digits = text.chars().filter(|char| !matches!(char, ' ' | '_'));
    let bits: Vec<bool> = digits.map(|char| Some(char.to_digit(2)? == 1)).collect::<Option<_>>()?;
    (!bits.is_empty()).then_some(bits)
}

fn invalid(symbol: &impl Debug, why: &str) -> Error {
    Error::new(ErrorKind::Invalid, format_args!("{symbol:?} {why}"))
}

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

impl<T: Debug> fmt::Display for Verdict<'_, T> {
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
                let words = core::iter::once("spells").chain(core::iter::repeat("or"));
                words.zip(parses).try_for_each(|(word, parse)| write!(f, " {word} {parse:?}"))
            }
        }
    }
}
