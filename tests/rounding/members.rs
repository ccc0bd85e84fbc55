//! Members and keys that differ in one way and are equal in another, and how an error names a map's entry.

use std::cmp::Ordering;
use std::collections::{BTreeMap, VecDeque};

use gamecodec::games::{Plain, listed_set, multiset, set};
use gamecodec::{Codec, ErrorKind, Game, GameCodec, to_vec};

/// Compares by its last digit.
#[derive(GameCodec, Debug, PartialEq, Eq)]
#[game(transparent)]
struct LastDigit(u16);

impl Ord for LastDigit {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0 % 10).cmp(&(other.0 % 10))
    }
}

impl PartialOrd for LastDigit {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn members_that_are_equal_by_ord_are_refused_by_the_encoder() {
    #[track_caller]
    fn assert_refused<T>(game: impl Game<T>, members: T) {
        let error = Codec::of(game).to_vec(&members).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfDomain);
        assert_eq!(error.to_string(), "two members of a set are equal by their `Ord`");
    }
    for numbers in [[3, 13, 5], [13, 5, 3]] {
        let members = || numbers.map(LastDigit);
        assert_refused(set(Plain), Vec::from(members()));
        assert_refused(set(Plain), VecDeque::from(members().map(|member| (member, ()))));
        assert_refused(listed_set(Plain), Vec::from(members()));
        #[cfg(feature = "smallvec")]
        assert_refused(set(Plain), smallvec::SmallVec::from(members()));
        #[cfg(feature = "arrayvec")]
        assert_refused(set(Plain), arrayvec::ArrayVec::from(members()));
        assert!(Codec::of(multiset(Plain)).to_vec(&Vec::from(members())).is_ok());
    }
    let many = |last| {
        (0..40_u8).rev().map(|index| (index, LastDigit(1))).chain([(7, LastDigit(last))]).collect::<Vec<_>>()
    };
    assert_refused(set(Plain), many(11));
    let codec = Codec::of(set(Plain));
    assert_eq!(codec.from_slice::<Vec<(u8, LastDigit)>>(&codec.to_vec(&many(2)).unwrap()).unwrap().len(), 41);
}

#[test]
fn keys_that_round_to_one_step_are_named() {
    #[derive(GameCodec)]
    struct Prices(#[game(key(step = 100))] BTreeMap<u32, bool>);

    let message = to_vec(&Prices([(0, true), (190, true), (210, false)].into())).unwrap_err().to_string();
    let expected = "Prices.0: the members or keys at 1 and 2 would decode as one repeated value: they round";
    assert!(message.starts_with(expected), "{message}");
}

#[test]
#[cfg(feature = "heapless")]
fn a_path_shows_the_key_of_a_heapless_map() {
    #[derive(GameCodec, Debug)]
    struct Even(#[game(validate = |number: &u8| number.is_multiple_of(2))] u8);

    let map: heapless::LinearMap<u16, _, 4> = [(5, Even(2)), (1300, Even(3))].into_iter().collect();
    assert_eq!(to_vec(&map).unwrap_err().path(), "[1300].value.0");
    let bytes = to_vec(&heapless::Vec::<(u16, u8), 4>::from([(5, 2), (1300, 3)])).unwrap();
    let error = gamecodec::from_slice::<heapless::index_map::FnvIndexMap<u16, Even, 4>>(&bytes).unwrap_err();
    assert_eq!(error.path(), "[1300].value.0");
}

#[test]
#[cfg(feature = "serde")]
fn a_path_shows_the_key_through_the_serde_bridge() {
    use std::{cell::RefCell, num::NonZero};

    use gamecodec::serde::{from_slice, to_vec};

    fn nested<T>(good: T, bad: T) -> BTreeMap<(u16, bool), BTreeMap<String, T>> {
        [((5, true), BTreeMap::new()), ((1300, false), [("a".into(), good), ("b".into(), bad)].into())].into()
    }
    let path = r#"[(1300, false)].value["b"].value"#;
    let cells = nested(RefCell::new(1_u8), RefCell::new(0));
    let borrow = cells[&(1300, false)]["b"].borrow_mut();
    assert_eq!(to_vec(&cells).unwrap_err().path(), path);
    drop(borrow);

    let bytes = to_vec(&cells).unwrap();
    type Read = BTreeMap<(u16, bool), BTreeMap<String, NonZero<u8>>>;
    let error = from_slice::<Read>(&bytes).unwrap_err();
    assert_eq!(error.path(), path);
    // A stream cannot go back to the key.
    let streamed = gamecodec::serde::from_reader::<Read>(&bytes[..]).unwrap_err();
    assert_eq!((streamed.path().as_str(), streamed.bit_offset()), ("[1].value[1].value", error.bit_offset()));
    assert_eq!(from_slice::<Read>(&bytes[..bytes.len() - 1]).unwrap_err().path(), path);
}
