//! Writing a file of records.

use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};
use std::fs::File;
use std::io::Write;

use super::block::{BlockWriter, MOST_RECORDS, Position};
use super::coding::{BlockEncoder, Coding};
use super::index::Index;
use super::lock::Lock;
use super::{Format, Loss, disk};
use crate::codec::write_whole;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain};
use crate::limits::Limits;

/// Writes a long run of records in checked blocks, with one block in memory.
///
/// End with [`finish`](Self::finish). Dropping the writer also writes what is pending, but cannot report an error.
///
/// ```
/// use gamecodec::file::{Reader, Writer};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("log");
/// for run in 0..3u32 {
///     let mut log = Writer::append(&path)?;
///     log.write(&run)?;
///     log.sync()?;
///     log.finish()?;
/// }
/// assert_eq!(Reader::open(&path)?.collect::<Result<Vec<u32>, _>>()?, [0, 1, 2]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct Writer<T, W: Write = File, G = Plain> {
    game: G,
    /// The stream and its file's lock. Gone once the file is finished, or once the stream has failed or panicked.
    out: Option<(W, Option<Lock>)>,
    blocks: BlockWriter,
    coding: Coding,
    limits: Limits,
    /// The `count` records since the last block ended.
    pending: BlockEncoder,
    level: Option<u8>,
    count: u32,
    /// Blocks that have ended and wait to be coded, each with its count.
    backlog: Vec<(u32, BlockEncoder)>,
    pub(super) loss: Option<Loss>,
    records: PhantomData<fn(&T)>,
}

impl<T, G: Game<T> + Clone> Format<T, G> {
    /// As [`Writer::new`].
    pub fn writer<W: Write>(&self, mut out: W) -> Result<Writer<T, W, G>> {
        let header = self.header(true)?;
        let envelope = header.enclose(&[])?;
        write_whole(&mut out, &envelope)?;
        let at = Position { offset: envelope.len() as u64, ..Position::default() };
        let index = header.is_indexed.then(Index::default);
        Ok(self.resume(out, None, BlockWriter { at, index }, header.coding))
    }

    /// A writer whose first block goes where `out` is.
    pub(super) fn resume<W: Write>(
        &self,
        out: W,
        lock: Option<Lock>,
        blocks: BlockWriter,
        coding: Coding,
    ) -> Writer<T, W, G> {
        let limits = self.limits(coding);
        Writer {
            game: self.game.clone(),
            out: Some((out, lock)),
            blocks,
            coding,
            limits,
            pending: BlockEncoder::new(coding, self.level, limits),
            level: self.level,
            count: 0,
            backlog: Vec::new(),
            loss: None,
            records: PhantomData,
        }
    }
}

impl<T: GameCodec, W: Write> Writer<T, W> {
    /// Starts a file in a stream, which needs no buffer.
    ///
    /// # Errors
    /// [`Io`](ErrorKind::Io) if the header cannot be written.
    pub fn new(out: W) -> Result<Self> {
        Format::new().writer(out)
    }
}

impl<T, W: Write, G: Game<T>> Writer<T, W, G> {
    /// Adds a record. It reaches the stream when its block is full, or on [`flush`](Self::flush).
    ///
    /// # Errors
    /// As for [`crate::to_vec`], which leaves this record out and the writer usable, as a panic in the
    /// record's own code does. After [`Io`](ErrorKind::Io) from any call the pending block is lost and every call
    /// fails; [`append`](Self::append) goes on.
    #[inline]
    pub fn write(&mut self, record: &T) -> Result<()> {
        if self.out.is_none() {
            return Err(failed_before());
        }
        let is_full = self.pending.push(&self.game, record)?;
        self.count += 1;
        if is_full || self.count == MOST_RECORDS {
            self.end_block(true)?;
        }
        Ok(())
    }
}

impl<T, W: Write, G> Writer<T, W, G> {
    /// Ends the block, which costs 16 bytes, and flushes the stream. The records so far then outlast this process.
    ///
    /// # Errors
    /// [`Io`](ErrorKind::Io).
    pub fn flush(&mut self) -> Result<()> {
        self.end_block(false)?;
        self.with_stream(|_, out| Ok(disk::call("flush", || out.flush())?))
    }

    /// Writes what is pending, any index, and the mark by which a reader knows that nothing is missing. Returns the stream,
    /// and unlocks its file. It does not wait for the disk.
    ///
    /// # Errors
    /// [`Io`](ErrorKind::Io).
    pub fn finish(mut self) -> Result<W> {
        self.close()
    }

    fn close(&mut self) -> Result<W> {
        self.end_block(false)?;
        let (mut out, _lock) = self.out.take().ok_or_else(failed_before)?;
        self.blocks.end(&mut out)?;
        disk::call("flush", || out.flush())?;
        Ok(out)
    }

    /// Lends the stream to `work`. If that fails or panics, the stream is closed and every later call fails.
    pub(super) fn with_stream<R>(&mut self, work: impl FnOnce(&mut Self, &mut W) -> Result<R>) -> Result<R> {
        let mut out = self.out.take().ok_or_else(failed_before)?;
        let outcome = work(self, &mut out.0).map_err(Error::midway)?;
        self.out = Some(out);
        Ok(outcome)
    }

    /// A block that `can_wait` may be kept, to be coded in parallel with the next ones.
    #[cold]
    fn end_block(&mut self, can_wait: bool) -> Result<()> {
        self.with_stream(|writer, out| {
            match (core::mem::take(&mut writer.count), &mut writer.pending) {
                (0, _) => {}
                // It needs no more work, and its buffer serves again.
                (count, BlockEncoder::Plain(bits)) => {
                    writer.blocks.block(out, count, bits.as_bytes())?;
                    bits.clear();
                }
                #[allow(unreachable_patterns, reason = "the other codings are optional")]
                (count, pending) => {
                    let empty = BlockEncoder::new(writer.coding, writer.level, writer.limits);
                    writer.backlog.push((count, core::mem::replace(pending, empty)));
                }
            }
            let coded = encode(&mut writer.backlog, can_wait)?;
            coded.iter().try_for_each(|(count, body)| writer.blocks.block(out, *count, body))
        })
    }
}

/// Codes the blocks, unless it `can_wait` for more to keep every thread busy. Returns each count and body.
#[cfg_attr(not(feature = "rayon"), allow(unused_variables))]
fn encode(blocks: &mut Vec<(u32, BlockEncoder)>, can_wait: bool) -> Result<Vec<(u32, Vec<u8>)>> {
    let finish = |(count, block): (u32, BlockEncoder)| Ok((count, block.finish()?));
    #[cfg(feature = "rayon")]
    if can_wait && !blocks.is_empty() && blocks.len() < rayon::current_num_threads() {
        return Ok(Vec::new());
    } else if blocks.len() > 1 {
        use rayon::prelude::*;
        return blocks.par_drain(..).map(finish).collect();
    }
    blocks.drain(..).map(finish).collect()
}

#[cold]
fn failed_before() -> Error {
    Error::fixed(ErrorKind::Io, "an earlier write or sync failed; open the file again with `Writer::append`")
}

impl<T, W: Write, G> Drop for Writer<T, W, G> {
    fn drop(&mut self) {
        // A run that ends in a panic keeps its records, and is not marked as finished.
        let _ = if std::thread::panicking() { self.flush() } else { self.close().map(drop) };
    }
}

impl<T, W: Write, G> fmt::Debug for Writer<T, W, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("offset", &self.blocks.at.offset).finish_non_exhaustive()
    }
}
