//! Attributes that cannot hold together.
#![allow(dead_code)]

use gamecodec::GameCodec;

#[derive(GameCodec)]
struct SkippedWithARule(#[game(skip, gamma)] u8);

#[derive(GameCodec)]
struct DefaultWithoutSkip(#[game(default = 1)] u8);

#[derive(GameCodec)]
struct BoundsItself { #[game(range = 0..=own)] own: u8 }

#[derive(GameCodec)]
struct NamesALaterField { #[game(len = count)] items: Vec<u8>, count: u8 }

#[derive(GameCodec)]
struct NamesASkippedField { #[game(skip)] max: u8, #[game(range = 0..=max)] now: u8 }

#[derive(GameCodec)]
struct ParameterIsAField { order: u32, #[game(rice = order)] sample: u16 }

#[derive(GameCodec)]
struct WithAndARule(#[game(with = gamecodec::games::Gamma, range = 0..9)] u8);

#[derive(GameCodec)]
struct FixedRange(#[game(fixed, range = 0..9)] u8);

#[derive(GameCodec)]
struct OutsideKey(#[game(key(gamma), range = 0..9)] std::collections::BTreeMap<u8, u8>);

#[derive(GameCodec)]
struct OutsideEach(#[game(each(len = 1), ascii)] Vec<String>);

#[derive(GameCodec)]
struct TextAndNumber(#[game(ascii, gamma)] String);

#[derive(GameCodec)]
struct StepAlone(#[game(step = 0.1)] f32);

#[derive(GameCodec)]
struct FloatRangeAlone(#[game(range = -1.0..=1.0)] f32);

#[derive(GameCodec)]
struct HalfOpenFloats(#[game(range = 0.0..1.0, step = 0.1)] f32);

#[derive(GameCodec)]
#[game(from = u8)]
struct OnlyFrom(u8);

#[derive(GameCodec)]
#[game(into = u8)]
struct OnlyInto(u8);

#[derive(GameCodec)]
#[game(try_from = u8, into = u16)]
struct TwoWireTypes(u8);

#[derive(GameCodec)]
#[game(from = u8, into = u8)]
struct RuleOnAConvertedType(#[game(gamma)] u8);

#[derive(GameCodec)]
#[game(from = u8, into = u8, remote = std::net::Shutdown)]
enum ConvertedAndRemote { Read, Write, Both }

fn main() {}

/// A type with a mistake still has a game, so that its users add no error.
fn encode(value: &FixedRange) -> bool {
    gamecodec::to_vec(value).is_ok()
}
