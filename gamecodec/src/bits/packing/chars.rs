//! Reads a string that is not all ASCII, with no branch on the class of each char.

use alloc::string::String;
use core::mem::MaybeUninit;

use super::Kernels;
use super::portable::HIGH_BITS;
use super::strings::assign_ascii;
use crate::bits::codes::{Code, Uniform};
use crate::bits::reader::Lookahead;
use crate::bits::text::{CLASS_STARTS, char_codeword};
use crate::bits::{Reader, Take};
use crate::error::{Error, Result};

/// How to turn a codeword into UTF-8.
#[derive(Clone, Copy)]
struct Class {
    /// The codeword's length in bits.
    length: u8,
    /// The char's length in bytes.
    size: u8,
    /// Added to the codeword, it gives the scalar value.
    lift: u32,
    /// Where the scalar's bits go in the char's bytes, with the first byte highest in the word.
    places: u32,
    /// The other bits of those bytes.
    marks: u32,
}

/// The first six bits of a codeword tell its class.
static CLASSES: [Class; 64] = {
    let mut classes = [Class { length: 0, size: 0, lift: 0, places: 0, marks: 0 }; 64];
    // Codewords ascend with their chars, so each class fills the table from its start until a later one does.
    let mut index = 0;
    while index < CLASS_STARTS.len() {
        let first = CLASS_STARTS[index];
        let ((codeword, length), size) = (char_codeword(first), first.len_utf8());
        let mut head = (codeword >> (length - 6)) as usize;
        while head < 64 {
            classes[head] = Class {
                length: length as u8,
                size: size as u8,
                lift: (first as u32).wrapping_sub(codeword as u32),
                places: [0x7f00_0000, 0x1f3f_0000, 0x0f3f_3f00, 0x073f_3f3f][size - 1],
                marks: [0, 0xc080_0000, 0xe080_8000, 0xf080_8080][size - 1],
            };
            head += 1;
        }
        index += 1;
    }
    classes
};

/// The lengths alone. The next codeword waits for this load, so its address needs no arithmetic.
static LENGTHS: [u8; 64] = {
    let (mut lengths, mut head) = ([0; 64], 0);
    while head < 64 {
        lengths[head] = CLASSES[head].length;
        head += 1;
    }
    lengths
};

/// How many chars are decoded on the stack at a time.
const CHUNK: usize = 512;

/// Room for a chunk, and for the word that is stored at its last char.
type Scratch = [MaybeUninit<u8>; 4 * CHUNK + 8];

/// Writes the char whose codeword starts `word`, and moves `target` past it. Returns the codeword's length.
///
/// # Safety
/// `target` has space for 4 bytes.
#[inline(always)]
unsafe fn write_char(kernels: impl Kernels, word: u64, target: &mut *mut u8) -> u32 {
    let class = &CLASSES[(word >> 58) as usize];
    let scalar = ((word >> (64 - class.length)) as u32).wrapping_add(class.lift);
    let bytes = kernels.spread(scalar, class.places) | class.marks;
    // SAFETY: the caller gives the space, and a char has at most 4 bytes.
    unsafe {
        target.cast::<[u8; 4]>().write(bytes.to_be_bytes());
        *target = target.add(class.size.into());
    }
    LENGTHS[(word >> 58) as usize].into()
}

/// Decodes `count` chars, or a chunk of them, and counts them off.
#[inline(always)]
fn take_chunk<'a>(
    kernels: impl Kernels,
    input: &mut Lookahead<'_>,
    count: &mut usize,
    scratch: &'a mut Scratch,
) -> &'a [u8] {
    let (start, mut left) = (scratch.as_mut_ptr().cast::<u8>(), CHUNK.min(*count));
    let mut target = start;
    *count -= left;
    // SAFETY: each char moves `target` by at most 4 bytes, past bytes that were written, and no store
    // reaches more than 8 bytes ahead.
    unsafe {
        while left >= 2 {
            let word = input.word;
            // Text in Latin script has long runs of ASCII, whose codewords are its bytes.
            if word & HIGH_BITS >> 16 << 16 == 0 && left >= 6 {
                target.cast::<[u8; 8]>().write(word.to_be_bytes());
                (target, left) = (target.add(6), left - 6);
                input.advance(48);
                continue;
            }
            let first = write_char(kernels, word, &mut target);
            let second = write_char(kernels, word << first, &mut target);
            input.advance(first + second);
            left -= 2;
        }
        if left == 1 {
            let length = write_char(kernels, input.word, &mut target);
            input.advance(length);
        }
        core::slice::from_raw_parts(start, target.offset_from_unsigned(start))
    }
}

/// Takes the body of a string of `count` chars, whose flag says that it is not all ASCII, over `text`.
#[inline(always)]
pub(super) fn take_mixed(
    kernels: impl Kernels,
    input: &mut Reader<'_>,
    count: usize,
    text: &mut String,
) -> Result<()> {
    input.expect((count as u64).saturating_mul(7))?;
    input.take(1)?;
    let ascii = Uniform.take(input, count as u64 - 1)? as usize;
    let prefix = input.position();
    input.claim(7 * ascii as u64).ok_or_else(Error::truncated)?;
    // The first codeword lacks its leading 1.
    let mut start = Lookahead::new(input, 1);
    start.word |= 1 << 63;

    // The size is known only after decoding, so a string of several chunks is decoded twice.
    let (mut scratch, mut ahead, mut left) = ([MaybeUninit::uninit(); _], start.clone(), count - ascii);
    let (mut size, mut is_sized) = (ascii, false);
    loop {
        let chunk = take_chunk(kernels, &mut ahead, &mut left, &mut scratch);
        if !is_sized {
            size += chunk.len();
            if left > 0 {
                continue;
            }
            if !ahead.commit(input) {
                return Err(Error::truncated());
            }
            is_sized = true;
            if text.capacity() < size {
                *text = String::with_capacity(size);
            }
            assign_ascii(input, prefix, ascii, text);
            if count - ascii > CHUNK {
                (ahead, left) = (start.clone(), count - ascii);
                continue;
            }
        }
        // SAFETY: whatever the bits, each class spells a scalar in its shortest form.
        text.push_str(unsafe { str::from_utf8_unchecked(chunk) });
        if left == 0 {
            return Ok(());
        }
    }
}
