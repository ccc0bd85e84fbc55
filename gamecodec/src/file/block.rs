//! The checked blocks of a file of records. No block's code depends on another's.

use alloc::vec::Vec;
use core::fmt;
use std::io::{Read, Write};

use super::header::Header;
use super::read_more;
use crate::error::{Error, ErrorKind, Result};

/// A count of records, a length, and a checksum of those.
pub(super) const HEAD: usize = 12;

/// Covers the offset too, so that a block which has been moved or repeated is noticed.
fn checksum(offset: u64, bytes: &[u8]) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&offset.to_be_bytes());
    hasher.update(bytes);
    hasher.finalize().to_be_bytes()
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
    out.write_all(&head)?;
    out.write_all(body)?;
    out.write_all(&checksum(offset, body))?;
    Ok(offset + size(length))
}

/// How many bytes a block takes whose body has `length`.
pub(super) fn size(length: u32) -> u64 {
    HEAD as u64 + u64::from(length) + 4
}

/// Where a file of records stops being sound. Every record before that is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loss {
    pub(super) is_cut: bool,
    pub(super) offset: u64,
    records_before: u64,
    pub(super) records_in_block: Option<u32>,
}

impl Loss {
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
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { offset, records_before: before, .. } = self;
        let fault = if self.is_cut { "cut short, or still being written," } else { "damaged" };
        write!(f, "the file is {fault} from byte {offset}: {before} records are whole, and ")?;
        match self.records_in_block {
            Some(count @ 1..) => write!(f, "the next {count} and any after them are lost"),
            _ => f.write_str("any after them are lost"),
        }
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
}

impl<R: Read> Blocks<R> {
    /// Reads the file's header.
    pub(super) fn open(mut input: R) -> Result<(Header, Self)> {
        let mut body = Vec::new();
        let (header, _) = Header::read(&mut input, &mut body)?;
        Ok((header, Self { input, offset: body.len() as u64, records: 0, body, loss: None }))
    }

    pub(super) fn next(&mut self) -> Result<Block> {
        if !self.fetch(HEAD as u64)? {
            return Err(self.lose(true, None));
        }
        let Some((count, length)) = parse_head(self.offset, &self.body) else {
            return Err(self.lose(false, None));
        };
        let is_whole = self.fetch(u64::from(length) + 4)?;
        let checked = self.body.split_last_chunk();
        if !is_whole || checked.is_none_or(|(body, sum)| checksum(self.offset, body) != *sum) {
            return Err(self.lose(!is_whole, Some(count)));
        }
        self.body.truncate(length as usize);
        if (count, length) == (0, 0) {
            return if self.fetch(1)? { Err(self.lose(false, None)) } else { Ok(Block::End) };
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

    fn lose(&mut self, is_cut: bool, records_in_block: Option<u32>) -> Error {
        let loss = Loss { is_cut, offset: self.offset, records_before: self.records, records_in_block };
        self.loss = Some(loss);
        Error::new(if is_cut { ErrorKind::Truncated } else { ErrorKind::Damaged }, loss)
    }
}
