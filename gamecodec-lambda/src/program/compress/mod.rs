//! The compressors (sections 3 and 5.1 of the paper).

mod context;
mod forest;
mod grammar;
mod guess;
mod repair;
mod search;
mod substitution;
mod terms;

use self::grammar::Keep;
use self::repair::repair;
use self::search::{Beam, Search};
use super::simplify::simplify_unless_large;
use super::symbol::spell_words;
use super::term::{self, Node};
use super::{Program, Set, Symbol, Term, Tree};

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
        let first_order =
            first_order(tree, PARAMETERS, Keep::Profitable, &mut |done| progress(done * self.share()));
        self.refine(first_order, tree.symbols(), Some(tree), &mut progress)
    }

    /// Finds a term with the same normal form as `term` and no larger, without expanding it.
    ///
    /// Equal definitions are merged, and Re-Pair runs on the term itself. That suits what a transducer gives.
    ///
    /// ```
    /// use gamecodec_lambda::program::{Compressor, Term};
    ///
    /// let term: Term = r"(\f g. f (f g) (g a) e) (\f x. f (f x)) (\f x. f (f x))".parse()?;
    /// assert_eq!((term.size(), Compressor::Fast.compress_term(&term).size()), (29, 20));
    /// # Ok::<(), gamecodec_lambda::program::Error>(())
    /// ```
    #[doc(alias = "compressTerm")]
    pub fn compress_term(self, term: &Term) -> Term {
        // Merging can leave a definition with one use, and inlining that can bring a pair together.
        let shared = (0..2)
            .fold(term.nodes().to_vec(), |nodes, _| terms::share(&simplify_unless_large(nodes), PARAMETERS));
        let found = self.refine(shared, term.symbols(), None, &mut |_| {});
        if found.size() <= term.size() { found } else { term.clone() }
    }

    /// The part of the work that Re-Pair is.
    fn share(self) -> f64 {
        if matches!(self, Self::Search { .. }) { 0.1 } else { 1.0 }
    }

    /// Looks for higher-order contexts in Re-Pair's term, and in others for the `tree` if that is at hand.
    fn refine(
        self,
        start: Vec<Node>,
        symbols: &[Symbol],
        tree: Option<&Tree>,
        progress: &mut dyn FnMut(f64),
    ) -> Term {
        let term = |nodes| Term::new(symbols, nodes);
        let most = if self == Self::Fast { MOST_NODES_TO_VARY } else { MOST_NODES_TO_SEARCH };
        if self == Self::RePair || start.len() > most {
            return term(start);
        }
        let mut starts = vec![start.clone()];
        if start.len() <= MOST_NODES_TO_VARY {
            starts.extend(tree.map(|tree| first_order(tree, PARAMETERS, Keep::Shared, &mut |_| {})));
        }
        let higher_order =
            greedy(&starts, symbols, if self == Self::Fast { FAST_EFFORT } else { HIGHER_ORDER_EFFORT });
        match self {
            Self::Fast => {
                let terms = [term(higher_order), term(start)].into_iter();
                terms
                    .min_by_key(|term| gamecodec::bit_len(term).unwrap_or(usize::MAX))
                    .expect("there are two")
            }
            Self::Search { effort } => {
                starts.extend(tree.into_iter().flat_map(other_starts));
                let mut progress = |done| progress(self.share() + done * (1.0 - self.share()));
                term(widen(Search::new(higher_order, symbols, effort, &mut progress), starts))
            }
            _ => term(higher_order),
        }
    }
}

impl Program {
    /// The same data with a term that is no larger, by [`Compressor::compress_term`].
    #[must_use]
    pub fn recompress(&self, compressor: Compressor) -> Self {
        Self { term: compressor.compress_term(&self.term), ..*self }
    }
}

/// Re-Pair's term for `tree`.
fn first_order(tree: &Tree, most_parameters: u32, keep: Keep, progress: &mut dyn FnMut(f64)) -> Vec<Node> {
    let ranks = tree.symbols().iter().map(Symbol::rank).collect();
    repair(tree.labels(), ranks, most_parameters, progress).into_nodes(keep)
}

/// Takes the best context again and again, from each start.
fn greedy(starts: &[Vec<Node>], symbols: &[Symbol], effort: u64) -> Vec<Node> {
    let mut quiet = |_| {};
    let mut search = Search::new(starts[0].clone(), symbols, effort, &mut quiet);
    for start in starts {
        search.descend(start.clone(), GREEDY);
    }
    search.best
}

/// Terms for `tree` that cut it in other ways than Re-Pair first did.
fn other_starts(tree: &Tree) -> Vec<Vec<Node>> {
    let mut starts = substitution::iterations(tree, ITERATIONS_TRIED);
    if !spell_words(tree.symbols()) {
        starts.extend(OTHER_PARAMETERS.map(|most| first_order(tree, most, Keep::Profitable, &mut |_| {})));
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
