//! Types whose leaves are hard to sort into columns. `laws::check` puts every other type of the suite through them.

use std::collections::{BTreeMap, HashSet};

use gamecodec::columns::{self, Columns};
use gamecodec::description::Value;
use gamecodec::{Codec, Description, ErrorKind, Game, GameCodec, Limits, Place, Result, Sink, Source};

use crate::data::{Order, orders};
use crate::size_of;

#[derive(GameCodec, Debug, PartialEq)]
enum Tree {
    Leaf(u32),
    Pair(Box<Tree>, Box<Tree>),
    Named { name: String, children: Vec<Tree> },
}

fn tree(depth: u32) -> Tree {
    match depth % 3 {
        _ if depth == 0 => Tree::Leaf(7),
        0 => Tree::Named { name: "node".into(), children: vec![tree(depth - 1), tree(depth - 1)] },
        _ => Tree::Pair(tree(depth - 1).into(), tree(depth - 1).into()),
    }
}

#[derive(GameCodec, Debug, PartialEq)]
struct Folder {
    size: u64,
    left: Option<Box<Folder>>,
    right: Option<Box<Folder>>,
}

fn folder(depth: u32) -> Option<Box<Folder>> {
    (depth > 0).then(|| Box::new(Folder { size: 4096, left: folder(depth - 1), right: folder(depth - 1) }))
}

#[test]
fn the_levels_of_a_recursive_type_share_their_columns() {
    assert!(size_of(&tree(12)) < 600, "{}", size_of(&tree(12)));
    assert!(size_of(&*folder(12).unwrap()) < 600, "{}", size_of(&*folder(12).unwrap()));
}

#[test]
fn nested_collections_and_wide_integers() {
    let row = |n: u32| {
        let map: BTreeMap<String, Vec<Option<i128>>> =
            (0..n % 4).map(|key| (key.to_string(), vec![Some(-(i128::from(n) << 70)), None])).collect();
        (map, (0..n % 5).collect::<HashSet<u32>>(), [[n as u8; 20]; 18], vec![vec![n as i16; 3]; 2], ())
    };
    assert!(size_of(&(0..300).map(row).collect::<Vec<_>>()) < 20_000);
}

#[test]
fn a_range_that_earlier_fields_choose() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Gauge {
        most: u64,
        #[game(range = 0..=most)]
        level: u64,
    }
    let gauges: Vec<Gauge> =
        (0..64).map(|shift| u64::MAX >> shift >> 1).map(|most| Gauge { most, level: most / 3 }).collect();
    assert!(size_of(&gauges) < 1500);
}

/// Enters more places than a code has nodes or edges for.
struct Sprawl;

impl Sprawl {
    fn place(index: usize) -> Place {
        Place::Field { owner: "", name: "", index: index as u32 }
    }
}

impl Game<Vec<u16>> for Sprawl {
    fn encode<S: Sink>(&self, values: &Vec<u16>, sink: &mut S) -> Result<()> {
        values.iter().enumerate().try_for_each(|(index, value)| {
            sink.within(Self::place(index / 5), |sink| {
                sink.within(Self::place(index % 5), |sink| value.encode(sink))
            })
        })
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Vec<u16>> {
        (0..9000)
            .map(|index| {
                source.within(Self::place(index / 5), |source| {
                    source.within(Self::place(index % 5), u16::decode)
                })
            })
            .collect()
    }
}

#[test]
fn more_places_than_columns() {
    let (codec, values) = (Columns::of(Sprawl), (0..9000).collect::<Vec<u16>>());
    assert_eq!(codec.from_slice::<Vec<u16>>(&codec.to_vec(&values).unwrap()).unwrap(), values);
}

#[test]
fn a_description_gives_the_same_bytes() {
    let (orders, description) = (orders(300), Description::of::<Vec<Order>>().unwrap());
    let value: Value = Codec::of(&description).from_slice(&gamecodec::to_vec(&orders).unwrap()).unwrap();
    let (bytes, described) = (columns::to_vec(&orders).unwrap(), Columns::of(&description));
    assert_eq!(described.to_vec(&value).unwrap(), bytes);
    assert_eq!(described.from_slice::<Value>(&bytes).unwrap(), value);
}

#[cfg(feature = "serde")]
#[test]
fn through_the_serde_bridge() {
    #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
    enum Event {
        Tick(u64, Option<i8>),
        Said { who: String, words: BTreeMap<String, f32> },
    }
    #[derive(GameCodec, Debug, PartialEq)]
    struct Log(#[game(serde)] Vec<Event>, #[game(serde_any)] serde_json::Value);

    let event = |n: u64| match n % 3 {
        0 => Event::Said { who: format!("user {}", n % 7), words: [("loud".into(), 0.5)].into() },
        _ => Event::Tick(1_700_000_000 + n, n.is_multiple_of(2).then_some(-1)),
    };
    let log = Log((0..3000).map(event).collect(), serde_json::json!({ "a": [1, "b", null] }));
    assert!(size_of(&log) < gamecodec::to_vec(&log).unwrap().len() / 20);
}

#[test]
fn a_decoded_value_satisfies_its_constraints() {
    #[derive(GameCodec, Debug)]
    #[allow(dead_code)]
    struct Strict(#[game(range = 0..=100)] u8, #[game(len = ..=3)] String);

    let decode = |row: (u8, &str)| columns::from_slice::<Vec<Strict>>(&columns::to_vec(&[row][..]).unwrap());
    assert!(decode((100, "abc")).is_ok());
    for (row, path) in [((101, "abc"), "[0].0"), ((100, "abcd"), "[0].1")] {
        let error = decode(row).unwrap_err();
        assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Invalid, path));
    }
}

#[test]
fn another_type_is_refused() {
    let bytes = columns::to_vec(&vec![(1_u32, 2_u32); 9]).unwrap();
    assert_eq!(columns::from_slice::<Vec<(u32,)>>(&bytes).unwrap_err().kind(), ErrorKind::Trailing);
    assert_eq!(columns::from_slice::<Vec<(u32, String)>>(&bytes).unwrap_err().kind(), ErrorKind::Invalid);
}

/// A list of numbers, then a column that starts late, then one string that is longer than a group.
fn large() -> (Vec<u64>, Vec<(u16, String)>, String, bool) {
    let names = (0..3000).map(|n| (n, format!("{n:4000}"))).collect();
    ((0..1_300_000).collect(), names, "long ".repeat(2 << 20), true)
}

#[test]
fn a_large_value_goes_in_several_groups() {
    let (value, roomy) = (large(), Columns::new().with_limits(Limits::new().with_memory(1 << 28)));
    let bytes = roomy.to_vec(&value).unwrap();
    assert!(bytes.len() < 30_000 && roomy.from_slice::<(_, _, _, _)>(&bytes).unwrap() == value);
    #[cfg(feature = "rayon")]
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(pool.install(|| roomy.to_vec(&value)).unwrap() == bytes);
    }
}

#[test]
fn a_short_code_is_padded_to_earn_its_memory() {
    let limits = Limits::new().with_memory(1000).with_memory_per_byte(100);
    let (codec, zeros) = (Columns::new().with_limits(limits), vec![0_u64; 10_000]);
    let bytes = codec.to_vec(&zeros).unwrap();
    assert!((790..793).contains(&bytes.len()), "{}", bytes.len());
    assert_eq!(codec.from_slice::<Vec<u64>>(&bytes).unwrap(), zeros);
    let unearned = Columns::new().with_limits(limits.with_memory_per_byte(0)).to_vec(&zeros);
    assert_eq!(unearned.unwrap_err().kind(), ErrorKind::Limit);
}
