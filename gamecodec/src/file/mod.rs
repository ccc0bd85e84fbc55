//! Files that say what they hold, and notice damage.
//!
//! A file has a magic number, a format version, its type's [`Fingerprint`](crate::Fingerprint) and checksums. It
//! holds one value ([`save`], [`load`]) or a long run of records ([`Writer`], [`Reader`]). It still loads after a
//! compatible addition to the type; [`Format`] names the older types of a breaking change.
//!
//! Streams must block. A `WouldBlock` or `TimedOut` before a file's first byte is passed on, and the call can be
//! retried. After that byte the cause becomes `Other`, even between two records, since a retry would be out of step.
//!
//! ```
//! use gamecodec::{ErrorKind, file};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("scores");
//! file::save(&path, &vec![120u32, 95])?;
//! assert_eq!(file::load::<Vec<u32>>(&path)?, [120, 95]);
//! assert_eq!(file::load::<String>(&path).unwrap_err().kind(), ErrorKind::WrongType);
//! # Ok::<(), gamecodec::Error>(())
//! ```

#[cfg(feature = "adaptive")]
mod adaptive;
mod append;
mod atomic;
mod block;
mod coding;
#[cfg(feature = "columns")]
mod columns;
#[cfg(feature = "description")]
mod described;
mod disk;
#[cfg(all(test, unix))]
mod fault_tests;
mod follow;
mod format;
mod header;
mod index;
mod input;
mod lock;
mod loss;
#[cfg(feature = "rayon")]
mod parallel;
mod reader;
mod recover;
mod salvage;
mod scan;
mod seek;
#[cfg(feature = "description")]
mod summary;
#[cfg(feature = "description")]
mod values;
mod version;
mod writer;

use alloc::vec::Vec;
use std::io::{Read, Write};
use std::path::Path;

pub use self::atomic::replace;
#[cfg(feature = "description")]
pub use self::described::AnyFile;
pub use self::format::Format;
pub use self::header::MAGIC;
pub use self::loss::Loss;
#[cfg(feature = "rayon")]
pub use self::parallel::ParallelReader;
pub use self::reader::Reader;
pub use self::salvage::{SalvageReader, Salvaged, Skipped, salvage};
#[cfg(feature = "description")]
pub use self::summary::Summary;
#[cfg(feature = "description")]
pub use self::values::Values;
pub use self::writer::Writer;
use crate::error::Result;
use crate::game::GameCodec;

/// Saves a value, atomically and durably: after a crash or an error the path has the old file or the new one.
///
/// # Errors
/// As for [`crate::to_vec`], under the limits that [`Format::new`] states, and for [`replace`].
pub fn save<T: GameCodec + ?Sized>(path: impl AsRef<Path>, value: &T) -> Result<()> {
    Format::new().save(path, &value)
}

/// Loads the value that [`save`] wrote.
///
/// # Errors
/// | kind | the file |
/// | --- | --- |
/// | [`Io`](crate::ErrorKind::Io) | cannot be read |
/// | [`UnknownFormat`](crate::ErrorKind::UnknownFormat) | is not one of this library's |
/// | [`NewerFormat`](crate::ErrorKind::NewerFormat) | needs a later version of the library, or another feature |
/// | [`WrongType`](crate::ErrorKind::WrongType) | holds another type, or records |
/// | [`Truncated`](crate::ErrorKind::Truncated) | is cut short |
/// | [`Damaged`](crate::ErrorKind::Damaged) | fails its checksum, or goes on after its end |
///
/// A sound file can still pass a limit, fail a `validate` check or hold an unknown variant.
pub fn load<T: GameCodec>(path: impl AsRef<Path>) -> Result<T> {
    Format::new().load(path)
}

/// The bytes that [`save`] would write.
///
/// # Errors
/// As for [`crate::to_vec`].
pub fn to_vec<T: GameCodec + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Format::new().to_vec(&value)
}

/// Reads the bytes of a whole file.
///
/// # Errors
/// As for [`load`].
pub fn from_slice<T: GameCodec>(bytes: &[u8]) -> Result<T> {
    Format::new().from_slice(bytes)
}

/// Writes the bytes of [`to_vec`] to a stream, and flushes it.
///
/// # Errors
/// As for [`crate::to_writer`].
pub fn to_writer<T: GameCodec + ?Sized>(value: &T, writer: impl Write) -> Result<()> {
    Format::new().to_writer(&value, writer)
}

/// Reads one file from a stream, and nothing after it.
///
/// # Errors
/// As for [`load`].
pub fn from_reader<T: GameCodec>(reader: impl Read) -> Result<T> {
    Format::new().from_reader(reader)
}

/// Names the file in the error of `work`.
fn at<T>(path: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    work().map_err(|error| error.about(&path.display()))
}

/// Appends up to `count` bytes, and returns whether all came. Memory follows what comes, not `count`.
fn read_more(input: &mut dyn Read, count: u64, bytes: &mut Vec<u8>) -> Result<bool> {
    bytes.reserve(count.min(1 << 20) as usize);
    Ok(input.take(count).read_to_end(bytes)? as u64 == count)
}
