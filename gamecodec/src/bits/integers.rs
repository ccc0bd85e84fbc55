//! Runs of integers in their default code, three codewords to a load or a store where they fit.

use core::mem::MaybeUninit;

use super::codes::{Code, Magnitude};
use super::reader::Lookahead;
use super::{Reader, STEP, Writer};

const CODE: Magnitude = Magnitude { skips_zero: false };

/// An unsigned integer, which also stands for the signed one with the same bits.
pub(super) trait Lane: Copy + Into<u64> {
    const BITS: u32;
    const HEADER: u32 = Self::BITS.ilog2();
    const MAX: u64 = u64::MAX >> (64 - Self::BITS);

    fn truncate(number: u64) -> Self;

    #[inline(always)]
    fn index<const IS_SIGNED: bool>(self) -> u64 {
        let bits: u64 = self.into();
        if IS_SIGNED { (bits << 1 ^ (bits >> (Self::BITS - 1)).wrapping_neg()) & Self::MAX } else { bits }
    }

    #[inline(always)]
    fn at<const IS_SIGNED: bool>(index: u64) -> Self {
        Self::truncate(if IS_SIGNED { index >> 1 ^ (index & 1).wrapping_neg() } else { index })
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

/// How many triples are written for each check of the room.
const CHUNK: usize = 64;

#[inline(never)]
pub(super) fn put<L: Lane, const IS_SIGNED: bool>(out: &mut Writer<'_>, mut items: &[L]) {
    while let triples @ [_, ..] = items[..items.len().min(3 * CHUNK)].as_chunks::<3>().0 {
        // No codeword is longer than 5 bytes.
        out.reserve(15 * triples.len());
        let Some(mut run) = out.run(15 * triples.len()) else { break };
        // SAFETY: the run has room for the triples, and no put has more than a step.
        unsafe {
            run.flush();
            for triple in triples {
                let [a, b, c] = triple.map(|item| CODE.codeword(item.index::<IS_SIGNED>(), L::HEADER));
                if a.1 + b.1 + c.1 <= STEP {
                    run.put((a.0 << b.1 | b.0) << c.1 | c.0, a.1 + b.1 + c.1);
                } else {
                    [a, b, c].into_iter().for_each(|(codeword, length)| run.put(codeword, length));
                }
            }
            out.commit(run);
        }
        items = &items[3 * triples.len()..];
    }
    items.iter().for_each(|item| CODE.put(out, item.index::<IS_SIGNED>(), L::MAX));
}

/// Initialises all of `items`, or returns `false` and takes nothing if the input is too short.
#[inline(never)]
pub(super) fn fill<L: Lane, const IS_SIGNED: bool>(
    input: &mut Reader<'_>,
    items: &mut [MaybeUninit<L>],
) -> bool {
    let mut ahead = Lookahead::new(input, 0);
    let take_each = |ahead: &mut Lookahead<'_>, items: &mut [MaybeUninit<L>]| {
        for item in items {
            let (index, length) = CODE.parse(ahead.word, L::HEADER);
            item.write(L::at::<IS_SIGNED>(index));
            ahead.advance(length);
        }
    };
    let (triples, rest) = items.as_chunks_mut::<3>();
    for triple in triples {
        let (mut word, mut total) = (ahead.word, 0);
        for item in triple.iter_mut() {
            let (index, length) = CODE.parse(word, L::HEADER);
            item.write(L::at::<IS_SIGNED>(index));
            (word, total) = (word.rotate_left(length), total + length);
        }
        if total <= STEP { ahead.advance(total) } else { take_each(&mut ahead, triple) }
    }
    take_each(&mut ahead, rest);
    ahead.commit(input)
}
