//! The transducer that replaces one pattern by another.

use super::replace_words;
use super::rules::{Piece, Rule, Rules, State};
use crate::program::{Error, ErrorKind, Format, Map, Program, Result, Set, Symbol, query};

pub(super) fn rules(program: &Program, from: &[u8], to: &[u8]) -> Result<Rules> {
    let (format, symbols) = (program.format(), program.term().symbols());
    let (from, to) = (query::names(format, from)?, format.names(to)?);
    if format == Format::Words
        && let Some(states) = replace_words::states(&from, &to, program)?
    {
        return Ok(Rules { states });
    }
    let ranks: Set<u32> = symbols.iter().map(Symbol::rank).collect();
    let states = match (format, &from[..], &to[..]) {
        (Format::Xml, [from], [to]) if [from, to].iter().all(|name| format.admits(&Symbol::new(name, 2))) => {
            vec![renaming(from, to, &ranks, [2])]
        }
        (Format::Xml, ..) => {
            return Err(Error::new(ErrorKind::Mismatch, "in XML, only one element name can replace another"));
        }
        (Format::Tree, [from], [to]) => vec![renaming(from, to, &ranks, ranks.iter().copied())],
        _ => replacing(&from, &to, &ranks),
    };
    Ok(Rules { states })
}

fn letters(names: &[Vec<u8>]) -> impl Iterator<Item = Piece> {
    names.iter().map(|name| Piece::Symbol(Symbol::new(name, 1)))
}

/// Writes `before`, then goes on with each of `rank` children from `state`.
pub(super) fn writing(before: impl IntoIterator<Item = Piece>, rank: u32, state: usize) -> Vec<Rule> {
    let calls = (0..rank).map(|child| Piece::call(child, state as u32));
    vec![Rule::with_output(before.into_iter().chain(calls).collect())]
}

/// The state that writes the letters that it `held` back, then copies the node and starts afresh.
fn copying(held: &[Vec<u8>], ranks: &Set<u32>) -> State {
    let by_rank =
        ranks.iter().map(|&rank| (rank, writing(letters(held).chain([Piece::Matched(rank)]), rank, 0)));
    State { by_rank: by_rank.collect(), ..State::default() }
}

fn renaming(from: &[u8], to: &[u8], ranks: &Set<u32>, renamed: impl IntoIterator<Item = u32>) -> State {
    let rule = |rank| (Symbol::new(from, rank), writing([Piece::Symbol(Symbol::new(to, rank))], rank, 0));
    State { by_symbol: renamed.into_iter().map(rule).collect(), ..copying(&[], ranks) }
}

/// For each state, the letters that lead anywhere but to state 0.
type Moves<'a> = Vec<Map<&'a [u8], usize>>;

/// The automaton of Knuth, Morris and Pratt. State n holds back the first n letters of `pattern`.
fn moves(pattern: &[Vec<u8>]) -> Moves<'_> {
    let (mut moves, mut fallback) = (Moves::new(), None);
    for (held, letter) in pattern.iter().enumerate() {
        let mut row = fallback.map_or_else(Map::default, |state: usize| moves[state].clone());
        fallback = Some(row.insert(&letter[..], held + 1).unwrap_or(0));
        moves.push(row);
    }
    moves
}

fn replacing(from: &[Vec<u8>], to: &[Vec<u8>], ranks: &Set<u32>) -> Vec<State> {
    let state = |(held, row): (usize, &Map<&[u8], usize>)| {
        let by_symbol = row.iter().map(|(letter, &next)| {
            let (written, next) = if next == from.len() { (to, 0) } else { (&from[..held + 1 - next], next) };
            (Symbol::new(letter, 1), writing(letters(written), 1, next))
        });
        State { by_symbol: by_symbol.collect(), ..copying(&from[..held], ranks) }
    };
    moves(from).iter().enumerate().map(state).collect()
}
