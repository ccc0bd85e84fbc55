//! From Re-Pair's grammar to a term (section 2.4 of the paper).

use super::forest::NONE;
use super::repair::Grammar;
use super::terms::{LOCAL, join};
use crate::program::term::Node;

/// The label of a rule's parameter. They occur once each, in order.
const HOLE: u32 = NONE - 1;

/// Which rules get a `let`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    /// Those that do not make the term larger.
    Profitable,
    /// All that are used twice, which shows more of the structure.
    Shared,
}

impl Grammar {
    fn symbol_count(&self) -> usize {
        self.ranks.len() - self.rules.len()
    }

    /// The term, with each definition placed just before the first that needs it.
    pub fn into_nodes(mut self, keep: Keep) -> Vec<Node> {
        let is_kept = self.kept(keep);
        let kept_rules: Vec<usize> =
            (self.symbol_count()..self.ranks.len()).filter(|&rule| is_kept[rule]).collect();
        let mut names: Vec<Node> = (0..self.ranks.len() as u32).map(Node::Symbol).collect();
        kept_rules.iter().zip(0..).for_each(|(&rule, part)| names[rule] = Node::Var(part));
        let start = self.spell(0, &is_kept);
        let mut parts = Vec::with_capacity(kept_rules.len() + 1);
        for rule in kept_rules {
            let body = self.body(rule as u32, &is_kept);
            parts.push(self.write(&body, &names));
        }
        parts.push(self.write(&start, &names));
        drop((self, start, names));
        join(&parts)
    }

    /// Whether each label stays. The others are spelled out wherever they occur.
    fn kept(&self, keep: Keep) -> Vec<bool> {
        let mut uses = vec![0_u64; self.ranks.len()];
        let mut pending = vec![0];
        while let Some(node) = pending.pop() {
            uses[self.forest[node].label as usize] += 1;
            pending.extend(self.forest.children(node));
        }
        for pair in &self.rules {
            uses[pair.parent as usize] += 1;
            uses[pair.child as usize] += 1;
        }
        // How many nodes each label comes to, and whether it is one for being kept.
        let mut lengths = vec![1_u64; self.symbol_count()];
        for (label, pair) in (lengths.len()..).zip(&self.rules) {
            let length = lengths[pair.parent as usize] + lengths[pair.child as usize];
            let (saved, cost) =
                (uses[label] * 2 * (length - 1), 2 * length + 3 * u64::from(self.ranks[label]) + 1);
            let is_kept = uses[label] > 1 && (keep == Keep::Shared || saved >= cost);
            lengths.push(if is_kept { 1 } else { length });
        }
        lengths.into_iter().map(|length| length == 1).collect()
    }

    /// The right side of a rule.
    fn body(&mut self, rule: u32, is_kept: &[bool]) -> Vec<u32> {
        let root = self.forest.leaf(rule);
        for _ in 0..self.ranks[rule as usize] {
            let hole = self.forest.leaf(HOLE);
            self.forest.prepend(root, hole);
        }
        self.undo(root);
        self.spell(root, is_kept)
    }

    /// Takes back the replacement that gave `node` its label.
    fn undo(&mut self, node: u32) {
        let pair = self.rules[self.forest[node].label as usize - self.symbol_count()];
        self.forest[node].label = pair.parent;
        self.forest.split(node, pair.slot, pair.child, self.ranks[pair.child as usize]);
    }

    /// Uses up a tree, and gives its labels in preorder with only kept rules among them.
    fn spell(&mut self, root: u32, is_kept: &[bool]) -> Vec<u32> {
        let (mut labels, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            while is_kept.get(self.forest[node].label as usize) == Some(&false) {
                self.undo(node);
            }
            labels.push(self.forest[node].label);
            let first = pending.len();
            pending.extend(self.forest.children(node));
            pending[first..].reverse();
            self.forest.release(node);
        }
        labels
    }

    /// Writes a body as a function of its holes, with the `names` of its labels.
    fn write(&self, body: &[u32], names: &[Node]) -> Vec<Node> {
        let rank = |label: u32| if label == HOLE { 0 } else { self.ranks[label as usize] as usize };
        // η: a hole that is the root's last child need not be written.
        let (mut written, mut missing) = (1, 0);
        for (index, &label) in body.iter().enumerate().skip(1) {
            let is_child = missing == 0;
            missing = missing + usize::from(is_child) + rank(label) - 1;
            if !(is_child && label == HOLE) {
                written = index + 1;
            }
        }
        let (body, dropped) = (&body[..written], body.len() - written);
        let mut nodes = Vec::with_capacity(2 * body.len());
        nodes.extend(body.iter().filter(|&&label| label == HOLE).map(|_| Node::Lam));
        let mut parameter = LOCAL;
        for (index, &label) in body.iter().enumerate() {
            nodes.extend((0..rank(label) - if index == 0 { dropped } else { 0 }).map(|_| Node::App));
            nodes.push(if label == HOLE { Node::Var(parameter) } else { names[label as usize] });
            parameter += u32::from(label == HOLE);
        }
        nodes
    }
}
