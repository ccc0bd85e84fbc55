//! Repeated β-expansion and simplification (figure 3 and section 5.1 of the paper).

use super::context::ContextFinder;
use crate::program::builder::Builder;
use crate::program::simplify::simplify;
use crate::program::term::{self, Indexed, Node};
use crate::program::{Set, Symbol, types};

/// How a descent explores.
#[derive(Clone, Copy)]
pub(super) struct Beam {
    /// The terms kept at each step.
    pub width: usize,
    /// The contexts tried in each.
    pub contexts: usize,
    /// The steps that may pass without a smaller term.
    pub patience: usize,
    /// Whether a definition may also be unfolded, to get out of a poor early choice.
    pub unfolds: bool,
}

/// The work that simplifying is charged for each node.
const WORK_TO_SIMPLIFY: u64 = 24;

/// The most definitions of one term that are tried for unfolding.
const MOST_UNFOLDED: usize = 24;

pub(super) struct Search<'a> {
    pub best: Vec<Node>,
    symbols: &'a [Symbol],
    spent: u64,
    budget: u64,
    progress: &'a mut dyn FnMut(f64),
}

impl<'a> Search<'a> {
    pub fn new(
        start: Vec<Node>,
        symbols: &'a [Symbol],
        budget: u64,
        progress: &'a mut dyn FnMut(f64),
    ) -> Self {
        Self { best: start, symbols, spent: 0, budget, progress }
    }

    fn is_spent(&self) -> bool {
        self.spent >= self.budget
    }

    /// Keeps `nodes` if it is the smallest yet, and queries could type it at once.
    pub fn offer(&mut self, nodes: &[Node]) {
        if term::size(nodes) < term::size(&self.best) && types::is_simple(nodes, self.symbols) {
            self.best = nodes.to_vec();
        }
    }

    /// Goes down from `start` until patience or the budget ends. Returns the least size that it met.
    pub fn descend(&mut self, start: Vec<Node>, beam: Beam) -> usize {
        let (mut least, mut idle) = (term::size(&start), 0);
        let mut seen = Set::from_iter([start.clone()]);
        let mut front = vec![start];
        while !front.is_empty() && idle < beam.patience && !self.is_spent() {
            let mut next = Set::default();
            for nodes in &front {
                self.neighbours(nodes, beam, &mut next);
            }
            front = next.into_iter().filter(|nodes| !seen.contains(nodes)).collect();
            front.sort_by_cached_key(|nodes| term::size(nodes));
            front.truncate(beam.width);
            seen.extend(front.iter().cloned());
            idle += 1;
            for nodes in &front {
                self.offer(nodes);
                if term::size(nodes) < least {
                    (least, idle) = (term::size(nodes), 0);
                }
            }
        }
        least
    }

    fn neighbours(&mut self, nodes: &[Node], beam: Beam, found: &mut Set<Vec<Node>>) {
        if self.is_spent() {
            return;
        }
        let mut finder = ContextFinder::new(nodes);
        for context in finder.contexts(beam.contexts) {
            self.add(finder.share(&context), found);
        }
        self.spent += finder.work;
        if beam.unfolds {
            let term = Indexed::new(nodes);
            let mut definitions: Vec<usize> = term.lets().collect();
            definitions.sort_by_key(|&at| (term.uses(at).saturating_sub(1)) * (term.second(at) - at));
            for &binder in definitions.iter().take(MOST_UNFOLDED) {
                if let Some(unfolded) = Builder::unfold(&term, |at| at == binder, 2 * nodes.len()) {
                    self.add(unfolded, found);
                }
            }
        }
        (self.progress)((self.spent as f64 / self.budget as f64).min(1.0));
    }

    fn add(&mut self, nodes: Vec<Node>, found: &mut Set<Vec<Node>>) {
        self.spent += WORK_TO_SIMPLIFY * nodes.len() as u64;
        found.insert(simplify(nodes));
    }
}
