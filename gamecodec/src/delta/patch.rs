//! The decoder's player, which answers from the base wherever the delta does not say otherwise.

use alloc::{string::String, vec::Vec};

use super::align::Edit;
use super::cursor::Cursor;
use super::estimate::SHORT;
use super::fresh::Fresh;
use super::input::{IS_CHANGED, Input, flag, take_edit};
use super::leaf::{self, Leaf};
use super::record::Recorder;
use super::replay::Replay;
use super::token::{self, step, step_to};
use crate::bits::Take;
use crate::bits::codes::{Code, ExpGolomb};
use crate::error::Result;
use crate::game::Game;
use crate::game::integer::Primitive;
use crate::limits::Budget;
use crate::place::Place;
use crate::player::erased::ErasedSource;
use crate::player::leaf::{Answer, Label, Question, WHICH_TEXT, traced};
use crate::player::parts::{role_for_bits, trace};
use crate::player::traits::{Decoder, Event, Player, Role};
use crate::player::values::{ValueSink, ValueSource, as_source};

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

/// It is generic as a [`Differ`](super::diff::Differ) is.
pub(super) struct Patcher<'a, const GENERIC: bool = true> {
    role: Role,
    is_traced: bool,
    /// How many places are open from the one that set the state `Same`, and from the one that set `Fresh`.
    same_depth: usize,
    fresh_depth: usize,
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

