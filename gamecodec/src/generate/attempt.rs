//! The source that makes up answers, for one attempt at a value.

use alloc::{string::String, vec::Vec};

use super::choice::{Choice, ChoiceKind};
use super::noise::{Noise, hash, mix};
use super::search::{Failure, SearchPlan};
use super::tape::Tape;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, Limits};
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::traits::Role;
use crate::player::values::ValueSource;

/// Where the answers come from, while it lasts.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "proptest"), allow(dead_code))]
pub(super) enum Feed<'a> {
    Entropy(&'a [u8]),
    /// No answers: the whole value is made from noise, with lists of about `size` elements.
    Noise {
        seed: u64,
        size: usize,
    },
    /// One answer for each choice, for at most `elements` elements in all. After the answer at `hole`, the
    /// rest of its part is as simple as it can be.
    Answers {
        answers: &'a [u128],
        hole: Option<usize>,
        elements: u128,
    },
}

/// How the answers in a part are made.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum AnswerMode {
    #[default]
    Fed,
    Noise,
    /// Each is the simplest that is not known to recurse.
    Closing,
}

/// A place that has been entered and not left. Parts are numbered in the order in which they are entered.
#[derive(Clone, Copy, Default)]
struct OpenPlace {
    number: usize,
    mode: AnswerMode,
    is_length: bool,
    /// Tells the innermost field or variant.
    site: u64,
    /// How many elements of lists it lies in.
    lists: u32,
    has_length: bool,
    /// What `Attempt::path` and `Attempt::choices` had on entering it.
    path: usize,
    choices: u64,
    /// How many closing answers were given directly in it.
    closings: u32,
}

/// An answer that was not fed, and on which the current part may depend.
#[derive(PartialEq, Eq)]
struct InventedAnswer {
    key: u64,
    depth: u32,
    is_closing: bool,
}

/// A closing answer that leads back to its own question so often is taken to do so for ever.
const CYCLES: usize = 8;
/// The same for a loop within one part.
const CLOSINGS: u32 = 1 << 16;
/// A length that earlier answers force may pass the entropy's by so much.
const SPARE_ELEMENTS: u128 = 4096;

