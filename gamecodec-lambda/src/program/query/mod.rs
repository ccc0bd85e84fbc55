//! Questions that are answered on the program (section 4.1 of the paper).

mod machine;
mod measure;
mod model;
mod pattern;

use num_bigint::BigUint;

pub(super) use self::machine::{Algebra, Machine, Value};
use self::measure::{Measure, measure};
pub(super) use self::model::{MAIN, Model};
pub(super) use self::pattern::names;
use self::pattern::{Before, Count, Early, Nodes, Pattern};
use super::automata::Rules;
use super::types::Code;
use super::{Automaton, ErrorKind, Expansion, Program, Result};

/// The steps for a first try at an exact position.
const BRIEF_STEPS: u64 = 1 << 14;

/// How far into a tall program a first occurrence is sought.
const EARLY_CAPS: [u32; 3] = [4, 32, 256];

/// A larger program is left to the expansion, which would hardly take longer than measuring it.
const MOST_NODES_TO_FORESEE: usize = 1 << 16;

/// Queries. None of them expands the program.
///
/// A pattern is written as the data is: bytes, or text that is cut into words. For a tree it is names
/// with spaces between them, each a child of the one before; for XML the same, or `parent/child`.
///
/// Each fails with [`NotATree`](super::ErrorKind::NotATree) if the program has no type, with
/// [`StepLimit`](super::ErrorKind::StepLimit) at the step limit, and with
/// [`Mismatch`](super::ErrorKind::Mismatch) for an empty pattern.
impl Program {
    /// Whether the automaton accepts the tree.
    pub fn is_accepted_by(&self, automaton: &Automaton) -> Result<bool> {
        self.satisfies(automaton.rules())
    }

    pub(super) fn satisfies(&self, rules: &Rules) -> Result<bool> {
        let (code, fuel) = Code::new(&self.term, self.limits)?;
        let mut model = Model::new(&code, rules.bind(self.term.symbols()), fuel);
        let class = model.class()?;
        Ok(model.algebra.accepts(class))
    }

    /// Whether the pattern occurs.
    pub fn contains(&self, pattern: impl AsRef<[u8]>) -> Result<bool> {
        let (code, fuel) = Code::new(&self.term, self.limits)?;
        let mut model = Model::new(&code, self.pattern(pattern.as_ref())?, fuel);
        let class = model.class()?;
        Ok(model.algebra.has_occurrence(class))
    }

    /// Where the pattern first starts: how many letters, nodes or elements come before it in preorder.
    pub fn first(&self, pattern: impl AsRef<[u8]>) -> Result<Option<BigUint>> {
        if !self.contains(&pattern)? {
            return Ok(None);
        }
        let pattern = pattern.as_ref();
        let exact = |steps: u64| self.measure(Before(self.pattern(pattern)?), steps).map(Some);
        match exact(self.limits.steps().min(BRIEF_STEPS)) {
            Err(error) if error.kind() == ErrorKind::StepLimit => {}
            outcome => return outcome,
        }
        // The program is tall. A position near the start needs none of its large numbers.
        for cap in EARLY_CAPS {
            let (code, fuel) = Code::new(&self.term, self.limits.with_steps(self.limits.steps() / 8))?;
            let mut model = Model::new(&code, Early::new(self.pattern(pattern)?, cap), fuel);
            let Ok(class) = model.class() else { break };
            if let Some(position) = model.algebra.position(class) {
                return Ok(Some(position.into()));
            }
        }
        exact(self.limits.steps())
    }

    /// At how many places the pattern starts. Occurrences may overlap.
    pub fn count(&self, pattern: impl AsRef<[u8]>) -> Result<BigUint> {
        self.measure(Count(self.pattern(pattern.as_ref())?), self.limits.steps())
    }

    /// How many nodes the tree has.
    pub fn node_count(&self) -> Result<BigUint> {
        self.measure(Nodes::<false>, self.limits.steps())
    }

    /// An expansion that is meant to be finished, and so fails early if it can.
    pub(super) fn expand_whole(&self) -> Result<Expansion<'_>> {
        if self.term.nodes().len() > MOST_NODES_TO_FORESEE || self.limits.output() == u64::MAX {
            return Ok(self.expand());
        }
        match self.measure(Nodes::<true>, self.limits.steps() / 2) {
            Ok(nodes) if nodes > self.limits.output().into() => Err(self.limits.too_long()),
            Ok(_) => Ok(self.expand()),
            // It may well be infinite, so its output earns it no more steps.
            Err(_) => Ok(self.expand().without_earnings()),
        }
    }

    fn pattern(&self, pattern: &[u8]) -> Result<Pattern<'_>> {
        Pattern::new(self.format, self.term.symbols(), pattern)
    }

    fn measure(&self, what: impl Measure, steps: u64) -> Result<BigUint> {
        let (code, fuel) = Code::new(&self.term, self.limits.with_steps(steps))?;
        measure(&code, what, fuel)
    }
}
