//! A trained model in a file.

use std::{io::Write, path::Path};

use crate::adaptive::Model;
use crate::error::{Error, Result};
use crate::game::GameCodec;

impl<T: GameCodec> Model<T> {
    /// Writes [`to_bytes`](Self::to_bytes) to a file, atomically and durably.
    ///
    /// # Errors
    /// As for [`file::replace`](crate::file::replace).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let outcome = super::replace(&path, |file| file.write_all(&self.to_bytes()));
        outcome.map_err(|error| Error::from(error).about(&path.as_ref().display()))
    }

    /// Reads a file that holds [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    /// [`Io`](crate::ErrorKind::Io), or as for [`from_bytes`](Self::from_bytes).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let load = || Self::from_bytes(&std::fs::read(&path)?);
        load().map_err(|error| error.about(&path.as_ref().display()))
    }
}
