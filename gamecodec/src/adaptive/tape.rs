//! Leaves that have been heard and not yet coded, so that the encoder can plan from them.

use alloc::vec::Vec;

use super::engine::Engine;
use super::knowledge::Span;
use super::leaf::{LeafKind, SiteLeaf};
use super::range::RangeEncoder;

pub(super) struct Recorded {
    pub(super) ask: SiteLeaf,
    /// The position of its message's first leaf on the tape.
    pub(super) message_start: u32,
    /// A number, or the span of a string on the tape.
    pub(super) value: u64,
}

pub(super) struct Tape {
    pub(super) leaves: Vec<Recorded>,
    texts: Vec<u8>,
    message_start: u32,
    most_leaves: usize,
}

impl Tape {
    /// Holds `most_leaves`, with strings of 64 bytes each on average.
    pub(super) fn new(most_leaves: usize) -> Self {
        Self { leaves: Vec::new(), texts: Vec::new(), message_start: 0, most_leaves }
    }

    pub(super) fn has_room_for(&self, text: &[u8]) -> bool {
        self.leaves.len() < self.most_leaves && self.texts.len() + text.len() <= 64 * self.most_leaves
    }

    #[inline]
    pub(super) fn record(&mut self, ask: SiteLeaf, number: u64, text: &[u8]) {
        let mut value = number;
        if ask.kind == LeafKind::Text {
            value = Span::new(self.texts.len(), text.len()).0;
            // Doubling from a power of two never passes the limit, which is one.
            let needed = (self.texts.len() + text.len()).next_power_of_two();
            self.texts.reserve_exact(needed - self.texts.len());
            self.texts.extend_from_slice(text);
        }
        self.leaves.push(Recorded { ask, message_start: self.message_start, value });
    }

    /// What follows cannot be predicted from what came before.
    pub(super) fn start_message(&mut self) {
        self.message_start = self.leaves.len() as u32;
    }

    #[inline]
    pub(super) fn text(&self, leaf: &Recorded) -> &[u8] {
        if leaf.ask.kind == LeafKind::Text { Span(leaf.value).of(&self.texts) } else { &[] }
    }

    /// How many leaves each of the first `sites` sites has.
    pub(super) fn counts(&self, sites: usize) -> Vec<usize> {
        let mut counts = alloc::vec![0; sites];
        self.leaves.iter().for_each(|leaf| counts[leaf.ask.site as usize] += 1);
        counts
    }

    pub(super) fn clear(&mut self) {
        self.leaves.clear();
        self.texts.clear();
        self.message_start = 0;
    }
}

impl Engine<'_, RangeEncoder> {
    /// Encodes a string, or else a number.
    #[inline]
    pub(super) fn encode(&mut self, ask: SiteLeaf, number: u64, text: &[u8]) {
        if ask.kind == LeafKind::Text {
            self.text(ask, text, &mut Vec::new(), &|_| Ok(())).expect("only a decoder's input can fail");
        } else {
            self.number(ask, number);
        }
    }
}
