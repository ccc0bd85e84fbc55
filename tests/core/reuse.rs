//! Decoding over an old value gives what a fresh decode does, and keeps the old value's memory.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::rc::Rc;

use fastrand::Rng;
use gamecodec::games::{Gamma, list};
use gamecodec::{
    BitReader, BitWriter, Codec, ErrorKind, GameCodec, Limits, from_slice, from_slice_into, to_vec,
};
use mockalloc::record_allocs;

type Runs = (Vec<u16>, VecDeque<bool>, Box<[u8]>, Vec<Point>, Vec<u64>);

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible, validate = |record: &Self| record.count != 7)]
struct Record {
    #[game(range = 0..8)]
    count: u8,
    #[game(len = count, each(len = ..=40))]
    names: Vec<String>,
    #[game(skip, default = names.len())]
    skipped: usize,
    #[game(ascii, validate = |text: &String| text.len() < 99)]
    ascii: String,
    #[game(alphabet = "a-cé")]
    letters: Box<str>,
    #[game(one_of = ["GET", "POST"])]
    method: Cow<'static, str>,
    #[game(usually = "none")]
    note: String,
    #[game(gamma)]
    small: Vec<u32>,
    runs: Runs,
    pair: [Option<String>; 2],
    shared: Rc<Tree>,
    #[game(since = 1, default = "new".into())]
    added: String,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Point(f32, f32, f32);

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
enum Tree {
    Leaf(u8),
    Named(String, #[game(skip)] u8),
    Pair(Box<Tree>, Box<Tree>),
    #[game(since = 1)]
    Many(Vec<Tree>),
}

fn many<T, C: FromIterator<T>>(rng: &mut Rng, most: usize, item: impl Fn(&mut Rng) -> T) -> C {
    (0..rng.usize(..=most)).map(|_| item(rng)).collect()
}

fn text(rng: &mut Rng, most: usize) -> String {
    let letters: Vec<char> = ["abc XYZ", "aéж語😀"][rng.usize(..2)].chars().collect();
    many(rng, most, |rng| letters[rng.usize(..letters.len())])
}

fn tree(rng: &mut Rng, depth: u32) -> Tree {
    match rng.u32(..if depth == 0 { 2 } else { 4 }) {
        0 => Tree::Leaf(rng.u8(..)),
        1 => Tree::Named(text(rng, 700), rng.u8(..)),
        2 => Tree::Pair(tree(rng, depth - 1).into(), tree(rng, depth - 1).into()),
        _ => Tree::Many(many(rng, 3, |rng| tree(rng, depth - 1))),
    }
}

fn record(rng: &mut Rng) -> Record {
    let names: Vec<String> = many(rng, 6, |rng| text(rng, 40));
    Record {
        count: names.len() as u8,
        names,
        skipped: 99,
        ascii: many(rng, 80, Rng::alphanumeric),
        letters: many::<_, String>(rng, 20, |rng| ['a', 'c', 'é'][rng.usize(..3)]).into(),
        method: [Cow::Borrowed("GET"), Cow::Owned("POST".into())][rng.usize(..2)].clone(),
        note: ["none", "nonf", "other"][rng.usize(..3)].into(),
        small: many(rng, 30, |rng| rng.u32(..50)),
        runs: (
            many(rng, 40, |rng| rng.u16(..)),
            many(rng, 40, Rng::bool),
            many(rng, 90, |rng| rng.u8(..)),
            many(rng, 20, |rng| Point(rng.f32(), 0.5, -1.0)),
            many(rng, 5, |rng| rng.u64(..)),
        ),
        pair: [(); 2].map(|()| rng.bool().then(|| text(rng, 9))),
        shared: tree(rng, 3).into(),
        added: if rng.bool() { "new".into() } else { text(rng, 9) },
    }
}

type Maps =
    (HashMap<u8, String>, BTreeMap<String, Vec<u8>>, HashSet<i8>, BTreeSet<String>, BTreeMap<u8, Tree>);

fn maps(rng: &mut Rng) -> Maps {
    (
        many(rng, 6, |rng| (rng.u8(..3), text(rng, 9))),
        many(rng, 4, |rng| (text(rng, 1), many(rng, 9, |rng| rng.u8(..)))),
        many(rng, 9, |rng| rng.i8(..)),
        many(rng, 4, |rng| text(rng, 3)),
        many(rng, 6, |rng| (rng.u8(..2), tree(rng, 1))),
    )
}

/// One value takes whole, cut and damaged messages in turn, under loose and tight limits.
fn assert_like_fresh<T: GameCodec + PartialEq + Debug>(make: impl Fn(&mut Rng) -> T) {
    let rng = &mut Rng::with_seed(14);
    let (mut old, mut outcomes) = (make(rng), HashSet::new());
    for round in 0..1500 {
        let mut bytes = to_vec(&make(rng)).unwrap();
        let (at, mut limits) = (rng.usize(..bytes.len()), Limits::new());
        match round % 6 {
            0 => bytes.truncate(at),
            1 => bytes[at] ^= 1 << rng.u8(..8),
            2 => {
                limits = limits.with_depth(rng.u32(1..6)).with_memory(rng.u64(..3000)).with_memory_per_byte(0)
            }
            3 => old = make(rng),
            _ => {}
        }
        let codec = Codec::new().with_limits(limits);
        match (codec.from_slice::<T>(&bytes), codec.from_slice_into(&mut old, &bytes)) {
            // A flipped bit can make a NaN.
            (Ok(fresh), Ok(())) => {
                assert!(fresh == old || format!("{fresh:?}") == format!("{old:?}"), "{fresh:?}")
            }
            (Err(fresh), Err(reused)) => {
                assert_eq!(fresh.kind(), reused.kind(), "{fresh}; {reused}");
                outcomes.insert(fresh.kind());
            }
            (fresh, reused) => panic!("{fresh:?} afresh, and {reused:?} over an old value"),
        }
    }
    assert!(outcomes.contains(&ErrorKind::Truncated) && outcomes.contains(&ErrorKind::Limit));
}

#[test]
fn the_outcome_is_that_of_a_fresh_decode() {
    assert_like_fresh(record);
    assert_like_fresh(maps);
    // So few keys that they are often the old ones.
    let word = |rng: &mut Rng| ["", "é"][rng.usize(..2)].to_owned();
    assert_like_fresh(|rng| {
        let inner = |rng: &mut Rng| {
            many::<_, BTreeMap<_, BTreeSet<_>>>(rng, 4, |rng| (rng.u8(..2), many(rng, 4, word)))
        };
        many::<_, BTreeMap<_, _>>(rng, 6, |rng| (word(rng), inner(rng)))
    });
    assert_like_fresh(|rng| many::<_, BTreeMap<_, _>>(rng, 4, |rng| ((word(rng), rng.bool()), text(rng, 9))));
    assert_like_fresh(|rng| many::<_, Vec<_>>(rng, 4, |rng| tree(rng, 2)));
}

#[test]
fn a_warm_value_allocates_nothing() {
    let rng = &mut Rng::with_seed(15);
    for _ in 0..100 {
        // A code that starts as the usual one does goes through a scratch buffer.
        let value = Record { note: ["none", "another"][rng.usize(..2)].into(), ..record(rng) };
        let bytes = to_vec(&Record { added: "old".into(), ..value }).unwrap();
        let mut old: Record = from_slice(&bytes).unwrap();
        from_slice_into(&mut old, &bytes).unwrap();
        assert_eq!(record_allocs(|| from_slice_into(&mut old, &bytes).unwrap()).num_allocs(), 0, "{old:?}");
    }
}

#[test]
fn shorter_contents_keep_the_memory_of_longer_ones() {
    let mut old = (vec![String::from("a long string"), "ещё одна".into()], vec![1u32; 50]);
    let new = (vec![String::from("да"), "b".into()], vec![2u32; 20]);
    let bytes = to_vec(&new).unwrap();
    assert_eq!(record_allocs(|| from_slice_into(&mut old, &bytes).unwrap()).num_allocs(), 0);
    assert_eq!(old, new);
}

#[test]
fn a_value_in_a_map_is_reused_under_its_key() {
    let roomy = || String::with_capacity(100);
    let mut old =
        (HashMap::from([(1u8, roomy()), (2, roomy())]), BTreeMap::from([("a".to_owned(), roomy())]));
    let new = (
        HashMap::from([(2u8, "x".to_owned()), (3, "y".into())]),
        BTreeMap::from([("a".to_owned(), "z".to_owned())]),
    );
    from_slice_into(&mut old, &to_vec(&new).unwrap()).unwrap();
    assert_eq!(old, new);
    assert_eq!((old.0[&2].capacity(), old.1["a"].capacity()), (100, 100));
}

/// How many allocations it takes to decode `new` over `old`, once the thread is warm.
fn allocations<T: GameCodec + Clone + PartialEq + Debug>(mut old: T, new: &T) -> u64 {
    let bytes = to_vec(new).unwrap();
    (0..3).for_each(|_| from_slice_into(&mut old.clone(), &bytes).unwrap());
    let count = record_allocs(|| from_slice_into(&mut old, &bytes).unwrap()).num_allocs();
    assert_eq!(&old, new);
    count
}

fn keyed<T, C: FromIterator<T>>(prefix: &str, entry: impl Fn(String, u8) -> T) -> C {
    (100..200).map(|number| entry(format!("{prefix}{number}"), number)).collect()
}

#[test]
fn unchanged_keys_allocate_nothing() {
    type Sets = (BTreeSet<String>, HashSet<String>, BTreeSet<u8>);
    type Maps = (BTreeMap<String, BTreeMap<String, u8>>, HashMap<String, Vec<u8>>, BTreeMap<u8, String>);
    let make = |value: u8| -> (Sets, Maps) {
        let sets = (keyed("a", |key, _| key), keyed("ключ", |key, _| key), keyed("", |_, number| number));
        let nested = keyed("b", |key, _| (key.clone(), BTreeMap::from([(key, value)])));
        let lists = keyed("c", |key, number| (key, vec![value; number.into()]));
        (sets, (nested, lists, keyed("", |_, number| (number, value.to_string()))))
    };
    assert_eq!(allocations(make(1), &make(2)), 0);
}

#[test]
fn other_keys_take_the_memory_of_the_old_ones() {
    let map = |prefix| keyed::<_, HashMap<_, _>>(prefix, |key, number| (key, vec![number; 9]));
    // One is the error that ends the search for the old keys, and the others are lists.
    assert_eq!(allocations(map("old"), &map("new")), 3);
    let set = |prefix| keyed::<_, HashSet<_>>(prefix, |key, number| (key, number));
    assert_eq!(allocations(set("old"), &set("new")), 1);
    let tree = |prefix| keyed::<_, BTreeSet<_>>(prefix, |key, _| key);
    assert!(allocations(tree("старый"), &tree("новый")) < 20);
}

#[test]
fn a_key_that_is_equal_and_yet_differs_is_replaced() {
    #[derive(GameCodec, Debug)]
    struct Key(String, #[game(skip)] u8);
    impl PartialEq for Key {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
    impl Eq for Key {}
    impl std::hash::Hash for Key {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            self.0.hash(state);
        }
    }

    let mut old = HashMap::from([(Key("a".into(), 7), vec![1u8])]);
    let bytes = to_vec(&old).unwrap();
    from_slice_into(&mut old, &bytes).unwrap();
    assert_eq!(old.keys().map(|key| key.1).collect::<Vec<_>>(), [0]);
}

#[test]
fn a_shared_pointer_is_left_to_its_other_owners() {
    let other = Rc::new(String::from("old"));
    let mut value = other.clone();
    from_slice_into(&mut value, &to_vec("new").unwrap()).unwrap();
    assert_eq!((value.as_str(), other.as_str()), ("new", "old"));
}

#[test]
fn a_packet_is_read_over_old_values() {
    let mut packet = BitWriter::new();
    packet.write(&Tree::Named("ada".into(), 0)).unwrap();
    packet.write_with(&list(Gamma), &vec![1u8, 2]).unwrap();
    let (mut tree, mut numbers) = (Tree::Named("a longer name".into(), 9), vec![7u8; 9]);
    let mut reader = BitReader::new(packet.as_bytes());
    let used = record_allocs(|| {
        reader.read_into(&mut tree).unwrap();
        reader.read_into_with(&list(Gamma), &mut numbers).unwrap();
    });
    assert_eq!((tree, numbers, used.num_allocs()), (Tree::Named("ada".into(), 0), vec![1, 2], 0));
    reader.finish().unwrap();
}

#[cfg(feature = "file")]
#[test]
fn a_file_is_read_over_one_record() {
    use gamecodec::file::{Format, Reader};

    let rng = &mut Rng::with_seed(16);
    let records: Vec<Record> = (0..300).map(|_| record(rng)).collect();
    for format in [
        Format::new(),
        #[cfg(feature = "adaptive")]
        Format::new().adaptive(),
    ] {
        let mut writer = format.writer(Vec::new()).unwrap();
        records.iter().for_each(|record| writer.write(record).unwrap());
        let bytes = writer.finish().unwrap();
        let (mut reader, mut old) = (Reader::new(bytes.as_slice()).unwrap(), record(rng));
        for fresh in Reader::<Record, _>::new(bytes.as_slice()).unwrap() {
            assert!(reader.read_into(&mut old).unwrap());
            assert_eq!(old, fresh.unwrap());
        }
        assert!(!reader.read_into(&mut old).unwrap());
    }
}

#[test]
fn an_optional_string_is_reused_after_none() {
    type Alerts = (Option<String>, Option<String>);
    let values: [Alerts; 4] = [
        (Some("green".into()), None),
        (None, None),
        (None, Some("red".into())),
        (Some("a".into()), Some("b".into())),
    ];
    let messages = values.each_ref().map(|value| to_vec(value).unwrap());
    let mut old = Alerts::default();
    let mut pass = || {
        for (value, message) in values.iter().zip(&messages) {
            from_slice_into(&mut old, message).unwrap();
            assert_eq!(&old, value);
        }
    };
    pass();
    pass();
    assert_eq!(record_allocs(pass).num_allocs(), 0);
}
