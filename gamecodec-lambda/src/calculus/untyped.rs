//! The game of untyped terms.

use gamecodec::games::bisect;
use gamecodec::shape::Scope;
use gamecodec::{Error, ErrorKind, Game, GameCodec, Place, Result, Shape, Sink, Source};

use super::{
    ARGUMENT, BODY, FUNCTION, INDEX, IS_APPLICATION, IS_VARIABLE, Term, decode_part, encode_part,
    is_application, is_variable,
};

/// The untyped terms whose free variables are below `free`.
///
/// It asks whether the term is a variable, unless none is in scope, and which by [`bisect`]. Otherwise it asks
/// whether it is an application, and plays the function before the argument.
///
/// ```
/// use gamecodec::Codec;
/// use gamecodec_lambda::calculus::{Term, untyped};
///
/// let term: Term = r"(\.0) (\.\.1)".parse()?;
/// assert_eq!(Codec::of(untyped(0)).to_vec(&term)?, [0b1_01_00011]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "expGame")]
pub const fn untyped(free: usize) -> Untyped {
    Untyped { in_scope: free }
}

/// The game that [`untyped`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Untyped {
    in_scope: usize,
}

pub(super) fn unbound(index: usize) -> Error {
    Error::new(ErrorKind::OutOfDomain, format_args!("the variable {index} is not in scope"))
}

impl Untyped {
    fn inside(self) -> Self {
        untyped(self.in_scope.saturating_add(1))
    }

    fn encode_part(self, place: Place, term: &Term, sink: &mut impl Sink) -> Result<()> {
        encode_part::<Term, _, _>(sink, place, |sink| self.encode(term, sink))
    }

    fn decode_part(self, place: Place, source: &mut impl Source) -> Result<Term> {
        decode_part::<Term, _, _>(source, place, |source| self.decode(source))
    }
}

impl Game<Term> for Untyped {
    fn encode<S: Sink>(&self, term: &Term, sink: &mut S) -> Result<()> {
        if self.in_scope > 0 {
            sink.within(IS_VARIABLE, |sink| sink.answer(matches!(term, Term::Var(_))))?;
        }
        match term {
            &Term::Var(index) if index >= self.in_scope => Err(unbound(index)),
            Term::Var(index) => sink.within(INDEX, |sink| bisect(0..self.in_scope).encode(index, sink)),
            Term::App(function, argument) => {
                sink.within(IS_APPLICATION, |sink| sink.answer(true))?;
                self.encode_part(FUNCTION, function, sink)?;
                self.encode_part(ARGUMENT, argument, sink)
            }
            Term::Lam((), body) => {
                sink.within(IS_APPLICATION, |sink| sink.answer(false))?;
                self.inside().encode_part(BODY, body, sink)
            }
        }
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Term> {
        if self.in_scope > 0 && is_variable(source)? {
            source.within(INDEX, |source| bisect(0..self.in_scope).decode(source)).map(Term::Var)
        } else if is_application(source)? {
            let function = self.decode_part(FUNCTION, source)?;
            Ok(Term::app(function, self.decode_part(ARGUMENT, source)?))
        } else {
            Ok(Term::lam((), self.inside().decode_part(BODY, source)?))
        }
    }

    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::custom("untyped λ-term", [self.in_scope.to_string()], [])
    }
}

/// The closed terms.
impl GameCodec for Term {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        untyped(0).encode(self, sink)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        untyped(0).decode(source)
    }

    fn shape(scope: &mut Scope) -> Shape {
        untyped(0).shape(scope)
    }
}
