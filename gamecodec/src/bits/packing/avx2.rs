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
use crate::bits::Reader;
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
        if bytes.len() >= BLOCK && is_present() {
            // A copy, so that the caller's run can stay in registers.
            let mut copy = Run { ..*run };
            // SAFETY: the caller's promise is passed on, the string has a block, and the features are asked for.
            return unsafe { put_ascii(&mut copy, bytes) }.then(|| *run = copy).is_some();
        }
        // SAFETY: the caller's promise is passed on.
        unsafe { Portable.put_ascii(run, bytes) }
    }

    #[inline(always)]
    fn pack_short(self, bytes: &[u8]) -> Option<u64> {
        Portable.pack_short(bytes)
    }

    #[inline(always)]
    unsafe fn put_chars(self, run: &mut Run, text: &str, count: usize, ascii: usize) {
        // SAFETY: the caller's promise is passed on, and the features are asked for.
        unsafe {
            // The portable loop is faster where few chars are not ASCII, as in Latin script.
            if text.len() - count > count / 4 && is_present() {
                put_chars(run, text, ascii);
            } else {
                Portable.put_chars(run, text, count, ascii);
            }
        }
    }

    #[inline(always)]
    fn count_chars(self, text: &str) -> (usize, usize) {
        if text.len() >= BLOCK && is_present() {
            // SAFETY: the features are asked for.
            unsafe { count_chars(text) }
        } else {
            Portable.count_chars(text)
        }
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
    fn unpack_ascii(self, input: &Reader<'_>, start: u64, target: &mut [MaybeUninit<u8>]) {
        if target.len() >= BLOCK && is_present() {
            // SAFETY: the features are asked for.
            return unsafe { unpack_ascii(input, start, target) };
        }
        Portable.unpack_ascii(input, start, target);
    }
}

/// How many ASCII chars a vector takes. A string's last block overlaps the one before it.
const BLOCK: usize = 32;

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

    /// The block of `bytes` from `at`.
    #[inline]
    fn load(bytes: &[u8], at: usize) -> __m256i {
        // SAFETY: the slice has 32 bytes.
        unsafe { _mm256_loadu_si256(bytes[at..at + BLOCK].as_ptr().cast()) }
    }

    /// # Safety
    /// As for [`Kernels::put_ascii`], and there is at least a block.
    #[inline]
    unsafe fn put_ascii(run: &mut Run, bytes: &[u8]) -> bool {
        let (last, mut at, mut before) = (bytes.len() - BLOCK, 0, run.pending);
        loop {
            let chars = load(bytes, at);
            if _mm256_movemask_epi8(chars) != 0 {
                return false;
            }
            let quads = _mm256_madd_epi16(_mm256_maddubs_epi16(_mm256_set1_epi16(0x0180), chars), all(0x0001_4000));
            let words = _mm256_or_si256(_mm256_mul_epu32(quads, all(1 << 28)), _mm256_srli_epi64::<32>(quads));
            // Each word has 56 bits. Shifting in the end of the one before puts it on the stream's bytes.
            let earlier = _mm256_blend_epi32::<3>(_mm256_permute4x64_epi64::<0x90>(words), all(before as u32));
            let (joined, start) = (_mm256_or_si256(_mm256_slli_epi64::<56>(earlier), words), run.filled as usize + 7 * at);
            let aligned = _mm256_srl_epi64(joined, _mm_cvtsi32_si128(start as i32 & 7));
            let packed = _mm256_shuffle_epi8(aligned, lanes!(32 of u8, |byte| (byte % 16 / 7 * 8 + 6 - byte % 16 % 7) % 16));
            // SAFETY: these 30 bytes end within the room of a byte a char. The first 28 are whole, and are all
            // that the run moves past.
            unsafe {
                let target = run.target.add(start / 8);
                _mm_storeu_si128(target.cast(), _mm256_castsi256_si128(packed));
                _mm_storeu_si128(target.add(14).cast(), _mm256_extracti128_si256::<1>(packed));
                if at == last {
                    run.skip(7 * bytes.len(), bytes[last + BLOCK - 1].into());
                    return true;
                }
            }
            at = last.min(at + BLOCK);
            before = bytes[at - 1].into();
        }
    }

    /// `target` has at least a block.
    #[inline]
    fn unpack_ascii(input: &Reader<'_>, start: u64, target: &mut [MaybeUninit<u8>]) {
        let (last, mut at) = (target.len() - BLOCK, 0);
        loop {
            let (source, skipped) = input.source_at(start + 7 * at as u64);
            // Each half of the vector takes 15 bytes, the second from the far end of its load.
            let Some(source) = source.get(..28 + usize::from(skipped > 0)) else {
                // The caller has claimed the bits, so this never comes. Every byte must be written all the same.
                return target.fill(MaybeUninit::new(0));
            };
            // SAFETY: each load is of 16 bytes in `source`.
            let bytes = unsafe { _mm256_loadu2_m128i(source[source.len() - 16..].as_ptr().cast(), source.as_ptr().cast()) };
            let order = lanes!(32 of u8, |byte| byte % 16 / 8 * 7 + 7 - byte % 8 + byte / 16 * 2);
            let moved = _mm256_blend_epi32::<0xf0>(all(0), _mm256_set1_epi8((skipped > 0).into()));
            let words = _mm256_shuffle_epi8(bytes, _mm256_sub_epi8(order, moved));
            let words = _mm256_srl_epi64(words, _mm_cvtsi32_si128(8 - skipped as i32));
            let quads = _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<28>(words), _mm256_slli_epi64::<32>(words));
            let pairs = _mm256_blend_epi16::<0xaa>(_mm256_srli_epi32::<14>(quads), _mm256_slli_epi32::<16>(quads));
            let early = _mm256_and_si256(_mm256_srli_epi16::<7>(pairs), _mm256_set1_epi16(0x7f));
            let chars = _mm256_and_si256(_mm256_or_si256(early, _mm256_slli_epi16::<8>(pairs)), _mm256_set1_epi8(0x7f));
            // SAFETY: the slice has 32 bytes.
            unsafe { _mm256_storeu_si256(target[at..at + BLOCK].as_mut_ptr().cast(), chars) };
            if at == last {
                return;
            }
            at = last.min(at + BLOCK);
        }
    }

    /// `text` has at least a block.
    #[inline]
    fn count_chars(text: &str) -> (usize, usize) {
        let (bytes, last, mut count, mut ascii) = (text.as_bytes(), text.len() - BLOCK, 0, text.len());
        for at in (0..bytes.len()).step_by(BLOCK) {
            let (chars, seen) = (load(bytes, at.min(last)), at.saturating_sub(last));
            let starts = _mm256_movemask_epi8(_mm256_cmpgt_epi8(chars, _mm256_set1_epi8(-65))) as u32 >> seen;
            let wide = _mm256_movemask_epi8(chars) as u32 >> seen;
            count += starts.count_ones() as usize;
            ascii = ascii.min(if wide == 0 { usize::MAX } else { at + wide.trailing_zeros() as usize });
        }
        (count, ascii)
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
            let low = _mm256_movemask_epi8(_mm256_cmpgt_epi8(load(chunk, 0), _mm256_set1_epi8(-65)));
            let high = _mm256_movemask_epi8(_mm256_cmpgt_epi8(load(chunk, BLOCK), _mm256_set1_epi8(-65)));
            let mut starts = _bzhi_u64((high as u64) << 32 | u64::from(low as u32), rest.len().min(64) as u32);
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
