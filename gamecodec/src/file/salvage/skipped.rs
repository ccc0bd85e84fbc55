//! What salvage says of each damaged part.

use core::{fmt, ops::Range};

/// A part of a file that salvage has passed over, with the numbers that its records had when they were written.
///
/// A sound index tells those numbers. Without one they follow from the blocks' heads, as far as those are sound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    pub(super) bytes: Range<u64>,
    pub(super) first_record: Option<u64>,
    pub(super) record_count: Option<u64>,
}

impl Skipped {
    /// Where it lies in the damaged file. It is empty if whole blocks are missing there, or the end mark.
    pub fn bytes(&self) -> Range<u64> {
        self.bytes.clone()
    }

    /// The numbers of the records that are lost with it, from 0, if both of the following are known.
    pub fn records(&self) -> Option<Range<u64>> {
        self.first_record.zip(self.record_count).map(|(first, count)| first..first.saturating_add(count))
    }

    /// How many records were written before it.
    pub fn first_record(&self) -> Option<u64> {
        self.first_record
    }

    /// How many records are lost with it.
    pub fn record_count(&self) -> Option<u64> {
        self.record_count
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bytes.is_empty() {
            true => write!(f, "something is missing at byte {}: ", self.bytes.start),
            false => write!(f, "skipped bytes {:?}: ", self.bytes),
        }?;
        match (self.records(), self.record_count, self.first_record) {
            (_, Some(0), _) => f.write_str("no record is lost"),
            (Some(records), ..) => write!(f, "records {records:?} are lost"),
            (_, Some(count), _) => write!(f, "{count} records are lost"),
            (.., Some(first)) => write!(f, "an unknown count of records is lost, from number {first}"),
            _ => f.write_str("an unknown count of records is lost"),
        }
    }
}
