//! Strings between memory and the bit stream, many chars at a time. The bits are those of [`text`](super::text).
//!
//! The frame of each call is written once, over [`Kernels`] that the processor chooses at run time.

#[cfg(all(target_arch = "x86_64", feature = "std"))]
mod avx512;
#[cfg(feature = "alloc")]
mod chars;
mod portable;
#[cfg(all(test, feature = "alloc"))]
mod tests;

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
#[cfg(feature = "alloc")]
use core::mem::MaybeUninit;

#[cfg(all(target_arch = "x86_64", feature = "std"))]
use self::avx512::Avx512;
use self::portable::Portable;
use super::codes::{Code, ExpGolomb};
use super::run::Run;
#[cfg(feature = "alloc")]
use super::{Reader, Take, top};
use super::{Writer, text};
#[cfg(feature = "alloc")]
use crate::error::{Error, Result};

/// The loops that vectors can speed up. A value proves that the processor can run them.
///
/// # Safety
/// Each method writes every byte that it moves past, and `unpack_ascii` writes only ASCII.
unsafe trait Kernels: Copy {
    /// Appends 7 bits for each byte, or returns `false` if one is not ASCII.
    ///
    /// # Safety
    /// The run is flushed and has room for as many bytes, which are at least one.
    unsafe fn put_ascii(self, run: &mut Run, bytes: &[u8]) -> bool;

    /// Appends the codeword of each char.
    ///
    /// # Safety
    /// The run is flushed and has room for as many bytes as `text` has.
    unsafe fn put_chars(self, run: &mut Run, text: &str);

    fn count_chars(self, text: &str) -> usize;

    /// Fills `target` with a char for each 7 bits of `source` after the first `skipped`, which are below 8.
    #[cfg(feature = "alloc")]
    fn unpack_ascii(self, source: &[u8], skipped: u32, target: &mut [MaybeUninit<u8>]);
}

