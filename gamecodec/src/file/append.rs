//! Starting a file of records on disk, and going on with one after a crash.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom};
use std::path::Path;

use super::atomic::sync_folder;
use super::block::{AfterEnd, Block, BlockWriter, Blocks, Position};
use super::coding::Coding;
use super::header::Header;
use super::index::Index;
use super::lock::Lock;
use super::recover::{is_torn, is_torn_header, keep_tail, read_from};
use super::{Format, Loss, Writer, at, disk};
use crate::error::{Error, ErrorKind, Refusal, Result};
use crate::game::{Game, GameCodec};

impl<T: GameCodec> Writer<T> {
    /// Starts a file at `path`, emptying any that is there. To keep the old one until the new one is whole, use
    /// [`new`](Self::new) inside [`replace`](super::replace).
    ///
    /// It only writes, so on a named pipe it waits for a reader.
    ///
    /// # Errors
    /// [`Io`](crate::ErrorKind::Io), also on Unix if another writer has the file.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        Format::new().create(path)
    }

    /// Goes on with the file at `path`, in the coding that it has, or starts one. It checks all of the file first.
    ///
    /// A torn end is moved to a new file in the same folder, which [`loss`](Self::loss) names. That file has the
    /// log's owner and permissions, and is synced before anything is cut. The log and its folder are synced too.
    /// A torn index is made anew, and a file that has only zeros in place of its header and all else is started again.
    ///
    /// # Errors
    /// As for [`create`](Self::create) and [`load`](super::load). It is [`Damaged`](crate::ErrorKind::Damaged) if a
    /// block that fails its check has a sound one after it, and [`Io`](crate::ErrorKind::Io) for what is not a
    /// regular file. A file that is refused is unchanged, and [`salvage`](super::salvage) copies what is sound in it.
    pub fn append(path: impl AsRef<Path>) -> Result<Self> {
        Format::new().append(path)
    }
}

impl<T, G> Writer<T, File, G> {
    /// What [`append`](Self::append) cut off, if the file's last writer did not finish.
    pub fn loss(&self) -> Option<Loss> {
        self.loss
    }

    /// As [`flush`](Self::flush), and waits for the disk. The records so far then outlast a power cut.
    ///
    /// # Errors
    /// [`Io`](crate::ErrorKind::Io). Every later call then fails, since the system may have dropped what it could
    /// not write. A pipe, which cannot be synced at all, gives an error and stays usable.
    pub fn sync(&mut self) -> Result<()> {
        use io::ErrorKind::{InvalidInput, Unsupported};
        self.flush()?;
        let synced = self.with_stream(|_, file| match disk::call("sync", || file.sync_data()) {
            Err(error) if !matches!(error.kind(), InvalidInput | Unsupported) => Err(error.into()),
            outcome => Ok(outcome),
        })?;
        Ok(synced?)
    }
}

impl<T, G: Game<T> + Clone> Format<T, G> {
    /// As [`Writer::create`].
    pub fn create(&self, path: impl AsRef<Path>) -> Result<Writer<T, File, G>> {
        let path = path.as_ref();
        at(path, || {
            // A type with no description must not leave an empty file.
            self.header(true)?;
            let (file, lock) =
                Lock::exclusive(path, File::options().write(true).create(true).truncate(false))?;
            if !disk::call("stat", || file.metadata())?.is_file() {
                return self.writer(file);
            }
            self.go_on(file, lock, path, Sound::default())
        })
    }

