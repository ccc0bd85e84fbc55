//! The kernels for AVX-512 with VBMI2. Masked loads and stores take a string of up to 64 bytes with no
//! branch on its length, which is what short strings spend their time on.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::is_x86_feature_detected as has;

use super::portable::HIGH_BITS;
use super::vectors::{class, lanes, size};
use super::{Kernels, Lane};
use crate::bits::Reader;
use crate::bits::run::Run;
use crate::bits::text::CLASS_STARTS;

/// Compiles functions for the features that an [`Avx512`] stands for.
macro_rules! enabled {
    ($($function:item)*) => {$(
        #[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512vbmi,avx512vbmi2,avx512vl,bmi1,bmi2,lzcnt,movbe,popcnt")]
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

    /// Also looks for the features that stand in for these.
    pub(super) fn detect() -> Option<Self> {
        let vectors = has!("avx512f")
            && has!("avx512bw")
            && has!("avx512cd")
            && has!("avx512vl")
            && has!("avx512vbmi")
            && has!("avx512vbmi2");
        let is_present = super::avx2::detect() && vectors && has!("lzcnt");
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
    fn pack_short(self, bytes: &[u8]) -> Option<u64> {
        // SAFETY: `self` proves that the processor has the features, and only the lanes within `bytes` are read.
        unsafe {
            let word =
                _mm_cvtsi128_si64(_mm_maskz_loadu_epi8(first(bytes.len()) as u16, bytes.as_ptr().cast()))
                    as u64;
            (word & HIGH_BITS == 0)
                .then(|| _pext_u64(word.swap_bytes(), !HIGH_BITS) >> (56 - 7 * bytes.len()))
        }
    }

    #[inline(always)]
    unsafe fn put_chars(self, run: &mut Run, text: &str, _: usize, ascii: usize) {
        // SAFETY: as for `put_ascii`.
        unsafe { put_chars(run, text, ascii) }
    }

    #[inline(always)]
    unsafe fn put_integers<L: Lane>(self, run: &mut Run, group: &[L; 16], is_signed: bool) -> bool {
        // SAFETY: as above.
        unsafe { put_integers(run, group, is_signed) }
    }

    #[inline(always)]
    fn count_chars(self, text: &str) -> (usize, usize) {
        // SAFETY: `self` proves that the processor has the features.
        unsafe { count_chars(text) }
    }

    #[inline(always)]
    fn take_alike<L: Lane>(
        self,
        source: &[u8],
        skipped: u32,
        length: u32,
        group: &mut [MaybeUninit<L>; 16],
    ) -> bool {
        // SAFETY: as above.
        unsafe { take_alike(source, skipped, length, group) }
    }

    #[inline(always)]
    fn spread(self, bits: u32, places: u32) -> u32 {
        // SAFETY: as above.
        unsafe { _pdep_u32(bits, places) }
    }

    #[inline(always)]
    fn unpack_ascii(self, input: &Reader<'_>, start: u64, target: &mut [MaybeUninit<u8>]) {
        let (source, skipped) = input.source_at(start);
        // SAFETY: as above.
        unsafe { unpack_ascii(source, skipped, target) }
    }
}

/// What [`lanes`] makes here.
type Vector = __m512i;

const fn class_of(scalar: usize) -> usize {
    let mut index = CLASS_STARTS.len() - 1;
    while scalar < CLASS_STARTS[index] as usize {
        index -= 1;
    }
    index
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
    fn count_chars(text: &str) -> (usize, usize) {
        let (mut count, mut ascii) = (0, 0);
        for chunk in text.as_bytes().chunks(64) {
            let (bytes, starts) = load_chars(chunk);
            ascii += if ascii == count { chunk.len().min(_mm512_movepi8_mask(bytes).trailing_zeros() as usize) } else { 0 };
            count += starts.count_ones() as usize;
        }
        (count, ascii)
    }

    /// Appends the codewords in the first `count` lanes, at least one. The other lanes and lengths are zero.
    ///
    /// # Safety
    /// The run is flushed and has room for them. Each pair of lanes has from 7 to 56 bits, or none.
    #[inline]
    unsafe fn put_lanes(run: &mut Run, codewords: __m512i, lengths: __m512i, count: u32) {
        let halves = |lanes| (_mm512_maskz_mov_epi32(0x5555, lanes), _mm512_srli_epi64::<32>(lanes));
        let ((early, late), (early_length, late_length)) = (halves(codewords), halves(lengths));
        let pairs = _mm512_or_si512(_mm512_sllv_epi64(early, late_length), late);
        let lengths = _mm512_add_epi64(early_length, late_length);

        let zero = _mm512_setzero_si512();
        let sums = _mm512_add_epi64(lengths, _mm512_alignr_epi64::<7>(lengths, zero));
        let sums = _mm512_add_epi64(sums, _mm512_alignr_epi64::<6>(sums, zero));
        let sums = _mm512_add_epi64(sums, _mm512_alignr_epi64::<4>(sums, zero));
        let starts = _mm512_add_epi64(_mm512_sub_epi64(sums, lengths), _mm512_set1_epi64(run.filled.into()));

        // With the bits that the pair before it leaves over, each pair gives some whole bytes.
        let before = _mm512_alignr_epi64::<7>(pairs, _mm512_set1_epi64(run.pending as i64));
        let widths = _mm512_add_epi64(_mm512_and_si512(starts, _mm512_set1_epi64(7)), lengths);
        let joined = _mm512_rorv_epi64(_mm512_or_si512(_mm512_sllv_epi64(before, lengths), pairs), widths);
        let bytes = _mm512_shuffle_epi8(joined, lanes!(64 of u8, |byte| (byte ^ 7) % 16));
        let widths = _mm512_shuffle_epi8(widths, lanes!(64 of u8, |byte| byte & 8));
        let whole = _mm512_cmpge_epu8_mask(widths, lanes!(64 of u8, |byte| byte % 8 * 8 + 8));

        let lane = |lanes, at: u32| _mm_cvtsi128_si64(_mm512_castsi512_si128(_mm512_permutexvar_epi64(_mm512_set1_epi64(at.into()), lanes)));
        // SAFETY: only the whole bytes are stored, and the caller vouches for the room.
        unsafe {
            let stored = first(whole.count_ones() as usize);
            _mm512_mask_storeu_epi8(run.target.cast(), stored, _mm512_maskz_compress_epi8(whole, bytes));
            run.skip(lane(sums, 7) as usize, lane(pairs, (count - 1) / 2) as u64);
        }
    }

    /// # Safety
    /// As for [`Kernels::put_integers`].
    #[inline]
    unsafe fn put_integers<L: Lane>(run: &mut Run, group: &[L; 16], is_signed: bool) -> bool {
        // SAFETY: any 64 bytes are a vector.
        let bits = unsafe { transmute::<[u32; 16], __m512i>(group.map(|item| item.into() as u32)) };
        let top = _mm512_sll_epi32(bits, _mm_cvtsi32_si128(32 - L::BITS as i32));
        let zigzag = _mm512_xor_si512(_mm512_slli_epi32::<1>(top), _mm512_srai_epi32::<31>(top));
        let indices = if is_signed { _mm512_srl_epi32(zigzag, _mm_cvtsi32_si128(32 - L::BITS as i32)) } else { bits };
        // Two longer codewords would not fit in a step.
        if _mm512_cmpge_epu32_mask(indices, _mm512_set1_epi32(1 << 24)) != 0 {
            return false;
        }
        let zeros = _mm512_lzcnt_epi32(_mm512_or_si512(indices, _mm512_set1_epi32(2)));
        let bodies = _mm512_sub_epi32(_mm512_set1_epi32(31), zeros);
        let lifts = _mm512_sllv_epi32(_mm512_sub_epi32(bodies, _mm512_set1_epi32(1)), bodies);
        let lengths = _mm512_add_epi32(bodies, _mm512_set1_epi32(L::HEADER as i32));
        // SAFETY: each codeword has from 5 to 28 bits.
        unsafe { put_lanes(run, _mm512_add_epi32(indices, lifts), lengths, 16) };
        true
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
        unsafe { run.skip(7 * bytes.len(), bytes.last().map_or(run.pending, |&last| last.into())) };
        true
    }

    #[inline]
    fn take_alike<L: Lane>(source: &[u8], skipped: u32, length: u32, group: &mut [MaybeUninit<L>; 16]) -> bool {
        // A longer codeword may reach a fifth byte.
        if length > 25 {
            return false;
        }
        let (all, body) = (|number: u32| _mm512_set1_epi32(number as i32), length - L::HEADER);
        let starts = _mm512_add_epi32(_mm512_mullo_epi32(lanes!(16 of u32, |lane| lane), all(length)), all(skipped));
        let offsets = _mm512_shuffle_epi8(_mm512_srli_epi32::<3>(starts), lanes!(64 of u8, |byte| byte & 12));
        let words = _mm512_permutexvar_epi8(_mm512_add_epi8(offsets, all(0x0001_0203)), load(source));
        let words = _mm512_sllv_epi32(words, _mm512_and_si512(starts, all(7)));
        let bodies = _mm512_max_epu32(_mm512_srlv_epi32(words, all(32 - L::HEADER)), all(1));
        if _mm512_cmpneq_epi32_mask(bodies, all(body)) != 0 {
            return false;
        }
        let indices = _mm512_sub_epi32(_mm512_srlv_epi32(words, all(32 - length)), all((body - 1) << body));
        // SAFETY: any vector is 16 words.
        *group = unsafe { transmute::<__m512i, [u32; 16]>(indices) }.map(|index| MaybeUninit::new(L::truncate(index.into())));
        true
    }

    /// Spells 16 chars at a time.
    ///
    /// # Safety
    /// As for [`Kernels::put_chars`].
    #[inline]
    unsafe fn put_chars(run: &mut Run, text: &str, ascii: usize) {
        let (mut rest, mut shortened) = (text.as_bytes(), ascii + 1);
        while !rest.is_empty() {
            let (bytes, starts) = load_chars(rest);
            let count = starts.count_ones().min(16);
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

            // The first two classes start at multiples of 2⁷, and the others at multiples of 2¹¹.
            let low = _mm512_min_epu32(_mm512_srli_epi32::<7>(scalars), _mm512_set1_epi32(2));
            let block = _mm512_min_epu32(_mm512_srli_epi32::<11>(scalars), _mm512_set1_epi32(32));
            let classes = _mm512_add_epi32(low, _mm512_permutexvar_epi8(block, lanes!(64 of u8, |at| class_of(at << 11).saturating_sub(2))));
            let (present, lifts) = (first(count as usize) as u16, lanes!(16 of u32, |at| class(at).1.wrapping_sub(class(at).0)));
            let codewords = _mm512_add_epi32(scalars, _mm512_permutexvar_epi32(classes, lifts));
            let lengths = _mm512_maskz_permutexvar_epi32(present, classes, lanes!(16 of u32, |at| class(at).2));
            let lengths = _mm512_mask_sub_epi32(lengths, first(shortened) as u16, lengths, _mm512_set1_epi32(1));
            let codewords = _mm512_andnot_si512(_mm512_sllv_epi32(_mm512_set1_epi32(-1), lengths), codewords);
            shortened = shortened.saturating_sub(16);
            // SAFETY: a codeword has from 7 to 23 bits, and never more than its char's UTF-8.
            unsafe { put_lanes(run, codewords, lengths, count) };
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
