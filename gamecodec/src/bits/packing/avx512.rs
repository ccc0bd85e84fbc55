//! The kernels for AVX-512 with VBMI2. Masked loads and stores take a string of up to 64 bytes with no
//! branch on its length, which is what short strings spend their time on.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::is_x86_feature_detected as has;

use super::Kernels;
use crate::bits::run::Run;
use crate::bits::text::{CLASS_STARTS, char_codeword};

/// Compiles functions for the features that an [`Avx512`] stands for.
macro_rules! enabled {
    ($($function:item)*) => {$(
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
        $function
    )*};
}

pub(super) use enabled;

/// Proof that the processor has the features.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

/// 1 if the processor has the features, 0 if not, and 2 until it is asked.
static PRESENCE: AtomicU8 = AtomicU8::new(2);

impl Avx512 {
    /// What [`detect`](Self::detect) found, if it has been called.
    #[inline(always)]
    pub(super) fn detected() -> Option<Option<Self>> {
        match PRESENCE.load(Relaxed) {
            1 => Some(Some(Self(()))),
            0 => Some(None),
            _ => None,
        }
    }

    pub(super) fn detect() -> Option<Self> {
        let vectors = has!("avx512f") && has!("avx512bw") && has!("avx512vbmi") && has!("avx512vbmi2");
        let is_present = vectors && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
        PRESENCE.store(is_present.into(), Relaxed);
        is_present.then_some(Self(()))
    }
}

// SAFETY: each kernel stores to every byte that it moves past, and `unpack_ascii` clears the high bits.
unsafe impl Kernels for Avx512 {
    #[inline(always)]
    unsafe fn put_ascii(self, run: &mut Run, bytes: &[u8]) -> bool {
        // SAFETY: `self` proves that the processor has the features, and the caller's promise is passed on.
        unsafe { put_ascii(run, bytes) }
    }

    #[inline(always)]
    unsafe fn put_chars(self, run: &mut Run, text: &str) {
        // SAFETY: as above.
        unsafe { put_chars(run, text) }
    }

    #[inline(always)]
    fn count_chars(self, text: &str) -> usize {
        // SAFETY: `self` proves that the processor has the features.
        unsafe { count_chars(text) }
    }

    #[inline(always)]
    fn unpack_ascii(self, source: &[u8], skipped: u32, target: &mut [MaybeUninit<u8>]) {
        // SAFETY: as above.
        unsafe { unpack_ascii(source, skipped, target) }
    }
}

/// A constant vector of `$count` lanes, each computed from its index.
macro_rules! lanes {
    ($count:literal of $lane:ty, |$index:ident| $value:expr) => {
        const {
            let (mut lanes, mut $index) = ([0 as $lane; $count], 0_usize);
            while $index < $count {
                lanes[$index] = ($value) as $lane;
                $index += 1;
            }
            // SAFETY: any 64 bytes are a vector.
            unsafe { transmute::<[$lane; $count], __m512i>(lanes) }
        }
    };
}

/// How many bytes a char has, by the top four bits of its first.
const fn size(nibble: usize) -> usize {
    if nibble < 12 { 1 } else { (nibble as u8 * 16).leading_ones() as usize }
}

/// The first char of a class, its codeword and that codeword's length.
const fn class(index: usize) -> (u32, u32, u32) {
    let first = CLASS_STARTS[index % CLASS_STARTS.len()];
    let (codeword, length) = char_codeword(first);
    (first as u32, codeword as u32, length)
}

