//! Advice that rounds: a `step` for floats, and `quaternion` for rotations.

use alloc::{format, string::String};

use super::candidates::{Candidate, OUTSIDE};
use super::survey::Survey;
use super::trial::{Trial, Value};
use crate::codec::Codec;
use crate::games::quaternion;

/// The floats that were seen get at least so many steps, and at most ten times as many.
const STEPS: f64 = 5000.0;

/// A step that is a power of ten, over a range that goes half as far again each way.
#[inline]
pub(super) fn stepped(survey: &Survey) -> Option<Candidate> {
    let (least, greatest) = survey.float_extremes?;
    let span = greatest - least;
    let power = |exponent: i32| format!("1e{exponent}").parse::<f64>().unwrap_or(f64::NAN);
    let exponent = (-9..=12).rev().find(|&exponent| power(exponent) * STEPS <= span)?;
    // Parsing gives the float that the pasted literal will.
    let round = |number: f64, more: i64| {
        let count = (number / power(exponent + 3)) as i64 + more;
        format!("{count}e{}", exponent + 3).parse::<f64>().ok()
    };
    let (low, high) = (least - span / 2.0, greatest + span / 2.0);
    let min = if least >= 0.0 && low <= 0.0 { 0.0 } else { round(low, -i64::from(low < 0.0))? };
    let (max, step) = (round(high, i64::from(high > 0.0))?, power(exponent));
    let mut candidate = Candidate::new(Trial::stepped(min..=max, step))
        .entry(format!("range = {min:?}..={max:?}"))
        .entry(format!("step = {step:?}"))
        .refusing(OUTSIDE);
    candidate.loses = Some(format!("up to {:?} of each number", step / 2.0));
    Some(candidate)
}

/// What a field of four floats would take as a rotation.
pub(super) struct Rotations {
    components: [f64; 4],
    count: usize,
    /// `None` once a value is no rotation.
    bits: Option<u64>,
}

impl Rotations {
    #[inline]
    pub(super) fn new() -> Self {
        Self { components: [0.0; 4], count: 0, bits: Some(0) }
    }

    /// Adds the next component.
    #[inline]
    pub(super) fn add(&mut self, value: &Value<'_>) {
        self.components[self.count % 4] = match *value {
            Value::F32(bits) => f32::from_bits(bits).into(),
            Value::F64(bits) => f64::from_bits(bits),
            _ => f64::NAN,
        };
        self.count += 1;
        if self.count.is_multiple_of(4) {
            let add =
                |so_far| Some(so_far + Codec::of(quaternion::<10>()).bit_len(&self.components).ok()? as u64);
            self.bits = self.bits.and_then(add);
        }
    }

    /// `None` unless every value was a rotation.
    #[inline]
    pub(super) fn candidate(&self, is_optional: bool) -> Option<Candidate> {
        let game = String::from("gamecodec::games::quaternion::<10>()");
        let game = if is_optional { format!("gamecodec::games::optional({game})") } else { game };
        let mut candidate =
            Candidate::new(Trial::float()).entry(format!("with = {game}")).refusing("what is no rotation");
        (candidate.bits, candidate.loses) =
            (Some(self.bits?), Some("up to 0.2 degrees of each rotation".into()));
        Some(candidate)
    }
}
