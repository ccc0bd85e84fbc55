//! The sink that turns a game's leaves into the model's.

use super::leaf::{LeafKind, Words};
use super::path::Path;
use crate::error::Result;
use crate::game::Game;
use crate::limits::{Budget, Limits};
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::values::{ValueSink, as_sink};

/// A leaf whose site has a key and as yet no number.
pub(super) struct KeyedLeaf<'a> {
    pub(super) key: u64,
    pub(super) kind: LeafKind,
    pub(super) max: u32,
    pub(super) index: u32,
    pub(super) number: u64,
    pub(super) text: &'a [u8],
}

/// Takes the leaves of a value. It is a trait object so that each type's game is compiled only once for all modes.
pub(super) trait LeafSink {
    fn push(&mut self, leaf: KeyedLeaf<'_>);

    /// One of several samples starts.
    fn start(&mut self) {}

    fn enter(&mut self, _place: Place) {}

    fn leave(&mut self) {}
}

/// Plays `value` to `listener`. Returns how many bytes of code would earn the value's memory.
pub(super) fn play<T>(
    game: &impl Game<T>,
    value: &T,
    limits: Limits,
    listener: &mut dyn LeafSink,
) -> Result<u64> {
    let (mut sink, mut budget) = (AdaptiveSink { listener, path: Path::default() }, Budget::new(limits));
    game.encode(value, &mut as_sink(&mut sink, &mut budget))?;
    Ok(budget.length_needed().unwrap_or(u64::MAX))
}

struct AdaptiveSink<'a> {
    listener: &'a mut dyn LeafSink,
    path: Path,
}

impl AdaptiveSink<'_> {
    fn push(&mut self, kind: LeafKind, max: u32, number: u64, text: &[u8]) {
        let (key, index) = self.path.leaf(kind, max);
        self.listener.push(KeyedLeaf { key, kind, max, index, number, text });
    }
}

impl ValueSink for AdaptiveSink<'_> {
    #[inline]
    fn enter(&mut self, place: Place) -> Result<()> {
        self.path.enter(place);
        self.listener.enter(place);
        Ok(())
    }

    #[inline]
    fn leave(&mut self) -> Result<()> {
        self.path.leave();
        self.listener.leave();
        Ok(())
    }

    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        match Words::of(question) {
            Words::None => {}
            Words::One { kind, max } => self.push(kind, max, index as u64, &[]),
            Words::Integer(domain) => self.push(LeafKind::Integer, 0, domain.word_at(index as u64), &[]),
            Words::Two => [index >> 64, index]
                .into_iter()
                .for_each(|half| self.push(LeafKind::Integer, 0, half as u64, &[])),
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.push(LeafKind::Text, 0, 0, text.as_bytes());
        Ok(())
    }

    /// Each is a leaf of its own, since the decoder may ask for them in other groups.
    fn bits(&mut self, bits: u64, count: u32) {
        (0..count).rev().for_each(|shift| self.push(LeafKind::Choice, 1, bits >> shift & 1, &[]));
    }
}
