//! Reading a file of records.

use alloc::sync::Arc;
use core::{fmt, iter::FusedIterator, panic::RefUnwindSafe};
use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use super::block::{AfterEnd, Block, Blocks, Position};
use super::coding::{BlockDecoder, Coding, Opened};
use super::format::Older;
use super::header::Header;
use super::version::{AsWritten, Version};
use super::{Format, Loss, at};
use crate::bits::{self, Take};
use crate::codec::take_end;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain};
use crate::limits::Limits;
use crate::player::wire::Wire;
use crate::schema::Schema;

/// The records that a [`Writer`](super::Writer) wrote, read with one block in memory.
///
/// No record is given before its whole block has passed its check. The iterator ends after its first error or
/// panic. If the error is [`Truncated`](crate::ErrorKind::Truncated) or [`Damaged`](crate::ErrorKind::Damaged),
/// [`loss`](Self::loss) says what is missing.
///
/// ```
/// use gamecodec::{ErrorKind, file::{Reader, Writer}};
///
/// let mut writer = Writer::new(Vec::new())?;
/// writer.write(&1u32)?;
/// writer.flush()?;
/// writer.write(&2)?;
/// let bytes = writer.finish()?;
///
/// let mut torn = Reader::<u32, _>::new(&bytes[..bytes.len() - 18])?;
/// assert_eq!(torn.next().transpose()?, Some(1));
/// assert_eq!(torn.next().transpose().unwrap_err().kind(), ErrorKind::Truncated);
/// assert_eq!(torn.loss().and_then(|loss| loss.records_in_block()), Some(1));
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct Reader<T, R = File, G = Plain> {
    pub(super) blocks: Blocks<R>,
    pub(super) format: Format<T, G>,
    /// Where the latest header is, and what it says to read the records with.
    pub(super) envelope: u64,
    older: Option<Older<T>>,
    version: Version,
    coding: Coding,
    limits: Limits,
    /// How many records of this block are unread, and the bit at which the next one starts.
    pub(super) left: u32,
    position: u64,
    pub(super) is_done: bool,
    /// It is done for want of a next block, so it can go on when one has been written.
    pub(super) is_waiting: bool,
    /// An offset at which it has waited, and the checksum before that.
    pub(super) waited_at: Option<(u64, [u8; 4])>,
    /// The rest of this block, unless it is in the wire format.
    coded: Option<Unread<T, G>>,
    /// Makes a game that plays only the fields that are wanted, for blocks of columns.
    pub(super) playing_only: Option<Arc<PlayingOnly<G>>>,
}

type PlayingOnly<G> = dyn Fn(&G) -> Option<G> + Send + Sync + RefUnwindSafe;

/// The records that have not been read, of a block that is not in the wire format.
pub(super) struct Unread<T, G> {
    decoder: BlockDecoder,
    pub(super) left: u32,
    game: G,
    older: Option<Older<T>>,
    version: Version,
    limits: Limits,
}

impl<T, G: Game<T>> Unread<T, G> {
    /// The next record and the memory that it owns. There must be one left. After an error there is none.
    pub(super) fn next(&mut self) -> Result<(T, u64)> {
        let left = core::mem::take(&mut self.left) - 1;
        let record = match &self.older {
            None => self.decoder.next(&AsWritten(&self.game, &self.version), self.limits),
            Some(older) => self.decoder.next(&AsWritten(older, &self.version), self.limits),
        }?;
        self.left = left;
        if left == 0 { self.decoder.finish().map(|()| record) } else { Ok(record) }
    }
}

impl<T, G: Game<T> + Clone> Format<T, G> {
    /// As [`Reader::open`].
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Reader<T, File, G>> {
        at(path.as_ref(), || self.reader(File::open(&path)?))
    }

    /// As [`Reader::new`].
    pub fn reader<R: Read>(&self, input: R) -> Result<Reader<T, R, G>> {
        let (header, blocks) = Blocks::open(input)?;
        self.reader_after(&header, blocks)
    }

    pub(super) fn reader_after<R: Read>(
        &self,
        header: &Header,
        blocks: Blocks<R>,
    ) -> Result<Reader<T, R, G>> {
        let (format, coding) = (self.clone(), header.coding);
        let mut reader = Reader {
            blocks,
            format,
            envelope: 0,
            older: None,
            version: Version::Same,
            coding,
            limits: self.limits(coding),
            left: 0,
            position: 0,
            is_done: false,
            is_waiting: false,
            waited_at: None,
            coded: None,
            playing_only: None,
        };
        reader.adopt(header, 0).map(|()| reader)
    }
}

