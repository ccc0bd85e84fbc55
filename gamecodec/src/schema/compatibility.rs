//! A fingerprint, with enough about the additions to tell whether another version is compatible.

use alloc::{collections::BTreeSet, vec, vec::Vec};
use core::hash::{Hash, Hasher};

use super::graph::{Graph, GraphNode, Key, breadth_first};
use super::{Digest, Fingerprint};
use crate::error::Result;
use crate::game::shape::{Detail, Scope, Shape};
use crate::game::{Game, GameCodec, Sink, Source};

/// What peers exchange at a handshake, to tell whether each can read what the other writes.
///
/// Its code is 9 bytes for a type with no `extensible` part. Otherwise it grows by about 10 bytes for each
/// addition, and for each type on the way to an extensible one. A type with
/// [meanings](Self::without_meanings) takes about twice as much.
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
#[derive(Clone, Debug)]
pub struct Schema {
    /// That of the basic shape, which every version of this library compares.
    pub(crate) basic: Fingerprint,
    /// That of the basic shape. If the type has meanings, a [`MARK`] and the outline with them follow. Node 0 does
    /// not lead to those, so version 0.1.0 passes over them.
    pub(crate) outline: Outline,
    /// It came from elsewhere with no meanings. Either its type has none, or version 0.1.0 wrote it.
    pub(super) may_lack_meanings: bool,
}

/// The nodes that lead to an extensible one, and their keyed parts, with the root first. One from a peer may name
/// nodes that it does not have.
pub(crate) type Outline = Vec<OutlineNode>;

/// A label, the parts that lead to an extensible node, and the keyed parts.
type OutlineNode = (Fingerprint, Vec<usize>, Vec<(Key, usize)>);

/// The keyed parts of the node whose label is the fingerprint with meanings. In any other, a root is no keyed part.
const MARK: [(Key, usize); 1] = [((0, 0), 0)];

/// A fingerprint and its outline.
type View<'a> = (Fingerprint, &'a [OutlineNode]);

impl Schema {
    /// The schema of a type's default game. It is worked out on each call.
    pub fn of<T: GameCodec + ?Sized>() -> Self {
        Self::of_shapes(&T::shape)
    }

    /// The schema of a game.
    pub fn of_game<T>(game: &impl Game<T>) -> Self {
        Self::of_shapes(&|scope| game.shape(scope))
    }

    #[inline]
    fn of_shapes(shape: &dyn Fn(&mut Scope) -> Shape) -> Self {
        let summarise = |shape: &Shape| {
            let graph = Graph::new(shape);
            (Fingerprint(graph.digest(graph.root)), outline(&graph, &mut |_| {}))
        };
        let [plain, full] = [Detail::Basic, Detail::Meanings].map(|detail| shape(&mut Scope::new(detail)));
        #[cfg(feature = "description")]
        if let Some(stated) = Self::stated_by(&full) {
            return Self { may_lack_meanings: false, ..stated };
        }
        let (basic, mut outline) = summarise(&plain);
        if let Some((fingerprint, nodes)) = (full != plain).then(|| summarise(&full))
            && fingerprint != basic
        {
            outline.push((fingerprint, Vec::new(), MARK.into()));
            outline.extend(nodes);
        }
        Self { basic, outline, may_lack_meanings: false }
    }

    /// A schema that a file or a peer gave.
    #[inline]
    pub(crate) fn received(basic: Fingerprint, outline: Outline) -> Self {
        Self { basic, may_lack_meanings: outline.iter().all(|(.., keyed)| *keyed != MARK), outline }
    }

    /// The fingerprint, which an addition changes too.
    #[inline]
    pub fn fingerprint(&self) -> Fingerprint {
        self.views()[1].0
    }

    /// The schema that version 0.1.0 of this library gives the type. It is the same, unless the type holds one that
    /// 0.1 could not tell from another. Use its fingerprint to check one that 0.1 stored or sent.
    ///
    /// ```
    /// use gamecodec::Schema;
    /// use std::ops::{Range, RangeInclusive};
    ///
    /// let (open, closed) = (Schema::of::<Range<u8>>(), Schema::of::<RangeInclusive<u8>>());
    /// assert_ne!(open.fingerprint(), closed.fingerprint());
    /// assert_eq!(open.without_meanings().fingerprint(), closed.without_meanings().fingerprint());
    /// ```
    #[must_use]
    #[inline]
    pub fn without_meanings(&self) -> Self {
        Self::received(self.basic, self.views()[0].1.to_vec())
    }

