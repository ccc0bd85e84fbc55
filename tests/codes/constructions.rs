//! Codes from lengths, trees from any isomorphism, and numbers by their prime factors.

use gamecodec::games::{Parentheses, PrimeFactors, cast};
use gamecodec::naturals::{Tree, hylo, rank, sequences, unrank};
use gamecodec::prefix::{KraftSum, PrefixCode};
use gamecodec::{Codec, ErrorKind, Game, iso, laws};

fn bits<T>(game: impl Game<T>, value: T) -> String {
    Codec::of(game).to_bits(&value).unwrap().iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}

#[test]
fn lengths_give_the_canonical_code() {
    // The example of RFC 1951, section 3.2.2.
    let code = PrefixCode::from_lengths(('A'..='H').zip([3, 3, 3, 3, 3, 2, 4, 4])).unwrap();
    let codewords: Vec<String> = ('A'..='H').map(|symbol| bits(&code, symbol)).collect();
    assert_eq!(codewords, ["010", "011", "100", "101", "110", "00", "1110", "1111"]);
    assert!(laws::check(&code, 'A'..='H').unwrap().is_exhaustive());

    let lone = PrefixCode::from_lengths([('A', 0)]).unwrap();
    assert!(laws::check(&lone, ['A']).is_ok() && bits(&lone, 'A').is_empty());
    let long = PrefixCode::from_lengths([('A', 500), ('B', 1)]).unwrap();
    assert_eq!(bits(&long, 'A'), format!("1{}", "0".repeat(499)));
}

#[test]
fn lengths_have_a_code_exactly_if_their_sum_allows() {
    let (mut rng, mut counts) = (fastrand::Rng::with_seed(1), [0; 2]);
    for _ in 0..500 {
        let lengths: Vec<usize> = (0..rng.usize(1..12)).map(|_| rng.usize(1..7)).collect();
        let fits = lengths.iter().map(|length| 64 >> length).sum::<u32>() <= 64;
        let code = PrefixCode::from_lengths(lengths.iter().copied().enumerate());
        assert_eq!(code.is_ok(), fits, "{lengths:?}");
        counts[usize::from(fits)] += 1;
        let Ok(code) = code else { continue };
        laws::Checker::new().allowing_unused_codes().check(&code, 0..lengths.len()).unwrap();
        assert!((0..lengths.len()).all(|symbol| bits(&code, symbol).len() == lengths[symbol]));
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn other_lengths_are_refused() {
    let refusal = |lengths: &[(char, usize)]| PrefixCode::from_lengths(lengths.to_vec()).unwrap_err();
    assert_eq!(
        refusal(&[('A', 1), ('B', 1), ('C', 2)]).to_string(),
        "no prefix-free code has these lengths: their Kraft sum, 5/4, is above 1"
    );
    assert_eq!(refusal(&[('A', 1), ('B', 1), ('C', 5000)]).kind(), ErrorKind::Invalid);
    assert_eq!(refusal(&[('A', 1), ('A', 1)]).to_string(), "'A' is in the table twice");
    assert_eq!(refusal(&[('A', usize::MAX)]).kind(), ErrorKind::Limit);
}

#[test]
fn the_tree_codes_are_instances_of_hylo() {
    for number in (0..2000).chain([1 << 63, u64::MAX]) {
        assert_eq!(unrank(&sequences(), number).unwrap(), Tree::of(&number));
        assert_eq!(bits(cast(Parentheses, hylo(sequences())), number), bits(Parentheses, number));
    }
    assert_eq!(unrank(&sequences(), 2008_u16).unwrap().to_string(), "[[[],[]],[],[[]],[],[],[],[]]");
    assert_eq!(rank(&sequences::<u8>(), &Tree::of(&256_u16)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn any_isomorphism_lifts_to_trees() {
    // Multisets, as the places of the set bits less their ranks.
    let multisets = iso::new(
        |n: u64| {
            (0..64).filter(|place| n >> place & 1 == 1).zip(0..).map(|(place, rank)| place - rank).collect()
        },
        |members: Vec<u64>| members.iter().zip(0..).map(|(member, rank)| 1 << (member + rank)).sum(),
    );
    assert_eq!(unrank(&multisets, 11).unwrap().to_string(), "[[],[],[[]]]");
    laws::check_iso(&hylo(multisets), 0..1000, []).unwrap();
}

#[test]
fn a_tree_with_no_end_meets_a_limit() {
    let endless = iso::new(|n: u8| vec![n], |list: Vec<u8>| list[0]);
    let wide = iso::new(|n: u8| if n == 0 { Vec::new() } else { vec![n - 1; 1000] }, |_| 0);
    assert_eq!(unrank(&endless, 1).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(unrank(&wide, 9).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn prime_factors_have_these_bits() {
    let codes = [1_u8, 2, 3, 5, 12, 128, 251].map(|number| bits(PrimeFactors, number));
    assert_eq!(codes, ["0", "1000", "1010", "11000", "1001001010", "10010010010010010010", "1111111111"]);
    assert_eq!(Codec::of(PrimeFactors).to_vec(&0_u32).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn prime_factors_waste_no_code() {
    assert!(laws::check(&PrimeFactors, 1..=u8::MAX).unwrap().is_exhaustive());
    assert_eq!(KraftSum::of(PrimeFactors, 1..=u8::MAX).unwrap(), KraftSum::one());
    // The greatest prime, a square, two large factors, and numbers that pass weaker tests of primality.
    let hard = [u64::MAX - 58, u64::MAX, 4_294_967_291 * 4_294_967_291, 4_294_967_291 * 4_294_967_279];
    let codec = Codec::of(PrimeFactors);
    for number in hard.into_iter().chain([1 << 63, 41 * 41, 3_215_031_751, 3_825_123_056_546_413_051]) {
        assert_eq!(codec.from_slice::<u64>(&codec.to_vec(&number).unwrap()).unwrap(), number);
    }
}
