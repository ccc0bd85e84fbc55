//! A program's file, in either version. `docs/format/programs.md` specifies both.

use gamecodec::games::Gamma;
use gamecodec::shape::Scope;
use gamecodec::{Game, GameCodec, Shape, Sink, Source};

use super::arithmetic::{self, Coded};
use super::{Error, ErrorKind, Format, Program, Result, Term, decode_text, game};

/// How a file codes its term. Every call that reads a [`Program`] reads both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileVersion {
    /// The term's game. It is the quickest, and every release reads it.
    #[default]
    V1,
    /// An arithmetic code, which is smaller than xz on ordinary text and slower to read.
    ///
    /// It is for the first-order terms that the compressors make of bytes and of words. Any other term, and one
    /// for which it gains nothing, is written in version 1.
    V2,
}

impl Program {
    /// The bytes of a checked file. Those of version 1 are what [`gamecodec::file::to_vec`] gives.
    ///
    /// ```
    /// use gamecodec_lambda::program::{Compressor, FileVersion, Format, Program};
    ///
    /// let text: String = (0..1000).map(|n| format!("{n} bottles of beer\n")).collect();
    /// let program = Program::compress(text.as_bytes(), Format::Bytes, Compressor::Fast)?;
    /// let file = program.to_file_bytes(FileVersion::V2)?;
    /// assert!(file.len() < program.to_file_bytes(FileVersion::V1)?.len());
    /// assert_eq!(Program::from_file_bytes(&file)?, program);
    /// # Ok::<(), gamecodec_lambda::program::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Codec`](ErrorKind::Codec) if the term cannot be encoded under the default limits.
    pub fn to_file_bytes(&self, version: FileVersion) -> Result<Vec<u8>> {
        let first = gamecodec::file::to_vec(self)?;
        let coded = (version == FileVersion::V2).then(|| Coded::new(&self.term)).flatten();
        // A code so short that it would not earn its memory under the default limits is refused here.
        let second =
            coded.and_then(|term| gamecodec::file::to_vec(&Version2 { format: self.format, term }).ok());
        Ok(second.filter(|second| second.len() < first.len()).unwrap_or(first))
    }

    /// Reads the bytes of a file that [`to_file_bytes`](Self::to_file_bytes) or [`gamecodec::file::save`] wrote, or of one that holds a program's text.
    ///
    /// # Errors
    /// [`Codec`](ErrorKind::Codec) if a checked file is damaged or holds something else;
    /// [`Syntax`](ErrorKind::Syntax) if it is no such file and does not parse.
    pub fn from_file_bytes(bytes: &[u8]) -> Result<Self> {
        if bytes.is_empty() {
            return Err(Error::syntax("", "it is empty, and not a program"));
        }
        // No text starts with this byte.
        if bytes.first() != gamecodec::file::MAGIC.first() {
            let parsed = decode_text(bytes).and_then(|text| text.parse());
            return parsed.map_err(|error| error.noting("it is not a program, compressed or as text"));
        }
        gamecodec::file::from_slice(bytes).map_err(|error| match error.kind() {
            gamecodec::ErrorKind::UnknownFormat | gamecodec::ErrorKind::WrongType => {
                Error::new(ErrorKind::Codec, "it is not a program, but a file of another kind")
            }
            _ => error.into(),
        })
    }
}

/// Writes a term in version 1, and reads it in either. A later version is the escape and its number less 2.
pub(super) struct AnyVersion;

impl Game<Term> for AnyVersion {
    fn encode<S: Sink>(&self, term: &Term, sink: &mut S) -> gamecodec::Result<()> {
        term.encode(sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> gamecodec::Result<Term> {
        if let Some(term) = game::decode_or_escape(source)? {
            return Ok(term);
        }
        match Game::<u32>::decode(&Gamma, source)? {
            0 => arithmetic::decode(source),
            later => {
                let message = format!(
                    "the program is in version {}, which needs a later release",
                    u64::from(later) + 2
                );
                Err(gamecodec::Error::new(gamecodec::ErrorKind::NewerFormat, message))
            }
        }
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Term::shape(scope)
    }
}

/// What is written as a [`Program`] of version 2.
struct Version2 {
    format: Format,
    term: Coded,
}

impl GameCodec for Version2 {
    fn encode<S: Sink>(&self, sink: &mut S) -> gamecodec::Result<()> {
        self.format.encode(sink)?;
        game::encode_escape(sink)?;
        Gamma.encode(&0_u32, sink)?;
        self.term.encode(sink)
    }

    fn decode<S: Source>(_: &mut S) -> gamecodec::Result<Self> {
        Err(gamecodec::Error::new(gamecodec::ErrorKind::Unsupported, "version 2 is read as a `Program`"))
    }

    fn shape(scope: &mut Scope) -> Shape {
        Program::shape(scope)
    }
}
