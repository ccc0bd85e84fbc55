//! What the tests of this folder share, here and in `tests/hostile`.

use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::serde::any;
use gamecodec_tests::bits;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub trait Message: Serialize + DeserializeOwned + PartialEq + Debug {}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Message for T {}

/// Writes one type and reads another.
#[track_caller]
pub fn read_as<T: DeserializeOwned>(value: &(impl Serialize + ?Sized)) -> gamecodec::Result<T> {
    any::from_slice(&any::to_vec(value).unwrap())
}

/// Repeats are written differently from first values, so it is also checked in a list.
#[track_caller]
pub fn assert_round_trip<T: Message>(value: T) {
    assert_eq!(read_as::<T>(&value).unwrap(), value);
    assert!(read_as::<Vec<T>>(&vec![&value; 12]).unwrap().iter().eq([&value; 12]), "{value:?}");
    assert_eq!(read_as::<(serde::de::IgnoredAny, u8)>(&(&value, 7)).unwrap().1, 7, "{value:?}");
}

/// A document in which names, shapes and strings sometimes repeat.
pub fn document(rng: &mut Rng, depth: u32) -> Value {
    let word = |rng: &mut Rng| -> String {
        let letters = ['a', 'b', 'é', '語'];
        (0..[0, 1, 2, 2, 3, 20][rng.usize(..6)])
            .map(|_| letters[rng.usize(..4).min(rng.usize(..4))])
            .collect()
    };
    match rng.u8(..if depth == 0 { 7 } else { 12 }) {
        0 => Value::Null,
        1 => json!(rng.bool()),
        2 => json!(rng.u64(..) >> rng.u32(..64)),
        3 => json!(rng.i64(..) >> rng.u32(..64)),
        4 => json!(f64::from(rng.i32(..)) / 10_f64.powi(rng.i32(..16))),
        5 | 6 => json!(word(rng)),
        7 => (0..rng.usize(..20)).map(|_| json!([rng.u8(..), document(rng, 0)])).collect(),
        8 | 9 => (0..rng.usize(..6)).map(|_| document(rng, depth - 1)).collect(),
        _ => (0..rng.usize(..6)).map(|_| (word(rng), document(rng, depth - 1))).collect(),
    }
}

/// The bytes of a message with these parts.
pub fn message(ascii: &str, other: &str, corrections: &str, data: &str) -> Vec<u8> {
    let other: Vec<_> = [other].into_iter().filter(|piece| !piece.is_empty()).collect();
    gamecodec::to_vec(&(ascii, other, bits(corrections).into_vec(), bits(data).into_vec())).unwrap()
}
