//! Writes terms, types and patterns as the parser reads them.

use std::fmt::{self, Debug, Display, Formatter};

use super::{Pattern, Term, Type};
use crate::with_stack;

pub(super) fn write_arrows<'a>(
    f: &mut Formatter<'_>,
    parameters: impl Iterator<Item = &'a Type>,
    end: &str,
) -> fmt::Result {
    for parameter in parameters {
        match parameter.as_arrow() {
            Some(_) => with_stack(|| write!(f, "({parameter})->"))?,
            None => f.write_str("N->")?,
        }
    }
    f.write_str(end)
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_arrows(f, self.parameters(), "N")
    }
}

impl Debug for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_arrows(f, self.parameters.iter(), "?")
    }
}

type WriteParameter<P> = fn(&P, &mut Formatter<'_>) -> fmt::Result;

fn write_term<P>(f: &mut Formatter<'_>, term: &Term<P>, parameter: WriteParameter<P>) -> fmt::Result {
    let part = |f: &mut Formatter<'_>, part, is_bracketed| {
        f.write_str(if is_bracketed { "(" } else { "" })?;
        with_stack(|| write_term(f, part, parameter))?;
        f.write_str(if is_bracketed { ")" } else { "" })
    };
    match term {
        Term::Var(index) => write!(f, "{index}"),
        Term::Lam(own, body) => {
            f.write_str("\\")?;
            parameter(own, f)?;
            f.write_str(".")?;
            part(f, body, false)
        }
        Term::App(function, argument) => {
            part(f, function, matches!(**function, Term::Lam(..)))?;
            f.write_str(" ")?;
            part(f, argument, !matches!(**argument, Term::Var(_)))
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_term(f, self, |(), _| Ok(()))
    }
}

impl Display for Term<Type> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_term(f, self, <Type as Display>::fmt)
    }
}
