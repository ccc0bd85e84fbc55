//! The game of an array.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::list::{decode_each_into, encode_slice};
use crate::bits::{Bulk, SMALL_CODE, Take};
use crate::error::Result;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source, bound};
use crate::place::Place;
use crate::player::leaf::{Checked, EndCheck, Unchecked};
use crate::player::parts::try_fast;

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
        encode_array(&self.0, None, items, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<[T; N]> {
        decode_array(Checked, &self.0, None, source)
    }

    #[inline]
    fn decode_into<S: Source>(&self, items: &mut [T; N], source: &mut S) -> Result<()> {
        decode_each_into(&self.0, items, source)
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<[T; N]> {
        decode_array(Unchecked, &self.0, None, source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::Array(N, Box::new(self.0.shape(scope)))
    }

    crate::game::described!(|self, describer| Ok(TypeJson::new("array")
        .with("len", N)
        .with("of", self.0.describe_type(describer)?)));

    #[cfg(feature = "alloc")]
    fn decode_boxed<S: Source>(&self, source: &mut S) -> Result<Box<[T; N]>> {
        super::list::decode_vec(&self.0, N, source)?.try_into().map_err(|_| crate::error::Error::truncated())
    }
}

#[inline(always)]
pub(crate) fn encode_array<T, S: Sink, const N: usize>(
    game: &impl Game<T>,
    bulk: Option<Bulk<[T; N]>>,
    items: &[T; N],
    sink: &mut S,
) -> Result<()> {
    if const { !SMALL_CODE && N <= FUSED && size_of::<T>() <= 8 } && !bulk.is_some_and(Bulk::is_raw) {
        unrolled!(|index| sink.within(
            Place::Element(index),
            #[inline(always)]
            |sink| game.encode(&items[index], sink)
        )?);
        return Ok(());
    }
    encode_slice(game, items, sink)
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode_array<T, S: Source, M: EndCheck, const N: usize>(
    _: M,
    game: &impl Game<T>,
    bulk: Option<Bulk<[T; N]>>,
    source: &mut S,
) -> Result<[T; N]> {
    // A few bytes or Booleans share a load with the fields around them.
    let is_fused = const { M::IS_DEFERRED && N <= FUSED && size_of::<T>() == 1 };
    if let Some(bulk) = bulk.filter(|bulk| !is_fused && (bulk.is_raw() || N > FUSED))
        && let Some(items) = try_fast(
            source,
            #[inline(always)]
            |source| source.input().take_bulk(bulk),
        )
    {
        return items;
    }
    // In a longer array it is worth knowing which element was cut short.
    let decode = core::convert::identity(
        #[inline(always)]
        |source: &mut S| {
            if const { M::IS_DEFERRED && N <= FUSED } {
                game.decode_deferred(source)
            } else {
                game.decode(source)
            }
        },
    );
    let mut items = [const { None }; N];
    if const { !SMALL_CODE && N <= FUSED && size_of::<T>() <= 8 } {
        unrolled!(|index| items[index] = Some(source.within(Place::Element(index), decode)?));
    } else {
        for (index, item) in items.iter_mut().enumerate() {
            *item = Some(source.within(Place::Element(index), decode)?);
        }
    }
    Ok(items.map(|item| item.expect("the loop fills every slot")))
}
