//! The game of polymorphic terms.
//!
//! It is the game of simply typed terms with one more case. A pattern is the `start` of a type in prefix order,
//! which one more type completes. Every pattern has a term, and every start of a type has a type.

use gamecodec::games::{Unary, range};
use gamecodec::shape::Scope;
use gamecodec::{Error, ErrorKind, Game, GameCodec, Place, Result, Shape, Sink, Source};

use super::Term;
use super::types::{Constructor, Known, Scheme, Type, split_type};
use crate::calculus::untyped::unbound;
use crate::calculus::{ARGUMENT, BODY, FUNCTION, INDEX, IS_APPLICATION, IS_VARIABLE, PARAMETER};
use crate::calculus::{decode_part, encode_part, field, is_application, is_variable};

const IS_LET: Place = field("is_let", 7);
const GENERICS: Place = field("generics", 8);
const DEFINITION: Place = field("definition", 9);
const TYPES: Place = field("types", 10);

type Start<'a> = &'a [Constructor];

#[derive(Default)]
struct Context {
    /// The innermost is last.
    variables: Vec<Scheme>,
    type_variables: usize,
}

fn ill_typed(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::OutOfDomain, why)
}

/// Joins the pieces of a type, once `charge` has allowed its memory.
fn join<'a, I: IntoIterator<Item = Start<'a>>>(
    pieces: impl Fn() -> I,
    charge: impl FnOnce(usize) -> Result<()>,
) -> Result<Type> {
    charge(pieces().into_iter().map(<[_]>::len).fold(0, usize::saturating_add))?;
    Ok(Type(pieces().into_iter().flatten().copied().collect()))
}

/// A type can double at each `let`. A sink adds memory up until the end, but refuses too many `()` at once.
fn charge_sink(sink: &mut impl Sink, nodes: usize) -> Result<()> {
    sink.charge::<()>(nodes).and_then(|()| sink.charge::<Constructor>(nodes))
}

fn charge_source(source: &mut impl Source, nodes: usize) -> Result<()> {
    source.charge::<()>(nodes).and_then(|()| source.charge::<Constructor>(nodes))
}

fn arrow<'a>(parameter: &'a Type, result: Start<'a>) -> [Start<'a>; 3] {
    [&[Constructor::Arrow], &parameter.0, result]
}

/// The start of the first parameter's type, which is none or all of it, and that of the result.
fn split_start(start: Start<'_>) -> (Start<'_>, Start<'_>) {
    start.get(1..).and_then(split_type).unwrap_or_default()
}

/// A function was played with its argument's type as its first parameter, so it has a result.
fn result_of(function: &Type) -> Type {
    Type(split_start(&function.0).1.to_vec())
}

