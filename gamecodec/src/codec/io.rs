//! Values through `Read` and `Write`.

use alloc::collections::VecDeque;
use core::{iter::FusedIterator, marker::PhantomData};
use std::io::{self, Read, Write};

use super::{Codec, decode_whole, take_padding};
use crate::bits::{Stream, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, Plain};
use crate::player::wire::Wire;

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<G> Codec<G> {
    /// As [`to_writer`](crate::to_writer).
    pub fn to_writer<T>(&self, value: &T, mut writer: impl Write) -> Result<()>
    where
        G: Game<T>,
    {
        write_whole(&mut writer, &self.to_vec(value)?)
    }

    /// As [`from_reader`](crate::from_reader).
    pub fn from_reader<T>(&self, mut reader: impl Read) -> Result<T>
    where
        G: Game<T>,
    {
        let mut source = Wire::new(Stream::new(&mut reader), self.limits);
        let value = read_one(&self.game, &mut source)?;
        if source.bits.unused().is_empty() { Ok(value) } else { Err(read_too_far()) }
    }

    /// As [`read_values`](crate::read_values).
    pub fn read_values<T, R: Read>(self, reader: R) -> Values<T, R, G>
    where
        G: Game<T>,
    {
        Values { codec: self, reader, ahead: VecDeque::new(), is_done: false, of: PhantomData }
    }
}

fn read_one<T>(game: &impl Game<T>, source: &mut Wire<Stream<'_>>) -> Result<T> {
    let value = decode_whole(game, source)
        .map_err(|error| if source.bits.fetched() > 0 { error.midway() } else { error })?;
    take_padding(&mut source.bits).map(|()| value)
}

/// As `write_all`, except that an error which invites a retry comes only if nothing was written.
pub(crate) fn write_whole(writer: &mut dyn Write, bytes: &[u8]) -> Result<()> {
    let mut written = 0;
    while written < bytes.len() {
        match writer.write(&bytes[written..]) {
            Ok(0) => return Err(io::Error::from(io::ErrorKind::WriteZero).into()),
            Ok(count) => written += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) if written == 0 => return Err(error.into()),
            Err(error) => return Err(Error::from(error).midway()),
        }
    }
    Ok(())
}

#[cold]
fn read_too_far() -> Error {
    Error::fixed(
        ErrorKind::Limit,
        "the value is larger than its own bytes allow, and bytes after it have been read; \
         raise the limit with `Limits::with_memory`, or use `read_values`, which keeps them",
    )
}

/// The values in a stream, from [`read_values`](crate::read_values). It ends after its first error.
#[derive(Debug)]
pub struct Values<T, R, G = Plain> {
    codec: Codec<G>,
    reader: R,
    /// Bytes of later values, which were read to earn an earlier one's memory. They are contiguous.
    ahead: VecDeque<u8>,
    is_done: bool,
    of: PhantomData<fn() -> T>,
}

impl<T, R: Read, G: Game<T>> Values<T, R, G> {
    /// The bytes that have been read past the last value. There are none unless a value needed more memory than
    /// its own bytes earn, as one can whose type has gained fields.
    pub fn buffer(&self) -> &[u8] {
        self.ahead.as_slices().0
    }

    /// The reader, just after the last value read and the [`buffer`](Self::buffer).
    pub fn into_inner(self) -> R {
        self.reader
    }

    fn read(&mut self) -> Result<Option<T>> {
        let mut input = (&mut self.ahead).chain(&mut self.reader);
        let mut source = Wire::new(Stream::new(&mut input), self.codec.limits);
        if source.bits.length(1)? == 0 {
            return Ok(None);
        }
        let value = read_one(&self.codec.game, &mut source)?;
        if source.bits.position() == 0 {
            return Err(Error::fixed(ErrorKind::Trailing, "the type takes no bits, and the stream has some"));
        }
        let unused = source.bits.unused().to_vec();
        if !unused.is_empty() {
            self.ahead = unused.into_iter().chain(self.ahead.drain(..)).collect();
        }
        Ok(Some(value))
    }
}

impl<T, R: Read, G: Game<T>> Iterator for Values<T, R, G> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        // A read that unwinds leaves the stream in the middle of a value, so it ends the iterator too.
        let next = if core::mem::replace(&mut self.is_done, true) { None } else { self.read().transpose() };
        self.is_done = !matches!(next, Some(Ok(_)));
        next
    }
}

impl<T, R: Read, G: Game<T>> FusedIterator for Values<T, R, G> {}
