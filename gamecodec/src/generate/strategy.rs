//! Generation as a `proptest` strategy.

use alloc::string::ToString;
use core::fmt::{self, Debug};
use core::marker::PhantomData;

use proptest::prelude::RngExt;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::attempt::Feed;
use super::search::{Found, SIZE, SearchPlan, search};
use super::shrink::Shrinker;
use super::tape::Tape;
use crate::codec::Codec;
use crate::error::Result;
use crate::game::{Game, GameCodec, Plain};

/// A `proptest` strategy for the valid values of `T`. A failing value shrinks, and stays valid as it does.
///
/// Numbers lean to the ends of their ranges. Floats are finite, as in `proptest`'s own strategies.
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
        let plan = SearchPlan::of_noise(runner.rng().random(), self.size);
        let found = search(self.codec.limits, Feed::Entropy(&[]), plan, true, |source| {
            self.codec.game.decode(source)
        })
        .map_err(|error| error.to_string())?;
        let tape = found.tape.unwrap_or_else(Tape::new);
        let replayer = Replayer { codec: self.codec.clone(), elements: tape.elements(), of: PhantomData };
        Ok(Shrinking { replayer, shrinker: Shrinker::new(tape) })
    }
}

/// A value of a [`Values`] strategy, and the search for a simpler one.
pub struct Shrinking<T, G = Plain> {
    replayer: Replayer<T, G>,
    shrinker: Shrinker,
}

/// Makes values from answers, with no more elements than the first value had.
struct Replayer<T, G> {
    codec: Codec<G>,
    elements: u128,
    of: PhantomData<fn() -> T>,
}

impl<T, G: Game<T>> Replayer<T, G> {
    fn replay(&self, answers: &[u128], hole: Option<usize>) -> Result<Found<T>> {
        search(
            self.codec.limits,
            Feed::Answers { answers, hole, elements: self.elements },
            SearchPlan::new(),
            true,
            |source| self.codec.game.decode(source),
        )
    }
}

impl<T, G> Debug for Shrinking<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Shrinking").field(&self.shrinker.current()).finish()
    }
}

impl<T: Debug, G: Game<T>> ValueTree for Shrinking<T, G> {
    type Value = T;

    fn current(&self) -> T {
        let found = self.replayer.replay(self.shrinker.current(), None);
        found.expect("a game and its checks must give the same result for the same answers").value
    }

    fn simplify(&mut self) -> bool {
        self.shrinker.accept(&|answers, hole| self.replayer.replay(answers, hole).ok()?.tape)
    }

    fn complicate(&mut self) -> bool {
        self.shrinker.reject(&|answers, hole| self.replayer.replay(answers, hole).ok()?.tape)
    }
}