impl<T: GameCodec> Reader<T> {
    /// Opens a file, and checks its header.
    ///
    /// # Errors
    /// As for [`load`](super::load).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Format::new().open(path)
    }
}

impl<T: GameCodec, R: Read> Reader<T, R> {
    /// Reads a file from a stream, which needs no buffer.
    ///
    /// It does not wait for the stream to close. Bytes after the end mark are
    /// [`Damaged`](crate::ErrorKind::Damaged) if the stream gives them along with it, as a file or a slice does, or
    /// if the reader has sought or counted. It cannot tell a `BufReader` from a pipe that would block, so for any other
    /// stream, see [`wait_for_close`](Self::wait_for_close).
    ///
    /// # Errors
    /// As for [`load`](super::load).
    pub fn new(input: R) -> Result<Self> {
        Format::new().reader(input)
    }
}

impl<T, R: Read, G: Game<T> + Clone> Reader<T, R, G> {
    /// Reads nothing after the end mark, for a stream that goes on with other data.
    ///
    /// ```
    /// use gamecodec::file::{Reader, Writer};
    ///
    /// let mut stream = Writer::<u8, _>::new(Vec::new())?.finish()?;
    /// stream.extend(b"more");
    /// let mut rest = stream.as_slice();
    /// assert!(Reader::<u8, _>::new(&mut rest)?.stop_at_end().next().is_none());
    /// assert_eq!(rest, b"more");
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    #[must_use]
    pub fn stop_at_end(mut self) -> Self {
        self.blocks.after_end = AfterEnd::Leave;
        self
    }

    /// Reads on after the end mark until the stream closes, so that any byte there is
    /// [`Damaged`](crate::ErrorKind::Damaged) however late it comes. On a pipe or a socket the last call then waits.
    #[must_use]
    pub fn wait_for_close(mut self) -> Self {
        self.blocks.after_end = AfterEnd::Read;
        self
    }

    /// What is missing, once the iterator, a seek or a count has met a torn or damaged block.
    pub fn loss(&self) -> Option<Loss> {
        self.blocks.loss
    }

    /// Reads the next record over an old one, and returns whether there was one. It reuses what
    /// [`from_slice_into`](crate::from_slice_into) does, in a plain file that needs no conversion.
    ///
    /// ```
    /// use gamecodec::file::{Reader, Writer};
    ///
    /// let mut writer = Writer::new(Vec::new())?;
    /// writer.write(&String::from("started"))?;
    /// let bytes = writer.finish()?;
    ///
    /// let (mut reader, mut line) = (Reader::new(bytes.as_slice())?, String::new());
    /// while reader.read_into(&mut line)? {
    ///     assert_eq!(line, "started");
    /// }
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// The iterator's, after which there are no more records. `record` is then as `from_slice_into` leaves it.
    #[inline]
    pub fn read_into(&mut self, record: &mut T) -> Result<bool> {
        let Some(left) = self.start_record()? else { return Ok(false) };
        if self.is_plain() {
            self.decode_plain(left, |reader, source| reader.format.game.decode_into(record, source))?;
        } else {
            *record = self.decode_other(left)?;
        }
        Ok(true)
    }

    /// Goes to the next record, if there is one, and returns how many its block has after it.
    #[inline(always)]
    fn start_record(&mut self) -> Result<Option<u32>> {
        if self.left == 0 && !self.advance()? {
            return Ok(None);
        }
        // The iterator is over unless the record decodes, so that it does not go on out of step after a panic.
        self.is_done = true;
        Ok(Some(core::mem::take(&mut self.left) - 1))
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.coding == Coding::Plain && self.older.is_none()
    }

    /// Reads what follows by `header`, which is at `envelope`.
    pub(super) fn adopt(&mut self, header: &Header, envelope: u64) -> Result<()> {
        // After a failure the reader has no header, and a seek must fetch one.
        self.envelope = u64::MAX;
        if let Some(adopt) = self.format.adopt.filter(|_| !self.format.schema.is_same_type(&header.schema)) {
            let message = "the file goes on with another version of its type, which has no description";
            let text =
                header.description.as_ref().ok_or_else(|| Error::fixed(ErrorKind::WrongType, message))?;
            self.format.game = adopt(text)?;
            self.format.schema = Schema::of_game(&self.format.game);
        }
        let (older, version) = self.format.choose(header, true)?;
        (self.older, self.version, self.coding) = (older.cloned(), version, header.coding);
        (self.limits, self.envelope) = (self.format.limits(self.coding), envelope);
        Ok(())
    }

    /// Goes on to the next block of records, and returns whether there is one.
    #[cold]
    fn advance(&mut self) -> Result<bool> {
        self.advance_by(|blocks| blocks.next().map_err(Error::midway))
    }

