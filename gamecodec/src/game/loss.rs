//! Values that decode as other values, and how the encoder learns what the decoder will see.
//!
//! A game that may change a value, such as by rounding it, calls [`note_loss`]. A game that relies on the value
//! plays it under [`watch`], and only after a loss has it [`reread`]. Rereading runs every check inside the value,
//! so a check inside a watch leaves the work to the outermost one, and the time stays linear in the depth.

use super::{Game, Sink};
use crate::bits::{self, Put, Reader, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, Flags};
use crate::player::parts::copy_or_replay;
use crate::player::traits::Player;
use crate::player::wire::{Wire, with_scratch_writer};

/// Says that the value being encoded may decode as another, if `is_lossy`. That is called only under a `watch`.
#[inline(always)]
pub fn note_loss(sink: &mut impl Player, is_lossy: impl FnOnce() -> bool) {
    if is_watched(sink) {
        unlikely();
        if is_lossy() {
            sink.budget().flags.set(Flags::LOSSY, true);
        }
    }
}

/// Keeps the branch that calls it out of the way of the other.
#[cold]
#[inline(always)]
fn unlikely() {}

/// Whether a game further out will reread the value after a loss.
#[inline(always)]
pub(crate) fn is_watched(sink: &mut impl Player) -> bool {
    sink.budget().flags.has(Flags::WATCHED)
}

/// Returns whether `encode` met a loss. The checks inside it are then left for the caller to run, by rereading.
#[inline(always)]
pub(crate) fn watch<S: Player>(sink: &mut S, encode: impl FnOnce(&mut S) -> Result<()>) -> Result<bool> {
    let flags = &mut sink.budget().flags;
    let outer = *flags;
    flags.set(Flags::WATCHED, true);
    flags.set(Flags::LOSSY, false);
    let outcome = encode(sink);
    let is_lossy = core::mem::replace(&mut sink.budget().flags, outer).has(Flags::LOSSY);
    if is_lossy {
        note_loss(sink, || true);
    }
    outcome.map(|()| is_lossy)
}

/// Runs `encode`, which plays `value` as `game` does, and refuses the value if `game` would not decode it.
#[inline(always)]
pub fn checked<T, S: Sink>(
    game: &impl Game<T>,
    value: &T,
    sink: &mut S,
    encode: impl FnOnce(&mut S) -> Result<()>,
) -> Result<()> {
    if watch(sink, encode)? && !is_watched(sink) { check(game, value, *sink.budget()) } else { Ok(()) }
}

/// Apart, so that the decoded value takes no room in the caller's frame.
#[cold]
#[inline(never)]
fn check<T>(game: &impl Game<T>, value: &T, budget: Budget) -> Result<()> {
    reread(game, value, budget).map(drop).map_err(Error::before_decoding)
}

/// Encodes a value that later games depend on. Returns what the decoder will have in its place, if that may differ.
#[inline(always)]
pub(crate) fn encode_seen<T, G: Game<T>, S: Sink>(game: &G, value: &T, sink: &mut S) -> Result<Option<T>> {
    // Playing it twice at each level of a recursive type would take exponential time.
    if const { G::MAX_BITS.is_none() } && sink.budget().flags.has(Flags::REREADING) {
        let copy = |sink: &mut S| {
            let outcome = reread_into(game, value, *sink.budget(), Some(sink.out()));
            Some(outcome.inspect(|&(_, is_lossy)| note_loss(sink, || is_lossy)))
        };
        if let Some(outcome) = copy_or_replay(sink, copy, |_| None) {
            return outcome.map(|(seen, _)| seen);
        }
    }
    if !watch(sink, |sink| game.encode(value, sink))? {
        return Ok(None);
    }
    reread(game, value, *sink.budget()).map_err(Error::before_decoding)
}

/// Turns a value that the input stands for, but does not spell, into what its code decodes to.
#[cold]
#[inline(never)]
pub(crate) fn as_decoded<T>(game: &impl Game<T>, value: T, budget: Budget) -> Result<T> {
    Ok(reread(game, &value, budget)?.unwrap_or(value))
}

/// What the code of `value` decodes to. `None` if the type cannot be decoded, as when it holds a reference.
#[inline]
pub(crate) fn reread<T>(game: &impl Game<T>, value: &T, budget: Budget) -> Result<Option<T>> {
    reread_into(game, value, budget, None).map(|(seen, _)| seen)
}

/// As [`reread`], copying the code to `out`. Also returns whether there was a loss.
#[cold]
#[inline(never)]
fn reread_into<T>(
    game: &impl Game<T>,
    value: &T,
    mut budget: Budget,
    out: Option<&mut dyn Put>,
) -> Result<(Option<T>, bool)> {
    budget.flags.set(Flags::REREADING, true);
    budget.flags.set(Flags::WATCHED, true);
    with_scratch_writer(budget, None, |mut scratch| {
        let is_lossy = watch(&mut scratch, |scratch| game.encode(value, scratch))?;
        // Whether the value's memory is within the limit depends on the whole code, and is decided at its end.
        budget.grant(scratch.budget.tally().saturating_mul(2));
        let len = scratch.bits.position();
        let (bytes, mut spare) = (scratch.bits.finish(), [0; 8]);
        #[cfg(not(feature = "alloc"))]
        if bytes.is_err() {
            let code = || {
                bits::Windows::new(len, |start| {
                    crate::player::wire::window(start, budget, |sink| game.encode(value, sink))
                })
            };
            out.map_or(Ok(()), |mut out| bits::copy(&mut code(), &mut out, len))?;
            return Ok((decode(game, code(), budget)?, is_lossy));
        }
        let code = Reader::new(bytes?, &mut spare).over(0..len);
        out.map_or(Ok(()), |mut out| bits::copy(&mut code.clone(), &mut out, len))?;
        Ok((decode(game, OwnCode(code), budget)?, is_lossy))
    })
}

fn decode<T>(game: &impl Game<T>, code: impl Take, budget: Budget) -> Result<Option<T>> {
    match game.decode(&mut Wire { bits: code, budget }) {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// A [`Reader`] that does not [stop the build](Take::forbid_references) of a type that can only be encoded.
struct OwnCode<'a>(Reader<'a>);

impl Take for OwnCode<'_> {
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        self.0.take(count)
    }

    #[inline]
    fn peek(&self) -> Option<u64> {
        self.0.peek()
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.0.position()
    }

    fn look(&mut self, skipped: u64, count: u32) -> Option<u64> {
        self.0.look(skipped, count)
    }

    fn length(&mut self, enough: u64) -> Result<u64> {
        self.0.length(enough)
    }

    #[inline]
    fn available(&mut self) -> u64 {
        self.0.available()
    }
}
