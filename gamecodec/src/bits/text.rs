//! The default code of chars and strings, for any [`Put`] and [`Take`].

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::codes::{Code, ExpGolomb, Uniform};
use super::{Put, SMALL_CODE, Take, load_short};
use crate::error::Result;

/// How many scalars take 2, 3 and 4 bytes in UTF-8, less one.
const LAST_INDEX: [u64; 3] = [0x77f, 0xefff, 0xf_ffff];

/// The first char of each class in [`char_codeword`]. Within a class, codewords count up with their chars.
pub(super) const CLASS_STARTS: [char; 7] =
    ['\0', '\u{80}', '\u{100}', '\u{800}', '\u{1800}', '\u{e000}', '\u{10000}'];

/// Packs 8 bytes of ASCII into 56 bits, keeping their order. Other bytes give arbitrary bits.
#[inline(always)]
pub(super) fn pack(bytes: u64) -> u64 {
    let pairs = bytes - ((bytes & 0x7f00_7f00_7f00_7f00) >> 1);
    let quads = pairs - 3 * ((pairs & 0x3fff_0000_3fff_0000) >> 2);
    (quads & 0xffff_ffff) | (quads >> 32) << 28
}

/// The codeword of a char, and its length.
#[inline(always)]
pub(crate) const fn char_codeword(char: char) -> (u64, u32) {
    // Truncated binary over each class of scalars, worked out.
    let scalar = char as u64;
    match scalar {
        0..0x80 => (scalar, 8),
        0x80..0x100 => (0b10 << 10 | (scalar - 0x80), 12),
        0x100..0x800 => (0b10 << 11 | scalar, 13),
        0x800..0x1800 => (0b110 << 15 | (scalar - 0x800), 18),
        0x1800..0xd800 => (0b110 << 16 | (scalar + 0x800), 19),
        0xd800..0x1_0000 => (0b110 << 16 | scalar, 19),
        _ => (0b111 << 20 | (scalar - 0x1_0000), 23),
    }
}

#[inline]
pub(crate) fn take_char(input: &mut impl Take) -> Result<char> {
    if input.take(1)? == 0 { Ok(char::from(input.take(7)? as u8)) } else { take_wide_char(input) }
}

