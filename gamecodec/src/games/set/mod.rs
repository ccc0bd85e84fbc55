//! Sets, multisets and maps. No code spells a wrong order or a forbidden repeat.
//!
//! Integers are coded together ([`by_number`]), and other members one by one in the order of their codes
//! ([`by_code`]).

mod by_code;
mod by_game;
mod by_number;
mod containers;
mod interpolative;
mod map;
pub(crate) mod permutation;
mod reuse;
mod scratch;

use alloc::{boxed::Box, vec::Vec};

pub use self::by_game::{SetByGame, multiset_by_game, set_by_game};
#[cfg(any(feature = "std", feature = "hashbrown", feature = "indexmap"))]
pub(crate) use self::containers::HashKey;
pub(crate) use self::containers::OrdKey;
#[cfg(feature = "indexmap")]
pub(crate) use self::containers::all_differ;
#[cfg(any(feature = "arrayvec", feature = "heapless", feature = "smallvec"))]
pub(crate) use self::containers::has_repeats;
pub use self::containers::{Entries, Members};
pub use self::map::{Map, map};
use self::scratch::{Order, Scratch};
use super::len::Len;
use super::list::{push_toward, with_room};
use crate::bits::Put;
use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "description")]
use crate::game::describe::{Describer, TypeJson};
use crate::game::key::under_key;
use crate::game::loss::{is_watched, note_loss, reread, watch};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Plain, Sink, Source};
use crate::limits::Budget;
use crate::place::Place;
use crate::player::limit::{charge, descend, has_room, nested, on_new_stack};
#[cfg(feature = "generate")]
use crate::player::parts::try_repair;
use crate::player::parts::{packed, try_fast, within};
use crate::player::span::{self, Span};
use crate::player::traits::Player;

/// A set of what `item` plays. On a `Vec`, a repeat is an error and the members decode in ascending order.
///
/// k integers out of n take about log₂ C(n, k) bits: a random set takes at most 0.6 k + 2 log₂ n more. Other
/// members take their own codes, less what their order tells, and a bit each.
///
/// ```
/// use gamecodec::{Codec, games::{range, set}};
///
/// let items = Codec::of(set(range(0..64u8)));
/// assert_eq!(items.from_slice::<Vec<u8>>(&items.to_vec(&vec![3, 1])?)?, [1, 3]);
/// assert_eq!(items.to_vec(&vec![3, 1, 3]).unwrap_err().to_string(), "3 is repeated in a set");
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub const fn set<G>(item: G) -> Set<G> {
    Set { item, len: Len::ANY, repeats: false }
}

/// As [`set`], for a `Vec` or a heap whose members may repeat.
pub const fn multiset<G>(item: G) -> Set<G> {
    Set { item, len: Len::ANY, repeats: true }
}

/// The game that [`set`] and [`multiset`] make.
#[derive(Clone, Copy, Debug)]
pub struct Set<G> {
    item: G,
    len: Len,
    repeats: bool,
}

impl<G> Set<G> {
    /// Allows only the counts of members in `len`.
    #[must_use]
    pub fn with_len(self, len: Len) -> Self {
        Self { len, ..self }
    }

