//! One value, one code.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::num::NonZero;
use std::time::Duration;

use gamecodec::games::{Plain, set};
use gamecodec::{Codec, from_bits, from_slice, to_vec};
use gamecodec_tests::bits;

#[test]
fn hash_containers_have_the_bytes_of_ordered_ones() {
    for count in [0, 5, 65, 300] {
        let numbers = || (0..count).map(|index: i32| index * 7919 % 1009 - 500);
        let words = || numbers().map(|number| format!("{number}"));
        for _ in 0..4 {
            assert_eq!(
                to_vec(&HashSet::<_>::from_iter(numbers())).unwrap(),
                to_vec(&BTreeSet::from_iter(numbers())).unwrap()
            );
            assert_eq!(
                to_vec(&HashSet::<_>::from_iter(words())).unwrap(),
                to_vec(&BTreeSet::from_iter(words())).unwrap()
            );
            let bytes = to_vec(&BTreeSet::from_iter(numbers())).unwrap();
            assert_eq!(from_slice::<HashSet<i32>>(&bytes).unwrap(), numbers().collect());
            let entries = || words().zip(numbers());
            assert_eq!(
                to_vec(&HashMap::<_, _>::from_iter(entries())).unwrap(),
                to_vec(&BTreeMap::from_iter(entries())).unwrap()
            );
        }
    }
}

#[test]
fn a_list_played_as_a_set_has_no_order_and_no_repeats() {
    let codec = Codec::of(set(Plain));
    assert_eq!(codec.to_vec(&vec![3_u32, 1, 3]).unwrap_err().to_string(), "3 is repeated in a set");
    assert_eq!(
        codec.to_vec(&vec!['a', 'b', 'a']).unwrap_err().to_string(),
        "element 0 is repeated in a set, at 2"
    );
    assert_eq!(codec.from_slice::<Vec<u32>>(&codec.to_vec(&vec![3_u32, 1]).unwrap()).unwrap(), [1, 3]);
}

#[test]
fn references_have_the_code_of_what_they_point_to() {
    assert_eq!(
        to_vec(&("né", &[1_u16, 2][..], &5_u32)).unwrap(),
        to_vec(&("né".to_owned(), vec![1_u16, 2], 5_u32)).unwrap()
    );
    assert_eq!(to_vec(&BTreeSet::from([&1_u32, &9])).unwrap(), to_vec(&BTreeSet::from([1_u32, 9])).unwrap());
}

#[test]
fn no_code_spells_an_invalid_value() {
    let longest = bits(&format!("000000 0 {}", "1".repeat(30)));
    assert_eq!(from_bits::<Duration>(&longest).unwrap().0, Duration::new(0, 999_999_999));
    // The codes on either side of the surrogates are neighbours.
    assert_eq!(from_bits::<char>(&bits("110 1101111111111111")).unwrap().0, '\u{d7ff}');
    assert_eq!(from_bits::<char>(&bits("110 1110000000000000")).unwrap().0, '\u{e000}');
    assert_eq!(from_slice::<NonZero<u8>>(&[0]).unwrap().get(), 1);
}

#[test]
fn floats_keep_every_bit() {
    for bits in [0x7fc0_0000, 0x7fc0_0001, 0xffa0_0000, 0x8000_0000] {
        let bytes =
            to_vec(&(true, f32::from_bits(bits), vec![f64::from_bits(u64::from(bits) << 32 | 1)])).unwrap();
        let (_, single, doubles): (bool, f32, Vec<f64>) = from_slice(&bytes).unwrap();
        assert_eq!((single.to_bits(), doubles[0].to_bits()), (bits, u64::from(bits) << 32 | 1));
    }
}
