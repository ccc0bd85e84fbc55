//! Sends only what changed since a value that both sides have.
//!
//! It works for every type with a game. An unchanged value costs one bit, and a changed one about a bit for each
//! field on the way to a change. A number is sent as its difference, and a list or map as the entries that differ.
//! A delta is never more than two bits longer than the value's own code.
//!
//! ```
//! use gamecodec::delta;
//!
//! let base: Vec<u32> = (0..1000).map(|n| n * n).collect();
//! let mut next = base.clone();
//! next.insert(10, 7);
//! next[500] += 1;
//!
//! let bytes = delta::to_vec(&base, &next)?;
//! assert!(bytes.len() <= 9);
//! assert_eq!(delta::from_slice(&base, &bytes)?, next);
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! Both sides need the same type, and bases with the same code. Another base gives an error or another value.

mod align;
mod estimate;
mod leaf;
mod sink;
mod source;
mod tape;
mod walk;

use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};

use self::sink::Differ;
use self::source::Patcher;
use self::tape::{ROOT, Tape};
use crate::bits::{Counter, Put, STEP};
use crate::codec::Codec;
use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Plain, Sink, Source, bound};
use crate::limits::Budget;
use crate::player::values::{as_sink, as_source};
use crate::player::wire::Wire;
use crate::schema::Fingerprint;

/// Encodes how `value` differs from `base`.
///
/// # Errors
/// As for [`crate::to_vec`], on either value.
pub fn to_vec<T: GameCodec + ?Sized>(base: &T, value: &T) -> Result<Vec<u8>> {
    Codec::of(Baseline::new(&base)?).to_vec(&value)
}

/// Decodes what [`to_vec`] wrote, to the value that its full code would give.
///
/// # Errors
/// As for [`crate::from_slice`], and [`Invalid`](crate::ErrorKind::Invalid) if the delta does not fit `base`.
pub fn from_slice<T: GameCodec>(base: &T, bytes: &[u8]) -> Result<T> {
    Codec::of(Baseline::new(base)?).from_slice(bytes)
}

/// The game of deltas from one base. Keep it to use that base again, or to put deltas in a packet.
///
/// It holds a copy of the base's answers, 32 bytes for each scalar and for each field or element. The base's own
/// memory is added to the limit of each value that is played against it.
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
    tape: Tape,
    /// What the base spends of the memory limit, which a short delta could not earn.
    memory: u64,
    values: PhantomData<fn(&T) -> T>,
}

impl<T: GameCodec> Baseline<T> {
    /// Deltas from `base` in its default game.
    ///
    /// # Errors
    /// As for [`crate::to_vec`].
    pub fn new(base: &T) -> Result<Self> {
        Self::of(Codec::new(), base)
    }
}

impl<T, G: Game<T>> Baseline<T, G> {
    /// Deltas from `base` in the game of `codec`. Of its limits only the depth counts, and only for the base.
    ///
    /// # Errors
    /// As for [`crate::to_vec`].
    pub fn of(codec: Codec<G>, base: &T) -> Result<Self> {
        let (tape, budget) =
            Tape::record(&codec.game, base, 0, Budget::new(codec.limits.with_memory(u64::MAX)))?;
        Ok(Self { game: codec.game, tape, memory: budget.tally(), values: PhantomData })
    }
}

impl<T, G: Game<T>> Game<T> for Baseline<T, G> {
    const MAX_BITS: Option<usize> = bound::sum(&[Some(2), G::MAX_BITS]);

    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        sink.budget().grant(self.memory);
        let start = *sink.budget();
        let (tape, spent) = Tape::record(&self.game, value, self.tape.items.len(), start)?;
        let is_changed = !self.tape.is_same(ROOT, &tape, ROOT);
        sink.answer(is_changed)?;
        if !is_changed {
            *sink.budget() = spent;
            return Ok(());
        }
        let (mut differ, mut spent) = (Differ::new(&self.tape, &tape), start);
        self.game.encode(value, &mut as_sink(&mut differ, &mut spent))?;
        let mut whole = Wire { bits: Counter::default(), budget: start };
        self.game.encode(value, &mut whole)?;
        let changes = differ.out;
        let is_whole = whole.bits.position() <= changes.len();
        sink.answer(is_whole)?;
        if is_whole {
            return self.game.encode(value, sink);
        }
        *sink.budget() = spent;
        for position in (0..changes.len()).step_by(STEP as usize) {
            let count = (changes.len() - position).min(STEP.into()) as u32;
            sink.out().put(changes.get(position, count), count);
        }
        Ok(())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        source.budget().grant(self.memory);
        let is_changed = source.answer()?;
        if is_changed && source.answer()? {
            return self.game.decode(source);
        }
        let mut budget = *source.budget();
        let mut patcher = Patcher::new(&self.tape, is_changed, source.input());
        let value = self.game.decode(&mut as_source(&mut patcher, &mut budget));
        *source.budget() = budget;
        value
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        scope.once(|scope| {
            // As a part, the game would be compatible with its other versions, which a delta is not.
            let values = Fingerprint::of_shape(&self.game.shape(&mut scope.fresh()));
            Shape::custom("delta", [alloc::format!("{values}")], [Shape::Opaque])
        })
    }
}

impl<T, G: Clone> Clone for Baseline<T, G> {
    fn clone(&self) -> Self {
        Self { game: self.game.clone(), tape: self.tape.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Baseline<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Baseline").finish_non_exhaustive()
    }
}
