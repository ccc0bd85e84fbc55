//! The parser of terms. It keeps its own stack, since a word nests as deep as it is long.

use std::{borrow::Cow, str::FromStr};

use super::{Dialect, Lexer, Token};
use crate::program::builder::{Builder, Id, Var};
use crate::program::{Error, Map, Result, Set, Symbol, Term, types};

impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_term(Lexer::new(text, Dialect::Term))
    }
}

/// Reads a term from the rest of the text.
pub(in crate::program) fn parse_term(lexer: Lexer<'_>) -> Result<Term> {
    let mut parser = TermParser {
        lexer,
        out: Builder::default(),
        symbols: Set::default(),
        scope: Map::default(),
        open: Vec::new(),
        current: None,
    };
    let root = parser.term()?;
    let nodes = parser.out.finish(root);
    let declared: Vec<Option<u32>> = parser.symbols.iter().map(|&(_, rank)| rank).collect();
    let ranks = types::ranks(&nodes, &declared);
    let symbols: Vec<Symbol> =
        parser.symbols.iter().zip(ranks).map(|((name, _), rank)| Symbol::new(name, rank)).collect();
    Ok(Term::new(&symbols, nodes))
}

/// A construct whose last part is being read.
enum OpenTerm<'a> {
    Parenthesis {
        offset: usize,
    },
    Definition {
        offset: usize,
        name: &'a str,
    },
    /// The body of an abstraction or, with a definition, of a `let`.
    Body {
        name: &'a str,
        var: Var,
        definition: Option<Id>,
    },
}

struct TermParser<'a> {
    lexer: Lexer<'a>,
    out: Builder,
    symbols: Set<(Cow<'a, [u8]>, Option<u32>)>,
    scope: Map<&'a str, Vec<Var>>,
    /// Each with the application that it will be an argument of.
    open: Vec<(OpenTerm<'a>, Option<Id>)>,
    /// The application read so far.
    current: Option<Id>,
}

impl<'a> TermParser<'a> {
    fn term(&mut self) -> Result<Id> {
        loop {
            match self.lexer.token()? {
                Token::Mark('(') => self.begin(OpenTerm::Parenthesis { offset: self.lexer.offset() }),
                Token::Mark('\\' | 'λ') => self.parameters()?,
                Token::Bare("let") => {
                    let offset = self.lexer.offset();
                    let name = self.variable("a name to define")?;
                    if self.lexer.token()? != Token::Mark('=') {
                        return Err(self.lexer.expected("`=`"));
                    }
                    self.begin(OpenTerm::Definition { offset, name });
                }
                closer @ (Token::Mark(')') | Token::Bare("in") | Token::End) => {
                    if let Some(root) = self.close(&closer)? {
                        return Ok(root);
                    }
                }
                token => self.atom(token)?,
            }
        }
    }

    fn begin(&mut self, open: OpenTerm<'a>) {
        self.open.push((open, self.current.take()));
    }

    fn bind(&mut self, name: &'a str, definition: Option<Id>) {
        let var = self.out.fresh();
        self.scope.entry(name).or_default().push(var);
        self.begin(OpenTerm::Body { name, var, definition });
    }

    fn apply(&mut self, function: Option<Id>, argument: Id) {
        self.current = Some(function.map_or(argument, |function| self.out.app(function, argument)));
    }

    fn variable(&mut self, what: &str) -> Result<&'a str> {
        match self.lexer.token()? {
            Token::Bare(name) if !matches!(name, "let" | "in") => Ok(name),
            _ => Err(self.lexer.expected(what)),
        }
    }

    fn parameters(&mut self) -> Result<()> {
        let mut what = "a parameter";
        loop {
            let name = self.variable(what)?;
            self.bind(name, None);
            if self.lexer.eat(&Token::Mark('.')) {
                return Ok(());
            }
            what = "`.` or another parameter";
        }
    }

    fn atom(&mut self, token: Token<'a>) -> Result<()> {
        let atom = if let Token::Bare(name) = token
            && let Some(&var) = self.scope.get(name).and_then(|vars| vars.last())
        {
            self.out.var(var)
        } else {
            let name = token
                .into_name()
                .ok_or_else(|| self.lexer.expected("a term (quote it if it is a symbol)"))?;
            let rank = self.rank()?;
            self.out.symbol(self.symbols.insert_full((name, rank)).0 as u32)
        };
        self.apply(self.current, atom);
        Ok(())
    }

    fn rank(&mut self) -> Result<Option<u32>> {
        if !self.lexer.eat(&Token::Mark('/')) {
            return Ok(None);
        }
        let rank = if let Token::Bare(digits) = self.lexer.token()? { digits.parse().ok() } else { None };
        rank.map(Some).ok_or_else(|| self.lexer.expected("a rank"))
    }

    /// Ends every body that is open, and then the construct that `closer` belongs to.
    fn close(&mut self, closer: &Token<'a>) -> Result<Option<Id>> {
        loop {
            let inner = self.current.take().ok_or_else(|| self.lexer.expected("a term"))?;
            match (self.open.pop(), closer) {
                (Some((OpenTerm::Body { name, var, definition }, outer)), _) => {
                    self.scope[name].pop();
                    let function = self.out.lam(var, inner);
                    let whole = definition.map_or(function, |definition| self.out.app(function, definition));
                    self.apply(outer, whole);
                    continue;
                }
                (Some((OpenTerm::Parenthesis { .. }, outer)), Token::Mark(')')) => self.apply(outer, inner),
                (Some((OpenTerm::Definition { name, .. }, outer)), Token::Bare("in")) => {
                    self.current = outer;
                    self.bind(name, Some(inner));
                }
                (None, Token::End) => return Ok(Some(inner)),
                (Some((OpenTerm::Parenthesis { offset }, _)), Token::End) => {
                    return Err(self.lexer.error_at(offset, "this `(` is not closed"));
                }
                (Some((OpenTerm::Definition { offset, .. }, _)), Token::End) => {
                    return Err(self.lexer.error_at(offset, "this `let` has no `in`"));
                }
                (Some((OpenTerm::Parenthesis { .. }, _)), _) => return Err(self.lexer.expected("`)`")),
                (Some((OpenTerm::Definition { .. }, _)), _) => return Err(self.lexer.expected("`in`")),
                (None, _) => return Err(self.lexer.expected("the end of the text")),
            }
            return Ok(None);
        }
    }
}
