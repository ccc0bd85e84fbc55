//! What the tests of this folder share, here and in `tests/hostile`.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// What the bridge needs, and what a test needs to compare values.
pub trait Message: Serialize + DeserializeOwned + PartialEq + Debug {}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Message for T {}

#[track_caller]
pub fn assert_round_trip<T: Message>(value: T) {
    let bytes = gamecodec::serde::to_vec(&value).unwrap();
    assert_eq!(gamecodec::serde::from_slice::<T>(&bytes).unwrap(), value);
}
