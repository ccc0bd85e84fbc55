//! The mode that is trained once, and then codes each message alone.

mod saved;
mod train;

use alloc::{sync::Arc, vec, vec::Vec};
use core::{fmt, marker::PhantomData};

use super::engine::{Engine, Held, Recent};
use super::knowledge::Knowledge;
use super::leaf::Ask;
use super::mixer::Mixers;
use super::range::{Coder, RangeDecoder, RangeEncoder};
use super::sink::{Heard, Listener, ModelSink};
use super::source::{ModelSource, trailing};
use crate::codec::Codec;
use crate::error::Result;
use crate::game::player::Player;
use crate::game::{Game, GameCodec, Plain};
use crate::limits::Limits;

/// Starts a message in the plain format. No range code starts with it.
const PLAIN: u8 = 0xFF;

/// What training leaves.
struct Frozen {
    knowledge: Knowledge,
    mixers: Mixers,
}

impl Frozen {
    fn engine<C: Coder>(&self, coder: C) -> Engine<'_, C> {
        Engine::new(coder, Held::Frozen(&self.knowledge), Held::Frozen(&self.mixers), Recent::for_message())
    }
}

impl Listener for Engine<'_, RangeEncoder> {
    fn hear(&mut self, Heard { key, kind, max, index, number, text }: Heard<'_>) {
        self.encode(Ask { site: self.knowledge.find_site(key), kind, max, index }, number, text);
    }
}

/// The odds of each question about a `T`, learned from samples and then frozen.
///
/// A message has no header and leaves no state behind, so messages may be lost or reordered. Both ends need the
/// same model: another one for the same type reads other values, unnoticed. Any `T` can be sent, however unlike
/// the samples, in at most one byte more than the plain format. Threads can share a model, and clones share
/// their memory.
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
    frozen: Arc<Frozen>,
    codec: Codec<G>,
    fingerprint: u64,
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
    /// If the bytes are not a model, are damaged or cut short, come from a later version of the format, or were
    /// trained on a type with another fingerprint.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(Codec::new(), bytes)
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<T, G: Game<T>> Model<T, G> {
    /// As [`train_within`](Model::train_within), with the game and the limits of `codec`.
    pub fn train_with(codec: Codec<G>, samples: &[T], max_bytes: usize) -> Result<Self> {
        let play = |index: usize, listener: &mut dyn Listener| {
            codec.game.encode(&samples[index], &mut ModelSink::new(listener, codec.limits))
        };
        let frozen = Arc::new(train::train(samples.len(), &play, max_bytes)?);
        Ok(Self { frozen, fingerprint: fingerprint(&codec.game), codec, values: PhantomData })
    }

    /// As [`from_bytes`](Model::from_bytes), with the game and the limits of `codec`.
    pub fn from_bytes_with(codec: Codec<G>, bytes: &[u8]) -> Result<Self> {
        let fingerprint = fingerprint(&codec.game);
        Ok(Self {
            frozen: Arc::new(saved::read(bytes, fingerprint)?),
            codec,
            fingerprint,
            values: PhantomData,
        })
    }

    /// The saved form, with the type's fingerprint and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        saved::write(&self.frozen, self.fingerprint)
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
        let mut sink = ModelSink::new(&mut engine, self.codec.limits);
        self.codec.game.encode(value, &mut sink)?;
        let length_needed = sink.budget().length_needed().unwrap_or(u64::MAX);
        let mut bytes = engine.coder.finish();
        if bytes.len() > plain_length + 1 || (bytes.len() as u64) < length_needed {
            bytes = vec![PLAIN];
            self.codec.to_extend(value, &mut bytes)?;
        }
        Ok(bytes)
    }

    /// Decodes one message.
    ///
    /// # Errors
    /// As for [`adaptive::from_slice`](super::from_slice).
    pub fn from_slice(&self, bytes: &[u8]) -> Result<T> {
        if let [PLAIN, plain @ ..] = bytes {
            return self.codec.from_slice(plain);
        }
        let source =
            ModelSource::new(self.frozen.engine(RangeDecoder::new(bytes)), bytes.len(), self.codec.limits);
        let (value, rest) = source.decode(&self.codec.game, bytes)?;
        if rest.is_empty() { Ok(value) } else { Err(trailing(bytes, rest)) }
    }
}

fn fingerprint<T>(game: &impl Game<T>) -> u64 {
    super::math::hash_bytes(alloc::format!("{:?}", crate::Shape::of_game(game)).as_bytes())
}

impl<T, G: Clone> Clone for Model<T, G> {
    fn clone(&self) -> Self {
        Self { frozen: self.frozen.clone(), codec: self.codec.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Model<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("fingerprint", &self.fingerprint).finish_non_exhaustive()
    }
}
