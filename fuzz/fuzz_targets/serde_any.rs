//! The self-describing serde format: any bytes give an error, or a value that survives a round trip.
#![no_main]

use std::collections::BTreeMap;

use arbitrary::{Arbitrary, Unstructured};
use gamecodec::Codec;
use gamecodec::serde::any::{self, SerdeAny};
use gamecodec_fuzz::LIMITS;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

#[derive(Arbitrary, Deserialize, Serialize)]
enum Typed {
    Nothing,
    Scalars(bool, u8, i16, u64, i64, u128, i128, char, f32, f64),
    Named {
        text: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        maybe: Option<Box<Typed>>,
    },
    List(Vec<Typed>),
    Numbers(Vec<Vec<i16>>),
    Maps(BTreeMap<String, Typed>, BTreeMap<(i8, String), Option<Option<()>>>),
    Tagged(Tagged),
}

#[derive(Arbitrary, Deserialize, Serialize)]
#[serde(tag = "type")]
enum Tagged {
    Empty,
    Full { address: std::net::Ipv4Addr, items: Vec<Option<Tagged>> },
}

/// Compares codes, which tells NaNs apart.
fn check<T: Serialize + DeserializeOwned>(value: &T) {
    let bytes = match any::to_vec(value) {
        Ok(bytes) => bytes,
        Err(error) => return assert_eq!(error.kind(), gamecodec::ErrorKind::Limit),
    };
    assert_eq!(any::to_vec(&any::from_slice::<T>(&bytes).unwrap()).unwrap(), bytes);
    any::from_slice::<IgnoredAny>(&bytes).unwrap();
}

fn decode(bytes: &[u8]) {
    let codec = Codec::of(SerdeAny).with_limits(LIMITS);
    codec.from_slice::<serde_json::Value>(bytes).iter().for_each(check);
    codec.from_slice::<Typed>(bytes).iter().for_each(check);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    decode(data);
    // A well-formed message, so that the bytes reach what lies inside it.
    if let Ok((parts, value)) =
        Unstructured::new(data).arbitrary::<((&str, Vec<&str>, &[u8], &[u8]), Typed)>()
    {
        decode(&gamecodec::to_vec(&parts).unwrap());
        check(&value);
    }
    serde_json::from_slice::<serde_json::Value>(data).iter().for_each(check);
});
