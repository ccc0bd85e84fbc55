//! The containers that play as sets and maps.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, VecDeque};
use alloc::{boxed::Box, vec::Vec};
use core::cmp::Ordering;
#[cfg(any(feature = "std", feature = "indexmap", feature = "hashbrown"))]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::scratch::{SMALL, Scratch};
use crate::error::Result;

/// A container whose order does not matter.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a set",
    note = "`set` and `multiset` are for a `Vec` or a set whose members implement `Ord`"
)]
pub trait Members: Sized {
    /// A member.
    type Item;
    /// Whether its order is kept after all, and coded after the members.
    const KEEPS_ORDER: bool = false;

    /// The members, in any order.
    fn members(&self) -> impl ExactSizeIterator<Item = &Self::Item> + Clone;

    /// Whether it may decode in another order.
    fn is_reordered(&self) -> bool {
        false
    }

    /// Whether two members are equal, which their codes may not tell.
    #[doc(hidden)]
    fn has_repeats(&self) -> bool {
        false
    }

    /// Returns `None` if a member would be lost, or repeats when it may not.
    fn from_members(members: Vec<Self::Item>, repeats: bool) -> Option<Self>;

    /// The member that equals `member`, if the set can look it up.
    #[doc(hidden)]
    fn find(&self, _member: &Self::Item) -> Option<&Self::Item> {
        None
    }

    /// Takes out the members whose memory it can give up.
    #[doc(hidden)]
    fn take_members(&mut self) -> impl Iterator<Item = Self::Item> {
        core::iter::empty()
    }

    /// As [`from_members`](Self::from_members), in this set's memory.
    #[doc(hidden)]
    fn refill(&mut self, members: Vec<Self::Item>, repeats: bool) -> Option<()> {
        Self::from_members(members, repeats).map(|set| *self = set)
    }
}

/// Any type with `Ord`. It has a name of its own so that the error can say what to write.
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs `Ord` to be a member of this set or a key of this map",
    note = "derive that on it; if it is generic, write `#[game(bound = \"{Self}: GameCodec + Ord\")]` on the field"
)]
pub trait OrdKey: Ord {}

#[diagnostic::do_not_recommend]
impl<T: Ord> OrdKey for T {}

/// Any type with `Eq + Hash`. It has a name of its own so that the error can say what to write.
#[cfg(any(feature = "std", feature = "indexmap", feature = "hashbrown"))]
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs `Eq + Hash` to be a member of this set or a key of this map",
    note = "derive that on it; if it is generic, write `#[game(bound = \"{Self}: GameCodec + Eq + Hash\")]` on the field"
)]
pub trait HashKey: Eq + Hash {}

#[cfg(any(feature = "std", feature = "indexmap", feature = "hashbrown"))]
#[diagnostic::do_not_recommend]
impl<T: Eq + Hash> HashKey for T {}

/// A map.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a map",
    note = "`key(…)` and `value(…)` are for a map; for the elements of a list, write `each(…)`"
)]
pub trait Entries: Sized {
    /// A key.
    type Key;
    /// A value.
    type Value;
    /// As [`Members::KEEPS_ORDER`].
    const KEEPS_ORDER: bool = false;

    /// The entries, in any order.
    fn entries(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Value)> + Clone;

    /// Returns `None` if an entry would be lost.
    fn from_entries(entries: Vec<(Self::Key, Self::Value)>) -> Option<Self>;

    /// The same from entries that may fail to decode, with no list in between.
    #[doc(hidden)]
    fn try_collect(
        entries: impl ExactSizeIterator<Item = Result<(Self::Key, Self::Value)>>,
    ) -> Result<Option<Self>> {
        entries.collect::<Result<_>>().map(Self::from_entries)
    }

    /// Whether the map would keep all of these keys.
    fn are_distinct(keys: Vec<Self::Key>) -> bool;

    /// The key that equals `key`, if the map can lend its value.
    #[doc(hidden)]
    fn find(&self, _key: &Self::Key) -> Option<&Self::Key> {
        None
    }

    /// That key's value.
    #[doc(hidden)]
    fn value_mut(&mut self, _key: &Self::Key) -> Option<&mut Self::Value> {
        None
    }

