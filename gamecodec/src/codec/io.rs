//! Values through `Read` and `Write`.

use core::{iter::FusedIterator, marker::PhantomData};
use std::io::{Read, Write};

use super::{Codec, take_padding};
use crate::bits::{Stream, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::wire::{Wire, decode_whole};
use crate::game::{Game, Plain};

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<G> Codec<G> {
    /// As [`to_writer`](crate::to_writer).
    pub fn to_writer<T>(&self, value: &T, mut writer: impl Write) -> Result<()>
    where
        G: Game<T>,
    {
        Ok(writer.write_all(&self.to_vec(value)?)?)
    }

    /// As [`from_reader`](crate::from_reader).
    pub fn from_reader<T>(&self, mut reader: impl Read) -> Result<T>
    where
        G: Game<T>,
    {
        self.read_one(&mut Wire::new(Stream::new(&mut reader), self.limits))
    }

    /// As [`read_values`](crate::read_values).
    pub fn read_values<T, R: Read>(self, reader: R) -> Values<T, R, G>
    where
        G: Game<T>,
    {
        Values { codec: self, reader, is_done: false, of: PhantomData }
    }

    fn read_one<T>(&self, source: &mut Wire<Stream<'_>>) -> Result<T>
    where
        G: Game<T>,
    {
        let value = decode_whole(&self.game, source)?;
        take_padding(&mut source.bits)?;
        Ok(value)
    }
}

/// The values in a stream, from [`read_values`](crate::read_values). It ends after its first error.
#[derive(Debug)]
pub struct Values<T, R, G = Plain> {
    codec: Codec<G>,
    reader: R,
    is_done: bool,
    of: PhantomData<fn() -> T>,
}

impl<T, R: Read, G: Game<T>> Values<T, R, G> {
    /// The reader, just after the last value read.
    pub fn into_inner(self) -> R {
        self.reader
    }

    fn read(&mut self) -> Result<Option<T>> {
        let mut source = Wire::new(Stream::new(&mut self.reader), self.codec.limits);
        if source.bits.length(1)? == 0 {
            return Ok(None);
        }
        let value = self.codec.read_one(&mut source)?;
        if source.bits.position() == 0 {
            return Err(Error::fixed(ErrorKind::Trailing, "the type takes no bits, and the stream has some"));
        }
        Ok(Some(value))
    }
}

impl<T, R: Read, G: Game<T>> Iterator for Values<T, R, G> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let next = if self.is_done { None } else { self.read().transpose() };
        self.is_done = !matches!(next, Some(Ok(_)));
        next
    }
}

impl<T, R: Read, G: Game<T>> FusedIterator for Values<T, R, G> {}
