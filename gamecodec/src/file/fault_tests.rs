//! A failure, a short write and a panic at each I/O call in turn.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;
use std::{boxed::Box, fs, io, vec};

use super::{Format, Reader, Writer, load, save};
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    Fail,
    ShortWrite,
    Panic,
    /// This call fails and so does every later one, as if the process had died.
    Die,
}

std::thread_local! {
    /// The fault, and how many calls come before it.
    static PLAN: Cell<Option<(Fault, usize)>> = const { Cell::new(None) };
    static CALLS: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

/// Notes a call, and fails in its place if that is planned. `half` does part of its work.
pub(super) fn before(name: &'static str, half: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let Some((fault, at)) = PLAN.get() else { return Ok(()) };
    let index = CALLS.with_borrow(Vec::len);
    CALLS.with_borrow_mut(|calls| calls.push(name));
    match fault {
        Fault::Die if index >= at => {}
        _ if index != at => return Ok(()),
        Fault::ShortWrite => half()?,
        Fault::Panic => half().map(|()| resume_unwind(Box::new(())))?,
        Fault::Fail | Fault::Die => {}
    }
    Err(io::ErrorKind::StorageFull.into())
}

/// Runs `work` with a fault at one call. Returns whether it succeeded, and the calls that it made.
fn run(fault: Fault, at: usize, work: impl FnOnce() -> Result<()>) -> (bool, Vec<&'static str>) {
    PLAN.set(Some((fault, at)));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    PLAN.set(None);
    (matches!(outcome, Ok(Ok(()))), CALLS.take())
}

/// Calls `trial` with each fault at each call, in a new folder, until it says that the fault was not reached.
fn for_each_fault(trial: impl Fn(&Path, Fault, usize) -> (bool, Vec<&'static str>)) {
    for fault in [Fault::Fail, Fault::ShortWrite, Fault::Panic, Fault::Die] {
        for at in 0.. {
            let folder = tempfile::tempdir().unwrap();
            let (is_ok, calls) = trial(&folder.path().join("file"), fault, at);
            assert_eq!(is_ok, calls.len() <= at, "{fault:?} at {at} of {calls:?}");
            if is_ok {
                assert!(at > 3);
                break;
            }
        }
    }
}

fn files_beside(path: &Path) -> Vec<Vec<u8>> {
    let paths = fs::read_dir(path.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|other| other != path).map(|other| fs::read(other).unwrap()).collect()
}

#[test]
fn a_save_leaves_the_old_value_or_the_new() {
    for old in [None, Some(1_u32)] {
        for_each_fault(|path, fault, at| {
            old.inspect(|old| save(path, old).unwrap());
            let (is_ok, calls) = run(fault, at, || save(path, &2_u32));
            let is_renamed = calls.contains(&"sync folder");
            let found = path.exists().then(|| load::<u32>(path).unwrap());
            assert_eq!(found, if is_renamed { Some(2) } else { old });
            assert!(files_beside(path).is_empty());
            Writer::<u32>::create(path).expect("the lock is free");
            (is_ok, calls)
        });
    }
}

/// A file of the records 0 and 1, in a block each, with no end mark.
fn unfinished() -> Vec<u8> {
    let mut writer = Writer::new(Vec::new()).unwrap();
    (0..2_u32).for_each(|record| writer.write(&record).and_then(|()| writer.flush()).unwrap());
    let bytes = writer.finish().unwrap();
    bytes[..bytes.len() - 16].to_vec()
}

fn check_seeks(path: &Path, records: &[u32]) {
    let mut reader = Reader::<u32>::open(path).unwrap();
    assert_eq!(reader.record_count().unwrap(), records.len() as u64);
    for (number, &record) in records.iter().enumerate().rev() {
        reader.seek_record(number as u64).unwrap();
        assert_eq!(reader.next().unwrap().unwrap(), record);
    }
}

/// Opens a writer on a file that holds `sound` and `torn`, and goes on after every error.
fn check_writer(open: impl Fn(&Path) -> Result<Writer<u32>>, sound: &[u8], torn: &[u8]) {
    let old = if sound.is_empty() { 0 } else { 2 };
    for_each_fault(|path, fault, at| {
        let before = [sound, torn].concat();
        if !before.is_empty() {
            fs::write(path, &before).unwrap();
        }
        let mut synced = old;
        let outcome = run(fault, at, || {
            let (mut writer, mut has_failed) = (open(path)?, false);
            for record in old..old + 2 {
                let step = AssertUnwindSafe(|| writer.write(&record).and_then(|()| writer.sync()));
                if matches!(catch_unwind(step), Ok(Ok(()))) {
                    synced = if has_failed { u32::MAX } else { record + 1 };
                } else {
                    has_failed = true;
                }
            }
            writer.write(&(old + 2))?;
            writer.finish().map(drop)
        });
        let after = fs::read(path).unwrap_or_default();
        assert!(after.starts_with(sound));
        assert!(torn.is_empty() || after == before || files_beside(path) == [torn], "{fault:?} at {at}");

        let found =
            Reader::<u32>::open(path).map_or(Vec::new(), |reader| reader.map_while(Result::ok).collect());
        assert!(found.len() as u32 >= synced && found.iter().copied().eq(0..found.len() as u32));
        let mut next = Writer::append(path).unwrap();
        next.write(&99_u32).and_then(|()| next.finish()).unwrap();
        let all = Reader::open(path).unwrap().collect::<Result<Vec<u32>>>().unwrap();
        assert_eq!(all, [found, vec![99]].concat());
        check_seeks(path, &all);
        outcome
    });
}

#[test]
fn every_synced_record_reads_back_and_no_byte_is_destroyed() {
    let formats = [
        Format::new(),
        #[cfg(feature = "adaptive")]
        Format::new().adaptive().indexed(),
    ];
    for format in formats {
        check_writer(|path| format.create(path), &[], &[]);
        for (sound, torn) in
            [(vec![], &[][..]), (vec![], &[0; 40]), (unfinished(), &[]), (unfinished(), &[7; 40])]
        {
            check_writer(|path| format.append(path), &sound, torn);
        }
    }
}

#[test]
fn appending_to_a_finished_file_keeps_its_records() {
    for format in [Format::new(), Format::new().indexed()] {
        for_each_fault(|path, fault, at| {
            format.create(path).unwrap().write(&5_u32).unwrap();
            let outcome = run(fault, at, || Writer::<u32>::append(path)?.finish().map(drop));
            Writer::append(path).unwrap().write(&6_u32).unwrap();
            assert_eq!(Reader::open(path).unwrap().collect::<Result<Vec<u32>>>().unwrap(), [5, 6]);
            check_seeks(path, &[5, 6]);
            outcome
        });
    }
}

/// Only this order keeps the promises through a power cut.
#[test]
fn bytes_are_durable_before_their_old_copy_goes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    let changes = |work: &dyn Fn() -> Result<()>| {
        let (_, mut calls) = run(Fault::Fail, usize::MAX, work);
        calls.retain(|name| ["write", "sync", "sync folder", "rename", "cut"].contains(name));
        calls.dedup();
        calls.join(", ")
    };
    assert_eq!(changes(&|| save(&path, &1_u8)), "write, sync, rename, sync folder");
    fs::write(&path, [unfinished(), vec![7; 40]].concat()).unwrap();
    assert_eq!(
        changes(&|| Writer::<u32>::append(&path).map(drop)),
        "write, sync, sync folder, cut, sync, sync folder, write"
    );
}
