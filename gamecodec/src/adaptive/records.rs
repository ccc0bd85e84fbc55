//! A block of a record file: many values in one code, each under limits of its own.

use alloc::{boxed::Box, vec::Vec};

use super::batch::{self, DEFAULT_MEMORY, Header};
use super::engine::{Engine, MaybeMut, Recent};
use super::knowledge::Knowledge;
use super::leaf::LeafKind;
use super::mixer::Mixers;
use super::range::{Progress, RangeDecoder};
use super::sink::{KeyedLeaf, LeafSink, play};
use super::source::AdaptiveSource;
use crate::codec::Rollback;
use crate::error::Result;
use crate::game::Game;
use crate::limits::{Budget, Limits};

/// A block ends with the record that brings it to this many leaves.
const MOST_LEAVES: usize = 1 << 18;

struct BlockLeaf {
    key: u64,
    /// A number, or the length of a string.
    value: u64,
    max: u32,
    index: u32,
    kind: LeafKind,
}

/// The leaves of some records. It has no trace of their type, so any thread can code it.
#[derive(Default)]
pub(crate) struct RecordedBlock {
    lines: Vec<BlockLeaf>,
    texts: Vec<u8>,
    /// The length of code that earns the memory of the largest record.
    length_needed: u64,
}

impl LeafSink for RecordedBlock {
    fn push(&mut self, KeyedLeaf { key, kind, max, index, number, text }: KeyedLeaf<'_>) {
        let value = if kind == LeafKind::Text { text.len() as u64 } else { number };
        self.lines.push(BlockLeaf { key, value, max, index, kind });
        self.texts.extend_from_slice(text);
    }
}

impl RecordedBlock {
    /// Adds a record, unless it fails or `commit` does. Returns whether the block is full.
    #[inline(never)]
    pub(crate) fn add<T>(
        &mut self,
        game: &impl Game<T>,
        record: &T,
        limits: Limits,
        commit: impl FnOnce() -> Result<()>,
    ) -> Result<bool> {
        let (lines, texts) = (self.lines.len(), self.texts.len());
        let script = Rollback::new(self, |script| {
            script.lines.truncate(lines);
            script.texts.truncate(texts);
        });
        let length_needed = play(game, record, limits, script.target)?;
        commit()?;
        script.target.length_needed = script.target.length_needed.max(length_needed);
        script.commit();
        Ok(self.lines.len() >= MOST_LEAVES)
    }

    /// The body of a block. `plain` is the same records in the plain format.
    pub(crate) fn encode(&self, plain: &[u8]) -> Vec<u8> {
        let mut texts = self.texts.as_slice();
        let (code, ()) = batch::learn(DEFAULT_MEMORY, |learner| {
            for &BlockLeaf { key, value, max, index, kind } in &self.lines {
                let text;
                (text, texts) = texts.split_at(if kind == LeafKind::Text { value as usize } else { 0 });
                learner.push(KeyedLeaf { key, kind, max, index, number: value, text });
            }
        });
        batch::seal(code, self.length_needed, plain.len())
            .unwrap_or_else(|| [&[batch::STORED], plain].concat())
    }
}

/// Decodes a block's records one at a time.
pub(crate) struct BlockDecoder {
    body: Vec<u8>,
    header: Header,
    knowledge: Knowledge,
    mixers: Mixers,
    recent: Recent,
    progress: Progress,
    noise: u32,
}

impl BlockDecoder {
    /// Takes a block's body, unless the plain format follows its first byte.
    pub(crate) fn new(body: &mut Vec<u8>) -> Result<Option<Box<Self>>> {
        let Some(header) = Header::read(body, DEFAULT_MEMORY)? else { return Ok(None) };
        let progress = RangeDecoder::new(&body[1..]).progress;
        let (body, knowledge, mixers) = (core::mem::take(body), header.knowledge(), Mixers::default());
        let recent = Recent::for_batch();
        Ok(Some(Box::new(Self { body, header, knowledge, mixers, recent, progress, noise: 0 })))
    }

    /// The next record, and the memory that it was charged for.
    pub(crate) fn decode<T>(&mut self, game: &impl Game<T>, limits: Limits) -> Result<(T, u64)> {
        let coder = RangeDecoder::resume(&self.body[1..], self.progress);
        let (knowledge, mixers) =
            (MaybeMut::Learning(&mut self.knowledge), MaybeMut::Learning(&mut self.mixers));
        let mut engine = Engine::new(coder, knowledge, mixers, core::mem::take(&mut self.recent));
        engine.noise = self.noise;
        let (mut source, mut budget) = (AdaptiveSource::new(engine, self.body.len()), Budget::new(limits));
        let record = source.decode(game, &mut budget)?;
        (self.recent, self.progress, self.noise) =
            (source.engine.recent, source.engine.coder.progress, source.engine.noise);
        Ok((record, budget.spent()))
    }

    /// Checks that the code ends after the last record.
    pub(crate) fn finish(&self) -> Result<()> {
        self.header.check_end(&self.body, RangeDecoder::resume(&self.body[1..], self.progress).rest())
    }
}
