//! Huffman games that are built at run time, and the adaptive form of Faller, Gallager and Knuth.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::{string::ToString, vec, vec::Vec};
use core::cell::RefCell;
use core::cmp::Reverse;

use super::cons_list;
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::leaf::{self, Answer, Label};

/// The listed values, in the game that is shortest on average if each is as likely as its weight says.
///
/// The order of the table decides ties, so both sides need the same one. For the variants of an enum, or for
/// weights in a constant, [`weighted`](crate::games::weighted) is faster.
///
/// ```
/// use gamecodec::{Codec, games::huffman};
///
/// let method = Codec::of(huffman([("GET", 90), ("POST", 8), ("PUT", 1), ("HEAD", 1)])?);
/// assert_eq!([method.bit_len(&"GET")?, method.bit_len(&"PUT")?], [1, 3]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// [`OutOfDomain`](ErrorKind::OutOfDomain) if the table is empty, a weight is zero, or a value is listed twice.
#[doc(alias = "huffGame")]
pub fn huffman<T: Ord + Clone>(table: impl IntoIterator<Item = (T, u32)>) -> Result<Huffman<T>> {
    let (values, weights): (Vec<T>, Vec<u32>) = table.into_iter().unzip();
    let symbols: BTreeMap<T, usize> = values.iter().cloned().zip(0..).collect();
    let mistake = match () {
        () if values.is_empty() => "a Huffman table needs at least one value",
        () if weights.contains(&0) => "a weight of 0 would leave no code: write 1 for the rarest",
        () if symbols.len() < values.len() => "a value is listed twice in a Huffman table",
        () => return Ok(Huffman { values, symbols, tree: HuffmanTree::new(&weights) }),
    };
    Err(Error::fixed(ErrorKind::OutOfDomain, mistake))
}

/// The game that [`huffman`] makes.
#[derive(Clone, Debug)]
pub struct Huffman<T> {
    values: Vec<T>,
    /// Each value's position in the table.
    symbols: BTreeMap<T, usize>,
    tree: HuffmanTree,
}

impl<T: Ord + Clone> Huffman<T> {
    /// A [`cons_list`] of the values, in which each adds one to its weight for the rest of the list.
    ///
    /// ```
    /// use gamecodec::{Codec, games::huffman};
    ///
    /// let bytes = Codec::of(huffman((0..=255u8).map(|byte| (byte, 1)))?.adaptive());
    /// assert!(bytes.bit_len(&vec![b'a'; 2000])? < 2000 * 3);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    #[doc(alias = "dynHuffGame")]
    pub fn adaptive(self) -> AdaptiveHuffman<T> {
        AdaptiveHuffman(self)
    }

    fn symbol(&self, value: &T) -> Result<usize> {
        let missing = || Error::fixed(ErrorKind::OutOfDomain, "the value is not in its Huffman table");
        self.symbols.get(value).copied().ok_or_else(missing)
    }

    fn describe(&self, name: &'static str, scope: &Scope) -> Shape {
        let weights = self.tree.leaves.iter().map(|&leaf| self.tree.weights[leaf].to_string());
        // Values can only be compared, so their order is all that can be told of them.
        let positions = self.symbols.values().map(ToString::to_string);
        scope.meaning_with("table order", positions, Shape::custom(name, weights, []))
    }
}

impl<T: Ord + Clone> Game<T> for Huffman<T> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.tree.encode(self.symbol(value)?, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        Ok(self.values[self.tree.decode(source)?].clone())
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        self.describe("huffman", scope)
    }
}

/// The game that [`Huffman::adaptive`] makes.
#[derive(Clone, Debug)]
pub struct AdaptiveHuffman<T>(Huffman<T>);