impl<'a, const GENERIC: bool> Patcher<'a, GENERIC> {
    /// For a value whose root is in `state`, beside the place that `base` is in.
    #[inline]
    pub(super) fn new(base: Cursor<'a>, state: PlaceState, source: ErasedSource<'a>, fresh: Fresh) -> Self {
        Self {
            role: Role::Compare,
            is_traced: matches!(source.role(), Role::Trace),
            same_depth: (state == PlaceState::Same).into(),
            fresh_depth: (state == PlaceState::Fresh).into(),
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

    #[inline(always)]
    fn trace(&mut self, event: Event<'_>) {
        if self.is_traced {
            trace(&mut self.source, event);
        }
    }

    #[inline(always)]
    fn take_is_changed(&mut self) -> Result<bool> {
        let take = |source: &mut ErasedSource<'_>| Ok(source.take(1)? == 1);
        if self.is_traced { flag(&mut self.source, IS_CHANGED, take) } else { take(&mut self.source) }
    }

    /// Passes the elements that the value has no use for.
    #[inline(always)]
    fn end_list(&mut self) {
        if self.base.find_element() {
            self.base.pass_elements(usize::MAX);
        }
        self.frame = Frame::default();
    }

    /// Enters an element that is in no kept place.
    #[inline(never)]
    fn enter_element(&mut self, index: usize) -> Result<()> {
        // Most elements of a long list come this way.
        if let (Some((left, Edit::Keep(count @ 1..))), 0) = (&mut self.frame.list, self.fresh_depth) {
            (*left, *count) = (*left - 1, *count - 1);
            self.base.pass_raw();
            return self.keep();
        }
        self.enter_slowly(&Place::Element(index))
    }

    /// Enters a field that is in no kept place.
    #[inline(never)]
    fn enter_field(&mut self, kind: u8, place: &Place) -> Result<()> {
        let (Cursor { tape, at, steps, size, .. }, inner) = (self.base, (self.base.steps >> 8) as u8);
        if steps as u8 != kind || self.fresh_depth > 0 || self.is_traced || self.recorder.is_some() {
            return self.enter_slowly(place);
        }
        // The next token most often shows whether the field speaks for itself.
        let next = token::head_at(tape.bytes, tape.table, token::payload_end(tape.bytes, at, size)).0;
        let has_flag = match (inner, (steps >> 16) as u8, next.ups, next.first) {
            (step::BIT..=step::TEXT, _, 1.., _) => false,
            (step::ELEMENT, ..)
            | (step::BIT..=step::TEXT, _, 0, step::ELEMENT..=step::RAW)
            | (step::LENGTH..step::FAR_FIELD, step::BIT..=step::TEXT, 1, step::ELEMENT..=step::RAW) => true,
            _ => return self.enter_slowly(place),
        };
        self.frame = Frame::default();
        if has_flag && self.source.take(1)? == 0 {
            return self.keep();
        }
        self.base.steps >>= 8;
        self.outer_frames.push(Frame::default());
        Ok(())
    }

    #[inline(never)]
    fn enter_slowly(&mut self, &place: &Place) -> Result<()> {
        if self.fresh_depth > 0 {
            self.fresh_depth += 1;
            self.trace(Event::Enter(place));
            return self.record(|recorder| recorder.enter(place));
        }
        let kind = step_to(place);
        if kind.0 != step::ELEMENT {
            self.end_list();
        } else if self.frame.list.is_none() && !self.frame.is_short {
            let count = self.base.count_elements(usize::MAX);
            self.frame.is_short = !self.frame.follows_length && count <= SHORT;
            self.frame.list = (!self.frame.is_short).then_some((count, Edit::Change));
        }
        self.frame.follows_length = kind.0 == step::LENGTH;
        let edited = self.frame.list.map(|list| self.next_element(list)).transpose()?;
        self.trace(Event::Enter(place));
        self.base.pass_raw();
        let state = match edited {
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
        match state {
            PlaceState::Same => {
                self.trace(Event::Leave);
                return self.keep();
            }
            PlaceState::Changed => {
                self.base.enter();
                self.outer_frames.push(core::mem::take(&mut self.frame));
            }
            PlaceState::Fresh => {
                self.fresh_depth = 1;
                if self.fresh == Fresh::Wire {
                    self.role = role_for_bits(&self.source);
                }
            }
        }
        self.record(|recorder| recorder.enter(place))
    }

    /// Enters a place that is as the base's next.
    #[inline(always)]
    fn keep(&mut self) -> Result<()> {
        self.same_depth = 1;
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
                Edit::Drop(count @ 1..) => left -= self.base.pass_elements(core::mem::take(count)),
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
        self.trace(Event::Leave);
        if self.fresh_depth == 0 {
            self.base.leave();
            self.frame = self.outer_frames.pop().unwrap_or_default();
        } else {
            self.fresh_depth -= 1;
            if self.fresh_depth == 0 {
                self.role = Role::Compare;
            }
        }
        self.record(Recorder::leave)
    }

    /// Passes the base's next leaf and returns it, if it is of this kind.
    #[inline]
    fn counterpart(&mut self, kind: u8) -> Option<Cursor<'a>> {
        if self.fresh_depth > 0 {
            return None;
        }
        self.end_list();
        self.base.pass_raw();
        let old = self.base;
        (old.step() == kind).then(|| self.base.advance()).map(|()| old)
    }

    #[inline(never)]
    fn number_slowly(&mut self, (leaf, question): &(Leaf, Question)) -> Result<u128> {
        if self.same_depth > 0 {
            return self.replay.number_slowly(leaf);
        }
        let old = match self.base.tape.table.get(usize::from(self.base.token)) {
            // Most often the base is at this very question.
            Some(token)
                if self.base.step() == leaf.step() && self.fresh_depth == 0 && token.leaf.is(leaf) =>
            {
                let (index, end) = token::index_at(self.base.tape.bytes, self.base.at, self.base.size);
                self.frame = Frame::default();
                self.base.load(end);
                self.base.settle();
                Some(index)
            }
            _ => self.counterpart(leaf.step()).and_then(|old| leaf.convert(&old.leaf(), old.index())),
        };
        let index = match old {
            Some(old) if leaf.last() == 0 || !self.take_is_changed()? => old,
            _ => {
                let spell = |source: &mut ErasedSource<'_>| leaf.take(&mut Input::of(source), old);
                traced(&mut self.source, Label::Question(*question), spell, |&index, tell| {
                    tell(Answer::Index(index))
                })?
            }
        };
        self.record(|recorder| recorder.leaf(*leaf, index)).map(|()| index)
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

impl<const GENERIC: bool> ValueSource for Patcher<'_, GENERIC> {
    fn forbid_references<T>() {}

    #[inline(always)]
    fn enter(&mut self, place: Place) -> Result<()> {
        match (self.same_depth, place) {
            (0, Place::Element(index)) => return self.enter_element(index),
            (0, Place::Field { index, .. }) if index < step::POSITIONS.into() => {
                return self.enter_field(step_to(place).0, &{ place });
            }
            (0, place) => return self.enter_slowly(&{ place }),
            _ => self.same_depth += 1,
        }
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self) -> Result<()> {
        if self.same_depth == 0 {
            return self.leave_slowly();
        }
        self.same_depth -= 1;
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, question: &Question) -> Result<u128> {
        let leaf = Leaf::of(question);
        if self.same_depth > 0
            && let Some(index) = self.replay.number(&leaf)
        {
            return Ok(index);
        }
        // A copy is built only on this path. The original would be built in memory before every leaf.
        self.number_slowly(&(leaf, *question))
    }

    #[inline]
    fn text(&mut self, budget: &Budget) -> Result<String> {
        if self.same_depth > 0 { self.replay.text() } else { self.changed_text(budget) }
    }

    #[inline]
    fn bits(&mut self, count: u32) -> Result<u64> {
        if self.same_depth > 0 {
            return self.replay.bits(count);
        }
        let bits = self.source.take(count)?;
        if let Some(recorder) = self.recorder.as_mut().filter(|_| count > 0) {
            recorder.bits(bits, count);
        }
        Ok(bits)
    }

    #[inline(always)]
    fn decode_part<T>(&mut self, game: &impl Decoder<T>, budget: &mut Budget) -> Option<Result<T>> {
        (self.same_depth > 0).then(|| self.replay.decode(game, &mut self.source, budget))
    }

    #[inline]
    fn input_len(&mut self, enough: u64) -> Result<u64> {
        self.source.length(enough)
    }

    /// An element of a list needs a bit of the delta, or a byte of the base.
    #[inline]
    fn available(&mut self) -> u64 {
        let in_base = if self.fresh_depth > 0 { 0 } else { self.base.tape.bytes.len() as u64 };
        if self.same_depth > 0 { in_base } else { in_base + self.source.available() }
    }

    #[inline(always)]
    fn role(&self) -> Role {
        self.role
    }

    #[inline]
    fn notify(&mut self, event: Event<'_>) {
        if self.fresh_depth > 0 {
            self.trace(event);
        }
    }
}
