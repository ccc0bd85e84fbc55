//! The intersection types of section 2.2 of the paper: a term has the type `o` exactly when it denotes
//! a tree.
//!
//! That is undecidable, so inference goes in two stages. A `let`-bound variable gets the intersection of
//! the simple types of its uses, which costs about linear time and covers what the compressors make. If a
//! parameter needs an intersection too, definitions are unfolded until its argument is bound by a `let`.
//! Typing is preserved by β-expansion, so a type of the unfolded term is a type of the original.

mod infer;
mod lift;
mod store;
mod typing;

use std::borrow::Cow;

use self::infer::Inference;
pub(super) use self::infer::Instance;
pub(super) use self::lift::Head;
use self::lift::Lifted;
pub(super) use self::store::{Store, Ty};
pub use self::typing::{Type, Typing};
use super::builder::Builder;
use super::limits::Fuel;
use super::simplify::simplify;
use super::term::{self, Indexed, Node};
use super::{Error, ErrorKind, Limits, Result, Symbol, Term};

/// A simply typed program of closed functions. Function 0 is the tree.
pub(super) struct TypedProgram {
    pub functions: Vec<Instance>,
    pub symbols: Vec<Ty>,
    pub types: Store,
}

impl TypedProgram {
    /// Types a term, and returns the fuel that is left.
    pub fn new(term: &Term, limits: Limits) -> Result<(Self, Fuel)> {
        let mut typable = Typable::ranked(term, limits)?;
        let functions = typable.instances()?;
        let fuel = std::mem::replace(&mut typable.store.fuel, Fuel::new(0));
        Ok((Self { functions, symbols: typable.symbols, types: typable.store }, fuel))
    }
}

fn declared(symbols: &[Symbol]) -> Vec<Option<u32>> {
    symbols.iter().map(|symbol| Some(symbol.rank())).collect()
}

/// A term in which only `let`-bound variables need intersections.
struct Typable<'a> {
    nodes: Cow<'a, [Node]>,
    lifted: Lifted,
    store: Store,
    symbols: Vec<Ty>,
    schemes: Vec<Ty>,
}

/// The steps that unfolding is charged for each node that it makes.
const STEPS_PER_UNFOLDED_NODE: usize = 32;

/// After this many rounds every function is unfolded, which reaches the normal form if there is one.
const SPARING_ROUNDS: u32 = 16;

impl<'a> Typable<'a> {
    fn ranked(term: &'a Term, limits: Limits) -> Result<Self> {
        Self::new(term.nodes(), &declared(term.symbols()), Fuel::for_term(limits, term.nodes().len()))
    }

    fn instances(&mut self) -> Result<Vec<Instance>> {
        let (symbols, schemes) = (self.symbols.clone(), self.schemes.clone());
        Inference { store: &mut self.store, symbols, schemes }.instances(&self.lifted)
    }

    fn new(nodes: &'a [Node], ranks: &[Option<u32>], mut fuel: Fuel) -> Result<Self> {
        let (mut nodes, mut sparing_rounds) = (Cow::Borrowed(nodes), SPARING_ROUNDS);
        loop {
            let lifted = lift::lift(&nodes, &mut fuel)?;
            let mut store = Store::new(fuel);
            let clash = match Inference::run(&lifted, ranks, &mut store) {
                Ok(Inference { symbols, schemes, .. }) => {
                    return Ok(Self { nodes, lifted, store, symbols, schemes });
                }
                Err(error) if error.kind() == ErrorKind::NotATree => error,
                Err(error) => return Err(error),
            };
            fuel = store.fuel;
            let mut unfolded = simplify(nodes.to_vec());
            fuel.spend(nodes.len())?;
            if unfolded == *nodes && sparing_rounds > 0 {
                unfolded = unfold(&nodes, true, &mut fuel)?;
                sparing_rounds -= 1;
            }
            if unfolded == *nodes {
                unfolded = unfold(&nodes, false, &mut fuel)?;
            }
            // Either no redex is left, or the term reduces to itself.
            if unfolded == *nodes {
                return Err(clash);
            }
            nodes = Cow::Owned(unfolded);
        }
    }
}

/// Puts the definitions of functions in the place of their variables. If `is_sparing`, it leaves those
/// that only pass their parameters on, which are most of a compressed program and rarely to blame.
fn unfold(nodes: &[Node], is_sparing: bool, fuel: &mut Fuel) -> Result<Vec<Node>> {
    let term = Indexed::new(nodes);
    let mut is_called = vec![false; nodes.len()];
    for at in 1..nodes.len() {
        if let [Node::App, Node::Var(_)] = nodes[at - 1..=at] {
            is_called[term.binder(at)] = true;
        }
    }
    let parameters = |at: usize| at + 1..at + 1 + term::run_of(Node::Lam, &nodes[at + 1..]);
    let mut is_chosen = vec![false; nodes.len()];
    for at in term.lets() {
        is_chosen[at] = parameters(at).any(|lam| !is_sparing || is_called[lam] || term.uses(lam) == 0);
    }
    let most = usize::try_from(fuel.left()).unwrap_or(usize::MAX) / STEPS_PER_UNFOLDED_NODE;
    let unfolded = Builder::unfold(&term, |at| is_chosen[at], most).ok_or_else(|| {
        Error::new(
            ErrorKind::StepLimit,
            "no type was found within the step limit: the program may not denote a tree",
        )
    })?;
    fuel.spend(unfolded.len() * STEPS_PER_UNFOLDED_NODE)?;
    Ok(simplify(unfolded))
}

/// What parsing and printing may spend to find ranks, beyond their allowance for each node.
const STEPS_FOR_RANKS: u64 = 1 << 20;

/// The rank of each symbol: the declared one, or else the one that makes the term a tree. If none is
/// found, it is the most arguments that the symbol is written with.
pub(super) fn ranks(nodes: &[Node], declared: &[Option<u32>]) -> Vec<u32> {
    let fuel = Fuel::for_term(Limits::new().with_steps(STEPS_FOR_RANKS), nodes.len());
    let inferred = Typable::new(nodes, declared, fuel).and_then(|Typable { mut store, symbols, .. }| {
        symbols.iter().map(|&ty| store.ground(ty).map(|ty| store.parameters(ty).count() as u32)).collect()
    });
    let mut ranks: Vec<u32> = inferred.unwrap_or_else(|_| {
        let (mut written, mut arguments) = (vec![0; declared.len()], 0);
        for node in nodes {
            if let Node::Symbol(symbol) = *node {
                written[symbol as usize] = arguments.max(written[symbol as usize]);
            }
            arguments = if *node == Node::App { arguments + 1 } else { 0 };
        }
        written
    });
    ranks.iter_mut().zip(declared).for_each(|(rank, declared)| *rank = declared.unwrap_or(*rank));
    ranks
}

/// Whether the term is typed with no unfolding.
pub(super) fn is_simple(nodes: &[Node], symbols: &[Symbol]) -> bool {
    let ranks = declared(symbols);
    let mut fuel = Fuel::for_term(Limits::new().with_steps(STEPS_FOR_RANKS), nodes.len());
    lift::lift(nodes, &mut fuel)
        .is_ok_and(|lifted| Inference::run(&lifted, &ranks, &mut Store::new(fuel)).is_ok())
}
