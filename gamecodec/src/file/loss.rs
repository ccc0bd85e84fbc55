//! What a reader or a writer says of a torn or damaged file.

use core::fmt;
use std::path::Path;

use super::block::Position;
use crate::error::{Error, ErrorKind};

/// Where a file of records stops being sound. Every record before that is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loss {
    is_cut: bool,
    pub(super) offset: u64,
    records_before: u64,
    records_in_block: Option<u32>,
    pub(super) kept_in: Option<&'static Path>,
}

impl Loss {
    /// That of a file whose header is torn.
    pub(super) const ALL: Self =
        Self { is_cut: true, offset: 0, records_before: 0, records_in_block: None, kept_in: None };

    pub(super) fn new(at: Position, is_cut: bool, records_in_block: Option<u32>) -> Self {
        Self { is_cut, offset: at.offset, records_before: at.records, records_in_block, kept_in: None }
    }

    /// The same loss, in a file that turns out to have sound blocks after it.
    pub(super) fn into_damage(self) -> Self {
        Self { is_cut: false, ..self }
    }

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

    /// The file that holds the bytes which [`append`](super::Writer::append) cut off, if it cut any.
    pub fn kept_in(&self) -> Option<&Path> {
        self.kept_in
    }
}

/// The error that a [`Reader`](super::Reader) gives there.
impl From<Loss> for Error {
    fn from(loss: Loss) -> Self {
        Self::new(if loss.is_cut { ErrorKind::Truncated } else { ErrorKind::Damaged }, loss)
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
        }?;
        self.kept_in
            .map_or(Ok(()), |path| write!(f, "; the bytes that were cut off are in {}", path.display()))
    }
}
