//! Names and punctuation.

use std::borrow::Cow;
use std::fmt::{self, Write};

use crate::program::{Error, Result};

/// The text formats differ in what a name may hold without quotes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::program) enum Dialect {
    Term,
    /// S-expressions as they are printed, in which `;` is a char like any other.
    Tree,
    /// S-expressions with the comments of Lisp: `;` to the end of the line, and `#| … |#`.
    CommentedTree,
    /// Automata and transducers, which have one rule a line.
    Rules,
}

impl Dialect {
    fn allows(self, c: char) -> bool {
        let is_plain = !c.is_whitespace() && !c.is_control() && !matches!(c, '(' | ')' | '"' | '\u{FEFF}');
        match self {
            Self::Term => c.is_alphanumeric() && c != 'λ' || matches!(c, '_' | '\''),
            Self::Tree => is_plain,
            Self::CommentedTree => is_plain && c != ';',
            Self::Rules => is_plain && !matches!(c, '&' | '|' | '#'),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::program) enum Token<'a> {
    Bare(&'a str),
    Quoted(Vec<u8>),
    Mark(char),
    /// Only among rules.
    LineEnd,
    End,
}

impl<'a> Token<'a> {
    pub fn into_name(self) -> Option<Cow<'a, [u8]>> {
        match self {
            Self::Bare(name) => Some(name.as_bytes().into()),
            Self::Quoted(name) => Some(name.into()),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub(in crate::program) struct Lexer<'a> {
    text: &'a str,
    dialect: Dialect,
    /// Where the last token starts and ends.
    start: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self { text: text.strip_prefix('\u{FEFF}').unwrap_or(text), dialect, start: 0, end: 0 }
    }

    /// Where the last token starts.
    pub fn offset(&self) -> usize {
        self.start
    }

    pub fn error_at(&self, offset: usize, message: impl fmt::Display) -> Error {
        Error::syntax(&self.text[..offset], message)
    }

    /// An error at the last token.
    pub fn error(&self, message: impl fmt::Display) -> Error {
        self.error_at(self.start, message)
    }

    /// Says that the last token should have been `what`.
    pub fn expected(&self, what: &str) -> Error {
        match &self.text[self.start..self.end] {
            "" => self.error(format_args!("expected {what}, found the end of the text")),
            "\n" | "\r" => self.error(format_args!("expected {what}, found the end of the line")),
            found if found.contains(char::is_control) => {
                self.error(format_args!("expected {what}, found {found:?}"))
            }
            found => self.error(format_args!("expected {what}, found `{found}`")),
        }
    }

    /// Takes the next token if it is `token`.
    pub fn eat(&mut self, token: &Token<'_>) -> bool {
        let mut ahead = self.clone();
        let is_next = ahead.token().is_ok_and(|next| next == *token);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    pub fn token(&mut self) -> Result<Token<'a>> {
        loop {
            self.start = self.end;
            let Some(c) = self.char() else { return Ok(Token::End) };
            match c {
                '\n' | '\r' if self.dialect == Dialect::Rules => return Ok(Token::LineEnd),
                '#' if matches!(self.dialect, Dialect::Term | Dialect::Rules) => self.skip_line(),
                ';' if self.dialect == Dialect::CommentedTree => {
                    if self.text[..self.start].ends_with('#') {
                        return Err(self.error("`#;` is not supported: put the comment in `#| |#`"));
                    }
                    if self.text[..self.start].ends_with(|c| Dialect::Tree.allows(c)) {
                        return Err(
                            self.error("put a space before this `;` for a comment, or quote the name")
                        );
                    }
                    self.skip_line();
                }
                '#' if self.dialect == Dialect::CommentedTree && self.text[self.end..].starts_with('|') => {
                    self.skip_block_comment()?;
                }
                '"' => return self.quoted().map(Token::Quoted),
                _ if c.is_whitespace() => {}
                _ if self.dialect.allows(c) => return Ok(self.bare()),
                _ => return Ok(Token::Mark(c)),
            }
        }
    }

    fn bare(&mut self) -> Token<'a> {
        let dialect = self.dialect;
        self.skip(|c| dialect.allows(c));
        if dialect == Dialect::Rules
            && let Some(arrow) = self.text[self.start..self.end].find("->")
        {
            self.end = self.start + if arrow == 0 { "->".len() } else { arrow };
        }
        Token::Bare(&self.text[self.start..self.end])
    }

    fn char(&mut self) -> Option<char> {
        self.text[self.end..].chars().next().inspect(|c| self.end += c.len_utf8())
    }

    fn skip(&mut self, wanted: impl Fn(char) -> bool) {
        self.end = self.text.len() - self.text[self.end..].trim_start_matches(wanted).len();
    }

    fn skip_line(&mut self) {
        self.skip(|c| !matches!(c, '\n' | '\r'));
    }

    /// Skips from after the `#` of a `#|` to its `|#`. They nest, as in Lisp.
    fn skip_block_comment(&mut self) -> Result<()> {
        let mut depth = 1;
        self.end += 1;
        while depth > 0 {
            let (length, change) = match self.text.as_bytes()[self.end..] {
                [] => return Err(self.error("this comment is not closed")),
                [b'#', b'|', ..] => (2, 1),
                [b'|', b'#', ..] => (2, -1),
                _ => (1, 0),
            };
            self.end += length;
            depth += change;
        }
        Ok(())
    }

    fn quoted(&mut self) -> Result<Vec<u8>> {
        let mut name = Vec::new();
        loop {
            let at = self.end;
            match self.char() {
                None | Some('\n' | '\r') => return Err(self.error("this quote is not closed on its line")),
                Some('"') => return Ok(name),
                Some('\\') => name.push(self.escape().ok_or_else(|| {
                    self.error_at(at, r#"expected one of the escapes \\, \", \n, \r, \t and \xNN"#)
                })?),
                Some(_) => name.extend(&self.text.as_bytes()[at..self.end]),
            }
        }
    }

    fn escape(&mut self) -> Option<u8> {
        match self.char()? {
            c @ ('\\' | '"') => Some(c as u8),
            'n' => Some(b'\n'),
            'r' => Some(b'\r'),
            't' => Some(b'\t'),
            'x' => Some((self.char()?.to_digit(16)? << 4 | self.char()?.to_digit(16)?) as u8),
            _ => None,
        }
    }
}

/// Displays a name, in quotes if it needs them.
pub(in crate::program) struct Name<'a> {
    bytes: &'a [u8],
    bare: Option<&'a str>,
}

impl<'a> Name<'a> {
    pub fn new(bytes: &'a [u8], dialect: Dialect) -> Self {
        let bare = str::from_utf8(bytes).ok().filter(|name| {
            let is_taken = if dialect == Dialect::Term { is_reserved(name) } else { name.starts_with("#|") };
            !name.is_empty() && !is_taken && name.chars().all(|c| dialect.allows(c))
        });
        Self { bytes, bare }
    }
}

/// The keywords, and the names that the printer gives to variables.
fn is_reserved(name: &str) -> bool {
    let number = name.strip_prefix(['f', 'x']).filter(|rest| !rest.is_empty());
    matches!(name, "let" | "in") || number.is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.bare {
            return f.write_str(name);
        }
        let hex = |f: &mut fmt::Formatter<'_>, bytes: &[u8]| {
            bytes.iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))
        };
        f.write_char('"')?;
        for chunk in self.bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '\\' | '"' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                    _ if c.is_control() => hex(f, c.encode_utf8(&mut [0; 4]).as_bytes())?,
                    _ => f.write_char(c)?,
                }
            }
            hex(f, chunk.invalid())?;
        }
        f.write_char('"')
    }
}
