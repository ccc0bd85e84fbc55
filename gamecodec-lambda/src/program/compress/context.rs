//! β-expansion: finds a context that occurs twice in a term, and shares it (section 3 of the paper).
//!
//! A context here is made of applications. It holds no binder, since η-reduction makes one shared function
//! of two whose bodies share a context. A hole may occur more than once, and at the head of an application:
//! that is what makes a context higher-order.

use crate::program::builder::{Builder, Expr, Id};
use crate::program::term::{Indexed, Node};
use crate::program::{Map, Set};

/// Up to this many applications, every pair is compared. Past it, each meets a few likely partners.
const MOST_FOR_ALL_PAIRS: usize = 160;
const PARTNERS: usize = 4;

/// Longer repeats are found in several steps.
const MOST_PIECES: usize = 128;

/// A node of a context in prefix order. Holes are numbered as they first occur.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ContextNode {
    App,
    Hole(u32),
    /// A variable or a symbol, by its identity.
    Atom(u32),
}

/// A context, and about how much sharing it would save.
pub(super) struct Context {
    pieces: Box<[ContextNode]>,
    saving: isize,
}

/// Finds the contexts of one term.
pub(super) struct ContextFinder<'a> {
    term: Indexed<'a>,
    /// Equal for equal subterms without binders, with a variable known by its binder.
    identities: Vec<u32>,
    /// A position for each identity.
    examples: Vec<usize>,
    applications: Vec<usize>,
    /// The nodes visited so far, which is what the effort budget counts.
    pub work: u64,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    App(u32, u32),
    Binder(usize),
    Var(usize),
    Symbol(u32),
}

impl<'a> ContextFinder<'a> {
    pub fn new(nodes: &'a [Node]) -> Self {
        let term = Indexed::new(nodes);
        let (mut keys, mut identities, mut examples) = (Set::default(), vec![0; nodes.len()], Vec::new());
        for (at, node) in nodes.iter().enumerate().rev() {
            let (identity, is_new) = keys.insert_full(match *node {
                Node::App => Key::App(identities[at + 1], identities[term.second(at)]),
                Node::Lam | Node::Let => Key::Binder(at),
                Node::Var(_) => Key::Var(term.binder(at)),
                Node::Symbol(symbol) => Key::Symbol(symbol),
            });
            identities[at] = identity as u32;
            examples.extend(is_new.then_some(at));
        }
        let applications = (0..nodes.len()).filter(|&at| nodes[at] == Node::App).collect();
        Self { term, identities, examples, applications, work: 4 * nodes.len() as u64 }
    }

    /// Up to `most` contexts, the most promising first.
    pub fn contexts(&mut self, most: usize) -> Vec<Context> {
        let mut votes: Map<Box<[ContextNode]>, usize> = Map::default();
        let (mut pieces, mut holes) = (Vec::new(), Vec::new());
        for (first, second) in self.pairs() {
            self.generalise(first, second, &mut pieces, &mut holes);
            // With fewer pieces, a call is longer than the context that it stands for.
            if pieces.len() > 2 * holes.len() && pieces.len() > 1 {
                match votes.get_mut(&pieces[..]) {
                    Some(count) => *count += 1,
                    None => drop(votes.insert(pieces[..].into(), 1)),
                }
            }
        }
        votes.sort_by_cached_key(|pieces, &votes| std::cmp::Reverse((votes.isqrt() + 1) * pieces.len()));
        let tried = votes.into_keys().take(16 * most);
        let mut contexts: Vec<Context> = tried.filter_map(|pieces| self.estimate_saving(pieces)).collect();
        contexts.sort_by_key(|context| -context.saving);
        contexts.truncate(most);
        contexts
    }

    /// Pairs of applications, the earlier one first.
    fn pairs(&self) -> Vec<(usize, usize)> {
        let all = &self.applications;
        let near = |order: &[usize], reach: usize| -> Vec<(usize, usize)> {
            let later = |(index, &at): (usize, &usize)| {
                order[index + 1..].iter().take(reach).map(move |&other| (at.min(other), at.max(other)))
            };
            order.iter().enumerate().flat_map(later).collect()
        };
        if all.len() <= MOST_FOR_ALL_PAIRS {
            return near(all, all.len());
        }
        let next =
            |at: usize| if self.term.nodes[at] == Node::App { self.identities[at + 1] } else { u32::MAX };
        let shape = |at: usize| {
            let nodes = self.term.nodes[at..self.term.end(at)].iter().take(16);
            nodes.fold(1_u32, |shape, &node| shape << 1 | u32::from(node == Node::App))
        };
        let (mut by_head, mut by_shape) = (all.clone(), all.clone());
        by_head.sort_by_cached_key(|&at| (next(at), next(self.term.second(at))));
        by_shape.sort_by_cached_key(|&at| shape(at));
        [near(all, PARTNERS), near(&by_head, PARTNERS), near(&by_shape, PARTNERS)].concat()
    }

