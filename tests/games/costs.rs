//! A random set of k integers out of n costs at most log₂ C(n, k) + 0.6 k + 2 log₂ n bits.

use std::collections::BTreeSet;

use fastrand::Rng;
use gamecodec::Codec;
use gamecodec::games::{range, set};

/// Floyd's sampling, in which every subset is as likely.
fn random_set(rng: &mut Rng, k: u64, n: u64) -> BTreeSet<u64> {
    let mut members = BTreeSet::new();
    for last in n - k..n {
        if !members.insert(rng.u64(..=last)) {
            members.insert(last);
        }
    }
    members
}

#[test]
fn a_random_set_costs_little_more_than_its_entropy() {
    let mut rng = Rng::with_seed(3);
    for n in [2, 3, 10, 64, 100, 1000, 10_000, 1_000_000, 1 << 32, 3 << 50, u64::MAX] {
        let counts = [0, 1, 2, 3, 5, 10, 30, 100, 1000, 10_000, n / 10, n / 3, n / 2, n - n / 10, n - 1, n];
        for k in counts.into_iter().filter(|&k| k <= n.min(10_000)) {
            let entropy: f64 = (0..k).map(|index| ((n - index) as f64 / (k - index) as f64).log2()).sum();
            let bound = entropy + 0.6 * k as f64 + 2.0 * (n as f64).log2();
            for _ in 0..(1000 / (k + 1)).clamp(1, 30) {
                let bits = Codec::of(set(range(0..n))).bit_len(&random_set(&mut rng, k, n)).unwrap();
                assert!(bits as f64 <= bound, "{k} out of {n} took {bits} bits, above {bound:.1}");
            }
        }
    }
}