    /// Both, taken out of the map.
    #[doc(hidden)]
    fn take_entry(&mut self, _key: &Self::Key) -> Option<(Self::Key, Self::Value)> {
        None
    }

    /// Takes out the entries whose memory it can give up.
    #[doc(hidden)]
    fn take_entries(&mut self) -> impl Iterator<Item = (Self::Key, Self::Value)> {
        core::iter::empty()
    }

    /// As [`try_collect`](Self::try_collect), in this map's memory.
    #[doc(hidden)]
    fn refill(
        &mut self,
        entries: impl ExactSizeIterator<Item = Result<(Self::Key, Self::Value)>>,
    ) -> Result<Option<()>> {
        Ok(Self::try_collect(entries)?.map(|map| *self = map))
    }
}

fn sorted<T: Ord, C: From<Vec<T>>>(mut members: Vec<T>, repeats: bool) -> Option<C> {
    members.sort_unstable();
    members.shrink_to_fit();
    (repeats || members.is_sorted_by(|a, b| a < b)).then(|| members.into())
}

fn is_unsorted<T: Ord>(members: impl Iterator<Item = T>) -> bool {
    !members.is_sorted()
}

/// [`Members::has_repeats`] for a list.
pub(crate) fn has_repeats<'a, T: Ord + 'a>(
    mut members: impl ExactSizeIterator<Item = &'a T> + Clone,
) -> bool {
    /// All types share the sort. It is generic only so that a program that has no use for it does not compile it.
    #[inline(never)]
    fn any_equal<const GENERIC: bool>(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> bool {
        let mut order = Scratch::<_, SMALL>::new();
        let order = order.blank(count);
        order.iter_mut().zip(0..).for_each(|(slot, position)| *slot = position);
        order.sort_unstable_by(|&a, &b| compare(a, b));
        order.windows(2).any(|pair| compare(pair[0], pair[1]).is_eq())
    }

    if members.clone().is_sorted_by(|a, b| a < b) {
        return false;
    }
    let mut listed = Scratch::<Option<&T>, SMALL>::new();
    let listed = listed.blank(members.len());
    listed.fill_with(|| members.next());
    any_equal::<true>(listed.len(), &|a, b| listed[a].cmp(&listed[b]))
}

/// Whether no two keys are equal. A hash table would add its code for each type of key.
#[cfg(any(feature = "std", feature = "hashbrown", feature = "indexmap"))]
pub(crate) fn all_differ<K: Eq + Hash, H: BuildHasher + Default>(keys: Vec<K>) -> bool {
    let hasher = H::default();
    let hashes: BinaryHeap<_> = keys.iter().map(|key| hasher.hash_one(key)).zip(0_usize..).collect();
    hashes.into_sorted_vec().chunk_by(|a, b| a.0 == b.0).all(|alike| {
        (1..alike.len()).all(|last| alike[..last].iter().all(|other| keys[other.1] != keys[alike[last].1]))
    })
}

fn distinct<T, C: FromIterator<T>>(members: Vec<T>, len: impl FnOnce(&C) -> usize) -> Option<C> {
    let count = members.len();
    Some(C::from_iter(members)).filter(|container| len(container) == count)
}

macro_rules! members {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $container:ty: $build:expr, $is_reordered:expr, $has_repeats:expr, { $($reuse:tt)* })*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> Members for $container {
            type Item = T;

            fn members(&self) -> impl ExactSizeIterator<Item = &T> + Clone {
                self.iter()
            }

            fn is_reordered(&self) -> bool {
                $is_reordered(self.iter())
            }

            fn has_repeats(&self) -> bool {
                $has_repeats(self.iter())
            }

            fn from_members(members: Vec<T>, repeats: bool) -> Option<Self> {
                $build(members, repeats)
            }

            $($reuse)*
        }
    )*};
}

/// How a list or a tree gives up its members.
macro_rules! take_whole {
    () => {
        fn take_members(&mut self) -> impl Iterator<Item = T> {
            IntoIterator::into_iter(core::mem::take(self))
        }
    };
}

