//! Codes small numbers as runs of answers, four to a lookup.

use super::{Engine, MaybeMut};
use crate::adaptive::knowledge::Slot;
use crate::adaptive::math::{mix, width};
use crate::adaptive::mixer::{CONTEXTS, HINT_PAIRS, Mixer, MixerKind, count};
use crate::adaptive::range::Coder;

/// Which statistics a symbol is coded with.
#[derive(Clone, Copy)]
pub(super) struct SymbolContext<'a> {
    pub(super) site: u32,
    pub(super) stage: MixerKind,
    /// From one to [`CONTEXTS`] hashes.
    pub(super) contexts: &'a [u64],
    /// Joins each context.
    pub(super) salt: u64,
}

/// What a symbol may well be.
#[derive(Clone, Copy)]
pub(super) struct Hint {
    /// Past 32 bits if there is none.
    symbol: u64,
    /// From 0 to 3.
    trust: u8,
}

impl Hint {
    pub(super) const NONE: Self = Self { symbol: u64::MAX, trust: 0 };

    #[inline(always)]
    pub(super) fn new(symbol: Option<u32>, trust: u8) -> Self {
        Self { symbol: symbol.map_or(u64::MAX, u64::from), trust: trust & 3 }
    }

    /// The hint for the question "is it `symbol`?".
    #[inline(always)]
    pub(super) fn on_whether(self, symbol: u32) -> Self {
        Self { symbol: (self.symbol == u64::from(symbol)).into(), ..self }
    }

    /// Zero if the bits of `prefix` above `shift` have ruled it out. Otherwise from 1 to 8: its trust and its bit.
    #[inline(always)]
    fn says(self, prefix: u32, shift: u32) -> usize {
        let next = (self.symbol ^ u64::from(prefix)) >> shift;
        core::hint::select_unpredictable(next < 2, (next as usize & 1) + 1 + 2 * usize::from(self.trust), 0)
    }
}

/// A symbol that is being coded, from its highest bit down.
struct SymbolCursor {
    /// What an encoder is to say.
    symbol: u32,
    /// The bits so far, in their places.
    prefix: u32,
    /// How many bits are left.
    left: u32,
    /// A bit that would lead past this is zero, and is not coded.
    max: u32,
    hints: [Hint; 2],
    /// Which third of the hints' counters is next: the first answer's, the first nibble's, or the rest's.
    asked: usize,
    /// An error no larger than this teaches nothing, which saves time. A lone answer is cheap, and gets less slack.
    tolerance: i32,
}

