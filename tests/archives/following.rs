//! Reading a file while it is being written.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::time::Duration;

use gamecodec::file::{Format, Reader, Writer};
use gamecodec::{ErrorKind, GameCodec};

use crate::{append, block_starts, codings, file_of, formats, kind};

fn drain<T: GameCodec>(reader: &mut Reader<T, impl Read + Seek>) -> Vec<T> {
    std::iter::from_fn(|| reader.poll().unwrap()).collect()
}

#[test]
fn a_record_comes_when_its_block_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    for format in formats() {
        let file = file_of(&format, &[0_u32, 1, 2, 3], 2);
        let (starts, mut out) = (block_starts(&file), File::create(&path).unwrap());
        out.write_all(&file[..starts[0]]).unwrap();
        let mut reader = Reader::<u32>::open(&path).unwrap();
        for at in starts[0]..file.len() {
            out.write_all(&file[at..=at]).unwrap();
            let block = starts[1..3].iter().position(|&end| end == at + 1).map(|block| 2 * block as u32);
            assert_eq!(drain(&mut reader), block.map_or(vec![], |first| vec![first, first + 1]));
            assert_eq!(reader.loss().is_none(), at + 1 == file.len());
        }
    }
}

#[test]
fn it_goes_on_across_appends_and_torn_ends() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in formats().iter().enumerate() {
        let path = folder.path().join(name.to_string());
        append(format, &path, [0_u8, 1]);
        let later = |format: Format<u32>| format.with_older(|old: u8| old.into());
        let mut reader = later(Format::new()).open(&path).unwrap();
        assert_eq!(reader.by_ref().count(), 2);
        append(format, &path, [2]);
        assert_eq!(drain(&mut reader), [2]);

        for (format, tail) in codings().into_iter().zip([[0; 50], [7; 50]].iter().cycle()) {
            let file = fs::read(&path).unwrap();
            fs::write(&path, [&file[..file.len() - 16], tail].concat()).unwrap();
            assert_eq!(drain(&mut reader), []);
            append(&later(format), &path, [70_000, 3]);
            assert_eq!(drain(&mut reader), [70_000, 3]);
        }
        let count = reader.record_count().unwrap();
        reader.seek_record(count).unwrap();
        append(&later(Format::new()), &path, [9]);
        assert_eq!(drain(&mut reader), [9]);
    }
}

#[test]
fn a_follower_keeps_up_with_a_writer_on_another_thread() {
    let folder = tempfile::tempdir().unwrap();
    let (path, format) = (folder.path().join("log"), Format::new().indexed());
    append(&format, &path, 0..0_u32);
    let follower = Reader::<u32>::open(&path).unwrap().follow(Duration::from_micros(50));
    std::thread::scope(|scope| {
        scope.spawn(|| (0..10).for_each(|run| append(&format, &path, 50 * run..50 * run + 50)));
        assert!(follower.take(500).map(Result::unwrap).eq(0..500));
    });
}

#[test]
fn damage_and_a_new_file_are_errors() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let mut file = file_of(&Format::new(), &[1_u8, 2, 3], 1);
    file[49] ^= 1;
    fs::write(&path, &file).unwrap();
    let outcomes: Vec<_> = Reader::<u8>::open(&path).unwrap().follow(Duration::ZERO).map(kind).collect();
    assert_eq!(outcomes, [None, Some(ErrorKind::Damaged)]);

    // The longer one has a block just where the reader waits.
    for records in [&[][..], &[5_u8, 6]] {
        Writer::create(&path).unwrap().write(&1_u8).unwrap();
        let mut reader = Reader::<u8>::open(&path).unwrap();
        assert_eq!(drain(&mut reader), [1]);
        fs::write(&path, file_of(&Format::new(), records, 1)).unwrap();
        assert_eq!(kind(reader.poll()), Some(ErrorKind::Damaged));
        assert!(reader.poll().is_err());
    }
}

#[test]
fn no_record_is_passed_over_after_one_that_fails() {
    #[derive(GameCodec)]
    struct Any(u8);
    #[derive(GameCodec)]
    struct Small(#[game(validate = |number: &u8| *number < 9)] u8);
    let file = file_of(&Format::new(), &[Any(9), Any(1), Any(2)], 2);
    let mut reader = Reader::<Small, _>::new(std::io::Cursor::new(file)).unwrap();
    assert!(reader.poll().is_err() && reader.poll().is_err());
    reader.seek_record(2).unwrap();
    assert_eq!(reader.poll().unwrap().unwrap().0, 2);
}
