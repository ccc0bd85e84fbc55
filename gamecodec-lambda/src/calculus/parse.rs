//! Reads terms, types and patterns.

use std::fmt;
use std::str::FromStr;

use super::{Pattern, Term, Type};
use crate::with_stack;

/// A taller term could overflow the stack when it is dropped or compared.
const TALLEST: usize = 2048;

/// Why a text is not a term, a type or a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    offset: usize,
    expected: &'static str,
    found: Option<char>,
}

impl ParseError {
    /// How many bytes of the text come before the mistake.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {} at byte {}, found ", self.expected, self.offset)?;
        match self.found {
            Some(found) => write!(f, "`{found}`"),
            None => f.write_str("the end"),
        }
    }
}

impl std::error::Error for ParseError {}

type Parsed<T> = Result<T, ParseError>;

/// Reads what stands between `\` and `.`.
type ReadParameter<P> = fn(&mut Parser<'_>) -> Parsed<P>;

const LAMBDA: &[&str] = &["\\", "λ"];
const ARROW: &[&str] = &["->", "→"];
const LESS_NESTING: &str = "at most 2048 levels of nesting";

struct Parser<'a> {
    length: usize,
    /// It never starts with white space.
    rest: &'a str,
    depth: usize,
}

fn whole<T>(text: &str, read: impl FnOnce(&mut Parser<'_>) -> Parsed<T>) -> Parsed<T> {
    let mut parser = Parser { length: text.len(), rest: text.trim_start(), depth: 0 };
    let value = read(&mut parser)?;
    if parser.rest.is_empty() { Ok(value) } else { Err(parser.expected("the end")) }
}

impl Parser<'_> {
    fn expected(&self, expected: &'static str) -> ParseError {
        ParseError { offset: self.length - self.rest.len(), expected, found: self.rest.chars().next() }
    }

    fn skip(&mut self, spellings: &[&str]) -> bool {
        let rest = spellings.iter().find_map(|spelling| self.rest.strip_prefix(spelling));
        rest.map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn require(&mut self, spellings: &[&str], name: &'static str) -> Parsed<()> {
        if self.skip(spellings) { Ok(()) } else { Err(self.expected(name)) }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == TALLEST {
            return Err(self.expected(LESS_NESTING));
        }
        self.depth += 1;
        let value = with_stack(|| read(self));
        self.depth -= 1;
        value
    }

    fn simple_type(&mut self) -> Parsed<Type> {
        if self.skip(&["Nat", "N"]) {
            return Ok(Type::NAT);
        }
        self.require(&["("], "a type")?;
        let inner = self.nested(Self::any_type)?;
        self.require(&[")"], "`)`").map(|()| inner)
    }

    fn any_type(&mut self) -> Parsed<Type> {
        let (mut parameters, mut last) = (Vec::new(), self.simple_type()?);
        while self.skip(ARROW) {
            parameters.push(std::mem::replace(&mut last, self.simple_type()?));
        }
        Ok(parameters.into_iter().rfold(last, |result, parameter| Type::arrow(parameter, result)))
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let mut parameters = Vec::new();
        while !self.skip(&["?"]) {
            parameters.push(self.simple_type()?);
            self.require(ARROW, "`->`, since a pattern ends in `?`,")?;
        }
        Ok(Pattern { parameters })
    }

    /// A term and its height.
    fn term<P>(&mut self, parameter: ReadParameter<P>) -> Parsed<(Term<P>, usize)> {
        let (mut term, mut height) = self.atom(parameter)?;
        while height <= TALLEST && !self.rest.is_empty() && !self.rest.starts_with(')') {
            let (argument, its_height) = self.atom(parameter)?;
            (term, height) = (Term::app(term, argument), 1 + height.max(its_height));
        }
        if height <= TALLEST { Ok((term, height)) } else { Err(self.expected(LESS_NESTING)) }
    }

    fn atom<P>(&mut self, parameter: ReadParameter<P>) -> Parsed<(Term<P>, usize)> {
        if self.skip(LAMBDA) {
            let own = parameter(self)?;
            self.require(&["."], "`.`")?;
            let (body, height) = self.nested(|parser| parser.term(parameter))?;
            return Ok((Term::lam(own, body), height + 1));
        }
        if self.skip(&["("]) {
            let inner = self.nested(|parser| parser.term(parameter))?;
            return self.require(&[")"], "`)`").map(|()| inner);
        }
        let rest = self.rest.trim_start_matches(|char: char| char.is_ascii_digit());
        let index = match &self.rest[..self.rest.len() - rest.len()] {
            "" => Err(self.expected("a term")),
            digits => digits.parse().map_err(|_| self.expected("a smaller index")),
        }?;
        self.rest = rest.trim_start();
        Ok((Term::Var(index), 0))
    }
}

macro_rules! from_str {
    ($($target:ty: $read:expr;)*) => {$(
        impl FromStr for $target {
            type Err = ParseError;

            fn from_str(text: &str) -> Parsed<Self> {
                whole(text, $read)
            }
        }
    )*};
}

from_str! {
    Type: |parser| parser.any_type();
    Pattern: |parser| parser.pattern();
    Term: |parser| Ok(parser.term(|_| Ok(()))?.0);
    Term<Type>: |parser| Ok(parser.term(|parser| parser.any_type())?.0);
}
