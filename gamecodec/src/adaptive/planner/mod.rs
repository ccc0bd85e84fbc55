//! Chooses each site's plan from a sample of its leaves.
//!
//! Nothing here is needed to decode. It keeps to integers all the same, so that every target writes the same bytes.

mod contexts;
mod number;
mod sample;
mod tally;

use alloc::vec::Vec;

use self::sample::Sample;
pub(super) use self::sample::Survey;
use super::leaf::{EXACT, HEAD, LeafKind, TAIL};
use super::plan::{Base, Feature, Guess, Plan};

/// With fewer leaves than this, a plan would cost more than it saves.
pub(super) const FEWEST_LEAVES: usize = 12;

/// A guess that is right less often than this adds more questions than it saves.
const GUESSABLE_PERCENT: usize = 55;

/// Plans a site from its first `count` leaves on the surveyed tape.
pub(super) fn plan(survey: &Survey<'_>, site: u32, kind: LeafKind, count: usize) -> Plan {
    let sample = Sample::new(survey, site, kind, count);
    let mut plan = Plan { contexts: Plan::NO_CONTEXTS, ..Plan::default_for(kind) };
    let exact = sample.own_column(EXACT);
    let repeats =
        exact.iter().zip(sample.column(Feature::own(EXACT))).filter(|(now, before)| *now == before).count();
    // One question is only a saving where more would be asked.
    let is_guessable =
        |hits: usize| sample.is_wider_than_a_bit() && 100 * hits >= GUESSABLE_PERCENT * exact.len();
    if is_guessable(repeats) {
        plan.guess = Guess::Previous;
    }

    let features = sample.features();
    let targets: Vec<u32> = match kind {
        // Strings that are mostly new can only be predicted in part.
        LeafKind::Text if 2 * tally::distinct(&exact) > exact.len() => {
            let ends = [HEAD, TAIL].map(|view| sample.own_column(view));
            ends.into_iter().min_by_key(|end| tally::distinct(end)).unwrap_or_default()
        }
        LeafKind::Choice | LeafKind::Text => exact.clone(),
        _ => number::plan(&sample, &features, &mut plan),
    };
    let chosen = contexts::choose(&sample, &features, &targets, &mut plan);

    // Bytes that vary smoothly are measurements. Any others may hold text, or repeat at length.
    if sample.is_run_of_bytes() && !matches!(plan.base, Base::Site(_) | Base::Line) {
        let key = chosen.iter().map(|column| column.0).find(|&feature| feature == Feature::Index);
        let key = key.unwrap_or(Feature::None);
        return Plan { is_like_text: true, key, contexts: Plan::NO_CONTEXTS, ..Plan::default_for(kind) };
    }

    let hits = |key: &[u32]| tally::hits(key, &exact);
    let best = chosen.iter().map(|(feature, column)| (hits(column), *feature)).max_by_key(|&(hits, _)| hits);
    if let Some((hits, key)) = best.filter(|_| plan.base != Base::Recalled) {
        if kind == LeafKind::Text || sample.is_wider_than_a_bit() && 8 * hits > exact.len() {
            plan.key = key;
        }
        if hits > repeats && is_guessable(hits) {
            plan.guess = Guess::Recalled;
        }
    }
    plan
}
