//! Attributes on types that they do not fit.
#![allow(dead_code)]

use gamecodec::GameCodec;

struct Foreign;

type Metres = std::num::Wrapping<u8>;

#[derive(GameCodec)]
struct NoDefaultGame(Foreign);

#[derive(GameCodec)]
enum NoGameInside { Items { list: Vec<Foreign> } }

#[derive(GameCodec)]
struct NoGameInsideALength(#[game(len = 1..=4)] Vec<Foreign>);

#[derive(GameCodec)]
struct RangeInsideALength(#[game(len = 1..=4, range = 0..2)] Vec<bool>);

#[derive(GameCodec)]
struct UnknownConstant(#[game(range = 0..MISSING)] u8);

#[derive(GameCodec)]
struct RangeOnANewtype(#[game(range = 0..=9)] Metres);

#[derive(GameCodec)]
struct RangeOnABool(#[game(range = 0..=1)] bool);

#[derive(GameCodec)]
struct RangeOnAFloat(#[game(range = 0..=1)] f32);

#[derive(GameCodec)]
struct GammaOnAMap(#[game(gamma)] std::collections::BTreeMap<u8, u8>);

#[derive(GameCodec)]
struct StepOnAnInteger(#[game(range = 0..=100, step = 5)] u8);

#[derive(GameCodec)]
struct AlphabetOnBytes(#[game(alphabet = "a-z")] Vec<u8>);

#[derive(GameCodec)]
struct LenOnANumber(#[game(len = 1..=9)] u8);

#[derive(GameCodec)]
struct SetOnAString(#[game(set)] String);

#[derive(GameCodec)]
struct KeyOnAList(#[game(key(gamma))] Vec<u8>);

#[derive(GameCodec)]
struct SortedStrings(#[game(sorted)] Vec<String>);

#[derive(GameCodec)]
struct WordsWithALength(#[game(len = 1, one_of = ["a"])] String);

#[derive(GameCodec)]
struct WrongGame(#[game(with = gamecodec::games::Gamma)] String);

#[derive(GameCodec)]
struct UsualTextOnANumber(#[game(usually = "none")] u8);

#[derive(GameCodec)]
struct UsualOfAnotherType(#[game(usually = 0)] Option<u8>);

#[derive(GameCodec)]
struct SkippedWithNoDefault(#[game(skip)] Foreign);

#[derive(GameCodec)]
enum FractionalWeight { #[game(weight = 0.9)] A, B }

#[derive(GameCodec)]
#[game(validate = |_| 0_u8)]
struct CheckReturnsANumber(u8);

#[derive(GameCodec, Clone)]
#[game(from = u8, into = u8)]
struct NoWayBack(u8);

impl From<NoWayBack> for u8 {
    fn from(value: NoWayBack) -> Self {
        value.0
    }
}

fn main() {}
