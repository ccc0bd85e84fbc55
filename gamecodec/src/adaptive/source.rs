//! The source that answers a game's questions from an adaptive code.

use alloc::{string::String, vec::Vec};

use super::engine::Engine;
use super::leaf::{LeafKind, SiteLeaf, Words};
use super::path::Path;
use super::range::{Coder, RangeDecoder};
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::limits::Budget;
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::values::{ValueSource, as_source};

pub(super) struct AdaptiveSource<'a> {
    pub(super) engine: Engine<'a, RangeDecoder<'a>>,
    path: Path,
    /// The input's whole length, which earns memory.
    length: u64,
}

impl<'a> AdaptiveSource<'a> {
    pub(super) fn new(engine: Engine<'a, RangeDecoder<'a>>, length: usize) -> Self {
        Self { engine, path: Path::default(), length: length as u64 }
    }

    #[inline]
    pub(super) fn decode<T>(&mut self, game: &impl Game<T>, budget: &mut Budget) -> Result<T> {
        game.decode(&mut as_source(self, budget)).map_err(|error| self.locate(error))
    }

    #[cold]
    fn locate(&self, error: Error) -> Error {
        // Whatever went wrong in a code that is cut short was read from past its end.
        let is_sound = self.engine.coder.rest().is_some() || error.kind() == ErrorKind::Truncated;
        let error = if is_sound { error } else { Error::truncated() };
        error.at_offset(8 * self.length - self.engine.coder.bits_left())
    }

    fn ask(&mut self, kind: LeafKind, max: u32) -> Result<SiteLeaf> {
        if self.engine.coder.is_exhausted() {
            return Err(Error::truncated());
        }
        let (key, index) = self.path.leaf(kind, max);
        let Some(knowledge) = self.engine.knowledge.learning() else {
            return Ok(SiteLeaf { site: self.engine.knowledge.find_site(key), kind, max, index });
        };
        let site = knowledge.open_site(key);
        self.engine.revise(site, None);
        Ok(SiteLeaf { site, kind, max, index })
    }

    fn word(&mut self, kind: LeafKind, max: u32) -> Result<u64> {
        let ask = self.ask(kind, max)?;
        Ok(self.engine.number(ask, 0))
    }
}

impl ValueSource for AdaptiveSource<'_> {
    #[inline]
    fn enter(&mut self, place: Place) -> Result<()> {
        self.path.enter(place);
        Ok(())
    }

    #[inline]
    fn leave(&mut self) -> Result<()> {
        self.path.leave();
        Ok(())
    }

    fn number(&mut self, question: &Question) -> Result<u128> {
        Ok(match Words::of(question) {
            Words::None => 0,
            Words::One { kind, max } => self.word(kind, max)?.into(),
            // A word outside the domain gives any index.
            Words::Integer(domain) => domain.index_of_word(self.word(LeafKind::Integer, 0)?).into(),
            Words::Two => {
                u128::from(self.word(LeafKind::Integer, 0)?) << 64
                    | u128::from(self.word(LeafKind::Integer, 0)?)
            }
        })
    }

    fn text(&mut self, budget: &Budget) -> Result<String> {
        let (ask, mut text) = (self.ask(LeafKind::Text, 0)?, Vec::new());
        let check = |length: usize| budget.check(length, |_| Ok(self.length));
        self.engine.text(ask, &[], &mut text, &check)?;
        // The caller charges for the length, not the capacity.
        text.shrink_to_fit();
        String::from_utf8(text).map_err(|_| Error::fixed(ErrorKind::Invalid, "the string is not UTF-8"))
    }

    fn bits(&mut self, count: u32) -> Result<u64> {
        (0..count).try_fold(0, |bits, _| Ok(bits << 1 | self.word(LeafKind::Choice, 1)?))
    }

    fn input_len(&mut self, _: u64) -> Result<u64> {
        Ok(self.length)
    }
}

/// Checks that the code in `bytes` is whole, and that nothing is left of them but zeros if they are padded.
pub(super) fn check_end(bytes: &[u8], rest: Option<&[u8]>, is_padded: bool) -> Result<()> {
    let (kind, unread) = match rest {
        Some(rest) if rest.iter().all(|&byte| is_padded && byte == 0) => return Ok(()),
        Some(rest) => (ErrorKind::Trailing, rest.len()),
        None => (ErrorKind::Truncated, 0),
    };
    Err(Error::from(kind).at_offset(8 * (bytes.len() - unread) as u64))
}
