//! Writing a file of records.

use core::{fmt, marker::PhantomData};
use std::fs::File;
use std::io::Write;

#[cfg(feature = "adaptive")]
use super::adaptive::PendingBlocks;
use super::block::{self, Loss, MOST_RECORDS};
use super::coding::Coding;
use super::lock::Lock;
use super::{Format, disk};
use crate::codec::{BitWriter, write_whole};
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain};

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
    offset: u64,
    coding: Coding,
    /// The wire format of the `count` records that no block holds yet.
    pending: BitWriter<'static>,
    count: u32,
    #[cfg(feature = "adaptive")]
    backlog: PendingBlocks,
    pub(super) loss: Option<Loss>,
    records: PhantomData<fn(&T)>,
}

impl<T, G: Game<T> + Clone> Format<T, G> {
    /// As [`Writer::new`].
    pub fn writer<W: Write>(&self, mut out: W) -> Result<Writer<T, W, G>> {
        let header = self.header(true)?;
        let envelope = header.enclose(&[])?;
        write_whole(&mut out, &envelope)?;
        Ok(self.resume(out, None, envelope.len() as u64, header.coding))
    }

    /// A writer whose first block goes at `offset`, where `out` is.
    pub(super) fn resume<W: Write>(
        &self,
        out: W,
        lock: Option<Lock>,
        offset: u64,
        coding: Coding,
    ) -> Writer<T, W, G> {
        let limits = self.limits(coding);
        let (out, pending) = (Some((out, lock)), BitWriter::new().with_limits(limits));
        Writer {
            game: self.game.clone(),
            out,
            offset,
            coding,
            pending,
            count: 0,
            #[cfg(feature = "adaptive")]
            backlog: PendingBlocks { limits, ..PendingBlocks::default() },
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
        let is_full = match self.coding {
            Coding::Plain => self.pending.write_with(&self.game, record).map(|()| false)?,
            #[cfg(feature = "adaptive")]
            Coding::Adaptive => {
                let commit = || self.pending.write_with(&self.game, record);
                self.backlog.script.add(&self.game, record, self.backlog.limits, commit)?
            }
        };
        self.count += 1;
        if is_full || self.pending.bit_len() >= 8 * self.coding.block_bytes() || self.count == MOST_RECORDS {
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

    /// Writes what is pending and the mark by which a reader knows that nothing is missing. Returns the stream,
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
        block::write(&mut out, self.offset, 0, &[])?;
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

    /// An adaptive block that `can_wait` may be kept, to be coded in parallel with the next ones.
    #[cold]
    #[cfg_attr(not(feature = "adaptive"), allow(unused_variables))]
    fn end_block(&mut self, can_wait: bool) -> Result<()> {
        self.with_stream(|writer, out| {
            if writer.count > 0 {
                let plain = writer.pending.as_bytes();
                match writer.coding {
                    Coding::Plain => writer.offset = block::write(out, writer.offset, writer.count, plain)?,
                    #[cfg(feature = "adaptive")]
                    Coding::Adaptive => writer.backlog.end_block(writer.count, plain),
                }
                writer.pending.clear();
                writer.count = 0;
            }
            #[cfg(feature = "adaptive")]
            for (count, body) in writer.backlog.encode(can_wait) {
                writer.offset = block::write(out, writer.offset, count, &body)?;
            }
            Ok(())
        })
    }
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
        f.debug_struct("Writer").field("offset", &self.offset).finish_non_exhaustive()
    }
}
