//! Files with and without their description.

use gamecodec::description::Value;
use gamecodec::file::{self, AnyFile, Format, Reader, Writer};
use gamecodec::{Description, ErrorKind, Fingerprint, GameCodec, Result};
use gamecodec_tests::golden::golden;

use crate::dynamic;
use crate::sample::{Unit, units};

fn values(bytes: &[u8]) -> Result<Vec<Value>> {
    AnyFile::new(bytes)?.values()?.collect()
}

fn records<T, G: gamecodec::Game<T> + Clone>(format: &Format<T, G>, all: &[T]) -> Vec<u8> {
    let mut writer = format.writer(Vec::new()).unwrap();
    all.iter().for_each(|record| writer.write(record).unwrap());
    writer.finish().unwrap()
}

#[test]
fn both_write_the_same_files_and_read_them() {
    let (units, description) = (units(), Description::of::<Unit>().unwrap());
    let all: Vec<Value> = units.iter().map(dynamic).collect();
    let (typed, untyped) = (Format::new(), Format::of(description.clone()));
    for (typed, untyped, coding) in
        [(typed.clone(), untyped.clone(), "plain"), (typed.adaptive(), untyped.adaptive(), "adaptive")]
    {
        let bare = records(&typed, &units);
        assert_eq!(records(&untyped, &all), bare);
        assert_eq!(values(&bare).unwrap_err().kind(), ErrorKind::WrongType);
        let given = AnyFile::new(bare.as_slice()).unwrap().values_in(&untyped).unwrap();
        assert_eq!(given.collect::<Result<Vec<_>>>().unwrap(), all);

        let (typed, untyped) = (typed.described(), untyped.described());
        let (many, one) = (records(&typed, &units), typed.to_vec(&units[3]).unwrap());
        assert_eq!((&records(&untyped, &all), &untyped.to_vec(&all[3]).unwrap()), (&many, &one));
        assert_eq!((values(&many).unwrap(), values(&one).unwrap()), (all.clone(), all[3..4].to_vec()));
        assert_eq!(Reader::new(many.as_slice()).unwrap().collect::<Result<Vec<Unit>>>().unwrap(), units);
        assert_eq!(file::from_slice::<Unit>(&one).unwrap(), units[3]);

        let file = AnyFile::new(many.as_slice()).unwrap();
        assert_eq!(
            (file.has_records(), file.coding(), file.fingerprint()),
            (true, coding, Fingerprint::of::<Unit>())
        );
        assert_eq!(file.description().unwrap().unwrap().to_json(), description.to_json());
        let other = Format::of(Description::of::<u8>().unwrap());
        assert_eq!(file.values_in(&other).unwrap_err().kind(), ErrorKind::WrongType);
        assert_eq!(values(&[&one[..], &[0]].concat()).unwrap_err().kind(), ErrorKind::Damaged);
        assert_eq!(values(&many[..many.len() - 20]).unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn the_golden_file_opens_with_and_without_its_type() {
    let bytes = golden("golden/described.game", || records(&Format::new().described(), &units()[..4]));
    assert_eq!(values(&bytes).unwrap(), units()[..4].iter().map(dynamic).collect::<Vec<_>>());
    assert_eq!(Reader::new(bytes.as_slice()).unwrap().collect::<Result<Vec<Unit>>>().unwrap(), units()[..4]);
}

#[test]
fn appended_records_are_read_by_their_own_description() {
    #[derive(GameCodec)]
    #[game(extensible)]
    struct Old {
        a: u8,
    }
    #[derive(GameCodec)]
    #[game(extensible)]
    struct New {
        a: u8,
        #[game(since = 1)]
        b: u8,
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    Format::new().described().create(&path).unwrap().write(&Old { a: 1 }).unwrap();
    Writer::append(&path).unwrap().write(&Old { a: 2 }).unwrap();
    Writer::append(&path).unwrap().write(&New { a: 3, b: 4 }).unwrap();

    let (mut values, mut json) = (AnyFile::open(&path).unwrap().values().unwrap(), Vec::new());
    while let Some(value) = values.next() {
        values.description().root().write_json(&value.unwrap(), &mut json).unwrap();
    }
    assert_eq!(json, br#"{"a":1}{"a":2}{"a":3,"b":4}"#);

    // The last description would read these, and drop a field in silence.
    #[derive(GameCodec)]
    #[game(extensible)]
    struct Undescribed {
        a: u8,
        #[game(since = 1, with = gamecodec::games::SignedGamma)]
        b: i8,
    }
    std::fs::remove_file(&path).unwrap();
    Format::new().described().create(&path).unwrap().write(&Old { a: 1 }).unwrap();
    Writer::append(&path).unwrap().write(&Undescribed { a: 3, b: 4 }).unwrap();
    let read: Vec<_> = AnyFile::open(&path)
        .unwrap()
        .values()
        .unwrap()
        .map(|value| value.map_err(|error| error.kind()))
        .collect();
    assert_eq!(read, [Ok(dynamic(&Old { a: 1 })), Err(ErrorKind::WrongType)]);
}

#[test]
fn a_type_with_no_description_writes_nothing() {
    #[derive(GameCodec)]
    struct Odd(#[game(with = gamecodec::games::SignedGamma)] i8);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept");
    std::fs::write(&path, "old").unwrap();
    let format = Format::new().described();
    for error in [format.save(&path, &Odd(1)).unwrap_err(), format.create(&path).unwrap_err()] {
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("Odd.0"), "{error}");
    }
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
}
