//! The serde format, `#[game(serde)]` and `#[serde(with = …)]`.
#![cfg(feature = "serde")]

mod embedding;
mod format;
mod hazards;
mod limits;
mod players;

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// What the bridge needs, and what a test needs to compare values.
trait Message: Serialize + DeserializeOwned + PartialEq + Debug {}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Message for T {}

#[track_caller]
fn assert_round_trip<T: Message>(value: T) {
    let bytes = gamecodec::serde::to_vec(&value).unwrap();
    assert_eq!(gamecodec::serde::from_slice::<T>(&bytes).unwrap(), value);
}
