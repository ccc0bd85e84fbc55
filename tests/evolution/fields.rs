//! Fields with `since`.

use std::collections::{BTreeMap, BTreeSet};

use gamecodec::{ErrorKind, GameCodec, bit_len, from_bits, from_slice, to_vec};
use gamecodec_tests::{assert_code, bits};

use crate::reread;
use crate::versions::{v1, v2, v3};

#[test]
fn it_costs_one_bit_until_an_addition_is_used() {
    assert_code(v1::Player { team: 2 }, "10 0");
    assert_code(v2::Player { team: 2, health: 100 }, "10 0");
    assert_code(v3::Player::new(2, 100, ""), "10 0");
}

#[test]
fn an_addition_is_its_key_its_length_and_its_code() {
    assert_code(v2::Player { team: 2, health: 5 }, "10  1 1 1 1110 000101  0");
    assert_code(v3::Player::new(2, 100, "a"), "10  1 010 1 010011 101 0 1100001  0");
    assert_code(v3::Player::new(2, 5, "a"), "10  1 1 1 1110 000101  1 010 1 010011 101 0 1100001  0");
}

#[test]
fn lists_read_both_ways() {
    let old: Vec<_> = (0..4).map(|team| v1::Player { team }).collect();
    let defaults: Vec<_> = (0..4).map(|team| v3::Player::new(team, 100, "")).collect();
    assert_eq!(reread::<Vec<v3::Player>>(&old).unwrap(), defaults);

    let new: Vec<_> =
        (0..4).map(|team| v3::Player::new(team, 30 * team, &"é".repeat(100 * team as usize))).collect();
    assert_eq!(reread::<Vec<v1::Player>>(&new).unwrap(), old);
    let between: Vec<_> = (0..4).map(|team| v2::Player { team, health: 30 * team }).collect();
    assert_eq!(reread::<Vec<v2::Player>>(&new).unwrap(), between);
}

#[test]
fn it_works_nested_anywhere() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Nest<P> {
        map: BTreeMap<String, Option<Box<P>>>,
        array: [P; 2],
        after: u16,
    }
    fn nest<P>(player: impl Fn() -> P) -> Nest<P> {
        Nest { map: [("a".into(), Some(Box::new(player())))].into(), array: [player(), player()], after: 999 }
    }
    let old = nest(|| v1::Player { team: 3 });
    assert_eq!(reread::<Nest<v1::Player>>(&nest(|| v3::Player::new(3, 1, "x"))).unwrap(), old);
    assert_eq!(reread::<Nest<v3::Player>>(&old).unwrap(), nest(|| v3::Player::new(3, 100, "")));
}

