//! The bits of a number that a mask selects.

use super::range;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, Sink, Source};

/// One bit for each that the mask has, the highest first. Any other bit is an error.
pub(crate) struct Masked(pub(crate) u128);

/// Each run of ones in `mask`, from the lowest: where it starts, its ones, and how many come before it.
#[inline(always)]
fn runs(mut mask: u128) -> impl Iterator<Item = (u32, u128, u32)> {
    let mut packed = 0;
    core::iter::from_fn(move || {
        let start = (mask != 0).then(|| mask.trailing_zeros())?;
        let width = (mask >> start).trailing_ones();
        let ones = u128::MAX >> (128 - width);
        (mask, packed) = (mask ^ ones << start, packed + width);
        Some((start, ones, packed - width))
    })
}

#[inline(always)]
pub(super) fn packed_game(mask: u128) -> impl Game<u128> {
    range(0..=u128::MAX.unbounded_shr(mask.count_zeros()))
}

#[cold]
fn unknown(bits: u128) -> Error {
    Error::new(ErrorKind::OutOfDomain, format_args!("the bits {bits:#x} belong to no flag"))
}

impl Game<u128> for Masked {
    #[inline(always)]
    fn encode<S: Sink>(&self, &bits: &u128, sink: &mut S) -> Result<()> {
        if bits & !self.0 != 0 {
            return Err(unknown(bits & !self.0));
        }
        let packed =
            runs(self.0).fold(0, |packed, (start, ones, before)| packed | (bits >> start & ones) << before);
        packed_game(self.0).encode(&packed, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<u128> {
        let packed = packed_game(self.0).decode(source)?;
        Ok(runs(self.0).fold(0, |bits, (start, ones, before)| bits | (packed >> before & ones) << start))
    }
}
