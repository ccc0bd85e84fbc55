//! The calls that play a value against a player of values.

use super::Codec;
use crate::error::Result;
use crate::game::Game;
use crate::limits::Budget;
use crate::player::values::{ValueSink, ValueSource, as_sink, as_source};

#[allow(clippy::wrong_self_convention, reason = "the methods are named as the other calls are")]
impl<G> Codec<G> {
    /// Tells `sink` the places and the leaves of `value`. [`player`](crate::player) has an example.
    ///
    /// # Errors
    /// The sink's, or as for [`to_vec`](Self::to_vec). There is no code, so its length sets no limit on memory.
    pub fn to_values<T>(&self, value: &T, sink: &mut impl ValueSink) -> Result<()>
    where
        G: Game<T>,
    {
        self.game.encode(value, &mut as_sink(sink, &mut Budget::new(self.limits)))
    }

    /// Makes a value from the leaves that `source` gives.
    ///
    /// # Errors
    /// The source's, [`Invalid`](crate::ErrorKind::Invalid) if its answers make no valid value, or
    /// [`Limit`](crate::ErrorKind::Limit).
    pub fn from_values<T>(&self, source: &mut impl ValueSource) -> Result<T>
    where
        G: Game<T>,
    {
        self.game.decode(&mut as_source(source, &mut Budget::new(self.limits)))
    }
}
