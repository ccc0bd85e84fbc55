//! A shape as its smallest graph, so that it does not matter which parts have names or share a type.

use alloc::{collections::BTreeMap, string::String, vec, vec::Vec};

use super::Digest;
use crate::game::shape::{EXTENSIBLE, Numbering, Part, Shape};

/// The `since` and the slot of a part that another version of its type may lack.
pub(super) type Key = (u32, u32);

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct GraphNode {
    /// The digest of all that is not in another node.
    pub(super) label: u64,
    pub(super) parts: Vec<usize>,
    /// Set if the node is extensible.
    pub(super) keyed: Option<Vec<(Key, usize)>>,
}

impl GraphNode {
    #[inline]
    pub(super) fn children(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().copied().chain(self.keyed.iter().flatten().map(|&(_, child)| child))
    }

    pub(super) fn renumbered(&self, mut number: impl FnMut(usize) -> usize) -> Self {
        let parts = self.parts.iter().map(|&part| number(part)).collect();
        let keyed =
            self.keyed.as_ref().map(|keyed| keyed.iter().map(|&(key, child)| (key, number(child))).collect());
        Self { label: self.label, parts, keyed }
    }
}

/// No two of its nodes unfold to the same tree.
pub(super) struct Graph {
    pub(super) nodes: Vec<GraphNode>,
    pub(super) root: usize,
    /// The node and the name of each keyed part, in the order of the shape.
    #[cfg_attr(not(feature = "file"), allow(dead_code))]
    pub(super) keyed: Vec<(usize, &'static str)>,
}

impl Graph {
    #[inline]
    pub(super) fn new(shape: &Shape) -> Self {
        let mut builder = Builder::default();
        let root = builder.add(shape);
        // Starts with all nodes alike, and parts those that differ until no more do.
        let (mut classes, mut count) = (vec![0; builder.nodes.len()], 0);
        loop {
            let mut distinct = BTreeMap::new();
            let classify = |node: &GraphNode| {
                let next = distinct.len();
                *distinct.entry(node.renumbered(|child| classes[child])).or_insert(next)
            };
            classes = builder.nodes.iter().map(classify).collect();
            if distinct.len() == core::mem::replace(&mut count, distinct.len()) {
                break;
            }
        }
        let mut nodes = vec![GraphNode::default(); count];
        for (node, &class) in builder.nodes.iter().zip(&classes) {
            nodes[class] = node.renumbered(|child| classes[child]);
        }
        builder.keyed.iter_mut().for_each(|(node, _)| *node = classes[*node]);
        Self { nodes, root: classes[root], keyed: builder.keyed }
    }

    /// The fingerprint of what `start` reaches.
    #[inline]
    pub(super) fn digest(&self, start: usize) -> u64 {
        let mut digest = Digest::START;
        breadth_first(start, |index, number| {
            let GraphNode { label, parts, keyed } = self.nodes[index].renumbered(number);
            digest = digest.word(label).word(parts.len()).words(parts);
            digest = digest.word(keyed.as_ref().map_or(0, Vec::len));
            for ((since, slot), child) in keyed.into_iter().flatten() {
                digest = digest.word(since).word(slot).word(child);
            }
        });
        digest.0
    }
}

/// Visits `start`, and then each node that a visit asks the number of. They are numbered in that order, from 0.
pub(super) fn breadth_first(start: usize, mut visit: impl FnMut(usize, &mut dyn FnMut(usize) -> usize)) {
    let (mut order, mut numbers, mut visited) = (vec![start], BTreeMap::from([(start, 0)]), 0);
    while let Some(&index) = order.get(visited) {
        visited += 1;
        visit(index, &mut |child| {
            *numbers.entry(child).or_insert_with(|| {
                order.push(child);
                order.len() - 1
            })
        });
    }
}

#[derive(Default)]
struct Builder {
    nodes: Vec<GraphNode>,
    /// The node of each named shape, by its id.
    named: BTreeMap<usize, usize>,
    keyed: Vec<(usize, &'static str)>,
}

#[inline]
fn kind(name: &str) -> Digest {
    Digest::START.word(name)
}

impl Builder {
    #[inline]
    fn add(&mut self, shape: &Shape) -> usize {
        self.nodes.push(GraphNode::default());
        self.fill(self.nodes.len() - 1, shape)
    }

