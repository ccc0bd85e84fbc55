//! Marks the nodes at which a path ends, so that they can be counted.

use super::pattern::Pattern;
use crate::program::automata::{Piece, Rule, Rules, State};
use crate::program::limits::Fuel;
use crate::program::{Result, Set, Symbol};

/// The name that those nodes get. The others get none.
pub(super) const MARK: &str = "end";

/// A state is the places in the pattern, past the first, that a node may match.
pub(super) fn marking(pattern: &Pattern<'_>, mut fuel: Fuel) -> Result<Rules> {
    let (mut known, mut states) = (Set::from_iter([Vec::new()]), Vec::new());
    while let Some(open) = known.get_index(states.len()).cloned() {
        let mut state = State::default();
        for (symbol, places) in pattern.symbols.iter().zip(&pattern.places) {
            fuel.spend(8 + places.len() + symbol.rank() as usize)?;
            let matched = places.iter().filter(|&&place| place == 0 || open.binary_search(&place).is_ok());
            let mut next: Vec<u32> = matched.map(|place| place + 1).collect();
            let name = if next.pop_if(|&mut last| last == pattern.length).is_some() { MARK } else { "" };
            let (below, beside) = (known.insert_full(next).0, states.len());
            let calls = (0..symbol.rank()).map(|child| {
                let is_below = (child as usize) < pattern.children_below(symbol.rank() as usize);
                Piece::call(child, if is_below { below } else { beside } as u32)
            });
            let output = [Piece::Symbol(Symbol::new(name, symbol.rank()))].into_iter().chain(calls);
            state.by_symbol.insert(symbol.clone(), vec![Rule::with_output(output.collect())]);
        }
        states.push(state);
    }
    Ok(Rules { states })
}