pub(super) struct Attempt<'a> {
    plan: &'a SearchPlan,
    feed: Feed<'a>,
    pub(super) position: usize,
    /// How many more elements the feed pays for.
    fuel: u128,
    noise: Noise,
    /// What `choices` had when the noise was seeded.
    noise_start: u64,
    /// The levels that were left at the last call. The budget gets them back as an error returns.
    depth: u32,
    part: OpenPlace,
    outer: Vec<OpenPlace>,
    path: Vec<InventedAnswer>,
    entered: usize,
    /// How many choices with several answers there have been.
    choices: u64,
    /// Of all their answers.
    digest: u64,
    is_overlong: bool,
    /// The game's own closing answer to the next question, and the most levels that were left at such a question.
    simplest: Option<bool>,
    simplest_depth: u32,
    pub(super) tape: Option<Tape>,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(plan: &'a SearchPlan, feed: Feed<'a>, limits: Limits) -> Self {
        // Only the values of a strategy are shrunk, so only they need a tape.
        let (fuel, tape) = match feed {
            Feed::Entropy(entropy) => (entropy.len() as u128, None),
            Feed::Noise { .. } => (0, Some(Tape::new())),
            Feed::Answers { elements, .. } => (elements, Some(Tape::new())),
        };
        let mut run = Self {
            plan,
            feed,
            position: 0,
            fuel,
            noise: Noise(0),
            noise_start: 0,
            depth: limits.depth(),
            part: OpenPlace::default(),
            outer: Vec::new(),
            path: Vec::new(),
            entered: 0,
            choices: 0,
            digest: 0,
            is_overlong: false,
            simplest: None,
            simplest_depth: 0,
            tape,
        };
        run.apply_patch();
        run
    }

    fn apply_patch(&mut self) {
        if let Some(patch) = self.plan.patch(self.part.number) {
            (self.part.mode, self.noise, self.noise_start) =
                (AnswerMode::Noise, Noise(patch.seed), self.choices);
            self.position = self.position.max(patch.resume);
        }
    }

    fn choose(&mut self, choice: Choice) -> Result<u128> {
        let mode = if self.depth < self.plan.margin { AnswerMode::Closing } else { self.part.mode };
        let answer =
            match ((mode == AnswerMode::Fed).then(|| self.fed(&choice)).flatten(), self.simplest.take()) {
                (Some(answer), _) => answer,
                (None, _) if choice.max == 0 => 0,
                (None, Some(simplest)) => self.invent_with(simplest, mode == AnswerMode::Noise),
                (None, None) => self.invent(&choice, mode == AnswerMode::Noise)?,
            };
        if choice.kind == ChoiceKind::Length {
            self.is_overlong = self.plan.refuses_overlong() && choice.base > self.fuel + SPARE_ELEMENTS;
            if self.is_overlong {
                return Err(ErrorKind::Limit.into());
            }
            self.fuel = self.fuel.saturating_sub(choice.base + answer);
        }
        self.choices += u64::from(choice.max > 0);
        self.digest = mix(self.digest ^ answer as u64).wrapping_add(1);
        if let Some(tape) = &mut self.tape {
            tape.record(choice, answer, self.part.number);
        }
        Ok(choice.index_of(answer))
    }

    fn fed(&mut self, choice: &Choice) -> Option<u128> {
        let answer = match self.feed {
            Feed::Noise { .. } => return None,
            Feed::Entropy(entropy) if self.position >= entropy.len() => return None,
            Feed::Entropy(entropy) => {
                let mut rest = entropy[self.position..].iter();
                let answer = choice.read(|| rest.next().copied().unwrap_or(0));
                self.position = entropy.len() - rest.len();
                answer
            }
            Feed::Answers { answers, hole, .. } => {
                let answer = *answers.get(self.position)?;
                if hole == Some(self.position) {
                    self.part.mode = AnswerMode::Closing;
                }
                self.position += 1;
                answer.min(choice.max)
            }
        };
        Some(if choice.kind == ChoiceKind::Length {
            answer.min(self.fuel.saturating_sub(choice.base))
        } else {
            answer
        })
    }

    /// As [`invent`](Self::invent), where the game has told the closing answer, so that none need be learned.
    fn invent_with(&mut self, simplest: bool, is_noise: bool) -> u128 {
        self.simplest_depth = self.simplest_depth.max(self.depth);
        let (levels, spent) = (self.simplest_depth - self.depth, u128::from(self.choices - self.noise_start));
        let is_closing = !is_noise || spent > 8 * self.plan.size || self.noise.below(16) < levels.into();
        if is_closing { simplest.into() } else { self.noise.below(2) }
    }

    fn invent(&mut self, choice: &Choice, is_noise: bool) -> Result<u128> {
        let earlier = || self.path.iter().filter(|step| step.key == choice.key && step.depth != self.depth);
        let (repeats, cycles) = (earlier().count() as u128, earlier().filter(|step| step.is_closing).count());
        let (size, spent) = (self.plan.size, u128::from(self.choices - self.noise_start));
        // Noise recurses less the deeper it is, and neither recurses nor fills lists once it has made enough.
        let is_closing = !is_noise
            || repeats > 0 && (spent > 8 * size || self.noise.below(16) < repeats)
            || choice.kind == ChoiceKind::Length && spent > 64 * size;
        let step = InventedAnswer { key: choice.key, depth: self.depth, is_closing };
        if !self.path.contains(&step) {
            self.path.push(step);
        }
        if !is_closing {
            let longest = size.unbounded_shr(2 * self.part.lists).max(1);
            return Ok(self.noise.answer(choice, longest));
        }
        self.part.closings += 1;
        if cycles >= CYCLES || self.part.closings > CLOSINGS {
            return Err(Error::fixed(ErrorKind::Limit, "the type's values do not end"));
        }
        // A game's own code may go on for ever in zeros, or in ones.
        Ok(if choice.kind == ChoiceKind::Raw {
            self.noise.below(2)
        } else {
            choice.wrap(self.plan.turns(choice.key))
        })
    }

    /// What the attempt had come to when an error stopped it.
    pub(super) fn failure(&self) -> Failure {
        let closing = || self.path.iter().filter(|step| step.is_closing);
        let recurs = |step: &&InventedAnswer| {
            closing().any(|other| other.key == step.key && other.depth != step.depth)
        };
        let cycle = match self.part.closings > CLOSINGS {
            true => self.path[self.part.path..].iter().map(|step| step.key).collect(),
            false => closing().filter(recurs).map(|step| step.key).collect(),
        };
        let parts = self.outer.iter().chain([&self.part]);
        Failure {
            parts: parts.filter(|part| part.choices < self.choices).map(|part| part.number).collect(),
            cycle,
            position: self.position,
            depth: self.depth,
            digest: self.digest,
            work: self.choices + self.entered as u64,
            is_overlong: self.is_overlong,
        }
    }

    /// A part of a string.
    fn choose_in(&mut self, place: Place, choice: fn(u64) -> Choice) -> Result<u128> {
        self.enter(place)?;
        let index = self.choose(choice(self.part.site))?;
        self.leave().map(|()| index)
    }
}

