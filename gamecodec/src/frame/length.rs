//! Messages after their lengths, for tokio's `Framed`.

use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};

use tokio_util::bytes::{Buf, BufMut, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, Plain};

const HEADER: usize = 4;

/// A `tokio_util` codec that receives `T`s, and sends whatever its game can encode.
///
/// A frame is a message's length in four big-endian bytes and then the message, as in `LengthDelimitedCodec`. One
/// that is too long is refused as [`Limit`](ErrorKind::Limit) from its first four bytes, and so is all that follows.
/// After any other error the next frame can still be read, though `Framed` first yields one `None`. A value that is
/// refused writes nothing.
///
/// That `None` ends a `while let` loop: to pass over a message that does not decode, call `next` again. A stream that
/// ends inside a frame is [`Truncated`](ErrorKind::Truncated). The buffer grows only as bytes arrive.
///
/// ```
/// use gamecodec::frame::LengthPrefixed;
/// use tokio_util::{bytes::BytesMut, codec::{Decoder, Encoder}};
///
/// // With a socket: `Framed::new(socket, codec)`.
/// let (mut codec, mut stream) = (LengthPrefixed::<String>::new(), BytesMut::new());
/// codec.encode("hello", &mut stream)?;
/// assert_eq!(codec.decode(&mut stream)?.as_deref(), Some("hello"));
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct LengthPrefixed<T, G = Plain> {
    codec: Codec<G>,
    max_len: u32,
    /// Kept between messages for its capacity.
    scratch: Vec<u8>,
    values: PhantomData<fn() -> T>,
}

impl<T> LengthPrefixed<T> {
    /// Default games and limits, and messages of at most 8 MiB.
    pub const fn new() -> Self {
        Self::of(Codec::new())
    }
}

impl<T> Default for LengthPrefixed<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, G> LengthPrefixed<T, G> {
    /// As [`new`](LengthPrefixed::new), with the game and the limits of `codec`. That is also how to give a context.
    pub const fn of(codec: Codec<G>) -> Self {
        Self { codec, max_len: 8 << 20, scratch: Vec::new(), values: PhantomData }
    }

    /// Sets how many bytes a message may have, both ways.
    #[must_use]
    pub const fn with_max_len(mut self, bytes: u32) -> Self {
        self.max_len = bytes;
        self
    }

    fn check(&self, len: u64) -> Result<u32> {
        u32::try_from(len).ok().filter(|&len| len <= self.max_len).ok_or_else(|| {
            let most = self.max_len;
            let message = format_args!(
                "a message of {len} bytes is over the limit of {most}; raise it with `with_max_len`"
            );
            Error::new(ErrorKind::Limit, message)
        })
    }
}

impl<T, G: Game<U>, U> Encoder<U> for LengthPrefixed<T, G> {
    type Error = Error;

    fn encode(&mut self, value: U, stream: &mut BytesMut) -> Result<()> {
        self.scratch.clear();
        self.codec.to_extend(&value, &mut self.scratch)?;
        let len = self.check(self.scratch.len() as u64).inspect_err(|_| self.scratch = Vec::new())?;
        stream.reserve(HEADER + self.scratch.len());
        stream.put_u32(len);
        stream.put_slice(&self.scratch);
        Ok(())
    }
}

impl<T, G: Game<T>> Decoder for LengthPrefixed<T, G> {
    type Item = T;
    type Error = Error;

    /// It reserves nothing, so that a peer pays for each byte of the buffer by sending it.
    fn decode(&mut self, stream: &mut BytesMut) -> Result<Option<T>> {
        let Some((header, rest)) = stream.split_first_chunk::<HEADER>() else { return Ok(None) };
        let len = self.check(u32::from_be_bytes(*header).into())? as usize;
        let Some(message) = rest.get(..len) else { return Ok(None) };
        let outcome = self.codec.from_slice(message);
        stream.advance(HEADER + len);
        outcome.map(Some)
    }

    fn decode_eof(&mut self, stream: &mut BytesMut) -> Result<Option<T>> {
        match self.decode(stream)? {
            None if !stream.is_empty() => {
                Err(Error::fixed(ErrorKind::Truncated, "the stream ends inside a frame"))
            }
            value => Ok(value),
        }
    }
}

impl<T, G: Clone> Clone for LengthPrefixed<T, G> {
    fn clone(&self) -> Self {
        Self::of(self.codec.clone()).with_max_len(self.max_len)
    }
}

impl<T, G> fmt::Debug for LengthPrefixed<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LengthPrefixed").field("max_len", &self.max_len).finish_non_exhaustive()
    }
}
