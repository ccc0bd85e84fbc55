//! The games of chars and strings.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::len::Len;
use super::string::Str;
#[cfg(feature = "alloc")]
use super::string::body_over;
use crate::bits::codes::{Code, CodeName, ExpGolomb};
use crate::bits::{Head, Put, SMALL_CODE, Take, Word, text};
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::Primitive;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::leaf::{self, Answer, Question, WHICH_TEXT};
use crate::player::limit::charge_coded;
use crate::player::parts::try_fast;
#[cfg(feature = "generate")]
use crate::player::parts::try_repair;
use crate::player::span::{self, Span};
use crate::player::wire::Wire;

/// The default code of a `char`, whose index is its scalar value.
#[derive(Clone, Copy)]
struct CharCode;

impl Code for CharCode {
    fn name(self) -> CodeName {
        CodeName { family: "char", parameter: 0 }
    }

    #[inline]
    fn put<W: Word>(self, out: &mut impl Put, index: W, _: W) {
        let (codeword, length) =
            text::char_codeword(char::from_u32(index.low_u64() as u32).unwrap_or_default());
        out.put(codeword, length);
    }

    #[inline]
    fn take<W: Word>(self, input: &mut impl Take, _: W) -> Result<W> {
        Ok(u64::from(text::take_char(input)?).into())
    }
}

#[inline]
pub(crate) fn encode_char(char: char, sink: &mut impl Sink) -> Result<()> {
    leaf::encode(sink, Question::Char, CharCode, u64::from(char), char::MAX.into())
}

#[inline]
pub(crate) fn decode_char(source: &mut impl Source) -> Result<char> {
    let scalar = leaf::decode(source, Question::Char, CharCode, u64::from(char::MAX))?;
    char::from_u32(scalar as u32).ok_or_else(|| Error::fixed(ErrorKind::Invalid, "a surrogate is not a char"))
}

/// The default game of a string: its count of chars, then 7 bits a char if all are ASCII.
#[derive(Clone, Copy, Debug, Default)]
pub struct Text;

impl Text {
    /// Allows only the counts of chars in `len`, and spells the count with it.
    ///
    /// ```
    /// use gamecodec::{Codec, games::{Text, len}};
    ///
    /// assert_eq!(Codec::of(Text.with_len(len(3..=3))).bit_len(&"LAX")?, 1 + 3 * 7);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    #[inline(always)]
    pub const fn with_len(self, len: Len) -> SizedText {
        SizedText(len)
    }
}

/// The game that [`Text::with_len`] makes.
#[derive(Clone, Copy, Debug)]
pub struct SizedText(Len);

impl<T: Str> Game<T> for Text {
    #[inline(always)]
    fn encode<S: Sink>(&self, text: &T, sink: &mut S) -> Result<()> {
        leaf::encode_any_text(sink, text.as_str())
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        T::decode_plain(source)
    }

    #[inline(always)]
    fn decode_into<S: Source>(&self, text: &mut T, source: &mut S) -> Result<()> {
        text.decode_plain_into(source)
    }

    #[inline(always)]
    fn swap_spare(&self, text: &mut Option<T>) {
        T::swap_spare(text);
    }

    #[inline]
    fn is_string(&self) -> bool {
        T::is_string()
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::Text { len: Box::new(Shape::Integer(usize::DOMAIN, ExpGolomb::TEXT.name())) }
    }

    crate::game::described!(|self, _| Ok(TypeJson::new("string").with_capacity(T::CAPACITY)));
}

impl SizedText {
    /// Guessing that the string is ASCII spares a pass to count its chars.
    #[inline(always)]
    fn encode_ascii(self, text: &str, sink: &mut impl Sink) -> Option<Result<()>> {
        if SMALL_CODE || text.is_empty() || !self.0.allows(text.len()) {
            return None;
        }
        let mut header = Wire { bits: Head::default(), budget: *sink.budget() };
        self.0.encode(&text.len(), &mut header).ok()?;
        header.bits.put_within(0, 1, 1);
        sink.out().put_ascii(header.bits.whole()?, text).then(|| sink.charge::<u8>(text.len()))
    }

