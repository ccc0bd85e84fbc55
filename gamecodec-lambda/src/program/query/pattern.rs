//! Occurrences of a sequence of symbols along a downward path.

use super::machine::Algebra;
use super::measure::{Affine, Measure, Measured};
use crate::program::{Error, ErrorKind, Format, Result, Set, Symbol};

/// What a subtree shows of the pattern.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Class {
    /// The places in the pattern, past the first, from which its rest matches at the subtree's top.
    rests: Vec<u32>,
    has_occurrence: bool,
}

pub(super) struct Pattern<'a> {
    format: Format,
    symbols: &'a [Symbol],
    length: u32,
    /// For each symbol, its places in the pattern.
    places: Vec<Vec<u32>>,
    classes: Set<Class>,
}

/// Whether `symbol` is data, and not the mark that ends a word or a list of elements.
fn is_item(format: Format, symbol: &Symbol) -> bool {
    format == Format::Tree || !symbol.is_end()
}

/// The names in a pattern, of which there must be some.
pub(in crate::program) fn names(format: Format, pattern: &[u8]) -> Result<Vec<Vec<u8>>> {
    let names = format.names(pattern)?;
    if names.is_empty() { Err(Error::new(ErrorKind::Mismatch, "the pattern is empty")) } else { Ok(names) }
}

impl<'a> Pattern<'a> {
    pub fn new(format: Format, symbols: &'a [Symbol], pattern: &[u8]) -> Result<Self> {
        let names = names(format, pattern)?;
        let places = symbols.iter().map(|symbol| {
            let is_match = |&place: &u32| is_item(format, symbol) && names[place as usize] == symbol.name();
            (0..names.len() as u32).filter(is_match).collect()
        });
        Ok(Self {
            format,
            symbols,
            length: names.len() as u32,
            places: places.collect(),
            classes: Set::default(),
        })
    }

    /// The rests that match at a node, and whether the whole pattern does.
    fn step(&self, symbol: u32, children: &[u32]) -> (Vec<u32>, bool) {
        let is_element = self.format == Format::Xml && children.len() == 2;
        let (below, beside) = children.split_at(if is_element { 1 } else { children.len() });
        let rests_of = |&class: &u32| &self.classes[class as usize].rests;
        let continues = |place: u32| {
            place + 1 == self.length
                || below.iter().any(|child| rests_of(child).binary_search(&(place + 1)).is_ok())
        };
        let mut rests: Vec<u32> =
            self.places[symbol as usize].iter().copied().filter(|&at| continues(at)).collect();
        let starts_here = rests.first() == Some(&0);
        rests.extend(beside.iter().flat_map(rests_of));
        rests.retain(|&place| place > 0);
        rests.sort_unstable();
        rests.dedup();
        (rests, starts_here)
    }

    /// The class of a node for the question whether the pattern occurs, and whether it starts there.
    fn search(&mut self, symbol: u32, children: &[u32], is_all: bool) -> (u32, bool) {
        let (mut rests, starts_here) = self.step(symbol, children);
        let has_occurrence = starts_here || children.iter().any(|&child| self.has_occurrence(child));
        if has_occurrence && is_all {
            rests.clear();
        }
        (self.number(Class { rests, has_occurrence }), starts_here)
    }

    fn number(&mut self, class: Class) -> u32 {
        self.classes.insert_full(class).0 as u32
    }

    pub fn has_occurrence(&self, class: u32) -> bool {
        self.classes[class as usize].has_occurrence
    }
}

impl Algebra for Pattern<'_> {
    fn class(&mut self, symbol: u32, children: &[u32]) -> u32 {
        self.search(symbol, children, true).0
    }

    fn cost(&self) -> usize {
        1 + self.length as usize / 16
    }
}

fn classes(children: &[&Measured]) -> Vec<u32> {
    children.iter().map(|child| child.class).collect()
}

/// `own` plus the number of each child.
fn total(own: bool, children: &[&Measured]) -> Affine {
    children.iter().fold(Affine::constant(own.into()), |sum, child| sum.plus(&child.number))
}

/// Measures the nodes at which the pattern starts.
pub(super) struct Count<'a>(pub Pattern<'a>);

impl Measure for Count<'_> {
    fn node(&mut self, symbol: u32, children: &[&Measured]) -> Measured {
        let (rests, starts_here) = self.0.step(symbol, &classes(children));
        let class = self.0.number(Class { rests, has_occurrence: false });
        Measured { class, number: total(starts_here, children) }
    }
}

/// Measures the items before the first occurrence, which is all of them if there is none.
pub(super) struct Before<'a>(pub Pattern<'a>);

impl Before<'_> {
    /// A node's class, whether it counts itself, and how many of its children count.
    fn step(&mut self, symbol: u32, children: &[u32]) -> (u32, bool, usize) {
        let Self(pattern) = self;
        let (class, starts_here) = pattern.search(symbol, children, false);
        if starts_here {
            return (class, false, 0);
        }
        let first = children.iter().position(|&child| pattern.has_occurrence(child));
        let is_item = is_item(pattern.format, &pattern.symbols[symbol as usize]);
        (class, is_item, first.map_or(children.len(), |first| first + 1))
    }
}

impl Measure for Before<'_> {
    fn node(&mut self, symbol: u32, children: &[&Measured]) -> Measured {
        let (class, own, passed) = self.step(symbol, &classes(children));
        Measured { class, number: total(own, &children[..passed]) }
    }
}

/// [`Before`] with its number capped, which makes it finite. That finds an early occurrence in a tree
/// whose exact numbers are out of reach.
pub(super) struct Early<'a> {
    before: Before<'a>,
    cap: u32,
    classes: Set<(u32, u32)>,
}

impl<'a> Early<'a> {
    pub fn new(pattern: Pattern<'a>, cap: u32) -> Self {
        Self { before: Before(pattern), cap, classes: Set::default() }
    }

    /// The position of the first occurrence in a tree of this class, if it is under the cap.
    pub fn position(&self, class: u32) -> Option<u32> {
        Some(self.classes[class as usize].1).filter(|&position| position < self.cap)
    }
}

impl Algebra for Early<'_> {
    fn class(&mut self, symbol: u32, children: &[u32]) -> u32 {
        let (classes, numbers): (Vec<u32>, Vec<u32>) =
            children.iter().map(|&child| self.classes[child as usize]).unzip();
        let (class, own, passed) = self.before.step(symbol, &classes);
        let number = numbers[..passed].iter().fold(u32::from(own), |sum, &number| self.cap.min(sum + number));
        self.classes.insert_full((class, number)).0 as u32
    }

    fn cost(&self) -> usize {
        self.before.0.cost()
    }
}

/// Measures all nodes.
pub(super) struct Nodes<const IS_CAPPED: bool>;

impl<const IS_CAPPED: bool> Measure for Nodes<IS_CAPPED> {
    const IS_CAPPED: bool = IS_CAPPED;

    fn node(&mut self, _: u32, children: &[&Measured]) -> Measured {
        Measured { class: 0, number: total(true, children) }
    }
}