enabled! {
    /// A mask of the first `count` lanes, or of all 64.
    #[inline]
    fn first(count: usize) -> u64 {
        _bzhi_u64(u64::MAX, count.min(64) as u32)
    }

    /// The first 64 bytes, with zeros after the last.
    #[inline]
    fn load(bytes: &[u8]) -> __m512i {
        // SAFETY: only the lanes within `bytes` are read.
        unsafe { _mm512_maskz_loadu_epi8(first(bytes.len()), bytes.as_ptr().cast()) }
    }

    /// The same, and a mask of the bytes that start a char.
    #[inline]
    fn load_chars(bytes: &[u8]) -> (__m512i, u64) {
        let vector = load(bytes);
        (vector, _mm512_mask_cmpgt_epi8_mask(first(bytes.len()), vector, _mm512_set1_epi8(-65)))
    }

    #[inline]
    fn count_chars(text: &str) -> usize {
        text.as_bytes().chunks(64).map(|chunk| load_chars(chunk).1.count_ones() as usize).sum()
    }

    /// # Safety
    /// As for [`Kernels::put_ascii`].
    #[inline]
    unsafe fn put_ascii(run: &mut Run, bytes: &[u8]) -> bool {
        let (mut before, shift) = (_mm512_set1_epi64(run.pending as i64), _mm512_set1_epi64(run.filled.into()));
        let (mut rest, mut target) = (bytes, run.target);
        loop {
            let chars = load(rest);
            if _mm512_movepi8_mask(chars) != 0 {
                return false;
            }
            let pairs = _mm512_maddubs_epi16(_mm512_set1_epi16(0x0180), chars);
            let quads = _mm512_madd_epi16(pairs, _mm512_set1_epi32(0x0001_4000));
            let words = _mm512_or_si512(_mm512_mul_epu32(quads, _mm512_set1_epi64(1 << 28)), _mm512_srli_epi64::<32>(quads));
            // Each word has 56 bits. Shifting in the end of the one before puts it on the stream's bytes.
            let joined = _mm512_or_si512(_mm512_slli_epi64::<56>(_mm512_alignr_epi64::<7>(words, before)), words);
            let order = lanes!(64 of u8, |byte| (byte / 7 * 8 + 6 - byte % 7) % 64);
            let packed = _mm512_permutexvar_epi8(order, _mm512_srlv_epi64(joined, shift));
            // SAFETY: there is room for a byte a char, which covers their whole bytes with the pending bits.
            unsafe { _mm512_mask_storeu_epi8(target.cast(), first(rest.len()), packed) };
            if rest.len() <= 64 {
                break;
            }
            // SAFETY: as above. The last 8 bytes stored are stored again.
            (before, rest, target) = (words, &rest[64..], unsafe { target.add(56) });
        }
        // SAFETY: as above.
        unsafe { run.skip(7 * bytes.len(), bytes.last().map_or(0, |&last| last.into())) };
        true
    }

    /// Spells 16 chars at a time, and puts them in pairs.
    ///
    /// # Safety
    /// As for [`Kernels::put_chars`].
    #[inline]
    unsafe fn put_chars(run: &mut Run, text: &str) {
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            let (bytes, starts) = load_chars(rest);
            let present = _bzhi_u32(0xffff, starts.count_ones()) as u16;
            rest = &rest[rest.len().min(_pdep_u64(1 << 16, starts).trailing_zeros() as usize)..];

            // Each lane gets the four bytes from the start of its char, the first one highest.
            let offsets = _mm512_maskz_compress_epi8(starts, lanes!(64 of u8, |byte| byte));
            let offsets = _mm512_permutexvar_epi8(lanes!(64 of u8, |byte| byte / 4), offsets);
            let utf8 = _mm512_permutexvar_epi8(_mm512_add_epi8(offsets, _mm512_set1_epi32(0x0001_0203)), bytes);
            let nibbles = _mm512_srli_epi32::<28>(utf8);
            let payloads = lanes!(16 of u32, |nibble| [0x7f, 0x1f, 0x0f, 0x07][size(nibble) - 1] << 24 | 0x3f_3f3f);
            let payload = _mm512_and_si512(utf8, _mm512_permutexvar_epi32(nibbles, payloads));
            let pairs = _mm512_maddubs_epi16(payload, _mm512_set1_epi16(0x4001));
            let excess = _mm512_permutexvar_epi32(nibbles, lanes!(16 of u32, |nibble| 6 * (4 - size(nibble))));
            let scalars = _mm512_srlv_epi32(_mm512_madd_epi16(pairs, _mm512_set1_epi32(0x1000_0001)), excess);

            let classes = CLASS_STARTS[1..].iter().fold(_mm512_setzero_si512(), |classes, &start| {
                let is_past = _mm512_cmpge_epu32_mask(scalars, _mm512_set1_epi32(start as i32));
                _mm512_mask_add_epi32(classes, is_past, classes, _mm512_set1_epi32(1))
            });
            let lifts = _mm512_permutexvar_epi32(classes, lanes!(16 of u32, |at| class(at).1.wrapping_sub(class(at).0)));
            let codewords = _mm512_maskz_add_epi32(present, scalars, lifts);
            let lengths = _mm512_maskz_permutexvar_epi32(present, classes, lanes!(16 of u32, |at| class(at).2));

            let halves = |pairs| (_mm512_maskz_mov_epi32(0x5555, pairs), _mm512_srli_epi64::<32>(pairs));
            let ((early, late), (early_length, late_length)) = (halves(codewords), halves(lengths));
            let pairs = [_mm512_or_si512(_mm512_sllv_epi64(early, late_length), late), _mm512_add_epi64(early_length, late_length)];
            // SAFETY: any vector is eight words.
            let [codewords, lengths] = unsafe { transmute::<[__m512i; 2], [[u64; 8]; 2]>(pairs) };
            for (codeword, length) in codewords.into_iter().zip(lengths) {
                // SAFETY: two codewords have at most 46 bits, and none is longer than its char's UTF-8.
                unsafe { run.put(codeword, length as u32) };
            }
        }
    }

    #[inline]
    fn unpack_ascii(mut source: &[u8], skipped: u32, mut target: &mut [MaybeUninit<u8>]) {
        let shifts = _mm512_sub_epi8(lanes!(64 of u8, |byte| 57 - 7 * (byte % 8)), _mm512_set1_epi8(skipped as i8));
        loop {
            let words = _mm512_permutexvar_epi8(lanes!(64 of u8, |byte| byte / 8 * 7 + 7 - byte % 8), load(source));
            let chars = _mm512_and_si512(_mm512_multishift_epi64_epi8(shifts, words), _mm512_set1_epi8(0x7f));
            // SAFETY: only the lanes within `target` are written.
            unsafe { _mm512_mask_storeu_epi8(target.as_mut_ptr().cast(), first(target.len()), chars) };
            if target.len() <= 64 {
                return;
            }
            (source, target) = (source.get(56..).unwrap_or_default(), &mut target[64..]);
        }
    }
}