/// A char that is known not to be ASCII, so its leading 1 is left out.
#[inline]
fn take_wide_char(input: &mut impl Take) -> Result<char> {
    let class = Uniform.take(input, 2_u64)? as usize;
    let index = Uniform.take(input, LAST_INDEX[class.min(2)])? as u32;
    let scalar =
        index + if class == 1 && index >= 0xd000 { 0x1000 } else { [0x80, 0x800, 0x1_0000][class.min(2)] };
    // The three ranges hold scalars only.
    Ok(char::from_u32(scalar).unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// How many chars `text` has.
#[inline]
pub(crate) fn count_chars(text: &str) -> usize {
    if SMALL_CODE {
        return text.bytes().filter(|&byte| byte as i8 >= -0x40).count();
    }
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

pub(super) fn put_counted(out: &mut impl Put, text: &str) {
    let count = count_chars(text);
    ExpGolomb::TEXT.put(out, count as u64, u64::MAX);
    out.put_text_body(text, count);
}

#[inline(never)]
pub(super) fn put_if_ascii(out: &mut impl Put, (header, length): (u64, u32), text: &str) -> bool {
    let is_ascii = text.is_ascii();
    if is_ascii {
        out.put(header, length);
        put_ascii(out, text.as_bytes());
    }
    is_ascii
}

#[inline]
pub(super) fn put_ascii(out: &mut impl Put, ascii: &[u8]) {
    let (words, rest) = ascii.as_chunks::<8>();
    words.iter().for_each(|word| out.put(pack(u64::from_be_bytes(*word)), 56));
    let count = 7 * rest.len() as u32;
    out.put(pack(load_short(rest).swap_bytes()) >> (56 - count), count);
}

#[inline]
pub(super) fn put_body(out: &mut impl Put, text: &str, count: usize) {
    let ascii = if count == text.len() { count } else { count_ascii(text) };
    out.put((ascii < count).into(), u32::from(count > 0));
    if ascii < count {
        Uniform.put(out, ascii as u64, count as u64 - 1);
    }
    put_chars(out, text, ascii);
}

/// How many chars come before the first that is not ASCII.
#[inline]
fn count_ascii(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii).count()
}

/// The codewords of a string that starts with a char that is not ASCII, whose leading 1 is left out.
#[inline(always)]
fn codewords_from_wide(text: &str) -> impl Iterator<Item = (u64, u32)> {
    let mut codewords = text.chars().map(char_codeword);
    let first = codewords.next().map(|(codeword, length)| (codeword ^ 1 << (length - 1), length - 1));
    first.into_iter().chain(codewords)
}

/// Puts the chars of a string of which the first `ascii` are ASCII, and the next, if any, is not.
#[inline(never)]
pub(super) fn put_chars(out: &mut impl Put, text: &str, ascii: usize) {
    if SMALL_CODE {
        for (index, (codeword, length)) in text.chars().map(char_codeword).enumerate() {
            let length = length - u32::from(index <= ascii);
            out.put(u64::from(codeword as u32 & ((1 << length) - 1)), length);
        }
        return;
    }
    put_ascii(out, &text.as_bytes()[..ascii]);
    codewords_from_wide(&text[ascii..]).for_each(|(codeword, length)| out.put(codeword, length));
}

/// How many of a string's `count` chars come before its first that is not ASCII.
#[inline]
pub(super) fn take_ascii_count(input: &mut impl Take, count: usize) -> Result<usize> {
    if count == 0 || input.take(1)? == 0 {
        Ok(count)
    } else {
        Ok(Uniform.take(input, count as u64 - 1)? as usize)
    }
}

/// Hands each char of a string's body to `push`, for the strings of fixed capacity that some features add.
#[allow(dead_code)]
#[inline]
pub(crate) fn take_chars(
    input: &mut impl Take,
    count: usize,
    mut push: impl FnMut(char) -> Result<()>,
) -> Result<()> {
    input.expect((count as u64).saturating_mul(7))?;
    let ascii = take_ascii_count(input, count)?;
    if SMALL_CODE {
        return (0..count).try_for_each(|index| {
            let is_wide = index == ascii || index > ascii && input.take(1)? == 1;
            push(if is_wide { take_wide_char(input)? } else { char::from(input.take(7)? as u8) })
        });
    }
    for start in (0..ascii).step_by(8) {
        let chars = (ascii - start).min(8) as u32;
        let bits = input.take(7 * chars)?;
        (0..chars).rev().try_for_each(|after| push(char::from((bits >> (7 * after)) as u8 & 0x7f)))?;
    }
    take_from_wide(input, count - ascii, push)
}

/// Hands `push` the `count` chars that follow a string's ASCII start.
#[inline]
fn take_from_wide(
    input: &mut impl Take,
    count: usize,
    mut push: impl FnMut(char) -> Result<()>,
) -> Result<()> {
    (0..count).try_for_each(|index| push(if index == 0 { take_wide_char(input) } else { take_char(input) }?))
}

#[cfg(feature = "alloc")]
pub(super) fn take_body(input: &mut impl Take, count: usize, text: &mut String) -> Result<()> {
    input.expect((count as u64).saturating_mul(7))?;
    text.clear();
    text.reserve_exact((count as u64).min(input.available() / 7 + 64) as usize);
    let ascii = take_ascii_count(input, count)?;
    super::packing::gather_ascii(input, ascii, text)?;
    take_from_wide(input, count - ascii, |char| {
        text.push(char);
        Ok(())
    })
}

/// The first `len` bytes as a string. A short one in ASCII, with more bytes after it, is checked in one step.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn first_str(bytes: &[u8], len: usize) -> Option<&str> {
    const HIGH_BITS: u128 = u128::from_le_bytes([0x80; 16]);
    let text = bytes.get(..len)?;
    match bytes.first_chunk().map(|window| (u128::from_le_bytes(*window) & HIGH_BITS).trailing_zeros() / 8) {
        // SAFETY: `ascii` counts the bytes before the first with its high bit set, and ASCII is UTF-8.
        Some(ascii) if len <= ascii as usize => Some(unsafe { core::str::from_utf8_unchecked(text) }),
        _ => core::str::from_utf8(text).ok(),
    }
}
