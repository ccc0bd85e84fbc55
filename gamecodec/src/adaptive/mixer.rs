//! Counters, which learn the probability of an answer in one context, and the mixer that weighs them.

use alloc::{boxed::Box, vec::Vec};

use super::math::{squash, stretch};

/// The most contexts that predict one answer.
pub(super) const CONTEXTS: usize = 7;

/// A probability's offset from one half in 12 bits, then a state of 4 bits that grows with the count of
/// answers seen. Zero has seen none.
pub(super) type Probability = i16;

/// The count of answers that each state stands for.
const COUNTS: [i32; 16] = [0, 1, 2, 3, 4, 5, 7, 10, 14, 20, 30, 46, 72, 120, 200, 400];

/// For each state, the step towards an answer and the chance of moving to the next state, in units of 2⁻¹⁶.
static STEPS: [(i32, i32); 16] = {
    let (mut steps, mut state) = ([(0, 0); 16], 0);
    while state < 16 {
        let chance = if state < 15 { 65536 / (COUNTS[state + 1] - COUNTS[state]) } else { 0 };
        steps[state] = (2 * 65536 / (2 * COUNTS[state] + 3), chance);
        state += 1;
    }
    steps
};

/// Moves a counter towards an answer. Rounding by `noise`, of 16 bits, lets 16 bits do the work of 32.
#[inline(always)]
pub(super) fn count(counter: Probability, answer: bool, noise: i32) -> Probability {
    let (offset, state) = (i32::from(counter >> 4), counter & 15);
    let (step, chance) = STEPS[state as usize];
    let target = i32::from(answer) * 4095 - 2048;
    let offset = offset + (((target - offset) * step + noise) >> 16);
    (offset << 4) as i16 | (state + i16::from(noise < chance))
}

/// How many things two hints can say together.
pub(super) const HINT_PAIRS: usize = 9 * 9;
/// Each has a counter for a symbol's first answer, one for the rest of its first nibble, and one for the rest.
pub(super) const HINT_COUNTERS: usize = 3 * HINT_PAIRS;

/// Weighs the counters of one kind of question at one site. A weight is chosen by its counter's state.
#[derive(Clone)]
pub(super) struct Mixer {
    /// In units of 2⁻¹⁶. The first row is for the hints' counter.
    pub(super) weights: [[i32; 16]; CONTEXTS + 1],
    pub(super) hints: [Probability; HINT_COUNTERS],
    /// The learning rate above its floor, in units of 2⁻²⁵.
    eagerness: i32,
}

/// The learning rate that a mixer settles to, in units of 2⁻¹².
const LEAST_RATE: i32 = 32;

impl Mixer {
    pub(super) const FRESH: Self = {
        let mut row = [20_000; 16];
        row[0] = 0;
        Self { weights: [row; CONTEXTS + 1], hints: [0; HINT_COUNTERS], eagerness: 1 << 20 }
    };

    /// The probability of yes, and what it was made from.
    #[inline(always)]
    pub(super) fn predict<const N: usize>(&self, counters: &[Probability; N]) -> (u32, [i32; N]) {
        let (mut logit, mut inputs) = (0, [0; N]);
        for (index, &counter) in counters.iter().enumerate() {
            inputs[index] = stretch(counter);
            logit += i64::from(self.weights[index][counter as usize & 15]) * i64::from(inputs[index]);
        }
        (squash(logit >> 16), inputs)
    }

    /// Moves the weights against an error, in units of 2⁻¹⁶.
    #[inline(always)]
    pub(super) fn learn<const N: usize>(
        &mut self,
        counters: &[Probability; N],
        inputs: &[i32; N],
        error: i32,
    ) {
        let step = (error * (LEAST_RATE + (self.eagerness >> 13))) >> 8;
        self.eagerness -= self.eagerness >> 11;
        for (index, &counter) in counters.iter().enumerate() {
            let weight = &mut self.weights[index][counter as usize & 15];
            *weight = weight.wrapping_add((inputs[index] * step + 2048) >> 12);
        }
    }
}

/// The kinds of question. Each has its own mixer at each site.
#[derive(Clone, Copy)]
pub(super) enum MixerKind {
    /// Is it the value that the plan guesses?
    Guess,
    /// Is it in the dictionary?
    Known,
    /// Which variant, or which entry of the dictionary?
    Choice,
    /// In what unit is the number?
    Scale,
    /// What are its sign and its width?
    Class,
    /// What are its leading bits?
    Mantissa,
    /// Which byte, with no match in earlier text?
    Byte,
    /// Which byte, with a match?
    MatchedByte,
    /// Does a long match go on?
    Run,
}

pub(super) const STAGES: usize = MixerKind::Run as usize + 1;

/// Every site's mixers, made when first used.
#[derive(Clone, Default)]
pub(super) struct Mixers(pub(super) Vec<[Option<Box<Mixer>>; STAGES]>);

impl Mixers {
    #[inline]
    pub(super) fn get(&self, site: u32, stage: MixerKind) -> &Mixer {
        self.0.get(site as usize).and_then(|site| site[stage as usize].as_deref()).unwrap_or(&Mixer::FRESH)
    }

    #[inline]
    pub(super) fn get_mut(&mut self, site: u32, stage: MixerKind) -> &mut Mixer {
        if self.0.len() <= site as usize {
            self.0.resize_with(site as usize + 1, Default::default);
        }
        self.0[site as usize][stage as usize].get_or_insert_with(|| Box::new(Mixer::FRESH))
    }
}
