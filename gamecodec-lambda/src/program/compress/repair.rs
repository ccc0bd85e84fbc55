//! Re-Pair on trees: the most frequent pair of a node and a child becomes one node, again and again.
//!
//! After Lohrey, Maneth and Mennicke, *Tree structure compression with RePair*. Every pair that a
//! replacement creates holds the new label, so all occurrences of a pair are known when it is first seen
//! and can only die afterwards. They are listed once and checked when the pair comes up, which needs no
//! table of pairs and no links between occurrences.

use std::collections::BinaryHeap;

use super::forest::{Forest, NONE};

/// A replacement visits every child, so a node with more than this takes no part as a parent.
const MOST_CHILDREN: u32 = 64;

/// A node, and its child at `slot`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub parent: u32,
    pub slot: u32,
    pub child: u32,
}

/// A tree over symbols and rules. The labels of rules follow those of the symbols.
pub(super) struct Grammar {
    pub forest: Forest,
    pub ranks: Vec<u32>,
    pub rules: Vec<Pair>,
}

/// A pair with the child node of each occurrence, in preorder.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    count: u32,
    /// Among equals the oldest labels go first, which keeps the grammar balanced.
    age: std::cmp::Reverse<(u32, Pair)>,
    nodes: Box<[u32]>,
}

struct Repair {
    grammar: Grammar,
    queue: BinaryHeap<Candidate>,
    most_parameters: u32,
    is_taken: Vec<bool>,
}

/// Compresses the tree with these labels in preorder. A rule may have `most_parameters`, or as many as its root
/// has children. `progress` is told the fraction that is done.
pub(super) fn repair(
    labels: &[u32],
    ranks: Vec<u32>,
    most_parameters: u32,
    progress: &mut dyn FnMut(f64),
) -> Grammar {
    let (forest, total) = (Forest::new(labels, &ranks), labels.len());
    let grammar = Grammar { forest, ranks, rules: Vec::new() };
    let mut repair =
        Repair { grammar, queue: BinaryHeap::new(), most_parameters, is_taken: vec![false; total] };
    repair.enqueue((1..total as u32).filter_map(|node| repair.occurrence(node)).collect());
    let mut replaced = 0;
    while let Some(Candidate { count, age: std::cmp::Reverse((_, pair)), nodes }) = repair.queue.pop() {
        let mut nodes = nodes.into_vec();
        nodes.retain(|&node| repair.is_alive(pair, node));
        let disjoint = repair.disjoint(pair, &nodes);
        // Taking a count that is nearly right bounds how often a list is checked.
        if disjoint.len() as u32 >= count - count / 16 {
            repair.replace(pair, &disjoint);
            replaced += disjoint.len();
            progress(replaced as f64 / total as f64);
        } else {
            repair.offer(pair, disjoint.len(), nodes);
        }
    }
    repair.grammar
}

impl Repair {
    /// The pair that ends in `node`, if it may be replaced.
    fn occurrence(&self, node: u32) -> Option<(Pair, u32)> {
        let Grammar { forest, ranks, .. } = &self.grammar;
        let above = Some(forest[node].parent).filter(|&above| above != NONE)?;
        let (parent, child) = (forest[above].label, forest[node].label);
        let (outer, inner) = (ranks[parent as usize], ranks[child as usize]);
        if outer > MOST_CHILDREN || outer - 1 + inner > self.most_parameters.max(outer) {
            return None;
        }
        let slot = forest.children(above).position(|sibling| sibling == node)? as u32;
        Some((Pair { parent, slot, child }, node))
    }

    fn is_alive(&self, pair: Pair, node: u32) -> bool {
        let forest = &self.grammar.forest;
        forest[node].label == pair.child && forest[forest[node].parent].label == pair.parent
    }

    /// The occurrences that can be replaced together. Only a pair of equal labels overlaps itself.
    fn disjoint(&mut self, pair: Pair, nodes: &[u32]) -> Vec<u32> {
        let mut nodes = nodes.to_vec();
        if pair.parent == pair.child {
            nodes.retain(|&node| {
                self.is_taken[node as usize] = !self.is_taken[self.grammar.forest[node].parent as usize];
                self.is_taken[node as usize]
            });
            nodes.iter().for_each(|&node| self.is_taken[node as usize] = false);
        }
        nodes
    }

    fn enqueue(&mut self, mut occurrences: Vec<(Pair, u32)>) {
        occurrences.sort_unstable();
        for group in occurrences.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
            let (pair, nodes): (Pair, Vec<u32>) = (group[0].0, group.iter().map(|&(_, node)| node).collect());
            let count = self.disjoint(pair, &nodes).len();
            self.offer(pair, count, nodes);
        }
    }

    fn offer(&mut self, pair: Pair, count: usize, nodes: Vec<u32>) {
        if count > 1 {
            let age = std::cmp::Reverse((pair.parent.max(pair.child), pair));
            self.queue.push(Candidate { count: count as u32, age, nodes: nodes.into() });
        }
    }

    fn replace(&mut self, pair: Pair, nodes: &[u32]) {
        let Grammar { forest, ranks, rules } = &mut self.grammar;
        let label = ranks.len() as u32;
        ranks.push(ranks[pair.parent as usize] - 1 + ranks[pair.child as usize]);
        rules.push(pair);
        let merged: Vec<u32> = nodes.iter().map(|&node| forest.merge(node, label)).collect();
        let forest = &self.grammar.forest;
        // A child with the new label is itself among the merged nodes.
        let around =
            |&node: &u32| forest.children(node).filter(|&child| forest[child].label != label).chain([node]);
        self.enqueue(merged.iter().flat_map(around).filter_map(|node| self.occurrence(node)).collect());
    }
}
