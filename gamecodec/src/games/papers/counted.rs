//! Lists with the length codes of the papers.

use crate::games::{Binary, Gamma, Len, List, Unary, len, list};

/// The length in [`Unary`], then the elements: one bit for each element, and one more.
#[doc(alias = "L_e")]
pub fn unary_list<G>(item: G) -> List<G, Unary> {
    list(item).with_len(Unary)
}

/// The length in [`Gamma`], then the elements.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, gamma_list}};
///
/// assert_eq!(Codec::of(gamma_list(Plain)).to_vec(&vec![true, false])?, [0b011_10_000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "Vec")]
pub fn gamma_list<G>(item: G) -> List<G, Gamma> {
    list(item).with_len(Gamma)
}

/// The length in [`Binary`], then the elements.
#[doc(alias = "listGame′")]
pub fn binary_list<G>(item: G) -> List<G, Binary> {
    list(item).with_len(Binary)
}

/// Exactly `count` elements, and no bits for the length.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, fixed_list}};
///
/// assert_eq!(Codec::of(fixed_list(Plain, 2)).to_vec(&vec![7u8, 9])?, [7, 9]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "vecGame", alias = "Lf_e")]
pub fn fixed_list<G>(item: G, count: usize) -> List<G, Len> {
    list(item).with_len(len(count..=count))
}
