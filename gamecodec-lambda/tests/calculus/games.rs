use fastrand::Rng;
use gamecodec::laws::{self, Checker};
use gamecodec::{Codec, ErrorKind, Game, GameCodec, Limits, games::Plain};
use gamecodec_lambda::calculus::{Pattern, Term, Type, checked, checked_proper, typed, untyped};

use crate::checker::{Simple, simple, type_of};

fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

fn free() -> [Type; 3] {
    ["N", "N->N", "(N->N)->N"].map(parse)
}

/// The terms that random bits decode as. Each must have those bits as its code.
fn random_terms(game: impl Game<Term<Type>>) -> Vec<Term<Type>> {
    let (codec, mut rng) = (Codec::of(game), Rng::with_seed(5));
    let decode = |_| {
        let bytes: Vec<u8> = (0..24).map(|_| rng.u8(..)).collect();
        let bits = gamecodec::bitvec::view::BitView::view_bits(&bytes[..]);
        match codec.from_bits(bits) {
            Ok((term, rest)) => {
                assert_eq!(codec.to_bits(&term).unwrap(), bits[..bits.len() - rest.len()]);
                Some(term)
            }
            Err(error) if error.kind() == ErrorKind::Truncated => None,
            Err(error) => panic!("{error:?}"),
        }
    };
    let terms: Vec<_> = (0..2000).filter_map(decode).collect();
    assert!(terms.iter().filter(|term| term.to_string().len() > 30).count() > 20, "the terms are trivial");
    terms
}

#[test]
fn random_bits_are_well_typed_programs() {
    for term in random_terms(Plain) {
        assert!(type_of(&[], &term).is_some(), "{term}");
        assert_eq!(parse::<Term<Type>>(&term.to_string()), term);
    }
}

#[test]
fn random_bits_fit_the_pattern_or_the_type() {
    let (context, wanted) = (free().each_ref().map(simple), parse("N->N"));
    for term in random_terms(typed(free(), parse("(N->N)->?"))) {
        let found = type_of(&context, &term);
        assert!(matches!(found, Some(Simple::Arrow(from, _)) if *from == simple(&wanted)), "{term}");
    }
    for term in random_terms(checked(free(), &wanted)) {
        assert_eq!(type_of(&context, &term), Some(simple(&wanted)), "{term}");
    }
}

fn any_term(rng: &mut Rng, height: u32) -> Term<Type> {
    match if height == 0 { 0 } else { rng.u8(..4) } {
        0 => Term::Var(rng.usize(..4)),
        1 => Term::app(any_term(rng, height - 1), any_term(rng, height - 1)),
        _ => Term::lam(free()[rng.usize(..2)].clone(), any_term(rng, height - 1)),
    }
}

#[test]
fn a_term_has_a_code_exactly_if_it_has_the_type() {
    let (context, wanted) = (free().each_ref().map(simple), parse("N->N"));
    let (any, exact) = (Codec::of(typed(free(), Pattern::ANY)), Codec::of(checked(free(), &wanted)));
    let (mut rng, mut counts) = (Rng::with_seed(6), [0; 2]);
    for _ in 0..5000 {
        let term = any_term(&mut rng, 4);
        let found = type_of(&context, &term);
        counts[usize::from(found.is_some())] += 1;
        for (codec, has_code) in [(&any, found.is_some()), (&exact, found == Some(simple(&wanted)))] {
            let back = codec.to_vec(&term).map(|bytes| codec.from_slice::<Term<Type>>(&bytes).unwrap());
            let expected = if has_code { Ok(term.clone()) } else { Err(ErrorKind::OutOfDomain) };
            assert_eq!(back.map_err(|error| error.kind()), expected, "{term}");
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn an_error_says_where_the_term_is_wrong() {
    let error = gamecodec::to_vec(&parse::<Term<Type>>(r"\N.0 0")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "Term.body.function: expected a term of type N->?, found a variable of type N"
    );
    let error = gamecodec::to_vec(&parse::<Term>(r"\.1")).unwrap_err();
    assert_eq!(error.to_string(), "Term.body: the variable 1 is not in scope");
}

#[test]
fn the_games_keep_the_laws() {
    let checker = Checker::new().with_steps(1 << 14);
    checker.check(&untyped(2), [parse(r"\.2 0 1")]).unwrap();
    checker.check::<Type>(&Plain, free()).unwrap();
    checker.check(&typed([], Pattern::ANY), [parse(r"\N.\N.1")]).unwrap();
}

#[test]
fn a_type_with_no_term_ends_the_search() {
    assert!(laws::check(&checked([], &Type::NAT), []).is_err());
    let error =
        Codec::of(checked_proper([], &Type::NAT, 10_000)).from_slice::<Term<Type>>(&[0x80]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn depth_meets_the_limit_on_both_sides() {
    let tall: Term<Type> = parse(&(r"\N.".repeat(1000) + "0"));
    let roomy = Codec::new().with_limits(Limits::new().with_depth(1000));
    let bytes = roomy.to_vec(&tall).unwrap();
    assert_eq!(roomy.from_slice::<Term<Type>>(&bytes).unwrap(), tall);
    assert_eq!(gamecodec::to_vec(&tall).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(gamecodec::from_slice::<Term<Type>>(&bytes).unwrap_err().kind(), ErrorKind::Limit);
    for byte in [0, 0xff] {
        assert_eq!(gamecodec::from_slice::<Term>(&[byte; 4096]).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_type_may_have_any_count_of_parameters() {
    let long: Type = parse(&("N->".repeat(200_000) + "N"));
    assert!(gamecodec::from_slice::<Type>(&gamecodec::to_vec(&long).unwrap()).unwrap() == long);
}

#[test]
fn terms_are_fields() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Rule {
        closed: Term,
        #[game(with = checked([Type::NAT], &Type::NAT))]
        open: Term<Type>,
    }
    let rule = Rule { closed: parse(r"\.0"), open: parse("0") };
    assert_eq!(gamecodec::to_vec(&rule).unwrap(), [0b0110_0000]);
    assert_eq!(gamecodec::from_slice::<Rule>(&[0b0110_0000]).unwrap(), rule);
}
