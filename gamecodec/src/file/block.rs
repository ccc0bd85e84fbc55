//! The checked blocks of a file of records. No block's code depends on another's.

use alloc::vec::Vec;
use std::io::{self, Read, Write};

use super::header::Header;
use super::index::{self, Index};
use super::input::Input;
use super::{Loss, disk};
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

/// The body, if `bytes` are what follows the head of a sound block at `offset`.
pub(super) fn checked_body(offset: u64, bytes: &[u8]) -> Option<&[u8]> {
    bytes.split_last_chunk().filter(|(body, sum)| checksum(offset, body) == **sum).map(|(body, _)| body)
}

/// How many bytes a block takes whose body has `length`.
pub(super) fn size(length: u32) -> u64 {
    HEAD as u64 + u64::from(length) + 4
}

/// A place between two blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Position {
    pub(super) offset: u64,
    /// How many come before it.
    pub(super) records: u64,
    /// The offset of the block that holds the latest envelope before it, or 0 for the file's first.
    pub(super) envelope: u64,
}

impl Position {
    /// The place after the block that starts here, which has `count` records or else an envelope.
    pub(super) fn after(self, count: u32, length: u32) -> Self {
        let envelope = if count == 0 { self.offset } else { self.envelope };
        Self { offset: self.offset + size(length), records: self.records + u64::from(count), envelope }
    }
}

/// Writes a file's envelopes and blocks in turn, to a stream that the caller holds.
#[derive(Default)]
pub(super) struct BlockWriter {
    /// That of the next block.
    pub(super) at: Position,
    /// Of the blocks so far, unless the file is to have none.
    pub(super) index: Option<Index>,
}

impl BlockWriter {
    /// Starts the file, or changes the type or the coding of what follows.
    pub(super) fn envelope(&mut self, out: &mut dyn Write, header: &Header) -> Result<()> {
        let envelope = header.enclose(&[])?;
        if self.at.offset > 0 {
            return self.block(out, 0, &envelope);
        }
        self.at.offset = envelope.len() as u64;
        Ok(disk::write_all(out, &envelope)?)
    }

    /// A block with no records holds an envelope or the index, or if it is empty marks the end.
    pub(super) fn block(&mut self, out: &mut dyn Write, count: u32, body: &[u8]) -> Result<()> {
        let length =
            u32::try_from(body.len()).map_err(|_| Error::fixed(ErrorKind::Limit, "a block passes 4 GiB"))?;
        let fields = (u64::from(count) << 32 | u64::from(length)).to_be_bytes();
        let mut head = [0; HEAD];
        head[..8].copy_from_slice(&fields);
        head[8..].copy_from_slice(&checksum(self.at.offset, &fields));
        disk::write_all(out, &head)?;
        disk::write_all(out, body)?;
        disk::write_all(out, &checksum(self.at.offset, body))?;
        if let Some(index) = &mut self.index {
            index.add(self.at, count, length);
        }
        self.at = self.at.after(count, length);
        Ok(())
    }

    pub(super) fn end(&mut self, out: &mut dyn Write) -> Result<()> {
        if let Some(index) = self.index.take() {
            self.block(out, 0, &index.to_body()?)?;
        }
        self.block(out, 0, &[])
    }
}

/// What a sound block holds.
pub(super) enum Block {
    /// So many records, whose code is in [`Blocks::body`].
    Records(u32),
    Header(Header),
    /// The end mark, with any index before it.
    End,
}

/// Reads and checks one block at a time.
pub(super) struct Blocks<R> {
    pub(super) input: Input<R>,
    /// That of the next block. At the end it stays before the index and the end mark, which appending writes over.
    pub(super) at: Position,
    pub(super) body: Vec<u8>,
    pub(super) loss: Option<Loss>,
    pub(super) after_end: AfterEnd,
    /// As much as seeks have learned.
    pub(super) index: Index,
}

/// What a reader does about bytes after the end mark.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AfterEnd {
    /// It leaves them unread.
    Leave,
    /// It refuses any that it can see with no read that might wait.
    Peek,
    /// It reads on, and refuses any.
    Read,
}

