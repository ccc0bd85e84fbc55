//! Checked frames for a serial line, with no allocator.
//!
//! A frame is a zero, then a message and its CRC-32C with their zeros removed by COBS, then a zero. So whatever the
//! line drops or changes, the next whole frame is found. COBS is from Cheshire and Baker, *Consistent Overhead Byte
//! Stuffing*. `docs/format/frames.md` specifies the bytes.
//!
//! ```
//! use gamecodec::frame::cobs::{self, Receiver};
//!
//! const ROOM: usize = cobs::max_frame_len(8);
//!
//! let mut buffer = [0; ROOM];
//! let frame = cobs::to_slice(&(7u16, true), &mut buffer)?;
//!
//! let mut receiver = Receiver::new([0; ROOM]);
//! assert!(receiver.read::<(u16, bool)>(&mut &b"noise"[..]).is_none());
//! let mut input = &frame[..];
//! assert!(receiver.read::<(u16, bool)>(&mut input).unwrap().is_err());
//! assert_eq!(receiver.read::<(u16, bool)>(&mut input).unwrap()?, (7, true));
//! # Ok::<(), gamecodec::Error>(())
//! ```

use cobs::{EncoderState, PushResult};
use crc::{CRC_32_ISCSI, Crc};

use crate::error::{Error, ErrorKind, Result};
use crate::game::GameCodec;

static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISCSI);
const CRC_LEN: usize = 4;

/// The most bytes in the frame of a message of `message_len` bytes. A buffer of that size suits both ends.
pub const fn max_frame_len(message_len: usize) -> usize {
    let checked = message_len + CRC_LEN;
    checked + checked / 254 + 3
}

/// Encodes a value as a frame at the start of `buffer`, and returns the frame. The rest may be overwritten.
///
/// # Errors
/// As for [`to_slice`](crate::to_slice).
pub fn to_slice<'a, T: GameCodec + ?Sized>(value: &T, buffer: &'a mut [u8]) -> Result<&'a mut [u8]> {
    let message_len = crate::codec::to_slice(value, buffer)?.len();
    enclose(buffer, message_len)
}

/// Turns the first `message_len` bytes of `buffer` into a frame, in place, and returns the frame.
///
/// It is for a message that another call has written, such as one of a [`Codec`](crate::Codec).
///
/// # Errors
/// [`BufferFull`](ErrorKind::BufferFull) if the buffer is shorter than [`max_frame_len`] of the message.
pub fn enclose(buffer: &mut [u8], message_len: usize) -> Result<&mut [u8]> {
    if message_len > buffer.len() || max_frame_len(message_len) > buffer.len() {
        return Err(ErrorKind::BufferFull.into());
    }
    // The frame is written from the front, and never catches up with what is left of the message at the back.
    let (end, checksum) = (max_frame_len(message_len), CRC.checksum(&buffer[..message_len]));
    let start = end - CRC_LEN - message_len;
    buffer.copy_within(..message_len, start);
    buffer[end - CRC_LEN..end].copy_from_slice(&checksum.to_le_bytes());
    // A zero, and then the place of the first code.
    let (mut state, mut next) = (EncoderState::default(), 2);
    for position in start..end {
        match state.push(buffer[position]) {
            PushResult::AddSingle(byte) => buffer[next] = byte,
            PushResult::ModifyFromStartAndSkip((at, code)) => buffer[1 + at] = code,
            PushResult::ModifyFromStartAndPushAndSkip((at, code, byte)) => {
                (buffer[1 + at], buffer[next]) = (code, byte);
                next += 1;
            }
        }
        next += 1;
    }
    let (at, code) = state.finalize();
    (buffer[0], buffer[1 + at], buffer[next]) = (0, code, 0);
    Ok(&mut buffer[..=next])
}

/// Finds the frames in bytes that arrive in any pieces. `B` is its buffer: an array, a slice or a vector.
///
/// Each stretch of noise gives an error, which a program may count or ignore:
/// [`Limit`](ErrorKind::Limit) as soon as it would overflow the buffer, and else [`Damaged`](ErrorKind::Damaged).
#[derive(Clone, Debug)]
pub struct Receiver<B> {
    buffer: B,
    /// How much of a frame the buffer holds. `None` while the rest of one that is too long is dropped.
    len: Option<usize>,
}

impl<B: AsMut<[u8]>> Receiver<B> {
    /// A receiver of the frames that fit in `buffer`.
    pub const fn new(buffer: B) -> Self {
        Self { buffer, len: Some(0) }
    }

    /// Takes bytes from the front of `input` up to the end of a frame, and decodes that. `None` once `input` is empty.
    ///
    /// # Errors
    /// Those of noise, or of [`from_slice`](crate::from_slice). Call again for the next frame.
    pub fn read<T: GameCodec>(&mut self, input: &mut &[u8]) -> Option<Result<T>> {
        loop {
            if let Some(message) = self.push(*input.split_off_first()?) {
                return Some(message.and_then(crate::codec::from_slice));
            }
        }
    }

    /// Takes one byte, and returns the message if that ends a frame.
    ///
    /// # Errors
    /// Those of noise.
    pub fn push(&mut self, byte: u8) -> Option<Result<&[u8]>> {
        let buffer = self.buffer.as_mut();
        if byte == 0 {
            let len = self.len.replace(0).filter(|&len| len > 0)?;
            let damaged = || Error::fixed(ErrorKind::Damaged, "the frame is damaged");
            return Some(buffer.get_mut(..len).and_then(open).ok_or_else(damaged));
        }
        let len = self.len.take()?;
        let Some(slot) = buffer.get_mut(len) else {
            return Some(Err(Error::fixed(
                ErrorKind::Limit,
                "the frame is longer than the receiver's buffer",
            )));
        };
        (*slot, self.len) = (byte, Some(len + 1));
        None
    }
}

/// The message in what lay between two zeros, if it passes its check.
fn open(stuffed: &mut [u8]) -> Option<&[u8]> {
    let len = cobs::decode_in_place(stuffed).ok()?;
    let (message, checksum) = stuffed[..len].split_last_chunk()?;
    (CRC.checksum(message) == u32::from_le_bytes(*checksum)).then_some(message)
}
