//! The decoder's player, which answers from the base wherever the delta does not say otherwise.

use alloc::{string::String, vec::Vec};

use super::align::Edit;
use super::baseline::unbounded;
use super::cursor::Cursor;
use super::estimate::SHORT;
use super::fresh::Fresh;
use super::leaf::{self, GAMMA, Leaf, base_mismatch};
use super::record::{Recorder, step_to};
use super::replay::Replay;
use super::token::step;
use crate::bits::codes::{Code, ExpGolomb};
use crate::bits::{Reader, Take};
use crate::error::Result;
use crate::game::Game;
use crate::game::integer::Primitive;
use crate::limits::{Budget, Limits};
use crate::place::Place;
use crate::player::erased::ErasedSource;
use crate::player::leaf::{Answer, Label, Question, WHICH_TEXT, traced};
use crate::player::parts::{role_for_bits, trace};
use crate::player::traits::{Event, Player, Role, SourceImpl};
use crate::player::values::{ValueSink, ValueSource, as_source};
use crate::player::wire::Wire;

/// How a place is played.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PlaceState {
    /// In no bits: it is as in the base.
    Same,
    /// Part by part, beside the base's.
    Changed,
    /// With no counterpart.
    Fresh,
}

/// A changed place.
#[derive(Default)]
struct Frame {
    follows_length: bool,
    /// Its elements are compared by position.
    is_short: bool,
    /// In a list: how many of the base's elements are left, and what is left of the latest edit.
    list: Option<(usize, Edit)>,
}

pub(super) struct Patcher<'a> {
    state: PlaceState,
    role: Role,
    /// How many places are open from the one that set a state other than `Changed`.
    depth: usize,
    replay: Replay<'a>,
    /// What the base has in the innermost changed place, and has not been used.
    base: Cursor<'a>,
    frame: Frame,
    outer_frames: Vec<Frame>,
    source: ErasedSource<'a>,
    fresh: Fresh,
    /// Where a receiver keeps the leaves, as its next base.
    pub(super) recorder: Option<&'a mut Recorder>,
}

impl<'a> Patcher<'a> {
    /// For a value whose root is in `state`, beside the place that `base` is in.
    #[inline]
    pub(super) fn new(base: Cursor<'a>, state: PlaceState, source: ErasedSource<'a>, fresh: Fresh) -> Self {
        Self {
            state,
            role: Role::Compare,
            depth: usize::from(state != PlaceState::Changed),
            replay: Replay::new(&base),
            base,
            frame: Frame::default(),
            outer_frames: Vec::new(),
            source,
            fresh,
            recorder: None,
        }
    }

    #[inline]
    pub(super) fn decode<T>(&mut self, game: &impl Game<T>, budget: &mut Budget) -> Result<T> {
        game.decode(&mut as_source(self, budget))
    }

    #[inline]
    fn record(&mut self, record: impl FnOnce(&mut Recorder) -> Result<()>) -> Result<()> {
        self.recorder.as_deref_mut().map_or(Ok(()), record)
    }

    #[inline]
    fn take_is_changed(&mut self) -> Result<bool> {
        flag(&mut self.source, IS_CHANGED, |source| Ok(source.take(1)? == 1))
    }

    /// Passes the elements that the value has no use for.
    #[inline]
    fn end_list(&mut self) {
        self.base.pass_elements(usize::MAX, drop);
        self.frame = Frame::default();
    }

