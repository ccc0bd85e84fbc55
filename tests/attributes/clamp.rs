use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZero;
use std::time::Duration;

use gamecodec::GameCodec;

use crate::{assert_decodes, assert_field, field, fingerprint, refusal};

#[test]
fn a_value_outside_is_pulled_in() {
    assert_field!(#[game(range = -2..=1, clamp)] i8 { -100 => "00" => -2, 0 => "10" => 0, 2 => "11" => 1 });
    assert_field!(#[game(range = 4..8, gamma, clamp)] u128 { 0 => "1" => 4, u128::MAX => "00" => 7 });
    assert_field!(#[game(range = 0..3, clamp)] NonZero<i8> { NonZero::<i8>::MIN => "0" => NonZero::new(1).unwrap() });
    assert_field!(#[game(range = 0.0..=1.5, step = 0.5, clamp)] f32 {
        1.5001 => "11" => 1.5, f32::NEG_INFINITY => "00" => 0.0, 0.6 => "01" => 0.5,
    });
    assert_field!(#[game(range = 0.0..=0.35, decimals = 1, clamp)] f64 { 0.351 => "11" => 0.3, -7.0 => "00" => 0.0 });
    assert_field!(#[game(range = 0..=30, step = 10, clamp)] i16 { -5 => "00" => 0, 999 => "11" => 30 });
    assert_field!(#[game(range = 0..4, step = 1, clamp)] Duration { Duration::MAX => "11" => Duration::from_secs(3) });
}

#[test]
fn nan_and_extra_decimals_are_still_refused() {
    field!(Stepped(range = 0..=1, step = 0.5, clamp): f32);
    field!(Decimal(range = 0..=1, decimals = 1, clamp): f32);
    assert_eq!(refusal(&Stepped(f32::NAN)), "Stepped.0: NaN is outside 0.0..=1.0");
    assert_eq!(refusal(&Decimal(f32::NAN)), "Decimal.0: NaN is outside 0.0..=1.0");
    assert_eq!(refusal(&Decimal(0.25)), "Decimal.0: 0.25 has more than 1 decimals");
}

#[test]
fn it_reaches_through_containers() {
    assert_field!(#[game(range = 0..4, clamp)] Option<[u8; 2]> { Some([9, 1]) => "1 11 01" => Some([3, 1]) });
    field!(Sorted(sorted, range = 2..=5, clamp): Vec<u8>);
    assert_decodes(&Sorted(vec![0, 1, 4, 9, 200]), &Sorted(vec![2, 2, 4, 5, 5]));
    field!(Bag(multiset, range = 2..=5, clamp): Vec<u8>);
    assert_decodes(&Bag(vec![9, 0, 7]), &Bag(vec![2, 5, 5]));
    field!(Map(key(range = 0..4, clamp), value(range = 0..4, clamp)): BTreeMap<u8, u8>);
    assert_decodes(&Map([(1, 9), (8, 2)].into()), &Map([(1, 3), (3, 2)].into()));
    field!(Set(range = 0..4, clamp): BTreeSet<u8>);
    assert_eq!(refusal(&Set([3, 4].into())), "Set.0: 3 is repeated in a set");
}

#[test]
fn it_changes_no_fingerprint() {
    assert_eq!(
        fingerprint!(#[game(range = 0..9, clamp)] BTreeSet<u8>),
        fingerprint!(#[game(range = 0..9)] BTreeSet<u8>)
    );
    assert_eq!(
        fingerprint!(
            #[game(range = 0..=9, step = 1, clamp)]
            f32
        ),
        fingerprint!(
            #[game(range = 0..=9, step = 1)]
            f32
        )
    );
}

#[test]
fn checks_and_later_fields_see_the_clamped_value() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(validate = |bar| bar.max != bar.now + 1)]
    struct Bar {
        #[game(range = 1..=100, clamp)]
        max: u8,
        #[game(range = 0..=max, clamp)]
        now: u8,
    }

    assert_decodes(&Bar { max: 200, now: 150 }, &Bar { max: 100, now: 100 });
    assert!(refusal(&Bar { max: 200, now: 99 }).contains("fails its check"));
    field!(Set(set, range = 0..4, clamp, validate = |ids: &Vec<u8>| !ids.contains(&3)): Vec<u8>);
    assert!(refusal(&Set(vec![7])).contains("fails its check"));
}
