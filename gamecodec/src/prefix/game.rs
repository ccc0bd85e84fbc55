//! A prefix-free code as a game: from a table or, by the converse of Kraft's inequality, from lengths.

use alloc::{format, string::String, vec::Vec};
use core::fmt::Debug;

use super::{CodeTable, KraftSum, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::limits::Limits;
use crate::player::leaf::{self, Answer, Label};

impl<T: Debug> CodeTable<T> {
    /// The game that gives each symbol its codeword. It is proper if the Kraft sum is 1; otherwise the bits
    /// that start no codeword decode as [`Invalid`](ErrorKind::Invalid).
    ///
    /// ```
    /// use gamecodec::{Codec, games::list, prefix::CodeTable};
    ///
    /// let bases = CodeTable::new([('A', "0"), ('C', "10"), ('G', "110"), ('T', "111")])?.into_game()?;
    /// assert_eq!(Codec::of(list(&bases)).to_vec(&vec!['C', 'A'])?, [0b0100_10_0_0]);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Invalid` with the [`Verdict`] as its message, unless the code is prefix-free.
    pub fn into_game(self) -> Result<PrefixCode<T>> {
        match self.check() {
            Verdict::PrefixFree => Ok(PrefixCode(self)),
            verdict => Err(Error::new(ErrorKind::Invalid, verdict)),
        }
    }
}

/// The game that [`CodeTable::into_game`] and [`PrefixCode::from_lengths`] make.
#[derive(Clone, Debug)]
pub struct PrefixCode<T>(CodeTable<T>);

impl<T: Ord + Debug> PrefixCode<T> {
    /// The game in which each symbol's codeword has the given length.
    ///
    /// It is the canonical code, as in DEFLATE: codewords count up from zero, the shortest first, and those of
    /// one length in the order given. It is proper if the [`KraftSum`] is 1. A lone symbol may have length 0.
    ///
    /// ```
    /// use gamecodec::{Codec, prefix::PrefixCode};
    ///
    /// let code = PrefixCode::from_lengths([('A', 2), ('B', 1), ('C', 3), ('D', 3)])?;
    /// assert_eq!(Codec::of(&code).to_vec(&'C')?, [0b110_00000]);
    /// assert!(PrefixCode::from_lengths([('A', 1), ('B', 1), ('C', 9)]).is_err());
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Invalid`](ErrorKind::Invalid) if the Kraft sum is above 1, or a symbol comes twice.
    /// [`Limit`](ErrorKind::Limit) if the lengths add up to more than the default memory limit has bits.
    #[doc(alias = "canonical")]
    pub fn from_lengths(lengths: impl IntoIterator<Item = (T, usize)>) -> Result<Self> {
        let mut lengths: Vec<(T, usize)> = lengths.into_iter().collect();
        let sum: KraftSum = lengths.iter().map(|&(_, length)| length).collect();
        if sum > KraftSum::one() {
            let message =
                format_args!("no prefix-free code has these lengths: their Kraft sum, {sum}, is above 1");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let bits: u128 = lengths.iter().map(|&(_, length)| length as u128).sum();
        if bits / 8 > Limits::new().memory().into() {
            return Err(Error::new(ErrorKind::Limit, format_args!("a table of {bits} bits is too large")));
        }
        lengths.sort_by_key(|&(_, length)| length);
        let mut next = Vec::new();
        let entries = lengths.into_iter().map(|(symbol, length)| {
            next.resize(length, false);
            let codeword = next.clone();
            // Adds one. Kraft's inequality lets only the last codeword overflow.
            while next.pop() == Some(true) {}
            next.push(true);
            (codeword, symbol)
        });
        CodeTable::from_codewords(entries.collect()).map(Self)
    }
}

const WHICH_SYMBOL: Label<'static> = Label::Words(&"which symbol?");

impl<T: Ord + Clone + Debug> Game<T> for PrefixCode<T> {
    fn encode<S: Sink>(&self, symbol: &T, sink: &mut S) -> Result<()> {
        let codeword = self.0.codeword(symbol)?;
        let spell = |sink: &mut S| codeword.iter().try_for_each(|&bit| sink.answer(bit));
        leaf::traced(sink, WHICH_SYMBOL, spell, |(), tell| tell(Answer::Words(&format_args!("{symbol:?}"))))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let spell = |source: &mut S| {
            let (mut open, mut depth) = (0..self.0.entries.len(), 0);
            while let Some((codeword, symbol)) = self.0.entries[open.clone()].first() {
                if codeword.len() == depth {
                    return Ok(symbol.clone());
                }
                (open, depth) = (self.0.narrow(open, depth, source.answer()?), depth + 1);
            }
            Err(Error::fixed(ErrorKind::Invalid, "the bits start no codeword of the table"))
        };
        leaf::traced(source, WHICH_SYMBOL, spell, |symbol, tell| {
            tell(Answer::Words(&format_args!("{symbol:?}")))
        })
    }

    fn shape(&self, _: &mut Scope) -> Shape {
        let rows = self.0.entries.iter().map(|(codeword, symbol)| {
            let digits: String = codeword.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
            format!("{symbol:?} = {digits}")
        });
        Shape::custom("code table", rows, [])
    }
}
