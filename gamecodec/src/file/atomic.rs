//! Replacing a file so that a crash leaves the old one or the new one.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Puts what `fill` writes at `path`, atomically and durably.
///
/// `fill` gets a new file in the same folder. That is synced and renamed over `path`, and then the folder is
/// synced. The old file's permissions are kept, and a symbolic link is followed. A device or a pipe cannot be
/// replaced, and is written to directly. A process that is killed meanwhile leaves a file named `.tmp…` behind.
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
/// That of `fill` or of the file system, or `PermissionDenied` for a read-only file. The old file is then as it
/// was, unless only the last sync failed.
pub fn replace<E: From<io::Error>>(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut File) -> Result<(), E>,
) -> Result<(), E> {
    let old = match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return fill(&mut File::options().write(true).open(path)?),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only").into());
        }
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    let path = follow_links(path.as_ref());
    // Made this way it has the permissions of any new file, where a temporary one would be private.
    let mut new = tempfile::Builder::new().make_in(folder(&path), |name| File::create_new(name))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    fill(new.as_file_mut())?;
    new.as_file().sync_all()?;
    new.persist(&path).map_err(|failure| failure.error)?;
    Ok(sync_folder(&path)?)
}

/// The file that `path` leads to, which need not exist.
fn follow_links(path: &Path) -> PathBuf {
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
    match File::open(folder(path)).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => Ok(()),
        outcome => outcome,
    }
}