/// Defines a function that runs `$frame` with the best kernels, compiled for them.
macro_rules! dispatched {
    ($($(#[$attribute:meta])* fn $name:ident($($argument:ident: $type:ty),*) = $frame:path;)*) => {$(
        $(#[$attribute])*
        pub(super) fn $name($($argument: $type),*) {
            #[inline(never)]
            fn portable($($argument: $type),*) {
                $frame(Portable, $($argument),*)
            }
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            {
                avx512::enabled! {
                    #[inline(never)]
                    fn vectorised(kernels: Avx512, $($argument: $type),*) {
                        $frame(kernels, $($argument),*)
                    }
                }
                #[cold]
                #[inline(never)]
                fn first_time($($argument: $type),*) {
                    Avx512::detect();
                    $name($($argument),*)
                }
                match Avx512::detected() {
                    // SAFETY: `kernels` proves that the processor has these features.
                    Some(Some(kernels)) => return unsafe { vectorised(kernels, $($argument),*) },
                    None => return first_time($($argument),*),
                    Some(None) => {}
                }
            }
            portable($($argument),*)
        }
    )*};
}

dispatched! {
    #[inline(never)]
    fn put_counted(out: &mut Writer<'_>, text: &str) = put_counted_with;
    #[inline(never)]
    fn put_body(out: &mut Writer<'_>, text: &str, count: usize) = put_body_with;
    #[inline(never)]
    fn put_headed(out: &mut Writer<'_>, header: u64, length: u32, text: &str, is_ascii: &mut bool) = put_headed_with;
    #[inline(never)]
    fn put_any(out: &mut Writer<'_>, text: &str, count: Option<usize>) = put_any_with;
    #[cfg(feature = "alloc")]
    #[inline]
    fn unpack_ascii(source: &[u8], skipped: u32, target: &mut [MaybeUninit<u8>]) = Kernels::unpack_ascii;
}

/// Appends `header`, which fits in one step, and the chars of an ASCII string; or nothing, if it is empty or
/// not one, or there is no room yet.
#[inline(always)]
fn try_ascii(kernels: impl Kernels, out: &mut Writer<'_>, (header, length): (u64, u32), text: &str) -> bool {
    // The count of a longer string would not fit in one step with its flag.
    let Some(mut run) = out.run(text.len() + 7).filter(|_| (1..1 << 26).contains(&text.len())) else {
        return false;
    };
    // SAFETY: the run has room for the header, which is at most 56 bits, and for the bytes.
    unsafe {
        run.flush();
        run.put(header, length);
        let is_ascii = kernels.put_ascii(&mut run, text.as_bytes());
        if is_ascii {
            out.commit(run);
        }
        is_ascii
    }
}

/// Guesses that the string is ASCII, which spares a pass to count its chars.
#[inline(always)]
fn put_counted_with(kernels: impl Kernels, out: &mut Writer<'_>, text: &str) {
    let (count, length) = ExpGolomb::TEXT.codeword(text.len() as u64);
    if !try_ascii(kernels, out, (count << 1, length + 1), text) {
        put_any(out, text, None);
    }
}

#[inline(always)]
fn put_body_with(kernels: impl Kernels, out: &mut Writer<'_>, text: &str, count: usize) {
    if !try_ascii(kernels, out, (0, 1), text) {
        put_any(out, text, Some(count));
    }
}

#[inline(always)]
fn put_headed_with(
    kernels: impl Kernels,
    out: &mut Writer<'_>,
    header: u64,
    length: u32,
    text: &str,
    is_ascii: &mut bool,
) {
    *is_ascii = (length <= super::STEP && try_ascii(kernels, out, (header, length), text))
        || text::put_if_ascii(out, (header, length), text);
}

/// Appends any string's body, after its count of chars unless that is given.
#[inline(always)]
fn put_any_with(kernels: impl Kernels, out: &mut Writer<'_>, text: &str, count: Option<usize>) {
    out.reserve(text.len() + 32);
    let count = count.unwrap_or_else(|| {
        let count = kernels.count_chars(text);
        ExpGolomb::TEXT.put(out, count as u64, u64::MAX);
        count
    });
    if count == text.len() {
        if !try_ascii(kernels, out, (0, 1), text) {
            text::put_body(out, text, count);
        }
        return;
    }
    let rest = text::put_to_first_wide(out, text, count);
    let Some(mut run) = out.run(rest.len()) else { return text::put_chars(out, rest) };
    // SAFETY: the run has room for the rest.
    unsafe {
        run.flush();
        kernels.put_chars(&mut run, rest);
        out.commit(run);
    }
}

/// Takes `header` bits and then `count` ASCII chars, or nothing if the input is too short.
#[cfg(feature = "alloc")]
#[inline(always)]
fn take_ascii(input: &mut Reader<'_>, header: u32, count: usize) -> Option<Box<str>> {
    let (source, skipped) = input.claim((count as u64).checked_mul(7)?.checked_add(header.into())?)?;
    let mut bytes = Box::new_uninit_slice(count);
    let skipped = skipped + header;
    unpack_ascii(source.get(skipped as usize / 8..).unwrap_or_default(), skipped % 8, &mut bytes);
    // SAFETY: the kernel filled the bytes with ASCII.
    Some(unsafe { alloc::str::from_boxed_utf8_unchecked(bytes.assume_init()) })
}

#[cfg(feature = "alloc")]
#[inline(never)]
pub(super) fn take_unflagged(input: &mut Reader<'_>, count: usize) -> Option<Box<str>> {
    if count == 0 { Some(Box::default()) } else { take_ascii(input, 0, count) }
}

/// Takes a whole ASCII string of up to about 4,000 chars with one look at its header.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn take_short(input: &mut Reader<'_>) -> Option<Box<str>> {
    let word = input.peek()?;
    let zeros = (word | 1).leading_zeros();
    if zeros > 9 {
        return None;
    }
    let length = 2 * zeros + 3;
    match top(word, length) as usize - 4 {
        0 => input.claim(3).map(|_| Box::default()),
        count if word << length >> 63 == 0 => take_ascii(input, length + 1, count),
        _ => None,
    }
}

#[cfg(feature = "alloc")]
#[inline(never)]
pub(super) fn take_body(input: &mut Reader<'_>, count: usize) -> Result<Box<str>> {
    if count == 0 {
        return Ok(Box::default());
    }
    if input.peek().is_some_and(|word| word >> 63 == 1) {
        return chars::take_mixed(input, count);
    }
    take_ascii(input, 1, count).ok_or_else(Error::truncated)
}
