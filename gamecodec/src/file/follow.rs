//! Reading a file that is still being written.

use core::time::Duration;
use std::io::{Read, Seek};

use super::Reader;
use super::recover::is_torn;
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;

impl<T, R: Read + Seek, G: Game<T> + Clone> Reader<T, R, G> {
    /// The next record, or `None` if no more have been flushed yet. It does not wait, and a later call looks again.
    ///
    /// After a `None`, [`loss`](Self::loss) is `None` if the writer has finished. The next call still finds whatever
    /// has been appended since.
    ///
    /// ```
    /// use gamecodec::file::{Reader, Writer};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("log");
    /// let mut log = Writer::create(&path)?;
    /// let mut reader = Reader::<u32>::open(&path)?;
    /// assert_eq!(reader.poll()?, None);
    /// log.write(&7_u32)?;
    /// log.flush()?;
    /// assert_eq!(reader.poll()?, Some(7));
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// The iterator's, but for an end that is missing or torn, which [`append`](super::Writer::append) would go on
    /// from. It is also [`Damaged`](ErrorKind::Damaged) if the file has been emptied or written anew. Every later call
    /// fails too, until a seek succeeds.
    pub fn poll(&mut self) -> Result<Option<T>> {
        let mut suspect = None;
        loop {
            if self.is_done {
                self.resume()?;
            }
            let error = match self.next() {
                Some(Ok(record)) => return Ok(Some(record)),
                Some(Err(error)) if !self.is_waiting => return Err(error),
                Some(Err(error)) if error.kind() == ErrorKind::Damaged => error,
                _ => break,
            };
            // A writer that appends may have changed these bytes during the read, so damage must be seen twice.
            let offset = self.blocks.at.offset;
            if is_torn(&mut self.blocks.input, offset)? {
                break;
            } else if suspect.replace(offset) == Some(offset) {
                self.is_waiting = false;
                return Err(error);
            }
        }
        self.check_unchanged().map(|()| None)
    }

    /// The records that are there and all that are written later, as `tail -f` gives lines. It [`poll`](Self::poll)s,
    /// and sleeps for `pause` when there is none. It ends only after an error.
    pub fn follow(mut self, pause: Duration) -> impl Iterator<Item = Result<T>> {
        let mut has_failed = false;
        core::iter::from_fn(move || {
            while !has_failed {
                if let Some(record) = self.poll().transpose() {
                    has_failed = record.is_err();
                    return Some(record);
                }
                std::thread::sleep(pause);
            }
            None
        })
    }

    fn resume(&mut self) -> Result<()> {
        if !self.is_waiting {
            return Err(Error::fixed(
                ErrorKind::Invalid,
                "an earlier read failed; seek, or open the file again",
            ));
        }
        self.check_unchanged()?;
        self.restart(self.blocks.at)
    }

    /// Refuses a file in which the last block that was read is gone. Another file's next block could lie at its end.
    fn check_unchanged(&mut self) -> Result<()> {
        let offset = self.blocks.at.offset;
        let checksum = self.blocks.input.read_at(offset.saturating_sub(4), 4)?.try_into().ok();
        let before = self.waited_at.filter(|&(waited, _)| waited == offset);
        self.waited_at = checksum.map(|checksum| (offset, checksum));
        if checksum.is_some() && before.is_none_or(|before| Some(before) == self.waited_at) {
            return Ok(());
        }
        self.stop();
        Err(Error::fixed(ErrorKind::Damaged, "the file was emptied or written anew while it was being read"))
    }
}