    /// The same, through the blocks that `next` gives.
    pub(super) fn advance_by(
        &mut self,
        mut next: impl FnMut(&mut Blocks<R>) -> Result<Block>,
    ) -> Result<bool> {
        if core::mem::replace(&mut self.is_done, true) {
            return Ok(false);
        }
        if let position @ 1.. = core::mem::take(&mut self.position) {
            take_end(&mut bits::Reader::new(&self.blocks.body, &mut [0; 8]).over(position..u64::MAX))?;
        }
        self.coded = None;
        let left = loop {
            self.blocks.loss = None;
            let block = next(&mut self.blocks);
            self.is_waiting = matches!(block, Ok(Block::End)) || self.blocks.loss.is_some();
            match block? {
                Block::End => return Ok(false),
                Block::Header(header) => self.adopt(&header, self.blocks.at.envelope)?,
                Block::Records(count) => break count,
            }
        };
        let can_skip =
            self.coding.has_columns() && self.older.is_none() && matches!(self.version, Version::Same);
        let partial =
            self.playing_only.as_ref().filter(|_| can_skip).and_then(|make| make(&self.format.game));
        match BlockDecoder::open(self.coding, &mut self.blocks.body, partial.is_some(), self.limits)? {
            Opened::Wire(position) => self.position = position,
            Opened::Coded(decoder) => {
                let (game, older, version) = (
                    partial.unwrap_or_else(|| self.format.game.clone()),
                    self.older.clone(),
                    self.version.clone(),
                );
                self.coded = Some(Unread { decoder, left, game, older, version, limits: self.limits });
            }
        }
        (self.left, self.is_done) = (left, false);
        Ok(true)
    }

    /// Hands over the rest of this block or the next, unless it is in the wire format.
    #[cfg(feature = "rayon")]
    pub(super) fn take_block(&mut self) -> Result<Option<Unread<T, G>>> {
        if self.left == 0 && !self.advance()? || self.coded.is_none() {
            return Ok(None);
        }
        self.left = 0;
        Ok(self.coded.take())
    }

    /// Ends the iterator, and forgets any loss that it has met.
    pub(super) fn stop(&mut self) {
        (self.left, self.is_done, self.is_waiting, self.blocks.loss) = (0, true, false, None);
    }

    /// Starts the iterator again at `at`, which is under the latest header.
    pub(super) fn restart(&mut self, at: Position) -> Result<()>
    where
        R: Seek,
    {
        self.stop();
        self.blocks.input.go_to(at.offset)?;
        (self.blocks.at, self.position, self.is_done) = (at, 0, false);
        Ok(())
    }

    /// Decodes a record of a block that is not plain, or is of an older type. The block has `left` more.
    #[inline(never)]
    fn decode_other(&mut self, left: u32) -> Result<T> {
        if let Some(coded) = &mut self.coded {
            let (record, _) = coded.next()?;
            (self.left, self.is_done) = (left, false);
            return Ok(record);
        }
        self.decode_plain(left, |reader, source| match &reader.older {
            Some(older) => older.decode(source),
            None => reader.format.game.decode(source),
        })
    }

    #[inline(always)]
    fn decode_plain<U>(
        &mut self,
        left: u32,
        decode: impl FnOnce(&Self, &mut Wire<bits::Reader<'_>>) -> Result<U>,
    ) -> Result<U> {
        let mut spare = [0; 8];
        let input = bits::Reader::new(&self.blocks.body, &mut spare).over(self.position..u64::MAX);
        let mut source = Wire::new(input, self.limits);
        let record = decode(self, &mut source);
        self.position = source.bits.position();
        if record.is_ok() {
            (self.left, self.is_done) = (left, false);
        }
        record
    }
}

impl<T, R: Read, G: Game<T> + Clone> Iterator for Reader<T, R, G> {
    type Item = Result<T>;

    // Out of line, each record would be copied once more.
    #[inline(always)]
    fn next(&mut self) -> Option<Result<T>> {
        let left = match self.start_record() {
            Ok(left) => left?,
            Err(error) => return Some(Err(error)),
        };
        if !self.is_plain() {
            return Some(self.decode_other(left));
        }
        Some(self.decode_plain(
            left,
            #[inline(always)]
            |reader, source| reader.format.game.decode(source),
        ))
    }
}

impl<T, R: Read, G: Game<T> + Clone> FusedIterator for Reader<T, R, G> {}

impl<T, R, G> fmt::Debug for Reader<T, R, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.blocks.at.offset).finish_non_exhaustive()
    }
}
