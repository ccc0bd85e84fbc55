//! Programs as compressed data, after Kobayashi, Matsuda, Shinohara and Yaguchi, *Functional Programs as
//! Compressed Data*.
//!
//! Data is a [`Tree`]. A [`Compressor`] finds a small λ-[`Term`] that reduces to it, and a [`Program`] is
//! that term with the [`Format`] of the data. Queries and transformations work on the term, so they reach
//! trees that could never be written out.
//!
//! ```
//! use gamecodec_lambda::program::{Compressor, Format, Program};
//!
//! let text = "to be or not to be, ".repeat(1000);
//! let program = Program::compress(text.as_bytes(), Format::Bytes, Compressor::Fast)?;
//! assert!(gamecodec::to_vec(&program)?.len() < 50);
//! assert_eq!(program.count("to be")?, 2000_u32.into());
//!
//! let changed = program.replace("be", "do")?;
//! assert!(changed.contains("to do or not")?);
//! assert_eq!(changed.to_data()?, text.replace("be", "do").as_bytes());
//! # Ok::<(), gamecodec_lambda::program::Error>(())
//! ```

mod arithmetic;
mod automata;
mod builder;
mod compress;
mod error;
mod expand;
mod file;
mod format;
mod game;
mod leaves;
mod limits;
mod query;
mod simplify;
mod symbol;
mod syntax;
mod term;
mod transform;
mod tree;
mod types;
mod value;

use std::io::{BufWriter, Write};
use std::{fmt, str::FromStr};

use gamecodec::GameCodec;
pub use num_bigint::BigUint;

pub use self::automata::{Automaton, Transducer};
pub use self::compress::Compressor;
pub use self::error::{Error, ErrorKind, Result};
pub use self::expand::Expansion;
pub use self::file::FileVersion;
pub use self::format::Format;
pub use self::limits::Limits;
pub use self::symbol::Symbol;
pub use self::syntax::decode_text;
use self::syntax::{Dialect, Lexer, Token};
pub use self::term::Term;
pub use self::tree::Tree;
pub use self::types::{Type, Typing};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/programs.md")]
mod manual {}

// These keep the order of insertion, so that no result depends on a hash.
type Map<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// Compressed data: a term that denotes a tree, and the format that the tree stands for.
///
/// Its text is that of its [`Term`]. A first line such as `%words` gives the format. Without one, a word
/// of one-byte letters that ends in `e` is [`Format::Bytes`], and anything else is [`Format::Tree`].
///
/// It is a [`GameCodec`], so [`gamecodec::to_vec`] gives its bare code and [`gamecodec::file::save`] a checked
/// file. [`to_file_bytes`](Self::to_file_bytes) can give a smaller one.
///
/// It carries the [`Limits`] for calls on it. They are not saved, and equality ignores them.
#[derive(Clone, Debug, GameCodec)]
pub struct Program {
    format: Format,
    #[game(with = file::AnyVersion)]
    term: Term,
    #[game(skip)]
    limits: Limits,
}

impl Program {
    /// A program with the default limits.
    pub fn new(term: Term, format: Format) -> Self {
        Self { format, term, limits: Limits::new() }
    }

    /// Compresses `data`.
    ///
    /// # Errors
    /// As for [`Format::read`].
    pub fn compress(data: &[u8], format: Format, compressor: Compressor) -> Result<Self> {
        Ok(Self::new(compressor.compress(&format.read(data)?), format))
    }

    /// Sets the limits of every later call.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The term.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The format of the data.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The limits of calls on it.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Checks that the term denotes a tree, by finding its intersection types.
    ///
    /// # Errors
    /// [`NotATree`](ErrorKind::NotATree) if it does not. The question is undecidable, so for some terms
    /// the answer is [`StepLimit`](ErrorKind::StepLimit).
    pub fn check(&self) -> Result<Typing> {
        Typing::new(&self.term, self.limits)
    }

    /// The nodes of the tree, one at a time.
    ///
    /// ```
    /// use gamecodec_lambda::program::Program;
    ///
    /// // The word has 2^65536 letters.
    /// let tower: Program = r"let t = \f x. f (f x) in t t t t t a e".parse()?;
    /// assert_eq!(tower.expand().nth(1000).unwrap()?.name(), b"a");
    /// # Ok::<(), gamecodec_lambda::program::Error>(())
    /// ```
    pub fn expand(&self) -> Expansion<'_> {
        Expansion::new(&self.term, self.limits)
    }

    /// The whole tree.
    ///
    /// # Errors
    /// [`NotATree`](ErrorKind::NotATree), [`StepLimit`](ErrorKind::StepLimit) or
    /// [`OutputLimit`](ErrorKind::OutputLimit).
    pub fn to_tree(&self) -> Result<Tree> {
        let mut expansion = self.expand_whole()?;
        Tree::new(self.term.symbols(), std::iter::from_fn(|| expansion.next_label()).collect::<Result<_>>()?)
    }

    /// Writes the data as it is expanded. The writer needs no buffer of its own.
    ///
    /// # Errors
    /// As for [`to_tree`](Self::to_tree); [`Mismatch`](ErrorKind::Mismatch) if the tree is not of the
    /// program's format; or [`Io`](ErrorKind::Io). Part of the data may have been written by then.
    pub fn decompress(&self, out: impl Write) -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let written = self.format.write(self.expand_whole()?, &mut out).and_then(|()| Ok(out.flush()?));
        // After an error, what is still in the buffer is dropped and not written.
        drop(out.into_parts());
        written
    }

    /// The data.
    ///
    /// # Errors
    /// As for [`decompress`](Self::decompress).
    pub fn to_data(&self) -> Result<Vec<u8>> {
        let mut data = Vec::new();
        self.decompress(&mut data).map(|()| data)
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.format == other.format && self.term == other.term
    }
}

impl Eq for Program {}

impl FromStr for Program {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (mut lexer, mut format) = (Lexer::new(text, Dialect::Term), None);
        if lexer.eat(&Token::Mark('%')) {
            let named = if let Token::Bare(name) = lexer.token()? { name.parse().ok() } else { None };
            format = Some(named.ok_or_else(|| lexer.expected(Format::NAMES))?);
        }
        let term = syntax::parse_term(lexer)?;
        let format = format.unwrap_or_else(|| Format::guess(term.symbols()));
        Ok(Self::new(term, format))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.format != Format::guess(self.term.symbols()) {
            writeln!(f, "%{}", self.format)?;
        }
        self.term.fmt(f)
    }
}
