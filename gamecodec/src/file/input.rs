//! A stream that a file may start anywhere in.

use alloc::vec::Vec;
use std::io::{self, Read, Seek, SeekFrom};

use crate::error::Result;

/// It counts and seeks from the file's first byte.
pub(super) struct Input<R> {
    pub(super) inner: R,
    pub(super) position: u64,
}

impl<R: Read> Input<R> {
    pub(super) fn new(inner: R) -> Self {
        Self { inner, position: 0 }
    }

    /// As [`read_more`](super::read_more). The stream is asked directly, since a `File` can fill memory that has
    /// not been zeroed.
    pub(super) fn read_more(&mut self, count: u64, bytes: &mut Vec<u8>) -> Result<bool> {
        let before = bytes.len();
        let outcome = super::read_more(&mut self.inner, count, bytes);
        self.position += (bytes.len() - before) as u64;
        outcome
    }
}

impl<R: Read + Seek> Input<R> {
    pub(super) fn go_to(&mut self, position: u64) -> io::Result<()> {
        self.inner.seek_relative(position.wrapping_sub(self.position) as i64)?;
        self.position = position;
        Ok(())
    }

    /// Goes to the stream's end, and returns how far that is.
    pub(super) fn length(&mut self) -> io::Result<u64> {
        let start = self.inner.stream_position()?.saturating_sub(self.position);
        self.position = self.inner.seek(SeekFrom::End(0))?.saturating_sub(start);
        Ok(self.position)
    }

    /// Up to `count` bytes from `position`.
    pub(super) fn read_at(&mut self, position: u64, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.go_to(position)?;
        self.read_more(count, &mut bytes).map(|_| bytes)
    }
}

impl<R: Read> Read for Input<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).inspect(|&count| self.position += count as u64)
    }
}
