//! The calls that turn values into bytes and back.

mod calls;
#[cfg(feature = "std")]
mod io;
#[cfg(feature = "alloc")]
mod order;
mod packet;
mod reuse;
mod rollback;
#[cfg(feature = "alloc")]
mod values;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};

pub use self::calls::*;
#[cfg(feature = "std")]
pub use self::io::Values;
#[cfg(feature = "file")]
pub(crate) use self::io::write_whole;
#[cfg(feature = "alloc")]
pub use self::order::Enumeration;
pub use self::packet::{BitReader, BitWriter, Checkpoint};
pub use self::reuse::from_slice_into;
pub(crate) use self::rollback::Rollback;
use crate::bits::{Counter, Put, Reader, SMALL_CODE, Storage, Take, Writer};
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, Plain, Source};
use crate::limits::Limits;
use crate::player::wire::{Wire, finish_value};

/// A game and its limits. It has each of the crate's calls as a method, for when the defaults do not suit.
///
/// ```
/// use gamecodec::{Codec, Limits, games::Gamma};
///
/// let deep = Codec::new().with_limits(Limits::new().with_depth(1000));
/// assert_eq!(deep.from_slice::<Vec<u8>>(&deep.to_vec(&vec![7u8])?)?, [7]);
///
/// assert_eq!(Codec::of(Gamma).bit_len(&0u64)?, 1);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Codec<G = Plain> {
    pub(crate) game: G,
    pub(crate) limits: Limits,
}

