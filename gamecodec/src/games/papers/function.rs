//! Functions over a finite domain, as in Karayel, *A Combinator Library for Prefix-Free Codes*.

use alloc::{format, vec::Vec};
use core::fmt::Debug;

use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::set::Entries;
use crate::place::Place;
use crate::player::limit::nested;

/// A map whose keys are exactly `domain`: only its values are played, in the order of `domain`.
///
/// A missing key, another key, or a key that `domain` repeats is an error that names it.
///
/// ```
/// use std::collections::BTreeMap;
/// use gamecodec::{Codec, games::{function, range}};
///
/// let levels = Codec::of(function(["music", "effects"], range(0..16u8)));
/// assert_eq!(levels.to_vec(&BTreeMap::from([("effects", 15), ("music", 1)]))?, [0x1f]);
/// assert!(levels.to_vec(&BTreeMap::from([("music", 1)])).is_err());
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "encode_fun", alias = "fun_e")]
pub fn function<K: Ord, G>(domain: impl IntoIterator<Item = K>, value: G) -> Function<K, G> {
    let keys: Vec<K> = domain.into_iter().collect();
    let mut ascending: Vec<usize> = (0..keys.len()).collect();
    ascending.sort_unstable_by_key(|&index| &keys[index]);
    let repeated = ascending.windows(2).find(|pair| keys[pair[0]] == keys[pair[1]]).map(|pair| pair[0]);
    Function { keys, ascending, repeated, value }
}

/// The game that [`function`] makes.
#[derive(Clone, Debug)]
pub struct Function<K, G> {
    keys: Vec<K>,
    /// The indices of the keys, from the least key.
    ascending: Vec<usize>,
    /// The index of a key that has another.
    repeated: Option<usize>,
    value: G,
}

impl<K: Ord + Debug, G> Function<K, G> {
    fn check_domain(&self, kind: ErrorKind) -> Result<()> {
        let Some(index) = self.repeated else { return Ok(()) };
        Err(Error::new(kind, format_args!("the function's domain repeats {:?}", self.keys[index])))
    }

    /// The value of each key, in the domain's order.
    fn values<'a, M: Entries<Key = K>>(&self, map: &'a M) -> Result<Vec<&'a M::Value>>
    where
        K: 'a,
    {
        let refuse =
            |key: &K, why: &str| Error::new(ErrorKind::OutOfDomain, format_args!("the key {key:?} {why}"));
        let mut values = alloc::vec![None; self.keys.len()];
        for (key, value) in map.entries() {
            let rank = self.ascending.binary_search_by_key(&key, |&index| &self.keys[index]);
            values[self.ascending[rank.map_err(|_| refuse(key, "is outside the function's domain"))?]] =
                Some(value);
        }
        values
            .into_iter()
            .zip(&self.keys)
            .map(|(value, key)| value.ok_or_else(|| refuse(key, "is missing")))
            .collect()
    }
}

impl<K: Ord + Clone + Debug, M: Entries<Key = K>, G: Game<M::Value>> Game<M> for Function<K, G> {
    fn encode<S: Sink>(&self, map: &M, sink: &mut S) -> Result<()> {
        self.check_domain(ErrorKind::OutOfDomain)?;
        let values = self.values(map)?;
        sink.charge::<(K, M::Value)>(values.len())?;
        nested(sink, size_of::<(K, M::Value)>(), |sink| {
            crate::games::list::encode_each(&self.value, values, sink)
        })
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<M> {
        self.check_domain(ErrorKind::Invalid)?;
        source.charge::<(K, M::Value)>(self.keys.len())?;
        let entries = nested(source, size_of::<(K, M::Value)>(), |source| {
            let entry = |(index, key): (usize, &K)| {
                Ok((key.clone(), source.within(Place::Element(index), |source| self.value.decode(source))?))
            };
            self.keys.iter().enumerate().map(entry).collect()
        })?;
        M::from_entries(entries)
            .ok_or_else(|| Error::fixed(ErrorKind::Invalid, "the map takes two keys for one"))
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("function", self.keys.iter().map(|key| format!("{key:?}")), [self.value.shape(scope)])
    }
}
