//! The games of well-typed terms.
//!
//! A whole type is a pattern that ends in `Nat` in place of `?`, so one game serves both sections 5.2 and 5.3.

use std::fmt::{self, Display};

use gamecodec::games::{InfiniteFilter, Unary, filter_infinite, range};
use gamecodec::shape::Scope;
use gamecodec::{Error, ErrorKind, Game, GameCodec, Result, Shape, Sink, Source};

use super::print::write_arrows;
use super::types::Arrow;
use super::untyped::unbound;
use super::{ARGUMENT, BODY, FUNCTION, INDEX, IS_APPLICATION, IS_VARIABLE, PARAMETER};
use super::{Pattern, Term, Type, decode_part, encode_part, is_application, is_variable};

/// The terms that are well typed, with a type that fits `pattern`. `free` has the type of each free variable,
/// from the index 0.
///
/// It asks whether the term is a variable, if one fits, and then of each that fits in turn whether it is that one.
/// Otherwise it asks whether it is an application, whose argument comes first and tells what the function takes.
/// Every pattern has a term, so no question is wasted.
///
/// ```
/// use gamecodec::Codec;
/// use gamecodec_lambda::calculus::{Pattern, Term, Type, typed};
///
/// let codec = Codec::of(typed([Type::NAT, "N->N".parse()?], Pattern::ANY));
/// assert_eq!(codec.bit_len(&"1 0".parse::<Term<Type>>()?)?, 5);
/// assert!(codec.bit_len(&"0 1".parse::<Term<Type>>()?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "expGame")]
pub fn typed(free: impl IntoIterator<Item = Type>, pattern: Pattern) -> Typed {
    Typed::new(free, pattern.parameters, true)
}

/// As [`typed`], for the terms of the type `wanted`.
///
/// It is not proper: some answers lead to a type that no term has, and then the questions never end. Such bits
/// decode as `Truncated`, or meet the depth limit.
#[doc(alias = "expGameCheck")]
pub fn checked(free: impl IntoIterator<Item = Type>, wanted: &Type) -> Typed {
    Typed::new(free, wanted.parameters().cloned().collect(), false)
}

/// The proper form of [`checked`], through [`filter_infinite`], which says what `steps` are.
///
/// The n-th term takes n bits, and a search that soon grows long. If no term has the type, the steps run out.
#[doc(alias = "expGameCheckProper")]
pub fn checked_proper(
    free: impl IntoIterator<Item = Type>,
    wanted: &Type,
    steps: u64,
) -> InfiniteFilter<Typed, fn(&Term<Type>) -> bool> {
    filter_infinite(checked(free, wanted), |_| true, steps)
}

/// The game that [`typed`] and [`checked`] make.
#[derive(Clone, Debug)]
pub struct Typed {
    context: Context,
    goal: Goal,
}

/// The types of the variables in scope, the innermost last.
#[derive(Clone, Debug)]
pub(super) struct Context(pub Vec<Type>);

/// What is known of a term's type.
#[derive(Clone, Debug)]
pub(super) struct Goal {
    /// Its first parameters, the very first last.
    pub parameters: Vec<Type>,
    /// Whether any type may follow them, or only `Nat`.
    pub is_open: bool,
}

impl Goal {
    pub const ANY: Self = Self { parameters: Vec::new(), is_open: true };

    pub fn new(mut parameters: Vec<Type>, is_open: bool) -> Self {
        parameters.reverse();
        Self { parameters, is_open }
    }

    pub fn is_met_by(&self, candidate: &Type) -> bool {
        let mut theirs = candidate.parameters();
        self.parameters.iter().rev().all(|ours| theirs.next() == Some(ours))
            && (self.is_open || theirs.next().is_none())
    }

    fn allows_abstraction(&self) -> bool {
        self.is_open || !self.parameters.is_empty()
    }

    #[cold]
    fn refuse(&self, found: impl Display) -> Error {
        Error::new(ErrorKind::OutOfDomain, format_args!("expected a term of type {self}, found {found}"))
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_arrows(f, self.parameters.iter().rev(), if self.is_open { "?" } else { "N" })
    }
}

/// A function was played with its argument's type as its first parameter, so it has a result.
pub(super) fn result_of(function: &Type) -> Type {
    function.as_arrow().map_or(Type::NAT, |(_, result)| result.clone())
}

impl Context {
    /// `free` starts at the index 0.
    pub fn new(free: impl IntoIterator<Item = Type>) -> Self {
        Self(Vec::from_iter(free).into_iter().rev().collect())
    }

