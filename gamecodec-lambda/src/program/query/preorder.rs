//! The nodes of a program's tree in preorder, as a straight-line program: a grammar of one word.

use super::measure::{Measured, Summary};
use crate::program::Set;

/// The preorder of a context that repeats its holes more often than this is not written down.
const MOST_REPEATED_HOLES: usize = 64;

/// Words, of which the first are the term's symbols and each later one joins two earlier ones.
pub(in crate::program) struct StraightLine {
    pub symbols: u32,
    pub pairs: Vec<[u32; 2]>,
    /// The parts that were joined since steps were last charged.
    unpaid: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Word(u32),
    Hole(u64),
}

/// The preorder of a tree with unknown subtrees, or `None` if it has too many of those.
pub(super) type Template = Option<Vec<Part>>;

impl StraightLine {
    pub fn new(symbols: u32) -> Self {
        Self { symbols, pairs: Vec::new(), unpaid: 0 }
    }

    fn concat<'a>(&mut self, pieces: impl Iterator<Item = Option<&'a [Part]>>) -> Template {
        let mut parts: Vec<Part> = Vec::new();
        for piece in pieces {
            self.unpaid += piece?.len();
            for &part in piece? {
                if let (Some(Part::Word(last)), Part::Word(next)) = (parts.last_mut(), part) {
                    self.pairs.push([*last, next]);
                    *last = self.symbols + self.pairs.len() as u32 - 1;
                } else {
                    parts.push(part);
                }
            }
        }
        let holes =
            || parts.iter().filter_map(|part| if let Part::Hole(hole) = part { Some(hole) } else { None });
        let is_short = holes().count() <= MOST_REPEATED_HOLES
            || holes().count() <= MOST_REPEATED_HOLES + Set::from_iter(holes()).len();
        is_short.then_some(parts)
    }

    /// Something about `word`, from that thing about each symbol and how it adds up.
    pub fn fold<T: Default>(&self, symbol: impl Fn(u32) -> T, join: impl Fn(&T, &T) -> T, word: u32) -> T {
        let pairs = &self.pairs[..(word + 1).saturating_sub(self.symbols) as usize];
        let mut last_uses = vec![0; self.symbols as usize + pairs.len()];
        for (index, pair) in pairs.iter().enumerate() {
            pair.iter().for_each(|&part| last_uses[part as usize] = index);
        }
        let mut values: Vec<T> = (0..self.symbols).map(symbol).collect();
        for (index, pair) in pairs.iter().enumerate() {
            values.push(join(&values[pair[0] as usize], &values[pair[1] as usize]));
            for &part in pair.iter().filter(|&&part| last_uses[part as usize] == index) {
                values[part as usize] = T::default();
            }
        }
        values.swap_remove(word as usize)
    }
}

impl Summary for StraightLine {
    type Formula = Template;

    fn unknown(name: u64) -> Template {
        Some(vec![Part::Hole(name)])
    }

    fn node(&mut self, symbol: u32, children: &[&Measured<Template>]) -> Measured<Template> {
        let (own, children) = ([Part::Word(symbol)], children.iter().map(|child| child.formula.as_deref()));
        Measured { class: 0, formula: self.concat([Some(&own[..])].into_iter().chain(children)) }
    }

    fn is_usable(formula: &Template) -> bool {
        formula.is_some()
    }

    fn substitute<'a>(
        &mut self,
        formula: &'a Template,
        value: impl Fn(u64) -> Option<&'a Template>,
    ) -> Template {
        self.concat(formula.as_ref()?.iter().map(|part| {
            let value = if let Part::Hole(name) = *part { value(name) } else { None };
            value.map_or(Some(std::slice::from_ref(part)), Option::as_deref)
        }))
    }

    fn settle(&mut self, formula: &mut Template) -> usize {
        1 + Self::words(formula) + std::mem::take(&mut self.unpaid)
    }

    fn words(formula: &Template) -> usize {
        formula.as_ref().map_or(0, |parts| 2 * parts.len())
    }
}
