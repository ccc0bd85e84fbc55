//! Replacing in text, where a space between two words is implied and any other is a symbol.
//!
//! A replacement can make either kind into the other. So the transducer puts the implied spaces back, replaces,
//! and takes them out again.

use super::replace::writing;
use super::rules::{Piece, State};
use crate::program::format::words::{
    JOINT, as_typed, composed, ends_in_letter, is_white_space, starts_with_letter,
};
use crate::program::{Error, ErrorKind, Map, Program, Result, Set, Symbol};

const SPACE: &[u8] = b" ";

/// Whether putting `to` for `from` leaves the spaces around it as they are.
fn keeps_spaces(from: &[Vec<u8>], to: &[Vec<u8>]) -> bool {
    let sides = |names: &[Vec<u8>]| {
        let (first, last) = (names.first()?, names.last()?);
        let kinds =
            [starts_with_letter(first), is_white_space(first), ends_in_letter(last), is_white_space(last)];
        (first != SPACE && last != SPACE).then_some(kinds)
    };
    sides(from).is_some() && sides(from) == sides(to)
}

/// How the output so far ends.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Ending {
    #[default]
    Other,
    WhiteSpace,
    Word,
    /// The space is not written until it is known that no word follows.
    WordAndSpace,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Position<'a> {
    is_after_word: bool,
    /// What has matched the start of the pattern and is held back, as the text spells it.
    held: Vec<&'a [u8]>,
    ending: Ending,
}

/// A symbol's name, or `None` for the matched symbol when that is a word.
type Spelling<'a> = Option<&'a [u8]>;

/// The output of one rule, as it is built.
struct RuleWriter<'a> {
    from: &'a [&'a [u8]],
    to: &'a [&'a [u8]],
    /// The text's other spellings of the pattern's names, each with that name.
    variants: &'a Map<&'a [u8], Vec<u8>>,
    position: Position<'a>,
    pieces: Vec<Piece>,
}

impl<'a> RuleWriter<'a> {
    fn read(&mut self, name: Spelling<'a>) {
        if self.position.is_after_word && name.is_none_or(starts_with_letter) {
            self.replace(Some(SPACE));
        }
        self.replace(name);
        self.position.is_after_word = name.is_none_or(ends_in_letter);
    }

    fn replace(&mut self, name: Spelling<'a>) {
        let Some(name) = name else {
            self.release(self.position.held.len());
            return self.write(None);
        };
        self.position.held.push(name);
        let held = &self.position.held;
        let is_match = |(own, wanted): (&&[u8], &&[u8])| {
            own == wanted || self.variants.get(*own).is_some_and(|typed| typed == wanted)
        };
        let start = (0..held.len()).find(|&start| held[start..].iter().zip(self.from).all(is_match));
        self.release(start.unwrap_or(held.len()));
        if self.position.held.len() == self.from.len() {
            self.position.held.clear();
            self.to.iter().for_each(|&name| self.write(Some(name)));
        }
    }

    /// Writes the first `count` names that are held back.
    fn release(&mut self, count: usize) {
        let kept = self.position.held.split_off(count);
        std::mem::replace(&mut self.position.held, kept).into_iter().for_each(|name| self.write(Some(name)));
    }

    fn write(&mut self, name: Spelling<'_>) {
        let (is_word, is_blank) = (name.is_none_or(starts_with_letter), name.is_some_and(is_white_space));
        match self.position.ending {
            Ending::Word if name == Some(SPACE) => return self.position.ending = Ending::WordAndSpace,
            Ending::Word if is_word => self.push(Some(JOINT)),
            Ending::WordAndSpace if !is_word => self.push(Some(SPACE)),
            _ => {}
        }
        if is_blank && matches!(self.position.ending, Ending::WhiteSpace | Ending::WordAndSpace) {
            self.push(Some(JOINT));
        }
        self.push(name);
        self.position.ending = match name.is_none_or(ends_in_letter) {
            true => Ending::Word,
            false if is_blank => Ending::WhiteSpace,
            false => Ending::Other,
        };
    }

    fn push(&mut self, name: Spelling<'_>) {
        self.pieces.push(name.map_or(Piece::Matched(1), |name| Piece::Symbol(Symbol::new(name, 1))));
    }

    /// Writes all that is held back.
    fn flush(&mut self) {
        self.release(self.position.held.len());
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

/// The symbols that the text must have in a row for `names` to be held back.
fn without_implied_spaces(names: &[&[u8]]) -> Vec<Vec<u8>> {
    let may_be_implied = |at: usize| {
        names[at] == SPACE
            && (at == 0 || ends_in_letter(names[at - 1]))
            && names.get(at + 1).is_some_and(|next| starts_with_letter(next))
    };
    (0..names.len()).filter(|&at| !may_be_implied(at)).map(|at| names[at].to_vec()).collect()
}

/// The transducer's states, or `None` if symbols can be replaced as they are.
pub(super) fn states(typed: &[Vec<u8>], to: &[Vec<u8>], program: &Program) -> Result<Option<Vec<State>>> {
    if program.has_joints()? {
        let message = "an earlier replacement joined more text than could be made whole words; \
                       decompress the program and compress it again";
        return Err(Error::new(ErrorKind::Mismatch, message));
    }
    let names: Vec<Vec<u8>> = typed.iter().map(|name| composed(name)).collect();
    let (from, spellings) = (&with_spaces(&names), program.term().symbols().iter().map(Symbol::name));
    let variants: &Map<&[u8], Vec<u8>> = &(spellings.clone())
        .map(|own| (own, as_typed(own)))
        .filter(|(own, typed)| *own != &typed[..] && from.contains(&&typed[..]))
        .collect();
    if variants.is_empty() && names == typed && keeps_spaces(typed, to) {
        return Ok(None);
    }
    let to = &with_spaces(to);
    let others = spellings.filter(|name| !(starts_with_letter(name) && ends_in_letter(name)));
    let named: Set<&[u8]> = others.chain(from.iter().chain(variants.keys()).copied()).collect();
    let (mut positions, mut states) = (Set::from_iter([Position::default()]), Vec::new());
    let mut occurs: Map<Vec<&[u8]>, bool> = Map::default();
    while let Some(position) = positions.get_index(states.len()).cloned() {
        let writer = || RuleWriter { from, to, variants, position: position.clone(), pieces: Vec::new() };
        let mut state = State::default();
        for name in named.iter().copied().map(Some).chain([None]) {
            let mut writer = writer();
            writer.read(name);
            // Only the mixes of spellings that the text has get states, or each name would double their number.
            let held = &writer.position.held;
            if held.len() > 1 && name.is_some_and(|name| variants.contains_key(name)) {
                if !occurs.contains_key(held) {
                    occurs.insert(held.clone(), program.contains_exactly(&without_implied_spaces(held))?);
                }
                if !occurs[held] {
                    writer.release(held.len());
                }
            }
            let rules = writing(writer.pieces, 1, positions.insert_full(writer.position).0);
            match name {
                Some(name) => state.by_symbol.insert(Symbol::new(name, 1), rules),
                None => state.by_rank.insert(1, rules),
            };
        }
        let mut end = writer();
        end.flush();
        end.pieces.push(Piece::Matched(0));
        state.by_rank.insert(0, writing(end.pieces, 0, 0));
        states.push(state);
    }
    Ok(Some(states))
}
