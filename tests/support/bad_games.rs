//! The games of section 3 of *Every Bit Counts* that break a law, as the paper defines them.

use gamecodec::games::{Boxed, boxed, lazy, recursive, single, split};
use gamecodec::iso;

/// The paper's `voidGame`: questions without end.
pub fn endless<T: Clone + 'static>() -> Boxed<T> {
    recursive(|void| split(iso::partition(|_| true), void.clone(), void))
}

/// `badBoolGame` asks twice whether the value is true, so it is not proper.
pub fn boolean() -> Boxed<bool> {
    let is_true = iso::partition(|value: &bool| *value);
    let (yes, no) =
        (split(is_true.clone(), single(true), endless()), split(is_true.clone(), endless(), single(false)));
    boxed(split(is_true, yes, no))
}

/// `badNatGame` asks for ever about the parity, so it is not total.
pub fn naturals() -> Boxed<u64> {
    recursive(|half| split(iso::parity(), half.clone(), half))
}

/// Figure 5 asks about each `Some` in turn from `next`, and never about `None`.
pub fn optional_naturals(next: u64) -> Boxed<Option<u64>> {
    let is_next = iso::partition(move |value| *value == Some(next));
    boxed(split(is_next, single(Some(next)), lazy(move || optional_naturals(next + 1))))
}
