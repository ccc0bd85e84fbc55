//! Weights for the variants of one enum.

use alloc::{format, vec, vec::Vec};

use super::{Advice, FieldAdvice, is_worth_it};
use crate::explain::text::printable;
use crate::games::weighted::huffman_lengths;

/// The code is built in arrays, since constants build it too.
const MOST_VARIANTS: usize = 1024;
/// The weights sum to about this.
const SCALE: u128 = 1000;

/// How often each variant was chosen.
pub(super) struct Choices {
    owner: &'static str,
    names: Vec<&'static str>,
    counts: Vec<u64>,
    /// What the choices take now.
    bits: u64,
    is_stopped: bool,
}

impl Choices {
    #[inline]
    pub(super) fn new(owner: &'static str, names: Vec<&'static str>) -> Self {
        Self { owner, counts: vec![0; names.len()], names, bits: 0, is_stopped: false }
    }

    #[inline]
    pub(super) fn add(&mut self, variant: usize, bits: u64) {
        if !self.is_stopped {
            self.counts[variant] += 1;
            self.bits += bits;
        }
    }

    /// Ends the first pass, which is all that it needs.
    #[inline]
    pub(super) fn stop(&mut self) {
        self.is_stopped = true;
    }

    #[inline]
    pub(super) fn advice(&self, samples: u64) -> Option<FieldAdvice> {
        let (total, mut weights) = (self.counts.iter().sum::<u64>(), [0; MOST_VARIANTS]);
        for (weight, &count) in weights.get_mut(..self.counts.len())?.iter_mut().zip(&self.counts) {
            *weight = (SCALE * u128::from(count)).checked_div(total.into())?.max(1) as u32;
        }
        let lengths = huffman_lengths(&weights, self.counts.len());
        let bits = self.counts.iter().zip(lengths).map(|(count, length)| count * u64::from(length)).sum();
        let attribute =
            |(name, weight): (&&str, u32)| (printable(name), format!("#[game(weight = {weight})]"));
        let best = Advice {
            owner: printable(self.owner),
            // A variant with no attribute has the weight 1.
            attributes: self
                .names
                .iter()
                .zip(weights)
                .filter(|&(_, weight)| weight > 1)
                .map(attribute)
                .collect(),
            is_for_variants: true,
            saved_bits: self.bits.checked_sub(bits)?,
            samples,
            refuses: None,
            loses: None,
        };
        is_worth_it(bits, self.bits).then_some(FieldAdvice { best, fallback: None })
    }
}
