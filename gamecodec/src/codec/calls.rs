//! The calls with each type's default game and the default limits.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::{Read, Write};

#[cfg(feature = "alloc")]
use bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};

use super::Codec;
use crate::error::Result;
use crate::game::GameCodec;

/// Encodes a value as whole bytes, padded with zeros.
///
/// ```
/// assert_eq!(gamecodec::to_vec(&(true, 5u32))?, [0b1_00010_01]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// [`OutOfDomain`](crate::ErrorKind::OutOfDomain) if a field breaks its attributes, and
/// [`Limit`](crate::ErrorKind::Limit) if the decoder would refuse the value.
#[cfg(feature = "alloc")]
#[inline]
pub fn to_vec<T: GameCodec + ?Sized>(value: &T) -> Result<Vec<u8>> {
    const { &Codec::new() }.to_vec(&value)
}

/// Appends what [`to_vec`] would return, so that one buffer serves many calls.
///
/// # Errors
/// As for [`to_vec`]. The buffer then has what it had before.
#[cfg(feature = "alloc")]
#[inline]
pub fn to_extend<T: GameCodec + ?Sized>(value: &T, bytes: &mut Vec<u8>) -> Result<()> {
    const { &Codec::new() }.to_extend(&value, bytes)
}

/// Encodes a value into the start of `buffer`, and returns the part used. The rest may be overwritten.
///
/// It allocates only in these cases:
///
/// - To sort a set or a map of more than 32 entries, or one whose keys' codes pass 1 kB. Integer keys that already
///   ascend, as in a `BTreeSet`, need no sorting. Other keys are written in the order of their codes, which is not
///   the order of a B-tree.
/// - To hold a code of over 128 bytes that it must measure, compare or decode again, as under `since` or `runs`.
///   Without `alloc`, a code that must be decoded again is encoded once more for each 128 bytes.
/// - To make a value that owns memory: a clone to convert, a usual value, or a rounded value as it will decode.
///
/// ```
/// let mut buffer = [0; 16];
/// assert_eq!(gamecodec::to_slice("Hi", &mut buffer)?, [0b110_0_1001, 0b000_11010, 0b01_000000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// [`BufferFull`](crate::ErrorKind::BufferFull) if the code does not fit; else as for [`Game::encode`](crate::Game::encode).
#[inline]
pub fn to_slice<'a, T: GameCodec + ?Sized>(value: &T, buffer: &'a mut [u8]) -> Result<&'a mut [u8]> {
    Codec::new().to_slice(&value, buffer)
}

/// Encodes a value as bits, with no padding.
///
/// # Errors
/// As for [`to_vec`].
#[cfg(feature = "alloc")]
pub fn to_bits<T: GameCodec + ?Sized>(value: &T) -> Result<BitVec<u8, Msb0>> {
    Codec::new().to_bits(&value)
}

/// Writes what [`to_vec`] would return. Nothing is written for a value that is refused.
///
/// It does not flush: the caller does. Pass a `BufWriter` by `&mut` and flush it, since one that is passed by value
/// is dropped, which hides the error of a full disk.
///
/// # Errors
/// As for [`to_vec`], or [`Io`](crate::ErrorKind::Io). Its cause is `WouldBlock` or `TimedOut` only if nothing was
/// written, so that the call can be retried. After part of the value those become `Other`.
#[cfg(feature = "std")]
pub fn to_writer<T: GameCodec + ?Sized>(value: &T, writer: impl Write) -> Result<()> {
    Codec::new().to_writer(&value, writer)
}

/// The exact length of a value's code in bits, without writing it.
///
/// # Errors
/// Those that encoding the value would give.
#[inline]
pub fn bit_len<T: GameCodec + ?Sized>(value: &T) -> Result<usize> {
    Codec::new().bit_len(&value)
}

/// Decodes the value that is all of `bytes`.
///
/// ```
/// assert_eq!(gamecodec::from_slice::<(bool, u32)>(&[0b1_00010_01])?, (true, 5));
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// [`Truncated`](crate::ErrorKind::Truncated) if the bytes end early, [`Trailing`](crate::ErrorKind::Trailing)
/// if they go on or a padding bit is set, and [`Limit`](crate::ErrorKind::Limit) if the value is too deep or too large.
#[inline]
pub fn from_slice<T: GameCodec>(bytes: &[u8]) -> Result<T> {
    const { &Codec::new() }.from_slice(bytes)
}

/// Decodes the value at the start of `bytes`, and returns the bytes after it and its padding.
///
/// # Errors
/// As for [`from_slice`], except that more bytes may follow. Since those earn memory, it is
/// [`Truncated`](crate::ErrorKind::Truncated) and not [`Limit`](crate::ErrorKind::Limit) whenever more input could
/// make the value fit. So bound what you buffer for a peer, or set
/// [`with_memory_per_byte(0)`](crate::Limits::with_memory_per_byte).
#[inline]
pub fn from_prefix<T: GameCodec>(bytes: &[u8]) -> Result<(T, &[u8])> {
    Codec::new().from_prefix(bytes)
}

/// Decodes the value at the start of `bits`, and returns the bits after it.
///
/// # Errors
/// As for [`from_prefix`], except that anything may follow.
#[cfg(feature = "alloc")]
pub fn from_bits<T: GameCodec>(bits: &BitSlice<u8, Msb0>) -> Result<(T, &BitSlice<u8, Msb0>)> {
    Codec::new().from_bits(bits)
}

/// Reads one value and its padding, and not a byte more, so the next call reads the next value.
///
/// It makes many small reads: give it a `BufReader` over a file or a socket.
///
/// # Errors
/// As for [`from_slice`], except that more bytes may follow, or [`Io`](crate::ErrorKind::Io). Its cause is
/// `WouldBlock` or `TimedOut` only if nothing was read, so that the call can be retried. In the middle of a value
/// those become `Other`. With a stream that does not block, gather the bytes and call [`from_prefix`].
#[cfg(feature = "std")]
pub fn from_reader<T: GameCodec>(reader: impl Read) -> Result<T> {
    Codec::new().from_reader(reader)
}

/// Reads values as [`from_reader`] does, until the stream ends between two of them.
///
/// ```
/// let mut stream = Vec::new();
/// gamecodec::to_writer("one", &mut stream)?;
/// gamecodec::to_writer("two", &mut stream)?;
/// let words: Vec<String> = gamecodec::read_values(stream.as_slice()).collect::<Result<_, _>>()?;
/// assert_eq!(words, ["one", "two"]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[cfg(feature = "std")]
pub fn read_values<T: GameCodec, R: Read>(reader: R) -> super::Values<T, R> {
    Codec::new().read_values(reader)
}