impl Context {
    /// Each variable that has an instance with this start, the innermost first.
    fn candidates<'a>(&self, start: Start<'a>) -> Vec<(usize, &Scheme, Known<'a>)> {
        let schemes = self.variables.iter().rev().enumerate();
        schemes.filter_map(|(index, scheme)| Some((index, scheme, scheme.fit(start)?))).collect()
    }

    /// Runs `part` with one more variable in scope.
    fn with_variable<T>(&mut self, generics: usize, body: Type, part: impl FnOnce(&mut Self) -> T) -> T {
        self.variables.push(Scheme { generics: self.type_variables..self.type_variables + generics, body });
        (part(self), self.variables.pop()).0
    }

    /// Runs `part` with more type variables in scope.
    fn with_generics<T>(&mut self, generics: usize, part: impl FnOnce(&mut Self) -> T) -> T {
        self.type_variables += generics;
        (part(self), self.type_variables -= generics).0
    }

    /// Plays what follows `start`, which may be nothing.
    fn encode_type(&self, own: &Type, start: Start<'_>, sink: &mut impl Sink) -> Result<()> {
        let rest = own
            .0
            .strip_prefix(start)
            .ok_or_else(|| ill_typed(format_args!("the type {own} does not fit here")))?;
        sink.charge::<Constructor>(own.0.len())?;
        rest.iter().try_for_each(|&node| {
            sink.answer(node == Constructor::Arrow)?;
            match node {
                Constructor::Arrow => Ok(()),
                Constructor::Nat => range(0..=self.type_variables).encode(&0, sink),
                Constructor::Variable(level) if level < self.type_variables => {
                    range(0..=self.type_variables).encode(&(level + 1), sink)
                }
                Constructor::Variable(level) => {
                    Err(ill_typed(format_args!("the type t{level} is not in scope")))
                }
            }
        })
    }

    fn decode_type(&self, start: Start<'_>, source: &mut impl Source) -> Result<Type> {
        source.charge::<Constructor>(start.len())?;
        let (mut nodes, mut missing) = (start.to_vec(), usize::from(split_type(start).is_none()));
        while missing > 0 {
            source.charge::<Constructor>(1)?;
            if source.answer_with_simplest(false)? {
                nodes.push(Constructor::Arrow);
                missing += 1;
            } else {
                let number: usize = range(0..=self.type_variables).decode(source)?;
                nodes.push(number.checked_sub(1).map_or(Constructor::Nat, Constructor::Variable));
                missing -= 1;
            }
        }
        Ok(Type(nodes))
    }

    /// Encodes a term whose type begins with `start`, and returns that type.
    fn encode<S: Sink>(&mut self, term: &Term, start: Start<'_>, sink: &mut S) -> Result<Type> {
        let candidates = self.candidates(start);
        if !candidates.is_empty() {
            sink.within(IS_VARIABLE, |sink| sink.answer(matches!(term, Term::Var(..))))?;
        }
        if !matches!(term, Term::Var(..)) {
            sink.within(IS_APPLICATION, |sink| sink.answer(matches!(term, Term::App(..))))?;
        }
        if matches!(term, Term::Lam(..) | Term::Let(..)) {
            sink.within(IS_LET, |sink| sink.answer(matches!(term, Term::Let(..))))?;
        }
        let part = |context: &mut Self, sink: &mut S, place, term, start: Start<'_>| {
            encode_part::<Term, _, _>(sink, place, |sink| context.encode(term, start, sink))
        };
        match term {
            &Term::Var(index, ref types) => {
                let own = self.variables.iter().rev().nth(index).ok_or_else(|| unbound(index))?;
                let rank = candidates.iter().position(|&(candidate, ..)| candidate == index);
                let rank = rank.ok_or_else(|| {
                    ill_typed(format_args!("a variable of type {} does not fit here", own.body))
                })?;
                if types.len() != own.generics.len() {
                    let (wanted, found) = (own.generics.len(), types.len());
                    return Err(ill_typed(format_args!(
                        "the variable {index} takes {wanted} types, not {found}"
                    )));
                }
                sink.within(INDEX, |sink| range(0..candidates.len()).coded(Unary).encode(&rank, sink))?;
                sink.charge::<Type>(types.len())?;
                for (level, given) in own.generics.clone().zip(types) {
                    let known = candidates[rank].2.get(&level).copied().unwrap_or_default();
                    sink.within(TYPES, |sink| self.encode_type(given, known, sink))?;
                }
                join(|| own.instance(types), |count| charge_sink(sink, count))
            }
            Term::App(function, argument) => {
                let parameter = part(self, sink, ARGUMENT, argument, &[])?;
                let start = join(|| arrow(&parameter, start), |count| charge_sink(sink, count))?;
                Ok(result_of(&part(self, sink, FUNCTION, function, &start.0)?))
            }
            &Term::Let(generics, ref definition, ref body) => {
                sink.charge::<Type>(generics)?;
                sink.within(GENERICS, |sink| {
                    range(0..=u32::MAX as usize).coded(Unary).encode(&generics, sink)
                })?;
                let own =
                    self.with_generics(generics, |context| part(context, sink, DEFINITION, definition, &[]))?;
                self.with_variable(generics, own, |context| part(context, sink, BODY, body, start))
            }
            Term::Lam(parameter, body) => {
                let (known, start) = split_start(start);
                sink.within(PARAMETER, |sink| self.encode_type(parameter, known, sink))?;
                let result = self
                    .with_variable(0, parameter.clone(), |context| part(context, sink, BODY, body, start))?;
                join(|| arrow(parameter, &result.0), |count| charge_sink(sink, count))
            }
        }
    }

    fn decode<S: Source>(&mut self, start: Start<'_>, source: &mut S) -> Result<(Term, Type)> {
        let candidates = self.candidates(start);
        let part = |context: &mut Self, source: &mut S, place, start: Start<'_>| {
            decode_part::<Term, _, _>(source, place, |source| context.decode(start, source))
        };
        if !candidates.is_empty() && is_variable(source)? {
            let rank: usize =
                source.within(INDEX, |source| range(0..candidates.len()).coded(Unary).decode(source))?;
            let (index, own, known) = &candidates[rank];
            source.charge::<Type>(own.generics.len())?;
            let types = own.generics.clone().map(|level| {
                source.within(TYPES, |source| {
                    self.decode_type(known.get(&level).copied().unwrap_or_default(), source)
                })
            });
            let types: Vec<Type> = types.collect::<Result<_>>()?;
            let instance = join(|| own.instance(&types), |count| charge_source(source, count))?;
            Ok((Term::Var(*index, types), instance))
        } else if is_application(source)? {
            let (argument, parameter) = part(self, source, ARGUMENT, &[])?;
            let start = join(|| arrow(&parameter, start), |count| charge_source(source, count))?;
            let (function, own) = part(self, source, FUNCTION, &start.0)?;
            Ok((Term::app(function, argument), result_of(&own)))
        } else if source.within(IS_LET, |source| source.answer_with_simplest(false))? {
            let generics =
                source.within(GENERICS, |source| range(0..=u32::MAX as usize).coded(Unary).decode(source))?;
            source.charge::<Type>(generics)?;
            let (definition, own) =
                self.with_generics(generics, |context| part(context, source, DEFINITION, &[]))?;
            let (body, result) =
                self.with_variable(generics, own, |context| part(context, source, BODY, start))?;
            Ok((Term::let_in(generics, definition, body), result))
        } else {
            let (known, start) = split_start(start);
            let parameter = source.within(PARAMETER, |source| self.decode_type(known, source))?;
            let (body, result) =
                self.with_variable(0, parameter.clone(), |context| part(context, source, BODY, start))?;
            let own = join(|| arrow(&parameter, &result.0), |count| charge_source(source, count))?;
            Ok((Term::lam(parameter, body), own))
        }
    }
}

/// The closed terms that are well typed.
impl GameCodec for Term {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        Context::default().encode(self, &[], sink).map(drop)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        Context::default().decode(&[], source).map(|(term, _)| term)
    }

    fn shape(_: &mut Scope) -> Shape {
        Shape::custom("polymorphic λ-term", [], [])
    }
}
