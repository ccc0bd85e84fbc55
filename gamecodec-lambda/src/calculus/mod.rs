//! The games for λ-terms of section 5 of Vytiniotis and Kennedy, *Every Bit Counts*.
//!
//! | game | plays | proper |
//! | --- | --- | --- |
//! | [`untyped`] | the [`Term`]s with at most so many free variables | yes |
//! | the default game of [`Type`] | simple types | yes |
//! | [`typed`] | the well-typed terms whose type fits a [`Pattern`] | yes |
//! | [`checked`] | the terms of one type | no |
//! | [`checked_proper`] | the same, by a search | if there is such a term |
//! | the default game of [`polymorphic::Term`] | the well-typed terms with ML-style `let` | yes |
//!
//! [`random`] makes a well-typed term of any size.
//!
//! The default game of a term plays the closed ones. Any bits then decode as a well-typed program, or start one:
//!
//! ```
//! use gamecodec_lambda::calculus::{Term, Type};
//!
//! let term: Term<Type> = gamecodec::from_slice(&[0b0100110_0])?;
//! assert_eq!(term.to_string(), r"\N.\N.1");
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! # Syntax
//!
//! Terms, types and patterns implement `FromStr` and `Display`.
//!
//! ```text
//! term    ::= "\" [type] "." term | atom+        type ::= simple ["->" type]
//! atom    ::= index | "(" term ")"               simple ::= "N" | "(" type ")"
//! pattern ::= "?" | simple "->" pattern
//! ```
//!
//! Variables are de Bruijn indices from 0. Application associates to the left, and a body extends as far as it can.
//! The parser also takes `λ`, `→`, `Nat`, and an abstraction as the last argument.

mod parse;
pub mod polymorphic;
mod print;
mod random;
mod term;
mod typed;
mod types;
mod untyped;

use gamecodec::{Place, Result, Sink, Source};

pub use self::parse::ParseError;
pub use self::random::random;
pub use self::term::Term;
pub use self::typed::{Typed, checked, checked_proper, typed};
pub use self::types::{Pattern, Type};
pub use self::untyped::{Untyped, untyped};
use crate::with_stack;

/// The parts of a term and the questions about it, as the path of an error names them.
const IS_VARIABLE: Place = field("is_variable", 0);
const INDEX: Place = field("index", 1);
const IS_APPLICATION: Place = field("is_application", 2);
const FUNCTION: Place = field("function", 3);
const ARGUMENT: Place = field("argument", 4);
const PARAMETER: Place = field("parameter", 5);
const BODY: Place = field("body", 6);

const fn field(name: &'static str, index: u32) -> Place {
    Place::Field { owner: "Term", name, index }
}

/// A term ends soonest as abstractions around a variable.
fn is_variable(source: &mut impl Source) -> Result<bool> {
    source.within(IS_VARIABLE, |source| source.answer_with_simplest(true))
}

fn is_application(source: &mut impl Source) -> Result<bool> {
    source.within(IS_APPLICATION, |source| source.answer_with_simplest(false))
}

/// Encodes a subterm that takes the memory of a `Footprint`, and returns what `part` found out about it.
fn encode_part<Footprint, S: Sink, T>(
    sink: &mut S,
    place: Place,
    part: impl FnOnce(&mut S) -> Result<T>,
) -> Result<T> {
    let mut found = None;
    sink.charge::<Footprint>(1)?;
    sink.within(place, |sink| {
        sink.nested(|sink| with_stack(|| part(sink)).map(|value| found = Some(value)))
    })?;
    Ok(found.expect("the part has been played"))
}

fn decode_part<Footprint, S: Source, T>(
    source: &mut S,
    place: Place,
    part: impl FnOnce(&mut S) -> Result<T>,
) -> Result<T> {
    source.charge::<Footprint>(1)?;
    source.within(place, |source| source.nested(|source| with_stack(|| part(source))))
}
