//! `arrayvec` and `heapless`: the capacity is the `len`.

use arrayvec::{ArrayString, ArrayVec};
use gamecodec::games::{Plain, list};
use gamecodec::{Codec, ErrorKind, GameCodec, Shape};
use gamecodec_tests::{assert_code, bits, laws};
use heapless::index_map::FnvIndexMap;
use heapless::index_set::FnvIndexSet;
use heapless::{Deque, LinearMap};

#[test]
fn a_list_has_its_capacity_as_its_len() {
    assert_code(ArrayVec::<bool, 3>::from_iter([true, false]), "10 1 0");
    assert_code(heapless::Vec::<bool, 3, u8>::from_iter([true, false]), "10 1 0");
    assert_code(ArrayVec::<u8, 0>::new(), "");
    assert_eq!(<ArrayVec<u8, 7>>::MAX_BITS, Some(3 + 56));
    assert_eq!(laws::count_values::<ArrayVec<bool, 4>>(Plain), 31);
    laws::check::<heapless::Vec<(u16, Option<char>), 5>>();
    laws::check::<Deque<u16, 6>>();
}

#[test]
fn a_string_has_its_capacity_as_its_len() {
    assert_code(ArrayString::<7>::from("Hi").unwrap(), "010 0 1001000 1101001");
    assert_code(heapless::String::<7>::try_from("Hi").unwrap(), "010 0 1001000 1101001");
    for text in ["ééé", "a😀a", "abcdeé", "abcdefg"] {
        let text = ArrayString::<7>::from(text).unwrap();
        assert!(gamecodec::bit_len(&text).unwrap() <= ArrayString::<7>::MAX_BITS.unwrap());
        assert_eq!(
            gamecodec::from_slice::<ArrayString<7>>(&gamecodec::to_vec(&text).unwrap()).unwrap(),
            text
        );
    }
}

#[test]
fn contents_past_the_capacity_are_an_error() {
    // Two chars, of four bytes.
    let wide = gamecodec::to_vec(&ArrayString::<7>::from("éé").unwrap()).unwrap();
    let error =
        gamecodec::from_bits::<ArrayString<3>>(&gamecodec::bitvec::slice::BitSlice::from_slice(&wide)[1..]);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Invalid);
    let long = gamecodec::to_vec(&vec![0_u8; 3]).unwrap();
    let error = Codec::of(list(Plain)).from_slice::<ArrayVec<u8, 2>>(&long).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Invalid, "[2]"));
}

#[derive(GameCodec, Debug)]
struct Inline {
    #[game(range = 0..10)]
    digits: ArrayVec<u8, 5>,
    #[game(len = 2.., range = 0.0..=1.0, step = 0.25)]
    shares: heapless::Vec<f32, 3>,
    #[game(set, range = 0..20)]
    picks: ArrayVec<u8, 4>,
    #[game(sorted, range = 0..99)]
    times: heapless::Vec<u16, 6>,
    #[game(alphabet = "a-z")]
    name: ArrayString<9>,
    #[game(len = 1..=99, ascii)]
    code: heapless::String<4>,
    #[game(one_of = ["red", "green"])]
    colour: Option<ArrayString<5>>,
    #[game(usually = "GET", ascii)]
    method: ArrayString<6>,
}

#[derive(GameCodec, Debug)]
struct OnHeap {
    #[game(len = 0..=5, range = 0..10)]
    digits: Vec<u8>,
    #[game(len = 2..=3, range = 0.0..=1.0, step = 0.25)]
    shares: Vec<f32>,
    #[game(len = 0..=4, set, range = 0..20)]
    picks: Vec<u8>,
    #[game(len = 0..=6, sorted, range = 0..99)]
    times: Vec<u16>,
    #[game(len = 0..=9, alphabet = "a-z")]
    name: String,
    #[game(len = 1..=4, ascii)]
    code: String,
    #[game(one_of = ["red", "green"])]
    colour: Option<String>,
    #[game(usually = "GET", len = 0..=6, ascii)]
    method: String,
}

#[test]
fn attributes_reach_through_and_keep_the_capacity() {
    let body = |shape| match shape {
        Shape::Named { body, .. } => body,
        _ => unreachable!("a derived type has a name"),
    };
    assert_eq!(body(Shape::of::<Inline>()), body(Shape::of::<OnHeap>()));
    assert_eq!(Inline::MAX_BITS.unwrap(), OnHeap::MAX_BITS.unwrap());
    laws::check::<Inline>();
}

#[test]
fn a_usual_string_is_known_by_its_bounded_code() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Method(#[game(usually = "A")] ArrayString<3>);

    assert_code(Method(ArrayString::from("A").unwrap()), "0");
    assert_code(Method(ArrayString::from("@").unwrap()), "1 01 0 100000");
}

#[test]
fn heapless_sets_and_maps_are_lists_without_repeats() {
    assert_code(FnvIndexSet::<bool, 2>::from_iter([true, false]), "11 1 0");
    assert_code(LinearMap::<bool, u8, 3>::from_iter([(true, 1), (false, 2)]), "10 1 00000001 0 00000010");
    assert_code(FnvIndexMap::<bool, bool, 2>::from_iter([(true, false)]), "10 1 0");
    let repeated = gamecodec::from_bits::<LinearMap<bool, (), 3>>(&bits("10 1 1")).map(drop).unwrap_err();
    assert_eq!((repeated.kind(), repeated.path().as_str()), (ErrorKind::Invalid, "[1]"));
    assert!(gamecodec::from_bits::<FnvIndexSet<bool, 2>>(&bits("11 1 1")).is_err());
}