    /// Encodes a map's entries, or with no game for `values` a set's members. `keeps_order` is a function so that
    /// it is still a constant after a change of stack.
    #[inline]
    pub(crate) fn encode_entries<'a, K: 'a, V: 'a, H: Game<V>, S: Sink>(
        &self,
        values: Option<&H>,
        entries: impl ExactSizeIterator<Item = (&'a K, &'a V)> + Clone,
        keys: impl ExactSizeIterator<Item = &'a K> + Clone,
        keeps_order: impl Fn() -> bool,
        are_distinct: impl Fn(Vec<K>) -> bool,
        sink: &mut S,
    ) -> Result<()>
    where
        G: Game<K>,
    {
        if const { G::MAX_BITS.is_none() || H::MAX_BITS.is_none() } && !has_room(sink) {
            return on_new_stack(sink, move |sink| {
                self.encode_entries(values, entries, keys, keeps_order, are_distinct, sink)
            });
        }
        self.len.check(entries.len(), ErrorKind::OutOfDomain)?;
        sink.budget().spend(entries.len(), self.size::<K, (K, V)>())?;
        let put_in_order = |order: &mut Order, spell: bool, sink: &mut S| {
            let is_lossy = watch(sink, |sink| self.encode_keys(keys.clone(), order, spell, sink))?;
            if is_lossy && self.item.ordinal().is_none() && !is_watched(sink) {
                self.check_keys(keys.clone(), &are_distinct, *sink.budget())
                    .map_err(Error::before_decoding)?;
            }
            Ok::<_, Error>(())
        };
        let end = |order: &mut Order, sink: &mut S| match keeps_order() {
            true => permutation::encode(order.positions(), entries.len(), sink),
            false => Ok(()),
        };
        let listed = |sink: &mut S| {
            let order = &mut Order::new(true);
            let kind = if values.is_some() { Span::KeysCode } else { Span::Code };
            if !span::start(sink, kind, |sink| put_in_order(order, true, sink))? {
                put_in_order(order, false, sink)?;
            }
            self.encode_listed(values, entries.clone(), order, sink)?;
            span::end(sink).and_then(|()| end(order, sink))
        };
        let spelled = |sink: &mut S| {
            let order = &mut Order::new(keeps_order() || values.is_some());
            put_in_order(order, true, sink)?;
            if let Some(values) = values {
                order.visit(entries.clone(), |index, (key, value)| {
                    sink.out().fence();
                    sink.within(Place::Element(index), |sink| {
                        self.under(key, sink, |sink| values.encode(value, sink))
                    })
                })?;
            }
            end(order, sink)
        };
        descend(sink, self.size::<K, (K, V)>(), false, |sink| packed(sink, listed, spelled))
    }

    /// Plays the value that a map has under `key`.
    #[inline(always)]
    fn under<K, P: Player, R>(
        &self,
        key: &K,
        player: &mut P,
        value: impl FnOnce(&mut P) -> Result<R>,
    ) -> Result<R>
    where
        G: Game<K>,
    {
        within(player, Place::Value, value)
            .map_err(|error| under_key(error, &self.item, key, *player.budget()))
    }

    /// Keys that differ may decode as equal, as when they are ordered by a field that is rounded.
    #[cold]
    #[inline(never)]
    fn check_keys<'a, K: 'a>(
        &self,
        keys: impl Iterator<Item = &'a K>,
        are_distinct: impl FnOnce(Vec<K>) -> bool,
        budget: Budget,
    ) -> Result<()>
    where
        G: Game<K>,
    {
        let mut seen = Vec::new();
        for (index, key) in keys.enumerate() {
            seen.extend(
                reread(&self.item, key, budget).map_err(|error| error.within(Place::Element(index)))?,
            );
        }
        if are_distinct(seen) { Ok(()) } else { Err(repeated_member()) }
    }

    /// Puts the keys in `order`, and spells them if `spell`.
    #[inline]
    fn encode_keys<'a, K: 'a>(
        &self,
        keys: impl ExactSizeIterator<Item = &'a K> + Clone,
        order: &mut Order,
        spell: bool,
        sink: &mut impl Sink,
    ) -> Result<()>
    where
        G: Game<K>,
    {
        match self.item.ordinal() {
            Some(ordinal) => {
                note_loss(sink, || ordinal.clamps);
                by_number::encode(self, &ordinal, keys, order, spell.then_some(sink))
            }
            None => by_code::encode(self, keys, order, spell, sink),
        }
    }

    /// For a player of values, which does better with whole members than with what is left of their codes.
    fn encode_listed<'a, K: 'a, V: 'a>(
        &self,
        values: Option<&impl Game<V>>,
        entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
        order: &mut Order,
        sink: &mut impl Sink,
    ) -> Result<()>
    where
        G: Game<K>,
    {
        sink.within(Place::Length, |sink| self.len.encode(&entries.len(), sink))?;
        order.visit(entries, |index, (key, value)| {
            let Some(values) = values else {
                let member = |sink: &mut _| self.item.encode(key, sink);
                return span::element::<K, _>(sink, |sink| sink.within(Place::Element(index), member));
            };
            span::mark(sink, || Span::Element)?;
            sink.within(Place::Element(index), |sink| {
                sink.within(Place::Key, |sink| self.item.encode(key, sink))?;
                self.under(key, sink, |sink| values.encode(value, sink))
            })?;
            span::mark(sink, || Span::ElementEnd)
        })
    }

    /// Decodes the members or keys from bits, charging `size` bytes for each.
    fn decode_keys<K>(&self, size: usize, source: &mut impl Source) -> Result<Vec<K>>
    where
        G: Game<K>,
    {
        match self.item.ordinal() {
            Some(ordinal) => by_number::decode(self, &ordinal, size, source),
            None => by_code::decode(self, size, source),
        }
    }

    /// `key` finds the key in an entry.
    #[cfg_attr(not(feature = "generate"), allow(unused_variables))]
    fn decode_listed<E, K, S: Source>(
        &self,
        source: &mut S,
        key: fn(&mut E) -> &mut K,
        entry: impl Fn(&mut S) -> Result<E>,
    ) -> Result<Vec<E>>
    where
        G: Game<K>,
    {
        let count = source.within(Place::Length, |source| self.len.decode(source))?;
        charge(source, count, self.size::<K, E>())?;
        #[cfg(feature = "generate")]
        if !self.repeats
            && let Some(entries) = try_repair(source, |source, make_up| {
                super::repair::distinct(source, make_up, &self.item, self.len, count, key, &entry)
            })
        {
            return entries;
        }
        let mut entries = with_room(count, source);
        for index in 0..count {
            push_toward(&mut entries, count, source.within(Place::Element(index), &entry)?);
        }
        Ok(entries)
    }

    /// The bytes to charge for each entry `E`.
    #[inline(always)]
    fn size<K, E>(&self) -> usize
    where
        G: Game<K>,
    {
        self.item.entry_size().unwrap_or(size_of::<E>())
    }

    #[cfg(feature = "description")]
    fn describe_members<K, E>(
        &self,
        json: TypeJson,
        keeps_order: bool,
        describer: &mut Describer,
    ) -> Result<TypeJson>
    where
        G: Game<K>,
    {
        let json = json.with_len(self.len.describe_type(describer)?).with("size", size_of::<E>());
        Ok(json.with_if(self.item.ordinal().is_some(), "by_number", true).with_if(
            keeps_order,
            "ordered",
            true,
        ))
    }

    #[inline]
    fn decode_members<C: Members, S: Source>(&self, source: &mut S) -> Result<Vec<C::Item>>
    where
        G: Game<C::Item>,
    {
        if const { G::MAX_BITS.is_none() } && !has_room(source) {
            return on_new_stack(source, |source| self.decode_members::<C, S>(source));
        }
        let listed =
            |source: &mut S| self.decode_listed(source, |member| member, |source| self.item.decode(source));
        let mut members = descend(source, self.size::<C::Item, C::Item>(), false, |source| {
            packed(source, listed, |source| self.decode_keys(self.size::<C::Item, C::Item>(), source))
        })?;
        if const { C::KEEPS_ORDER } {
            permutation::decode(&mut members, source)?;
        }
        Ok(members)
    }

    fn describe<K>(&self, scope: &mut Scope) -> Shape
    where
        G: Game<K>,
    {
        Shape::Set {
            len: Box::new(self.len.shape(scope)),
            item: Box::new(self.item.shape(scope)),
            repeats: self.repeats,
            by_number: self.item.ordinal().is_some(),
        }
    }
}