    /// Whether the two types differ only in `since` fields and `since` or `tag` variants that one of them lacks.
    ///
    /// That is enough for the wire format and for files. Deltas and the adaptive modes' bare codes need equal
    /// [`fingerprint`](Self::fingerprint)s. A decoded schema that has no meanings may be from version 0.1.0, and is
    /// compared with the other's [`without_meanings`](Self::without_meanings).
    #[inline]
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        // A type with no meanings gains some when a default comes to hold an addition.
        [self.comparable(other), [self.views()[1], other.views()[1]]].into_iter().any(
            |[(ours, our_nodes), (theirs, their_nodes)]| {
                ours == theirs || outlines_match(our_nodes, their_nodes)
            },
        )
    }

    /// Whether the two are of one type, as far as both can tell.
    #[cfg(any(feature = "file", feature = "adaptive"))]
    pub(crate) fn is_same_type(&self, other: &Self) -> bool {
        let [(ours, _), (theirs, _)] = self.comparable(other);
        ours == theirs
    }

    /// The schema, as far as two fingerprints tell it, of a type with the meanings of `full` if that is known.
    #[cfg(feature = "adaptive")]
    pub(crate) fn of_fingerprints(basic: Fingerprint, full: Option<Fingerprint>) -> Self {
        Self::received(basic, full.map(|full| (full, Vec::new(), MARK.into())).into_iter().collect())
    }

    #[inline]
    pub(super) fn comparable<'a>(&'a self, other: &'a Self) -> [View<'a>; 2] {
        let has_meanings = !self.may_lack_meanings && !other.may_lack_meanings;
        [self, other].map(|schema| schema.views()[usize::from(has_meanings)])
    }

    /// Without the meanings, and with them.
    #[inline]
    fn views(&self) -> [View<'_>; 2] {
        match self.outline.iter().position(|(.., keyed)| *keyed == MARK) {
            Some(mark) => {
                [(self.basic, &self.outline[..mark]), (self.outline[mark].0, &self.outline[mark + 1..])]
            }
            None => [(self.basic, &self.outline[..]); 2],
        }
    }
}

/// Schemas are equal if their codes are.
impl PartialEq for Schema {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.basic, &self.outline) == (other.basic, &other.outline)
    }
}

impl Eq for Schema {}

impl Hash for Schema {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.basic, &self.outline).hash(state);
    }
}

#[inline]
pub(super) fn outlines_match(our_nodes: &[OutlineNode], their_nodes: &[OutlineNode]) -> bool {
    let label_of = |nodes: &[OutlineNode], node: usize| nodes.get(node).map(|&(label, ..)| label);
    let (mut pending, mut seen) = (vec![(0, 0)], BTreeSet::new());
    while let Some(pair) = pending.pop() {
        if !seen.insert(pair) {
            continue;
        }
        let (Some((label, parts, keyed)), Some((their_label, their_parts, their_keyed))) =
            (our_nodes.get(pair.0), their_nodes.get(pair.1))
        else {
            return false;
        };
        if label != their_label || parts.len() != their_parts.len() {
            return false;
        }
        pending.extend(parts.iter().copied().zip(their_parts.iter().copied()));
        for &(key, ours) in keyed {
            let is_alike =
                |&(_, theirs): &(Key, usize)| label_of(our_nodes, ours) == label_of(their_nodes, theirs);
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

/// `visit` is told which node of the graph each of the outline's is.
#[inline]
pub(super) fn outline(graph: &Graph, visit: &mut dyn FnMut(usize)) -> Outline {
    let is_open = open_nodes(&graph.nodes);
    let mut outline = Vec::new();
    if is_open[graph.root] {
        breadth_first(graph.root, |index, number| {
            visit(index);
            let GraphNode { label, parts, keyed } = &graph.nodes[index];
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
fn open_nodes(nodes: &[GraphNode]) -> Vec<bool> {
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
        (self.basic, &self.outline).encode(sink)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        GameCodec::decode(source).map(|(basic, outline)| Self::received(basic, outline))
    }

    #[inline]
    fn shape(scope: &mut Scope) -> Shape {
        <(Fingerprint, Outline)>::shape(scope)
    }

    crate::game::described!(|describer| <(Fingerprint, Outline)>::describe_type(describer));
}