impl ValueSource for Attempt<'_> {
    fn role(&self) -> Role {
        Role::Generate(super::from_seed)
    }

    fn note_budget(&mut self, budget: &Budget) {
        self.depth = budget.depth();
    }

    fn note_simplest(&mut self, answer: bool) {
        self.simplest = Some(answer);
    }

    fn enter(&mut self, place: Place) -> Result<()> {
        let (is_length, parent) = (place == Place::Length, self.part);
        let is_listed = parent.has_length && matches!(place, Place::Element(_));
        let site = match place {
            Place::Field { owner, name, .. } | Place::Variant { owner, name, .. } => {
                hash(hash(0, owner), name)
            }
            _ => parent.site,
        };
        self.entered += 1;
        self.outer.push(OpenPlace { has_length: parent.has_length || is_length, ..parent });
        self.part = OpenPlace {
            number: self.entered,
            mode: parent.mode,
            is_length,
            site,
            lists: parent.lists + u32::from(is_listed),
            path: self.path.len(),
            choices: self.choices,
            ..OpenPlace::default()
        };
        if let Some(tape) = &mut self.tape {
            tape.enter(parent.number, is_length, is_listed);
        }
        self.apply_patch();
        Ok(())
    }

    fn leave(&mut self) -> Result<()> {
        if let Some(tape) = &mut self.tape {
            tape.leave(self.part.number);
        }
        self.path.truncate(self.part.path);
        self.part = self.outer.pop().unwrap_or(self.part);
        Ok(())
    }

    fn number(&mut self, question: &Question) -> Result<u128> {
        self.choose(Choice::of(question, self.part.is_length, self.part.site))
    }

    /// Entropy earns no memory, so a value that is made can also be encoded.
    fn text(&mut self, budget: &Budget) -> Result<String> {
        let count = self.choose_in(Place::Length, Choice::text_length)? as usize;
        budget.check(count, |_| Ok(0))?;
        let letter = |index| {
            let scalar =
                self.choose_in(Place::Element(index), |site| Choice::of(&Question::Char, false, site))?;
            Ok(char::from_u32(scalar as u32).unwrap_or_default())
        };
        (0..count).map(letter).collect()
    }

    fn bits(&mut self, count: u32) -> Result<u64> {
        (0..count).try_fold(0, |bits, _| Ok(bits << 1 | self.choose(Choice::raw_bit(self.part.site))? as u64))
    }
}
