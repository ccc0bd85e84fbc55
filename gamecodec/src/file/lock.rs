//! The advisory lock that keeps other writers, and `replace`, away from a file of records.
//!
//! Only Unix has it, since elsewhere a lock would keep readers out too. A file system with no locks goes without.

use std::fs::{self, File, Metadata, OpenOptions, TryLockError};
use std::io;
use std::path::Path;

use super::disk;
use crate::error::Refusal;

/// Holds a file's lock until it is dropped.
pub(super) struct Lock(File);

impl Lock {
    /// Opens a file for one writer alone. There is no lock on what is not a regular file.
    pub(super) fn exclusive(path: &Path, options: &OpenOptions) -> io::Result<(File, Option<Self>)> {
        Self::open(path, options, File::try_lock)
    }

    /// Keeps writers away from the file at `path`, if there is one that this process can open.
    pub(super) fn shared(path: &Path) -> io::Result<Option<Self>> {
        for options in [File::options().read(true), File::options().write(true)] {
            match Self::open(path, options, File::try_lock_shared) {
                Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {}
                Err(error) if error.kind() == io::ErrorKind::NotFound || !cfg!(unix) => break,
                outcome => return outcome.map(|(_, lock)| lock),
            }
        }
        Ok(None)
    }

    fn open(
        path: &Path,
        options: &OpenOptions,
        try_lock: fn(&File) -> Result<(), TryLockError>,
    ) -> io::Result<(File, Option<Self>)> {
        // Each turn after the first follows a rename by someone else, between this open and this lock.
        for _ in 0..100 {
            let file = disk::call("open", || options.open(path))?;
            let opened = disk::call("stat", || file.metadata())?;
            if !cfg!(unix) || !opened.is_file() {
                return Ok((file, None));
            }
            let lock = Self(disk::call("dup", || file.try_clone())?);
            if matches!(try_lock(&file), Err(TryLockError::WouldBlock)) {
                break;
            }
            if fs::metadata(path).is_ok_and(|named| is_same_file(&named, &opened)) {
                return Ok((file, Some(lock)));
            }
        }
        Err(io::Error::new(io::ErrorKind::ResourceBusy, Refusal("another writer has the file open")))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing is not enough: a child process that is being started has a copy of every descriptor.
        let _ = self.0.unlock();
    }
}

#[cfg(unix)]
fn is_same_file(first: &Metadata, second: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (first.dev(), first.ino()) == (second.dev(), second.ino())
}

#[cfg(not(unix))]
fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    true
}