#[test]
fn it_works_in_sets_and_under_usually() {
    #[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[game(extensible)]
    struct Old(bool);
    #[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[game(extensible)]
    struct New(bool, #[game(since = 1)] u64);
    #[derive(GameCodec, Debug, PartialEq)]
    struct UsuallyOld(#[game(usually = Old(true))] Old, u8);
    #[derive(GameCodec, Debug, PartialEq)]
    struct UsuallyNew(#[game(usually = New(true, 0))] New, u8);

    let set = BTreeSet::from([New(false, 9), New(true, 0)]);
    assert_eq!(reread::<BTreeSet<New>>(&set).unwrap(), set);
    assert_eq!(reread::<BTreeSet<Old>>(&set).unwrap(), [Old(false), Old(true)].into());
    for (flag, added) in [(true, 0), (true, 1), (false, 0), (false, 1), (true, u64::MAX)] {
        let new = UsuallyNew(New(flag, added), 7);
        assert_eq!(reread::<UsuallyOld>(&new).unwrap(), UsuallyOld(Old(flag), 7));
        assert_eq!(reread::<UsuallyNew>(&new).unwrap(), new);
    }
    // A look ahead must not try to skip 2²⁷ bits that it does not have.
    let endless = bits("1 0 1 1 1 000000000000000000000000 1 111111111111111111111111111 00000000 00000000");
    assert_eq!(from_bits::<UsuallyOld>(&endless).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn padding_never_passes_for_a_field() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Before(bool);
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct After(bool, #[game(since = 1, default = true)] bool);
    assert_eq!(reread::<After>(&Before(false)).unwrap(), After(false, true));
    assert_eq!(reread::<After>(&After(false, false)).unwrap(), After(false, false));
}

#[test]
fn an_addition_may_be_retired() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct WithoutHealth {
        #[game(range = 0..4)]
        team: u8,
        #[game(since = 2)]
        name: String,
    }
    let read = reread::<WithoutHealth>(&v3::Player::new(1, 5, "ada")).unwrap();
    assert_eq!(read, WithoutHealth { team: 1, name: "ada".into() });
}

#[test]
fn additions_and_their_defaults_may_name_earlier_fields() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Tank {
        #[game(range = 0..8)]
        size: u8,
        #[game(since = 1, range = 0..=size, default = size)]
        fuel: u8,
        #[game(skip, default = size - fuel)]
        room: u8,
    }
    assert_code(Tank { size: 3, fuel: 3, room: 0 }, "011 0");
    assert_code(Tank { size: 3, fuel: 1, room: 2 }, "011  1 1 1 1010 01  0");
    let error = to_vec(&Tank { size: 3, fuel: 4, room: 0 }).unwrap_err();
    assert_eq!(error.to_string(), "Tank.fuel: 4 is outside 0..=3");
}

#[test]
fn a_default_is_held_to_the_attributes() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Level(#[game(since = 1, range = 1..=4)] u8);
    assert_code(Level(1), "1 1 1 1010 00 0");
    let error = from_slice::<Level>(&[0]).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Invalid, "Level.0"));
}

#[test]
fn defaults_count_against_the_memory_limit() {
    #[derive(GameCodec)]
    #[game(extensible)]
    struct Empty {}
    #[derive(GameCodec, Debug)]
    #[game(extensible)]
    struct Heavy(#[game(since = 1, default = vec![0; 1000])] Vec<u8>);
    let bytes = to_vec(&(0..100).map(|_| Empty {}).collect::<Vec<_>>()).unwrap();
    let strict = gamecodec::Codec::new().with_limits(gamecodec::Limits::new().with_memory(10_000));
    assert_eq!(strict.from_slice::<Vec<Heavy>>(&bytes).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn generic_and_packed_types_and_long_defaults() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Wrapper<T>(#[game(since = 1)] T, #[game(since = 1, default = [7; 300])] [u8; 300]);
    #[derive(GameCodec, Clone, Copy, Debug, PartialEq)]
    #[game(extensible)]
    #[repr(C, packed)]
    struct Packed(bool, #[game(since = 1)] u32);
    assert_code(Wrapper(0u8, [7; 300]), "0");
    let mut last_differs = Wrapper(Some(Packed(true, 9)), [7; 300]);
    last_differs.1[299] = 8;
    assert_eq!(reread::<Wrapper<Option<Packed>>>(&last_differs).unwrap(), last_differs);
}

#[test]
fn a_list_of_floats_keeps_its_marker() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Point(f32, f32);
    assert_eq!(bit_len(&[Point(1.0, 2.0), Point(3.0, 4.0)]).unwrap(), 2 * 65);
}

#[test]
fn max_bits_covers_every_addition() {
    let longest = bit_len(&v2::Player { team: 3, health: 99 }).unwrap();
    assert_eq!((v1::Player::MAX_BITS, v2::Player::MAX_BITS), (Some(3), Some(longest)));
    assert_eq!(v3::Player::MAX_BITS, None);
}

#[test]
fn a_changed_addition_is_noticed_by_its_length() {
    #[derive(GameCodec, Debug)]
    #[game(extensible)]
    struct Wider(#[game(range = 0..4)] u8, #[game(since = 1, range = 0..4)] u8);
    assert_eq!(reread::<Wider>(&v2::Player { team: 0, health: 1 }).unwrap_err().kind(), ErrorKind::Invalid);
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(extensible)]
struct Chain(#[game(since = 1)] Option<Box<Chain>>);

#[test]
fn deep_additions_are_quick_and_meet_the_depth_limit() {
    let chain = |depth: usize| (0..depth).fold(Chain(None), |rest, _| Chain(Some(Box::new(rest))));
    assert_eq!(reread::<Chain>(&chain(250)).unwrap(), chain(250));
    assert_eq!(to_vec(&chain(300)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(from_slice::<Chain>(&[0xFF; 1000]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn every_cut_is_truncated_and_no_flip_panics() {
    let bytes = to_vec(&v3::events()).unwrap();
    for cut in 0..bytes.len() {
        assert_eq!(from_slice::<Vec<v1::Event>>(&bytes[..cut]).unwrap_err().kind(), ErrorKind::Truncated);
        assert_eq!(from_slice::<Vec<v3::Event>>(&bytes[..cut]).unwrap_err().kind(), ErrorKind::Truncated);
    }
    let mut valid = 0;
    for (_, flipped) in crate::flips(&bytes) {
        if let Ok(events) = from_slice::<Vec<v3::Event>>(&flipped) {
            assert_eq!(reread::<Vec<v3::Event>>(&events).unwrap(), events);
            valid += 1;
        }
    }
    // Most flips fall in text, where they only change a letter.
    assert!(valid > 4 * bytes.len(), "{valid}");
}
