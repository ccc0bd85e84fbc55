//! Reads strings, into new memory or into that of an old one.

use alloc::{boxed::Box, string::String};

use super::{take_mixed, unpack_ascii};
use crate::bits::{Reader, Take, top};
use crate::error::{Error, Result};

/// Moves past `header` bits and `count` ASCII chars, and says where those lie. `None` if the input is too short.
#[inline(always)]
fn claim_ascii<'a>(input: &mut Reader<'a>, header: u32, count: usize) -> Option<(&'a [u8], u32)> {
    let (source, skipped) = input.claim((count as u64).checked_mul(7)?.checked_add(header.into())?)?;
    Some((source.get((skipped + header) as usize / 8..).unwrap_or_default(), (skipped + header) % 8))
}

/// Takes `header` bits and then `count` ASCII chars, or nothing if the input is too short.
#[inline(always)]
fn take_ascii(input: &mut Reader<'_>, header: u32, count: usize) -> Option<Box<str>> {
    let (source, skipped) = claim_ascii(input, header, count)?;
    let mut bytes = Box::new_uninit_slice(count);
    unpack_ascii(source, skipped, &mut bytes);
    // SAFETY: the kernel filled the bytes with ASCII.
    Some(unsafe { alloc::str::from_boxed_utf8_unchecked(bytes.assume_init()) })
}

#[inline(always)]
pub(crate) fn take_ascii_into(input: &mut Reader<'_>, header: u32, count: usize, text: &mut String) -> bool {
    let Some((source, skipped)) = claim_ascii(input, header, count) else { return false };
    text.clear();
    text.reserve(count);
    append_ascii(source, skipped, count, text);
    true
}

/// `text` has room for `count` more bytes.
#[inline(always)]
pub(super) fn append_ascii(source: &[u8], skipped: u32, count: usize, text: &mut String) {
    // SAFETY: the kernel fills that many bytes with ASCII.
    unsafe {
        let bytes = text.as_mut_vec();
        unpack_ascii(source, skipped, &mut bytes.spare_capacity_mut()[..count]);
        bytes.set_len(bytes.len() + count);
    }
}

#[inline(never)]
pub(crate) fn take_unflagged(input: &mut Reader<'_>, count: usize) -> Option<Box<str>> {
    if count == 0 { Some(Box::default()) } else { take_ascii(input, 0, count) }
}

/// The bits before the chars and the count of those, if the string is ASCII and has up to about 4,000.
#[inline(always)]
fn short_header(input: &Reader<'_>) -> Option<(u32, usize)> {
    let word = input.peek()?;
    let zeros = (word | 1).leading_zeros();
    if zeros > 9 {
        return None;
    }
    let length = 2 * zeros + 3;
    match usize::from(top(word, length) as u16 - 4) {
        0 => Some((3, 0)),
        count if word << length >> 63 == 0 => Some((length + 1, count)),
        _ => None,
    }
}

/// Takes a whole short string with one look at its header.
#[inline(always)]
pub(crate) fn take_short(input: &mut Reader<'_>) -> Option<Box<str>> {
    match short_header(input)? {
        (header, 0) => input.claim(header.into()).map(|_| Box::default()),
        (header, count) => take_ascii(input, header, count),
    }
}

#[inline(always)]
pub(crate) fn take_short_into(input: &mut Reader<'_>, text: &mut String) -> bool {
    short_header(input).is_some_and(|(header, count)| take_ascii_into(input, header, count, text))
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

/// Appends `count` ASCII chars from an input that is not in memory.
#[inline]
pub(crate) fn gather_ascii(input: &mut impl Take, mut count: usize, text: &mut String) -> Result<()> {
    while count > 0 {
        let (chunk, mut packed) = (count.min(64), [0; 64]);
        for start in (0..chunk).step_by(8) {
            let width = 7 * (chunk - start).min(8) as u32;
            packed[start / 8 * 7..][..8].copy_from_slice(&(input.take(width)? << (64 - width)).to_be_bytes());
        }
        text.reserve(chunk);
        append_ascii(&packed, 0, chunk, text);
        count -= chunk;
    }
    Ok(())
}
