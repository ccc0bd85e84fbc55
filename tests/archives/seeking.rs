//! The index, `seek_record` and `record_count`.

use std::cell::Cell;
use std::fs;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use gamecodec::file::{Format, Reader, Writer};
use gamecodec::{ErrorKind, Result};
use gamecodec_tests::golden::assert_golden;

use crate::{append, block_starts, codings, file_of, formats, kind};

/// Counts the bytes that are read.
struct Counting<'a>(Cursor<&'a [u8]>, &'a Cell<usize>);

impl Read for Counting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|count| self.1.set(self.1.get() + count))
    }
}

impl Seek for Counting<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

fn numbers(count: u32) -> Vec<u32> {
    (0..count).collect()
}

/// Checks a file of the numbers below `count`.
#[track_caller]
fn check_seeks(mut reader: Reader<u32, impl Read + Seek>, count: u32) {
    let mut order = numbers(count + 1);
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    for number in order {
        reader.seek_record(number.into()).unwrap();
        if number % 4 == 0 {
            assert_eq!(reader.record_count().unwrap(), count.into());
        }
        assert!(reader.by_ref().take(9).map(Result::unwrap).eq((number..count).take(9)), "{number}");
    }
    for number in [u64::from(count) + 1, u64::MAX] {
        assert_eq!(kind(reader.seek_record(number)), Some(ErrorKind::OutOfDomain));
        assert!(reader.next().is_none());
    }
    reader.seek_record(0).unwrap();
    assert_eq!(reader.collect::<Result<Vec<_>>>().unwrap(), numbers(count));
}

#[test]
fn the_layout_is_the_one_specified() {
    let file = file_of(&Format::new().indexed(), &[1_u8, 2, 3], 2);
    assert_eq!((file[5], &block_starts(&file)[..3]), (0x09, &[20, 38, 55][..]));
    let code = gamecodec::to_vec(&(2_u64, 3_u64, vec![(20_u64, 0_u64, 0_u64), (18, 2, 0), (17, 1, 0)]));
    let code = code.unwrap();
    let body = [b"\x89IDX", &code[..], &(code.len() as u32 + 8).to_be_bytes()].concat();
    assert_eq!((&file[55..59], &file[67..file.len() - 20]), (&[0; 4][..], &body[..]));
    assert_golden("golden/indexed.game", &file);
}

#[test]
fn every_record_is_reached_in_every_kind_of_file() {
    for (format, count) in formats().iter().flat_map(|format| [(format, 0), (format, 1), (format, 45)]) {
        let file = file_of(format, &numbers(count), 20);
        check_seeks(Reader::new(Cursor::new(&file)).unwrap(), count);

        let mut embedded = BufReader::with_capacity(7, Cursor::new([b"before", &file[..], &file].concat()));
        embedded.read_exact(&mut [0; 6]).unwrap();
        check_seeks(Reader::new(embedded).unwrap().stop_at_end(), count);
    }
}

#[test]
fn a_seek_among_ten_million_records_reads_the_index_and_one_block() {
    let mut writer = Format::new().indexed().writer(Vec::new()).unwrap();
    (0..10_000_000_u32).for_each(|number| writer.write(&((number % 251) as u8)).unwrap());
    let (file, read) = (writer.finish().unwrap(), Cell::new(0));
    let starts = block_starts(&file);
    let index = file.len() - starts[starts.len() - 3];
    assert!(starts.len() > 150 && index < 9 * starts.len());
    for number in [0, 4_321_987, 9_999_999] {
        let mut reader = Reader::<u8, _>::new(Counting(Cursor::new(&file), &read)).unwrap();
        read.set(0);
        reader.seek_record(number).unwrap();
        assert_eq!(reader.next().unwrap().unwrap(), (number % 251) as u8);
        assert!(read.replace(0) <= index + starts[1] - starts[0] + 16);
        assert_eq!(reader.record_count().unwrap(), 10_000_000);
        assert!(read.get() <= index + 32);
    }
}

