//! The sound blocks of a damaged file.

use alloc::vec::Vec;
use core::ops::Range;
use std::io::{Read, Seek};

use super::{Skipped, envelope};
use crate::crc::crc32;
use crate::error::{Error, ErrorKind, Result};
use crate::file::MAGIC;
use crate::file::block::{self, AfterEnd, Block, BlockWriter, Blocks, HEAD, Position};
use crate::file::coding::Coding;
use crate::file::header::Header;
use crate::file::index::{self, Index};
use crate::file::input::Input;
use crate::file::scan::{Found, Scan, written_at};

/// Whether every record of a file decodes.
pub(super) type Decodes<'a> = &'a dyn Fn(&[u8]) -> bool;

/// What is known of the envelope that the next block is under.
enum Envelope {
    /// It is the one last given.
    Given,
    Restored(Header),
    /// The file's first is lost, and the caller's type may stand in for it.
    Guessed,
    /// A block under it would be misread, and so is skipped.
    Lost,
}

/// Goes through a [`Blocks`], whose offsets are those at which the blocks were written.
pub(super) struct SoundBlocks {
    pub(super) skipped: Vec<Skipped>,
    /// The caller's.
    own: Option<Header>,
    envelope: Envelope,
    /// That which the next record had, if it is known.
    number: Option<u64>,
    index: Option<Index>,
    length: u64,
    /// How far the end mark has moved, if the file ends with one.
    end_shift: Option<i64>,
}

impl SoundBlocks {
    /// Goes as far as the first header that can be had.
    pub(super) fn open<R: Read + Seek>(
        input: R,
        own: Option<Header>,
        decodes: Decodes<'_>,
    ) -> Result<(Header, Blocks<R>, Self)> {
        let mut blocks = Blocks::new(input);
        blocks.after_end = AfterEnd::Leave;
        let length = blocks.input.length()?;
        let end_shift = end_mark(&mut blocks.input, length)?.map(Found::shift);
        let index = blocks.stored_index(length, length.wrapping_sub(end_shift.unwrap_or(0) as u64))?;
        let (skipped, envelope) = (Vec::new(), Envelope::Given);
        let mut sound = Self { skipped, own, envelope, number: Some(0), index, length, end_shift };
        let error = match blocks.header_at(0) {
            Ok(header) if header.has_records => {
                blocks.at.offset = blocks.input.position;
                return Ok((header, blocks, sound));
            }
            Ok(_) => return Err(Error::fixed(ErrorKind::WrongType, "the file holds one value, not records")),
            Err(error) if error.kind() == ErrorKind::Io => return Err(error),
            Err(error) => error,
        };
        sound.pass_damage(&mut blocks, 0)?;
        let end = blocks.input.position;
        let header = blocks.input.read_at(0, end.min(envelope::LONGEST))?;
        blocks.input.go_to(end)?;
        // A header with a sound checksum is not damaged, but of a later release.
        if header.split_last_chunk().is_some_and(|(checked, sum)| crc32(&[checked]).to_be_bytes() == *sum)
            && error.kind() == ErrorKind::NewerFormat
        {
            return Err(error);
        }
        if matches!(sound.envelope, Envelope::Lost) {
            sound.envelope = Envelope::Guessed;
        }
        match sound.next(&mut blocks, decodes)? {
            Block::Header(header) => Ok((header, blocks, sound)),
            _ => Err(error),
        }
    }

    /// Do not call it after the end.
    pub(super) fn next<R: Read + Seek>(
        &mut self,
        blocks: &mut Blocks<R>,
        decodes: Decodes<'_>,
    ) -> Result<Block> {
        loop {
            match core::mem::replace(&mut self.envelope, Envelope::Given) {
                Envelope::Restored(header) => return Ok(Block::Header(header)),
                other => self.envelope = other,
            }
            let (at, start) = (blocks.at, blocks.input.position);
            let count = match blocks.read_block(at.offset) {
                Ok(count) => count,
                Err(error) if blocks.loss.take().is_none() => return Err(error),
                Err(_) if self.pass_damage(blocks, start)? => continue,
                Err(_) => return Ok(Block::End),
            };
            let (end, number) = (blocks.input.position, self.number_at(at.offset).or(self.number));
            if count > 0
                && matches!(self.envelope, Envelope::Guessed)
                && let Some(header) = self.guess(count, &blocks.body, decodes)
            {
                self.envelope = Envelope::Restored(header);
                blocks.input.go_to(start)?;
                continue;
            }
            self.number = number.and_then(|number| number.checked_add(count.into()));
            blocks.at = at.after(count, blocks.body.len() as u32);
            match count {
                0 if blocks.body.is_empty() => {
                    if end < self.length {
                        self.note(end..self.length, number, None);
                    }
                    return Ok(Block::End);
                }
                0 if blocks.body.starts_with(&index::TAG) => {}
                0 => {
                    let (header, _) = Header::read(&mut blocks.body.as_slice(), &mut Vec::new())?;
                    self.envelope = Envelope::Restored(header);
                }
                _ if matches!(self.envelope, Envelope::Given) => return Ok(Block::Records(count)),
                _ => self.note(start..end, number, Some(count.into())),
            }
        }
    }

