//! Models in files, and adaptive blocks of records. Each block learns afresh, so any thread can code any block.

use alloc::vec::Vec;
use std::{io::Write, path::Path};

use super::coding::Coding;
use super::{Format, at, replace};
use crate::adaptive::Model;
use crate::adaptive::records::RecordedBlock;
use crate::codec::BitWriter;
use crate::error::Result;
use crate::game::{Game, GameCodec};
use crate::limits::Limits;

impl<T, G> Format<T, G> {
    /// Writes in the [adaptive](crate::adaptive) mode, which is much smaller and much slower. Reading needs no such
    /// call, since a file says how it is coded.
    ///
    /// A later version of an `extensible` type reads the file. An earlier one does only if the file is also
    /// `described`. Each block of records learns afresh: flush seldom. With the `rayon` feature, a writer gathers a
    /// block for each thread and codes them at once, to the same bytes.
    ///
    /// ```
    /// use gamecodec::file::{Format, Reader};
    ///
    /// let mut writer = Format::new().adaptive().writer(Vec::new())?;
    /// for second in 0..1000_u64 {
    ///     writer.write(&(1_700_000_000 + second))?;
    /// }
    /// let bytes = writer.finish()?;
    /// assert!(bytes.len() < 100);
    /// assert_eq!(Reader::<u64, _>::new(&bytes[..])?.last().transpose()?, Some(1_700_000_999));
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    #[must_use]
    pub fn adaptive(mut self) -> Self {
        self.coding = Some(Coding::Adaptive);
        self
    }
}

/// A block ends with the record that brings its wire format to this many bytes, if not before.
const MOST_PLAIN_BYTES: usize = 4 << 20;

/// The records of a block that has yet to be coded.
pub(super) struct AdaptiveBlock {
    leaves: RecordedBlock,
    /// The same records, to be stored if they are not worth learning.
    plain: BitWriter<'static>,
    limits: Limits,
}

impl AdaptiveBlock {
    pub(super) fn new(limits: Limits) -> Self {
        Self { leaves: RecordedBlock::default(), plain: BitWriter::new().with_limits(limits), limits }
    }

    pub(super) fn push<T>(&mut self, game: &impl Game<T>, record: &T) -> Result<bool> {
        let is_full = self.leaves.add(game, record, self.limits, || self.plain.write_with(game, record))?;
        Ok(is_full || self.plain.bit_len() >= 8 * MOST_PLAIN_BYTES)
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.leaves.encode(self.plain.as_bytes())
    }
}

impl<T: GameCodec> Model<T> {
    /// Writes [`to_bytes`](Self::to_bytes) to a file, atomically and durably.
    ///
    /// # Errors
    /// As for [`file::replace`](crate::file::replace).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        at(path.as_ref(), || Ok(replace(&path, |file| file.write_all(&self.to_bytes()))?))
    }

    /// Reads a file that holds [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    /// [`Io`](crate::ErrorKind::Io), or as for [`from_bytes`](Self::from_bytes).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        at(path.as_ref(), || Self::from_bytes(&std::fs::read(&path)?))
    }
}
