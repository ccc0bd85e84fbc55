//! A batch of typed records is at most 1.15 of its positional size, whatever its fields are.

use std::collections::BTreeMap;

use fastrand::Rng;
use gamecodec::GameCodec;
use gamecodec::serde::any;
use serde::{Deserialize, Serialize};

use crate::Message;

#[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
struct Record<A, B> {
    first: A,
    second: B,
}

#[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
enum Sum {
    Zero,
    Digit(u8),
    Negate { inner: Box<Sum> },
    Add(Box<Sum>, Box<Sum>),
}

fn sum(rng: &mut Rng, depth: u32) -> Sum {
    match rng.u8(..if depth == 0 { 2 } else { 5 }) {
        0 => Sum::Zero,
        1 => Sum::Digit(rng.u8(..)),
        2 => Sum::Negate { inner: sum(rng, depth - 1).into() },
        _ => Sum::Add(sum(rng, depth - 1).into(), sum(rng, depth - 1).into()),
    }
}

#[track_caller]
fn check<A: Message + GameCodec, B: Message + GameCodec>(fields: impl Fn(&mut Rng) -> (A, B)) {
    let mut rng = Rng::with_seed(5);
    let records: Vec<_> =
        (0..3000).map(|_| fields(&mut rng)).map(|(first, second)| Record { first, second }).collect();
    let (bytes, positional) = (any::to_vec(&records).unwrap(), gamecodec::to_vec(&records).unwrap());
    assert!(bytes.len() * 100 <= positional.len() * 115, "{} bytes, for {}", bytes.len(), positional.len());
    assert!(any::from_slice::<Vec<Record<A, B>>>(&bytes).unwrap() == records);
}

fn text(rng: &mut Rng, letters: std::ops::RangeInclusive<char>) -> String {
    (0..rng.usize(2..12)).map(|_| rng.char(letters.clone())).collect()
}

#[test]
fn small_fields_pay_nothing_for_their_types() {
    check(|rng| (rng.bool(), Record { first: rng.bool(), second: rng.bool().then(|| rng.bool()) }));
    check(|rng| (rng.u8(..), [rng.i8(..), rng.i8(..)]));
    check(|rng| (rng.char('a'..='z'), vec![rng.bool(); rng.usize(..3)]));
}

#[test]
fn numbers_of_any_spread_stay_small() {
    check(|rng| (rng.u16(..) >> rng.u8(..16), rng.i32(..) >> rng.u8(..32)));
    check(|rng| (rng.u64(..), if rng.u8(..40) == 0 { rng.u16(..) } else { rng.u16(..2) }));
    check(|rng| (rng.f64(), [rng.f32(), rng.f32(), rng.f32()]));
    check(|rng| (rng.u128(..), BTreeMap::from([(rng.u32(..), rng.bool())])));
}

#[test]
fn strings_that_never_repeat_stay_small() {
    check(|rng| (text(rng, 'a'..='z'), String::new()));
    check(|rng| (text(rng, 'а'..='я'), text(rng, '一'..='龥')));
}

#[test]
fn strings_that_repeat_late_are_still_found() {
    let once: Vec<_> = (0..2000).map(|n| format!("a string with the number {n}")).collect();
    let [once, thrice] =
        [1, 3].map(|times| once.iter().cycle().take(times * once.len()).cloned().collect::<Vec<_>>());
    assert!(any::to_vec(&thrice).unwrap().len() * 10 < any::to_vec(&once).unwrap().len() * 12);
    assert_eq!(crate::read_as::<Vec<String>>(&thrice).unwrap(), thrice);
}

#[test]
fn recursive_types_stay_small() {
    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    struct Node {
        children: Vec<Node>,
    }

    fn node(rng: &mut Rng, depth: u8) -> Node {
        Node { children: (0..rng.u8(..=depth)).map(|_| node(rng, depth - 1)).collect() }
    }

    check(|rng| (sum(rng, 8), ()));
    check(|rng| (node(rng, 4), if rng.bool() { Ok(Ok::<_, bool>(rng.u8(..))) } else { Err(()) }));
}

#[cfg(feature = "uuid")]
#[test]
fn a_uuid_is_not_sent_as_text() {
    check(|rng| (uuid::Uuid::from_u128(rng.u128(..)), ()));
}

#[test]
fn the_values_of_distinct_keys_share_their_shape() {
    let entry = |n: u32| (format!("key {n}"), serde_json::json!({ "compressible": true, "source": "iana" }));
    let map: BTreeMap<_, _> = (0..1000).map(entry).collect();
    let keys = any::to_vec(&map.keys().collect::<Vec<_>>()).unwrap().len();
    assert!(any::to_vec(&map).unwrap().len() < keys + 2 * map.len());
}