/// How a hash table does, which keeps its own memory.
#[cfg(any(feature = "std", feature = "hashbrown"))]
macro_rules! keep_table {
    () => {
        fn find(&self, member: &T) -> Option<&T> {
            self.get(member)
        }

        fn take_members(&mut self) -> impl Iterator<Item = T> {
            self.drain()
        }

        fn refill(&mut self, members: Vec<T>, _: bool) -> Option<()> {
            self.clear();
            members.into_iter().all(|member| self.insert(member)).then_some(())
        }
    };
}

members! {
    [T: OrdKey] Vec<T>: sorted, is_unsorted, has_repeats, { take_whole!(); }
    [T: OrdKey] Box<[T]>: sorted, is_unsorted, has_repeats, { take_whole!(); }
    [T: OrdKey] VecDeque<T>: sorted, is_unsorted, has_repeats, { take_whole!(); }
    [T: OrdKey] BinaryHeap<T>: sorted, is_unsorted, has_repeats, { take_whole!(); }
    [T: OrdKey] BTreeSet<T>: |members, _| distinct(members, Self::len), |_| false, |_| false, {
        take_whole!();

        fn find(&self, member: &T) -> Option<&T> {
            self.get(member)
        }
    }
    #[cfg(feature = "std")]
    [T: HashKey, H: BuildHasher + Default] HashSet<T, H>: |members, _| distinct(members, Self::len), |_| false, |_| false, { keep_table!(); }
    #[cfg(feature = "hashbrown")]
    [T: HashKey, H: BuildHasher + Default] hashbrown::HashSet<T, H>: |members, _| distinct(members, Self::len), |_| false, |_| false, { keep_table!(); }
}

macro_rules! entries {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $map:ty: $empty:expr, $drain:expr, $are_distinct:expr;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> Entries for $map {
            type Key = K;
            type Value = V;

            fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> + Clone {
                self.iter()
            }

            fn from_entries(entries: Vec<(K, V)>) -> Option<Self> {
                Self::try_collect(entries.into_iter().map(Ok)).ok()?
            }

            #[inline]
            fn try_collect(entries: impl ExactSizeIterator<Item = Result<(K, V)>>) -> Result<Option<Self>> {
                let (mut map, mut is_whole) = ($empty(entries.len()), true);
                for entry in entries {
                    let (key, value) = entry?;
                    is_whole &= map.insert(key, value).is_none();
                }
                Ok(is_whole.then_some(map))
            }

            fn are_distinct(keys: Vec<K>) -> bool {
                $are_distinct(keys)
            }

            fn find(&self, key: &K) -> Option<&K> {
                self.get_key_value(key).map(|(key, _)| key)
            }

            fn value_mut(&mut self, key: &K) -> Option<&mut V> {
                self.get_mut(key)
            }

            fn take_entry(&mut self, key: &K) -> Option<(K, V)> {
                self.remove_entry(key)
            }

            fn take_entries(&mut self) -> impl Iterator<Item = (K, V)> {
                $drain(self).into_iter()
            }

            fn refill(&mut self, entries: impl ExactSizeIterator<Item = Result<(K, V)>>) -> Result<Option<()>> {
                let count = entries.len();
                self.clear();
                for entry in entries {
                    let (key, value) = entry?;
                    self.insert(key, value);
                }
                Ok((self.len() == count).then_some(()))
            }
        }
    )*};
}

entries! {
    // Collecting would add a sort, and 12 kB of code, for each type of map.
    [K: OrdKey, V] BTreeMap<K, V>: |_| Self::new(), core::mem::take, |keys| BinaryHeap::<K>::from(keys).into_sorted_vec().is_sorted_by(|a, b| a < b);
    #[cfg(feature = "std")]
    [K: HashKey, V, H: BuildHasher + Default] HashMap<K, V, H>: |count| Self::with_capacity_and_hasher(count, H::default()), Self::drain, all_differ::<K, H>;
    #[cfg(feature = "hashbrown")]
    [K: HashKey, V, H: BuildHasher + Default] hashbrown::HashMap<K, V, H>: |count| Self::with_capacity_and_hasher(count, H::default()), Self::drain, all_differ::<K, H>;
}
