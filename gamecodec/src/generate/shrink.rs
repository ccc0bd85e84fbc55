//! Proposes simpler and simpler answers, as the reducer of Hypothesis does (MacIver and Donaldson,
//! *Test-Case Reduction via Test-Case Generation*). Since any answers decode to a valid value, so do these.

use alloc::vec::Vec;
use core::ops::Range;

use super::choice::ChoiceKind;
use super::tape::Tape;

/// How many inner parts may stand in for one part, and how many variants for one variant.
const WIDTH: usize = 16;
/// How many numbers in a row are tried where a check refuses some.
const NEIGHBOURS: u128 = 16;

#[derive(Clone)]
enum Simplification {
    /// Puts a subtree in the place of its tree.
    Hoist { outer: Range<usize>, inner: Range<usize> },
    /// Removes `count` elements, and lowers the answer that tells how many there are.
    Delete { length: usize, elements: Range<usize>, count: u128 },
    /// Takes a lower variant, with the simplest fields.
    Reset { at: usize, answer: u128, end: usize },
    /// Searches for the lowest answer that has the same `kept` low bits, given that none will do whose other
    /// bits are below `floor`. Keeping one keeps a sign.
    Lower { at: usize, kept: u32, floor: u128 },
}

/// Makes a tape from some answers and a hole, if they give a value.
pub(super) type Rebuild<'a> = &'a dyn Fn(&[u128], Option<usize>) -> Option<Tape>;

pub(super) struct Shrinker {
    /// The simplest tape that is known to fail the test.
    best: Tape,
    /// The tape under test, if it is another.
    trial: Option<Tape>,
    edits: Vec<Simplification>,
    cursor: usize,
    /// This round over the edits has found a simpler tape, so another round may too.
    has_improved: bool,
}

impl Shrinker {
    pub(super) fn new(best: Tape) -> Self {
        Self { best, trial: None, edits: Vec::new(), cursor: 0, has_improved: true }
    }

    pub(super) fn current(&self) -> &[u128] {
        &self.trial.as_ref().unwrap_or(&self.best).answers
    }

    /// The current tape fails the test. Returns whether there is a simpler one to try.
    pub(super) fn accept(&mut self, replay: Rebuild<'_>) -> bool {
        if let Some(trial) = self.trial.take() {
            let is_same_form = trial.answers.len() == self.best.answers.len();
            (self.best, self.has_improved) = (trial, true);
            if !(is_same_form && matches!(self.edits[self.cursor], Simplification::Lower { .. })) {
                self.edits = edits(&self.best);
            }
        }
        self.propose(replay)
    }

    /// The current tape passes the test. Returns whether the current tape changes.
    pub(super) fn reject(&mut self, replay: Rebuild<'_>) -> bool {
        let Some(trial) = self.trial.take() else { return false };
        match &mut self.edits[self.cursor] {
            Simplification::Lower { at, kept, floor } => {
                let tried = trial.answers.get(*at).map_or(0, |&tried| tried >> *kept);
                *floor = tried.max(*floor).saturating_add(1);
            }
            _ => self.cursor += 1,
        }
        self.propose(replay);
        true
    }

    fn propose(&mut self, replay: Rebuild<'_>) -> bool {
        while self.trial.is_none() {
            if self.cursor < self.edits.len() {
                self.trial = apply(&mut self.edits[self.cursor], &self.best, replay);
                self.cursor += usize::from(self.trial.is_none());
            } else if core::mem::take(&mut self.has_improved) {
                (self.edits, self.cursor) = (edits(&self.best), 0);
            } else {
                return false;
            }
        }
        true
    }
}