/// Members with different codes may still be equal, as when a field is skipped.
#[cold]
fn repeated_member() -> Error {
    Error::fixed(ErrorKind::Invalid, "two members of a set, or two keys of a map, are equal")
}

/// Refuses members that `Ord` takes for equal, as the decoder would. Primitive integers are equal only if their codes are.
pub(crate) fn refuse_repeats<C: Members>(members: &C, item: &impl Game<C::Item>) -> Result<()> {
    if item.ordinal().is_some_and(|ordinal| ordinal.is_primitive) || !members.has_repeats() {
        return Ok(());
    }
    Err(Error::fixed(ErrorKind::OutOfDomain, "two members of a set are equal by their `Ord`"))
}

impl<C: Members, G: Game<C::Item>> Game<C> for Set<G> {
    fn encode<S: Sink>(&self, members: &C, sink: &mut S) -> Result<()> {
        note_loss(sink, || members.is_reordered());
        self.encode_entries(
            None::<&Plain>,
            members.members().map(|member| (member, &())),
            members.members(),
            || C::KEEPS_ORDER,
            |members| C::from_members(members, self.repeats).is_some(),
            sink,
        )?;
        if self.repeats { Ok(()) } else { refuse_repeats(members, &self.item) }
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<C> {
        let members = self.decode_members::<C, S>(source)?;
        C::from_members(members, self.repeats).ok_or_else(repeated_member)
    }

    fn decode_into<S: Source>(&self, set: &mut C, source: &mut S) -> Result<()> {
        let size = self.size::<C::Item, C::Item>();
        try_fast(source, |source| {
            (!C::KEEPS_ORDER).then(|| nested(source, size, |source| self.decode_set_into(set, source)))
        })
        .unwrap_or_else(|| self.decode(source).map(|new| *set = new))
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        permutation::describe(self.describe(scope), C::KEEPS_ORDER)
    }

    crate::game::described!(|self, describer| {
        let json =
            TypeJson::of(if self.repeats { "multiset" } else { "set" }, self.item.describe_type(describer))?;
        self.describe_members::<_, C::Item>(json, C::KEEPS_ORDER, describer)
    });
}