    #[cfg_attr(small_code, inline(always))]
    #[cfg_attr(not(small_code), inline(never))]
    fn encode_any<S: Sink>(self, text: &str, sink: &mut S) -> Result<()> {
        let count = text::count_chars(text);
        self.0.check(count, ErrorKind::OutOfDomain)?;
        span::start(sink, Span::CountCode, |sink| self.0.encode(&count, sink))?;
        span::end(sink)?;
        leaf::encode_text(
            sink,
            text,
            || Ok(()),
            |sink| {
                self.0.encode(&count, sink)?;
                sink.out().put_text_body(text, count);
                Ok(())
            },
        )
    }
}

impl<T: Str> Game<T> for SizedText {
    #[inline(always)]
    fn encode<S: Sink>(&self, text: &T, sink: &mut S) -> Result<()> {
        let text = text.as_str();
        if let Some(outcome) = try_fast(
            sink,
            #[inline(always)]
            |sink| self.encode_ascii(text, sink),
        ) {
            return outcome;
        }
        let outcome = self.encode_any(text, sink);
        sink.out().fence();
        outcome
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        #[cfg(feature = "generate")]
        if let Some(text) = try_repair(source, |source, _| super::repair::text(source, self.0, |char| char)) {
            return text;
        }
        let check = |text: &str| self.0.check(text::count_chars(text), ErrorKind::Invalid);
        decode_text(
            source,
            check,
            true,
            #[inline(always)]
            |source| self.0.decode(source),
            T::take_body,
        )
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_into<S: Source>(&self, text: &mut T, source: &mut S) -> Result<()> {
        let Some(spare) = try_fast(source, |_| text.take_string()) else {
            return self.decode(source).map(|new| *text = new);
        };
        let take_body = body_over(spare, S::In::take_text_body_into);
        decode_text(source, |_| Ok(()), true, |source| self.0.decode(source), take_body)
            .map(|new| *text = new)
    }

    #[inline(always)]
    fn swap_spare(&self, text: &mut Option<T>) {
        T::swap_spare(text);
    }

    #[inline]
    fn is_string(&self) -> bool {
        T::is_string()
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::Text { len: Box::new(self.0.shape(scope)) }
    }

    crate::game::described!(|self, describer| {
        Ok(TypeJson::new("string").with("len", self.0.describe_type(describer)?).with_capacity(T::CAPACITY))
    });
}

/// A count of chars in the default code.
#[inline(always)]
pub(crate) fn take_count(source: &mut impl Source) -> Result<usize> {
    usize::from_word(ExpGolomb::TEXT.take(source.input(), u64::MAX)?)
}

/// The mirror of [`leaf::encode_text`], for a code that is a count of chars and then a body. `takes_bits` if each
/// char does.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
pub(crate) fn decode_text<T: Str, S: Source>(
    source: &mut S,
    check: impl FnOnce(&str) -> Result<()>,
    takes_bits: bool,
    count: impl FnOnce(&mut S) -> Result<usize>,
    take_body: impl FnOnce(&mut S::In, usize) -> Result<T>,
) -> Result<T> {
    #[cfg(feature = "alloc")]
    if let Some(text) = leaf::take_text(source, |text| check(&text).and_then(|()| T::from_string(text))) {
        return text;
    }
    leaf::traced(
        source,
        WHICH_TEXT,
        #[inline(always)]
        |source| {
            let count = count(source)?;
            if takes_bits { charge_coded(source, count, 1) } else { source.charge::<u8>(count) }?;
            let text = take_body(source.input(), count)?;
            // Only now is it known how many more bytes than chars it has.
            if text.as_str().len() > count {
                source.charge::<u8>(text.as_str().len() - count)?;
            }
            Ok(text)
        },
        |text, tell| tell(Answer::Text(text.as_str())),
    )
}