impl<R: Read> Blocks<R> {
    pub(super) fn new(input: R) -> Self {
        let (at, body, index) = Default::default();
        Self { input: Input::new(input), at, body, loss: None, after_end: AfterEnd::Peek, index }
    }

    /// Reads the file's header, and leaves in `body` the code that it holds.
    pub(super) fn open(input: R) -> Result<(Header, Self)> {
        let mut blocks = Self::new(input);
        let Self { input, body, at, .. } = &mut blocks;
        let (header, length) = Header::read(&mut input.inner, body).map(|(own, code)| (own, code.len()))?;
        (at.offset, input.position) = (body.len() as u64, body.len() as u64);
        body.truncate(body.len() - 4);
        body.drain(..body.len() - length);
        blocks.index.end = blocks.at;
        Ok((header, blocks))
    }

    pub(super) fn next(&mut self) -> Result<Block> {
        let count = self.read_block(self.at.offset)?;
        let after = self.at.after(count, self.body.len() as u32);
        if count == 0 && self.body.starts_with(&index::TAG) {
            if self.read_block(after.offset)? > 0 || !self.body.is_empty() {
                return Err(self.lose(false, None));
            }
            return Ok(Block::End);
        }
        let block = match count {
            0 if self.body.is_empty() => return Ok(Block::End),
            0 => Block::Header(Header::read(&mut self.body.as_slice(), &mut Vec::new())?.0),
            _ => Block::Records(count),
        };
        self.at = after;
        Ok(block)
    }

    /// As [`next`](Self::next), and adds a block of records to `index`.
    pub(super) fn next_into(&mut self, index: &mut Index) -> Result<Block> {
        let (at, block) = (self.at, self.next()?);
        if let Block::Records(count) = block {
            index.add(at, count, self.body.len() as u32);
        }
        Ok(block)
    }

    /// Reads the count and the length of a block that was written at `offset`.
    pub(super) fn read_head(&mut self, offset: u64) -> Result<(u32, u32)> {
        let mut head = Vec::new();
        let is_whole = self.input.read_more(HEAD as u64, &mut head)?;
        parse_head(offset, &head).ok_or_else(|| self.lose(!is_whole, None))
    }

    /// Reads all of such a block, and returns its count.
    pub(super) fn read_block(&mut self, offset: u64) -> Result<u32> {
        let (count, length) = self.read_head(offset)?;
        self.body.clear();
        let goes_on = match (count, length) {
            (0, 0) => self.fetch_end()?,
            _ => self.input.read_more(u64::from(length) + 4, &mut self.body).map(|_| false)?,
        };
        let is_whole = self.body.len() as u64 == u64::from(length) + 4;
        if !is_whole || checked_body(offset, &self.body).is_none() {
            return Err(self.lose(!is_whole, Some(count)));
        }
        self.body.truncate(length as usize);
        if goes_on { Err(self.lose(false, None)) } else { Ok(count) }
    }

    /// Fetches the end mark's last checksum, and returns whether more has come after it.
    ///
    /// A pipe or a socket would wait in a read for one more byte, so a peek only asks for that byte along with these.
    fn fetch_end(&mut self) -> Result<bool> {
        let (mut bytes, mut held) = ([0; 5], 0);
        let (needed, wanted) = match self.after_end {
            AfterEnd::Leave => (4, 4),
            AfterEnd::Peek => (4, 5),
            AfterEnd::Read => (5, 5),
        };
        while held < needed {
            match self.input.read(&mut bytes[held..wanted]) {
                Ok(0) => break,
                Ok(count) => held += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        self.body.extend_from_slice(&bytes[..held.min(4)]);
        #[expect(
            clippy::unbuffered_bytes,
            reason = "it reads nothing, and knows what a chain or a buffer holds"
        )]
        let known_to_follow = self.input.inner.by_ref().bytes().size_hint().0;
        Ok(held > 4 || known_to_follow > 0 && self.after_end != AfterEnd::Leave)
    }

    pub(super) fn lose(&mut self, is_cut: bool, records_in_block: Option<u32>) -> Error {
        Error::from(*self.loss.insert(Loss::new(self.at, is_cut, records_in_block)))
    }
}
