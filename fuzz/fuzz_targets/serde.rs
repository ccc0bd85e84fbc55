//! The serde bridge: any bytes give an error, or a value that survives a round trip.
#![no_main]

use std::collections::BTreeMap;

use gamecodec::games::Serde;
use gamecodec::{Codec, GameCodec};
use gamecodec_fuzz::{LIMITS, code_of};
use serde::{Deserialize, Serialize};

#[derive(Deserialize, GameCodec, Serialize)]
struct Unit;

#[derive(Deserialize, GameCodec, Serialize)]
enum Value {
    Nothing,
    Scalars(bool, u8, i16, u32, i64, u128, char, f32, f64),
    Named { text: String, maybe: Option<Box<Value>> },
    List(Vec<Value>),
    Empty(Vec<Unit>, [u8; 3]),
    Map(BTreeMap<String, Value>, BTreeMap<i32, bool>),
    Standard(std::time::Duration, std::net::IpAddr, Result<u8, ()>),
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let codec = Codec::of(Serde).with_limits(LIMITS);
    let Ok((value, _)) = codec.from_bits::<Value>(gamecodec::bitvec::view::BitView::view_bits(data)) else {
        return;
    };
    let again: Value = codec.from_slice(&codec.to_vec(&value).unwrap()).unwrap();
    assert_eq!(code_of(&again), code_of(&value));
});
