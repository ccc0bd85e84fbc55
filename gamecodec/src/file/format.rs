//! What a program expects of its files: a type, the older ones that convert to it, and limits.

use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::convert::Infallible;
use core::fmt::{self, Display};
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use super::coding::Coding;
use super::header::Header;
use super::version::{AsWritten, Version};
use super::{at, disk, read_more, replace};
use crate::codec::{Codec, write_whole};
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Plain, Sink, Source};
use crate::limits::Limits;
use crate::player::erased::ErasedSource;
use crate::schema::Schema;

/// The calls of this module as methods, for other limits or for files of older types.
///
/// ```
/// use gamecodec::{GameCodec, file::{self, Format}};
///
/// #[derive(GameCodec)]
/// struct SaveV1 { coins: u16 }
/// #[derive(GameCodec, Debug, PartialEq)]
/// struct Save { cents: u64 }
///
/// let format = Format::new().with_older(|old: SaveV1| Save { cents: 100 * u64::from(old.coins) });
/// let old_file = file::to_vec(&SaveV1 { coins: 3 })?;
/// assert_eq!(format.from_slice(&old_file)?, Save { cents: 300 });
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct Format<T, G = Plain> {
    pub(super) game: G,
    pub(super) schema: Schema,
    /// The text to store, or why there is none.
    pub(super) description: Option<Result<Arc<str>, Arc<str>>>,
    /// Makes the game of a stored description, for a reader that follows them.
    pub(super) adopt: Option<fn(&str) -> Result<G>>,
    older: Vec<Older<T>>,
    /// `None` for plain, or when appending for the file's own.
    pub(super) coding: Option<Coding>,
    is_indexed: bool,
    /// How hard to compress columns.
    pub(super) level: Option<u8>,
    pub(super) limits: Option<Limits>,
}

type Convert<T> = dyn Fn(&mut ErasedSource<'_>) -> Result<T> + Send + Sync;

/// A game that decodes an older type and converts it.
pub(super) struct Older<T> {
    schema: Schema,
    shape: fn(&mut Scope) -> Shape,
    decode: Arc<Convert<T>>,
}

impl<T> Game<T> for Older<T> {
    fn encode<S: Sink>(&self, _: &T, _: &mut S) -> Result<()> {
        Err(Error::fixed(ErrorKind::OutOfDomain, "an older type is only read"))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        (self.decode)(&mut source.erased())
    }
}

impl<T: GameCodec> Format<T> {
    /// Files of `T` and of its compatible versions.
    ///
    /// In a plain or columns file, the value or each record may own 256 MiB plus 256 bytes for each byte of its code.
    /// All else, and all of an adaptive file's limits, are as in [`Limits::new`].
    pub fn new() -> Self {
        Self::of(Plain)
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<T, G: Game<T>> Format<T, G> {
    /// As [`new`](Format::new), for any game, such as a description.
    pub fn of(game: G) -> Self {
        let schema = Schema::of_game(&game);
        Self {
            game,
            schema,
            description: None,
            adopt: None,
            older: Vec::new(),
            coding: None,
            is_indexed: false,
            level: None,
            limits: None,
        }
    }

    /// Sets the limits, which hold for the value or for each record alone.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits: Some(limits), ..self }
    }

    /// Writes in the wire format. That is the default, except that [`append`](Self::append) keeps a file's coding.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { coding: Some(Coding::Plain), ..self }
    }

    /// Ends each file of records with an index, from which [`seek_record`](super::Reader::seek_record) and
    /// [`record_count`](super::Reader::record_count) find their way. [`append`](Self::append) keeps a file's index
    /// with no such call, and with it gives one to a file that has none. Version 0.1.0 of this library cannot read such
    /// a file.
    ///
    /// The index takes about 6 bytes a block, and at most 1.5 MiB of a writer's or a reader's memory, since it lists
    /// at most 65,536 blocks. In a longer file it lists every second block, then every fourth, and a seek reads the
    /// heads of those between.
    #[must_use]
    pub fn indexed(self) -> Self {
        Self { is_indexed: true, ..self }
    }

    /// Also reads files of `Old`, through `convert`.
    ///
    /// A file is read as the type that has its fingerprint, or failing that as the first compatible one.
    #[must_use]
    pub fn with_older<Old: GameCodec>(self, convert: impl Fn(Old) -> T + Send + Sync + 'static) -> Self {
        self.with_older_checked(move |old| Ok::<T, Infallible>(convert(old)))
    }

    /// As [`with_older`](Self::with_older), for a conversion that may fail. Loading then fails as
    /// [`Invalid`](ErrorKind::Invalid), with its message.
    #[must_use]
    pub fn with_older_checked<Old: GameCodec, E: Display>(
        mut self,
        convert: impl Fn(Old) -> Result<T, E> + Send + Sync + 'static,
    ) -> Self {
        let decode = Arc::new(move |source: &mut ErasedSource<'_>| {
            convert(Old::decode(source)?).map_err(|reason| Error::new(ErrorKind::Invalid, reason))
        });
        self.older.push(Older { schema: Schema::of::<Old>(), shape: Old::shape, decode });
        self
    }

    /// As [`save`](super::save).
    pub fn save(&self, path: impl AsRef<Path>, value: &T) -> Result<()> {
        let bytes = self.to_vec(value)?;
        at(path.as_ref(), || Ok(replace(&path, |file| disk::write_all(file, &bytes))?))
    }

    /// As [`load`](super::load).
    pub fn load(&self, path: impl AsRef<Path>) -> Result<T> {
        at(path.as_ref(), || self.read_whole(&mut File::open(&path)?))
    }

    /// As [`to_vec`](super::to_vec).
    pub fn to_vec(&self, value: &T) -> Result<Vec<u8>> {
        let header = self.header(false)?;
        header.enclose(&header.coding.encode(
            &Codec::of(&self.game).with_limits(self.limits(header.coding)),
            self.level,
            value,
        )?)
    }

    /// As [`from_slice`](super::from_slice).
    pub fn from_slice(&self, mut bytes: &[u8]) -> Result<T> {
        self.read_whole(&mut bytes)
    }

    /// As [`to_writer`](super::to_writer).
    pub fn to_writer(&self, value: &T, mut writer: impl Write) -> Result<()> {
        write_whole(&mut writer, &self.to_vec(value)?)?;
        writer.flush().map_err(|error| Error::from(error).midway())
    }

    /// As [`from_reader`](super::from_reader).
    pub fn from_reader(&self, mut reader: impl Read) -> Result<T> {
        let mut bytes = Vec::new();
        let (header, code) = Header::read(&mut reader, &mut bytes)?;
        self.decode(&header, code)
    }

    pub(super) fn decode(&self, header: &Header, code: &[u8]) -> Result<T> {
        let limits = self.limits(header.coding);
        match self.choose(header, false)? {
            (None, version) => {
                header.coding.decode(&Codec::of(AsWritten(&self.game, &version)).with_limits(limits), code)
            }
            (Some(older), version) => {
                header.coding.decode(&Codec::of(AsWritten(older, &version)).with_limits(limits), code)
            }
        }
    }

    fn read_whole(&self, input: &mut dyn Read) -> Result<T> {
        let value = self.from_reader(&mut *input)?;
        check_end(input).map(|()| value)
    }
}

