//! Trees as S-expressions.

use std::borrow::Cow;
use std::io::Write;
use std::{fmt, str::FromStr};

use crate::program::symbol::Alphabet;
use crate::program::syntax::{Dialect, Lexer, Name, Token};
use crate::program::{Error, Result, Symbol, Tree};

/// A list whose `)` is still to come.
struct OpenList<'a> {
    offset: usize,
    name: Cow<'a, [u8]>,
    node: u32,
    children: u32,
}

impl FromStr for Tree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A printed tree is one line, in which a comment would take the last `)` with it.
        parse(text, Dialect::CommentedTree).or_else(|error| match text.trim().contains(['\n', '\r']) {
            true => Err(error),
            false => parse(text, Dialect::Tree).map_err(|_| error),
        })
    }
}

fn parse(text: &str, dialect: Dialect) -> Result<Tree> {
    let mut lexer = Lexer::new(text, dialect);
    let (mut alphabet, mut labels) = (Alphabet::default(), Vec::new());
    let mut open: Vec<OpenList<'_>> = Vec::new();
    while labels.is_empty() || !open.is_empty() {
        let token = lexer.token()?;
        match (&token, open.last_mut()) {
            (Token::Mark(')'), Some(list)) => {
                labels[list.node as usize] = alphabet.number(Symbol::new(&list.name, list.children));
                open.pop();
                continue;
            }
            (Token::End, Some(list)) => return Err(lexer.error_at(list.offset, "this `(` is not closed")),
            (_, Some(list)) => list.children += 1,
            (_, None) => {}
        }
        if token == Token::Mark('(') {
            let offset = lexer.offset();
            let name = lexer.token()?.into_name().ok_or_else(|| lexer.expected("a symbol"))?;
            open.push(OpenList { offset, name, node: labels.len() as u32, children: 0 });
            labels.push(0);
        } else {
            let name = token.into_name().ok_or_else(|| lexer.expected("a symbol or `(`"))?;
            labels.push(alphabet.number(Symbol::new(name, 0)));
        }
    }
    if lexer.token()? != Token::End {
        return Err(lexer.expected("the end of the text after one tree"));
    }
    Tree::new(&alphabet.into_symbols(), labels)
}

/// The names in a text that holds nothing else.
pub(super) fn names(text: &str) -> Result<Vec<Vec<u8>>> {
    let (mut lexer, mut names) = (Lexer::new(text, Dialect::Tree), Vec::new());
    loop {
        match lexer.token()? {
            Token::End => return Ok(names),
            token => names.push(token.into_name().ok_or_else(|| lexer.expected("a symbol"))?.into_owned()),
        }
    }
}

pub(super) fn write<'a>(nodes: impl Iterator<Item = Result<&'a Symbol>>, out: &mut impl Write) -> Result<()> {
    // For each subtree to come, the lists that end with it. A long word so takes no memory.
    let mut closers: Vec<u64> = vec![0];
    for (index, node) in nodes.enumerate() {
        let (symbol, owed) = (node?, closers.pop().expect("the nodes spell one tree"));
        let (space, name) = (if index == 0 { "" } else { " " }, Name::new(symbol.name(), Dialect::Tree));
        if symbol.rank() == 0 {
            write!(out, "{space}{name}")?;
            (0..owed).try_for_each(|_| out.write_all(b")"))?;
        } else {
            write!(out, "{space}({name}")?;
            closers.push(owed + 1);
            closers.extend((1..symbol.rank()).map(|_| 0));
        }
    }
    Ok(())
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        write(self.preorder().map(Ok), &mut text).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
