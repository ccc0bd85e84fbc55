//! Ranges and their bounds.

use core::ops::{Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use super::{default_enum_game, default_game_of};
use crate::error::{Error, ErrorKind};
use crate::game::GameCodec;

default_enum_game! {
    [T: GameCodec] Bound<T> { 0 Included(bound: T), 1 Excluded(bound: T), 2 Unbounded }
}

default_game_of! {
    [] RangeFull as (): |_| (), |()| ..;
    [T: GameCodec] Range<T> as (T, T): |range| (&range.start, &range.end), |(start, end)| start..end, meaning = "range",
        described .with_names(&["start", "end"]);
    [T: GameCodec] RangeFrom<T> as T: |range| range.start, |start| start.., meaning = "range from",
        described .with_names(&["start"]);
    [T: GameCodec] RangeTo<T> as T: |range| range.end, |end| ..end, meaning = "range to",
        described .with_names(&["end"]);
    [T: GameCodec] RangeToInclusive<T> as T: |range| range.end, |end| ..=end, meaning = "range to inclusive",
        described .with_names(&["end"]);
    [T: GameCodec] RangeInclusive<T> as (T, T):
        |range| match range.end_bound() {
            Bound::Included(end) => (range.start(), end),
            // Its two ends would decode as a range that still has a value.
            _ => return Err(Error::fixed(ErrorKind::OutOfDomain, "the range has been iterated to its end")),
        },
        |(start, end)| start..=end, meaning = "range inclusive",
        described .with_names(&["start", "end"]);
}
