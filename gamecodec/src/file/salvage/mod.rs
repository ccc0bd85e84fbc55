//! Reading past damage, and copying what is sound to a new file.

mod blocks;
mod envelope;
mod skipped;

use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator};
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;

use self::blocks::{Decodes, SoundBlocks};
pub use self::skipped::Skipped;
use super::block::{Block, BlockWriter};
use super::header::Header;
use super::index::Index;
use super::{Format, Reader, at};
use crate::error::Result;
use crate::game::{Game, GameCodec, Plain};

/// A [`Reader`] that goes on at the next sound block after damage, and says what it [`skipped`](Self::skipped).
///
/// Damage is no error, so look at that list when the iterator ends. Any other error ends it, as it does a `Reader`.
///
/// One changed byte of a header is repaired from its checksum. Wider damage past a header's first 16 to 20 bytes loses
/// its description, and the schema by which other versions read it; a [`Format`] of the type gives them back. If the
/// start of the first header is lost, the type that you give is trusted, and the mode is the only one that decodes a
/// block.
///
/// Two things can mislead it. Without an index, it does not notice a header that `append` added if that is gone
/// together with its block's head, and reads the later records as the earlier type. And it tells a file that is stored
/// in a record from blocks that have moved only by their offsets: a piece of such a file, in a damaged block, can pass
/// if it lies close to the offset that it was written at.
///
/// ```
/// use gamecodec::file::{SalvageReader, Writer};
/// use std::io::Cursor;
///
/// let mut writer = Writer::new(Vec::new())?;
/// for record in [10_u8, 11, 12] {
///     writer.write(&record)?;
///     writer.flush()?;
/// }
/// let mut bytes = writer.finish()?;
/// bytes[49] ^= 1;
///
/// let mut reader = SalvageReader::<u8, _>::new(Cursor::new(bytes))?;
/// assert_eq!(reader.by_ref().collect::<Result<Vec<_>, _>>()?, [10, 12]);
/// assert_eq!((reader.skipped()[0].bytes(), reader.skipped()[0].records()), (37..54, Some(1..2)));
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct SalvageReader<T, R = File, G = Plain> {
    reader: Reader<T, R, G>,
    sound: SoundBlocks,
}

/// What [`salvage`] has done.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Salvaged {
    /// How many the new file has.
    pub records: u64,
    /// The parts of the old file that were left out, in order.
    pub skipped: Vec<Skipped>,
}

/// Copies each sound block of a damaged file of records to a new, finished file. It decodes none, so it needs no
/// type, unless the start of the header is lost: then use [`Format::salvage`].
///
/// # Errors
/// [`Io`](crate::ErrorKind::Io), or as for [`load`](super::load) if the header cannot be restored.
pub fn salvage(damaged: impl Read + Seek, out: impl Write) -> Result<Salvaged> {
    copy(damaged, out, None, &|_| false)
}

impl<T: GameCodec> SalvageReader<T> {
    /// Opens a file.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        at(path.as_ref(), || Self::new(File::open(&path)?))
    }
}

impl<T: GameCodec, R: Read + Seek> SalvageReader<T, R> {
    /// Reads from a stream. If the header is damaged so that it names no type, the records are taken to be of `T`.
    ///
    /// # Errors
    /// As for [`load`](super::load), if the header is of another type, or is damaged and no block decodes as `T`.
    pub fn new(input: R) -> Result<Self> {
        Format::new().salvage_reader(input)
    }
}

impl<T, G: Game<T> + Clone> Format<T, G> {
    /// As [`SalvageReader::new`].
    pub fn salvage_reader<R: Read + Seek>(&self, input: R) -> Result<SalvageReader<T, R, G>> {
        let own = Some(self.header(true)?);
        let (header, blocks, sound) = SoundBlocks::open(input, own, &|file| self.decodes(file))?;
        Ok(SalvageReader { reader: self.reader_after(&header, blocks)?, sound })
    }

    /// As [`salvage`]. This format gives what a damaged header has lost, as in [`SalvageReader::new`].
    pub fn salvage(&self, damaged: impl Read + Seek, out: impl Write) -> Result<Salvaged> {
        copy(damaged, out, Some(self.header(true)?), &|file| self.decodes(file))
    }

    fn decodes(&self, file: &[u8]) -> bool {
        self.reader(file).is_ok_and(|mut reader| reader.all(|record| record.is_ok()))
    }
}

fn copy(
    damaged: impl Read + Seek,
    mut out: impl Write,
    own: Option<Header>,
    decodes: Decodes<'_>,
) -> Result<Salvaged> {
    let (mut header, mut blocks, mut sound) = SoundBlocks::open(damaged, own, decodes)?;
    let mut copied = BlockWriter { index: Some(Index::default()), ..BlockWriter::default() };
    copied.envelope(&mut out, &header)?;
    loop {
        match sound.next(&mut blocks, decodes)? {
            Block::Records(count) => copied.block(&mut out, count, &blocks.body)?,
            Block::Header(next) => header = copied.envelope(&mut out, &next).map(|()| next)?,
            Block::End => break,
        }
    }
    copied.index.take_if(|_| !header.is_indexed);
    copied.end(&mut out)?;
    out.flush()?;
    Ok(Salvaged { records: copied.at.records, skipped: sound.skipped })
}

impl<T, R, G> SalvageReader<T, R, G> {
    /// The parts of the file that have been passed over so far, in order.
    pub fn skipped(&self) -> &[Skipped] {
        &self.sound.skipped
    }
}

impl<T, R: Read + Seek, G: Game<T> + Clone> Iterator for SalvageReader<T, R, G> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        // Only the first header is ever guessed, and that is past.
        if self.reader.left == 0
            && let Err(error) = self.reader.advance_by(|blocks| self.sound.next(blocks, &|_| false))
        {
            return Some(Err(error));
        }
        self.reader.next()
    }
}

impl<T, R: Read + Seek, G: Game<T> + Clone> FusedIterator for SalvageReader<T, R, G> {}

impl<T, R, G> fmt::Debug for SalvageReader<T, R, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SalvageReader").field("skipped", &self.skipped()).finish_non_exhaustive()
    }
}
