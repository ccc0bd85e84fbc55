//! Keys that sort as their values do.
#![cfg(feature = "key")]

mod attributes;
mod ecosystem;
mod format;
mod hostile;
mod order;

use std::cmp::Ordering;
use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::{GameCodec, key};

/// Checks each pair of values, and that each comes back from its key.
#[track_caller]
fn assert_order_by<T: GameCodec + Debug>(values: &[T], compare: fn(&T, &T) -> Ordering) {
    let keys: Vec<_> = values.iter().map(|value| key::to_vec(value).unwrap()).collect();
    for (value, bytes) in values.iter().zip(&keys) {
        assert!(compare(&key::from_slice(bytes).unwrap(), value).is_eq(), "{value:?}");
        for (other, other_bytes) in values.iter().zip(&keys) {
            assert_eq!(bytes.cmp(other_bytes), compare(value, other), "{value:?} and {other:?}");
            assert!(bytes == other_bytes || !bytes.starts_with(other_bytes), "{value:?} and {other:?}");
        }
    }
    assert!(keys.iter().any(|bytes| *bytes != keys[0]), "the values are all equal");
}

#[track_caller]
fn assert_order<T: GameCodec + Debug + Ord>(values: &[T]) {
    assert_order_by(values, T::cmp);
}

#[track_caller]
fn assert_order_of<T: GameCodec + Debug + Ord>(mut draw: impl FnMut(&mut Rng) -> T) {
    let mut rng = Rng::with_seed(18);
    assert_order(&(0..120).map(|_| draw(&mut rng)).collect::<Vec<_>>());
}

/// Values of any type, from its default game. Most of their bits are alike, so that many share a long start.
fn drawn<T: GameCodec>() -> Vec<T> {
    let mut rng = Rng::with_seed(1);
    let limits = gamecodec::Limits::new().with_memory(1 << 10).with_memory_per_byte(0).with_depth(12);
    let codec = gamecodec::Codec::new().with_limits(limits);
    let mut bytes = [0; 200];
    let draw = |round: u32| {
        if round.is_multiple_of(8) {
            let style = rng.u8(..3);
            bytes.fill_with(|| {
                [rng.u8(..), rng.u8(..) & rng.u8(..), rng.u8(..) | rng.u8(..)][usize::from(style)]
            });
        }
        bytes[rng.usize(..24).min(rng.usize(..24))] ^= 1 << rng.u8(..8);
        codec.from_bits(gamecodec::bitvec::view::BitView::view_bits(&bytes[..])).ok().map(|(value, _)| value)
    };
    let values: Vec<T> = (0..20_000).filter_map(draw).take(120).collect();
    assert!(values.len() > 50, "{} of `{}`", values.len(), std::any::type_name::<T>());
    values
}

macro_rules! assert_orders {
    ($($type:ty),* $(,)?) => { $(crate::assert_order(&crate::drawn::<$type>());)* };
}

use assert_orders;

fn several<T>(rng: &mut Rng, mut draw: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..4)).map(|_| draw(rng)).collect()
}

/// A byte beside those that a key treats specially.
fn edge(rng: &mut Rng) -> u8 {
    [0, 1, 2, 3, 0xFD, 0xFE, 0xFF][rng.usize(..7)]
}

fn word(rng: &mut Rng) -> String {
    several(rng, |rng| ['\0', '\u{1}', '\u{2}', 'a', 'é', char::MAX][rng.usize(..6)]).into_iter().collect()
}
