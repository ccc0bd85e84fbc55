//! Reading and copying past damage.

use std::io::Cursor;
use std::ops::Range;

use gamecodec::file::{self, Format, Reader, SalvageReader, Skipped};
use gamecodec::{ErrorKind, GameCodec, Result};

use crate::{append, block_starts, codings, file_of, formats, kind};

/// The bytes of a range are replaced by others.
#[derive(Clone, Debug)]
struct Damage(Range<usize>, Vec<u8>);

impl Damage {
    /// Flipped, zeroed, deleted and inserted bytes, a few and many.
    fn all_at(file: &[u8], at: usize) -> Vec<Self> {
        let (span, mut rng) =
            (|length: usize| at..file.len().min(at + length), fastrand::Rng::with_seed(at as u64));
        let mut all = vec![Self(span(1), vec![file[at] ^ 1 << (at % 8)])];
        for length in [1, 7, 45] {
            all.push(Self(span(length), vec![0; span(length).len()]));
            all.push(Self(span(length), Vec::new()));
            all.push(Self(span(0), (0..2 * length - 1).map(|_| rng.u8(..)).collect()));
        }
        all.retain(|damage| damage.apply(file) != file);
        all
    }

    fn apply(&self, file: &[u8]) -> Vec<u8> {
        [&file[..self.0.start], &self.1, &file[self.0.end..]].concat()
    }

    fn touches(&self, bytes: Range<usize>) -> bool {
        self.0.start < bytes.end && bytes.start < self.0.end
    }
}

fn flipped(file: &[u8], at: usize) -> Vec<u8> {
    Damage(at..at + 1, vec![file[at] ^ 0x10]).apply(file)
}

fn read<T: GameCodec>(format: &Format<T>, file: &[u8]) -> Result<(Vec<T>, Vec<Skipped>)> {
    let mut reader = format.salvage_reader(Cursor::new(file))?;
    Ok((reader.by_ref().collect::<Result<_>>()?, reader.skipped().to_vec()))
}

fn report(skipped: &[Skipped]) -> String {
    skipped.iter().map(Skipped::to_string).collect::<Vec<_>>().join("; ")
}

/// A record starts with its number.
type Row = (u16, u32);

fn rows(count: u16) -> Vec<Row> {
    (0..count).map(|number| (number, 900_000 + u32::from(number))).collect()
}

/// Checks that a file with `per_block` rows in each block has lost only what the damage touched, and that the
/// report is true.
#[track_caller]
fn check(file: &[u8], all: &[Row], per_block: usize, damage: &Damage) -> Vec<Skipped> {
    let (damaged, starts) = (damage.apply(file), block_starts(file));
    let mut copy = Vec::new();
    let file::Salvaged { records, skipped, .. } =
        Format::<Row>::new().salvage(Cursor::new(&damaged), &mut copy).unwrap();
    let found = Reader::new(copy.as_slice()).unwrap().collect::<Result<Vec<Row>>>().unwrap();
    let context = format!("{damage:?} of {starts:?}: {}", report(&skipped));
    assert!(records == found.len() as u64 && !skipped.is_empty(), "{context}");
    assert!(found.is_sorted_by(|a, b| a < b) && found.iter().all(|row| all.contains(row)), "{context}");
    for (block, rows) in all.chunks(per_block).enumerate() {
        assert!(found.contains(&rows[0]) || damage.touches(starts[block]..starts[block + 1]), "{context}");
    }
    let lost: Vec<u64> = all.iter().filter(|row| !found.contains(row)).map(|row| row.0.into()).collect();
    if let Some(ranges) = skipped.iter().map(Skipped::records).collect::<Option<Vec<_>>>() {
        assert_eq!(ranges.into_iter().flatten().collect::<Vec<_>>(), lost, "{context}");
    }
    // What is not skipped is whole parts of the file as it was written, in order.
    let mut kept = damaged.clone();
    skipped
        .iter()
        .rev()
        .for_each(|part| drop(kept.drain(part.bytes().start as usize..part.bytes().end as usize)));
    let mut rest = kept.as_slice();
    for part in [&[0], &starts[..]].concat().windows(2) {
        rest = rest.strip_prefix(&file[part[0]..part[1]]).unwrap_or(rest);
    }
    assert!(rest.is_empty(), "{context}");
    skipped
}