    #[inline(never)]
    fn enter_slowly(&mut self, (kind, place): ((u8, u32), Place)) -> Result<()> {
        if self.state == PlaceState::Fresh {
            self.depth += 1;
            trace(&mut self.source, Event::Enter(place));
            return self.record(|recorder| recorder.enter(place));
        }
        // Most elements of a long list come this way.
        if let (Some((left, Edit::Keep(count @ 1..))), step::ELEMENT) = (&mut self.frame.list, kind.0) {
            (*left, *count) = (*left - 1, *count - 1);
            self.base.pass_raw();
            return self.keep();
        }
        if kind.0 != step::ELEMENT {
            self.end_list();
        } else if self.frame.list.is_none() && !self.frame.is_short {
            let count = { self.base }.pass_elements(usize::MAX, drop);
            self.frame.is_short = !self.frame.follows_length && count <= SHORT;
            self.frame.list = (!self.frame.is_short).then_some((count, Edit::Change));
        }
        self.frame.follows_length = kind.0 == step::LENGTH;
        let edited = self.frame.list.map(|list| self.next_element(list)).transpose()?;
        trace(&mut self.source, Event::Enter(place));
        self.base.pass_raw();
        self.state = match edited {
            Some(state) => state,
            None if self.base.kind() != kind => PlaceState::Fresh,
            None => {
                let mut inside = self.base;
                inside.enter();
                if inside.speaks_for_itself() || self.take_is_changed()? {
                    PlaceState::Changed
                } else {
                    PlaceState::Same
                }
            }
        };
        self.depth = usize::from(self.state == PlaceState::Fresh);
        match self.state {
            PlaceState::Same => {
                trace(&mut self.source, Event::Leave);
                return self.keep();
            }
            PlaceState::Changed => {
                self.base.enter();
                self.outer_frames.push(core::mem::take(&mut self.frame));
            }
            PlaceState::Fresh if self.fresh == Fresh::Wire => self.role = role_for_bits(&self.source),
            PlaceState::Fresh => {}
        }
        self.record(|recorder| recorder.enter(place))
    }

    /// Enters a place that is as the base's next.
    #[inline(always)]
    fn keep(&mut self) -> Result<()> {
        (self.state, self.depth) = (PlaceState::Same, 1);
        self.replay.restart(&self.base);
        match &mut self.recorder {
            Some(recorder) => return recorder.copy_place(&mut self.base),
            None => self.base.pass(),
        }
        Ok(())
    }

    #[inline]
    fn next_element(&mut self, (mut left, mut edit): (usize, Edit)) -> Result<PlaceState> {
        let state = loop {
            match &mut edit {
                _ if left == 0 => break PlaceState::Fresh,
                Edit::Insert(count @ 1..) => {
                    *count -= 1;
                    break PlaceState::Fresh;
                }
                Edit::Drop(count @ 1..) => left -= self.base.pass_elements(core::mem::take(count), drop),
                Edit::Keep(count @ 1..) => {
                    *count -= 1;
                    break PlaceState::Same;
                }
                spent => {
                    // Every other edit is a `Keep`, perhaps of none.
                    edit = take_edit(&mut self.source, *spent != Edit::Keep(0), left)?;
                    if edit == Edit::Change {
                        break PlaceState::Changed;
                    }
                }
            }
        };
        self.frame.list = Some((left - usize::from(state != PlaceState::Fresh), edit));
        Ok(state)
    }

    #[inline(never)]
    fn leave_slowly(&mut self) -> Result<()> {
        trace(&mut self.source, Event::Leave);
        if self.state == PlaceState::Changed {
            self.base.leave();
            self.frame = self.outer_frames.pop().unwrap_or_default();
        } else {
            self.depth -= 1;
            if self.depth == 0 {
                (self.state, self.role) = (PlaceState::Changed, Role::Compare);
            }
        }
        self.record(Recorder::leave)
    }

    /// Passes the base's next leaf and returns it, if it is of this kind.
    #[inline]
    fn counterpart(&mut self, kind: u8) -> Option<Cursor<'a>> {
        if self.state == PlaceState::Fresh {
            return None;
        }
        self.end_list();
        self.base.pass_raw();
        let old = self.base;
        (old.step() == kind).then(|| self.base.advance()).map(|()| old)
    }

    #[inline(never)]
    fn number_slowly(&mut self, (leaf, question): (Leaf, Question)) -> Result<u128> {
        if self.state == PlaceState::Same {
            return self.replay.number_slowly(&leaf);
        }
        let old = self.counterpart(leaf.step()).and_then(|old| leaf.convert(&old.leaf(), old.index()));
        let index = match old {
            Some(old) if leaf.last() == 0 || !self.take_is_changed()? => old,
            _ => {
                let spell = |source: &mut ErasedSource<'_>| leaf.take(&mut Input::of(source), old);
                traced(&mut self.source, Label::Question(question), spell, |&index, tell| {
                    tell(Answer::Index(index))
                })?
            }
        };
        self.record(|recorder| recorder.leaf(leaf, index)).map(|()| index)
    }

    #[inline(never)]
    fn changed_text(&mut self, budget: &Budget) -> Result<String> {
        let text = match self.counterpart(step::TEXT).map(|old| old.text()) {
            Some(old) if !self.take_is_changed()? => old.into(),
            old => {
                let spell = |source: &mut ErasedSource<'_>| {
                    let input = &mut Input::of(source);
                    let (start, end) = old.map_or(Ok(("", "")), |old| leaf::take_ends(input, old))?;
                    let count = usize::from_word(ExpGolomb::TEXT.take(input, u64::MAX)?)?;
                    budget.check(count, |enough| input.length(enough))?;
                    Ok([start, &input.take_text_body(count)?, end].concat())
                };
                traced(&mut self.source, WHICH_TEXT, spell, |text, tell| tell(Answer::Text(text)))?
            }
        };
        self.record(|recorder| recorder.text(&text)).map(|()| text)
    }
}

