//! The kernels for any processor: 8 chars at a time in a word.

#[cfg(feature = "alloc")]
use core::mem::MaybeUninit;

use super::Kernels;
use crate::bits::load_short;
use crate::bits::run::Run;
use crate::bits::text::{codewords_from_wide, count_ascii, pack};

/// The bit of each byte that ASCII leaves clear.
pub(super) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

#[derive(Clone, Copy)]
pub(super) struct Portable;

/// Spreads the top 56 bits of a word over 8 bytes of ASCII.
#[cfg(feature = "alloc")]
#[inline(always)]
fn unpack(word: u64) -> [u8; 8] {
    let quads = (word >> 36) << 32 | (word >> 8 & 0x0fff_ffff);
    let pairs = (quads & 0x0fff_c000_0fff_c000) << 2 | (quads & 0x0000_3fff_0000_3fff);
    ((pairs & 0x3f80_3f80_3f80_3f80) << 1 | (pairs & 0x007f_007f_007f_007f)).to_be_bytes()
}

// SAFETY: a run writes what it puts. `unpack_ascii` writes every byte of its target, with bytes from `unpack`,
// whose high bits are clear.
unsafe impl Kernels for Portable {
    #[inline(always)]
    unsafe fn put_ascii(self, run: &mut Run, bytes: &[u8]) -> bool {
        let (words, rest) = bytes.as_chunks::<8>();
        for word in words.iter().map(|word| u64::from_be_bytes(*word)) {
            if word & HIGH_BITS != 0 {
                return false;
            }
            // SAFETY: each byte takes less than a byte of the room.
            unsafe { run.put(pack(word), 56) };
        }
        let last = match bytes.last_chunk() {
            Some(last) => u64::from_be_bytes(*last),
            None => load_short(bytes).swap_bytes().unbounded_shr(64 - 8 * bytes.len() as u32),
        };
        let count = 7 * rest.len() as u32;
        // SAFETY: as above.
        unsafe { run.put(pack(last) & ((1 << count) - 1), count) };
        last & HIGH_BITS == 0
    }

    #[inline(always)]
    fn pack_short(self, bytes: &[u8]) -> Option<u64> {
        let word = load_short(bytes).swap_bytes().unbounded_shr(64 - 8 * bytes.len() as u32);
        (word & HIGH_BITS == 0).then(|| pack(word))
    }

    #[inline(always)]
    unsafe fn put_chars(self, run: &mut Run, text: &str, ascii: usize) -> bool {
        let (ascii, rest) = text.split_at(ascii);
        // SAFETY: no codeword is longer than its char's UTF-8.
        unsafe {
            self.put_ascii(run, ascii.as_bytes());
            codewords_from_wide(rest).for_each(|(codeword, length)| run.put(codeword, length));
        }
        true
    }

    #[inline(always)]
    fn count_chars(self, text: &str) -> (usize, usize) {
        (text.chars().count(), count_ascii(text))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn spread(self, bits: u32, places: u32) -> u32 {
        let halves = (bits & 0xfff) | (bits >> 12) << 16;
        let bytes = (halves & 0x003f_003f) | (halves & 0x0fc0_0fc0) << 2;
        core::hint::select_unpredictable(places == 0x7f00_0000, bits, bytes) << places.trailing_zeros()
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn unpack_ascii(self, source: &[u8], skipped: u32, target: &mut [MaybeUninit<u8>]) {
        // A small reader loads no words.
        if crate::bits::SMALL_CODE {
            let byte = |at: usize| source.get(at).copied().unwrap_or(0);
            for (index, char) in target.iter_mut().enumerate() {
                let start = u64::from(skipped) + 7 * index as u64;
                let at = (start / 8) as usize;
                char.write((u16::from_be_bytes([byte(at), byte(at + 1)]) >> (9 - start % 8)) as u8 & 0x7f);
            }
            return;
        }
        let (count, mut spare) = (target.len(), [0; 8]);
        let input = crate::bits::Reader::new(source, &mut spare);
        let chars_from =
            |index: usize| unpack(input.word_at(u64::from(skipped) + 7 * index as u64)).map(MaybeUninit::new);
        // Overlapping stores are much faster than a loop or a copy.
        if let Some(last) = target.last_chunk_mut() {
            *last = chars_from(count - 8);
            let words = target[..count - 1].as_chunks_mut().0.iter_mut();
            words.enumerate().for_each(|(index, word)| *word = chars_from(8 * index));
        } else if count >= 4 {
            target[..4].copy_from_slice(&chars_from(0)[..4]);
            target[count - 4..].copy_from_slice(&chars_from(count - 4)[..4]);
        } else if count > 0 {
            let chars = chars_from(0);
            [0, count / 2, count - 1].into_iter().for_each(|index| target[index] = chars[index]);
        }
    }
}
