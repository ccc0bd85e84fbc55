//! Occurrences of a sequence of symbols along a downward path.

use super::affine::{Affine, Measure};
use super::machine::Algebra;
use crate::program::format::words::{as_typed, composed, ends_in_letter, starts_with_letter};
use crate::program::format::xml::{ANY_ELEMENT, DOCUMENT};
use crate::program::{Error, ErrorKind, Format, Result, Set, Symbol};

type Measured = super::measure::Measured<Affine>;

/// What a subtree shows of the pattern.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Class {
    /// The places in the pattern, past the first, from which its rest matches at the subtree's top.
    rests: Vec<u32>,
    has_occurrence: bool,
}

pub(super) struct Pattern<'a> {
    format: Format,
    pub symbols: &'a [Symbol],
    pub length: u32,
    /// For each symbol, its places in the pattern.
    pub places: Vec<Vec<u32>>,
    /// For each symbol, the places that it may come before unmatched: a no-break space stands for an implied one.
    gaps: Vec<Vec<u32>>,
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

/// Whether `symbol`, which is `typed` so, matches the name at `place`.
fn is_match(format: Format, names: &[Vec<u8>], place: usize, symbol: &Symbol, typed: &[u8]) -> bool {
    let (wanted, name) = (&names[place][..], symbol.name());
    let is_like = match (format, wanted) {
        (Format::Xml, ANY_ELEMENT) => name != DOCUMENT,
        // Next to a word, a space at the pattern's end is implied by another word.
        (Format::Words, b" ") if place == 0 => {
            names.get(1).is_some_and(|next| starts_with_letter(next)) && ends_in_letter(name)
        }
        (Format::Words, b" ") if place + 1 == names.len() => {
            ends_in_letter(&names[place - 1]) && starts_with_letter(name)
        }
        _ => false,
    };
    is_item(format, symbol) && (wanted == name || wanted == typed || is_like)
}

impl<'a> Pattern<'a> {
    pub fn new(format: Format, symbols: &'a [Symbol], names: &[Vec<u8>]) -> Self {
        let (is_text, length) = (format == Format::Words, names.len() as u32);
        let names: Vec<Vec<u8>> =
            names.iter().map(|name| if is_text { composed(name) } else { name.clone() }).collect();
        let is_gap = |&place: &u32| {
            ends_in_letter(&names[place as usize - 1]) && starts_with_letter(&names[place as usize])
        };
        let (places, gaps) = symbols
            .iter()
            .map(|symbol| {
                let typed = if is_text { as_typed(symbol.name()) } else { symbol.name().to_vec() };
                let places =
                    (0..length).filter(|&place| is_match(format, &names, place as usize, symbol, &typed));
                let gaps =
                    if is_text && typed == b" " { (1..length).filter(is_gap).collect() } else { Vec::new() };
                (places.collect(), gaps)
            })
            .unzip();
        Self { format, symbols, length, places, gaps, classes: Set::default() }
    }

    /// How many of a node's children a path goes on to. The second child of an element is its next sibling.
    pub fn children_below(&self, rank: usize) -> usize {
        if self.format == Format::Xml && rank == 2 { 1 } else { rank }
    }

    /// The rests that match at a node, and whether the whole pattern does.
    fn step(&self, symbol: u32, children: &[u32]) -> (Vec<u32>, bool) {
        let (below, beside) = children.split_at(self.children_below(children.len()));
        let rests_of = |&class: &u32| &self.classes[class as usize].rests;
        let continues = |place: u32| {
            place + 1 == self.length
                || below.iter().any(|child| rests_of(child).binary_search(&(place + 1)).is_ok())
        };
        let mut rests: Vec<u32> =
            self.places[symbol as usize].iter().copied().filter(|&at| continues(at)).collect();
        let starts_here = rests.first() == Some(&0);
        let is_open = |place: &&u32| below.iter().any(|child| rests_of(child).binary_search(place).is_ok());
        rests.extend(self.gaps[symbol as usize].iter().filter(is_open));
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
    children.iter().fold(Affine::constant(own.into()), |sum, child| sum.plus(&child.formula))
}

/// Measures the nodes at which the pattern starts.
pub(super) struct Count<'a>(pub Pattern<'a>);

impl Measure for Count<'_> {
    fn node(&mut self, symbol: u32, children: &[&Measured]) -> Measured {
        let (rests, starts_here) = self.0.step(symbol, &classes(children));
        let class = self.0.number(Class { rests, has_occurrence: false });
        Measured { class, formula: total(starts_here, children) }
    }
}

/// Measures the items before the first occurrence, which is all of them if there is none.
pub(super) struct FirstPosition<'a>(pub Pattern<'a>);

impl FirstPosition<'_> {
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

impl Measure for FirstPosition<'_> {
    fn node(&mut self, symbol: u32, children: &[&Measured]) -> Measured {
        let (class, own, passed) = self.step(symbol, &classes(children));
        Measured { class, formula: total(own, &children[..passed]) }
    }
}

/// [`FirstPosition`] with its number capped, which makes it finite. That finds an early occurrence in a tree
/// whose exact numbers are out of reach.
pub(super) struct CappedPosition<'a> {
    before: FirstPosition<'a>,
    cap: u32,
    classes: Set<(u32, u32)>,
}

impl<'a> CappedPosition<'a> {
    pub fn new(pattern: Pattern<'a>, cap: u32) -> Self {
        Self { before: FirstPosition(pattern), cap, classes: Set::default() }
    }

    /// The position of the first occurrence in a tree of this class, if it is under the cap.
    pub fn position(&self, class: u32) -> Option<u32> {
        Some(self.classes[class as usize].1).filter(|&position| position < self.cap)
    }
}

impl Algebra for CappedPosition<'_> {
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
pub(super) struct NodeCount<const IS_CAPPED: bool>;

impl<const IS_CAPPED: bool> Measure for NodeCount<IS_CAPPED> {
    const IS_CAPPED: bool = IS_CAPPED;

    fn node(&mut self, _: u32, children: &[&Measured]) -> Measured {
        Measured { class: 0, formula: total(true, children) }
    }
}
