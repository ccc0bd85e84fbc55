//! The checked blocks of a file of records. No block's code depends on another's.

use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Read, Write};
use std::path::Path;

use super::header::Header;
use super::{disk, read_more};
use crate::crc::crc32;
use crate::error::{Error, ErrorKind, Result};

/// A count of records, a length, and a checksum of those.
pub(super) const HEAD: usize = 12;

/// Records that take few bits or none end a block at this count.
pub(super) const MOST_RECORDS: u32 = 1 << 20;

/// Covers the offset too, so that a block which has been moved or repeated is noticed.
fn checksum(offset: u64, bytes: &[u8]) -> [u8; 4] {
    crc32(&[&offset.to_be_bytes(), bytes]).to_be_bytes()
}

/// The count and the length, if `bytes` are the head of a block at `offset`.
pub(super) fn parse_head(offset: u64, bytes: &[u8]) -> Option<(u32, u32)> {
    let (fields, sum) = bytes.split_first_chunk::<8>()?;
    let both = u64::from_be_bytes(*fields);
    (checksum(offset, fields) == sum).then_some(((both >> 32) as u32, both as u32))
}

/// Writes a block at `offset`, and returns the offset after it.
///
/// A block with no records holds the header of those that follow, or if it is empty marks the end.
pub(super) fn write(out: &mut dyn Write, offset: u64, count: u32, body: &[u8]) -> Result<u64> {
    let length =
        u32::try_from(body.len()).map_err(|_| Error::fixed(ErrorKind::Limit, "a block passes 4 GiB"))?;
    let fields = (u64::from(count) << 32 | u64::from(length)).to_be_bytes();
    let mut head = [0; HEAD];
    head[..8].copy_from_slice(&fields);
    head[8..].copy_from_slice(&checksum(offset, &fields));
    disk::write_all(out, &head)?;
    disk::write_all(out, body)?;
    disk::write_all(out, &checksum(offset, body))?;
    Ok(offset + size(length))
}

/// How many bytes a block takes whose body has `length`.
pub(super) fn size(length: u32) -> u64 {
    HEAD as u64 + u64::from(length) + 4
}

/// Where a file of records stops being sound. Every record before that is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loss {
    is_cut: bool,
    pub(super) offset: u64,
    records_before: u64,
    records_in_block: Option<u32>,
    pub(super) kept_in: Option<&'static Path>,
}

impl Loss {
    /// That of a file whose header is torn.
    pub(super) const ALL: Self =
        Self { is_cut: true, offset: 0, records_before: 0, records_in_block: None, kept_in: None };

    /// The same loss, in a file that turns out to have sound blocks after it.
    pub(super) fn into_damage(self) -> Self {
        Self { is_cut: false, ..self }
    }

    pub(super) fn into_error(self) -> Error {
        Error::new(if self.is_cut { ErrorKind::Truncated } else { ErrorKind::Damaged }, self)
    }

    /// How many bytes of the file are sound.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// How many records those bytes hold.
    pub fn records_before(&self) -> u64 {
        self.records_before
    }

    /// How many records the torn or damaged block had, if its head is there to say.
    pub fn records_in_block(&self) -> Option<u32> {
        self.records_in_block
    }

    /// The file that holds the bytes which [`append`](super::Writer::append) cut off, if it cut any.
    pub fn kept_in(&self) -> Option<&Path> {
        self.kept_in
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { offset, records_before: before, .. } = self;
        let fault = if self.is_cut { "cut short, or still being written," } else { "damaged" };
        write!(f, "the file is {fault} from byte {offset}: {before} records are whole, and ")?;
        match self.records_in_block {
            Some(count @ 1..) => write!(f, "the next {count} and any after them are lost"),
            _ => f.write_str("any after them are lost"),
        }?;
        self.kept_in
            .map_or(Ok(()), |path| write!(f, "; the bytes that were cut off are in {}", path.display()))
    }
}

/// What a sound block holds.
pub(super) enum Block {
    /// So many records, whose code is in [`Blocks::body`].
    Records(u32),
    Header(Header),
    End,
}

/// Reads and checks one block at a time.
pub(super) struct Blocks<R> {
    pub(super) input: R,
    /// That of the next block, or of the end mark once it has been read.
    pub(super) offset: u64,
    records: u64,
    pub(super) body: Vec<u8>,
    pub(super) loss: Option<Loss>,
    /// Whether the input may go on after the end mark.
    pub(super) stops_at_end: bool,
}

impl<R: Read> Blocks<R> {
    /// Reads the file's header, and leaves in `body` the code that it holds.
    pub(super) fn open(mut input: R) -> Result<(Header, Self)> {
        let mut body = Vec::new();
        let (header, length) =
            Header::read(&mut input, &mut body).map(|(header, code)| (header, code.len()))?;
        let offset = body.len() as u64;
        body.truncate(body.len() - 4);
        body.drain(..body.len() - length);
        Ok((header, Self { input, offset, records: 0, body, loss: None, stops_at_end: false }))
    }

    pub(super) fn next(&mut self) -> Result<Block> {
        if !self.fetch(HEAD as u64)? {
            return Err(self.lose(true, None));
        }
        let Some((count, length)) = parse_head(self.offset, &self.body) else {
            return Err(self.lose(false, None));
        };
        let is_end = (count, length) == (0, 0);
        let goes_on = is_end && self.fetch_end()?;
        let is_whole = if is_end { self.body.len() == 4 } else { self.fetch(u64::from(length) + 4)? };
        let checked = self.body.split_last_chunk();
        if !is_whole || checked.is_none_or(|(body, sum)| checksum(self.offset, body) != *sum) {
            return Err(self.lose(!is_whole, Some(count)));
        }
        self.body.truncate(length as usize);
        if is_end {
            return if goes_on { Err(self.lose(false, None)) } else { Ok(Block::End) };
        }
        self.offset += size(length);
        self.records += u64::from(count);
        match count {
            0 => Ok(Block::Header(Header::read(&mut self.body.as_slice(), &mut Vec::new())?.0)),
            _ => Ok(Block::Records(count)),
        }
    }

    fn fetch(&mut self, count: u64) -> Result<bool> {
        self.body.clear();
        read_more(&mut self.input, count, &mut self.body)
    }

    /// Fetches the end mark's last checksum, and returns whether more has come after it.
    ///
    /// A pipe or a socket would wait in a read for one more byte, so that byte is only asked for along with these.
    fn fetch_end(&mut self) -> Result<bool> {
        let (mut bytes, mut held) = ([0; 5], 0);
        let wanted = if self.stops_at_end { 4 } else { 5 };
        while held < 4 {
            match self.input.read(&mut bytes[held..wanted]) {
                Ok(0) => break,
                Ok(count) => held += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        self.body.clear();
        self.body.extend_from_slice(&bytes[..held.min(4)]);
        #[expect(
            clippy::unbuffered_bytes,
            reason = "it reads nothing, and knows what a chain or a buffer holds"
        )]
        let known_to_follow = self.input.by_ref().bytes().size_hint().0;
        Ok(held > 4 || known_to_follow > 0 && !self.stops_at_end)
    }

    pub(super) fn lose(&mut self, is_cut: bool, records_in_block: Option<u32>) -> Error {
        let loss = Loss {
            is_cut,
            offset: self.offset,
            records_before: self.records,
            records_in_block,
            kept_in: None,
        };
        self.loss = Some(loss);
        loss.into_error()
    }
}