impl Codec {
    /// Each type's default game, under the default limits.
    #[inline]
    pub const fn new() -> Self {
        Self::of(Plain)
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<G> Codec<G> {
    /// `game`, under the default limits.
    #[inline]
    pub const fn of(game: G) -> Self {
        Self { game, limits: Limits::new() }
    }

    /// The same game under other limits.
    #[must_use]
    #[inline]
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Encodes into a room after its first `start` bits. Returns the room's bytes and the code's end.
    #[inline(always)]
    fn encode_in<'a, T>(
        &self,
        value: &T,
        room: &'a mut Storage<'_>,
        start: u64,
    ) -> Result<(&'a mut [u8], u64)>
    where
        G: Game<T>,
    {
        encode_in(room, start, self.limits, |sink| self.game.encode(value, sink))
    }

    /// As [`to_slice`].
    #[inline]
    pub fn to_slice<'a, T>(&self, value: &T, buffer: &'a mut [u8]) -> Result<&'a mut [u8]>
    where
        G: Game<T>,
    {
        let length = self.encode_in(value, &mut Storage::fixed(buffer), 0)?.0.len();
        Ok(&mut buffer[..length])
    }

    /// As [`to_vec`].
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn to_vec<T>(&self, value: &T) -> Result<Vec<u8>>
    where
        G: Game<T>,
    {
        new_vec(&self.limits, &(&self.game, value))
    }

    /// As [`to_extend`].
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn to_extend<T>(&self, value: &T, bytes: &mut Vec<u8>) -> Result<()>
    where
        G: Game<T>,
    {
        extend(bytes, &self.limits, &(&self.game, value))
    }

    /// As [`to_bits`].
    #[cfg(feature = "alloc")]
    pub fn to_bits<T>(&self, value: &T) -> Result<BitVec<u8, Msb0>>
    where
        G: Game<T>,
    {
        let mut bytes = Vec::new();
        let (_, end) = self.encode_in(value, &mut Storage::growing(&mut bytes), 0)?;
        let mut bits = BitVec::try_from_vec(bytes).map_err(|_| too_long())?;
        bits.truncate(end as usize);
        Ok(bits)
    }

    /// As [`bit_len`].
    #[inline]
    pub fn bit_len<T>(&self, value: &T) -> Result<usize>
    where
        G: Game<T>,
    {
        let mut sink = Wire::new(Counter::default(), self.limits);
        let outcome = self.game.encode(value, &mut sink);
        finish_value(&mut sink, 0, outcome)?;
        usize::try_from(sink.bits.position()).map_err(|_| too_long())
    }

    /// As [`from_slice`].
    #[inline]
    pub fn from_slice<T>(&self, bytes: &[u8]) -> Result<T>
    where
        G: Game<T>,
    {
        decode_slice(&self.game, &self.limits, bytes)
    }

    /// As [`from_prefix`].
    #[inline]
    pub fn from_prefix<'a, T>(&self, bytes: &'a [u8]) -> Result<(T, &'a [u8])>
    where
        G: Game<T>,
    {
        let mut spare = [0; 8];
        let mut source = Wire::new(Reader::new(bytes, &mut spare), self.limits);
        let value = decode_whole(&self.game, &mut source).map_err(Error::in_prefix)?;
        take_padding(&mut source.bits)?;
        Ok((value, &bytes[(source.bits.position() / 8) as usize..]))
    }

    /// As [`from_bits`].
    #[cfg(feature = "alloc")]
    pub fn from_bits<'a, T>(&self, bits: &'a BitSlice<u8, Msb0>) -> Result<(T, &'a BitSlice<u8, Msb0>)>
    where
        G: Game<T>,
    {
        let ((bytes, range), mut spare) = (crate::bits::bytes_under(bits), [0; 8]);
        let mut source = Wire::new(Reader::new(bytes, &mut spare).over(range.clone()), self.limits);
        let outcome = self.game.decode(&mut source);
        let used = source.bits.position() - range.start;
        Ok((outcome.map_err(|error| error.at_offset(used).in_prefix())?, &bits[used as usize..]))
    }
}

#[inline(always)]
fn decode_slice<T, G: Game<T>>(game: &G, limits: &Limits, bytes: &[u8]) -> Result<T> {
    // Inlining the two ends repays its code only where the value itself takes a few nanoseconds.
    let is_small = const { !SMALL_CODE && matches!(G::MAX_BITS, Some(..=SMALL_BITS)) };
    let mut spare = [0; 8];
    let mut source = if is_small {
        Wire::new(Reader::new(bytes, &mut spare), *limits)
    } else {
        open(bytes, &mut spare, limits)
    };
    // `decode_whole` would do the same, with a little more code for each type.
    let outcome = game.decode(&mut source);
    source.bits.fence();
    match outcome {
        Ok(value) if is_small && source.bits.has_only_padding() => Ok(value),
        Ok(value) => take_end(&mut source.bits).map(|()| value),
        Err(error) => Err(error.at_offset(source.bits.position())),
    }
}

/// Decodes a whole value, and gives an error its offset.
#[inline(always)]
fn decode_whole<T>(game: &impl Game<T>, source: &mut impl Source) -> Result<T> {
    game.decode(source).map_err(|error| error.at_offset(source.input().position()))
}

/// The most bits in a type that [`Codec::from_slice`] takes for small.
const SMALL_BITS: usize = 256;

/// Out of line, since every type that is decoded would have a copy.
#[cfg_attr(not(small_code), inline(never))]
fn open<'a>(bytes: &'a [u8], spare: &'a mut [u8; 8], limits: &Limits) -> Wire<Reader<'a>> {
    Wire::new(Reader::new(bytes, spare), *limits)
}

#[inline(always)]
fn encode_in<'a>(
    room: &'a mut Storage<'_>,
    start: u64,
    limits: Limits,
    encode: impl FnOnce(&mut Wire<Writer<'_>>) -> Result<()>,
) -> Result<(&'a mut [u8], u64)> {
    let mut sink = Wire::new(room.writer(start), limits);
    let outcome = encode(&mut sink);
    finish_value(&mut sink, start, outcome)?;
    let end = sink.bits.position();
    Ok((sink.bits.finish()?, end))
}

/// A game and a value. Behind this, all types share the code that manages a vector.
#[cfg(feature = "alloc")]
trait Encode {
    fn encode_to(&self, sink: &mut Wire<Writer<'_>>) -> Result<()>;
}

#[cfg(feature = "alloc")]
impl<T, G: Game<T>> Encode for (&G, &T) {
    fn encode_to(&self, sink: &mut Wire<Writer<'_>>) -> Result<()> {
        self.0.encode(self.1, sink)
    }
}

#[cfg(feature = "alloc")]
fn new_vec(limits: &Limits, value: &dyn Encode) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    extend(&mut bytes, limits, value).map(|()| bytes)
}

#[cfg(feature = "alloc")]
fn extend(bytes: &mut Vec<u8>, limits: &Limits, value: &dyn Encode) -> Result<()> {
    let start = bytes.len();
    let bytes = Rollback::new(bytes, |bytes| bytes.truncate(start));
    encode_in(&mut Storage::growing(bytes.target), 8 * start as u64, *limits, |sink| value.encode_to(sink))?;
    bytes.commit();
    Ok(())
}

#[cold]
fn too_long() -> Error {
    Error::fixed(ErrorKind::Limit, "the code has more bits than this target can count")
}

/// Takes the zeros that fill the last byte.
#[inline]
pub(crate) fn take_padding(input: &mut impl Take) -> Result<()> {
    let position = input.position();
    match input.take((position.wrapping_neg() % 8) as u32)? {
        0 => Ok(()),
        _ => {
            Err(Error::fixed(ErrorKind::Trailing, "a padding bit after the value is set").at_offset(position))
        }
    }
}

/// Checks that only padding is left. The C ABI promises that it does not unwind, so a caller needs no code to drop
/// its value for that.
#[inline(never)]
#[allow(improper_ctypes_definitions)]
pub(crate) extern "C" fn take_end(input: &mut Reader<'_>) -> Result<()> {
    if input.has_only_padding() { Ok(()) } else { Err(trailing(input)) }
}

#[cold]
#[inline(never)]
fn trailing(input: &Reader<'_>) -> Error {
    let mut input = input.clone();
    let position = input.position();
    if cfg!(all(small_code, not(feature = "alloc"))) {
        return Error::from(ErrorKind::Trailing).at_offset(position);
    }
    take_padding(&mut input).err().unwrap_or_else(|| {
        let count = input.available() / 8;
        let follow = if count == 1 { "byte follows" } else { "bytes follow" };
        let message =
            format_args!("{count} more {follow} the value; `from_prefix` decodes the start of an input");
        Error::new(ErrorKind::Trailing, message).at_offset(position)
    })
}
