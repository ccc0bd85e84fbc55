//! Leaves: the whole questions that a player hears, each spelled in several bits.

use core::fmt::Display;

use super::domain::Domain;
use super::erased::ErasedSink;
use super::span::{self, KnownCode, Span};
use super::traits::{Event, Player, Role, SinkImpl, SourceImpl};
use crate::bits::codes::{Code, CodeName};
use crate::bits::{Deferred, Put, SMALL_CODE, Word};
use crate::error::Result;

/// What a leaf asks. Its answer is an index, of `0..=max()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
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
    /// The scalar value. A surrogate is an error.
    Char,
}

impl Question {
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
        }
    }
}

/// What a tracer is told that a leaf asks.
#[derive(Clone, Copy)]
pub enum Label<'a> {
    Question(Question),
    /// A question in plain words, which the leaves or raw bits inside it spell.
    Words(&'a dyn Display),
}

pub(crate) const WHICH_TEXT: Label<'static> = Label::Words(&"which text?");

/// What a tracer is told that a leaf came to.
#[derive(Clone, Copy)]
pub enum Answer<'a> {
    /// The number that the question describes.
    Index(u128),
    Text(&'a str),
    /// An answer in plain words.
    Words(&'a dyn Display),
    /// How many times in a row the value before it comes.
    Repeats(usize),
    /// A whole value that was spelled some other way. A tracer may have it played plainly, to say what it is.
    Value(Replay<'a>),
}

/// Encodes a value once more.
pub(crate) type Replay<'a> = &'a dyn Fn(&mut ErasedSink<'_>) -> Result<()>;

/// Plays the leaf `index` of `0..=max`, which `code` spells.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode<S: SinkImpl, W: Word>(
    sink: &mut S,
    question: Question,
    code: impl Code,
    index: W,
    max: W,
) -> Result<()> {
    if const { S::IS_WIRE } {
        code.put(sink.out(), index, max);
    } else if sink.role().is_values() {
        if KnownCode::of(code.name()).is_some() {
            return sink.put_number(&question, index.into());
        }
        let spell = |sink: &mut S| {
            code.put(sink.out(), index, max);
            Ok(())
        };
        span::beside(sink, Span::Code, spell, |sink| sink.put_number(&question, index.into()))?;
    } else {
        sink.notify(Event::OpenLeaf(&Label::Question(question)))?;
        code.put(sink.out(), index, max);
        sink.notify(Event::CloseLeaf(&Answer::Index(index.into())))?;
    }
    Ok(())
}

/// The mirror of [`encode`].
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode<S: SourceImpl, W: Word>(
    source: &mut S,
    question: Question,
    code: impl Code,
    max: W,
) -> Result<W> {
    if const { S::IS_WIRE } {
        code.take(source.input(), max)
    } else if source.role().is_values() {
        source.take_number(&question).map(W::truncate)
    } else {
        source.notify(Event::OpenLeaf(&Label::Question(question)))?;
        let index = code.take(source.input(), max)?;
        source.notify(Event::CloseLeaf(&Answer::Index(index.into()))).map(|()| index)
    }
}

/// Whether a leaf checks for the input's end.
pub(crate) trait EndCheck: Copy {
    const IS_DEFERRED: bool;

    /// As [`decode`].
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<S: SourceImpl, W: Word>(
        self,
        source: &mut S,
        question: Question,
        code: impl Code,
        max: W,
    ) -> Result<W> {
        if const { S::IS_WIRE && Self::IS_DEFERRED && !SMALL_CODE } {
            code.take(&mut Deferred(source.input()), max)
        } else {
            decode(source, question, code, max)
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Checked;

impl EndCheck for Checked {
    const IS_DEFERRED: bool = false;
}

/// For [`Game::decode_deferred`](crate::game::Game::decode_deferred), with a code whose codewords are all short.
#[derive(Clone, Copy)]
pub(crate) struct Unchecked;

impl EndCheck for Unchecked {
    const IS_DEFERRED: bool = true;
}

/// Plays a string as one leaf. `check` holds it to the game's constraints, which `spell` does as it makes the bits.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_text<S: SinkImpl>(
    sink: &mut S,
    text: &str,
    check: impl FnOnce() -> Result<()>,
    spell: impl FnOnce(&mut S) -> Result<()>,
) -> Result<()> {
    sink.budget().spend_bytes(text.len() as u64);
    if const { !S::IS_WIRE } {
        check()?;
        if sink.role().is_values() {
            return sink.put_string(text);
        }
    }
    traced(sink, WHICH_TEXT, spell, |(), tell| tell(Answer::Text(text)))
}

/// Gives `accept` the string that a player of values holds. `None` if the source has bits, which the game reads.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn take_text<S: SourceImpl, T>(
    source: &mut S,
    accept: impl FnOnce(alloc::string::String) -> Result<T>,
) -> Option<Result<T>> {
    if const { S::IS_WIRE } || !source.role().is_values() {
        return None;
    }
    Some(match source.take_string() {
        Ok(text) => super::limit::charge(source, text.len(), 1).and_then(|()| accept(text)),
        Err(error) => Err(error),
    })
}

/// Plays a string in the default code.
#[inline(always)]
pub(crate) fn encode_any_text<S: SinkImpl>(sink: &mut S, text: &str) -> Result<()> {
    /// All string fields share this.
    #[inline(never)]
    fn put(text: &str, sink: &mut impl SinkImpl) {
        sink.budget().spend_bytes(text.len() as u64);
        sink.out().put_text(text);
    }

    if const { S::IS_WIRE } {
        put(text, sink);
        sink.out().fence();
        return Ok(());
    }
    let spell = |sink: &mut S| {
        sink.out().put_text(text);
        Ok(())
    };
    encode_text(sink, text, || Ok(()), spell)
}

/// Shows a tracer all that `spell` plays as one leaf, whose answer `answer` gives to its second argument.
#[inline(always)]
pub(crate) fn traced<P: Player, T>(
    player: &mut P,
    label: Label<'_>,
    spell: impl FnOnce(&mut P) -> Result<T>,
    answer: impl FnOnce(&T, &mut dyn FnMut(Answer<'_>)),
) -> Result<T> {
    let is_traced = const { !P::IS_WIRE } && matches!(player.role(), Role::Trace);
    if is_traced {
        player.notify(Event::OpenLeaf(&label))?;
    }
    let value = spell(player)?;
    if const { !P::IS_WIRE } && is_traced {
        // Only a player of values can fail on an event.
        answer(&value, &mut |answer| drop(player.notify(Event::CloseLeaf(&answer))));
    }
    Ok(value)
}
