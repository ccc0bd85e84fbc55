//! The game of an array.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::list::encode_slice;
use crate::bits::{Bulk, Take};
use crate::error::Result;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source, bound};
use crate::place::Place;

/// Plays `item` on each element of an array, in order.
pub const fn array<G>(item: G) -> Array<G> {
    Array(item)
}

/// The game that [`array()`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Array<G>(G);

impl<T, G: Game<T>, const N: usize> Game<[T; N]> for Array<G> {
    const MAX_BITS: Option<usize> = bound::times(N, G::MAX_BITS);

    #[inline(always)]
    fn encode<S: Sink>(&self, items: &[T; N], sink: &mut S) -> Result<()> {
        encode_slice(&self.0, items, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<[T; N]> {
        match self.bulk() {
            Some(bulk) if S::PLAIN => {
                source.input().take_bulk(bulk).map_or_else(|| decode_each_cold(&self.0, source), Ok)
            }
            _ => decode_each(&self.0, source),
        }
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::Array(N, Box::new(self.0.shape(scope)))
    }

    #[inline(always)]
    fn bulk(&self) -> Option<Bulk<[T; N]>> {
        Bulk::array(self.0.bulk())
    }

    #[cfg(feature = "alloc")]
    fn decode_boxed<S: Source>(&self, source: &mut S) -> Result<Box<[T; N]>> {
        super::list::decode_vec(&self.0, N, source)?.try_into().map_err(|_| crate::Error::truncated())
    }
}

#[cold]
#[inline(never)]
fn decode_each_cold<T, const N: usize>(game: &impl Game<T>, source: &mut impl Source) -> Result<[T; N]> {
    decode_each(game, source)
}

#[inline]
fn decode_each<T, const N: usize>(game: &impl Game<T>, source: &mut impl Source) -> Result<[T; N]> {
    let mut items = [const { None }; N];
    for (index, item) in items.iter_mut().enumerate() {
        *item = Some(source.within(Place::Element(index), |source| game.decode(source))?);
    }
    Ok(items.map(|item| item.expect("the loop fills every slot")))
}
