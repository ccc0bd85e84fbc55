//! The games of chars and strings.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String};

use super::len::Len;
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

/// A type that holds a string.
pub trait Str: Sized {
    /// The most bytes that it can hold. A type that has such a bound has its own default game.
    const CAPACITY: Option<usize> = None;

    fn as_str(&self) -> &str;

    /// Reads the body of a string of `count` chars.
    fn take_body(input: &mut impl Take, count: usize) -> Result<Self>;

    /// Decodes a string in the game [`Text`].
    #[inline]
    fn decode_plain(source: &mut impl Source) -> Result<Self> {
        decode_text(source, |_| Ok(()), true, take_count, Self::take_body)
    }

    /// Collects the chars, or returns the first error among them. It may reserve `room` bytes.
    fn from_chars(room: usize, chars: impl Iterator<Item = Result<char>>) -> Result<Self>;

    /// Reads `count` ASCII chars at once, or returns `None` to have them read one by one.
    #[inline(always)]
    fn take_ascii(_input: &mut impl Take, _count: usize) -> Option<Self> {
        None
    }

    /// Fails for a reference. A decoder that does not name [`take_body`](Self::take_body) calls it.
    #[inline(always)]
    fn check_owned(_input: &mut impl Take) -> Result<()> {
        Ok(())
    }

    /// Takes a string that the program holds.
    #[inline]
    fn from_word(word: &'static str) -> Result<Self> {
        Self::from_chars(word.len(), word.chars().map(Ok))
    }

    /// Its memory, if it owns some that a new string can go in. It is left empty.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn take_string(&mut self) -> Option<String> {
        None
    }

    /// As [`decode_plain`](Self::decode_plain), over an old string.
    #[inline(always)]
    fn decode_plain_into(&mut self, source: &mut impl Source) -> Result<()> {
        Self::decode_plain(source).map(|text| *self = text)
    }

    /// Takes a string from a source of values.
    #[cfg(feature = "alloc")]
    fn from_string(text: String) -> Result<Self>;
}

impl Str for &str {
    #[inline]
    fn as_str(&self) -> &str {
        self
    }

    fn take_body(input: &mut impl Take, _: usize) -> Result<Self> {
        super::undecodable(input)
    }

    fn from_chars(_: usize, _: impl Iterator<Item = Result<char>>) -> Result<Self> {
        Err(super::borrowed())
    }

    fn check_owned(input: &mut impl Take) -> Result<()> {
        super::undecodable::<Self>(input).map(drop)
    }

    #[inline(always)]
    fn from_word(word: &'static str) -> Result<Self> {
        Ok(word)
    }

    #[cfg(feature = "alloc")]
    fn from_string(_: String) -> Result<Self> {
        // Never built, since any decoder names `take_body` or `check_owned` too.
        Err(ErrorKind::Invalid.into())
    }
}

