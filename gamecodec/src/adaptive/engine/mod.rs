//! Codes one leaf at a time. It is written once, for both directions and for learning and frozen models.

mod number;
mod recent;
mod symbol;
mod text;

use alloc::vec::Vec;
use core::ops::Deref;

pub(super) use self::recent::Recent;
use self::symbol::{Hint, SymbolContext};
use super::knowledge::{Knowledge, PastValue, Span};
use super::leaf::{BYTE, EXACT, LeafKind, SiteLeaf, number_views, text_views};
use super::math::mix;
use super::mixer::{CONTEXTS, MixerKind, Mixers};
use super::plan::{Feature, Guess, Plan};
use super::range::Coder;
use crate::error::Result;

/// Something that the engine reads, and may teach.
pub(super) enum MaybeMut<'a, T> {
    Frozen(&'a T),
    Learning(&'a mut T),
}

impl<T> MaybeMut<'_, T> {
    #[inline(always)]
    pub(super) fn learning(&mut self) -> Option<&mut T> {
        match self {
            Self::Frozen(_) => None,
            Self::Learning(held) => Some(held),
        }
    }
}

impl<T> Deref for MaybeMut<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        match self {
            Self::Frozen(held) => held,
            Self::Learning(held) => held,
        }
    }
}

pub(super) struct Engine<'a, C> {
    pub(super) coder: C,
    pub(super) knowledge: MaybeMut<'a, Knowledge>,
    pub(super) mixers: MaybeMut<'a, Mixers>,
    pub(super) recent: Recent,
    /// The state of the generator that rounds the counters.
    pub(super) noise: u32,
}

/// What predicts the leaf at hand.
struct Setting {
    ask: SiteLeaf,
    plan: Plan,
    contexts: [u64; CONTEXTS],
    context_count: usize,
    /// The hash of the plan's key, if it has one.
    key: Option<u32>,
    /// The site's previous value, and the last one that came with the same key.
    candidates: [Option<PastValue>; 2],
}

impl Setting {
    #[inline(always)]
    fn question(&self, stage: MixerKind, salt: u64) -> SymbolContext<'_> {
        let salt = mix(stage as u64, salt);
        SymbolContext { site: self.ask.site, stage, contexts: &self.contexts[..self.context_count], salt }
    }

    /// What each candidate would answer, if it has an answer.
    #[inline(always)]
    fn hints(&self, answer: impl Fn(PastValue) -> Option<u32>) -> [Hint; 2] {
        self.candidates.map(|seen| seen.map_or(Hint::NONE, |seen| Hint::new(answer(seen), seen.trust)))
    }
}

impl<'a, C: Coder> Engine<'a, C> {
    pub(super) fn new(
        coder: C,
        knowledge: MaybeMut<'a, Knowledge>,
        mixers: MaybeMut<'a, Mixers>,
        recent: Recent,
    ) -> Self {
        Self { coder, knowledge, mixers, recent, noise: 0 }
    }

    /// Before every 256th leaf of a site in a batch, lets the encoder send a new plan. Returns whether it did.
    #[inline]
    pub(super) fn revise(&mut self, site: u32, plan: Option<&Plan>) -> bool {
        let Some(knowledge) = self.knowledge.learning() else { return false };
        let site = &mut knowledge.sites[site as usize];
        let odds = if site.visits == 0 { 1 << 15 } else { 16 };
        let is_sent = site.visits.is_multiple_of(256) && self.coder.answer(plan.is_some(), odds);
        site.visits += 1;
        if is_sent {
            site.plan = plan.unwrap_or(&site.plan).code(site.kind(), &mut self.coder);
        }
        is_sent
    }

    /// Codes any leaf but a string.
    pub(super) fn number(&mut self, ask: SiteLeaf, value: u64) -> u64 {
        let setting = self.setting(ask);
        let is_value = |_: &Self, guess: u64| guess == value;
        // A choice with fewer answers than the guess was made for is asked in full.
        let is_possible = |guess: &PastValue| ask.kind != LeafKind::Choice || guess.value <= ask.max.into();
        let found = match self.guess(&setting, is_possible, is_value) {
            Some(guess) => guess,
            None if ask.kind == LeafKind::Choice => {
                let hints = setting.hints(|seen| Some(seen.value as u32));
                let value = self.choice(setting.question(MixerKind::Choice, 0), value as u32, ask.max, hints);
                PastValue { value: value.into(), ..PastValue::default() }
            }
            None if setting.plan.is_like_text && ask.max == BYTE => {
                PastValue { value: self.listed_byte(&setting, value as u8).into(), ..PastValue::default() }
            }
            None if setting.plan.has_dictionary => self.look_up(&setting, value, None).unwrap_or_else(|| {
                let value = self.literal(&setting, value);
                self.add_entry(ask.site, value)
            }),
            None => PastValue { value: self.literal(&setting, value), ..PastValue::default() },
        };
        let views = number_views(ask.kind, found.value, self.recent.value(ask.site));
        self.note(&setting, found, views);
        found.value
    }

