//! Exact facts about a program's tree, without the tree.
//!
//! A tree is its class and a formula. Once the classes of a call's tree arguments are known, the formula of its
//! result follows from theirs. So each call is worked out once, with unknowns for those, and after that costs
//! only a substitution.

use super::machine::{Closures, Machine, Value};
use super::model::MAIN;
use crate::program::limits::{Fuel, HasFuel};
use crate::program::types::{Ty, TypedProgram};
use crate::program::{Map, Result};

/// What stands for a tree.
#[derive(Clone)]
pub(super) struct Measured<F> {
    pub class: u32,
    pub formula: F,
}

/// Something to know about a tree, as a formula in the unknowns that stand for its subtrees.
pub(super) trait Summary {
    type Formula: Default;

    fn unknown(name: u64) -> Self::Formula;

    fn node(&mut self, symbol: u32, children: &[&Measured<Self::Formula>]) -> Measured<Self::Formula>;

    /// A call whose formula is of no use is worked out again for each of its arguments.
    fn is_usable(_formula: &Self::Formula) -> bool {
        true
    }

    /// `formula` with the `value` of each unknown that has one.
    fn substitute<'a>(
        &mut self,
        formula: &'a Self::Formula,
        value: impl Fn(u64) -> Option<&'a Self::Formula>,
    ) -> Self::Formula;

    /// Puts a new formula in its shortest form, and returns the steps that making it took.
    fn settle(&mut self, formula: &mut Self::Formula) -> usize;

    /// Its memory, in 64-bit words.
    fn words(formula: &Self::Formula) -> usize;
}

/// The formula of the tree that `code` denotes, which has no unknowns.
pub(super) fn measure<M: Summary>(code: &TypedProgram, measure: &mut M, fuel: Fuel) -> Result<M::Formula> {
    let mut summarizer = Summarizer {
        measure,
        closures: Closures::new(code),
        fuel,
        trees: Vec::new(),
        is_kept: Vec::new(),
        scratch: Vec::new(),
        summaries: Map::default(),
        unknowns: 0,
    };
    let tree = summarizer.apply(&MAIN)?;
    Ok(summarizer.trees.swap_remove(tree as usize).formula)
}

/// The 64-bit words of a formula that one step keeps.
const WORDS_KEPT: usize = 4;

struct Summarizer<'c, M: Summary> {
    measure: &'c mut M,
    closures: Closures<'c>,
    fuel: Fuel,
    trees: Vec<Measured<M::Formula>>,
    /// Whether a closure or a summary holds the tree. The others lose their formulas when their call ends.
    is_kept: Vec<bool>,
    /// The trees made by the calls under way.
    scratch: Vec<Value>,
    /// For a call with classes in the place of its trees: its first unknown, and its result.
    summaries: Map<Box<[Value]>, (u64, Value)>,
    unknowns: u64,
}

impl<M: Summary> Summarizer<'_, M> {
    fn add(&mut self, mut tree: Measured<M::Formula>) -> Result<Value> {
        self.fuel.spend(self.measure.settle(&mut tree.formula))?;
        let value = self.trees.len() as Value;
        self.trees.push(tree);
        self.is_kept.push(false);
        self.scratch.push(value);
        Ok(value)
    }

    fn keep(&mut self, tree: Value) -> Result<()> {
        let was_kept = std::mem::replace(&mut self.is_kept[tree as usize], true);
        self.fuel.spend(if was_kept { 0 } else { M::words(&self.trees[tree as usize].formula) / WORDS_KEPT })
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
            call[place] = self.add(Measured { class: outline[place], formula: M::unknown(self.unknowns) })?;
            self.unknowns += 1;
        }
        let result = self.enter(&call)?;
        self.keep(result)?;
        for tree in self.scratch.drain(outer..).filter(|&tree| !self.is_kept[tree as usize]) {
            self.trees[tree as usize].formula = M::Formula::default();
        }
        self.summaries.insert(outline.into(), (first, result));
        Ok((first, result))
    }
}

impl<M: Summary> HasFuel for Summarizer<'_, M> {
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl<'c, M: Summary> Machine<'c> for Summarizer<'c, M> {
    fn closures(&self) -> &Closures<'c> {
        &self.closures
    }

    fn node(&mut self, symbol: u32, children: &[Value]) -> Result<Value> {
        let children: Vec<_> = children.iter().map(|&child| &self.trees[child as usize]).collect();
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
        let Measured { class, formula } = &self.trees[summary as usize];
        if !M::is_usable(formula) {
            return self.enter(call);
        }
        // Any other unknown came inside a closure, and belongs to a call that is still being worked out.
        let formula = self.measure.substitute(formula, |name| {
            let &place = trees.get(usize::try_from(name.checked_sub(first)?).ok()?)?;
            Some(&self.trees[call[place] as usize].formula)
        });
        self.add(Measured { class: *class, formula })
    }

    fn suspend(&mut self, call: &[Value], ty: Ty) -> Result<Value> {
        self.trees_in(call).into_iter().try_for_each(|place| self.keep(call[place]))?;
        Ok(self.closures.partial(call, ty))
    }
}
