//! Decodes a prefix of a code, and watches the leaf that one bit belongs to.

use alloc::{string::String, vec::Vec};

use bitvec::{order::Msb0, vec::BitVec};

use crate::bits::Reader;
use crate::error::Result;
use crate::explain::words;
use crate::limits::Limits;
use crate::place::Place;
use crate::player::leaf::{Answer, Label, Question};
use crate::player::tracer::{Leaf, Listener};

/// What a probe that looks past its leaf may allocate. Made-up bits soon claim a huge length.
const SCOUTING_MEMORY: u64 = 4096;

/// What the decoder made of some bits.
pub(super) struct Probe {
    /// The value, as `Debug` shows it.
    pub(super) outcome: Result<String>,
    pub(super) watch: LeafWatcher,
}

/// Follows the decoder until the leaf that has the bit at `position` is complete.
#[derive(Default)]
pub(super) struct LeafWatcher {
    position: u64,
    pub(super) places: Vec<Place>,
    /// The question that is open, and its offset.
    pub(super) open: Option<(String, u64)>,
    pub(super) found: Option<FoundLeaf>,
}

pub(super) struct FoundLeaf {
    pub(super) question: Option<Question>,
    pub(super) index: Option<u128>,
    pub(super) answer: String,
}

impl Listener for LeafWatcher {
    #[inline]
    fn enter(&mut self, place: Place) {
        self.places.push(place);
    }

    #[inline]
    fn leave(&mut self) {
        self.places.pop();
    }

    #[inline]
    fn open(&mut self, label: &Label<'_>, offset: u64) {
        self.open = Some((words::question(label, self.places.last().copied()), offset));
    }

    #[inline]
    fn close(&mut self, leaf: &Leaf<'_>) {
        self.open = None;
        if leaf.bits.contains(&self.position) {
            let index = if let Answer::Index(index) = leaf.answer { Some(index) } else { None };
            self.found = Some(FoundLeaf { question: leaf.question, index, answer: words::answer(leaf) });
        }
    }
}

/// Probes one game, whatever its type.
pub(super) struct Prober<'a> {
    pub(super) limits: Limits,
    pub(super) run: &'a dyn Fn(Reader<'_>, Limits, &mut LeafWatcher) -> Result<String>,
}

impl Prober<'_> {
    /// Decodes `prefix`, as far as it goes.
    #[inline]
    pub(super) fn at(&self, prefix: &[bool]) -> Probe {
        self.decode(prefix, prefix.len(), self.limits)
    }

    /// The leaf that has the bit at `position`, if `bits` complete it.
    #[inline]
    pub(super) fn leaf(&self, bits: &[bool], position: usize) -> Option<FoundLeaf> {
        let memory = self.limits.memory().min(SCOUTING_MEMORY);
        self.decode(bits, position, self.limits.with_memory(memory).with_memory_per_byte(0)).watch.found
    }

    #[inline]
    fn decode(&self, bits: &[bool], position: usize, limits: Limits) -> Probe {
        let (packed, mut spare): (BitVec<u8, Msb0>, _) = (bits.iter().collect(), [0; 8]);
        let input = Reader::new(packed.as_raw_slice(), &mut spare).over(0..bits.len() as u64);
        let mut watch = LeafWatcher { position: position as u64, ..LeafWatcher::default() };
        Probe { outcome: (self.run)(input, limits, &mut watch), watch }
    }
}
