//! Going to a record by its number, and counting records, with no pass over their codes.

use alloc::vec::Vec;
use std::io::{Read, Seek};

use super::Reader;
use super::block::{self, AfterEnd, Blocks, HEAD, Position};
use super::header::Header;
use super::index::{self, Index};
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;

impl<T, R: Read + Seek, G: Game<T> + Clone> Reader<T, R, G> {
    /// Makes the record `number`, counting from 0, the next that is read. It can go back, and works after the
    /// iterator has ended or failed.
    ///
    /// In a finished [indexed](super::Format::indexed) file it reads the index and one block. In any other it reads
    /// 12 bytes of each block on the way, and remembers them. The block's earlier records are decoded and dropped.
    ///
    /// ```
    /// use gamecodec::file::{Format, Reader};
    /// use std::io::Cursor;
    ///
    /// let mut writer = Format::new().indexed().writer(Vec::new())?;
    /// (0..100_000_u32).try_for_each(|n| writer.write(&(2 * n)))?;
    ///
    /// let mut reader = Reader::<u32, _>::new(Cursor::new(writer.finish()?))?;
    /// assert_eq!(reader.record_count()?, 100_000);
    /// reader.seek_record(75_000)?;
    /// assert_eq!(reader.next().transpose()?, Some(150_000));
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`OutOfDomain`](ErrorKind::OutOfDomain) if `number` is greater than the count of records, or the iterator's
    /// for what it reads. The iterator is then over until a seek succeeds.
    pub fn seek_record(&mut self, number: u64) -> Result<()> {
        let mut next = self.blocks.at.records - u64::from(self.left);
        if self.is_done || !(next..self.blocks.at.records).contains(&number) {
            self.stop();
            let at = self.blocks.find(number)?;
            if at.envelope != self.envelope {
                let header = self.blocks.header_at(at.envelope)?;
                self.adopt(&header, at.envelope)?;
            }
            self.restart(at)?;
            next = at.records;
        }
        for found in next..number {
            self.next().ok_or_else(|| past_end(number, found))??;
        }
        Ok(())
    }

    /// How many records the file has. It reads the index, or else 12 bytes of each block, and so does not notice
    /// damage to their codes. The reader stays where it is.
    ///
    /// # Errors
    /// [`Truncated`](ErrorKind::Truncated) or [`Damaged`](ErrorKind::Damaged) if the end is not reached, as in a file
    /// that is still being written. [`loss`](Self::loss) then has the count so far.
    pub fn record_count(&mut self) -> Result<u64> {
        let (at, position, loss) = (self.blocks.at, self.blocks.input.position, self.blocks.loss);
        let end = self.blocks.find(u64::MAX);
        self.blocks.at = at;
        self.blocks.input.go_to(position).inspect_err(|_| self.stop())?;
        end.map(|end| end.records).inspect(|_| self.blocks.loss = loss)
    }
}

fn past_end(number: u64, count: u64) -> Error {
    Error::new(ErrorKind::OutOfDomain, format_args!("there is no record {number}: the file has {count}"))
}

impl<R: Read + Seek> Blocks<R> {
    /// The start of the block that has the record `number`, or else the end of the records. It leaves `body` alone.
    pub(super) fn find(&mut self, number: u64) -> Result<Position> {
        let length = self.input.length()?;
        if self.after_end == AfterEnd::Peek {
            // A stream that has a length never waits.
            self.after_end = AfterEnd::Read;
        }
        if number > self.index.end.records
            && let Some(stored) = self.stored_index(length, length)?.filter(|stored| stored.blocks > 0)
        {
            self.index = stored;
        }
        self.at = self.index.before(number);
        while self.at.records < number {
            self.input.go_to(self.at.offset)?;
            let (mut count, mut body) = self.read_head(self.at.offset)?;
            let mut after = self.at.after(count, body);
            if count == 0 && self.input.read_at(self.input.position, body.min(4).into())? == index::TAG {
                self.input.go_to(after.offset)?;
                (count, body) = self.read_head(after.offset)?;
                after = after.after(count, body);
            }
            if after.offset > length {
                return Err(self.lose(true, Some(count)));
            }
            if (count, body) == (0, 0) {
                let goes_on = after.offset < length && self.after_end != AfterEnd::Leave;
                return if goes_on { Err(self.lose(false, None)) } else { Ok(self.index.end) };
            }
            self.index.add(self.at, count, body);
            if after.records > number {
                break;
            }
            self.at = after;
        }
        Ok(self.at)
    }

    /// The sound index that a file of `length` bytes ends with, if it had `written` bytes when it was finished.
    pub(super) fn stored_index(&mut self, length: u64, written: u64) -> Result<Option<Index>> {
        // The index's length and its checksum, and the end mark.
        let Some(tail) = length.checked_sub(8 + block::size(0)) else { return Ok(None) };
        let Some(&body) = self.input.read_at(tail, 4)?.first_chunk() else { return Ok(None) };
        let body = u32::from_be_bytes(body);
        let both = block::size(body) + block::size(0);
        if body > index::LONGEST || both > length.min(written) {
            return Ok(None);
        }
        let offset = written - both;
        if block::parse_head(offset, &self.input.read_at(length - both, HEAD as u64)?) != Some((0, body)) {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        self.input.read_more(u64::from(body) + 4, &mut bytes)?;
        Ok(block::checked_body(offset, &bytes).and_then(|body| Index::from_body(body, offset)))
    }

    /// The envelope that a [`Position`] names.
    pub(super) fn header_at(&mut self, envelope: u64) -> Result<Header> {
        // An envelope has a checksum of its own.
        self.input.go_to(if envelope == 0 { 0 } else { envelope + HEAD as u64 })?;
        Ok(Header::read(&mut self.input, &mut Vec::new())?.0)
    }
}
