//! The mode that learns as it goes.

use alloc::{vec, vec::Vec};

use super::engine::{Engine, Held, Recent};
use super::knowledge::{Capacity, Knowledge};
use super::learner::Learner;
use super::mixer::Mixers;
use super::range::{RangeDecoder, RangeEncoder};
use super::sink::ModelSink;
use super::source::{ModelSource, trailing};
use super::tape::Tape;
use super::{VERSION, unknown_version};
use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::player::Player;
use crate::game::{Game, GameCodec, Plain};
use crate::limits::Limits;

/// Encodes a value, learning from each part what the next is likely to be.
///
/// The result is never more than one byte longer than that of [`crate::to_vec`].
///
/// # Errors
/// As for [`crate::to_vec`].
pub fn to_vec<T: GameCodec + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Adaptive::new().to_vec(&value)
}

/// Decodes what [`to_vec`] wrote.
///
/// # Errors
/// As for [`crate::from_slice`], and [`Invalid`](ErrorKind::Invalid) for damage that is noticed. Not all is.
pub fn from_slice<T: GameCodec>(bytes: &[u8]) -> Result<T> {
    Adaptive::new().from_slice(bytes)
}

// The first byte has the version in its top three bits.
/// Zeros follow the code, so that its length earns the value's memory.
const PADDED: u8 = 0x10;
/// The working memory is 2 MiB times two to this power. Zero marks the plain format.
const MEMORY: u8 = 0x0F;

/// [`to_vec`] and [`from_slice`] with another game, other limits or another cap on working memory.
///
/// ```
/// use gamecodec::adaptive::Adaptive;
///
/// let small = Adaptive::new().with_working_memory(4 << 20);
/// let squares: Vec<u32> = (0..1000).map(|n| n * n).collect();
/// let bytes = small.to_vec(&squares)?;
/// assert!(bytes.len() < 30);
/// assert_eq!(small.from_slice::<Vec<u32>>(&bytes)?, squares);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Adaptive<G = Plain> {
    codec: Codec<G>,
    /// As under [`MEMORY`].
    memory: u8,
}

impl Adaptive {
    /// Each type's default game, under the default limits, in 64 MiB of working memory.
    pub const fn new() -> Self {
        Self::of(Plain)
    }
}

impl Default for Adaptive {
    fn default() -> Self {
        Self::new()
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<G> Adaptive<G> {
    /// `game`, under the default limits, in 64 MiB of working memory.
    pub const fn of(game: G) -> Self {
        Self { codec: Codec::of(game), memory: 5 }
    }

    /// The same under other limits, which bound the value and not the working memory.
    #[must_use]
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.codec.limits = limits;
        self
    }

    /// Caps the memory that a call uses besides its input and its output. It is taken only as it is needed.
    ///
    /// `bytes` is rounded down to a power of two, and kept between 4 MiB and 1 GiB. A decoder needs at least the
    /// cap that the encoder had.
    #[must_use]
    pub const fn with_working_memory(mut self, bytes: usize) -> Self {
        let power = (bytes | 4 << 20).ilog2() as u8 - 21;
        self.memory = if power < 9 { power } else { 9 };
        self
    }

    /// As [`to_vec`].
    pub fn to_vec<T>(&self, value: &T) -> Result<Vec<u8>>
    where
        G: Game<T>,
    {
        let plain_length = self.codec.bit_len(value)?.div_ceil(8);
        let (mut knowledge, mut mixers) = (knowledge(self.memory), Mixers::default());
        let mut learner = learner(self.memory, &mut knowledge, &mut mixers);
        let mut sink = ModelSink::new(&mut learner, self.codec.limits);
        self.codec.game.encode(value, &mut sink)?;
        let length_needed = sink.budget().length_needed().unwrap_or(u64::MAX);
        let mut bytes = learner.finish();
        if (bytes.len() as u64).max(length_needed) > plain_length as u64 {
            bytes.clear();
            bytes.push(VERSION << 5);
            self.codec.to_extend(value, &mut bytes)?;
        } else if bytes.len() < length_needed as usize {
            bytes[0] |= PADDED;
            bytes.resize(length_needed as usize, 0);
        }
        Ok(bytes)
    }

    /// As [`from_slice`].
    pub fn from_slice<T>(&self, bytes: &[u8]) -> Result<T>
    where
        G: Game<T>,
    {
        let (&header, code) = bytes.split_first().ok_or_else(Error::truncated)?;
        let memory = header & MEMORY;
        if header >> 5 != VERSION {
            return Err(unknown_version(header >> 5));
        } else if memory == 0 {
            return self.codec.from_slice(code);
        } else if memory > self.memory {
            return Err(needs_memory(memory));
        }
        let (mut knowledge, mut mixers) = (knowledge(memory), Mixers::default());
        let (knowledge, mixers) = (Held::Learning(&mut knowledge), Held::Learning(&mut mixers));
        let engine = Engine::new(RangeDecoder::new(code), knowledge, mixers, Recent::for_batch());
        let (value, rest) =
            ModelSource::new(engine, bytes.len(), self.codec.limits).decode(&self.codec.game, code)?;
        let is_padding = header & PADDED != 0 && rest.iter().all(|&byte| byte == 0);
        if rest.is_empty() || is_padding { Ok(value) } else { Err(trailing(bytes, rest)) }
    }
}

fn knowledge(memory: u8) -> Knowledge {
    Knowledge::new(Capacity::within(1 << (21 + memory)))
}

fn learner<'a>(memory: u8, knowledge: &'a mut Knowledge, mixers: &'a mut Mixers) -> Learner<'a> {
    let coder = RangeEncoder::new(vec![VERSION << 5 | memory]);
    let engine = Engine::new(coder, Held::Learning(knowledge), Held::Learning(mixers), Recent::for_batch());
    Learner::new(engine, Tape::new(1 << (11 + memory.min(5))))
}

#[cold]
fn needs_memory(memory: u8) -> Error {
    let mebibytes = 2 << memory;
    let advice = "raise the cap with `Adaptive::with_working_memory`";
    Error::new(ErrorKind::Limit, format_args!("the code needs {mebibytes} MiB of working memory; {advice}"))
}
