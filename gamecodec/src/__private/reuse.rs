//! The steps by which a derived type is decoded over an old value.

use core::mem::needs_drop;

use crate::bits::Take;
use crate::error::Result;
use crate::game::{Game, GameCodec, Source};
use crate::player::parts::try_fast;

/// Decodes a field with `into` if it may own memory, and otherwise with `deferred`, which fuses with its neighbours.
#[inline(always)]
pub fn overwriter<T, S: Source>(
    deferred: impl FnOnce(&mut S) -> Result<T>,
    into: impl FnOnce(&mut T, &mut S) -> Result<()>,
    field: &mut T,
) -> impl FnOnce(&mut S) -> Result<()> {
    #[inline(always)]
    move |source| {
        if const { needs_drop::<T>() } {
            let outcome = into(field, source);
            source.input().fence();
            outcome
        } else {
            deferred(source).map(|new| *field = new)
        }
    }
}

/// As [`overwriter`], for a field with attributes.
#[inline(always)]
pub fn game_overwriter<T, S: Source>(game: impl Game<T>, field: &mut T) -> impl FnOnce(&mut S) -> Result<()> {
    #[inline(always)]
    move |source| {
        overwriter(
            #[inline(always)]
            |source| game.decode_deferred(source),
            |field, source| game.decode_into(field, source),
            field,
        )(source)
    }
}

/// Where an enum's code starts, if the source can go back there on meeting another variant than the old value's.
#[inline(always)]
pub fn enum_start(source: &mut impl Source) -> Option<u64> {
    try_fast(source, |source| source.input().extent().filter(|(position, end)| position <= end))
        .map(|(position, _)| position)
}

/// Replaces the value with a new one, decoded from `start` if there is one.
#[inline]
pub fn replace<T: GameCodec>(value: &mut T, start: Option<u64>, source: &mut impl Source) -> Result<()> {
    if let Some(start) = start {
        source.input().rewind(start);
    }
    T::decode(source).map(|new| *value = new)
}
