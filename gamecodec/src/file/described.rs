//! Files that carry their description, and reading any file with no Rust type.

use alloc::string::ToString;
use core::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::block::Blocks;
use super::header::Header;
use super::{Format, Values, at};
use crate::description::{Description, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::limits::Limits;
use crate::schema::Fingerprint;

impl<T, G: Game<T>> Format<T, G> {
    /// Stores the type's [`Description`] in each file, so that [`AnyFile`] can read it with no Rust type. Reading
    /// with the type needs no such call. Version 0.1.0 of this library cannot read such a file.
    ///
    /// If the type cannot be described, each call that writes fails as [`Description::of`] does.
    #[must_use]
    pub fn described(mut self) -> Self {
        let description = Description::of_game(&self.game);
        self.description =
            Some(description.map(|own| own.to_json().into()).map_err(|error| error.to_string().into()));
        self
    }
}

/// A file of any type, whose header has been read and checked.
///
/// ```
/// use gamecodec::description::Value;
/// use gamecodec::file::{AnyFile, Format};
///
/// let bytes = Format::new().described().to_vec(&(7_u8, true))?;
/// let values = AnyFile::new(bytes.as_slice())?.values()?.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(values, [Value::Record(vec![Value::Unsigned(7), Value::Bool(true)])]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct AnyFile<R = File> {
    pub(super) header: Header,
    /// Its body is the code of a file's one value.
    pub(super) blocks: Blocks<R>,
    limits: Option<Limits>,
}

impl AnyFile {
    /// Opens a file.
    ///
    /// # Errors
    /// As for [`load`](super::load).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        at(path.as_ref(), || Self::new(File::open(&path)?))
    }
}

impl<R: Read> AnyFile<R> {
    /// Reads from a stream, which needs no buffer.
    ///
    /// # Errors
    /// As for [`load`](super::load).
    pub fn new(input: R) -> Result<Self> {
        Blocks::open(input).map(|(header, blocks)| Self { header, blocks, limits: None })
    }

    /// Sets the limits of [`values`](Self::values), as [`Format::with_limits`] does.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits: Some(limits), ..self }
    }

    /// Whether it holds records, and not one value.
    pub fn has_records(&self) -> bool {
        self.header.has_records
    }

    /// Whether it was started with an [index](Format::indexed).
    pub fn is_indexed(&self) -> bool {
        self.header.is_indexed
    }

    /// The name of the coding that it starts in, such as `plain` or `adaptive`.
    #[doc(hidden)]
    pub fn coding(&self) -> &'static str {
        self.header.coding.name()
    }

    /// That of the type that it starts with.
    pub fn fingerprint(&self) -> Fingerprint {
        self.header.schema.fingerprint()
    }

    /// The description that it starts with, if it was written with one.
    ///
    /// # Errors
    /// As for [`Description::from_json`].
    pub fn description(&self) -> Result<Option<Description>> {
        self.header.description.as_deref().map(Description::from_json).transpose()
    }

    /// Its records, or its one value, by its own description. Where records of another version of the type were
    /// appended with their description, the reader goes on with that one.
    ///
    /// # Errors
    /// [`WrongType`](ErrorKind::WrongType) if it has no description.
    pub fn values(self) -> Result<Values<R>> {
        let message =
            "the file has no description of its type: give one, or write it with `Format::described`";
        let description = self.description()?.ok_or_else(|| Error::fixed(ErrorKind::WrongType, message))?;
        let mut format = Format::of(description);
        format.adopt = Some(Description::from_json);
        format.limits = self.limits;
        self.values_in(&format)
    }

    /// The same by the description and under the limits of `format`, whatever description the file has.
    ///
    /// # Errors
    /// [`WrongType`](ErrorKind::WrongType) if the file holds a type that is not compatible.
    pub fn values_in(mut self, format: &Format<Value, Description>) -> Result<Values<R>> {
        if self.header.has_records {
            return format.reader_after(&self.header, self.blocks).map(Values::of_records);
        }
        let value = format.decode(&self.header, &self.blocks.body)?;
        super::format::check_end(&mut self.blocks.input)?;
        Ok(Values::of_one(format.game.clone(), value))
    }
}

impl<R> fmt::Debug for AnyFile<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyFile")
            .field("fingerprint", &self.header.schema.fingerprint())
            .finish_non_exhaustive()
    }
}
