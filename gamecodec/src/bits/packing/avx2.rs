//! The kernels for an x86-64 without AVX-512: the portable ones, but for the loops that repay a call to AVX2.
//!
//! Each of those asks for AVX2 itself, so that the frames are not compiled a third time.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::is_x86_feature_detected as has;

use super::portable::Portable;
use super::vectors::{class, lanes, size};
use super::{Kernels, Lane};
use crate::bits::run::Run;
use crate::bits::text::CLASS_STARTS;

#[derive(Clone, Copy)]
pub(super) struct MaybeAvx2;

/// False until [`detect`] finds the features.
static IS_PRESENT: AtomicBool = AtomicBool::new(false);

#[inline(always)]
fn is_present() -> bool {
    IS_PRESENT.load(Relaxed)
}

pub(super) fn detect() -> bool {
    let is_present = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("movbe") && has!("popcnt");
    IS_PRESENT.store(is_present, Relaxed);
    is_present
}

// SAFETY: a run writes what it puts, `take_alike` fills its group, and the rest is passed on.
unsafe impl Kernels for MaybeAvx2 {
    #[inline(always)]
    unsafe fn put_ascii(self, run: &mut Run, bytes: &[u8]) -> bool {
        // SAFETY: the caller's promise is passed on.
        unsafe { Portable.put_ascii(run, bytes) }
    }

    #[inline(always)]
    fn pack_short(self, bytes: &[u8]) -> Option<u64> {
        Portable.pack_short(bytes)
    }

    #[inline(always)]
    unsafe fn put_chars(self, run: &mut Run, text: &str, ascii: usize) -> bool {
        // SAFETY: the caller's promise is passed on, and the features are asked for.
        is_present().then(|| unsafe { put_chars(run, text, ascii) }).is_some()
    }

    #[inline(always)]
    fn count_chars(self, text: &str) -> (usize, usize) {
        Portable.count_chars(text)
    }

    #[inline(always)]
    unsafe fn put_integers<L: Lane>(self, run: &mut Run, group: &[L; 16], is_signed: bool) -> bool {
        // SAFETY: as for `put_chars`.
        is_present() && unsafe { put_integers(run, group, is_signed) }
    }

    #[inline(always)]
    fn take_alike<L: Lane>(
        self,
        source: &[u8],
        skipped: u32,
        length: u32,
        group: &mut [MaybeUninit<L>; 16],
    ) -> bool {
        // SAFETY: the features are asked for.
        is_present() && unsafe { take_alike(source, skipped, length, group) }
    }

    #[inline(always)]
    fn spread(self, bits: u32, places: u32) -> u32 {
        Portable.spread(bits, places)
    }

    #[inline(always)]
    fn unpack_ascii(self, source: &[u8], skipped: u32, target: &mut [MaybeUninit<u8>]) {
        Portable.unpack_ascii(source, skipped, target);
    }
}

/// What [`lanes`] makes here.
type Vector = __m256i;

/// Compiles functions for the features that [`detect`] looks for.
macro_rules! enabled {
    ($($function:item)*) => {$(
        #[target_feature(enable = "avx2,bmi1,bmi2,movbe,popcnt")]
        $function
    )*};
}

