//! The kernels for any processor: 8 chars at a time in a word.

#[cfg(feature = "alloc")]
use core::mem::MaybeUninit;

use super::Kernels;
#[cfg(feature = "alloc")]
use crate::bits::Reader;
use crate::bits::run::Run;
use crate::bits::text::{char_codeword, pack};
use crate::bits::{load_short, top, word_at};

/// The bit of each byte that ASCII leaves clear.
pub(super) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

#[derive(Clone, Copy)]
pub(super) struct Portable;

/// Spreads the top 56 bits of a word over 8 bytes of ASCII.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn unpack(word: u64) -> [u8; 8] {
    let quads = (word >> 36) << 32 | (word >> 8 & 0x0fff_ffff);
    let pairs = quads + 3 * (quads & 0x0fff_c000_0fff_c000);
    (pairs + (pairs & 0x3f80_3f80_3f80_3f80)).to_be_bytes()
}

/// The last so many chars of a string take three words, which overlap. That is cheaper than a loop whose end the
/// processor cannot predict.
const TAIL: usize = 24;

/// The 8 bytes that end at `end`.
#[inline(always)]
fn word_before(bytes: &[u8], end: usize) -> u64 {
    u64::from_be_bytes(bytes[end - 8..end].try_into().unwrap_or_default())
}

// SAFETY: a run writes what it puts. `unpack_ascii` writes every byte of its target, with bytes from `unpack`,
// whose high bits are clear.
unsafe impl Kernels for Portable {
    #[inline(always)]
    unsafe fn put_ascii(self, run: &mut Run, bytes: &[u8]) -> bool {
        let mut rest = bytes;
        // SAFETY: each byte takes less than a byte of the room, and the bits of one that is not ASCII are dropped.
        unsafe {
            if bytes.len() < 8 {
                let chars = if bytes.is_empty() { Some(0) } else { self.pack_short(bytes) };
                return chars.map(|chars| run.put(chars, 7 * bytes.len() as u32)).is_some();
            }
            while rest.len() > TAIL {
                let words = [8, 16].map(|end| word_before(rest, end));
                if (words[0] | words[1]) & HIGH_BITS != 0 {
                    return false;
                }
                words.into_iter().for_each(|word| run.put(pack(word), 56));
                rest = &rest[16..];
            }
            let (middle, end) = (rest.len().min(16), rest.len());
            let words = [8, middle, end].map(|end| word_before(rest, end));
            if (words[0] | words[1] | words[2]) & HIGH_BITS != 0 {
                return false;
            }
            run.put(pack(words[0]), 56);
            // Where a word overlaps the one before it, they agree.
            run.put(pack(words[1]), 7 * (middle as u32 - 8));
            run.put(pack(words[2]), 7 * (end - middle) as u32);
        }
        true
    }

    #[inline(always)]
    fn pack_short(self, bytes: &[u8]) -> Option<u64> {
        let len = bytes.len();
        if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            let word = u64::from(u32::from_be_bytes(*first)) << 32 | u64::from(u32::from_be_bytes(*last));
            (word & HIGH_BITS == 0).then(|| pack(word) >> 28 << (7 * (len - 4)) | pack(word) & 0x0fff_ffff)
        } else {
            let [first, middle, last] = [0, len / 2, len - 1].map(|at| u64::from(bytes[at]));
            (first | middle | last < 0x80).then(|| (first << 14 | middle << 7 | last) >> (7 * (3 - len)))
        }
    }

    #[inline(always)]
    unsafe fn put_chars(self, run: &mut Run, text: &str, _: usize, ascii: usize) {
        let (prefix, mut rest) = text.split_at(ascii);
        let mut shortened = 1;
        // SAFETY: no codeword is longer than its char's UTF-8.
        unsafe {
            self.put_ascii(run, prefix.as_bytes());
            while let (mut chars, false) = (rest.chars(), rest.is_empty()) {
                let (codeword, length) = char_codeword(chars.next().unwrap_or_default());
                run.put(codeword ^ u64::from(shortened) << (length - 1), length - shortened);
                (rest, shortened) = (chars.as_str(), 0);
                // The codewords of ASCII are its bytes.
                while rest.as_bytes().first().is_some_and(u8::is_ascii) {
                    let word = word_at(rest.as_bytes(), 0);
                    let count = rest.len().min((word & HIGH_BITS | 0x80).leading_zeros() as usize / 8);
                    run.put(top(word, 8 * count as u32), 8 * count as u32);
                    rest = &rest[count..];
                }
            }
        }
    }

    #[inline(always)]
    fn count_chars(self, text: &str) -> (usize, usize) {
        let (words, rest) = text.as_bytes().as_chunks::<8>();
        let (mut count, mut ascii) = (text.len(), text.len());
        let mut scan = |index: usize, word: u64| {
            // The multiply sums a bit for each byte that continues a char.
            count -= (((word & !(word << 1) & HIGH_BITS) >> 7).wrapping_mul(HIGH_BITS >> 7) >> 56) as usize;
            let first_wide = 8 * index + (word & HIGH_BITS).trailing_zeros() as usize / 8;
            ascii = ascii.min(if word & HIGH_BITS == 0 { usize::MAX } else { first_wide });
        };
        for index in 0..=words.len() {
            scan(index, words.get(index).map_or_else(|| load_short(rest), |word| u64::from_le_bytes(*word)));
        }
        (count, ascii)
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
    fn unpack_ascii(self, input: &Reader<'_>, start: u64, target: &mut [MaybeUninit<u8>]) {
        let position = |index: usize| start + 7 * index as u64;
        // A small reader loads no words.
        if crate::bits::SMALL_CODE {
            for (index, char) in target.iter_mut().enumerate() {
                char.write(input.look_at(position(index), 7) as u8);
            }
            return;
        }
        unpack_words(
            #[inline(always)]
            |index| input.word_at(position(index)),
            target,
        );
    }
}

/// Fills `target` with ASCII. `word_from` gives the bits from the char at an index, at the top of a word.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn unpack_words(word_from: impl Fn(usize) -> u64, target: &mut [MaybeUninit<u8>]) {
    let count = target.len();
    let chars_from = |index: usize| unpack(word_from(index)).map(MaybeUninit::new);
    // Overlapping stores are much faster than a loop or a copy.
    if count > 8 {
        let (mut fill, mut done) = (|at: usize| target[at..at + 8].copy_from_slice(&chars_from(at)), 0);
        while count - done > TAIL {
            fill(done);
            fill(done + 8);
            done += 16;
        }
        fill(done);
        fill((done + 8).min(count - 8));
        fill(count - 8);
    } else if count >= 4 {
        let chars = unpack(word_from(0));
        let last = (u64::from_le_bytes(chars) >> (8 * (count - 4))) as u32;
        target[..4].copy_from_slice(&chars.map(MaybeUninit::new)[..4]);
        target[count - 4..].copy_from_slice(&last.to_le_bytes().map(MaybeUninit::new));
    } else if count > 0 {
        // A later store mends an earlier one that had no place of its own.
        let word = word_from(0);
        for index in [2, 1, 0] {
            target[index.min(count - 1)].write((word >> (57 - 7 * index)) as u8 & 0x7f);
        }
    }
}
