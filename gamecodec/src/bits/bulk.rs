//! Moves runs of numbers and Booleans between memory and the bit stream.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::{marker::PhantomData, mem::MaybeUninit, slice};

use super::{Put, Reader, Writer, load_short, packing};

/// Proof that a `T` in memory is nothing but scalars of one kind, each in its default code.
///
/// Only this module can make one, and it is invariant in `T`.
pub struct Bulk<T> {
    kind: BulkKind,
    of: PhantomData<fn(T) -> T>,
}

#[derive(Clone, Copy)]
enum BulkKind {
    /// Spelled as their own bits.
    Raw(Lane),
    /// Integers of 16 bits, spelled by their magnitude.
    Short { is_signed: bool },
    /// Integers of 32 bits, likewise.
    Long { is_signed: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lane {
    /// A byte that is 0 or 1, spelled as one bit.
    Bool,
    /// The rest are valid whatever their bits.
    U8,
    U32,
    U64,
}

impl<T> Clone for Bulk<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Bulk<T> {}

macro_rules! scalars {
    ($($scalar:ty => $kind:expr),*) => {$(
        impl Bulk<$scalar> {
            pub(crate) const SCALAR: Option<Self> = Some(Self { kind: $kind, of: PhantomData });
        }
    )*};
}

scalars!(
    bool => BulkKind::Raw(Lane::Bool), u8 => BulkKind::Raw(Lane::U8), i8 => BulkKind::Raw(Lane::U8),
    f32 => BulkKind::Raw(Lane::U32), f64 => BulkKind::Raw(Lane::U64),
    u16 => BulkKind::Short { is_signed: false }, i16 => BulkKind::Short { is_signed: true },
    u32 => BulkKind::Long { is_signed: false }, i32 => BulkKind::Long { is_signed: true }
);

impl<T> Bulk<T> {
    /// An array has no padding, so it is scalars if its items are.
    pub(crate) const fn array<const N: usize>(item: Option<Self>) -> Option<Bulk<[T; N]>> {
        match item {
            Some(Self { kind, .. }) if size_of::<T>() > 0 && N > 0 => Some(Bulk { kind, of: PhantomData }),
            _ => None,
        }
    }

    /// Whether each scalar is spelled as its own bits, which makes even one small array worth moving at once.
    #[inline(always)]
    pub(crate) fn is_raw(self) -> bool {
        matches!(self.kind, BulkKind::Raw(_))
    }

    /// How many bits `count` items take: exactly if they are raw, and otherwise at least.
    #[inline(always)]
    pub(crate) fn bits(self, count: usize) -> u64 {
        let per_item = match self.kind {
            BulkKind::Raw(Lane::Bool) => size_of::<T>() as u64,
            BulkKind::Raw(_) => 8 * size_of::<T>() as u64,
            BulkKind::Short { .. } => 5 * size_of::<T>() as u64 / 2,
            BulkKind::Long { .. } => 6 * size_of::<T>() as u64 / 4,
        };
        (count as u64).saturating_mul(per_item)
    }
}

impl Lane {
    /// Turns 8 bytes of memory, read as little-endian, into their bits in stream order; and back.
    #[inline(always)]
    fn reorder(self, word: u64) -> u64 {
        match self {
            _ if cfg!(target_endian = "big") => word.swap_bytes(),
            Self::U32 => word.rotate_left(32),
            Self::U64 => word,
            Self::U8 | Self::Bool => word.swap_bytes(),
        }
    }
}

/// Runs of at least this many bytes repay a call to the vectorised loops.
const LONG: usize = 64;

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put<T>(out: &mut Writer<'_>, bulk: Bulk<T>, items: &[T]) -> bool {
    let (start, size) = (items.as_ptr(), size_of_val(items));
    // SAFETY: a `Bulk<T>` proves that the items are scalars of its kind, with no padding.
    unsafe {
        match bulk.kind {
            BulkKind::Raw(lane) => put_raw(out, lane, slice::from_raw_parts(start.cast(), size), put_long),
            BulkKind::Short { is_signed } => {
                packing::put_shorts(out, slice::from_raw_parts(start.cast(), size / 2), is_signed)
            }
            BulkKind::Long { is_signed } => {
                packing::put_longs(out, slice::from_raw_parts(start.cast(), size / 4), is_signed)
            }
        }
    }
    true
}

/// As [`put`], a word at a time, for an output that has no kernels.
#[inline(always)]
pub(super) fn put_if_raw<T>(out: &mut impl Put, bulk: Bulk<T>, items: &[T]) -> bool {
    let BulkKind::Raw(lane) = bulk.kind else { return false };
    // SAFETY: a `Bulk<T>` proves that the items are scalars, with no padding.
    put_raw(
        out,
        lane,
        unsafe { slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) },
        |_, _, _| false,
    );
    true
}

#[inline(always)]
fn put_raw<P: Put>(
    out: &mut P,
    lane: Lane,
    bytes: &[u8],
    put_long: impl FnOnce(&mut P, Lane, &[[u8; 8]]) -> bool,
) {
    let (words, rest) = bytes.as_chunks::<8>();
    if lane == Lane::Bool {
        // The multiply gathers the low bit of each byte in the top byte.
        let gather = |word: u64| word.wrapping_mul(0x8040_2010_0804_0201) >> 56;
        words.iter().for_each(|word| out.put_within(gather(u64::from_le_bytes(*word)), 8, 8));
        out.put_within(gather(load_short(rest)) >> (8 - rest.len()), rest.len() as u32, 7);
        return;
    }
    if bytes.len() < LONG || !put_long(out, lane, words) {
        words.iter().for_each(|word| out.put_u64(lane.reorder(u64::from_le_bytes(*word))));
    }
    if !rest.is_empty() {
        let count = 8 * rest.len() as u32;
        out.put_within(lane.reorder(load_short(rest)) >> (64 - count), count, count);
    }
}

/// Runs `$body` compiled for AVX2 where the processor has it, once for each kind of lane.
macro_rules! vectorised {
    ($body:ident($lane:ident $(, $argument:ident: $type:ty)*)) => {{
        #[inline(always)]
        unsafe fn portable(lane: Lane, $($argument: $type),*) {
            // SAFETY: the caller's promise is passed on.
            unsafe {
                match lane {
                    Lane::U32 => $body(Lane::U32, $($argument),*),
                    Lane::U64 => $body(Lane::U64, $($argument),*),
                    Lane::U8 | Lane::Bool => $body(Lane::U8, $($argument),*),
                }
            }
        }
        #[cfg(vector_kernels)]
        #[target_feature(enable = "avx2")]
        unsafe fn avx2(lane: Lane, $($argument: $type),*) {
            // SAFETY: the caller's promise is passed on.
            unsafe { portable(lane, $($argument),*) }
        }
        match () {
            #[cfg(vector_kernels)]
            () if std::is_x86_feature_detected!("avx2") => avx2($lane, $($argument),*),
            () => portable($lane, $($argument),*),
        }
    }};
}

#[inline(never)]
fn put_long(out: &mut Writer<'_>, lane: Lane, words: &[[u8; 8]]) -> bool {
    let (Some(first), Some(last)) = (words.first(), words.last()) else { return false };
    out.reserve(size_of_val(words));
    let Some(mut run) = out.run(size_of_val(words)) else { return false };
    let [first, last] = [first, last].map(|word| lane.reorder(u64::from_le_bytes(*word)));
    // SAFETY: the run has room for a word for each of `words`, and each is written here.
    unsafe {
        run.flush();
        let (shift, target) = (run.filled, run.target);
        target.cast::<[u8; 8]>().write(((run.pending << 1) << (63 - shift) | first >> shift).to_be_bytes());
        vectorised!(shift_out(lane, words: &[[u8; 8]], shift: u32, target: *mut u8));
        run.skip(64 * words.len(), last);
        out.commit(run);
    }
    true
}

/// # Safety
/// `target` has space for `words`.
#[inline(always)]
unsafe fn shift_out(lane: Lane, words: &[[u8; 8]], shift: u32, target: *mut u8) {
    for index in 1..words.len() {
        let [before, word] = [index - 1, index].map(|at| lane.reorder(u64::from_le_bytes(words[at])));
        let shifted = (before << 1) << (63 - shift) | word >> shift;
        // SAFETY: `index` is below the count of words.
        unsafe { target.cast::<[u8; 8]>().add(index).write(shifted.to_be_bytes()) };
    }
}

/// The 64 bits that follow the first `skipped` at `source`.
///
/// # Safety
/// `skipped` is below 8, and `source` holds those bits.
#[inline(always)]
pub(super) unsafe fn load_u64(source: *const u8, skipped: u32) -> u64 {
    // SAFETY: the bits reach a ninth byte exactly when some are skipped.
    let [first, second] =
        [0, usize::from(skipped > 0)].map(|at| unsafe { source.add(at).cast::<[u8; 8]>().read() });
    // Where the two loads overlap they agree.
    u64::from_be_bytes(first) << skipped | u64::from_be_bytes(second) >> (skipped.wrapping_neg() % 8)
}

/// # Safety
/// `source` holds `count` words after `skipped` bits, and `target` has space for them.
#[inline(always)]
unsafe fn shift_in(lane: Lane, source: *const u8, skipped: u32, count: usize, target: *mut u8) {
    for index in 0..count {
        // SAFETY: `index` is below the count of words.
        unsafe {
            let word = lane.reorder(load_u64(source.add(8 * index), skipped));
            target.cast::<[u8; 8]>().add(index).write(word.to_le_bytes());
        }
    }
}

/// # Safety
/// As for [`shift_in`].
#[inline(never)]
unsafe fn shift_in_long(lane: Lane, source: *const u8, skipped: u32, count: usize, target: *mut u8) {
    // SAFETY: the caller's promise is passed on.
    unsafe { vectorised!(shift_in(lane, source: *const u8, skipped: u32, count: usize, target: *mut u8)) }
}

/// # Safety
/// `source` holds `count` floats after `skipped` bits, `target` has space for them, and they are at least two.
#[inline(always)]
unsafe fn shift_in_floats(source: *const u8, skipped: u32, count: usize, target: *mut u8) {
    // SAFETY: the first load lies within the first two floats, and each other ends in its own float's last byte.
    unsafe {
        let load = |at: usize| u64::from_be_bytes(source.add(at).cast::<[u8; 8]>().read());
        target.cast::<u32>().write_unaligned((load(0) >> (32 - skipped)) as u32);
        for index in 1..count {
            let float = load(4 * index - 4 + usize::from(skipped > 0)) >> (skipped.wrapping_neg() % 8);
            target.cast::<u32>().add(index).write_unaligned(float as u32);
        }
    }
}

/// Initialises all of `items`, or returns `false` and takes nothing if the input is too short.
#[inline(always)]
fn fill<T>(input: &mut Reader<'_>, bulk: Bulk<T>, items: &mut [MaybeUninit<T>]) -> bool {
    let (start, size) = (items.as_mut_ptr(), size_of_val(items));
    // SAFETY: a `Bulk<T>` proves that the items are scalars of its kind, and that any such scalars make a `T`.
    unsafe {
        match bulk.kind {
            BulkKind::Raw(lane) => fill_raw(input, lane, slice::from_raw_parts_mut(start.cast(), size)),
            BulkKind::Short { is_signed } => {
                packing::take_shorts(input, slice::from_raw_parts_mut(start.cast(), size / 2), is_signed)
            }
            BulkKind::Long { is_signed } => {
                packing::take_longs(input, slice::from_raw_parts_mut(start.cast(), size / 4), is_signed)
            }
        }
    }
}

/// The same for the bytes of raw scalars. It makes each Boolean 0 or 1.
#[inline(always)]
fn fill_raw(input: &mut Reader<'_>, lane: Lane, bytes: &mut [MaybeUninit<u8>]) -> bool {
    let (start, size, target) = (super::Take::position(input), bytes.len(), bytes.as_mut_ptr().cast::<u8>());
    let bits = (size as u64).saturating_mul(if lane == Lane::Bool { 1 } else { 8 });
    let Some((source, skipped)) = input.claim(bits) else { return false };
    let (words, rest) = (size / 8, size % 8);
    // The multiply copies the top byte's bits to the top of each byte, the first one lowest.
    let scatter = |word: u64| (word >> 56).wrapping_mul(0x8040_2010_0804_0201) >> 7 & 0x0101_0101_0101_0101;
    // SAFETY: the bits of `size` bytes were claimed from `source`, and `target` is `size` bytes long.
    unsafe {
        let last = if lane == Lane::Bool {
            for index in 0..words {
                let word = scatter(input.word_at(start + 8 * index as u64));
                target.cast::<[u8; 8]>().add(index).write(word.to_le_bytes());
            }
            scatter(input.word_at(start + 8 * words as u64))
        } else if lane == Lane::U32 && (8..LONG).contains(&size) && size % 4 == 0 {
            shift_in_floats(source.as_ptr(), skipped, size / 4, target);
            return true;
        } else {
            if size < LONG {
                shift_in(lane, source.as_ptr(), skipped, words, target);
            } else {
                shift_in_long(lane, source.as_ptr(), skipped, words, target);
            }
            lane.reorder(input.word_at(start + 64 * words as u64))
        };
        target.add(8 * words).copy_from_nonoverlapping(last.to_le_bytes().as_ptr(), rest);
    }
    true
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn take<T>(input: &mut Reader<'_>, bulk: Bulk<T>) -> Option<T> {
    let mut item = MaybeUninit::uninit();
    // SAFETY: `fill` initialised the item if it says so.
    fill(input, bulk, slice::from_mut(&mut item)).then(|| unsafe { item.assume_init() })
}

#[inline]
pub(super) fn take_floats(input: &mut Reader<'_>, floats: &mut [f32]) -> bool {
    // SAFETY: only initialised bytes are written, and any make floats.
    fill_raw(input, Lane::U32, unsafe {
        slice::from_raw_parts_mut(floats.as_mut_ptr().cast(), size_of_val(floats))
    })
}

#[cfg(feature = "alloc")]
#[inline]
pub(super) fn take_vec<T>(
    input: &mut Reader<'_>,
    bulk: Bulk<T>,
    count: usize,
    spare: Option<&mut Vec<T>>,
) -> Option<Vec<T>> {
    if bulk.bits(count) > super::Take::available(input) {
        return None;
    }
    let mut items = super::empty_vec(spare, count);
    if !fill(input, bulk, &mut items.spare_capacity_mut()[..count]) {
        return None;
    }
    // SAFETY: `fill` initialised that many.
    unsafe { items.set_len(count) };
    Some(items)
}
