//! A field that later fields name. The encoder must give them the value that the decoder will have.
#![allow(clippy::new_without_default, reason = "only the derive makes these")]

use core::cell::OnceCell;

use crate::error::Result;
use crate::game::loss::encode_seen;
use crate::game::{Game, Sink, Source};

/// What a field decodes to, if that may differ from what it holds.
pub struct Seen<T>(OnceCell<Option<T>>);

impl<T> Seen<T> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(OnceCell::new())
    }

    /// Plays `game`, and keeps what the first value decodes to. An addition also plays its default, afterwards.
    #[inline(always)]
    pub fn through(&self, game: impl Game<T>) -> impl Game<T> {
        Through(self, game)
    }

    #[inline(always)]
    pub fn or<'a>(&'a self, held: &'a T) -> &'a T {
        self.0.get().and_then(Option::as_ref).unwrap_or(held)
    }
}

struct Through<'a, T, G>(&'a Seen<T>, G);

impl<T, G: Game<T>> Game<T> for Through<'_, T, G> {
    #[inline(always)]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let Self(Seen(seen), game) = self;
        if seen.get().is_some() {
            return game.encode(value, sink);
        }
        encode_seen(game, value, sink).map(|value| drop(seen.set(value)))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.1.decode(source)
    }
}
