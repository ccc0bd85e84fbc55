//! Each kind of checked file.

use std::fmt::Debug;

use gamecodec::file::{self, Format, Reader, Writer};
use gamecodec::{ErrorKind, GameCodec};
use gamecodec_tests::golden::{assert_golden, golden};

use crate::data::{Entry, entry, scatter};

/// A finished file in which each chunk ends a block.
pub fn records<'a, T: GameCodec + 'a>(
    format: &Format<T>,
    chunks: impl IntoIterator<Item = &'a [T]>,
) -> Vec<u8> {
    let mut writer = format.writer(Vec::new()).unwrap();
    for chunk in chunks {
        chunk.iter().for_each(|record| writer.write(record).unwrap());
        writer.flush().unwrap();
    }
    writer.finish().unwrap()
}

#[track_caller]
fn assert_reads<T: GameCodec + PartialEq + Debug>(bytes: &[u8], records: &[T], end: Option<ErrorKind>) {
    let mut reader = Reader::<T, _>::new(bytes).unwrap();
    assert_eq!(reader.by_ref().take(records.len()).map(Result::unwrap).collect::<Vec<_>>(), records);
    assert_eq!(reader.next().map(|extra| extra.unwrap_err().kind()), end);
}

fn entries() -> Vec<Entry> {
    (0..100).map(entry).collect()
}

fn codings<T: GameCodec>() -> [(&'static str, Format<T>); 2] {
    [("plain", Format::new()), ("adaptive", Format::new().adaptive())]
}

#[test]
fn one_value() {
    for (coding, format) in codings() {
        let (path, bytes) =
            (format!("golden/released/value-{coding}.game"), format.to_vec(&entries()).unwrap());
        assert_eq!(file::from_slice::<Vec<Entry>>(&golden(&path, || bytes.clone())).unwrap(), entries());
        assert_golden(&path, &bytes);
    }
}

#[test]
fn finished_and_empty() {
    for (coding, format) in codings() {
        for (kind, entries) in [("finished", entries()), ("empty", Vec::new())] {
            // The last block has one record, which the adaptive coding stores.
            let (path, bytes) =
                (format!("golden/released/{kind}-{coding}.game"), records(&format, entries.chunks(33)));
            assert_reads(&golden(&path, || bytes.clone()), &entries, None);
            assert_golden(&path, &bytes);
        }
    }
}

#[test]
fn unfinished_and_torn_files_are_read_and_continued() {
    let (entries, folder) = (entries(), tempfile::tempdir().unwrap());
    for (coding, format) in codings() {
        let unfinished = golden(&format!("golden/released/unfinished-{coding}.game"), || {
            let path = folder.path().join(coding);
            let mut writer = format.create(&path).unwrap();
            for chunk in entries.chunks(50) {
                chunk.iter().for_each(|entry| writer.write(entry).unwrap());
                writer.sync().unwrap();
            }
            std::fs::read(path).unwrap()
        });
        for (cut, whole) in [(0, 100), (5, 50)] {
            let (path, bytes) =
                (folder.path().join(format!("{coding}-{cut}")), &unfinished[..unfinished.len() - cut]);
            assert_reads(bytes, &entries[..whole], Some(ErrorKind::Truncated));
            std::fs::write(&path, bytes).unwrap();
            let mut writer = Writer::append(&path).unwrap();
            writer.write(&entries[7]).unwrap();
            writer.finish().unwrap();
            assert_reads(&std::fs::read(path).unwrap(), &[&entries[..whole], &entries[7..8]].concat(), None);
        }
    }
}

#[test]
fn blocks_that_filled() {
    let numbers: Vec<u32> = (0..24_000).map(|n| scatter(n, 1 << 24)).collect();
    let (path, bytes) = ("golden/released/full-blocks.game", records(&Format::new(), [&numbers[..]]));
    assert_reads(&golden(path, || bytes.clone()), &numbers, None);
    assert_golden(path, &bytes);
}

#[test]
fn a_file_whose_type_and_coding_change() {
    let format = || Format::new().with_older(|id: u32| entry(id));
    let bytes = golden("golden/released/migrated.game", || {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log");
        std::fs::write(&path, records(&Format::new(), [&[0u32, 1, 2][..]])).unwrap();
        for (format, ids) in [(format(), 3..10), (format().adaptive(), 10..100)] {
            let mut writer = format.append(&path).unwrap();
            ids.for_each(|id| writer.write(&entry(id)).unwrap());
            writer.finish().unwrap();
        }
        std::fs::read(path).unwrap()
    });
    assert_eq!(format().reader(&bytes[..]).unwrap().map(Result::unwrap).collect::<Vec<_>>(), entries());
}

#[test]
fn a_file_opens_after_a_safe_change() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Other {
        id: u32,
        #[game(since = 3, default = 9)]
        rank: u8,
    }
    let bytes = golden("golden/released/evolving.game", || records(&Format::new(), [&entries()[..3]]));
    assert_reads(&bytes, &[1000, 1001, 1002].map(|id| Other { id, rank: 9 }), None);
}
