//! Strings over fewer letters than all of Unicode.

mod alphabet;
mod ascii;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String};

pub use self::alphabet::{Alphabet, alphabet, letter_width};
pub use self::ascii::{Ascii, ascii};
use super::integer::range;
use super::len::Len;
use super::string::Str;
use super::text::{decode_text, take_count};
use crate::bits::codes::{Code, ExpGolomb, Uniform};
use crate::bits::{Put, text::count_chars};
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::Primitive;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::leaf::{self, Answer, Label, Question};
#[cfg(feature = "generate")]
use crate::player::parts::try_repair;
use crate::player::span::{self, Span};
#[cfg(feature = "alloc")]
use {super::string::body_over, crate::bits::Take, crate::player::parts::try_fast};

/// Some chars, each with a rank, which is spelled in truncated binary.
pub trait Letters {
    /// No letter has a longer code.
    const MAX_BITS: usize;

    /// Their tables, or `None` for all of ASCII, which needs none.
    fn alphabet(&self) -> Option<&Alphabet>;
}

impl<L: Letters> Letters for &L {
    const MAX_BITS: usize = L::MAX_BITS;

    #[inline(always)]
    fn alphabet(&self) -> Option<&Alphabet> {
        (**self).alphabet()
    }
}

/// Any [`Letters`]. A cold function takes this and not the game, which can then stay out of memory.
#[derive(Clone, Copy)]
struct Ranks<'a>(Option<&'a Alphabet>);

impl Ranks<'_> {
    #[inline(always)]
    fn last(self) -> u32 {
        self.0.map_or(127, |alphabet| alphabet.last_rank)
    }

    #[inline(always)]
    fn of(self, letter: char, kind: ErrorKind) -> Result<u32> {
        let rank =
            self.0.map_or(letter.is_ascii().then_some(letter.into()), |alphabet| alphabet.rank_of(letter));
        rank.ok_or_else(|| self.not_a_letter(letter, kind))
    }

    #[inline(always)]
    fn letter(self, rank: u32) -> char {
        self.0.map_or(char::from(rank as u8), |alphabet| alphabet.letter_at(rank))
    }

    /// `char` if it is a letter, and otherwise one that is. An `a`, the simplest char, gives the first.
    #[cfg(feature = "generate")]
    #[inline]
    fn repair(self, char: char) -> char {
        let is_letter = self.0.map_or(char.is_ascii(), |alphabet| alphabet.rank_of(char).is_some());
        if is_letter {
            char
        } else {
            self.letter(u32::from(char).wrapping_sub('a'.into()) % (self.last() + 1))
        }
    }

    #[cold]
    #[inline(never)]
    fn not_a_letter(self, letter: char, kind: ErrorKind) -> Error {
        match self.0 {
            Some(Alphabet { letters, .. }) => {
                Error::new(kind, format_args!("{letter:?} is not in the alphabet {letters:?}"))
            }
            None => Error::new(kind, format_args!("{letter:?} is not ASCII")),
        }
    }

    /// For a string that is not spelled letter by letter, or whose spelling failed.
    #[inline(never)]
    fn check(self, len: Option<Len>, text: &str, kind: ErrorKind) -> Result<()> {
        text.chars().try_for_each(|letter| self.of(letter, kind).map(drop))?;
        len.map_or(Ok(()), |len| len.check(count_chars(text), kind))
    }

    #[cfg(feature = "description")]
    fn describe(self, kind: &str) -> crate::game::describe::TypeJson {
        let json = crate::game::describe::TypeJson::new(kind);
        match self.0 {
            Some(alphabet) => json.with("alphabet", alphabet.letters),
            None => json.with("ascii", true),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn shape(self) -> Shape {
        let letters = self.0.map_or("\0-\x7f", |alphabet| alphabet.letters);
        Shape::custom("letter", [String::from(letters)], [Shape::of_game(&range(0..=self.last()))])
    }
}

/// The game that [`alphabet`] and [`ascii`] make. It plays strings, and single chars.
#[derive(Clone, Copy, Debug)]
pub struct Spelled<L> {
    pub(crate) letters: L,
    pub(crate) len: Option<Len>,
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
    fn ranks(&self) -> Ranks<'_> {
        Ranks(self.letters.alphabet())
    }

    #[inline(always)]
    fn decode_count(&self, source: &mut impl Source) -> Result<usize> {
        match self.len {
            Some(len) => len.decode(source),
            None => take_count(source),
        }
    }

    #[inline(always)]
    fn spell<S: Sink>(&self, text: &str, sink: &mut S) -> Result<()> {
        let (ranks, kind) = (self.ranks(), ErrorKind::OutOfDomain);
        // If the letters are all ASCII, a string with more bytes than chars fails whatever its count.
        let count =
            if ranks.0.is_none_or(|alphabet| alphabet.is_ascii) { text.len() } else { count_chars(text) };
        match self.len {
            Some(len) if !len.allows(count) => return ranks.check(self.len, text, kind),
            Some(len) => len.encode(&count, sink)?,
            None => ExpGolomb::TEXT.put(sink.out(), count as u64, u64::MAX),
        }
        if count == text.len() {
            let is_spelled = match ranks.0 {
                Some(alphabet) => alphabet.put_ascii(sink.out(), text.as_bytes()),
                None => sink.out().put_ascii((0, 0), text),
            };
            return if is_spelled { Ok(()) } else { ranks.check(None, text, kind) };
        }
        for letter in text.chars() {
            Uniform.put(sink.out(), u64::from(ranks.of(letter, kind)?), ranks.last().into());
        }
        Ok(())
    }
}

