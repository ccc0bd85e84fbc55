//! Keys: any bytes are refused or are their value's only key, and keys sort as their values do.
#![no_main]

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use gamecodec::{ErrorKind, GameCodec};
use gamecodec_fuzz::{CODEC, code_of, next_value};

#[derive(Debug, GameCodec, PartialEq, Eq, PartialOrd, Ord)]
#[repr(i8)]
enum Value {
    #[game(weight = 3)]
    Nothing = 4,
    Scalars(bool, u8, i16, char, Duration) = -3,
    Text(String, Option<Box<Value>>),
    List(Vec<Value>, Vec<Vec<Vec<u8>>>, Vec<()>) = 9,
    Reversed(Vec<Reverse<Vec<Reverse<Value>>>>),
    Sorted(BTreeMap<String, Value>, BTreeSet<i32>) = 0,
    Path(PathBuf),
    Bounded {
        #[game(range = 1..=9)]
        most: u8,
        #[game(set, len = ..=most, range = 0..20)]
        members: Vec<u8>,
    },
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(value) = CODEC.from_key::<Value>(data) {
        code_of(&value);
        assert_eq!(CODEC.to_key(&value).unwrap(), data);
    }
    let mut data = data;
    let (Some(first), Some(second)) = (next_value::<Value>(&mut data), next_value(&mut data)) else { return };
    let keys = [&first, &second].map(|value| CODEC.to_key(value));
    let [Ok(first_key), Ok(second_key)] = &keys else {
        return assert!(
            keys.iter().filter_map(|key| key.as_ref().err()).all(|error| error.kind() == ErrorKind::Limit)
        );
    };
    assert_eq!(first_key.cmp(second_key), first.cmp(&second));
    assert_eq!(CODEC.from_key::<Value>(first_key).unwrap(), first);
});