    /// Describes `shape` in the node `index`, unless it has a node already. Returns its node.
    #[inline]
    fn fill(&mut self, index: usize, shape: &Shape) -> usize {
        let names = |name, parts: &[Part]| kind(name).words(parts.iter().map(|part| part.name));
        let (label, parts): (Digest, Vec<&Shape>) = match shape {
            Shape::Named { id, body, .. } => {
                self.named.insert(*id, index);
                let node = self.fill(index, body);
                self.named.insert(*id, node);
                return node;
            }
            Shape::Again { id, .. } => return self.named.get(id).copied().unwrap_or(index),
            Shape::Custom { name, parameters, parts } => match parts.as_slice() {
                [whole] if *name == EXTENSIBLE => {
                    self.nodes[index] = self.extensible(parameters, whole);
                    return index;
                }
                _ => (kind("custom").word(name).words(parameters), parts.iter().collect()),
            },
            Shape::Single => (kind("single"), vec![]),
            Shape::Bit => (kind("bit"), vec![]),
            Shape::F32 => (kind("f32"), vec![]),
            Shape::F64 => (kind("f64"), vec![]),
            Shape::Char => (kind("char"), vec![]),
            Shape::Opaque => (kind("opaque"), vec![]),
            Shape::Integer(domain, code) => {
                let numbering = match domain.numbering() {
                    Numbering::Ascending => "ascending",
                    Numbering::Zigzag => "zigzag",
                    Numbering::TwosComplement => "twos-complement",
                };
                let label = kind("integer").words([domain.min(), domain.max()]).word(domain.skips_zero());
                (label.words([numbering, code.family]).word(code.parameter), vec![])
            }
            Shape::Split(parts) => (names("split", parts), parts.iter().map(|part| &part.shape).collect()),
            Shape::Product(parts) => {
                (names("product", parts), parts.iter().map(|part| &part.shape).collect())
            }
            Shape::Array(count, item) => (kind("array").word(count), vec![item]),
            Shape::List { len, item } => (kind("list"), vec![len, item]),
            Shape::Text { len } => (kind("text"), vec![len]),
            Shape::Set { len, item, repeats, by_number } => {
                (kind("set").words([repeats, by_number]), vec![len, item])
            }
            Shape::Map { keys, value } => (kind("map"), vec![keys, value]),
            Shape::Dependent { rule, widest } => (kind("dependent").word(rule), vec![widest]),
        };
        let parts = parts.into_iter().map(|part| self.add(part)).collect();
        self.nodes[index] = GraphNode { label: label.0, parts, keyed: None };
        index
    }

    /// The node of an [`EXTENSIBLE`] shape. Nothing about a keyed part goes into its label.
    #[inline]
    fn extensible(&mut self, parameters: &[String], mut whole: &Shape) -> GraphNode {
        let mut parameters = parameters.iter().map(String::as_str);
        let mut label = kind(EXTENSIBLE).words(parameters.next());
        if let Shape::Custom { name, parameters, parts } = whole
            && let [inner] = parts.as_slice()
        {
            (label, whole) = (label.word(name).words(parameters), inner);
        }
        let all = if let Shape::Split(all) | Shape::Product(all) = whole { all.as_slice() } else { &[] };
        let (mut parts, mut keyed) = (Vec::new(), Vec::new());
        for part in all {
            let child = self.add(&part.shape);
            if let Some((key, default)) = parameters.next().and_then(parse_key) {
                let label = kind("keyed").words([part.name, default]).0;
                keyed.push((key, self.nodes.len()));
                self.keyed.push((self.nodes.len(), part.name));
                self.nodes.push(GraphNode { label, parts: vec![child], keyed: None });
            } else {
                label = label.word(part.name);
                parts.push(child);
            }
        }
        GraphNode { label: label.0, parts, keyed: Some(keyed) }
    }
}

#[inline]
fn parse_key(parameter: &str) -> Option<(Key, &str)> {
    let (key, default) = parameter.split_once(" = ").unwrap_or((parameter, ""));
    let (since, slot) = key.split_once('.')?;
    Some(((since.parse().ok()?, slot.parse().ok()?), default))
}
