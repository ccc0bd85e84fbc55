//! Leaves: the whole questions that a player hears, each spelled in several bits.

use core::fmt::Display;

use super::domain::Domain;
use super::erased::ErasedSink;
use super::player::{Asks, Hears, Player, Role};
use crate::bits::codes::{Code, CodeName};
use crate::bits::{Deferred, Word};
use crate::error::Result;

/// What a leaf asks. The answer to the first six is a number of `0..=max()`.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// Yes (1) or no (0).
    Bit,
    /// One of these, by position.
    Variant(&'static [&'static str]),
    /// An integer, by its index in the domain.
    Integer(Domain, CodeName),
    /// The IEEE bits.
    F32,
    /// The IEEE bits.
    F64,
    /// The scalar's value. A model that gives a surrogate causes an error.
    Char,
    /// A string.
    Text,
    /// A question in plain words, which the leaves or raw bits inside it spell. Only a tracer hears it.
    Other(&'a dyn Display),
}

impl Question<'_> {
    /// The greatest answer.
    #[inline]
    pub fn max(&self) -> u128 {
        match self {
            Self::Bit => 1,
            Self::Variant(names) => names.len().saturating_sub(1) as u128,
            Self::Integer(domain, _) => domain.last_index(),
            Self::F32 => u32::MAX.into(),
            Self::F64 => u64::MAX.into(),
            Self::Char => char::MAX.into(),
            Self::Text | Self::Other(_) => 0,
        }
    }
}

/// What a tracer is told that a leaf came to.
#[derive(Clone, Copy)]
pub enum Answer<'a> {
    /// The number that the question describes.
    Index(u128),
    Text(&'a str),
    /// An answer in plain words.
    Other(&'a dyn Display),
    /// A whole value that was spelled some other way. A tracer may have it played plainly, to say what it is.
    Value(Replay<'a>),
}

/// Encodes a value once more.
pub(crate) type Replay<'a> = &'a dyn Fn(&mut ErasedSink<'_>) -> Result<()>;

/// Plays the leaf `index` of `0..=max`, which `code` spells.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode<S: Hears, W: Word>(
    sink: &mut S,
    question: Question<'_>,
    code: impl Code,
    index: W,
    max: W,
) -> Result<()> {
    if S::PLAIN {
        code.put(sink.out(), index, max);
    } else if sink.role() == Role::Model {
        sink.hear_number(&question, index.into())?;
    } else {
        sink.open_leaf(&question);
        code.put(sink.out(), index, max);
        sink.close_leaf(Answer::Index(index.into()));
    }
    Ok(())
}

/// The mirror of [`encode`].
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode<S: Asks, W: Word>(
    source: &mut S,
    question: Question<'_>,
    code: impl Code,
    max: W,
) -> Result<W> {
    if S::PLAIN {
        code.take(source.input(), max)
    } else if source.role() == Role::Model {
        source.ask_number(&question).map(W::truncate)
    } else {
        source.open_leaf(&question);
        let index = code.take(source.input(), max)?;
        source.close_leaf(Answer::Index(index.into()));
        Ok(index)
    }
}

/// Whether a leaf checks for the input's end.
pub(crate) trait Mode: Copy {
    const IS_DEFERRED: bool;

    /// As [`decode`].
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<S: Asks, W: Word>(
        self,
        source: &mut S,
        question: Question<'_>,
        code: impl Code,
        max: W,
    ) -> Result<W> {
        if const { S::PLAIN && Self::IS_DEFERRED } {
            code.take(&mut Deferred(source.input()), max)
        } else {
            decode(source, question, code, max)
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Checked;

impl Mode for Checked {
    const IS_DEFERRED: bool = false;
}

/// For [`Game::decode_deferred`](super::Game::decode_deferred), with a code whose codewords are all short.
#[derive(Clone, Copy)]
pub(crate) struct Unchecked;

impl Mode for Unchecked {
    const IS_DEFERRED: bool = true;
}

/// Shows a tracer all that `spell` plays as one leaf, whose answer `answer` gives to its second argument.
#[inline(always)]
pub(crate) fn traced<P: Player, T>(
    player: &mut P,
    question: Question<'_>,
    spell: impl FnOnce(&mut P) -> Result<T>,
    answer: impl FnOnce(&T, &mut dyn FnMut(Answer<'_>)),
) -> Result<T> {
    let is_traced = !P::PLAIN && player.role() == Role::Trace;
    if is_traced {
        player.open_leaf(&question);
    }
    let value = spell(player)?;
    if is_traced {
        answer(&value, &mut |answer| player.close_leaf(answer));
    }
    Ok(value)
}
