//! The variables and symbols that a term can name at some point, sorted by how likely they are.

use std::collections::VecDeque;

use crate::program::term::Node;

/// Names that have been used are grouped by the binary logarithm of their count.
pub(super) const TIERS: usize = 24;

/// A name, by its group and its index there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Address {
    /// A parameter. The innermost is 0.
    Parameter(usize),
    /// A definition that has not been used. The oldest is 0.
    Unused(usize),
    Used {
        tier: usize,
        index: usize,
    },
}

#[derive(Clone, Copy)]
struct NameUsage {
    /// The position among the parameters, if it is one, or else in its tier.
    index: u32,
    is_parameter: bool,
    uses: u32,
    arguments: u32,
}

#[derive(Default)]
pub(super) struct Names {
    variables: Vec<NameUsage>,
    symbols: Vec<NameUsage>,
    /// The levels of the parameters, and of the unused definitions.
    parameters: Vec<u32>,
    unused: VecDeque<u32>,
    tiers: [Vec<Node>; TIERS],
    /// The unused definition after the one last taken. A compressor's terms use them in order.
    cursor: usize,
}

fn tier(uses: u32) -> usize {
    (uses.ilog2() as usize).min(TIERS - 1)
}

impl Names {
    pub fn parameters(&self) -> usize {
        self.parameters.len()
    }

    pub fn unused(&self) -> usize {
        self.unused.len()
    }

    pub fn in_tier(&self, tier: usize) -> usize {
        self.tiers[tier].len()
    }

    pub fn symbols(&self) -> usize {
        self.symbols.len()
    }

    /// The unused definition that is expected next. There must be one.
    pub fn expected(&self) -> usize {
        self.cursor.min(self.unused.len() - 1)
    }

    pub fn bind_parameter(&mut self) {
        let index = self.parameters.len() as u32;
        self.parameters.push(self.variables.len() as u32);
        self.variables.push(NameUsage { index, is_parameter: true, uses: 0, arguments: 0 });
    }

    pub fn bind_definition(&mut self, arguments: u32) {
        self.cursor = self.unused.len();
        self.unused.push_back(self.variables.len() as u32);
        self.variables.push(NameUsage { index: 0, is_parameter: false, uses: 0, arguments });
    }

    pub fn add_symbol(&mut self, rank: u32) {
        self.symbols.push(NameUsage { index: 0, is_parameter: false, uses: 0, arguments: rank });
    }

    /// Forgets the innermost variable.
    pub fn unbind(&mut self) {
        match self.variables[self.variables.len() - 1] {
            NameUsage { is_parameter: true, .. } => drop(self.parameters.pop()),
            NameUsage { uses: 0, .. } => drop(self.unused.pop_back()),
            NameUsage { uses, index, .. } => self.leave(tier(uses), index),
        }
        self.variables.pop();
    }

    fn entry(&mut self, name: Node) -> &mut NameUsage {
        match name {
            Node::Var(level) => &mut self.variables[level as usize],
            Node::Symbol(number) => &mut self.symbols[number as usize],
            _ => unreachable!("only variables and symbols are names"),
        }
    }

    fn leave(&mut self, tier: usize, index: u32) {
        self.tiers[tier].swap_remove(index as usize);
        if let Some(&moved) = self.tiers[tier].get(index as usize) {
            self.entry(moved).index = index;
        }
    }

    pub fn address(&mut self, name: Node) -> Address {
        match (*self.entry(name), name) {
            (NameUsage { is_parameter: true, index, .. }, _) => {
                Address::Parameter(self.parameters.len() - 1 - index as usize)
            }
            (NameUsage { uses: 0, .. }, Node::Var(level)) => {
                Address::Unused(self.unused.partition_point(|&older| older < level))
            }
            (NameUsage { uses, index, .. }, _) => Address::Used { tier: tier(uses), index: index as usize },
        }
    }

    pub fn name(&self, address: Address) -> Node {
        match address {
            Address::Parameter(index) => Node::Var(self.parameters[self.parameters.len() - 1 - index]),
            Address::Unused(index) => Node::Var(self.unused[index]),
            Address::Used { tier, index } => self.tiers[tier][index],
        }
    }

    /// How many arguments `name` is expected to have.
    pub fn arguments(&mut self, name: Node) -> u32 {
        self.entry(name).arguments
    }

    /// Notes a use of `name` with so many arguments.
    pub fn note(&mut self, name: Node, arguments: u32) {
        let old = *self.entry(name);
        let uses = old.uses.saturating_add(1);
        *self.entry(name) = NameUsage { uses, arguments: arguments.max(old.arguments), ..old };
        match (old, name) {
            (NameUsage { is_parameter: true, .. }, _) => return,
            (NameUsage { uses: 0, .. }, Node::Var(level)) => {
                self.cursor = self.unused.partition_point(|&older| older < level);
                self.unused.remove(self.cursor);
            }
            (NameUsage { uses: 0, .. }, _) => {}
            _ if tier(old.uses) == tier(uses) => return,
            _ => self.leave(tier(old.uses), old.index),
        }
        self.entry(name).index = self.tiers[tier(uses)].len() as u32;
        self.tiers[tier(uses)].push(name);
    }
}
