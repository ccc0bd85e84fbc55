//! The game of terms with `let` polymorphism, against a type checker that shares no code with it.

use fastrand::Rng;
use gamecodec::bitvec::view::BitView;
use gamecodec::laws::Checker;
use gamecodec::{Codec, ErrorKind, Limits, games::Plain};
use gamecodec_lambda::calculus::polymorphic::{Term, Type};

fn is_in_scope(ty: &Type, scope: usize) -> bool {
    match ty.to_arrow() {
        Some((from, to)) => is_in_scope(&from, scope) && is_in_scope(&to, scope),
        None => ty.as_variable().is_none_or(|level| level < scope),
    }
}

fn substitute(ty: &Type, first: usize, types: &[Type]) -> Type {
    match (ty.to_arrow(), ty.as_variable()) {
        (Some((from, to)), _) => Type::arrow(substitute(&from, first, types), substitute(&to, first, types)),
        (_, Some(level)) if level >= first => types[level - first].clone(),
        _ => ty.clone(),
    }
}

/// A variable is its first generic type variable, their count, and its type. The innermost is first.
fn type_of(variables: &[(usize, usize, Type)], scope: usize, term: &Term) -> Option<Type> {
    let with = |generics, ty| [&[(scope, generics, ty)], variables].concat();
    match term {
        Term::Var(index, types) => {
            let (first, count, ty) = variables.get(*index)?;
            (types.len() == *count && types.iter().all(|ty| is_in_scope(ty, scope)))
                .then(|| substitute(ty, *first, types))
        }
        Term::Lam(from, body) if is_in_scope(from, scope) => {
            Some(Type::arrow(from.clone(), type_of(&with(0, from.clone()), scope, body)?))
        }
        Term::Lam(..) => None,
        Term::App(function, argument) => {
            let (from, to) = type_of(variables, scope, function)?.to_arrow()?;
            (from == type_of(variables, scope, argument)?).then_some(to)
        }
        Term::Let(generics, definition, body) => {
            type_of(&with(*generics, type_of(variables, scope + generics, definition)?), scope, body)
        }
    }
}

fn identity() -> Term {
    Term::lam(Type::variable(0), Term::Var(0, vec![]))
}

fn self_application() -> Term {
    let function = Type::arrow(Type::nat(), Type::nat());
    Term::let_in(1, identity(), Term::app(Term::Var(0, vec![function]), Term::Var(0, vec![Type::nat()])))
}

#[test]
fn a_type_that_the_place_tells_takes_no_bits() {
    let code = gamecodec::to_bits(&self_application()).unwrap();
    let bits: String = code.iter().map(|bit| if *bit { '1' } else { '0' }).collect();
    // let, one generic; \, t0, a variable; an application; the variable at N; the variable, whose type is known.
    assert_eq!(bits, "01 01 00 01 1 01 1 0 1".replace(' ', ""));
}

#[test]
fn the_game_keeps_the_laws() {
    Checker::new().with_steps(1 << 16).check(&Plain, [self_application()]).unwrap();
}

#[test]
fn random_bits_are_well_typed_terms_with_those_bits() {
    let (mut rng, mut generic) = (Rng::with_seed(7), 0);
    for _ in 0..4000 {
        let bytes: Vec<u8> = (0..16).map(|_| rng.u8(..)).collect();
        let bits = bytes.view_bits();
        match gamecodec::from_bits::<Term>(bits) {
            Ok((term, rest)) => {
                assert!(type_of(&[], 0, &term).is_some(), "{term}");
                assert_eq!(gamecodec::to_bits(&term).unwrap(), bits[..bits.len() - rest.len()]);
                generic += usize::from(term.to_string().contains('['));
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Truncated),
        }
    }
    assert!(generic > 100, "{generic}");
}

fn any_type(rng: &mut Rng) -> Type {
    match rng.usize(..8) {
        0..2 => Type::arrow(any_type(rng), any_type(rng)),
        2 => Type::variable(rng.usize(..2)),
        _ => Type::nat(),
    }
}

fn any_term(rng: &mut Rng, height: u32) -> Term {
    match if height == 0 { 0 } else { rng.u8(..6) } {
        0..2 => Term::Var(rng.usize(..2), (0..rng.usize(..2)).map(|_| any_type(rng)).collect()),
        2 => Term::app(any_term(rng, height - 1), any_term(rng, height - 1)),
        3 => Term::let_in(rng.usize(..2), any_term(rng, height - 1), any_term(rng, height - 1)),
        _ => Term::lam(any_type(rng), any_term(rng, height - 1)),
    }
}

#[test]
fn a_term_has_a_code_exactly_if_it_has_a_type() {
    let (mut rng, mut counts) = (Rng::with_seed(8), [0; 2]);
    for _ in 0..20_000 {
        let term = Term::let_in(1, identity(), Term::lam(Type::nat(), any_term(&mut rng, 3)));
        let is_typed = type_of(&[], 0, &term).is_some();
        counts[usize::from(is_typed)] += 1;
        let back = gamecodec::to_vec(&term).map(|bytes| gamecodec::from_slice::<Term>(&bytes).unwrap());
        let expected = if is_typed { Ok(term.clone()) } else { Err(ErrorKind::OutOfDomain) };
        assert_eq!(back.map_err(|error| error.kind()), expected, "{term}");
    }
    assert!(counts.iter().all(|&count| count > 2000), "{counts:?}");
}

#[test]
fn a_type_that_doubles_at_each_let_meets_the_memory_limit() {
    let pair = Type::arrow(Type::variable(0), Type::variable(0));
    let nested = (0..60).fold(Term::Var(0, vec![Type::nat()]), |body, _| {
        Term::let_in(1, Term::Var(0, vec![pair.clone()]), body)
    });
    let codec = Codec::new().with_limits(Limits::new().with_memory(1 << 16));
    assert_eq!(codec.to_vec(&Term::let_in(1, identity(), nested)).unwrap_err().kind(), ErrorKind::Limit);
}
