//! Plays a game away from its player, for the games that work on other games' codes.
//!
//! A node of a game's tree is a prefix of a code, so these few calls are all that walking the tree needs.

use super::Game;
use crate::bits::{self, BitBuffer, Put, Take};
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::player::leaf::{self, Answer, Label};
use crate::player::traits::{SinkImpl, SourceImpl};
use crate::player::wire::Wire;

/// The code of `value`, which is charged to `budget`.
pub(crate) fn code_of<T>(game: &impl Game<T>, value: &T, budget: &mut Budget) -> Result<BitBuffer> {
    let mut scratch = Wire { bits: BitBuffer::default(), budget: *budget };
    game.encode(value, &mut scratch)?;
    *budget = scratch.budget;
    Ok(scratch.bits)
}

/// Decodes a value whose code starts with `code` and goes on in `source`. `code` becomes the whole of it.
#[inline]
pub(crate) fn resume<T>(
    game: &impl Game<T>,
    code: &mut BitBuffer,
    source: &mut impl SourceImpl,
) -> Result<T> {
    let budget = *source.budget();
    let mut resumed = Wire { bits: Resumed { code, position: 0, rest: source.input() }, budget };
    let value = game.decode(&mut resumed);
    *source.budget() = resumed.budget;
    value
}

/// As [`resume`], over the old `value` if there is one.
#[inline]
pub(crate) fn resume_into<T>(
    game: &impl Game<T>,
    value: &mut Option<T>,
    code: &mut BitBuffer,
    source: &mut impl SourceImpl,
) -> Result<()> {
    let Some(value) = value else { return resume(game, code, source).map(|new| *value = Some(new)) };
    let budget = *source.budget();
    let mut resumed = Wire { bits: Resumed { code, position: 0, rest: source.input() }, budget };
    let outcome = game.decode_into(value, &mut resumed);
    *source.budget() = resumed.budget;
    outcome
}

/// As [`resume`], charging nobody. Also returns how many bits the game took.
pub(crate) fn dry_run<T>(
    game: &impl Game<T>,
    code: &mut BitBuffer,
    rest: &mut dyn Take,
    budget: Budget,
) -> (Result<T>, u64) {
    let mut resumed = Wire { bits: Resumed { code, position: 0, rest }, budget };
    (game.decode(&mut resumed), resumed.bits.position)
}

/// Shows a tracer all that `spell` puts as one leaf, whose answer is `value` as `plain` plays it.
pub(crate) fn encode_as_leaf<T, S: SinkImpl>(
    sink: &mut S,
    question: &'static str,
    (plain, value): (&impl Game<T>, &T),
    spell: impl FnOnce(&mut S) -> Result<()>,
) -> Result<()> {
    leaf::traced(sink, Label::Words(&question), spell, |(), tell| {
        tell(Answer::Value(&|sink| plain.encode(value, sink)));
    })
}

/// The mirror of [`encode_as_leaf`].
pub(crate) fn decode_as_leaf<T, S: SourceImpl>(
    source: &mut S,
    question: &'static str,
    plain: &impl Game<T>,
    spell: impl FnOnce(&mut S) -> Result<T>,
) -> Result<T> {
    leaf::traced(source, Label::Words(&question), spell, |value, tell| {
        tell(Answer::Value(&|sink| plain.encode(value, sink)));
    })
}

/// No more bits. The input behind it, if there is one, still sets the memory limit.
pub(crate) struct Ended<'a>(pub(crate) Option<&'a mut dyn Take>);

impl Take for Ended<'_> {
    fn take(&mut self, _: u32) -> Result<u64> {
        Err(Error::truncated())
    }

    fn position(&mut self) -> u64 {
        0
    }

    fn length(&mut self, enough: u64) -> Result<u64> {
        self.0.as_mut().map_or(Ok(0), |input| input.length(enough))
    }
}

/// Gives the known start of a code, and then the input, which it adds to the code.
struct Resumed<'a> {
    code: &'a mut BitBuffer,
    position: u64,
    /// Erased, or a set of sets would need ever longer types.
    rest: &'a mut dyn Take,
}

impl Resumed<'_> {
    /// Moves past a short ASCII string, and says where its chars start in the code, and how many they are.
    #[inline(always)]
    fn claim_short_text(&mut self) -> Option<(u64, usize)> {
        let (header, count) = bits::short_header(self.peek()?)?;
        let start = self.position + u64::from(header);
        let end = start + 7 * count as u64;
        let missing = end.saturating_sub(self.code.len());
        (missing <= self.rest.available()).then(|| bits::copy(self.rest, self.code, missing).ok())??;
        self.position = end;
        Some((start, count))
    }
}

impl Take for Resumed<'_> {
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        let missing = (self.position + u64::from(count)).saturating_sub(self.code.len()) as u32;
        if missing > 0 {
            self.code.put(self.rest.take(missing)?, missing);
        }
        self.position += u64::from(count);
        Ok(self.code.get(self.position - u64::from(count), count))
    }

    #[inline]
    fn peek(&self) -> Option<u64> {
        let known = (self.code.len() - self.position).min(64) as u32;
        Some(self.code.word_at(self.position) | self.rest.peek()?.unbounded_shr(known))
    }

    #[inline]
    fn take_short_text(&mut self) -> Option<alloc::boxed::Box<str>> {
        self.claim_short_text().map(|(start, count)| bits::ascii_in(self.code, start, count))
    }

    #[inline]
    fn take_short_text_into(&mut self, text: &mut alloc::string::String) -> bool {
        self.claim_short_text()
            .map(|(start, count)| bits::assign_ascii_in(self.code, start, count, text))
            .is_some()
    }

    fn look(&mut self, skipped: u64, count: u32) -> Option<u64> {
        let start = self.position + skipped;
        let missing = (start + u64::from(count)).saturating_sub(self.code.len()).min(count.into()) as u32;
        let known = self.code.get(start, count);
        match missing {
            0 => Some(known),
            _ => Some(known | self.rest.look(start.saturating_sub(self.code.len()), missing)?),
        }
    }

    fn position(&mut self) -> u64 {
        self.position
    }

    fn length(&mut self, enough: u64) -> Result<u64> {
        self.rest.length(enough)
    }

    fn available(&mut self) -> u64 {
        (self.code.len() - self.position).saturating_add(self.rest.available())
    }

    fn expect(&mut self, count: u64) -> Result<()> {
        self.rest.expect(count.saturating_sub(self.code.len() - self.position))
    }
}
