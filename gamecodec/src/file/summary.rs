//! Counting what a file of any type holds.

use alloc::vec::Vec;
use core::ops::Range;
use std::io::{Read, Seek};

use super::block::Block;
use super::index::Index;
use super::{AnyFile, Loss};
use crate::description::Description;
use crate::error::Result;

/// What [`AnyFile::summary`] counts in the sound part of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// Its records, or 1 for a file of one value.
    pub values: u64,
    /// Its blocks of records.
    pub blocks: u64,
    /// Its length.
    pub bytes: u64,
    /// The bytes that the values' codes take, without headers, descriptions and checksums.
    pub code_bytes: u64,
    /// The last description in it. It is not the first if records of another version were appended with theirs.
    pub last_description: Option<Description>,
    /// What is missing, if it is torn or damaged.
    pub loss: Option<Loss>,
    index: Index,
}

impl Summary {
    /// Splits the numbers of the records into ranges that can each be [sought](super::Reader::seek_record) and read
    /// alone, with no block read twice. Each but the last takes at least `bytes` of the file. A file of one value
    /// has none.
    pub fn ranges(&self, bytes: u64) -> Vec<Range<u64>> {
        let (Index { entries, end, .. }, mut ranges) = (&self.index, Vec::new());
        let Some(mut start) = entries.first() else { return ranges };
        for next in &entries[1..] {
            if next.offset - start.offset >= bytes {
                ranges.push(core::mem::replace(&mut start, next).records..next.records);
            }
        }
        ranges.push(start.records..end.records);
        ranges
    }
}

impl<R: Read> AnyFile<R> {
    /// Reads to the end and verifies every checksum. It decodes no value, so it needs no description.
    ///
    /// # Errors
    /// As for [`load`](super::load) and [`description`](Self::description). A torn or damaged block is no error, but
    /// the summary's `loss`.
    pub fn summary(mut self) -> Result<Summary> {
        let mut index = Index::default();
        if !self.header.has_records {
            super::format::check_end(&mut self.blocks.input)?;
            index.code_bytes = self.blocks.body.len() as u64;
        }
        while self.header.has_records {
            match self.blocks.next_into(&mut index) {
                Ok(Block::Records(_)) => {}
                Ok(Block::Header(header)) => {
                    self.header.description = header.description.or(self.header.description);
                }
                Err(error) if self.blocks.loss.is_none() => return Err(error),
                Ok(Block::End) | Err(_) => break,
            }
        }
        self.summarise(index, self.blocks.input.position)
    }

    /// The summary of a file that ends after `length` bytes, unless it has a loss.
    fn summarise(&self, index: Index, length: u64) -> Result<Summary> {
        let loss = self.blocks.loss;
        Ok(Summary {
            values: if self.header.has_records { index.end.records } else { 1 },
            blocks: index.blocks,
            bytes: loss.map_or(length, |loss| loss.offset),
            code_bytes: index.code_bytes,
            last_description: self.description()?,
            loss,
            index,
        })
    }
}

impl<R: Read + Seek> AnyFile<R> {
    /// As [`summary`](Self::summary), from the index or else from 12 bytes of each block. It does not notice damage to
    /// the records' codes. If the end is torn or a head is damaged, it reads all.
    ///
    /// # Errors
    /// The same.
    pub fn quick_summary(mut self) -> Result<Summary> {
        if !self.header.has_records {
            return self.summary();
        }
        let (start, position) = (self.blocks.at, self.blocks.input.position);
        if let Err(error) = self.blocks.find(u64::MAX) {
            // After a lost or added byte, the first head that fails lies past the damage.
            self.blocks.loss.take().ok_or(error)?;
            self.blocks.at = start;
            self.blocks.input.go_to(position)?;
            return self.summary();
        }
        let index = core::mem::take(&mut self.blocks.index);
        let mut envelopes: Vec<u64> =
            index.entries.iter().chain([&index.end]).map(|at| at.envelope).collect();
        envelopes.dedup();
        for envelope in envelopes.into_iter().rev().take_while(|&envelope| envelope > 0) {
            if let Some(text) = self.blocks.header_at(envelope)?.description {
                self.header.description = Some(text);
                break;
            }
        }
        let length = self.blocks.input.length()?;
        self.summarise(index, length)
    }
}
