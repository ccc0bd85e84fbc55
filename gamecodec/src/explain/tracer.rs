//! The player behind every report. It tells a [`Listener`] which leaf each bit belongs to.

use core::ops::Range;

use crate::bits::{Counter, Put, Reader, Take};
use crate::error::Result;
use crate::game::Game;
use crate::game::leaf::{Answer, Question};
use crate::game::player::{Asks, Hears, Player, Role};
use crate::game::wire::conclude;
use crate::limits::{Budget, Limits};
use crate::place::Place;
use crate::stack::Stack;

/// What stands for bits that a game spells outside any leaf.
const UNNAMED: Question<'static> = Question::Other(&"which bits?");

/// A question that has been answered.
pub(super) struct Leaf<'a> {
    /// The words of a [`Question::Other`] are gone by now. [`Listener::open`] had them.
    pub(super) question: Question<'static>,
    pub(super) answer: Answer<'a>,
    pub(super) bits: Range<u64>,
    /// For playing the answer again.
    pub(super) stack: Stack,
}

/// Hears the outermost leaves, which cover the code with no gap, and the places around them.
pub(super) trait Listener {
    fn enter(&mut self, _place: Place) {}

    fn leave(&mut self) {}

    /// As [`Player::note_type`].
    fn note_type(&mut self, _name: &'static str) {}

    /// A leaf starts at `offset`. If the game fails inside it, it is never closed.
    fn open(&mut self, _question: &Question<'_>, _offset: u64) {}

    fn close(&mut self, leaf: &Leaf<'_>);
}

/// A sink over a [`Counter`], and a source over a [`Reader`].
pub(super) struct Tracer<'a, B> {
    bits: B,
    position: fn(&mut B) -> u64,
    budget: Budget,
    listener: &'a mut dyn Listener,
    /// How many leaves are open.
    depth: usize,
    /// The outermost of them.
    question: Question<'static>,
    /// The end of the last leaf that the listener heard.
    heard: u64,
}

/// Plays `play` for the listener, and returns how many bits it took.
pub(super) fn encode(
    limits: Limits,
    listener: &mut dyn Listener,
    play: impl FnOnce(&mut Tracer<'_, Counter>) -> Result<()>,
) -> Result<u64> {
    let mut tracer = Tracer::new(Counter::default(), Put::position, limits, listener);
    let outcome = play(&mut tracer);
    conclude(&mut tracer, 0, outcome)?;
    tracer.catch_up();
    Ok(tracer.heard)
}

/// Decodes a value for the listener. Returns the input too, from where the game stopped.
pub(super) fn decode<'a, T>(
    game: &impl Game<T>,
    input: Reader<'a>,
    limits: Limits,
    listener: &mut dyn Listener,
) -> (Result<T>, Reader<'a>) {
    let mut tracer = Tracer::new(input, Take::position, limits, listener);
    let outcome = game.decode(&mut tracer);
    tracer.catch_up();
    (outcome.map_err(|error| error.at_offset(tracer.bits.position())), tracer.bits)
}

impl<'a, B> Tracer<'a, B> {
    fn new(bits: B, position: fn(&mut B) -> u64, limits: Limits, listener: &'a mut dyn Listener) -> Self {
        Self { bits, position, budget: Budget::new(limits), listener, depth: 0, question: UNNAMED, heard: 0 }
    }

    /// Makes a leaf of any bits that were spelled since the last one.
    fn catch_up(&mut self) {
        if self.depth == 0 && (self.position)(&mut self.bits) > self.heard {
            self.open(&UNNAMED);
            self.close(Answer::Other(&""));
        }
    }

    fn open(&mut self, question: &Question<'_>) {
        self.listener.open(question, self.heard);
        self.question = match *question {
            Question::Bit => Question::Bit,
            Question::Variant(names) => Question::Variant(names),
            Question::Integer(domain, code) => Question::Integer(domain, code),
            Question::F32 => Question::F32,
            Question::F64 => Question::F64,
            Question::Char => Question::Char,
            Question::Text => Question::Text,
            Question::Other(_) => UNNAMED,
        };
    }

    fn close(&mut self, answer: Answer<'_>) {
        let bits = self.heard..(self.position)(&mut self.bits);
        self.heard = bits.end;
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

    fn enter(&mut self, place: Place) -> Result<()> {
        if self.depth == 0 {
            self.catch_up();
            self.listener.enter(place);
        }
        Ok(())
    }

    fn leave(&mut self) -> Result<()> {
        if self.depth == 0 {
            self.catch_up();
            self.listener.leave();
        }
        Ok(())
    }

    fn note_type(&mut self, name: &'static str) {
        if self.depth == 0 {
            self.listener.note_type(name);
        }
    }

    fn open_leaf(&mut self, question: &Question<'_>) {
        if self.depth == 0 {
            self.catch_up();
            self.open(question);
        }
        self.depth += 1;
    }

    fn close_leaf(&mut self, answer: Answer<'_>) {
        self.depth -= 1;
        if self.depth == 0 {
            self.close(answer);
        }
    }
}

impl Hears for Tracer<'_, Counter> {
    type Out = Counter;

    #[inline]
    fn out(&mut self) -> &mut Counter {
        &mut self.bits
    }
}

impl<'a> Asks for Tracer<'_, Reader<'a>> {
    type In = Reader<'a>;

    #[inline]
    fn input(&mut self) -> &mut Reader<'a> {
        &mut self.bits
    }
}
