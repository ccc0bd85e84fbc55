//! The `proptest` strategy makes valid, varied values, and shrinks a failure to the least one.

use std::collections::BTreeSet;
use std::fmt::Debug;

use gamecodec::GameCodec;
use gamecodec::generate::strategy;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

use crate::types::*;

fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, max_shrink_iters: 1024, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

fn least_of<S: Strategy>(values: S, fails: impl Fn(&S::Value) -> bool) -> S::Value {
    let test = |value| if fails(&value) { Err(TestCaseError::fail("found")) } else { Ok(()) };
    match runner(2000).run(&values, test) {
        Err(TestError::Fail(_, least)) => least,
        other => panic!("no failure: {other:?}"),
    }
}

/// The least value that `fails`. Every value on the way to it must be valid.
fn least<T: GameCodec + Debug>(fails: impl Fn(&T) -> bool) -> T {
    let invalid = std::cell::Cell::new(0);
    let least = least_of(strategy::<T>(), |value| {
        invalid.set(invalid.get() + u32::from(gamecodec::to_vec(value).is_err()));
        fails(value)
    });
    assert_eq!(invalid.get(), 0);
    least
}

#[test]
fn every_value_is_valid() {
    let values = (strategy::<(Numbers, Texts, Checked)>(), strategy::<(Collections, Expr, Tree)>());
    runner(40).run(&values, |value| gamecodec::to_vec(&value).map(drop).map_err(Into::into)).unwrap();
}

#[test]
fn scalars_shrink_to_the_threshold() {
    assert_eq!(least(|&number: &u64| number >= 1_000_003), 1_000_003);
    assert_eq!(least(|&number: &i32| number < -70), -71);
    assert_eq!(least(|&(first, second): &(f32, bool)| first >= 1.5 && second), (1.5, true));
    assert_eq!(least(|&number: &f64| number <= -2.5), -2.5);
    assert_eq!(least(|text: &String| text.chars().count() > 2), "aaa");
}

#[test]
fn collections_lose_their_other_elements() {
    assert_eq!(least(|list: &Vec<u16>| list.iter().any(|&number| number > 500)), [501]);
    assert_eq!(least(|lists: &Vec<Vec<bool>>| lists.iter().any(|list| list.len() == 2)), [[false; 2]]);
    assert_eq!(least(|set: &BTreeSet<u8>| set.len() >= 3), BTreeSet::from([0, 1, 2]));
}

#[test]
fn a_length_from_an_earlier_field_shrinks_with_its_list() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Frame {
        count: u8,
        #[game(len = count)]
        body: Vec<u8>,
    }

    assert_eq!(least(|frame: &Frame| frame.body.contains(&255)), Frame { count: 1, body: vec![255] });
}

#[test]
fn a_tree_shrinks_to_the_part_that_matters() {
    fn has_seven(expr: &Expr) -> bool {
        format!("{expr:?}").contains("Digit(7)")
    }

    let is_sum = |expr: &Expr| format!("{expr:?}").contains("Add");
    assert_eq!(least(has_seven), Expr::Digit(7));
    assert_eq!(least(is_sum), Expr::Add(Box::new(Expr::Digit(0)), Box::new(Expr::Digit(0))));
    let leaf = least(|tree: &Tree| format!("{tree:?}").contains("label: 254"));
    assert_eq!(leaf, Tree { children: vec![], label: 254 });
}

#[test]
fn checks_hold_while_shrinking() {
    assert_eq!(least(|odd: &Odd| odd.0 > 100), Odd(101));
    assert_eq!(least(|span: &Span| span.start >= 10), Span { start: 10, end: 11 });
}

#[test]
fn it_shrinks_beside_other_strategies() {
    let values = (strategy::<u32>(), 0..1000_u32, strategy::<u32>());
    assert_eq!(least_of(values, |&(first, second, third)| first > 4 && second > 5 && third > 6), (5, 6, 7));
}

#[test]
fn the_size_bounds_a_list() {
    let longest = std::cell::Cell::new(0);
    let note = |list: Vec<u8>| {
        longest.set(longest.get().max(list.len()));
        Ok(())
    };
    runner(200).run(&strategy().with_size(5), note).unwrap();
    assert_eq!(longest.get(), 5);
}
