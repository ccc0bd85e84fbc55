//! Floats as integers and as short decimals, with no floating-point arithmetic.

/// The most digits after the point of a short decimal.
pub(super) const MOST_DECIMALS: u8 = 14;

static POWERS_OF_TEN: [u64; MOST_DECIMALS as usize + 1] = {
    let (mut powers, mut index) = ([1; MOST_DECIMALS as usize + 1], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// The layout of an IEEE 754 type. Values are passed as their bits.
#[derive(Clone, Copy)]
pub(super) struct FloatLayout {
    pub(super) fraction_bits: u32,
    exponent_bits: u32,
}

impl FloatLayout {
    pub(super) const F32: Self = Self { fraction_bits: 23, exponent_bits: 8 };
    pub(super) const F64: Self = Self { fraction_bits: 52, exponent_bits: 11 };

    fn sign(self) -> u64 {
        1 << (self.fraction_bits + self.exponent_bits)
    }

    fn bias(self) -> u32 {
        (1 << (self.exponent_bits - 1)) - 1
    }

    /// The sign, the exponent and `count` bits of the fraction.
    #[inline]
    pub(super) fn leading(self, bits: u64, count: u32) -> u32 {
        (bits >> (self.fraction_bits - count)) as u32
    }

    /// The bits but the sign, negated if it is set. −0 is `i64::MIN`.
    #[inline]
    pub(super) fn ordered(self, bits: u64) -> i64 {
        match (bits & (self.sign() - 1)) as i64 {
            size if bits & self.sign() == 0 => size,
            0 => i64::MIN,
            size => -size,
        }
    }

    /// The inverse of [`ordered`](Self::ordered).
    #[inline]
    pub(super) fn unordered(self, ordered: i64) -> u64 {
        ordered.unsigned_abs() & (self.sign() - 1) | if ordered < 0 { self.sign() } else { 0 }
    }

    /// The value times 10^`decimals`, rounded, and whether that lies within half a unit in the value's last place.
    /// `None` if it has more bits than the fraction.
    #[inline]
    pub(super) fn scaled(self, bits: u64, decimals: u8) -> Option<(i64, bool)> {
        let exponent = ((bits & (self.sign() - 1)) >> self.fraction_bits) as u32;
        let shift = (self.bias() + self.fraction_bits).checked_sub(exponent).filter(|&shift| shift > 0)?;
        if shift > 120 {
            return Some((0, bits == 0));
        }
        let one = 1 << self.fraction_bits;
        let power = u128::from(POWERS_OF_TEN[usize::from(decimals)]);
        let product = u128::from(bits & (one - 1) | one) * power;
        let digits = (product + (1 << (shift - 1))) >> shift;
        let is_close = 2 * (digits << shift).abs_diff(product) <= power;
        let signed = if bits & self.sign() == 0 { digits as i64 } else { (digits as i64).wrapping_neg() };
        (digits < one.into()).then_some((signed, is_close))
    }

    /// The float nearest to `digits` / 10^`decimals`, ties to even.
    pub(super) fn nearest(self, digits: i64, decimals: u8) -> u64 {
        if digits == 0 {
            return 0;
        }
        let size = u128::from(digits.unsigned_abs());
        let (raised, power) = (size.leading_zeros(), u128::from(POWERS_OF_TEN[usize::from(decimals)]));
        let quotient = (size << raised) / power;
        // The lowest bit stands for the remainder, so that a near tie is not taken for a tie.
        let quotient = quotient | u128::from(quotient * power != size << raised);
        let dropped = quotient.ilog2() - self.fraction_bits;
        let significand = (quotient + (1 << (dropped - 1)) - 1 + (quotient >> dropped & 1)) >> dropped;
        let exponent = self.bias() + quotient.ilog2() - raised;
        // The leading one is added into the exponent, as is a carry out of the rounding.
        let size = (u64::from(exponent - 1) << self.fraction_bits) + significand as u64;
        size | if digits < 0 { self.sign() } else { 0 }
    }

    /// The fewest decimals, from `least` up, that spell the value exactly, and its digits.
    pub(super) fn decimal(self, bits: u64, least: u8) -> Option<(u8, i64)> {
        for decimals in least..=MOST_DECIMALS {
            let (digits, is_close) = self.scaled(bits, decimals)?;
            if is_close && self.nearest(digits, decimals) == bits {
                return Some((decimals, digits));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    #[test]
    fn decimals_round_as_the_parser_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (digits, decimals) = (rng.i64(..) >> rng.u32(0..64), rng.u8(..=MOST_DECIMALS));
            let text = format!("{digits}e-{decimals}");
            assert_eq!(
                FloatLayout::F64.nearest(digits, decimals),
                text.parse::<f64>().unwrap().to_bits(),
                "{text}"
            );
            assert_eq!(
                FloatLayout::F32.nearest(digits, decimals),
                u64::from(text.parse::<f32>().unwrap().to_bits())
            );
        }
    }

    #[test]
    fn the_shortest_decimal_is_found() {
        let decimal = |value: f64, least| FloatLayout::F64.decimal(value.to_bits(), least);
        assert_eq!(decimal(-118.6671667, 0), Some((7, -1_186_671_667)));
        assert_eq!(decimal(2.5, 3), Some((3, 2500)));
        assert_eq!(decimal(0.0, 0), Some((0, 0)));
        for other in [-0.0, 0.1 + 0.2, 1e16, 1e-15, f64::NAN, f64::INFINITY] {
            assert_eq!(decimal(other, 0), None, "{other}");
        }
    }
}
