//! The bridge's bits: the derive's where serde tells enough, and golden ones where it does not.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::num::NonZero;
use std::time::Duration;

use fastrand::Rng;
use gamecodec::serde::{self as bridge, Bridged, Serde};
use gamecodec::{Codec, ErrorKind, GameCodec};
use gamecodec_tests::{assert_code, assert_code_in, laws::noise};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Message, assert_round_trip};

#[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
struct Unit;

#[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
struct Newtype(i16);

#[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
struct Pair(char, Option<Newtype>);

#[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
struct Everything {
    flags: [bool; 3],
    #[serde(alias = "a", alias = "z")]
    unsigned: (u8, u16, u32, u64, u128, usize),
    signed: (i8, i16, i32, i64, i128, isize),
    nothing: (Unit, ()),
    pairs: Vec<Pair>,
    name: String,
    boxed: Option<Box<Option<u8>>>,
    lists: Vec<Vec<bool>>,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
enum Command {
    Stop,
    Turn(i8),
    Go(bool, bool),
    Say { loud: bool, text: String },
}

#[test]
fn plain_types_have_the_derives_bits() {
    let (mut rng, mut compared) = (Rng::with_seed(4), 0);
    for _ in 0..3000 {
        let Ok((value, _)) = gamecodec::from_prefix::<Everything>(&noise(&mut rng)) else { continue };
        let bytes = gamecodec::to_vec(&value).unwrap();
        assert_eq!(bridge::to_vec(&value).unwrap(), bytes);
        assert_eq!(bridge::bit_len(&value).unwrap(), gamecodec::bit_len(&value).unwrap());
        assert_eq!(bridge::from_slice::<Everything>(&bytes).unwrap(), value);
        compared += 1;
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn floats_keep_every_bit() {
    let floats = (f32::from_bits(0x7fc0_1234), -0.0_f64);
    let bytes = bridge::to_vec(&floats).unwrap();
    assert_eq!(bytes, gamecodec::to_vec(&floats).unwrap());
    let (nan, zero): (f32, f64) = bridge::from_slice(&bytes).unwrap();
    assert_eq!((nan.to_bits(), zero.to_bits()), (0x7fc0_1234, 1 << 63));
}

#[test]
fn a_variant_is_its_position_in_gamma() {
    assert_code_in(Serde, Command::Stop, "1");
    assert_code_in(Serde, Command::Turn(-1), "010 11111111");
    assert_code_in(Serde, Command::Go(true, false), "011 1 0");
    assert_code_in(Serde, Command::Say { loud: true, text: "Hi".into() }, "00100 1 110 0 1001000 1101001");
    assert_code_in(Serde, Ok::<bool, bool>(false), "1 0");
    assert_code_in(Serde, Err::<bool, bool>(false), "010 0");
}

#[test]
fn sets_and_maps_are_lists() {
    assert_code_in(Serde, BTreeSet::from([1_u8, 2]), "0100 00000001 00000010");
    assert_code_in(Serde, BTreeMap::from([(false, 3_u8), (true, 4)]), "0100 0 00000011 1 00000100");
    assert_round_trip((0..50).map(|key| (key.to_string(), key)).collect::<HashMap<String, u32>>());
}

#[test]
fn types_with_invariants_are_their_plain_parts() {
    assert_code_in(Serde, NonZero::<u8>::MIN, "00000001");
    assert_code_in(Serde, Duration::new(1, 2), "000000 1 00001 0");
    assert_eq!(bridge::from_slice::<NonZero<u8>>(&[0]).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn golden_bytes() {
    let message = (vec![Command::Stop, Command::Say { loud: false, text: "é".into() }], Some(300_u32));
    let bytes = [0x49, 0x16, 0x1a, 0x68, 0x2c];
    assert_eq!(bridge::to_vec(&message).unwrap(), bytes);
    assert_eq!(bridge::from_slice::<(Vec<Command>, Option<u32>)>(&bytes).unwrap(), message);
}

/// Goes through `serialize_bytes`, as `serde_bytes` does.
#[derive(Debug, PartialEq)]
struct Blob(Vec<u8>);

impl Serialize for Blob {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

impl<'de> Deserialize<'de> for Blob {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Bytes;

        impl serde::de::Visitor<'_> for Bytes {
            type Value = Blob;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("bytes")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Blob, E> {
                Ok(Blob(bytes.to_vec()))
            }
        }

        deserializer.deserialize_bytes(Bytes)
    }
}

#[test]
fn bytes_are_a_list() {
    assert_code_in(Serde, (true, Blob(vec![1, 255])), "1 0100 00000001 11111111");
    let long: Vec<u8> = (0..=255).collect();
    assert_eq!(bridge::to_vec(&Blob(long.clone())).unwrap(), gamecodec::to_vec(&long).unwrap());
}

#[test]
fn a_collected_iterator_of_unknown_length_is_a_list() {
    struct Odd(u8);

    impl Serialize for Odd {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let odd = (0..self.0).filter(|number| number % 2 == 1);
            if self.0 < 10 {
                serializer.collect_seq(odd)
            } else {
                serializer.collect_map(odd.map(|key| (key, ())))
            }
        }
    }

    assert_eq!(bridge::to_vec(&Odd(6)).unwrap(), gamecodec::to_vec(&vec![1_u8, 3, 5]).unwrap());
    assert_eq!(bridge::to_vec(&Odd(10)).unwrap(), gamecodec::to_vec(&vec![1_u8, 3, 5, 7, 9]).unwrap());
    assert_eq!(bridge::to_vec(&format_args!("{}{}", 'a', 1)).unwrap(), gamecodec::to_vec("a1").unwrap());
}

#[test]
fn every_call_agrees() {
    let value = vec![Command::Turn(3), Command::Stop];
    let bytes = bridge::to_vec(&value).unwrap();
    assert_eq!(bridge::to_slice(&value, &mut [0; 8]).unwrap(), bytes);
    assert_eq!(bridge::to_slice(&value, &mut [0; 1]).unwrap_err().kind(), ErrorKind::BufferFull);

    let mut stream = Vec::new();
    bridge::to_writer(&value, &mut stream).unwrap();
    bridge::to_extend(value.as_slice(), &mut stream).unwrap();
    assert_eq!(bridge::from_slice::<Vec<Command>>(&stream).unwrap_err().kind(), ErrorKind::Trailing);
    let (first, mut rest) = bridge::from_prefix::<Vec<Command>>(&stream).unwrap();
    assert_eq!((&first, rest), (&value, bytes.as_slice()));
    assert_eq!(bridge::from_reader::<Vec<Command>>(&mut rest).unwrap(), value);
    assert_code(Bridged(value), "0100 010 00000011 1");
}

#[test]
fn a_cow_that_may_borrow_is_owned() {
    #[derive(Deserialize)]
    struct Line<'a>(#[serde(borrow)] Cow<'a, str>);

    let bytes = bridge::to_vec("text").unwrap();
    assert!(matches!(bridge::from_slice(&bytes).unwrap(), Line(Cow::Owned(text)) if text == "text"));
}

#[test]
fn an_error_has_its_path_and_offset() {
    let bytes =
        bridge::to_vec(&[Command::Stop, Command::Say { loud: true, text: "long enough".into() }]).unwrap();
    let error = bridge::from_slice::<[Command; 2]>(&bytes[..3]).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Truncated, "[1]::Say.text"));
    assert!((7..=24).contains(&error.bit_offset()));
}

/// Whatever random bits decode to must survive another trip.
fn survives_noise<T: Message>() {
    let (mut rng, mut values) = (Rng::with_seed(7), 0);
    for _ in 0..500 {
        if let Ok((value, _)) = Codec::of(Serde).from_prefix::<T>(&noise(&mut rng)) {
            assert_round_trip(value);
            values += 1;
        }
    }
    assert!(values > 0);
}

#[test]
fn any_input_gives_a_value_or_an_error() {
    survives_noise::<Vec<Command>>();
    survives_noise::<BTreeMap<String, Blob>>();
    survives_noise::<(Duration, NonZero<u16>, std::net::SocketAddr)>();
}
