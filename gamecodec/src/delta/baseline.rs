//! A base made ready for reuse, and the game of deltas from it.

use alloc::{borrow::Cow, vec::Vec};
use core::{cell::Cell, fmt, marker::PhantomData};

use super::diff::Delta;
use super::fresh::Fresh;
use super::input::{IS_CHANGED, flag};
use super::patch::{Patcher, PlaceState};
use super::record::{Recorder, USUAL_SPANS};
use super::replay::replay;
use super::tape::Tape;
use super::token::{self, INLINE, Token};
use crate::bits::{Counter, Put};
use crate::codec::Codec;
use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Plain, Sink, Source, bound};
use crate::limits::{Budget, Limits};
use crate::player::echo::put_code;
use crate::player::erased::ErasedSource;
use crate::player::traits::{Player, SourceImpl};
use crate::player::wire::Wire;
use crate::schema::Fingerprint;
use crate::stack::Stack;

/// The game of deltas from one base. Keep it to use that base again, or to put deltas in a packet.
///
/// It holds the base's answers, in about twice the length of its code. Each scalar takes at least two bytes, so it is
/// more for a type of many flags, and more again where each element has a domain of its own, as in a `sorted` list.
///
/// A value that is played against it may own as much memory as the limits allow the delta's code and the base's
/// together, where the base's code earns no more than the base owns. A base of up to 64 KiB that is itself over the
/// memory limit is not counted.
///
/// ```
/// use gamecodec::{BitReader, BitWriter, delta::Baseline};
///
/// let acknowledged = Baseline::new(&(10u32, String::from("lobby")))?;
/// let mut packet = BitWriter::new();
/// packet.write(&true)?;
/// packet.write_with(&acknowledged, &(12, "lobby".into()))?;
/// assert_eq!(packet.bit_len(), 1 + 8);
///
/// let mut reader = BitReader::new(packet.as_bytes());
/// assert!(reader.read::<bool>()?);
/// assert_eq!(reader.read_with(&acknowledged)?, (12, "lobby".into()));
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct Baseline<T, G = Plain> {
    game: G,
    limits: Limits,
    bytes: Vec<u8>,
    table: Vec<Token>,
    /// What the base spends of the memory limit, and the length of its code.
    memory: u64,
    bits: u64,
    values: PhantomData<fn(&T) -> T>,
}

/// Encodes how the value of `next` differs from that of `base`, as [`to_vec`](super::to_vec) would.
///
/// It compares memory and reads only the elements that differ. So a server can make one baseline a tick, and from
/// it a delta for each client.
///
/// ```
/// use gamecodec::delta::{self, Baseline};
///
/// let (before, after) = (vec![1.5f32; 100], vec![1.5f32; 99]);
/// let bytes = delta::between(&Baseline::new(&before)?, &Baseline::new(&after)?)?;
/// assert_eq!(delta::from_slice(&before, &bytes)?, after);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// [`Limit`](crate::ErrorKind::Limit) if a decoder with the limits of `next` would refuse the delta.
pub fn between<T, G: Game<T>>(base: &Baseline<T, G>, next: &Baseline<T, G>) -> Result<Vec<u8>> {
    let stack = &Cell::new(Stack::of_caller());
    let old = Tape::new(&base.bytes, &base.table, stack);
    let (bytes, table, is_foreign) = in_tokens_of(&base.table, &next.bytes, &next.table);
    let mut new = Tape::new(&bytes, &table, stack);
    new.is_foreign = is_foreign;
    let delta = Delta::new(&old, &new, Fresh::Wire, Some(next.bits)).or_else(|| {
        // The tape lacks the code of a place deep in a recursive type, so the value is made and recorded again.
        let value = replay(new.start(), &next.game, next.limits, true).ok()?;
        let (bytes, table) = record_again(&new, &value, &next.game, next.limits, &base.table)?;
        Delta::new(&old, &Tape::new(&bytes, &table, stack), Fresh::Wire, Some(next.bits))
    });
    let bytes = delta.unwrap_or(Delta::Whole).to_bytes(&new, Fresh::Wire);
    let mut budget = Budget::new(next.limits);
    base.allow_in(&mut budget);
    budget.spend_bytes(next.memory);
    budget.check_memory(bytes.len() as u64).map(|()| bytes)
}

/// The tape of a `value` that was made from `tape`, with all its codes and in the tokens of `table`. `None` if it has
/// other leaves, as after a conversion that changes a value each time.
pub(super) fn record_again<T>(
    tape: &Tape<'_>,
    value: &T,
    game: &impl Game<T>,
    limits: Limits,
    table: &[Token],
) -> Option<(Vec<u8>, Vec<Token>)> {
    let recorder = <Recorder>::new(table.into(), tape.bytes.len(), Some(u32::MAX));
    let (bytes, table) = recorder.record(game, value, &mut unbounded(limits)).ok()?;
    let mut again = Tape::new(&bytes, &table, tape.stack);
    again.is_foreign = !tape.table.iter().zip(&table).all(|(old, new)| old.is(new));
    let is_exact = matches!(Delta::new(tape, &again, Fresh::Leaves, Some(0)), Some(Delta::Same));
    is_exact.then_some((bytes, table))
}

/// A tape whose tokens mean what they do in `known`, with its table. The flag says that the two did not fit in one.
#[inline]
fn in_tokens_of<'a>(
    known: &[Token],
    bytes: &'a [u8],
    own: &'a [Token],
) -> (Cow<'a, [u8]>, Cow<'a, [Token]>, bool) {
    if known.iter().zip(own).all(|(known, own)| known.is(own)) {
        return (bytes.into(), own.into(), false);
    }
    let others = own.iter().filter(|token| !known.iter().any(|known| known.is(token)));
    let table: Vec<Token> = known.iter().chain(others).copied().collect();
    if table.len() > INLINE.into() {
        return (bytes.into(), own.into(), true);
    }
    let mut bytes = bytes.to_vec();
    token::renumber(&mut bytes, own, &table);
    (bytes.into(), table.into(), false)
}

