//! A value as the tree of its places and leaves, so that two values can be compared without their type.
//!
//! The leaves are those that the game plays, so a rounded float is its step and a delta cannot drift.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use super::leaf::Scalar;
use crate::bits::{BitBuffer, Put, STEP};
use crate::error::Result;
use crate::game::Game;
use crate::limits::Budget;
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::traits::Role;
use crate::player::values::{ValueSink, as_sink};

/// The index of the node of the whole value.
pub(super) const ROOT: usize = 0;

/// What must agree for a place to be compared with one of the base. An element may have moved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PlaceKind {
    Field(u32),
    Variant(u32),
    Length,
    Element,
    Key,
    Value,
}

impl PlaceKind {
    #[inline]
    pub(super) fn to(place: Place) -> Self {
        match place {
            Place::Field { index, .. } => Self::Field(index),
            Place::Variant { index, .. } => Self::Variant(index),
            Place::Length => Self::Length,
            Place::Element(_) => Self::Element,
            Place::Key => Self::Key,
            Place::Value => Self::Value,
        }
    }
}

#[derive(Clone)]
pub(super) enum Item {
    /// A place, which holds the next `len` items. Their code has about `weight` bits.
    Place {
        step: PlaceKind,
        len: usize,
        weight: u32,
        hash: u64,
    },
    Scalar(Scalar),
    Text(Range<usize>),
    /// All the bits that a game spelled itself between two other items.
    Raw(Range<u64>),
}

impl Item {
    #[inline(always)]
    fn weight(&self) -> u64 {
        match self {
            Self::Place { weight, .. } => (*weight).into(),
            Self::Scalar(scalar) => scalar.weight.into(),
            Self::Text(bytes) => 6 + 7 * bytes.len() as u64,
            Self::Raw(bits) => bits.end - bits.start,
        }
    }
}

#[derive(Clone)]
pub(super) struct Tape {
    pub(super) items: Vec<Item>,
    pub(super) text: String,
    pub(super) raw: BitBuffer,
}

impl Tape {
    /// Starts with `room` for so many items. Also returns what is left of `budget`.
    pub(super) fn record<T>(
        game: &impl Game<T>,
        value: &T,
        room: usize,
        mut budget: Budget,
    ) -> Result<(Self, Budget)> {
        let tape = Self { items: Vec::with_capacity(room), text: String::new(), raw: BitBuffer::default() };
        let mut recorder = Recorder { tape, open: Vec::new(), held: Summary::default(), raw_item: None };
        recorder.enter(Place::Value)?;
        game.encode(value, &mut as_sink(&mut recorder, &mut budget))?;
        recorder.leave()?;
        Ok((recorder.tape, budget))
    }

    /// The index after the item and all that it holds.
    #[inline]
    pub(super) fn end(&self, index: usize) -> usize {
        index + 1 + if let Item::Place { len, .. } = self.items[index] { len } else { 0 }
    }

    #[inline]
    pub(super) fn step(&self, index: usize) -> Option<PlaceKind> {
        if let Item::Place { step, .. } = self.items[index] { Some(step) } else { None }
    }

    #[inline]
    pub(super) fn children(&self, index: usize) -> Children<'_> {
        Children { tape: self, next: index + 1, end: self.end(index) }
    }

    /// About how many bits the item takes with no base.
    #[inline]
    pub(super) fn weight(&self, index: usize) -> u64 {
        self.items[index].weight()
    }

    /// It only guides the search for what has moved.
    #[inline]
    pub(super) fn hash(&self, index: usize) -> u64 {
        self.hash_of(&self.items[index])
    }

    #[inline(always)]
    fn hash_of(&self, item: &Item) -> u64 {
        match item {
            Item::Place { hash, .. } => *hash,
            Item::Scalar(scalar) => mix(mix(1, scalar.bits[0]), scalar.bits[1]),
            Item::Text(bytes) => self.text[bytes.clone()].bytes().map(u64::from).fold(2, mix),
            Item::Raw(bits) => self.words(bits).fold(3, mix),
        }
    }

    #[inline]
    fn words(&self, bits: &Range<u64>) -> impl Iterator<Item = u64> {
        let word = |start: u64| self.raw.get(start, (bits.end - start).min(STEP.into()) as u32);
        bits.clone().step_by(STEP as usize).map(word)
    }

    /// Whether a node holds exactly what one of `other` does.
    #[inline]
    pub(super) fn is_same(&self, index: usize, other: &Self, theirs: usize) -> bool {
        let (ours, others) = (&self.items[index..self.end(index)], &other.items[theirs..other.end(theirs)]);
        ours.iter().zip(others).all(|pair| match pair {
            (Item::Place { step, len, hash, .. }, Item::Place { step: s, len: l, hash: h, .. }) => {
                (hash, len, step) == (h, l, s)
            }
            (Item::Scalar(a), Item::Scalar(b)) => a.is_same(b),
            (Item::Text(a), Item::Text(b)) => self.text[a.clone()] == other.text[b.clone()],
            (Item::Raw(a), Item::Raw(b)) => {
                a.end - a.start == b.end - b.start && self.words(a).eq(other.words(b))
            }
            _ => false,
        })
    }
}

