//! The paper's automata and transducers, and their text.

use gamecodec_lambda::program::{Automaton, ErrorKind, Format, Program, Transducer};

use crate::{TWICE, assert_syntax_error, data, program};

fn apply(rules: &str, text: &str) -> gamecodec_lambda::program::Result<Program> {
    program(text).transform(&rules.parse().unwrap())
}

#[test]
fn example_10_finds_ab() {
    let automaton =
        "q0 a x -> q1 x\r\n\r\nq0 b x -> q0 x # on\r\nq1 a x->q1 x\r\nq1 b x -> true".parse().unwrap();
    assert!(program("b (a (a (b e)))").is_accepted_by(&automaton).unwrap());
    assert!(!program("b (b (a e))").is_accepted_by(&automaton).unwrap());
}

#[test]
fn a_named_symbol_hides_the_wildcard() {
    let no_bracket = "q [ x -> false\nq _ x -> q x\nq _ -> true".parse().unwrap();
    assert!(program("a (b e)").is_accepted_by(&no_bracket).unwrap());
    assert!(!program("a (\"[\" e)").is_accepted_by(&no_bracket).unwrap());
}

#[test]
fn example_14_gives_the_depth_of_ba() {
    let depth = "q0 b x -> q1 x\nq0 a x -> s (q0 x)\nq1 b x -> s (q1 x)\nq1 a x -> e";
    let word = format!(r"{TWICE} twice (\z. a (b z)) e");
    assert_eq!(apply(depth, &word).unwrap().to_string(), "s e");
    assert_eq!(data(&program(&word).fuse(&depth.parse().unwrap()).unwrap()), "s");
    assert_eq!(apply(depth, "a (b e)").unwrap_err().kind(), ErrorKind::NoOutput);
}

#[test]
fn example_13_chooses_by_looking_ahead() {
    let swap = "q br x y -> br (even y) (odd x)\nq br x y -> br (any x) (any y)
        odd a x -> a (even x)\neven a x -> a (odd x)\neven e -> e\nany _ x -> _ (any x)\nany _ -> _";
    assert_eq!(data(&apply(swap, "br (a e) (a (a e))").unwrap()), "(br (a (a e)) (a e))\n");
    assert_eq!(data(&apply(swap, "br (a (a e)) (a e)").unwrap()), "(br (a (a e)) (a e))\n");
    assert_eq!(program("br e e").fuse(&swap.parse().unwrap()).unwrap_err().kind(), ErrorKind::Mismatch);
}

#[test]
fn remark_7_copies_subtrees() {
    let full = apply("q a x -> b (q x) (q x)\nq e -> e", &format!("{TWICE} twice twice twice a e")).unwrap();
    assert_eq!((full.format(), full.count("e").unwrap()), (Format::Tree, 65536_u32.into()));
    assert!(full.term().size() < 50, "{full}");
}

#[test]
fn errors_give_line_and_column() {
    for (text, position, words) in [
        ("\n\n", (3, 1), "expected a state"),
        ("q a x", (1, 6), "`->`"),
        ("q a x x -> true", (1, 7), "two children"),
        ("q a x -> q y", (1, 12), "children"),
        ("q e -> true\r\nq a x -> qq x", (2, 10), "`qq` has no rule"),
        ("q a x -> q x q x", (1, 14), "the end of the rule"),
    ] {
        assert_syntax_error(text.parse::<Automaton>().unwrap_err(), position, words);
    }
    for (text, position, words) in [
        ("q a x -> b x c", (1, 14), "the end of the rule"),
        ("q a x -> x", (1, 10), "needs a state"),
        ("q a x -> b (q x\n", (1, 16), "`)`"),
        ("q e ->\n", (1, 7), "a symbol"),
    ] {
        assert_syntax_error(text.parse::<Transducer>().unwrap_err(), position, words);
    }
}
