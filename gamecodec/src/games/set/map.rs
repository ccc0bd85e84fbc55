//! Maps: the set of the keys, then their values in the same order.

use alloc::{boxed::Box, vec::Vec};

use super::{Entries, Set, permutation, repeated_member, set};
use crate::bits::Take;
use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::len::Len;
use crate::place::Place;
use crate::player::limit::{descend, has_room, nested, on_new_stack};
use crate::player::parts::{packed, try_fast};

/// A map: the [`set`] of its keys, then `value` for each.
pub const fn map<K, V>(key: K, value: V) -> Map<K, V> {
    Map { keys: set(key), value }
}

/// The game that [`map`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Map<K, V> {
    keys: Set<K>,
    value: V,
}

impl<K, V> Map<K, V> {
    /// Allows only the counts of entries in `len`.
    #[must_use]
    pub fn with_len(self, len: Len) -> Self {
        Self { keys: self.keys.with_len(len), ..self }
    }
}

impl<C: Entries, K: Game<C::Key>, V: Game<C::Value>> Game<C> for Map<K, V> {
    fn encode<S: Sink>(&self, map: &C, sink: &mut S) -> Result<()> {
        self.keys.encode_entries(
            Some(&self.value),
            map.entries(),
            map.entries().map(|(key, _)| key),
            || C::KEEPS_ORDER,
            C::are_distinct,
            sink,
        )
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<C> {
        if const { K::MAX_BITS.is_none() || V::MAX_BITS.is_none() } && !has_room(source) {
            return on_new_stack(source, |source| self.decode(source));
        }
        let value = |source: &mut S| self.value.decode(source);
        let entry = |source: &mut S| {
            let key = source.within(Place::Key, |source| self.keys.item.decode(source))?;
            self.keys.under(&key, source, |source| source.decode_part(&self.value)).map(|value| (key, value))
        };
        let build = |mut entries: Vec<_>, source: &mut S| {
            if const { C::KEEPS_ORDER } {
                permutation::decode(&mut entries, source)?;
            }
            Ok(C::from_entries(entries))
        };
        let listed = |source: &mut S| build(self.keys.decode_listed(source, |(key, _)| key, entry)?, source);
        let size = self.keys.size::<C::Key, (C::Key, C::Value)>();
        let spelled = |source: &mut S| {
            let entries = self.keys.decode_keys(size, source)?.into_iter().enumerate().map(|(index, key)| {
                source.input().fence();
                let value =
                    source.within(Place::Element(index), |source| self.keys.under(&key, source, value))?;
                Ok((key, value))
            });
            if const { C::KEEPS_ORDER } {
                build(entries.collect::<Result<_>>()?, source)
            } else {
                C::try_collect(entries)
            }
        };
        descend(source, size, false, |source| packed(source, listed, spelled))?.ok_or_else(repeated_member)
    }

    fn decode_into<S: Source>(&self, map: &mut C, source: &mut S) -> Result<()> {
        let fresh = |map: &mut C, source: &mut S| self.decode(source).map(|new| *map = new);
        let size = self.keys.size::<C::Key, (C::Key, C::Value)>();
        try_fast(source, |source| {
            (!C::KEEPS_ORDER)
                .then(|| nested(source, size, |source| self.keys.decode_map_into(&self.value, map, source)))
        })
        .unwrap_or_else(|| fresh(map, source))
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        let (keys, value) = (Box::new(self.keys.describe(scope)), Box::new(self.value.shape(scope)));
        permutation::describe(Shape::Map { keys, value }, C::KEEPS_ORDER)
    }

    crate::game::described!(|self, describer| {
        let (key, value) = (self.keys.item.describe_type(describer)?, self.value.describe_type(describer)?);
        let json = TypeJson::new("map").with("key", key).with("value", value);
        self.keys.describe_members::<_, (C::Key, C::Value)>(json, C::KEEPS_ORDER, describer)
    });
}