/// The value whose leaves start at `cursor`. If it `is_whole`, they must be all the tape's, in its very domains.
#[inline]
pub(super) fn replay<T>(
    cursor: Cursor<'_>,
    game: &impl Game<T>,
    limits: Limits,
    is_whole: bool,
) -> Result<T> {
    let mut spare = [0; 8];
    let mut nothing = Wire::new(Reader::new(&[], &mut spare), limits);
    let mut patcher = Patcher::new(cursor, PlaceState::Same, nothing.erased(), Fresh::Leaves);
    patcher.replay.is_strict = is_whole;
    let value = patcher.decode(game, &mut unbounded(limits))?;
    if !is_whole || patcher.replay.is_over() { Ok(value) } else { Err(base_mismatch()) }
}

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
fn take_edit(source: &mut ErasedSource<'_>, is_keep: bool, left: usize) -> Result<Edit> {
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
struct Input<'a>(&'a mut dyn Take);

impl<'a> Input<'a> {
    #[inline]
    fn of(source: &'a mut ErasedSource<'_>) -> Self {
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

impl ValueSource for Patcher<'_> {
    fn forbid_references<T>() {}

    #[inline(always)]
    fn enter(&mut self, place: Place) -> Result<()> {
        if self.state != PlaceState::Same {
            return self.enter_slowly((step_to(place), place));
        }
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self) -> Result<()> {
        if self.state != PlaceState::Same {
            return self.leave_slowly();
        }
        self.depth -= 1;
        if self.depth == 0 {
            self.state = PlaceState::Changed;
        }
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, question: &Question) -> Result<u128> {
        let leaf = Leaf::of(question);
        if self.state == PlaceState::Same
            && let Some(index) = self.replay.number(&leaf)
        {
            return Ok(index);
        }
        // A copy is built only on this path. The original would be built in memory before every leaf.
        self.number_slowly((leaf, *question))
    }

    #[inline]
    fn text(&mut self, budget: &Budget) -> Result<String> {
        if self.state == PlaceState::Same { self.replay.text() } else { self.changed_text(budget) }
    }

    #[inline]
    fn bits(&mut self, count: u32) -> Result<u64> {
        if self.state == PlaceState::Same {
            return self.replay.bits(count);
        }
        let bits = self.source.take(count)?;
        if let Some(recorder) = self.recorder.as_mut().filter(|_| count > 0) {
            recorder.bits(bits, count);
        }
        Ok(bits)
    }

    #[inline]
    fn input_len(&mut self, enough: u64) -> Result<u64> {
        self.source.length(enough)
    }

    /// An element of a list needs a bit of the delta, or a byte of the base.
    #[inline]
    fn available(&mut self) -> u64 {
        match self.state {
            PlaceState::Same => self.base.tape.bytes.len() as u64,
            PlaceState::Changed => self.base.tape.bytes.len() as u64 + self.source.available(),
            PlaceState::Fresh => self.source.available(),
        }
    }

    #[inline(always)]
    fn role(&self) -> Role {
        self.role
    }

    #[inline]
    fn notify(&mut self, event: Event<'_>) {
        if self.state == PlaceState::Fresh {
            trace(&mut self.source, event);
        }
    }
}
