//! The symbols and rules that are known so far, in a crit-bit tree by how their texts start.

/// How many bytes of a text order it. Texts that agree on those go by their numbers.
const HEAD: usize = 24;

/// A key has these bits for each byte of the head: whether the text has that byte, and then the byte.
pub(super) const BITS_PER_BYTE: usize = 9;
const HEAD_BITS: usize = HEAD * BITS_PER_BYTE;

/// The two ends of the text that a symbol or a rule stands for. The rest is never expanded.
#[derive(Clone, Copy, Default)]
pub(super) struct Ends {
    head: [u8; HEAD],
    length: u8,
    /// The last eight bytes, the very last lowest.
    tail: u64,
}

impl Ends {
    pub fn push(&mut self, byte: u8) {
        if let Some(free) = self.head.get_mut(usize::from(self.length)) {
            (*free, self.length) = (byte, self.length + 1);
        }
        self.tail = self.tail << 8 | u64::from(byte);
    }

    pub fn append(&mut self, other: &Self) {
        let tail = other.after(self.tail);
        other.head().iter().for_each(|&byte| self.push(byte));
        self.tail = tail;
    }

    pub fn head(&self) -> &[u8] {
        &self.head[..self.length.into()]
    }

    /// The last eight bytes, when the text follows `history`.
    pub fn after(&self, history: u64) -> u64 {
        history.unbounded_shl(8 * u32::from(self.length)) | self.tail
    }
}

/// A way down the tree, with what is known of the entries below it.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    /// A branch if `entries` is above 1, and otherwise an entry.
    pub target: u32,
    pub entries: u32,
    pub uses: u32,
    /// The rules that have not been used since they were defined. Each is likely to be.
    pub unused: u32,
    /// When one was last defined or used.
    pub time: u32,
}

pub(super) struct Branch {
    /// The first bit on which the keys below differ.
    pub position: usize,
    pub edges: [Edge; 2],
}

/// A branch and one of its edges.
pub(super) type Turn = (usize, bool);

#[derive(Default)]
pub(super) struct Dictionary {
    pub entries: Vec<Ends>,
    /// Branch n came with entry n + 1, which is below it.
    pub branches: Vec<Branch>,
    root: Edge,
}

impl Dictionary {
    pub fn key_bit(&self, entry: u32, position: usize) -> bool {
        let byte = self.entries[entry as usize].head().get(position / BITS_PER_BYTE);
        match position.checked_sub(HEAD_BITS) {
            Some(place) => entry << place >> 31 == 1,
            None => {
                byte.is_some_and(|&byte| (0x100 | u32::from(byte)) >> (8 - position % BITS_PER_BYTE) & 1 == 1)
            }
        }
    }

    /// Goes down to an entry by the edges that `choose` picks at each branch, and leaves the way in `path`.
    pub fn descend(&self, path: &mut Vec<Turn>, mut choose: impl FnMut(usize) -> bool) -> u32 {
        path.clear();
        let mut edge = &self.root;
        while edge.entries > 1 {
            let (branch, side) = (edge.target as usize, choose(edge.target as usize));
            path.push((branch, side));
            edge = &self.branches[branch].edges[usize::from(side)];
        }
        edge.target
    }

    fn edge(&mut self, turn: Option<&Turn>) -> &mut Edge {
        turn.map_or(&mut self.root, |&(branch, side)| &mut self.branches[branch].edges[usize::from(side)])
    }

    fn update(&mut self, path: &[Turn], change: impl Fn(&mut Edge)) {
        change(&mut self.root);
        path.iter().for_each(|turn| change(self.edge(Some(turn))));
    }

    /// Counts a use of the entry at the end of `path`.
    pub fn count_use(&mut self, path: &[Turn], time: u32) {
        let was_unused = self.edge(path.last()).unused;
        self.update(path, |edge| {
            *edge = Edge { uses: edge.uses + 1, unused: edge.unused - was_unused, time, ..*edge }
        });
    }

    /// Adds an entry, and leaves the way to it in `path`.
    pub fn insert(&mut self, ends: Ends, is_rule: bool, time: u32, path: &mut Vec<Turn>) -> u32 {
        let entry = self.entries.len() as u32;
        let leaf = Edge { target: entry, entries: 1, uses: (!is_rule).into(), unused: is_rule.into(), time };
        self.entries.push(ends);
        let nearest = self.descend(path, |branch| self.key_bit(entry, self.branches[branch].position));
        let differs = |&position: &usize| self.key_bit(entry, position) != self.key_bit(nearest, position);
        let Some(position) = (0..HEAD_BITS + 32).find(differs) else {
            self.root = leaf;
            return entry;
        };
        path.truncate(path.partition_point(|&(branch, _)| self.branches[branch].position < position));
        let (branch, side, old) =
            (self.branches.len(), self.key_bit(entry, position), *self.edge(path.last()));
        self.branches.push(Branch { position, edges: if side { [old, leaf] } else { [leaf, old] } });
        self.edge(path.last()).target = branch as u32;
        self.update(path, |edge| {
            (edge.entries, edge.time) = (edge.entries + 1, time);
            (edge.uses, edge.unused) = (edge.uses + leaf.uses, edge.unused + leaf.unused);
        });
        path.push((branch, side));
        entry
    }
}