pub(super) fn check_end(input: &mut dyn Read) -> Result<()> {
    if read_more(input, 1, &mut Vec::new())? {
        return Err(Error::fixed(ErrorKind::Damaged, "the file is damaged: it goes on after its end"));
    }
    Ok(())
}

impl<T, G> Format<T, G> {
    pub(super) fn header(&self, has_records: bool) -> Result<Header> {
        let description = self.description.clone().transpose();
        let description = description.map_err(|reason| Error::new(ErrorKind::Unsupported, reason))?;
        let (coding, schema) = (self.coding.unwrap_or(Coding::Plain), self.schema.clone());
        Ok(Header { has_records, is_indexed: self.is_indexed && has_records, coding, schema, description })
    }

    pub(super) fn limits(&self, coding: Coding) -> Limits {
        self.limits.unwrap_or(coding.default_limits())
    }

    /// The older type that reads what follows `header`, or `None` if `T` does, and which version of it wrote that.
    pub(super) fn choose<'a>(
        &'a self,
        header: &Header,
        wants_records: bool,
    ) -> Result<(Option<&'a Older<T>>, Version)>
    where
        G: Game<T>,
    {
        if header.has_records != wants_records {
            let message = match header.has_records {
                true => "the file holds records, not one value: read it with `file::Reader`",
                false => "the file holds one value, not records: read it with `file::load`",
            };
            return Err(Error::fixed(ErrorKind::WrongType, message));
        }
        let older = self.older.iter().map(|older| (&older.schema, Some(older)));
        let known = [(&self.schema, None)].into_iter().chain(older);
        let exact = known.clone().find(|(schema, _)| schema.fingerprint() == header.schema.fingerprint());
        let exact = exact.or_else(|| known.clone().find(|(schema, _)| schema.is_same_type(&header.schema)));
        let mut compatible = known.clone().filter(|(schema, _)| schema.is_compatible_with(&header.schema));
        // The wire format needs no help to read another version.
        if let Some((_, chosen)) =
            exact.or(compatible.clone().next().filter(|_| header.coding == Coding::Plain))
        {
            return Ok((chosen, Version::Same));
        }
        let convert = |(schema, chosen): (_, Option<&'a Older<T>>)| {
            let shape = |scope: &mut Scope| match chosen {
                None => self.game.shape(scope),
                Some(older) => (older.shape)(scope),
            };
            Ok((chosen, Version::of(header, schema, &shape, self.limits(Coding::Plain))?))
        };
        if let Some(first) = compatible.next() {
            return convert(first)
                .or_else(|error| compatible.map(convert).find(Result::is_ok).ok_or(error)?);
        }
        let expected: Vec<String> = known.map(|(schema, _)| format!("{}", schema.fingerprint())).collect();
        let (found, expected) = (header.schema.fingerprint(), expected.join(" or "));
        let message = format_args!(
            "the file holds another type: its fingerprint is {found}, not {expected}; \
             name an older type with `Format::with_older`"
        );
        Err(Error::new(ErrorKind::WrongType, message))
    }
}

impl<T: GameCodec> Default for Format<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Older<T> {
    fn clone(&self) -> Self {
        Self { schema: self.schema.clone(), shape: self.shape, decode: Arc::clone(&self.decode) }
    }
}

impl<T, G: Clone> Clone for Format<T, G> {
    fn clone(&self) -> Self {
        let (game, description) = (self.game.clone(), self.description.clone());
        Self { game, description, schema: self.schema.clone(), older: self.older.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Format<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let older: Vec<_> = self.older.iter().map(|older| older.schema.fingerprint()).collect();
        f.debug_struct("Format")
            .field("fingerprint", &self.schema.fingerprint())
            .field("older", &older)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