impl<C: Coder> Engine<'_, C> {
    #[inline]
    pub(super) fn flag(&mut self, question: SymbolContext<'_>, yes: bool, hints: [Hint; 2]) -> bool {
        self.bits(question, yes.into(), 1, hints) == 1
    }

    /// Codes a symbol of `count` bits, fewer than 32.
    #[inline]
    pub(super) fn bits(
        &mut self,
        question: SymbolContext<'_>,
        symbol: u32,
        count: u32,
        hints: [Hint; 2],
    ) -> u32 {
        self.walk(question, SymbolCursor::new(symbol, count, (1 << count) - 1, hints))
    }

    /// Codes a symbol of `0..=max`. Whole nibbles let its statistics hold as `max` grows.
    #[inline]
    pub(super) fn choice(
        &mut self,
        question: SymbolContext<'_>,
        symbol: u32,
        max: u32,
        hints: [Hint; 2],
    ) -> u32 {
        let left = width(max.into()).next_multiple_of(4);
        self.walk(question, SymbolCursor::new(symbol, left, max, hints))
    }

    /// Gives each count of contexts its own unrolled loop.
    #[inline]
    fn walk(&mut self, question: SymbolContext<'_>, walk: SymbolCursor) -> u32 {
        match question.contexts.len() {
            1 => self.walk_with::<1, 2>(question, walk),
            2 => self.walk_with::<2, 3>(question, walk),
            3 => self.walk_with::<3, 4>(question, walk),
            4 => self.walk_with::<4, 5>(question, walk),
            5 => self.walk_with::<5, 6>(question, walk),
            6 => self.walk_with::<6, 7>(question, walk),
            _ => self.walk_with::<CONTEXTS, { CONTEXTS + 1 }>(question, walk),
        }
    }

    /// There are `M` contexts, and with the hints `N` inputs.
    #[inline(never)]
    fn walk_with<const M: usize, const N: usize>(
        &mut self,
        question: SymbolContext<'_>,
        mut walk: SymbolCursor,
    ) -> u32 {
        let mut mixer = match &mut self.mixers {
            MaybeMut::Frozen(mixers) => MaybeMut::Frozen(mixers.get(question.site, question.stage)),
            MaybeMut::Learning(mixers) => MaybeMut::Learning(mixers.get_mut(question.site, question.stage)),
        };
        while walk.left > 0 {
            let salt = mix(question.salt, u64::from(walk.prefix) << 8 | u64::from(walk.left));
            let mut keys = [0; M];
            keys.iter_mut().zip(question.contexts).for_each(|(key, &context)| *key = slot_key(context, salt));
            match &mut self.knowledge {
                MaybeMut::Frozen(knowledge) => {
                    let mut slots = knowledge.slots.get(keys);
                    walk.nibble::<M, N, false>(&mut slots, &mut mixer, &mut self.coder, &mut self.noise);
                }
                MaybeMut::Learning(knowledge) => {
                    if knowledge.slots.len() + M > knowledge.capacity.slots {
                        knowledge.slots.prune(knowledge.capacity.slots / 2, |_| 1);
                        knowledge.slots.age();
                    }
                    knowledge.slots.visit(keys, |slots| {
                        walk.nibble::<M, N, true>(slots, &mut mixer, &mut self.coder, &mut self.noise);
                    });
                }
            }
        }
        walk.prefix
    }
}

#[inline(always)]
fn slot_key(context: u64, salt: u64) -> u32 {
    ((context ^ salt).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

impl SymbolCursor {
    #[inline(always)]
    fn new(symbol: u32, left: u32, max: u32, hints: [Hint; 2]) -> Self {
        Self { symbol, prefix: 0, left, max, hints, asked: 0, tolerance: if max == 1 { 4 } else { 256 } }
    }

    /// Codes the next four bits, or as many as are left.
    #[inline(always)]
    fn nibble<const M: usize, const N: usize, const COUNTS: bool>(
        &mut self,
        slots: &mut [Slot; M],
        mixer: &mut MaybeMut<'_, Mixer>,
        coder: &mut impl Coder,
        noise: &mut u32,
    ) {
        let (end, mut node) = (self.left.saturating_sub(4), 1);
        while self.left > end {
            self.left -= 1;
            let shift = self.left;
            if self.prefix | 1 << shift > self.max {
                node *= 2;
                continue;
            }
            let said = self.asked
                + 9 * self.hints[0].says(self.prefix, shift)
                + self.hints[1].says(self.prefix, shift);
            let mut counters = [mixer.hints[said]; N];
            for (index, slot) in slots.iter().enumerate() {
                counters[index + 1] = slot.0[node & 15];
            }
            let (yes, inputs) = mixer.predict(&counters);
            let answer = coder.answer(self.symbol >> shift & 1 == 1, yes);

            let error = (i32::from(answer) << 16) - yes as i32;
            if error.abs() > self.tolerance {
                *noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                let noise = (*noise >> 16) as i32;
                if let Some(mixer) = mixer.learning() {
                    mixer.learn(&counters, &inputs, error);
                    mixer.hints[said] = count(counters[0], answer, noise);
                }
                if COUNTS {
                    for (index, slot) in slots.iter_mut().enumerate() {
                        slot.0[node & 15] = count(counters[index + 1], answer, noise);
                    }
                }
            }
            self.prefix |= u32::from(answer) << shift;
            self.asked = self.asked.max(HINT_PAIRS);
            node = 2 * node + usize::from(answer);
        }
        self.asked = 2 * HINT_PAIRS;
    }
}
