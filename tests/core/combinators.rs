//! The paper's core: games built by hand from other games.

use gamecodec::games::{Boxed, Plain, cast, dependent, prod, range, recursive, single, split};
use gamecodec::iso::{self, Either};
use gamecodec::{Codec, ErrorKind};
use gamecodec_tests::assert_code_in;
use gamecodec_tests::laws::count_values;

fn unary() -> Boxed<u32> {
    recursive(|unary| {
        let ask = |number: u32| number.checked_sub(1).map_or(Either::Left(()), Either::Right);
        let build = |side| if let Either::Right(before) = side { before + 1 } else { 0 };
        split(iso::new(ask, build), single(()), unary)
    })
}

#[test]
fn a_recursive_game_counts_in_unary() {
    assert_code_in(unary(), 0, "1");
    assert_code_in(unary(), 3, "0001");
    assert_eq!(Codec::of(unary()).from_slice::<u32>(&[0; 1000]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn products_play_their_parts_in_order() {
    assert_code_in(prod(range(0..4_u8), Plain), (2, true), "10 1");
    assert_code_in(
        cast(range(0..4_u8), iso::new(|letter: u8| letter - b'a', |index| index + b'a')),
        b'd',
        "11",
    );
}

#[test]
fn a_dependent_product_wastes_nothing() {
    let ordered = || dependent(range(0..4_u8), |first: &u8| range(0..=*first));
    assert_code_in(ordered(), (0, 0), "00");
    assert_code_in(ordered(), (3, 2), "11 10");
    assert_eq!(count_values(ordered()), 10);
}
