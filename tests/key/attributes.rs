//! Attributes say which values have a key, and never change their order.

use std::cmp::Ordering;
use std::net::Ipv4Addr;
use std::time::Duration;

use gamecodec::games::{Unary, radians};
use gamecodec::{ErrorKind, GameCodec, key};

use crate::{assert_order, assert_order_by, assert_order_of, assert_orders, several};

macro_rules! ordered {
    ($($item:item)*) => { $(#[derive(GameCodec, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)] $item)* };
}

ordered! {
    enum Weighted { #[game(weight = 1)] Rare(i8), #[game(weight = 90)] Common, #[game(weight = 9)] Other { on: bool } }

    enum Tagged { #[game(tag = 7)] Seven, #[game(tag = 0)] Zero(bool), #[game(tag = 3)] Three }

    #[game(extensible)]
    struct Grown { #[game(since = 2)] late: i8, first: bool, #[game(since = 1, default = 9)] early: u8 }

    #[game(extensible)]
    enum Open { #[game(since = 1)] Added(bool), Old, #[game(extensible)] Growing { #[game(since = 1)] b: bool, a: bool } }

    struct Likely(#[game(usually = 5, range = -3..=9)] i8, #[game(one_of = ["PUT", "GET", "DELETE"])] String);

    struct Spelled(#[game(alphabet = "za-c", len = ..3)] String, #[game(ascii)] char, #[game(gamma)] i16);

    struct Lists(#[game(sorted, len = ..3)] Vec<i8>, #[game(runs, range = 0..3, len = ..5)] Vec<u8>, #[game(multiset)] Vec<bool>);

    struct Dependent { #[game(range = 1..=3)] count: u8, #[game(len = count, range = 0..=count)] cells: Vec<u8> }

    #[game(transparent)]
    struct Hp(i8);

    struct Reached(#[game(range = -5..=5)] Hp, #[game(with = Unary)] u8);

    #[repr(C, packed)]
    struct Packed(u8, #[game(range = -9..9)] i32);
}

#[test]
fn lossless_attributes() {
    assert_orders!(Vec<Weighted>, Grown, Likely, Spelled, Lists, Dependent, Reached, Packed);
    assert_order(&[Tagged::Seven, Tagged::Zero(true), Tagged::Zero(false), Tagged::Three]);
    assert_order(&[
        Open::Old,
        Open::Added(true),
        Open::Growing { b: true, a: false },
        Open::Growing { b: false, a: true },
    ]);
}

#[test]
fn discriminants_order_the_variants() {
    const BASE: i8 = 100;
    ordered! {
        enum Plain { Five = 5, Six, Negative = -1, Zero, Shifted = 1 << 1 }

        #[repr(i8)]
        enum WithFields { High(u8) = BASE + 27, Low { on: bool } = i8::MIN, Next, Letter = b'a' as i8 }

        #[repr(u128)]
        enum Wide { Top = u128::MAX, Half = 1 << 127, Bottom = 0 }
    }
    assert_order(&[Plain::Five, Plain::Six, Plain::Negative, Plain::Zero, Plain::Shifted]);
    assert_orders!(WithFields);
    assert_order(&[Wide::Top, Wide::Half, Wide::Bottom]);
}

#[test]
fn nothing_is_rounded_sorted_or_left_out() {
    ordered! {
        struct Rounded(#[game(step = 100)] i32, #[game(step = Duration::from_secs(1))] Duration, bool);

        struct Members(#[game(set)] Vec<u8>);

        struct Skipping(bool, #[game(skip)] i8, bool, #[game(skip)] Option<Box<Skipping>>);

        struct Converted(#[game(as = u32)] Ipv4Addr, #[game(as = i8)] i64);
    }
    #[derive(GameCodec, Debug)]
    struct Turn(#[game(with = radians::<4>())] f32, #[game(range = -1.0..=1.0, step = 0.5)] f32);

    assert_order_of(|rng| Rounded(rng.i32(-3..3), Duration::from_millis(rng.u64(..3)), rng.bool()));
    assert_order(&[vec![3, 1], vec![1, 3], vec![2], vec![]].map(Members));
    assert_order_of(|rng| Skipping(rng.bool(), rng.i8(-1..2), rng.bool(), None));
    assert_order_of(|rng| Converted(rng.u32(..3).into(), rng.i64(-2..2)));
    let compare = |a: &Turn, b: &Turn| -> Ordering { a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)) };
    assert_order_by(&[Turn(-7.0, 0.1), Turn(0.01, 0.2), Turn(0.01, 0.1), Turn(0.02, -1.0)], compare);
}

/// Asserts that `value` has no key, and that its fields' key is not taken for one.
#[track_caller]
fn assert_refused<T: GameCodec>(value: T, fields: impl GameCodec, message: &str) {
    let written = key::to_vec(&value).unwrap_err();
    assert_eq!((written.kind(), written.to_string().as_str()), (ErrorKind::OutOfDomain, message));
    let read = key::from_slice::<T>(&key::to_vec(&fields).unwrap()).err().unwrap();
    assert_eq!((read.kind(), read.to_string().as_str()), (ErrorKind::Invalid, message));
}

#[test]
fn constraints_hold_on_both_sides() {
    ordered! {
        struct Clamped(#[game(range = 0..=9, clamp)] u8);

        struct Members(#[game(set)] Vec<u8>);

        #[game(validate = |it: &Self| [true, false][usize::from(it.0)])]
        struct Indexed(#[game(range = 0..2)] u8);
    }
    assert_refused(Clamped(10), 10_u8, "Clamped.0: 10 is outside 0..=9");
    assert_refused(Members(vec![3, 3]), vec![3_u8, 3], "Members.0: 3 is repeated in a set");
    assert_refused(Reached(Hp(6), 0), (6_i8, 0_u8), "Reached.0: 6 is outside -5..=5");
    let cells = vec![0_u8, 3];
    assert_refused(
        Dependent { count: 2, cells: cells.clone() },
        (2_u8, cells),
        "Dependent.cells[1]: 3 is outside 0..=2",
    );
    assert_refused(vec![Indexed(1)], vec![1_u8], "[0]: the `Indexed` fails its check");
    // The check would panic if it saw this value.
    assert_refused(Indexed(2), 2_u8, "Indexed.0: 2 is outside 0..=1");
}

#[test]
fn a_wire_type_guards_the_fields_and_does_not_order_them() {
    ordered! {
        /// It is even, and is sent negated.
        #[game(from = i16, into = i16)]
        struct Even(i16);
    }
    impl From<i16> for Even {
        fn from(half: i16) -> Self {
            Self(half.wrapping_mul(-2))
        }
    }
    impl From<Even> for i16 {
        fn from(even: Even) -> Self {
            even.0 / -2
        }
    }
    assert_order_of(|rng| several(rng, |rng| Even::from(rng.i16(-2..3))));
    assert_refused(Even(3), 3_i16, "the value comes back from its wire type as another");
}

#[test]
fn a_field_whose_order_is_unknown_is_refused() {
    #[derive(Default)]
    struct Cache;
    #[derive(GameCodec)]
    struct Cached<T>(u8, #[game(skip)] T);
    #[derive(GameCodec)]
    #[game(context = u8)]
    struct Seat(#[game(range = 0..context)] u8);
    #[derive(GameCodec)]
    struct Table(u8, #[game(context = _0)] Seat);

    for error in [key::to_vec(&Cached(1, Cache)), key::to_vec(&Table(4, Seat(1)))].map(Result::unwrap_err) {
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.path().ends_with(".1"), "{error}");
    }
}