    /// The largest context of both subterms that stops short of `second` if that lies inside `first`.
    fn generalise(
        &mut self,
        first: usize,
        second: usize,
        pieces: &mut Vec<ContextNode>,
        holes: &mut Vec<(u32, u32)>,
    ) {
        pieces.clear();
        holes.clear();
        let (mut left, mut right) = (first, second);
        while left < self.term.end(first) {
            let pair = (self.identities[left], self.identities[right]);
            let is_open = left != second && pieces.len() < MOST_PIECES;
            if is_open && self.term.nodes[left] == Node::App && self.term.nodes[right] == Node::App {
                pieces.push(ContextNode::App);
                (left, right) = (left + 1, right + 1);
                continue;
            }
            pieces.push(if pair.0 == pair.1 && self.term.end(left) == left + 1 {
                ContextNode::Atom(pair.0)
            } else {
                ContextNode::Hole(holes.iter().position(|&hole| hole == pair).unwrap_or_else(|| {
                    holes.push(pair);
                    holes.len() - 1
                }) as u32)
            });
            (left, right) = (self.term.end(left), self.term.end(right));
        }
        self.work += 4 + 2 * pieces.len() as u64;
    }

    /// Whether the context is at `at`. If so, `fillers` has the position of what is in each hole.
    fn matches(&mut self, pieces: &[ContextNode], mut at: usize, fillers: &mut Vec<usize>) -> bool {
        fillers.clear();
        pieces.iter().all(|&piece| {
            let (here, identity) = (at, self.identities[at]);
            at = if piece == ContextNode::App { at + 1 } else { self.term.end(at) };
            self.work += 1;
            match piece {
                ContextNode::App => self.term.nodes[here] == Node::App,
                ContextNode::Atom(atom) => identity == atom,
                ContextNode::Hole(hole) => match fillers.get(hole as usize) {
                    Some(&first) => self.identities[first] == identity,
                    None => {
                        fillers.push(here);
                        true
                    }
                },
            }
        })
    }

    /// Calls `visit` on each occurrence that is replaced, outermost first, with its fillers.
    fn occurrences(&mut self, pieces: &[ContextNode], mut visit: impl FnMut(&Indexed<'_>, usize, &[usize])) {
        let (mut pending, mut fillers) = (vec![0], Vec::new());
        while let Some(start) = pending.pop() {
            let mut at = start;
            while at < self.term.end(start) {
                if self.term.nodes[at] == Node::App && self.matches(pieces, at, &mut fillers) {
                    visit(&self.term, at, &fillers);
                    pending.extend(&fillers);
                    at = self.term.end(at);
                } else {
                    at += 1;
                }
            }
        }
    }

    fn estimate_saving(&mut self, pieces: Box<[ContextNode]>) -> Option<Context> {
        let (mut count, mut saving, mut holes) = (0, 0, 0);
        self.occurrences(&pieces, |term, at, fillers| {
            let kept: usize = fillers.iter().map(|&filler| term.end(filler) - filler + 1).sum();
            // Where the last filler is the parameter of the function around it, η takes both.
            let is_eta = fillers.last().is_some_and(|&last| {
                matches!(term.nodes[last], Node::Var(_))
                    && term.binder(last) + 1 == at
                    && term.nodes[at - 1] == Node::Lam
            });
            saving += (term.end(at) - at + 3 * usize::from(is_eta)) as isize - kept as isize - 1;
            (count, holes) = (count + 1, fillers.len());
        });
        saving -= (2 + holes + pieces.len()) as isize;
        (count > 1).then_some(Context { pieces, saving })
    }

    /// The term with a `let` for the context, as far out as its variables allow.
    pub fn share(&mut self, context: &Context) -> Vec<Node> {
        let mut out = Builder::import(&self.term);
        let (name, mut holes) = (out.fresh(), 0);
        self.occurrences(&context.pieces, |_, at, fillers| {
            let (head, arguments): (Id, Vec<Id>) =
                (out.var(name), fillers.iter().map(|&at| Id::at(at)).collect());
            let call = out.apps(head, &arguments);
            out.set(Id::at(at), Expr::Same(call));
            holes = fillers.len();
        });
        let parameters = out.fresh_many(holes);
        let (mut parts, mut innermost) = (Vec::new(), None);
        for &piece in context.pieces.iter().rev() {
            let part = match piece {
                ContextNode::App => {
                    let (function, argument) =
                        parts.pop().zip(parts.pop()).expect("the pieces spell one context");
                    out.app(function, argument)
                }
                ContextNode::Hole(hole) => out.var(parameters[hole as usize]),
                ContextNode::Atom(identity) => {
                    let at = self.examples[identity as usize];
                    if let Node::Var(_) = self.term.nodes[at] {
                        innermost = innermost.max(Some(self.term.binder(at)));
                    }
                    Id::at(at)
                }
            };
            parts.push(part);
        }
        let definition = out.lams(&parameters, parts[0]);
        let scope = Id::at(innermost.map_or(0, |binder| match self.term.nodes[binder] {
            Node::Let => self.term.second(binder),
            _ => binder + 1,
        }));
        let body = out.add(out.get(scope));
        let whole = out.lets(&[(name, definition)], body);
        out.set(scope, Expr::Same(whole));
        self.work += 4 * self.term.nodes.len() as u64;
        out.finish(Id::at(0))
    }
}
