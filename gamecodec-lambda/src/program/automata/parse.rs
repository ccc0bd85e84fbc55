//! The text of automata and transducers.

use super::rules::{Piece, Rule, Rules, State};
use crate::program::limits::with_stack;
use crate::program::syntax::{Dialect, Lexer, Token};
use crate::program::{Result, Set, Symbol};

const ANY: Token<'_> = Token::Bare("_");
const IF: Token<'_> = Token::Bare("if");

pub(super) fn automaton(text: &str) -> Result<Rules> {
    Parser::new(text).rules(Parser::condition)
}

pub(super) fn transducer(text: &str) -> Result<Rules> {
    Parser::new(text).rules(|parser| {
        let mut output = Vec::new();
        parser.output(&mut output)?;
        let mut rule = Rule::with_output(output);
        if parser.lexer.eat(&IF) {
            rule.checks.extend(parser.checks()?);
        }
        Ok(vec![rule])
    })
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    states: Set<&'a str>,
    /// Where each state is first named.
    mentions: Vec<usize>,
    /// The children of the rule being read.
    children: Set<&'a str>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        let lexer = Lexer::new(text, Dialect::Rules);
        Self { lexer, states: Set::default(), mentions: Vec::new(), children: Set::default() }
    }

    fn rules(mut self, right_side: impl Fn(&mut Self) -> Result<Vec<Rule>>) -> Result<Rules> {
        let mut states: Vec<State> = Vec::new();
        loop {
            while self.lexer.eat(&Token::LineEnd) {}
            if !states.is_empty() && self.lexer.eat(&Token::End) {
                break;
            }
            let state = self.state()?;
            let name = self.left_side()?;
            let (rank, rules) = (self.children.len() as u32, right_side(&mut self)?);
            if !matches!(self.lexer.token()?, Token::LineEnd | Token::End) {
                return Err(self.lexer.expected("the end of the rule"));
            }
            states.resize_with(self.states.len(), State::default);
            let entry = &mut states[state as usize];
            self.states[state as usize].clone_into(&mut entry.name);
            match name {
                Some(name) => entry.by_symbol.entry(Symbol::new(name, rank)).or_default().extend(rules),
                None => entry.by_rank.entry(rank).or_default().extend(rules),
            }
        }
        // Such a state would reject everything, which is far more often a slip than a wish.
        if let Some(state) = states.iter().position(|state| state.name.is_empty()) {
            let message = format_args!("the state `{}` has no rule", self.states[state]);
            return Err(self.lexer.error_at(self.mentions[state], message));
        }
        Ok(Rules { states })
    }

    fn state(&mut self) -> Result<u32> {
        let name = match self.lexer.token()? {
            Token::Bare(name) if name != "->" => name,
            _ => return Err(self.lexer.expected("a state")),
        };
        let (state, is_new) = self.states.insert_full(name);
        self.mentions.extend(is_new.then_some(self.lexer.offset()));
        Ok(state as u32)
    }

    /// Reads a name, or `None` for `_`.
    fn symbol(&mut self) -> Result<Option<Vec<u8>>> {
        match self.lexer.token()? {
            ANY => Ok(None),
            Token::Bare(name) if name != "->" => Ok(Some(name.into())),
            Token::Quoted(name) => Ok(Some(name)),
            _ => Err(self.lexer.expected("a symbol")),
        }
    }

    /// Reads the symbol, the children and the arrow.
    fn left_side(&mut self) -> Result<Option<Vec<u8>>> {
        let name = self.symbol()?;
        self.children.clear();
        loop {
            match self.lexer.token()? {
                Token::Bare("->") => return Ok(name),
                Token::Bare(child) if self.children.insert(child) => {}
                Token::Bare(child) => {
                    return Err(self.lexer.error(format_args!("two children are named `{child}`")));
                }
                _ => return Err(self.lexer.expected("a name for a child, or `->`")),
            }
        }
    }

    fn child(&self, token: &Token<'_>) -> Option<u32> {
        let Token::Bare(name) = token else { return None };
        self.children.get_index_of(name).map(|child| child as u32)
    }

    fn check(&mut self) -> Result<(u32, u32)> {
        let (state, token) = (self.state()?, self.lexer.token()?);
        Ok((self.child(&token).ok_or_else(|| self.lexer.expected("one of the rule's children"))?, state))
    }

    fn checks(&mut self) -> Result<Vec<(u32, u32)>> {
        let mut checks = vec![self.check()?];
        while self.lexer.eat(&Token::Mark('&')) {
            checks.push(self.check()?);
        }
        Ok(checks)
    }

    fn condition(&mut self) -> Result<Vec<Rule>> {
        let mut rules = Vec::new();
        loop {
            if self.lexer.eat(&Token::Bare("true")) {
                rules.push(Rule::default());
            } else if !self.lexer.eat(&Token::Bare("false")) {
                rules.push(Rule { checks: self.checks()?, output: Vec::new() });
            }
            if !self.lexer.eat(&Token::Mark('|')) {
                return Ok(rules);
            }
        }
    }

    /// Reads a call, or a symbol and its children.
    fn output(&mut self, pieces: &mut Vec<Piece>) -> Result<()> {
        let mut ahead = self.lexer.clone();
        match ahead.token()? {
            Token::Mark('(') => return self.argument(pieces),
            Token::Bare(_) if self.child(&ahead.token()?).is_some() => {
                let (child, state) = self.check()?;
                pieces.push(Piece::Call { child, state });
                return Ok(());
            }
            _ => {}
        }
        let (at, mut rank) = (pieces.len(), 0);
        let name = self.output_symbol()?;
        pieces.push(Piece::Matched(0));
        while !matches!(self.lexer.clone().token()?, Token::Mark(')') | Token::LineEnd | Token::End | IF) {
            self.argument(pieces)?;
            rank += 1;
        }
        pieces[at] = piece(name, rank);
        Ok(())
    }

    fn argument(&mut self, pieces: &mut Vec<Piece>) -> Result<()> {
        if !self.lexer.eat(&Token::Mark('(')) {
            pieces.push(piece(self.output_symbol()?, 0));
            return Ok(());
        }
        with_stack(|| self.output(pieces))?;
        if self.lexer.token()? == Token::Mark(')') { Ok(()) } else { Err(self.lexer.expected("`)`")) }
    }

    fn output_symbol(&mut self) -> Result<Option<Vec<u8>>> {
        let is_child = self.child(&self.lexer.clone().token()?).is_some();
        let name = self.symbol()?;
        if is_child {
            return Err(self.lexer.error("a child needs a state, as in `(q x)`; quote it if it is a symbol"));
        }
        Ok(name)
    }
}

fn piece(name: Option<Vec<u8>>, rank: u32) -> Piece {
    name.map_or(Piece::Matched(rank), |name| Piece::Symbol(Symbol::new(name, rank)))
}
