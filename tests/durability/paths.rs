//! Locks, links, owners and pipes.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use gamecodec::file::{self, Format, Reader, Writer};
use gamecodec::{ErrorKind, Result};

use crate::appending::{append, read};
use crate::files::file_of;
use crate::kind;

#[test]
fn a_file_that_a_writer_holds_is_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let [path, soft, hard] = ["log", "soft", "hard"].map(|name| folder.path().join(name));
    let mut writer = Writer::create(&path).unwrap();
    symlink("log", &soft).and_then(|()| fs::hard_link(&path, &hard)).unwrap();
    for name in [&path, &soft, &hard] {
        let error = file::save(name, &1_u8).unwrap_err();
        assert!(error.to_string().ends_with("another writer has the file open"), "{error}");
        let outcome = file::replace(name, |new| new.write_all(b"new"));
        assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::ResourceBusy);
    }
    writer.write(&7_u8).and_then(|()| writer.finish()).unwrap();
    assert_eq!((read::<u8>(&path), fs::read_dir(folder.path()).unwrap().count()), (vec![7], 3));
    file::save(&path, &1_u8).unwrap();
}

#[test]
fn a_writer_that_comes_during_a_replacement_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut writer) = (folder.path().join("log"), None);
    let on_a_new_file = file::replace(&path, |_| Writer::append(&path).map(|new| writer = Some(new)));
    assert_eq!(kind(on_a_new_file), Some(ErrorKind::Io));
    writer.unwrap().write(&7_u8).unwrap();
    assert_eq!(kind(file::replace(&path, |_| append(&path, 8_u8).map(drop))), Some(ErrorKind::Io));
    assert_eq!(read::<u8>(&path), [7]);
}

#[test]
fn saves_do_not_keep_each_other_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    for _ in 0..2 {
        file::replace(&path, |new| file::save(&path, &1_u8).and_then(|()| file::to_writer(&2_u8, new)))
            .unwrap();
        assert_eq!(file::load::<u8>(&path).unwrap(), 2);
    }
}

/// The finished file stands for the copy of its descriptor that a starting child process has.
#[test]
fn a_finished_writer_unlocks_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let _still_open = Writer::<u8>::create(&path).unwrap().finish().unwrap();
    assert_eq!(append(&path, 1_u8).unwrap(), None);
}

#[test]
fn the_owner_and_the_permissions_are_kept_and_a_cut_is_as_private_as_its_log() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("real")).unwrap();
    let (path, link) = (folder.path().join("real/log"), folder.path().join("link"));
    fs::write(&path, &file_of(&Format::new(), &[&[1_u8]])[..30])
        .and_then(|()| symlink(&path, &link))
        .unwrap();
    if chown(&path, Some(1234), Some(4321)).is_err() {
        eprintln!("skipped another owner: only root can give a file away");
    }
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    let access =
        |path: &std::path::Path| fs::metadata(path).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = access(&path);
    let loss = append(&link, 2_u8).unwrap().unwrap();
    let kept = loss.kept_in().unwrap();
    assert_eq!((access(kept), kept.parent()), (before, path.parent()));
    file::save(&link, &2_u8).unwrap();
    assert_eq!(access(&path), before);
}

#[test]
fn a_named_pipe_is_written_to_and_never_appended_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    for other in [&path, folder.path(), "/dev/null".as_ref()] {
        assert!(append(other, 1_u8).unwrap_err().to_string().contains("regular file"));
    }
    std::thread::scope(|scope| {
        let writing = scope.spawn(|| {
            let mut writer = Writer::create(&path)?;
            assert_eq!(kind(writer.sync()), Some(ErrorKind::Io));
            writer.write(&1_u8).and_then(|()| writer.finish()).map(drop)
        });
        std::thread::sleep(std::time::Duration::from_millis(100));
        assert!(!writing.is_finished(), "the writer did not wait for a reader");
        assert_eq!(Reader::open(&path).unwrap().collect::<Result<Vec<u8>>>().unwrap(), [1]);
        writing.join().unwrap().unwrap();
    });
}
