//! The compressors (sections 3 and 5.1 of the paper).

mod context;
mod forest;
mod grammar;
mod guess;
mod repair;
mod search;
mod substitution;

use self::grammar::Keep;
use self::repair::repair;
use self::search::{Beam, Search};
use super::term::{self, Node};
use super::{Set, Term, Tree};

/// A way to find a small term for a tree. Each gives the same term on every run and machine.
///
/// ```
/// use gamecodec_lambda::program::{Compressor, Format};
///
/// let tree = Format::Bytes.read(&[b'a'; 4096])?;
/// assert!(Compressor::RePair.compress(&tree).size() <= 89);
/// assert!(Compressor::HigherOrderRePair.compress(&tree).size() <= 28);
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compressor {
    /// First-order tree Re-Pair, the paper's RE. Time and memory are about linear.
    RePair,
    /// Re-Pair, then the context that saves most, higher-order ones included, until none saves anything
    /// or a fixed budget is spent. It is the paper's HORE.
    HigherOrderRePair,
    /// Re-Pair. If its term is small, a brief higher-order pass follows, and is kept if the code gets no
    /// longer.
    #[default]
    Fast,
    /// A beam search by β-expansion and simplification, the paper's HO. Its term is never larger than
    /// that of the other three.
    Search {
        /// How many nodes it may visit. [`Compressor::SEARCH`] has the default.
        effort: u64,
    },
}

const FAST_EFFORT: u64 = 1 << 22;
const HIGHER_ORDER_EFFORT: u64 = 1 << 26;

/// One step on a larger term would spend more than any sensible budget.
const MOST_NODES_TO_SEARCH: usize = 1 << 17;

/// A term up to this size is cheap to search, even from a start that shares more, or nothing.
const MOST_NODES_TO_VARY: usize = 1 << 11;

/// The most parameters of a Re-Pair rule, and the other bounds that the search tries.
const PARAMETERS: u32 = 4;
const OTHER_PARAMETERS: [u32; 3] = [1, 2, 8];

const GREEDY: Beam = Beam { width: 1, contexts: 8, patience: 4, unfolds: false };
const WIDTHS: [usize; 4] = [1, 4, 16, 64];
const ITERATIONS_TRIED: usize = 4;

impl Compressor {
    /// The search with its default effort, which takes a few seconds.
    pub const SEARCH: Self = Self::Search { effort: 1 << 31 };

    /// Finds a term that denotes `tree`.
    pub fn compress(self, tree: &Tree) -> Term {
        self.compress_with_progress(tree, |_| {})
    }

    /// The same, often telling `progress` about what fraction of the work is done.
    pub fn compress_with_progress(self, tree: &Tree, mut progress: impl FnMut(f64)) -> Term {
        let share = if matches!(self, Self::Search { .. }) { 0.1 } else { 1.0 };
        let first_order =
            repair(tree, PARAMETERS, &mut |done| progress(done * share)).into_nodes(Keep::Profitable);
        let term = |nodes| Term::new(tree.symbols(), nodes);
        let most = if self == Self::Fast { MOST_NODES_TO_VARY } else { MOST_NODES_TO_SEARCH };
        if self == Self::RePair || first_order.len() > most {
            return term(first_order);
        }
        let mut starts = vec![first_order.clone()];
        if first_order.len() <= MOST_NODES_TO_VARY {
            starts.push(repair(tree, PARAMETERS, &mut |_| {}).into_nodes(Keep::Shared));
        }
        let higher_order =
            greedy(&starts, tree, if self == Self::Fast { FAST_EFFORT } else { HIGHER_ORDER_EFFORT });
        match self {
            Self::Fast => {
                let terms = [term(higher_order), term(first_order)].into_iter();
                terms
                    .min_by_key(|term| gamecodec::bit_len(term).unwrap_or(usize::MAX))
                    .expect("there are two")
            }
            Self::Search { effort } => {
                starts.extend(other_starts(tree));
                let mut progress = |done| progress(share + done * (1.0 - share));
                term(widen(Search::new(higher_order, tree, effort, &mut progress), starts))
            }
            _ => term(higher_order),
        }
    }
}

/// Takes the best context again and again, from each start.
fn greedy(starts: &[Vec<Node>], tree: &Tree, effort: u64) -> Vec<Node> {
    let mut quiet = |_| {};
    let mut search = Search::new(starts[0].clone(), tree, effort, &mut quiet);
    for start in starts {
        search.descend(start.clone(), GREEDY);
    }
    search.best
}

/// Terms for `tree` that cut it in other ways than Re-Pair first did.
fn other_starts(tree: &Tree) -> Vec<Vec<Node>> {
    let mut starts = substitution::iterations(tree, ITERATIONS_TRIED);
    if tree.symbols().iter().any(|symbol| symbol.rank() > 1) {
        starts.extend(
            OTHER_PARAMETERS.map(|most| repair(tree, most, &mut |_| {}).into_nodes(Keep::Profitable)),
        );
    }
    if 2 * tree.labels().len() <= MOST_NODES_TO_VARY {
        starts.push(tree.to_term().nodes().to_vec());
    }
    starts.retain(|nodes| nodes.len() <= MOST_NODES_TO_SEARCH);
    starts
}

/// Descends from each start and from the best term yet, with ever wider beams.
fn widen(mut search: Search<'_>, starts: Vec<Vec<Node>>) -> Vec<Node> {
    let starts = Set::from_iter(starts);
    starts.iter().for_each(|start| search.offer(start));
    let mut starts: Vec<(usize, Vec<Node>)> =
        starts.into_iter().map(|start| (term::size(&start), start)).collect();
    for width in WIDTHS {
        let beam = Beam { width, contexts: 12 + width / 4, patience: 6 + width / 8, unfolds: true };
        starts.sort_by_key(|&(least, _)| least);
        for (least, start) in &mut starts {
            // A start that ended far from the best under a narrower beam is not worth a wider one.
            if width == 1 || *least <= term::size(&search.best) * 3 / 2 {
                *least = search.descend(start.clone(), beam);
            }
        }
        search.descend(search.best.clone(), beam);
    }
    search.best
}
