//! Constants that leave a game with no values, or with the wrong ones.
#![allow(dead_code)]

use gamecodec::GameCodec;

#[derive(GameCodec)]
struct EmptyRange(#[game(range = 9..=0)] u8);

#[derive(GameCodec)]
struct RangeOutsideItsType(#[game(range = 0..=300)] u8);

#[derive(GameCodec)]
struct EmptyLen(#[game(len = 1..1)] Vec<u8>);

#[derive(GameCodec)]
struct ZeroDivisor(#[game(golomb = 0)] u8);

#[derive(GameCodec)]
struct ZeroStep(#[game(range = 0..=1, step = 0)] f32);

#[derive(GameCodec)]
struct StepTooFine(#[game(range = -180..=180, step = 1e-7)] f32);

#[derive(GameCodec)]
struct EmptyFloats(#[game(range = 1.0..=-1.0, step = 0.1)] f64);

#[derive(GameCodec)]
struct TooManyDecimals(#[game(range = -180..=180, decimals = 7)] f32);

#[derive(GameCodec)]
struct EmptyAlphabet(#[game(alphabet = "")] String);

#[derive(GameCodec)]
struct BackwardRun(#[game(alphabet = "a-z_-.")] String);

#[derive(GameCodec)]
struct LetterTwice(#[game(alphabet = "a-zq")] String);

#[derive(GameCodec)]
struct WordTwice(#[game(one_of = ["a", "b", "a"])] String);

#[derive(GameCodec)]
enum ZeroWeight { #[game(weight = 0)] A, B }

fn main() {}