    /// The caller's header, if exactly one coding decodes the block.
    fn guess(&self, count: u32, body: &[u8], decodes: Decodes<'_>) -> Option<Header> {
        let own = Header { is_indexed: self.index.is_some(), ..self.own.clone()? };
        let mut fitting =
            Coding::ALL.iter().map(|&coding| Header { coding, ..own.clone() }).filter(|header| {
                let (mut file, mut writer) = (Vec::new(), BlockWriter::default());
                let written =
                    writer.envelope(&mut file, header).and_then(|()| writer.block(&mut file, count, body));
                written.and_then(|()| writer.end(&mut file)).is_ok() && decodes(&file)
            });
        fitting.next().filter(|_| fitting.next().is_none())
    }

    /// What the index says of the block that was written at `offset`.
    fn indexed(&self, offset: u64) -> Option<Position> {
        let Index { entries, end, .. } = self.index.as_ref()?;
        let listed = entries.binary_search_by_key(&offset, |entry| entry.offset).ok().map(|at| entries[at]);
        listed.or(Some(*end).filter(|end| offset >= end.offset))
    }

    fn number_at(&self, offset: u64) -> Option<u64> {
        self.indexed(offset).map(|at| at.records)
    }

    /// Goes from the unsound block or header at `start` to the next block, and returns whether there is one.
    fn pass_damage<R: Read + Seek>(&mut self, blocks: &mut Blocks<R>, start: u64) -> Result<bool> {
        let (from, input) = (Found { position: start, offset: blocks.at.offset }, &mut blocks.input);
        let head = block::parse_head(from.offset, &input.read_at(start, HEAD as u64)?);
        let next = self.find_next(input, from, head)?;
        let end = next.map_or(self.length, |next| next.position).max(start);
        let written = next.map(|next| next.offset - from.offset);
        let alone = head.filter(|&(_, length)| written == Some(block::size(length)));
        let mut count = alone.map(|(count, _)| u64::from(count));
        if written == Some(0) && from.offset > 0 || head == Some((0, 0)) {
            count = Some(0);
        }

        let is_past_records = self.index.as_ref().is_some_and(|index| from.offset >= index.end.offset);
        if count.is_none() || alone.is_some_and(|(count, _)| count == 0) {
            let bytes = input.read_at(start, envelope::LONGEST.min(end - start))?;
            let is_envelope =
                from.offset == 0 || head.is_some_and(|(count, _)| count == 0) && !is_past_records;
            if self.restore_envelope(&bytes, from.offset, next, is_envelope) {
                count = Some(0);
            }
        }

        let first = self.number_at(from.offset).or(self.number);
        let after = next.map_or(first.filter(|_| is_past_records), |next| self.number_at(next.offset));
        let count = count.or_else(|| after?.checked_sub(first?));
        self.number = after.or_else(|| first?.checked_add(count?));
        self.note(start..end, first, count);
        if let Some(next) = next {
            blocks.at.offset = next.offset;
        }
        blocks.input.go_to(end)?;
        Ok(next.is_some())
    }

