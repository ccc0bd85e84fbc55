//! Gives the tokens of a [tape](super::token) their numbers.

use alloc::vec::Vec;

use super::leaf::Leaf;
use super::token::{INLINE, Token};

const SLOTS: usize = 4096;

/// The second half of a table takes no token whose steps so many have. Where each element has a domain of its own, as
/// in a `sorted` list, they would leave no room for the rest of the value.
const MOST_ALIKE: u8 = 16;

const ODD: u64 = 0x9E37_79B9_7F4A_7C15;

pub(super) struct Table {
    pub(super) tokens: Vec<Token>,
    /// A hash table of positions in `tokens`.
    slots: [u8; SLOTS],
    /// How many tokens there are for each hash of the steps.
    alike: [u8; 256],
}

#[inline(always)]
fn slot_of(key: u64, leaf: &Leaf) -> usize {
    let [kind, last, min, ..] = leaf.words();
    let hash =
        [last, min, key].into_iter().fold(kind, |hash, word| hash.wrapping_mul(ODD).rotate_left(26) ^ word);
    (hash.wrapping_mul(ODD) >> (64 - SLOTS.ilog2())) as usize
}

#[inline]
fn group_of(key: u64) -> usize {
    (key.wrapping_mul(ODD) >> 56) as usize
}

impl Table {
    #[inline]
    pub(super) fn new(tokens: Vec<Token>) -> Self {
        let mut table = Self { tokens, slots: [INLINE; SLOTS], alike: [0; 256] };
        for number in 0..table.tokens.len() {
            let Token { key, leaf, .. } = table.tokens[number];
            table.slots[table.probe(key, &leaf)] = number as u8;
            table.alike[group_of(key)] += 1;
        }
        table
    }

    /// The number of a token, if it is in the first slot that is tried.
    #[inline(always)]
    pub(super) fn get(&self, key: u64, leaf: &Leaf) -> Option<u8> {
        let number = self.slots[slot_of(key, leaf)];
        let token = self.tokens.get(usize::from(number))?;
        (token.key == key && token.leaf.is(leaf)).then_some(number)
    }

    /// The slot that has a token, or else the free one for it.
    #[inline]
    fn probe(&self, key: u64, leaf: &Leaf) -> usize {
        let mut slot = slot_of(key, leaf);
        while let Some(token) = self.tokens.get(usize::from(self.slots[slot]))
            && !(token.key == key && token.leaf.is(leaf))
        {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }

    /// `None` if the token is new, and there is no room for it.
    #[inline]
    pub(super) fn find_or_add(&mut self, key: u64, leaf: Leaf) -> Option<u8> {
        let (slot, count) = (self.probe(key, &leaf), self.tokens.len() as u8);
        if self.slots[slot] == INLINE {
            let alike = &mut self.alike[group_of(key)];
            if count == INLINE || count > INLINE / 2 && *alike >= MOST_ALIKE {
                return None;
            }
            (self.slots[slot], *alike) = (count, *alike + 1);
            self.tokens.push(Token::new(key, leaf));
        }
        Some(self.slots[slot])
    }
}
