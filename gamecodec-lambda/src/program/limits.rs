//! Bounds on the work of one call.

use super::{Error, ErrorKind, Result};
use crate::with_stack;

/// Bounds on work and output. A program may diverge, or denote a tree that no disk can hold.
///
/// Steps are counted and not timed, so a call that succeeds once always does.
///
/// ```
/// use gamecodec_lambda::program::{ErrorKind, Limits, Program};
///
/// let endless: Program = r"(\x. x x) (\x. x x)".parse()?;
/// let error = endless.with_limits(Limits::new().with_steps(1000)).to_data().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::StepLimit);
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    steps: u64,
    output: u64,
}

impl Limits {
    /// The defaults: 2²⁶ steps and 2³⁰ nodes of output.
    pub const fn new() -> Self {
        Self { steps: 1 << 26, output: 1 << 30 }
    }

    /// Sets the steps that a call may take, beyond 256 for each node of the program.
    ///
    /// An expansion gets as many again for each node that it gives, unless the whole of a small program
    /// is asked for and its size could not be foreseen.
    ///
    /// A step keeps some tens of bytes at most, so this bounds memory too.
    #[must_use]
    pub const fn with_steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Sets how many nodes an expansion may have. A word has one for each letter and one for its end.
    ///
    /// `u64::MAX` is no limit.
    #[must_use]
    pub const fn with_output(self, nodes: u64) -> Self {
        Self { output: nodes, ..self }
    }

    /// The steps that a call may take.
    pub const fn steps(&self) -> u64 {
        self.steps
    }

    /// How many nodes an expansion may have.
    pub const fn output(&self) -> u64 {
        self.output
    }

    pub(super) fn too_long(&self) -> Error {
        let most = self.output;
        Error::new(
            ErrorKind::OutputLimit,
            format_args!("the tree is larger than the output limit of {most} nodes"),
        )
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

const STEPS_PER_NODE: u64 = 256;

/// What a level of recursion costs until it returns, for the stack that it holds.
const STEPS_PER_LEVEL: u64 = 32;

/// The steps that are left.
#[derive(Debug)]
pub(super) struct Fuel {
    left: u64,
    capacity: u64,
}

impl Fuel {
    pub fn new(steps: u64) -> Self {
        Self { left: steps, capacity: steps }
    }

    /// The allowance for work on a term of `nodes` nodes.
    pub fn for_term(limits: Limits, nodes: usize) -> Self {
        Self::new(limits.steps.saturating_add(STEPS_PER_NODE * nodes as u64))
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let left = self.left.checked_sub(steps as u64);
        self.left = left.unwrap_or(0);
        if left.is_some() { Ok(()) } else { Err(exhausted()) }
    }

    /// Earns the steps of one node of output. They do not pile up, so a late divergence stops as soon.
    #[inline]
    pub fn earn(&mut self) {
        self.left = self.left.saturating_add(STEPS_PER_NODE).min(self.capacity);
    }
}

#[cold]
fn exhausted() -> Error {
    Error::new(ErrorKind::StepLimit, "the step limit was met: the program may diverge, or need more steps")
}

/// A recursive computation that runs on fuel.
pub(super) trait HasFuel: Sized {
    fn fuel(&mut self) -> &mut Fuel;

    /// Runs `part` one level deeper.
    #[inline]
    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.fuel().spend(STEPS_PER_LEVEL as usize + 1)?;
        let outcome = with_stack(|| part(self));
        self.fuel().left += STEPS_PER_LEVEL;
        outcome
    }
}
