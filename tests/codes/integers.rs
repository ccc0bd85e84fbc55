//! The integer codes against their textbook definitions, and at the edges of their domains.

use std::io;
use std::num::NonZero;

use fastrand::Rng;
use gamecodec::games::{
    Delta, Fibonacci, Gamma, IntegerCode, Omega, SignedGamma, Unary, bounded, exp_golomb, golomb, list,
    range, rice,
};
use gamecodec::{Codec, ErrorKind, Game, Limits, Shape};
use gamecodec_tests::laws::{check_game, count_values};
use gamecodec_tests::{assert_code_in, bits};

/// The definitions, on strings. Each takes the number that the textbook's code starts from.
mod textbook {
    pub fn binary(number: u128, width: u32) -> String {
        (0..width).rev().map(|place| if number >> place & 1 == 1 { '1' } else { '0' }).collect()
    }

    pub fn gamma(number: u128) -> String {
        format!("{}{number:b}", "0".repeat(number.ilog2() as usize))
    }

    pub fn delta(number: u128) -> String {
        gamma(u128::from(number.ilog2()) + 1) + &binary(number, number.ilog2())
    }

    pub fn omega(mut number: u128) -> String {
        let mut code = "0".to_owned();
        while number > 1 {
            (code, number) = (format!("{number:b}{code}"), number.ilog2().into());
        }
        code
    }

    pub fn fibonacci(mut number: u128) -> String {
        let weights = std::iter::successors(Some((1, 2)), |&(a, b)| (b <= number).then(|| (b, a + b)));
        let mut code = "1".to_owned();
        for (weight, _) in weights.collect::<Vec<_>>().into_iter().rev() {
            code.insert(0, if weight <= number { '1' } else { '0' });
            number = number.checked_sub(weight).unwrap_or(number);
        }
        code
    }

    pub fn golomb(number: u128, modulus: u128) -> String {
        let (width, rest) = (modulus.next_power_of_two().ilog2(), number % modulus);
        let short = (1 << width) - modulus;
        let tail = if rest < short { binary(rest, width - 1) } else { binary(rest + short, width) };
        format!("{}1{tail}", "0".repeat((number / modulus) as usize))
    }
}

/// The small numbers, and those around and between the powers of two below 2^`width`.
fn samples(width: u32) -> Vec<u128> {
    let mut rng = Rng::with_seed(width.into());
    let around = |power: u128| [power - 2, power - 1, power, rng.u128(power..2 * power - 1)];
    (0..140).chain((1..width).map(|place| 1 << place).flat_map(around)).filter(|x| x >> width == 0).collect()
}

#[track_caller]
fn assert_textbook<G>(game: G, definition: impl Fn(u128) -> String)
where
    G: Game<u8> + Game<u32> + Game<u64> + Game<u128> + Copy,
{
    samples(5).into_iter().for_each(|x| assert_code_in(game, x as u8, &definition(x)));
    samples(29).into_iter().for_each(|x| assert_code_in(game, x as u32, &definition(x)));
    samples(61).into_iter().for_each(|x| assert_code_in(game, x as u64, &definition(x)));
    samples(125).into_iter().for_each(|x| assert_code_in(game, x, &definition(x)));
}

#[test]
fn the_logarithmic_codes_have_the_textbook_s_bits() {
    assert_textbook(Gamma, |x| textbook::gamma(x + 1));
    assert_textbook(Delta, |x| textbook::delta(x + 1));
    assert_textbook(Omega, |x| textbook::omega(x + 1));
    assert_textbook(Fibonacci, |x| textbook::fibonacci(x + 1));
    for order in [0, 1, 5] {
        assert_textbook(exp_golomb(order), |x| {
            textbook::gamma((x >> order) + 1) + &textbook::binary(x, order)
        });
    }
}

