//! Seeded answers that lean to the values on which programs go wrong.
//!
//! The generator is SplitMix64, written out because the same entropy must give the same value on every build.

use super::choice::{Choice, ChoiceKind};

pub(super) fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

pub(super) fn hash(seed: u64, text: &str) -> u64 {
    mix(text.bytes().fold(seed, |hash, byte| hash.wrapping_mul(257).wrapping_add(byte.into())))
}

pub(super) struct Noise(pub(super) u64);

impl Noise {
    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        mix(self.0)
    }

    fn wide(&mut self) -> u128 {
        u128::from(self.word()) << 64 | u128::from(self.word())
    }

    pub(super) fn below(&mut self, count: u128) -> u128 {
        self.wide() % count
    }

    /// A number whose count of bits, up to that of `max`, is evenly spread.
    fn of_any_width(&mut self, max: u128) -> u128 {
        self.wide() >> (127 - self.below(u128::from(max.ilog2()) + 1))
    }

    /// An answer to a choice that has several. A length is at most `longest` above its least.
    pub(super) fn answer(&mut self, choice: &Choice, longest: u128) -> u128 {
        let number = match (choice.kind, self.below(8)) {
            (ChoiceKind::Length, ..3) => self.below(longest.min(3) + 1),
            (ChoiceKind::Length, _) => self.below(longest + 1),
            (ChoiceKind::Char, ..6) => choice.answer_for(u128::from(b' ') + self.below(95)),
            (ChoiceKind::Float, _) => choice.answer_for(self.float(choice.max == u32::MAX.into())),
            (ChoiceKind::Even | ChoiceKind::Raw, _) if choice.max < 16 => self.wide(),
            (ChoiceKind::Unary, _) => self.of_any_width(1023),
            (ChoiceKind::Skewed, ..5) | (_, ..2) => self.below(8),
            (ChoiceKind::Even, 2) => choice.max - self.below(2),
            (ChoiceKind::Even, 3..5) => self.wide(),
            _ => self.of_any_width(choice.max),
        };
        choice.wrap(number)
    }

    /// The bits of a finite float.
    fn float(&mut self, is_single: bool) -> u128 {
        let (tiny, huge) = if is_single {
            (f32::MIN_POSITIVE.into(), f32::MAX.into())
        } else {
            (f64::MIN_POSITIVE, f64::MAX)
        };
        let size = match self.below(8) {
            0 => [0.0, 1.0, tiny, huge][self.below(4) as usize],
            1..3 if is_single => f32::from_bits(self.below(f32::INFINITY.to_bits().into()) as u32).into(),
            1..3 => f64::from_bits(self.below(f64::INFINITY.to_bits().into()) as u64),
            _ => self.of_any_width(0xffff) as f64 / [1.0, 10.0, 1000.0][self.below(3) as usize],
        };
        let float = if self.below(2) == 0 { size } else { -size };
        if is_single { (float as f32).to_bits().into() } else { float.to_bits().into() }
    }
}
