//! Decodes a set or a map over an old one, from the wire.
//!
//! Keys that have not changed stay where they are. Otherwise the old ones are taken out, decoded over and put back.

use alloc::vec::Vec;
use core::mem::{needs_drop, replace};

use super::{Entries, Members, Set, by_code, by_number, repeated_member};
use crate::bits::Take;
use crate::error::{Error, Result};
use crate::game::{Game, Source};
use crate::place::Place;
use crate::player::parts::within;
use crate::player::traits::SourceImpl;
use crate::player::wire::Wire;

/// A source that goes on from here by itself, with a copy of the budget.
fn fork<S: SourceImpl>(source: &mut S) -> Option<Wire<S::In>> {
    Some(Wire { bits: source.input().fork()?, budget: *source.budget() })
}

impl<G> Set<G> {
    pub(super) fn decode_set_into<C: Members>(&self, set: &mut C, source: &mut impl Source) -> Result<()>
    where
        G: Game<C::Item>,
    {
        let (size, count) = (self.size::<C::Item, C::Item>(), set.members().len());
        if self.skip_same_keys(size, count, |member| set.find(member), source) {
            return Ok(());
        }
        let members = if const { needs_drop::<C::Item>() } {
            let (mut members, mut old) = (Vec::with_capacity(count), set.take_members());
            self.decode_each(size, &mut old.next(), source, &mut |member| {
                members.extend(replace(member, old.next()));
                Ok(())
            })?;
            members
        } else {
            self.decode_keys(size, source)?
        };
        set.refill(members, self.repeats).ok_or_else(repeated_member)
    }

    pub(super) fn decode_map_into<C: Entries, S: Source>(
        &self,
        values: &impl Game<C::Value>,
        map: &mut C,
        source: &mut S,
    ) -> Result<()>
    where
        G: Game<C::Key>,
    {
        let (size, count) = (self.size::<C::Key, (C::Key, C::Value)>(), map.entries().len());
        let start = fork(source);
        if self.skip_same_keys(size, count, |key| map.find(key), source)
            && let Some(mut start) = start
        {
            // All the keys come before the first value, and reading them again saves keeping a list of them.
            let mut index = 0..;
            return self.scan(size, &mut start, &mut |key| {
                let value = map.value_mut(key).ok_or_else(repeated_member)?;
                self.at(index.next().unwrap_or(0), key, source, |source| values.decode_into(value, source))
            });
        }

        // A value stays with its key, or in time each would have the capacity of the largest.
        let mut kept = Vec::new();
        if const { needs_drop::<C::Value>() }
            && count > 0
            && let Some(mut ahead) = start
        {
            kept.reserve(count);
            self.scan(size, &mut ahead, &mut |key| {
                kept.push(map.take_entry(key));
                Ok(())
            })?;
        }
        let mut entries = Vec::with_capacity(count);
        {
            let (mut kept, mut others) = (kept.into_iter(), map.take_entries());
            let mut next = || kept.next().flatten().or_else(|| others.next()).unzip();
            let (mut key, mut value) = next();
            self.decode_each(size, &mut key, source, &mut |key| {
                let (next_key, next_value) = next();
                entries.extend(replace(key, next_key).map(|key| (key, replace(&mut value, next_value))));
                Ok(())
            })?;
        }
        let entries = entries.into_iter().enumerate().map(|(index, (key, old))| {
            let value = self.at(index, &key, source, |source| match old {
                Some(mut value) => values.decode_into(&mut value, source).map(|()| value),
                None => values.decode(source),
            })?;
            Ok((key, value))
        });
        map.refill(entries)?.ok_or_else(repeated_member)
    }

    /// Plays the value of the entry at `index`.
    fn at<K, S: Source, R>(
        &self,
        index: usize,
        key: &K,
        source: &mut S,
        value: impl FnOnce(&mut S) -> Result<R>,
    ) -> Result<R>
    where
        G: Game<K>,
    {
        source.input().fence();
        within(source, Place::Element(index), |source| self.under(key, source, value))
    }

    /// Moves past the keys if they are just the `count` old ones, which `find` looks up. Only integers and strings
    /// can be: other keys may be equal and yet differ, as in a skipped field.
    fn skip_same_keys<'a, K: 'a>(
        &self,
        size: usize,
        count: usize,
        find: impl Fn(&K) -> Option<&'a K>,
        source: &mut impl Source,
    ) -> bool
    where
        G: Game<K>,
    {
        let number = |key: &K| self.item.ordinal().map(|ordinal| (ordinal.to_number)(key));
        let can_tell = !self.repeats && (self.item.ordinal().is_some() || self.item.is_string());
        let Some(mut ahead) = fork(source).filter(|_| can_tell) else { return false };
        let mut found = 0;
        let outcome = self.scan(size, &mut ahead, &mut |key| {
            // Only an error stops the scan.
            find(key)
                .filter(|old| number(old) == number(key))
                .map(|_| found += 1)
                .ok_or_else(Error::truncated)
        });
        let are_same = outcome.is_ok() && found == count;
        if are_same {
            *source.input() = ahead.bits;
            *source.budget() = ahead.budget;
        }
        are_same
    }

    /// Shows `visit` the keys, each decoded over the one before.
    fn scan<K>(
        &self,
        size: usize,
        source: &mut impl Source,
        visit: &mut dyn FnMut(&K) -> Result<()>,
    ) -> Result<()>
    where
        G: Game<K>,
    {
        let mut key = None;
        self.item.swap_spare(&mut key);
        let outcome =
            self.decode_each(size, &mut key, source, &mut |key| key.as_ref().map_or(Ok(()), &mut *visit));
        if key.is_some() {
            self.item.swap_spare(&mut key);
        }
        outcome
    }

    /// Decodes each key over what is in `key`, which `visit` then gets, and may replace.
    fn decode_each<K>(
        &self,
        size: usize,
        key: &mut Option<K>,
        source: &mut impl Source,
        visit: &mut dyn FnMut(&mut Option<K>) -> Result<()>,
    ) -> Result<()>
    where
        G: Game<K>,
    {
        let Some(ordinal) = self.item.ordinal() else {
            return by_code::decode_each(self, size, key, source, visit);
        };
        let (layout, count) = by_number::take_count(self, &ordinal, size, source)?;
        by_number::take_members(self, &layout, count, source, |new| {
            *key = Some(new);
            visit(key)
        })
    }
}