impl<T: Ord + Clone> Game<Vec<T>> for AdaptiveHuffman<T> {
    fn encode<S: Sink>(&self, values: &Vec<T>, sink: &mut S) -> Result<()> {
        cons_list(Learning(&self.0, self.0.tree.clone().into())).encode(values, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Vec<T>> {
        cons_list(Learning(&self.0, self.0.tree.clone().into())).decode(source)
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        self.0.describe("adaptive huffman", scope)
    }
}

/// The game of each element in turn, for one list.
struct Learning<'a, T>(&'a Huffman<T>, RefCell<HuffmanTree>);

impl<T: Ord + Clone> Game<T> for Learning<'_, T> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let (symbol, mut tree) = (self.0.symbol(value)?, self.1.borrow_mut());
        tree.encode(symbol, sink).map(|()| tree.count(symbol))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let mut tree = self.1.borrow_mut();
        let symbol = tree.decode(source)?;
        tree.count(symbol);
        Ok(self.0.values[symbol].clone())
    }
}

/// Nodes from the heaviest, which is the root, to the lightest. The pair `k` of siblings is the nodes `2k + 1`,
/// for yes, and `2k + 2`.
#[derive(Clone, Debug)]
struct HuffmanTree {
    weights: Vec<u64>,
    nodes: Vec<HuffmanNode>,
    /// The node above each pair.
    parents: Vec<usize>,
    /// The node of each symbol.
    leaves: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum HuffmanNode {
    Symbol(usize),
    Pair(usize),
}

const QUESTION: Label<'static> = Label::Words(&"which row of the table?");

impl HuffmanTree {
    /// Joins the two lightest trees until one is left. There is at least one weight.
    #[inline]
    fn new(weights: &[u32]) -> Self {
        let (pairs, size) = (weights.len() - 1, 2 * weights.len() - 1);
        let mut tree = Self {
            weights: vec![0; size],
            nodes: vec![HuffmanNode::Symbol(0); size],
            parents: vec![0; pairs],
            leaves: vec![0; pairs + 1],
        };
        let leaf = |(symbol, &weight)| Reverse((u64::from(weight), HuffmanNode::Symbol(symbol)));
        let (mut forest, mut at): (BinaryHeap<_>, _) = (weights.iter().enumerate().map(leaf).collect(), size);
        while let Some(Reverse((weight, node))) = forest.pop() {
            at -= 1;
            tree.weights[at] = weight;
            tree.place(node, at);
            if at % 2 == 1 {
                forest.push(Reverse((weight + tree.weights[at + 1], HuffmanNode::Pair(at / 2))));
            }
        }
        tree
    }

    #[inline]
    fn place(&mut self, node: HuffmanNode, at: usize) {
        self.nodes[at] = node;
        match node {
            HuffmanNode::Symbol(symbol) => self.leaves[symbol] = at,
            HuffmanNode::Pair(pair) => self.parents[pair] = at,
        }
    }

    /// Adds one to a symbol's weight. Each node above it first trades places with the first that is as heavy, which
    /// keeps the nodes in order and so keeps the tree a Huffman tree.
    #[inline]
    fn count(&mut self, symbol: usize) {
        let mut at = self.leaves[symbol];
        while at > 0 {
            let first = self.weights[..at].partition_point(|&weight| weight > self.weights[at]);
            let (node, other) = (self.nodes[at], self.nodes[first]);
            self.place(other, at);
            self.place(node, first);
            self.weights[first] += 1;
            at = self.parents[(first - 1) / 2];
        }
        self.weights[0] += 1;
    }

    fn encode<S: Sink>(&self, symbol: usize, sink: &mut S) -> Result<()> {
        // Weights that sum to less than 2⁶⁴ make no path longer than 92.
        let (mut answers, mut length, mut at) = (0_u128, 0, self.leaves[symbol]);
        while at > 0 {
            (answers, length, at) = (answers << 1 | (at % 2) as u128, length + 1, self.parents[(at - 1) / 2]);
        }
        let spell = |sink: &mut S| (0..length).try_for_each(|step| sink.answer(answers >> step & 1 == 1));
        leaf::traced(sink, QUESTION, spell, |(), tell| tell(Answer::Words(&symbol)))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<usize> {
        let spell = |source: &mut S| {
            let mut at = 0;
            loop {
                match self.nodes[at] {
                    HuffmanNode::Symbol(symbol) => return Ok(symbol),
                    HuffmanNode::Pair(pair) => at = 2 * pair + 2 - usize::from(source.answer()?),
                }
            }
        };
        leaf::traced(source, QUESTION, spell, |symbol, tell| tell(Answer::Words(symbol)))
    }
}
