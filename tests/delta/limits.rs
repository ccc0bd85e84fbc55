//! Memory and time stay in proportion.

use fastrand::Rng;
use gamecodec::delta::{self, Baseline};
use gamecodec::games::list;
use gamecodec::{Codec, ErrorKind, Limits};

#[test]
fn millions_of_elements_with_no_bits_are_refused() {
    assert_eq!(Baseline::new(&vec![(); 16_000_000]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        delta::from_slice(&vec![(); 1000], &delta::to_vec(&vec![(); 1000], &vec![(); 9]).unwrap())
            .unwrap()
            .len(),
        9
    );
}

#[test]
fn a_chain_of_deltas_cannot_pass_the_limit() {
    // Each element takes one bit, and earns far less than its size.
    type Wide = Option<[u64; 127]>;
    for per_byte in [0, 256] {
        let limits = Limits::new().with_memory(1 << 20).with_memory_per_byte(per_byte);
        let (mut value, mut refusals) = (Vec::<Wide>::new(), 0);
        for _ in 0..12 {
            let bytes = delta::to_vec(&value, &vec![None; value.len() + 1000]).unwrap();
            match Codec::of(Baseline::new(&value).unwrap()).with_limits(limits).from_slice(&bytes) {
                Ok(next) => value = next,
                Err(error) => refusals += u32::from(error.kind() == ErrorKind::Limit),
            }
        }
        assert_eq!((value.len(), refusals), (1000, 11));
    }
}

#[test]
fn a_base_counts_once_however_often_it_is_used() {
    let base = "x".repeat(1 << 16);
    let codec = Codec::of(list(Baseline::new(&base).unwrap()));
    let copies = |count: usize| {
        let strict = codec.clone().with_limits(Limits::new().with_memory(1 << 16));
        strict
            .from_slice::<Vec<String>>(&codec.to_vec(&vec![base.clone(); count]).unwrap())
            .map(|all| all.len())
    };
    assert_eq!(copies(2).ok(), Some(2));
    assert_eq!(copies(3).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_base_too_large_for_the_limit_earns_its_own_memory() {
    let (base, limits) = (vec![u64::MAX; 10_000], Limits::new().with_memory(100));
    let codec = Codec::of(Baseline::new(&base).unwrap()).with_limits(limits);
    assert_eq!(codec.from_slice(&codec.to_vec(&base).unwrap()).unwrap(), base);
}

/// Each of these takes minutes if every pair of elements is compared in full.
#[test]
fn lists_of_very_different_shapes() {
    let mut random = Rng::with_seed(1);
    let mut noise = |count: usize| (0..count).map(|_| random.u8(..)).collect::<Vec<u8>>();
    let (short, long): (Vec<_>, _) = ((0..1000).map(|_| noise(3)).collect(), vec![noise(200_000)]);
    for (base, next) in [(&short, &long), (&long, &short)] {
        assert!(delta::from_slice(base, &delta::to_vec(base, next).unwrap()).unwrap() == *next);
    }
    let mut rotated = long[0].clone();
    rotated.rotate_left(1000);
    let bytes = delta::to_vec(&long[0], &rotated).unwrap();
    assert!(bytes.len() < 1020 && delta::from_slice(&long[0], &bytes).unwrap() == rotated);
}