    /// As [`Writer::append`]. The records that are there may be of a compatible type or of an older one. The new
    /// ones are in the file's latest coding, unless this format names one. A described file stays so, if this type can be described.
    pub fn append(&self, path: impl AsRef<Path>) -> Result<Writer<T, File, G>> {
        let path = path.as_ref();
        at(path, || {
            self.header(true)?;
            // Even opening a pipe would disturb its reader.
            if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
                let refusal = Refusal("only a regular file can be appended to");
                return Err(io::Error::new(io::ErrorKind::InvalidInput, refusal).into());
            }
            let mut options = File::options();
            let (file, lock) =
                Lock::exclusive(path, options.read(true).write(true).create(true).truncate(false))?;
            let mut sound = self.check(&file)?;
            if let Some(loss) = &mut sound.loss {
                loss.kept_in = keep_tail(&file, path, sound.end.offset)?;
            }
            self.go_on(file, lock, path, sound)
        })
    }

    /// Finds where the sound part of a file ends, unless more than a torn end follows it.
    fn check(&self, file: &File) -> Result<Sound> {
        let (mut header, mut blocks) = match Blocks::open(read_from(file, 0)?) {
            Ok(opened) => opened,
            Err(error) if error.kind() == ErrorKind::Io => return Err(error),
            Err(error) => return self.check_torn_header(file)?.ok_or(error),
        };
        self.choose(&header, true)?;
        blocks.after_end = AfterEnd::Read;
        let mut index = Index::default();
        loop {
            match (blocks.next_into(&mut index), blocks.loss) {
                (Ok(Block::Records(_)), _) => {}
                (Ok(Block::Header(next)), _) => header = self.choose(&next, true).map(|_| next)?,
                (Ok(Block::End), _) => break,
                (Err(_), Some(loss)) if is_torn(&mut blocks.input, loss.offset)? => break,
                (Err(_), Some(loss)) => return Err(refusal(loss.into_damage())),
                (Err(error), None) => return Err(error),
            }
        }
        Ok(Sound { end: blocks.at, index, header: Some(header), loss: blocks.loss })
    }

    /// The same for a file with no sound header, if it is one that this type's writer had only begun.
    fn check_torn_header(&self, file: &File) -> Result<Option<Sound>> {
        for (coding, is_indexed) in Coding::ALL.iter().flat_map(|&coding| [(coding, false), (coding, true)]) {
            let header = Header { coding, is_indexed, ..self.header(true)? }.enclose(&[])?;
            if is_torn_header(file, &header)? {
                // No record can have been in less than a header.
                let is_short = disk::call("stat", || file.metadata())?.len() < header.len() as u64;
                return Ok(Some(Sound { loss: (!is_short).then_some(Loss::ALL), ..Sound::default() }));
            }
        }
        Ok(None)
    }

    /// A writer after the sound part of `file`.
    fn go_on(
        &self,
        mut file: File,
        lock: Option<Lock>,
        path: &Path,
        Sound { end, index, header: latest, loss }: Sound,
    ) -> Result<Writer<T, File, G>> {
        let mut own = self.header(true)?;
        own.coding = self.coding.or(latest.as_ref().map(|latest| latest.coding)).unwrap_or(own.coding);
        own.is_indexed |= latest.as_ref().is_some_and(|latest| latest.is_indexed);
        if let Some(latest) = latest.as_ref().filter(|latest| latest.schema == own.schema) {
            own.description = own.description.or(latest.description.clone());
        }
        // Without one, a reader of the file's description would stop at the records of this version.
        #[cfg(feature = "description")]
        if own.description.is_none() && latest.as_ref().is_some_and(|latest| latest.description.is_some()) {
            own.description =
                crate::description::Description::of_game(&self.game).ok().map(|own| own.to_json().into());
        }
        disk::call("cut", || file.set_len(end.offset))?;
        disk::call("seek", || file.seek(SeekFrom::Start(end.offset)))?;
        let mut blocks = BlockWriter { at: end, index: own.is_indexed.then_some(index) };
        if latest.as_ref() != Some(&own) {
            blocks.envelope(&mut file, &own)?;
        }
        // Else a power cut could bring the old end mark back, with new blocks after it.
        disk::call("sync", || file.sync_data())?;
        // An earlier writer may have died before it made the name durable.
        sync_folder(path)?;
        let mut writer = self.resume(file, lock, blocks, own.coding);
        writer.loss = loss;
        Ok(writer)
    }
}

/// Unlike a reader's error, it says why `append` does not recover as it does from a torn end.
fn refusal(loss: Loss) -> Error {
    let why = "appending would cut off what may be sound records, so nothing was changed";
    Error::new(ErrorKind::Damaged, format_args!("{why}; {loss}"))
}

/// The part of a file that a writer keeps.
#[derive(Default)]
struct Sound {
    end: Position,
    index: Index,
    /// The latest in that part.
    header: Option<Header>,
    loss: Option<Loss>,
}
