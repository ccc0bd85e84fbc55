//! The values of a file that is read with no Rust type.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt;
use std::fs::File;
use std::io::{Read, Seek};

use super::{Loss, Reader};
use crate::description::{Description, Projection, Type, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::schema::Fingerprint;

/// The values of an [`AnyFile`](super::AnyFile). It reads records as a [`Reader`] does, with one block in memory.
pub struct Values<R = File> {
    rest: Rest<R>,
    selection: Option<Selection>,
}

struct Selection {
    fields: Vec<String>,
    /// That of the version of the type that `projection` is for.
    version: Fingerprint,
    projection: Projection,
}

enum Rest<R> {
    One(Description, Option<Value>),
    Records(Box<Reader<Value, R, Description>>),
}

impl<R: Read> Values<R> {
    pub(super) fn of_one(description: Description, value: Value) -> Self {
        Self { rest: Rest::One(description, Some(value)), selection: None }
    }

    pub(super) fn of_records(reader: Reader<Value, R, Description>) -> Self {
        Self { rest: Rest::Records(reader.into()), selection: None }
    }

    /// Gives only these fields, in this order, of each struct or tuple, or of each item of a list. Their type is then
    /// [`root`](Self::root). In a file of records in columns, the other fields are not decompressed, but for those that
    /// a later field's attribute names.
    ///
    /// ```
    /// use gamecodec::description::Value;
    /// use gamecodec::file::{AnyFile, Format};
    ///
    /// let bytes = Format::new().described().to_vec(&(7_u8, true))?;
    /// let mut values = AnyFile::new(bytes.as_slice())?.values()?.select(&["1"])?;
    /// assert_eq!(values.next().transpose()?, Some(Value::Record(vec![Value::Bool(true)])));
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`OutOfDomain`](ErrorKind::OutOfDomain) if there are none, or one is unknown or given twice. So is a later record
    /// of a version that lacks one of the fields, and so is a second call.
    pub fn select(mut self, fields: &[impl AsRef<str>]) -> Result<Self> {
        if self.selection.is_some() {
            return Err(Error::fixed(ErrorKind::OutOfDomain, "fields have been chosen already"));
        }
        let (version, projection) = (self.description().fingerprint(), self.description().project(fields)?);
        let fields: Vec<String> = fields.iter().map(|name| name.as_ref().into()).collect();
        #[cfg(feature = "columns")]
        if let Rest::Records(reader) = &mut self.rest {
            let fields = fields.clone();
            reader.playing_only =
                Some(alloc::sync::Arc::new(move |whole: &Description| whole.playing_only(&fields)));
        }
        self.selection = Some(Selection { fields, version, projection });
        Ok(self)
    }

    /// What [`select`](Self::select) has chosen, in the value last given.
    #[doc(hidden)]
    pub fn projection(&self) -> Option<&Projection> {
        self.selection.as_ref().map(|selection| &selection.projection)
    }

    /// The type of the value last given, or at the start that of the first.
    pub fn root(&self) -> Type<'_> {
        self.projection().map_or_else(|| self.description().root(), Projection::root)
    }

    fn project(&mut self, value: Value) -> Result<Value> {
        let Some(Selection { fields, version, projection }) = &mut self.selection else { return Ok(value) };
        if let Rest::Records(reader) = &mut self.rest
            && reader.format.game.fingerprint() != *version
        {
            *projection = reader.format.game.project(fields).inspect_err(|_| reader.stop())?;
            *version = reader.format.game.fingerprint();
        }
        Ok(projection.apply(value))
    }

    /// The description of all the fields of the value last given, or at the start that of the first.
    pub fn description(&self) -> &Description {
        match &self.rest {
            Rest::One(description, _) => description,
            Rest::Records(reader) => &reader.format.game,
        }
    }

    /// How many more values it can give before it has to read, and perhaps wait for, more input.
    #[doc(hidden)]
    pub fn buffered(&self) -> usize {
        match &self.rest {
            Rest::One(_, value) => value.iter().len(),
            Rest::Records(reader) => reader.left as usize,
        }
    }

    /// As [`Reader::loss`].
    pub fn loss(&self) -> Option<Loss> {
        if let Rest::Records(reader) = &self.rest { reader.loss() } else { None }
    }
}

impl<R: Read + Seek> Values<R> {
    /// As [`Reader::seek_record`].
    ///
    /// # Errors
    /// The same, and [`WrongType`](ErrorKind::WrongType) for a file of one value.
    pub fn seek_record(&mut self, number: u64) -> Result<()> {
        self.reader()?.seek_record(number)
    }

    /// As [`Reader::record_count`].
    ///
    /// # Errors
    /// The same, and [`WrongType`](ErrorKind::WrongType) for a file of one value.
    pub fn record_count(&mut self) -> Result<u64> {
        self.reader()?.record_count()
    }

    /// As [`Reader::poll`].
    ///
    /// # Errors
    /// The same, and [`WrongType`](ErrorKind::WrongType) for a file of one value.
    pub fn poll(&mut self) -> Result<Option<Value>> {
        self.reader()?.poll()?.map(|value| self.project(value)).transpose()
    }

    fn reader(&mut self) -> Result<&mut Reader<Value, R, Description>> {
        match &mut self.rest {
            Rest::One(..) => Err(Error::fixed(ErrorKind::WrongType, "the file holds one value, not records")),
            Rest::Records(reader) => Ok(reader),
        }
    }
}

impl<R: Read> Iterator for Values<R> {
    type Item = Result<Value>;

    #[inline]
    fn next(&mut self) -> Option<Result<Value>> {
        let value = match &mut self.rest {
            Rest::One(_, value) => value.take().map(Ok),
            Rest::Records(reader) => reader.next(),
        };
        if self.selection.is_none() { value } else { Some(value?.and_then(|value| self.project(value))) }
    }
}

impl<R> fmt::Debug for Values<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").finish_non_exhaustive()
    }
}
