//! Attributes that are misspelt, misplaced or malformed.
#![allow(dead_code)]

use gamecodec::GameCodec;

#[derive(GameCodec)]
struct Misspelt(#[game(rnage = 0..=9)] u8);

#[derive(GameCodec)]
enum Unknown { #[game(colour = "b")] A }

#[derive(GameCodec)]
#[game(gamma)]
struct BelongsOnAField(u8);

#[derive(GameCodec)]
struct BelongsOnAVariant(#[game(weight = 2)] u8);

#[derive(GameCodec)]
struct BelongsOnTheType(#[game(crate = gamecodec)] u8);

#[derive(GameCodec)]
struct BelongsOutside(#[game(each(skip))] Vec<u8>);

#[derive(GameCodec)]
struct NoList(#[game = "gamma"] u8);

#[derive(GameCodec)]
struct NoName(#[game(0..=9)] u8);

#[derive(GameCodec)]
struct NoValue(#[game(range)] u8);

#[derive(GameCodec)]
struct NoRange(#[game(range = 9)] u8);

#[derive(GameCodec)]
struct Quoted(#[game(range = "0..=9")] u8);

#[derive(GameCodec)]
struct NeedlessValue(#[game(gamma = true)] u8);

#[derive(GameCodec)]
struct NoParameter(#[game(rice)] u8);

#[derive(GameCodec)]
struct NoEntries(#[game(key = gamma)] std::collections::BTreeMap<u8, u8>);

#[derive(GameCodec)]
struct NotWords(#[game(one_of = [200, 404])] u16);

#[derive(GameCodec)]
struct NoComma(#[game(set gamma)] Vec<u8>);

#[derive(GameCodec)]
struct Twice(#[game(gamma, gamma)] u8);

#[derive(GameCodec)]
struct TwoCodes(#[game(gamma, delta)] u8);

#[derive(GameCodec)]
struct TwoPrecisions(#[game(range = 0..=1, step = 0.1, decimals = 1)] f32);

#[derive(GameCodec)]
#[game(bound = T)]
struct UnquotedBound<T>(T);

#[derive(GameCodec)]
union Union { byte: u8 }

fn main() {}