    /// The index and the type of each variable that meets the goal, the innermost first.
    pub fn candidates<'a>(&'a self, goal: &'a Goal) -> impl Iterator<Item = (usize, &'a Type)> {
        self.0.iter().rev().enumerate().filter(|(_, candidate)| goal.is_met_by(candidate))
    }

    /// Encodes a term, and returns its type. The goal is used up.
    fn encode(&mut self, term: &Term<Type>, mut goal: Goal, sink: &mut impl Sink) -> Result<Type> {
        let count = self.candidates(&goal).count();
        if count > 0 {
            sink.within(IS_VARIABLE, |sink| sink.answer(matches!(term, Term::Var(_))))?;
        }
        if goal.allows_abstraction() && !matches!(term, Term::Var(_)) {
            sink.within(IS_APPLICATION, |sink| sink.answer(matches!(term, Term::App(..))))?;
        }
        match term {
            &Term::Var(index) => {
                let own = self.0.iter().rev().nth(index).ok_or_else(|| unbound(index))?;
                let rank = self.candidates(&goal).position(|(candidate, _)| candidate == index);
                let rank = rank.ok_or_else(|| goal.refuse(format_args!("a variable of type {own}")))?;
                sink.within(INDEX, |sink| range(0..count).coded(Unary).encode(&rank, sink))?;
                Ok(own.clone())
            }
            Term::App(function, argument) => {
                goal.parameters.push(encode_part::<Footprint, _, _>(sink, ARGUMENT, |sink| {
                    self.encode(argument, Goal::ANY, sink)
                })?);
                Ok(result_of(&encode_part::<Footprint, _, _>(sink, FUNCTION, |sink| {
                    self.encode(function, goal, sink)
                })?))
            }
            Term::Lam(parameter, body) => {
                match goal.parameters.last() {
                    Some(known) if known == parameter => {}
                    None if goal.is_open => sink.within(PARAMETER, |sink| parameter.encode(sink))?,
                    _ => return Err(goal.refuse(format_args!("a function of {parameter}"))),
                }
                goal.parameters.pop();
                self.0.push(parameter.clone());
                let result =
                    encode_part::<Footprint, _, _>(sink, BODY, |sink| self.encode(body, goal, sink))?;
                self.0.pop();
                Ok(Type::arrow(parameter.clone(), result))
            }
        }
    }

    fn decode(&mut self, mut goal: Goal, source: &mut impl Source) -> Result<(Term<Type>, Type)> {
        let count = self.candidates(&goal).count();
        if count > 0 && is_variable(source)? {
            let rank = source.within(INDEX, |source| range(0..count).coded(Unary).decode(source))?;
            let (index, own) = self.candidates(&goal).nth(rank).ok_or(ErrorKind::Invalid)?;
            Ok((Term::Var(index), own.clone()))
        } else if !goal.allows_abstraction() || is_application(source)? {
            let (argument, its_type) =
                decode_part::<Footprint, _, _>(source, ARGUMENT, |source| self.decode(Goal::ANY, source))?;
            goal.parameters.push(its_type);
            let (function, its_type) =
                decode_part::<Footprint, _, _>(source, FUNCTION, |source| self.decode(goal, source))?;
            Ok((Term::app(function, argument), result_of(&its_type)))
        } else {
            let parameter =
                goal.parameters.pop().map_or_else(|| source.within(PARAMETER, Type::decode), Ok)?;
            self.0.push(parameter.clone());
            let (body, result) =
                decode_part::<Footprint, _, _>(source, BODY, |source| self.decode(goal, source))?;
            self.0.pop();
            Ok((Term::lam(parameter.clone(), body), Type::arrow(parameter, result)))
        }
    }
}

/// What a part may allocate: its box, and an arrow of the type above it.
type Footprint = (Term<Type>, Arrow);

impl Typed {
    fn new(free: impl IntoIterator<Item = Type>, parameters: Vec<Type>, is_open: bool) -> Self {
        Self { context: Context::new(free), goal: Goal::new(parameters, is_open) }
    }
}

impl Game<Term<Type>> for Typed {
    fn encode<S: Sink>(&self, term: &Term<Type>, sink: &mut S) -> Result<()> {
        self.context.clone().encode(term, self.goal.clone(), sink).map(drop)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Term<Type>> {
        self.context.clone().decode(self.goal.clone(), source).map(|(term, _)| term)
    }

    fn shape(&self, _: &mut Scope) -> Shape {
        let free = self.context.0.iter().rev().map(Type::to_string);
        Shape::custom("typed λ-term", [self.goal.to_string()].into_iter().chain(free), [])
    }
}

/// The closed terms that are well typed.
impl GameCodec for Term<Type> {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        typed([], Pattern::ANY).encode(self, sink)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        typed([], Pattern::ANY).decode(source)
    }

    fn shape(scope: &mut Scope) -> Shape {
        typed([], Pattern::ANY).shape(scope)
    }
}
