use gamecodec::games::*;
use gamecodec::{Codec, ErrorKind};
use gamecodec_tests::assert_code_in;
use gamecodec_tests::laws::count_values;

use crate::{decode_error, encode_error};

fn is_even(number: &u8) -> bool {
    number.is_multiple_of(2)
}

#[test]
fn each_filter_refuses_what_it_does_not_keep() {
    assert_eq!(encode_error(filter(Binary, is_even), 3), ErrorKind::OutOfDomain);
    assert_eq!(decode_error::<u8>(filter(Binary, is_even), "011"), ErrorKind::Invalid);
    assert_eq!(encode_error(filter_finite(Binary, is_even, 100_000).unwrap(), 3), ErrorKind::OutOfDomain);
    assert_eq!(encode_error(filter_infinite(Binary, is_even, 100_000), 3), ErrorKind::OutOfDomain);
}

#[test]
fn the_finite_filter_is_proper_even_if_its_game_is_not() {
    for divisor in 1..12 {
        let multiples = filter_finite(bounded(100u8), |number| number % divisor == 0, 10_000).unwrap();
        assert_eq!(
            (multiples.len(), count_values(&multiples)),
            (usize::from(99 / divisor + 1), multiples.len())
        );
    }
    let nothing = filter_finite(Plain, |_: &bool| false, 100).unwrap();
    assert!(nothing.is_empty());
    assert_eq!(decode_error::<bool>(nothing, "1"), ErrorKind::Invalid);
}

#[test]
fn a_search_says_when_its_steps_run_out() {
    let error = filter_finite(Unary, |_: &u64| true, 10_000).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("steps"), "{error}");

    let codec = Codec::of(filter_infinite(Binary, is_even, 500));
    let ample = Codec::of(filter_infinite(Binary, is_even, 50_000));
    let reached = (0..40).step_by(2).filter(|number| {
        let decoded = codec.from_slice::<u8>(&ample.to_vec(number).unwrap()).map_err(|error| error.kind());
        assert_eq!(decoded, codec.to_vec(number).map(|_| *number).map_err(|error| error.kind()));
        decoded.is_ok()
    });
    assert!((1..20).contains(&reached.count()));
}

#[test]
fn the_infinite_filter_of_a_finite_game_has_an_end() {
    let game = filter_infinite(bisect(0..4), is_even, 100);
    assert_code_in(game, 0, "01");
    assert_eq!(decode_error::<u8>(game, "001"), ErrorKind::Invalid);
}
