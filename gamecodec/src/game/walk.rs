//! Walks a game's tree by decoding ever longer prefixes.

use alloc::collections::VecDeque;

use super::Game;
use super::replay::{Ended, dry_run};
use crate::bits::{BitBuffer, Put};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, Limits};

/// What a prefix leads to.
pub(crate) enum PrefixOutcome<T> {
    Value(T),
    Question,
    /// An error, whatever follows.
    Refused(Error),
}

/// The nodes of a tree, the shortest prefix first, and then 1 before 0.
#[derive(Clone, Debug)]
pub(crate) struct TreeWalk {
    open: VecDeque<BitBuffer>,
    /// A node takes one step, and one for each bit that leads to it, so steps bound both time and memory.
    steps: u64,
    limits: Limits,
}

impl TreeWalk {
    pub(crate) fn new(steps: u64, limits: Limits) -> Self {
        Self { open: [BitBuffer::default()].into(), steps, limits }
    }

    /// The next node. After the error that the steps have run out there are no more.
    pub(crate) fn next_node<T>(
        &mut self,
        game: &impl Game<T>,
    ) -> Option<Result<(BitBuffer, PrefixOutcome<T>)>> {
        let mut prefix = self.open.pop_front()?;
        let Some(steps) = self.steps.checked_sub(1 + prefix.len()) else {
            self.open = VecDeque::new();
            let message = "the search of the game has used all its steps; give it more";
            return Some(Err(Error::fixed(ErrorKind::Limit, message).at_offset(prefix.len())));
        };
        self.steps = steps;
        let node = match dry_run(game, &mut prefix, &mut Ended(None), Budget::new(self.limits)).0 {
            Ok(value) => PrefixOutcome::Value(value),
            Err(error) if error.kind() == ErrorKind::Truncated => {
                for bit in [1, 0] {
                    let mut child = prefix.clone();
                    child.put(bit, 1);
                    self.open.push_back(child);
                }
                PrefixOutcome::Question
            }
            Err(error) => PrefixOutcome::Refused(error),
        };
        Some(Ok((prefix, node)))
    }

    /// The next value and its code. A value that passes the limits is an error, and bits that spell none are
    /// passed over.
    pub(crate) fn next_value<T>(&mut self, game: &impl Game<T>) -> Option<Result<(BitBuffer, T)>> {
        loop {
            match self.next_node(game)? {
                Ok((code, PrefixOutcome::Value(value))) => return Some(Ok((code, value))),
                Ok((code, PrefixOutcome::Refused(error))) if error.kind() == ErrorKind::Limit => {
                    return Some(Err(error.at_offset(code.len())));
                }
                Ok(_) => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
