//! A fingerprint, with enough about the additions to tell whether another version is compatible.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use super::graph::{Graph, Key, Node, breadth_first};
use super::{Digest, Fingerprint};
use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Sink, Source};

/// What peers exchange at a handshake, to tell whether each can read what the other writes.
///
/// Its code is 9 bytes for a type with no `extensible` part. Otherwise it grows by about 10 bytes for each
/// addition, and for each type on the way to an extensible one.
///
/// ```
/// use gamecodec::{GameCodec, Schema};
///
/// #[derive(GameCodec)]
/// struct Move(#[game(range = 0..=7)] u8);
/// #[derive(GameCodec)]
/// struct Shifted(#[game(range = 1..=8)] u8);
///
/// let hello = gamecodec::to_vec(&Schema::of::<Move>())?;
/// let theirs: Schema = gamecodec::from_slice(&hello)?;
/// assert!(Schema::of::<Move>().is_compatible_with(&theirs));
/// assert!(!Schema::of::<Shifted>().is_compatible_with(&theirs));
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Schema {
    pub(crate) fingerprint: Fingerprint,
    pub(crate) outline: Outline,
}

/// The nodes that lead to an extensible one, and their keyed parts, with the root first. Each has a label, its
/// parts of that sort, and its keyed parts. One from a peer may name nodes that it does not have.
pub(crate) type Outline = Vec<(Fingerprint, Vec<usize>, Vec<(Key, usize)>)>;

impl Schema {
    /// The schema of a type's default game. It is worked out on each call.
    pub fn of<T: GameCodec + ?Sized>() -> Self {
        Self::of_shape(&Shape::of::<T>())
    }

    /// The schema of a game.
    pub fn of_game<T>(game: &impl Game<T>) -> Self {
        Self::of_shape(&Shape::of_game(game))
    }

    #[inline]
    fn of_shape(shape: &Shape) -> Self {
        let graph = Graph::new(shape);
        Self { fingerprint: Fingerprint(graph.digest(graph.root)), outline: outline(&graph) }
    }

    /// The fingerprint, which an addition changes too.
    #[inline]
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    /// Whether the two types differ only in `since` fields and `since` or `tag` variants that one of them lacks.
    ///
    /// That is enough for the wire format and for plain files. Deltas and the adaptive modes need equal
    /// [`fingerprint`](Self::fingerprint)s.
    #[inline]
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        if self.fingerprint == other.fingerprint {
            return true;
        }
        let (mut pending, mut seen) = (vec![(0, 0)], BTreeSet::new());
        while let Some(pair) = pending.pop() {
            if !seen.insert(pair) {
                continue;
            }
            let (Some((label, parts, keyed)), Some((their_label, their_parts, their_keyed))) =
                (self.outline.get(pair.0), other.outline.get(pair.1))
            else {
                return false;
            };
            if label != their_label || parts.len() != their_parts.len() {
                return false;
            }
            pending.extend(parts.iter().copied().zip(their_parts.iter().copied()));
            for &(key, ours) in keyed {
                let is_alike = |&(_, theirs): &(Key, usize)| self.label(ours) == other.label(theirs);
                match their_keyed.binary_search_by_key(&key, |&(key, _)| key) {
                    Ok(shared) => pending.push((ours, their_keyed[shared].1)),
                    // A part whose `since` or `tag` has changed would be dropped in silence.
                    Err(_) if their_keyed.iter().any(is_alike) => return false,
                    Err(_) => {}
                }
            }
        }
        true
    }

    #[inline]
    fn label(&self, node: usize) -> Option<Fingerprint> {
        self.outline.get(node).map(|&(label, ..)| label)
    }
}

#[inline]
fn outline(graph: &Graph) -> Outline {
    let is_open = open_nodes(&graph.nodes);
    let mut outline = Vec::new();
    if is_open[graph.root] {
        breadth_first(graph.root, |index, number| {
            let Node { label, parts, keyed } = &graph.nodes[index];
            let closed = parts.iter().map(|&part| if is_open[part] { 0 } else { graph.digest(part) });
            outline.push((
                Fingerprint(Digest::START.word(label).words(closed).0),
                parts.iter().filter(|&&part| is_open[part]).map(|&part| number(part)).collect(),
                keyed.iter().flatten().map(|&(key, child)| (key, number(child))).collect(),
            ));
        });
    }
    outline
}

/// Which nodes are extensible, or lead to one that is.
#[inline]
fn open_nodes(nodes: &[Node]) -> Vec<bool> {
    let mut is_open: Vec<bool> = nodes.iter().map(|node| node.keyed.is_some()).collect();
    loop {
        let before = is_open.clone();
        for (index, node) in nodes.iter().enumerate().rev() {
            is_open[index] |= node.children().any(|child| is_open[child]);
        }
        if is_open == before {
            return is_open;
        }
    }
}

impl GameCodec for Schema {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        (self.fingerprint, &self.outline).encode(sink)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        GameCodec::decode(source).map(|(fingerprint, outline)| Self { fingerprint, outline })
    }

    #[inline]
    fn shape(scope: &mut Scope) -> Shape {
        <(Fingerprint, Outline)>::shape(scope)
    }
}
