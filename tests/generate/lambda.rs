//! Typed λ-terms, whose hand-written games can take many levels to end.

use std::fmt::Display;

use gamecodec::GameCodec;
use gamecodec::generate::{from_entropy, to_entropy};
use gamecodec_lambda::calculus::{Term, Type, polymorphic};

/// Only a well-typed term has a code.
fn assert_varied_and_well_typed<T: GameCodec + Display>(terms: impl Iterator<Item = T>) {
    let bits: Vec<usize> = terms.map(|term| gamecodec::bit_len(&term).unwrap()).collect();
    assert!(bits.iter().filter(|&&bits| bits > 40).count() * 5 > bits.len(), "{bits:?}");
}

fn from_any_entropy<T: GameCodec + Display + PartialEq>() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise = (0..60).map(|round| (0..round * round).map(|_| rng.u8(..)).collect());
    assert_varied_and_well_typed(noise.chain([vec![0; 2000], vec![1; 2000]]).map(|entropy: Vec<u8>| {
        let term: T = from_entropy(&entropy).unwrap();
        assert!(from_entropy::<T>(&to_entropy(&term).unwrap()).unwrap() == term);
        term
    }));
}

#[test]
fn any_entropy_makes_a_term() {
    from_any_entropy::<Term>();
    from_any_entropy::<Term<Type>>();
    from_any_entropy::<polymorphic::Term>();
}

#[cfg(feature = "proptest")]
#[test]
fn the_strategy_always_makes_a_term() {
    use proptest::strategy::{Strategy, ValueTree};

    fn check<T: GameCodec + Display + std::fmt::Debug>() {
        let mut runner = proptest::test_runner::TestRunner::deterministic();
        let next = |_| gamecodec::generate::strategy::<T>().new_tree(&mut runner).unwrap().current();
        assert_varied_and_well_typed((0..60).map(next));
    }
    check::<Term<Type>>();
    check::<polymorphic::Term>();
}
