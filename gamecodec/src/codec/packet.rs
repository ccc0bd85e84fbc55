//! Several values in one packet, with no padding between them.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::decode_whole;
use super::{Codec, Rollback, take_end};
use crate::bits::{Reader, Storage, Take, Word};
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain, Sink, Source};
use crate::limits::Limits;
use crate::player::wire::Wire;

#[derive(Debug)]
enum Buffer<'a> {
    Fixed(&'a mut [u8]),
    #[cfg(feature = "alloc")]
    Growing(Vec<u8>),
}

/// Writes values one after another, with no padding between them.
///
/// A write that fails or panics leaves the earlier ones as they were, so a packet can be filled until it is full:
///
/// ```
/// use gamecodec::{BitReader, BitWriter};
///
/// let mut packet = [0; 2];
/// let mut writer = BitWriter::over(&mut packet);
/// while writer.write(&5u32).is_ok() {}
/// assert_eq!(writer.bit_len(), 14);
///
/// let mut reader = BitReader::new(writer.as_bytes());
/// assert_eq!((reader.read::<u32>()?, reader.read::<u32>()?), (5, 5));
/// reader.finish()?;
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// Padding can spell a value, so a reader must be told how many there are: write a count, or a `bool`
/// before each.
#[derive(Debug)]
pub struct BitWriter<'a> {
    /// The bits after `position` in its last byte are zero.
    buffer: Buffer<'a>,
    position: u64,
    limits: Limits,
}

#[cfg(feature = "alloc")]
impl Default for BitWriter<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> BitWriter<'a> {
    /// A writer with a buffer of its own, which grows.
    #[cfg(feature = "alloc")]
    pub const fn new() -> Self {
        Self { buffer: Buffer::Growing(Vec::new()), position: 0, limits: Limits::new() }
    }

    /// A writer into `buffer`, which refuses a value that does not fit.
    pub const fn over(buffer: &'a mut [u8]) -> Self {
        Self { buffer: Buffer::Fixed(buffer), position: 0, limits: Limits::new() }
    }

    /// Sets the limits, which hold for each value alone.
    #[must_use]
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Appends a value in its default game.
    ///
    /// # Errors
    /// As for [`to_slice`](crate::to_slice).
    #[inline]
    pub fn write<T: GameCodec + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write_with(&Plain, &value)
    }

    /// Appends a value in `game`.
    ///
    /// # Errors
    /// As for [`to_slice`](crate::to_slice).
    #[inline]
    pub fn write_with<T>(&mut self, game: &impl Game<T>, value: &T) -> Result<()> {
        let (length, last) = (self.as_bytes().len(), self.as_bytes().last().copied());
        let (codec, start) = (Codec::of(game).with_limits(self.limits), self.position);
        let writer = Rollback::new(self, |writer| writer.restore(length, last));
        let mut room = match &mut writer.target.buffer {
            Buffer::Fixed(buffer) => Storage::fixed(buffer),
            #[cfg(feature = "alloc")]
            Buffer::Growing(bytes) => Storage::growing(bytes),
        };
        writer.target.position = codec.encode_in(value, &mut room, start)?.1;
        writer.commit();
        Ok(())
    }

    /// Appends the low `count` bits of `bits`, the highest first.
    ///
    /// # Errors
    /// [`OutOfDomain`](ErrorKind::OutOfDomain) if `count` is over 64 or `bits` needs more, and
    /// [`BufferFull`](ErrorKind::BufferFull).
    pub fn write_bits(&mut self, bits: u64, count: u32) -> Result<()> {
        self.write_with(&RawBits::new(count)?, &bits)
    }

    /// Marks how far it has come, to try some writes that must all fit or all be left out.
    ///
    /// ```
    /// use gamecodec::BitWriter;
    ///
    /// let mut packet = [0; 2];
    /// let mut writer = BitWriter::over(&mut packet);
    /// writer.write_bits(0b101, 3)?;
    /// let start = writer.checkpoint();
    /// if writer.write(&true).and_then(|()| writer.write("too long")).is_err() {
    ///     writer.rewind(start);
    /// }
    /// assert_eq!(writer.as_bytes(), [0b101_00000]);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.position)
    }

    /// Drops all that was written after `checkpoint`. It does nothing if the writer is not past that point.
    #[doc(alias = "rollback", alias = "truncate")]
    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        self.position = self.position.min(checkpoint.0);
        let (length, unused) = (self.position.div_ceil(8) as usize, self.position.wrapping_neg() % 8);
        let last = self.as_bytes()[..length].last().map(|last| last & u8::MAX << unused);
        self.restore(length, last);
    }

    /// Goes back to `length` bytes, of which only the last can have changed.
    #[cold]
    fn restore(&mut self, length: usize, last: Option<u8>) {
        let bytes = match &mut self.buffer {
            Buffer::Fixed(buffer) => &mut buffer[..length],
            #[cfg(feature = "alloc")]
            Buffer::Growing(bytes) => {
                bytes.resize(length, 0);
                bytes.as_mut_slice()
            }
        };
        if let (Some(byte), Some(last)) = (bytes.last_mut(), last) {
            *byte = last;
        }
    }

    /// How many bits have been written.
    pub fn bit_len(&self) -> usize {
        self.position as usize
    }

    /// The bits written, padded with zeros to whole bytes.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.buffer {
            Buffer::Fixed(buffer) => &buffer[..self.position.div_ceil(8) as usize],
            #[cfg(feature = "alloc")]
            Buffer::Growing(bytes) => bytes,
        }
    }

    /// The same bytes as [`as_bytes`](Self::as_bytes), owned.
    #[cfg(feature = "alloc")]
    pub fn into_vec(self) -> Vec<u8> {
        match self.buffer {
            Buffer::Fixed(_) => self.as_bytes().to_vec(),
            Buffer::Growing(bytes) => bytes,
        }
    }

    /// Starts again in the same buffer.
    pub fn clear(&mut self) {
        self.rewind(Checkpoint(0));
    }
}

