//! Turns made-up strings and members into ones that a game allows. What is valid already stays as it is.

use alloc::collections::BTreeSet;
use alloc::{string::String, vec::Vec};

use super::len::Len;
use super::text::Str;
use crate::bits::BitBuffer;
use crate::error::{Error, ErrorKind, Result};
use crate::game::wire::Wire;
use crate::game::{Game, Source};
use crate::place::Place;

/// Asks for any string, and gives it only the chars that `letter` returns, and a count of them in `len`.
pub(super) fn text<T: Str>(source: &mut impl Source, len: Len, letter: impl Fn(char) -> char) -> Result<T> {
    let given = source.ask_text()?;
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

/// Decodes `count` entries, and drops each whose key repeats, unless `len` needs it.
pub(super) fn distinct<E, K, S: Source>(
    source: &mut S,
    game: &impl Game<K>,
    len: Len,
    count: usize,
    key: fn(&mut E) -> &mut K,
    entry: impl Fn(&mut S) -> Result<E>,
) -> Result<Vec<E>> {
    let (mut entries, mut codes) = (Vec::new(), BTreeSet::new());
    for index in 0..count {
        source.within(Place::Element(index), |source| {
            let (mut entry, budget) = (entry(source)?, *source.budget());
            let mut is_new = |key: &K| {
                let mut code = Wire { bits: BitBuffer::default(), budget };
                game.encode(key, &mut code).map(|()| codes.insert(code.bits))
            };
            if !is_new(key(&mut entry))? {
                if len.allows(entries.len() + (count - 1 - index)) {
                    return Ok(());
                }
                *key(&mut entry) = next_unused(game, key(&mut entry), is_new)?;
            }
            entries.push(entry);
            Ok(())
        })?;
    }
    Ok(entries)
}

/// The first integer after `key`, going round its domain, that `is_new` accepts.
fn next_unused<K>(game: &impl Game<K>, key: &K, mut is_new: impl FnMut(&K) -> Result<bool>) -> Result<K> {
    if let Some(ordinal) = game.ordinal()
        && let Some(start) = ordinal.domain.index_of((ordinal.to_number)(key))
    {
        for index in (start..=ordinal.domain.last_index()).chain(0..start) {
            let next = (ordinal.from_bits)(ordinal.domain.word_at(index))?;
            if is_new(&next)? {
                return Ok(next);
            }
        }
    }
    Err(Error::fixed(ErrorKind::Invalid, "a member of a set, or a key of a map, is repeated"))
}
