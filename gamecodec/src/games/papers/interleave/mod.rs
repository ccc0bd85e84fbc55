//! The product that takes a bit from each game in turn.
//!
//! A code is as many pairs of bits as the shorter part has, and then the rest of the longer. A decoder cannot be
//! paused, so the pairs are counted first, by trying both games on twice as many each time. An input that cannot
//! be read ahead is followed pair by pair instead.

#[cfg(feature = "std")]
mod lockstep;

use super::combinators::{FIRST, SECOND};
use crate::bits::{BitBuffer, Put, STEP, Take};
use crate::error::{ErrorKind, Result};
use crate::game::replay::{Ended, code_of, decode_as_leaf, dry_run, encode_as_leaf, resume};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source, bound};
use crate::games::prod;
use crate::limits::Budget;
use crate::player::parts::packed;
use crate::player::span::encode_packed;

/// As [`prod`], but the two games take turns to ask, until one has ended. The code is as long, and its start
/// says something of both parts, as in a Morton code.
///
/// It takes linear time. A reader may not be read past the value's end, so from one, parts that both pass 128 bits
/// are followed in step on a second thread, at some microseconds a question. Where there are no threads, that case
/// takes quadratic time.
///
/// The decoder plays the paired bits a few times over, so each interleaving inside another multiplies the time. A
/// game that recurses through this one is therefore slower than linear: give it a low depth limit for hostile input.
///
/// ```
/// use gamecodec::{Codec, games::{interleave, range}};
///
/// let z_order = Codec::of(interleave(range(0..16u8), range(0..16u8)));
/// assert_eq!(z_order.to_vec(&(0b1111, 0b0001))?, [0b10_10_10_11]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "ilGame")]
pub const fn interleave<G, H: Sync>(first: G, second: H) -> Interleave<G, H> {
    Interleave(first, second)
}

/// The game that [`interleave`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Interleave<G, H>(G, H);

const QUESTION: &str = "which two values, a question of each in turn?";

/// How many pairs move at a time.
const PAIRS: u32 = STEP / 2;

/// Pairs of bits, taken apart.
#[derive(Clone, Default)]
struct Deinterleaved(BitBuffer, BitBuffer);

impl Deinterleaved {
    #[inline]
    fn len(&self) -> u64 {
        self.0.len()
    }

    #[inline]
    fn push(&mut self, bits: u64, pairs: u32) {
        self.0.put(gather(bits >> 1), pairs);
        self.1.put(gather(bits), pairs);
    }

    /// Adds up to `wanted` pairs that `input` shows without giving them up.
    #[inline]
    fn look_ahead(&mut self, input: &mut dyn Take, wanted: u64) {
        let (wanted, mut seen) = (wanted.min(input.available() / 2), 0);
        while seen < wanted {
            let pairs = (wanted - seen).min(PAIRS.into()) as u32;
            let Some(bits) = input.look(2 * seen, 2 * pairs) else { return };
            self.push(bits, pairs);
            seen += u64::from(pairs);
        }
    }
}

/// Each mask has runs of ones and zeros, twice as long as in the one before.
const MASKS: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

/// Moves the bit `i` to `2i`.
#[inline]
fn spread(bits: u64) -> u64 {
    (0..5).rev().fold(bits, |bits, level| (bits | bits << (1 << level)) & MASKS[level])
}

/// Moves the bit `2i` to `i`, and drops the others.
#[inline]
fn gather(bits: u64) -> u64 {
    (0..5).fold(bits & MASKS[0], |bits, level| (bits | bits >> (1 << level)) & MASKS[level + 1])
}

/// The start and the length of each step across `start..end`.
#[inline]
fn steps(start: u64, end: u64) -> impl Iterator<Item = (u64, u32)> {
    (start..end).step_by(PAIRS as usize).map(move |at| (at, (end - at).min(PAIRS.into()) as u32))
}

/// Where `game` ends within `code`, with a value or an error, unless it needs more.
fn end_of<T>(
    game: &impl Game<T>,
    code: &mut BitBuffer,
    input: &mut dyn Take,
    budget: Budget,
) -> Result<Option<u64>> {
    match dry_run(game, code, &mut Ended(Some(input)), budget) {
        (Err(error), _) if error.kind() == ErrorKind::Io => Err(error),
        (Err(error), _) if error.kind() == ErrorKind::Truncated => Ok(None),
        (_, end) => Ok(Some(end)),
    }
}

impl<G, H: Sync> Interleave<G, H> {
    /// Takes the pairs of bits, and nothing after them.
    fn take_pairs<A, B>(&self, input: &mut dyn Take, budget: Budget) -> Result<Deinterleaved>
    where
        G: Game<A>,
        H: Game<B>,
    {
        let mut strands = Deinterleaved::default();
        loop {
            let taken = strands.len();
            strands.look_ahead(input, taken.max(PAIRS.into()));
            // Past the shorter part's end a strand is nonsense, but by then that part has ended.
            let first = end_of(&self.0, &mut strands.0, input, budget)?;
            strands.1.truncate(first.unwrap_or(u64::MAX));
            let end = end_of(&self.1, &mut strands.1, input, budget)?.or(first);
            let seen = end.unwrap_or(strands.len());
            steps(taken, seen).try_for_each(|(_, pairs)| input.take(2 * pairs).map(drop))?;
            if let Some(end) = end {
                strands.0.truncate(end);
                strands.1.truncate(end);
                return Ok(strands);
            }
            strands.push(input.take(2)?, 1);
            #[cfg(feature = "std")]
            if seen == taken
                && seen >= lockstep::WORTH_A_THREAD
                && let Some(outcome) = lockstep::follow(self, &mut strands, input, budget)
            {
                return outcome.map(|()| strands);
            }
        }
    }
}

impl<A, B, G: Game<A>, H: Game<B> + Sync> Game<(A, B)> for Interleave<G, H> {
    const MAX_BITS: Option<usize> = bound::sum(&[G::MAX_BITS, H::MAX_BITS]);

    fn encode<S: Sink>(&self, pair: &(A, B), sink: &mut S) -> Result<()> {
        let in_order = prod(&self.0, &self.1);
        let interleave = |sink: &mut S| {
            let first = code_of(&self.0, &pair.0, sink.budget()).map_err(|error| error.within(FIRST))?;
            let second = code_of(&self.1, &pair.1, sink.budget()).map_err(|error| error.within(SECOND))?;
            encode_as_leaf(sink, QUESTION, (&in_order, pair), |sink| {
                let (out, paired) = (sink.out(), first.len().min(second.len()));
                for (at, pairs) in steps(0, paired) {
                    out.put(spread(first.get(at, pairs)) << 1 | spread(second.get(at, pairs)), 2 * pairs);
                }
                for code in [&first, &second] {
                    steps(paired, code.len()).for_each(|(at, count)| out.put(code.get(at, count), count));
                }
                Ok(())
            })
        };
        encode_packed(sink, |sink| in_order.encode(pair, sink), interleave)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<(A, B)> {
        let in_order = prod(&self.0, &self.1);
        let separate = |source: &mut S| {
            let budget = *source.budget();
            let Deinterleaved(mut first, mut second) = self.take_pairs(source.input(), budget)?;
            let first = resume(&self.0, &mut first, source).map_err(|error| error.within(FIRST))?;
            Ok((first, resume(&self.1, &mut second, source).map_err(|error| error.within(SECOND))?))
        };
        packed(
            source,
            |source| in_order.decode(source),
            |source| decode_as_leaf(source, QUESTION, &in_order, separate),
        )
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("interleave", [], [self.0.shape(scope), self.1.shape(scope)])
    }
}