#[cfg(feature = "alloc")]
macro_rules! owned_strings {
    ($($(#[$cfg:meta])* $string:ty { $($reuse:item)* })*) => {$(
        $(#[$cfg])*
        impl Str for $string {
            #[inline]
            fn as_str(&self) -> &str {
                self
            }

            #[inline(always)]
            fn take_body(input: &mut impl Take, count: usize) -> Result<Self> {
                input.take_text_body(count).map(|text| text.into_string().into())
            }

            #[inline(always)]
            fn decode_plain(source: &mut impl Source) -> Result<Self> {
                Owned::decode(source).map(|text| text.0.into_string().into())
            }

            #[inline(always)]
            fn from_chars(room: usize, chars: impl Iterator<Item = Result<char>>) -> Result<Self> {
                collect(room, chars).map(Self::from)
            }

            #[inline(always)]
            fn take_ascii(input: &mut impl Take, count: usize) -> Option<Self> {
                input.take_ascii(count).map(|text| text.into_string().into())
            }

            #[inline(always)]
            fn from_word(word: &'static str) -> Result<Self> {
                Ok(word.into())
            }

            fn from_string(text: String) -> Result<Self> {
                Ok(text.into())
            }

            $(#[inline(always)] $reuse)*
        }
    )*};
}

#[cfg(feature = "alloc")]
owned_strings! {
    String {
        fn take_string(&mut self) -> Option<String> {
            Some(core::mem::take(self))
        }

        fn decode_plain_into(&mut self, source: &mut impl Source) -> Result<()> {
            decode_string_into(self, source)
        }
    }
    Box<str> {
        fn take_string(&mut self) -> Option<String> {
            Some(core::mem::take(self).into())
        }

        fn decode_plain_into(&mut self, source: &mut impl Source) -> Result<()> {
            let mut text = String::from(core::mem::take(self));
            decode_string_into(&mut text, source).map(|()| *self = text.into())
        }
    }
    Cow<'_, str> {
        fn take_string(&mut self) -> Option<String> {
            matches!(self, Cow::Owned(_)).then(|| core::mem::take(self).into_owned())
        }

        fn decode_plain_into(&mut self, source: &mut impl Source) -> Result<()> {
            match self {
                Cow::Owned(text) => decode_string_into(text, source),
                Cow::Borrowed(_) => Self::decode_plain(source).map(|text| *self = text),
            }
        }
    }
    Rc<str> {}
    #[cfg(target_has_atomic = "ptr")]
    alloc::sync::Arc<str> {}
}

/// All strings that are decoded over an old one share this.
#[cfg(feature = "alloc")]
#[inline(never)]
fn decode_string_into<S: Source>(text: &mut String, source: &mut S) -> Result<()> {
    #[inline(never)]
    fn any<S: Source>(text: &mut String, source: &mut S) -> Result<()> {
        let take_body = body_over(core::mem::take(text), S::In::take_text_body_into);
        decode_text(source, |_| Ok(()), true, take_count, take_body).map(|new| *text = new)
    }

    match try_fast(
        source,
        #[inline(always)]
        |source| source.input().take_short_text_into(text).then_some(()),
    ) {
        Some(()) => source.charge::<u8>(text.len()),
        None => any(text, source),
    }
}

/// For [`decode_text`], a way to take a body that has `fill` put it in the memory of `spare`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn body_over<T: Str, I>(
    mut spare: String,
    fill: impl FnOnce(&mut I, usize, &mut String) -> Result<()>,
) -> impl FnOnce(&mut I, usize) -> Result<T> {
    move |input, count| fill(input, count, &mut spare).and_then(|()| T::from_string(spare))
}

/// Makes `text` a string that the program holds, in its own memory if it has any.
#[inline]
pub(crate) fn assign_word<T: Str>(text: &mut T, word: &'static str) -> Result<()> {
    #[cfg(feature = "alloc")]
    if let Some(mut spare) = text.take_string() {
        spare.clear();
        spare.push_str(word);
        return T::from_string(spare).map(|new| *text = new);
    }
    T::from_word(word).map(|new| *text = new)
}

#[cfg(feature = "alloc")]
#[inline(always)]
fn collect(room: usize, chars: impl Iterator<Item = Result<char>>) -> Result<String> {
    let mut text = String::with_capacity(room);
    for char in chars {
        text.push(char?);
    }
    text.shrink_to_fit();
    Ok(text)
}

/// What every string on the heap is decoded as, so that they share the code. It is returned in registers.
#[cfg(feature = "alloc")]
struct Owned(Box<str>);

#[cfg(feature = "alloc")]
impl Owned {
    #[inline(never)]
    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        match try_fast(
            source,
            #[inline(always)]
            |source| source.input().take_short_text(),
        ) {
            // It is so short that it can be charged for afterwards.
            Some(text) => source.charge::<u8>(text.len()).map(|()| Self(text)),
            None => Self::decode_any(source),
        }
    }

    #[inline(never)]
    fn decode_any(source: &mut impl Source) -> Result<Self> {
        Self::decode_plain(source)
    }
}

#[cfg(feature = "alloc")]
impl Str for Owned {
    #[inline(always)]
    fn as_str(&self) -> &str {
        &self.0
    }

    #[inline(always)]
    fn take_body(input: &mut impl Take, count: usize) -> Result<Self> {
        input.take_text_body(count).map(Self)
    }

    fn from_chars(room: usize, chars: impl Iterator<Item = Result<char>>) -> Result<Self> {
        Self::from_string(collect(room, chars)?)
    }

    fn from_string(text: String) -> Result<Self> {
        Ok(Self(text.into()))
    }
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