#[test]
fn damage_at_any_byte_loses_only_the_blocks_that_it_touches() {
    let all = rows(5 * 6);
    for (number, format) in formats().iter().enumerate() {
        let (file, is_indexed) = (file_of(format, &all, 6), number % 2 == 1);
        let starts = block_starts(&file);
        // Compressed blocks are slow to decode, and differ from plain ones only in that.
        for at in (0..file.len()).step_by(if number < 2 { 1 } else { 7 }) {
            for damage in Damage::all_at(&file, at) {
                let skipped = check(&file, &all, 6, &damage);
                if is_indexed && damage.0.end < starts[5] {
                    assert!(skipped.iter().all(|part| part.records().is_some()), "{damage:?}");
                }
            }
        }
    }
}

#[test]
fn the_report_is_exact() {
    let file = file_of(&Format::new(), &[0_u8, 1, 2, 3, 4, 5, 6, 7], 2);
    assert_eq!(block_starts(&file), [20, 38, 56, 74, 92, 108]);
    let without = |bytes: Range<usize>| Damage(bytes, Vec::new()).apply(&file);
    let cases = [
        (file.clone(), ""),
        (flipped(&file, 9), "skipped bytes 0..20: no record is lost"),
        (flipped(&file, 50), "skipped bytes 38..56: records 2..4 are lost"),
        (flipped(&flipped(&file, 50), 68), "skipped bytes 38..74: records 2..6 are lost"),
        (without(50..51), "skipped bytes 38..55: records 2..4 are lost"),
        (
            without(38..56),
            "something is missing at byte 38: an unknown count of records is lost, from number 2",
        ),
        (
            flipped(&flipped(&file, 21), 68),
            "skipped bytes 20..38: an unknown count of records is lost, from number 0; \
             skipped bytes 56..74: 2 records are lost",
        ),
        (Damage(56..56, vec![9; 500]).apply(&file), "skipped bytes 56..556: no record is lost"),
        (without(80..108), "skipped bytes 74..80: an unknown count of records is lost, from number 6"),
        (flipped(&file, 107), "skipped bytes 92..108: no record is lost"),
        (file.repeat(2), "skipped bytes 108..216: an unknown count of records is lost, from number 8"),
    ];
    for (damaged, expected) in cases {
        assert_eq!(report(&read::<u8>(&Format::new(), &damaged).unwrap().1), expected);
        assert_eq!(report(&file::salvage(Cursor::new(damaged), Vec::new()).unwrap().skipped), expected);
    }
}

#[test]
fn many_faults_in_one_file() {
    let (all, mut rng) = (rows(400), fastrand::Rng::with_seed(5));
    for format in [Format::new(), Format::new().indexed()] {
        let file = file_of(&format, &all, 10);
        let starts = block_starts(&file);
        for round in 0..60 {
            // Half of the files were never finished.
            let mut damaged = file[..if round % 2 == 0 { file.len() } else { starts[40] }].to_vec();
            let mut whole = all.clone();
            for block in (0..40).rev().filter(|block| (block + round) % 5 < 2) {
                let within = Damage::all_at(&file, rng.usize(starts[block] + 1..starts[block + 1] - 8));
                damaged = rng.choice(&within[..within.len() - 3]).unwrap().apply(&damaged);
                whole.drain(10 * block..10 * block + 10);
            }
            let (found, skipped) = read(&format, &damaged).unwrap();
            assert!(found.iter().all(|row| all.contains(row)) && found.is_sorted_by(|a, b| a < b));
            assert!(whole.iter().all(|row| found.contains(row)), "{round}: {}", report(&skipped));
        }
    }
}

#[test]
fn a_sound_file_is_copied_to_the_same_bytes() {
    for (format, count) in formats().iter().flat_map(|format| [(format, 0), (format, 20)]) {
        let (file, mut copy) = (file_of(format, &rows(count), 6), Vec::new());
        assert!(file::salvage(Cursor::new(&file), &mut copy).unwrap().skipped.is_empty());
        assert_eq!(copy, file);
    }
}

#[test]
fn what_is_no_file_of_these_records_is_refused() {
    let open = |file: &[u8]| kind(SalvageReader::<Row, _>::new(Cursor::new(file)));
    let other = file_of(&Format::new(), &["a longer text than any row".to_owned()], 1);
    assert_eq!(open(&[]), Some(ErrorKind::Truncated));
    assert_eq!(open(&[7; 300]), Some(ErrorKind::UnknownFormat));
    assert_eq!(open(&file::to_vec(&rows(1)[0]).unwrap()), Some(ErrorKind::WrongType));
    assert_eq!(open(&flipped(&other, 8)), Some(ErrorKind::WrongType));
    let mut newer = file_of(&Format::new(), &rows(3), 1);
    newer[4] = 2;
    let checksum = crc32fast::hash(&newer[..16]).to_be_bytes();
    newer[16..20].copy_from_slice(&checksum);
    assert_eq!(open(&newer), Some(ErrorKind::NewerFormat));
    let headless = Damage(0..20, vec![0; 20]).apply(&other);
    assert_eq!(open(&headless), Some(ErrorKind::UnknownFormat));
    assert_eq!(kind(file::salvage(Cursor::new(headless), Vec::new())), Some(ErrorKind::UnknownFormat));
}

