//! Whatever encodes also decodes, though parts of it are rounded, skipped or put in order on the way.

mod checks;
mod combined;
mod defaults;
mod depth;
mod members;

use std::fmt::Debug;

use gamecodec::delta::Baseline;
use gamecodec::{Codec, ErrorKind, Game, GameCodec, games::Plain};

/// Two numbers that may round to one.
#[derive(GameCodec, Clone, Copy, Debug, PartialEq)]
#[game(validate = |span| span.lo < span.hi)]
struct Span {
    #[game(range = 0.0..=10.0, step = 0.1)]
    lo: f32,
    #[game(range = 0.0..=10.0, step = 0.1)]
    hi: f32,
}

const NARROW: Span = Span { lo: 1.01, hi: 1.04 };
const WIDE: Span = Span { lo: 1.01, hi: 1.26 };

/// What `value` decodes to, or `None` if it is refused. Every mode must agree. `base` is any value that encodes.
#[track_caller]
fn outcome_in<T: PartialEq + Debug>(game: &impl Game<T>, base: &T, value: &T) -> Option<T> {
    let (codec, delta) = (Codec::of(game), Codec::of(Baseline::of(Codec::of(game), base).unwrap()));
    let decoded =
        |outcome: gamecodec::Result<T>| outcome.unwrap_or_else(|error| panic!("{value:?}: {error}"));
    let plain =
        codec.to_vec(value).map(|bytes| decoded(codec.from_slice(&bytes))).map_err(|error| error.kind());
    assert!(matches!(plain, Ok(_) | Err(ErrorKind::OutOfDomain)), "{value:?}: {plain:?}");
    let agrees =
        |other: gamecodec::Result<T>| assert_eq!(other.map_err(|error| error.kind()), plain, "{value:?}");
    agrees(delta.to_vec(value).map(|bytes| decoded(delta.from_slice(&bytes))));
    #[cfg(feature = "adaptive")]
    {
        let adaptive = gamecodec::adaptive::Adaptive::of(game);
        agrees(adaptive.to_vec(value).map(|bytes| decoded(adaptive.from_slice(&bytes))));
    }
    let traced = codec.explain(value).map(|all| all.lines().map(|line| line.bits().len()).sum::<usize>());
    assert_eq!(traced.ok(), codec.bit_len(value).ok(), "{value:?}");
    plain.ok()
}

#[track_caller]
fn outcome<T: GameCodec + PartialEq + Debug>(base: &T, value: &T) -> Option<T> {
    outcome_in(&Plain, base, value)
}

/// Asserts that `bad` is refused, and that `good` is not.
#[track_caller]
fn assert_refuses<T: GameCodec + PartialEq + Debug>(good: T, bad: T) {
    assert!(outcome(&good, &good).is_some());
    assert_eq!(outcome(&good, &bad), None);
}
