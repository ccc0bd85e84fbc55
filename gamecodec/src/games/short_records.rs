//! The start of a list of short records, played with no check between their fields.
//!
//! The game is compiled once more for this, with one caller, so it is inlined in the loop. The list plays what is
//! left in the ordinary way, which has the end of the buffer and all the errors.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::bits::{BOUNDED_BITS, Put, SMALL_CODE};
use crate::game::loss::is_watched;
use crate::game::{Game, Sink};
use crate::limits::Flags;
use crate::player::parts::fast_or;
use crate::player::wire::Wire;
#[cfg(feature = "alloc")]
use {crate::bits::Take, crate::game::Source};

/// Whether it repays its code. An element of one word has too few fields to gain.
const fn suits<T, G: Game<T>>() -> bool {
    !SMALL_CODE && size_of::<T>() > 8 && size_of::<T>() < 512 && matches!(G::MAX_BITS, Some(1..=BOUNDED_BITS))
}

/// So few elements do not repay the call.
const FEW: usize = 4;

/// Returns how many of `items` it has encoded.
#[inline(always)]
pub(super) fn encode<T, G: Game<T>>(game: &G, items: &[T], sink: &mut impl Sink) -> usize {
    fast_or(
        sink,
        #[inline(always)]
        |sink| if const { suits::<T, G>() } && items.len() > FEW { put(game, items, sink) } else { 0 },
        |_| 0,
    )
}

#[inline(never)]
fn put<T>(game: &impl Game<T>, items: &[T], sink: &mut impl Sink) -> usize {
    if is_watched(sink) {
        return 0;
    }
    let (mut budget, mut done) = (*sink.budget(), 0);
    sink.out().put_bounded(
        #[inline(always)]
        |bits| {
            let mut sink = Wire { bits, budget };
            // It is so already. Knowing it, the compiler drops each note of a loss.
            sink.budget.flags.set(Flags::WATCHED, false);
            game.encode(items.get(done)?, &mut sink).ok()?;
            sink.bits.is_whole().then(|| (budget, done) = (sink.budget, done + 1))?;
            Some(sink.bits)
        },
    );
    *sink.budget() = budget;
    done
}

/// Decodes elements while `items` has room and fewer than `count`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn decode<T, G: Game<T>>(game: &G, items: &mut Vec<T>, count: usize, source: &mut impl Source) {
    // By value, so that the caller's vector can stay in registers.
    let fast = |source: &mut _| {
        if const { suits::<T, G>() } && count > FEW {
            *items = take(game, core::mem::take(items), count, source)
        }
    };
    fast_or(source, fast, |_| ());
}

#[cfg(feature = "alloc")]
#[inline(never)]
fn take<T>(game: &impl Game<T>, mut items: Vec<T>, count: usize, source: &mut impl Source) -> Vec<T> {
    let (mut budget, count) = (*source.budget(), count.min(items.capacity()));
    source.input().take_bounded(
        #[inline(always)]
        |bits| {
            let mut source = Wire { bits, budget };
            (items.len() < count).then_some(())?;
            let (item, end) = (game.decode(&mut source).ok()?, source.bits.end()?);
            // There is room. Saying so keeps a call to grow, and its spills, out of the loop.
            (items.len() < items.capacity()).then(|| items.push(item))?;
            budget = source.budget;
            Some(end)
        },
    );
    *source.budget() = budget;
    items
}
