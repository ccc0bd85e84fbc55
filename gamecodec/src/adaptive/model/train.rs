//! Learns a model from samples, and trims it to a size.

use alloc::vec::Vec;

use super::{Frozen, saved};
use crate::adaptive::engine::{Engine, MaybeMut, Recent};
use crate::adaptive::knowledge::{Capacity, Knowledge};
use crate::adaptive::leaf::SiteLeaf;
use crate::adaptive::math::mix;
use crate::adaptive::mixer::Mixers;
use crate::adaptive::planner::{self, FEWEST_LEAVES, Survey};
use crate::adaptive::range::RangeEncoder;
use crate::adaptive::sink::{KeyedLeaf, LeafSink};
use crate::adaptive::tape::{Recorded, Tape};
use crate::error::{Error, ErrorKind, Result};
use crate::schema::Schema;

const TAPE_LEAVES: usize = 1 << 17;
/// The most leaves that a site is planned from.
const PLANNED_LEAVES: usize = 8192;
/// Positions in the history and among the slots have 32 bits.
const MOST_BYTES: usize = 1 << 30;

/// Trains on `count` samples, each of which `play` tells to a listener.
pub(super) fn train(
    count: usize,
    play: &dyn Fn(usize, &mut dyn LeafSink) -> Result<()>,
    max_bytes: usize,
    schema: &Schema,
) -> Result<Frozen> {
    let size = max_bytes.min(MOST_BYTES);
    let capacity = Capacity {
        sites: (size / 256).min(saved::MOST_SITES),
        slots: (size / 8).max(1 << 16),
        history: size / 4,
        entries: size / 64,
        recalls: size / 128,
        forgets: false,
    };
    let mut trainer = Trainer {
        model: Frozen { knowledge: Knowledge::new(capacity), mixers: Mixers::default() },
        tape: Tape::new(TAPE_LEAVES),
        visits: Vec::new(),
        unfinished: None,
    };
    // Samples often come sorted, which would teach the model that a message is like the last one trained on.
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_unstable_by_key(|&index| mix(mix(0, index as u64), 0));
    for index in order {
        trainer.start();
        play(index, &mut trainer)?;
    }
    trainer.flush();
    trainer.trim(size, schema)
}

struct Trainer {
    model: Frozen,
    tape: Tape,
    /// How many leaves each site has had.
    visits: Vec<usize>,
    /// The state of the message that the last tape ended in.
    unfinished: Option<Recent>,
}

impl LeafSink for Trainer {
    fn start(&mut self) {
        if !self.tape.has_room_for(&[]) {
            self.flush();
            self.unfinished = None;
        }
        self.tape.start_message();
    }

    fn push(&mut self, KeyedLeaf { key, kind, max, index, number, text }: KeyedLeaf<'_>) {
        let ask = SiteLeaf { site: self.model.knowledge.open_site(key), kind, max, index };
        if !self.tape.has_room_for(text) {
            self.flush();
        }
        self.tape.record(ask, number, text);
    }
}

impl Trainer {
    fn flush(&mut self) {
        let sites = &mut self.model.knowledge.sites;
        let (survey, counts) = (Survey::new(&self.tape, sites.len()), self.tape.counts(sites.len()));
        self.visits.resize(sites.len(), 0);
        for (((site, number), visits), count) in sites.iter_mut().zip(0..).zip(&mut self.visits).zip(counts) {
            if count >= FEWEST_LEAVES && *visits < count.min(PLANNED_LEAVES) / 8 {
                site.plan = planner::plan(&survey, number, site.kind(), count.min(PLANNED_LEAVES));
            }
            *visits += count;
        }

        let Frozen { knowledge, mixers } = &mut self.model;
        let mut recent = self.unfinished.take();
        let mut noise = 0;
        // Codes a message only to learn from it.
        let mut replay =
            |message: &[Recorded], knowledge: MaybeMut<'_, _>, mixers: MaybeMut<'_, _>, recent| {
                let mut engine = Engine::new(RangeEncoder::new(Vec::new()), knowledge, mixers, recent);
                engine.noise = noise;
                message.iter().for_each(|leaf| engine.encode(leaf.ask, leaf.value, self.tape.text(leaf)));
                noise = engine.noise;
                engine.recent
            };
        for message in self.tape.leaves.chunk_by(|leaf, next| leaf.message_start == next.message_start) {
            let start = recent.take().unwrap_or_else(Recent::for_message);
            // The mixers learn first, from counters that have not seen this message, as will be so in use.
            replay(message, MaybeMut::Frozen(knowledge), MaybeMut::Learning(mixers), start.clone());
            let end = replay(message, MaybeMut::Learning(knowledge), MaybeMut::Frozen(mixers), start);
            self.unfinished = Some(end);
        }
        self.tape.clear();
    }

    /// Drops the mixers of the rarest sites until the slots have a third of the room, then the rarest slots.
    fn trim(self, size: usize, schema: &Schema) -> Result<Frozen> {
        let mut model = self.model;
        let mut slots = core::mem::take(&mut model.knowledge.slots);
        let wanted = slots.iter().map(|(_, slot)| saved::slot_size(slot)).sum::<usize>().min(size / 3);
        let mut rarest: Vec<usize> = (0..model.mixers.0.len()).collect();
        rarest.sort_by_key(|&site| self.visits[site]);
        let mut rarest = rarest.as_slice();
        let mut used = saved::write(&model, schema).len();
        while used + wanted > size && !rarest.is_empty() {
            let dropped;
            (dropped, rarest) = rarest.split_at(rarest.len().div_ceil(8));
            dropped.iter().for_each(|&site| model.mixers.0[site] = Default::default());
            used = saved::write(&model, schema).len();
        }
        let too_small =
            || Error::new(ErrorKind::Limit, format_args!("no model of this type fits in {size} bytes"));
        slots.prune(size.checked_sub(used).ok_or_else(too_small)?, saved::slot_size);
        slots.shrink();
        model.knowledge.slots = slots;
        Ok(model)
    }
}