#[test]
fn the_linear_codes_have_the_textbook_s_bits() {
    for x in samples(11) {
        assert_code_in(Unary, x as u16, &textbook::golomb(x, 1));
        for order in [0, 1, 4, 57, 63] {
            assert_code_in(rice(order), x as u64, &textbook::golomb(x, 1 << order));
        }
        for modulus in [1, 3, 8, 10, 1000, u64::MAX] {
            assert_code_in(golomb(modulus), x, &textbook::golomb(x, modulus.into()));
        }
    }
}

#[test]
fn an_order_may_be_as_wide_as_the_type_or_wider() {
    assert_code_in(exp_golomb(100), 5_u128, &format!("1{}", textbook::binary(5, 100)));
    assert_code_in(rice(100), 5_u128 << 100, &format!("000001{}", textbook::binary(0, 100)));
    for order in [8, 64, 128, u32::MAX] {
        assert_code_in(exp_golomb(order), 5_u8, "00000101");
        assert_code_in(rice(order), 5_u8, "00000101");
    }
}

#[test]
fn signed_numbers_go_by_zigzag_and_non_zero_ones_from_one() {
    assert_code_in(Unary, -1_i32, "01");
    assert_code_in(Delta, 1_i64, "0101");
    assert_code_in(Omega, NonZero::new(16_u32).unwrap(), "10 100 10000 0");
    assert_code_in(Fibonacci, NonZero::new(1_u8).unwrap(), "11");
    assert_code_in(range(5_u32..).coded(Unary), 7, "001");
    assert_code_in(SignedGamma, 2_isize, "00100");
    assert_code_in(SignedGamma, -2_i8, "00101");
    assert_code_in(SignedGamma, i8::MIN, "00000000");
}

#[test]
fn forced_answers_are_left_out() {
    assert_code_in(range(0..=3_u8).coded(Unary), 3, "000");
    assert_code_in(range(0..=12_u8).coded(golomb(5)), 12, "00 11");
    assert_code_in(Delta, 127_u8, "000 0 0000000");
    assert_code_in(Delta, 255_u8, "000 1");
    assert_code_in(range(0..=255_u8).coded(Omega), 15, "10 100 10000");
    assert_code_in(Fibonacci, 232_u8, "00000000000");
    assert_code_in(Omega, 255_u8, "11 1000 100000000 0");
}

#[track_caller]
fn assert_proper_on_every_range(code: impl IntegerCode) {
    for max in (0..36).chain([63, 64, 88, 89]) {
        assert_eq!(count_values::<u8>(range(0..=max).coded(code)), usize::from(max) + 1);
    }
    check_game::<u8, _>(range(..).coded(code));
    check_game::<i64, _>(range(-5..).coded(code));
    check_game::<u128, _>(range(..).coded(code));
}

#[test]
fn every_code_is_proper_on_every_range() {
    assert_proper_on_every_range(Unary);
    assert_proper_on_every_range(rice(2));
    assert_proper_on_every_range(golomb(7));
    assert_proper_on_every_range(exp_golomb(3));
    assert_proper_on_every_range(Delta);
    assert_proper_on_every_range(Omega);
    assert_proper_on_every_range(Fibonacci);
    assert_eq!(count_values::<i8>(SignedGamma), 256);
}

#[test]
fn the_extremes_of_each_type_round_trip_within_max_bits() {
    #[track_caller]
    fn round_trip<T: PartialEq + std::fmt::Debug, G: Game<T>>(game: G, values: [T; 3]) {
        let codec = Codec::of(game);
        for value in values {
            assert_eq!(codec.from_slice::<T>(&codec.to_vec(&value).unwrap()).unwrap(), value);
            assert!(codec.bit_len(&value).unwrap() <= G::MAX_BITS.unwrap());
        }
    }
    macro_rules! extremes {
        ($game:expr; $($type:ty),*) => {$(
            round_trip($game, [<$type>::MIN, <$type>::MAX - 1, <$type>::MAX]);
            check_game::<$type, _>($game);
        )*};
    }
    extremes!(Delta; u8, i16, u64, i64, u128);
    extremes!(Omega; u8, i16, u64, i64, u128);
    extremes!(Fibonacci; u8, i16, u64, i64, u128);
    extremes!(exp_golomb(63); u8, u64, i128);
    extremes!(SignedGamma; i8, i64, isize, i128);
    extremes!(Unary; u8, i8);
    extremes!(golomb(300); u16);
}

