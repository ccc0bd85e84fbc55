//! The two things that a code is made of: numbers, and strings of bytes that zstd has compressed.

use alloc::{borrow::Cow, vec::Vec};

use zstd_safe::{CCtx, CParameter, DCtx};

use super::unsigned::Unsigned;
use crate::error::{Error, ErrorKind, Result};

/// Fewer bytes than this cannot repay a frame's header.
const SHORTEST: usize = 32;

#[cold]
pub(super) fn invalid(message: &'static str) -> Error {
    Error::fixed(ErrorKind::Invalid, message)
}

/// Seven bits a byte, lowest first.
pub(super) fn put_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Bytes as they are, after their length.
pub(super) fn put_counted(out: &mut Vec<u8>, bytes: &[u8]) {
    put_number(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

/// What a string of bytes holds, which says how hard to look for repeats in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Text,
    Numbers,
}

pub(super) struct Compressor {
    context: CCtx<'static>,
    pub(super) level: u8,
    frame: Vec<u8>,
}

impl Compressor {
    pub(super) fn new(level: u8) -> Self {
        Self { context: CCtx::create(), level, frame: Vec::new() }
    }

    /// Writes a zstd frame, or the bytes themselves if it would be no shorter.
    pub(super) fn put(&mut self, out: &mut Vec<u8>, bytes: &[u8], content: Content) {
        let is_shorter =
            bytes.len() >= SHORTEST && self.compress(bytes, content).is_ok_and(|length| length < bytes.len());
        put_counted(out, if is_shorter { &self.frame } else { bytes });
    }

    fn compress(&mut self, bytes: &[u8], content: Content) -> zstd_safe::SafeResult {
        let is_quick = content == Content::Numbers && self.level <= super::DEFAULT_LEVEL;
        let level = if is_quick { 1 } else { self.level.into() };
        self.context.set_parameter(CParameter::CompressionLevel(level))?;
        self.context.set_parameter(CParameter::MinMatch(if is_quick { 7 } else { 0 }))?;
        self.context.set_parameter(CParameter::ContentSizeFlag(false))?;
        self.frame.clear();
        self.frame.reserve(zstd_safe::compress_bound(bytes.len()));
        self.context.compress2(&mut self.frame, bytes)
    }
}

/// It gets its memory when it is first needed.
#[derive(Default)]
pub(super) struct Decompressor(Option<DCtx<'static>>);

/// What is left of a code.
pub(super) struct Input<'a>(pub(super) &'a [u8]);

impl<'a> Input<'a> {
    pub(super) fn byte(&mut self) -> Result<u8> {
        self.0.split_off_first().copied().ok_or_else(Error::truncated)
    }

    pub(super) fn number<T: Unsigned>(&mut self) -> Result<T> {
        let mut number = 0_u128;
        for shift in (0..T::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u128::from(byte & 0x7F) << shift;
            if byte < 0x80 && number >> T::BITS == 0 {
                return Ok(T::truncate(number as u64));
            }
        }
        Err(invalid("a number is too large for its column"))
    }

    pub(super) fn count(&mut self, most: usize) -> Result<usize> {
        let count = usize::try_from(self.number::<u64>()?).ok().filter(|&count| count <= most);
        count.ok_or_else(|| invalid("a count is larger than its group allows"))
    }

    /// The mirror of [`put_counted`].
    pub(super) fn counted(&mut self) -> Result<&'a [u8]> {
        let length = usize::try_from(self.number::<u64>()?).unwrap_or(usize::MAX);
        self.0.split_off(..length).ok_or_else(Error::truncated)
    }

    /// The mirror of [`Compressor::put`], for `length` bytes.
    pub(super) fn bytes(&mut self, length: usize, decompressor: &mut Decompressor) -> Result<Cow<'a, [u8]>> {
        let stored = self.counted()?;
        if stored.len() == length {
            return Ok(stored.into());
        }
        let mut bytes = Vec::with_capacity(length);
        match decompressor.0.get_or_insert_with(DCtx::create).decompress(&mut bytes, stored) {
            Ok(written) if written == length => Ok(bytes.into()),
            _ => Err(invalid("a column's zstd frame is damaged")),
        }
    }
}
