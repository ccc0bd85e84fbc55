//! Rules that read a part which decodes as another value.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{Hash, Hasher};

use gamecodec::games::{
    Plain, degrees, dependent, filter, listed_set, quaternion, range, sorted, stepped, via,
};
use gamecodec::{Codec, GameCodec, Limits};

use crate::{NARROW, Span, WIDE, assert_refuses, outcome, outcome_in};

#[test]
fn a_check_sees_the_rounded_value() {
    assert_refuses(WIDE, NARROW);
    assert_eq!(outcome(&WIDE, &WIDE), Some(Span { lo: 1.0, hi: 1.3 }));
    let error = gamecodec::to_vec(&vec![WIDE, NARROW]).unwrap_err();
    assert_eq!(error.to_string(), "[1]: it would not decode: the `Span` fails its check");
    assert_eq!(outcome_in(&filter(stepped(0.0..=1.0, 0.5), |x: &f32| *x > 0.0), &1.0, &0.2), None);
}

#[test]
fn a_check_inside_another_is_run_and_named() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(validate = |_| true)]
    struct Outer(BTreeMap<u8, Option<Box<Span>>>);
    let outer = |span: Span| Outer([(7, Some(span.into()))].into());
    assert_refuses(outer(WIDE), outer(NARROW));
    assert!(gamecodec::to_vec(&outer(NARROW)).unwrap_err().path().starts_with("Outer.0["));
}

#[cfg(all(feature = "file", feature = "adaptive", feature = "generate"))]
#[test]
fn files_models_and_generators_refuse_it_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("span");
    gamecodec::file::save(&path, &WIDE).unwrap();
    assert!(gamecodec::file::save(&path, &NARROW).is_err());
    assert_eq!(gamecodec::file::load::<Span>(&path).unwrap(), Span { lo: 1.0, hi: 1.3 });
    assert!(gamecodec::adaptive::Model::train(&[WIDE]).unwrap().to_vec(&NARROW).is_err());
    assert!(gamecodec::generate::to_entropy(&NARROW).is_err());
}

