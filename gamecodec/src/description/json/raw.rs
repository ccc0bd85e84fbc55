//! JSON one level at a time. Each part stays text until its type is known, so no number passes through a float.

use alloc::{borrow::Cow, vec::Vec};
use core::fmt::Display;

use super::scan::Scanner;
use crate::error::{Error, ErrorKind, Result};
use crate::player::domain::Number;

/// The text of one well-formed JSON value, with no space around it.
#[derive(Clone, Copy)]
pub(in crate::description) struct Json<'a>(pub(in crate::description) &'a str);

pub(in crate::description) type Members<'a> = Vec<(Cow<'a, str>, Json<'a>)>;

#[cold]
fn malformed(text: &str, at: usize) -> Error {
    let (before, after) = text.split_at_checked(at).unwrap_or((text, ""));
    let (line, column) =
        (before.split('\n').count(), before.chars().rev().take_while(|&char| char != '\n').count() + 1);
    let fault = if after.is_empty() { "it ends too soon" } else { "its syntax is wrong" };
    Error::new(ErrorKind::Invalid, format_args!("this is not JSON: {fault} at line {line}, column {column}"))
}

#[cold]
pub(in crate::description) fn refusal(message: impl Display) -> Error {
    Error::new(ErrorKind::OutOfDomain, &message as &dyn Display)
}

#[cold]
pub(in crate::description) fn wrong_count(count: usize, found: usize) -> Error {
    refusal(format_args!("expected {count} elements, found {found}"))
}

impl<'a> Json<'a> {
    pub(in crate::description) fn new(text: &'a str) -> Result<Self> {
        let mut scanner = Scanner::new(text);
        scanner.value().filter(|_| scanner.is_at_end()).map(Self).ok_or_else(|| malformed(text, scanner.at))
    }

    pub(in crate::description) fn starts_with(self, first: char) -> bool {
        self.0.starts_with(first)
    }

    #[cold]
    pub(in crate::description) fn is_not(self, expected: &str) -> Error {
        let (shown, more) =
            self.0.split_at(self.0.char_indices().nth(40).map_or(self.0.len(), |(end, _)| end));
        refusal(format_args!("expected {expected}, found {shown}{}", if more.is_empty() { "" } else { "…" }))
    }

    pub(in crate::description) fn bool(self) -> Result<bool> {
        self.0.parse().map_err(|_| self.is_not("true or false"))
    }

    pub(in crate::description) fn string(self) -> Result<Cow<'a, str>> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            Some(escaped) => {
                Scanner::new(escaped).unescaped().map(Cow::Owned).ok_or_else(|| self.is_not("a string"))
            }
            None => Err(self.is_not("a string")),
        }
    }

    /// The text of a number, which may stand in quotes.
    pub(in crate::description) fn unquoted(self) -> &'a str {
        self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(self.0)
    }

    pub(in crate::description) fn integer(self) -> Result<Number> {
        // Programs that hold numbers as floats write `5.0` and `1e3`. Fifteen digits survive a float.
        let whole = |text: &str| {
            let digits = text.split(['e', 'E']).next()?.trim_matches(['-', '0', '.']).replace('.', "").len();
            let float = text.parse::<f64>().ok().filter(|float| float.abs() <= (1_u64 << 53) as f64)?;
            (digits <= 15 && float as i64 as f64 == float && (float == 0.0) == (digits == 0))
                .then(|| Number::from(i128::from(float as i64)))
        };
        let text = self.unquoted();
        let exact =
            text.parse::<i128>().map(Number::from).or_else(|_| text.parse::<u128>().map(Number::from));
        exact.ok().or_else(|| whole(text)).ok_or_else(|| self.is_not("an integer"))
    }

    pub(in crate::description) fn natural<N: TryFrom<u128>>(self) -> Result<N> {
        let natural = self.integer()?.as_u128().and_then(|natural| natural.try_into().ok());
        natural.ok_or_else(|| self.is_not("a smaller number that is not negative"))
    }

    pub(in crate::description) fn array(self) -> Result<Vec<Self>> {
        if !self.starts_with('[') {
            return Err(self.is_not("an array"));
        }
        Ok(self.parts().collect())
    }

    /// The elements of an array, or the keys and the values of an object in turn.
    fn parts(self) -> impl Iterator<Item = Self> {
        let mut scanner = Scanner::new(self.0);
        core::iter::from_fn(move || scanner.sign(b"[{,:").and_then(|_| scanner.value()).map(Self))
    }

    /// An array of exactly `count`.
    pub(in crate::description) fn array_of(self, count: usize) -> Result<Vec<Self>> {
        match self.array()? {
            items if items.len() == count => Ok(items),
            items => Err(wrong_count(count, items.len())),
        }
    }

    /// In their order, with any repeats, and with the keys still JSON.
    pub(in crate::description) fn entries(self) -> Result<Vec<(Self, Self)>> {
        if !self.starts_with('{') {
            return Err(self.is_not("an object"));
        }
        let mut parts = self.parts();
        Ok(core::iter::from_fn(|| parts.next().zip(parts.next())).collect())
    }

    pub(in crate::description) fn members(self) -> Result<Members<'a>> {
        self.entries()?.into_iter().map(|(key, value)| Ok((key.string()?, value))).collect()
    }
}
