//! What has just been coded in this batch or message.

use alloc::vec::Vec;

use super::text::TextCursor;
use crate::adaptive::knowledge::{PastValue, Span};
use crate::adaptive::leaf::{RecentViews, SiteLeaf, Views};
use crate::adaptive::plan::Feature;

/// Marks the span of a string that is kept here, and not in the history.
const KEPT: u64 = 1 << 63;
/// The most bytes of such strings.
const MOST_KEPT: usize = 1 << 14;

#[derive(Clone, Copy, Default)]
struct Latest {
    /// The site's number plus one.
    owner: u32,
    sighting: PastValue,
    before: u64,
    views: Views,
}

#[derive(Clone, Default)]
pub(in crate::adaptive) struct Recent {
    /// By the site's number, under `mask`.
    latest: Vec<Latest>,
    mask: u32,
    trail: RecentViews,
    texts: Vec<u8>,
    /// The list of bytes that was last coded as a string.
    pub(super) spelled: TextCursor,
}

impl Recent {
    /// Has a place for every site.
    pub(in crate::adaptive) fn for_batch() -> Self {
        Self { mask: u32::MAX, ..Self::default() }
    }

    /// Has 256 places, so that setting up for a message takes the same time in a larger model.
    pub(in crate::adaptive) fn for_message() -> Self {
        Self { latest: Vec::with_capacity(16), mask: 255, ..Self::default() }
    }

    #[inline(always)]
    fn get(&self, site: u32) -> Option<&Latest> {
        self.latest
            .get((site & self.mask) as usize)
            .filter(|latest| u64::from(latest.owner) == u64::from(site) + 1)
    }

    #[inline(always)]
    pub(super) fn sighting(&self, site: u32) -> Option<PastValue> {
        self.get(site).map(|latest| latest.sighting)
    }

    #[inline(always)]
    pub(super) fn value(&self, site: u32) -> u64 {
        self.get(site).map_or(0, |latest| latest.sighting.value)
    }

    /// The value before the latest.
    #[inline(always)]
    pub(super) fn before(&self, site: u32) -> u64 {
        self.get(site).map_or(0, |latest| latest.before)
    }

    #[inline(always)]
    pub(super) fn view(&self, site: u32, view: u8) -> u32 {
        self.get(site).map_or(u32::MAX, |latest| latest.views[usize::from(view & 3)])
    }

    #[inline(always)]
    pub(super) fn feature(&self, ask: &SiteLeaf, feature: Feature) -> u32 {
        match feature {
            Feature::None => 0,
            Feature::RecentViews(count) => self.trail.last(count),
            Feature::Index => ask.index,
            Feature::Site { offset, view } => self.view(ask.site.wrapping_add_signed(offset.into()), view),
        }
    }

    #[inline(always)]
    pub(super) fn note(&mut self, site: u32, sighting: PastValue, views: Views) {
        let before = self.get(site).map_or(sighting.value, |latest| latest.sighting.value);
        let place = (site & self.mask) as usize;
        if self.latest.len() <= place {
            self.latest.resize(place + 1, Latest::default());
        }
        self.latest[place] = Latest { owner: site + 1, sighting, before, views };
        self.trail.push(&views);
    }

    /// Keeps a string that the history did not take, and returns its span. One that is too long counts as empty.
    pub(super) fn keep(&mut self, text: &[u8]) -> u64 {
        let text = if text.len() > MOST_KEPT { &[] } else { text };
        if self.texts.len() + text.len() > MOST_KEPT {
            self.texts.clear();
        }
        self.texts.extend_from_slice(text);
        KEPT | Span::new(self.texts.len() - text.len(), text.len()).0
    }

    #[inline]
    pub(super) fn kept(&self, span: u64) -> Option<&[u8]> {
        (span & KEPT != 0).then(|| Span(span & !KEPT).of(&self.texts))
    }
}
