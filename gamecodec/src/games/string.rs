//! The types that hold a string.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String};

use super::text::{decode_text, take_count};
use crate::bits::Take;
use crate::error::Result;
use crate::game::Source;
#[cfg(feature = "alloc")]
use {crate::error::ErrorKind, crate::player::leaf::take_text, crate::player::parts::try_fast};

/// A type that holds a string.
pub trait Str: Sized {
    /// The most bytes that it can hold. A type that has such a bound has its own default game.
    const CAPACITY: Option<usize> = None;

    fn as_str(&self) -> &str;

    /// Reads the body of a string of `count` chars.
    fn take_body(input: &mut impl Take, count: usize) -> Result<Self>;

    /// Decodes a string in the game [`Text`](super::Text).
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

    /// As the hook of a [`Game`](crate::Game).
    #[inline(always)]
    fn swap_spare(_text: &mut Option<Self>) {}

    /// Likewise.
    #[inline(always)]
    fn is_string() -> bool {
        false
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
                take_text(source, |text| Ok(text.into()))
                    .unwrap_or_else(#[inline(always)] || Owned::decode(source).map(|text| text.0.into_string().into()))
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

        fn swap_spare(text: &mut Option<Self>) {
            swap_spare_string(text);
        }

        fn is_string() -> bool {
            true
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

/// A `None` has nowhere to keep the memory of the string that it replaces, so its thread keeps a few.
#[cfg(feature = "alloc")]
#[inline]
#[cfg_attr(not(feature = "std"), allow(unused_variables))]
fn swap_spare_string(text: &mut Option<String>) {
    #[cfg(feature = "std")]
    {
        use core::cell::RefCell;

        const MOST_STRINGS: usize = 16;
        const MOST_BYTES: usize = 1024;
        std::thread_local! {
            static SPARE: RefCell<alloc::vec::Vec<String>> = const { RefCell::new(alloc::vec::Vec::new()) };
        }
        // A thread that is ending keeps none, and nor does an allocator that decodes while the list grows.
        let _ = SPARE.try_with(|spare| match (spare.try_borrow_mut(), text.take()) {
            (Ok(mut spare), None) => *text = spare.pop(),
            (Ok(mut spare), Some(mut old)) if spare.len() < MOST_STRINGS && old.capacity() <= MOST_BYTES => {
                // After an error the new owner must not hold another value's text.
                old.clear();
                spare.push(old);
            }
            _ => {}
        });
    }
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
