//! The mode that is trained once, and then codes each message alone.

mod packet;
mod saved;
mod train;

use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};

use super::engine::{Engine, MaybeMut, Recent};
use super::knowledge::Knowledge;
use super::leaf::SiteLeaf;
use super::mixer::Mixers;
use super::range::{Coder, RangeDecoder, RangeEncoder};
use super::sink::{self, KeyedLeaf, LeafSink};
use super::source::{AdaptiveSource, check_end};
use crate::codec::Codec;
use crate::error::Result;
use crate::explain::Profile;
use crate::game::{Game, GameCodec, Plain};
use crate::limits::{Budget, Limits};
use crate::schema::Schema;
use crate::shared::Shared;

/// Starts a message in the plain format. No range code starts with it.
const PLAIN: u8 = 0xFF;

/// What training leaves.
struct Frozen {
    knowledge: Knowledge,
    mixers: Mixers,
}

impl Frozen {
    fn engine<C: Coder>(&self, coder: C) -> Engine<'_, C> {
        Engine::new(
            coder,
            MaybeMut::Frozen(&self.knowledge),
            MaybeMut::Frozen(&self.mixers),
            Recent::for_message(),
        )
    }
}

impl LeafSink for Engine<'_, RangeEncoder> {
    fn push(&mut self, KeyedLeaf { key, kind, max, index, number, text }: KeyedLeaf<'_>) {
        self.encode(SiteLeaf { site: self.knowledge.find_site(key), kind, max, index }, number, text);
    }
}

/// A compressor for single messages: the probabilities of a `T`'s values, learned from samples and then frozen.
///
/// A message has no header and leaves no state behind, so messages may be lost or reordered. Both ends need the
/// same model: another one for the same type reads other values, unnoticed, so compare [`id`](Self::id)s. Any `T`
/// can be sent, however unlike the samples, in at most one byte more than the plain format. Threads can share a model,
/// and clones share their memory.
///
/// Nothing is copied, reset or scanned for a message, so a large model is slower only by its cache misses and its
/// longer dictionary indices. A model holds strings and numbers from its samples: do not ship one trained on secrets.
///
/// ```
/// use gamecodec::adaptive::Model;
///
/// let samples: Vec<(String, u16)> = (0..100).map(|n| ("GET /index.html".into(), [200, 404][n % 2])).collect();
/// let saved: Vec<u8> = Model::train(&samples)?.to_bytes();
///
/// // A program would have these bytes from `include_bytes!`.
/// let model = Model::<(String, u16)>::from_bytes(&saved)?;
/// let message = model.to_vec(&samples[0])?;
/// assert_eq!(message.len(), 1);
/// assert_eq!(model.from_slice(&message)?, samples[0]);
///
/// assert!(Model::<(String, u32)>::from_bytes(&saved).is_err());
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct Model<T, G = Plain> {
    frozen: Shared<Frozen>,
    codec: Codec<G>,
    /// That of the type it was trained on.
    schema: Schema,
    values: PhantomData<fn(T) -> T>,
}

impl<T: GameCodec> Model<T> {
    /// Trains a model whose saved form has at most 1 MiB. The same samples always give the same model.
    ///
    /// # Errors
    /// As for [`to_vec`](crate::to_vec), on a sample.
    pub fn train(samples: &[T]) -> Result<Self> {
        Self::train_within(samples, 1 << 20)
    }

    /// Trains a model whose saved form has at most `max_bytes`. It keeps what the samples used most.
    ///
    /// # Errors
    /// As for [`train`](Self::train), and [`Limit`](crate::ErrorKind::Limit) if even an empty model is larger.
    pub fn train_within(samples: &[T], max_bytes: usize) -> Result<Self> {
        Self::train_with(Codec::new(), samples, max_bytes)
    }

