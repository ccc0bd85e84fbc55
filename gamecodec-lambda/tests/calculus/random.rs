//! Random terms of a chosen size.

use std::collections::BTreeSet;

use gamecodec::Codec;
use gamecodec_lambda::calculus::{Pattern, Term, Type, random, typed};

use crate::checker::{simple, type_of};

#[test]
fn every_seed_gives_a_well_typed_term_of_the_size() {
    let free: [Type; 2] = ["N->N->N", "(N->N)->N"].map(|text| text.parse().unwrap());
    for (free, pattern, least) in
        [(&free[..0], "?", 2), (&free[..], "?", 1), (&free[..0], "N->(N->N)->N->?", 4)]
    {
        let pattern: Pattern = pattern.parse().unwrap();
        let (codec, context) =
            (Codec::of(typed(free.to_vec(), pattern.clone())), Vec::from_iter(free.iter().map(simple)));
        for seed in 0..600 {
            let size = seed as usize % 60;
            let term = random(free.to_vec(), pattern.clone(), size, seed);
            assert_eq!(term.size(), size.max(least));
            assert!(type_of(&context, &term).is_some() && codec.to_vec(&term).is_ok(), "{term}");
        }
    }
}

#[test]
fn a_large_term_is_within_the_default_limits() {
    let term = random([], Pattern::ANY, 50_000, 1);
    assert_eq!(term.size(), 50_000);
    assert!(gamecodec::from_slice::<Term<Type>>(&gamecodec::to_vec(&term).unwrap()).unwrap() == term);
}

fn calls_a_variable(term: &Term<Type>) -> bool {
    match term {
        Term::Var(_) => false,
        Term::Lam(_, body) => calls_a_variable(body),
        Term::App(function, argument) => {
            matches!(**function, Term::Var(_)) || calls_a_variable(function) || calls_a_variable(argument)
        }
    }
}

#[test]
fn the_terms_differ_and_use_their_functions() {
    let terms: BTreeSet<_> = (0..200).map(|seed| random([], Pattern::ANY, 40, seed)).collect();
    let calling = terms.iter().filter(|term| calls_a_variable(term)).count();
    assert!(terms.len() == 200 && calling > 100, "{calling}");
    assert!(terms.contains(&random([], Pattern::ANY, 40, 7)));
}
