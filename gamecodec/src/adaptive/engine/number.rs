//! Spells a number: its unit, then its difference from a base as a class and a mantissa.

use super::symbol::Hint;
use super::{Engine, Setting};
use crate::adaptive::mixer::MixerKind;
use crate::adaptive::plan::{Base, CLASS_BITS, LEAST_CLASS, Spelling, Unit};
use crate::adaptive::range::Coder;
use crate::adaptive::scale::{NOT_DECIMAL, Scale, class_of};

/// A difference that may come again, and the trust in it.
type Expected = [Option<(i64, u8)>; 2];

#[inline(always)]
fn hints(expected: Expected, symbol: impl Fn(i64) -> Option<u32>) -> [Hint; 2] {
    expected.map(|expected| {
        expected.map_or(Hint::NONE, |(difference, trust)| Hint::new(symbol(difference), trust))
    })
}

impl<C: Coder> Engine<'_, C> {
    pub(super) fn literal(&mut self, setting: &Setting, value: u64) -> u64 {
        let (site, plan) = (setting.ask.site, &setting.plan);
        let planned = Scale { kind: setting.ask.kind, unit: plan.unit };
        let (scale, count) = if C::ENCODES { planned.fit(value) } else { (planned, 0) };
        let scale = self.scale(setting, planned, scale);

        let line = || scale.extend(self.recent.before(site), self.recent.value(site));
        let base = match plan.base {
            Base::Zero => 0,
            Base::Fixed(base) => scale.count(base),
            Base::Site(offset) => scale.count(self.recent.value(site.wrapping_add_signed(offset.into()))),
            Base::Line => line(),
            Base::Recalled => {
                setting.candidates[1].or(setting.candidates[0]).map_or(0, |seen| scale.count(seen.value))
            }
        };
        let mut expected =
            setting.candidates.map(|seen| seen.map(|seen| (scale.count(seen.value), seen.trust)));
        if let (Base::Site(0), Some((count, _))) = (plan.base, &mut expected[0]) {
            // The previous value would only ever say zero; its own step says more.
            *count = line();
        }
        let expected = expected.map(|seen| seen.map(|(count, trust)| (count.wrapping_sub(base), trust)));

        let is_stray = matches!((plan.unit, scale.unit), (Unit::Decimals(_), Unit::Step(_)));
        let spelling = if is_stray { Spelling::ANY } else { plan.spelling };
        let difference = self.difference(setting, scale.code(), spelling, count.wrapping_sub(base), expected);
        if C::ENCODES { value } else { scale.value(base.wrapping_add(difference)) }
    }

    /// Asks whether the value is in the plan's unit, and if not, in which.
    #[inline]
    fn scale(&mut self, setting: &Setting, planned: Scale, scale: Scale) -> Scale {
        let none = [Hint::NONE; 2];
        if planned.unit == Unit::Step(1)
            || self.flag(setting.question(MixerKind::Scale, 0), scale == planned, none)
        {
            return planned;
        }
        let code = match planned.unit {
            Unit::Step(_) => NOT_DECIMAL,
            Unit::Decimals(_) => {
                self.bits(setting.question(MixerKind::Scale, 1), scale.code().into(), 4, none) as u8
            }
        };
        Scale { unit: if code == NOT_DECIMAL { Unit::Step(1) } else { Unit::Decimals(code) }, ..planned }
    }

    #[inline]
    fn difference(
        &mut self,
        setting: &Setting,
        scale: u8,
        spelling: Spelling,
        difference: i64,
        expected: Expected,
    ) -> i64 {
        let salt = u64::from(spelling.first_class as u8) << 16 | u64::from(scale) << 8;
        let class = self
            .class(setting, salt, spelling, difference, expected)
            .or_else(|| self.class(setting, salt | 1, Spelling::ANY, difference, expected))
            .unwrap_or(0);
        let Some(bits) = u32::from(class.unsigned_abs()).checked_sub(1) else {
            return 0;
        };
        let predicted = bits.min(spelling.depth.into());
        let noise = bits - predicted;
        let leading = |difference: i64| (difference.unsigned_abs() >> noise) as u32 & ((1 << predicted) - 1);
        let hints =
            hints(expected, |difference| (class_of(difference) == class).then(|| leading(difference)));
        let question = setting.question(MixerKind::Mantissa, salt | u64::from(class as u8));
        let top = if predicted == 0 { 0 } else { self.bits(question, leading(difference), predicted, hints) };
        let size =
            (1 << predicted | u64::from(top)) << noise | self.coder.raw(difference.unsigned_abs(), noise);
        (size as i64).wrapping_mul(class.signum().into())
    }

    /// The class, unless it has no short code.
    #[inline]
    fn class(
        &mut self,
        setting: &Setting,
        salt: u64,
        spelling: Spelling,
        difference: i64,
        expected: Expected,
    ) -> Option<i8> {
        let (first, other) = (i32::from(spelling.first_class), (1 << spelling.class_bits) - 1);
        let symbol = |difference| ((i32::from(class_of(difference)) - first) as u32).min(other);
        let (question, hints) =
            (setting.question(MixerKind::Class, salt), hints(expected, |seen| Some(symbol(seen))));
        let symbol = self.bits(question, symbol(difference), spelling.class_bits.into(), hints);
        let class = (first + symbol as i32).min(-1 - i32::from(LEAST_CLASS)) as i8;
        (symbol != other || spelling.class_bits == CLASS_BITS).then_some(class)
    }
}
