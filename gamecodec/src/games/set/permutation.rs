//! The order of a container that keeps one, as the swaps of a Fisher–Yates shuffle of the coded order.
//!
//! Each of the n! orders has one series of swaps, so no code is wasted.

use alloc::vec::Vec;

use crate::error::Result;
use crate::game::shape::Shape;
use crate::game::{Game, Sink, Source};
use crate::games::range;
use crate::place::Place;

const ORDER: Place = Place::Field { owner: "", name: "order", index: 0 };

/// `positions` has the place in the container of each of the `count` coded entries, or nothing if they agree.
pub(super) fn encode(positions: &[usize], count: usize, sink: &mut impl Sink) -> Result<()> {
    let mut bound_for: Vec<usize> =
        if positions.is_empty() { (0..count).collect() } else { positions.into() };
    let mut slot_of = alloc::vec![0; count];
    bound_for.iter().enumerate().for_each(|(slot, &position)| slot_of[position] = slot);
    sink.within(ORDER, |sink| {
        (0..count).try_for_each(|position| {
            let (slot, displaced) = (slot_of[position], bound_for[position]);
            (bound_for[slot], slot_of[displaced]) = (displaced, slot);
            range(position..count).encode(&slot, sink)
        })
    })
}

/// Moves `entries` from the coded order to the container's.
pub(crate) fn decode<E>(entries: &mut [E], source: &mut impl Source) -> Result<()> {
    let count = entries.len();
    source.within(ORDER, |source| {
        (0..count).try_for_each(|position| {
            range(position..count).decode(source).map(|slot| entries.swap(position, slot))
        })
    })
}

/// The shape of a set or a map, followed by its order if it keeps one.
#[inline]
pub(super) fn describe(unordered: Shape, keeps_order: bool) -> Shape {
    if keeps_order { Shape::custom("ordered", [], [unordered]) } else { unordered }
}
