//! Files in every coding, read by another version of their type.

use std::collections::BTreeMap;
use std::fmt::Debug;

use gamecodec::file::{self, Format, Reader};
use gamecodec::{ErrorKind, GameCodec, Result};

use crate::{codings, file_of};

mod old {
    use super::*;

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub struct Order {
        pub id: u32,
        #[game(since = 2)]
        pub note: String,
        pub steps: Vec<Step>,
        pub parts: BTreeMap<u8, Part>,
    }

    /// It has its own numbering of releases.
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub struct Part {
        pub size: u16,
    }

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub enum Step {
        #[game(tag = 0)]
        Wait(u16),
        #[game(tag = 2)]
        Move(u32, Option<Box<Step>>),
        #[game(tag = 3, other)]
        Unknown,
    }

    pub fn orders() -> Vec<Order> {
        let order = |id: u32| Order {
            id,
            note: format!("note {}", id % 3),
            steps: vec![Step::Move(7 * id, Some(Step::Wait(id as u16).into())), Step::Wait(3), Step::Unknown],
            parts: [(id as u8 % 4, Part { size: 900 })].into(),
        };
        (0..40).map(order).collect()
    }
}

/// It adds fields and variants before, between and after the old ones.
mod new {
    use super::*;

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub struct Order {
        pub id: u32,
        #[game(since = 1, default = id + 1)]
        pub next: u32,
        #[game(since = 2, rename = "note")]
        pub remark: String,
        #[game(since = 3, range = 0..=100, default = 100, rename = "share")]
        pub percent: u8,
        pub steps: Vec<Step>,
        pub parts: BTreeMap<u8, Part>,
    }

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub struct Part {
        pub size: u16,
        #[game(since = 2)]
        pub weights: Vec<f32>,
    }

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    pub enum Step {
        #[game(tag = 0)]
        Wait(u16),
        #[game(tag = 1)]
        Turn(i8),
        #[game(tag = 2)]
        Move(u32, Option<Box<Step>>),
        #[game(tag = 3, other)]
        Unknown,
        #[game(since = 1)]
        Say(String),
    }

    #[cfg(feature = "description")]
    pub fn orders() -> Vec<Order> {
        let order = |id: u32| Order {
            id,
            next: id % 2,
            remark: "urgent".into(),
            percent: id as u8,
            steps: vec![Step::Say("hello".into()), Step::Move(id, Some(Step::Say("there".into()).into()))],
            parts: [(1, Part { size: 5, weights: vec![1.5; id as usize % 3] })].into(),
        };
        (0..40).map(order).collect()
    }
}

fn records<T: GameCodec>(file: &[u8]) -> Result<Vec<T>> {
    Reader::new(file)?.collect()
}

/// Checks that `R` reads from files of records and of one value just what it reads from the wire format.
#[track_caller]
fn check<W: GameCodec + Clone, R: GameCodec + PartialEq + Debug + Send>(written: &[W], is_described: bool) {
    let expected: Vec<R> = gamecodec::from_slice(&gamecodec::to_vec(written).unwrap()).unwrap();
    for (of_records, of_value) in codings::<W>().into_iter().zip(codings::<Vec<W>>()) {
        #[cfg(feature = "description")]
        let (of_records, of_value) = if is_described {
            (of_records.described(), of_value.described())
        } else {
            (of_records, of_value)
        };
        #[cfg(not(feature = "description"))]
        let _ = is_described;
        // The last block has one record, which the adaptive coding stores.
        let file = file_of(&of_records, written, 13);
        assert_eq!(records::<R>(&file).unwrap(), expected);
        #[cfg(feature = "rayon")]
        assert_eq!(Reader::new(&file[..]).unwrap().parallel().collect::<Result<Vec<R>>>().unwrap(), expected);
        let boxed = Format::new().with_older(|older: R| (0_u8, older));
        assert!(
            boxed
                .reader(&file[..])
                .unwrap()
                .zip(&expected)
                .all(|(read, expected)| read.unwrap().1 == *expected)
        );
        assert_eq!(
            file::from_slice::<Vec<R>>(&of_value.to_vec(&written.to_vec()).unwrap()).unwrap(),
            expected
        );
    }
}

