//! Structs and enums of every form.

use std::marker::PhantomData;
use std::ops::Range;

use gamecodec::games::Plain;
use gamecodec::{ErrorKind, GameCodec};
use gamecodec_tests::{assert_code, laws};

use crate::{refusal, round_trip};

#[test]
fn the_player_of_the_design_has_its_bits() {
    #[derive(GameCodec, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    enum Team {
        Red,
        Blue,
    }
    #[rustfmt::skip]
    #[derive(GameCodec, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Player {
        #[game(range = 1..=100)]          max_health: u8,
        #[game(range = 0..=max_health)]   health: u8,
        #[game(gamma)]                    score: u32,
        #[game(set, range = 0..64)]       items: Vec<u8>,
        #[game(range = -512.0..=512.0, step = 0.01)] position: [f32; 3],
        #[game(len = 1..=16, alphabet = "a-z0-9_")]  name: String,
        team: Option<Team>,
    }
    let position = [-512.0, -511.99, 512.0];
    let player = Player {
        max_health: 3,
        health: 2,
        score: 4,
        items: vec![7],
        position,
        name: "b_".into(),
        team: Some(Team::Blue),
    };
    let position = "0000000000000000 0000000000000001 11111111111111111";
    assert_code(player, &format!("000010 10 00101 11 000111 {position} 0001 00001 111111 1 1"));
    laws::check::<Player>();
}

#[test]
fn structs_are_their_fields_in_order() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Unit;
    #[derive(GameCodec, Debug, PartialEq)]
    struct Pair(bool, Unit, u8);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Named {
        pair: Pair,
        last: bool,
    }
    assert_code(Unit, "");
    assert_code(Named { pair: Pair(true, Unit, 5), last: false }, "1 00000101 0");
    assert_eq!((Unit::MAX_BITS, Named::MAX_BITS), (Some(0), Some(10)));
}

#[test]
fn tags_go_by_position() {
    #[derive(GameCodec, Debug, PartialEq)]
    enum Tagged {
        A = 7,
        B = -1,
    }
    #[derive(GameCodec, Debug, PartialEq)]
    enum Only {
        One { flag: bool },
    }
    #[derive(GameCodec, Debug, PartialEq)]
    enum Mixed {
        Unit,
        Empty(),
        Tuple(bool, bool),
        Named { tagged: Tagged },
        Braces {},
    }
    assert_code([Tagged::A, Tagged::B], "0 1");
    assert_code(Only::One { flag: true }, "1");
    assert_code(
        [Mixed::Empty(), Mixed::Tuple(true, false), Mixed::Named { tagged: Tagged::B }],
        "01 10 10 110 1",
    );
    assert_eq!((laws::count_values::<Mixed>(Plain), Mixed::MAX_BITS), (9, Some(4)));
}

#[test]
fn an_empty_enum_has_no_value() {
    #[derive(GameCodec, Debug, PartialEq)]
    enum Never {}
    assert_code(None::<Never>, "0");
    assert_eq!(gamecodec::from_slice::<Never>(&[]).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn a_packed_struct_is_read_by_copy() {
    #[derive(GameCodec, Clone, Copy, Debug, PartialEq)]
    #[repr(C, packed)]
    struct Packed<T: Copy> {
        flag: bool,
        #[game(range = 0..4)]
        most: u64,
        #[game(range = 0..=most)]
        some: u32,
        rest: T,
    }
    assert_code(Packed { flag: true, most: 1, some: 1, rest: 1_u16 }, "1 01 1 0000 1");
}

#[test]
fn bounds_go_on_what_is_held() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct G<T: Iterator = Range<u8>, const N: usize = 2>([T::Item; N], PhantomData<T>);
    /// It has no game.
    #[derive(Debug, PartialEq)]
    struct Flags;
    impl Iterator for Flags {
        type Item = bool;

        fn next(&mut self) -> Option<bool> {
            None
        }
    }
    assert_code::<G>(G([1, 2], PhantomData), "00000001 00000010");
    assert_code(G::<Flags, 3>([true, false, true], PhantomData), "101");
    assert_eq!(G::<Flags, 3>::MAX_BITS, Some(3));
}

#[test]
fn bound_overrides_them() {
    /// It has a game for any `T`, which the derive cannot see.
    #[derive(GameCodec, Debug, PartialEq)]
    struct Id<T>(bool, PhantomData<T>);
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(bound = "")]
    struct Link<T>(Id<T>);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Sorted<T, K>(
        #[game(bound = "")] Id<T>,
        #[game(bound = "K: GameCodec + Ord")] std::collections::BTreeSet<K>,
    );
    assert_code(Link::<fn()>(Id(true, PhantomData)), "1");
    assert_code(Sorted::<fn(), u8>(Id(true, PhantomData), [].into()), "1 10");
}