#[test]
fn with_no_index_a_seek_reads_each_head_once() {
    let (file, read) = (file_of(&Format::new(), &[7_u8; 50_000], 500), Cell::new(0));
    let mut reader = Reader::<u8, _>::new(Counting(Cursor::new(&file), &read)).unwrap();
    for (number, heads) in [(49_999, 100), (25_001, 1)] {
        read.set(0);
        reader.seek_record(number).unwrap();
        assert!(read.get() <= 12 * heads + 516 + 16, "{}", read.get());
    }
}

#[test]
fn the_index_is_thinned_so_that_it_stays_small() {
    let (file, read) = (file_of(&Format::new().indexed(), &numbers(140_000), 1), Cell::new(0));
    let starts = block_starts(&file);
    let body = &file[starts[140_000] + 16..starts[140_001] - 8];
    let (blocks, _, entries): (u64, u64, Vec<(u64, u64, u64)>) = gamecodec::from_slice(body).unwrap();
    assert_eq!((blocks, entries.len()), (140_000, 35_001));
    assert!(entries[1..].iter().all(|&(_, records, _)| records == 4));

    let mut reader = Reader::<u32, _>::new(Counting(Cursor::new(&file), &read)).unwrap();
    assert_eq!(reader.record_count().unwrap(), 140_000);
    for number in (65_530..65_545).chain([139_999, 3]) {
        read.set(0);
        reader.seek_record(number.into()).unwrap();
        assert_eq!(reader.next().unwrap().unwrap(), number);
        assert!(read.get() < 3 * 12 + 24);
    }
}

#[test]
fn appending_keeps_the_index_or_adds_one() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in codings().into_iter().enumerate() {
        let (path, indexed) = (folder.path().join(name.to_string()), format.clone().indexed());
        append(&indexed, &path, 0..10);
        let mut early = Reader::<u32>::open(&path).unwrap();
        assert_eq!(early.record_count().unwrap(), 10);
        append(&Format::new(), &path, 10..20_u32);
        assert_eq!(fs::read(&path).unwrap(), file_of(&indexed, &numbers(20), 10));
        check_seeks(early, 20);

        fs::write(&path, file_of(&format, &numbers(20), 5)).unwrap();
        append(&indexed, &path, 20..25);
        let mut file = fs::read(&path).unwrap();
        check_seeks(Reader::new(Cursor::new(&file)).unwrap(), 25);
        // Only an index leads past a damaged head.
        let first = block_starts(&file)[0];
        file[first] ^= 1;
        let mut reader = Reader::<u32, _>::new(Cursor::new(&file)).unwrap();
        reader.seek_record(7).unwrap();
        assert!(reader.map(Result::unwrap).eq(7..25));
    }
}

#[test]
fn a_seek_crosses_changes_of_type_and_coding() {
    let folder = tempfile::tempdir().unwrap();
    for (name, first) in formats::<u8>().iter().enumerate() {
        let path = folder.path().join(name.to_string());
        append(first, &path, 0..10);
        let mut count = 10;
        for format in codings().into_iter().chain([Format::new().plain()]) {
            let format = format.with_older(|old: u8| u32::from(old));
            append(&format, &path, count..count + 10);
            count += 10;
            check_seeks(format.open(&path).unwrap(), count);
        }
        let mut narrow = Reader::<u8>::open(&path).unwrap();
        assert_eq!(kind(narrow.seek_record(15)), Some(ErrorKind::WrongType));
        narrow.seek_record(4).unwrap();
        assert_eq!(narrow.next().unwrap().unwrap(), 4);
    }
}

