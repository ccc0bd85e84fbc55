//! Maps and sets, hashed and ordered. A canonical format must sort the hashed ones.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use rand::RngExt;

use super::{Rng, identifier, log_uniform, seeded};

/// A player's saved progress.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Profile {
    /// How many of each item.
    pub inventory: HashMap<u32, u16>,
    pub statistics: HashMap<String, u32>,
    /// Account ids.
    pub friends: HashSet<u64>,
    pub achievements: BTreeSet<u16>,
    pub settings: BTreeMap<String, i32>,
}

/// Profiles with up to 100 entries in each collection.
pub fn records() -> Vec<Profile> {
    let mut rng = seeded(6);
    (0..200).map(|_| profile(&mut rng)).collect()
}

fn profile(rng: &mut Rng) -> Profile {
    Profile {
        inventory: collect(rng, 100, |rng| (rng.random_range(0..20_000), log_uniform(rng, 1000) as u16)),
        statistics: collect(rng, 40, |rng| (identifier(rng), log_uniform(rng, 1_000_000))),
        friends: collect(rng, 60, |rng| rng.random_range(0..1 << 40)),
        achievements: collect(rng, 100, |rng| rng.random_range(0..500)),
        settings: collect(rng, 20, |rng| (identifier(rng), rng.random_range(-1..=100))),
    }
}

fn collect<T, C: FromIterator<T>>(rng: &mut Rng, most: usize, entry: impl Fn(&mut Rng) -> T) -> C {
    (0..rng.random_range(0..=most)).map(|_| entry(rng)).collect()
}
