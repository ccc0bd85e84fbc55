//! Files of records.

use std::fs;
use std::io::Read;
use std::path::Path;

use gamecodec::file::{self, Format, Reader, Writer};
use gamecodec::{ErrorKind, GameCodec};

use crate::flips;
use crate::versions::{v1, v2, v3};

/// The numbers below 9, in three blocks, and where the header and each block end.
fn sample() -> (Vec<u8>, [usize; 4]) {
    let mut writer = Writer::<u8, _>::new(Vec::new()).unwrap();
    for number in 0..9 {
        writer.write(&number).unwrap();
        if number % 3 == 2 {
            writer.flush().unwrap();
        }
    }
    let bytes = writer.finish().unwrap();
    assert_eq!(bytes.len(), 20 + 3 * 19 + 16);
    (bytes, [20, 39, 58, 77])
}

/// The records before the first error, and its kind.
fn drain<T: GameCodec>(reader: gamecodec::Result<Reader<T, impl Read>>) -> (Vec<T>, Option<ErrorKind>) {
    let mut records = Vec::new();
    let outcome =
        reader.and_then(|mut reader| reader.try_for_each(|record| record.map(|record| records.push(record))));
    (records, outcome.err().map(|error| error.kind()))
}

/// The records of the sample's blocks that end by `offset`.
fn whole_before(offset: usize) -> Vec<u8> {
    (0..3 * sample().1[1..].iter().filter(|&&end| end <= offset).count() as u8).collect()
}

fn append<T: GameCodec>(path: &Path, record: &T) -> gamecodec::Result<Option<file::Loss>> {
    let mut writer = Writer::append(path)?;
    let loss = writer.loss();
    writer.write(record)?;
    writer.finish().map(|_| loss)
}

#[test]
fn long_runs_round_trip() {
    let records = || (0..30_000u32).map(|n| (n, "x".repeat(if n == 7 { 200_000 } else { n as usize % 9 })));
    let mut writer = Writer::new(Vec::new()).unwrap();
    records().for_each(|record| writer.write(&record).unwrap());
    let bytes = writer.finish().unwrap();
    assert!(Reader::<(u32, String), _>::new(bytes.as_slice()).unwrap().map(Result::unwrap).eq(records()));
    assert!(bytes.len() < gamecodec::to_vec(&records().collect::<Vec<_>>()).unwrap().len() + 120);
}

#[test]
fn no_records_and_records_of_no_bits() {
    for count in [0, 3] {
        let mut writer = Writer::new(Vec::new()).unwrap();
        (0..count).for_each(|_| writer.write(&()).unwrap());
        assert_eq!(drain(Reader::new(writer.finish().unwrap().as_slice())), (vec![(); count], None));
    }
}

#[test]
fn a_flipped_bit_loses_only_what_follows_and_is_never_missed() {
    for (offset, flipped) in flips(&sample().0) {
        let (records, error) = drain::<u8>(Reader::new(flipped.as_slice()));
        assert_eq!(records, whole_before(offset));
        assert!(
            error == Some(ErrorKind::Damaged) || offset < 5 && error.is_some(),
            "byte {offset}: {error:?}"
        );
    }
}

#[test]
fn a_cut_at_any_byte_is_reported_and_appending_goes_on() {
    let (folder, (bytes, ends)) = (tempfile::tempdir().unwrap(), sample());
    let path = folder.path().join("log");
    for cut in 0..bytes.len() {
        fs::write(&path, &bytes[..cut]).unwrap();
        let mut kept = whole_before(cut);
        assert_eq!(drain(Reader::open(&path)), (kept.clone(), Some(ErrorKind::Truncated)));
        let loss = append(&path, &99u8)
            .unwrap()
            .map(|loss| (loss.offset() as usize, loss.records_before() as usize));
        assert_eq!(loss, ends.into_iter().rfind(|&end| end <= cut).map(|end| (end, kept.len())));
        kept.push(99);
        assert_eq!(drain(Reader::open(&path)), (kept, None));
    }
}

#[test]
fn the_reader_says_what_was_lost() {
    let bytes = sample().0;
    let mut reader = Reader::<u8, _>::new(&bytes[..72]).unwrap();
    let message = reader.find_map(Result::err).unwrap().to_string();
    assert!(
        message.ends_with("from byte 58: 6 records are whole, and the next 3 and any after them are lost")
    );
    assert_eq!(reader.loss().unwrap().records_in_block(), Some(3));
    assert!(reader.next().is_none());
}

