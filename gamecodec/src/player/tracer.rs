//! The player behind every report. It tells a [`Listener`] which leaf each bit belongs to.

use alloc::collections::VecDeque;
use core::ops::Range;

use super::leaf::{Answer, Label, Question};
use super::traits::{Event, Player, Role, SinkImpl, SourceImpl};
use super::wire::finish_value;
use crate::bits::{Counter, Put, Take};
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::place::Place;
use crate::stack::Stack;

/// What stands for bits that a game spells outside any leaf.
const UNNAMED: Label<'static> = Label::Words(&"which bits?");

/// A question that has been answered.
pub(crate) struct Leaf<'a> {
    /// `None` if it was asked in words, which [`Listener::open`] had.
    pub(crate) question: Option<Question>,
    pub(crate) answer: Answer<'a>,
    pub(crate) bits: Range<u64>,
    /// For playing the answer again.
    pub(crate) stack: Stack,
}

/// Hears the outermost leaves, which cover the code with no gap, and the places around them.
pub(crate) trait Listener {
    fn enter(&mut self, _place: Place) {}

    fn leave(&mut self) {}

    /// As [`Event::FieldType`].
    fn note_type(&mut self, _name: &'static str) {}

    /// A leaf starts at `offset`. If the game fails inside it, it is never closed.
    fn open(&mut self, _label: &Label<'_>, _offset: u64) {}

    fn close(&mut self, leaf: &Leaf<'_>);
}

/// A sink over a [`Counter`], and a source over any bits.
pub(crate) struct Tracer<'a, B> {
    bits: B,
    position: fn(&mut B) -> u64,
    budget: Budget,
    listener: &'a mut dyn Listener,
    /// How many leaves are open.
    depth: usize,
    /// The outermost of them.
    question: Option<Question>,
    /// The end of the last leaf that the listener heard.
    reported: u64,
    rehearsal: Rehearsal,
}

/// A pass over an addition that the listener does not hear. It finds the lengths of all the additions inside, which
/// the listener must hear before their contents. Measuring each in its turn would take time quadratic in their depth.
#[derive(Default)]
pub struct Rehearsal {
    is_on: bool,
    /// Those of the additions that the listener has yet to hear, in order. `None` for one that is left out.
    lengths: VecDeque<Option<u64>>,
}

/// Plays an addition for a tracer: its `header`, which has its length, and then `play`. `None`, with nothing
/// played, for any other player, and for an addition of such a length that it `is_left_out`.
#[inline(always)]
pub(crate) fn addition<S: SinkImpl>(
    sink: &mut S,
    is_left_out: impl FnOnce(u64) -> Result<bool>,
    header: impl FnOnce(&mut S, u64) -> Result<()>,
    play: impl Fn(&mut S) -> Result<()>,
) -> Option<Result<()>> {
    if const { S::IS_WIRE } {
        return None;
    }
    let budget = *sink.budget();
    let (rehearsal, &mut mut start) = sink.rehearsal()?;
    let (was_on, slot) = (rehearsal.is_on, rehearsal.lengths.len());
    if was_on || slot == 0 {
        rehearsal.is_on = true;
        rehearsal.lengths.push_back(None);
        let outcome = play(sink);
        let (rehearsal, bits) = sink.rehearsal()?;
        let len = bits.position() - start.position();
        rehearsal.is_on = was_on;
        match outcome.and_then(|()| is_left_out(len)) {
            Ok(false) => rehearsal.lengths[slot] = Some(len),
            Ok(true) => rehearsal.lengths.truncate(slot + 1),
            Err(error) => return Some(Err(error)),
        }
        match rehearsal.lengths[slot] {
            Some(len) if was_on => return Some(header(sink, len)),
            _ => *bits = start,
        }
        if was_on {
            return Some(Ok(()));
        }
        *sink.budget() = budget;
    }
    let len = sink.rehearsal()?.0.lengths.pop_front()??;
    Some(header(sink, len).and_then(|()| play(sink)))
}

/// Plays `play` for the listener, and returns how many bits it took.
pub(crate) fn encode(
    limits: Limits,
    listener: &mut dyn Listener,
    play: impl FnOnce(&mut Tracer<'_, Counter>) -> Result<()>,
) -> Result<u64> {
    let mut tracer = Tracer::new(Counter::default(), Put::position, limits, listener);
    let outcome = play(&mut tracer);
    finish_value(&mut tracer, 0, outcome)?;
    tracer.catch_up();
    Ok(tracer.reported)
}

/// Decodes a value for the listener. Returns the input too, from where the game stopped.
pub(crate) fn decode<B: Take, T>(
    input: B,
    limits: Limits,
    listener: &mut dyn Listener,
    play: impl FnOnce(&mut Tracer<'_, B>) -> Result<T>,
) -> (Result<T>, B) {
    let mut tracer = Tracer::new(input, Take::position, limits, listener);
    let outcome = play(&mut tracer);
    tracer.catch_up();
    (outcome.map_err(|error| error.at_offset(tracer.bits.position())), tracer.bits)
}

impl<'a, B> Tracer<'a, B> {
    fn new(bits: B, position: fn(&mut B) -> u64, limits: Limits, listener: &'a mut dyn Listener) -> Self {
        Self {
            bits,
            position,
            budget: Budget::new(limits),
            listener,
            depth: 0,
            question: None,
            reported: 0,
            rehearsal: Rehearsal::default(),
        }
    }

    /// Makes a leaf of any bits that were spelled since the last one.
    fn catch_up(&mut self) {
        if self.depth == 0 && (self.position)(&mut self.bits) > self.reported {
            self.open(&UNNAMED);
            self.close(Answer::Words(&""));
        }
    }

    fn open(&mut self, label: &Label<'_>) {
        self.listener.open(label, self.reported);
        self.question = if let Label::Question(question) = *label { Some(question) } else { None };
    }

    fn close(&mut self, answer: Answer<'_>) {
        let bits = self.reported..(self.position)(&mut self.bits);
        self.reported = bits.end;
        self.listener.close(&Leaf { question: self.question, answer, bits, stack: self.budget.stack });
    }
}

impl<B> Player for Tracer<'_, B> {
    fn role(&self) -> Role {
        Role::Trace
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn notify(&mut self, event: Event<'_>) -> Result<()> {
        if self.rehearsal.is_on {
            return Ok(());
        }
        if let Event::CloseLeaf(answer) = event {
            self.depth -= 1;
            if self.depth == 0 {
                self.close(*answer);
            }
        } else if self.depth == 0 {
            self.catch_up();
            match event {
                Event::Enter(place) => self.listener.enter(place),
                Event::Leave => self.listener.leave(),
                Event::FieldType(name) => self.listener.note_type(name),
                Event::OpenLeaf(label) => self.open(label),
                Event::CloseLeaf(_) | Event::Simplest(_) | Event::Span(_) => {}
                Event::AddedField(..) | Event::KeyedVariants(..) => {}
            }
        }
        self.depth += usize::from(matches!(event, Event::OpenLeaf(_)));
        Ok(())
    }
}

impl SinkImpl for Tracer<'_, Counter> {
    type Out = Counter;

    #[inline]
    fn out(&mut self) -> &mut Counter {
        &mut self.bits
    }

    #[inline]
    fn rehearsal(&mut self) -> Option<(&mut Rehearsal, &mut Counter)> {
        Some((&mut self.rehearsal, &mut self.bits))
    }
}

impl<B: Take> SourceImpl for Tracer<'_, B> {
    type In = B;

    #[inline]
    fn input(&mut self) -> &mut B {
        &mut self.bits
    }
}