#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(26) ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// The indices of what a node holds directly, apart from raw bits.
#[derive(Clone)]
pub(super) struct Children<'a> {
    tape: &'a Tape,
    next: usize,
    end: usize,
}

impl Children<'_> {
    /// The next child, if it is `wanted`.
    #[inline]
    pub(super) fn next_if(&mut self, wanted: impl FnOnce(usize) -> bool) -> Option<usize> {
        let mut rest = self.clone();
        let child = rest.next().filter(|&child| wanted(child))?;
        *self = rest;
        Some(child)
    }

    #[inline]
    pub(super) fn next_element(&mut self) -> Option<usize> {
        let tape = self.tape;
        self.next_if(|child| tape.step(child) == Some(PlaceKind::Element))
    }

    /// The elements that come next.
    #[inline]
    pub(super) fn elements(&self) -> impl Iterator<Item = usize> {
        let mut rest = self.clone();
        core::iter::from_fn(move || rest.next_element())
    }
}

impl Iterator for Children<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.next < self.end {
            let child = self.next;
            self.next = self.tape.end(child);
            if !matches!(self.tape.items[child], Item::Raw(_)) {
                return Some(child);
            }
        }
        None
    }
}

/// The weight and the hash of some items.
#[derive(Clone, Copy, Default)]
struct Summary {
    weight: u64,
    hash: u64,
}

impl Summary {
    #[inline]
    fn add(&mut self, weight: u64, hash: u64) {
        *self = Self { weight: self.weight + weight, hash: mix(self.hash, hash) };
    }
}

struct Recorder {
    tape: Tape,
    /// The nodes entered and not yet left, each with what its parent held before it.
    open: Vec<(usize, Summary)>,
    /// What the latest of them holds so far.
    held: Summary,
    /// The item that more raw bits would go on.
    raw_item: Option<usize>,
}

impl Recorder {
    #[inline(always)]
    fn push_leaf(&mut self, leaf: Item) -> Result<()> {
        self.held.add(leaf.weight(), self.tape.hash_of(&leaf));
        self.raw_item = None;
        self.tape.items.push(leaf);
        Ok(())
    }
}

impl ValueSink for Recorder {
    #[inline]
    fn role(&self) -> Role {
        Role::Compare
    }

    #[inline]
    fn enter(&mut self, place: Place) -> Result<()> {
        self.open.push((self.tape.items.len(), core::mem::take(&mut self.held)));
        self.tape.items.push(Item::Place { step: PlaceKind::to(place), len: 0, weight: 0, hash: 0 });
        self.raw_item = None;
        Ok(())
    }

    #[inline]
    fn leave(&mut self) -> Result<()> {
        let Some((node, before)) = self.open.pop() else { return Ok(()) };
        let (own, count) = (core::mem::replace(&mut self.held, before), self.tape.items.len() - node - 1);
        if let Item::Place { len, weight, hash, .. } = &mut self.tape.items[node] {
            (*len, *weight, *hash) = (count, u32::try_from(own.weight).unwrap_or(u32::MAX), own.hash);
        }
        self.held.add(own.weight, own.hash);
        self.raw_item = None;
        Ok(())
    }

    #[inline]
    fn bits(&mut self, bits: u64, count: u32) {
        let Tape { items, raw, .. } = &mut self.tape;
        let start = raw.len();
        raw.put(bits, count);
        self.held.add(count.into(), bits);
        match self.raw_item.map(|index| &mut items[index]) {
            Some(Item::Raw(range)) => range.end = raw.len(),
            _ => {
                self.raw_item = Some(items.len());
                items.push(Item::Raw(start..raw.len()));
            }
        }
    }

    #[inline(always)]
    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.push_leaf(Item::Scalar(Scalar::new(question, index)))
    }

    #[inline]
    fn text(&mut self, text: &str) -> Result<()> {
        let start = self.tape.text.len();
        self.tape.text.push_str(text);
        self.push_leaf(Item::Text(start..self.tape.text.len()))
    }
}
