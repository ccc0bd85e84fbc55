//! A number as a count of some unit.

use super::float::MOST_DECIMALS;
use super::leaf::LeafKind;
use super::plan::Unit;

/// The unit of one value, which is its plan's unless it does not fit that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scale {
    pub(super) kind: LeafKind,
    pub(super) unit: Unit,
}

/// The code of a float that is no short decimal, among the counts of decimals.
pub(super) const NOT_DECIMAL: u8 = MOST_DECIMALS + 1;

impl Scale {
    /// The scale in which `value` is whole, and its count.
    #[inline]
    pub(super) fn fit(self, value: u64) -> (Self, i64) {
        let ordered = self.kind.ordered(value);
        let fitted = match (self.unit, self.kind.format()) {
            (Unit::Step(step @ 2..), _) if ordered % i64::from(step) == 0 => {
                Some((self.unit, ordered / i64::from(step)))
            }
            (Unit::Decimals(least), Some(format)) => {
                format.decimal(value, least).map(|(decimals, digits)| (Unit::Decimals(decimals), digits))
            }
            _ => None,
        };
        let (unit, count) = fitted.unwrap_or((Unit::Step(1), ordered));
        (Self { unit, ..self }, count)
    }

    /// About how many units any value is.
    #[inline]
    pub(super) fn count(self, value: u64) -> i64 {
        match (self.unit, self.kind.format()) {
            (Unit::Decimals(decimals), Some(format)) => {
                format.scaled(value, decimals).map_or(0, |(digits, _)| digits)
            }
            (Unit::Step(step @ 2..), _) => self.kind.ordered(value) / i64::from(step),
            _ => self.kind.ordered(value),
        }
    }

    /// The inverse of [`fit`](Self::fit).
    #[inline]
    pub(super) fn value(self, count: i64) -> u64 {
        match (self.unit, self.kind.format()) {
            (Unit::Decimals(decimals), Some(format)) => format.nearest(count, decimals),
            (Unit::Step(step), Some(format)) => format.unordered(count.wrapping_mul(step.into())),
            (Unit::Step(step), None) => count.wrapping_mul(step.into()) as u64,
            (Unit::Decimals(_), None) => count as u64,
        }
    }

    /// The count of the value that follows `before` and `previous` on a straight line.
    #[inline]
    pub(super) fn extend(self, before: u64, previous: u64) -> i64 {
        self.count(previous).wrapping_mul(2).wrapping_sub(self.count(before))
    }

    /// Tells the scales of one plan apart.
    #[inline]
    pub(super) fn code(self) -> u8 {
        match self.unit {
            Unit::Decimals(decimals) => decimals,
            Unit::Step(1) => NOT_DECIMAL,
            Unit::Step(_) => 0,
        }
    }
}

/// A difference's width, with its sign.
#[inline]
pub(super) fn class_of(difference: i64) -> i8 {
    super::math::width(difference.unsigned_abs()) as i8 * difference.signum() as i8
}
