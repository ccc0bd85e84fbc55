//! The text of automata and transducers.

use super::rules::{Piece, Rule, Rules, State};
use crate::program::syntax::{Dialect, Lexer, Token};
use crate::program::{Result, Set, Symbol};
use crate::with_stack;

const ANY: Token<'_> = Token::Bare("_");
const IF: Token<'_> = Token::Bare("if");

pub(super) fn automaton(text: &str) -> Result<Rules> {
    RuleParser::new(text, false).rules(RuleParser::condition)
}

pub(super) fn transducer(text: &str) -> Result<Rules> {
    RuleParser::new(text, true).rules(|parser| {
        let mut output = Vec::new();
        parser.output(&mut output)?;
        let mut rule = Rule::with_output(output);
        if parser.lexer.eat(&IF) {
            rule.checks.extend(parser.checks()?);
        }
        Ok(vec![rule])
    })
}

struct RuleParser<'a> {
    lexer: Lexer<'a>,
    states: Set<&'a str>,
    /// Where each state is first named.
    mentions: Vec<usize>,
    /// The children and the parameters of the rule being read.
    children: Set<&'a str>,
    parameters: Set<&'a str>,
    is_transducer: bool,
    calls: Vec<Call>,
}

/// A state in an output, which may come before the rules that tell its parameters.
struct Call {
    state: u32,
    arguments: usize,
    /// Where its first argument is, or else its child.
    offset: usize,
}

impl<'a> RuleParser<'a> {
    fn new(text: &'a str, is_transducer: bool) -> Self {
        let lexer = Lexer::new(text, Dialect::Rules);
        Self {
            lexer,
            states: Set::default(),
            mentions: Vec::new(),
            children: Set::default(),
            parameters: Set::default(),
            is_transducer,
            calls: Vec::new(),
        }
    }

    fn rules(mut self, right_side: impl Fn(&mut Self) -> Result<Vec<Rule>>) -> Result<Rules> {
        let mut states: Vec<State> = Vec::new();
        loop {
            while self.lexer.eat(&Token::LineEnd) {}
            if !states.is_empty() && self.lexer.eat(&Token::End) {
                break;
            }
            let state = self.state()?;
            let offset = self.lexer.offset();
            let name = self.left_side()?;
            let (rank, rules) = (self.children.len() as u32, right_side(&mut self)?);
            if !matches!(self.lexer.token()?, Token::LineEnd | Token::End) {
                return Err(self.lexer.expected("the end of the rule"));
            }
            states.resize_with(self.states.len(), State::default);
            let entry = &mut states[state as usize];
            let (own, parameters) = (self.states[state as usize], self.parameters.len());
            if parameters != entry.parameters && (state == 0 || !entry.name.is_empty()) {
                let why = if state == 0 { "as it is the start" } else { "in an earlier rule" };
                let message = format_args!("the state `{own}` has {} parameters, {why}", entry.parameters);
                return Err(self.lexer.error_at(offset, message));
            }
            (entry.name, entry.parameters) = (own.to_owned(), parameters);
            match name {
                Some(name) => entry.by_symbol.entry(Symbol::new(name, rank)).or_default().extend(rules),
                None => entry.by_rank.entry(rank).or_default().extend(rules),
            }
        }
        for call in &self.calls {
            let (name, State { parameters, .. }) =
                (self.states[call.state as usize], &states[call.state as usize]);
            let message = match parameters {
                _ if *parameters == call.arguments => continue,
                0 => {
                    format!("expected `)` or the end of the rule, since `{name}` is no state with parameters")
                }
                _ => {
                    format!("the state `{name}` has {parameters} parameters, and is given {}", call.arguments)
                }
            };
            return Err(self.lexer.error_at(call.offset, message));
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

    /// Reads the symbol, the children, the parameters and the arrow.
    fn left_side(&mut self) -> Result<Option<Vec<u8>>> {
        let name = self.symbol()?;
        self.children.clear();
        self.parameters.clear();
        loop {
            match self.lexer.token()? {
                Token::Bare("->") => return Ok(name),
                Token::Mark('(') if self.is_transducer => return self.parameter_list().map(|()| name),
                Token::Bare(child) if self.children.insert(child) => {}
                Token::Bare(child) => {
                    return Err(self.lexer.error(format_args!("two children are named `{child}`")));
                }
                _ => return Err(self.lexer.expected("a name for a child, or `->`")),
            }
        }
    }

    /// Reads what follows the `(` of the parameters, up to the arrow.
    fn parameter_list(&mut self) -> Result<()> {
        loop {
            match self.lexer.token()? {
                Token::Mark(')') => break,
                Token::Bare(name)
                    if name != "->" && !self.children.contains(name) && self.parameters.insert(name) => {}
                _ => return Err(self.lexer.expected("a new name for a parameter, or `)`")),
            }
        }
        if self.lexer.token()? == Token::Bare("->") { Ok(()) } else { Err(self.lexer.expected("`->`")) }
    }

    /// Reads a parameter, if one comes next.
    fn parameter(&mut self) -> Result<Option<Piece>> {
        let Token::Bare(name) = self.lexer.clone().token()? else { return Ok(None) };
        let index = self.parameters.get_index_of(name).filter(|_| self.lexer.eat(&Token::Bare(name)));
        Ok(index.map(|index| Piece::Parameter(index as u32)))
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

    /// Reads a parameter, a call and its arguments, or a symbol and its children.
    fn output(&mut self, pieces: &mut Vec<Piece>) -> Result<()> {
        if let Some(parameter) = self.parameter()? {
            pieces.push(parameter);
            return Ok(());
        }
        let (mut ahead, at) = (self.lexer.clone(), pieces.len());
        match ahead.token()? {
            Token::Mark('(') => return self.argument(pieces),
            Token::Bare(_) if self.child(&ahead.token()?).is_some() => {
                let (child, state) = self.check()?;
                let offset = if self.is_at_argument()? {
                    ahead.token().map(|_| ahead.offset())?
                } else {
                    ahead.offset()
                };
                let arguments = self.arguments(pieces)?;
                self.calls.push(Call { state, arguments: arguments as usize, offset });
                pieces[at] = Piece::Call { child, state, arguments };
            }
            _ => {
                let name = self.output_symbol()?;
                pieces[at] = piece(name, self.arguments(pieces)?);
            }
        }
        Ok(())
    }

    fn is_at_argument(&self) -> Result<bool> {
        Ok(!matches!(self.lexer.clone().token()?, Token::Mark(')') | Token::LineEnd | Token::End | IF))
    }

    /// Leaves room for a head, then reads its arguments and returns their count.
    fn arguments(&mut self, pieces: &mut Vec<Piece>) -> Result<u32> {
        pieces.push(Piece::Matched(0));
        let mut count = 0;
        while self.is_at_argument()? {
            self.argument(pieces)?;
            count += 1;
        }
        Ok(count)
    }

    fn argument(&mut self, pieces: &mut Vec<Piece>) -> Result<()> {
        if !self.lexer.eat(&Token::Mark('(')) {
            let leaf = self.parameter()?;
            pieces.push(leaf.map_or_else(|| self.output_symbol().map(|name| piece(name, 0)), Ok)?);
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
