//! What can go wrong.

use std::{fmt, io};

/// The result of a call on programs.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text is malformed. [`Error::position`] says where.
    Syntax,
    /// The term does not denote a tree.
    NotATree,
    /// The steps that the [`Limits`](super::Limits) allow are spent.
    StepLimit,
    /// The tree has more nodes than the [`Limits`](super::Limits) allow.
    OutputLimit,
    /// The transducer rejects the tree.
    NoOutput,
    /// The request does not suit this data, as when a branching tree is to be written as bytes.
    Mismatch,
    /// A value or a program's file could not be encoded or decoded.
    Codec,
    /// Writing failed.
    Io,
}

/// An error, with a message for the user.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    position: Option<(usize, usize)>,
    io: Option<io::ErrorKind>,
}

impl Error {
    #[cold]
    pub(super) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { kind, message: message.to_string(), position: None, io: None }))
    }

    /// A syntax error just after the text `before`.
    #[cold]
    pub(super) fn syntax(before: &str, message: impl fmt::Display) -> Self {
        let lone_returns = before.split('\r').skip(1).filter(|rest| !rest.starts_with('\n')).count();
        let line = 1 + before.matches('\n').count() + lone_returns;
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        let mut error = Self::new(ErrorKind::Syntax, message);
        error.0.position = Some((line, column));
        error
    }

    #[cold]
    pub(super) fn not_a_tree(why: impl fmt::Display) -> Self {
        Self::new(ErrorKind::NotATree, format_args!("the program does not denote a tree: {why}"))
    }

    /// Adds a remark to the message.
    pub(super) fn noting(mut self, remark: &str) -> Self {
        self.0.message = format!("{} ({remark})", self.0.message);
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and column of a syntax error. Both count from 1, and columns count chars.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.position
    }

    /// How writing failed, for an error of the kind [`Io`](ErrorKind::Io).
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.0.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, &cause);
        error.0.io = Some(cause.kind());
        error
    }
}

impl From<gamecodec::Error> for Error {
    fn from(cause: gamecodec::Error) -> Self {
        Self::new(ErrorKind::Codec, cause)
    }
}
