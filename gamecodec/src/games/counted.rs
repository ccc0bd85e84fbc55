//! Lists with the length codes of Karayel and of *When Lists Become Bits*.

use super::{Gamma, List, Unary, list};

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
