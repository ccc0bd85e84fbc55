//! Tarau's views of a natural, against arithmetic, and his codes on bad input.

use gamecodec::games::{Parentheses, SelfDelimiting};
use gamecodec::naturals::{
    Tree, cons, from_bit_string, from_sequence, pair, to_bit_string, to_sequence, uncons, unpair,
};
use gamecodec::{Codec, ErrorKind, Result};
use gamecodec_tests::laws::check_game;
use gamecodec_tests::{bits, spell};

use crate::refusal;

#[test]
fn each_view_is_undone_by_its_inverse() -> Result<()> {
    for number in (0..2100).chain(u16::MAX - 40..=u16::MAX) {
        let (first, second) = unpair(&number);
        assert_eq!((1 << first) * (2 * u32::from(second) + 1) - 1, u32::from(number));
        assert_eq!(pair(first, &second)?, number);
        assert_eq!(uncons(&number).map_or(Ok(0), |(head, tail)| cons(head, &tail))?, number);
        assert_eq!(from_sequence::<u16>(&to_sequence(&number))?, number);
        assert_eq!(from_bit_string::<u16>(&to_bit_string(&number))?, number);
        assert_eq!(Tree::of(&number).rank::<u16>()?, number);
    }
    Ok(())
}

#[test]
fn the_parts_of_a_parenthesis_code_are_the_codes_of_the_head_and_the_tail() {
    let code = |number: u64| spell(&Codec::of(Parentheses).to_bits(&number).unwrap());
    for number in 1..600 {
        let (head, tail) = uncons(&number).unwrap();
        assert_eq!(code(number), format!("0{}{}", code(head), &code(tail)[1..]));
        assert_eq!(code(number).len(), 2 * Tree::of(&number).size());
    }
}

fn chain(levels: usize) -> Tree {
    (1..levels).fold(Tree::default(), |tree, _| Tree::new(vec![tree]))
}

#[test]
fn a_result_too_large_for_its_type_is_a_limit() {
    let too_large = [
        cons(8, &0_u8),
        cons(u64::MAX, &255),
        pair(9, &0),
        pair(7, &1),
        pair(u64::MAX, &1),
        from_sequence(&[3, 4]),
        from_sequence(&[u64::MAX; 3]),
        from_bit_string(&bits("10000000")),
        chain(6).rank(),
        chain(200).rank(),
    ];
    too_large.into_iter().for_each(|outcome| assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit));
    assert_eq!(chain(6).rank::<u32>().unwrap(), 65536);
    assert_eq!(refusal::<u16>(Parentheses, "000000111111"), ErrorKind::Limit);
    assert_eq!(refusal::<u8>(SelfDelimiting, "100 1110010"), ErrorKind::Limit);
}

#[test]
fn unbalanced_parentheses_are_errors() {
    assert_eq!(refusal::<Tree>(Parentheses, "10"), ErrorKind::Invalid);
    assert_eq!(refusal::<Tree>(Parentheses, "00101"), ErrorKind::Truncated);
    assert_eq!(refusal::<Tree>(Parentheses, &"0".repeat(100_000)), ErrorKind::Limit);
    let codec = Codec::of(Parentheses);
    assert_eq!(codec.from_slice::<Tree>(&codec.to_vec(&chain(256)).unwrap()).unwrap(), chain(256));
    assert_eq!(codec.to_vec(&chain(257)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_wide_tree_takes_no_stack() {
    let (codec, wide) = (Codec::of(Parentheses), Tree::new(vec![Tree::default(); 100_000]));
    assert_eq!(codec.from_slice::<Tree>(&codec.to_vec(&wide).unwrap()).unwrap(), wide);
}

#[test]
fn the_sequence_code_obeys_the_laws() {
    check_game::<u8, _>(SelfDelimiting);
    check_game::<u128, _>(SelfDelimiting);
}