#[cfg(feature = "description")]
#[test]
fn one_wrong_byte_in_a_header_is_corrected_and_more_cost_only_the_description() {
    let file = file_of(&Format::new().described().indexed(), &rows(9), 3);
    for at in 0..block_starts(&file)[0] {
        let mut copy = Vec::new();
        file::salvage(Cursor::new(Damage(at..at + 1, vec![!file[at]]).apply(&file)), &mut copy).unwrap();
        assert!(copy == file, "{at}");
    }
    let (damaged, mut bare, mut whole) = (Damage(40..60, Vec::new()).apply(&file), Vec::new(), Vec::new());
    file::salvage(Cursor::new(&damaged), &mut bare).unwrap();
    assert_eq!(bare, file_of(&Format::new().indexed(), &rows(9), 3));
    Format::<Row>::new().described().salvage(Cursor::new(&damaged), &mut whole).unwrap();
    assert_eq!(whole, file);
}

#[test]
fn records_are_never_read_under_the_wrong_envelope() {
    let folder = tempfile::tempdir().unwrap();
    // The two types have the same codes, so only the envelope tells them apart.
    let format = || Format::<i8>::new().with_older(|old: u8| old as i8 + 100);
    for (name, first) in [Format::new(), Format::new().indexed()].iter().enumerate() {
        let path = folder.path().join(name.to_string());
        append(first, &path, [1_u8, 2]);
        append(first, &path, [3_u8]);
        append(&format(), &path, [4, 5]);
        append(&format(), &path, [6]);
        let file = std::fs::read(&path).unwrap();
        let starts = block_starts(&file);
        for at in starts[1]..starts[3] {
            for damage in Damage::all_at(&file, at) {
                // With no index, nothing shows that an envelope was where its head and its start are both gone.
                let is_traceless = damage.touches(starts[2]..starts[2] + 12) && damage.0.len() > 1
                    || damage.touches(starts[2]..starts[3]) && at < starts[2];
                if is_traceless && name == 0 {
                    continue;
                }
                let (found, skipped) = read(&format(), &damage.apply(&file)).unwrap();
                let context = format!("{damage:?} of {starts:?}: {found:?}, {}", report(&skipped));
                assert!(found.iter().all(|number| [101, 102, 103, 4, 5, 6].contains(number)), "{context}");
                assert!(
                    found.ends_with(&[4, 5, 6]) || (damage.0.len(), damage.1.len()) != (1, 1),
                    "{context}"
                );
            }
        }
    }
}

#[test]
fn a_file_in_a_record_is_not_taken_for_the_next_block() {
    // Each byte is a record, so that the inner file's blocks lie in the outer one just as they are.
    for (inner, outer) in
        codings::<u8>().iter().flat_map(|inner| [(inner, Format::new()), (inner, Format::new().indexed())])
    {
        let stored = file_of(inner, &[0xEE; 60], 5);
        let long = file_of(inner, &[0xEE; 300], 5);
        // A whole file, two files, and a late part of a longer one.
        for contents in [stored.clone(), stored.repeat(2), long[long.len() - 200..].to_vec()] {
            let count = contents.len();
            let records = [vec![1; count], contents, vec![2; count]].concat();
            let file = file_of(&outer, &records, count);
            let starts = block_starts(&file);
            for at in (starts[1] + 1..starts[1] + 40).chain([starts[2] - 50]) {
                for damage in Damage::all_at(&file, at) {
                    let (found, _) = read(&outer, &damage.apply(&file)).unwrap();
                    let is_whole = found == records;
                    assert!(
                        is_whole || found == [vec![1; count], vec![2; count]].concat(),
                        "{damage:?} of {starts:?}"
                    );
                }
            }
        }
        // The outer file is torn inside the record.
        let torn = file_of(&outer, &stored, stored.len());
        assert_eq!(read(&outer, &flipped(&torn, 25)[..torn.len() / 2]).unwrap().0, []);
    }
}
