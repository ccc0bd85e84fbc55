//! Models in files, and adaptive blocks of records. Each block learns afresh, so any thread can code any block.

use alloc::{boxed::Box, vec::Vec};
use std::{io::Write, path::Path};

use super::coding::Coding;
use super::format::{Format, Older};
use super::{at, replace};
use crate::adaptive::Model;
use crate::adaptive::records::{BlockDecoder, RecordedBlock};
use crate::error::Result;
use crate::game::{Game, GameCodec};
use crate::limits::Limits;

impl<T, G> Format<T, G> {
    /// Writes in the [adaptive](crate::adaptive) mode, which is much smaller and much slower. Reading needs no such
    /// call, since a file says how it is coded.
    ///
    /// An adaptive file is read only by a type with its very fingerprint, so even an `extensible` type needs
    /// [`with_older`](Self::with_older) after an addition. Each block of records learns afresh: flush seldom. With the
    /// `rayon` feature, a writer gathers a block for each thread and codes them at once, to the same bytes.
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

/// The blocks that a writer has yet to code.
#[derive(Default)]
pub(super) struct PendingBlocks {
    /// The records since the last block ended.
    pub(super) script: RecordedBlock,
    pub(super) limits: Limits,
    /// Each with its count of records and their plain format.
    pub(super) blocks: Vec<(u32, RecordedBlock, Vec<u8>)>,
}

impl PendingBlocks {
    pub(super) fn end_block(&mut self, count: u32, plain: &[u8]) {
        self.blocks.push((count, core::mem::take(&mut self.script), plain.to_vec()));
    }

    /// Codes the blocks, unless it `can_wait` for more to keep every thread busy. Returns each count and body.
    pub(super) fn encode(&mut self, can_wait: bool) -> Vec<(u32, Vec<u8>)> {
        let encode = |(count, script, plain): (u32, RecordedBlock, Vec<u8>)| (count, script.encode(&plain));
        #[cfg(feature = "rayon")]
        if can_wait && self.blocks.len() < rayon::current_num_threads() {
            return Vec::new();
        } else if self.blocks.len() > 1 {
            use rayon::prelude::*;
            return self.blocks.par_drain(..).map(encode).collect();
        }
        #[cfg(not(feature = "rayon"))]
        let _ = can_wait;
        self.blocks.drain(..).map(encode).collect()
    }
}

/// The records of one block that have not been read.
pub(super) struct Unread<T, G> {
    pub(super) decoder: Box<BlockDecoder>,
    pub(super) left: u32,
    pub(super) game: G,
    pub(super) older: Option<Older<T>>,
    pub(super) limits: Limits,
}

impl<T, G: Game<T>> Unread<T, G> {
    /// The next record and the memory that it owns. There must be one left. After an error there is none.
    pub(super) fn next(&mut self) -> Result<(T, u64)> {
        let left = core::mem::take(&mut self.left) - 1;
        let record = match &self.older {
            None => self.decoder.decode(&self.game, self.limits),
            Some(older) => self.decoder.decode(older, self.limits),
        }?;
        self.left = left;
        if left == 0 { self.decoder.finish().map(|()| record) } else { Ok(record) }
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