/// A budget in which only the depth counts.
#[inline]
pub(super) fn unbounded(limits: Limits) -> Budget {
    Budget::new(limits.with_memory(u64::MAX))
}

impl<T: GameCodec> Baseline<T> {
    /// Deltas from `base` in its default game.
    ///
    /// # Errors
    /// As for [`crate::to_vec`], and [`Limit`](crate::ErrorKind::Limit) if it is mostly parts that take no bits, such
    /// as `()`, and they are over a million.
    pub fn new(base: &T) -> Result<Self> {
        Self::of(Codec::new(), base)
    }

    /// Leaves out what only [`between`] needs, or only limits other than the default ones.
    pub(super) fn for_one_call(base: &T, spans: Option<u32>) -> Result<Self> {
        let baseline = Self::record(Codec::new(), base, spans)?;
        if baseline.memory > Limits::new().memory() / 16 { baseline.measured(base) } else { Ok(baseline) }
    }
}

impl<T, G: Game<T>> Baseline<T, G> {
    /// Deltas from `base` in the game of `codec`. Of its limits only the depth counts for the base.
    ///
    /// # Errors
    /// As for [`Baseline::new`].
    pub fn of(codec: Codec<G>, base: &T) -> Result<Self> {
        let mut baseline = Self::record(codec, base, Some(USUAL_SPANS))?.measured(base)?;
        // Two values of a type then mostly have one table.
        let mut table = baseline.table.clone();
        table.sort_unstable_by_key(Token::words);
        token::renumber(&mut baseline.bytes, &baseline.table, &table);
        baseline.bytes.shrink_to_fit();
        Ok(Self { table, ..baseline })
    }

    fn record(Codec { game, limits }: Codec<G>, base: &T, spans: Option<u32>) -> Result<Self> {
        let mut budget = unbounded(limits);
        let (bytes, table) = <Recorder>::new(Vec::new(), 256, spans).record(&game, base, &mut budget)?;
        Ok(Self { game, limits, bytes, table, memory: budget.tally(), bits: 0, values: PhantomData })
    }

    fn measured(self, base: &T) -> Result<Self> {
        let mut counter = Wire { bits: Counter::default(), budget: unbounded(self.limits) };
        self.game.encode(base, &mut counter)?;
        Ok(Self { bits: counter.bits.position(), ..self })
    }

    /// A short delta could not earn the memory of all that it keeps.
    fn allow_in(&self, budget: &mut Budget) {
        budget.allow_base(self.memory, self.bits.div_ceil(8));
    }

    fn patch(&self, state: PlaceState, source: &mut ErasedSource<'_>) -> Result<T> {
        let mut budget = *source.budget();
        let stack = Cell::new(budget.stack);
        let tape = Tape::new(&self.bytes, &self.table, &stack);
        let value = <Patcher<'_>>::new(tape.start(), state, source.erased(), Fresh::Wire)
            .decode(&self.game, &mut budget);
        *source.budget() = budget;
        value
    }
}

impl<T, G: Game<T>> Game<T> for Baseline<T, G> {
    const MAX_BITS: Option<usize> = bound::sum(&[Some(2), G::MAX_BITS]);

    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.allow_in(sink.budget());
        let (start, mut spans) = (*sink.budget(), USUAL_SPANS);
        let (delta, spent) = loop {
            let (mut budget, stack) = (start, &Cell::new(start.stack));
            let recorder =
                <Recorder>::new(self.table.clone(), self.bytes.len() + self.bytes.len() / 8, Some(spans));
            let (bytes, table) = recorder.record(&self.game, value, &mut budget)?;
            let (old, new) = (Tape::new(&self.bytes, &self.table, stack), Tape::new(&bytes, &table, stack));
            match Delta::new(&old, &new, Fresh::Wire, None) {
                None if spans < u32::MAX => spans = u32::MAX,
                delta => break (delta.unwrap_or(Delta::Whole), budget),
            }
        };
        let mut tell =
            |question: &str, yes: bool| flag(sink, question, |sink| sink.answer(yes).map(|()| yes));
        if tell(IS_CHANGED, !matches!(delta, Delta::Same))? && tell(IS_WHOLE, matches!(delta, Delta::Whole))?
        {
            return self.game.encode(value, sink);
        }
        if let Delta::Changed(changes, _) = delta {
            put_code(sink, &changes, |source| self.patch(PlaceState::Changed, source).map(drop))?;
        }
        *sink.budget() = spent;
        Ok(())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.allow_in(source.budget());
        let is_changed = flag(source, IS_CHANGED, S::answer)?;
        if is_changed && flag(source, IS_WHOLE, S::answer)? {
            return self.game.decode(source);
        }
        self.patch(if is_changed { PlaceState::Changed } else { PlaceState::Same }, &mut source.erased())
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        scope.once(|scope| {
            // As a part, the game would be compatible with its other versions, which a delta is not.
            let values = Fingerprint::of_shape(&self.game.shape(&mut scope.fresh()));
            Shape::custom("delta", [alloc::format!("{values}")], [Shape::Opaque])
        })
    }
}

const IS_WHOLE: &str = "is it sent whole?";

impl<T, G: Clone> Clone for Baseline<T, G> {
    fn clone(&self) -> Self {
        Self { game: self.game.clone(), bytes: self.bytes.clone(), table: self.table.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Baseline<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Baseline").finish_non_exhaustive()
    }
}
