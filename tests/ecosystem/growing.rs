//! `bytes`, `smallvec` and `indexmap`.

use std::collections::BTreeSet;

use bytes::{Bytes, BytesMut};
use gamecodec::GameCodec;
use gamecodec::games::Plain;
use gamecodec_tests::{assert_code, laws, spell};
use indexmap::{IndexMap, IndexSet};
use smallvec::SmallVec;

#[test]
fn buffers_and_small_vectors_have_the_code_of_a_vec() {
    assert_code(Bytes::from_static(&[1, 255]), "0100 00000001 11111111");
    assert_code(BytesMut::from(&[7][..]), "11 00000111");
    assert_code(SmallVec::<[bool; 2]>::from_slice(&[true]), "11 1");
    assert_code(SmallVec::<[bool; 2]>::from_slice(&[true; 3]), "0101 111");
    assert!(!gamecodec::from_slice::<SmallVec<[bool; 2]>>(&[0b0100_1100]).unwrap().spilled());
    laws::check::<(Bytes, BytesMut, SmallVec<[u16; 3]>)>();
}

#[test]
fn an_indexed_set_is_the_set_and_then_its_order() {
    let set = spell(&gamecodec::to_bits(&BTreeSet::from([1_u8, 2, 3])).unwrap());
    for (members, order) in
        [([1_u8, 2, 3], "0 0"), ([1, 3, 2], "0 1"), ([2, 3, 1], "10 1"), ([3, 1, 2], "11 1")]
    {
        assert_code(IndexSet::from(members), &format!("{set} {order}"));
        let bytes = gamecodec::to_vec(&IndexSet::from(members)).unwrap();
        assert!(gamecodec::from_slice::<IndexSet<u8>>(&bytes).unwrap().into_iter().eq(members));
    }
}

#[test]
fn an_indexed_map_keeps_its_order() {
    let mut rng = fastrand::Rng::with_seed(2);
    let map: IndexMap<String, u32> = (0..200).map(|value| (rng.u32(..).to_string(), value)).collect();
    let decoded: IndexMap<String, u32> = gamecodec::from_slice(&gamecodec::to_vec(&map).unwrap()).unwrap();
    assert!(decoded.iter().eq(&map));
}

#[test]
fn no_order_has_two_codes_and_no_code_is_wasted() {
    #[derive(GameCodec, Debug)]
    struct Ranking(#[game(range = 0..4)] IndexSet<u8>);

    assert_eq!(laws::count_values::<Ranking>(Plain), 1 + 4 + 12 + 24 + 24);
    laws::check::<IndexSet<String>>();
    laws::check::<IndexMap<u16, Option<u8>>>();
}

#[test]
fn attributes_reach_through() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Message {
        #[game(len = 1..=2, range = 0..4)]
        body: Bytes,
        #[game(gamma)]
        counts: SmallVec<[u32; 4]>,
        #[game(set, range = 0..1)]
        picks: SmallVec<[u8; 4]>,
    }

    #[derive(GameCodec, Debug)]
    struct Scores(#[game(len = 0..=8, key(range = 0..8), value(range = 0..1))] IndexMap<u8, u8>);

    let (counts, picks) = (SmallVec::from_slice(&[4]), SmallVec::new());
    assert_code(Message { body: Bytes::from_static(&[3]), counts, picks }, "0 11 11 00101 0");
    laws::check::<Scores>();
}