enabled! {
    #[inline]
    fn all(number: u32) -> __m256i {
        _mm256_set1_epi32(number as i32)
    }

    #[inline]
    fn vector(words: [u32; 8]) -> __m256i {
        // SAFETY: any 32 bytes are a vector.
        unsafe { transmute(words) }
    }

    /// Appends the codeword in each lane.
    ///
    /// # Safety
    /// The run is flushed and has room for them. None has more than 28 bits.
    #[inline]
    unsafe fn put_lanes(run: &mut Run, codewords: __m256i, lengths: __m256i) {
        let halves = |lanes| (_mm256_blend_epi32::<0xaa>(lanes, all(0)), _mm256_srli_epi64::<32>(lanes));
        let ((early, late), (early_length, late_length)) = (halves(codewords), halves(lengths));
        let pairs = _mm256_or_si256(_mm256_sllv_epi64(early, late_length), late);
        // SAFETY: any vector is 4 words, a pair fits in a step, and the caller vouches for the room.
        unsafe {
            let [pairs, lengths]: [[u64; 4]; 2] = transmute([pairs, _mm256_add_epi64(early_length, late_length)]);
            (0..4).for_each(|at| run.put(pairs[at], lengths[at] as u32));
        }
    }

    /// Spells 8 chars at a time.
    ///
    /// # Safety
    /// As for [`Kernels::put_chars`].
    #[inline]
    unsafe fn put_chars(out: &mut Run, text: &str, ascii: usize) {
        let (mut run, mut rest, mut shortened, mut spare) = (Run { ..*out }, text.as_bytes(), ascii + 1, [0; 68]);
        while !rest.is_empty() {
            // It holds the whole of each char that starts in its first 64 bytes.
            let chunk: &[u8; 68] = match rest.first_chunk() {
                Some(chunk) => chunk,
                None => {
                    spare[..rest.len()].copy_from_slice(rest);
                    &spare
                }
            };
            let [low, high] = [0, 32].map(|at| {
                // SAFETY: the chunk has 32 bytes from there.
                let bytes = unsafe { _mm256_loadu_si256(chunk[at..].as_ptr().cast()) };
                u64::from(_mm256_movemask_epi8(_mm256_cmpgt_epi8(bytes, _mm256_set1_epi8(-65))) as u32)
            });
            let mut starts = _bzhi_u64(high << 32 | low, rest.len().min(64) as u32);
            rest = &rest[rest.len().min(64)..];
            while starts != 0 {
                let is_among = |count: usize| _mm256_cmpgt_epi32(all(count.min(8) as u32), lanes!(8 of u32, |lane| lane));
                let count = starts.count_ones().min(8) as usize;
                // Each lane gets the four bytes from the start of its char, the first one lowest.
                let utf8 = vector(core::array::from_fn(|_| {
                    let start = starts.trailing_zeros() as usize;
                    starts = _blsr_u64(starts);
                    u32::from_le_bytes([0, 1, 2, 3].map(|at| chunk[start + at]))
                }));
                let nibbles = _mm256_or_si256(_mm256_and_si256(_mm256_srli_epi32::<4>(utf8), all(15)), all(0x8080_8000));
                let leads = _mm256_shuffle_epi8(lanes!(32 of u8, |at| [0x7f, 0x1f, 0x0f, 0x07][size(at % 16) - 1]), nibbles);
                let payload = _mm256_and_si256(utf8, _mm256_or_si256(leads, all(0x3f3f_3f00)));
                let pairs = _mm256_maddubs_epi16(payload, _mm256_set1_epi16(0x0140));
                let excess = _mm256_shuffle_epi8(lanes!(32 of u8, |at| 6 * (4 - size(at % 16))), nibbles);
                let scalars = _mm256_srlv_epi32(_mm256_madd_epi16(pairs, all(0x0001_1000)), excess);

                let classes = CLASS_STARTS[1..].iter().fold(all(0), |classes, &start| {
                    _mm256_sub_epi32(classes, _mm256_cmpgt_epi32(scalars, all(start as u32 - 1)))
                });
                let lifts = _mm256_permutevar8x32_epi32(lanes!(8 of u32, |at| class(at).1.wrapping_sub(class(at).0)), classes);
                let lengths = _mm256_permutevar8x32_epi32(lanes!(8 of u32, |at| class(at).2), classes);
                let lengths = _mm256_and_si256(_mm256_add_epi32(lengths, is_among(shortened)), is_among(count));
                let codewords = _mm256_andnot_si256(_mm256_sllv_epi32(all(u32::MAX), lengths), _mm256_add_epi32(scalars, lifts));
                shortened = shortened.saturating_sub(count);
                // SAFETY: a codeword has at most 23 bits, and never more than its char's UTF-8.
                unsafe { put_lanes(&mut run, codewords, lengths) };
            }
        }
        *out = run;
    }

    /// # Safety
    /// As for [`Kernels::put_integers`].
    #[inline]
    unsafe fn put_integers<L: Lane>(out: &mut Run, group: &[L; 16], is_signed: bool) -> bool {
        let mut run = Run { ..*out };
        for half in group.as_chunks::<8>().0 {
            let (bits, unused) = (vector(half.map(|item| item.into() as u32)), all(32 - L::BITS));
            let top = _mm256_sllv_epi32(bits, unused);
            let zigzag = _mm256_xor_si256(_mm256_slli_epi32::<1>(top), _mm256_srai_epi32::<31>(top));
            let indices = if is_signed { _mm256_srlv_epi32(zigzag, unused) } else { bits };
            // Two longer codewords would not fit in a step. What the first half stored is stored again.
            if _mm256_testz_si256(indices, all(0xff00_0000)) == 0 {
                return false;
            }
            // They are exact as floats, whose exponent is the place of the highest bit.
            let floats = _mm256_castps_si256(_mm256_cvtepi32_ps(_mm256_or_si256(indices, all(2))));
            let bodies = _mm256_sub_epi32(_mm256_srli_epi32::<23>(floats), all(127));
            let lifts = _mm256_sllv_epi32(_mm256_sub_epi32(bodies, all(1)), bodies);
            // SAFETY: each codeword has at most 28 bits.
            unsafe { put_lanes(&mut run, _mm256_add_epi32(indices, lifts), _mm256_add_epi32(bodies, all(L::HEADER))) };
        }
        *out = run;
        true
    }

    #[inline]
    fn take_alike<L: Lane>(source: &[u8], skipped: u32, length: u32, group: &mut [MaybeUninit<L>; 16]) -> bool {
        // A longer codeword may reach a fifth byte.
        let (Some(source), ..=25, ..8) = (source.first_chunk::<64>(), length, skipped) else { return false };
        // Each half of a vector takes four codewords, and eight fill whole bytes.
        let (middle, body) = (skipped + 4 * length, length - L::HEADER);
        let firsts = _mm256_blend_epi32::<0xf0>(all(skipped), all(middle % 8));
        let starts = _mm256_add_epi32(_mm256_mullo_epi16(lanes!(8 of u32, |lane| lane % 4), all(length)), firsts);
        let offsets = _mm256_shuffle_epi8(_mm256_srli_epi32::<3>(starts), lanes!(32 of u8, |byte| byte & 12));
        for (half, at) in group.as_chunks_mut::<8>().0.iter_mut().zip([0, length]) {
            let [low, high] = [at, at + middle / 8].map(|at| source[at as usize..][..16].as_ptr().cast());
            // SAFETY: each points to 16 bytes.
            let words = _mm256_shuffle_epi8(unsafe { _mm256_loadu2_m128i(high, low) }, _mm256_add_epi8(offsets, all(0x0001_0203)));
            let words = _mm256_sllv_epi32(words, _mm256_and_si256(starts, all(7)));
            let bodies = _mm256_max_epu32(_mm256_srlv_epi32(words, all(32 - L::HEADER)), all(1));
            if _mm256_movemask_epi8(_mm256_cmpeq_epi32(bodies, all(body))) != -1 {
                return false;
            }
            let indices = _mm256_sub_epi32(_mm256_srlv_epi32(words, all(32 - length)), all((body - 1) << body));
            // SAFETY: any vector is 8 words.
            *half = unsafe { transmute::<__m256i, [u32; 8]>(indices) }.map(|index| MaybeUninit::new(L::truncate(index.into())));
        }
        true
    }
}
