//! Reads strings, into new memory or into that of an old one.

use alloc::{boxed::Box, string::String};

use super::portable::{unpack, unpack_words};
use super::{take_mixed, unpack_ascii};
use crate::bits::{BitBuffer, Reader, Take, top};
use crate::error::{Error, Result};

/// Moves past `header` bits and `count` ASCII chars, and says where those start. `None` if the input is too short.
#[inline(always)]
fn claim_ascii(input: &mut Reader<'_>, header: u32, count: usize) -> Option<u64> {
    let bits = 7 * (count as u64).min(1 << 60);
    input.skip(bits + u64::from(header)).map(|end| end - bits)
}

/// Takes `header` bits and then `count` ASCII chars, or nothing if the input is too short.
#[inline(always)]
fn take_ascii(input: &mut Reader<'_>, header: u32, count: usize) -> Option<Box<str>> {
    let start = claim_ascii(input, header, count)?;
    let mut bytes = Box::new_uninit_slice(count);
    unpack_ascii(input, start, &mut bytes);
    // SAFETY: the kernel filled the bytes with ASCII.
    Some(unsafe { alloc::str::from_boxed_utf8_unchecked(bytes.assume_init()) })
}

#[inline(always)]
pub(crate) fn take_ascii_into(input: &mut Reader<'_>, header: u32, count: usize, text: &mut String) -> bool {
    claim_ascii(input, header, count).map(|start| assign_ascii(input, start, count, text)).is_some()
}

/// Makes `text` the `count` chars from `start`.
#[inline(always)]
pub(super) fn assign_ascii(input: &Reader<'_>, start: u64, count: usize, text: &mut String) {
    text.clear();
    // A masked store is very slow at the dangling address of an empty string.
    if count > 0 {
        text.reserve(count);
        // SAFETY: the kernel fills that many bytes with ASCII.
        unsafe {
            let bytes = text.as_mut_vec();
            unpack_ascii(input, start, &mut bytes.spare_capacity_mut()[..count]);
            bytes.set_len(count);
        }
    }
}

#[inline(never)]
pub(crate) fn take_unflagged(input: &mut Reader<'_>, count: usize) -> Option<Box<str>> {
    if count == 0 { Some(Box::default()) } else { take_ascii(input, 0, count) }
}

/// The bits before the chars and the count of those, if the string is ASCII and has up to about 4,000.
#[inline(always)]
pub(crate) fn short_header(word: u64) -> Option<(u32, usize)> {
    if word >> 54 == 0 {
        return None;
    }
    let length = 2 * word.leading_zeros() + 3;
    // An empty string has no flag.
    let flagged = top(word, length + 1) as u16;
    match usize::from(flagged / 2).wrapping_sub(4) % 8192 {
        0 => Some((3, 0)),
        count => flagged.is_multiple_of(2).then_some((length + 1, count)),
    }
}

/// Takes a whole short string with one look at its header.
#[inline(always)]
pub(crate) fn take_short(input: &mut Reader<'_>) -> Option<Box<str>> {
    match short_header(input.peek()?)? {
        (header, 0) => input.skip(header.into()).map(|_| Box::default()),
        (header, count) => take_ascii(input, header, count),
    }
}

#[inline(always)]
pub(crate) fn take_short_into(input: &mut Reader<'_>, text: &mut String) -> bool {
    input
        .peek()
        .and_then(short_header)
        .is_some_and(|(header, count)| take_ascii_into(input, header, count, text))
}

#[inline(never)]
pub(crate) fn take_body(input: &mut Reader<'_>, count: usize) -> Result<Box<str>> {
    if is_mixed(input, count) {
        let mut text = String::new();
        return take_mixed(input, count, &mut text).map(|()| text.into());
    }
    take_ascii(input, (count > 0).into(), count).ok_or_else(Error::truncated)
}

#[inline]
pub(crate) fn take_body_into(input: &mut Reader<'_>, count: usize, text: &mut String) -> Result<()> {
    if is_mixed(input, count) {
        return take_mixed(input, count, text);
    }
    if take_ascii_into(input, (count > 0).into(), count, text) { Ok(()) } else { Err(Error::truncated()) }
}

#[inline(always)]
fn is_mixed(input: &Reader<'_>, count: usize) -> bool {
    count > 0 && input.peek().is_some_and(|word| word >> 63 == 1)
}

/// The `count` ASCII chars from `start` in `code`.
#[inline]
pub(crate) fn ascii_in(code: &BitBuffer, start: u64, count: usize) -> Box<str> {
    let mut bytes = Box::new_uninit_slice(count);
    unpack_words(|index| code.word_at(start + 7 * index as u64), &mut bytes);
    // SAFETY: the bytes were filled with ASCII.
    unsafe { alloc::str::from_boxed_utf8_unchecked(bytes.assume_init()) }
}

/// The same in the memory of `text`.
#[inline]
pub(crate) fn assign_ascii_in(code: &BitBuffer, start: u64, count: usize, text: &mut String) {
    text.clear();
    text.reserve(count);
    for done in (0..count).step_by(8) {
        let chars = unpack(code.word_at(start + 7 * done as u64));
        text.extend(chars[..(count - done).min(8)].iter().map(|&byte| char::from(byte & 0x7F)));
    }
}

/// Appends `count` ASCII chars from an input that is not in memory.
#[inline]
pub(crate) fn gather_ascii(input: &mut impl Take, count: usize, text: &mut String) -> Result<()> {
    for done in (0..count).step_by(8) {
        let chunk = (count - done).min(8);
        let chars = unpack(input.take(7 * chunk as u32)? << (64 - 7 * chunk));
        // SAFETY: `unpack` gives ASCII.
        text.push_str(unsafe { str::from_utf8_unchecked(&chars[..chunk]) });
    }
    Ok(())
}
