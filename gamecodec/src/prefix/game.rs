//! A prefix-free table as a game.

use alloc::{format, string::String};
use core::fmt::Debug;

use super::{CodeTable, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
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
pub struct PrefixCode<T>(pub(super) CodeTable<T>);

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
