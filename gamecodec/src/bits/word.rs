//! The two widths in which numbers are spelled, so that each code is written once.

use core::fmt::Debug;
use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Rem, Shl, Shr, Sub};

use super::{Put, SMALL_CODE, STEP, Take};
use crate::error::Result;

/// `u64` or `u128`.
pub trait Word:
    Copy
    + Default
    + Ord
    + Debug
    + From<u64>
    + From<bool>
    + Into<u128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const BITS: u32;
    const ZERO: Self;
    const ONE: Self;

    /// The low bits of `wide`.
    fn truncate(wide: u128) -> Self;
    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    /// Shifts right, copying the top bit.
    fn signed_shr(self, count: u32) -> Self;
    /// How many bits the number needs: 0 for zero.
    fn width(self) -> u32;

    #[inline(always)]
    fn low_u64(self) -> u64 {
        self.into() as u64
    }

    /// The number whose low `count` bits are set, for any `count` up to the word's size.
    #[inline(always)]
    fn ones(count: u32) -> Self {
        if count == 0 { Self::ZERO } else { !Self::ZERO >> (Self::BITS - count) }
    }

    /// Appends this number, which fits in `count` bits.
    #[cfg_attr(small_code, inline(never))]
    #[cfg_attr(not(small_code), inline(always))]
    fn put(self, out: &mut impl Put, count: u32) {
        if count <= STEP {
            out.put(self.low_u64(), count);
        } else if SMALL_CODE && Self::BITS == 64 {
            out.put(self.low_u64() >> 32, count - 32);
            out.put(self.low_u64() & u64::from(u32::MAX), 32);
        } else if count == 64 {
            out.put_u64(self.low_u64());
        } else {
            put_long(out, self.into(), count);
        }
    }

    /// Removes a number of `count` bits.
    #[cfg_attr(small_code, inline(never))]
    #[cfg_attr(not(small_code), inline(always))]
    fn take(input: &mut impl Take, count: u32) -> Result<Self> {
        if count <= STEP {
            input.take(count).map(Self::from)
        } else if SMALL_CODE && Self::BITS == 64 {
            Ok(Self::from(input.take(count - 32)? << 32 | input.take(32)?))
        } else if count == 64 {
            input.take_u64().map(Self::from)
        } else {
            take_long(input, count).map(Self::truncate)
        }
    }
}

#[inline(never)]
fn put_long(out: &mut impl Put, bits: u128, mut count: u32) {
    while count > 0 {
        let step = count.min(STEP);
        count -= step;
        out.put((bits >> count) as u64 & u64::ones(step), step);
    }
}

#[inline(never)]
fn take_long(input: &mut impl Take, mut count: u32) -> Result<u128> {
    let mut bits = 0;
    while count > 0 {
        let step = count.min(STEP);
        count -= step;
        bits = bits << step | u128::from(input.take(step)?);
    }
    Ok(bits)
}

macro_rules! word {
    ($word:ty, $signed:ty) => {
        impl Word for $word {
            const BITS: u32 = <$word>::BITS;
            const ZERO: Self = 0;
            const ONE: Self = 1;

            #[inline(always)]
            fn truncate(wide: u128) -> Self {
                wide as Self
            }

            #[inline(always)]
            fn wrapping_add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn wrapping_sub(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn signed_shr(self, count: u32) -> Self {
                (self as $signed >> count) as Self
            }

            #[inline(always)]
            fn width(self) -> u32 {
                Self::BITS - self.leading_zeros()
            }
        }
    };
}

word!(u64, i64);
word!(u128, i128);