#[test]
fn attributes_may_name_parameters_and_associated_constants() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Board<T, const SIDE: u8> {
        #[game(range = 0..SIDE)]
        row: u8,
        #[game(len = ..=Self::MOST)]
        pieces: Vec<T>,
        #[game(range = 0..=SIDE, step = 4)]
        height: f32,
    }
    impl<T, const SIDE: u8> Board<T, SIDE> {
        const MOST: usize = 3;
    }
    assert_code(Board::<bool, 4> { row: 3, pieces: vec![true], height: 4.0 }, "11 01 1 1");
    assert_eq!(Board::<bool, 4>::MAX_BITS, Some(2 + 2 + 3 + 1));
    assert_eq!(
        refusal(&Board::<(), 2> { row: 3, pieces: vec![], height: 0.0 }),
        "Board.row: 3 is outside 0..=1"
    );
}

#[test]
fn recursive_types_need_no_attribute() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct T<X>(X, Vec<T<X>>);
    #[derive(GameCodec, Debug, PartialEq)]
    struct A(Option<Box<B>>);
    #[derive(GameCodec, Debug, PartialEq)]
    enum B {
        End,
        More(A, Vec<B>),
    }
    assert_code(T(true, vec![T(false, vec![])]), "1 11 0 10");
    assert_code(A(Some(B::More(A(None), vec![B::End]).into())), "1 1 0 11 0");
    assert_eq!([T::<bool>::MAX_BITS, A::MAX_BITS, B::MAX_BITS], [None; 3]);
    laws::check::<(T<bool>, A)>();
}

#[test]
fn recursive_types_may_bound_their_lists() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Node(#[game(len = ..2)] Vec<Node>);
    assert_code(Node(vec![Node(vec![])]), "1 0");
    #[derive(GameCodec, Debug, PartialEq)]
    struct Call(#[game(len = ..2)] Vec<Argument>);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Argument(Option<Call>);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Flat(#[game(len = ..2)] Vec<Option<u8>>);
    assert_code(Call(vec![Argument(Some(Call(vec![])))]), "1 1 0");
    assert_eq!(
        [Node::MAX_BITS, Call::MAX_BITS, Argument::MAX_BITS, Flat::MAX_BITS],
        [None, None, None, Some(10)]
    );
}

#[test]
fn a_type_that_borrows_encodes_as_its_owned_form() {
    #[derive(GameCodec)]
    struct Borrowed<'a, T>(#[game(len = 1..=4, ascii)] &'a str, #[game(gamma)] &'a [u32], &'a T);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Owned(#[game(len = 1..=4, ascii)] String, #[game(gamma)] Vec<u32>, bool);
    let bytes = gamecodec::to_vec(&Borrowed("ab", &[7], &true)).unwrap();
    assert_eq!(gamecodec::from_slice::<Owned>(&bytes).unwrap(), Owned("ab".into(), vec![7], true));
}

#[test]
fn serde_attributes_have_no_bearing() {
    #[derive(GameCodec, Debug, PartialEq, serde::Serialize)]
    #[serde(untagged)]
    enum Gait {
        #[serde(skip)]
        Local,
        Walk,
    }
    #[derive(GameCodec, Debug, PartialEq, serde::Serialize)]
    struct Record {
        #[serde(skip_serializing_if = "Option::is_none")]
        maybe: Option<u8>,
        #[serde(flatten)]
        gait: Gait,
    }
    assert_code(Record { maybe: None, gait: Gait::Walk }, "0 1");
    assert_eq!(round_trip(&Gait::Local), Gait::Local);
}
