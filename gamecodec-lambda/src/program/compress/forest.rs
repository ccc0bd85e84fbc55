//! Linked trees in which a node and its child can be merged, and split again.

use std::ops::{Index, IndexMut};

/// No node, or the label of a node that is gone.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub label: u32,
    pub parent: u32,
    first_child: u32,
    next_sibling: u32,
}

/// Node 0 is the root of the tree that it was made from.
pub(super) struct Forest {
    links: Vec<Link>,
    /// The nodes that are gone, chained as siblings.
    free: u32,
}

impl Forest {
    /// The tree with these labels in preorder.
    pub fn new(labels: &[u32], ranks: &[u32]) -> Self {
        let unlinked = |&label: &u32| Link { label, parent: NONE, first_child: NONE, next_sibling: NONE };
        let mut forest = Self { links: labels.iter().map(unlinked).collect(), free: NONE };
        let mut subtrees = Vec::new();
        for (node, &label) in labels.iter().enumerate().rev() {
            let first = subtrees.len() - ranks[label as usize] as usize;
            subtrees.drain(first..).for_each(|child| forest.prepend(node as u32, child));
            subtrees.push(node as u32);
        }
        forest
    }

    pub fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        let some = |node: u32| Some(node).filter(|&node| node != NONE);
        std::iter::successors(some(self[node].first_child), move |&child| some(self[child].next_sibling))
    }

    /// A new node with no parent and no children.
    pub fn leaf(&mut self, label: u32) -> u32 {
        let link = Link { label, parent: NONE, first_child: NONE, next_sibling: NONE };
        if self.free == NONE {
            self.links.push(link);
            return self.links.len() as u32 - 1;
        }
        let node = self.free;
        self.free = std::mem::replace(&mut self[node], link).next_sibling;
        node
    }

    /// Makes `child` the first child of `node`.
    pub fn prepend(&mut self, node: u32, child: u32) {
        (self[child].parent, self[child].next_sibling) = (node, self[node].first_child);
        self[node].first_child = child;
    }

    pub fn release(&mut self, node: u32) {
        (self[node].label, self[node].next_sibling) = (NONE, self.free);
        self.free = node;
    }

    /// The link that leads to the child of `node` after `before`, or to its first child.
    fn link_after(&mut self, node: u32, before: Option<u32>) -> &mut u32 {
        match before {
            Some(sibling) => &mut self[sibling].next_sibling,
            None => &mut self[node].first_child,
        }
    }

    /// Puts the children of `child` in its place, and gives its parent `label`. Returns the parent.
    pub fn merge(&mut self, child: u32, label: u32) -> u32 {
        let Link { parent, first_child: mut moved, next_sibling: after, .. } = self[child];
        let mut before = self.children(parent).take_while(|&sibling| sibling != child).last();
        while moved != NONE {
            *self.link_after(parent, before) = moved;
            self[moved].parent = parent;
            (before, moved) = (Some(moved), self[moved].next_sibling);
        }
        *self.link_after(parent, before) = after;
        self[parent].label = label;
        self.release(child);
        parent
    }

    /// Puts a new node with `label` at `slot` of `node`, over the `rank` children that start there.
    pub fn split(&mut self, node: u32, slot: u32, label: u32, rank: u32) {
        let (child, before) = (self.leaf(label), self.children(node).take(slot as usize).last());
        let (mut moved, mut last) = (std::mem::replace(self.link_after(node, before), child), None);
        for _ in 0..rank {
            *self.link_after(child, last) = moved;
            self[moved].parent = child;
            (last, moved) = (Some(moved), self[moved].next_sibling);
        }
        *self.link_after(child, last) = NONE;
        (self[child].parent, self[child].next_sibling) = (node, moved);
    }
}

impl Index<u32> for Forest {
    type Output = Link;

    fn index(&self, node: u32) -> &Link {
        &self.links[node as usize]
    }
}

impl IndexMut<u32> for Forest {
    fn index_mut(&mut self, node: u32) -> &mut Link {
        &mut self.links[node as usize]
    }
}
