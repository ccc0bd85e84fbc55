//! Turns made-up strings and members into ones that a game allows. What is valid already stays as it is.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{string::String, vec::Vec};

use super::len::Len;
use super::string::Str;
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::Ordinal;
use crate::game::replay::code_of;
use crate::game::{Game, Source};
use crate::place::Place;
use crate::player::traits::MakeUp;

/// Asks for any string, and gives it only the chars that `letter` returns, and a count of them in `len`.
pub(super) fn text<T: Str>(source: &mut impl Source, len: Len, letter: impl Fn(char) -> char) -> Result<T> {
    let given = source.take_string()?;
    let (least, most) = len.bounds().ok_or_else(|| super::integer::empty_range(ErrorKind::Invalid))?;
    let count = usize::try_from((given.chars().count() as u64).clamp(least, most)).unwrap_or(usize::MAX);
    source.charge::<u8>(count)?;
    let chars = given.chars().cycle().chain(core::iter::repeat('a')).take(count);
    let mut text: String = chars.map(letter).collect();
    while T::CAPACITY.is_some_and(|bytes| text.len() > bytes) && text.chars().count() as u64 > least {
        text.pop();
    }
    source.charge::<u8>(text.len().saturating_sub(count))?;
    T::from_string(text)
}

/// In a value that owns less, a repeated member fails the attempt, and the search makes that member again. That
/// takes a pass over the value for each repeat, so in a larger one the member is replaced on the spot.
const SMALL_VALUE: u64 = 4096;

/// Decodes `count` entries, and drops each whose key repeats, unless `len` needs it.
pub(super) fn distinct<E, K, S: Source>(
    source: &mut S,
    make_up: MakeUp,
    game: &impl Game<K>,
    len: Len,
    count: usize,
    key: fn(&mut E) -> &mut K,
    entry: impl Fn(&mut S) -> Result<E>,
) -> Result<Vec<E>> {
    let (mut entries, mut codes, mut used) = (Vec::new(), BTreeSet::new(), Used::default());
    let mut seeds = 0..;
    for index in 0..count {
        source.within(Place::Element(index), |source| {
            let (mut entry, budget) = (entry(source)?, *source.budget());
            let mut is_new = |key: &K| code_of(game, key, &mut { budget }).map(|code| codes.insert(code));
            let key = key(&mut entry);
            if !is_new(key)? {
                if len.allows(entries.len() + (count - 1 - index)) {
                    return Ok(());
                }
                let unused = match game.ordinal() {
                    Some(ordinal) => used.next_unused(&ordinal, key, is_new)?,
                    None if budget.tally() > SMALL_VALUE => {
                        // That many tries all but surely find the last member that is left.
                        let seeds = seeds.by_ref().take(256 + 16 * entries.len());
                        draw_unused(make_up, game, seeds, source, is_new)?
                    }
                    None => None,
                };
                *key = unused.ok_or_else(|| {
                    Error::fixed(ErrorKind::Invalid, "a member of a set, or a key of a map, is repeated")
                })?;
            }
            entries.push(entry);
            Ok(())
        })?;
    }
    Ok(entries)
}

/// Stretches of indices that are known to be used: the last of each, by its first.
#[derive(Default)]
struct Used(BTreeMap<u128, u128>);

impl Used {
    /// The first integer after `key`, going round its domain, that `is_new` accepts.
    fn next_unused<K>(
        &mut self,
        ordinal: &Ordinal<K>,
        key: &K,
        mut is_new: impl FnMut(&K) -> Result<bool>,
    ) -> Result<Option<K>> {
        let Some(start) = ordinal.domain.index_of((ordinal.to_number)(key)) else { return Ok(None) };
        for start in [start, 0] {
            while let Some(index) = self.claim(start, ordinal.domain.last_index()) {
                let next = (ordinal.from_bits)(ordinal.domain.word_at(index))?;
                if is_new(&next)? {
                    return Ok(Some(next));
                }
            }
        }
        Ok(None)
    }

    /// Adds the first index in `start..=most` that is in no stretch.
    fn claim(&mut self, start: u128, most: u128) -> Option<u128> {
        let (first, index) = match self.0.range(..=start).next_back() {
            Some((&first, &last)) if last >= start.saturating_sub(1) => (first, last.checked_add(1)?),
            _ => (start, start),
        };
        (index <= most).then(|| {
            let last = index.checked_add(1).and_then(|next| self.0.remove(&next));
            self.0.insert(first, last.unwrap_or(index));
            index
        })
    }
}

/// The first key that `is_new` accepts, of those that `seeds` give. It takes no answers from `source`, so the same
/// answers still give the same value.
fn draw_unused<K>(
    make_up: MakeUp,
    game: &impl Game<K>,
    seeds: impl Iterator<Item = u64>,
    source: &mut impl Source,
    mut is_new: impl FnMut(&K) -> Result<bool>,
) -> Result<Option<K>> {
    let limits = source.budget().limits();
    for (failures, seed) in seeds.enumerate() {
        let length = 16 + failures.min(240);
        let mut key = None;
        make_up(limits, seed, length, &mut |source| game.decode(source).map(|made| key = Some(made)))?;
        let Some(key) = key else { break };
        if is_new(&key)? {
            code_of(game, &key, source.budget())?;
            return source.charge::<u8>(0).map(|()| Some(key));
        }
        source.budget().skip(8 * length as u64);
    }
    Ok(None)
}
