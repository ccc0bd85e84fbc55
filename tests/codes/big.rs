//! Naturals of any size.

use gamecodec::games::{Delta, Gamma, Omega, Parentheses, SelfDelimiting};
use gamecodec::naturals::{Tree, cons, from_bit_string, from_sequence, pair, to_bit_string, uncons, unpair};
use gamecodec::{Codec, ErrorKind, Game, Limits};
use gamecodec_tests::laws::{check, check_game};
use gamecodec_tests::{assert_code, assert_code_in, spell};
use num_bigint::BigUint;

use crate::refusal;

fn power(exponent: u32) -> BigUint {
    BigUint::from(1_u8) << exponent
}

#[test]
fn two_to_the_65536_has_every_code() {
    let zeros = |count| "0".repeat(count);
    let body = zeros(65535) + "1";
    assert_code_in(Parentheses, power(65536), "0000000 1111111");
    assert_code_in(SelfDelimiting, power(65536), "100 10 100 10000 10000000000000001 0");
    assert_code_in(Omega, power(65536), &format!("10 100 10000 1{} 1{body} 0", zeros(16)));
    assert_code_in(Gamma, power(65536), &format!("{} 1{body}", zeros(65536)));
    assert_code(power(65536), &format!("{} 1{}1 {body}", zeros(16), zeros(15)));
    assert_eq!(Tree::of(&power(65536)).to_string(), "[[[[[[[]]]]]]]");
}

#[test]
fn a_big_natural_has_the_code_of_a_primitive_one() {
    fn assert_alike<G: Game<u128> + Game<BigUint> + Copy>(game: G) {
        for number in
            (0..40).chain((5..120).flat_map(|place| [(1 << place) - 2, (1 << place) - 1, 5_u128 << place]))
        {
            assert_code_in(game, BigUint::from(number), &spell(&Codec::of(game).to_bits(&number).unwrap()));
        }
    }
    assert_alike(Gamma);
    assert_alike(Delta);
    assert_alike(Omega);
    assert_alike(Parentheses);
    assert_alike(SelfDelimiting);
}

#[test]
fn the_views_agree_with_arithmetic() {
    let odd = BigUint::from(3_u8).pow(500);
    let number = (&odd * 2_u8 + 1_u8) << 777_u32;
    assert_eq!((cons(777, &odd).unwrap(), pair(777, &odd).unwrap()), (number.clone(), &number - 1_u8));
    assert_eq!((uncons(&number).unwrap(), unpair(&(&number - 1_u8))), ((777, odd.clone()), (777, odd)));
    assert_eq!(from_bit_string::<BigUint>(&to_bit_string(&number)).unwrap(), number);
    assert_eq!(Tree::of(&number).rank::<BigUint>().unwrap(), number);
}

#[test]
fn the_games_obey_the_laws() {
    check::<BigUint>();
    check_game::<BigUint, _>(Gamma);
    check_game::<BigUint, _>(Omega);
    check_game::<BigUint, _>(SelfDelimiting);
}

#[test]
fn a_short_code_cannot_ask_for_a_huge_number() {
    assert_eq!(refusal::<BigUint>(Parentheses, "00000000 11111111"), ErrorKind::Limit);
    assert_eq!(refusal::<BigUint>(Omega, &"1".repeat(100_000)), ErrorKind::Limit);
    assert_eq!(
        refusal::<BigUint>(Delta, &format!("{}1{}", "0".repeat(60), "0".repeat(60))),
        ErrorKind::Limit
    );
    let giant = Tree::new(vec![Tree::of(&(1_u64 << 40))]);
    let code = spell(&Codec::of(Parentheses).to_bits(&giant).unwrap());
    assert_eq!(refusal::<BigUint>(Parentheses, &code), ErrorKind::Limit);
    assert_eq!(giant.rank::<BigUint>().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(from_sequence::<BigUint>(&[u64::MAX]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn encoder_and_decoder_meet_the_same_limit() {
    fn assert_alike(game: impl Game<BigUint> + Copy) {
        let (number, mut fitted) = (power(8000), Vec::new());
        let bytes = Codec::of(game).to_vec(&number).unwrap();
        for memory in (990..1500).step_by(3) {
            let codec =
                Codec::of(game).with_limits(Limits::new().with_memory(memory).with_memory_per_byte(0));
            fitted.push(codec.bit_len(&number).is_ok());
            assert_eq!(fitted.last(), Some(&codec.from_slice::<BigUint>(&bytes).is_ok()));
        }
        assert!(fitted.contains(&true) && fitted.contains(&false));
    }
    assert_alike(Gamma);
    assert_alike(Omega);
    assert_alike(Parentheses);
    assert_alike(SelfDelimiting);
}
