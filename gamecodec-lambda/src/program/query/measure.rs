//! Exact numbers about a program's tree, without the tree.
//!
//! A tree is its class and a number. Once the classes of a call's tree arguments are known, the
//! number of its result is affine in theirs. So each call is worked out once, with unknowns for those
//! numbers, and after that costs only arithmetic.

use num_bigint::BigUint;

use super::machine::{Closures, Machine, Value};
use super::model::MAIN;
use crate::program::limits::{Fuel, Fueled};
use crate::program::types::{Code, Ty};
use crate::program::{Map, Result};

/// A constant plus multiples of unknowns.
#[derive(Clone, Default)]
pub(super) struct Affine {
    constant: BigUint,
    multiples: Vec<(u64, BigUint)>,
}

impl Affine {
    pub fn constant(value: u32) -> Self {
        Self { constant: value.into(), multiples: Vec::new() }
    }

    fn unknown(name: u64) -> Self {
        Self { constant: BigUint::ZERO, multiples: vec![(name, 1_u8.into())] }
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

    /// Its memory.
    fn words(&self) -> usize {
        let numbers = self.multiples.iter().map(|(_, multiple)| multiple).chain([&self.constant]);
        numbers.map(|number| 4 + (number.bits() / 64) as usize).sum()
    }
}

/// What stands for a tree.
#[derive(Clone)]
pub(super) struct Measured {
    pub class: u32,
    pub number: Affine,
}

/// Says how a node's class and number follow from its children's.
pub(super) trait Measure {
    /// Whether numbers stop growing at 2⁶⁴, which keeps them cheap.
    const IS_CAPPED: bool = false;

    fn node(&mut self, symbol: u32, children: &[&Measured]) -> Measured;
}

/// The number of the tree that `code` denotes.
pub(super) fn measure(code: &Code, measure: impl Measure, fuel: Fuel) -> Result<BigUint> {
    let mut meter = Meter {
        measure,
        closures: Closures::new(code),
        fuel,
        trees: Vec::new(),
        is_kept: Vec::new(),
        scratch: Vec::new(),
        summaries: Map::default(),
        unknowns: 0,
    };
    let tree = meter.apply(&MAIN)?;
    Ok(meter.trees.swap_remove(tree as usize).number.constant)
}

/// The 64-bit words of a number that one step pays for: to compute them, and to keep them.
const WORDS_COMPUTED: usize = 32;
const WORDS_KEPT: usize = 4;

struct Meter<'c, M> {
    measure: M,
    closures: Closures<'c>,
    fuel: Fuel,
    trees: Vec<Measured>,
    /// Whether a closure or a summary holds the tree. The others lose their numbers when their call ends.
    is_kept: Vec<bool>,
    /// The trees made by the calls under way.
    scratch: Vec<Value>,
    /// For a call with classes in the place of its trees: its first unknown, and its result.
    summaries: Map<Box<[Value]>, (u64, Value)>,
    unknowns: u64,
}

impl<M: Measure> Meter<'_, M> {
    fn add(&mut self, mut tree: Measured) -> Result<Value> {
        self.fuel.spend(2 + tree.number.multiples.len() + tree.number.words() / WORDS_COMPUTED)?;
        tree.number.gather();
        if M::IS_CAPPED {
            tree.number.cap();
        }
        let value = self.trees.len() as Value;
        self.trees.push(tree);
        self.is_kept.push(false);
        self.scratch.push(value);
        Ok(value)
    }

    fn keep(&mut self, tree: Value) -> Result<()> {
        let was_kept = std::mem::replace(&mut self.is_kept[tree as usize], true);
        self.fuel.spend(if was_kept { 0 } else { self.trees[tree as usize].number.words() / WORDS_KEPT })
    }

    /// The places of the trees in a call.
    fn trees_in(&self, call: &[Value]) -> Vec<usize> {
        let parameters = self.closures.code.types.parameters(self.closures.ty(call[0]));
        (1..call.len()).zip(parameters).filter(|&(_, ty)| ty == Ty::TREE).map(|(place, _)| place).collect()
    }

    /// Works out a call whose places `trees` hold classes.
    fn summarise(&mut self, outline: Vec<Value>, trees: &[usize]) -> Result<(u64, Value)> {
        let (first, outer, mut call) = (self.unknowns, self.scratch.len(), outline.clone());
        for &place in trees {
            call[place] =
                self.add(Measured { class: outline[place], number: Affine::unknown(self.unknowns) })?;
            self.unknowns += 1;
        }
        let result = self.enter(&call)?;
        self.keep(result)?;
        for tree in self.scratch.drain(outer..).filter(|&tree| !self.is_kept[tree as usize]) {
            self.trees[tree as usize].number = Affine::default();
        }
        self.summaries.insert(outline.into(), (first, result));
        Ok((first, result))
    }
}

impl<M> Fueled for Meter<'_, M> {
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl<'c, M: Measure> Machine<'c> for Meter<'c, M> {
    fn closures(&self) -> &Closures<'c> {
        &self.closures
    }

    fn node(&mut self, symbol: u32, children: &[Value]) -> Result<Value> {
        let children: Vec<&Measured> = children.iter().map(|&child| &self.trees[child as usize]).collect();
        let tree = self.measure.node(symbol, &children);
        self.add(tree)
    }

    fn apply(&mut self, call: &[Value]) -> Result<Value> {
        if !self.closures.is_function(call[0]) {
            return self.enter(call);
        }
        let trees = self.trees_in(call);
        let mut outline = call.to_vec();
        trees.iter().for_each(|&place| outline[place] = self.trees[call[place] as usize].class);
        let (first, summary) = match self.summaries.get(&outline[..]) {
            Some(&known) => known,
            None => self.summarise(outline, &trees)?,
        };
        if trees.is_empty() {
            return Ok(summary);
        }
        let Measured { class, number: formula } = &self.trees[summary as usize];
        let mut number = Affine { constant: formula.constant.clone(), multiples: Vec::new() };
        for (name, multiple) in &formula.multiples {
            match name.checked_sub(first).and_then(|index| trees.get(index as usize)) {
                Some(&place) => number.add_scaled(&self.trees[call[place] as usize].number, multiple),
                // It came inside a closure, and belongs to a call that is still being worked out.
                None => number.multiples.push((*name, multiple.clone())),
            }
        }
        self.add(Measured { class: *class, number })
    }

    fn suspend(&mut self, call: &[Value], ty: Ty) -> Result<Value> {
        self.trees_in(call).into_iter().try_for_each(|place| self.keep(call[place]))?;
        Ok(self.closures.partial(call, ty))
    }
}
