//! Lists of records that are nothing but `f32`s, such as vertices.
//!
//! Such a record is played against a plain array of floats, which compiles to a few moves, and the array
//! goes to or from the bit stream in bulk.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::slice::{Iter, IterMut};

use super::GameCodec;
use super::{Sink, Source};
use crate::bits::{Bulk, Put, Take};
use crate::error::{Error, Result};
use crate::place::Place;
use crate::player::wire::Wire;

/// How many floats are staged at a time.
const STAGE: usize = 256;

/// Whether a record of so many floats can be staged.
pub(super) const fn fits(floats: usize) -> bool {
    matches!(floats, 1..=STAGE)
}

/// Fewer floats than this do not repay the staging.
const FEWEST: usize = 24;

/// One record's part of the stage. Each put or take is of one whole float.
struct Floats<I>(I);

impl Put for Floats<IterMut<'_, f32>> {
    #[inline(always)]
    fn put(&mut self, bits: u64, _: u32) {
        if let Some(float) = self.0.next() {
            *float = f32::from_bits(bits as u32);
        }
    }

    fn position(&mut self) -> u64 {
        0
    }
}

impl Take for Floats<Iter<'_, f32>> {
    #[inline(always)]
    fn take(&mut self, _: u32) -> Result<u64> {
        self.0.next().map(|float| float.to_bits().into()).ok_or_else(Error::truncated)
    }

    fn position(&mut self) -> u64 {
        0
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Ok(0)
    }
}

/// As [`Game::encode_many`](super::Game::encode_many), for a `T` whose floats fit on the stage.
#[inline]
pub(super) fn encode<T: GameCodec>(items: &[T], sink: &mut impl Sink) -> Option<Result<()>> {
    let bulk = Bulk::<f32>::SCALAR?;
    // An empty run asks whether the sink takes runs at all.
    if items.len() < FEWEST.div_ceil(T::FLOATS) || !sink.out().put_bulk(bulk, &[]) {
        return None;
    }
    let (mut stage, budget) = ([0.0; STAGE], *sink.budget());
    for (chunk, first) in items.chunks(STAGE / T::FLOATS).zip((0..).step_by(STAGE / T::FLOATS)) {
        let stage = &mut stage[..chunk.len() * T::FLOATS];
        for (index, (item, floats)) in chunk.iter().zip(stage.chunks_exact_mut(T::FLOATS)).enumerate() {
            if let Err(error) = item.encode(&mut Wire { bits: Floats(floats.iter_mut()), budget }) {
                return Some(Err(error.within(Place::Element(first + index))));
            }
        }
        sink.out().put_bulk(bulk, stage);
    }
    Some(Ok(()))
}

/// The mirror of [`encode`]. An input that is too short is left to the one-by-one path, which says where.
#[cfg(feature = "alloc")]
#[inline]
pub(super) fn decode<T: GameCodec>(
    count: usize,
    spare: Option<&mut Vec<T>>,
    source: &mut impl Source,
) -> Option<Result<Vec<T>>> {
    let (input, total) = (source.input(), count.checked_mul(T::FLOATS)?);
    if total < FEWEST || total as u64 > input.available() / 32 || !input.take_floats(&mut []) {
        return None;
    }
    let (mut items, mut stage, budget) =
        (crate::bits::empty_vec(spare, count), [0.0; STAGE], *source.budget());
    while items.len() < count {
        let stage = &mut stage[..(count - items.len()).min(STAGE / T::FLOATS) * T::FLOATS];
        source.input().take_floats(stage);
        for floats in stage.chunks_exact(T::FLOATS) {
            match T::decode(&mut Wire { bits: Floats(floats.iter()), budget }) {
                // There is room. Saying so keeps a call to grow, and its spills, out of the loop.
                Ok(item) if items.len() < items.capacity() => items.push(item),
                Ok(_) => return Some(Err(Error::truncated())),
                Err(error) => return Some(Err(error.within(Place::Element(items.len())))),
            }
        }
    }
    Some(Ok(items))
}