    /// Loads what [`to_bytes`](Self::to_bytes) wrote.
    ///
    /// # Errors
    /// [`UnknownFormat`](crate::ErrorKind::UnknownFormat) if the bytes are no model,
    /// [`NewerFormat`](crate::ErrorKind::NewerFormat), [`Damaged`](crate::ErrorKind::Damaged), or
    /// [`WrongType`](crate::ErrorKind::WrongType) if it was trained on a type with another
    /// [`Fingerprint`](crate::Fingerprint).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(Codec::new(), bytes)
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<T, G: Game<T>> Model<T, G> {
    /// As [`train_within`](Model::train_within), with the game and the limits of `codec`.
    pub fn train_with(codec: Codec<G>, samples: &[T], max_bytes: usize) -> Result<Self> {
        let play = |index: usize, listener: &mut dyn LeafSink| {
            sink::play(&codec.game, &samples[index], codec.limits, listener).map(drop)
        };
        let schema = Schema::of_game(&codec.game);
        let frozen = Shared::new(train::train(samples.len(), &play, max_bytes, &schema)?);
        Ok(Self { frozen, schema, codec, values: PhantomData })
    }

    /// As [`from_bytes`](Model::from_bytes), with the game and the limits of `codec`.
    pub fn from_bytes_with(codec: Codec<G>, bytes: &[u8]) -> Result<Self> {
        let (frozen, schema) = saved::read(bytes, &|| Schema::of_game(&codec.game))?;
        Ok(Self { frozen: Shared::new(frozen), codec, schema, values: PhantomData })
    }

    /// The saved form, with the type's fingerprint and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        saved::write(&self.frozen, &self.schema)
    }

    /// The same model under other limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.codec.limits = limits;
        self
    }

    /// Encodes one message.
    ///
    /// # Errors
    /// As for [`to_vec`](crate::to_vec).
    pub fn to_vec(&self, value: &T) -> Result<Vec<u8>> {
        let plain_length = self.codec.bit_len(value)?.div_ceil(8);
        let mut engine = self.frozen.engine(RangeEncoder::new(Vec::new()));
        let length_needed = sink::play(&self.codec.game, value, self.codec.limits, &mut engine)?;
        let bytes = engine.coder.finish();
        let is_usable = (length_needed..=plain_length as u64 + 1).contains(&(bytes.len() as u64));
        if is_usable { Ok(bytes) } else { self.codec.to_marked(PLAIN, value) }
    }

    /// Decodes one message.
    ///
    /// # Errors
    /// As for [`adaptive::from_slice`](super::from_slice).
    pub fn from_slice(&self, bytes: &[u8]) -> Result<T> {
        if let [PLAIN, plain @ ..] = bytes {
            return self.codec.from_slice(plain);
        }
        let (value, rest) = self.decode(bytes)?;
        check_end(bytes, rest, false).map(|()| value)
    }

    /// Decodes a range code. Also returns what follows it, unless it is cut short.
    fn decode<'a>(&self, bytes: &'a [u8]) -> Result<(T, Option<&'a [u8]>)> {
        let engine = self.frozen.engine(RangeDecoder::new(bytes));
        let mut source = AdaptiveSource::new(engine, bytes.len());
        let value = source.decode(&self.codec.game, &mut Budget::new(self.codec.limits))?;
        Ok((value, source.engine.coder.rest().map(|rest| &bytes[bytes.len() - rest.len()..])))
    }

    /// As [`profile()`](crate::profile()), with the bits that each field takes in a message. A message has about five
    /// bits more, which end it and fill its last byte.
    ///
    /// # Errors
    /// Those of encoding a sample, with its position in the path.
    pub fn profile<'a>(&self, samples: impl IntoIterator<Item = &'a T>) -> Result<Profile>
    where
        T: 'a,
    {
        let fresh = || self.frozen.engine(RangeEncoder::new(Vec::new()));
        let mut engine = fresh();
        super::profile::tally::<T>(&self.codec, samples.into_iter(), |leaf| {
            let start = engine.coder.cost();
            match leaf {
                Some(leaf) => engine.push(leaf),
                None => engine = fresh(),
            }
            engine.coder.cost().saturating_sub(start) as f64
        })
    }
}

impl<T, G: Clone> Clone for Model<T, G> {
    fn clone(&self) -> Self {
        Self { frozen: self.frozen.clone(), codec: self.codec.clone(), schema: self.schema.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Model<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("fingerprint", &self.schema.fingerprint()).finish_non_exhaustive()
    }
}
