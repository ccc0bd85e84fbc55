//! Strings over fewer letters than all of Unicode.

mod alphabet;
mod ascii;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String};

pub use self::alphabet::{Alphabet, alphabet};
pub use self::ascii::{Ascii, ascii};
use super::len::Len;
use super::text::{Str, decode_text_with, encode_text};
use crate::bits::codes::{Code, ExpGolomb, Uniform};
use crate::bits::{Put, Take, text::count_chars};
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::Primitive;
use crate::game::leaf::{self, Answer, Question};
use crate::game::player::Role;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};

/// Some chars, each with a rank, which is spelled in truncated binary.
pub trait Letters {
    /// No letter has a longer code.
    const MAX_BITS: usize;

    /// The letters as the user wrote them.
    fn description(&self) -> &str;

    fn last_rank(&self) -> u32;

    fn are_ascii(&self) -> bool;

    fn rank_of(&self, letter: char) -> Option<u32>;

    /// The letter of a rank up to the last.
    fn letter_at(&self, rank: u32) -> char;

    /// Spells each byte. Returns `false` if one is not ASCII, or not a letter.
    fn put_ascii(&self, out: &mut impl Put, text: &[u8]) -> bool;

    /// Reads a string of `count` letters.
    fn take_letters<T: Str>(&self, input: &mut impl Take, count: usize) -> Result<T>;
}

/// The game that [`alphabet`] and [`ascii`] make. It plays strings, and single chars.
#[derive(Clone, Copy, Debug)]
pub struct Spelled<L> {
    pub(crate) letters: L,
    len: Option<Len>,
}

impl<L: Letters + Copy> Spelled<L> {
    /// Allows only the counts of chars in `len`, and spells the count with it.
    #[must_use]
    #[inline(always)]
    pub const fn with_len(self, len: Len) -> Self {
        Self { len: Some(len), ..self }
    }
}

impl<L: Letters> Spelled<L> {
    /// The same game without a copy of its tables.
    #[inline(always)]
    pub(crate) const fn by_ref(&self) -> Spelled<&L> {
        Spelled { letters: &self.letters, len: self.len }
    }

    #[inline(always)]
    fn rank_of(&self, letter: char, kind: ErrorKind) -> Result<u32> {
        self.letters.rank_of(letter).ok_or_else(|| stranger(letter, self.letters.description(), kind))
    }

    /// For a string that is not spelled letter by letter, or whose spelling failed.
    #[inline(never)]
    fn check(self, text: &str, kind: ErrorKind) -> Result<()> {
        text.chars().try_for_each(|letter| self.rank_of(letter, kind).map(drop))?;
        self.len.map_or(Ok(()), |len| len.check(count_chars(text), kind))
    }

    /// Returns `false` if the string has no code.
    #[inline(always)]
    fn spell<S: Sink>(&self, text: &str, sink: &mut S) -> Result<bool> {
        // If the letters are all ASCII, a string with more bytes than chars fails whatever its count.
        let count = if self.letters.are_ascii() { text.len() } else { count_chars(text) };
        match self.len {
            Some(len) if !len.bounds().is_some_and(|(min, max)| (min..=max).contains(&(count as u64))) => {
                return Ok(false);
            }
            Some(len) => len.encode(&count, sink)?,
            None => ExpGolomb::TEXT.put(sink.out(), count as u64, u64::MAX),
        }
        if count == text.len() {
            return Ok(self.letters.put_ascii(sink.out(), text.as_bytes()));
        }
        for letter in text.chars() {
            let Some(rank) = self.letters.rank_of(letter) else { return Ok(false) };
            Uniform.put(sink.out(), u64::from(rank), self.letters.last_rank().into());
        }
        Ok(true)
    }

    #[cfg(feature = "alloc")]
    fn letter_shape(&self) -> Shape {
        let ranks = super::range(0..=self.letters.last_rank()).shape(&mut Scope::default());
        Shape::custom("letter", [String::from(self.letters.description())], [ranks])
    }
}

#[cold]
#[inline(never)]
fn stranger(letter: char, letters: &str, kind: ErrorKind) -> Error {
    match letters {
        ascii::DESCRIPTION => Error::new(kind, format_args!("{letter:?} is not ASCII")),
        _ => Error::new(kind, format_args!("{letter:?} is not in the alphabet {letters:?}")),
    }
}

impl<T: Str, L: Letters> Game<T> for Spelled<L> {
    #[inline(always)]
    fn encode<S: Sink>(&self, text: &T, sink: &mut S) -> Result<()> {
        let text = text.as_str();
        if !S::PLAIN {
            self.by_ref().check(text, ErrorKind::OutOfDomain)?;
        }
        encode_text(
            text,
            sink,
            #[inline(always)]
            |sink| match self.spell(text, sink)? {
                true => Ok(()),
                false => self.by_ref().check(text, ErrorKind::OutOfDomain),
            },
        )
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let count = |source: &mut S| match self.len {
            Some(len) => len.decode(source),
            None => usize::from_word(ExpGolomb::TEXT.take(source.input(), u64::MAX)?),
        };
        let text: T = decode_text_with(
            source,
            count,
            #[inline(always)]
            |input, count| self.letters.take_letters(input, count),
        )?;
        if !S::PLAIN && source.role() == Role::Model {
            self.by_ref().check(text.as_str(), ErrorKind::Invalid)?;
        }
        Ok(text)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let any = Shape::Integer(usize::DOMAIN, ExpGolomb::TEXT.name());
        let len = self.len.map_or(any, |len| len.shape(scope));
        Shape::custom(
            "spelled",
            [],
            [Shape::List { len: Box::new(len), item: Box::new(self.letter_shape()) }],
        )
    }
}

impl<L: Letters> Game<char> for Spelled<L> {
    const MAX_BITS: Option<usize> = Some(L::MAX_BITS);

    #[inline]
    fn encode<S: Sink>(&self, letter: &char, sink: &mut S) -> Result<()> {
        let rank = self.rank_of(*letter, ErrorKind::OutOfDomain)?;
        let spell = |sink: &mut S| super::range(0..=self.letters.last_rank()).encode(&rank, sink);
        leaf::traced(sink, Question::Char, spell, |(), tell| tell(Answer::Index(u32::from(*letter).into())))
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<char> {
        let ranks = super::range(0..=self.letters.last_rank());
        let spell = |source: &mut S| Ok(self.letters.letter_at(ranks.decode(source)?));
        leaf::traced(source, Question::Char, spell, |letter, tell| {
            tell(Answer::Index(u32::from(*letter).into()))
        })
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        self.letter_shape()
    }
}

impl<L: Letters> Letters for &L {
    const MAX_BITS: usize = L::MAX_BITS;

    fn description(&self) -> &str {
        (**self).description()
    }

    #[inline(always)]
    fn last_rank(&self) -> u32 {
        (**self).last_rank()
    }

    #[inline(always)]
    fn are_ascii(&self) -> bool {
        (**self).are_ascii()
    }

    #[inline(always)]
    fn rank_of(&self, letter: char) -> Option<u32> {
        (**self).rank_of(letter)
    }

    #[inline(always)]
    fn letter_at(&self, rank: u32) -> char {
        (**self).letter_at(rank)
    }

    #[inline(always)]
    fn put_ascii(&self, out: &mut impl Put, text: &[u8]) -> bool {
        (**self).put_ascii(out, text)
    }

    #[inline(always)]
    fn take_letters<T: Str>(&self, input: &mut impl Take, count: usize) -> Result<T> {
        (**self).take_letters(input, count)
    }
}
