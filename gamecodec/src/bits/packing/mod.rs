//! Strings and runs of integers between memory and the bit stream, many at a time.
//!
//! The frame of each call is written once, over [`Kernels`] that the processor chooses at run time.

#[cfg(vector_kernels)]
mod avx2;
#[cfg(vector_kernels)]
mod avx512;
#[cfg(feature = "alloc")]
mod chars;
mod integers;
mod portable;
#[cfg(feature = "alloc")]
mod strings;
#[cfg(all(test, feature = "alloc"))]
mod tests;
#[cfg(vector_kernels)]
mod vectors;

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::mem::MaybeUninit;

#[cfg(vector_kernels)]
use self::avx2::MaybeAvx2 as Fallback;
#[cfg(vector_kernels)]
use self::avx512::Avx512;
use self::integers::Lane;
#[cfg(not(vector_kernels))]
use self::portable::Portable as Fallback;
#[cfg(feature = "alloc")]
pub(crate) use self::strings::*;
use super::codes::{Code, ExpGolomb, Uniform};
use super::run::Run;
use super::{Put, Reader, Writer, text};
#[cfg(feature = "alloc")]
use crate::error::Result;

/// The loops that vectors can speed up. A value proves that the processor can run them.
///
/// # Safety
/// Each method writes every byte that it moves past, `unpack_ascii` writes only ASCII, and `spread` is exact.
unsafe trait Kernels: Copy {
    /// Appends 7 bits for each byte, or returns `false` if one is not ASCII.
    ///
    /// # Safety
    /// The run is flushed and has room for as many bytes.
    unsafe fn put_ascii(self, run: &mut Run, bytes: &[u8]) -> bool;

    /// The low 7 bits of each of 1 to 7 bytes, unless one is not ASCII.
    fn pack_short(self, bytes: &[u8]) -> Option<u64>;

    /// Appends the codeword of each of `count` chars. The first `ascii` are ASCII and the next is not, and all
    /// those go without their first bit.
    ///
    /// # Safety
    /// The run is flushed and has room for as many bytes as `text` has.
    unsafe fn put_chars(self, run: &mut Run, text: &str, count: usize, ascii: usize);

    /// How many chars the string has, and how many come before the first that is not ASCII.
    fn count_chars(self, text: &str) -> (usize, usize);

    /// Appends the codewords of a group of integers, or returns `false` to have them put another way.
    ///
    /// # Safety
    /// The run is flushed and has room for 5 bytes for each.
    #[inline(always)]
    unsafe fn put_integers<L: Lane>(self, _run: &mut Run, _group: &[L; 16], _is_signed: bool) -> bool {
        false
    }

    /// Fills `group` with the indices of the codewords in `source` after its first `skipped` bits, if it can
    /// tell that each is `length` bits long.
    #[inline(always)]
    fn take_alike<L: Lane>(
        self,
        _source: &[u8],
        _skipped: u32,
        _length: u32,
        _group: &mut [MaybeUninit<L>; 16],
    ) -> bool {
        false
    }

    /// Moves the lowest bits of `bits` to the places that are set in `places`, which lie at the low ends of
    /// its top bytes: 7 in a lone byte, or else 6 in each but the highest.
    #[cfg(feature = "alloc")]
    fn spread(self, bits: u32, places: u32) -> u32;

