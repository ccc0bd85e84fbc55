//! Lists of integers take a faster path than single ones, and must not show it.

use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::games::{Delta, Gamma, Omega, boxed, exp_golomb, gamma_list, list};
use gamecodec::{Codec, ErrorKind, Game};
use gamecodec_tests::laws::{check_game, noise};
use gamecodec_tests::{bits, spell};

/// A boxed game plays its elements one by one.
#[track_caller]
fn assert_as_one_by_one<T: PartialEq + Debug>(
    game: impl Game<T> + Copy + Send + Sync + 'static,
    of: fn(u128) -> T,
) {
    let (quick, slow, mut rng) = (Codec::of(list(game)), Codec::of(list(boxed(game))), Rng::with_seed(5));
    let outcome = |decoded: gamecodec::Result<Vec<T>>| decoded.map_err(|error| (error.kind(), error.path()));
    for round in 0..120 {
        let widest = [2, 8, 15, 30, 47, 128][round % 6];
        let count = rng.usize(..if round % 5 == 0 { 300 } else { 14 });
        let items: Vec<T> = (0..count).map(|_| of(rng.u128(..) >> (128 - rng.u32(1..=widest)))).collect();
        let bytes = quick.to_vec(&items).unwrap();
        assert_eq!(bytes, slow.to_vec(&items).unwrap());
        assert_eq!(quick.from_slice::<Vec<T>>(&bytes).unwrap(), items);
        for input in [&bytes[..rng.usize(..bytes.len())], &noise(&mut rng)] {
            assert_eq!(outcome(quick.from_slice(input)), outcome(slow.from_slice(input)));
        }
    }
    check_game::<Vec<T>, _>(list(game));
}

#[test]
fn a_list_has_the_bits_and_the_errors_of_its_elements() {
    macro_rules! each_type {
        ($($game:expr),*) => {$(
            assert_as_one_by_one($game, |number| number as u8);
            assert_as_one_by_one($game, |number| number as i32);
            assert_as_one_by_one($game, |number| number as u64);
            assert_as_one_by_one($game, |number| number);
        )*};
    }
    each_type!(Gamma, Delta, Omega, exp_golomb(3));
}

#[test]
fn a_list_stops_at_its_length_and_at_the_input_s_last_bit() {
    let (codec, input) = (Codec::of(gamma_list(Gamma)), bits("00100 1 1 1 1111"));
    let (items, rest) = codec.from_bits::<Vec<u8>>(&input).unwrap();
    assert_eq!((items, spell(rest).as_str()), (vec![0; 3], "1111"));
    let error = codec.from_bits::<Vec<u8>>(&input[..7]).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Truncated, "[2]"));
}
