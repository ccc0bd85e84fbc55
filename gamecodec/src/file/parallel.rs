//! Reading several compressed blocks at once.

use alloc::collections::VecDeque;
use core::{fmt, iter::FusedIterator};
use std::fs::File;
use std::io::Read;

use rayon::prelude::*;

use super::reader::Unread;
use super::{Loss, Reader};
use crate::error::{Error, Result};
use crate::game::{Game, Plain};

/// A thread stops when its records own this many bytes. The rest of its block is decoded as it is asked for.
const MOST_AHEAD: u64 = 64 << 20;

/// A [`Reader`] that decodes a compressed block on each of rayon's threads. [`Reader::parallel`] makes one.
///
/// It gives the same records and errors in the same order.
pub struct ParallelReader<T, R = File, G = Plain> {
    reader: Reader<T, R, G>,
    blocks: VecDeque<DecodedBlock<T, G>>,
    /// What stopped the reader after those blocks.
    error: Option<Error>,
    /// It stays set if a record's code panics, which leaves its block half decoded.
    is_reading: bool,
}

/// What has been decoded of a block, and the rest of it.
struct DecodedBlock<T, G> {
    records: VecDeque<Result<T>>,
    rest: Option<Unread<T, G>>,
}

impl<T, G: Game<T>> DecodedBlock<T, G> {
    fn decode(&mut self) {
        let mut held = 0_u64;
        while let Some(rest) = self.rest.as_mut().filter(|_| held < MOST_AHEAD) {
            let record = rest.next();
            held += size_of::<Result<T>>() as u64 + record.as_ref().map_or(0, |&(_, owned)| owned);
            self.records.push_back(record.map(|(record, _)| record));
            self.rest.take_if(|rest| rest.left == 0);
        }
    }
}

impl<T: Send, R: Read, G: Game<T> + Clone + Send> Reader<T, R, G> {
    /// Goes on with a block on each thread. Each holds up to 64 MiB of records, besides its working memory. Plain
    /// blocks are read as before.
    pub fn parallel(self) -> ParallelReader<T, R, G> {
        ParallelReader { reader: self, blocks: VecDeque::new(), error: None, is_reading: false }
    }
}

impl<T: Send, R: Read, G: Game<T> + Clone + Send> ParallelReader<T, R, G> {
    /// As [`Reader::loss`].
    pub fn loss(&self) -> Option<Loss> {
        self.reader.loss().filter(|_| self.error.is_none())
    }

    fn read(&mut self) -> Option<Result<T>> {
        if self.blocks.is_empty() {
            self.read_ahead();
        }
        let Some(block) = self.blocks.front_mut() else {
            return self.error.take().map(Err).or_else(|| self.reader.next());
        };
        if block.records.is_empty() {
            block.decode();
        }
        let record = block.records.pop_front();
        if matches!(record, Some(Err(_))) {
            // Any loss lies past this record, and was never met.
            self.reader.stop();
            (self.blocks, self.error) = (VecDeque::new(), None);
        } else if block.records.is_empty() && block.rest.is_none() {
            self.blocks.pop_front();
        }
        record
    }

    fn read_ahead(&mut self) {
        while self.error.is_none()
            && (self.blocks.is_empty() || self.blocks.len() < rayon::current_num_threads())
        {
            match self.reader.take_block() {
                Ok(None) => break,
                Ok(rest) => self.blocks.push_back(DecodedBlock { records: VecDeque::new(), rest }),
                Err(error) => self.error = Some(error),
            }
        }
        if self.blocks.len() > 1 {
            self.blocks.par_iter_mut().for_each(DecodedBlock::decode);
        }
    }
}

impl<T: Send, R: Read, G: Game<T> + Clone + Send> Iterator for ParallelReader<T, R, G> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        if core::mem::replace(&mut self.is_reading, true) {
            return None;
        }
        let record = self.read();
        self.is_reading = false;
        record
    }
}

impl<T: Send, R: Read, G: Game<T> + Clone + Send> FusedIterator for ParallelReader<T, R, G> {}

impl<T, R, G> fmt::Debug for ParallelReader<T, R, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParallelReader").field("reader", &self.reader).finish_non_exhaustive()
    }
}
