//! The game's tree.

use gamecodec::games::{self, Gamma, Unary, range};
use gamecodec::{Codec, GameCodec, picture};
use gamecodec_tests::spell;

use crate::samples::{Expr, Hostile};
use crate::{assert_printable, assert_snapshot};

#[derive(Debug, GameCodec)]
enum Move {
    Pass,
    Step(#[game(range = 1..=3)] u8),
    Say(String),
}

#[test]
fn the_figures_of_every_bit_counts() {
    assert_snapshot("unary.txt", Codec::of(Unary).picture::<u32>(4));
    assert_snapshot("range.txt", Codec::of(range(0..=15_u8)).picture(4));
}

#[test]
fn a_derived_type_as_text_and_dot() {
    assert_snapshot("move.txt", picture::<Move>(5));
    assert_snapshot("move.dot", picture::<Move>(5).to_dot());
    assert_snapshot("recursive.txt", picture::<Expr>(3));
}

#[test]
fn signed_numbers_are_asked_for_on_both_sides_of_zero() {
    assert_snapshot("signed.txt", Codec::of(Gamma).picture::<i32>(5));
    assert_eq!(picture::<i8>(0).to_string(), "is it in -128..=-1? …");
}

/// Each line's answers from the root, and its label.
fn nodes(text: &str) -> Vec<(String, &str)> {
    let mut code = String::new();
    let node = |line: &'_ str| -> (String, usize) {
        let Some((branch, _)) = line.split_once("─ ") else { return (String::new(), 0) };
        code.truncate(branch.chars().count() / 5);
        code.extend(branch.chars().last());
        (code.clone(), branch.len() + "─ ".len())
    };
    text.lines().map(node).zip(text.lines()).map(|((code, start), line)| (code, &line[start..])).collect()
}

/// Asserts that each value lies at its code, and that each question on the way names it just if the bit is 1.
#[track_caller]
fn assert_true_to(game: impl gamecodec::Game<i8>, values: std::ops::RangeInclusive<i8>) {
    let codec = Codec::of(game);
    let text = codec.picture::<i8>(20).to_string();
    let nodes = nodes(&text);
    let label = |code: &str| nodes.iter().find(|node| node.0 == code).unwrap().1;
    for value in values {
        let code = spell(&codec.to_bits(&value).unwrap());
        assert_eq!(label(&code), value.to_string());
        for (length, bit) in code.char_indices() {
            let question = label(&code[..length])
                .strip_suffix('?')
                .unwrap()
                .replace("is it ", "")
                .replace("in ", "")
                .replace(" or ", ", ");
            let has_value = |part: &str| {
                let (least, greatest) = part.split_once("..=").unwrap_or((part, part));
                (least.parse().unwrap()..=greatest.parse().unwrap()).contains(&value)
            };
            assert_eq!(question.split(", ").any(has_value), bit == '1', "{value} at {question}");
        }
    }
}

#[test]
fn each_question_is_the_one_that_its_bit_answers() {
    assert_true_to(games::Plain, i8::MIN..=i8::MAX);
    assert_true_to(Gamma, i8::MIN..=i8::MAX);
    assert_true_to(games::Delta, i8::MIN..=i8::MAX);
    assert_true_to(games::rice(5), i8::MIN..=i8::MAX);
    assert_true_to(range(-20..=90).coded(games::golomb(10)), -20..=90);
    assert_true_to(range(-3..=9), -3..=9);
}

#[test]
fn a_code_that_is_refused_is_a_dead_end() {
    let text = Codec::of(games::bounded(3_u8)).picture(2).to_string();
    assert!(text.lines().last().unwrap().contains("no value"), "{text}");
    assert_eq!(picture::<()>(9).to_string(), "()");
}

#[test]
fn a_tree_has_a_greatest_size() {
    assert_eq!(Codec::of(Unary).picture::<u64>(usize::MAX).to_string().lines().count(), 2 * 64 + 1);
    assert_eq!(picture::<[bool; 32]>(usize::MAX).to_string().lines().count(), 4095);
}

#[test]
fn names_stay_text() {
    let picture = picture::<Hostile>(0);
    assert_printable(&picture.to_string());
    assert_snapshot("hostile.dot", picture.to_dot());
}