    /// Takes in any envelope in the damaged `bytes`, which were written from `offset` to `next`, and returns whether they
    /// held nothing else. `is_envelope` says that they are known to start with one.
    fn restore_envelope(
        &mut self,
        bytes: &[u8],
        offset: u64,
        next: Option<Found>,
        is_envelope: bool,
    ) -> bool {
        let written = next.map_or(bytes.len() as u64, |next| next.offset - offset);
        let listed = next.and_then(|next| self.indexed(next.offset)).map(|at| at.envelope);
        let framing = if offset == 0 { 0 } else { block::size(0) };
        let at_end = envelope::at_end(bytes, written, framing);
        // The index may show that the next block is under an envelope that lay further on.
        let found = at_end.or_else(|| {
            envelope::at_start(bytes, framing, is_envelope || listed == Some(offset))
                .filter(|_| listed.is_none_or(|listed| listed <= offset))
        });
        let found = found.filter(|(_, size)| next.is_none() || size + framing <= written);
        let Some((header, size)) = found.filter(|(header, _)| header.has_records && !self.is_garbled(header))
        else {
            if is_envelope || listed.is_some_and(|listed| listed >= offset) {
                self.envelope = Envelope::Lost;
            }
            return false;
        };
        self.envelope = Envelope::Restored(self.completed(header));
        next.is_some() && size + framing == written
    }

    /// Whether damage has passed the weak check of a header's start, and left a part of the caller's fingerprint.
    fn is_garbled(&self, header: &Header) -> bool {
        self.own.as_ref().is_some_and(|own| {
            let difference = u64::from(own.schema.basic) ^ u64::from(header.schema.basic);
            (3..8).contains(&difference.to_be_bytes().iter().filter(|&&byte| byte == 0).count())
        })
    }

    /// The header with what it has lost, if the caller's is of the same type.
    fn completed(&self, header: Header) -> Header {
        let is_bare = header.description.is_none() && header.schema.outline.is_empty();
        match self.own.clone().filter(|own| is_bare && own.schema.is_same_type(&header.schema)) {
            Some(own) => Header { coding: header.coding, is_indexed: header.is_indexed, ..own },
            None => header,
        }
    }

    /// The block that the file goes on with after the unsound one at `from`, which has `head` if that is sound.
    ///
    /// A record may hold a file, or a part of one, whose blocks look like blocks that have moved. They give themselves
    /// away: a later block has moved less, and either they overlap it or their file starts inside the damage.
    fn find_next<R: Read + Seek>(
        &self,
        input: &mut Input<R>,
        from: Found,
        head: Option<(u32, u32)>,
    ) -> Result<Option<Found>> {
        if let Some(size) = head.map(|(_, length)| block::size(length)) {
            let next = Found { position: from.position + size, offset: from.offset + size };
            if block::parse_head(next.offset, &input.read_at(next.position, HEAD as u64)?).is_some() {
                return Ok(Some(next));
            }
        }
        let distance = |found: Found| found.shift().abs_diff(from.shift());
        // The shortest header, and a head.
        let may_be_inside = |found: Found| found.shift() >= (from.position + HEAD as u64).max(32) as i64;
        let mut scan = Scan::new(input, from)?;
        let Some(mut best) = scan.next(u64::MAX)? else { return Ok(None) };
        while distance(best) > 0 && Some(best.shift()) != self.end_shift {
            // From there on, a block that has not moved cannot overlap it.
            let limit = best.offset.saturating_add_signed(from.shift()).saturating_add(block::size(0));
            let Some(found) = scan.next(if may_be_inside(best) { u64::MAX } else { limit })? else { break };
            let contradicts = may_be_inside(best) || found.offset <= best.offset;
            if contradicts && distance(found) < distance(best) && !may_be_inside(found) {
                best = found;
            }
        }
        let is_inside =
            from.offset > 0 && may_be_inside(best) && input.read_at(best.shift() as u64, 4)? == MAGIC;
        Ok((!is_inside).then_some(best))
    }

    fn note(&mut self, bytes: Range<u64>, first_record: Option<u64>, record_count: Option<u64>) {
        match self.skipped.last_mut().filter(|last| last.bytes.end == bytes.start) {
            Some(last) => {
                last.bytes.end = bytes.end;
                last.record_count =
                    last.record_count.zip(record_count).and_then(|(own, more)| own.checked_add(more));
            }
            None => self.skipped.push(Skipped { bytes, first_record, record_count }),
        }
    }
}

/// The end mark that an input of `length` bytes ends with.
fn end_mark(input: &mut Input<impl Read + Seek>, length: u64) -> Result<Option<Found>> {
    let position = length.saturating_sub(block::size(0));
    let Ok(bytes) = <[u8; 16]>::try_from(input.read_at(position, 16)?) else { return Ok(None) };
    let (offset, _) = written_at(&bytes, position);
    let is_sound = bytes[..8] == [0; 8] && block::checked_body(offset, &bytes[HEAD..]).is_some();
    Ok(is_sound.then_some(Found { position, offset }))
}
