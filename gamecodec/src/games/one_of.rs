//! Strings from a fixed vocabulary.

use super::string::{Str, assign_word};
use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
use crate::game::shape::{Part, Scope, Shape};
use crate::game::{Game, Sink, Source};

/// One of the strings `words`, by its position in truncated binary. Put the commonest first.
///
/// It decodes to a `&'static str` or a borrowed `Cow` with no allocation. It builds a table, so make it once,
/// in a constant.
///
/// ```
/// use gamecodec::{Codec, games::one_of};
///
/// let method = Codec::of(const { one_of(&["GET", "POST", "HEAD"]) });
/// assert_eq!(method.to_vec(&"HEAD")?, [0b11_000000]);
/// assert_eq!(method.from_slice::<&str>(&[0])?, "GET");
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Panics
/// If there are no words or over 65,535, or one is listed twice. In a constant that stops the build.
#[track_caller]
pub const fn one_of<const N: usize>(words: &'static [&'static str; N]) -> OneOf<N> {
    assert!(N > 0 && N <= VACANT as usize, "a vocabulary has 1 to 65,535 words");
    let mut game = OneOf { words, slots: [[VACANT; 2]; N] };
    let (slots, mut index) = (game.slots.as_flattened_mut(), 0);
    while index < N {
        let mut slot = first_slot(words[index].as_bytes(), 2 * N);
        while slots[slot] != VACANT {
            let other = words[slots[slot] as usize];
            assert!(
                !are_equal(other.as_bytes(), words[index].as_bytes()),
                "a word is listed twice: remove one"
            );
            slot = (slot + 1) % (2 * N);
        }
        slots[slot] = index as u16;
        index += 1;
    }
    game
}

/// The game that [`one_of`] makes.
#[derive(Clone, Copy, Debug)]
pub struct OneOf<const N: usize> {
    words: &'static [&'static str; N],
    /// A half-full hash table of the words' positions.
    slots: [[u16; 2]; N],
}

const VACANT: u16 = u16::MAX;

/// Hashes a word's length, ends and middle. Words that differ only elsewhere are found by probing.
#[inline(always)]
const fn first_slot(word: &[u8], slots: usize) -> usize {
    let len = word.len();
    let sample = match (word.first_chunk(), word.last_chunk()) {
        (Some(first), Some(last)) => {
            (u32::from_le_bytes(*first) as u64) << 24
                ^ u32::from_le_bytes(*last) as u64
                ^ (word[len / 2] as u64) << 56
        }
        _ if len > 0 => u32::from_le_bytes([0, word[0], word[len / 2], word[len - 1]]) as u64,
        _ => 0,
    };
    let hash = sample.wrapping_add(len as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
    ((hash * slots as u64) >> 32) as usize
}

/// `==` cannot run in a constant.
const fn are_equal(mut first: &[u8], mut second: &[u8]) -> bool {
    while let ([left, lefts @ ..], [right, rights @ ..]) = (first, second)
        && *left == *right
    {
        (first, second) = (lefts, rights);
    }
    first.is_empty() && second.is_empty()
}

impl<const N: usize> OneOf<N> {
    #[inline(always)]
    fn decode_word(&self, source: &mut impl Source) -> Result<&'static str> {
        let word = self.words[source.variant(self.words)?];
        source.charge::<u8>(word.len()).map(|()| word)
    }

    #[inline(always)]
    fn position(&self, word: &str) -> Option<usize> {
        // A few comparisons with constants need no call.
        if N <= 4 {
            return self.words.iter().position(|known| *known == word);
        }
        let (slots, mut slot) = (self.slots.as_flattened(), first_slot(word.as_bytes(), 2 * N));
        loop {
            let index = usize::from(slots[slot]);
            if *self.words.get(index)? == word {
                return Some(index);
            }
            slot = if slot + 1 == 2 * N { 0 } else { slot + 1 };
        }
    }
}

#[cold]
#[inline(never)]
pub(crate) fn unknown(word: &str, words: &[&str]) -> Error {
    let (shown, more) = (&words[..words.len().min(8)], if words.len() > 8 { " and the rest" } else { "" });
    Error::new(ErrorKind::OutOfDomain, format_args!("{word:?} is not one of {shown:?}{more}"))
}

impl<T: Str, const N: usize> Game<T> for OneOf<N> {
    const MAX_BITS: Option<usize> = Some(N.next_power_of_two().ilog2() as usize);

    #[inline(always)]
    fn encode<S: Sink>(&self, word: &T, sink: &mut S) -> Result<()> {
        let word = word.as_str();
        sink.variant(self.position(word).ok_or_else(|| unknown(word, self.words))?, self.words)?;
        sink.charge::<u8>(word.len())
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        T::from_word(self.decode_word(source)?)
    }

    #[inline]
    fn decode_into<S: Source>(&self, word: &mut T, source: &mut S) -> Result<()> {
        assign_word(word, self.decode_word(source)?)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::Split(self.words.iter().map(|word| Part::new(word, Shape::Single)).collect())
    }

    crate::game::described!(|self, _| {
        Ok(TypeJson::new("string").with("one_of", self.words.as_slice()).with_capacity(T::CAPACITY))
    });
}
