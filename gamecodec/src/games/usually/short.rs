//! The same bits as [`Pruned`](crate::player::pruned::Pruned), for codes that fit in a register.
//!
//! Whether a value is the usual one is hard to predict, so neither side branches on it.

use core::hint::select_unpredictable;

use crate::bits::{Head, Put, STEP, Take, WordInput, top};
use crate::error::Result;
use crate::game::{Game, Sink, Source};
use crate::player::leaf::EndCheck;
use crate::player::wire::Wire;

/// Whether it is worth trying. The bound also keeps a recursive game from being tried at every level.
pub(super) const fn may_be<T, G: Game<T>>() -> bool {
    matches!(G::MAX_BITS, Some(..=256))
}

/// The start of the usual code without its last kept bit, and how long that is.
#[inline(always)]
pub(super) fn stem(usual: Head) -> (u64, u32) {
    (usual.bits >> 1, usual.kept() - 1)
}

/// Plays the whole game; or nothing, and returns `false`, if the value's code is not short.
#[inline(always)]
pub(super) fn encode<T>(game: &impl Game<T>, value: &T, usual: Head, sink: &mut impl Sink) -> Result<bool> {
    let mut own = Wire { bits: Head::default(), budget: *sink.budget() };
    game.encode(value, &mut own)?;
    let Some((mut bits, mut len)) = own.bits.whole().filter(|&(_, len)| len < STEP) else { return Ok(false) };
    *sink.budget() = own.budget;
    let (is_usual, (stem, stem_len)) = ((bits == usual.bits) & (own.bits.len == usual.len), stem(usual));
    let rest = len.saturating_sub(stem_len + 1);
    if (len > stem_len) & (bits >> rest == usual.bits ^ 1) {
        (bits, len) = (stem << rest | bits & ((1 << rest) - 1), len - 1);
    }
    let (bits, len) = select_unpredictable(is_usual, (0, 1), (1 << len | bits, len + 1));
    sink.out().put_within(bits, len, STEP.min(own.bits.most() + 1));
    Ok(true)
}

/// What the input spells if its first bit says that the value is not the usual one.
pub(super) struct Peeked<T> {
    is_usual: bool,
    value: T,
    /// The length of its code with that bit.
    len: u32,
    /// A bound on that, as fusing wants it.
    most: u32,
}

/// A longer code is likely several leaves, which take more time to decode in vain than a wrong guess does.
const CHEAP: u32 = 20;

/// Decodes without consuming anything. `T` owns no memory, so it need not be charged for.
#[inline(always)]
pub(super) fn look_ahead<T, G: Game<T>>(
    game: &G,
    usual: Head,
    source: &mut impl Source,
) -> Option<Peeked<T>> {
    let (usual_bits, usual_len) = usual.whole().filter(|&(_, len)| len <= CHEAP)?;
    let most = G::MAX_BITS.map_or(STEP, |bits| STEP.min(bits as u32 + 1));
    let (word, (stem, stem_len)) = (source.input().peek_within(most)?, stem(usual));
    let (is_usual, code) = (word >> 63 == 0, word << 1);
    let is_pruned = top(code, stem_len) == stem;
    let restored = (usual_bits ^ 1) << (64 - usual_len) | code << stem_len >> usual_len;
    let code = select_unpredictable(is_pruned, restored, code);
    let mut ahead = Wire { bits: WordInput::new(code), budget: *source.budget() };
    let value = game.decode(&mut ahead).ok()?;
    let len = ahead.bits.position();
    (len < most.into()).then_some(Peeked { is_usual, value, len: len as u32 + u32::from(!is_pruned), most })
}

impl<T> Peeked<T> {
    /// Consumes the value's code.
    #[inline(always)]
    pub(super) fn choose<M: EndCheck>(self, _: M, usual: T, source: &mut impl Source) -> Result<T> {
        let (len, input) = (select_unpredictable(self.is_usual, 1, self.len), source.input());
        if M::IS_DEFERRED { input.take_deferred(len, self.most) } else { input.take_within(len, self.most) }?;
        Ok(select_unpredictable(self.is_usual, usual, self.value))
    }
}