impl<T: Str, L: Letters> Game<T> for Spelled<L> {
    #[inline(always)]
    fn encode<S: Sink>(&self, text: &T, sink: &mut S) -> Result<()> {
        span::start(sink, Span::Code, |sink| self.spell(text.as_str(), sink))?;
        leaf::encode_text(
            sink,
            text.as_str(),
            || self.ranks().check(self.len, text.as_str(), ErrorKind::OutOfDomain),
            #[inline(always)]
            |sink| self.spell(text.as_str(), sink),
        )?;
        span::end(sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        #[cfg(feature = "generate")]
        if let Some(text) = try_repair(source, |source, _| {
            super::repair::text(source, self.len.unwrap_or(Len::ANY), |char| self.ranks().repair(char))
        }) {
            return text;
        }
        decode_text(
            source,
            |text| self.ranks().check(self.len, text, ErrorKind::Invalid),
            self.ranks().last() > 0,
            #[inline(always)]
            |source| self.decode_count(source),
            #[inline(always)]
            |input, count| {
                T::check_owned(input)?;
                match self.letters.alphabet() {
                    Some(alphabet) => alphabet.take_letters(input, count),
                    None => ascii::take_letters(input, count),
                }
            },
        )
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_into<S: Source>(&self, text: &mut T, source: &mut S) -> Result<()> {
        let Some(spare) = try_fast(source, |_| text.take_string()) else {
            return self.decode(source).map(|new| *text = new);
        };
        let ranks = self.ranks();
        let take_body = body_over(spare, |input: &mut S::In, count, text| {
            if ranks.0.is_none() && input.take_ascii_into(count, text) {
                return Ok(());
            }
            text.clear();
            (0..count).try_for_each(|_| {
                Uniform.take(input, u64::from(ranks.last())).map(|rank| text.push(ranks.letter(rank as u32)))
            })
        });
        decode_text(source, |_| Ok(()), ranks.last() > 0, |source| self.decode_count(source), take_body)
            .map(|new| *text = new)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let any = Shape::Integer(usize::DOMAIN, ExpGolomb::TEXT.name());
        let (len, item) =
            (Box::new(self.len.map_or(any, |len| len.shape(scope))), Box::new(self.ranks().shape()));
        Shape::custom("spelled", [], [Shape::List { len, item }])
    }

    crate::game::described!(|self, describer| {
        let len = self.len.map(|len| len.describe_type(describer)).transpose()?;
        let json = len.into_iter().fold(self.ranks().describe("string"), |json, len| json.with("len", len));
        Ok(json.with_capacity(T::CAPACITY))
    });
}

impl<L: Letters> Game<char> for Spelled<L> {
    const MAX_BITS: Option<usize> = Some(L::MAX_BITS);

    #[inline]
    fn encode<S: Sink>(&self, letter: &char, sink: &mut S) -> Result<()> {
        let rank = self.ranks().of(*letter, ErrorKind::OutOfDomain)?;
        let spell = |sink: &mut S| range(0..=self.ranks().last()).encode(&rank, sink).map(|()| *letter);
        leaf::traced(sink, Label::Question(Question::Char), spell, tell_letter).map(drop)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<char> {
        let spell = |source: &mut S| Ok(self.ranks().letter(range(0..=self.ranks().last()).decode(source)?));
        leaf::traced(source, Label::Question(Question::Char), spell, tell_letter)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        self.ranks().shape()
    }

    crate::game::described!(|self, _| Ok(self.ranks().describe("char")));
}

#[inline]
fn tell_letter(letter: &char, tell: &mut dyn FnMut(Answer<'_>)) {
    tell(Answer::Index(u32::from(*letter).into()));
}
