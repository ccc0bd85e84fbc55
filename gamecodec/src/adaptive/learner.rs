//! The adaptive encoder. It records a stretch of leaves, plans from it, and then codes it.

use alloc::vec::Vec;

use super::engine::{Engine, MaybeMut};
use super::leaf::SiteLeaf;
use super::math::BIT;
use super::plan::Plan;
use super::planner::{self, FEWEST_LEAVES, Survey};
use super::range::RangeEncoder;
use super::sink::{KeyedLeaf, LeafSink};
use super::tape::Tape;

/// What the encoder keeps of a site, to tell when it needs another plan.
#[derive(Default)]
struct SiteStats {
    /// The plan to send at the next chance.
    pending: Option<Plan>,
    /// How many leaves the tape held when the site was last planned.
    basis: usize,
    /// The lowest cost of a leaf on any tape since then.
    best: Option<u64>,
    is_stale: bool,
    /// Of all its leaves, in units of [`BIT`].
    cost: u64,
}

impl SiteStats {
    #[inline]
    fn code(&mut self, engine: &mut Engine<'_, RangeEncoder>, ask: SiteLeaf, number: u64, text: &[u8]) {
        let start = engine.coder.cost();
        if engine.revise(ask.site, self.pending.as_ref()) {
            self.pending = None;
        }
        engine.encode(ask, number, text);
        self.cost += engine.coder.cost().saturating_sub(start);
    }
}

pub(super) struct Learner<'a> {
    engine: Engine<'a, RangeEncoder>,
    tape: Tape,
    accounts: Vec<SiteStats>,
}

impl<'a> Learner<'a> {
    pub(super) fn new(engine: Engine<'a, RangeEncoder>, tape: Tape) -> Self {
        Self { engine, tape, accounts: Vec::new() }
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.flush();
        self.engine.coder.finish()
    }

    /// Each site's key and the mean cost of its leaves, in order of key.
    pub(super) fn mean_costs(&mut self) -> Vec<(u64, f64)> {
        self.flush();
        let sites = self.engine.knowledge.sites.iter().zip(&self.accounts);
        let mut means: Vec<_> =
            sites.map(|(site, account)| (site.key, account.cost as f64 / site.visits as f64)).collect();
        means.sort_unstable_by_key(|&(key, _)| key);
        means
    }

    fn flush(&mut self) {
        let sites = self.engine.knowledge.sites.len();
        self.accounts.resize_with(sites, SiteStats::default);
        let counts = self.tape.counts(sites);
        self.plan(&counts);
        let before: Vec<u64> = self.accounts.iter().map(|account| account.cost).collect();
        for leaf in &self.tape.leaves {
            let account = &mut self.accounts[leaf.ask.site as usize];
            account.code(&mut self.engine, leaf.ask, leaf.value, self.tape.text(leaf));
        }
        self.tape.clear();
        for ((account, before), count) in self.accounts.iter_mut().zip(before).zip(counts) {
            if count >= 256 {
                let cost = (account.cost - before) / count as u64;
                let best = account.best.map_or(cost, |best| best.min(cost));
                (account.best, account.is_stale) = (Some(best), cost > best + best / 4 + u64::from(BIT));
            }
        }
    }

    /// Plans the sites that are new, that had little to go on, or that have grown dearer.
    fn plan(&mut self, counts: &[usize]) {
        let mut survey = None;
        for ((account, &count), site) in self.accounts.iter_mut().zip(counts).zip(0..) {
            if count >= FEWEST_LEAVES && (account.is_stale || account.basis < count.min(2048) / 8) {
                let survey = survey.get_or_insert_with(|| Survey::new(&self.tape, counts.len()));
                let known = &self.engine.knowledge.sites[site as usize];
                // Planning from a sixth of the leaves takes about a quarter of the time of coding them all.
                let sample = (count / 6).clamp(count.min(192), 2048);
                let plan = planner::plan(survey, site, known.kind(), sample);
                let pending = (plan != known.plan).then_some(plan);
                *account = SiteStats { pending, basis: count, cost: account.cost, ..SiteStats::default() };
            }
        }
    }
}

impl LeafSink for Learner<'_> {
    fn push(&mut self, KeyedLeaf { key, kind, max, index, number, text }: KeyedLeaf<'_>) {
        let MaybeMut::Learning(knowledge) = &mut self.engine.knowledge else {
            unreachable!("a learner's engine learns")
        };
        let ask = SiteLeaf { site: knowledge.open_site(key), kind, max, index };
        if !self.tape.has_room_for(text) {
            self.flush();
        }
        if self.tape.has_room_for(text) {
            self.tape.record(ask, number, text);
        } else {
            self.accounts[ask.site as usize].code(&mut self.engine, ask, number, text);
        }
    }
}
