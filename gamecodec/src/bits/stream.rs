//! Reads bits from a `Read`, asking only for the bytes that the value needs or that must earn its memory.

use alloc::vec::Vec;
use std::io::{self, Read};

use super::{Reader, Take};
use crate::error::{Error, Result};

/// How many spent bytes are kept before the buffer is reused, and how many are asked for at once.
const CHUNK: usize = 1 << 16;

/// Takes the bits of one value from a stream.
pub(crate) struct Stream<'a> {
    input: &'a mut dyn Read,
    /// The bytes read from `dropped` on.
    buffer: Vec<u8>,
    dropped: u64,
    position: u64,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(input: &'a mut dyn Read) -> Self {
        Self { input, buffer: Vec::new(), dropped: 0, position: 0 }
    }

    /// How many bytes have been read.
    pub(crate) fn fetched(&self) -> u64 {
        self.dropped + self.buffer.len() as u64
    }

    /// The whole bytes that have been read and not taken.
    pub(crate) fn unused(&self) -> &[u8] {
        &self.buffer[(self.position.div_ceil(8) - self.dropped) as usize..]
    }

    /// Reads until `total` bytes have come or the stream ends. Memory follows what comes, not `total`.
    #[inline(never)]
    fn fetch(&mut self, total: u64) -> Result<()> {
        let spent = (self.position / 8 - self.dropped) as usize;
        if spent == self.buffer.len() || spent >= CHUNK.max(self.buffer.len() / 2) {
            self.buffer.drain(..spent);
            self.dropped += spent as u64;
        }
        while self.fetched() < total {
            let held = self.buffer.len();
            self.buffer.resize(held + (total - self.fetched()).min(CHUNK as u64) as usize, 0);
            let outcome = self.input.read(&mut self.buffer[held..]);
            self.buffer.truncate(held + *outcome.as_ref().unwrap_or(&0));
            match outcome {
                Ok(0) => break,
                Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error.into()),
                _ => {}
            }
        }
        Ok(())
    }
}

impl Take for Stream<'_> {
    fn forbid_references<T>(&self) {
        super::forbid_references::<T>();
    }

    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        self.expect(count.into())?;
        let start = self.position - 8 * self.dropped;
        self.position += u64::from(count);
        Reader::new(&self.buffer, &mut [0; 8]).over(start..u64::MAX).take(count)
    }

    fn position(&mut self) -> u64 {
        self.position
    }

    /// A value that was encoded as this type under these limits is itself `enough` bytes long. For another, this
    /// may read past its end.
    fn length(&mut self, enough: u64) -> Result<u64> {
        self.fetch(enough)?;
        Ok(self.fetched())
    }

    #[inline]
    fn available(&mut self) -> u64 {
        8 * self.fetched() - self.position
    }

    #[inline]
    fn expect(&mut self, count: u64) -> Result<()> {
        if count > self.available() {
            self.fetch(self.position.saturating_add(count).div_ceil(8))?;
        }
        if count > self.available() { Err(Error::truncated()) } else { Ok(()) }
    }
}
