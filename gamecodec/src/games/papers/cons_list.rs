//! The list that asks before each element whether it has ended.

use alloc::vec::Vec;

use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::place::Place;
use crate::player::limit::nested;

/// A `Vec` as the bit 0 before each element, and the bit 1 at the end.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, cons_list}};
///
/// assert_eq!(Codec::of(cons_list(Plain)).to_vec(&vec![true, false])?, [0b01_00_1_000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "listGame")]
pub const fn cons_list<G>(item: G) -> ConsList<G> {
    ConsList(item)
}

/// The game that [`cons_list`] makes.
#[derive(Clone, Copy, Debug)]
pub struct ConsList<G>(G);

impl<T, G: Game<T>> Game<Vec<T>> for ConsList<G> {
    fn encode<S: Sink>(&self, items: &Vec<T>, sink: &mut S) -> Result<()> {
        sink.charge::<T>(items.len())?;
        nested(sink, size_of::<T>(), |sink| {
            for (index, item) in items.iter().enumerate() {
                sink.answer(false)?;
                sink.within(Place::Element(index), |sink| self.0.encode(item, sink))?;
            }
            sink.answer(true)
        })
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Vec<T>> {
        nested(source, size_of::<T>(), |source| {
            let mut items = Vec::new();
            while !source.answer()? {
                source.charge::<T>(1)?;
                items.push(source.within(Place::Element(items.len()), |source| self.0.decode(source))?);
            }
            items.shrink_to_fit();
            Ok(items)
        })
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("cons list", [], [self.0.shape(scope)])
    }
}
