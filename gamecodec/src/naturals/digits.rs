//! Naturals of any width, as the places of their set bits.

use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;

/// An unsigned primitive integer or, with the feature `num-bigint`, a `BigUint`. The trait is sealed.
pub trait Natural: Digits {}

pub trait Digits: Sized {
    /// How many bits the type has, or `None` if it grows on the heap.
    const WIDTH: Option<u32>;

    /// How many bits the number needs: 0 for zero.
    fn width(&self) -> u64;

    /// The places of the set bits, from the lowest.
    fn ones(&self) -> impl Iterator<Item = u64>;

    /// The inverse of `ones`. They lie below `width`, which the type can hold.
    fn from_ones(width: u64, ones: impl Iterator<Item = u64>) -> Self;
}

/// How many bytes of heap an `N` of `width` bits owns, unless it cannot be so wide.
pub(crate) fn check_width<N: Natural>(width: u128) -> Result<usize> {
    let bytes = match N::WIDTH {
        Some(most) => (width <= most.into()).then_some(0),
        None => u64::try_from(width).ok().and_then(|width| width.div_ceil(8).try_into().ok()),
    };
    bytes.ok_or_else(|| Error::fixed(ErrorKind::Limit, "the number is too large for its type"))
}

/// The number of `width` bits with these `ones`, which are not asked for if it is too large.
pub(super) fn build<N: Natural>(width: u128, ones: impl Iterator<Item = u64>) -> Result<N> {
    if check_width::<N>(width)? as u64 > Limits::new().memory() {
        return Err(Error::new(
            ErrorKind::Limit,
            format_args!("a number of {width} bits is too large to build"),
        ));
    }
    Ok(N::from_ones(width as u64, ones))
}

#[inline]
fn ones_in(mut word: u128) -> impl Iterator<Item = u64> {
    core::iter::from_fn(move || {
        let place = word.trailing_zeros();
        word &= word.checked_sub(1)?;
        Some(place.into())
    })
}

macro_rules! primitives {
    ($($natural:ty),*) => {$(
        impl Natural for $natural {}

        impl Digits for $natural {
            const WIDTH: Option<u32> = Some(Self::BITS);

            fn width(&self) -> u64 {
                (Self::BITS - self.leading_zeros()).into()
            }

            fn ones(&self) -> impl Iterator<Item = u64> {
                ones_in(*self as u128)
            }

            fn from_ones(_: u64, ones: impl Iterator<Item = u64>) -> Self {
                ones.fold(0, |number, place| number | 1 << place)
            }
        }
    )*};
}

primitives!(u8, u16, u32, u64, u128, usize);

#[cfg(feature = "num-bigint")]
impl Natural for num_bigint::BigUint {}

#[cfg(feature = "num-bigint")]
impl Digits for num_bigint::BigUint {
    const WIDTH: Option<u32> = None;

    #[inline]
    fn width(&self) -> u64 {
        self.bits()
    }

    #[inline]
    fn ones(&self) -> impl Iterator<Item = u64> {
        let starts = (0..).step_by(64);
        self.iter_u64_digits()
            .zip(starts)
            .flat_map(|(word, start)| ones_in(word.into()).map(move |one| start + one))
    }

    fn from_ones(width: u64, ones: impl Iterator<Item = u64>) -> Self {
        let mut words = alloc::vec![0_u32; width.div_ceil(32) as usize];
        ones.for_each(|place| words[(place / 32) as usize] |= 1 << (place % 32));
        Self::new(words)
    }
}
