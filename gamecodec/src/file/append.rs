//! Starting a file of records on disk, and going on with one after a crash.

use alloc::vec::Vec;
use std::fs::{File, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::atomic::sync_folder;
use super::block::{self, Block, Blocks, HEAD, Loss};
use super::{Format, Writer, at, read_more};
use crate::error::Result;
use crate::game::GameCodec;

impl<T: GameCodec> Writer<T> {
    /// Starts a file at `path`, emptying any that is there. To keep the old one until the new one is whole, use
    /// [`new`](Self::new) inside [`replace`](super::replace).
    ///
    /// # Errors
    /// [`Io`](crate::ErrorKind::Io), also on Unix if another writer has the file.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        Format::new().create(path)
    }

    /// Goes on with the file at `path`, or starts one. It checks all of the file first.
    ///
    /// A torn last block is cut off, and [`loss`](Self::loss) says so.
    ///
    /// # Errors
    /// As for [`create`](Self::create) and [`load`](super::load), and the file is then unchanged. It is
    /// [`Damaged`](crate::ErrorKind::Damaged) if a block that fails its check has a sound one after it.
    pub fn append(path: impl AsRef<Path>) -> Result<Self> {
        Format::new().append(path)
    }

    /// What [`append`](Self::append) cut off, if the file's last writer did not finish.
    pub fn loss(&self) -> Option<Loss> {
        self.loss
    }

    /// As [`flush`](Self::flush), and waits for the disk. The records so far then outlast a power cut.
    ///
    /// # Errors
    /// [`Io`](crate::ErrorKind::Io).
    pub fn sync(&mut self) -> Result<()> {
        self.flush()?;
        Ok(self.out()?.sync_data()?)
    }
}

impl<T: GameCodec> Format<T> {
    /// As [`Writer::create`].
    pub fn create(&self, path: impl AsRef<Path>) -> Result<Writer<T>> {
        at(path.as_ref(), || self.start(open_alone(path.as_ref())?, path.as_ref()))
    }

    /// As [`Writer::append`]. The records that are there may be of a compatible type or of an older one.
    pub fn append(&self, path: impl AsRef<Path>) -> Result<Writer<T>> {
        at(path.as_ref(), || {
            let (mut file, mut start) = (open_alone(path.as_ref())?, Vec::new());
            let header = self.header(true).enclose(&[])?;
            if !read_more(&mut file, header.len() as u64, &mut start)? && header.starts_with(&start) {
                return self.start(file, path.as_ref());
            }
            file.rewind()?;
            self.go_on(file, &header)
        })
    }

    fn start(&self, mut file: File, path: &Path) -> Result<Writer<T>> {
        if !file.metadata()?.is_file() {
            return self.writer(file);
        }
        cut(&mut file, 0)?;
        let mut writer = self.writer(file)?;
        writer.sync()?;
        sync_folder(path)?;
        Ok(writer)
    }

    /// `own` is this format's header.
    fn go_on(&self, mut file: File, own: &[u8]) -> Result<Writer<T>> {
        let (mut header, mut blocks) = Blocks::open(BufReader::new(&file))?;
        self.choose(&header, true)?;
        loop {
            match (blocks.next(), blocks.loss) {
                (Ok(Block::Records(_)), _) => {}
                (Ok(Block::Header(next)), _) => header = self.choose(&next, true).map(|_| next)?,
                (Ok(Block::End), _) => break,
                (Err(_), Some(loss)) if loss.is_cut || is_torn(&mut blocks.input, loss.offset)? => break,
                (Err(error), _) => return Err(error),
            }
        }
        let Blocks { mut offset, loss, .. } = blocks;
        cut(&mut file, offset)?;
        if header != self.header(true) {
            offset = block::write(&mut file, offset, 0, own)?;
            file.flush()?;
        }
        let mut writer = self.resume(file, offset);
        writer.loss = loss;
        Ok(writer)
    }
}

fn open_alone(path: &Path) -> io::Result<File> {
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    // Elsewhere a lock would keep readers out too. A file system with no locks is written without one.
    if cfg!(unix) && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
        return Err(io::Error::new(io::ErrorKind::ResourceBusy, "another writer has the file open"));
    }
    Ok(file)
}

fn cut(file: &mut File, length: u64) -> io::Result<()> {
    file.set_len(length)?;
    file.seek(SeekFrom::Start(length)).map(drop)
}

/// Whether the unsound block at `start` is the last, and is not an end mark with other data after it. A power cut
/// can leave a last block at its full length, with zeros or stale bytes in it.
fn is_torn(input: &mut BufReader<&File>, start: u64) -> Result<bool> {
    input.seek(SeekFrom::Start(start))?;
    let mut window = Vec::new();
    read_more(input, HEAD as u64, &mut window)?;
    if block::parse_head(start, &window) == Some((0, 0)) {
        return Ok(input.get_ref().metadata()?.len() == start + block::size(0));
    }
    for (offset, byte) in (start + 1..).zip(input.bytes()) {
        window.remove(0);
        window.push(byte?);
        if block::parse_head(offset, &window).is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
