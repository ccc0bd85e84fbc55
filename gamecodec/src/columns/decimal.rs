//! Floats as decimals with a fixed count of places. A `u32` holds the bits of an `f32`, and a `u64` those of an `f64`.

use super::unsigned::Unsigned;

/// Every power of ten up to this one is an exact `f64`.
pub(super) const MOST_PLACES: u8 = 22;

const POWERS: [f64; MOST_PLACES as usize + 1] = {
    let (mut powers, mut places) = ([1.0; MOST_PLACES as usize + 1], 1);
    while places < powers.len() {
        powers[places] = powers[places - 1] * 10.0;
        places += 1;
    }
    powers
};

/// Adding this leaves a rounded integer in the low bits, which is faster than a cast.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The nearest decimal's digits, with the sign flipped. They are zero if there are more than the float's precision.
#[inline(always)]
pub(super) fn to_digits<T: Unsigned>(bits: T, places: u8) -> T {
    let (float, most) = match T::BITS {
        32 => (f32::from_bits(bits.into() as u32).into(), 1_u64 << 23),
        _ => (f64::from_bits(bits.into()), 1 << 50),
    };
    let scaled = float * POWERS[usize::from(places)];
    let scaled = if scaled.abs() < most as f64 { scaled } else { 0.0 };
    T::truncate((scaled + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits())).flip_sign()
}

#[inline(always)]
pub(super) fn to_float<T: Unsigned>(digits: T, places: u8) -> T {
    let (digits, power) = (digits.flip_sign().into(), POWERS[usize::from(places)]);
    T::truncate(match T::BITS {
        32 => ((f64::from(digits as i32) / power) as f32).to_bits().into(),
        _ => (digits as i64 as f64 / power).to_bits(),
    })
}
