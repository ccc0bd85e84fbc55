//! How data becomes a tree, and a tree data.

mod entities;
mod sexp;
pub(super) mod words;
pub(super) mod xml;

use std::io::Write;
use std::{fmt, str::FromStr};

use super::symbol::Alphabet;
use super::{Error, ErrorKind, Result, Symbol, Tree, decode_text};

/// The kind of data that a tree stands for.
///
/// Every format but `Bytes` reads UTF-8 or UTF-16, with or without a byte-order mark. A syntax error gives its line
/// and column.
///
/// ```
/// use gamecodec_lambda::program::Format;
///
/// assert_eq!(Format::Bytes.read(b"ab")?.to_string(), "(a (b e))");
/// assert_eq!(Format::Words.read(b"Go on!")?.to_string(), "(Go (on (! e)))");
/// assert_eq!(Format::Xml.read(b"<p>text<b/><i/></p>")?.to_string(), "(p (b e (i e e)) e)");
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, gamecodec::GameCodec)]
#[non_exhaustive]
pub enum Format {
    /// Any file, as a word with one letter for each byte. It comes back exactly.
    Bytes,
    /// Text, as a word whose letters are its words, punctuation marks and runs of white space. One space
    /// between two words is implied. It comes back exactly, in UTF-8.
    ///
    /// In a pattern, accents match in either Unicode form, a space matches a no-break space, and a line feed any
    /// line end. Words that a replacement joins become one. If such a word is too long for the step limit, the
    /// result still decompresses, but seeking or replacing a pattern in it is an error.
    Words,
    /// An S-expression, `(symbol child …)`. It comes back on one line, without its comments.
    ///
    /// Comments are `;` and `#| |#`. It has no other syntax of Lisp: `'`, `.` and brackets are parts of names, and
    /// so is `;` in a one-line file that parses only that way.
    Tree,
    /// The elements of an XML document, without text, attributes or comments. An element has rank 2: its
    /// first child, and its next sibling.
    ///
    /// The leaf `e` stands for one that is missing, and a name keeps its prefix as written. The document may
    /// declare another encoding. No entity is expanded, so one that may hold elements is refused.
    Xml,
}

impl Format {
    const ALL: [Self; 4] = [Self::Bytes, Self::Words, Self::Tree, Self::Xml];
    pub(super) const NAMES: &'static str = "`bytes`, `words`, `tree` or `xml`";

    /// Makes a tree of `data`.
    ///
    /// # Errors
    /// [`Syntax`](ErrorKind::Syntax) if the data is not of this format.
    pub fn read(self, data: &[u8]) -> Result<Tree> {
        match self {
            Self::Bytes => {
                let symbols: Vec<Symbol> =
                    (0..=255).map(|byte| Symbol::new([byte], 1)).chain([Symbol::end()]).collect();
                Tree::new(&symbols, data.iter().map(|&byte| byte.into()).chain([256]).collect())
            }
            Self::Words => {
                let (text, mut alphabet) = (decode_text(data)?, Alphabet::default());
                let symbols = words::split(&text).map(|word| Symbol::new(word, 1)).chain([Symbol::end()]);
                let labels = symbols.map(|symbol| alphabet.number(symbol)).collect();
                Tree::new(&alphabet.into_symbols(), labels)
            }
            Self::Tree => decode_text(data)?.parse(),
            Self::Xml => xml::read(data),
        }
    }

    /// Writes the tree that has these nodes in preorder.
    pub(super) fn write<'a>(
        self,
        nodes: impl Iterator<Item = Result<&'a Symbol>>,
        out: &mut impl Write,
    ) -> Result<()> {
        let mut nodes = nodes.map(|node| match node {
            Ok(symbol) if !self.admits(symbol) => {
                Err(Error::new(ErrorKind::Mismatch, format_args!("{symbol} cannot be written as {self}")))
            }
            node => node,
        });
        match self {
            Self::Bytes => nodes.try_for_each(|node| match node? {
                letter if letter.rank() == 1 => Ok(out.write_all(letter.name())?),
                _ => Ok(()),
            }),
            Self::Words => words::write(nodes, out),
            Self::Tree => sexp::write(nodes, out).and_then(|()| Ok(out.write_all(b"\n")?)),
            Self::Xml => xml::write(nodes, out),
        }
    }

    /// Whether data of this format can hold `symbol`.
    pub(super) fn admits(self, symbol: &Symbol) -> bool {
        match self {
            Self::Tree => true,
            _ if symbol.is_end() => true,
            Self::Bytes => symbol.rank() == 1 && symbol.name().len() == 1,
            Self::Words => symbol.rank() == 1,
            Self::Xml => symbol.rank() == 2 && xml::is_name(symbol.name()),
        }
    }

    /// The format of a term that names none.
    pub(super) fn guess(symbols: &[Symbol]) -> Self {
        if symbols.iter().all(|symbol| Self::Bytes.admits(symbol)) { Self::Bytes } else { Self::Tree }
    }

    /// The names of the symbols that a pattern spells.
    pub(super) fn names(self, pattern: &[u8]) -> Result<Vec<Vec<u8>>> {
        let text = || {
            str::from_utf8(pattern).map_err(|_| Error::new(ErrorKind::Mismatch, "the pattern is not UTF-8"))
        };
        Ok(match self {
            Self::Bytes => pattern.iter().map(|&byte| vec![byte]).collect(),
            Self::Words => words::split(text()?).map(Into::into).collect(),
            Self::Tree => sexp::names(text()?)?,
            Self::Xml => xml::path(text()?)?,
        })
    }
}

/// Writes `bytes`, `words`, `tree` or `xml`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Bytes => "bytes",
            Self::Words => "words",
            Self::Tree => "tree",
            Self::Xml => "xml",
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let format = Self::ALL.into_iter().find(|format| format.to_string() == name);
        format.ok_or_else(|| Error::syntax("", format_args!("expected {}", Self::NAMES)))
    }
}
