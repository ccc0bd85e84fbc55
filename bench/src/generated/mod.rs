//! Seeded workloads that need no files. Each module's `records` gives the set that the benchmark measures.

pub mod collections;
pub mod input;
pub mod mesh;
pub mod snapshot;
pub mod syntax;
pub mod text;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// The generator behind every workload. It gives the same numbers on every platform.
pub type Rng = rand::rngs::Xoshiro256PlusPlus;

/// A generator with a fixed seed.
pub fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// A number from 1 to below `limit` whose magnitude is uniform, as counts and amounts tend to be.
fn log_uniform(rng: &mut Rng, limit: u32) -> u32 {
    f64::from(limit).powf(rng.random()) as u32
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices.choose(rng).expect("there is a choice").clone()
}

fn pick_weighted<T: Clone>(rng: &mut Rng, choices: &[(T, u32)]) -> T {
    choices.choose_weighted(rng, |choice| choice.1).expect("a weight is positive").0.clone()
}

/// A name of one to three words, such as a program or a settings file holds.
fn identifier(rng: &mut Rng) -> String {
    const WORDS: &str = "i x id len max min new get add key node item name size next user path count index value \
                         total speed state width buffer offset result player volume message position threshold";
    let words: Vec<&str> = WORDS.split(' ').collect();
    let count = pick_weighted(rng, &[(1, 5), (2, 4), (3, 1)]);
    (0..count).map(|_| pick(rng, &words)).collect::<Vec<_>>().join("_")
}
