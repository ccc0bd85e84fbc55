//! What each field costs under adaptive compression.

use alloc::vec::Vec;
use core::borrow::Borrow;

use super::batch::{self, Adaptive};
use super::math::BIT;
use super::sink::{self, KeyedLeaf, LeafSink};
use crate::codec::Codec;
use crate::error::Result;
use crate::explain::Profile;
use crate::explain::profile::Tally;
use crate::game::{Game, GameCodec};
use crate::place::Place;

/// As [`crate::profile()`], with the bits that each field takes when the samples are coded as one batch.
///
/// ```
/// let rows: Vec<(u32, u8)> = (0..1000).map(|n| (n * 60, (n * n % 251) as u8)).collect();
/// let profile = gamecodec::adaptive::profile(&rows)?;
/// assert_eq!(profile.fields()[0].path(), ".1");
/// assert!(profile.fields()[1].mean() < 0.2);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// Those of encoding a sample, with its position in the path.
pub fn profile<I>(samples: I) -> Result<Profile>
where
    I: IntoIterator<Item: GameCodec, IntoIter: Clone>,
{
    Adaptive::new().measure::<I::Item>(samples.into_iter())
}

impl<G> Adaptive<G> {
    /// As [`profile()`].
    pub fn profile<'a, T: 'a>(
        &self,
        samples: impl IntoIterator<Item = &'a T, IntoIter: Clone>,
    ) -> Result<Profile>
    where
        G: Game<T>,
    {
        self.measure::<T>(samples.into_iter())
    }

    /// A leaf is coded long after it is heard, so one pass finds each site's mean and another shares it out.
    fn measure<T>(&self, samples: impl Iterator<Item: Borrow<T>> + Clone) -> Result<Profile>
    where
        G: Game<T>,
    {
        let (_, means) = batch::learn(self.memory, |learner| {
            play(&self.codec, samples.clone(), learner).map(|_| learner.mean_costs())
        });
        let means: Vec<(u64, f64)> = means?;
        let mean = |key| means.binary_search_by_key(&key, |&(key, _)| key).ok().map(|site| means[site].1);
        tally(&self.codec, samples, |leaf| {
            leaf.map_or(0.0, |leaf| mean(leaf.key).or(mean(leaf.kind as u64)).unwrap_or(0.0))
        })
    }
}

fn play<T>(
    codec: &Codec<impl Game<T>>,
    samples: impl Iterator<Item: Borrow<T>>,
    listener: &mut dyn LeafSink,
) -> Result<u64> {
    samples.enumerate().try_fold(0, |count, (index, sample)| {
        listener.start();
        let outcome = sink::play(&codec.game, sample.borrow(), codec.limits, listener);
        outcome.map(|_| count + 1).map_err(|error| error.within(Place::Element(index)))
    })
}

/// Adds up the `cost` of each leaf, which is in units of [`BIT`]. It is called with `None` as each sample starts.
pub(super) fn tally<T>(
    codec: &Codec<impl Game<T>>,
    samples: impl Iterator<Item: Borrow<T>>,
    cost: impl FnMut(Option<KeyedLeaf<'_>>) -> f64,
) -> Result<Profile> {
    let mut teller = CostTally(Tally::default(), cost);
    let count = play(codec, samples, &mut teller)?;
    Ok(teller.0.finish(count))
}

struct CostTally<F>(Tally, F);

impl<F: FnMut(Option<KeyedLeaf<'_>>) -> f64> LeafSink for CostTally<F> {
    fn push(&mut self, leaf: KeyedLeaf<'_>) {
        self.0.add((self.1)(Some(leaf)) / f64::from(BIT));
    }

    fn start(&mut self) {
        (self.1)(None);
    }

    fn enter(&mut self, place: Place) {
        self.0.enter(place);
    }

    fn leave(&mut self) {
        self.0.leave();
    }
}
