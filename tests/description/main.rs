//! Descriptions. `tests/support/described.rs` also holds every type of the other tests against its description.
#![cfg(feature = "description")]

#[cfg(all(feature = "adaptive", feature = "serde"))]
mod bridged;
mod errors;
mod expressions;
#[cfg(all(feature = "adaptive", feature = "file"))]
mod files;
mod golden;
mod hostile;
mod json;
mod memory;
#[cfg(all(feature = "adaptive", feature = "generate"))]
mod players;
mod sample;
mod view;

use gamecodec::description::Value;
use gamecodec::{Codec, Description, GameCodec, Limits, games::Plain};
use gamecodec_tests::described::Pair;

/// The JSON of a value, after every check of it against its description.
#[track_caller]
fn json_of<T: GameCodec>(value: &T) -> String {
    Description::of::<T>().unwrap();
    Pair::new::<T>(Plain, Limits::new()).unwrap().check_value(value)
}

/// The Rust value that some JSON stands for.
fn from_json<T: GameCodec>(json: &str) -> gamecodec::Result<T> {
    let description = Description::of::<T>().unwrap();
    gamecodec::from_slice(&Codec::of(&description).to_vec(&description.root().read_json(json)?)?)
}

fn dynamic<T: GameCodec>(value: &T) -> Value {
    Codec::of(Description::of::<T>().unwrap()).from_slice(&gamecodec::to_vec(value).unwrap()).unwrap()
}
