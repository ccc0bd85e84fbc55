//! Files in memory and in streams.

use std::collections::BTreeSet;
use std::io::{self, BufReader, Read};

use gamecodec::file::{self, Format, Reader, Writer};
use gamecodec::{ErrorKind, GameCodec, Limits, Result};

use crate::streams::check_stalls;
use crate::{Touchy, kind, panics, touchy};

pub fn formats<T: GameCodec>() -> Vec<Format<T>> {
    vec![
        Format::new(),
        #[cfg(feature = "adaptive")]
        Format::new().adaptive(),
    ]
}

/// A finished file with these blocks.
pub fn file_of<T: GameCodec>(format: &Format<T>, blocks: &[&[T]]) -> Vec<u8> {
    let mut writer = format.writer(Vec::new()).unwrap();
    for block in blocks {
        block.iter().try_for_each(|record| writer.write(record)).and_then(|()| writer.flush()).unwrap();
    }
    writer.finish().unwrap()
}

#[test]
fn a_record_that_panics_leaves_no_trace() {
    let records: Vec<Touchy> = (20..60).map(|number| touchy(number as usize % 9, number)).collect();
    for format in formats() {
        let mut writer = format.writer(Vec::new()).unwrap();
        for record in &records {
            writer.write(record).unwrap();
            assert!(panics(|| writer.write(&touchy(10 * record.0.len(), 13))));
        }
        assert_eq!(writer.finish().unwrap(), file_of(&format, &[&records]));

        let mut bytes = Vec::new();
        assert!(panics(|| {
            let mut writer = format.writer(&mut bytes).unwrap();
            records.iter().chain([&touchy(900, 13)]).try_for_each(|record| writer.write(record))
        }));
        assert_eq!(bytes, file_of(&format, &[&records])[..bytes.len()]);
        assert!(format.reader(bytes.as_slice()).unwrap().map_while(Result::ok).eq(records.clone()));
    }
}

#[test]
fn a_reader_does_not_go_on_out_of_step_after_a_panic() {
    #[derive(GameCodec)]
    struct Calm(String, u32);
    let records: Vec<Calm> = (0..50).map(|number| Calm("z".into(), number)).collect();
    for format in formats() {
        let bytes = file_of(&format, &[&records, &records]);
        let open = || Reader::<Touchy, _>::new(bytes.as_slice()).unwrap();
        let readers: Vec<Box<dyn Iterator<Item = Result<Touchy>>>> = vec![
            Box::new(open()),
            #[cfg(feature = "rayon")]
            Box::new(open().parallel()),
        ];
        for mut reader in readers {
            assert!(panics(|| reader.by_ref().count()));
            assert!(reader.next().is_none());
        }
    }
}

#[test]
fn a_stall_in_the_middle_of_a_file_fails_for_good() {
    let bytes = file::to_vec("text").unwrap();
    check_stalls(&bytes, |stream| file::from_reader::<String>(stream).map(drop));
    check_stalls(&bytes, |stream| file::to_writer("text", stream));
    let bytes = file_of(&Format::new(), &[&[1_u8]]);
    check_stalls(&bytes, |stream| Reader::<u8, _>::new(stream)?.try_for_each(|record| record.map(drop)));
}

#[test]
fn a_reader_does_not_wait_after_the_end_mark() {
    /// Stands for a pipe that stays open.
    struct Open;
    impl Read for Open {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this read would block")
        }
    }
    let bytes = file_of(&Format::new(), &[&[1_u8]]);
    for split in 0..bytes.len() {
        let reader = Reader::new(bytes[..split].chain(&bytes[split..]).chain(Open)).unwrap();
        assert_eq!(reader.collect::<Result<Vec<u8>>>().unwrap(), [1]);
    }
}

#[test]
fn bytes_after_the_end_mark_are_damage_unless_they_are_expected() {
    let bytes = file_of(&Format::new(), &[&[1_u8]]);
    let longer = [&bytes[..], &[0]].concat();
    let inputs: [Box<dyn Read>; 3] = [
        Box::new(longer.as_slice()),
        Box::new(io::Cursor::new(&longer)),
        Box::new(BufReader::new(&longer[..])),
    ];
    for input in inputs {
        assert_eq!(kind(Reader::<u8, _>::new(input).unwrap().last().unwrap()), Some(ErrorKind::Damaged));
    }
    let chained = Reader::<u8, _>::new(bytes.as_slice().chain(&[0][..])).unwrap();
    assert_eq!(kind(chained.last().unwrap()), Some(ErrorKind::Damaged));

    let twice = bytes.repeat(2);
    let mut stream = twice.as_slice();
    for _ in 0..2 {
        assert_eq!(
            Reader::new(&mut stream).unwrap().stop_at_end().collect::<Result<Vec<u8>>>().unwrap(),
            [1]
        );
    }
}

#[test]
fn a_plain_file_takes_large_values_with_short_codes() {
    let set: BTreeSet<u128> = (0..1_100_000).collect();
    assert!(file::from_slice::<BTreeSet<u128>>(&file::to_vec(&set).unwrap()).unwrap() == set);

    let nones = vec![None::<[u64; 128]>; 40_000];
    assert_eq!(kind(gamecodec::to_vec(&nones)), Some(ErrorKind::Limit));
    let mut writer = Writer::new(Vec::new()).unwrap();
    writer.write(&nones).unwrap();
    let bytes = writer.finish().unwrap();
    assert!(
        Reader::new(bytes.as_slice()).unwrap().collect::<Result<Vec<Vec<Option<[u64; 128]>>>>>().unwrap()
            == [nones.clone()]
    );
    let strict = Format::new().with_limits(Limits::new());
    assert_eq!(kind(strict.to_vec(&nones)), Some(ErrorKind::Limit));
    assert_eq!(kind(strict.reader(bytes.as_slice()).unwrap().next().unwrap()), Some(ErrorKind::Limit));

    assert_eq!(kind(file::to_vec(&vec![(); (256 << 20) + 1])), Some(ErrorKind::Limit));
}
