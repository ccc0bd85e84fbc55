//! The intersection types.

use gamecodec_lambda::program::{ErrorKind, Limits};

use crate::{TWICE, program, tower};

#[test]
fn the_papers_examples_are_typed() {
    let typing = program(r"let x = \y. y in x x c").check().unwrap();
    assert_eq!(typing.definitions().next().unwrap().to_string(), "(o → o) ∧ ((o → o) → o → o)");
    let typing = program(r"(\x. c) ((\x. x x) (\x. x x))").check().unwrap();
    assert_eq!(typing.definitions().next().unwrap().to_string(), "⊤");
    for height in [1, 2, 5, 40] {
        assert_eq!(tower(height).check().unwrap().definitions().next().unwrap().width(), height);
    }
}

#[test]
fn a_parameter_may_need_an_intersection() {
    let squared = program(&format!(r"{TWICE} let self = \f. f f in self (self (self twice)) a e"));
    assert_ne!(squared.check().unwrap().term(), squared.term());
    assert!(squared.contains("aaaaa").unwrap());
    assert_eq!(squared.count("a").unwrap(), gamecodec_lambda::program::BigUint::from(256_u32).pow(256));

    let lazy = program(r"let first = \x y. x in c (first d ((\x. x x) (\x. x x))) (first e first)");
    assert_eq!(lazy.first("e").unwrap(), Some(2_u8.into()));
}

#[test]
fn terms_that_are_no_trees_have_no_type() {
    for text in [r"(\x. x x) (\x. x x)", r"\x. x", "c (a e) a", r"let f = \x. x x in f a/1", "a/2 e"] {
        assert_eq!(program(text).check().unwrap_err().kind(), ErrorKind::NotATree, "{text}");
        assert_eq!(program(text).contains("a").unwrap_err().kind(), ErrorKind::NotATree, "{text}");
    }
    let infinite = program(r"(\x. a (x x)) (\x. a (x x))").with_limits(Limits::new().with_steps(100_000));
    assert_eq!(infinite.check().unwrap_err().kind(), ErrorKind::StepLimit);
}
