//! What the calls allocate.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use gamecodec::{ErrorKind, GameCodec, from_slice, to_vec};
use mockalloc::record_allocs;

fn assert_cheap_failure<T: GameCodec>(bytes: &[u8]) {
    let used = record_allocs(|| {
        assert!(from_slice::<T>(bytes).is_err());
        assert!(gamecodec::from_reader::<T>(bytes).is_err());
    });
    assert!(used.peak_mem() < 100_000, "{} bytes for a {}", used.peak_mem(), std::any::type_name::<T>());
}

#[test]
fn a_claimed_length_allocates_nothing_large() {
    // The smaller claim is within the memory limit.
    for length in [1 << 60, 1 << 18] {
        let claim = crate::claimed_length(length);
        assert_cheap_failure::<Vec<u8>>(&claim);
        assert_cheap_failure::<Vec<u64>>(&claim);
        assert_cheap_failure::<Vec<String>>(&claim);
        assert_cheap_failure::<String>(&claim);
        assert_cheap_failure::<HashMap<u64, u8>>(&claim);
    }
}

#[test]
fn cheap_bits_cannot_buy_large_elements() {
    let bytes = to_vec(&vec![false; 1_000_000]).unwrap();
    let used = record_allocs(|| {
        assert_eq!(from_slice::<Vec<Option<[u8; 4096]>>>(&bytes).unwrap_err().kind(), ErrorKind::Limit);
    });
    assert!(used.peak_mem() < 10_000);
}

#[test]
fn encoding_into_a_slice_allocates_nothing() {
    let value = (vec!["né".repeat(900); 3], vec![7_u32; 500], Box::new(1.5_f64));
    let ordered = (BTreeSet::from_iter(0..1000_u32), BTreeMap::from([("a", 1_u8), ("b", 2)]));
    let mut buffer = vec![0; 20_000];
    assert_eq!(record_allocs(|| assert!(gamecodec::to_slice(&value, &mut buffer).is_ok())).num_allocs(), 0);
    assert_eq!(record_allocs(|| assert!(gamecodec::to_slice(&ordered, &mut buffer).is_ok())).num_allocs(), 0);
}

#[test]
fn decoding_allocates_only_what_the_value_owns() {
    type Value = (Vec<String>, Vec<u32>, Box<f64>);
    let value: Value = (vec!["né".repeat(900), "plain".into(), "я".into()], vec![7; 500], Box::new(1.5));
    let bytes = to_vec(&value).unwrap();
    let [decoding, cloning] = [
        record_allocs(|| assert!(from_slice::<Value>(&bytes).unwrap() == value)),
        record_allocs(|| drop(std::hint::black_box(value.clone()))),
    ];
    assert_eq!(
        (decoding.num_allocs(), decoding.mem_allocated()),
        (cloning.num_allocs(), cloning.mem_allocated())
    );
}
