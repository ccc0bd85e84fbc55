//! Figure 6 of *Every Bit Counts*, on types of its own.

use gamecodec_lambda::calculus::{Term, Type};

#[derive(Clone, Debug, PartialEq)]
pub enum Simple {
    Nat,
    Arrow(Box<Simple>, Box<Simple>),
}

pub fn simple(library: &Type) -> Simple {
    library.as_arrow().map_or(Simple::Nat, |(from, to)| Simple::Arrow(simple(from).into(), simple(to).into()))
}

/// `context` starts at the index 0.
pub fn type_of(context: &[Simple], term: &Term<Type>) -> Option<Simple> {
    match term {
        Term::Var(index) => context.get(*index).cloned(),
        Term::Lam(parameter, body) => {
            let result = type_of(&[&[simple(parameter)], context].concat(), body)?;
            Some(Simple::Arrow(simple(parameter).into(), result.into()))
        }
        Term::App(function, argument) => match type_of(context, function)? {
            Simple::Arrow(from, to) if *from == type_of(context, argument)? => Some(*to),
            _ => None,
        },
    }
}
