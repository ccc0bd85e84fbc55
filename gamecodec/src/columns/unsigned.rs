//! The four types that columns hold. Loops over a narrow type do more in each vector instruction.

use core::hash::Hash;

/// Arithmetic wraps.
pub(super) trait Unsigned: Copy + Default + Ord + Hash + Into<u64> {
    const BITS: u32;

    fn truncate(number: u64) -> Self;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self::truncate(self.into().wrapping_add(other.into()))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self::truncate(self.into().wrapping_sub(other.into()))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self::truncate(self.into().wrapping_mul(other.into()))
    }

    /// Takes two's complement to numbers in the same order, and back.
    #[inline(always)]
    fn flip_sign(self) -> Self {
        Self::truncate(self.into() ^ 1 << (Self::BITS - 1))
    }

    /// Takes 0, −1, 1, −2 to 0, 1, 2, 3.
    #[inline(always)]
    fn zigzag(self) -> Self {
        Self::truncate(self.into() << 1 ^ (self.into() >> (Self::BITS - 1)).wrapping_neg())
    }

    #[inline(always)]
    fn unzigzag(self) -> Self {
        Self::truncate(self.into() >> 1 ^ (self.into() & 1).wrapping_neg())
    }

    /// How many bits it needs.
    #[inline(always)]
    fn width(self) -> u32 {
        64 - self.into().leading_zeros()
    }
}

macro_rules! unsigned {
    ($($type:ty),*) => {$(
        impl Unsigned for $type {
            const BITS: u32 = <$type>::BITS;

            #[inline(always)]
            fn truncate(number: u64) -> Self {
                number as Self
            }
        }
    )*};
}

unsigned!(u8, u16, u32, u64);
