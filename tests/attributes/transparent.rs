use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;

use gamecodec::{ErrorKind, Fingerprint, GameCodec, to_vec};

use crate::{assert_decodes, assert_exact, assert_field, field, fingerprint, refusal};

#[derive(GameCodec, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[game(transparent)]
struct Hp(u8);

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(transparent)]
struct Wrapper<T> {
    inner: T,
    unit: PhantomData<String>,
}

fn wrap<T>(inner: T) -> Wrapper<T> {
    Wrapper { inner, unit: PhantomData }
}

#[test]
fn a_newtype_has_its_fields_bits_and_fingerprint() {
    assert_eq!(Fingerprint::of::<(Hp, BTreeSet<Hp>)>(), Fingerprint::of::<(u8, BTreeSet<u8>)>());
    assert_eq!(Hp::MAX_BITS, Some(8));
    let plain = to_vec(&BTreeSet::from([3_u8, 200])).unwrap();
    assert_eq!(to_vec(&BTreeSet::from([Hp(3), Hp(200)])).unwrap(), plain);
    assert_eq!(to_vec(&BTreeSet::from([&Hp(3), &Hp(200)])).unwrap(), plain);
    assert_exact(BTreeMap::from([(Hp(9), wrap(String::from("nine")))]));
}

#[test]
fn attributes_reach_through_it() {
    assert_field!(#[game(range = 0..4)] Hp { Hp(2) => "10" => Hp(2) });
    assert_field!(#[game(range = 0..4, clamp)] Option<[Hp; 1]> { Some([Hp(7)]) => "1 11" => Some([Hp(3)]) });
    assert_field!(#[game(gamma, usually = wrap(Hp(5)))] Wrapper<Hp> { wrap(Hp(5)) => "0" => wrap(Hp(5)) });
    assert_field!(#[game(range = 0..=3, step = 1)] Wrapper<f32> { wrap(1.1) => "01" => wrap(1.0) });
    assert_field!(#[game(len = 2, alphabet = "ab")] Wrapper<String> { wrap("ba".into()) => "10" => wrap("ba".into()) });
    assert_field!(#[game(runs)] Wrapper<[bool; 2]> { wrap([true; 2]) => "1 0" => wrap([true; 2]) });
    assert_eq!(
        fingerprint!(#[game(set, range = 0..9)] Vec<Hp>),
        fingerprint!(#[game(set, range = 0..9)] Vec<u8>)
    );
    field!(Set(set, range = 0..9, clamp): Vec<Hp>);
    assert_decodes(&Set(vec![Hp(99), Hp(1)]), &Set(vec![Hp(1), Hp(8)]));
    field!(Health(range = 0..=100): Hp);
    assert_eq!(
        (refusal(&Health(Hp(101))).as_str(), Health::MAX_BITS),
        ("Health.0: 101 is outside 0..=100", Some(7))
    );
}

#[test]
fn its_own_attributes_and_checks_hold() {
    #[derive(GameCodec, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[game(transparent)]
    struct Die(#[game(range = 1..=6)] u8);

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(transparent, validate = |even| even.0 % 2 == 0)]
    struct Even(u8);

    field!(Dice(range = 1..=6): BTreeSet<u8>);
    assert_eq!(to_vec(&BTreeSet::from([Die(2), Die(5)])).unwrap(), to_vec(&Dice([2, 5].into())).unwrap());
    assert_eq!(refusal(&Die(7)), "7 is outside 1..=6");

    field!(Small(range = 0..8, clamp): Even);
    assert_exact((Small(Even(4)), Even(6)));
    assert!(
        refusal(&Small(Even(3))).contains("fails its check")
            && refusal(&Small(Even(8))).contains("fails its check")
    );
    assert_eq!(gamecodec::from_slice::<Small>(&[0b011_00000]).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(gamecodec::from_slice::<Even>(&[3]).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn it_may_skip_fields_and_hold_itself() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(transparent)]
    struct Counted(Vec<Counted>, #[game(skip, default = _0.len())] usize);

    assert_decodes(&Counted(vec![Counted(vec![], 9)], 9), &Counted(vec![Counted(vec![], 0)], 1));
    field!(Checked(validate = |counted: &Counted| counted.1 > 0): Counted);
    assert!(refusal(&Checked(Counted(vec![], 1))).contains("fails its check"));
}
