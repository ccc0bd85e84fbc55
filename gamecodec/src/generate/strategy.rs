//! Generation as a `proptest` strategy.

use alloc::string::ToString;
use core::fmt::{self, Debug};
use core::marker::PhantomData;

use proptest::prelude::RngExt;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::attempt::Feed;
use super::search::{Found, SIZE, search};
use super::shrink::Shrinker;
use super::tape::Tape;
use crate::codec::Codec;
use crate::error::Result;
use crate::game::{Game, GameCodec, Plain};

/// A `proptest` strategy for the valid values of `T`. A failing value shrinks, and stays valid as it does.
///
/// Numbers lean to the ends of their ranges. Floats are finite, as in `proptest`'s own strategies.
///
/// Shrinking edits the answers that made the value: a subtree replaces its tree, elements go, and variants and
/// numbers get lower. So it needs no `Clone`.
///
/// ```
/// use gamecodec::{GameCodec, generate::strategy};
///
/// #[derive(GameCodec, Debug)]
/// struct Stock {
///     #[game(range = 1..=100)]
///     room: u8,
///     #[game(range = 0..=room)]
///     held: u8,
/// }
///
/// proptest::proptest!(|(stock in strategy::<Stock>())| assert!(stock.held <= stock.room));
/// ```
pub fn strategy<T: GameCodec + Debug>() -> Values<T> {
    Codec::new().strategy()
}

impl<G: Clone> Codec<G> {
    /// As [`strategy`], for this game.
    pub fn strategy<T: Debug>(&self) -> Values<T, G>
    where
        G: Game<T>,
    {
        Values { codec: self.clone(), size: SIZE, of: PhantomData }
    }
}

/// The strategy that [`strategy`] makes.
#[must_use = "a strategy does nothing unless it is used"]
pub struct Values<T, G = Plain> {
    codec: Codec<G>,
    size: usize,
    of: PhantomData<fn() -> T>,
}

impl<T, G> Values<T, G> {
    /// Sets how many elements an outermost collection may have beyond its least, 32 by default. Inner
    /// collections have a quarter as many at each level, and trees grow in proportion.
    pub fn with_size(self, size: usize) -> Self {
        Self { size, ..self }
    }
}

impl<T, G: Clone> Clone for Values<T, G> {
    fn clone(&self) -> Self {
        Self { codec: self.codec.clone(), ..*self }
    }
}

impl<T, G> Debug for Values<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Values<{}>", core::any::type_name::<T>())
    }
}

impl<T: Debug, G: Game<T> + Clone> Strategy for Values<T, G> {
    type Tree = Shrinking<T, G>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let feed = Feed::Noise { seed: runner.rng().random(), size: self.size };
        let tape = self.find(feed).map_err(|error| error.to_string())?.tape.unwrap_or_else(Tape::new);
        Ok(Shrinking { values: self.clone(), elements: tape.elements(), shrinker: Shrinker::new(tape) })
    }
}

impl<T, G: Game<T>> Values<T, G> {
    fn find(&self, feed: Feed<'_>) -> Result<Found<T>> {
        search(self.codec.limits, feed, |source| self.codec.game.decode(source))
    }

    /// The tape that some answers give, if they make a value.
    fn replay(&self, answers: &[u128], hole: Option<usize>, elements: u128) -> Option<Tape> {
        self.find(Feed::Answers { answers, hole, elements }).ok()?.tape
    }
}

/// A value of a [`Values`] strategy, and the search for a simpler one.
pub struct Shrinking<T, G = Plain> {
    values: Values<T, G>,
    /// A simpler value has no more elements than the first one had.
    elements: u128,
    shrinker: Shrinker,
}

impl<T, G> Debug for Shrinking<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Shrinking").field(&self.shrinker.current()).finish()
    }
}

impl<T: Debug, G: Game<T>> ValueTree for Shrinking<T, G> {
    type Value = T;

    fn current(&self) -> T {
        let feed = Feed::Answers { answers: self.shrinker.current(), hole: None, elements: self.elements };
        self.values
            .find(feed)
            .expect("a game and its checks must give the same result for the same answers")
            .value
    }

    fn simplify(&mut self) -> bool {
        self.shrinker.accept(&|answers, hole| self.values.replay(answers, hole, self.elements))
    }

    fn complicate(&mut self) -> bool {
        self.shrinker.reject(&|answers, hole| self.values.replay(answers, hole, self.elements))
    }
}
