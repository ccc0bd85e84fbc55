//! Decoding is generation: valid values of any type that has a game, for fuzzers and property tests.
//!
//! ```
//! use gamecodec::GameCodec;
//! use gamecodec::generate::{from_entropy, to_entropy};
//!
//! #[derive(GameCodec, Debug, PartialEq)]
//! enum Sum {
//!     Add(Box<Sum>, Box<Sum>),
//!     Digit(#[game(range = 1..=9)] u8),
//! }
//!
//! assert_eq!(from_entropy::<Sum>(&[])?, Sum::Digit(1));
//! let sum: Sum = from_entropy(b"not a code")?;
//! assert_eq!(from_entropy::<Sum>(&to_entropy(&sum)?)?, sum);
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! The feature `arbitrary` adds `Generated`, and the feature `proptest` adds `strategy`.
//!
//! Entropy is not the wire format. Each answer has whole bytes of its own, so that a fuzzer's change to one
//! byte changes one field.

mod attempt;
mod choice;
#[cfg(feature = "arbitrary")]
mod fuzz;
mod noise;
mod search;
#[cfg(feature = "proptest")]
mod shrink;
#[cfg(feature = "proptest")]
mod strategy;
mod tape;

use alloc::vec::Vec;

use self::attempt::Feed;
use self::choice::EntropyWriter;
#[cfg(feature = "arbitrary")]
pub use self::fuzz::{Generated, arbitrary};
use self::noise::Noise;
use self::search::search;
#[cfg(feature = "proptest")]
pub use self::strategy::{Shrinking, Values, strategy};
use crate::codec::Codec;
use crate::error::Result;
use crate::game::{Game, GameCodec};
use crate::limits::{Budget, Limits};
use crate::player::erased::ErasedSource;
use crate::player::traits::SourceImpl;
use crate::player::values::as_sink;

/// Makes a valid value from any bytes, however few. The same bytes always give the same value.
///
/// Each element of a collection takes up a byte, and when the bytes run out the rest of the value is as simple
/// as it can be. So the value's size is bounded by the entropy's, and it is within the [`Limits`].
/// A part that a `validate` or a `try_from` refuses is made again, from noise that the bytes seed. After 256
/// tries, its parent is.
///
/// # Errors
/// If the type has no value within the limits, or a check refuses many thousands of attempts. The error has
/// the kind and the message of the last attempt's.
pub fn from_entropy<T: GameCodec>(entropy: &[u8]) -> Result<T> {
    Codec::new().from_entropy(entropy)
}

/// The entropy from which [`from_entropy`] makes this value, or for a lossy game the value that it decodes as.
///
/// # Errors
/// Those of [`to_vec`](crate::to_vec), or [`Limit`](crate::ErrorKind::Limit) if the value owns more than
/// [`Limits::memory`](crate::Limits::memory).
pub fn to_entropy<T: GameCodec + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Codec::new().to_entropy(&value)
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<G> Codec<G> {
    /// As [`from_entropy`].
    pub fn from_entropy<T>(&self, entropy: &[u8]) -> Result<T>
    where
        G: Game<T>,
    {
        search(self.limits, Feed::Entropy(entropy), |source| self.game.decode(source))
            .map(|found| found.value)
    }

    /// As [`to_entropy`].
    pub fn to_entropy<T>(&self, value: &T) -> Result<Vec<u8>>
    where
        G: Game<T>,
    {
        let (mut recorder, mut budget) = (EntropyWriter::default(), Budget::new(self.limits));
        self.game.encode(value, &mut as_sink(&mut recorder, &mut budget))?;
        budget.check_memory(0)?;
        recorder.finish()
    }
}

/// The [`MakeUp`](crate::player::traits::MakeUp) of a generator.
fn from_seed(
    limits: Limits,
    seed: u64,
    length: usize,
    decode: &mut dyn FnMut(&mut ErasedSource<'_>) -> Result<()>,
) -> Result<()> {
    let mut noise = Noise(noise::mix(seed));
    let entropy: Vec<u8> = (0..length).map(|_| noise.below(256) as u8).collect();
    search(limits, Feed::Entropy(&entropy), |source| decode(&mut source.erased())).map(drop)
}