#[test]
fn a_later_version_needs_no_description() {
    check::<_, new::Order>(&old::orders(), false);
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
struct Bare {
    id: u32,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
struct Noted {
    id: u32,
    #[game(since = 1)]
    note: u32,
}

fn mixed() -> Vec<(Bare, Noted)> {
    (0..40).map(|id| (Bare { id }, Noted { id: 5, note: id })).collect()
}

#[cfg(feature = "description")]
#[test]
fn with_a_description_any_compatible_version_reads_the_file() {
    check::<_, old::Order>(&new::orders(), true);
    check::<_, (Noted, Noted)>(&mixed(), true);
    check::<_, (Noted, Bare)>(&mixed(), true);

    let turn = new::Order { steps: vec![new::Step::Turn(1)], ..new::orders().remove(0) };
    for format in codings() {
        let file = file_of(&format.described(), &vec![turn.clone(); 20], 20);
        assert_eq!(crate::kind(records::<old::Order>(&file)), Some(ErrorKind::UnknownVariant));
    }
}

#[cfg(feature = "adaptive")]
#[test]
fn what_cannot_be_read_soundly_is_refused() {
    let file = file_of(&Format::new().adaptive(), &mixed(), 40);
    // The first lacks a field that the file has. In the second, one addition is both there and not there.
    for error in [records::<(Bare, Bare)>(&file).unwrap_err(), records::<(Noted, Noted)>(&file).unwrap_err()]
    {
        assert!(error.kind() == ErrorKind::WrongType && error.to_string().contains("`Format::described`"));
    }
}

#[test]
fn a_later_version_appends_in_the_coding_of_the_file() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in codings().iter().enumerate() {
        let path = folder.path().join(name.to_string());
        crate::append(format, &path, (0..30).map(|id| Bare { id }));
        crate::append(&Format::new(), &path, (30..60).map(|id| Noted { id, note: 1 }));
        let mut reader = Reader::<Noted>::open(&path).unwrap();
        for id in [45, 20] {
            reader.seek_record(id.into()).unwrap();
            assert_eq!(reader.next().unwrap().unwrap(), Noted { id, note: id / 30 });
        }
    }
}

#[cfg(feature = "description")]
#[test]
fn a_description_reads_other_versions_and_some_fields() {
    use gamecodec::Description;
    use gamecodec::file::{AnyFile, Values};

    fn json(mut values: Values<&[u8]>) -> String {
        let (value, mut text) = (values.nth(7).unwrap().unwrap(), Vec::new());
        values.root().write_json(&value, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    }
    /// The bound of one field is another.
    #[derive(GameCodec)]
    struct Bounded {
        most: u8,
        name: String,
        #[game(range = 0..=most)]
        count: u8,
    }
    for format in codings() {
        let file = file_of(&format, &(0..40).map(|id| Bare { id }).collect::<Vec<_>>(), 40);
        let later = Format::of(Description::of::<Noted>().unwrap());
        assert_eq!(json(AnyFile::new(&file[..]).unwrap().values_in(&later).unwrap()), r#"{"id":7,"note":0}"#);
    }
    for format in codings() {
        let all: Vec<_> = (0..40).map(|n| Bounded { most: 2 * n, name: n.to_string(), count: n }).collect();
        let file = file_of(&format.described(), &all, 40);
        let select = |fields: &[&str]| AnyFile::new(&file[..]).unwrap().values().unwrap().select(fields);
        assert_eq!(json(select(&["count"]).unwrap()), r#"{"count":7}"#);
        assert_eq!(json(select(&["name", "most"]).unwrap()), r#"{"name":"7","most":14}"#);
        let error = |fields: &[&str]| select(fields).unwrap_err().to_string();
        assert_eq!(error(&["size"]), r#"the type has no field "size"; it has most, name, count"#);
        assert_eq!(error(&["most", "most"]), r#"the field "most" is chosen twice"#);
        assert_eq!(error(&[]), "choose at least one field");
    }
}

/// Version 0.1.0 wrote these, of a type that lacks `rank`.
#[cfg(feature = "adaptive")]
#[test]
fn released_adaptive_files_open_as_a_later_version() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Entry {
        id: u32,
        #[game(since = 1, range = 0..=100, default = 100)]
        health: u8,
        #[game(since = 2)]
        name: String,
        #[game(since = 3, default = 9)]
        rank: u8,
    }
    let entry = |n: u32| Entry {
        id: 1000 + n,
        health: 100 - (n % 3) as u8,
        name: "ada"[..n as usize % 4].into(),
        rank: 9,
    };
    let entries: Vec<Entry> = (0..100).map(entry).collect();
    assert_eq!(
        records::<Entry>(include_bytes!("../golden/released/finished-adaptive.game")).unwrap(),
        entries
    );
    let value = include_bytes!("../golden/released/value-adaptive.game");
    assert_eq!(file::from_slice::<Vec<Entry>>(value).unwrap(), entries);
}