    /// Fills `target` with a char for each 7 bits of `input` from `start`.
    #[cfg(feature = "alloc")]
    fn unpack_ascii(self, input: &Reader<'_>, start: u64, target: &mut [MaybeUninit<u8>]);
}

/// Defines a function that runs `$frame` with the best kernels, compiled for them.
macro_rules! dispatched {
    ($($(#[$attribute:meta])* fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? = $frame:path;)*) => {$(
        $(#[$attribute])*
        pub(super) fn $name($($argument: $type),*) $(-> $result)? {
            #[inline(never)]
            fn fallback($($argument: $type),*) $(-> $result)? {
                $frame(Fallback, $($argument),*)
            }
            #[cfg(vector_kernels)]
            {
                avx512::enabled! {
                    #[inline(never)]
                    fn vectorised(kernels: Avx512, $($argument: $type),*) $(-> $result)? {
                        $frame(kernels, $($argument),*)
                    }
                }
                #[cold]
                #[inline(never)]
                fn first_time($($argument: $type),*) $(-> $result)? {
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
            fallback($($argument),*)
        }
    )*};
}

dispatched! {
    #[inline]
    fn put_counted(out: &mut Writer<'_>, text: &str) = put_counted_with;
    #[inline(never)]
    fn put_body(out: &mut Writer<'_>, text: &str) = put_body_with;
    #[inline(never)]
    fn put_headed(out: &mut Writer<'_>, header: u64, length: u32, text: &str, is_ascii: &mut bool) = put_headed_with;
    #[inline(never)]
    fn put_any(out: &mut Writer<'_>, text: &str, is_counted: bool) = put_any_with;
    #[inline(never)]
    fn put_shorts(out: &mut Writer<'_>, items: &[u16], is_signed: bool) = integers::put;
    #[inline(never)]
    fn put_longs(out: &mut Writer<'_>, items: &[u32], is_signed: bool) = integers::put;
    #[inline(never)]
    fn take_shorts(input: &mut Reader<'_>, items: &mut [MaybeUninit<u16>], is_signed: bool) -> bool = integers::fill;
    #[inline(never)]
    fn take_longs(input: &mut Reader<'_>, items: &mut [MaybeUninit<u32>], is_signed: bool) -> bool = integers::fill;
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_mixed(input: &mut Reader<'_>, count: usize, text: &mut String) -> Result<()> = chars::take_mixed;
    #[cfg(feature = "alloc")]
    #[inline]
    fn unpack_ascii(input: &Reader<'_>, start: u64, target: &mut [MaybeUninit<u8>]) = Kernels::unpack_ascii;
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
    // Codes, tags and short words fit in one step with their count.
    if let (Some(mut run), 1..8) = (out.run(0), text.len())
        && let Some(chars) = kernels.pack_short(text.as_bytes())
    {
        let width = 7 * text.len() as u32;
        // SAFETY: a run has room for one flush, after which the step stays pending.
        return unsafe {
            run.flush();
            (run.pending, run.filled) =
                ((run.pending << length | count) << (width + 1) | chars, run.filled + length + width + 1);
            out.commit(run);
        };
    }
    if !try_ascii(kernels, out, (count << 1, length + 1), text) {
        put_any(out, text, false);
    }
}

#[inline(always)]
fn put_body_with(kernels: impl Kernels, out: &mut Writer<'_>, text: &str) {
    out.reserve(text.len() + 7);
    if !try_ascii(kernels, out, (0, 1), text) {
        put_any(out, text, true);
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

/// Appends any string's body, after its count of chars unless that is there already.
#[inline(always)]
fn put_any_with(kernels: impl Kernels, out: &mut Writer<'_>, text: &str, is_counted: bool) {
    let had_room = out.run(text.len() + 7).is_some();
    out.reserve(text.len() + 48);
    if !is_counted && !had_room && out.run(text.len() + 7).is_some() {
        return put_counted(out, text);
    }
    let (count, ascii) = kernels.count_chars(text);
    if !is_counted {
        ExpGolomb::TEXT.put(out, count as u64, u64::MAX);
    }
    if ascii == count {
        // It is empty or huge, or the buffer is nearly full.
        return put_ascii_slowly(out, text);
    }
    out.put(1, 1);
    Uniform.put(out, ascii as u64, count as u64 - 1);
    if let Some(mut run) = out.run(text.len()) {
        // SAFETY: the run has room for the string.
        unsafe {
            run.flush();
            kernels.put_chars(&mut run, text, count, ascii);
            return out.commit(run);
        }
    }
    text::put_chars(out, text, ascii);
}

#[inline(never)]
fn put_ascii_slowly(out: &mut Writer<'_>, text: &str) {
    text::put_body(out, text, text.len());
}
