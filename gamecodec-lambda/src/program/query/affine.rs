//! Numbers about a tree that are affine in those of its subtrees, once their classes are known.

use num_bigint::BigUint;

use super::measure::{Measured, Summary};

/// A constant plus multiples of unknowns.
#[derive(Clone, Default)]
pub(super) struct Affine {
    pub constant: BigUint,
    multiples: Vec<(u64, BigUint)>,
}

impl Affine {
    pub fn constant(value: u32) -> Self {
        Self { constant: value.into(), multiples: Vec::new() }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.add_scaled(other, &1_u8.into());
        self
    }

    fn add_scaled(&mut self, other: &Self, factor: &BigUint) {
        self.constant += &other.constant * factor;
        self.multiples.extend(other.multiples.iter().map(|(name, multiple)| (*name, multiple * factor)));
    }

    /// Gathers the multiples of each unknown.
    fn gather(&mut self) {
        self.multiples.sort_by_key(|&(name, _)| name);
        self.multiples.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += &next.1;
            }
            next.0 == kept.0
        });
    }

    fn cap(&mut self) {
        let numbers = self.multiples.iter_mut().map(|(_, multiple)| multiple).chain([&mut self.constant]);
        numbers.filter(|number| number.bits() > 64).for_each(|number| *number = BigUint::from(1_u128 << 64));
    }
}

/// Says how a node's class and number follow from its children's.
pub(super) trait Measure {
    /// Whether numbers stop growing at 2⁶⁴, which keeps them cheap.
    const IS_CAPPED: bool = false;

    fn node(&mut self, symbol: u32, children: &[&Measured<Affine>]) -> Measured<Affine>;
}

/// The 64-bit words of a number that one step computes.
const WORDS_COMPUTED: usize = 32;

impl<M: Measure> Summary for M {
    type Formula = Affine;

    fn unknown(name: u64) -> Affine {
        Affine { constant: BigUint::ZERO, multiples: vec![(name, 1_u8.into())] }
    }

    fn node(&mut self, symbol: u32, children: &[&Measured<Affine>]) -> Measured<Affine> {
        Measure::node(self, symbol, children)
    }

    fn substitute<'a>(&mut self, formula: &'a Affine, value: impl Fn(u64) -> Option<&'a Affine>) -> Affine {
        let mut sum = Affine { constant: formula.constant.clone(), multiples: Vec::new() };
        for (name, multiple) in &formula.multiples {
            match value(*name) {
                Some(value) => sum.add_scaled(value, multiple),
                None => sum.multiples.push((*name, multiple.clone())),
            }
        }
        sum
    }

    fn settle(&mut self, formula: &mut Affine) -> usize {
        let steps = 2 + formula.multiples.len() + Self::words(formula) / WORDS_COMPUTED;
        formula.gather();
        if M::IS_CAPPED {
            formula.cap();
        }
        steps
    }

    fn words(formula: &Affine) -> usize {
        let numbers = formula.multiples.iter().map(|(_, multiple)| multiple).chain([&formula.constant]);
        numbers.map(|number| 4 + (number.bits() / 64) as usize).sum()
    }
}