#[cfg(feature = "serde")]
#[test]
fn a_serde_field_may_skip_what_a_check_reads() {
    #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
    struct Inner(u8, #[serde(skip)] u8);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Outer(#[game(serde, validate = |inner: &Inner| inner.0 == inner.1)] Inner);
    assert_refuses(Outer(Inner(0, 0)), Outer(Inner(1, 1)));
}

#[test]
fn angles_rotations_skipped_fields_and_order_count() {
    #[derive(GameCodec, Debug, PartialEq)]
    enum Part {
        Angle(#[game(with = degrees::<4>(), validate = |angle: &f32| *angle > 0.0)] f32),
        Turn(#[game(with = quaternion::<8>(), validate = |turn: &[f32; 4]| turn[3] < 0.0)] [f32; 4]),
        Order(#[game(set, validate = |list: &Vec<u8>| list[0] != 1)] Vec<u8>),
        Skip(#[game(validate = |cache: &Cache| *cache != Cache::Kept(0))] Cache),
    }
    #[derive(GameCodec, Debug, PartialEq)]
    enum Cache {
        Empty,
        Kept(#[game(skip)] u8),
    }
    assert_refuses(Part::Angle(90.0), Part::Angle(359.0));
    assert_refuses(Part::Turn([0.8, 0.0, 0.0, -0.6]), Part::Turn([0.0, 0.0, 0.0, -1.0]));
    assert_refuses(Part::Order(vec![3, 2]), Part::Order(vec![3, 1]));
    assert_refuses(Part::Skip(Cache::Empty), Part::Skip(Cache::Kept(5)));
}

#[derive(GameCodec)]
struct Tenths(#[game(range = 0.0..=10.0, step = 0.1)] f32);

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(try_from = Tenths, into = Tenths)]
struct Positive(f32);

impl TryFrom<Tenths> for Positive {
    type Error = &'static str;

    fn try_from(Tenths(number): Tenths) -> Result<Self, Self::Error> {
        if number > 0.0 { Ok(Self(number)) } else { Err("it is zero") }
    }
}

impl From<Positive> for Tenths {
    fn from(positive: Positive) -> Self {
        Self(positive.0)
    }
}

/// A number that is sent without its last digit.
#[derive(GameCodec)]
struct Tens(u8);

impl From<u8> for Tens {
    fn from(number: u8) -> Self {
        Self(number / 10)
    }
}

impl From<Tens> for u8 {
    fn from(tens: Tens) -> Self {
        tens.0.wrapping_mul(10)
    }
}

#[test]
fn a_wire_type_must_convert_back() {
    assert_refuses(Positive(0.06), Positive(0.04));
    assert_refuses(Positive(1.0), Positive(0.0));
    assert_eq!(outcome_in(&filter(via::<Tens>(), |number: &u8| *number > 0), &10, &9), None);
    assert_eq!(outcome_in(&sorted(via::<Tens>()), &vec![], &vec![12_u8, 15]), Some(vec![10, 15]));
}

#[test]
fn a_bound_is_worked_out_from_what_the_decoder_has() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Dial {
        #[game(with = degrees::<2>())]
        angle: f32,
        #[game(range = angle as u16..=angle as u16 + 15)]
        near: u16,
        #[game(set)]
        list: Vec<u8>,
        #[game(range = list[0]..)]
        above: u8,
        #[game(since = 1, with = via::<Tens>())]
        added: u8,
        #[game(since = 2, default = added)]
        copy: u8,
    }
    let dial = |angle, near, list, added| Dial { angle, near, list, above: 9, added, copy: 25 };
    let rounded = dial(90.0, 95, vec![1, 3], 20);
    assert_eq!(outcome(&rounded, &dial(85.0, 95, vec![3, 1], 25)).as_ref(), Some(&rounded));
    assert_refuses(rounded, dial(85.0, 86, vec![1], 0));

    let pair = dependent(stepped(0.0..=9.0, 2.0), |low: &f32| range(*low as u8..=*low as u8 + 3));
    assert_eq!(outcome_in(&pair, &(0.0, 0), &(3.5, 5)), Some((4.0, 5)));
}

/// It is ordered by its time alone.
#[derive(GameCodec, Debug)]
struct Event(#[game(range = 0.0..=10.0, step = 0.1)] f32, u8);

impl Ord for Event {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Event {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Event {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Event {}

impl Hash for Event {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

#[test]
fn members_and_keys_must_stay_distinct() {
    fn check<C: GameCodec + PartialEq + std::fmt::Debug + FromIterator<E>, E>(entry: fn(Event) -> E) {
        let pair = |time| [Event(1.01, 0), Event(time, 1)].map(entry).into_iter().collect::<C>();
        assert_refuses(pair(1.26), pair(1.04));
    }
    check::<BTreeSet<_>, _>(|event| event);
    check::<BTreeMap<_, _>, _>(|event| (event, ()));
    check::<HashMap<_, _>, _>(|event| (event, ()));
    #[cfg(feature = "heapless")]
    {
        check::<heapless::LinearMap<_, _, 4>, _>(|event| (event, ()));
        check::<heapless::index_set::FnvIndexSet<_, 4>, _>(|event| event);
    }
    assert_eq!(outcome_in(&listed_set(Plain), &vec![], &vec![Event(1.01, 0), Event(1.04, 1)]), None);
}

#[test]
fn a_type_with_references_still_encodes() {
    #[derive(GameCodec)]
    #[game(validate = |_| true)]
    struct Named<'a>(&'a str, #[game(ascii)] &'a str, BTreeSet<&'a [u8]>, Span);
    #[derive(GameCodec)]
    struct Owned(String, #[game(ascii)] String, BTreeSet<Vec<u8>>, Span);
    let owned = gamecodec::to_vec(&Owned("a".into(), "b".into(), [vec![1]].into(), WIDE)).unwrap();
    assert_eq!(gamecodec::to_vec(&Named("a", "b", [&[1][..]].into(), WIDE)).unwrap(), owned);
}

#[test]
fn checking_is_not_charged_to_the_limit() {
    let spans = vec![WIDE; 1000];
    let limits = Limits::new().with_memory(8000).with_memory_per_byte(0).with_depth(1);
    let codec = Codec::of(filter(Plain, |_: &Vec<Span>| true)).with_limits(limits);
    assert_eq!(codec.to_vec(&spans).unwrap(), gamecodec::to_vec(&spans).unwrap());
}