/// The next tape that `edit` makes of `best`, if it makes a simpler one.
fn apply(edit: &mut Simplification, best: &Tape, replay: Rebuild<'_>) -> Option<Tape> {
    let attempt = |hole, change: &dyn Fn(&mut Vec<u128>)| {
        let mut answers = best.answers.clone();
        change(&mut answers);
        replay(&answers, hole).filter(|tape| tape.is_simpler_than(best))
    };
    match edit {
        Simplification::Hoist { outer, inner } => attempt(None, &|answers| {
            answers.splice(outer.clone(), best.answers[inner.clone()].iter().copied());
        }),
        Simplification::Delete { length, elements, count } => attempt(None, &|answers| {
            answers[*length] -= *count;
            answers.drain(elements.clone());
        }),
        Simplification::Reset { at, answer, end } => attempt(Some(*at), &|answers| {
            answers.splice(*at..*end, [*answer]);
        }),
        Simplification::Lower { at, kept, floor } => {
            let (ceiling, low) = (best.answers[*at] >> *kept, best.answers[*at] % (1 << *kept));
            while *floor < ceiling {
                // Squaring finds a low threshold in a few steps, and halving finds any.
                let middle = (*floor + (ceiling - *floor) / 2).min(floor.saturating_mul(*floor));
                let nearby = (*floor).max(middle.saturating_sub(NEIGHBOURS))..=middle;
                let found = nearby
                    .rev()
                    .find_map(|lower| attempt(None, &|answers| answers[*at] = lower << *kept | low));
                if found.is_some() {
                    return found;
                }
                *floor = middle + 1;
            }
            None
        }
    }
}

/// Every edit of a tape, those that remove most first.
fn edits(tape: &Tape) -> Vec<Simplification> {
    let mut edits = Vec::new();
    (0..tape.parts.len()).for_each(|part| edits.extend(hoists(tape, part)));
    for (length, elements) in tape.parts.iter().filter_map(|part| part.list.as_ref()) {
        edits.extend(deletions(tape, *length, elements));
    }
    let numbers =
        || tape.choices.iter().enumerate().filter(|(_, (choice, _))| choice.kind != ChoiceKind::Length);
    for (at, &(_, part)) in numbers() {
        let end = tape.span(part).end;
        let lower = (0..tape.answers[at]).take(if end > at + 1 { WIDTH } else { 0 });
        edits.extend(lower.map(|answer| Simplification::Reset { at, answer, end }));
    }
    for (at, (choice, _)) in numbers() {
        let kept_bits = (0..=u32::from(choice.is_signed)).rev();
        edits.extend(kept_bits.map(|kept| Simplification::Lower { at, kept, floor: 0 }));
    }
    edits
}

/// An inner part that starts with the same question as `part` is likely to have the same type.
fn hoists(tape: &Tape, part: usize) -> impl Iterator<Item = Simplification> {
    let outer = tape.span(part);
    let key = |span: &Range<usize>| tape.choices[span.clone()].first().map(|(choice, _)| choice.key);
    let (Range { start, end }, own) = (outer.clone(), key(&outer));
    (part + 1..tape.parts.len())
        .map(|inner| tape.span(inner))
        .take_while(move |inner| inner.start < end)
        .filter(move |inner| inner.start > start && key(inner) == own)
        .take(WIDTH)
        .map(move |inner| Simplification::Hoist { outer: outer.clone(), inner })
}

/// Removes all the elements, then each half, and so on down to each one.
fn deletions(tape: &Tape, length: usize, elements: &[usize]) -> impl Iterator<Item = Simplification> {
    // A length that has one answer may have been given by an earlier field.
    let tells_count = |&at: &usize| {
        let (choice, _) = tape.choices[at];
        choice.max > 0 && choice.base.checked_add(tape.answers[at]) == Some(elements.len() as u128)
    };
    let length = (0..tape.answers.len().min(length + 1)).rev().find(tells_count);
    let spare = length.map_or(0, |length| tape.answers[length] as usize);
    let sizes = core::iter::successors(Some(spare), |size| Some(size / 2)).take_while(|&size| size > 0);
    sizes.flat_map(|size| elements.rchunks(size)).filter_map(move |chunk| {
        let removed = tape.span(*chunk.first()?).start..tape.span(*chunk.last()?).end;
        Some(Simplification::Delete { length: length?, elements: removed, count: chunk.len() as u128 })
    })
}