/// A point that a [`BitWriter`] can [go back to](BitWriter::rewind).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Checkpoint(u64);

/// So many bits, as they are.
struct RawBits(u32);

impl RawBits {
    fn new(count: u32) -> Result<Self> {
        let too_many = || Error::fixed(ErrorKind::OutOfDomain, "one call moves at most 64 raw bits");
        (count <= 64).then_some(Self(count)).ok_or_else(too_many)
    }
}

impl Game<u64> for RawBits {
    fn encode<S: Sink>(&self, &bits: &u64, sink: &mut S) -> Result<()> {
        if bits.width() > self.0 {
            return Err(Error::new(
                ErrorKind::OutOfDomain,
                format_args!("{bits} does not fit in {} bits", self.0),
            ));
        }
        bits.put(sink.out(), self.0);
        Ok(())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<u64> {
        Word::take(source.input(), self.0)
    }
}

/// Reads the values that a [`BitWriter`] wrote. A read that fails leaves the position as it was.
#[derive(Clone, Debug)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    position: u64,
    limits: Limits,
}

impl<'a> BitReader<'a> {
    /// A reader at the start of `bytes`.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, limits: Limits::new() }
    }

    /// Sets the limits, which hold for each value alone.
    #[must_use]
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Reads a value in its default game.
    ///
    /// # Errors
    /// As for [`from_prefix`](crate::from_prefix), except that anything may follow.
    #[inline]
    pub fn read<T: GameCodec>(&mut self) -> Result<T> {
        self.read_with(&Plain)
    }

    /// Reads a value in `game`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    #[inline]
    pub fn read_with<T>(&mut self, game: &impl Game<T>) -> Result<T> {
        let mut spare = [0; 8];
        let mut source =
            Wire::new(Reader::new(self.bytes, &mut spare).over(self.position..u64::MAX), self.limits);
        let outcome = decode_whole(game, &mut source);
        if outcome.is_ok() {
            self.position = source.bits.position();
        }
        outcome.map_err(Error::in_prefix)
    }

    /// Reads the `count` bits that [`BitWriter::write_bits`] wrote.
    ///
    /// # Errors
    /// [`Truncated`](ErrorKind::Truncated), or [`OutOfDomain`](ErrorKind::OutOfDomain) if `count` is over 64.
    pub fn read_bits(&mut self, count: u32) -> Result<u64> {
        self.read_with(&RawBits::new(count)?)
    }

    /// How many bits have been read.
    pub fn position(&self) -> usize {
        self.position as usize
    }

    /// How many bits are left, padding included.
    pub fn remaining(&self) -> usize {
        (8 * self.bytes.len() as u64 - self.position) as usize
    }

    /// Checks that only padding is left.
    ///
    /// # Errors
    /// [`Trailing`](ErrorKind::Trailing) if there is more.
    pub fn finish(self) -> Result<()> {
        take_end(&mut Reader::new(self.bytes, &mut [0; 8]).over(self.position..u64::MAX))
    }
}
