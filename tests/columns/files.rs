//! Files in columns. `tests/archives` tests what they share with the other codings.

use std::io::sink;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gamecodec::file::{AnyFile, Format, Reader};
use gamecodec::{ErrorKind, Game, GameCodec, Result, Sink, Source};

use crate::data::orders;
use crate::peak_memory;

pub fn file_of<T, G: Game<T> + Clone>(format: &Format<T, G>, records: &[T]) -> Vec<u8> {
    let mut writer = format.writer(Vec::new()).unwrap();
    records.iter().try_for_each(|record| writer.write(record)).unwrap();
    writer.finish().unwrap()
}

fn records_of<T: GameCodec>(file: &[u8]) -> Vec<T> {
    Reader::new(file).unwrap().collect::<Result<_>>().unwrap()
}

#[test]
fn records_and_single_values_are_described() {
    let orders = orders(500);
    let file = file_of(&Format::new().columns(), &orders);
    assert!(records_of::<crate::data::Order>(&file) == orders);
    assert_eq!(AnyFile::new(&file[..]).unwrap().coding(), "columns");
    assert_eq!(AnyFile::new(&file[..]).unwrap().values().unwrap().map(Result::unwrap).count(), 500);
    assert!(file_of(&Format::new().columns().with_level(19), &orders).len() < file.len());

    let one = Format::new().columns().to_vec(&orders).unwrap();
    assert!(gamecodec::file::from_slice::<Vec<crate::data::Order>>(&one).unwrap() == orders);
    assert_eq!(AnyFile::new(&one[..]).unwrap().values().unwrap().map(Result::unwrap).count(), 1);
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
struct Row {
    note: String,
    most: u32,
    padding: Vec<u64>,
    #[game(range = 0..=most)]
    level: u32,
    next: Option<Box<Row>>,
    #[game(since = 1)]
    added: u8,
}

/// The JSON of some fields of each record.
fn selected(file: &[u8], fields: &[&str]) -> Result<Vec<String>> {
    let (mut values, mut lines) = (AnyFile::new(file)?.values()?.select(fields)?, Vec::new());
    while let Some(value) = values.next() {
        let mut json = Vec::new();
        values.root().write_json(&value?, &mut json)?;
        lines.push(String::from_utf8(json).unwrap());
    }
    Ok(lines)
}

fn rows(padding: usize) -> Vec<Row> {
    let row = |n: u32, next| Row {
        note: "unread".into(),
        most: n << 8,
        padding: vec![7; padding * n as usize],
        level: n,
        next,
        added: n as u8,
    };
    (0..4).map(|n| row(n, (n > 1).then(|| Box::new(row(0, Some(Box::new(row(0, None)))))))).collect()
}

#[test]
fn some_fields_are_read_as_from_a_plain_file() {
    // The last record fills more than a group.
    for rows in [rows(1), rows(400_000)] {
        let plain = rows.iter().map(|row| Row { padding: Vec::new(), ..row.clone() }).collect::<Vec<_>>();
        let (plain, columns) =
            (file_of(&Format::new().described(), &plain), file_of(&Format::new().columns(), &rows));
        for fields in [&["level"][..], &["added", "note"], &["next"], &["most"]] {
            assert_eq!(selected(&columns, fields).unwrap(), selected(&plain, fields).unwrap());
        }
    }
}

#[test]
fn other_columns_are_not_decompressed() {
    let mut file = file_of(&Format::new().columns(), &rows(1));
    // Spoil the first string, in a block whose checksum holds.
    let text = file.windows(6).position(|bytes| bytes == b"unread").unwrap();
    file[text] = 0xC3;
    let number = |at: usize| u32::from_be_bytes(file[at..at + 4].try_into().unwrap()) as usize;
    let start =
        (0..text).rfind(|&at| number(at) == 4 && file[at + 12] == 1 && number(at + 4) < file.len()).unwrap();
    let end = start + 12 + number(start + 4);
    let checksum = crc32fast::hash(&[&(start as u64).to_be_bytes(), &file[start + 12..end]].concat());
    file[end..end + 4].copy_from_slice(&checksum.to_be_bytes());

    assert_eq!(selected(&file, &["note"]).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(selected(&file, &["level", "added"]).unwrap()[3], r#"{"level":3,"added":3}"#);
}

/// Refuses 1 and panics on 2.
#[derive(Clone, Copy)]
struct Touchy;

impl Game<u8> for Touchy {
    fn encode<S: Sink>(&self, value: &u8, sink: &mut S) -> Result<()> {
        assert_ne!(*value, 2);
        if *value == 1 { Err(ErrorKind::OutOfDomain.into()) } else { value.encode(sink) }
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<u8> {
        u8::decode(source)
    }
}

#[test]
fn a_type_with_no_description_needs_none() {
    let format = Format::of(Touchy).columns();
    assert_eq!(
        format.reader(&file_of(&format, &[7, 8])[..]).unwrap().collect::<Result<Vec<_>>>().unwrap(),
        [7, 8]
    );
    assert!(
        format.described().writer(sink()).is_err()
            && Format::of(Touchy).described().columns().writer(sink()).is_err()
    );
}

#[test]
fn a_record_that_fails_leaves_no_trace() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Line(String, Vec<u64>, Option<String>, #[game(with = Touchy)] u8);

    let row = |n: usize, len: usize, last| {
        Line(format!("name {}", n % 5), vec![n as u64; len], Some(format!("{n} ends with {last}")), last)
    };
    let mut writer = Format::new().columns().with_level(1).writer(Vec::new()).unwrap();
    let mut kept = Vec::new();
    for n in 0..40 {
        // Some fill a group or two before they fail.
        let bad =
            row(n + 1, [n, 1_100_000, 2_200_000][if n % 17 == 3 { 1 + n / 30 } else { 0 }], 1 + n as u8 % 2);
        assert!(
            catch_unwind(AssertUnwindSafe(|| writer.write(&bad))).map_or(true, |outcome| outcome.is_err())
        );
        kept.push(row(n, if n == 25 { 1_100_000 } else { n }, 0));
        writer.write(&kept[n]).unwrap();
    }
    assert!(records_of::<Line>(&writer.finish().unwrap()) == kept);
}

#[test]
fn memory_is_bounded_for_any_count_of_records() {
    let write = |count: u64| {
        let mut writer = Format::new().columns().writer(sink()).unwrap();
        (0..count).try_for_each(|n| writer.write(&format!("{n:999}"))).unwrap();
    };
    // The allocator's count is for one thread, and for what that thread frees.
    #[cfg(feature = "rayon")]
    let peak = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap()
        .install(|| peak_memory(|| write(60_000)));
    #[cfg(not(feature = "rayon"))]
    let peak = peak_memory(|| write(60_000));
    assert!(peak < 24 << 20, "{peak}");
}
