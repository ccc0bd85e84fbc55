//! The names that players are told. A [`Place`](crate::Place) holds `&'static str`s, so each distinct name is kept
//! for the life of the process, up to a bound that no stream of descriptions can pass.

use alloc::{boxed::Box, collections::BTreeSet, vec, vec::Vec};
use std::sync::{LazyLock, Mutex, PoisonError};

/// The most variants in an enum, or words in a vocabulary.
pub(super) const MOST_NAMES: usize = 1 << 16;

/// Stands for a name when there is no more room. Only messages show it: no bit depends on a name.
const UNKNOWN: &str = "?";

struct Kept {
    names: BTreeSet<&'static str>,
    lists: BTreeSet<&'static [&'static str]>,
    room: usize,
}

static KEPT: Mutex<Kept> =
    Mutex::new(Kept { names: BTreeSet::new(), lists: BTreeSet::new(), room: 32 << 20 });

/// What an entry costs besides its contents.
const OVERHEAD: usize = 64;

/// The text for ever, if there is room.
pub(super) fn keep(text: &str) -> Option<&'static str> {
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = kept.names.get(text) {
        return Some(known);
    }
    kept.room = kept.room.checked_sub(text.len() + OVERHEAD)?;
    let text: &str = Box::leak(text.into());
    kept.names.insert(text);
    Some(text)
}

pub(super) fn one(name: &str) -> &'static str {
    keep(name).unwrap_or(UNKNOWN)
}

/// There are at most [`MOST_NAMES`].
pub(super) fn list(names: &mut dyn Iterator<Item = &str>) -> &'static [&'static str] {
    static UNKNOWNS: LazyLock<Vec<&str>> = LazyLock::new(|| vec![UNKNOWN; MOST_NAMES]);
    let names: Vec<&'static str> = names.map(one).collect();
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = kept.lists.get(names.as_slice()) {
        return known;
    }
    let Some(room) = kept.room.checked_sub(size_of_val(names.as_slice()) + OVERHEAD) else {
        return &UNKNOWNS[..names.len()];
    };
    let names: &[&str] = names.leak();
    kept.room = room;
    kept.lists.insert(names);
    names
}
