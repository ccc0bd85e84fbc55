//! Transducers whose states take parameters.

use gamecodec_lambda::program::{Automaton, BigUint, ErrorKind, Format, Program, Transducer};

use crate::{TWICE, assert_syntax_error, compress, data, doubled, paper, program, prose};

const REVERSE: &str =
    "start _ x -> back x (_ e)\nstart e -> e\nback _ x (done) -> back x (_ done)\nback e (done) -> done";

/// The data by both methods, which must agree.
fn apply(rules: &str, program: &Program) -> String {
    let transducer: Transducer = rules.parse().unwrap();
    let output = data(&program.transform(&transducer).unwrap());
    assert_eq!(data(&program.fuse(&transducer).unwrap()), output);
    output
}

#[test]
fn a_word_is_reversed() {
    for text in ["", "e", "stressed", &prose(300)] {
        assert_eq!(apply(REVERSE, &compress(text, Format::Bytes)), String::from_iter(text.chars().rev()));
    }
    assert_eq!(apply(REVERSE, &compress("one two three", Format::Words)), "three two one");
}

#[test]
fn a_word_of_2_to_the_1000_letters_is_reversed_counted_and_compared() {
    let word = |block| program(&format!("{TWICE} {} e", doubled(block, 998)));
    let reverse = |program: &Program| program.transform(&REVERSE.parse().unwrap()).unwrap();
    let (forward, backward) = (word(r"\x. a (b (c (d x)))"), word(r"\x. d (c (b (a x)))"));
    assert_eq!(reverse(&forward).count("cb").unwrap(), BigUint::from(1_u8) << 998);
    assert!(reverse(&forward).has_same_tree(&backward).unwrap());
    assert!(reverse(&reverse(&forward)).has_same_tree(&forward).unwrap());
}

#[test]
fn a_word_too_tall_for_a_grammar_is_reversed() {
    let reversed = paper::fibonacci(40).transform(&REVERSE.parse().unwrap()).unwrap();
    assert!(reversed.contains("aab").unwrap() && !reversed.contains("bb").unwrap());
}

#[test]
fn a_rule_may_wrap_its_call_and_stop_early() {
    let mirror_to_dot = "start _ x -> _ (go x (_ e) e)
        go . x (back count) -> | back
        go ! x (back count) -> count
        go _ x (back count) -> _ (go x (_ back) (i count))
        go e (back count) -> back";
    for (text, output) in [("abab", "ababbaba"), ("abc.de", "abc|cba"), ("abc!de", "abcii")] {
        let rules = mirror_to_dot.replace("| back", "\"|\" back");
        assert_eq!(apply(&rules, &compress(text, Format::Bytes)), output);
    }
}

#[test]
fn a_tree_is_flattened_to_its_leaves() {
    let leaves = "start c x y -> walk x (walk y e)\nwalk c x y (rest) -> walk x (walk y rest)\nwalk _ (rest) -> _ rest";
    assert_eq!(apply(leaves, &program("%tree let p = c a b in c p (c d p)")), "(a (b (d (a (b e)))))\n");
    let partial = "start a x -> go x e\ngo a x (y) -> go x y".parse().unwrap();
    assert_eq!(program("a (a e)").transform(&partial).unwrap_err().kind(), ErrorKind::NoOutput);
}

#[test]
fn errors_give_line_and_column() {
    for (text, position, words) in [
        ("q e (y) -> y", (1, 1), "the start"),
        ("q a x -> r x e\nr e (y) -> y\nr d -> d", (3, 1), "an earlier rule"),
        ("q a x -> r x\nr e (y) -> y", (1, 12), "is given 0"),
        ("q a x -> r x e e\nr e (y) -> y", (1, 14), "is given 2"),
        ("q a x -> r x e\nr a x (x) -> x", (2, 8), "a new name"),
        ("q a x -> r x e\nr e (y) -> y e", (2, 14), "the end of the rule"),
    ] {
        assert_syntax_error(text.parse::<Transducer>().unwrap_err(), position, words);
    }
    assert_syntax_error("q e (y) -> true".parse::<Automaton>().unwrap_err(), (1, 5), "`->`");
}