#[test]
fn an_omega_code_too_large_for_its_type_is_a_limit() {
    for code in [textbook::omega(257), textbook::omega(1 << 40), "1".repeat(500)] {
        assert_eq!(Codec::of(Omega).from_bits::<u8>(&bits(&code)).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_huge_unary_code_is_refused_on_both_sides() {
    assert_eq!(Codec::of(Unary).bit_len(&u64::MAX).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Codec::of(golomb(3)).to_vec(&i128::MIN).unwrap_err().kind(), ErrorKind::Limit);

    let limits = Limits::new().with_memory(1000);
    let strict = Codec::of(rice(1)).with_limits(limits);
    let (most, too_many) = (2 * 8007 + 1_u64, 2 * 8008_u64);
    assert_eq!(strict.from_slice::<u64>(&strict.to_vec(&most).unwrap()).unwrap(), most);
    assert_eq!(strict.to_vec(&too_many).unwrap_err().kind(), ErrorKind::Limit);
    let bytes = Codec::of(rice(1)).to_vec(&too_many).unwrap();
    assert_eq!(strict.from_slice::<u64>(&bytes).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(strict.from_reader::<u64>(&mut io::repeat(0)).unwrap_err().kind(), ErrorKind::Limit);

    let many = Codec::of(list(Unary)).with_limits(limits);
    assert!(many.to_vec(&vec![1000_u16; 400]).is_ok());
    assert_eq!(many.to_vec(&vec![2000_u16; 5]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_bounded_natural_has_one_width_and_unused_codes() {
    assert_code_in(bounded(5_i32), 0, "000");
    assert_code_in(bounded(5_u8), 4, "100");
    let codec = Codec::of(bounded(5_i32));
    assert_eq!(codec.from_bits::<i32>(&bits("101")).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(codec.to_vec(&-1).unwrap_err().to_string(), "-1 is outside 0..=4");
}

#[test]
fn a_record_that_is_cut_short_says_so_whatever_its_codes() {
    #[derive(gamecodec::GameCodec, Debug)]
    struct Record(
        #[game(with = Omega)] u8,
        #[game(with = bounded(5))] u8,
        #[game(with = Fibonacci)] u16,
        #[game(with = Delta)] u64,
        #[game(with = rice(2))] u32,
    );
    let code = gamecodec::to_bits(&Record(200, 4, 60_000, 1 << 50, 30)).unwrap();
    for (length, beyond) in (0..code.len()).flat_map(|length| [(length, false), (length, true)]) {
        let mut input = code.clone();
        input[length..].fill(beyond);
        assert_eq!(
            gamecodec::from_bits::<Record>(&input[..length]).unwrap_err().kind(),
            ErrorKind::Truncated
        );
    }
}

#[test]
fn codes_share_a_shape_only_where_they_share_their_bits() {
    fn shape(game: impl Game<u32>) -> Shape {
        Shape::of_game(&game)
    }
    assert_eq!([shape(golomb(1)), shape(golomb(8))], [shape(Unary), shape(rice(3))]);
    assert_eq!(shape(exp_golomb(0)), shape(Gamma));
    assert_ne!(shape(golomb(3)), shape(rice(3)));
    assert_ne!(shape(Omega), shape(range(..).coded(Omega)));
}

#[test]
#[should_panic = "must be at least 1"]
fn a_modulus_of_zero_is_refused() {
    golomb(0);
}
