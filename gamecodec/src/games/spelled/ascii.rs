//! Strings that are known to be ASCII.

use super::{Alphabet, Letters, Spelled};
use crate::bits::Take;
use crate::error::Result;
use crate::games::string::Str;

/// ASCII strings, at 7 bits a char. It saves the default game's one bit, and refuses any other string.
///
/// ```
/// use gamecodec::{Codec, games::ascii};
///
/// assert_eq!(Codec::of(ascii()).bit_len(&"Hi")?, 3 + 2 * 7);
/// assert_eq!(Codec::of(ascii()).to_vec(&"né").unwrap_err().to_string(), "'é' is not ASCII");
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline(always)]
pub const fn ascii() -> Spelled<Ascii> {
    Spelled { letters: Ascii(()), len: None }
}

/// The letters of [`ascii`].
#[derive(Clone, Copy, Debug)]
pub struct Ascii(());

impl Letters for Ascii {
    const MAX_BITS: usize = 7;

    #[inline(always)]
    fn alphabet(&self) -> Option<&Alphabet> {
        None
    }
}

/// Reads a string of `count` chars.
#[inline(always)]
pub(super) fn take_letters<T: Str>(input: &mut impl Take, count: usize) -> Result<T> {
    T::take_ascii(input, count).map_or_else(|| take_each(input, count), Ok)
}

#[inline(never)]
fn take_each<T: Str>(input: &mut impl Take, count: usize) -> Result<T> {
    input.expect((count as u64).saturating_mul(7))?;
    let room = (count as u64).min(input.available() / 7 + 64) as usize;
    T::from_chars(room, (0..count).map(|_| Ok(char::from(input.take(7)? as u8))))
}
