//! Hashes a value that holds a `HashMap`. Equal values have one code, so they have one hash.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hasher};

use gamecodec::GameCodec;

#[derive(GameCodec, serde::Serialize, PartialEq, Debug)]
struct Build {
    target: String,
    environment: HashMap<String, String>,
}

impl Build {
    /// Each call's map has its own random seed, and so its own order.
    fn new(optimisation: &str) -> Self {
        let variables = [
            ("CC", "clang"),
            ("LANG", "C"),
            ("TZ", "UTC"),
            ("JOBS", "8"),
            ("STRIP", "1"),
            ("OPT", optimisation),
        ];
        let environment = variables.into_iter().map(|(name, value)| (name.into(), value.into())).collect();
        Self { target: "wasm32".into(), environment }
    }
}

/// For a hash that is stored or signed, give the same bytes to a fixed algorithm such as SHA-256.
fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

fn main() -> anyhow::Result<()> {
    let (mut ours, mut postcards) = (HashSet::new(), HashSet::new());
    for _ in 0..100 {
        let build = Build::new("3");
        ours.insert(hash(&gamecodec::to_vec(&build)?));
        postcards.insert(hash(&postcard::to_stdvec(&build)?));
    }
    println!("100 equal values: {} hash with gamecodec, {} with postcard", ours.len(), postcards.len());
    assert_eq!(ours.len(), 1);

    let other = hash(&gamecodec::to_vec(&Build::new("2"))?);
    println!("{ours:x?} for OPT=3, and {other:x} for OPT=2");
    assert!(!ours.contains(&other));
    Ok(())
}
