//! Numbers at their edges.

use std::fmt::Debug;

use gamecodec::games::{Gamma, Integer, range};
use gamecodec::{Codec, ErrorKind, Game};

fn round_trip<T: PartialEq + Debug>(game: impl Game<T>, value: T) -> usize {
    let codec = Codec::of(game);
    assert_eq!(codec.from_slice::<T>(&codec.to_vec(&value).unwrap()).unwrap(), value);
    codec.bit_len(&value).unwrap()
}

fn assert_refused<I: Integer>(game: impl Game<I>, value: I) {
    assert_eq!(Codec::of(game).to_vec(&value).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn ranges_around_powers_of_two() {
    for count in [1, 2, 7, 8, 9, 255, 256, 257_i32] {
        let game = range(-4..count - 4);
        for value in -4..count - 4 {
            assert!([count.ilog2(), count.ilog2() + 1].contains(&(round_trip(game, value) as u32)));
        }
        assert_refused(game, -5);
        assert_refused(game, count - 4);
    }
}

#[test]
fn wide_ranges_around_powers_of_two() {
    for last in (50..128).flat_map(|power| [2, 1, 0].map(|less| (1_u128 << power) - less)) {
        assert_eq!(round_trip(range(0..=last), last), last.ilog2() as usize + 1);
        round_trip(range(0..=last), 0);
        assert_refused(range(0..=last), last + 1);
    }
}

#[test]
fn whole_types_as_ranges() {
    for value in [i64::MIN, -1, 0, i64::MAX] {
        assert_eq!(round_trip(range(i64::MIN..=i64::MAX), value), 64);
    }
    for value in [i128::MIN, -1, 0, i128::MAX] {
        assert_eq!(round_trip(range(i128::MIN..=i128::MAX), value), 128);
    }
    assert_refused(range(i64::MIN + 1..=i64::MAX), i64::MIN);
}

#[test]
fn gamma_at_the_ends() {
    assert_eq!(round_trip(Gamma, u64::MAX), 64);
    assert_eq!(round_trip(Gamma, u64::MAX - 1), 127);
    assert_eq!(round_trip(Gamma, i64::MIN), 64);
    assert_eq!(round_trip(Gamma, u128::MAX), 128);
}

#[test]
fn a_usize_is_never_cut_to_fit() {
    let wide = (1_u64 << 32) + 1;
    let decoded = gamecodec::from_slice::<usize>(&gamecodec::to_vec(&wide).unwrap());
    assert_eq!(decoded.map_err(|error| error.kind()), usize::try_from(wide).map_err(|_| ErrorKind::Limit));
}
