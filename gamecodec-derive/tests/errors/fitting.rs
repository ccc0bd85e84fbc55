#![allow(dead_code)]

use std::time::Duration;

use gamecodec::GameCodec;
use gamecodec::games::quaternion;

#[derive(GameCodec)]
struct ClampAlone(#[game(clamp)] u8);

#[derive(GameCodec)]
struct FractionalStep(#[game(step = 0.5)] u8);

#[derive(GameCodec)]
struct ZeroStep(#[game(step = Duration::ZERO)] Duration);

#[derive(GameCodec)]
struct TimeAsStep(#[game(step = Duration::from_secs(1))] u64);

#[derive(GameCodec)]
struct NegativeDuration(#[game(range = -1..=1)] Duration);

#[derive(GameCodec)]
struct StepOnText(#[game(step = 1)] String);

#[derive(GameCodec)]
struct RunsOnNumber(#[game(runs)] u8);

#[derive(GameCodec)]
struct RunsInSet(#[game(set, runs)] Vec<u8>);

#[derive(GameCodec)]
#[game(transparent)]
struct TwoFields(u8, u8);

#[derive(GameCodec)]
#[game(transparent, extensible)]
struct Growing(u8);

#[derive(gamecodec::GameCodec)]
#[game(transparent)]
struct Die(#[game(range = 1..=6)] u8);

#[derive(GameCodec)]
struct Overridden(#[game(range = 0..9)] Die);

#[derive(GameCodec)]
struct Taken {
    first: u8,
    #[game(rename = "first")]
    second: u8,
}

#[derive(GameCodec)]
struct Unquoted(#[game(rename = old)] u8);

#[derive(GameCodec)]
struct NoConversion(#[game(as = String)] u8);

#[derive(gamecodec::GameCodec)]
#[game(context = u8)]
struct Seat(#[game(range = 0..context)] u8);

#[derive(GameCodec)]
struct NotPassed(Seat);

#[derive(GameCodec)]
struct NoneToPass(#[game(context)] Seat);

#[derive(GameCodec)]
struct WrongContext(bool, #[game(context = _0)] Seat);

#[derive(GameCodec)]
#[game(context = u8)]
struct TakesNone(#[game(context)] u8);

#[derive(GameCodec)]
struct OptionalRotation(#[game(with = quaternion::<10>())] Option<[f32; 4]>);

fn players() -> u8 {
    4
}

#[derive(GameCodec)]
struct NotConstant(#[game(range = 0..players())] u8);

#[derive(GameCodec)]
struct Bits(#[game(bits = 5)] u8);

trait Parameters {
    type Phantom;
}

#[derive(GameCodec)]
struct Ranged<P: Parameters>(#[game(range = 0..9)] P::Phantom);

#[derive(GameCodec)]
struct Unordered<P: Parameters>(std::collections::BTreeSet<P::Phantom>);

#[derive(GameCodec)]
struct Unhashed<P: Parameters>(#[game(len = ..4)] std::collections::HashMap<P::Phantom, u8>);

#[derive(GameCodec)]
struct NotConstantLength(#[game(len = ..=2 * players())] Vec<u8>);

fn main() {}
