//! The first column of a row: a name, or names applied to arguments.

use std::str::FromStr;

use anyhow::{Context, Result, anyhow, ensure};

/// `name(argument, …)`. A number or a `'quoted text'` is a bare name, and `[a, b]` is a call of `[]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    name: String,
    arguments: Vec<Call>,
}

impl Call {
    pub fn parse(mut text: &str) -> Result<Self> {
        let call = Self::take(&mut text)?;
        ensure!(text.is_empty(), "`{text}` follows the name");
        Ok(call)
    }

    /// The name and the arguments, to match on.
    pub fn parts(&self) -> (&str, &[Self]) {
        (&self.name, &self.arguments)
    }

    /// What a bare name spells, such as a number or a quoted text.
    pub fn literal<T: FromStr>(&self) -> Result<T> {
        let value = self.name.parse().ok().filter(|_| self.arguments.is_empty());
        value.ok_or_else(|| anyhow!("`{}` is not a {}", self.name, std::any::type_name::<T>()))
    }

    /// What each item of `[a, b]` spells.
    pub fn literals<T: FromStr>(&self) -> Result<Vec<T>> {
        ensure!(self.name == "[]", "`{}` is not a list", self.name);
        self.arguments.iter().map(Self::literal).collect()
    }

    fn take(text: &mut &str) -> Result<Self> {
        let (name, arguments);
        if skip(text, '\'') {
            (name, *text) = text.split_once('\'').context("a quote is not closed")?;
            arguments = Vec::new();
        } else if skip(text, '[') {
            (name, arguments) = ("[]", Self::take_until(text, ']')?);
        } else {
            (name, *text) = text.split_at(text.find(['(', ')', ']', ',']).unwrap_or(text.len()));
            ensure!(!name.is_empty(), "a name is missing");
            arguments = if skip(text, '(') { Self::take_until(text, ')')? } else { Vec::new() };
        }
        Ok(Self { name: name.to_owned(), arguments })
    }

    fn take_until(text: &mut &str, close: char) -> Result<Vec<Self>> {
        let mut calls = Vec::new();
        while !skip(text, close) {
            ensure!(calls.is_empty() || skip(text, ','), "expected `,` or `{close}`");
            calls.push(Self::take(text)?);
        }
        Ok(calls)
    }
}

fn skip(text: &mut &str, expected: char) -> bool {
    text.trim_start().strip_prefix(expected).map(|rest| *text = rest.trim_start()).is_some()
}
