//! Replacing a file so that a crash leaves the old one or the new one.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use super::disk;
use super::lock::Lock;
use crate::error::Refusal;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Puts what `fill` writes at `path`, atomically and durably.
///
/// `fill` gets a new file in the same folder. That is synced and renamed over `path`, and then the folder is
/// synced. The old file's permissions are kept, and so are its owner and group where the process may set them.
/// Access control lists and extended attributes are not. A symbolic link is followed. Other hard links keep the old
/// contents. A device or a pipe cannot be replaced, and is written to directly. A process that is killed meanwhile
/// leaves a file named `.tmp…` behind.
///
/// On Windows the rename is not written through, so a power cut soon after it can bring the old file back.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("notes");
/// gamecodec::file::replace(&path, |file| file.write_all(b"whole or not at all"))?;
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// That of `fill` or of the file system, `PermissionDenied` for a read-only file, or on Unix `ResourceBusy` for
/// one that a [`Writer`](super::Writer) has open. The old file is then as it was, unless only the last sync failed.
pub fn replace<E: From<io::Error>>(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut File) -> Result<(), E>,
) -> Result<(), E> {
    let old = match disk::call("stat", || fs::metadata(&path)) {
        Ok(old) if !old.is_file() => return fill(&mut File::options().write(true).open(path)?),
        Ok(old) if old.permissions().readonly() => {
            return Err(
                io::Error::new(io::ErrorKind::PermissionDenied, Refusal("the file is read-only")).into()
            );
        }
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    let path = follow_links(path.as_ref());
    let _old_lock = Lock::shared(&path)?;
    let mut new = create_beside(&path, &Builder::new(), old.as_ref())?;
    fill(new.as_file_mut())?;
    disk::call("sync", || new.as_file().sync_all())?;
    rename(new, &path)?;
    Ok(sync_folder(&path)?)
}

/// Gives `new` the name `path`, unless a writer has come to a file there while `new` was filled.
fn rename(new: NamedTempFile, path: &Path) -> io::Result<()> {
    let Err(failure) = disk::call("rename", || Ok(new.persist_noclobber(path)))? else { return Ok(()) };
    let _lock = Lock::shared(path)?;
    disk::call("rename", || Ok(failure.file.persist(path)?)).map(drop)
}

/// A temporary file in the folder of `path`, with the owner and permissions of `like`, or those of any new file.
pub(super) fn create_beside(
    path: &Path,
    name: &Builder<'_, '_>,
    like: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    if like.is_some() {
        // Whoever opened it before it had its permissions could read it afterwards.
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let new = disk::call("create", || name.make_in(folder(path), |name| options.open(name)))?;
    let Some(like) = like else { return Ok(new) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away. Others may set a group that they are in.
        let give_to = |owner| fchown(new.as_file(), owner, Some(like.gid()));
        let _ = give_to(Some(like.uid())).or_else(|_| give_to(None));
    }
    disk::call("chmod", || new.as_file().set_permissions(like.permissions()))?;
    Ok(new)
}

/// The file that `path` leads to, which need not exist.
pub(super) fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder(&path).join(target);
    }
    path
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes a file's name durable, where the system has a way to.
pub(super) fn sync_folder(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    if !cfg!(unix) {
        return Ok(());
    }
    match disk::call("sync folder", || File::open(folder(&follow_links(path)))?.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => Ok(()),
        outcome => outcome,
    }
}