    /// Codes a string. A decoder appends it to `out`, and calls `check` now and then with its length so far.
    pub(super) fn text(
        &mut self,
        ask: SiteLeaf,
        text: &[u8],
        out: &mut Vec<u8>,
        check: &dyn Fn(usize) -> Result<()>,
    ) -> Result<()> {
        let setting = self.setting(ask);
        let is_text = |engine: &Self, guess: u64| engine.text_at(guess) == text;
        let known = self.guess(&setting, |_| true, is_text).or_else(|| self.look_up(&setting, 0, Some(text)));
        let found = match known {
            Some(found) if C::ENCODES => found,
            Some(found) => {
                check(self.text_at(found.value).len())?;
                out.extend_from_slice(self.text_at(found.value));
                found
            }
            None => match self.spell(&setting, text, out, check)? {
                Some(Span(span)) => self.add_entry(ask.site, span),
                None => PastValue {
                    value: self.recent.keep(if C::ENCODES { text } else { out }),
                    entry: 0,
                    trust: 0,
                },
            },
        };
        let views = text_views(if C::ENCODES { text } else { out }, self.recent.view(ask.site, EXACT));
        self.note(&setting, found, views);
        Ok(())
    }

    /// The string of a sighting.
    #[inline]
    fn text_at(&self, value: u64) -> &[u8] {
        self.recent.kept(value).unwrap_or_else(|| self.knowledge.history.get(Span(value)))
    }

    #[inline(always)]
    fn setting(&mut self, ask: SiteLeaf) -> Setting {
        if let Some(knowledge) = self.knowledge.learning() {
            knowledge.make_room();
        }
        let site = self.knowledge.sites.get(ask.site as usize);
        let plan = site.map_or_else(|| Plan::default_for(ask.kind), |site| site.plan);
        let (seed, feature) =
            (mix(0, ask.site.into()), |feature| u64::from(self.recent.feature(&ask, feature)));
        let (mut contexts, mut context_count) = ([seed; CONTEXTS], 1);
        for &[first, second] in plan.contexts.iter().take_while(|context| context[0] != Feature::None) {
            contexts[context_count] =
                mix(seed + context_count as u64, feature(first) << 32 | feature(second));
            context_count += 1;
        }
        let key = (plan.key != Feature::None).then(|| mix(seed, feature(plan.key)) as u32);
        let recalled = key.and_then(|key| self.knowledge.recalls.get(&key).copied());
        Setting {
            ask,
            plan,
            contexts,
            context_count,
            key,
            candidates: [self.recent.sighting(ask.site), recalled],
        }
    }

    /// Asks whether the value is the one that the plan guesses.
    #[inline(always)]
    fn guess(
        &mut self,
        setting: &Setting,
        is_possible: impl Fn(&PastValue) -> bool,
        is_value: impl Fn(&Self, u64) -> bool,
    ) -> Option<PastValue> {
        let guess = match setting.plan.guess {
            Guess::None => None,
            Guess::Previous => setting.candidates[0],
            Guess::Recalled => setting.candidates[1].or(setting.candidates[0]),
        };
        let guess = guess.filter(is_possible)?;
        let hints = setting.hints(|seen| Some((seen.value == guess.value).into()));
        let is_right = C::ENCODES && is_value(self, guess.value);
        self.flag(setting.question(MixerKind::Guess, 0), is_right, hints).then_some(guess)
    }

    /// Asks whether the string, or else the number, is in the site's dictionary, and if so where.
    fn look_up(&mut self, setting: &Setting, number: u64, text: Option<&[u8]>) -> Option<PastValue> {
        let site = setting.ask.site;
        let last = (self.knowledge.dictionary(site).len() as u32).checked_sub(1)?;
        let entry = if C::ENCODES { self.knowledge.find_entry(site, number, text) } else { 0 };
        // The newest entry tells that new values are coming.
        let hints = setting.hints(|seen| Some((seen.entry != 0 && seen.entry <= last).into()));
        if !self.flag(setting.question(MixerKind::Known, 0), entry != 0, hints) {
            return None;
        }
        let hints = setting.hints(|seen| seen.entry.checked_sub(1));
        let place = self.choice(setting.question(MixerKind::Choice, 0), entry.saturating_sub(1), last, hints);
        Some(PastValue { value: self.knowledge.dictionary(site)[place as usize], entry: place + 1, trust: 0 })
    }

    fn add_entry(&mut self, site: u32, value: u64) -> PastValue {
        let entry =
            self.knowledge.learning().map_or(0, |knowledge| knowledge.add_entry(site, value, C::ENCODES));
        PastValue { value, entry, trust: 0 }
    }

    /// Notes the value that was coded.
    #[inline(always)]
    fn note(&mut self, setting: &Setting, found: PastValue, views: super::leaf::Views) {
        // Trust is whether the candidate was right the last two times.
        let [previous, recalled] = setting.candidates.map(|seen| {
            let trust = seen.map_or(1, |seen| u8::from(seen.value == found.value) << 1 | seen.trust >> 1);
            PastValue { trust, ..found }
        });
        self.recent.note(setting.ask.site, previous, views);
        if let (Some(key), Some(knowledge)) = (setting.key, self.knowledge.learning()) {
            knowledge.remember(key, recalled);
        }
    }
}
