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

/// An array of at most so many elements is played like that many fields.
const FUSED: usize = 4;

/// Repeats `$step` for each `$index` of a fused array. The compiler would not unroll a loop around the game of
/// an attribute.
macro_rules! unrolled {
    (|$index:ident| $step:expr) => {
        unrolled!(@each $index $step, 0 1 2 3)
    };
    (@each $index:ident $step:expr, $($position:literal)*) => {{$(
        if const { $position < N } {
            let $index: usize = $position;
            $step;
        }
    )*}};
}

impl<T, G: Game<T>, const N: usize> Game<[T; N]> for Array<G> {
    const MAX_BITS: Option<usize> = bound::times(N, G::MAX_BITS);

    #[inline(always)]
    fn encode<S: Sink>(&self, items: &[T; N], sink: &mut S) -> Result<()> {
        if const { S::PLAIN && N <= FUSED && size_of::<T>() <= 8 } && !self.0.bulk().is_some_and(Bulk::is_raw)
        {
            unrolled!(|index| sink.within(
                Place::Element(index),
                #[inline(always)]
                |sink| self.0.encode(&items[index], sink)
            )?);
            return Ok(());
        }
        encode_slice(&self.0, items, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<[T; N]> {
        decode_array(
            self.bulk(),
            source,
            #[inline(always)]
            |source| self.0.decode(source),
        )
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<[T; N]> {
        // In a longer array it is worth knowing which element was cut short.
        if const { N <= FUSED } {
            decode_array(
                self.bulk(),
                source,
                #[inline(always)]
                |source| self.0.decode_deferred(source),
            )
        } else {
            self.decode(source)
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

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn decode_array<T, S: Source, const N: usize>(
    bulk: Option<Bulk<[T; N]>>,
    source: &mut S,
    decode: impl Fn(&mut S) -> Result<T> + Copy,
) -> Result<[T; N]> {
    if S::PLAIN
        && let Some(items) =
            bulk.filter(|bulk| bulk.is_raw() || N > FUSED).and_then(|bulk| source.input().take_bulk(bulk))
    {
        return items;
    }
    let mut items = [const { None }; N];
    if const { S::PLAIN && N <= FUSED && size_of::<T>() <= 8 } {
        unrolled!(|index| items[index] = Some(source.within(Place::Element(index), decode)?));
    } else {
        for (index, item) in items.iter_mut().enumerate() {
            *item = Some(source.within(Place::Element(index), decode)?);
        }
    }
    Ok(items.map(|item| item.expect("the loop fills every slot")))
}
