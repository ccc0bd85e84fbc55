//! Making one symbol of the words, or the runs of white space, that a replacement has put side by side.
//!
//! A transducer cannot make new names, so it writes [`JOINT`] between them. Here each piece of the text keeps its
//! first and last symbols apart from the rest, so that they can still grow.

use std::borrow::Cow;

use super::Translation;
use crate::program::builder::{Builder, Id, Var};
use crate::program::format::words::JOINT;
use crate::program::limits::{Fuel, HasFuel};
use crate::program::query::StraightLine;
use crate::program::symbol::{Alphabet, spell_words};
use crate::program::{Format, Map, Program, Result, Symbol};

#[derive(Clone)]
enum Item {
    Symbol(Symbol),
    Defined(Var),
}

#[derive(Clone, Default)]
struct Piece {
    /// At most three, of which the first and the last are symbols.
    items: Vec<Item>,
    joins_before: bool,
    joins_after: bool,
}

struct Joiner<'a> {
    symbols: &'a [Symbol],
    grammar: StraightLine,
    fuel: Fuel,
    out: Builder,
    alphabet: Alphabet,
    definitions: Vec<(Var, Id)>,
    pieces: Map<u32, Piece>,
}

impl Program {
    /// Whether the text has parts that are still to be joined.
    pub(in crate::program) fn has_joints(&self) -> Result<bool> {
        let symbols = self.term.symbols();
        let may_have =
            self.format == Format::Words && symbols.contains(&Symbol::new(JOINT, 1)) && spell_words(symbols);
        Ok(may_have && self.contains_exactly(&[JOINT.to_vec()])?)
    }

    /// The same text, cut as [`Format::Words`] would cut it.
    pub(in crate::program) fn joined(&self) -> Result<Cow<'_, Self>> {
        if !self.has_joints()? {
            return Ok(Cow::Borrowed(self));
        }
        let translation =
            self.join().map_err(|error| error.noting("in joining words after a replacement"))?;
        Ok(Cow::Owned(self.with_term(translation)))
    }

    fn join(&self) -> Result<Translation> {
        let (grammar, word) = self.straight_line(self.limits.steps())?;
        let mut joiner = Joiner {
            symbols: self.term.symbols(),
            grammar,
            fuel: Fuel::for_term(self.limits, self.term.nodes().len()),
            out: Builder::default(),
            alphabet: Alphabet::default(),
            definitions: Vec::new(),
            pieces: Map::default(),
        };
        let whole = joiner.piece(word)?;
        let end = joiner.out.symbol(joiner.alphabet.number(Symbol::end()));
        let body = joiner.spell(whole.items, end);
        let Joiner { mut out, alphabet, definitions, .. } = joiner;
        Ok(Translation { root: out.lets(&definitions, body), builder: out, alphabet })
    }
}

impl HasFuel for Joiner<'_> {
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl Joiner<'_> {
    fn piece(&mut self, word: u32) -> Result<Piece> {
        if let Some(known) = self.pieces.get(&word) {
            return Ok(known.clone());
        }
        let piece = match word.checked_sub(self.grammar.symbols) {
            Some(pair) => self.nested(|joiner| joiner.pair(pair as usize))?,
            None if self.symbols[word as usize].is_end() => Piece::default(),
            None => {
                let symbol = self.symbols[word as usize].clone();
                let is_joint = symbol.name() == JOINT;
                Piece { items: vec![Item::Symbol(symbol)], joins_before: is_joint, joins_after: is_joint }
            }
        };
        self.pieces.insert(word, piece.clone());
        Ok(piece)
    }

    fn pair(&mut self, pair: usize) -> Result<Piece> {
        let [left, right] = self.grammar.pairs[pair];
        let (Piece { mut items, joins_before, joins_after }, mut right) =
            (self.piece(left)?, self.piece(right)?);
        if (joins_after || right.joins_before)
            && let (Some(Item::Symbol(last)), Some(Item::Symbol(first))) =
                (items.last_mut(), right.items.first())
        {
            self.fuel.spend(last.name().len() + first.name().len())?;
            *last = Symbol::new([last.name(), first.name()].concat(), 1);
            right.items.remove(0);
        }
        items.append(&mut right.items);
        if items.len() > 3 {
            let (var, parameter) = (self.out.fresh(), self.out.fresh());
            let middle = items.splice(1..items.len() - 1, [Item::Defined(var)]).collect();
            let rest = self.out.var(parameter);
            let body = self.spell(middle, rest);
            self.definitions.push((var, self.out.lams(&[parameter], body)));
        }
        Ok(Piece { items, joins_before, joins_after: right.joins_after })
    }

    fn spell(&mut self, items: Vec<Item>, rest: Id) -> Id {
        items.into_iter().rfold(rest, |rest, item| {
            let head = match item {
                Item::Symbol(symbol) => self.out.symbol(self.alphabet.number(symbol)),
                Item::Defined(var) => self.out.var(var),
            };
            self.out.app(head, rest)
        })
    }
}