#[test]
fn a_last_block_that_a_power_cut_left_as_zeros_is_torn() {
    let (folder, (bytes, _)) = (tempfile::tempdir().unwrap(), sample());
    let path = folder.path().join("log");
    for kept in [58, 70] {
        fs::write(&path, [&bytes[..kept], &[0; 4096]].concat()).unwrap();
        assert_eq!(append(&path, &6u8).unwrap().unwrap().records_before(), 6);
        assert_eq!(drain(Reader::<u8>::open(&path)), ((0..7).collect(), None));
    }
}

#[test]
fn appending_never_cuts_off_sound_data() {
    let (folder, (bytes, ends)) = (tempfile::tempdir().unwrap(), sample());
    let path = folder.path().join("log");
    let damaged = flips(&bytes).step_by(5).filter(|&(offset, _)| offset < ends[3]).map(|(_, bytes)| bytes);
    let others = [bytes.repeat(2), b"notes".to_vec(), file::to_vec(&1u8).unwrap()];
    for contents in damaged.chain(others) {
        fs::write(&path, &contents).unwrap();
        assert!(append(&path, &9u8).is_err());
        assert_eq!(fs::read(&path).unwrap(), contents);
    }
    fs::write(&path, &bytes).unwrap();
    assert_eq!(append(&path, &9i8).unwrap_err().kind(), ErrorKind::WrongType);
}

#[test]
fn a_block_that_is_missing_or_repeated_is_damage() {
    let (bytes, ends) = sample();
    for resumed in [ends[0], ends[2]] {
        let spliced = [&bytes[..ends[1]], &bytes[resumed..]].concat();
        assert_eq!(drain(Reader::new(spliced.as_slice())), (vec![0u8, 1, 2], Some(ErrorKind::Damaged)));
    }
}

#[test]
fn a_log_outlives_its_types() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    append(&path, &v1::Player { team: 1 }).unwrap();
    append(&path, &v3::Player::new(2, 20, "bo")).unwrap();
    let players = vec![v2::Player { team: 1, health: 100 }, v2::Player { team: 2, health: 20 }];
    assert_eq!(drain(Reader::open(&path)), (players, None));

    let format = Format::<u32>::new().with_older(|player: v2::Player| player.health.into());
    format.append(&path).unwrap().write(&5).unwrap();
    assert_eq!(drain(format.open(&path)), (vec![100, 20, 5], None));
    assert_eq!(drain(Reader::<v1::Player>::open(&path)).1, Some(ErrorKind::WrongType));
}

#[test]
fn a_refused_record_leaves_the_writer_usable() {
    let mut writer = Writer::new(Vec::new()).unwrap();
    let written = [1, 9, 2].map(|team| writer.write(&(true, v1::Player { team })).is_ok());
    assert_eq!(written, [true, false, true]);
    let expected = [1, 2].map(|team| (true, v1::Player { team })).to_vec();
    assert_eq!(drain(Reader::new(writer.finish().unwrap().as_slice())), (expected, None));
}

#[test]
fn a_full_disk_fails_every_later_call_and_keeps_the_earlier_blocks() {
    let mut disk = [0; 50];
    let mut writer = Writer::new(disk.as_mut_slice()).unwrap();
    let outcomes = [1u8, 2, 3].map(|number| writer.write(&number).and_then(|()| writer.flush()).is_ok());
    assert_eq!(outcomes, [true, false, false]);
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(drain(Reader::new(disk.as_slice())), (vec![1u8], Some(ErrorKind::Truncated)));
}

#[cfg(unix)]
#[test]
fn a_second_writer_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let mut first = Writer::create(&path).unwrap();
    first.write(&1u8).and_then(|()| first.sync()).unwrap();
    assert!(Writer::<u8>::append(&path).is_err() && Writer::<u8>::create(&path).is_err());
    drop(first);
    assert_eq!(drain(Reader::open(&path)), (vec![1u8], None));
}

#[test]
fn a_record_that_fails_its_check_comes_after_the_sound_ones() {
    #[derive(GameCodec)]
    struct Any(u16);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Small(#[game(validate = |number: &u16| *number < 3000)] u16);
    let mut writer = Writer::new(Vec::new()).unwrap();
    (0..5000).for_each(|number| writer.write(&Any(number)).unwrap());
    let bytes = writer.finish().unwrap();
    assert_eq!(
        drain(Reader::new(bytes.as_slice())),
        ((0..3000).map(Small).collect(), Some(ErrorKind::Invalid))
    );
}
