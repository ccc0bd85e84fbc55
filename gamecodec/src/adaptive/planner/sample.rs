//! The tape, turned into columns.

use alloc::{vec, vec::Vec};

use super::tally::distinct;
use crate::adaptive::leaf::{
    BYTE, CHANGE, EXACT, LeafKind, RecentViews, VIEWS, Views, number_views, text_views,
};
use crate::adaptive::plan::Feature;
use crate::adaptive::tape::{Recorded, Tape};

/// How many sites are tried as predictors of another.
const MOST_NEIGHBOURS: usize = 32;

/// A tape with each leaf's views, and each site's positions.
pub(in crate::adaptive) struct Survey<'a> {
    leaves: &'a [Recorded],
    views: Vec<Views>,
    positions: Vec<Vec<u32>>,
}

impl<'a> Survey<'a> {
    pub(in crate::adaptive) fn new(tape: &'a Tape, sites: usize) -> Self {
        let leaves = &tape.leaves;
        let mut survey =
            Self { leaves, views: Vec::with_capacity(leaves.len()), positions: vec![Vec::new(); sites] };
        for (leaf, position) in leaves.iter().zip(0..) {
            let positions = &mut survey.positions[leaf.ask.site as usize];
            let previous =
                positions.last().filter(|&&last| last >= leaf.message_start).map(|&last| last as usize);
            survey.views.push(match leaf.ask.kind {
                LeafKind::Text => {
                    text_views(tape.text(leaf), previous.map_or(0, |at| survey.views[at][usize::from(EXACT)]))
                }
                kind => number_views(kind, leaf.value, previous.map_or(0, |at| leaves[at].value)),
            });
            positions.push(position);
        }
        survey
    }
}

/// A feature, and its value at each leaf of a sample.
pub(super) type Column = (Feature, Vec<u32>);

/// The first leaves of one site.
pub(super) struct Sample<'a> {
    survey: &'a Survey<'a>,
    site: u32,
    pub(super) kind: LeafKind,
    positions: &'a [u32],
    /// For each site that comes shortly before, its offset and its latest position at each leaf.
    neighbours: Vec<(i16, Vec<Option<u32>>)>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(survey: &'a Survey<'a>, site: u32, kind: LeafKind, count: usize) -> Self {
        let positions = &survey.positions[site as usize][..count];
        let mut sample = Self { survey, site, kind, positions, neighbours: Vec::new() };
        let mut sites = vec![site];
        for back in 1..=4 * MOST_NEIGHBOURS as u32 {
            for &position in positions.iter().step_by(count.div_ceil(7)) {
                let earlier =
                    position.checked_sub(back).filter(|&at| at >= sample.leaf(position).message_start);
                let other = earlier.map(|at| sample.leaf(at).ask.site).filter(|other| !sites.contains(other));
                sites.extend(other.filter(|_| sites.len() < MOST_NEIGHBOURS));
            }
        }
        let offset = |other: u32| i16::try_from(i64::from(other) - i64::from(site)).ok();
        sample.neighbours =
            sites.iter().filter_map(|&other| Some((offset(other)?, sample.latest(other)))).collect();
        sample
    }

    fn leaf(&self, position: u32) -> &Recorded {
        &self.survey.leaves[position as usize]
    }

    fn latest(&self, other: u32) -> Vec<Option<u32>> {
        let (mut others, mut latest) = (self.survey.positions[other as usize].iter().peekable(), None);
        let before = |&position: &u32| {
            while let Some(&earlier) = others.next_if(|&&earlier| earlier < position) {
                latest = Some(earlier);
            }
            latest.filter(|&at| at >= self.leaf(position).message_start)
        };
        self.positions.iter().map(before).collect()
    }

    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }

    /// The site's values, from all of the tape up to `most`. The sample's come first.
    pub(super) fn values(&self, most: usize) -> Vec<u64> {
        self.survey.positions[self.site as usize].iter().take(most).map(|&at| self.leaf(at).value).collect()
    }

    pub(super) fn is_wider_than_a_bit(&self) -> bool {
        self.kind != LeafKind::Choice || self.leaf(self.positions[0]).ask.max > 1
    }

    /// Whether the leaves are mostly bytes that directly follow one another.
    pub(super) fn is_run_of_bytes(&self) -> bool {
        let adjacent = self.positions.windows(2).filter(|pair| pair[0] + 1 == pair[1]).count();
        self.kind == LeafKind::Integer
            && self.leaf(self.positions[0]).ask.max == BYTE
            && 4 * adjacent > 3 * self.len()
    }

    /// A view of each leaf itself.
    pub(super) fn own_column(&self, view: u8) -> Vec<u32> {
        self.positions.iter().map(|&at| self.survey.views[at as usize][usize::from(view)]).collect()
    }

    /// The latest values at each near site of the same kind, this one first.
    pub(super) fn latest_values(&self) -> impl Iterator<Item = (i16, Vec<Option<u64>>)> {
        let is_alike = |latest: &[Option<u32>]| {
            latest.iter().flatten().take(1).all(|&at| self.leaf(at).ask.kind == self.kind)
        };
        let alike = self.neighbours.iter().filter(move |(_, latest)| is_alike(latest));
        alike.map(|(offset, latest)| {
            (*offset, latest.iter().map(|at| at.map(|at| self.leaf(at).value)).collect())
        })
    }

    pub(super) fn column(&self, feature: Feature) -> Vec<u32> {
        let views = &self.survey.views;
        match feature {
            Feature::None => vec![0; self.len()],
            Feature::Index => self.positions.iter().map(|&at| self.leaf(at).ask.index).collect(),
            Feature::RecentViews(count) => {
                let trail = |&position: &u32| {
                    let start = position.saturating_sub(count.into()).max(self.leaf(position).message_start);
                    let mut trail = RecentViews::default();
                    views[start as usize..position as usize].iter().for_each(|views| trail.push(views));
                    trail.last(count)
                };
                self.positions.iter().map(trail).collect()
            }
            Feature::Site { offset, view } => {
                let view_at =
                    |at: &Option<u32>| at.map_or(u32::MAX, |at| views[at as usize][usize::from(view)]);
                let neighbour = self.neighbours.iter().find(|(other, _)| *other == offset);
                neighbour.map_or(Vec::new(), |(_, latest)| latest.iter().map(view_at).collect())
            }
        }
    }

    /// The features that vary, repeat, and are not just another of their site's.
    pub(super) fn features(&self) -> Vec<Column> {
        let mut groups = vec![(1..=4).map(Feature::RecentViews).collect(), vec![Feature::Index]];
        let views_of =
            |&(offset, _): &(i16, _)| (0..VIEWS as u8).map(|view| Feature::Site { offset, view }).collect();
        groups.extend(self.neighbours.iter().map(views_of));
        let mut features = Vec::new();
        for group in groups {
            let mut counts = vec![1];
            for feature in Vec::into_iter(group) {
                let column = self.column(feature);
                let count = distinct(&column);
                let is_change = matches!(feature, Feature::Site { view: CHANGE, .. }) && count > 1;
                if (is_change || !counts.contains(&count)) && 16 * count < 15 * self.len() {
                    features.push((feature, column));
                }
                counts.push(count);
            }
        }
        features
    }
}
