//! Reads a delta's own bits, and tells a tracer what they mean.

use super::align::Edit;
use super::leaf::{GAMMA, base_mismatch};
use crate::bits::Take;
use crate::bits::codes::Code;
use crate::error::Result;
use crate::player::erased::ErasedSource;
use crate::player::leaf::{Answer, Label, traced};
use crate::player::traits::Player;

pub(super) const IS_CHANGED: &str = "has it changed?";

/// Plays one bit, which a tracer shows as the answer to `question`.
#[inline]
pub(super) fn flag<P: Player>(
    player: &mut P,
    question: &str,
    spell: impl FnOnce(&mut P) -> Result<bool>,
) -> Result<bool> {
    traced(player, Label::Words(&question), spell, |&yes, tell| {
        tell(Answer::Words(if yes { &"yes" } else { &"no" }))
    })
}

/// The next edit, when the base has `left` more elements.
#[inline]
pub(super) fn take_edit(source: &mut ErasedSource<'_>, is_keep: bool, left: usize) -> Result<Edit> {
    let spell = |source: &mut ErasedSource<'_>| {
        let input = &mut Input::of(source);
        Ok(if is_keep {
            Edit::Keep(GAMMA.take(input, left as u64)? as usize)
        } else if input.take(1)? == 0 {
            Edit::Change
        } else if input.take(1)? == 0 {
            let more = usize::try_from(GAMMA.take(input, u64::MAX)?);
            Edit::Insert(more.ok().and_then(|more| more.checked_add(1)).ok_or_else(base_mismatch)?)
        } else {
            Edit::Drop(GAMMA.take(input, left as u64 - 1)? as usize + 1)
        })
    };
    traced(source, Label::Words(&"which edit?"), spell, |edit, tell| match edit {
        Edit::Keep(count) => tell(Answer::Words(&format_args!("keep {count}"))),
        Edit::Change => tell(Answer::Words(&"change 1")),
        Edit::Insert(count) => tell(Answer::Words(&format_args!("insert {count}"))),
        Edit::Drop(count) => tell(Answer::Words(&format_args!("drop {count}"))),
    })
}

/// The delta's own bits. Unlike an erased source, it can peek.
pub(super) struct Input<'a>(&'a mut dyn Take);

impl<'a> Input<'a> {
    #[inline]
    pub(super) fn of(source: &'a mut ErasedSource<'_>) -> Self {
        Self(source.0.any_input())
    }
}

impl Take for Input<'_> {
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        self.0.take(count)
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.0.position()
    }

    #[inline]
    fn length(&mut self, enough: u64) -> Result<u64> {
        self.0.length(enough)
    }

    #[inline]
    fn peek(&self) -> Option<u64> {
        self.0.peek()
    }
}
