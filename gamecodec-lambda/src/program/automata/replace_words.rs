//! Replacing in text, where a space between two words is implied and any other is a symbol.
//!
//! A replacement can make either kind into the other. So the transducer puts the implied spaces back, replaces,
//! and takes them out again.

use super::replace::{Moves, moves, writing};
use super::rules::{Piece, State};
use crate::program::format::words::{as_typed, composed, ends_in_letter, starts_with_letter};
use crate::program::{Map, Set, Symbol};

const SPACE: &[u8] = b" ";

/// Gives each name that the text lacks the form that it has there, with other accents or line ends.
pub(super) fn respell(names: &mut [Vec<u8>], symbols: &[Symbol]) {
    let spellings = || symbols.iter().map(Symbol::name);
    for name in names.iter_mut().filter(|name| *name != SPACE && spellings().all(|own| own != *name)) {
        let wanted = composed(name);
        if let Some(own) = spellings().find(|own| as_typed(own) == wanted) {
            *name = own.to_vec();
        }
    }
}

/// Whether putting `to` for `from` leaves the spaces around it as they are.
pub(super) fn keeps_spaces(from: &[Vec<u8>], to: &[Vec<u8>]) -> bool {
    let sides = |names: &[Vec<u8>]| {
        let (first, last) = (names.first()?, names.last()?);
        (first != SPACE && last != SPACE).then(|| (starts_with_letter(first), ends_in_letter(last)))
    };
    sides(from).is_some() && sides(from) == sides(to)
}

/// How the output so far ends.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Ending {
    #[default]
    Other,
    Word,
    /// The space is not written until it is known that no word follows.
    WordAndSpace,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Position {
    is_after_word: bool,
    /// How much of the pattern has matched, and is held back.
    held: usize,
    ending: Ending,
}

/// A symbol's name, or `None` for the matched symbol when that is a word.
type Spelling<'a> = Option<&'a [u8]>;

/// The output of one rule, as it is built.
struct RuleWriter<'a> {
    from: &'a [&'a [u8]],
    to: &'a [&'a [u8]],
    moves: &'a Moves<'a>,
    position: Position,
    pieces: Vec<Piece>,
}

impl RuleWriter<'_> {
    fn read(&mut self, name: Spelling<'_>) {
        if self.position.is_after_word && name.is_none_or(starts_with_letter) {
            self.replace(Some(SPACE));
        }
        self.replace(name);
        self.position.is_after_word = name.is_none_or(ends_in_letter);
    }

    fn replace(&mut self, name: Spelling<'_>) {
        let held = self.position.held;
        let next = name.and_then(|name| self.moves[held].get(name).copied()).unwrap_or(0);
        if next == self.from.len() {
            self.to.iter().for_each(|&name| self.write(Some(name)));
        } else {
            let read = self.from[..held].iter().map(|&name| Some(name)).chain([name]);
            read.take(held + 1 - next).for_each(|name| self.write(name));
        }
        self.position.held = next % self.from.len();
    }

    fn write(&mut self, name: Spelling<'_>) {
        match (self.position.ending, name.is_none_or(starts_with_letter)) {
            (Ending::Word, _) if name == Some(SPACE) => return self.position.ending = Ending::WordAndSpace,
            // A symbol with no text keeps a space from being implied.
            (Ending::Word, true) => self.push(Some(b"")),
            (Ending::WordAndSpace, false) => self.push(Some(SPACE)),
            _ => {}
        }
        self.push(name);
        self.position.ending = if name.is_none_or(ends_in_letter) { Ending::Word } else { Ending::Other };
    }

    fn push(&mut self, name: Spelling<'_>) {
        self.pieces.push(name.map_or(Piece::Matched(1), |name| Piece::Symbol(Symbol::new(name, 1))));
    }

    /// Writes all that is held back.
    fn flush(&mut self) {
        self.from[..self.position.held].iter().for_each(|&name| self.write(Some(name)));
        if self.position.ending == Ending::WordAndSpace {
            self.push(Some(SPACE));
        }
    }
}

fn with_spaces(names: &[Vec<u8>]) -> Vec<&[u8]> {
    let mut spaced: Vec<&[u8]> = Vec::new();
    for name in names {
        let is_implied = spaced.last().is_some_and(|last| ends_in_letter(last)) && starts_with_letter(name);
        spaced.extend(is_implied.then_some(SPACE).into_iter().chain([&name[..]]));
    }
    spaced
}

pub(super) fn states(from: &[Vec<u8>], to: &[Vec<u8>], symbols: &[Symbol]) -> Vec<State> {
    let (from, to) = (&with_spaces(from), &with_spaces(to));
    let moves = &moves(from);
    let others =
        symbols.iter().map(Symbol::name).filter(|name| !(starts_with_letter(name) && ends_in_letter(name)));
    let named: Set<&[u8]> = others.chain(from.iter().copied()).collect();
    let (mut positions, mut states) = (Set::from_iter([Position::default()]), Vec::new());
    while let Some(&position) = positions.get_index(states.len()) {
        let writer = || RuleWriter { from, to, moves, position, pieces: Vec::new() };
        let mut rule = |name: Spelling<'_>| {
            let mut writer = writer();
            writer.read(name);
            writing(writer.pieces, 1, positions.insert_full(writer.position).0)
        };
        let by_symbol = named.iter().map(|&name| (Symbol::new(name, 1), rule(Some(name)))).collect();
        let mut end = writer();
        end.flush();
        end.pieces.push(Piece::Matched(0));
        let by_rank = Map::from_iter([(0, writing(end.pieces, 0, 0)), (1, rule(None))]);
        states.push(State { by_symbol, by_rank, ..State::default() });
    }
    states
}
