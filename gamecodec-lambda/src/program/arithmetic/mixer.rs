//! Context mixing: the chance of a bit from what followed each of several contexts before.
//!
//! All is in integers, so that every machine gets the same chances. A logit is 256 ln(p / (1 − p)).

use super::range::Coder;

/// How many contexts, and how many logits of the caller's own, go into a prediction.
pub(super) const CONTEXTS: usize = 6;
pub(super) const LOGITS: usize = 4;

const MOST_LOGIT: i32 = 2815;

/// The chance, of 2¹⁶, for each logit from 0.
static CHANCES: [u16; MOST_LOGIT as usize + 1] = {
    // 2³² e^(−1/256)
    const DECAY: u64 = 4_278_222_805;
    let (mut chances, mut odds, mut logit) = ([0; MOST_LOGIT as usize + 1], 1 << 32, 0);
    while logit < chances.len() {
        chances[logit] = ((1 << 48) / ((1 << 32) + odds)) as u16;
        (odds, logit) = ((odds * DECAY) >> 32, logit + 1);
    }
    chances
};

/// The logit for the top 12 bits of a chance.
static LOGIT_OF: [i16; 4096] = {
    let (mut logits, mut logit, mut step) = ([0; 4096], 0, 2048);
    while step < 4096 {
        while (CHANCES[logit] as usize) < 16 * step + 8 {
            logit += 1;
        }
        (logits[step], logits[4095 - step], step) = (logit as i16, -(logit as i16), step + 1);
    }
    logits
};

fn chance(logit: i32) -> u16 {
    let likelier = CHANCES[logit.abs().min(MOST_LOGIT) as usize];
    if logit < 0 { likelier.wrapping_neg() } else { likelier }
}

/// What followed one context.
#[derive(Clone, Copy)]
struct Counter {
    one: u16,
    count: u8,
    /// Tells apart most contexts that share the slot.
    check: u8,
}

impl Counter {
    const fn new(check: u8) -> Self {
        Self { one: 1 << 15, count: 0, check }
    }

    fn after(self, bit: bool) -> Self {
        let error = i32::from(bit) * 0xFFFF - i32::from(self.one);
        let one = i32::from(self.one) + 2 * error / (2 * i32::from(self.count) + 3);
        Self { one: one as u16, count: self.count.saturating_add(1), ..self }
    }

    /// How much it has seen, which chooses its weight.
    fn confidence(self) -> usize {
        (u8::BITS - self.count.leading_zeros()).min(CONFIDENCES as u32 - 1) as usize
    }
}

const CONFIDENCES: usize = 6;
const INPUTS: usize = CONTEXTS + LOGITS;

pub(super) struct Mixer {
    counters: Vec<Counter>,
    /// For each set and input, a weight of 2¹⁶ for each confidence.
    weights: Vec<[[i32; CONFIDENCES]; INPUTS]>,
}

impl Mixer {
    /// `counters` is a power of two.
    pub fn new(counters: usize, sets: usize) -> Self {
        let weights = vec![[[1 << 13; CONFIDENCES]; INPUTS]; sets];
        Self { counters: vec![Counter::new(0); counters], weights }
    }

    /// Codes a bit with one set of weights, and learns from it.
    pub fn code(
        &mut self,
        coder: &mut impl Coder,
        bit: bool,
        contexts: [u64; CONTEXTS],
        logits: [i32; LOGITS],
        set: usize,
    ) -> bool {
        let mut found = [(0, Counter::new(0)); CONTEXTS];
        let mut inputs = [(0, 0); INPUTS];
        for (index, context) in contexts.into_iter().enumerate() {
            let hash = hash(context, index as u64);
            let (slot, check) = ((hash >> 32) as usize & (self.counters.len() - 1), (hash >> 56) as u8);
            let counter =
                Some(self.counters[slot]).filter(|old| old.check == check).unwrap_or(Counter::new(check));
            found[index] = (slot, counter);
            inputs[index] = (LOGIT_OF[usize::from(counter.one >> 4)].into(), counter.confidence());
        }
        inputs[CONTEXTS..].copy_from_slice(&logits.map(|logit| (logit, 0)));
        let weights = &mut self.weights[set];
        let terms = weights
            .iter()
            .zip(inputs)
            .map(|(weights, (input, confidence))| i64::from(weights[confidence]) * i64::from(input));
        let one = chance((terms.sum::<i64>() >> 16) as i32);
        let bit = coder.code(bit, one);
        let error = (i32::from(bit) << 16) - i32::from(one);
        for (weights, (input, confidence)) in weights.iter_mut().zip(inputs) {
            weights[confidence] = weights[confidence].saturating_add((input * error + (1 << 15)) >> 16);
        }
        for (slot, counter) in found {
            self.counters[slot] = counter.after(bit);
        }
        bit
    }
}

pub(super) fn hash(a: u64, b: u64) -> u64 {
    const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = a.wrapping_add(1).wrapping_mul(GOLDEN);
    (mixed.rotate_left(29) ^ b).wrapping_mul(GOLDEN)
}