#[test]
fn a_file_cut_at_any_byte_is_sought_in_and_appended_to() {
    let folder = tempfile::tempdir().unwrap();
    let (path, format) = (folder.path().join("log"), Format::new().indexed());
    let file = file_of(&format, &numbers(6), 3);
    let starts = block_starts(&file);
    for cut in starts[0]..file.len() {
        let whole = 3 * starts[1..3].iter().filter(|&&end| end <= cut).count() as u32;
        let mut reader = Reader::<u32, _>::new(Cursor::new(&file[..cut])).unwrap();
        assert_eq!(kind(reader.record_count()), Some(ErrorKind::Truncated));
        assert_eq!(reader.loss().unwrap().records_before(), whole.into());
        assert_eq!(kind(reader.seek_record(u64::from(whole) + 1)), Some(ErrorKind::Truncated));
        for number in 0..=whole {
            reader.seek_record(number.into()).unwrap();
            assert_eq!(reader.next().unwrap().ok(), Some(number).filter(|_| number < whole));
        }
        fs::write(&path, &file[..cut]).unwrap();
        append(&Format::new(), &path, whole..whole + 3);
        assert_eq!(fs::read(&path).unwrap(), file_of(&format, &numbers(whole + 3), 3));
    }
}

#[test]
fn a_damaged_index_is_reported_and_never_followed() {
    let folder = tempfile::tempdir().unwrap();
    let (path, format) = (folder.path().join("log"), Format::new().indexed());
    let file = file_of(&format, &numbers(9), 3);
    let starts = block_starts(&file);
    for at in starts[3]..starts[4] {
        let mut damaged = file.clone();
        damaged[at] ^= 4;
        let mut reader = Reader::<u32, _>::new(Cursor::new(&damaged)).unwrap();
        reader.seek_record(7).unwrap();
        assert!(reader.by_ref().take(2).map(Result::unwrap).eq(7..9));
        assert_eq!(kind(reader.next().unwrap()), Some(ErrorKind::Damaged));

        fs::write(&path, &damaged).unwrap();
        let appended = Writer::<u32>::append(&path).and_then(Writer::finish);
        // With a damaged head, it might have been a block of records.
        let expected = if at < starts[3] + 12 { (false, &damaged) } else { (true, &file) };
        assert_eq!((appended.is_ok(), &fs::read(&path).unwrap()), expected);
    }
}

#[test]
fn bytes_after_the_end_are_noticed_in_a_later_read() {
    for format in formats() {
        let file = [file_of(&format, &numbers(3), 3), vec![0]].concat();
        let open =
            || Reader::<u32, _>::new(BufReader::with_capacity(file.len() - 1, Cursor::new(&file))).unwrap();
        assert_eq!(kind(open().wait_for_close().last().unwrap()), Some(ErrorKind::Damaged));
        assert_eq!(kind(open().record_count()), Some(ErrorKind::Damaged));
        let mut sought = open();
        sought.seek_record(1).unwrap();
        assert_eq!(kind(sought.last().unwrap()), Some(ErrorKind::Damaged));
    }
}

#[cfg(feature = "description")]
#[test]
fn a_quick_summary_agrees_with_a_full_one() {
    use gamecodec::file::{AnyFile, Summary};
    let figures = |all: Summary| {
        let description = all.last_description.as_ref().map(|own| own.fingerprint());
        (
            all.values,
            all.blocks,
            all.bytes,
            all.code_bytes,
            all.loss,
            description,
            all.ranges(0),
            all.ranges(1 << 20),
        )
    };
    let folder = tempfile::tempdir().unwrap();
    for (name, first) in formats::<u8>().into_iter().enumerate() {
        let path = folder.path().join(name.to_string());
        append(&first.described(), &path, 0..10);
        append(&Format::new().described().with_older(|old: u8| u32::from(old)), &path, 10..25);
        let file = fs::read(&path).unwrap();
        for file in [&file[..], &file[..file.len() - 3]] {
            let open = || AnyFile::new(Cursor::new(file)).unwrap();
            let (quick, full) =
                (figures(open().quick_summary().unwrap()), figures(open().summary().unwrap()));
            assert_eq!((&quick.6[..], quick.7.len()), (&[0..10, 10..25][..], 1));
            assert_eq!(quick.5, Some(gamecodec::Fingerprint::of::<u32>()));
            assert_eq!(quick, full);
        }
        let at = block_starts(&file)[0] + 14;
        let shortened = [&file[..at], &file[at + 1..]].concat();
        let open = || AnyFile::new(Cursor::new(&shortened)).unwrap();
        assert_eq!(open().quick_summary().unwrap().loss, open().summary().unwrap().loss);
    }
}
