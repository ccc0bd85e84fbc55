//! Runs of integers in their default code, several codewords to a load or a store where they fit.

use core::mem::MaybeUninit;

use super::Kernels;
use crate::bits::codes::{Code, Magnitude};
use crate::bits::reader::Lookahead;
use crate::bits::{Reader, STEP, Writer};

const CODE: Magnitude = Magnitude { skips_zero: false };

/// An unsigned integer, which also stands for the signed one with the same bits.
pub(super) trait Lane: Copy + Into<u64> {
    const BITS: u32;
    const HEADER: u32 = Self::BITS.ilog2();
    const MAX: u64 = u64::MAX >> (64 - Self::BITS);

    fn truncate(number: u64) -> Self;

    #[inline(always)]
    fn index(self, is_signed: bool) -> u64 {
        let (bits, shift): (u64, _) = (self.into(), u32::from(is_signed));
        (bits << shift ^ (bits >> (Self::BITS - shift)).wrapping_neg()) & Self::MAX
    }
}

macro_rules! lanes {
    ($($lane:ty),*) => {$(
        impl Lane for $lane {
            const BITS: u32 = <$lane>::BITS;

            #[inline(always)]
            fn truncate(number: u64) -> Self {
                number as Self
            }
        }
    )*};
}

lanes!(u16, u32);

/// How many groups are written for each check of the room.
const CHUNK: usize = 16;

#[inline(always)]
pub(super) fn put<L: Lane>(kernels: impl Kernels, out: &mut Writer<'_>, items: &[L], is_signed: bool) {
    let (groups, mut done) = (items.as_chunks::<16>().0, 0);
    for groups in groups.chunks(CHUNK) {
        // No codeword is longer than 5 bytes.
        out.reserve(80 * groups.len());
        let Some(mut run) = out.run(80 * groups.len()) else { break };
        // SAFETY: the run has room for the groups, and no put has more than a step.
        unsafe {
            run.flush();
            for group in groups {
                if kernels.put_integers(&mut run, group, is_signed) {
                    continue;
                }
                for pair in group.as_chunks::<2>().0 {
                    let [first, second] =
                        [0, 1].map(|at| CODE.codeword(pair[at].index(is_signed), L::HEADER));
                    if first.1 + second.1 <= STEP {
                        run.put(first.0 << second.1 | second.0, first.1 + second.1);
                    } else {
                        run.put(first.0, first.1);
                        run.put(second.0, second.1);
                    }
                }
            }
            out.commit(run);
        }
        done += 16 * groups.len();
    }
    for item in &items[done..] {
        CODE.put(out, item.index(is_signed), L::MAX);
    }
}

/// Initialises all of `items`, or returns `false` and takes nothing if the input is too short.
#[inline(always)]
pub(super) fn fill<L: Lane>(
    kernels: impl Kernels,
    input: &mut Reader<'_>,
    items: &mut [MaybeUninit<L>],
    is_signed: bool,
) -> bool {
    let (mut ahead, mut rest, mut pause) = (Lookahead::new(input, 0), &mut *items, 0);
    while !rest.is_empty() {
        // Indices, identifiers and readings tend to keep one magnitude. Where they do not, it is tried ever less.
        let ((source, skipped), (_, length)) = (ahead.source(), CODE.parse(ahead.word, L::HEADER));
        if rest.first_chunk_mut().is_some_and(|group| kernels.take_alike(source, skipped, length, group)) {
            ahead.jump(16 * length);
            (rest, pause) = (&mut rest[16..], 0);
        } else {
            pause = (2 * pause).clamp(15, 240);
            let some;
            (some, rest) = rest.split_at_mut(pause.min(rest.len()));
            fill_triples(&mut ahead, some);
        }
    }
    if is_signed {
        // SAFETY: every item was written above.
        restore_signs(unsafe { &mut *(core::ptr::from_mut(items) as *mut [L]) });
    }
    ahead.commit(input)
}

/// Turns indices into signed integers. One copy serves all the kernels.
#[inline(never)]
fn restore_signs<L: Lane>(items: &mut [L]) {
    for item in items {
        let index: u64 = (*item).into();
        *item = L::truncate(index >> 1 ^ (index & 1).wrapping_neg());
    }
}

#[inline(always)]
fn fill_triples<L: Lane>(ahead: &mut Lookahead<'_>, items: &mut [MaybeUninit<L>]) {
    let (triples, rest) = items.as_chunks_mut::<3>();
    for triple in triples {
        let (mut word, mut total) = (ahead.word, 0);
        for item in triple.iter_mut() {
            let (index, length) = CODE.parse(word, L::HEADER);
            item.write(L::truncate(index));
            (word, total) = (after_codeword(word, L::HEADER), total + length);
        }
        if total <= STEP { ahead.advance(total) } else { fill_each(ahead, triple) }
    }
    fill_each(ahead, rest);
}

/// The word without its first codeword. The next codeword waits for this, so it does not wait for the length.
#[inline(always)]
fn after_codeword(word: u64, header: u32) -> u64 {
    let (place, rest) = (word >> (64 - header), word << header);
    core::hint::select_unpredictable(word < 1 << (64 - header), rest << 1, rest << place)
}

#[inline(always)]
fn fill_each<L: Lane>(ahead: &mut Lookahead<'_>, items: &mut [MaybeUninit<L>]) {
    for item in items {
        let (index, length) = CODE.parse(ahead.word, L::HEADER);
        item.write(L::truncate(index));
        ahead.advance(length);
    }
}
