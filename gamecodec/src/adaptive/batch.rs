//! The mode that learns as it goes.

use alloc::{vec, vec::Vec};

use super::engine::{Engine, MaybeMut, Recent};
use super::knowledge::{Capacity, Knowledge};
use super::learner::Learner;
use super::mixer::Mixers;
use super::range::{RangeDecoder, RangeEncoder};
use super::sink::play;
use super::source::{AdaptiveSource, check_end};
use super::tape::Tape;
use super::{VERSION, unknown_version};
use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain};
use crate::limits::{Budget, Limits};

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
/// A code that is cut short is [`Truncated`](ErrorKind::Truncated), and an extra byte is
/// [`Trailing`](ErrorKind::Trailing), unless it is a zero after a code that was padded for the memory limit.
pub fn from_slice<T: GameCodec>(bytes: &[u8]) -> Result<T> {
    Adaptive::new().from_slice(bytes)
}

// The first byte has the version in its top three bits.
/// Zeros follow the code, so that its length earns the value's memory.
const PADDED: u8 = 0x10;
/// The working memory is 2 MiB times two to this power. Zero marks the plain format.
const MEMORY: u8 = 0x0F;
pub(super) const DEFAULT_MEMORY: u8 = 5;
/// The first byte when the plain format follows.
pub(super) const STORED: u8 = VERSION << 5;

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
    pub(super) codec: Codec<G>,
    /// As under [`MEMORY`].
    pub(super) memory: u8,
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
        Self { codec: Codec::of(game), memory: DEFAULT_MEMORY }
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
        let (code, length_needed) =
            learn(self.memory, |learner| play(&self.codec.game, value, self.codec.limits, learner));
        seal(code, length_needed?, plain_length).map_or_else(|| self.codec.to_marked(STORED, value), Ok)
    }

    /// As [`from_slice`].
    pub fn from_slice<T>(&self, bytes: &[u8]) -> Result<T>
    where
        G: Game<T>,
    {
        let Some(header) = Header::read(bytes, self.memory)? else {
            return self.codec.from_slice(&bytes[1..]);
        };
        let (mut knowledge, mut mixers) = (header.knowledge(), Mixers::default());
        let (knowledge, mixers) = (MaybeMut::Learning(&mut knowledge), MaybeMut::Learning(&mut mixers));
        let engine = Engine::new(RangeDecoder::new(&bytes[1..]), knowledge, mixers, Recent::for_batch());
        let mut source = AdaptiveSource::new(engine, bytes.len());
        let value = source.decode(&self.codec.game, &mut Budget::new(self.codec.limits))?;
        header.check_end(bytes, source.engine.coder.rest()).map(|()| value)
    }
}

impl<G> Codec<G> {
    /// The byte `mark`, and then the plain format.
    pub(super) fn to_marked<T>(&self, mark: u8, value: &T) -> Result<Vec<u8>>
    where
        G: Game<T>,
    {
        let mut bytes = vec![mark];
        self.to_extend(value, &mut bytes).map(|()| bytes)
    }
}

/// The first byte of a code that is not in the plain format.
#[derive(Clone, Copy)]
pub(super) struct Header(u8);

impl Header {
    /// `None` if the plain format follows the first byte.
    pub(super) fn read(bytes: &[u8], most_memory: u8) -> Result<Option<Self>> {
        match *bytes.first().ok_or_else(Error::truncated)? {
            STORED => Ok(None),
            byte if byte >> 5 != VERSION => Err(unknown_version(byte >> 5)),
            byte if byte & MEMORY == 0 => Err(ErrorKind::Invalid.into()),
            byte if byte & MEMORY > most_memory => Err(needs_memory(byte & MEMORY)),
            byte => Ok(Some(Self(byte))),
        }
    }

    pub(super) fn knowledge(self) -> Knowledge {
        Knowledge::new(Capacity::within(1 << (21 + (self.0 & MEMORY))))
    }

    pub(super) fn check_end(self, bytes: &[u8], rest: Option<&[u8]>) -> Result<()> {
        check_end(bytes, rest, self.0 & PADDED != 0)
    }
}

/// The header and the code of all that `play` tells a fresh learner.
pub(super) fn learn<R>(memory: u8, play: impl FnOnce(&mut Learner<'_>) -> R) -> (Vec<u8>, R) {
    let header = Header(VERSION << 5 | memory);
    let (mut knowledge, mut mixers) = (header.knowledge(), Mixers::default());
    let (knowledge, mixers) = (MaybeMut::Learning(&mut knowledge), MaybeMut::Learning(&mut mixers));
    let engine = Engine::new(RangeEncoder::new(vec![header.0]), knowledge, mixers, Recent::for_batch());
    let mut learner = Learner::new(engine, Tape::new(1 << (11 + memory.min(DEFAULT_MEMORY))));
    let outcome = play(&mut learner);
    (learner.finish(), outcome)
}

/// Pads a code to `length_needed`. `None` if the plain format is then as short.
pub(super) fn seal(mut code: Vec<u8>, length_needed: u64, plain_length: usize) -> Option<Vec<u8>> {
    if (code.len() as u64).max(length_needed) > plain_length as u64 {
        return None;
    }
    if code.len() < length_needed as usize {
        code[0] |= PADDED;
        code.resize(length_needed as usize, 0);
    }
    Some(code)
}

#[cold]
fn needs_memory(memory: u8) -> Error {
    let mebibytes = 2 << memory;
    let advice = "raise the cap with `Adaptive::with_working_memory`";
    Error::new(ErrorKind::Limit, format_args!("the code needs {mebibytes} MiB of working memory; {advice}"))
}
